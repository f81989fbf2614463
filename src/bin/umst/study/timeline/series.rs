//! One measure of one benchmark across versions, with its noise.

use crate::study::noise::{MANY_RUNS, host_change, variance};
use crate::study::row::ResultRow;
use crate::study::statistics::{groups, mean, median, robust_deviation};
use crate::study::words::{count, duration, memory};

/// From this many versions on, the differences between neighbours show the noise of a series.
const LONG: usize = 5;
/// A cost of 0 is replaced by this, since it has no logarithm.
const NO_COST: f64 = 1e-9;

#[derive(Clone, Copy, PartialEq)]
pub enum Measure {
    Time,
    Instructions,
    Memory,
    Cost,
}

impl Measure {
    pub const ALL: [Self; 4] = [Self::Time, Self::Instructions, Self::Memory, Self::Cost];

    pub fn name(self) -> &'static str {
        ["time", "instructions", "memory", "query cost"][self as usize]
    }

    pub fn show(self, value: f64) -> String {
        match self {
            Self::Time => duration(value),
            Self::Memory => memory(value),
            Self::Instructions | Self::Cost => {
                count(if value < 2.0 * NO_COST { 0.0 } else { value })
            }
        }
    }

    /// The logarithm of a row's figure. A time is what it would have been at the host's usual speed.
    fn log(self, row @ ResultRow { run, outcome }: &ResultRow, usual_speed: f64) -> Option<f64> {
        let log = match self {
            Self::Time if run.threads > 1 && row.was_kept_waiting() => return None,
            Self::Time => {
                row.ranked_seconds()?.ln() + host_change(Some(usual_speed), outcome.host_speed)
            }
            Self::Instructions => (outcome.instructions? as f64).ln(),
            Self::Memory => (outcome.peak_bytes? as f64).ln(),
            Self::Cost => outcome.cost.max(NO_COST).ln(),
        };
        log.is_finite().then_some(log)
    }
}

pub struct Series {
    pub measure: Measure,
    /// The number of a version and the logarithm of its figure, oldest first. There is at least one.
    pub points: Vec<(usize, f64)>,
    /// The standard deviation of one logarithm.
    pub noise: f64,
}

impl Series {
    /// `rows` are those of one run, each with the number of its version. A time counts only if its threads
    /// had as many cores as those of the last row.
    pub fn of(measure: Measure, rows: &[(usize, &ResultRow)]) -> Option<Self> {
        let speed = median(rows.iter().filter_map(|(_, row)| row.outcome.host_speed));
        let cores = |row: &ResultRow| row.outcome.cores.map(|cores| cores.min(row.run.threads));
        let last = cores(rows.last()?.1);
        let alike = rows.iter().filter(|(_, row)| {
            measure != Measure::Time || cores(row).zip(last).is_none_or(|(own, last)| own == last)
        });
        let logs = alike.filter_map(|&(version, row)| Some((version, measure.log(row, speed)?)));
        let points = groups(logs, |&(version, _)| version).into_iter();
        let points =
            points.map(|(version, logs)| (version, median(logs.iter().map(|point| point.1))));
        let variance = if measure == Measure::Time {
            median(rows.iter().map(|(_, row)| variance(row)))
        } else {
            0.0
        };
        Self::new(measure, points.collect(), variance.sqrt())
    }

    /// The geometric mean of some series. Each counts relative to the mean at its own first version, so a run
    /// that joins or leaves the suite makes no step.
    pub fn mean(measure: Measure, all: &[&Self], versions: usize) -> Option<Self> {
        let members: Vec<&Self> = all.iter().copied().filter(|it| it.measure == measure).collect();
        let mut by_version = vec![Vec::new(); versions];
        for (member, series) in members.iter().enumerate() {
            series
                .points
                .iter()
                .for_each(|&(version, log)| by_version[version].push((member, log)));
        }
        let mut offsets = vec![None; members.len()];
        let mut points = Vec::<(usize, f64)>::new();
        for (version, logs) in by_version.iter().enumerate().filter(|(_, logs)| !logs.is_empty()) {
            let known = mean(
                logs.iter()
                    .filter_map(|&(member, log)| offsets[member].map(|offset: f64| log - offset)),
            );
            let level = match points.last() {
                None => mean(logs.iter().map(|&(_, log)| log)),
                Some(&(_, last)) if known.is_nan() => last,
                Some(_) => known,
            };
            logs.iter().for_each(|&(member, log)| _ = offsets[member].get_or_insert(log - level));
            points.push((version, level));
        }
        let variance =
            mean(members.iter().map(|series| series.noise.powi(2))) / members.len() as f64;
        Self::new(measure, points, variance.sqrt())
    }

    /// The noise is at least `known`. The differences between neighbours are taken around their median, so
    /// that neither a steady drift nor a few steps pass for noise.
    fn new(measure: Measure, points: Vec<(usize, f64)>, known: f64) -> Option<Self> {
        let mut series = Self { measure, points, noise: known.max(0.0) };
        if series.points.len() >= LONG && measure != Measure::Cost {
            let differences: Vec<f64> =
                series.differences().map(|(_, difference)| difference).collect();
            series.noise =
                series.noise.max(robust_deviation(&differences) / std::f64::consts::SQRT_2);
        }
        (!series.points.is_empty()).then_some(series)
    }

    /// Each version but the first, with its difference from the one before.
    fn differences(&self) -> impl Iterator<Item = (usize, f64)> {
        self.points.windows(2).map(|pair| (pair[1].0, pair[1].1 - pair[0].1))
    }

    pub fn logs(&self) -> Vec<f64> {
        self.points.iter().map(|&(_, log)| log).collect()
    }

    pub fn last_version(&self) -> usize {
        self.points[self.points.len() - 1].0
    }
}

/// Raises the noise of each series of times to the scatter among all of them, which a short history shows
/// better than any one series does.
pub fn share_noise(all: &mut [&mut Series]) {
    let times = all.iter().filter(|series| series.measure == Measure::Time);
    let versions = groups(times.flat_map(|series| series.differences()), |&(version, _)| version);
    let scatters = versions.iter().filter(|(_, differences)| differences.len() >= MANY_RUNS).map(
        |(_, differences)| {
            robust_deviation(
                &differences.iter().map(|&(_, difference)| difference).collect::<Vec<_>>(),
            )
        },
    );
    let scatter = median(scatters) / std::f64::consts::SQRT_2;
    for series in all.iter_mut().filter(|series| series.measure == Measure::Time) {
        series.noise = series.noise.max(scatter);
    }
}
