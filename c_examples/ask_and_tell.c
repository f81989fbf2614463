// Keeps its own loop: asks for a batch of surveys, tells their results, and stops at a budget.
// With more budget the same session goes on, and no survey is paid for twice.

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <umst.h>

enum { TOWNS = 5, ROADS = 8 };
static const uint32_t sources[ROADS] = {0, 0, 1, 1, 2, 2, 3, 0};
static const uint32_t targets[ROADS] = {1, 2, 2, 3, 3, 4, 4, 4};
static const double lower[ROADS] = {2, 3, 1, 5, 4, 6, 2, 9};
static const double upper[ROADS] = {6, 7, 5, 9, 8, 11, 7, 14};
static const double costs[ROADS] = {1, 2, 1, 3, 1, 2, 1, 4};
static const double surveyed[ROADS] = {5.5, 3.5, 2, 5.5, 7, 10, 6.5, 12};

static void check(umst_status status) {
    if (status == UMST_OK) return;
    fprintf(stderr, "%s\n", umst_last_error());
    exit(EXIT_FAILURE);
}

static void survey_until_stopped(umst_session *session) {
    for (;;) {
        const uint32_t *roads;
        size_t count;
        check(umst_session_ask(session, &roads, &count));
        if (count == 0) return;
        // These could go to threads or MPI ranks, and come back in any order.
        for (size_t i = 0; i < count; i++) {
            double length = surveyed[roads[i]];
            printf("  road %u is %g long\n", roads[i], length);
            check(umst_session_tell(session, roads[i], length, length));
        }
    }
}

static bool report(umst_session *session) {
    umst_result *result;
    check(umst_session_result(session, &result));
    bool certain = result->certain;
    printf("for a cost of %g: roads", result->statistics.query_cost);
    for (size_t i = 0; i < result->tree_size; i++) printf(" %u", result->tree[i]);
    if (certain) printf(", certain to be shortest\n");
    else printf(", at most %g too long\n", result->max_excess);
    umst_result_free(result);
    return certain;
}

int main(void) {
    umst_problem network = {.vertices = TOWNS, .edges = ROADS, .sources = sources,
                            .targets = targets, .lower = lower, .upper = upper, .costs = costs};
    umst_options *options;
    check(umst_options_new(UMST_BALANCE, &options));
    check(umst_options_set_batch(options, 2));
    check(umst_options_set_budget(options, 3));
    umst_session *session;
    check(umst_session_new(&network, options, &session));
    umst_options_free(options);

    survey_until_stopped(session);
    report(session);

    check(umst_session_set_budget(session, INFINITY));
    survey_until_stopped(session);
    bool certain = report(session);

    umst_session_free(session);
    return certain ? EXIT_SUCCESS : EXIT_FAILURE;
}
