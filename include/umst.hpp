// umst for C++17: handles that release themselves, lambdas as callbacks, and exceptions.
// SPDX-License-Identifier: MIT OR Apache-2.0
//
// Each name wraps the one of umst.h that it resembles, whose comments say what it does. A status
// other than UMST_OK is thrown as umst::Error. An exception from one of your callbacks is caught
// before it reaches the library, and thrown again when the library has returned.

#ifndef UMST_HPP
#define UMST_HPP

#include <array>
#include <cmath>
#include <cstring>
#include <exception>
#include <functional>
#include <iterator>
#include <limits>
#include <memory>
#include <mutex>
#include <optional>
#include <stdexcept>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

#include "umst.h"

namespace umst {

using Answer = umst_answer;
using Distance = umst_distance;
using Pair = umst_pair;
using Statistics = umst_statistics;
using Witness = umst_witness;

// Limits on a weight. An oracle that only narrows them returns one in place of the weight.
struct Interval {
    double lower, upper;
};

struct Error : std::runtime_error {
    Error(umst_status code, const std::string &message) : runtime_error(message), status(code) {}
    umst_status status;
};

// A view of a named array or vector. It refuses a temporary, which would be gone before its use.
template <class T> class Span {
  public:
    Span() = default;
    Span(const T *first, std::size_t count) : first_(first), count_(count) {}
    template <class Array, class = decltype(std::data(std::declval<Array &>()))>
    Span(Array &array) : Span(std::data(array), std::size(array)) {}

    const T *data() const { return first_; }
    std::size_t size() const { return count_; }
    const T *begin() const { return first_; }
    const T *end() const { return first_ + count_; }
    const T &operator[](std::size_t index) const { return first_[index]; }

  private:
    const T *first_ = nullptr;
    std::size_t count_ = 0;
};

namespace detail {

template <auto release> struct Release {
    template <class T> void operator()(T *object) const { release(object); }
};
template <class T, auto release> using Handle = std::unique_ptr<T, Release<release>>;

// The exception of a callback, on its way to the check of the call that this thread is in.
inline thread_local std::exception_ptr carried;

inline void check(umst_status status) {
    if (carried) std::rethrow_exception(std::exchange(carried, nullptr));
    if (status != UMST_OK) throw Error(status, umst_last_error());
}

// The exception that is being handled, as a status and a message.
inline Error current_error() {
    try {
        throw;
    } catch (const Error &error) {
        return error;
    } catch (const std::exception &cause) {
        return {UMST_ERROR_CALLBACK, cause.what()};
    } catch (...) {
        return {UMST_ERROR_CALLBACK, "a callback threw"};
    }
}

// Calls a function whose last argument receives a new object.
template <class Owner, class Function, class... Arguments>
Owner make(Function function, Arguments... arguments) {
    typename Owner::pointer object = nullptr;
    umst_status status = function(arguments..., &object);
    Owner owner(object);
    check(status);
    return owner;
}

template <class Body> int shielded(Body body) noexcept {
    try {
        return body();
    } catch (...) {
        carried = std::current_exception();
        return UMST_ERROR_CALLBACK;
    }
}

template <class T> using IfWideInteger = std::enable_if_t<std::is_integral_v<T> && sizeof(T) == 8, int>;

// An answer as a double. An integer that would be rounded is refused, since different answers could
// become equal. The greatest of its type passes, because it commonly stands for "very far".
inline double exactly(double number) { return number; }
template <class Integer, IfWideInteger<Integer> = 0> double exactly(Integer number) {
    uint64_t bits = static_cast<uint64_t>(number);
    uint64_t magnitude = number > 0 ? bits : 0 - bits;
    while (magnitude >> 53 != 0 && magnitude % 2 == 0) magnitude /= 2;
    if (magnitude >> 53 != 0 && number != (std::numeric_limits<Integer>::max)())
        throw Error(UMST_ERROR_ANSWER,
                    "the answer " + std::to_string(number) + " would be rounded, since a double cannot hold " +
                        "every whole number above 2^53: subtract a common base, or convert it yourself");
    return static_cast<double>(number);
}

template <class Integer, IfWideInteger<Integer> = 0> Interval interval(Integer weight) {
    return {exactly(weight), exactly(weight)};
}
inline Interval interval(double weight) { return {weight, weight}; }
inline Interval interval(Interval limits) { return limits; }

// The first exception of a callback that may run on any thread.
class Thrown {
  public:
    template <class Body> int shield(Body body) noexcept {
        try {
            return body(), UMST_OK;
        } catch (...) {
            std::lock_guard<std::mutex> locked(lock_);
            if (!first_) first_ = std::current_exception();
            return UMST_ERROR_CALLBACK;
        }
    }

    // Hands it to the check of the call that has just returned `status`.
    umst_status carry(umst_status status) {
        std::lock_guard<std::mutex> locked(lock_);
        if (status != UMST_OK && first_) carried = std::exchange(first_, nullptr);
        return status;
    }

  private:
    std::mutex lock_;
    std::exception_ptr first_;
};

template <class Function> struct Call {
    Function &function;
    Thrown thrown;
};

// Calls `run` with the C form of `oracle`, and carries its exception over from any thread.
template <class Oracle, class Run> umst_status with_oracle(Oracle &oracle, Run run) {
    Call<Oracle> call{oracle, {}};
    auto query = [](void *data, uint32_t edge, double *lower, double *upper) noexcept {
        Call<Oracle> &running = *static_cast<Call<Oracle> *>(data);
        return running.thrown.shield([&] {
            Interval answer = interval(running.function(edge));
            *lower = answer.lower, *upper = answer.upper;
        });
    };
    return call.thrown.carry(run(+query, &call));
}

// It reads the bits, because under -ffast-math the compiler takes std::isnan to be false.
inline bool is_nan(const double &number) {
    uint64_t bits;
    std::memcpy(&bits, &number, sizeof bits);
    volatile uint64_t magnitude = bits << 1;
    return magnitude > uint64_t{0x7ff} << 53;
}

template <class T> std::vector<T> copy(const T *first, std::size_t count) {
    return std::vector<T>(first, first + count);
}

} // namespace detail

// It borrows its arrays, which must outlive it and every session made from it.
class Problem {
  public:
    using Independence = std::function<bool(Span<uint32_t>)>;

    Problem(uint32_t vertices, Span<uint32_t> sources, Span<uint32_t> targets, Span<double> lower,
            Span<double> upper)
        : Problem(lower, upper) {
        raw_.vertices = vertices;
        raw_.sources = per_edge(sources, "sources");
        raw_.targets = per_edge(targets, "targets");
    }

    Problem(Independence is_independent, Span<double> lower, Span<double> upper)
        : Problem(lower, upper) {
        matroid_ = std::make_shared<Independence>(std::move(is_independent));
        raw_.matroid_data = matroid_.get();
        raw_.is_independent = [](void *test, const uint32_t *set, std::size_t size) {
            return detail::shielded([&] { return (*static_cast<Independence *>(test))({set, size}); });
        };
    }

    explicit Problem(const umst_problem &raw) : raw_(raw) {}

    Problem &costs(Span<double> costs) { return raw_.costs = per_edge(costs, "costs"), *this; }
    Problem &predictions(Span<double> guesses) {
        return raw_.predictions = per_edge(guesses, "predictions"), *this;
    }
    Problem &maximize(bool on = true) { return raw_.maximize = on, *this; }

    const umst_problem *get() const { return &raw_; }

  private:
    Problem(Span<double> lower, Span<double> upper) {
        raw_.edges = lower.size();
        raw_.lower = lower.data();
        raw_.upper = per_edge(upper, "upper");
    }

    template <class T> const T *per_edge(Span<T> array, const std::string &name) const {
        if (array.size() == raw_.edges) return array.data();
        throw Error(UMST_ERROR_INPUT, "`" + name + "` has " + std::to_string(array.size()) +
                                          " entries for " + std::to_string(raw_.edges) +
                                          " edges: give one for each edge");
    }

    umst_problem raw_{};
    std::shared_ptr<Independence> matroid_;
};

class Options {
  public:
    // Returns true to go on, and false to cancel.
    using Progress = std::function<bool(const Statistics &)>;

    Options(umst_algorithm algorithm = UMST_BALANCE)
        : raw_(detail::make<Handle>(umst_options_new, algorithm)) {}
    Options(const Options &other)
        : raw_(detail::make<Handle>(umst_options_copy, other.get())), progress_(other.progress_) {}
    Options &operator=(Options other) {
        return raw_.swap(other.raw_), progress_.swap(other.progress_), *this;
    }

    Options &seed(uint64_t seed) { return set(umst_options_set_seed, seed); }
    Options &bound(double bound) { return set(umst_options_set_bound, bound); }
    Options &preprocess(bool on = true) { return set(umst_options_set_preprocess, on); }
    Options &threads(std::size_t count) { return set(umst_options_set_threads, count); }
    Options &batch(std::size_t size) { return set(umst_options_set_batch, size); }
    Options &oracle_threads(std::size_t count) { return set(umst_options_set_oracle_threads, count); }
    Options &asynchronous(bool on = true) { return set(umst_options_set_asynchronous, on); }
    Options &trust(double trust) { return set(umst_options_set_trust, trust); }
    Options &tolerance(double tolerance) { return set(umst_options_set_tolerance, tolerance); }
    Options &budget(double budget) { return set(umst_options_set_budget, budget); }
    Options &max_excess(double excess) { return set(umst_options_set_max_excess, excess); }
    Options &max_relative_excess(double share) { return set(umst_options_set_max_relative_excess, share); }
    Options &soft_limits(bool on = true) { return set(umst_options_set_soft_limits, on); }
    Options &max_violations(double share) { return set(umst_options_set_max_violations, share); }
    Options &new_limits(bool on = true) { return set(umst_options_set_new_limits, on); }
    Options &max_answers(uint32_t count) { return set(umst_options_set_max_answers, count); }
    Options &min_samples(std::size_t count) { return set(umst_options_set_min_samples, count); }
    Options &threshold(double height) { return set(umst_options_set_threshold, height); }
    Options &bound_checks(std::size_t count) { return set(umst_options_set_bound_checks, count); }
    Options &journal(const std::string &path, const std::string &key = "") {
        return set(umst_options_set_journal, path.c_str(), key.c_str());
    }
    Options &progress(Progress progress) {
        progress_ = std::make_shared<Progress>(std::move(progress));
        umst_progress_fn report = [](void *data, const Statistics *now) {
            return detail::shielded([&] { return !(*static_cast<Progress *>(data))(*now); });
        };
        return set(umst_options_set_progress, *progress_ ? report : nullptr, progress_.get());
    }

    const umst_options *get() const { return raw_.get(); }

  private:
    friend class Session;
    friend class ItemSession;
    using Handle = detail::Handle<umst_options, umst_options_free>;

    template <class Setter, class... Values> Options &set(Setter setter, Values... values) {
        return detail::check(setter(raw_.get(), values...)), *this;
    }

    Handle raw_;
    std::shared_ptr<Progress> progress_;
};

struct Result {
    explicit Result(const umst_result &raw)
        : tree(detail::copy(raw.tree, raw.tree_size)),
          answers(detail::copy(raw.answers, raw.answer_count)), certain(raw.certain),
          max_excess(raw.max_excess), warnings(raw.warnings), statistics(raw.statistics),
          outcome(raw.outcome), refused(detail::copy(raw.refused, raw.refused_count)),
          violations(detail::copy(raw.violations, raw.violation_count)) {
        if (!detail::is_nan(raw.tree_weight)) tree_weight = raw.tree_weight;
    }

    std::vector<uint32_t> tree;
    std::vector<Answer> answers;
    bool certain;
    double max_excess;
    std::optional<double> tree_weight;
    std::string warnings;
    Statistics statistics;
    umst_outcome outcome;
    std::vector<Answer> refused;
    std::vector<uint32_t> violations;
};

struct Summary {
    std::vector<uint32_t> tree;
    std::optional<double> tree_weight;
    double max_excess;
    std::size_t queries;
    umst_outcome outcome;
};

// For each edge, how much the minimum rises at the least if it is fixed in, and if it is fixed out.
struct ReducedCosts {
    std::vector<double> fixed_in, fixed_out;
};

// Its spans point into your arrays as those are when you assign them. After `node.fixed_out = v`, a
// `v.push_back(e)` may move the array and leave the span dangling. So assign after the last change:
//
//     fixed_out.push_back(edge);
//     node.fixed_out = fixed_out;
//     session.restart(node);      // This copies them, so they may change again.
struct Subproblem {
    Span<double> offsets;
    Span<uint32_t> fixed_in, fixed_out;
    std::optional<double> cutoff;
    Span<double> vertex_offsets = {};
};

namespace detail {

inline const double *offsets(Span<double> array, const std::string &name, std::size_t count,
                             const std::string &what, const std::string &one) {
    if (array.size() == 0) return nullptr;
    if (array.size() == count) return array.data();
    throw Error(UMST_ERROR_INPUT, "`" + name + "` has " + std::to_string(array.size()) + " entries for " +
                                      std::to_string(count) + " " + what + ": give one for each " + one);
}

inline umst_subproblem raw(const Subproblem &subproblem, const umst_problem &problem) {
    umst_subproblem raw{};
    raw.offsets = offsets(subproblem.offsets, "offsets", problem.edges, "edges", "edge");
    raw.vertex_offsets =
        offsets(subproblem.vertex_offsets, "vertex_offsets", problem.vertices, "vertices", "vertex");
    raw.fixed_in = subproblem.fixed_in.data(), raw.fixed_in_count = subproblem.fixed_in.size();
    raw.fixed_out = subproblem.fixed_out.data(), raw.fixed_out_count = subproblem.fixed_out.size();
    raw.has_cutoff = subproblem.cutoff.has_value(), raw.cutoff = subproblem.cutoff.value_or(0);
    return raw;
}

} // namespace detail

class Session {
  public:
    explicit Session(const Problem &problem, const Options &options = {})
        : problem_(problem), progress_(options.progress_),
          raw_(detail::make<Handle>(umst_session_new, problem.get(), options.get())) {}

    std::vector<uint32_t> ask() { return list(umst_session_ask); }
    std::vector<uint32_t> ask_more() { return list(umst_session_ask_more); }

    void tell(uint32_t edge, double weight) { tell(edge, Interval{weight, weight}); }
    template <class Integer, detail::IfWideInteger<Integer> = 0> void tell(uint32_t edge, Integer weight) {
        tell(edge, detail::exactly(weight));
    }
    void tell(uint32_t edge, Interval answer) {
        detail::check(umst_session_tell(raw_.get(), edge, answer.lower, answer.upper));
    }

    // The oracle maps an edge to a double or an Interval. Its exception comes out unchanged.
    template <class Oracle> void run(Oracle &&oracle) {
        detail::check(detail::with_oracle(oracle, [&](umst_oracle_fn query, void *data) {
            return umst_session_run(raw_.get(), query, data);
        }));
    }

    void recall(const std::vector<Answer> &answers) {
        detail::check(umst_session_recall(raw_.get(), answers.data(), answers.size()));
    }

    void set_budget(double budget) { detail::check(umst_session_set_budget(raw_.get(), budget)); }

    void restart(const Subproblem &subproblem = {}) {
        umst_subproblem raw = detail::raw(subproblem, *problem_.get());
        detail::check(umst_session_restart(raw_.get(), &raw));
    }

    Interval bounds() {
        Interval weight;
        return detail::check(umst_session_bounds(raw_.get(), &weight.lower, &weight.upper)), weight;
    }

    Interval limits(uint32_t edge) {
        Interval known;
        return detail::check(umst_session_limits(raw_.get(), edge, &known.lower, &known.upper)), known;
    }

    ReducedCosts reduced_costs() {
        ReducedCosts costs;
        costs.fixed_in.resize(problem_.get()->edges), costs.fixed_out.resize(problem_.get()->edges);
        detail::check(umst_session_reduced_costs(raw_.get(), costs.fixed_in.data(), costs.fixed_out.data()));
        return costs;
    }

    Summary summary() {
        umst_summary raw;
        detail::check(umst_session_summary(raw_.get(), &raw));
        Summary found{detail::copy(raw.tree, raw.tree_size), {}, raw.max_excess, raw.queries, raw.outcome};
        if (!detail::is_nan(raw.tree_weight)) found.tree_weight = raw.tree_weight;
        return found;
    }

    Statistics statistics() {
        Statistics now;
        return detail::check(umst_session_statistics(raw_.get(), &now)), now;
    }

    Result result() {
        using Owner = detail::Handle<umst_result, umst_result_free>;
        return Result(*detail::make<Owner>(umst_session_result, raw_.get()));
    }

  private:
    using Handle = detail::Handle<umst_session, umst_session_free>;

    template <class Ask> std::vector<uint32_t> list(Ask function) {
        const uint32_t *edges;
        std::size_t count;
        detail::check(function(raw_.get(), &edges, &count));
        return detail::copy(edges, count);
    }

    // These keep the callbacks alive.
    Problem problem_;
    std::shared_ptr<Options::Progress> progress_;
    Handle raw_;
};

// A run of solve() that ended early. std::rethrow_if_nested throws the cause, and
// Session::recall resumes from the answers.
struct Failure : Error, std::nested_exception {
    Failure(const Error &error, std::vector<Answer> paid, std::vector<Answer> unfit = {})
        : Error(error), answers(std::move(paid)), refused(std::move(unfit)) {}
    std::vector<Answer> answers, refused;
};

// Throws Error if the run cannot begin, and Failure after that, so that no answer is lost.
template <class Oracle>
Result solve(const Problem &problem, Oracle &&oracle, const Options &options = {}) {
    Session session(problem, options);
    auto paid = [&] {
        try {
            return session.result();
        } catch (...) {
            // An independence test threw while the best tree was sought. It is not called again.
            return session.result();
        }
    };
    try {
        session.run(oracle);
        return session.result();
    } catch (...) {
        Result last = paid();
        throw Failure(detail::current_error(), std::move(last.answers), std::move(last.refused));
    }
}

struct Clustering {
    explicit Clustering(const umst_clustering &raw)
        : forest(detail::copy(raw.forest, raw.forest_size)),
          distances(detail::copy(raw.distances, raw.distance_count)), certain(raw.certain),
          exact_below(raw.exact_below), warnings(raw.warnings), statistics(raw.statistics),
          refused(detail::copy(raw.refused, raw.refused_count)),
          core_distances(detail::copy(raw.core_distances, raw.item_count)),
          components(detail::copy(raw.components, raw.item_count)) {
        for (const double *row = raw.linkage; linkage.size() < raw.linkage_rows; row += 4)
            linkage.push_back({row[0], row[1], row[2], row[3]});
    }

    std::vector<Distance> forest, distances;
    std::vector<std::array<double, 4>> linkage;
    bool certain;
    double exact_below;
    std::string warnings;
    Statistics statistics;
    std::vector<Distance> refused;
    std::vector<double> core_distances;
    std::vector<uint32_t> components;
};

// Items with a bound that is built in. They borrow their rows until a session has been made of them.
class Items {
  public:
    // `norm` is UMST_BOUND_SUM, UMST_BOUND_EUCLIDEAN or UMST_BOUND_MAXIMUM.
    static Items features(Span<double> rows, std::size_t dimensions, umst_bound norm = UMST_BOUND_EUCLIDEAN) {
        return Items(count_rows(rows, dimensions), norm, rows.data(), dimensions, 0);
    }
    static Items envelopes(Span<double> series, std::size_t length, std::size_t radius) {
        return Items(count_rows(series, length), UMST_BOUND_ENVELOPES, series.data(), length, radius);
    }
    static Items pivots(uint32_t count, std::size_t pivots) {
        return Items(count, UMST_BOUND_PIVOTS, nullptr, pivots, 0);
    }

    const umst_items *get() const { return &raw_; }

  private:
    Items(uint32_t count, umst_bound bound, const double *rows, std::size_t columns, std::size_t radius) {
        raw_.count = count, raw_.bound = bound, raw_.rows = rows, raw_.columns = columns, raw_.radius = radius;
    }

    static uint32_t count_rows(Span<double> rows, std::size_t columns) {
        if (columns > 0 && rows.size() % columns == 0 && rows.size() / columns <= UINT32_MAX)
            return static_cast<uint32_t>(rows.size() / columns);
        throw Error(UMST_ERROR_USAGE, std::to_string(rows.size()) + " numbers are no rows of " +
                                          std::to_string(columns) + ": give each item as many");
    }

    umst_items raw_{};
};

class ItemSession {
  public:
    // Stores a bound for each of `others` in `bounds`. Its exception comes out unchanged.
    using Lower = std::function<void(uint32_t item, Span<uint32_t> others, double *bounds)>;

    ItemSession(uint32_t count, Lower lower, const Options &options = {})
        : bounding_(new Bounding{std::move(lower), {}}), progress_(options.progress_) {
        umst_items items{};
        items.count = count, items.lower_data = bounding_.get();
        items.lower = [](void *data, uint32_t item, const uint32_t *others, std::size_t size, double *bounds) {
            Bounding &bounding = *static_cast<Bounding *>(data);
            return bounding.thrown.shield([&] { bounding.lower(item, {others, size}, bounds); });
        };
        raw_ = detail::make<Handle>(umst_item_session_new, &items, options.get());
    }

    explicit ItemSession(const Items &items, const Options &options = {})
        : progress_(options.progress_),
          raw_(detail::make<Handle>(umst_item_session_new, items.get(), options.get())) {}

    std::vector<Pair> ask() { return list(umst_item_session_ask); }
    std::vector<Pair> ask_more() { return list(umst_item_session_ask_more); }

    void tell(Pair pair, double distance) {
        check(umst_item_session_tell(raw_.get(), pair.first, pair.second, distance));
    }
    template <class Integer, detail::IfWideInteger<Integer> = 0> void tell(Pair pair, Integer distance) {
        tell(pair, detail::exactly(distance));
    }

    // `distance` maps two items to a double. Its exception comes out unchanged.
    template <class Function> void run(Function &&distance) {
        using Call = detail::Call<Function>;
        Call call{distance, {}};
        auto measure = [](void *data, uint32_t first, uint32_t second, double *value) noexcept {
            Call &running = *static_cast<Call *>(data);
            return running.thrown.shield([&] { *value = detail::exactly(running.function(first, second)); });
        };
        check(call.thrown.carry(umst_item_session_run(raw_.get(), +measure, &call)));
    }

    void recall(const std::vector<Distance> &distances) {
        check(umst_item_session_recall(raw_.get(), distances.data(), distances.size()));
    }

    void set_budget(double budget) { detail::check(umst_item_session_set_budget(raw_.get(), budget)); }

    Statistics statistics() {
        Statistics now;
        return detail::check(umst_item_session_statistics(raw_.get(), &now)), now;
    }

    Clustering result() {
        using Owner = detail::Handle<umst_clustering, umst_clustering_free>;
        return Clustering(*detail::make<Owner>(umst_item_session_result, raw_.get()));
    }

  private:
    using Handle = detail::Handle<umst_item_session, umst_item_session_free>;

    struct Bounding {
        Lower lower;
        detail::Thrown thrown;
    };

    void check(umst_status status) { detail::check(bounding_ ? bounding_->thrown.carry(status) : status); }

    template <class Ask> std::vector<Pair> list(Ask function) {
        const Pair *pairs;
        std::size_t count;
        check(function(raw_.get(), &pairs, &count));
        return detail::copy(pairs, count);
    }

    // These keep the callbacks alive.
    std::unique_ptr<Bounding> bounding_;
    std::shared_ptr<Options::Progress> progress_;
    Handle raw_;
};

// A run of single_linkage() that ended early. It nests its cause, and ItemSession::recall resumes from it.
struct ItemFailure : Error, std::nested_exception {
    ItemFailure(const Error &error, std::vector<Distance> paid, std::vector<Distance> unfit = {})
        : Error(error), distances(std::move(paid)), refused(std::move(unfit)) {}
    std::vector<Distance> distances, refused;
};

namespace detail {

template <class Function> Clustering finish(ItemSession session, Function &distance) {
    try {
        session.run(distance);
    } catch (...) {
        Clustering last = session.result();
        throw ItemFailure(detail::current_error(), std::move(last.distances), std::move(last.refused));
    }
    return session.result();
}

} // namespace detail

// These throw Error if the run cannot begin, and ItemFailure after that.
template <class Function>
Clustering single_linkage(uint32_t count, Function &&distance, ItemSession::Lower lower,
                          const Options &options = {}) {
    return detail::finish(ItemSession(count, std::move(lower), options), distance);
}

template <class Function>
Clustering single_linkage(const Items &items, Function &&distance, const Options &options = {}) {
    return detail::finish(ItemSession(items, options), distance);
}

struct Optimum {
    std::vector<uint32_t> tree, queries, forced;
    std::vector<umst_flow> flow;
    double cost;
};

inline Optimum optimum(const Problem &problem, Span<double> weights, std::size_t threads = 1) {
    auto raw = detail::make<detail::Handle<umst_optimum, umst_optimum_free>>(
        umst_find_optimum, problem.get(), weights.data(), weights.size(), threads);
    return {detail::copy(raw->tree, raw->tree_size), detail::copy(raw->queries, raw->query_count),
            detail::copy(raw->forced, raw->forced_count), detail::copy(raw->flow, raw->flow_count),
            raw->cost};
}

// Returns nothing if the answers prove the tree minimum.
inline std::optional<Witness> verify(const Problem &problem, const std::vector<uint32_t> &tree,
                                     const std::vector<Answer> &answers, std::size_t threads = 1) {
    Witness witness;
    detail::check(umst_verify(problem.get(), tree.data(), tree.size(), answers.data(),
                              answers.size(), threads, &witness));
    if (witness.kind == UMST_WITNESS_NONE) return std::nullopt;
    return witness;
}

inline std::optional<Witness> verify_subproblem(const Problem &problem, const Subproblem &subproblem,
                                                const std::vector<uint32_t> &tree,
                                                const std::vector<Answer> &answers, std::size_t threads = 1) {
    Witness witness;
    umst_subproblem raw = detail::raw(subproblem, *problem.get());
    detail::check(umst_verify_subproblem(problem.get(), &raw, tree.data(), tree.size(), answers.data(),
                                         answers.size(), threads, &witness));
    if (witness.kind == UMST_WITNESS_NONE) return std::nullopt;
    return witness;
}

// For a run with soft limits: the answers count wherever they lie.
inline std::optional<Witness> verify_soft(const Problem &problem, const std::vector<uint32_t> &tree,
                                          const std::vector<Answer> &answers,
                                          const std::optional<Subproblem> &subproblem = std::nullopt,
                                          std::size_t threads = 1) {
    Witness witness;
    umst_subproblem raw = detail::raw(subproblem.value_or(Subproblem{}), *problem.get());
    detail::check(umst_verify_soft(problem.get(), subproblem ? &raw : nullptr, tree.data(), tree.size(),
                                   answers.data(), answers.size(), threads, &witness));
    if (witness.kind == UMST_WITNESS_NONE) return std::nullopt;
    return witness;
}

// It owns the arrays of its problem. `->` reaches the fields of umst_instance.
class Instance {
  public:
    static Instance generate(const umst_recipe &recipe, std::size_t threads = 1) {
        return Instance(detail::make<Handle>(umst_generate, &recipe, threads));
    }
    static Instance read(const std::string &path, const umst_reading &reading = {},
                         std::size_t threads = 1) {
        return Instance(detail::make<Handle>(umst_read, path.c_str(), &reading, threads));
    }

    Problem problem() const & { return Problem(raw_->problem); }
    Problem problem() && = delete;
    Span<double> weights() const & { return {raw_->weights, raw_->problem.edges}; }
    Span<double> weights() && = delete;
    const umst_instance *operator->() const { return raw_.get(); }

    std::string label(uint32_t vertex) const {
        const char *text;
        return detail::check(umst_instance_label(raw_.get(), vertex, &text)), text;
    }

  private:
    using Handle = detail::Handle<umst_instance, umst_instance_free>;
    explicit Instance(Handle raw) : raw_(std::move(raw)) {}
    Handle raw_;
};

} // namespace umst

#endif // UMST_HPP
