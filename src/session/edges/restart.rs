//! Solving the graph of a session again, and bounding its minimum weight.

use std::time::Instant;

use super::Session;
use crate::model::error::Error;
use crate::model::interval::Interval;
use crate::model::subproblem::Subproblem;
use crate::subproblem::reduced_costs::ReducedCosts;

impl Session<'_> {
    /// Starts a new solve of the same graph, for a subproblem. The session keeps its answers, so
    /// no edge is asked twice, and the oracle still gives weights without their offsets.
    ///
    /// Edges that were waiting no longer do: give a late answer to [`recall`](Self::recall). The
    /// answers, the counts of queries and the budget go on over all solves.
    ///
    /// On a dense graph whose offsets move little, a solve reads only a few edges for each vertex. Read its
    /// result with [`summary`](Self::summary), which copies no answers.
    ///
    /// ```
    /// use umst::{Algorithm, Graph, Options, Outcome, Problem, Session, Subproblem};
    ///
    /// let triangle = Graph::new(3, &[0, 1, 2], &[1, 2, 0]);
    /// let problem = Problem::new(triangle, &[1.0, 2.0, 4.0], &[3.0, 6.0, 8.0]);
    /// let mut session = Session::new(&problem, &Options::new(Algorithm::CutWeight))?;
    /// let mut node = Subproblem::default();
    /// node.offsets = Some(&[10.0, 0.0, 0.0]);
    /// session.restart(&node)?;
    /// session.run(|edge| [2.0, 3.0, 7.0][edge as usize])?;
    /// assert_eq!(session.solution().tree_weight, Some(10.0));
    ///
    /// (node.fixed_in, node.cutoff) = (&[0], 10.0);
    /// session.restart(&node)?;
    /// assert!(session.ask().is_empty());
    /// assert_eq!(session.solution().outcome, Outcome::CutOff);
    /// assert_eq!(session.bounds()?.lower, 14.0);
    /// # Ok::<(), umst::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the subproblem is faulty, or the problem is a matroid. Nothing has changed then. Or if memory is
    /// lacking: the session keeps its answers then, and can be restarted again.
    pub fn restart(&mut self, subproblem: &Subproblem) -> Result<(), Error> {
        let began = Instant::now();
        self.run.engine.set_subproblem(&self.owner.problem(), subproblem)?;
        let started = self.start_fresh_engine();
        self.run.begin_solve(began);
        self.earlier_queries = self.run.answers.totals.queries;
        if let Some(schedule) = &mut self.excess_schedule {
            schedule.restart(self.run.answers.all().len());
        }
        started
    }

    /// Drops the engine with its open questions, and starts a fresh one on all that is known now. A
    /// restart calls this, and so does the end of a stale engine.
    pub(super) fn start_fresh_engine(&mut self) -> Result<(), Error> {
        self.run.answers.use_all(super::terms(self.owner.problem()));
        self.early_end = None;
        self.has_pass_ended = false;
        self.run.drop_questions();
        self.run.engine.start_fresh_engine(self.run.answers.all())
    }

    /// Limits on the minimum weight of the present solve, with its offsets, by all answers so far. They
    /// are exact up to the rounding of their sums, and take about as long as two solves.
    /// Both are infinite for a subproblem that has no tree.
    ///
    /// # Errors
    ///
    /// If the problem is a matroid, or memory is lacking.
    pub fn bounds(&mut self) -> Result<Interval, Error> {
        self.run.engine.bounds(self.run.answers.all())
    }

    /// For each edge, how much the minimum weight of the present solve rises at the least if the edge is
    /// fixed in, or out. It asks nothing, and reads each edge once or twice.
    ///
    /// A search can fix an edge the other way once the lower [bound](Self::bounds) plus that rise reaches
    /// its cutoff.
    ///
    /// ```
    /// use umst::{Algorithm, Graph, Options, Problem, Session};
    ///
    /// let triangle = Graph::new(3, &[0, 1, 2], &[1, 2, 0]);
    /// let problem = Problem::new(triangle, &[1.0, 2.0, 4.0], &[3.0, 6.0, 8.0]);
    /// let mut session = Session::new(&problem, &Options::new(Algorithm::CutWeight))?;
    /// session.run(|edge| [2.0, 3.0, 7.0][edge as usize])?;
    /// let costs = session.reduced_costs()?;
    /// // The last edge weighs at least 4, and would take the place of one that weighs 3.
    /// assert_eq!(costs.fixed_in(2), 1.0);
    /// assert_eq!(costs.fixed_out(0), 2.0);
    /// # Ok::<(), umst::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the problem is a matroid, or memory is lacking.
    pub fn reduced_costs(&mut self) -> Result<ReducedCosts<'_>, Error> {
        self.run.engine.reduced_costs(self.run.answers.all())
    }

    /// What is known of an edge's weight by now, without offsets. The first call takes 8 bytes an edge,
    /// and later ones take constant time.
    ///
    /// # Errors
    ///
    /// If there is no such edge, or memory is lacking.
    pub fn limits(&mut self, edge: u32) -> Result<Interval, Error> {
        self.run.engine.limits(edge, self.run.answers.all())
    }
}
