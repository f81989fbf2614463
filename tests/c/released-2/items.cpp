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

int main() {
    an_exception_of_the_bounds_comes_from_any_thread();
    a_failure_holds_the_distances();
}
