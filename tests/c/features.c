// Each feature of the library, reached from C.

#include "check.h"

static umst_instance *instance;
static umst_optimum *optimum;

static void the_optimum_comes_with_its_proof(void) {
    OK(umst_find_optimum(&instance->problem, instance->weights, instance->problem.edges, 1, &optimum));
    double bound = (double)optimum->forced_count;
    for (size_t i = 0; i < optimum->flow_count; i++) bound += optimum->flow[i].amount;
    CHECK(optimum->cost > 0 && optimum->cost == optimum->query_count && optimum->cost == bound);
}

// Solves, releases the options, and returns the cost over the optimum's.
static double ratio(umst_options *options) {
    umst_result *result = solved(instance, options);
    CHECK(is_proven(&instance->problem, result) && result->tree_size == optimum->tree_size);
    CHECK(memcmp(result->tree, optimum->tree, result->tree_size * sizeof(uint32_t)) == 0);
    CHECK(result->statistics.queries == result->answer_count && *result->warnings == '\0');
    CHECK(result->statistics.decided_edges == result->statistics.kernel_edges);
    double cost = result->statistics.query_cost;
    umst_result_free(result);
    umst_options_free(options);
    return cost / optimum->cost;
}

static void every_algorithm_keeps_its_ratio(void) {
    for (int algorithm = UMST_BALANCE; algorithm <= UMST_U_RED; algorithm++) {
        umst_options *options = options_of(algorithm);
        OK(umst_options_set_preprocess(options, algorithm == UMST_CYCLE));
        OK(umst_options_set_threads(options, 2));
        CHECK(ratio(options) <= 2);
    }
    umst_options *trusting = options_of(UMST_BALANCE);
    OK(umst_options_set_trust(trusting, 8));
    double with_predictions = ratio(trusting);
    CHECK(with_predictions <= 1 + 1.0 / 8 && with_predictions < ratio(NULL));
}

static void anytime_stops_at_a_proven_excess(void) {
    CHECK(ratio(options_of(UMST_ANYTIME)) <= 2);
    umst_options *options = options_of(UMST_ANYTIME);
    FAILS(umst_options_set_max_excess(options, -1), UMST_ERROR_USAGE, "max_excess");
    OK(umst_options_set_max_excess(options, 1));
    umst_result *result = solved(instance, options);
    CHECK(!result->certain && result->max_excess <= 1 && result->answer_count < optimum->cost);
    umst_result_free(result);
    umst_options_free(options);
}

static void new_questions_come_while_others_are_open(void) {
    umst_options *options = options_of(UMST_BALANCE);
    OK(umst_options_set_batch(options, 4));
    umst_session *session;
    OK(umst_session_new(&instance->problem, options, &session));
    uint32_t open[4];
    size_t size = 0, count, overlaps = 0;
    for (;;) {
        const uint32_t *edges;
        OK(umst_session_ask_more(session, &edges, &count));
        CHECK(size + count <= 4);
        overlaps += size > 0 && count > 0;
        while (count > 0) open[size++] = edges[--count];
        if (size == 0) break;
        double weight = instance->weights[open[--size]];
        OK(umst_session_tell(session, open[size], weight, weight));
    }
    umst_result *result;
    OK(umst_session_result(session, &result));
    CHECK(overlaps > 0 && is_proven(&instance->problem, result));
    umst_result_free(result);
    umst_session_free(session);

    OK(umst_options_set_asynchronous(options, true));
    OK(umst_options_set_oracle_threads(options, 4));
    CHECK(ratio(options) == ratio(NULL));
}

static void only_cut_weight_gives_the_weight(void) {
    umst_options *options = options_of(UMST_CUT_WEIGHT);
    umst_result *weighed = solved(instance, options), *plain = solved(instance, NULL);
    CHECK(fabs(weighed->tree_weight - weight_of(plain, instance->weights)) < 1e-9);
    CHECK(isnan(plain->tree_weight));
    umst_result_free(weighed);
    umst_result_free(plain);
    umst_options_free(options);
}

static void unequal_costs_bring_a_warning(void) {
    umst_recipe recipe = {.family = "random", .edges = 200, .width = 0.5, .costs = "uniform",
                          .placement = "extremal", .seed = 3};
    umst_instance *costly;
    OK(umst_generate(&recipe, 1, &costly));
    umst_options *options = options_of(UMST_CYCLE);
    umst_result *result = solved(costly, options);
    CHECK(strstr(result->warnings, "costs differ") && !costly->problem.predictions);
    CHECK(result->statistics.query_cost > result->answer_count);
    umst_result_free(result);
    umst_options_free(options);
    umst_instance_free(costly);
}

// Two parallel edges that weigh 1 and 2.
static const uint32_t zeros[] = {0, 0}, ones[] = {1, 1};
static const double low[] = {0, 0}, high[] = {3, 3};
static const umst_problem pair = {.vertices = 2, .edges = 2, .sources = zeros, .targets = ones,
                                  .lower = low, .upper = high};

static int narrow(void *radii, uint32_t edge, double *lower, double *upper) {
    double radius = ((double *)radii)[edge] *= 0.9;
    *lower = edge + 1 - radius;
    *upper = edge + 1 + radius;
    return 0;
}

static void u_red_takes_narrowing_answers(void) {
    umst_options *options = options_of(UMST_U_RED);
    umst_result *result;
    OK(umst_solve(&pair, options, narrow, (double[]){1, 1}, &result));
    CHECK(is_proven(&pair, result) && result->tree[0] == 0 && result->answer_count > 2);
    umst_result_free(result);

    OK(umst_options_set_max_answers(options, 2));
    FAILS(umst_solve(&pair, options, narrow, (double[]){1, 1}, &result), UMST_ERROR_ANSWER, "settled");
    umst_result_free(result);
    FAILS(umst_solve(&pair, NULL, narrow, (double[]){1, 1}, &result), UMST_ERROR_ANSWER, "u-red");
    umst_result_free(result);
    umst_options_free(options);
}

static void a_tolerance_admits_rounding_errors(void) {
    double weights[] = {3 + 1e-12, 3 + 1e-12};
    umst_options *options = options_of(UMST_BALANCE);
    umst_result *result;
    FAILS(umst_solve(&pair, options, look_up, weights, &result), UMST_ERROR_ANSWER, "tolerance");
    umst_result_free(result);
    OK(umst_options_set_tolerance(options, 1e-9));
    OK(umst_solve(&pair, options, look_up, weights, &result));
    CHECK(result->answers[0].lower == 3 && result->statistics.on_limit > 0);
    umst_result_free(result);
    umst_options_free(options);
}

static void the_verifier_gives_witnesses(void) {
    umst_result claim = {.tree = (uint32_t[]){1, 0}, .tree_size = 0};
    CHECK(verdict(&pair, &claim).kind == UMST_WITNESS_NOT_SPANNING);
    claim.tree_size = 2;
    CHECK(verdict(&pair, &claim).kind == UMST_WITNESS_CYCLE);
    claim.tree_size = 1;
    umst_witness witness = verdict(&pair, &claim);
    CHECK(witness.kind == UMST_WITNESS_EXCHANGE && witness.edge == 1 && witness.other_edge == 0);
    CHECK(witness.upper == 3 && witness.lower == 0 && strstr(witness.text, "edge 1"));
}

static void a_maximum_keeps_the_sign(void) {
    uint32_t sources[] = {0, 0}, targets[] = {1, 1}, lighter = 0;
    double lower[] = {1, 2}, upper[] = {3, 4}, weights[] = {2.25, 2.75};
    umst_problem both = {.vertices = 2, .edges = 2, .sources = sources, .targets = targets,
                         .lower = lower, .upper = upper, .maximize = true};
    umst_options *options = options_of(UMST_CUT_WEIGHT);
    umst_result *result;
    OK(umst_solve(&both, options, look_up, weights, &result));
    CHECK(is_proven(&both, result) && result->tree[0] == 1 && result->tree_weight == 2.75);
    umst_witness witness;
    OK(umst_verify(&both, &lighter, 1, NULL, 0, 1, &witness));
    CHECK(witness.kind == UMST_WITNESS_EXCHANGE && witness.lower == 1 && witness.upper == 4);
    umst_result_free(result);
    umst_options_free(options);
}

static void an_empty_problem_needs_no_arrays(void) {
    umst_problem empty = {0};
    umst_result *result;
    OK(umst_solve(&empty, NULL, look_up, NULL, &result));
    CHECK(is_proven(&empty, result) && result->tree_size == 0);
    umst_result_free(result);
}

static umst_status read_text(const char *text, const umst_reading *reading, umst_instance **read) {
    FILE *file = fopen("graph.txt", "w");
    CHECK(file && fputs(text, file) >= 0 && fclose(file) == 0);
    return umst_read("graph.txt", reading, 1, read);
}

static void files_are_read(void) {
    const char *table = "source,target,lower,upper,weight\ndepot,north,1,3,2.5\n", *label;
    umst_instance *read;
    if (!HAS_READERS) {
        FAILS(read_text(table, NULL, &read), UMST_ERROR_UNSUPPORTED, "UMST_READERS");
        return;
    }
    OK(read_text(table, NULL, &read));
    OK(umst_instance_label(read, read->problem.targets[0], &label));
    CHECK(strcmp(label, "north") == 0 && read->problem.upper[0] == 3 && read->weights[0] == 2.5);
    umst_instance_free(read);

    OK(read_text("a b 4\n", NULL, &read));
    CHECK(read->problem.lower[0] == 4 && strstr(read->notes, "width"));
    umst_instance_free(read);

    umst_reading reading = {.columns = "weight,source,target", .width = 0.5};
    OK(read_text("4 a b\n", &reading, &read));
    CHECK(read->weights[0] == 4 && fabs(read->problem.upper[0] - read->problem.lower[0] - 2) < 1e-9);
    umst_instance_free(read);

    FAILS(read_text("4 a b\nfour b c\n", &reading, &read), UMST_ERROR_FILE, "line 2");
    FAILS(umst_read("absent.csv", NULL, 1, &read), UMST_ERROR_FILE, "absent.csv");
    FAILS(read_text(table, &(umst_reading){.width = 1}, &read), UMST_ERROR_USAGE, "limits of its own");
    OK(read_text("a|b|1,5\n", &(umst_reading){.delimiter = '|', .decimal = ','}, &read));
    CHECK(read->weights[0] == 1.5);
    umst_instance_free(read);
    OK(read_text("a b NA\nb c 2\n", &(umst_reading){.absent = "NA", .maximize = true}, &read));
    CHECK(read->problem.vertices == 3 && read->problem.edges == 1 && read->problem.maximize);
    umst_instance_free(read);
    reading.format = "papyrus";
    FAILS(read_text(table, &reading, &read), UMST_ERROR_USAGE, "papyrus");
}

int main(int argc, char **argv) {
    char version[40];
    snprintf(version, sizeof version, "%d.%d.%d", UMST_VERSION_MAJOR, UMST_VERSION_MINOR, UMST_VERSION_PATCH);
    CHECK(strcmp(version, UMST_VERSION_STRING) == 0 && strcmp(version, umst_version()) == 0);
    CHECK(argc == 2 && strcmp(umst_version(), argv[1]) == 0);
    instance = grid(1000);
    the_optimum_comes_with_its_proof();
    every_algorithm_keeps_its_ratio();
    anytime_stops_at_a_proven_excess();
    new_questions_come_while_others_are_open();
    only_cut_weight_gives_the_weight();
    unequal_costs_bring_a_warning();
    u_red_takes_narrowing_answers();
    a_tolerance_admits_rounding_errors();
    the_verifier_gives_witnesses();
    a_maximum_keeps_the_sign();
    an_empty_problem_needs_no_arrays();
    files_are_read();
    umst_optimum_free(optimum);
    umst_instance_free(instance);
    return 0;
}
