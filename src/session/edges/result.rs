//! The result of a session on edges.

use super::{Session, terms};
use crate::algorithms::tree::Tree;
use crate::model::answer::Answer;
use crate::model::error::Error;
use crate::model::subproblem::Outcome;
use crate::session::driven::Driven;
use crate::session::run::Pace;
use crate::session::solution::{Solution, Statistics, Summary, Warning};

impl Session<'_> {
    /// The result. Before the run has finished it is the best tree for all answers so far, found
    /// in `O(m log m)` time, with a bound on how much too heavy it can be.
    pub fn solution(&mut self) -> Solution {
        let tree = self.find_tree();
        self.solution_with(tree)
    }

    pub(crate) fn solution_with(&mut self, tree: Tree) -> Solution {
        Solution::new(tree, self.paid(), self.run.warnings.clone(), self.violations())
    }

    /// Like [`solution`](Self::solution), but it ends the session and so need not copy the answers.
    pub fn into_solution(mut self) -> Solution {
        let tree = self.find_tree();
        self.into_solution_with(tree)
    }

    /// The tree of the present solve, as in [`solution`](Self::solution), without the answers.
    pub fn summary(&mut self) -> Summary {
        let Tree { edges: tree, max_excess, weight: tree_weight, outcome } = self.find_tree();
        let queries = self.run.answers.totals.queries - self.earlier_queries;
        Summary { tree, max_excess, tree_weight, outcome, queries }
    }

    pub(crate) fn into_solution_with(mut self, tree: Tree) -> Solution {
        if !self.is_finished() {
            self.run.answers.use_all(terms(self.owner.problem()));
        }
        let statistics = self.statistics();
        let violations = self.violations();
        Solution::new(
            tree,
            (self.run.answers.record.into_used(), statistics),
            self.run.warnings,
            violations,
        )
    }

    /// The answers and statistics of a result. Until the run has finished, any unused answer may
    /// yet be needed, so they are all there.
    #[doc(hidden)]
    pub fn paid(&self) -> (Vec<Answer>, Statistics) {
        let answers = &self.run.answers;
        let mut list = answers.record.used();
        if self.is_finished() {
            return (list, self.statistics());
        }
        list.extend(answers.record.unused());
        let totals = answers.totals_with_unused(terms(self.owner.problem()));
        (list, totals.counted_in(self.statistics()))
    }

    /// The tree of the present solve, or none if there is no memory to find it.
    pub(crate) fn find_tree(&mut self) -> Tree {
        let tree = self.try_find_tree().unwrap_or_else(|_| {
            self.run.warn(Warning::OutOfMemory);
            Tree::none(Outcome::Uncertain)
        });
        self.allowing_for_violations(tree)
    }

    fn try_find_tree(&mut self) -> Result<Tree, Error> {
        // The last answer may have finished the run without anyone having asked since.
        match self.advance(Pace::Batches) {
            Ok(()) | Err(Error::TooManyViolations { .. }) => {}
            Err(error) => return Err(error),
        }
        let has_final_tree = self.is_finished() && !self.run.engine.is_stale();
        let early_tree = self.early_tree()?;
        let answers = &self.run.answers;
        let tree = match early_tree {
            Some(tree) => tree,
            None if has_final_tree => self.run.engine.final_tree(answers.all())?,
            None => self.run.engine.guess(answers.all(), &answers.record.unused())?.tree,
        };
        if answers.moved.is_empty() { Ok(tree) } else { self.allowing_for_moves(tree) }
    }

    /// The engine has seen the answers as the tolerance has moved them. The tree is certain only if it is
    /// also minimum for the answers as they were paid for.
    #[cold]
    fn allowing_for_moves(&mut self, tree: Tree) -> Result<Tree, Error> {
        self.run.warn(Warning::MovedAnswers);
        if tree.max_excess == f64::INFINITY {
            return Ok(tree);
        }
        let answers = &self.run.answers;
        let excess =
            self.run.engine.excess_for_weights(&tree.edges, answers.all(), &answers.moved)?;
        if excess <= tree.max_excess {
            return Ok(tree);
        }
        Ok(Tree { max_excess: excess, weight: None, outcome: Outcome::Uncertain, ..tree })
    }
}
