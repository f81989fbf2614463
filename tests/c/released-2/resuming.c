// However a run stops, it can go on, and no answer is paid for twice.

#define _POSIX_C_SOURCE 200809L
#include <pthread.h>
#include <unistd.h>

#include "check.h"

static umst_instance *instance;

// The state of a thread-safe oracle that counts its answers, and fails once.
static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static size_t paid, calls, failing_call;
static int failure_code;

static void fail_at(size_t call, int code) {
    paid = calls = 0;
    failing_call = call;
    failure_code = code;
}

static int metered(void *unused, uint32_t edge, double *lower, double *upper) {
    (void)unused;
    pthread_mutex_lock(&lock);
    bool fails = ++calls == failing_call;
    paid += !fails;
    pthread_mutex_unlock(&lock);
    return fails ? failure_code : look_up((void *)instance->weights, edge, lower, upper);
}

static umst_session *session_with(const umst_options *options) {
    umst_session *session;
    OK(umst_session_new(&instance->problem, options, &session));
    return session;
}

// Runs to the end, and releases the session and its options.
static umst_statistics finish(umst_session *session, umst_options *options) {
    umst_result *result;
    OK(umst_session_run(session, metered, NULL));
    OK(umst_session_result(session, &result));
    OK(umst_session_free(session));
    CHECK(is_proven(&instance->problem, result) && result->answer_count == paid);
    umst_statistics statistics = result->statistics;
    umst_result_free(result);
    umst_options_free(options);
    return statistics;
}

static void a_failed_call_returns_its_answers(int code, umst_status status, size_t threads) {
    umst_options *options = options_of(UMST_BALANCE);
    OK(umst_options_set_batch(options, 8));
    OK(umst_options_set_oracle_threads(options, threads));
    fail_at(20, code);
    umst_result *partial;
    FAILS(umst_solve(&instance->problem, options, metered, NULL, &partial), status, "edge ");
    CHECK(!partial->certain && partial->answer_count == paid && paid >= 19);
    CHECK(partial->tree_size == instance->problem.vertices - 1);

    umst_session *session = session_with(options);
    OK(umst_session_recall(session, partial->answers, partial->answer_count));
    umst_statistics statistics = finish(session, options);
    CHECK(statistics.recalled == partial->answer_count && statistics.rounds < paid / 2);
    umst_result_free(partial);
}

// Neither of the first two queries returns until both have begun. If they come one after the
// other, the alarm ends the test.
static int meet(void *arrival, uint32_t edge, double *lower, double *upper) {
    pthread_mutex_lock(&lock);
    calls++;
    pthread_cond_broadcast(arrival);
    while (calls < 2) pthread_cond_wait(arrival, &lock);
    pthread_mutex_unlock(&lock);
    return look_up((void *)instance->weights, edge, lower, upper);
}

static void a_thread_safe_oracle_is_called_at_once(void) {
    umst_options *options = options_of(UMST_BALANCE);
    OK(umst_options_set_batch(options, 2));
    OK(umst_options_set_oracle_threads(options, 2));
    static pthread_cond_t arrival = PTHREAD_COND_INITIALIZER;
    alarm(300);
    fail_at(0, 0);
    umst_result *result;
    OK(umst_solve(&instance->problem, options, meet, &arrival, &result));
    CHECK(is_proven(&instance->problem, result));
    umst_result_free(result);
    umst_options_free(options);
}

static int cancel_once(void *cancelled, const umst_statistics *now) {
    CHECK(now->queries == paid && now->decided_edges <= now->kernel_edges);
    return now->queries == 10 && (*(int *)cancelled)++ == 0;
}

static void progress_can_cancel(void) {
    int cancelled = 0;
    umst_options *options = options_of(UMST_BALANCE);
    OK(umst_options_set_progress(options, cancel_once, &cancelled));
    fail_at(0, 0);
    umst_session *session = session_with(options);
    FAILS(umst_session_run(session, metered, NULL), UMST_CANCELLED, "progress");
    CHECK(paid == 10);
    finish(session, options);
}

static void a_budget_bounds_the_excess(void) {
    umst_options *options = options_of(UMST_BALANCE);
    OK(umst_options_set_budget(options, 5));
    fail_at(0, 0);
    umst_session *session = session_with(options);
    OK(umst_session_run(session, metered, NULL));
    umst_result *early, *best = solved(instance, NULL);
    OK(umst_session_result(session, &early));
    double excess = weight_of(early, instance->weights) - weight_of(best, instance->weights);
    CHECK(paid == 5 && !early->certain && excess > 0 && excess <= early->max_excess);
    OK(umst_session_set_budget(session, INFINITY));
    CHECK(finish(session, options).queries == best->answer_count);
    umst_result_free(early);
    umst_result_free(best);
}

static void a_journal_outlives_its_run(void) {
    umst_options *options = options_of(UMST_RANDOM);
    OK(umst_options_set_journal(options, "answers", "monday"));
    fail_at(8, 1);
    umst_session *session = session_with(options), *second;
    FAILS(umst_session_new(&instance->problem, options, &second), UMST_ERROR_FILE, "answers");
    FAILS(umst_session_run(session, metered, NULL), UMST_ERROR_CALLBACK, "code 1");
    OK(umst_session_free(session));

    OK(umst_options_set_journal(options, "answers", NULL));
    FAILS(umst_session_new(&instance->problem, options, &second), UMST_ERROR_FILE, "answers");
    OK(umst_options_set_journal(options, "answers", "monday"));
    CHECK(finish(session_with(options), options).recalled == 7);
    CHECK(remove("answers") == 0);
}

static void recalled_answers_are_all_returned_and_must_agree(void) {
    umst_result *whole = solved(instance, NULL), *partial;
    const umst_answer *later = whole->answers + 10;
    size_t count = whole->answer_count - 10;
    umst_options *options = options_of(UMST_CYCLE);
    umst_session *session = session_with(options);
    OK(umst_session_recall(session, later, count));
    fail_at(1, 3);
    FAILS(umst_session_run(session, metered, NULL), UMST_ERROR_CALLBACK, "code 3");
    OK(umst_session_result(session, &partial));
    CHECK(partial->answer_count == count && !partial->certain);

    double limit = instance->problem.lower[later->edge];
    umst_answer other = {later->edge, limit, limit};
    FAILS(umst_session_recall(session, &other, 1), UMST_ERROR_ANSWER, "contradict");
    OK(umst_session_recall(session, whole->answers, 10));
    fail_at(1, 3);
    OK(umst_session_run(session, metered, NULL));
    OK(umst_session_free(session));
    umst_options_free(options);
    umst_result_free(partial);
    umst_result_free(whole);
}

// The matroid of all sets of up to 3 elements. Its test fails while `*broken` is set.
static int at_most_three(void *broken, const uint32_t *set, size_t size) {
    (void)set;
    return *(bool *)broken ? -1 : size <= 3;
}

static void a_failed_independence_test_loses_no_answer(void) {
    double lower[] = {0, 0, 0, 0, 0, 0}, upper[] = {9, 9, 9, 9, 9, 9}, weights[] = {6, 1, 5, 2, 4, 3};
    bool broken = false;
    umst_problem matroid = {.edges = 6, .lower = lower, .upper = upper,
                            .is_independent = at_most_three, .matroid_data = &broken};
    umst_session *session;
    const uint32_t *edges;
    size_t count;
    OK(umst_session_new(&matroid, NULL, &session));
    OK(umst_session_ask(session, &edges, &count));
    OK(umst_session_tell(session, edges[0], weights[edges[0]], weights[edges[0]]));
    broken = true;
    FAILS(umst_session_run(session, look_up, weights), UMST_ERROR_CALLBACK, "independence");
    umst_witness witness;
    FAILS(umst_verify(&matroid, (uint32_t[]){1, 3, 5}, 3, NULL, 0, 1, &witness), UMST_ERROR_CALLBACK,
          "independence");
    broken = false;
    FAILS(umst_session_ask(session, &edges, &count), UMST_ERROR_CALLBACK, "independence");
    umst_result *partial, *result;
    OK(umst_session_result(session, &partial));
    CHECK(partial->answer_count > 0 && partial->tree_size == 0 && !partial->certain);
    OK(umst_session_free(session));

    OK(umst_session_new(&matroid, NULL, &session));
    OK(umst_session_recall(session, partial->answers, partial->answer_count));
    OK(umst_session_run(session, look_up, weights));
    OK(umst_session_result(session, &result));
    CHECK(is_proven(&matroid, result) && weight_of(result, weights) == 1 + 2 + 3);
    CHECK(result->statistics.recalled == partial->answer_count);
    OK(umst_session_free(session));
    umst_result_free(partial);
    umst_result_free(result);
}

int main(void) {
    instance = grid(1000);
    a_failed_call_returns_its_answers(7, UMST_ERROR_CALLBACK, 1);
    a_failed_call_returns_its_answers(7, UMST_ERROR_CALLBACK, 4);
    a_failed_call_returns_its_answers(UMST_CANCELLED, UMST_CANCELLED, 4);
    a_thread_safe_oracle_is_called_at_once();
    progress_can_cancel();
    a_budget_bounds_the_excess();
    a_journal_outlives_its_run();
    recalled_answers_are_all_returned_and_must_agree();
    a_failed_independence_test_loses_no_answer();
    umst_instance_free(instance);
    return 0;
}
