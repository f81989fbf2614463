// What the tests in C and C++ share.

#ifndef CHECK_H
#define CHECK_H

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <umst.h>

#define CHECK(condition)                                                                           \
    do {                                                                                           \
        if (!(condition)) {                                                                        \
            fprintf(stderr, "%s:%d: %s\n", __FILE__, __LINE__, #condition);                        \
            exit(EXIT_FAILURE);                                                                    \
        }                                                                                          \
    } while (0)

static inline bool returned(umst_status found, umst_status expected, const char *words) {
    if (found == expected && strstr(umst_last_error(), words)) return true;
    fprintf(stderr, "status %d, last error: %s\n", (int)found, umst_last_error());
    return false;
}

#define OK(call) CHECK(returned(call, UMST_OK, ""))
#define FAILS(call, status, words) CHECK(returned(call, status, words))

// An oracle, whose data is the array of weights.
static inline int look_up(void *weights, uint32_t edge, double *lower, double *upper) {
    *lower = *upper = ((const double *)weights)[edge];
    return 0;
}

// A grid with wide intervals and right predictions.
static inline umst_recipe grid_recipe(size_t edges) {
    umst_recipe recipe;
    memset(&recipe, 0, sizeof recipe);
    recipe.family = "grid";
    recipe.edges = edges;
    recipe.width = 0.5;
    recipe.predictions = true;
    return recipe;
}

static inline umst_instance *grid(size_t edges) {
    umst_recipe recipe = grid_recipe(edges);
    umst_instance *instance;
    OK(umst_generate(&recipe, 1, &instance));
    return instance;
}

static inline umst_options *options_of(umst_algorithm algorithm) {
    umst_options *options;
    OK(umst_options_new(algorithm, &options));
    return options;
}

static inline umst_result *solved(const umst_instance *instance, const umst_options *options) {
    umst_result *result;
    OK(umst_solve(&instance->problem, options, look_up, (void *)instance->weights, &result));
    return result;
}

static inline umst_witness verdict(const umst_problem *problem, const umst_result *result) {
    umst_witness witness;
    OK(umst_verify(problem, result->tree, result->tree_size, result->answers, result->answer_count,
                   1, &witness));
    return witness;
}

static inline bool is_proven(const umst_problem *problem, const umst_result *result) {
    return result->certain && verdict(problem, result).kind == UMST_WITNESS_NONE;
}

static inline double weight_of(const umst_result *result, const double *weights) {
    double weight = 0;
    for (size_t i = 0; i < result->tree_size; i++) weight += weights[result->tree[i]];
    return weight;
}

#endif
