//! The session's part in soft limits and absent edges: it starts one pass after another, and reports violations.

use super::Session;
use crate::algorithms::tree::Tree;
use crate::model::error::Error;
use crate::model::subproblem::Outcome;
use crate::session::run::Pace;
use crate::session::solution::Warning;

impl Session<'_> {
    /// Hands out questions. Whenever a stale engine has ended, a fresh one goes on in its place.
    #[inline(never)]
    pub(super) fn advance_through_passes(&mut self, pace: Pace) -> Result<(), Error> {
        // A run can stop early while queries are still open. If one of those then violates its limits, the
        // bound that allowed the stop no longer holds, and the run must go on.
        let has_late_violation = self.run.engine.take_new_violation() && self.is_finished();
        if has_late_violation && self.run.engine.is_stale() {
            self.end_pass();
        }
        self.run.check_violations()?;
        loop {
            if self.has_pass_ended {
                // A fresh engine would ask the waiting questions again, and they may be paid for already.
                if !self.run.batch.is_answered() {
                    return Ok(());
                }
                self.start_fresh_engine()?;
            }
            self.advance_or_end_early(pace)?;
            // Using a recalled violation sets the flag too. It is cleared, or the next call would take that
            // violation for one that has arrived after the run had stopped.
            self.run.engine.take_new_violation();
            if !(self.is_finished() && self.early_end.is_none() && self.run.engine.is_stale()) {
                return Ok(());
            }
            self.end_pass();
        }
    }

    /// Notes that only the pass has ended, and not the run.
    fn end_pass(&mut self) {
        self.run.reopen();
        self.early_end = None;
        self.has_pass_ended = true;
    }

    /// Counts the violations among the answers that have just been recalled, which start at the
    /// position `first`. A violation or an absent edge among them makes the engine stale.
    pub(super) fn note_recalled(&mut self, first: usize) {
        let answers = &mut self.run.answers;
        let mut is_stale = answers.all()[first..].iter().any(|answer| answer.value.is_absent());
        if answers.admission.is_soft {
            let problem = self.owner.problem();
            self.violations.catch_up(&answers.all()[..first], &problem);
            let violations = self.violations.catch_up(answers.all(), &problem);
            answers.violation_count.answers += answers.all().len() - first;
            answers.violation_count.violations += violations;
            is_stale |= violations > 0;
        }
        if is_stale {
            self.run.engine.mark_stale();
        }
    }

    /// Lists the violations so far, and warns of them. If there are any, it changes an outcome that
    /// calls the tree certain.
    #[inline]
    pub(super) fn allowing_for_violations(&mut self, mut tree: Tree) -> Tree {
        if !self.run.answers.admission.is_soft {
            return tree;
        }
        self.violations.catch_up(self.run.answers.all(), &self.owner.problem());
        if let Some(report) = self.violations.report {
            self.run.warnings.retain(|warning| !matches!(warning, Warning::Violations(_)));
            self.run.warn(Warning::Violations(report));
            tree.outcome = match tree.outcome {
                Outcome::Certain => Outcome::LimitsViolated,
                Outcome::WeightUnknown => Outcome::Uncertain,
                other => other,
            };
        }
        tree
    }

    /// With soft limits: the edges whose answers so far were outside their limits, ascending.
    #[inline]
    pub fn violations(&mut self) -> Vec<u32> {
        if !self.run.answers.admission.is_soft {
            return Vec::new();
        }
        self.violations.catch_up(self.run.answers.all(), &self.owner.problem());
        self.violations.edges.iter().copied().collect()
    }
}
