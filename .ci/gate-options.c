// The gate's runs with an option that no study has, on a wide grid. It prints its queries and their cost.

#include <stdio.h>
#include <string.h>
#include <umst.h>

static int look_up(void *weights, uint32_t edge, double *lower, double *upper) {
    *lower = *upper = ((const double *)weights)[edge];
    return 0;
}

int main(int count, char **arguments) {
    umst_recipe recipe = {.family = "grid", .edges = 5000, .width = 0.5};
    umst_instance *grid;
    umst_options *options;
    if (count != 2 || umst_generate(&recipe, 1, &grid) || umst_options_new(UMST_BALANCE, &options)) return 2;
    const char *option = arguments[1];
    if (!strcmp(option, "max-excess") && umst_options_set_max_excess(options, 1e-300)) return 2;
    if (!strcmp(option, "budget") && umst_options_set_budget(options, 1e300)) return 2;

    // No run needs the weight of the heaviest edge.
    uint32_t heaviest = 0;
    for (uint32_t edge = 0; edge < grid->problem.edges; edge++)
        if (grid->weights[edge] > grid->weights[heaviest]) heaviest = edge;
    umst_answer unneeded = {heaviest, grid->weights[heaviest], grid->weights[heaviest]};

    umst_session *session;
    umst_summary found;
    if (umst_session_new(&grid->problem, options, &session)) return 2;
    if (!strcmp(option, "recalled") && umst_session_recall(session, &unneeded, 1)) return 2;
    if (umst_session_run(session, look_up, (void *)grid->weights) || umst_session_summary(session, &found)) return 2;
    printf("%zu %zu\n", found.queries, found.queries);
    return 0;
}
