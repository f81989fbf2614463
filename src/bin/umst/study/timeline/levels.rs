//! Cuts a noisy series into levels, and finds the steps and the drift between them.
//!
//! The values are logarithms, so a difference is a factor. The cuts come from binary segmentation: a stretch
//! is cut where the means of its two parts differ most, as long as noise cannot explain the difference.

use std::ops::Range;

use crate::study::statistics::{mean, median};

/// A cut needs a difference of this many standard errors.
const STANDARD_ERRORS_OF_CUT: f64 = 3.5;
/// Sums of the same numbers may differ by this much through rounding.
const ROUNDING: f64 = 1e-11;

#[derive(Clone)]
pub struct Level {
    /// The places in the series that are on this level.
    pub places: Range<usize>,
    pub log: f64,
    /// Its first value and its last.
    ends: [f64; 2],
}

#[derive(Clone, Copy, PartialEq, Debug)]
pub enum ChangeKind {
    /// A change from one version to the next.
    Step,
    /// A change over several versions, of which none made a step.
    Drift,
    /// From the best earlier level to the last one.
    Total,
}

/// A series in levels, with the rule by which a difference between two of them counts.
pub struct Levels {
    levels: Vec<Level>,
    noise: f64,
    tolerance: f64,
    errors: f64,
}

impl Levels {
    /// `noise` is the standard deviation of one value. A change counts if it exceeds the share `tolerance` by
    /// `errors` standard errors.
    pub fn new(logs: &[f64], noise: f64, tolerance: f64, errors: f64) -> Self {
        let mut levels = Vec::new();
        let mut stretches = Vec::new();
        stretches.push(0..logs.len());
        while let Some(places) = stretches.pop() {
            match cut(&logs[places.clone()], noise).map(|cut| places.start + cut) {
                Some(cut) => stretches.extend([cut..places.end, places.start..cut]),
                None => {
                    let ends = [logs[places.start], logs[places.end - 1]];
                    levels.push(Level {
                        log: median(logs[places.clone()].iter().copied()),
                        places,
                        ends,
                    })
                }
            }
        }
        Self { levels, noise, tolerance: tolerance.ln_1p(), errors }
    }

    /// By how much the difference of two levels exceeds what is allowed.
    fn excess(&self, from: &Level, to: &Level) -> f64 {
        let error = standard_error(self.noise, from.places.len(), to.places.len());
        (to.log - from.log).abs() - self.tolerance - self.errors * error - ROUNDING
    }

    /// Whether two neighbouring levels are a sudden change. A steady drift is cut into levels too, but there
    /// the two versions at the cut differ little.
    fn is_step(&self, from: &Level, to: &Level) -> bool {
        self.excess(from, to) > 0.0 && (to.ends[0] - from.ends[1]).abs() > self.tolerance
    }

    /// The steps, and between them the greatest rise and the greatest fall.
    pub fn changes(&self) -> Vec<(ChangeKind, [&Level; 2])> {
        let steps = self.levels.windows(2).map(|pair| [&pair[0], &pair[1]]);
        let steps = steps.filter(|[from, to]| self.is_step(from, to));
        let stretches = self.levels.chunk_by(|from, to| !self.is_step(from, to));
        let drifts =
            stretches.flat_map(|levels| [true, false].map(|rises| self.drift(levels, rises)));
        steps
            .map(|step| (ChangeKind::Step, step))
            .chain(drifts.flatten().map(|drift| (ChangeKind::Drift, drift)))
            .collect()
    }

    fn drift<'a>(&self, levels: &'a [Level], rises: bool) -> Option<[&'a Level; 2]> {
        let pairs =
            (1..levels.len()).filter_map(|last| self.greatest_change(&levels[..=last], rises));
        pairs.max_by(|[a, b], [c, d]| self.excess(a, b).total_cmp(&self.excess(c, d)))
    }

    /// The earlier level that the last one exceeds by most, and the last one, unless noise explains the rise.
    pub fn regression(&self) -> Option<[&Level; 2]> {
        self.greatest_change(&self.levels, true)
    }

    fn greatest_change<'a>(&self, levels: &'a [Level], rises: bool) -> Option<[&'a Level; 2]> {
        let (last, earlier) = levels.split_last()?;
        let changes = earlier
            .iter()
            .filter(|from| (last.log > from.log) == rises && self.excess(from, last) > 0.0);
        changes
            .max_by(|a, b| self.excess(a, last).total_cmp(&self.excess(b, last)))
            .map(|from| [from, last])
    }
}

fn standard_error(noise: f64, one: usize, other: usize) -> f64 {
    noise * (1.0 / one as f64 + 1.0 / other as f64).sqrt()
}

/// The place at which the means on either side differ most, unless noise explains the difference.
fn cut(logs: &[f64], noise: f64) -> Option<usize> {
    let middle = mean(logs.iter().copied());
    let mut sum = 0.0;
    let scores = (1..logs.len()).map(|left| {
        let right = logs.len() - left;
        sum += logs[left - 1] - middle;
        let difference = (sum / left as f64 + sum / right as f64).abs();
        (difference / standard_error(noise + ROUNDING, left, right), left)
    });
    let (score, place) = scores.max_by(|one, other| one.0.total_cmp(&other.0))?;
    (score > STANDARD_ERRORS_OF_CUT).then_some(place)
}
