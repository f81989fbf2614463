// umst.hpp: every wrapper works, and exceptions cross the library from any callback and thread.

#include <atomic>
#include <fstream>
#include <umst.hpp>

#include "check.h"

static_assert(!std::is_constructible_v<umst::Span<double>, std::vector<double>>,
              "a problem must not borrow a temporary");

namespace {

struct Outage {
    int number;
};

template <class Exception, class Body> Exception thrown_by(Body body) {
    try {
        body();
    } catch (const Exception &exception) {
        return exception;
    }
    throw std::logic_error("nothing was thrown");
}

const umst::Instance instance = umst::Instance::generate(grid_recipe(1000));
const umst::Problem problem = instance.problem();

double weigh(uint32_t edge) { return instance.weights()[edge]; }

void solves_and_verifies() {
    umst::Optimum optimum = umst::optimum(problem, instance.weights());
    umst::Result result = umst::solve(problem, weigh);
    CHECK(result.certain && result.tree == optimum.tree && !result.tree_weight);
    CHECK(!umst::verify(problem, result.tree, result.answers));
    CHECK(umst::verify(problem, result.tree, {})->kind == UMST_WITNESS_EXCHANGE);
    CHECK(umst::solve(problem, weigh, UMST_CUT_WEIGHT).tree_weight > 0);

    auto queries = [](const umst::Options &with) {
        return umst::solve(problem, weigh, with).answers.size();
    };
    CHECK(queries(umst::Options().trust(8).threads(2)) < result.answers.size());
    CHECK(queries(umst::Options().budget(3).tolerance(0.1).preprocess()) == 3);
    CHECK(queries(umst::Options(UMST_RANDOM).seed(1).bound(0.5)) >= optimum.queries.size());
}

void a_session_asks_and_tells() {
    umst::Session first(problem, umst::Options().batch(4).budget(4).journal("journal"));
    umst::Session session = std::move(first);
    for (uint32_t edge : session.ask()) session.tell(edge, weigh(edge));
    CHECK(session.ask().empty() && session.statistics().queries == 4);
    CHECK(!session.result().certain && session.result().max_excess > 0);
    CHECK(thrown_by<umst::Error>([&] { session.tell(0, 1); }).status == UMST_ERROR_STATE);
    session.set_budget(INFINITY);
    session.run(weigh);
    CHECK(session.result().certain && std::remove("journal") == 0);
}

void an_oracle_may_throw_on_any_thread(size_t threads) {
    auto options = umst::Options().batch(8).oracle_threads(threads);
    std::atomic<size_t> calls{0};
    auto flaky = [&](uint32_t edge) { return ++calls % 30 ? weigh(edge) : throw Outage{7}; };

    auto failure = thrown_by<umst::Failure>([&] { umst::solve(problem, flaky, options); });
    CHECK(failure.status == UMST_ERROR_CALLBACK && failure.answers.size() == calls - 1);
    CHECK(thrown_by<Outage>([&] { std::rethrow_if_nested(failure); }).number == 7);

    umst::Session session(problem, options);
    session.recall(failure.answers);
    CHECK(thrown_by<Outage>([&] { session.run(flaky); }).number == 7);
    CHECK(session.statistics().queries == calls - 2);
    session.run(weigh);
    CHECK(session.result().certain);
}

void progress_may_cancel_or_throw() {
    auto ten = [](const umst::Statistics &now) { return now.queries < 10; };
    auto failure =
        thrown_by<umst::Failure>([&] { umst::solve(problem, weigh, umst::Options().progress(ten)); });
    CHECK(failure.status == UMST_CANCELLED && failure.answers.size() == 10);

    auto broken = [outage = Outage{2}](const umst::Statistics &) -> bool { throw outage; };
    umst::Session session(problem, umst::Options().progress(broken));
    CHECK(thrown_by<Outage>([&] { session.run(weigh); }).number == 2);
    CHECK(session.ask().size() == 1);
}

const std::vector<double> low{0, 0, 0}, high{4, 4, 4};

void a_lambda_defines_a_matroid() {
    umst::Problem two_of_three([](umst::Span<uint32_t> set) { return set.size() <= 2; }, low, high);
    auto narrow = [](uint32_t edge) { return umst::Interval{2.9 - edge, 3.1 - edge}; };
    auto result = umst::solve(two_of_three, narrow, UMST_U_RED);
    CHECK((result.tree == std::vector<uint32_t>{1, 2}));

    auto idle = [](uint32_t) { return umst::Interval{0, 4}; };
    auto once = umst::Options(UMST_U_RED).max_answers(1);
    auto stalled = thrown_by<umst::Failure>([&] { umst::solve(two_of_three, idle, once); });
    CHECK(stalled.status == UMST_ERROR_ANSWER && stalled.answers.size() <= 3);

    umst::Problem broken([](umst::Span<uint32_t>) -> bool { throw Outage{3}; }, low, high);
    CHECK(thrown_by<Outage>([&] { umst::Session(broken).ask(); }).number == 3);
}

void answers_survive_both_callbacks_failing() {
    int calls = 0;
    auto test = [&](umst::Span<uint32_t> set) { return calls < 2 ? set.size() <= 1 : throw Outage{4}; };
    auto oracle = [&](uint32_t edge) { return ++calls < 2 ? edge + 1.0 : throw Outage{5}; };
    auto failure = thrown_by<umst::Failure>([&] { umst::solve({test, low, high}, oracle); });
    CHECK(failure.answers.size() == 1);
    CHECK(thrown_by<Outage>([&] { std::rethrow_if_nested(failure); }).number == 5);
}

void answers_survive_a_test_that_throws_after_the_last_query() {
    for (int working = 0, thrown = 1; thrown; working++) {
        int tests = 0;
        std::size_t paid = 0;
        auto test = [&](umst::Span<uint32_t> set) {
            return !paid || tests++ < working ? set.size() <= 1 : throw Outage{6};
        };
        auto oracle = [&](uint32_t) { return paid++, 1.0; };
        try {
            umst::solve({test, low, high}, oracle, umst::Options().budget(1));
            thrown = 0;
        } catch (const umst::Failure &failure) {
            CHECK(failure.answers.size() == paid);
        }
    }
}

void a_copy_of_options_changes_on_its_own() {
    umst::Options original = umst::Options().budget(2), copy;
    copy = original;
    CHECK(umst::solve(problem, weigh, copy).answers.size() == 2);
    CHECK(umst::solve(problem, weigh, copy.budget(3)).answers.size() == 3);
    CHECK(umst::solve(problem, weigh, original).answers.size() == 2);
}

void wrong_arguments_throw() {
    uint32_t ends[] = {0, 1, 1};
    double two[] = {1, 1};
    umst::Problem loops(2, ends, ends, low, high);
    std::string message = thrown_by<umst::Error>([&] { loops.costs(two); }).what();
    CHECK(message == "`costs` has 2 entries for 3 edges: give one for each edge");
    CHECK(loops.predictions(high).get()->predictions == high.data());
    CHECK(thrown_by<umst::Error>([] { umst::Options().trust(0); }).status == UMST_ERROR_USAGE);
}

void finds_a_maximum() {
    umst::Problem heaviest = umst::Problem(problem).maximize();
    umst::Result result = umst::solve(heaviest, weigh, UMST_CUT_WEIGHT);
    CHECK(result.tree_weight > umst::solve(problem, weigh, UMST_CUT_WEIGHT).tree_weight);
    CHECK(result.tree == umst::optimum(heaviest, instance.weights()).tree);
    CHECK(!umst::verify(heaviest, result.tree, result.answers));
    CHECK(umst::verify(problem, result.tree, result.answers));
}

void integers_that_a_double_would_round_are_refused() {
    const int64_t base = 1760000000000000000;
    uint32_t sources[] = {0, 0}, targets[] = {1, 1};
    double lower[] = {-2e18, -2e18}, upper[] = {2e18, 2e18};
    umst::Problem parallel(2, sources, targets, lower, upper);
    auto rounded = [&](uint32_t edge) { return edge == 0 ? base : base + 90; };
    umst::Failure failure = thrown_by<umst::Failure>([&] { umst::solve(parallel, rounded); });
    CHECK(failure.status == UMST_ERROR_ANSWER && std::strstr(failure.what(), "1760000000000000090"));
    CHECK(umst::solve(parallel, [&](uint32_t edge) { return base - 256 * edge; }).tree[0] == 1);

    umst::Session session(parallel);
    uint32_t asked = session.ask()[0];
    CHECK(thrown_by<umst::Error>([&] { session.tell(asked, -base - 1); }).status == UMST_ERROR_ANSWER);
    session.tell(asked, -base);
    CHECK(session.result().answers[0].lower == -1.76e18);

    double points[] = {0, 1, 2};
    umst::Items items = umst::Items::features(points, 1);
    auto far = [&](uint32_t, uint32_t) { return uint64_t(base) + 3; };
    CHECK(thrown_by<umst::ItemFailure>([&] { umst::single_linkage(items, far); }).status == UMST_ERROR_ANSWER);
    CHECK(umst::single_linkage(items, [](uint32_t, uint32_t) { return UINT64_MAX; }).forest.size() == 2);
}

void reads_a_file() {
    std::ofstream("graph.txt") << "depot north 4\n";
    if (HAS_READERS) CHECK(umst::Instance::read("graph.txt").label(1) == "north");
    CHECK(thrown_by<umst::Error>([] { umst::Instance::read("absent"); }).status ==
          (HAS_READERS ? UMST_ERROR_FILE : UMST_ERROR_UNSUPPORTED));
}

} // namespace

int main() {
    solves_and_verifies();
    a_session_asks_and_tells();
    an_oracle_may_throw_on_any_thread(1);
    an_oracle_may_throw_on_any_thread(4);
    progress_may_cancel_or_throw();
    a_lambda_defines_a_matroid();
    answers_survive_both_callbacks_failing();
    answers_survive_a_test_that_throws_after_the_last_query();
    a_copy_of_options_changes_on_its_own();
    wrong_arguments_throw();
    finds_a_maximum();
    integers_that_a_double_would_round_are_refused();
    reads_a_file();
}
