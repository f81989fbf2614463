//! A session on listed edges, and `umst_solve`, which does a whole run in one call.

use std::ffi::c_void;
use std::mem::MaybeUninit;
use std::sync::Arc;

use super::callbacks::{Callback, OracleFn};
use super::options::COptions;
use super::pointers::cleared_output;
use super::problem::{CProblem, CheckedProblem};
use super::result::{CResult, publish};
use super::run::{GuardedSession, SessionKind};
use super::status::{Fault, Status, guard};
use crate::algorithms::tree::Tree;
use crate::{Outcome, Session};

impl<'a> SessionKind for Session<'a> {
    type Callbacks = Arc<CheckedProblem<'a>>;

    fn check(input: &Self::Callbacks) -> Result<(), Fault> {
        input.check_matroid()
    }
}

impl<'a> GuardedSession<Session<'a>> {
    pub fn on_edges(input: CheckedProblem<'a>, options: Option<&COptions>) -> Result<Self, Fault> {
        let input = Arc::new(input);
        let options = options.cloned().unwrap_or_default();
        let session = input
            .unless_matroid_failed(Session::sharing(&(input.clone() as _), &options.solver))?;
        Ok(Self::new(session, input, options))
    }

    /// The best tree so far. A broken session has none, and gives its fault instead.
    pub fn tree(&mut self) -> (Tree, Result<(), Fault>) {
        match self.step(|session| Ok(session.find_tree())) {
            Ok(tree) => (tree, Ok(())),
            Err(fault) => (Tree::none(Outcome::Uncertain), Err(fault)),
        }
    }
}

/// Finds a minimum spanning forest, calling `oracle` with `data` for each query. `options` may be
/// NULL.
///
/// Whatever the status, release `*result` with `umst_result_free`. It is NULL only if the run did
/// not begin. If the run failed or was cancelled later, it holds the best tree so far and every
/// answer, from which `umst_session_recall` can resume.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn umst_solve(
    problem: Option<&CProblem>,
    options: Option<&COptions>,
    oracle: OracleFn,
    data: *mut c_void,
    result: Option<&mut MaybeUninit<*mut CResult>>,
) -> Status {
    guard(|| {
        let result = cleared_output(result, "result")?;
        let oracle = Callback::oracle(oracle, data)?;
        // SAFETY: by the header's rules the arrays are valid and unchanged during the call.
        let input = unsafe { CheckedProblem::new(problem) }?;
        let mut run = GuardedSession::on_edges(input, options)?;
        let outcome = run.finish(|edge, host| oracle.query(edge, host));
        let (tree, tree_outcome) = run.tree();
        let refused = run.session.refused();
        *result = publish(run.session.into_solution_with(tree), refused);
        outcome.and(tree_outcome)
    })
}
