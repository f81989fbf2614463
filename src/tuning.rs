//! Every number that was chosen by measuring, with its unit and the benchmark that it was set on.
//!
//! None of them can change whether a tree is right or a ratio holds. `peers`, `c_boundary`, `items`,
//! `criterion` and `reading` are the benches of those names, and `batches` and `budgets` are studies.
//! Where a number switches on a fast path, its comment says how much longer a run takes without that.

/// The exhaustive tests need tiny graphs, which would never reach the code that is made for large ones.
/// So `.ci/run` repeats them in a build with this variable set, which makes such thresholds 0.
const fn unless_tiny(threshold: usize) -> usize {
    if option_env!("UMST_TINY_THRESHOLDS").is_some() { 0 } else { threshold }
}

/// Threads, set on `peers`.
pub mod threads {
    /// The least work for which threads are started, in units of about 100 ns. For less, starting
    /// them takes longer than they save.
    pub const MIN_WORK: usize = 1 << 15;
    /// Units of work that each thread must have at the least.
    pub const MIN_WORK_EACH: usize = MIN_WORK / 8;
    /// The jobs for each thread into which a list is cut, so that none waits long for a slow one.
    pub const JOBS_PER_THREAD: usize = 16;
    /// Threads that compute at the most, unless there are more cores. Further ones would only take turns.
    pub const MAX_COMPUTING: usize = 16;
    /// Threads of any kind at the most, unless there are more cores. Those of an oracle mostly wait, so they
    /// may be many, but each has a stack of 2 MiB.
    pub const MAX_WAITING: usize = 1024;
    /// Edges of a part, or selected edges, whose filtering or sorting makes one unit of work.
    pub const EDGES_PER_UNIT: usize = 4;
    /// Edges of the whole graph that make one unit if they are only read, as most of a dense graph are.
    pub const READ_EDGES_PER_UNIT: usize = 48;
    /// Edges of later bands that take as long as one edge of the present band.
    pub const LATER_BAND_EDGES_PER_EDGE: usize = READ_EDGES_PER_UNIT / EDGES_PER_UNIT;
}

/// Memory: when to ask the system, and what to ask for.
pub mod memory {
    /// The fewest bytes for which the system is asked whether they are free. For fewer, reading its
    /// figures takes longer than the job.
    pub const MIN_CHECKED: u64 = 16 << 20;
    /// The fewest bytes that are checked against a `ulimit`, which is faster to read.
    pub const MIN_CHECKED_AGAINST_ULIMIT: u64 = 256 << 10;
    /// Bytes that the filter takes at the least for each edge of its first pass, and that an algorithm
    /// takes for each edge that is kept. With more, a run that just fits would be refused.
    pub const FILTER_BYTES: u64 = 16;
    pub const KERNEL_BYTES: u64 = 48;
    /// Bytes for each edge that is put back into a queue. This and the next six are the most that such a
    /// step takes, and are set on `tests/c/memory_limits.c`.
    pub const QUEUE_BYTES: u64 = 32;
    /// Bytes for each undecided edge to start the sweep or lazy Kruskal.
    pub const SWEEP_BYTES: u64 = 64;
    /// Bytes for each undecided edge in a round, or any other step that reduces the edges again.
    pub const ROUND_BYTES: u64 = 160;
    /// Bytes for each vertex in the trees that summarise long paths.
    pub const SUMMARY_BYTES: u64 = 400;
    /// Bytes for each undecided edge while the best tree so far is found.
    pub const GUESS_BYTES: u64 = 96;
    /// Bytes that a restart takes for each edge of the graph, to select those that can matter, and for
    /// each vertex, for the forests and their tables. Reduced costs take the latter too.
    pub const SELECTION_BYTES: u64 = 10;
    pub const FOREST_BYTES: u64 = 320;
    /// The share of the kernel for whose answers there is room from the start, and the most for each vertex.
    pub const FIRST_ANSWERS_SHARE: f64 = 2.0 / 3.0;
    pub const FIRST_ANSWERS_PER_VERTEX: usize = 2;
    /// Answers between two checks of the memory at the least, and as one part in so many of all.
    pub const ANSWERS_PER_CHECK: usize = 1024;
    pub const GROWTH_PER_CHECK: usize = 8;
    /// Bytes that must stay free for each answer: for the engine's lists, and for a copy in the result.
    pub const SPARE_BYTES_PER_ANSWER: u64 = 48;
    /// Bytes that checking one recalled answer takes, beside its place in the record.
    pub const RECALLED_BYTES: u64 = 80;
    /// The size in bytes from which an array asks for huge pages. Set on `c_boundary huge`.
    pub const MIN_HUGE_BYTES: usize = 8 << 20;
    /// How many iterations ahead a loop prefetches its memory. Set on `peers`.
    pub const PREFETCH_DISTANCE: usize = 16;
}

/// The journal.
pub mod journal {
    use std::time::Duration;

    /// Within a batch, answers that follow a sync sooner than this wait for a later one. A sync takes
    /// a few milliseconds on most disks, so the syncs then take a small share of the time.
    pub const SYNC_INTERVAL: Duration = Duration::from_millis(50);
}

/// Sorting, set on `criterion` and `c_boundary`.
pub mod sorting {
    /// The fewest items that get a radix sort. For fewer, preparing one takes longer than comparing
    /// them.
    pub const MIN_RADIX_SORTED: usize = 2048;
    /// The bits in one digit of the radix sort. The counts for all its values must fit the
    /// first-level cache.
    pub const DIGIT_BITS: u32 = 11;
    /// Numbers in the sample to which a scale is fitted, at the most and at the least.
    pub const SCALE_SAMPLE: usize = 2048;
    pub const MIN_SCALE_SAMPLE: usize = 64;
    /// Between those sizes, the sample takes one more for every so many numbers.
    pub const NUMBERS_PER_SAMPLED: usize = 32;
    /// The fast form of a scale is fitted to the sample's quantiles at one over these two numbers.
    pub const LOW_QUANTILE_DIVISOR: usize = 128;
    pub const HIGH_QUANTILE_DIVISOR: usize = 16;
    /// The gap between those quantiles, in the unit at which that form's levels start.
    pub const SCALED_QUANTILE_GAP: f64 = 4.0;
    /// That form is used if no level holds more than this many times its even share of the sample.
    pub const MAX_CROWDING: usize = 32;
    /// It is also used if no level holds more than an even share among this many levels.
    pub const ENOUGH_LEVELS: usize = 128;
    /// The other form interpolates logarithmically between two knots that differ by this factor or more.
    pub const MIN_LOGARITHMIC_RATIO: f64 = 4.0;
}

/// The filter, set on `peers`.
pub mod filter {
    use super::unless_tiny;

    /// The fewest edges that are filtered. Fewer are faster to sort. Set on `c_boundary`.
    pub const MIN_EDGES: usize = 1 + unless_tiny(1499);
    /// How many edges of a graph that is too small to filter are sorted at first, for each edge of
    /// its tree.
    pub const SORTED_PER_TREE_EDGE: usize = 4;
    /// The edges that the first pass takes for each vertex. So many usually connect most of the
    /// graph.
    pub const FIRST_PASS_PER_VERTEX: f64 = 1.5;
    /// The least share of the edges that the first pass takes. Sorting so few costs less than
    /// another pass over all.
    pub const MIN_FIRST_PASS: f64 = 1.0 / 64.0;
    /// How many times as many edges each pass takes as the one before.
    pub const PASS_GROWTH: f64 = 4.0;
    /// A pass that would take more than this share of the edges takes all.
    pub const MAX_PARTIAL_PASS: f64 = 0.8;
    /// How many masks of 64 edges are checked for faults at a time. They must be so few that they
    /// are still in the cache when they are filtered.
    pub const WORDS_CHECKED: usize = 8;
    /// The chunks of edges for each thread. With several, no thread waits long for another, even if
    /// the light edges all lie together.
    pub const CHUNKS_PER_THREAD: usize = 8;
    /// The most threads that look for the lightest edges in a Borůvka round. Each needs an array of
    /// its own over all vertices.
    pub const MAX_TALLIES: usize = 4;
    /// The edges that a Borůvka round reads in the time that one contracted vertex saves later.
    /// This decides whether another round pays.
    pub const EDGES_PER_VERTEX: usize = 8;
    /// The most vertices for which an array over them stays in the cache. With more, prefetching
    /// pays.
    pub const MAX_CACHED_VERTICES: usize = 1 << 20;
    /// Vertices in one job of a thread.
    pub const VERTICES_PER_JOB: usize = 4096;
    /// The fewest edges for each component at which Kruskal's algorithm uses threads. With fewer,
    /// too many of the edges join two components, which only one thread can do.
    pub const EDGES_PER_COMPONENT: usize = 3;
    /// The slices into which those threads cut the edges of a pass.
    pub const STEPS_PER_PASS: usize = 16;
    /// Edges in one job of a thread.
    pub const EDGES_PER_JOB: usize = 1024;
    /// The vertices that are sampled to see whether one component holds most of the graph. Such a
    /// component gets a bitmap, without which `random` takes 5% longer at a million edges, and 7%
    /// at sixteen million.
    pub const GIANT_SAMPLE: usize = 32;
    /// The share of the sampled vertices that such a component must hold.
    pub const MIN_GIANT_SHARE: f64 = 0.75;
    /// The edges in one bucket, when the filter sorts those that it has kept.
    pub const EDGES_PER_BUCKET: usize = 64;
    /// Such buckets in one job of a thread.
    pub const BUCKETS_PER_JOB: usize = 16;
    /// Edges for each level of the scale to which the limits are rounded. More levels tell more limits
    /// apart, but a counting sort takes time for each.
    pub const EDGES_PER_LEVEL: usize = 16;
    /// Bits of a level: the fewest that a scale allows, and the most whose counts stay in the cache.
    pub const MIN_LEVEL_BITS: u32 = 7;
    pub const MAX_LEVEL_BITS: u32 = 13;
    /// Room in a list of light edges for each one that the sample predicts, so that it seldom has to grow.
    pub const ROOM_PER_EXPECTED_EDGE: f64 = 1.2;
}

/// The sweep's circuits, set on `peers`.
pub mod circuits {
    use super::unless_tiny;

    /// The most edges of a part that stays in the cache, so that prefetching would only cost time.
    pub const MAX_CACHED: usize = unless_tiny(4096);
    /// What finding one circuit in a link-cut tree costs, counted in steps along parent pointers. While the
    /// sweep's tree has not changed, a segment tree over its heavy paths serves in place of the link-cut
    /// tree. Without that, `chords` takes 2.7 times as long.
    pub const STEPS_PER_CIRCUIT: usize = unless_tiny(256);
    /// What building the link-cut tree costs for each edge, in the same steps.
    pub const STEPS_PER_EDGE: usize = unless_tiny(4);
    /// Entries of a listed circuit that are read in the time of one such step.
    pub const READS_PER_STEP: usize = 2;
    /// The edges that the list of a path has room for from the start. Set on `c_boundary`.
    pub const USUAL_PATH: usize = 32;
}

/// Lazy Kruskal on listed edges, set on `peers`.
pub mod kruskal {
    use super::unless_tiny;

    /// The edges in one bucket of the calendar queue. With a single heap in place of that queue,
    /// wide intervals take 6 to 14% longer.
    pub const EDGES_PER_BUCKET: usize = 2 + unless_tiny(510);
    /// The fewest edges that get a round of forced edges. On fewer, the sweep is fast whatever the
    /// intervals are.
    pub const MIN_FORCED_EDGES: usize = 1 + unless_tiny(511);
    /// The most edges whose intervals are compared in pairs, to see whether such a round would pay.
    pub const NESTING_SAMPLE: usize = 96;
    /// A small part gets a smaller sample, whose size squared is at most this many times its edges.
    pub const SQUARED_SAMPLE_PER_EDGE: usize = 2;
    /// The round pays if more than one pair of intervals in this many is nested, with one
    /// containing the other.
    pub const PAIRS_PER_NESTING: usize = 6;
}

/// Bands, which take the place of the filter where upper limits are missing. Set on `peers`.
pub mod bands {
    /// The share of the edges without an upper limit from which bands are used.
    pub const MIN_UNBOUNDED_SHARE: f64 = 0.25;
    /// The edges that are sampled to estimate that share.
    pub const UNBOUNDED_SAMPLE: usize = 61;
    /// The fewest and the most edges for each vertex that the first band takes. A sparse graph gets
    /// the first number, and a dense one the second.
    pub const FIRST_PER_VERTEX: [f64; 2] = [1.0, 6.0];
    /// Bands grow until they have this share of the edges. Set on `c_boundary`.
    pub const MAX_SHARE: f64 = 1.0 / 16.0;
}

/// Solving one graph again, set on `c_boundary`.
pub mod repeats {
    use super::unless_tiny;

    /// The fewest edges for each vertex at which a solve selects those that can matter. With fewer,
    /// filtering them all is as fast.
    pub const MIN_EDGES_PER_VERTEX: usize = unless_tiny(12);
    /// A solve selects at most one edge in this many. If more can matter, it filters all edges
    /// instead.
    pub const EDGES_PER_SELECTED: usize = 1 + unless_tiny(5);
    /// The fewest edges for which a reference is kept. With fewer, it is outdated so soon that each
    /// solve reads them all.
    pub const MIN_REFERENCE_EDGES: usize = unless_tiny(4096);
    /// The edges that are sampled to choose a horizon, which is the greatest slack that a reference
    /// keeps.
    pub const SLACK_SAMPLE: usize = 509;
    /// The share of the edges within the first horizon, and within any.
    pub const FIRST_HORIZON_SHARE: f64 = 1.0 / 16.0;
    pub const MAX_HORIZON_SHARE: f64 = 1.0 / 5.0;
    /// A horizon is this many times the drift that the last reference has reached.
    pub const HORIZON_PER_DRIFT: f64 = 2.0;
    /// Buckets of slack within the horizon.
    pub const SLACK_BUCKETS: usize = 256;
    /// Candidates that a solve reads in the time that a new reference takes for each edge.
    pub const REFERENCE_COST: f64 = 1.0;
    /// Candidates for each vertex among which a tree edge that is fixed out finds its replacement.
    pub const REPLACEMENTS_PER_VERTEX: usize = 4;
}

/// Batches, set on `batches`.
pub mod batches {
    /// Questions. A batch of no more is paid for whole, whatever its first answers are.
    pub const MAX_SMALL_BATCH: usize = 1024;
    /// The edges that a pass may put aside, for each question of a batch. Their cycles hold only
    /// the edges that they can still query or remove. Holding all their edges takes up to 3.6 times
    /// as long, and twice the rounds.
    pub const ASIDE_PER_QUESTION: usize = 8;
    /// The steps of running ahead that each question earns. Limiting the steps in this way keeps
    /// the time near-linear.
    pub const STEPS_PER_QUESTION: usize = 8;
    /// Unused steps can be saved up, but only as many as this number of full passes would take.
    pub const PASSES_SAVED: usize = 64;
    /// The most steps that a run starts with, however large a batch may be.
    pub const MAX_FIRST_STEPS: usize = 1 << 18;
    /// The steps that putting a cycle aside costs once circuits are summarised. While they are
    /// listed it costs one.
    pub const SUMMARY_STEPS: usize = 4;
    /// Each forced edge that a search finds earns this many edges of credit for later searches.
    pub const EDGES_PER_FIND: usize = 128;
    /// The first such search reads this many edges for each question of a batch.
    pub const FIRST_STRETCH_PER_QUESTION: usize = 128;
    /// With lists, putting a cycle aside counts one step more for each so many edges of its path.
    pub const PATH_EDGES_PER_STEP: usize = 4;
    /// A run starts with the credit for this many searches of the whole part.
    pub const FIRST_SEARCHES: usize = 3;
    /// An engine is asked for more questions only once it has had one new answer for every so many
    /// open ones.
    pub const OPEN_PER_ANSWER: usize = 64;
}

/// The rounds of ANYTIME and ROUNDS, set on `budgets` and `peers`.
pub mod rounds {
    /// A round of ANYTIME asks one candidate in this many. It leaves the others, since the answers
    /// change their stakes.
    pub const CANDIDATES_PER_QUESTION: usize = 4;
    /// A round of ANYTIME needs one candidate for every so many edges. With fewer, it is not worth
    /// its time.
    pub const MAX_EDGES_PER_CANDIDATE: usize = 64;
    /// All rounds together may read this many times as many edges as the kernel has.
    pub const MAX_KERNELS: usize = 5;
    /// They may read this many edges more, so that a small kernel is not limited.
    pub const FREE_EDGES: usize = 20_000;
    /// An asynchronous run begins a round once at most one in this many questions of the last is open.
    pub const QUESTIONS_PER_OPEN: usize = 2;
}

/// How often a run checks whether it can end early, set on `options`. A check of the kernel takes about a
/// third as long as a whole solve.
pub mod checks {
    /// Edges. On a kernel with no more, `max_excess` is checked after every answer.
    pub const MAX_SMALL_KERNEL: usize = 64;
    /// Between two checks of `max_excess`, the answers grow by at least one part in this many.
    pub const EXCESS_GROWTH: usize = 40;
    /// The bound is taken to fall up to this many times as fast as it did between the last two checks.
    pub const FALL_MARGIN: f64 = 1.5;
    /// It is taken to fall by at least this share of the width of each answered interval. On the built-in
    /// families it falls by 0.1 to 0.55.
    pub const MIN_FALL: f64 = 0.35;
    /// A width counts for at most this many times the greatest gain of one exchange.
    pub const MAX_WIDTH_PER_GAIN: f64 = 4.0;
    /// After `k` unsuccessful checks of a cutoff, the next waits for `k` answers for each so many edges.
    /// That makes a few hundred checks at the most.
    pub const CUTOFF_EDGES_PER_ANSWER: usize = 1 << 16;
    /// Between two searches for a proof among recalled answers, the new answers grow by at least one part
    /// in this many.
    pub const PROOF_GROWTH: usize = 4;
    /// A search is made only if an unused answer is left for each so many answers since the last one.
    pub const ANSWERS_PER_UNUSED: usize = 16;
}

/// The passes of a run with soft limits, set on `soft_limits`.
pub mod passes {
    /// After so many passes with a violation, the next ones work on a focus. Limits that are good estimates
    /// need fewer. Within a focus it takes only the second number.
    pub const PASSES_BEFORE_FOCUS: usize = super::unless_tiny(8);
    pub const PASSES_BEFORE_INNER_FOCUS: usize = 1;
    /// A focus has one edge in this many.
    pub const EDGES_PER_FOCUSED: usize = 2 + super::unless_tiny(6);
    /// On fewer edges, a pass takes hardly longer than on a focus.
    pub const MIN_EDGES_TO_FOCUS: usize = 4 + super::unless_tiny(124);
}

/// Items, set on `items`.
pub mod items {
    use super::unless_tiny;

    /// Bounds that the first scan of a row keeps at the least.
    pub const FIRST_ROW_LENGTH: usize = 2 + unless_tiny(30);
    /// Bounds that a later scan keeps at the most, unless the row has queued more.
    pub const USUAL_ROW_LENGTH: usize = 8 * FIRST_ROW_LENGTH;
    /// Bounds that the first scans keep together where the items are few, which spares most rows a second.
    pub const FIRST_ROWS_TOTAL: usize = unless_tiny(1 << 19);
    /// Columns of features. With no more, computing a bound is faster than looking up a component.
    pub const MAX_CHEAP_COLUMNS: usize = 6;
    /// Items. In a smaller component, few blocks of features lie wholly inside. Set on `clusters.py`.
    pub const MIN_CLUSTER: usize = unless_tiny(256);
    /// Bounds that the first scan of a row of features keeps at the least.
    pub const LEAST_ROW_LENGTH: usize = 2 + unless_tiny(3);
    /// Blocks of features that a search must scan for each bound that it keeps: in a row's first scan, and in
    /// a later one. With the longest lists for all, points in seven dimensions take nearly twice as long.
    pub const BLOCKS_PER_FIRST_BOUND: usize = 16;
    pub const BLOCKS_PER_LATER_BOUND: usize = 4;
    /// Bounds that a later scan of features keeps for each one that the row has used without being joined.
    pub const FEATURE_BOUNDS_PER_TAKEN: usize = 3;
    /// Searches from which the blocks of one are estimated.
    pub const SAMPLED_SEARCHES: usize = 16;
    /// The size of a leaf of the k-d tree, in blocks. With more columns its box costs more and rules out less.
    pub struct LeafSizes {
        pub columns_per_block: usize,
        pub max_blocks: usize,
    }
    pub const FLOAT_LEAVES: LeafSizes = LeafSizes { columns_per_block: 4, max_blocks: 2 };
    pub const BYTE_LEAVES: LeafSizes = LeafSizes { columns_per_block: 3, max_blocks: 8 };
    /// Rows that are looked at to choose the dimension along which a node of the tree is split.
    pub const SPLIT_SAMPLE: usize = 64;
    /// Segments of a series whose means give a first, cheap bound. Set on `clusters.py`.
    pub const SEGMENTS: usize = 16;
    /// Rows that get their first scan between two reports of progress.
    pub const ROWS_PER_REPORT: usize = 1024;
    /// Rows and items of each whose bounds estimate the share of the pairs that a run must ask.
    pub const SAMPLED_ROWS: usize = 32;
    pub const SAMPLED_OTHERS: usize = 64;
    /// Heights of the forest at which the pairs for the last checks are tested for being joined.
    pub const HEIGHT_STEPS: usize = 256;
    /// Rows that are searched for those pairs, and how many checks add one more.
    pub const LAST_CHECK_ROWS: usize = 48;
    pub const LAST_CHECKS_PER_ROW: usize = 8;
    /// Answers before which the share of the pairs that a run must ask is not estimated.
    pub const FIRST_WEAKNESS_CHECK: usize = 500;
    /// The share from which asking all pairs in a plain loop is likely to be faster.
    pub const MAX_USEFUL_SHARE: f64 = 0.3;
    /// Bounds that are tested at once for being too high to keep.
    pub const BOUNDS_PER_TEST: usize = 16;
    /// Bytes that the copy of one feature takes with its share of the tree, and that building the tree takes
    /// for each item.
    pub const FEATURE_BYTES: u64 = 16;
    pub const TREE_BYTES_PER_ITEM: u64 = 32;
    /// Bytes for each item that building a result takes.
    pub const RESULT_BYTES_PER_ITEM: u64 = 128;
    /// Bytes that an open question takes, in the engine and in the session.
    pub const QUESTION_BYTES: u64 = 160;
    /// Bytes that a scan takes for each bound that it keeps.
    pub const SCAN_BYTES_PER_BOUND: u64 = 20;
    /// Bytes that a run may take between two checks of the memory: at the least, and for each item.
    pub const MIN_BYTES_PER_CHECK: u64 = 1 << 20;
    pub const UNCHECKED_BYTES_PER_ITEM: u64 = 48;
    /// Unasked pairs of one item that are compared with the forest after a large tolerance has been used.
    pub const MAX_REVIEWED_OTHERS: usize = 256;
    /// Rows of features whose median becomes the origin of their copy in single precision.
    pub const ORIGIN_SAMPLE: usize = 255;
    /// Bytes that an item takes before any query, with its first list of bounds, and for each neighbour
    /// that its core distance needs.
    pub const BYTES_PER_NEIGHBOUR: u64 = 32;
    pub const BYTES_PER_ITEM: u64 = 128 + 12 * FIRST_ROW_LENGTH as u64;
}

/// Reading files, set on `reading`.
#[cfg(feature = "io")]
pub mod reading {
    /// The bytes that are read at a time. They must be so few that they are still in a core's cache
    /// when they are parsed.
    pub const BLOCK_BYTES: usize = 1 << 18;
    /// The most threads that parse a file. Only one at a time can read or append a block, so more
    /// would only wait.
    pub const MAX_THREADS: usize = 8;
}
