// MPI ranks answer the rounds of UMST_ROUNDS: mpirun -n 4 ./mpi_rounds [EDGES]
//
// Rank 0 holds the session. It scatters each round's edges over all ranks, itself included, and gathers
// their weights. So the ranks wait for each other only about a dozen times, however large the graph is.

#include <mpi.h>
#include <stdio.h>
#include <stdlib.h>
#include <umst.h>

static int rank, ranks;

static void check(umst_status status) {
    if (status == UMST_OK) return;
    fprintf(stderr, "rank %d: %s\n", rank, umst_last_error());
    MPI_Abort(MPI_COMM_WORLD, EXIT_FAILURE);
}

static void *allocate(size_t count, size_t size) {
    void *memory = calloc(count + 1, size);
    if (!memory) MPI_Abort(MPI_COMM_WORLD, EXIT_FAILURE);
    return memory;
}

// This stands for a simulation or a measurement.
static double measure(const umst_instance *instance, uint32_t edge) { return instance->weights[edge]; }

// Every rank calls this. `edges` and `weights` matter only on rank 0.
static void measure_together(const umst_instance *instance, const uint32_t *edges, int count, double *weights) {
    int *counts = allocate(ranks, sizeof(int)), *starts = allocate(ranks, sizeof(int));
    for (int other = 0; other < ranks; other++) {
        counts[other] = count / ranks + (other < count % ranks);
        starts[other + 1] = starts[other] + counts[other];
    }
    int own = counts[rank];
    uint32_t *own_edges = allocate(own, sizeof(uint32_t));
    double *own_weights = allocate(own, sizeof(double));
    MPI_Scatterv(edges, counts, starts, MPI_UINT32_T, own_edges, own, MPI_UINT32_T, 0, MPI_COMM_WORLD);
    for (int i = 0; i < own; i++) own_weights[i] = measure(instance, own_edges[i]);
    MPI_Gatherv(own_weights, own, MPI_DOUBLE, weights, counts, starts, MPI_DOUBLE, 0, MPI_COMM_WORLD);
    free(counts), free(starts), free(own_edges), free(own_weights);
}

// Returns whether there was a round. Only rank 0 has a session.
static bool answer_round(const umst_instance *instance, umst_session *session) {
    const uint32_t *edges = NULL;
    size_t size = 0;
    if (session) check(umst_session_ask(session, &edges, &size));
    int count = (int)size;
    MPI_Bcast(&count, 1, MPI_INT, 0, MPI_COMM_WORLD);
    double *weights = allocate(size, sizeof(double));
    measure_together(instance, edges, count, weights);
    for (size_t i = 0; i < size; i++) check(umst_session_tell(session, edges[i], weights[i], weights[i]));
    free(weights);
    return count > 0;
}

static bool report(const umst_problem *problem, umst_session *session) {
    umst_result *result;
    umst_witness witness;
    check(umst_session_result(session, &result));
    check(umst_verify(problem, result->tree, result->tree_size, result->answers, result->answer_count, 1, &witness));
    bool is_proven = witness.kind == UMST_WITNESS_NONE;
    printf("%s: %zu queries of %zu edges, in %zu rounds on %d ranks\n", is_proven ? "a verified tree" : witness.text,
           result->answer_count, problem->edges, result->statistics.rounds, ranks);
    umst_result_free(result);
    return is_proven;
}

int main(int argc, char **argv) {
    MPI_Init(&argc, &argv);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    MPI_Comm_size(MPI_COMM_WORLD, &ranks);
    // The same recipe gives every rank the same instance.
    umst_recipe recipe = {.family = "grid", .edges = argc > 1 ? strtoul(argv[1], NULL, 10) : 200000, .width = 0.5};
    umst_instance *instance;
    check(umst_generate(&recipe, 1, &instance));
    umst_session *session = NULL;
    if (rank == 0) {
        umst_options *options;
        check(umst_options_new(UMST_ROUNDS, &options));
        check(umst_session_new(&instance->problem, options, &session));
        umst_options_free(options);
    }
    while (answer_round(instance, session)) {}
    bool is_right = !session || report(&instance->problem, session);
    check(umst_session_free(session));
    umst_instance_free(instance);
    MPI_Finalize();
    return is_right ? EXIT_SUCCESS : EXIT_FAILURE;
}
