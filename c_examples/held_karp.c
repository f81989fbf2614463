// A shortest tour by branch and bound on Held and Karp's relaxation, where each distance is slow to compute.
//
// The first city is split in two, so that a tour is a path from one half to the other. Such a path is a
// spanning tree whose degrees are right. A penalty on each city, added to its edges, changes all paths
// alike, so the minimum tree bounds them for any penalties. Subgradient steps push the degrees into place.
//
// The straight line is a distance's lower limit. One session keeps every distance that it has paid for,
// over all steps and all nodes of the search. Build it together with walls.c.

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <umst.h>

#include "walls.h"

// The vertex CITIES is the second half of city 0, and has no edge to the first.
enum { VERTICES = CITIES + 1, PAIRS = CITIES * (CITIES - 1) / 2, EDGES = PAIRS + CITIES - 1 };
enum { ROOT_STEPS = 300, NODE_STEPS = 40 };

// A node is of no use unless it can beat the best tour by this much, which covers rounding.
static const double GAIN = 1e-7;

static uint32_t sources[EDGES], targets[EDGES];
static double lower[EDGES], upper[EDGES], distances[CITIES][CITIES];
static Map map;
static int computed;

// The edges that are fixed on the way to the present node, as two stacks.
typedef struct {
    uint32_t edges[EDGES];
    size_t count;
} Stack;

typedef struct {
    umst_session *session;
    Stack inside, outside;
    bool is_fixed[EDGES];
    double best_tour;
    int nodes;
} Search;

// A node's penalties, and what the minimum tree for them has shown.
typedef struct {
    double penalties[VERTICES], bound;
    int excess[VERTICES];
} Relaxation;

static void check(umst_status status) {
    if (status == UMST_OK) return;
    fprintf(stderr, "%s\n", umst_last_error());
    exit(EXIT_FAILURE);
}

static double distance(uint32_t edge) {
    uint32_t from = sources[edge], to = targets[edge] % CITIES;
    if (distances[from][to] == 0) {
        computed++;
        distances[from][to] = distances[to][from] = way_round(&map, map.cities[from], map.cities[to]);
    }
    return distances[from][to];
}

static int measure(void *unused, uint32_t edge, double *least, double *most) {
    (void)unused;
    *least = *most = distance(edge);
    return 0;
}

static int degree_in_path(int vertex) { return vertex == 0 || vertex == CITIES ? 1 : 2; }

// Finds the minimum tree for the penalties. Returns false if the node cannot beat the best tour.
static bool solve(Search *search, Relaxation *now, umst_summary *tree) {
    double paid_by_any_path = 0;
    for (int vertex = 0; vertex < VERTICES; vertex++)
        paid_by_any_path += degree_in_path(vertex) * now->penalties[vertex];
    umst_subproblem node = {.vertex_offsets = now->penalties,
                            .fixed_in = search->inside.edges, .fixed_in_count = search->inside.count,
                            .fixed_out = search->outside.edges, .fixed_out_count = search->outside.count,
                            .has_cutoff = true, .cutoff = search->best_tour - GAIN + paid_by_any_path};
    check(umst_session_restart(search->session, &node));
    check(umst_session_run(search->session, measure, NULL));
    check(umst_session_summary(search->session, tree));
    if (tree->outcome != UMST_OUTCOME_CERTAIN) return false;
    now->bound = tree->tree_weight - paid_by_any_path;
    for (int vertex = 0; vertex < VERTICES; vertex++) now->excess[vertex] = -degree_in_path(vertex);
    for (size_t i = 0; i < tree->tree_size; i++)
        now->excess[sources[tree->tree[i]]]++, now->excess[targets[tree->tree[i]]]++;
    for (int vertex = 0; vertex < VERTICES; vertex++)
        if (now->excess[vertex] != 0) return true;
    search->best_tour = now->bound;
    return false;
}

// Takes subgradient steps, and ends on the best. Returns false if the node needs no branching.
static bool ascend(Search *search, Relaxation *best, umst_summary *tree) {
    int steps = search->nodes++ == 0 ? ROOT_STEPS : NODE_STEPS;
    double length = steps == ROOT_STEPS ? 2 : 0.5, decay = pow(0.01, 1.0 / steps);
    Relaxation now = *best;
    best->bound = -INFINITY;
    for (int step = 0; step < steps; step++, length *= decay) {
        if (!solve(search, &now, tree)) return false;
        if (now.bound > best->bound) *best = now;
        for (int vertex = 0; vertex < VERTICES; vertex++) now.penalties[vertex] += length * now.excess[vertex];
    }
    return solve(search, best, tree);
}

static void fix(Search *search, Stack *stack, uint32_t edge) {
    stack->edges[stack->count++] = edge;
    search->is_fixed[edge] = true;
}

static void unfix(Search *search, Stack *stack, size_t count) {
    while (stack->count > count) search->is_fixed[stack->edges[--stack->count]] = false;
}

// Fixes out the edges that no better tour can use. Most of those have never been measured.
static void fix_by_reduced_costs(Search *search, double bound) {
    static double rises[EDGES];
    check(umst_session_reduced_costs(search->session, rises, NULL));
    for (uint32_t edge = 0; edge < EDGES; edge++)
        if (!search->is_fixed[edge] && bound + rises[edge] >= search->best_tour - GAIN)
            fix(search, &search->outside, edge);
}

// A free edge of the tree at the vertex whose degree is highest above that in a path. If there is none, the
// fixed edges allow no path, and it returns EDGES.
static uint32_t edge_to_branch_on(const Search *search, const Relaxation *now, const umst_summary *tree) {
    uint32_t worst = 0;
    for (uint32_t vertex = 1; vertex < VERTICES; vertex++)
        if (now->excess[vertex] > now->excess[worst]) worst = vertex;
    for (size_t i = 0; i < tree->tree_size; i++) {
        uint32_t edge = tree->tree[i];
        if (!search->is_fixed[edge] && (sources[edge] == worst || targets[edge] == worst)) return edge;
    }
    return EDGES;
}

static void branch(Search *search, Relaxation now) {
    umst_summary tree;
    if (!ascend(search, &now, &tree)) return;
    uint32_t edge = edge_to_branch_on(search, &now, &tree);
    if (edge == EDGES) return;
    size_t outside = search->outside.count;
    fix_by_reduced_costs(search, now.bound);
    Stack *sides[] = {&search->outside, &search->inside};
    for (int side = 0; side < 2; side++) {
        fix(search, sides[side], edge);
        branch(search, now);
        unfix(search, sides[side], sides[side]->count - 1);
    }
    unfix(search, &search->outside, outside);
}

static double shortest_tour(int *nodes) {
    umst_problem graph = {.vertices = VERTICES, .edges = EDGES, .sources = sources, .targets = targets,
                          .lower = lower, .upper = upper};
    Search search = {.best_tour = INFINITY};
    umst_options *options;
    check(umst_options_new(UMST_CUT_WEIGHT, &options));
    check(umst_session_new(&graph, options, &search.session));
    umst_options_free(options);
    branch(&search, (Relaxation){.bound = 0});
    check(umst_session_free(search.session));
    *nodes = search.nodes;
    return search.best_tour;
}

int main(int argc, char **argv) {
    draw_map(&map, argc > 1 ? (unsigned)atoi(argv[1]) : 1);
    for (uint32_t edge = 0, to = 1; to < VERTICES; to++) {
        for (uint32_t from = to == CITIES; from < to; from++, edge++) {
            sources[edge] = from, targets[edge] = to;
            lower[edge] = straight_line(map.cities[from], map.cities[to % CITIES]), upper[edge] = INFINITY;
        }
    }
    int nodes;
    double tour = shortest_tour(&nodes);
    printf("shortest tour: %.6f, proven in %d nodes from %d of %d distances (%.1f%%)\n", tour, nodes, computed,
           PAIRS, 100.0 * computed / PAIRS);

    for (uint32_t edge = 0; edge < EDGES; edge++) lower[edge] = upper[edge] = distance(edge);
    double reference = shortest_tour(&nodes);
    printf("with all distances known: %.6f\n", reference);
    return fabs(tour - reference) <= 1e-6 ? EXIT_SUCCESS : EXIT_FAILURE;
}
