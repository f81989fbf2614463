// Runs on items under a rising limit on the address space, so that each step is the one that meets it.
// Every run must end with a status, and keep the distances that it has paid for.

#define _POSIX_C_SOURCE 200809L
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include "check.h"

enum { COUNT = 20000, COLUMNS = 2, FINISHED = 0, STOPPED = 3 };

static double rows[COUNT * COLUMNS];
static size_t calls;

static int measure(void *unused, uint32_t first, uint32_t second, double *distance) {
    const double *one = rows + first * COLUMNS, *other = rows + second * COLUMNS;
    *distance = 1.5 * (fabs(one[0] - other[0]) + fabs(one[1] - other[1]));
    calls++;
    return (void)unused, 0;
}

static size_t bytes_mapped(void) {
    size_t pages = 0;
    FILE *sizes = fopen("/proc/self/statm", "r");
    CHECK(sizes && fscanf(sizes, "%zu", &pages) == 1);
    fclose(sizes);
    return pages * (size_t)sysconf(_SC_PAGESIZE);
}

static int run_within(size_t bytes, const umst_items *items, const umst_options *options) {
    struct rlimit limit;
    limit.rlim_cur = limit.rlim_max = bytes_mapped() + bytes;
    CHECK(setrlimit(RLIMIT_AS, &limit) == 0);
    umst_clustering *found;
    umst_status status = umst_single_linkage(items, options, measure, NULL, &found);
    CHECK(status == UMST_OK || status == UMST_ERROR_MEMORY);
    CHECK(calls == (found ? found->distance_count : 0));
    CHECK(status != UMST_OK || (found && found->certain));
    return status == UMST_OK ? FINISHED : STOPPED;
}

// Gives one child after another more memory, until one finishes.
static void run_with_rising_limits(const umst_items *items, const umst_options *options) {
    for (size_t bytes = 4 << 20, stopped = 0;; bytes += bytes / 8, stopped++) {
        pid_t child = fork();
        if (child == 0) _exit(run_within(bytes, items, options));
        int status;
        CHECK(waitpid(child, &status, 0) == child && WIFEXITED(status));
        if (WEXITSTATUS(status) == FINISHED) {
            CHECK(stopped > 5);
            return;
        }
        CHECK(WEXITSTATUS(status) == STOPPED);
    }
}

int main(void) {
    for (size_t at = 0; at < COUNT * COLUMNS; at++) rows[at] = rand() / (double)RAND_MAX;
    umst_items pivots = {.count = COUNT, .bound = UMST_BOUND_PIVOTS, .columns = 6};
    umst_items features = {.count = COUNT, .bound = UMST_BOUND_SUM, .rows = rows, .columns = COLUMNS};
    umst_options *options;
    CHECK(umst_options_new(UMST_CUT_WEIGHT, &options) == UMST_OK);
    run_with_rising_limits(&pivots, options);
    run_with_rising_limits(&features, options);
    CHECK(umst_options_set_batch(options, 1000000) == UMST_OK);
    CHECK(umst_options_set_min_samples(options, 4) == UMST_OK);
    run_with_rising_limits(&pivots, options);
    CHECK(umst_options_set_threshold(options, 0.02) == UMST_OK);
    CHECK(umst_options_set_bound_checks(options, 2000) == UMST_OK);
    run_with_rising_limits(&features, options);
    umst_options_free(options);
    return 0;
}
