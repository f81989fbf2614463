// Each wrong call gives a status and a message, and leaves its handle usable.

#include "check.h"

#define MISSING(call, name) FAILS(call, UMST_ERROR_USAGE, "`" name "` is NULL")

static const uint32_t sources[] = {0, 1, 2}, targets[] = {1, 2, 0};
static const double lower[] = {1, 1, 1}, upper[] = {5, 5, 5};
static double weights[] = {2, 3, 4};
static const umst_problem triangle = {.vertices = 3, .edges = 3, .sources = sources,
                                      .targets = targets, .lower = lower, .upper = upper};

static int all_independent(void *data, const uint32_t *set, size_t size) {
    (void)data, (void)set, (void)size;
    return 1;
}

// Every function that takes a problem refuses this one, and makes nothing.
static void refused(const umst_problem *problem, umst_status status, const char *words) {
    umst_result *result = (umst_result *)weights;
    umst_session *session = (umst_session *)weights;
    umst_optimum *optimum = (umst_optimum *)weights;
    umst_witness witness;
    FAILS(umst_solve(problem, NULL, look_up, weights, &result), status, words);
    FAILS(umst_session_new(problem, NULL, &session), status, words);
    FAILS(umst_find_optimum(problem, weights, 3, 1, &optimum), status, words);
    FAILS(umst_verify(problem, sources, 2, NULL, 0, 1, &witness), status, words);
    CHECK(!result && !session && !optimum);
}

#define REFUSED_WITH(change, status, words)                                                        \
    do {                                                                                           \
        umst_problem faulty = triangle;                                                            \
        faulty.change;                                                                             \
        refused(&faulty, status, words);                                                           \
    } while (0)

static void faulty_problems(void) {
    const double not_a_number[] = {1, NAN, 1}, negative[] = {1, 1, -1};
    refused(NULL, UMST_ERROR_USAGE, "`problem` is NULL");
    REFUSED_WITH(sources = NULL, UMST_ERROR_USAGE, "problem.sources");
    REFUSED_WITH(upper = NULL, UMST_ERROR_USAGE, "problem.upper");
    REFUSED_WITH(reserved[6] = 1, UMST_ERROR_USAGE, "reserved");
    REFUSED_WITH(is_independent = all_independent, UMST_ERROR_USAGE, "both");
    REFUSED_WITH(edges = SIZE_MAX, UMST_ERROR_INPUT, "limit");
    REFUSED_WITH(vertices = 2, UMST_ERROR_INPUT, "edge 1: vertex 2");
    REFUSED_WITH(lower = not_a_number, UMST_ERROR_INPUT, "edge 1");
    REFUSED_WITH(costs = negative, UMST_ERROR_INPUT, "edge 2");
}

static void faulty_arguments(void) {
    umst_result *result;
    umst_optimum *optimum;
    umst_witness witness;
    MISSING(umst_solve(&triangle, NULL, NULL, NULL, &result), "oracle");
    MISSING(umst_solve(&triangle, NULL, look_up, weights, NULL), "result");
    MISSING(umst_session_new(&triangle, NULL, NULL), "session");
    MISSING(umst_find_optimum(&triangle, weights, 3, 1, NULL), "optimum");
    MISSING(umst_verify(&triangle, sources, 2, NULL, 0, 1, NULL), "witness");
    FAILS(umst_find_optimum(&triangle, NULL, 3, 1, &optimum), UMST_ERROR_USAGE, "weights");
    FAILS(umst_find_optimum(&triangle, weights, 2, 1, &optimum), UMST_ERROR_INPUT, "2 entries");
    FAILS(umst_verify(&triangle, sources, SIZE_MAX, NULL, 0, 1, &witness), UMST_ERROR_USAGE, "tree");
    FAILS(umst_verify(&triangle, sources, 2, NULL, 1, 1, &witness), UMST_ERROR_USAGE, "answers");
    FAILS(umst_verify(&triangle, (uint32_t[]){9}, 1, NULL, 0, 1, &witness), UMST_ERROR_INPUT, "edge 9");
    umst_result_free(NULL);
    umst_options_free(NULL);
    umst_optimum_free(NULL);
    umst_instance_free(NULL);
    OK(umst_session_free(NULL));
}

static void faulty_options(void) {
    umst_options *options;
    FAILS(umst_options_new(-1, &options), UMST_ERROR_USAGE, "algorithm -1");
    FAILS(umst_options_new(UMST_ROUNDS + 1, &options), UMST_ERROR_USAGE, "algorithm 8");
    MISSING(umst_options_new(UMST_BALANCE, NULL), "options");
    MISSING(umst_options_copy(NULL, &options), "options");
    MISSING(umst_options_set_seed(NULL, 1), "options");

    options = options_of(UMST_RANDOM);
    FAILS(umst_options_set_bound(options, 2), UMST_ERROR_USAGE, "bound");
    FAILS(umst_options_set_trust(options, 2), UMST_ERROR_USAGE, "choose balance");
    FAILS(umst_options_set_budget(options, NAN), UMST_ERROR_USAGE, "budget");
    FAILS(umst_options_set_journal(options, "answers", "\xff"), UMST_ERROR_USAGE, "UTF-8");
    MISSING(umst_options_set_journal(options, NULL, NULL), "path");
    umst_result *result;
    OK(umst_solve(&triangle, options, look_up, weights, &result));
    CHECK(is_proven(&triangle, result));
    umst_result_free(result);
    umst_options_free(options);
}

static void faulty_instances(void) {
    umst_instance *instance;
    const char *label;
    MISSING(umst_generate(NULL, 1, &instance), "recipe");
    MISSING(umst_generate(&(umst_recipe){.edges = 9}, 1, &instance), "recipe.family");
    FAILS(umst_generate(&(umst_recipe){.family = "moon"}, 1, &instance), UMST_ERROR_USAGE, "grid");
    FAILS(umst_generate(&(umst_recipe){.family = "grid"}, 1, &instance), UMST_ERROR_USAGE, "edges");
    MISSING(umst_read(NULL, NULL, 1, &instance), "path");
    MISSING(umst_instance_label(NULL, 0, &label), "instance");
    instance = grid(10);
    FAILS(umst_instance_label(instance, 99, &label), UMST_ERROR_USAGE, "vertex 99");
    OK(umst_instance_label(instance, 2, &label));
    CHECK(strcmp(label, "2") == 0);
    umst_instance_free(instance);
}

static int half_an_answer(void *data, uint32_t edge, double *least, double *most) {
    (void)data, (void)most;
    *least = weights[edge];
    return 0;
}

static int reenter(void *session, uint32_t edge, double *least, double *most) {
    FAILS(umst_session_tell(session, edge, 2, 2), UMST_ERROR_STATE, "inside another call");
    FAILS(umst_session_free(session), UMST_ERROR_STATE, "inside another call");
    return look_up(weights, edge, least, most);
}

static void faulty_calls_on_a_session(void) {
    umst_session *session;
    const uint32_t *edges;
    size_t count;
    OK(umst_session_new(&triangle, NULL, &session));
    FAILS(umst_session_tell(session, 0, 2, 2), UMST_ERROR_STATE, "not waiting");
    MISSING(umst_session_ask(NULL, &edges, &count), "session");
    MISSING(umst_session_ask(session, NULL, &count), "edges");
    MISSING(umst_session_ask(session, &edges, NULL), "count");
    MISSING(umst_session_run(session, NULL, NULL), "oracle");
    MISSING(umst_session_statistics(session, NULL), "statistics");
    MISSING(umst_session_result(session, NULL), "result");
    FAILS(umst_session_run(session, half_an_answer, NULL), UMST_ERROR_ANSWER, "NaN");

    umst_result *result;
    OK(umst_session_run(session, reenter, session));
    OK(umst_session_result(session, &result));
    OK(umst_session_free(session));
    CHECK(is_proven(&triangle, result) && weight_of(result, weights) == 2 + 3);
    umst_result_free(result);
}

int main(void) {
    CHECK(*umst_last_error() == '\0');
    faulty_problems();
    faulty_arguments();
    faulty_options();
    faulty_instances();
    faulty_calls_on_a_session();
    return 0;
}
