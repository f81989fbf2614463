//! When to check whether the forest is proven good enough.
//!
//! A check takes a good part of the time of a whole solve, so there must be few. Each answer lowers the bound
//! on the excess by some share of the width of its interval, and that share changes slowly. So the next
//! check waits until the answered widths could have closed the gap, at a somewhat higher share than the last
//! two checks have shown. Most of the gap is gone by then, and the checks close in on the stop from below.

use crate::model::answer::Answer;
use crate::model::error::Error;
use crate::model::problem::Problem;
use crate::offline::best_guess::Excess;
use crate::session::options::Options;
use crate::tuning::checks::{
    EXCESS_GROWTH, FALL_MARGIN, MAX_SMALL_KERNEL, MAX_WIDTH_PER_GAIN, MIN_FALL,
};

pub struct ExcessSchedule {
    max_excess: f64,
    max_relative_excess: Option<f64>,
    /// How many answers the session had when the present solve began.
    first: usize,
    last: Option<FailedCheck>,
}

/// A check that found the bound too high, and what has happened since.
struct FailedCheck {
    excess: Excess,
    /// How far the bound was above what is allowed.
    gap: f64,
    /// The next check waits for so many answers in all, and for the widths since to add up to so much.
    due_answers: usize,
    due_width: f64,
    /// The sum of the widths since, over the first `counted` answers of the session.
    width: f64,
    counted: usize,
}

impl ExcessSchedule {
    /// There is none unless the options allow some excess.
    pub fn new(options: &Options) -> Option<Self> {
        let Options { max_excess, max_relative_excess, .. } = *options;
        let max_excess = max_excess.or(max_relative_excess.map(|_| 0.0))?;
        Some(Self { max_excess, max_relative_excess, first: 0, last: None })
    }

    /// The greatest excess that is allowed. `least_size` gives a lower bound on the absolute value of the minimum
    /// weight, and is called only if the excess may be a share of that.
    pub fn allowed(&self, least_size: impl FnOnce() -> Result<f64, Error>) -> Result<f64, Error> {
        let Some(share) = self.max_relative_excess else { return Ok(self.max_excess) };
        Ok(self.max_excess.max((share * least_size()?).min(f64::MAX)))
    }

    /// Begins again for a new solve, when the session has so many answers.
    pub fn restart(&mut self, answers: usize) {
        self.first = answers;
        self.last = None;
    }

    /// Whether it is time for a check, given all answers of the session.
    #[inline]
    pub fn is_due(&mut self, answers: &[Answer], problem: &Problem) -> bool {
        let Some(last) = &mut self.last else { return true };
        if answers.len() < last.due_answers {
            return false;
        }
        last.count(answers, problem);
        last.width >= last.due_width
    }

    /// Notes a check that has found the bound too high, in a solve whose kernel has so many edges.
    pub fn note(
        &mut self,
        excess: Excess,
        allowed: f64,
        answers: &[Answer],
        problem: &Problem,
        kernel: usize,
    ) {
        let gap = excess.bound - allowed;
        let mut wait = 1;
        let mut due_width = 0.0;
        if kernel > MAX_SMALL_KERNEL {
            wait = ((answers.len() - self.first) / EXCESS_GROWTH).max(excess.unbounded).max(1);
            if excess.bound.is_finite() {
                self.last.iter_mut().for_each(|last| last.count(answers, problem));
                due_width = gap / self.fall_per_width(gap);
            }
        }
        let counted = answers.len();
        let due_answers = counted + wait;
        self.last = Some(FailedCheck { excess, gap, due_answers, due_width, width: 0.0, counted });
    }

    /// The share of each answered width by which the gap is taken to fall from now on. Until that has
    /// been measured, it is all of the width.
    fn fall_per_width(&self, gap: f64) -> f64 {
        let measured = self.last.as_ref().map(|last| (last.gap - gap) / last.width);
        measured
            .filter(|fall| fall.is_finite())
            .map_or(1.0, |fall| MIN_FALL.max(FALL_MARGIN * fall))
    }
}

impl FailedCheck {
    /// Adds up the widths of the new answers' edges. A huge or infinite width counts only as much as the
    /// bound shows to be at stake in one exchange.
    fn count(&mut self, answers: &[Answer], problem: &Problem) {
        let most = MAX_WIDTH_PER_GAIN * self.excess.greatest_gain;
        for answer in &answers[self.counted..] {
            let limits = problem.limits(answer.edge as usize);
            self.width += most.min(limits.upper - limits.lower);
        }
        self.counted = answers.len();
    }
}
