// Soft limits from C++, which goes through each of the C functions for them.

#include <umst.hpp>

#include "check.h"

int main() {
    std::vector<uint32_t> sources{0, 0}, targets{1, 1};
    std::vector<double> lower{1, 2}, upper{3, 4}, wider{9, 9}, weights{7, 3.5};
    umst::Problem pair(2, sources, targets, lower, upper);
    auto oracle = [&](uint32_t edge) { return weights[edge]; };
    auto options = umst::Options().soft_limits().max_violations(1).journal("journal");

    umst::Result found = umst::solve(pair, oracle, options);
    CHECK(found.tree == std::vector<uint32_t>{1} && found.violations == std::vector<uint32_t>{0});
    CHECK(!found.certain && found.outcome == UMST_OUTCOME_LIMITS_VIOLATED);
    CHECK(found.warnings.find("5 times as wide") != std::string::npos);
    CHECK(!umst::verify_soft(pair, found.tree, found.answers));
    CHECK(umst::verify_soft(pair, {0}, found.answers)->kind == UMST_WITNESS_EXCHANGE);

    umst::Problem widened(2, sources, targets, lower, wider);
    umst::Result again = umst::solve(widened, oracle, options.new_limits());
    CHECK(again.certain && again.violations.empty() && again.statistics.recalled == found.answers.size());

    std::vector<double> low{100, 101}, high{102, 103};
    umst::Problem heavy(2, sources, targets, low, high);
    CHECK(umst::solve(heavy, oracle, umst::Options().max_relative_excess(0.02)).max_excess == 1);

    weights = {INFINITY, 3.5};
    umst::Result without = umst::solve(pair, oracle, umst::Options().soft_limits());
    CHECK(umst::verify_soft(pair, {0}, without.answers)->kind == UMST_WITNESS_ABSENT);
}
