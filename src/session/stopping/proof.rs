//! Stopping because the available answers, asked for or not, prove a tree.
//!
//! A run with other settings than the one that queried some answers asks in another order, and could
//! query many more before it reaches those that it has.

use crate::algorithms::tree::Tree;
use crate::model::subproblem::Outcome;
use crate::session::answers::Answers;
use crate::tuning::checks::PROOF_GROWTH;

/// When to look for a proof.
#[derive(Default)]
pub struct ProofSearch {
    /// How many answers there were at the first search, and at the last.
    searched: Option<(usize, usize)>,
}

impl ProofSearch {
    /// The tree that all answers prove, if it is time to look for one and there is one.
    pub fn find(
        &mut self,
        answers: &Answers<u32>,
        best_tree: impl FnOnce() -> Tree,
    ) -> Option<Tree> {
        let count = answers.all().len();
        let is_due = match self.searched {
            // Before the first purchase, every answer that has been recalled is taken into account.
            None => true,
            Some((_, last)) if answers.newly_queried() == 0 => count > last,
            // Once all are used, the run is where its own order would have led it.
            Some((first, last)) => {
                answers.has_unused() && count > last + (last - first) / PROOF_GROWTH
            }
        };
        if !answers.has_recalled() || !is_due {
            return None;
        }
        let first =
            self.searched.filter(|_| answers.newly_queried() > 0).map_or(count, |(first, _)| first);
        self.searched = Some((first, count));
        Some(best_tree())
            .filter(|tree| !matches!(tree.outcome, Outcome::Uncertain | Outcome::WeightUnknown))
    }
}
