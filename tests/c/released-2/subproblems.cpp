// One graph, solved again and again from C++, and so through each function of C for that.

#include <umst.hpp>

#include "check.h"

template <class Call> static bool is_refused(Call call, const char *words) {
    try {
        call();
    } catch (const umst::Error &error) {
        return strstr(error.what(), words);
    }
    return false;
}

int main() {
    std::vector<uint32_t> sources{0, 1, 2}, targets{1, 2, 0}, first{0}, two{0, 1}, all{0, 1, 2}, none{7};
    std::vector<double> lower{1, 2, 4}, upper{3, 6, 8}, weights{2, 3, 7}, offsets{10, 0, 0}, short_one{1};
    umst::Problem triangle(3, sources, targets, lower, upper);
    umst::Session session(triangle, UMST_CUT_WEIGHT);
    auto solve = [&](const umst::Subproblem &subproblem) {
        session.restart(subproblem);
        session.run([&](uint32_t edge) { return weights[edge]; });
        return session.result();
    };
    CHECK(session.bounds().lower == 3 && session.bounds().upper == 9);
    CHECK(solve({{}, {}, {}, 3.0}).outcome == UMST_OUTCOME_CUT_OFF && session.statistics().queries == 0);
    CHECK(solve({offsets, {}, {}, {}}).tree_weight == 10.0);
    CHECK(solve({offsets, first, {}, {}}).tree == two && session.bounds().upper == 15);
    CHECK(solve({{}, all, {}, {}}).outcome == UMST_OUTCOME_CYCLE);
    CHECK(solve({{}, {}, two, {}}).outcome == UMST_OUTCOME_DISCONNECTED);
    CHECK(session.bounds().lower == INFINITY);
    umst::Result plain = solve({});
    CHECK(plain.outcome == UMST_OUTCOME_CERTAIN && plain.tree_weight == 5.0 && plain.answers.size() == 3);

    CHECK(is_refused([&] { session.restart({short_one, {}, {}, {}}); }, "`offsets` has 1"));
    CHECK(is_refused([&] { session.restart({{}, none, {}, {}}); }, "no edge 7"));
    CHECK(is_refused([&] { session.restart({{}, first, two, {}}); }, "both in and out"));
    CHECK(session.result().tree_weight == 5.0);
    FAILS(umst_session_restart(nullptr, nullptr), UMST_ERROR_USAGE, "`session` is NULL");

    auto idle = umst::solve(triangle, [&](uint32_t edge) { return weights[edge]; }, umst::Options().oracle_threads(4));
    CHECK(idle.warnings.find("set a batch") != std::string::npos);
    return 0;
}
