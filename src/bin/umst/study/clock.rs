//! Repeats a run, and finds how long it took and how long other work kept it waiting.

use std::time::{Duration, Instant};

use super::StudyError;
use super::host_speed::SpeedProbe;
use super::row::{MAX_WAITING, RunOutcome};
use super::statistics::{median, quantile};
use crate::platform::usage::{self, Usage};
use umst::Statistics;
use umst::structures::workers::thread_count;

/// Unless a suite says how often, a run is repeated until it has taken this long, within these bounds.
pub const MEASURABLE_SECONDS: f64 = 0.03;
pub const REPEATS: std::ops::RangeInclusive<usize> = 3..=100;
/// The speed of the host is measured again each time the repeats have run for this long.
const SECONDS_PER_SPEED: f64 = 0.004;
/// A new thread can share its parent's core for a few ticks of the scheduler, so a probe ignores its start.
/// The rest is long enough for every competing thread to get several turns.
const PROBE_START: Duration = Duration::from_millis(30);
const PROBE: Duration = Duration::from_millis(40);

/// A repeat that is shorter than this is cheap to redo, and one wait can make it many times as long.
const SHORT_SECONDS: f64 = 0.1;

/// The times of one repeat of a run.
pub struct Repetition {
    pub seconds: f64,
    pub phases: Option<Statistics>,
    pub usage: Option<Usage>,
}

impl Repetition {
    /// The time that a repeat on one thread would have taken with a core to itself. Sleeping is the code's
    /// own doing, so a repeat that slept keeps its wall time.
    fn running_seconds(&self) -> f64 {
        let preempted = self.usage.filter(|used| used.preemptions > 0 && used.sleeps == 0);
        preempted.map_or(self.seconds, |used| used.cpu_seconds.min(self.seconds))
    }

    fn was_interrupted(&self) -> bool {
        self.usage.is_some_and(|used| used.cpu_seconds < (1.0 - MAX_WAITING) * self.seconds)
    }
}

/// Repeats a run on `threads` threads, `count` times or until it is measurable, and fills in its times.
pub fn repeat(
    count: Option<u32>,
    threads: usize,
    repetition: impl Fn() -> Result<Repetition, StudyError>,
) -> Result<RunOutcome, StudyError> {
    let mut speed_probe = SpeedProbe::new();
    let mut repetitions = Vec::new();
    let mut total = 0.0;
    let mut speeds = vec![speed_probe.speed()];
    let mut last_speed = 0.0;
    let bounds = count.map_or(REPEATS, |count| count as usize..=count as usize);
    while repetitions.len() < *bounds.start()
        || (repetitions.len() < *bounds.end() && total < MEASURABLE_SECONDS)
    {
        let has_median = bounds.start() >= REPEATS.start();
        let repetition =
            if has_median || threads > 1 { repetition()? } else { uninterrupted(&repetition)? };
        total += repetition.running_seconds();
        repetitions.push(repetition);
        if total - last_speed >= SECONDS_PER_SPEED {
            speeds.push(speed_probe.speed());
            last_speed = total;
        }
    }
    let waited = waited(&repetitions, threads).map(|share| (share * 1e3).round() / 1e3);
    Ok(RunOutcome { host_speed: Some(median(speeds)), waited, ..times(&repetitions) })
}

/// Redoes a short repeat that lost its core, twice at the most. This is for runs with too few repeats for a
/// median to discard it.
fn uninterrupted(
    repetition: impl Fn() -> Result<Repetition, StudyError>,
) -> Result<Repetition, StudyError> {
    let mut last = repetition()?;
    for _ in 0..2 {
        if last.seconds < SHORT_SECONDS && last.was_interrupted() {
            last = repetition()?;
        }
    }
    Ok(last)
}

/// An outcome with only the columns that come from the repeats.
pub fn times(repetitions: &[Repetition]) -> RunOutcome {
    let time = |share| quantile(repetitions.iter().map(|repetition| repetition.seconds), share);
    let middle = |of: fn(&Repetition) -> Option<f64>| {
        repetitions.iter().map(of).collect::<Option<Vec<_>>>().map(median)
    };
    RunOutcome {
        repeats: repetitions.len() as u32,
        seconds: time(0.5),
        fastest_seconds: time(0.0),
        slowest_seconds: time(1.0),
        cpu_seconds: middle(|repetition| Some((repetition.usage?.cpu_seconds * 1e6).round() / 1e6)),
        filter_seconds: middle(|repetition| Some(repetition.phases.as_ref()?.filter_seconds)),
        reduce_seconds: middle(|repetition| Some(repetition.phases.as_ref()?.reduce_seconds)),
        query_seconds: middle(|repetition| Some(repetition.phases.as_ref()?.query_seconds)),
        ..RunOutcome::default()
    }
}

/// The share of a run's time for which other work kept it off its cores.
fn waited(repetitions: &[Repetition], threads: usize) -> Option<f64> {
    let preemptions: i64 = repetitions
        .iter()
        .map(|repetition| Some(repetition.usage?.preemptions))
        .sum::<Option<_>>()?;
    if preemptions == 0 {
        return Some(0.0);
    }
    if threads == 1 {
        let wall = median(repetitions.iter().map(|repetition| repetition.seconds));
        return Some(1.0 - median(repetitions.iter().map(Repetition::running_seconds)) / wall);
    }
    // One probe can meet a short burst of other work, which the repeats did not.
    let first = probe(threads)?;
    Some(if first > MAX_WAITING { first.min(probe(threads)?) } else { first })
}

/// Spins `threads` threads, and returns the share of their time for which they got no core. A run's own CPU
/// time cannot show that, since its threads are sometimes idle.
fn probe(threads: usize) -> Option<f64> {
    let threads = threads.min(thread_count(0));
    let start = Instant::now();
    let spin = move |time| while start.elapsed() < time {};
    let helpers = (1..threads)
        .map(|_| std::thread::Builder::new().spawn(move || spin(PROBE_START + PROBE)).ok());
    let helpers: Vec<_> = helpers.collect::<Option<_>>()?;
    spin(PROBE_START);
    let ((), used) = usage::during(|| {
        spin(PROBE_START + PROBE);
        helpers.into_iter().for_each(|helper| _ = helper.join());
    });
    Some((1.0 - used?.cpu_seconds / (threads as f64 * PROBE.as_secs_f64())).max(0.0))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_time_that_was_taken_from_a_run_counts_as_waiting() {
        let waited = |sleeps, preemptions| {
            let usage = Some(Usage { cpu_seconds: 3.0, sleeps, preemptions, peak_bytes: 0 });
            repeat(Some(3), 1, || Ok(Repetition { seconds: 4.0, phases: None, usage }))
                .unwrap()
                .waited
        };
        assert_eq!([waited(0, 5), waited(1, 5), waited(0, 0)], [0.25, 0.0, 0.0].map(Some));
    }

    #[test]
    fn a_single_repeat_that_was_interrupted_is_done_again() {
        let seconds = |walls: [f64; 3]| {
            let walls = std::cell::RefCell::new(walls.into_iter());
            let usage =
                Some(Usage { cpu_seconds: 0.001, sleeps: 1, preemptions: 1, peak_bytes: 0 });
            let repetition = || {
                Ok(Repetition { seconds: walls.borrow_mut().next().unwrap(), phases: None, usage })
            };
            repeat(Some(1), 1, repetition).unwrap().seconds
        };
        assert_eq!([[0.005, 0.001, 0.009], [0.005; 3]].map(seconds), [0.001, 0.005]);
    }
}
