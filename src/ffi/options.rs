//! Options: an opaque object and a call for each setting, so that a new one keeps the ABI.

use std::ffi::{c_char, c_int, c_void};
use std::mem::MaybeUninit;
use std::ptr;

use super::callbacks::{Callback, ProgressFn};
use super::pointers::{CText, cleared_output, required};
use super::status::{Fault, Status, guard};
use crate::{Algorithm, Options};

/// An algorithm. Its ratio compares its query cost with the least possible.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub enum AlgorithmCode {
    /// Ratio 2, for any costs. The default.
    UmstBalance = 0,
    /// Ratio 1 + 1/sqrt(2), for any costs, as a mean over seeds. One seed's run can be above 2.
    UmstRandom = 1,
    /// Ratio 2, for equal costs.
    UmstCycle = 2,
    /// Ratio 2, for equal costs.
    UmstCut = 3,
    /// Ratio 2, for equal costs. It alone takes answers that only narrow an interval.
    UmstURed = 4,
    /// Finds the tree's weight too, at the least cost at which that is possible.
    UmstCutWeight = 5,
    /// Asks first what most improves the tree, for runs that may stop early. Ratio 2, for any costs.
    UmstAnytime = 6,
    /// Asks in few rounds, of any size unless a batch limits it. Ratio 2, for any costs.
    UmstRounds = 7,
}

/// Any `int` may come in from C, so it is looked up, never cast to the enum.
fn algorithm_of(code: c_int) -> Result<Algorithm, Fault> {
    let known = [
        (AlgorithmCode::UmstBalance, Algorithm::Balance),
        (AlgorithmCode::UmstRandom, Algorithm::Random),
        (AlgorithmCode::UmstCycle, Algorithm::Cycle),
        (AlgorithmCode::UmstCut, Algorithm::Cut),
        (AlgorithmCode::UmstURed, Algorithm::URed),
        (AlgorithmCode::UmstCutWeight, Algorithm::CutWeight),
        (AlgorithmCode::UmstAnytime, Algorithm::Anytime),
        (AlgorithmCode::UmstRounds, Algorithm::Rounds),
    ];
    let found = known.into_iter().find(|&(name, _)| name as c_int == code);
    found.map(|(_, algorithm)| algorithm).ok_or_else(|| {
        Fault::usage(format!("there is no algorithm {code}: pass a value of umst_algorithm"))
    })
}

/// An algorithm and its settings. A call that takes options copies them, and accepts NULL for the
/// defaults. A setter that refuses its value leaves them as they were.
#[derive(Clone)]
pub struct COptions {
    pub(super) solver: Options,
    pub(super) oracle_threads: usize,
    pub(super) progress: Callback<ProgressFn>,
}

impl Default for COptions {
    fn default() -> Self {
        let progress = Callback { function: None, data: ptr::null_mut() };
        Self { solver: Options::default(), oracle_threads: 1, progress }
    }
}

fn change(options: Option<&mut COptions>, edit: impl FnOnce(&mut COptions)) -> Result<(), Fault> {
    let options = required(options, "options")?;
    let mut changed = options.clone();
    edit(&mut changed);
    changed.solver.check()?;
    *options = changed;
    Ok(())
}

/// Makes the default options of `algorithm`, a value of `umst_algorithm`.
#[unsafe(no_mangle)]
pub extern "C" fn umst_options_new(
    algorithm: c_int,
    options: Option<&mut MaybeUninit<*mut COptions>>,
) -> Status {
    guard(|| {
        let options = cleared_output(options, "options")?;
        let solver = Options::new(algorithm_of(algorithm)?);
        *options = Box::into_raw(Box::new(COptions { solver, ..COptions::default() }));
        Ok(())
    })
}

/// Makes options with the same settings, which then change on their own.
#[unsafe(no_mangle)]
pub extern "C" fn umst_options_copy(
    options: Option<&COptions>,
    copy: Option<&mut MaybeUninit<*mut COptions>>,
) -> Status {
    guard(|| {
        let copy = cleared_output(copy, "copy")?;
        *copy = Box::into_raw(Box::new(required(options, "options")?.clone()));
        Ok(())
    })
}

/// Releases options. Sessions that were made with them are not affected.
#[unsafe(no_mangle)]
pub extern "C" fn umst_options_free(options: Option<Box<COptions>>) {
    drop(options);
}

/// The seed of `UMST_RANDOM`, over which its ratio is a mean. Default: 0.
#[unsafe(no_mangle)]
pub extern "C" fn umst_options_set_seed(options: Option<&mut COptions>, seed: u64) -> Status {
    guard(|| change(options, |new| new.solver.seed = seed))
}

/// With `UMST_RANDOM`: fixes its bound b, from 0 to 1, in place of drawing it.
#[unsafe(no_mangle)]
pub extern "C" fn umst_options_set_bound(options: Option<&mut COptions>, bound: f64) -> Status {
    guard(|| change(options, |new| new.solver.bound = Some(bound)))
}

/// Whether to begin with the edges that are in the lower limit tree and not in the upper limit
/// tree, which every solution queries. Default: false.
#[unsafe(no_mangle)]
pub extern "C" fn umst_options_set_preprocess(
    options: Option<&mut COptions>,
    preprocess: bool,
) -> Status {
    guard(|| change(options, |new| new.solver.preprocess = preprocess))
}

/// The solver's own threads; 0 is one for each core. They call no callback, and no result depends
/// on their number. At most 16 are started, or one for each core if that is more. Default: 1.
#[unsafe(no_mangle)]
pub extern "C" fn umst_options_set_threads(
    options: Option<&mut COptions>,
    threads: usize,
) -> Status {
    guard(|| change(options, |new| new.solver.threads = threads))
}

/// With `UMST_BALANCE`, `UMST_RANDOM`, `UMST_ANYTIME`, `UMST_ROUNDS` or `UMST_CUT_WEIGHT`: asks for up to
/// `batch` edges at once, at least 1. That keeps the ratio, and hardly changes which edges are asked.
#[unsafe(no_mangle)]
pub extern "C" fn umst_options_set_batch(options: Option<&mut COptions>, batch: usize) -> Status {
    guard(|| change(options, |new| new.solver.batch = Some(batch)))
}

/// Any value but 1 declares the oracle thread-safe: it is then called for the edges of a batch on
/// up to `threads` threads at once (0: one for each core). They have stacks of 2 MiB, unless the
/// environment variable RUST_MIN_STACK gives more bytes. Without a batch they have nothing to do,
/// and a result warns of that. At most 1024 are started, or one for each core. Default: 1, the calling thread.
#[unsafe(no_mangle)]
pub extern "C" fn umst_options_set_oracle_threads(
    options: Option<&mut COptions>,
    threads: usize,
) -> Status {
    guard(|| change(options, |new| new.oracle_threads = threads))
}

/// Whether oracle threads get a new edge as each answer comes in, with up to a batch open, and do not
/// wait for a batch's slowest call. The order of the answers then varies. Default: false.
#[unsafe(no_mangle)]
pub extern "C" fn umst_options_set_asynchronous(
    options: Option<&mut COptions>,
    asynchronous: bool,
) -> Status {
    guard(|| change(options, |new| new.solver.asynchronous = asynchronous))
}

/// With `UMST_BALANCE`: follows the problem's predictions. `trust` is at least 1. The ratio is
/// 1 + 1/trust if they are right, and 1 + trust whatever they are.
#[unsafe(no_mangle)]
pub extern "C" fn umst_options_set_trust(options: Option<&mut COptions>, trust: f64) -> Status {
    guard(|| change(options, |new| new.solver.trust = Some(trust)))
}

/// An answer this far outside its interval, or less, is moved onto the limit. The tree is not
/// certain if that can have changed it. Default: 0.
#[unsafe(no_mangle)]
pub extern "C" fn umst_options_set_tolerance(
    options: Option<&mut COptions>,
    tolerance: f64,
) -> Status {
    guard(|| change(options, |new| new.solver.tolerance = tolerance))
}

/// Stops before the query that would take the total cost above `budget`. The status is then
/// `UMST_OK`, and the result says how `certain` the tree is. Default: INFINITY.
#[unsafe(no_mangle)]
pub extern "C" fn umst_options_set_budget(options: Option<&mut COptions>, budget: f64) -> Status {
    guard(|| change(options, |new| new.solver.budget = budget))
}

/// Stops once the tree is proven at most `max_excess` too heavy, which is finite and at least 0. The
/// status is then `UMST_OK`, and the result has the bound.
#[unsafe(no_mangle)]
pub extern "C" fn umst_options_set_max_excess(
    options: Option<&mut COptions>,
    max_excess: f64,
) -> Status {
    guard(|| change(options, |new| new.solver.max_excess = Some(max_excess)))
}

/// The same as a share of the minimum weight: with 0.01 the tree is proven at most 1% too heavy.
#[unsafe(no_mangle)]
pub extern "C" fn umst_options_set_max_relative_excess(
    options: Option<&mut COptions>,
    share: f64,
) -> Status {
    guard(|| change(options, |new| new.solver.max_relative_excess = Some(share)))
}

/// Says that the limits are only estimates. An answer outside its limits is then a violation: it is kept as
/// it is, and the run goes on. The tree is minimum unless an edge that was never asked violates its limits
/// too. The result lists the `violations`, and is not `certain`. Default: false.
#[unsafe(no_mangle)]
pub extern "C" fn umst_options_set_soft_limits(
    options: Option<&mut COptions>,
    soft: bool,
) -> Status {
    guard(|| change(options, |new| new.solver.soft_limits = soft))
}

/// With soft limits: a run fails with `UMST_ERROR_ANSWER`, and keeps its answers, once it has 50 or more and a
/// greater `share` of them are violations. With 1 it never does. Default: 0.5.
#[unsafe(no_mangle)]
pub extern "C" fn umst_options_set_max_violations(
    options: Option<&mut COptions>,
    share: f64,
) -> Status {
    guard(|| change(options, |new| new.solver.max_violations = share))
}

/// For items: makes the heights mutual reachability distances, as in HDBSCAN. That is the greatest of a
/// pair's distance and its two core distances, within which an item has `min_samples` items, itself
/// included. Default: 1, which is single linkage.
#[unsafe(no_mangle)]
pub extern "C" fn umst_options_set_min_samples(
    options: Option<&mut COptions>,
    min_samples: usize,
) -> Status {
    guard(|| change(options, |new| new.solver.min_samples = min_samples))
}

/// For items: finds only the components that the heights up to `threshold` join. That takes fewer
/// queries, and the forest need not be a minimum one.
#[unsafe(no_mangle)]
pub extern "C" fn umst_options_set_threshold(
    options: Option<&mut COptions>,
    threshold: f64,
) -> Status {
    guard(|| change(options, |new| new.solver.threshold = Some(threshold)))
}

/// For items: spends up to `count` queries on checking the bounds, and warns if those rule out little.
/// Default: 0.
#[unsafe(no_mangle)]
pub extern "C" fn umst_options_set_bound_checks(
    options: Option<&mut COptions>,
    count: usize,
) -> Status {
    guard(|| change(options, |new| new.solver.bound_checks = count))
}

/// With `UMST_U_RED`: the most answers that may leave one edge unknown. Default: 10,000.
#[unsafe(no_mangle)]
pub extern "C" fn umst_options_set_max_answers(
    options: Option<&mut COptions>,
    answers: u32,
) -> Status {
    guard(|| change(options, |new| new.solver.max_answers = answers))
}

/// Keeps each answer in the file at `path` before the next query, and does not ask again what is
/// there. A run refuses the journal of another problem or `key`, and one that is in use. `key`
/// tells apart problems with the same edges and limits, and may be NULL. Both strings are copied.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn umst_options_set_journal(
    options: Option<&mut COptions>,
    path: *const c_char,
    key: *const c_char,
) -> Status {
    guard(|| {
        // SAFETY: by the header's rules each is NULL or a string.
        let path = unsafe { CText::new(path) }.path("path")?;
        // SAFETY: likewise.
        let key = unsafe { CText::new(key) }.optional("key")?.unwrap_or_default();
        change(options, |new| {
            new.solver.journal = Some(path);
            new.solver.journal_key = key.to_owned();
        })
    })
}

/// Takes the journal although the limits have changed since it was written. Its answers must fit the new
/// limits, unless those are soft. From then on the journal belongs to the new limits. Default: false.
#[unsafe(no_mangle)]
pub extern "C" fn umst_options_set_new_limits(
    options: Option<&mut COptions>,
    allowed: bool,
) -> Status {
    guard(|| change(options, |new| new.solver.new_limits = allowed))
}

/// Has `umst_solve` and `umst_session_run` call `progress` with `data`, which must stay valid for
/// them. NULL removes the callback.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn umst_options_set_progress(
    options: Option<&mut COptions>,
    progress: ProgressFn,
    data: *mut c_void,
) -> Status {
    guard(|| change(options, |new| new.progress = Callback { function: progress, data }))
}
