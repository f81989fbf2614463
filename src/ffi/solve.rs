//! A run on listed edges, and the first tier: one call.

use std::ffi::c_void;
use std::mem::MaybeUninit;
use std::sync::Arc;

use super::callbacks::{Callback, OracleFn};
use super::options::COptions;
use super::pointers::cleared;
use super::problem::{CProblem, Input};
use super::result::{CResult, publish};
use super::run::{Kind, Run};
use super::status::{Fault, Status, guard};
use crate::algorithms::tree::Tree;
use crate::{Outcome, Session};

impl<'a> Kind for Session<'a> {
    type Callbacks = Arc<Input<'a>>;

    fn check(input: &Self::Callbacks) -> Result<(), Fault> {
        input.check_matroid()
    }
}

impl<'a> Run<Session<'a>> {
    pub fn on_edges(input: Input<'a>, options: Option<&COptions>) -> Result<Self, Fault> {
        let input = Arc::new(input);
        let options = options.cloned().unwrap_or_default();
        let session = input.trusted(Session::sharing(&(input.clone() as _), &options.solver))?;
        Ok(Self::new(session, input, options))
    }

    /// The best tree so far, and whether the run is sound. A broken one has no tree.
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
        let result = cleared(result, "result")?;
        let oracle = Callback::oracle(oracle, data)?;
        // SAFETY: by the header's rules the arrays are valid and unchanged during the call.
        let input = unsafe { Input::new(problem) }?;
        let mut run = Run::on_edges(input, options)?;
        let outcome = run.finish(|edge, host| oracle.query(edge, host));
        let (tree, soundness) = run.tree();
        let refused = run.session.refused();
        *result = publish(run.session.into_solution_with(tree), refused);
        outcome.and(soundness)
    })
}
