//! When to check whether all answers, asked for or not, prove a tree.
//!
//! A run with other settings than the one that queried some answers asks in another order, and could
//! query many more before it reaches those that it has. The engine still goes on from where it is, since a
//! fresh one would forget what BALANCE has charged, and with that its ratio.

use crate::session::answers::Answers;
use crate::subproblem::trees::Guess;
use crate::tuning::checks::{ANSWERS_PER_UNUSED, PROOF_GROWTH};

#[derive(Default)]
pub struct ProofSchedule {
    last: Option<FailedSearch>,
}

/// How things stood at a check that found no proof.
#[derive(Clone, Copy)]
struct FailedSearch {
    answers: usize,
    newly_queried: usize,
    /// No proof is possible before so many more answers have come.
    missing: usize,
}

impl ProofSchedule {
    /// The first check comes before the first new query. Once all recalled answers are used, the run is
    /// where its own order would have led it, and needs no more checks.
    #[inline]
    pub fn is_due(&self, answers: &Answers<u32>) -> bool {
        let Some(last) = self.last else { return answers.record.has_recalled() };
        let unused = answers.record.unused_count();
        let since = answers.all().len() - last.answers;
        if unused == 0 || since < last.missing.max(1) {
            return false;
        }
        // An unused answer saves only a few queries. So with few of them, the engine would end by itself
        // soon after a proof exists, and hardly any check would fall in between.
        let is_worthwhile = ANSWERS_PER_UNUSED * unused >= since;
        answers.newly_queried() == 0 || (is_worthwhile && since > last.newly_queried / PROOF_GROWTH)
    }

    /// Notes a check that has found no proof.
    pub fn note(&mut self, answers: &Answers<u32>, guess: &Guess) {
        self.last = answers.record.has_recalled().then(|| FailedSearch {
            answers: answers.all().len(),
            newly_queried: answers.newly_queried(),
            missing: guess.fewest_answers_to_a_proof(),
        });
    }
}
