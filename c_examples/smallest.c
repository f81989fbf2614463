#include <stdio.h>
#include <umst.h>

static int measure(void *weights, uint32_t edge, double *lower, double *upper) {
    *lower = *upper = ((double *)weights)[edge];
    return 0;
}

int main(void) {
    uint32_t sources[] = {0, 1, 2}, targets[] = {1, 2, 0};
    double lower[] = {1, 2, 4}, upper[] = {3, 6, 8}, weights[] = {2, 3, 7};
    umst_problem triangle = {.vertices = 3, .edges = 3, .sources = sources, .targets = targets,
                             .lower = lower, .upper = upper};
    umst_result *result;
    umst_status status = umst_solve(&triangle, NULL, measure, weights, &result);
    if (status != UMST_OK) fprintf(stderr, "%s\n", umst_last_error());
    else printf("tree: %u %u, queries: %zu\n", result->tree[0], result->tree[1], result->answer_count);
    umst_result_free(result);
    return status;
}
