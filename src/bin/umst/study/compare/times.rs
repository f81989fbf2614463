//! Whether times have grown by more than their noise: those of single runs, of groups, and of all.
//!
//! All is done on the logarithm of a new time over the old one, so a mean is a geometric mean.

use super::RowPair;
use crate::study::noise::{MANY_RUNS, host_change, variance};
use crate::study::related::related;
use crate::study::results::list;
use crate::study::row::{ResultRow, RunSpec};
use crate::study::statistics::{groups, mean, robust_deviation};
use crate::study::tolerance::{
    STANDARD_ERRORS_OF_ALL, STANDARD_ERRORS_OF_GROUP, STANDARD_ERRORS_OF_RUN, Tolerance,
};
use crate::study::words::duration;

/// How the time of one run has changed.
struct TimeGrowth<'a> {
    pair: &'a RowPair<'a>,
    /// The logarithm of the new median time over the old one.
    log: f64,
    /// The variance of `log`, from the spread of the repeats.
    variance: f64,
    /// The lesser of `log` and the same figure for the fastest repeats. Noise only ever adds time, so a single
    /// run is judged by this.
    least: f64,
}

pub struct Times<'a> {
    growths: Vec<TimeGrowth<'a>>,
    /// The variance of the changes among the runs. It is a robust estimate, so a few real changes do not raise it.
    scatter: f64,
    /// The runs whose times cannot be compared, by the reason.
    skipped: Vec<(&'static str, Vec<&'a RunSpec>)>,
}

impl<'a> Times<'a> {
    pub fn of(pairs: &'a [RowPair<'a>]) -> Self {
        let growths: Vec<TimeGrowth> =
            pairs.iter().filter(|pair| why_incomparable(pair).is_none()).map(growth).collect();
        let logs: Vec<f64> = growths.iter().map(|growth| growth.log).collect();
        let scatter = if logs.len() >= MANY_RUNS { robust_deviation(&logs).powi(2) } else { 0.0 };
        let skipped = groups(pairs, |pair| why_incomparable(pair)).into_iter().filter_map(
            |(reason, pairs)| Some((reason?, pairs.iter().map(|pair| pair.run).collect())),
        );
        Self { growths, scatter, skipped: skipped.collect() }
    }

    pub fn uncompared(&self) -> impl Iterator<Item = String> {
        self.skipped.iter().filter_map(|(reason, runs)| {
            list(&format!("with times that were NOT compared, since {reason}"), runs.iter())
        })
    }

    pub fn summary(&self) -> String {
        match self.growths.len() {
            0 => match self.skipped.first() {
                Some((reason, _)) => format!("no times, since {reason}"),
                None => "no times".into(),
            },
            count => {
                let factor = mean(self.growths.iter().map(|growth| growth.log)).exp();
                let raw = |TimeGrowth { pair, .. }: &TimeGrowth| {
                    (pair.new.outcome.seconds / pair.old.outcome.seconds).ln()
                };
                let raw = mean(self.growths.iter().map(raw)).exp();
                let correction = match format!("{raw:.2}") == format!("{factor:.2}") {
                    true => String::new(),
                    false => {
                        format!(" ({raw:.2} before waiting and the host's speed are taken out)")
                    }
                };
                format!(
                    "the times of {count}, which are {factor:.2} times the old ones on average{correction}"
                )
            }
        }
    }

    pub fn regressions(&self, tolerance: Tolerance) -> impl Iterator<Item = String> {
        let all: Vec<&TimeGrowth> = self.growths.iter().collect();
        let whole =
            self.slowdown(&all, tolerance.all, STANDARD_ERRORS_OF_ALL).filter(|_| all.len() > 1);
        let whole = whole
            .map(|factor| format!("All runs together are slower: {factor:.2} times the old time"));
        let is_slower = |growth: &&TimeGrowth| {
            growth.least
                > tolerance.part.ln_1p()
                    + STANDARD_ERRORS_OF_RUN * (growth.variance + self.scatter).sqrt()
        };
        let single = self.growths.iter().filter(is_slower).map(|TimeGrowth { pair, .. }| {
            format!(
                "{}: from {} to {}",
                pair.run,
                duration(pair.old.outcome.seconds),
                duration(pair.new.outcome.seconds)
            )
        });
        whole.into_iter().chain(self.slower_groups(tolerance)).chain(list("slower", single))
    }

    fn slower_groups(&self, tolerance: Tolerance) -> Option<String> {
        let groups = related(&self.growths, |growth| growth.pair.run).into_iter();
        let slower = groups.filter_map(|(name, members)| {
            let factor = self.slowdown(&members, tolerance.part, STANDARD_ERRORS_OF_GROUP)?;
            Some(format!("\n  {name}: {factor:.2} times the old time"))
        });
        Some(slower.collect::<String>())
            .filter(|lines| !lines.is_empty())
            .map(|lines| format!("Some groups of runs are slower:{lines}"))
    }

    /// The mean factor of some runs, if it is beyond the tolerance and that many standard errors.
    fn slowdown(&self, members: &[&TimeGrowth], tolerance: f64, errors: f64) -> Option<f64> {
        let log = mean(members.iter().map(|growth| growth.log));
        let variance = mean(members.iter().map(|growth| growth.variance)).max(self.scatter);
        (log > tolerance.ln_1p() + errors * (variance / members.len() as f64).sqrt())
            .then(|| log.exp())
    }
}

/// Why the times of a pair cannot be compared.
fn why_incomparable(pair @ RowPair { run, old, new }: &RowPair) -> Option<&'static str> {
    let cores = old.outcome.cores.zip(new.outcome.cores);
    if old.outcome.machine != new.outcome.machine {
        Some("the machines differ")
    } else if cores.is_some_and(|(old, new)| old.min(run.threads) != new.min(run.threads)) {
        Some("one side had too few cores for its threads")
    } else if run.outside && (old.has_not_exited() || new.has_not_exited()) {
        Some("the solver did not exit, and has no CPU time")
    } else if !run.outside && needs_cpu_time(pair) && cpu_growth(pair).is_none() {
        Some("one side was kept waiting, and the other has no CPU time")
    } else {
        None
    }
}

/// Whether CPU times must be compared. The wall time of an outside solver is mostly its pipe's, and that of
/// several threads cannot be corrected for waiting.
fn needs_cpu_time(RowPair { run, old, new }: &RowPair) -> bool {
    run.outside || (run.threads > 1 && (old.was_kept_waiting() || new.was_kept_waiting()))
}

fn cpu_growth(RowPair { old, new, .. }: &RowPair) -> Option<f64> {
    Some((new.outcome.cpu_seconds? / old.outcome.cpu_seconds?).ln()).filter(|log| log.is_finite())
}

fn growth<'a>(pair: &'a RowPair<'a>) -> TimeGrowth<'a> {
    let RowPair { old, new, .. } = pair;
    let middle = |row: &ResultRow| row.outcome.seconds * row.running_share();
    let fastest = |row: &ResultRow| row.outcome.fastest_seconds.min(middle(row));
    let wall = ((middle(new) / middle(old)).ln(), (fastest(new) / fastest(old)).ln());
    let (log, least) =
        cpu_growth(pair).filter(|_| needs_cpu_time(pair)).map_or(wall, |log| (log, log));
    let host = host_change(old.outcome.host_speed, new.outcome.host_speed);
    let log = log + host;
    let least = least + host.min(0.0);
    TimeGrowth { pair, log, variance: variance(old) + variance(new), least: least.min(log) }
}
