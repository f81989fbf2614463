//! Answering a session on edges from a function.

use super::Session;
use crate::model::answer::Reply;
use crate::model::error::Error;
use crate::model::problem::Problem;
use crate::session::driven::Driven;
use crate::session::options::Options;
use crate::session::oracle::answer_in_turn;
use crate::session::solution::{Failure, Solution};
use crate::session::threads::run_parallel;

/// Finds a minimum spanning forest, calling `oracle` for the weights that it needs.
///
/// The oracle runs on the caller's thread. For a graph with `m` edges the time is `O(m log m)`
/// beside the oracle's; `docs/algorithms.md` gives the exceptions.
///
/// ```
/// use umst::{Graph, Options, Problem};
///
/// //   0 ──(1, 3)── 1
/// //    ╲          ╱
/// //   (2, 4)   (0, 1)
/// //       ╲    ╱
/// //         2
/// let graph = Graph::new(3, &[0, 1, 0], &[1, 2, 2]);
/// let problem = Problem::new(graph, &[1.0, 0.0, 2.0], &[3.0, 1.0, 4.0]);
/// let weights = [1.5, 0.5, 3.5];
/// let solution = umst::solve(&problem, &Options::default(), |edge| weights[edge as usize])?;
/// assert_eq!(solution.tree, [0, 1]);
/// assert_eq!(solution.queried().collect::<Vec<_>>(), [0]);
/// # Ok::<(), umst::Failure>(())
/// ```
///
/// # Errors
///
/// Those of [`Session::new`] and [`Session::tell`], with the answers given until then.
pub fn solve<R: Reply>(
    problem: &Problem,
    options: &Options,
    oracle: impl FnMut(u32) -> R,
) -> Result<Solution, Failure> {
    let mut session = Session::new(problem, options).map_err(Failure::at_start)?;
    match session.run(oracle) {
        Ok(()) => Ok(session.into_solution()),
        Err(error) => {
            let message = session.explain(&error).into();
            let paid = session.into_paid();
            Err(Failure { error, message, answers: paid.accepted, refused: paid.refused })
        }
    }
}

impl Session<'_> {
    /// Answers from `oracle`, on the caller's thread, for as long as there are questions.
    ///
    /// # Errors
    ///
    /// Those of [`tell`](Self::tell), and [`Error::OutOfMemory`]. Another call goes on from there.
    pub fn run<R: Reply>(&mut self, mut oracle: impl FnMut(u32) -> R) -> Result<(), Error> {
        answer_in_turn(self, |edge| Ok(oracle(edge)), |_| Ok(()))
    }

    /// Like [`run`](Self::run), but calls `oracle` on the edges of a batch at once, on up to
    /// `threads` threads (0: one for each core). With [`Options::asynchronous`] each of them gets a
    /// new edge as soon as it is free.
    ///
    /// # Errors
    ///
    /// The first error of a call. The answers of all calls that have begun are kept. With a
    /// [`batch`](Options::batch) of up to 1,024 the rest of that batch is answered too, and otherwise no
    /// new call begins.
    pub fn run_parallel<R: Reply>(
        &mut self,
        threads: usize,
        oracle: impl Fn(u32) -> R + Sync,
    ) -> Result<(), Error> {
        run_parallel(self, threads, oracle)
    }
}
