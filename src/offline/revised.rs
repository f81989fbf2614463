//! Verifying a tree whose answers include absent edges, or weights outside soft limits.
//!
//! Such answers take the place of the limits, and the verifier then checks the problem that results.

use super::verify::{Witness, verify_checked};
use crate::model::answer::Answer;
use crate::model::error::Error;
use crate::model::problem::{AsProblem, Problem};
use crate::model::revised::Revised;
use crate::model::subproblem::Subproblem;

/// Like [`verify`](crate::verify), for a run with [soft limits](crate::Options::soft_limits). It checks that
/// `tree` is minimum for the answers, wherever they lie, and for all weights of the other edges that are
/// within their limits. With a `subproblem` it is like [`verify_subproblem`](crate::verify_subproblem).
///
/// ```
/// use umst::{Answer, Graph, Interval, Problem, verify_soft};
///
/// let problem = Problem::new(Graph::new(2, &[0, 0], &[1, 1]), &[1.0, 2.0], &[3.0, 4.0]);
/// let answers = [Answer { edge: 0, value: Interval::exact(7.0) }];
/// assert_eq!(verify_soft(&problem, None, &[1], &answers, 1)?, None);
/// assert!(verify_soft(&problem, None, &[0], &answers, 1)?.is_some());
/// # Ok::<(), umst::Error>(())
/// ```
///
/// # Errors
///
/// If the problem or the subproblem is faulty, an edge does not exist, an answer is NaN, or an edge has two
/// different weights.
pub fn verify_soft(
    problem: &Problem,
    subproblem: Option<&Subproblem>,
    tree: &[u32],
    answers: &[Answer],
    threads: usize,
) -> Result<Option<Witness>, Error> {
    problem.check()?;
    subproblem.map_or(Ok(()), |subproblem| subproblem.check(problem))?;
    let subproblem = subproblem.copied().unwrap_or_default();
    verify_revised(problem, &subproblem, tree, answers, true, threads)
}

/// Verifies a tree for a problem and a subproblem that have been checked.
pub(super) fn verify_revised(
    problem: &Problem,
    subproblem: &Subproblem,
    tree: &[u32],
    answers: &[Answer],
    is_soft: bool,
    threads: usize,
) -> Result<Option<Witness>, Error> {
    let mut revised = Revised::new(problem.shared())?;
    for &answer in answers {
        check(problem, &revised, answer, is_soft)?;
        revised.learn(answer);
    }
    if let Some(&edge) = tree.iter().find(|&&edge| revised.is_absent(edge)) {
        return Ok(Some(Witness::Absent { edge }));
    }
    verify_checked(&revised.problem(), subproblem, tree, &[], threads)
}

/// Fails unless an answer is possible for its edge, after those that `revised` has taken.
fn check(problem: &Problem, revised: &Revised, answer: Answer, is_soft: bool) -> Result<(), Error> {
    let Answer { edge, value } = answer;
    problem.check_exists(edge)?;
    let limits = problem.limits(edge as usize);
    let fits = match Some(value) == problem.absence() {
        true => is_soft || limits.allows_absence(value),
        false => limits.contains(value) || (is_soft && value.is_valid()),
    };
    if !fits {
        return Err(Error::Answer { edge, answer: value, limits });
    }
    let first = revised.limits(edge);
    let agrees = first.intersection(value).is_valid() || first.allows_absence(value);
    if agrees || !revised.is_answered(edge) || (is_soft && !first.is_known()) {
        return Ok(());
    }
    Err(Error::Contradiction { edge, first, second: value })
}
