//! A handle to ask and tell about items.

use std::ffi::c_void;
use std::mem::MaybeUninit;
use std::sync::Mutex;

use super::callbacks::Callback;
use super::clustering::{CClustering, CDistance, CPair, publish};
use super::handle::{Handle, HandleState, enter, free, list, step, store_statistics};
use super::items::{CItems, DistanceFn};
use super::options::COptions;
use super::pointers::{array, cleared_output};
use super::result::CStatistics;
use super::run::GuardedSession;
use super::status::{Status, guard};
use crate::items::{Distance, Session};
use crate::session::driven::Driven;

/// A run on items that the caller drives. Its states and its calls are those of `umst_session`, with
/// pairs in place of edges. After a failure of the bounds, another call tries them again.
pub struct CItemSession {
    state: Mutex<HandleState<Session<'static>>>,
}

impl Handle for CItemSession {
    type Session = Session<'static>;

    fn state(&self) -> &Mutex<HandleState<Self::Session>> {
        &self.state
    }
}

/// Makes a session, with options as for `umst_single_linkage`. The struct `*items` is copied, and its
/// `lower_data` is borrowed until `umst_item_session_free`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn umst_item_session_new(
    items: Option<&CItems>,
    options: Option<&COptions>,
    session: Option<&mut MaybeUninit<*mut CItemSession>>,
) -> Status {
    guard(|| {
        let session = cleared_output(session, "session")?;
        // SAFETY: by the header's rules the rows have their length.
        let state = HandleState::new(unsafe { GuardedSession::on_items(items, options) }?);
        *session = Box::into_raw(Box::new(CItemSession { state }));
        Ok(())
    })
}

/// As `umst_session_free`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn umst_item_session_free(session: *mut CItemSession) -> Status {
    // SAFETY: by the header's rules it is NULL or a live session, which `umst_item_session_new` has boxed.
    unsafe { free(session) }
}

/// As `umst_session_ask`. It calls the function for the bounds, at first for every pair.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn umst_item_session_ask(
    session: *mut CItemSession,
    pairs: Option<&mut MaybeUninit<*const CPair>>,
    count: Option<&mut MaybeUninit<usize>>,
) -> Status {
    // SAFETY: by the header's rules it is NULL or a live session. A pair is two `u32` on both sides.
    unsafe { list(session, ("pairs", pairs), count, Session::try_ask) }
}

/// As `umst_session_ask_more`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn umst_item_session_ask_more(
    session: *mut CItemSession,
    pairs: Option<&mut MaybeUninit<*const CPair>>,
    count: Option<&mut MaybeUninit<usize>>,
) -> Status {
    // SAFETY: by the header's rules it is NULL or a live session. A pair is two `u32` on both sides.
    unsafe { list(session, ("pairs", pairs), count, Session::try_ask_more) }
}

/// As `umst_session_tell`. A distance that is NaN, or below its bound by more than the tolerance, is refused.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn umst_item_session_tell(
    session: *mut CItemSession,
    first: u32,
    second: u32,
    distance: f64,
) -> Status {
    // SAFETY: by the header's rules it is NULL or a live session.
    unsafe { step(session, |session| session.tell([first, second], distance)) }
}

/// As `umst_session_run`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn umst_item_session_run(
    session: *mut CItemSession,
    distance: DistanceFn,
    data: *mut c_void,
) -> Status {
    guard(|| {
        // SAFETY: by the header's rules it is NULL or a live session.
        let mut state = unsafe { enter(session) }?;
        let distance = Callback::distance(distance, data)?;
        state.run.finish(|pair, host| distance.measure(pair, host))
    })
}

/// As `umst_session_recall`. It calls the function for the bounds. If a distance is below its bound, the
/// session holds them all back, and asking fails with `UMST_ERROR_ANSWER` until this call or
/// `umst_item_session_tell` has corrected it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn umst_item_session_recall(
    session: *mut CItemSession,
    distances: *const CDistance,
    count: usize,
) -> Status {
    guard(|| {
        // SAFETY: by the header's rules the array is NULL or has this length.
        let distances = unsafe { array(distances, count, "distances") }?;
        let convert = |it: &CDistance| Distance { pair: [it.first, it.second], value: it.value };
        let distances: Vec<Distance> = distances.iter().map(convert).collect();
        // SAFETY: by the header's rules it is NULL or a live session.
        unsafe { enter(session) }?.run.step(|session| session.recall(&distances))
    })
}

/// As `umst_session_set_budget`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn umst_item_session_set_budget(
    session: *mut CItemSession,
    budget: f64,
) -> Status {
    // SAFETY: by the header's rules it is NULL or a live session.
    unsafe { step(session, |session| session.set_budget(budget)) }
}

/// As `umst_session_statistics`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn umst_item_session_statistics(
    session: *mut CItemSession,
    statistics: Option<&mut MaybeUninit<CStatistics>>,
) -> Status {
    // SAFETY: by the header's rules it is NULL or a live session.
    unsafe { store_statistics(session, statistics) }
}

/// Makes a clustering with every distance so far, to release with `umst_clustering_free`. It calls
/// nothing back, so it is `certain` only once a list of pairs has been empty, or a run has ended.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn umst_item_session_result(
    session: *mut CItemSession,
    clustering: Option<&mut MaybeUninit<*mut CClustering>>,
) -> Status {
    guard(|| {
        let clustering = cleared_output(clustering, "clustering")?;
        // SAFETY: by the header's rules it is NULL or a live session.
        let session = &unsafe { enter(session) }?.run.session;
        *clustering = publish(session.clustering(), session.refused());
        Ok(())
    })
}
