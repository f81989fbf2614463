// Items and a distance, from C++.

#include <umst.hpp>

#include "check.h"

struct NoPower {};

static double gap(uint32_t first, uint32_t second) { return second - first; }

static void halves(uint32_t item, umst::Span<uint32_t> others, double *bounds) {
    for (uint32_t other : others) *bounds++ = gap(item, other) / 2;
}

static void an_exception_of_the_bounds_comes_from_any_thread() {
    bool has_power = false;
    auto lower = [&](uint32_t item, umst::Span<uint32_t> others, double *bounds) {
        if (!has_power && item == 300) throw NoPower();
        halves(item, others, bounds);
    };
    umst::ItemSession session(500, lower, umst::Options().threads(2).batch(4));
    try {
        session.ask();
        CHECK(false);
    } catch (const NoPower &) {
        has_power = true;
    }
    for (umst::Pair pair : session.ask_more()) session.tell(pair, gap(pair.first, pair.second));
    CHECK(session.statistics().queries == 4);
    session.run(gap);
    CHECK(session.result().linkage.back()[3] == 500);
}

static void a_failure_holds_the_distances() {
    auto tiring = [](uint32_t first, uint32_t second) { return first < 3 ? gap(first, second) : throw NoPower(); };
    try {
        umst::single_linkage(9, tiring, halves);
        CHECK(false);
    } catch (const umst::ItemFailure &failure) {
        umst::ItemSession session(9, halves);
        session.recall(failure.distances);
        session.run(gap);
        CHECK(session.result().certain && session.statistics().recalled == 3);
    }
}

static void bounds_are_built_in() {
    std::vector<double> places{0, 1, 3, 50, 51, 53};
    auto distance = [&](uint32_t i, uint32_t j) { return places[j] - places[i]; };
    for (umst::Items items : {umst::Items::features(places, 1, UMST_BOUND_SUM), umst::Items::features(places, 1),
                              umst::Items::envelopes(places, 1, 0), umst::Items::pivots(6, 2)}) {
        umst::Clustering found = umst::single_linkage(items, distance, umst::Options().min_samples(3).bound_checks(2));
        CHECK(found.core_distances == (std::vector<double>{3, 2, 3, 3, 2, 3}) && found.linkage.back()[2] == 47);
        found = umst::single_linkage(items, distance, umst::Options().threshold(1.5));
        CHECK(found.components == (std::vector<uint32_t>{0, 0, 1, 2, 2, 3}));
    }
    umst_items wrong = *umst::Items::features(places, 2).get();
    umst_item_session *session;
    places[3] = NAN;
    FAILS(umst_item_session_new(&wrong, nullptr, &session), UMST_ERROR_USAGE, "item 1: feature 1 is NaN");
    wrong.bound = 77;
    FAILS(umst_item_session_new(&wrong, nullptr, &session), UMST_ERROR_USAGE, "no bound 77");
}

int main() {
    bounds_are_built_in();
    an_exception_of_the_bounds_comes_from_any_thread();
    a_failure_holds_the_distances();
}
