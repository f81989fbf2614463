//! A guess at how long each job takes, so that the shards of a study get similar shares of the work.
//!
//! Every shard must make the same guess, so it comes from the plan alone. The factors are rough ratios
//! from `docs/performance.md`, and only need to tell a long job from a short one.

use super::clock::{MEASURABLE_SECONDS, REPEATS};
use super::plan::Job;
use super::row::RunSpec;

/// The time of BALANCE on narrow intervals. Verifying a result takes about twice that, and making an instance
/// with its optimum four times.
const SECONDS_PER_EDGE: f64 = 1e-7;
/// How many times slower an outside solver is, which reads its graph as text and waits for each answer.
const OUTSIDE: f64 = 50.0;

pub fn expected_seconds(job: &Job) -> f64 {
    let first = &job.runs[0];
    let unit = first.size as f64 * SECONDS_PER_EDGE;
    let plain = unit * difficulty(first);
    let run = |run: &RunSpec| {
        if run.outside {
            return MEASURABLE_SECONDS + OUTSIDE * unit;
        }
        let once = plain * slowness(run);
        let fewest = *REPEATS.start() as f64 * once;
        let most = *REPEATS.end() as f64 * once;
        let timed =
            job.repeats.map_or(MEASURABLE_SECONDS.clamp(fewest, most), |n| f64::from(n) * once);
        timed + (once + 2.0 * unit) * f64::from(run.bounds.unwrap_or(0).saturating_add(1))
    };
    4.0 * unit + plain + job.runs.iter().map(run).sum::<f64>()
}

/// The time on an instance, over that on a sparse one with narrow intervals.
fn difficulty(run: &RunSpec) -> f64 {
    match (run.family.split('+').next(), run.width) {
        (Some("complete"), _) => 0.15,
        (Some("chords"), _) => 20.0,
        (_, Some(width)) => 0.6 + 6.0 * width.min(1.0),
        (_, None) => 4.0,
    }
}

/// The time of a run, over that of BALANCE.
fn slowness(run: &RunSpec) -> f64 {
    let algorithm = match run.algorithm.as_str() {
        "balance" | "cycle" => 1.0,
        "cut" => 8.0,
        "anytime" | "u-red" => 2.5,
        _ => 1.4,
    };
    algorithm * if run.batch.is_some() || run.preprocess { 5.0 } else { 1.0 }
}
