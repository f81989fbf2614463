// Single-linkage clustering of time series under dynamic time warping (DTW).
//
//   clustering [--band STEPS] [--clusters COUNT] [UCR_FILE...]
//
// The dendrogram is a minimum spanning tree of all pairs. LB_Keogh and the Euclidean distance are
// cheap limits on DTW, so few pairs need DTW itself. Without files the program makes its own
// series. It then computes every pair too, to check the tree and to show what was saved.

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <umst.h>

#include "series.h"

// The complete graph on the series.
typedef struct {
    Collection all;
    size_t band, count;
    uint32_t *sources, *targets;
    double *lower, *upper;
} Pairs;

// An edge of the tree: the step of the dendrogram that joins two clusters.
typedef struct {
    uint32_t source, target;
    double distance;
} Link;

static const double *series(const Pairs *pairs, size_t number) {
    return pairs->all.values + number * pairs->all.length;
}

static size_t pair_number(size_t u, size_t v) {
    return u > v ? u * (u - 1) / 2 + v : v * (v - 1) / 2 + u;
}

static void set_limits(Pairs *pairs) {
    size_t count = pairs->all.count, length = pairs->all.length;
    double *low = allocate(count * length, sizeof(double));
    double *high = allocate(count * length, sizeof(double));
    for (uint32_t u = 0; u < count; u++) {
        const double *a = series(pairs, u);
        envelope(a, length, pairs->band, low + u * length, high + u * length);
        for (uint32_t v = 0; v < u; v++) {
            const double *b = series(pairs, v);
            size_t pair = pair_number(u, v);
            pairs->sources[pair] = u;
            pairs->targets[pair] = v;
            pairs->lower[pair] = fmax(lb_keogh(a, low + v * length, high + v * length, length),
                                      lb_keogh(b, low + u * length, high + u * length, length));
            pairs->upper[pair] = euclidean(a, b, length);
        }
    }
    free(low);
    free(high);
}

static double distance(const Pairs *pairs, size_t pair) {
    const double *a = series(pairs, pairs->sources[pair]), *b = series(pairs, pairs->targets[pair]);
    return dtw(a, b, pairs->all.length, pairs->band);
}

static int query(void *pairs, uint32_t pair, double *lower, double *upper) {
    *lower = *upper = distance(pairs, pair);
    return 0;
}

// UMST_CUT_WEIGHT learns the distance of every tree edge, which the dendrogram needs.
static umst_result *find_tree(Pairs *pairs) {
    umst_problem problem = {.vertices = (uint32_t)pairs->all.count, .edges = pairs->count,
                            .sources = pairs->sources, .targets = pairs->targets,
                            .lower = pairs->lower, .upper = pairs->upper};
    umst_options *options;
    umst_result *result;
    // Rounding can put DTW just outside its limits.
    if (umst_options_new(UMST_CUT_WEIGHT, &options) || umst_options_set_tolerance(options, 1e-9) ||
        umst_solve(&problem, options, query, pairs, &result)) {
        fprintf(stderr, "%s\n", umst_last_error());
        exit(EXIT_FAILURE);
    }
    umst_options_free(options);
    return result;
}

static int by_distance(const void *left, const void *right) {
    double a = ((const Link *)left)->distance, b = ((const Link *)right)->distance;
    return (a > b) - (a < b);
}

// Joins along the shortest links until `clusters` clusters are left, and prints their sizes.
static void print_clusters(Pairs *pairs, const umst_result *result, size_t clusters) {
    size_t count = pairs->all.count;
    // Each tree edge was either queried or known, so this makes its lower limit its distance.
    for (size_t i = 0; i < result->answer_count; i++) {
        pairs->lower[result->answers[i].edge] = result->answers[i].lower;
    }
    Link *links = allocate(result->tree_size, sizeof(Link));
    for (size_t i = 0; i < result->tree_size; i++) {
        uint32_t pair = result->tree[i];
        links[i] = (Link){pairs->sources[pair], pairs->targets[pair], pairs->lower[pair]};
    }
    qsort(links, result->tree_size, sizeof(Link), by_distance);

    size_t *cluster = allocate(count, sizeof(size_t)), *size = allocate(count, sizeof(size_t));
    for (size_t u = 0; u < count; u++) cluster[u] = u;
    for (size_t i = 0; i + clusters < count; i++) {
        size_t from = cluster[links[i].source], to = cluster[links[i].target];
        for (size_t u = 0; u < count; u++) cluster[u] = cluster[u] == from ? to : cluster[u];
    }
    for (size_t u = 0; u < count; u++) size[cluster[u]]++;
    printf("cluster sizes:");
    for (size_t u = 0; u < count; u++) {
        if (size[u] > 0) printf(" %zu", size[u]);
    }
    printf("\n");
    free(links);
    free(cluster);
    free(size);
}

// The weight of a minimum spanning tree of the full matrix, by Prim's algorithm.
static double prim(const double *matrix, size_t count) {
    double *nearest = allocate(count, sizeof(double)), weight = 0;
    bool *joined = allocate(count, sizeof(bool));
    for (size_t v = 1; v < count; v++) nearest[v] = INFINITY;
    for (size_t u = 0, next; u < count; u = next) {
        joined[u] = true;
        weight += nearest[u];
        next = count;
        for (size_t v = 0; v < count; v++) {
            if (joined[v]) continue;
            nearest[v] = fmin(nearest[v], matrix[pair_number(u, v)]);
            if (next == count || nearest[v] < nearest[next]) next = v;
        }
    }
    free(nearest);
    free(joined);
    return weight;
}

static double seconds_since(clock_t start) { return (double)(clock() - start) / CLOCKS_PER_SEC; }

// Returns whether the tree, which took `seconds` to find, is a minimum one of the full matrix.
static bool compare_with_every_pair(const Pairs *pairs, const umst_result *result, double seconds) {
    clock_t start = clock();
    double *matrix = allocate(pairs->count, sizeof(double));
    for (size_t pair = 0; pair < pairs->count; pair++) matrix[pair] = distance(pairs, pair);
    double minimum = prim(matrix, pairs->all.count), full_seconds = seconds_since(start);

    double weight = 0;
    for (size_t i = 0; i < result->tree_size; i++) weight += matrix[result->tree[i]];
    free(matrix);
    printf("DTW calls: %zu of %zu\n", result->answer_count, pairs->count);
    printf("time: %.4f s with the limits, %.4f s for every pair: %.4f s saved\n", seconds,
           full_seconds, full_seconds - seconds);
    printf("tree weight: %.9f; minimum of the full matrix: %.9f\n", weight, minimum);
    return result->tree_size == pairs->all.count - 1 && fabs(weight - minimum) <= 1e-9 * minimum;
}

static void usage(const char *fault) {
    fprintf(stderr, "%s\nusage: clustering [--band STEPS] [--clusters COUNT] [UCR_FILE...]\n", fault);
    exit(EXIT_FAILURE);
}

static size_t number_after_flag(const char *text) {
    if (!text || !*text || text[strspn(text, "0123456789")]) usage("a flag needs a whole number");
    return strtoul(text, NULL, 10);
}

int main(int argc, char **argv) {
    Pairs pairs = {.band = 7};
    size_t clusters = 3, files = 0;
    for (int i = 1; i < argc; i++) {
        if (strcmp(argv[i], "--band") == 0) pairs.band = number_after_flag(argv[++i]);
        else if (strcmp(argv[i], "--clusters") == 0) clusters = number_after_flag(argv[++i]);
        else if (argv[i][0] == '-') usage("there are two flags");
        else read_ucr(&pairs.all, argv[i]), files++;
    }
    if (files == 0) pairs.all = make_series(90, 128);
    if (pairs.all.count < 2) usage("give at least two series");
    if (clusters < 1 || clusters > pairs.all.count) usage("ask for 1 cluster, up to one a series");

    clock_t start = clock();
    pairs.count = pairs.all.count * (pairs.all.count - 1) / 2;
    pairs.sources = allocate(pairs.count, sizeof(uint32_t));
    pairs.targets = allocate(pairs.count, sizeof(uint32_t));
    pairs.lower = allocate(pairs.count, sizeof(double));
    pairs.upper = allocate(pairs.count, sizeof(double));
    set_limits(&pairs);
    umst_result *result = find_tree(&pairs);
    bool is_minimum = compare_with_every_pair(&pairs, result, seconds_since(start));
    print_clusters(&pairs, result, clusters);

    umst_result_free(result);
    free(pairs.sources);
    free(pairs.targets);
    free(pairs.lower);
    free(pairs.upper);
    free(pairs.all.values);
    return is_minimum ? EXIT_SUCCESS : EXIT_FAILURE;
}
