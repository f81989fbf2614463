//! The result of a session on edges.

use super::{Session, terms};
use crate::algorithms::tree::Tree;
use crate::model::answer::Answer;
use crate::model::subproblem::Outcome;
use crate::session::driven::Driven;
use crate::session::run::Pace;
use crate::session::solution::{Solution, Statistics, Summary, Warning};

impl Session<'_> {
    /// The result. Before the run has finished it is the best tree for all answers so far, found
    /// in `O(m log m)` time, with a bound on how much too heavy it can be.
    pub fn solution(&mut self) -> Solution {
        let tree = self.find_tree();
        Solution::new(tree, self.paid(), self.run.warnings.clone())
    }

    /// The same, without copying the answers.
    pub fn into_solution(mut self) -> Solution {
        let tree = self.find_tree();
        self.into_solution_with(tree)
    }

    /// The tree of the present solve, as in [`solution`](Self::solution), without the answers.
    pub fn summary(&mut self) -> Summary {
        let Tree { edges: tree, max_excess, weight: tree_weight, outcome } = self.find_tree();
        let queries = self.run.answers.used.len() - self.earlier_queries;
        Summary { tree, max_excess, tree_weight, outcome, queries }
    }

    pub(crate) fn into_solution_with(mut self, tree: Tree) -> Solution {
        if !self.is_finished() {
            self.run.answers.use_all(terms(self.owner.problem()));
        }
        let statistics = self.statistics();
        Solution::new(tree, (self.run.answers.used, statistics), self.run.warnings)
    }

    /// The answers and statistics of a result. Until the run has finished, any unused answer may
    /// yet be needed, so they are all there.
    #[doc(hidden)]
    pub fn paid(&self) -> (Vec<Answer>, Statistics) {
        let answers = &self.run.answers;
        if self.is_finished() {
            return (answers.used.clone(), self.statistics());
        }
        let (unused, totals) = answers.unused(terms(self.owner.problem()));
        ([&answers.used[..], &unused].concat(), totals.counted_in(self.statistics()))
    }

    pub(crate) fn find_tree(&mut self) -> Tree {
        // The last answer may have finished the run without anyone having asked since.
        if self.advance(Pace::Batches).is_err() {
            // Finding the best tree would take memory that is not there.
            self.run.warn(Warning::OutOfMemory);
            return Tree::none(Outcome::Uncertain);
        }
        match &self.early_tree {
            Some(tree) => tree.clone(),
            None if self.is_finished() => self.run.engine.final_tree(&self.run.answers.used),
            None => self.run.engine.best_tree(self.answers()),
        }
    }
}
