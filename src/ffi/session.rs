//! The handle `umst_session`, with which the caller asks and tells in a loop of its own.

use std::ffi::c_void;
use std::mem::MaybeUninit;
use std::sync::Mutex;

use super::callbacks::{Callback, OracleFn};
use super::handle::{Handle, HandleState, enter, free, list, step, store_statistics};
use super::options::COptions;
use super::pointers::cleared_output;
use super::problem::{CProblem, CheckedProblem};
use super::result::{CAnswer, CResult, CStatistics, publish, read_answers};
use super::run::GuardedSession;
use super::status::{Status, guard};
use crate::session::driven::Driven;
use crate::{Interval, Session};

/// A run that the caller drives. It is in one of three states:
///
/// - READY: no query is open. `umst_session_ask` moves on to one of the other two.
/// - WAITING: a batch is open. When all of it has been told, the session is READY.
/// - STOPPED: the solve is over, or the budget is spent. A higher budget makes it READY, and so
///   does `umst_session_restart`.
///
/// Every call is allowed in every state, unless its comment says otherwise. Any thread may use a
/// session, one at a time: a call that overlaps another, or comes from one of the session's
/// callbacks, does nothing and returns `UMST_ERROR_STATE`.
pub struct CSession {
    state: Mutex<HandleState<Session<'static>>>,
}

impl Handle for CSession {
    type Session = Session<'static>;

    fn state(&self) -> &Mutex<HandleState<Self::Session>> {
        &self.state
    }
}

/// Checks the problem, opens the journal if there is one, and makes a READY session.
///
/// The struct `*problem` and the options (which may be NULL) are copied. The problem's arrays and
/// `matroid_data` are borrowed: keep them alive and unchanged until `umst_session_free`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn umst_session_new(
    problem: Option<&CProblem>,
    options: Option<&COptions>,
    session: Option<&mut MaybeUninit<*mut CSession>>,
) -> Status {
    guard(|| {
        let session = cleared_output(session, "session")?;
        // SAFETY: the caller keeps the arrays until it frees the session, which drops the input.
        let run = GuardedSession::on_edges(unsafe { CheckedProblem::new(problem) }?, options)?;
        *session = Box::into_raw(Box::new(CSession { state: HandleState::new(run) }));
        Ok(())
    })
}

/// Releases a session and closes its journal. Results that were taken from it stay valid.
/// No other thread may be about to use it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn umst_session_free(session: *mut CSession) -> Status {
    // SAFETY: by the header's rules it is NULL or a live session, which `umst_session_new` has boxed.
    unsafe { free(session) }
}

/// Lists the edges to query now: one, or up to the size of a batch. If the session is WAITING,
/// they are those of the open batch that have no answer yet.
///
/// Afterwards the session is WAITING, or STOPPED if `*count` is 0. The session owns `*edges`,
/// which stays unchanged until the next list is asked for, or the session is freed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn umst_session_ask(
    session: *mut CSession,
    edges: Option<&mut MaybeUninit<*const u32>>,
    count: Option<&mut MaybeUninit<usize>>,
) -> Status {
    // SAFETY: by the header's rules it is NULL or a live session.
    unsafe { list(session, ("edges", edges), count, Session::try_ask) }
}

/// Like `umst_session_ask`, but lists each edge only once, and adds new ones to an open batch so that
/// no worker need wait for the slowest. Call it at first and after each answer. The session is STOPPED
/// if `*count` is 0 and every listed edge has been told.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn umst_session_ask_more(
    session: *mut CSession,
    edges: Option<&mut MaybeUninit<*const u32>>,
    count: Option<&mut MaybeUninit<usize>>,
) -> Status {
    // SAFETY: by the header's rules it is NULL or a live session.
    unsafe { list(session, ("edges", edges), count, Session::try_ask_more) }
}

/// Answers one edge of the open batch, in any order, with its weight as both `lower` and `upper`.
/// With `UMST_U_RED` they may be a narrower interval. INFINITY, where the upper limit is INFINITY, says that there
/// is no such edge, and for a maximum -INFINITY does.
///
/// The session must be WAITING for `edge`. A refused answer leaves it waiting, and is listed in
/// the result's `refused`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn umst_session_tell(
    session: *mut CSession,
    edge: u32,
    lower: f64,
    upper: f64,
) -> Status {
    let answer = Interval { lower, upper };
    // SAFETY: by the header's rules it is NULL or a live session.
    unsafe { step(session, |session| session.tell(edge, answer)) }
}

/// Asks and tells until the session is STOPPED, calling `oracle` with `data` for each query.
///
/// If the oracle fails, gives a refused answer or is cancelled, the session keeps every good
/// answer and is WAITING. Call this again, or go on with ask and tell.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn umst_session_run(
    session: *mut CSession,
    oracle: OracleFn,
    data: *mut c_void,
) -> Status {
    guard(|| {
        // SAFETY: by the header's rules it is NULL or a live session.
        let mut state = unsafe { enter(session) }?;
        let oracle = Callback::oracle(oracle, data)?;
        state.run.finish(|edge, host| oracle.query(edge, host))
    })
}

/// Copies `count` answers of an earlier run, which the session uses in place of asking for them.
/// If one is refused, because it is outside its limits or contradicts another, none is taken. New
/// ones go into the journal.
///
/// The run ends early if all its answers together prove a tree. A result has every recalled
/// answer, unless the algorithm has come to its own end without needing it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn umst_session_recall(
    session: *mut CSession,
    answers: *const CAnswer,
    count: usize,
) -> Status {
    guard(|| {
        // SAFETY: by the header's rules the array is NULL or has this length.
        let answers = unsafe { read_answers(answers, count) }?;
        // SAFETY: by the header's rules it is NULL or a live session.
        unsafe { enter(session) }?.run.step(|session| session.recall(&answers))
    })
}

/// Replaces the budget for the whole run, answers so far included. INFINITY removes it. A batch
/// that is open stays open.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn umst_session_set_budget(session: *mut CSession, budget: f64) -> Status {
    // SAFETY: by the header's rules it is NULL or a live session.
    unsafe { step(session, |session| session.set_budget(budget)) }
}

/// Stores the statistics so far. It is cheap enough to call after every answer.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn umst_session_statistics(
    session: *mut CSession,
    statistics: Option<&mut MaybeUninit<CStatistics>>,
) -> Status {
    // SAFETY: by the header's rules it is NULL or a live session.
    unsafe { store_statistics(session, statistics) }
}

/// Makes a result with every answer so far, to release with `umst_result_free`. Before the end
/// it holds the best tree so far, which takes a sort of the edges to find.
///
/// A READY session moves on, as in `umst_session_ask`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn umst_session_result(
    session: *mut CSession,
    result: Option<&mut MaybeUninit<*mut CResult>>,
) -> Status {
    guard(|| {
        let result = cleared_output(result, "result")?;
        // SAFETY: by the header's rules it is NULL or a live session.
        let run = &mut unsafe { enter(session) }?.run;
        let (tree, _) = run.tree();
        *result = publish(run.session.solution_with(tree), run.session.refused());
        Ok(())
    })
}
