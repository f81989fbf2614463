// A run whose answers outgrow the memory stops with a status, and keeps them.

#define _POSIX_C_SOURCE 200809L
#include <sys/resource.h>

#include "check.h"

static size_t calls;

static int no_bound(void *unused, uint32_t item, const uint32_t *others, size_t count, double *bounds) {
    memset(bounds, 0, count * sizeof *bounds);
    return (void)unused, (void)item, (void)others, 0;
}

static int measure(void *unused, uint32_t first, uint32_t second, double *distance) {
    return (void)unused, calls++, *distance = 1.0 + first + second, 0;
}

int main(void) {
    struct rlimit limit = {.rlim_cur = 80 << 20, .rlim_max = 80 << 20};
    CHECK(setrlimit(RLIMIT_DATA, &limit) == 0);
    umst_items items = {.count = 4000, .lower = no_bound};
    umst_clustering *found;
    FAILS(umst_single_linkage(&items, NULL, measure, NULL, &found), UMST_ERROR_MEMORY, "are kept");
    CHECK(calls > 100000 && found->distance_count == calls && !found->certain);
    umst_clustering_free(found);
    return 0;
}
