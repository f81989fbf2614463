// umst: minimum spanning trees under explorable uncertainty. C99, and valid C++.
// SPDX-License-Identifier: MIT OR Apache-2.0
//
// Each edge weighs between two limits, and a query reveals its weight at a cost. umst finds a
// spanning forest that is certain to be minimum, and queries little. There are two tiers:
//
//   umst_solve        one call, with your arrays and a callback that answers the queries;
//   umst_session_*    a handle: ask what to query, tell the answer, and keep your own loop.
//
// For items with a slow distance and no list of edges, they are umst_single_linkage and
// umst_item_session_*.
//
// These rules hold for every function.
//
// Status     It says whether the call worked, not what the solver found. After any status but
//            UMST_OK, umst_last_error() names the place and the remedy, and every handle is
//            still usable. No call unwinds. A problem too large for the memory is refused, and a run
//            stops before its answers outgrow it. If an allocation still fails, the process aborts.
// Pointers   NULL is refused, unless a comment allows it or the array is empty. Any other
//            pointer must be valid for its length. Strings end in a zero byte and are UTF-8.
// Ownership  The library never changes or frees your memory. Only a session keeps pointers to
//            your arrays after the call. Release each object with its own umst_*_free, which
//            accepts NULL. A call that fails to make an object stores NULL in its place.
// Callbacks  They run on the calling thread, unless umst_options_set_oracle_threads says
//            otherwise, or umst_options_set_threads for the bounds of items. They may call the
//            library, but must not change or free the arguments of the running call, throw, or
//            longjmp. (umst.hpp carries exceptions across for you.)
// Threads    Calls on different objects may overlap, and so may calls that only read an object.
//            By default no thread is started, and none outlives a call, so fork and dlopen work.
// Floats     On x86-64 and AArch64 each call works in the default floating-point environment, and
//            gives you yours back in callbacks and on return: its traps, rounding and flushing.
// Growth     Start each struct that you fill from all zeros: later versions give a meaning to
//            its `reserved` words. Structs that the library allocates gain fields at their end,
//            and enums gain values.

#ifndef UMST_H
#define UMST_H

// Generated from src/ffi by cbindgen. To refresh: UMST_UPDATE_HEADER=1 cargo test --test c

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

// The version of this header. umst_version() gives that of the library which is linked.
#define UMST_VERSION_MAJOR 0
#define UMST_VERSION_MINOR 1
#define UMST_VERSION_PATCH 1
#define UMST_VERSION_STRING "0.1.1"

// Whether a call worked.
typedef enum umst_status {
  // It worked.
  UMST_OK = 0,
  // An argument is NULL or out of range, or an option does not go with the algorithm.
  UMST_ERROR_USAGE = 1,
  // The problem is faulty: a vertex, limit, cost, weight, length or edge number.
  UMST_ERROR_INPUT = 2,
  // An answer does not fit its edge or another answer, or answers have stopped narrowing it.
  UMST_ERROR_ANSWER = 3,
  // The oracle or another callback reported a failure.
  UMST_ERROR_CALLBACK = 4,
  // The session is inside another call, or is not waiting for this answer.
  UMST_ERROR_STATE = 5,
  // A file or journal cannot be read, written or used.
  UMST_ERROR_FILE = 6,
  // This build of the library leaves the feature out.
  UMST_ERROR_UNSUPPORTED = 7,
  // A defect in the library. A session that met one still gives its answers.
  UMST_ERROR_INTERNAL = 8,
  // The work would not fit in memory, or no further answer would. Those so far are kept.
  UMST_ERROR_MEMORY = 9,
  // A callback asked to stop.
  UMST_CANCELLED = -2,
} umst_status;

// What a solve has found. The values from 2 to 4 come only from a subproblem, and have no tree.
typedef enum umst_outcome {
  // The tree is certainly minimum, and `UMST_CUT_WEIGHT` has its weight.
  UMST_OUTCOME_CERTAIN = 0,
  // The solve has stopped before it has proven a tree, and the tree is the best guess.
  UMST_OUTCOME_UNCERTAIN = 1,
  // The minimum weight is at least the cutoff.
  UMST_OUTCOME_CUT_OFF = 2,
  // The edges that are fixed in close a cycle, or one of them does not exist.
  UMST_OUTCOME_CYCLE = 3,
  // Without the edges that are fixed out, the graph has more components.
  UMST_OUTCOME_DISCONNECTED = 4,
  // The tree is certainly minimum, but `UMST_CUT_WEIGHT` has stopped before it had the weight.
  UMST_OUTCOME_WEIGHT_UNKNOWN = 5,
  // With soft limits, some answers were outside their limits. The tree is minimum unless an edge that
  // was never asked is outside its limits too.
  UMST_OUTCOME_LIMITS_VIOLATED = 6,
} umst_outcome;

// The verifier's verdict. Every value but `UMST_WITNESS_NONE` is a refusal.
typedef enum umst_witness_kind {
  // The answers prove the tree minimum.
  UMST_WITNESS_NONE = 0,
  // `edge` closes a cycle in the tree.
  UMST_WITNESS_CYCLE = 1,
  // `edge` joins two parts that the tree leaves apart.
  UMST_WITNESS_NOT_SPANNING = 2,
  // `edge`, in the tree, may be heavier than `other_edge`, which could replace it. With
  // `maximize` it may be lighter.
  UMST_WITNESS_EXCHANGE = 3,
  // `edge` is fixed in and not in the tree, or fixed out and in it.
  UMST_WITNESS_FIXED = 4,
  // `edge` is in the tree, but its answer was infinite.
  UMST_WITNESS_ABSENT = 5,
} umst_witness_kind;

// An algorithm. Its ratio compares its query cost with the least possible.
typedef enum umst_algorithm {
  // Ratio 2, for any costs. The default.
  UMST_BALANCE = 0,
  // Ratio 1 + 1/sqrt(2), for any costs, as a mean over seeds. One seed's run can be above 2.
  UMST_RANDOM = 1,
  // Ratio 2, for equal costs.
  UMST_CYCLE = 2,
  // Ratio 2, for equal costs.
  UMST_CUT = 3,
  // Ratio 2, for equal costs. It alone takes answers that only narrow an interval.
  UMST_U_RED = 4,
  // Finds the tree's weight too, at the least cost at which that is possible.
  UMST_CUT_WEIGHT = 5,
  // Asks first what most improves the tree, for runs that may stop early. Ratio 2, for any costs.
  UMST_ANYTIME = 6,
  // Asks in few rounds, of any size unless a batch limits it. Ratio 2, for any costs.
  UMST_ROUNDS = 7,
} umst_algorithm;

// Where the lower bounds of items come from.
typedef enum umst_bound {
  // The function `lower`.
  UMST_BOUND_FUNCTION = 0,
  // The sum of the absolute differences of two rows of features.
  UMST_BOUND_SUM = 1,
  // The root of the sum of their squares.
  UMST_BOUND_EUCLIDEAN = 2,
  // The greatest of them.
  UMST_BOUND_MAXIMUM = 3,
  // LB_Keogh both ways, for dynamic time warping of two rows as the root of the summed squares.
  UMST_BOUND_ENVELOPES = 4,
  // The triangle inequality on the distances to some pivots, which are asked first. Only for a metric.
  UMST_BOUND_PIVOTS = 5,
} umst_bound;

// A run on items that the caller drives. Its states and its calls are those of `umst_session`, with
// pairs in place of edges. After a failure of the bounds, another call tries them again.
typedef struct umst_item_session umst_item_session;

// An algorithm and its settings. A call that takes options copies them, and accepts NULL for the
// defaults. A setter that refuses its value leaves them as they were.
typedef struct umst_options umst_options;

// A run that the caller drives. It is in one of three states:
//
// - READY: no query is open. `umst_session_ask` moves on to one of the other two.
// - WAITING: a batch is open. When all of it has been told, the session is READY.
// - STOPPED: the solve is over, or the budget is spent. A higher budget makes it READY, and so
//   does `umst_session_restart`.
//
// Every call is allowed in every state, unless its comment says otherwise. Any thread may use a
// session, one at a time: a call that overlaps another, or comes from one of the session's
// callbacks, does nothing and returns `UMST_ERROR_STATE`.
typedef struct umst_session umst_session;

// Counts and times of a run so far.
typedef struct umst_statistics {
  // The number of answers.
  size_t queries;
  // Their total cost.
  double query_cost;
  // The number of batches in which they were answered.
  size_t rounds;
  // How many answers came from a journal or `umst_session_recall`.
  size_t recalled;
  // How many answers were a weight on a limit. The ratios hold only if no weight is,
  // queried or not.
  size_t on_limit;
  // The edges left undecided before the first query. For the weight, unknown tree edges too.
  size_t kernel_edges;
  // How many of those have been decided: the progress of the run.
  size_t decided_edges;
  // Wall time to check the input, filter it and sort what is left.
  double filter_seconds;
  // Wall time from there until the algorithm can ask.
  double reduce_seconds;
  // Wall time since then, the oracle's included.
  double query_seconds;
  // Room for later versions.
  uint64_t reserved[8];
} umst_statistics;

// Is shown the statistics before each batch of queries. Returns 0 to go on, and anything else to
// end the run with `UMST_CANCELLED`.
typedef int (*umst_progress_fn)(void *data, const struct umst_statistics *statistics);

// Defines a matroid: returns 1 if `set`, `size` distinct elements in any order, is independent,
// and 0 if it is not.
//
// Any other value ends the run as an oracle's does. The session then gives only its answers:
// pass them to `umst_session_recall` of a new one.
typedef int (*umst_independence_fn)(void *data, const uint32_t *set, size_t size);

// A graph or matroid whose weights are known as intervals. Start from zeros and fill in the
// fields that you need. Each array has `edges` entries, and none is copied.
//
// Loops, parallel edges, ties and several components are allowed. For a matroid, read "element"
// for "edge" and "basis" for "tree" throughout.
typedef struct umst_problem {
  // The number of vertices. They are numbered from 0.
  uint32_t vertices;
  // The number of edges, at most 1,000,000,000. They are numbered from 0.
  size_t edges;
  // One end of each edge.
  const uint32_t *sources;
  // The other end of each edge.
  const uint32_t *targets;
  // The lower limit of each weight, or -INFINITY.
  const double *lower;
  // The upper limit of each weight, or INFINITY. An edge with equal limits is never queried.
  const double *upper;
  // The cost of each query, finite and at least 0. NULL: every query costs 1.
  const double *costs;
  // A guess at each weight (NAN for none), for `umst_options_set_trust`. May be NULL.
  const double *predictions;
  // For a matroid, in place of `vertices`, `sources` and `targets`. NULL for a graph.
  umst_independence_fn is_independent;
  // The first argument of `is_independent`.
  void *matroid_data;
  // Whether a maximum forest is sought. Limits, answers, weights, offsets and journals keep their
  // sign. Read "maximum" for "minimum" throughout: an excess is then how much too light the forest can
  // be, a cutoff ends a solve whose maximum is at most that, and a reduced cost is how far the maximum
  // falls. The library then keeps a negated copy of the limits and the predictions.
  bool maximize;
  // Zero.
  uint64_t reserved[7];
} umst_problem;

// Answers a query: stores the weight of `edge` in both `*lower` and `*upper`, and returns 0.
// With `UMST_U_RED` it may store a narrower interval instead, and is then asked again if need be.
//
// Returning `UMST_CANCELLED` ends the run with that status, and any other value ends it with
// `UMST_ERROR_CALLBACK`.
typedef int (*umst_oracle_fn)(void *data, uint32_t edge, double *lower, double *upper);

// What a query revealed: a weight, if the limits are equal, or else a narrower interval.
typedef struct umst_answer {
  // The edge that was queried.
  uint32_t edge;
  // Its weight is at least this.
  double lower;
  // Its weight is at most this.
  double upper;
} umst_answer;

// A spanning forest and the answers behind it. The library allocates it, and it owns its arrays.
typedef struct umst_result {
  // The edges of the forest, ascending. Empty if the outcome has no tree, and after a failed
  // independence test, a defect or a lack of memory.
  const uint32_t *tree;
  // Their number. With a tree, a graph has `vertices - tree_size` components.
  size_t tree_size;
  // The answers in the order in which the run used them, and after an early stop the recalled
  // ones that it had not reached.
  const struct umst_answer *answers;
  // Their number.
  size_t answer_count;
  // Whether the answers prove the forest minimum. False without a tree, after an early stop, and after a
  // violation of soft limits.
  bool certain;
  // How much heavier than the minimum the forest can be: 0 if it is certain, INFINITY without one.
  double max_excess;
  // The weight of the forest after a finished run of `UMST_CUT_WEIGHT`, or else NAN.
  double tree_weight;
  // What to know about the guarantee, one line for each warning, or "".
  const char *warnings;
  // Counts and times.
  struct umst_statistics statistics;
  // What the solve has found.
  enum umst_outcome outcome;
  // The answers that were paid for and did not fit. If their limits were at fault, a new session can
  // recall them.
  const struct umst_answer *refused;
  // Their number.
  size_t refused_count;
  // With soft limits: the edges whose answers were outside their limits, ascending.
  const uint32_t *violations;
  // Their number.
  size_t violation_count;
} umst_result;

// What a node of a search, or a step of a Lagrangian relaxation, changes about a graph. Start from
// zeros, which change nothing.
typedef struct umst_subproblem {
  // A finite number for each edge, which is added to its weight and its limits. May be NULL.
  const double *offsets;
  // The edges that must be in the tree.
  const uint32_t *fixed_in;
  // Their number.
  size_t fixed_in_count;
  // The edges that must not.
  const uint32_t *fixed_out;
  // Their number.
  size_t fixed_out_count;
  // Whether there is a cutoff.
  bool has_cutoff;
  // The solve ends once the minimum weight is known to be at least this. Without `has_cutoff` it must
  // be 0, so that a cutoff is never ignored in silence.
  double cutoff;
  // A finite number for each vertex, which is added to every edge at that vertex. May be NULL. With both
  // kinds, the edge `e` from `u` to `v` weighs `weight + (offsets[e] + (vertex_offsets[u] +
  // vertex_offsets[v]))`, and each of these sums is rounded.
  const double *vertex_offsets;
  // Zero.
  uint64_t reserved[7];
} umst_subproblem;

// What one solve of a session has found. The fields that `umst_result` has too mean the same there.
typedef struct umst_summary {
  // The edges of the forest, ascending. The session owns them until the next summary, or until it is freed.
  const uint32_t *tree;
  // Their number.
  size_t tree_size;
  // The weight of the forest with its offsets after a finished run of `UMST_CUT_WEIGHT`, or else NAN.
  double tree_weight;
  // How much heavier than the minimum the forest can be.
  double max_excess;
  // The number of answers that this solve has used, and no earlier one.
  size_t queries;
  // What the solve has found.
  enum umst_outcome outcome;
  // Room for later versions.
  uint64_t reserved[4];
} umst_summary;

// Stores in `bounds` a lower bound on the distance from `item` to each of the `count` items in
// `others`, which are ascending. They are greater than `item`, unless `min_samples` is above 1. INFINITY
// says that no edge joins a pair.
// It returns as an oracle does, and is called on several threads if `umst_options_set_threads` allows.
//
// A bound that is too high is noticed only if its pair is queried, and can otherwise give a wrong forest.
typedef int (*umst_lower_fn)(void *data,
                             uint32_t item,
                             const uint32_t *others,
                             size_t count,
                             double *bounds);

// Items with a slow distance between any two, and a cheap lower bound on it.
typedef struct umst_items {
  // The items are numbered from 0.
  uint32_t count;
  // Gives the bounds if `bound` is `UMST_BOUND_FUNCTION`, and is otherwise NULL.
  umst_lower_fn lower;
  // Is passed to `lower`.
  void *lower_data;
  // A `umst_bound`.
  uint64_t bound;
  // For features and envelopes: a row of `columns` numbers for each item. They are copied.
  const double *rows;
  // The number of features, of steps in a series, or of pivots.
  uint64_t columns;
  // For envelopes: matched points are at most this many steps apart.
  uint64_t radius;
  // Must be zero.
  uint64_t reserved[4];
} umst_items;

// Stores the distance of two items, the lesser first, or INFINITY if no edge joins them. It returns
// as an oracle does.
typedef int (*umst_distance_fn)(void *data, uint32_t first, uint32_t second, double *distance);

// What a query revealed about two items.
typedef struct umst_distance {
  // The lesser item.
  uint32_t first;
  // The greater item.
  uint32_t second;
  // Their distance, or INFINITY if no edge joins them.
  double value;
} umst_distance;

// A minimum spanning forest of items. The library allocates it, and it owns its arrays.
typedef struct umst_clustering {
  // The edges of the forest by rising height, which with `min_samples` is their mutual reachability
  // distance.
  const struct umst_distance *forest;
  // Their number.
  size_t forest_size;
  // SciPy's linkage matrix, four numbers a row. Row `r` joins two clusters at a height into the
  // cluster `count + r`, and ends with its size. Clusters that no edge joins come last, at INFINITY.
  const double *linkage;
  // The number of rows: one for each item but one.
  size_t linkage_rows;
  // Every distance that has been paid for, or recalled.
  const struct umst_distance *distances;
  // Their number.
  size_t distance_count;
  // Whether the run has finished. If not, the forest is a minimum one of `distances` alone. It is also
  // false if the tolerance has moved distances far enough to change the forest.
  bool certain;
  // The clusters at any height below this are those of all pairs. INFINITY if the run has finished,
  // and -INFINITY with a threshold, which proves only the components.
  double exact_below;
  // One line for each warning, or "".
  const char *warnings;
  // Counts and times. `decided_edges` counts the merges so far, of `kernel_edges` in all.
  struct umst_statistics statistics;
  // The distances that were paid for and are below their bounds. If those were at fault, a new session
  // can recall them.
  const struct umst_distance *refused;
  // Their number.
  size_t refused_count;
  // For each item, its distance to the last of its `min_samples` nearest, itself included.
  const double *core_distances;
  // For each item, the number of its tree in the forest. They go from 0 on, by their least items.
  const uint32_t *components;
  // The number of items.
  size_t item_count;
} umst_clustering;

// Two items, the lesser first.
typedef struct umst_pair {
  // The lesser item.
  uint32_t first;
  // The greater item.
  uint32_t second;
} umst_pair;

// A pair of edges of which every solution queries one, and its share of their costs.
typedef struct umst_flow {
  // An edge of the tree.
  uint32_t tree_edge;
  // An edge whose cycle holds it.
  uint32_t other_edge;
  // No edge's amounts add up to more than its cost.
  double amount;
} umst_flow;

// A cheapest set of queries, with its proof: the costs of the forced edges and the amounts of
// the flow add up to `cost`. The library allocates it, and it owns its arrays.
typedef struct umst_optimum {
  // The edges of a minimum spanning forest.
  const uint32_t *tree;
  // Their number.
  size_t tree_size;
  // The queries that prove it minimum.
  const uint32_t *queries;
  // Their number.
  size_t query_count;
  // Their total cost.
  double cost;
  // The queries that every solution makes.
  const uint32_t *forced;
  // Their number.
  size_t forced_count;
  // A lower bound on the cost of the other queries.
  const struct umst_flow *flow;
  // The number of its pairs.
  size_t flow_count;
} umst_optimum;

// Why the verifier refuses a tree. Fields that do not apply are 0 or "".
typedef struct umst_witness {
  // The verdict.
  enum umst_witness_kind kind;
  // The edge at fault.
  uint32_t edge;
  // In an exchange: the edge outside the tree.
  uint32_t other_edge;
  // In an exchange: the most that `edge` can weigh, or with `maximize` that `other_edge` can.
  double upper;
  // In an exchange: the least that `other_edge` can weigh, or with `maximize` that `edge` can.
  double lower;
  // The same as a sentence.
  char text[256];
} umst_witness;

// Describes an instance to generate. Start from zeros. The names are those of `umst generate`,
// and the message for a wrong one lists them all.
typedef struct umst_recipe {
  // The kind of graph: "random", "grid", "complete" and others. "grid+high", "grid+low" and
  // "grid+mixed" add outliers.
  const char *family;
  // The number of edges. A family that cannot have just so many comes close.
  size_t edges;
  // Each interval's width as a share of its weight, unless the family has limits of its own.
  // At 0 every edge is known.
  double width;
  // Where the weights lie in their intervals: "uniform" (or NULL), "extremal" or "drawn".
  const char *placement;
  // "unit", "uniform", "heavy-tailed", or NULL for the family's own.
  const char *costs;
  // Whether to add predictions.
  bool predictions;
  // From 0, where the predictions are right, to 1, where they say nothing.
  double prediction_error;
  // The seed of every random choice.
  uint64_t seed;
  // Zero.
  uint64_t reserved[8];
} umst_recipe;

// A problem with its true weights. The library allocates it, and it owns its arrays, so it must
// outlive every session on `problem`.
typedef struct umst_instance {
  // What a solver may see. Copy the struct to change a field.
  struct umst_problem problem;
  // The true weight of each edge, or NAN where it has not been measured.
  const double *weights;
  // What the reader assumed or left out, one line for each note, or "".
  const char *notes;
} umst_instance;

// Settles what a file leaves open. Start from zeros, which find everything from the content.
// Each field is the flag of `umst solve` with the same name, and messages call it so.
typedef struct umst_reading {
  // "csv", "edge-list", "distance-matrix", "tsplib", "dimacs", "steinlib", "matrix-market",
  // "metis" or "pbbs".
  const char *format;
  // The columns of a table, such as "source,target,weight,_", where _ skips one.
  const char *columns;
  // The encoding of a file with no byte-order mark, such as "windows-1251".
  const char *encoding;
  // The ASCII character between the cells of a table. A space is any run of spaces and tabs.
  char delimiter;
  // The decimal mark of a table: '.' or ','.
  char decimal;
  // Whether TSPLIB's Euclidean distances keep their fractions.
  bool unrounded;
  // How far a weight may lie outside its limits.
  double tolerance;
  // For a file of plain weights: each interval's width as a share of its weight. At 0 every
  // edge is known. A file with limits of its own refuses any other width.
  double width;
  // Where the weights lie in those intervals: "uniform" (or NULL), "extremal" or "drawn".
  const char *placement;
  // The seed of that placement.
  uint64_t seed;
  // How many lines at the top of the file are passed over.
  uint32_t skip;
  // Whether a row that starts with # or % is a comment: 'y' or 'n'.
  char comments;
  // Whether a pair that is listed in both directions is one edge.
  bool merge_mirrors;
  // A weight that means that there is no edge, such as "-1" or "NA". A number matches by its value.
  const char *absent;
  // Sets `maximize` in the instance's problem. Only then is a matrix of similarities read.
  bool maximize;
  // Zero.
  uint64_t reserved[5];
} umst_reading;

#ifdef __cplusplus
extern "C" {
#endif // __cplusplus

// The version of the library, as "MAJOR.MINOR.PATCH". The string is static.
const char *umst_version(void);

// The message of this thread's last call that did not return `UMST_OK`, or "" if there was none.
// It is valid until the thread's next such call.
const char *umst_last_error(void);

// Makes the default options of `algorithm`, a value of `umst_algorithm`.
enum umst_status umst_options_new(int algorithm, struct umst_options **options);

// Makes options with the same settings, which then change on their own.
enum umst_status umst_options_copy(const struct umst_options *options, struct umst_options **copy);

// Releases options. Sessions that were made with them are not affected.
void umst_options_free(struct umst_options *options);

// The seed of `UMST_RANDOM`, over which its ratio is a mean. Default: 0.
enum umst_status umst_options_set_seed(struct umst_options *options, uint64_t seed);

// With `UMST_RANDOM`: fixes its bound b, from 0 to 1, in place of drawing it.
enum umst_status umst_options_set_bound(struct umst_options *options, double bound);

// Whether to begin with the edges that are in the lower limit tree and not in the upper limit
// tree, which every solution queries. Default: false.
enum umst_status umst_options_set_preprocess(struct umst_options *options, bool preprocess);

// The solver's own threads; 0 is one for each core. They call no callback, and no result depends
// on their number. At most 16 are started, or one for each core if that is more. Default: 1.
enum umst_status umst_options_set_threads(struct umst_options *options, size_t threads);

// With `UMST_BALANCE`, `UMST_RANDOM`, `UMST_ANYTIME`, `UMST_ROUNDS` or `UMST_CUT_WEIGHT`: asks for up to
// `batch` edges at once, at least 1. That keeps the ratio, and hardly changes which edges are asked.
enum umst_status umst_options_set_batch(struct umst_options *options,
                                        size_t batch);

// Any value but 1 declares the oracle thread-safe: it is then called for the edges of a batch on
// up to `threads` threads at once (0: one for each core). They have stacks of 2 MiB, unless the
// environment variable RUST_MIN_STACK gives more bytes. Without a batch they have nothing to do,
// and a result warns of that. At most 1024 are started, or one for each core. Default: 1, the calling thread.
enum umst_status umst_options_set_oracle_threads(struct umst_options *options,
                                                 size_t threads);

// Whether oracle threads get a new edge as each answer comes in, with up to a batch open, and do not
// wait for a batch's slowest call. The order of the answers then varies. Default: false.
enum umst_status umst_options_set_asynchronous(struct umst_options *options,
                                               bool asynchronous);

// With `UMST_BALANCE`: follows the problem's predictions. `trust` is at least 1. The ratio is
// 1 + 1/trust if they are right, and 1 + trust whatever they are.
enum umst_status umst_options_set_trust(struct umst_options *options, double trust);

// An answer this far outside its interval, or less, is moved onto the limit. The tree is not
// certain if that can have changed it. Default: 0.
enum umst_status umst_options_set_tolerance(struct umst_options *options, double tolerance);

// Stops before the query that would take the total cost above `budget`. The status is then
// `UMST_OK`, and the result says how `certain` the tree is. Default: INFINITY.
enum umst_status umst_options_set_budget(struct umst_options *options, double budget);

// Stops once the tree is proven at most `max_excess` too heavy, which is finite and at least 0. The
// status is then `UMST_OK`, and the result has the bound.
enum umst_status umst_options_set_max_excess(struct umst_options *options, double max_excess);

// The same as a share of the minimum weight: with 0.01 the tree is proven at most 1% too heavy.
enum umst_status umst_options_set_max_relative_excess(struct umst_options *options, double share);

// Says that the limits are only estimates. An answer outside its limits is then a violation: it is kept as
// it is, and the run goes on. The tree is minimum unless an edge that was never asked violates its limits
// too. The result lists the `violations`, and is not `certain`. Default: false.
enum umst_status umst_options_set_soft_limits(struct umst_options *options,
                                              bool soft);

// With soft limits: a run fails with `UMST_ERROR_ANSWER`, and keeps its answers, once it has 50 or more and a
// greater `share` of them are violations. With 1 it never does. Default: 0.5.
enum umst_status umst_options_set_max_violations(struct umst_options *options,
                                                 double share);

// For items: makes the heights mutual reachability distances, as in HDBSCAN. That is the greatest of a
// pair's distance and its two core distances, within which an item has `min_samples` items, itself
// included. Default: 1, which is single linkage.
enum umst_status umst_options_set_min_samples(struct umst_options *options,
                                              size_t min_samples);

// For items: finds only the components that the heights up to `threshold` join. That takes fewer
// queries, and the forest need not be a minimum one.
enum umst_status umst_options_set_threshold(struct umst_options *options, double threshold);

// For items: spends up to `count` queries on checking the bounds, and warns if those rule out little.
// Default: 0.
enum umst_status umst_options_set_bound_checks(struct umst_options *options,
                                               size_t count);

// With `UMST_U_RED`: the most answers that may leave one edge unknown. Default: 10,000.
enum umst_status umst_options_set_max_answers(struct umst_options *options, uint32_t answers);

// Keeps each answer in the file at `path` before the next query, and does not ask again what is
// there. A run refuses the journal of another problem or `key`, and one that is in use. `key`
// tells apart problems with the same edges and limits, and may be NULL. Both strings are copied.
enum umst_status umst_options_set_journal(struct umst_options *options,
                                          const char *path,
                                          const char *key);

// Takes the journal although the limits have changed since it was written. Its answers must fit the new
// limits, unless those are soft. From then on the journal belongs to the new limits. Default: false.
enum umst_status umst_options_set_new_limits(struct umst_options *options,
                                             bool allowed);

// Has `umst_solve` and `umst_session_run` call `progress` with `data`, which must stay valid for
// them. NULL removes the callback.
enum umst_status umst_options_set_progress(struct umst_options *options,
                                           umst_progress_fn progress,
                                           void *data);

// Finds a minimum spanning forest, calling `oracle` with `data` for each query. `options` may be
// NULL.
//
// Whatever the status, release `*result` with `umst_result_free`. It is NULL only if the run did
// not begin. If the run failed or was cancelled later, it holds the best tree so far and every
// answer, from which `umst_session_recall` can resume.
enum umst_status umst_solve(const struct umst_problem *problem,
                            const struct umst_options *options,
                            umst_oracle_fn oracle,
                            void *data,
                            struct umst_result **result);

// Releases a result and its arrays.
void umst_result_free(struct umst_result *result);

// Checks the problem, opens the journal if there is one, and makes a READY session.
//
// The struct `*problem` and the options (which may be NULL) are copied. The problem's arrays and
// `matroid_data` are borrowed: keep them alive and unchanged until `umst_session_free`.
enum umst_status umst_session_new(const struct umst_problem *problem,
                                  const struct umst_options *options,
                                  struct umst_session **session);

// Releases a session and closes its journal. Results that were taken from it stay valid.
// No other thread may be about to use it.
enum umst_status umst_session_free(struct umst_session *session);

// Lists the edges to query now: one, or up to the size of a batch. If the session is WAITING,
// they are those of the open batch that have no answer yet.
//
// Afterwards the session is WAITING, or STOPPED if `*count` is 0. The session owns `*edges`,
// which stays unchanged until the next list is asked for, or the session is freed.
enum umst_status umst_session_ask(struct umst_session *session,
                                  const uint32_t **edges,
                                  size_t *count);

// Like `umst_session_ask`, but lists each edge only once, and adds new ones to an open batch so that
// no worker need wait for the slowest. Call it at first and after each answer. The session is STOPPED
// if `*count` is 0 and every listed edge has been told.
enum umst_status umst_session_ask_more(struct umst_session *session,
                                       const uint32_t **edges,
                                       size_t *count);

// Answers one edge of the open batch, in any order, with its weight as both `lower` and `upper`.
// With `UMST_U_RED` they may be a narrower interval. INFINITY, where the upper limit is INFINITY, says that there
// is no such edge, and for a maximum -INFINITY does.
//
// The session must be WAITING for `edge`. A refused answer leaves it waiting, and is listed in
// the result's `refused`.
enum umst_status umst_session_tell(struct umst_session *session,
                                   uint32_t edge,
                                   double lower,
                                   double upper);

// Asks and tells until the session is STOPPED, calling `oracle` with `data` for each query.
//
// If the oracle fails, gives a refused answer or is cancelled, the session keeps every good
// answer and is WAITING. Call this again, or go on with ask and tell.
enum umst_status umst_session_run(struct umst_session *session, umst_oracle_fn oracle, void *data);

// Copies `count` answers of an earlier run, which the session uses in place of asking for them.
// If one is refused, because it is outside its limits or contradicts another, none is taken. New
// ones go into the journal.
//
// The run ends early if all its answers together prove a tree. A result has every recalled
// answer, unless the algorithm has come to its own end without needing it.
enum umst_status umst_session_recall(struct umst_session *session,
                                     const struct umst_answer *answers,
                                     size_t count);

// Replaces the budget for the whole run, answers so far included. INFINITY removes it. A batch
// that is open stays open.
enum umst_status umst_session_set_budget(struct umst_session *session, double budget);

// Stores the statistics so far. It is cheap enough to call after every answer.
enum umst_status umst_session_statistics(struct umst_session *session,
                                         struct umst_statistics *statistics);

// Makes a result with every answer so far, to release with `umst_result_free`. Before the end
// it holds the best tree so far, which takes a sort of the edges to find.
//
// A READY session moves on, as in `umst_session_ask`.
enum umst_status umst_session_result(struct umst_session *session, struct umst_result **result);

// Starts a new solve of the session's graph, and makes the session READY. `subproblem` may be NULL,
// and it and its arrays are copied. One that is refused changes nothing.
//
// The session keeps its answers, so no edge is asked twice, and the oracle still gives weights
// without their offsets. An open batch is dropped: give a late answer to `umst_session_recall`.
// The answers, the counts of queries and the budget go on over all solves.
//
// On a dense graph whose offsets move little, a solve reads only a few edges for each vertex.
enum umst_status umst_session_restart(struct umst_session *session,
                                      const struct umst_subproblem *subproblem);

// Stores limits on the minimum weight of the present solve, with its offsets, by all answers so
// far. They are exact up to the rounding of their sums, and take about as long as two solves.
// Both are INFINITY for a subproblem that has no tree. It needs a graph, and not a matroid.
enum umst_status umst_session_bounds(struct umst_session *session, double *lower, double *upper);

// Stores the tree of the present solve as `umst_session_result` would give it, but copies no answers.
enum umst_status umst_session_summary(struct umst_session *session,
                                      struct umst_summary *summary);

// Stores what is known of an edge's weight by now, without offsets. The limits are equal if it is known.
// The first call takes 8 bytes an edge, and later ones take constant time.
enum umst_status umst_session_limits(struct umst_session *session,
                                     uint32_t edge,
                                     double *lower,
                                     double *upper);

// Stores for each edge how much the minimum weight of the present solve rises at the least, whatever the
// unknown weights are, if the edge is fixed in and if it is fixed out. Each array has a place for every
// edge, or is NULL. It asks nothing, and needs a graph.
//
// A rise is INFINITY if fixing the edge would leave no tree, and 0 if the subproblem has none already.
// A search can fix an edge the other way once the lower bound plus that rise reaches its cutoff.
enum umst_status umst_session_reduced_costs(struct umst_session *session,
                                            double *fixed_in,
                                            double *fixed_out);

// Finds a minimum spanning forest of all pairs of items, which is their single-linkage dendrogram,
// calling `distance` with `data` for as few pairs as the bounds allow. The memory grows with the items
// and those calls.
//
// `options` may be NULL. They must be those of `UMST_BALANCE` or `UMST_CUT_WEIGHT`, and the algorithm is
// the latter either way. Each query costs 1. Preprocessing, trust and `max_excess` are refused. A journal
// knows the items only by their number and its key, so make that a hash of the data and the distance.
//
// Whatever the status, release `*clustering` with `umst_clustering_free`. It is NULL only if the run
// did not begin, and otherwise holds every distance, from which `umst_item_session_recall` can resume.
enum umst_status umst_single_linkage(const struct umst_items *items,
                                     const struct umst_options *options,
                                     umst_distance_fn distance,
                                     void *data,
                                     struct umst_clustering **clustering);

// Releases a clustering and its arrays.
void umst_clustering_free(struct umst_clustering *clustering);

// Makes a session, with options as for `umst_single_linkage`. The struct `*items` is copied, and its
// `lower_data` is borrowed until `umst_item_session_free`.
enum umst_status umst_item_session_new(const struct umst_items *items,
                                       const struct umst_options *options,
                                       struct umst_item_session **session);

// As `umst_session_free`.
enum umst_status umst_item_session_free(struct umst_item_session *session);

// As `umst_session_ask`. It calls the function for the bounds, at first for every pair.
enum umst_status umst_item_session_ask(struct umst_item_session *session,
                                       const struct umst_pair **pairs,
                                       size_t *count);

// As `umst_session_ask_more`.
enum umst_status umst_item_session_ask_more(struct umst_item_session *session,
                                            const struct umst_pair **pairs,
                                            size_t *count);

// As `umst_session_tell`. A distance that is NaN, or below its bound by more than the tolerance, is refused.
enum umst_status umst_item_session_tell(struct umst_item_session *session,
                                        uint32_t first,
                                        uint32_t second,
                                        double distance);

// As `umst_session_run`.
enum umst_status umst_item_session_run(struct umst_item_session *session,
                                       umst_distance_fn distance,
                                       void *data);

// As `umst_session_recall`. It calls the function for the bounds. If a distance is below its bound, the
// session holds them all back, and asking fails with `UMST_ERROR_ANSWER` until this call or
// `umst_item_session_tell` has corrected it.
enum umst_status umst_item_session_recall(struct umst_item_session *session,
                                          const struct umst_distance *distances,
                                          size_t count);

// As `umst_session_set_budget`.
enum umst_status umst_item_session_set_budget(struct umst_item_session *session, double budget);

// As `umst_session_statistics`.
enum umst_status umst_item_session_statistics(struct umst_item_session *session,
                                              struct umst_statistics *statistics);

// Makes a clustering with every distance so far, to release with `umst_clustering_free`. It calls
// nothing back, so it is `certain` only once a list of pairs has been empty, or a run has ended.
enum umst_status umst_item_session_result(struct umst_item_session *session,
                                          struct umst_clustering **clustering);

// Finds the cheapest queries, given all `count` weights in advance, one for each edge, on
// `threads` threads (0: one for each core). Release `*optimum` with `umst_optimum_free`.
enum umst_status umst_find_optimum(const struct umst_problem *problem,
                                   const double *weights,
                                   size_t count,
                                   size_t threads,
                                   struct umst_optimum **optimum);

// Releases an optimum and its arrays.
void umst_optimum_free(struct umst_optimum *optimum);

// Checks, independently of the solver, whether `answers` prove `tree` minimum, on `threads`
// threads (0: one for each core). `UMST_OK` means that the check ran: the verdict is
// `witness->kind`. Answers for one edge that contradict each other are `UMST_ERROR_ANSWER`.
enum umst_status umst_verify(const struct umst_problem *problem,
                             const uint32_t *tree,
                             size_t tree_size,
                             const struct umst_answer *answers,
                             size_t answer_count,
                             size_t threads,
                             struct umst_witness *witness);

// Like `umst_verify`, for the minimum forests of a subproblem: with its offsets, and among those that keep
// to its fixed edges. The answers have no offsets, while the limits in the witness do. The cutoff is
// ignored. `subproblem` may be NULL.
enum umst_status umst_verify_subproblem(const struct umst_problem *problem,
                                        const struct umst_subproblem *subproblem,
                                        const uint32_t *tree,
                                        size_t tree_size,
                                        const struct umst_answer *answers,
                                        size_t answer_count,
                                        size_t threads,
                                        struct umst_witness *witness);

// Like `umst_verify_subproblem`, for a run with soft limits. It checks that the tree is minimum for the answers,
// wherever they lie, and for all weights of the other edges that are within their limits.
enum umst_status umst_verify_soft(const struct umst_problem *problem,
                                  const struct umst_subproblem *subproblem,
                                  const uint32_t *tree,
                                  size_t tree_size,
                                  const struct umst_answer *answers,
                                  size_t answer_count,
                                  size_t threads,
                                  struct umst_witness *witness);

// Generates an instance, to release with `umst_instance_free`, on `threads` threads (0: one for
// each core). The same recipe always gives the same instance.
enum umst_status umst_generate(const struct umst_recipe *recipe,
                               size_t threads,
                               struct umst_instance **instance);

// Stores the name that the file gave to `vertex`, or else its number. The instance owns it.
enum umst_status umst_instance_label(const struct umst_instance *instance,
                                     uint32_t vertex,
                                     const char **label);

// Releases an instance, with its arrays and labels.
void umst_instance_free(struct umst_instance *instance);

// Reads an instance, to release with `umst_instance_free`, on `threads` threads (0: one for each
// core). The file may be gzipped, "-" is standard input, and `reading` may be NULL.
//
// A library built without its readers returns `UMST_ERROR_UNSUPPORTED`.
enum umst_status umst_read(const char *path,
                           const struct umst_reading *reading,
                           size_t threads,
                           struct umst_instance **instance);

#ifdef __cplusplus
}  // extern "C"
#endif  // __cplusplus

#endif  /* UMST_H */
