// Generates a large graph, solves it, and has the verifier check the tree.
//
//   million_edges [EDGES [THREADS]]

#define _POSIX_C_SOURCE 200809L
#include <stdio.h>
#include <stdlib.h>
#include <time.h>
#include <umst.h>

static int look_up(void *instance, uint32_t edge, double *lower, double *upper) {
    *lower = *upper = ((umst_instance *)instance)->weights[edge];
    return 0;
}

static double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + (double)time.tv_nsec / 1e9;
}

static size_t count_argument(const char *text) {
    char *end;
    size_t count = strtoul(text, &end, 10);
    if (*text >= '0' && *text <= '9' && *end == '\0') return count;
    fprintf(stderr, "`%s` is not a count. Usage: million_edges [EDGES [THREADS]]\n", text);
    exit(EXIT_FAILURE);
}

int main(int argc, char **argv) {
    size_t edges = argc > 1 ? count_argument(argv[1]) : 1000000;
    size_t threads = argc > 2 ? count_argument(argv[2]) : 1;
    umst_recipe recipe = {.family = "random", .edges = edges, .width = 0.065};
    umst_instance *instance = NULL;
    umst_options *options = NULL;
    umst_result *result = NULL;
    umst_witness witness;

    // UMST_OK is 0, so `||` stops at the first call that fails.
    bool failed = umst_generate(&recipe, threads, &instance) ||
                  umst_options_new(UMST_BALANCE, &options) ||
                  umst_options_set_threads(options, threads);
    double start = now();
    failed = failed || umst_solve(&instance->problem, options, look_up, instance, &result);
    double seconds = now() - start;
    failed = failed || umst_verify(&instance->problem, result->tree, result->tree_size,
                                   result->answers, result->answer_count, threads, &witness);

    if (failed) {
        fprintf(stderr, "%s\n", umst_last_error());
    } else if (witness.kind != UMST_WITNESS_NONE) {
        fprintf(stderr, "%s\n", witness.text);
        failed = true;
    } else {
        printf("%zu edges: a verified tree of %zu, with %zu queries, in %.4f s\n",
               instance->problem.edges, result->tree_size, result->answer_count, seconds);
    }
    umst_result_free(result);
    umst_options_free(options);
    umst_instance_free(instance);
    return failed ? EXIT_FAILURE : EXIT_SUCCESS;
}
