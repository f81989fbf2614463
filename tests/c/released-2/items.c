// Items and a distance, from C.

#include "check.h"

enum { COUNT = 60 };

static double gap(uint32_t first, uint32_t second) { return (double)second * second - first * first; }

// It returns what `code` points to, if anything.
static int halves(void *code, uint32_t item, const uint32_t *others, size_t count, double *bounds) {
    for (size_t i = 0; i < count; i++) bounds[i] = gap(item, others[i]) / 2;
    return code ? *(int *)code : 0;
}

// It fails once it has used up what `allowed` points to.
static int measure(void *allowed, uint32_t first, uint32_t second, double *distance) {
    *distance = gap(first, second);
    return allowed && (*(int *)allowed)-- == 0;
}

static int stop_at_ten(void *unused, const umst_statistics *now) {
    return (void)unused, now->decided_edges >= 10;
}

static const umst_items squares = {.count = COUNT, .lower = halves};

// Releases a finished clustering, and returns its number of distances.
static size_t checked(umst_clustering *found) {
    CHECK(found->certain && found->forest_size == COUNT - 1 && found->linkage_rows == COUNT - 1);
    for (uint32_t row = 0; row < COUNT - 1; row++) {
        CHECK(found->forest[row].first == row && found->forest[row].second == row + 1);
        CHECK(found->linkage[4 * row + 2] == 2 * row + 1 && found->linkage[4 * row + 3] == row + 2);
    }
    size_t count = found->distance_count;
    umst_clustering_free(found);
    return count;
}

static void a_failed_run_is_resumed(size_t needed) {
    umst_clustering *found;
    FAILS(umst_single_linkage(&squares, NULL, measure, &(int){20}, &found), UMST_ERROR_CALLBACK, "items ");
    CHECK(!found->certain && found->distance_count == 20 && isfinite(found->exact_below));
    umst_item_session *session;
    OK(umst_item_session_new(&squares, NULL, &session));
    OK(umst_item_session_recall(session, found->distances, found->distance_count));
    umst_clustering_free(found);
    OK(umst_item_session_run(session, measure, &(int){(int)needed - 20}));
    OK(umst_item_session_result(session, &found));
    CHECK(checked(found) == needed);
    OK(umst_item_session_free(session));
}

static void options_apply(size_t needed) {
    umst_options *options = options_of(UMST_CUT_WEIGHT);
    umst_clustering *found;
    OK(umst_options_set_batch(options, 8));
    OK(umst_options_set_oracle_threads(options, 3));
    OK(umst_options_set_asynchronous(options, true));
    OK(umst_options_set_journal(options, "distances", "squares"));
    OK(umst_options_set_progress(options, stop_at_ten, NULL));
    FAILS(umst_single_linkage(&squares, options, measure, NULL, &found), UMST_CANCELLED, "progress");
    size_t paid = found->distance_count;
    umst_clustering_free(found);
    OK(umst_options_set_progress(options, NULL, NULL));
    OK(umst_single_linkage(&squares, options, measure, NULL, &found));
    CHECK(paid >= 10 && found->statistics.recalled == paid && checked(found) == needed);
    umst_options_free(options);
}

static void ask_and_tell(size_t needed) {
    int code = UMST_CANCELLED;
    umst_items items = {.count = COUNT, .lower = halves, .lower_data = &code};
    umst_item_session *session;
    const umst_pair *pairs;
    size_t count;
    OK(umst_item_session_new(&items, NULL, &session));
    FAILS(umst_item_session_ask(session, &pairs, &count), UMST_CANCELLED, "item 0");
    code = 0;
    OK(umst_item_session_ask(session, &pairs, &count));
    FAILS(umst_item_session_tell(session, 5, 6, 11), UMST_ERROR_STATE, "items 5 and 6");
    FAILS(umst_item_session_tell(session, 0, 1, 0.25), UMST_ERROR_ANSWER, "items 0 and 1");
    OK(umst_item_session_set_budget(session, INFINITY));
    OK(umst_item_session_ask_more(session, &pairs, &count));
    while (count > 0) {
        OK(umst_item_session_tell(session, pairs->first, pairs->second, gap(pairs->first, pairs->second)));
        OK(umst_item_session_ask_more(session, &pairs, &count));
    }
    umst_statistics statistics;
    OK(umst_item_session_statistics(session, &statistics));
    CHECK(statistics.queries == needed && statistics.decided_edges == COUNT - 1);
    OK(umst_item_session_free(session));
}

int main(void) {
    umst_clustering *found;
    FAILS(umst_single_linkage(NULL, NULL, measure, NULL, &found), UMST_ERROR_USAGE, "items");
    FAILS(umst_single_linkage(&(umst_items){.count = 2}, NULL, measure, NULL, &found), UMST_ERROR_USAGE, "lower");
    FAILS(umst_single_linkage(&squares, NULL, NULL, NULL, &found), UMST_ERROR_USAGE, "distance");
    OK(umst_single_linkage(&squares, NULL, measure, NULL, &found));
    size_t needed = checked(found);
    CHECK(needed < 3 * COUNT);
    a_failed_run_is_resumed(needed);
    options_apply(needed);
    ask_and_tell(needed);
    return 0;
}
