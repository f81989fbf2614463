//! Ending a solve before its engine has: at a proof among recalled answers, at `max_excess` or at a cutoff.

use super::{Session, terms};
use crate::algorithms::tree::Tree;
use crate::model::answer::Answer;
use crate::model::error::Error;
use crate::model::subproblem::Outcome;
use crate::session::run::{Pace, Run};

/// A tree that was proven minimum, or good enough, before the engine had finished.
pub struct EarlyEnd {
    tree: Tree,
    /// How many answers the session had when that tree was found.
    answers: usize,
    /// Those of them that the engine has not been told.
    untold: Vec<Answer>,
    /// The greatest excess that the options allow.
    allowed: f64,
}

impl Session<'_> {
    /// Hands out questions, unless the solve can end before they are paid for. Within a batch it checks that
    /// only after a `recall`, so that the order of the answers cannot matter.
    #[inline(never)]
    pub(super) fn advance_or_end_early(&mut self, pace: Pace) -> Result<(), Error> {
        let has_news = std::mem::take(&mut self.has_news);
        let may_check = has_news || self.run.batch.is_answered() || pace == Pace::Asynchronous;
        if may_check && self.run.engine.has_ended(has_news) {
            self.run.finish();
        }
        self.run.hand_out(pace)?;
        if may_check && !self.is_finished() && self.is_check_due() {
            self.check_for_end()?;
        }
        // A fresh engine reads the recalled answers too, so they are part of its proof.
        if self.is_finished() && self.run.engine.is_repeated() {
            self.run.answers.use_all(terms(self.owner.problem()));
        }
        Ok(())
    }

    /// The tree of a solve that has ended early, with any answers that were still under way then.
    pub(super) fn early_tree(&mut self) -> Result<Option<Tree>, Error> {
        let Some(end) = &mut self.early_end else { return Ok(None) };
        let Run { answers, engine, .. } = &mut self.run;
        if answers.all().len() > end.answers {
            end.untold.extend(answers.record.unused());
            answers.use_all(terms(self.owner.problem()));
            let tree = engine.guess(answers.all(), &end.untold)?.tree;
            // The new guess may exceed the allowed excess, and the old tree is then kept, since
            // answers within their limits never raise its bound.
            if tree.max_excess <= end.allowed {
                end.tree = tree;
            }
            end.answers = answers.all().len();
        }
        Ok(Some(end.tree.clone()))
    }

    #[inline]
    fn is_check_due(&mut self) -> bool {
        let answers = &self.run.answers;
        let excess = self.excess_schedule.as_mut();
        self.proof_schedule.is_due(answers)
            || excess.is_some_and(|it| it.is_due(answers.all(), &self.owner.problem()))
    }

    /// Finishes if all answers together prove a tree, or one that is good enough.
    #[cold]
    fn check_for_end(&mut self) -> Result<(), Error> {
        let Run { answers, engine, statistics, .. } = &mut self.run;
        let untold = answers.record.unused();
        let guess = engine.bounded_guess(answers.all(), &untold)?;
        let least_size = || engine.least_size_of_minimum(&guess.tree, answers.all());
        let allowed = self.excess_schedule.as_ref().map(|it| it.allowed(least_size)).transpose()?;
        let is_open = matches!(guess.tree.outcome, Outcome::Uncertain | Outcome::WeightUnknown);
        if is_open && allowed.is_none_or(|allowed| guess.excess.bound > allowed) {
            self.proof_schedule.note(answers, &guess);
            if let (Some(schedule), Some(allowed)) = (&mut self.excess_schedule, allowed) {
                let problem = self.owner.problem();
                let kernel = statistics.kernel_edges;
                schedule.note(guess.excess, allowed, answers.all(), &problem, kernel);
            }
            return Ok(());
        }
        let allowed = allowed.unwrap_or(0.0);
        self.early_end =
            Some(EarlyEnd { tree: guess.tree, answers: answers.all().len(), untold, allowed });
        answers.use_all(terms(self.owner.problem()));
        self.run.finish();
        Ok(())
    }
}
