// The gate's run of repeated solves: 60 subgradient steps on 200 cities. It prints its queries and their cost.

#include <math.h>
#include <stdio.h>
#include <umst.h>

enum { CITIES = 200, EDGES = CITIES * (CITIES - 1) / 2, STEPS = 60 };

static uint32_t sources[EDGES], targets[EDGES];
static double lower[EDGES], upper[EDGES], weights[EDGES], x[CITIES], y[CITIES], penalties[CITIES];

static double uniform(void) {
    static uint64_t state;
    state = state * 6364136223846793005u + 1442695040888963407u;
    return ldexp((double)(state >> 11), -53);
}

static int look_up(void *unused, uint32_t edge, double *least, double *most) {
    return (void)unused, *least = *most = weights[edge], 0;
}

int main(void) {
    for (uint32_t edge = 0, to = 0; to < CITIES; to++) {
        x[to] = uniform(), y[to] = uniform();
        for (uint32_t from = 0; from < to; from++, edge++) {
            sources[edge] = from, targets[edge] = to;
            lower[edge] = sqrt(pow(x[to] - x[from], 2) + pow(y[to] - y[from], 2)), upper[edge] = INFINITY;
            weights[edge] = lower[edge] * (1.01 + 0.2 * uniform());
        }
    }
    umst_problem graph = {.vertices = CITIES, .edges = EDGES, .sources = sources, .targets = targets,
                          .lower = lower, .upper = upper};
    umst_subproblem step = {.vertex_offsets = penalties};
    umst_options *options;
    umst_session *session;
    umst_summary found;
    size_t queries = 0;
    if (umst_options_new(UMST_CUT_WEIGHT, &options) || umst_session_new(&graph, options, &session)) return 2;
    for (int done = 0; done < STEPS; done++) {
        if (umst_session_run(session, look_up, NULL) || umst_session_summary(session, &found)) return 2;
        double length = 0.02 * pow(0.95, done);
        for (int city = 0; city < CITIES; city++) penalties[city] -= 2 * length;
        for (size_t i = 0; i < found.tree_size; i++)
            penalties[sources[found.tree[i]]] += length, penalties[targets[found.tree[i]]] += length;
        queries += found.queries;
        if (umst_session_restart(session, &step)) return 2;
    }
    printf("%zu %zu\n", queries, queries);
    return 0;
}
