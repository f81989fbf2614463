//! Items and a distance: their callbacks, a run on them, and the one call that clusters them.

use std::ffi::{c_int, c_void};
use std::mem::MaybeUninit;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::callbacks::{Callback, callback_fault};
use super::clustering::{CClustering, publish};
use super::options::COptions;
use super::pointers::{array, check_reserved, cleared_output, required};
use super::run::{GuardedSession, SessionKind};
use super::status::{Fault, Status, guard};
use crate::items::{Items, Norm, Pair, Session};
use crate::model::error::Named;
use crate::platform::floats::Environment;

/// Stores in `bounds` a lower bound on the distance from `item` to each of the `count` items in
/// `others`, which are ascending. They are greater than `item`, unless `min_samples` is above 1. INFINITY
/// says that no edge joins a pair.
/// It returns as an oracle does, and is called on several threads if `umst_options_set_threads` allows.
///
/// A bound that is too high is noticed only if its pair is queried, and can otherwise give a wrong forest.
pub type LowerFn = Option<
    unsafe extern "C" fn(
        data: *mut c_void,
        item: u32,
        others: *const u32,
        count: usize,
        bounds: *mut f64,
    ) -> c_int,
>;

/// Stores the distance of two items, the lesser first, or INFINITY if no edge joins them. It returns
/// as an oracle does.
pub type DistanceFn = Option<
    unsafe extern "C" fn(data: *mut c_void, first: u32, second: u32, distance: *mut f64) -> c_int,
>;

/// Items with a slow distance between any two, and a cheap lower bound on it.
#[repr(C)]
pub struct CItems {
    /// The items are numbered from 0.
    pub count: u32,
    /// Gives the bounds if `bound` is `UMST_BOUND_FUNCTION`, and is otherwise NULL.
    pub lower: LowerFn,
    /// Is passed to `lower`.
    pub lower_data: *mut c_void,
    /// A `umst_bound`.
    pub bound: u64,
    /// For features and envelopes: a row of `columns` numbers for each item. They are copied.
    pub rows: *const f64,
    /// The number of features, of steps in a series, or of pivots.
    pub columns: u64,
    /// For envelopes: matched points are at most this many steps apart.
    pub radius: u64,
    /// Must be zero.
    pub reserved: [u64; 4],
}

/// Where the lower bounds of items come from.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub enum BoundCode {
    /// The function `lower`.
    UmstBoundFunction = 0,
    /// The sum of the absolute differences of two rows of features.
    UmstBoundSum = 1,
    /// The root of the sum of their squares.
    UmstBoundEuclidean = 2,
    /// The greatest of them.
    UmstBoundMaximum = 3,
    /// LB_Keogh both ways, for dynamic time warping of two rows as the root of the summed squares.
    UmstBoundEnvelopes = 4,
    /// The triangle inequality on the distances to some pivots, which are asked first. Only for a metric.
    UmstBoundPivots = 5,
}

impl CItems {
    /// The items with a bound that is built in.
    ///
    /// # Safety
    ///
    /// `rows` must be NULL, or have `columns` numbers for each item.
    unsafe fn built_in(&self) -> Result<Items<'static>, Fault> {
        if self.lower.is_some() {
            return Err(Fault::usage(
                "`items.lower` is set, and `items.bound` is not 0: set only one",
            ));
        }
        let [columns, radius] =
            [self.columns, self.radius].map(|it| usize::try_from(it).unwrap_or(usize::MAX));
        // SAFETY: the caller vouches for the rows.
        let rows = || unsafe {
            array(self.rows, columns.saturating_mul(self.count as usize), "items.rows")
        };
        let is = |code: BoundCode| self.bound == code as u64;
        if is(BoundCode::UmstBoundSum) {
            Ok(Items::from_features(rows()?, columns, Norm::Sum)?)
        } else if is(BoundCode::UmstBoundEuclidean) {
            Ok(Items::from_features(rows()?, columns, Norm::Euclidean)?)
        } else if is(BoundCode::UmstBoundMaximum) {
            Ok(Items::from_features(rows()?, columns, Norm::Maximum)?)
        } else if is(BoundCode::UmstBoundEnvelopes) {
            Ok(Items::from_envelopes(rows()?, columns, radius)?)
        } else if is(BoundCode::UmstBoundPivots) {
            Ok(Items::from_pivots(self.count, columns))
        } else {
            Err(Fault::usage(format!("there is no bound {}: take a `umst_bound`", self.bound)))
        }
    }
}

/// Shared with the threads that call the function for the bounds: the caller's floating-point environment, and
/// the function's failure if it has had one.
pub(super) struct BoundsCallState {
    host: Environment,
    fault: Option<Fault>,
}

fn locked(call_state: &Mutex<BoundsCallState>) -> MutexGuard<'_, BoundsCallState> {
    call_state.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Callback<LowerFn> {
    fn fill(
        &self,
        item: u32,
        others: &[u32],
        bounds: &mut [f64],
        host: Environment,
    ) -> Result<(), Fault> {
        let function = required(self.function, "items.lower")?;
        // SAFETY: the caller gave the function and its data, and both arrays have this length.
        let call = || unsafe {
            function(self.data, item, others.as_ptr(), others.len(), bounds.as_mut_ptr())
        };
        match host.call(call) {
            0 => Ok(()),
            code => Err(callback_fault(code, &format!("item {item}: the function for the bounds"))),
        }
    }
}

impl Callback<DistanceFn> {
    pub(super) fn distance(function: DistanceFn, data: *mut c_void) -> Result<Self, Fault> {
        required(function, "distance")?;
        Ok(Self { function, data })
    }

    pub(super) fn measure(&self, pair: Pair, host: Environment) -> Result<f64, Fault> {
        let function = required(self.function, "distance")?;
        let mut distance = f64::NAN;
        // SAFETY: the caller gave the function and its data, and the distance outlives the call.
        match host.call(|| unsafe { function(self.data, pair[0], pair[1], &mut distance) }) {
            0 => Ok(distance),
            code => Err(callback_fault(code, &format!("{}: the distance", Named(pair)))),
        }
    }
}

impl SessionKind for Session<'_> {
    type Callbacks = Arc<Mutex<BoundsCallState>>;

    fn begin_step(call_state: &Self::Callbacks) {
        *locked(call_state) = BoundsCallState { host: Environment::of_host(), fault: None };
    }

    fn take_fault(call_state: &Self::Callbacks) -> Option<Fault> {
        locked(call_state).fault.take()
    }
}

impl GuardedSession<Session<'static>> {
    /// # Safety
    ///
    /// The rows of the items must be NULL or have their length.
    pub unsafe fn on_items(
        items: Option<&CItems>,
        options: Option<&COptions>,
    ) -> Result<Self, Fault> {
        let items = required(items, "items")?;
        let options = options.cloned().unwrap_or_default();
        check_reserved(&items.reserved, "items")?;
        let call_state =
            Arc::new(Mutex::new(BoundsCallState { host: Environment::of_host(), fault: None }));
        if items.bound != BoundCode::UmstBoundFunction as u64 {
            // SAFETY: the caller vouches for the rows.
            return Ok(Self::new(
                Session::new(unsafe { items.built_in() }?, &options.solver)?,
                call_state,
                options,
            ));
        }
        required(items.lower, "items.lower")?;
        let lower = Callback { function: items.lower, data: items.lower_data };
        let shared = call_state.clone();
        let items = Items::fallible(items.count, move |item, others, bounds| {
            let host = locked(&shared).host;
            lower
                .fill(item, others, bounds, host)
                .map_err(|fault| locked(&shared).fault.insert(fault).message.clone())
        });
        Ok(Self::new(Session::new(items, &options.solver)?, call_state, options))
    }
}

/// Finds a minimum spanning forest of all pairs of items, which is their single-linkage dendrogram,
/// calling `distance` with `data` for as few pairs as the bounds allow. The memory grows with the items
/// and those calls.
///
/// `options` may be NULL. They must be those of `UMST_BALANCE` or `UMST_CUT_WEIGHT`, and the algorithm is
/// the latter either way. Each query costs 1. Preprocessing, trust and `max_excess` are refused. A journal
/// knows the items only by their number and its key, so make that a hash of the data and the distance.
///
/// Whatever the status, release `*clustering` with `umst_clustering_free`. It is NULL only if the run
/// did not begin, and otherwise holds every distance, from which `umst_item_session_recall` can resume.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn umst_single_linkage(
    items: Option<&CItems>,
    options: Option<&COptions>,
    distance: DistanceFn,
    data: *mut c_void,
    clustering: Option<&mut MaybeUninit<*mut CClustering>>,
) -> Status {
    guard(|| {
        let clustering = cleared_output(clustering, "clustering")?;
        let distance = Callback::distance(distance, data)?;
        // SAFETY: by the header's rules the rows have their length.
        let mut run = unsafe { GuardedSession::on_items(items, options) }?;
        let outcome = run.finish(|pair, host| distance.measure(pair, host));
        let refused = run.session.refused();
        *clustering = publish(run.session.into_clustering(), refused);
        outcome
    })
}
