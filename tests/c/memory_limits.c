// However little memory there is, every call returns, and the session keeps each answer that was paid for.
//
// Each job runs in a child process under one limit after another, from too little memory to enough.

#define _GNU_SOURCE
#include <malloc.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include "check.h"

enum { FINISHED = 10, REFUSED_AT_ONCE, STOPPED_WITH_ANSWERS };

typedef struct {
    const char *family;
    umst_algorithm algorithm;
    size_t batch;
    bool has_max_excess, restarts;
} job_kind;

static const umst_instance *instance;
static double *penalties, *rises;
static size_t calls;

static int measure(void *unused, uint32_t edge, double *lower, double *upper) {
    (void)unused;
    calls++;
    return look_up((void *)instance->weights, edge, lower, upper);
}

static size_t address_space(void) {
    size_t pages = 0;
    FILE *file = fopen("/proc/self/statm", "r");
    CHECK(file && fscanf(file, "%zu", &pages) == 1);
    fclose(file);
    return pages * (size_t)sysconf(_SC_PAGESIZE);
}

// Two steps of a search: new offsets, a fixed edge, a solve, its bounds and its reduced costs.
static umst_status search(umst_session *session) {
    umst_status status = UMST_OK;
    for (uint32_t step = 0; step < 2 && !status; step++) {
        umst_subproblem node = {.offsets = step ? instance->weights : NULL, .vertex_offsets = penalties,
                                .fixed_in = &step, .fixed_in_count = 1};
        double lower, upper;
        if (!status) status = umst_session_restart(session, &node);
        if (!status) status = umst_session_run(session, measure, NULL);
        if (!status) status = umst_session_bounds(session, &lower, &upper);
        if (!status) status = umst_session_reduced_costs(session, rises, NULL);
    }
    return status;
}

static int work(job_kind job, size_t bytes) {
    umst_options *options = options_of(job.algorithm);
    if (job.batch) OK(umst_options_set_batch(options, job.batch));
    if (job.has_max_excess) OK(umst_options_set_max_excess(options, 1e-300));
    struct rlimit limit = {.rlim_cur = address_space() + bytes, .rlim_max = RLIM_INFINITY};
    CHECK(setrlimit(RLIMIT_AS, &limit) == 0);

    umst_session *session;
    umst_status status = umst_session_new(&instance->problem, options, &session);
    if (status == UMST_ERROR_MEMORY) return REFUSED_AT_ONCE;
    OK(status);
    status = umst_session_run(session, measure, NULL);
    if (!status && job.restarts) status = search(session);
    CHECK(status == UMST_OK || status == UMST_ERROR_MEMORY);
    umst_result *result;
    OK(umst_session_result(session, &result));
    CHECK(result->answer_count == calls);
    if (status == UMST_OK && result->certain) return FINISHED;

    // With more memory the same session goes on to its end.
    limit.rlim_cur = RLIM_INFINITY;
    CHECK(setrlimit(RLIMIT_AS, &limit) == 0);
    OK(umst_session_run(session, measure, NULL));
    OK(umst_session_result(session, &result));
    CHECK(result->certain && result->answer_count == calls);
    return STOPPED_WITH_ANSWERS;
}

// Returns how many of the limits have stopped the job after it had begun.
static size_t try_all_limits(job_kind job) {
    umst_recipe recipe = grid_recipe(40000);
    recipe.family = job.family;
    umst_instance *generated;
    OK(umst_generate(&recipe, 1, &generated));
    instance = generated;
    penalties = calloc(instance->problem.vertices, sizeof *penalties);
    rises = calloc(instance->problem.edges, sizeof *rises);
    size_t stopped = 0;
    for (size_t bytes = 1 << 20;; bytes += bytes / 6) {
        pid_t child = fork();
        if (child == 0) _exit(work(job, bytes));
        int status;
        CHECK(waitpid(child, &status, 0) == child);
        if (!WIFEXITED(status) || WEXITSTATUS(status) < FINISHED || bytes > 64 << 20) {
            fprintf(stderr, "%s, algorithm %d, %zu bytes\n", job.family, (int)job.algorithm, bytes);
            exit(EXIT_FAILURE);
        }
        if (WEXITSTATUS(status) == FINISHED) break;
        stopped += WEXITSTATUS(status) == STOPPED_WITH_ANSWERS;
    }
    free(penalties);
    free(rises);
    umst_instance_free(generated);
    return stopped;
}

int main(void) {
    // Freed blocks go back to the system at once, so that a child has no more than its limit.
    CHECK(mallopt(M_MMAP_THRESHOLD, 32 << 10) == 1);
    job_kind jobs[] = {
        {"grid", UMST_ROUNDS, 0, false, false},        {"random", UMST_ROUNDS, 0, false, false},
        {"floors", UMST_ROUNDS, 0, false, false},      {"grid", UMST_ANYTIME, 0, false, false},
        {"grid", UMST_BALANCE, 64, false, false},      {"chords", UMST_RANDOM, 0, false, false},
        {"blind", UMST_BALANCE, 0, false, false},      {"grid", UMST_U_RED, 0, false, false},
        {"grid", UMST_BALANCE, 0, true, false},        {"floors", UMST_CUT_WEIGHT, 0, true, false},
        {"grid", UMST_CUT_WEIGHT, 0, false, true},     {"floors", UMST_BALANCE, 0, false, true},
        {"complete", UMST_CUT_WEIGHT, 0, false, true},
    };
    size_t stopped = 0;
    for (size_t i = 0; i < sizeof jobs / sizeof *jobs; i++) stopped += try_all_limits(jobs[i]);
    CHECK(stopped > sizeof jobs / sizeof *jobs);
    return 0;
}
