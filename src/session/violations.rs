//! Answers outside soft limits: counting them, listing them, and telling a person about them.

use std::collections::BTreeSet;
use std::fmt;

use foldhash::HashMap;

use crate::model::answer::Answer;
use crate::model::error::Error;
use crate::model::interval::Interval;
use crate::model::problem::Problem;

/// With fewer answers, a high share of violations may be chance.
const MIN_ANSWERS_TO_STOP: usize = 50;

/// Counts the answers of a run with soft limits as they come, to stop it if most are violations.
pub struct ViolationCount {
    pub answers: usize,
    pub violations: usize,
    /// The greatest share of the answers that may be violations.
    pub max_share: f64,
}

impl ViolationCount {
    pub fn check(&self) -> Result<(), Error> {
        let Self { answers, violations, max_share } = *self;
        if answers >= MIN_ANSWERS_TO_STOP && violations as f64 > max_share * answers as f64 {
            return Err(Error::TooManyViolations { violations, answers });
        }
        Ok(())
    }
}

/// The violations in a session's record. An answer is one if it is outside the limits that its edge was given,
/// or has no weight in common with the earlier answers for that edge.
#[derive(Default)]
pub struct ViolationList {
    pub edges: BTreeSet<u32>,
    pub report: Option<ViolationReport>,
    /// What the answers say of each edge that they have only narrowed.
    narrowed: HashMap<u32, Interval>,
    /// How many of the record's answers it has read.
    seen: usize,
}

impl ViolationList {
    /// Reads the answers that are new since the last call, and returns how many of them are violations.
    pub fn catch_up(&mut self, answers: &[Answer], problem: &Problem) -> usize {
        let mut found = 0;
        for &answer in &answers[self.seen..] {
            if let Some(limits) = self.violated_limits(answer, problem) {
                self.add(answer, limits);
                found += 1;
            }
        }
        self.seen = answers.len();
        self.report.iter_mut().for_each(|report| report.answers = answers.len());
        found
    }

    fn violated_limits(&mut self, answer: Answer, problem: &Problem) -> Option<Interval> {
        let Answer { edge, value } = answer;
        let earlier = self.narrowed.remove(&edge);
        if !value.is_known() {
            self.narrowed.insert(edge, earlier.map_or(value, |earlier| earlier.revised(value)));
        }
        let given = problem.limits(edge as usize);
        if !given.contains(value) && !given.allows_absence(value) {
            return Some(given);
        }
        earlier.filter(|it| !it.intersection(value).is_valid() && !it.allows_absence(value))
    }

    fn add(&mut self, answer: Answer, limits: Interval) {
        self.edges.insert(answer.edge);
        let new = Violation { answer, limits };
        let first = ViolationReport { violations: 0, answers: 0, worst: new };
        let report = self.report.get_or_insert(first);
        report.violations += 1;
        if new.severity() > report.worst.severity() {
            report.worst = new;
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
struct Violation {
    answer: Answer,
    limits: Interval,
}

impl Violation {
    /// How far the answer reaches beyond the limit that it has crossed.
    fn distance(self) -> f64 {
        let Self { answer: Answer { value, .. }, limits } = self;
        (value.upper - limits.upper).max(limits.lower - value.lower)
    }

    /// How many times as wide the limits must be, about their middle, to hold the answer. There is no such number
    /// if they are equal, or if they or the answer are infinite.
    fn widening(self) -> Option<f64> {
        let width = self.limits.upper - self.limits.lower;
        Some(1.0 + 2.0 * self.distance() / width).filter(|it| it.is_finite() && width.is_finite())
    }

    /// A key that is greatest for the violation to report. One that has a `widening` ranks above
    /// all others, because it tells the user how wide to make the limits.
    fn severity(self) -> (Option<f64>, bool, f64) {
        (self.widening(), self.distance().is_finite(), self.distance())
    }
}

/// What a person should know of the answers that were outside their soft limits. Its text says how many there
/// were, which was the worst, and how much wider the limits would have had to be.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ViolationReport {
    violations: usize,
    answers: usize,
    worst: Violation,
}

/// Equality is reflexive, because no answer or limit in a report is NaN.
impl Eq for ViolationReport {}

impl fmt::Display for ViolationReport {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { violations, answers, worst } = *self;
        let Violation { answer: Answer { edge, value }, limits } = worst;
        let were = if violations == 1 { "was outside its" } else { "were outside their" };
        write!(out, "{violations} of {answers} answers {were} limits. ")?;
        write!(out, "The worst is {value} for edge {edge}, whose limits are {limits}")?;
        match (worst.widening(), worst.distance()) {
            (Some(factor), _) => {
                let factor = (100.0 * factor).ceil() / 100.0;
                write!(out, ": they would have had to be {factor} times as wide")?
            }
            (None, f64::INFINITY) => {}
            (None, distance) => write!(out, ": they would have had to reach {distance:?} further")?,
        }
        write!(
            out,
            ". What the result says of the forest holds only if no edge that was never asked is outside its \
             limits too, and no ratio is promised"
        )
    }
}
