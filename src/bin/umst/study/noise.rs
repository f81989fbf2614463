//! How far a measured time can be trusted. All of this is about the logarithms of times.

use super::row::ResultRow;
use super::statistics::mean;

/// The noise of a run that was timed once, which has no spread to show it.
const SINGLE_REPEAT_NOISE: f64 = 0.15;
/// From this many runs on, their differences show noise that the repeats of one run do not.
pub const MANY_RUNS: usize = 10;
/// A change in the host's speed by more than this factor is taken for an error of measurement.
const HOST_CHANGE: f64 = 3.0;
/// If more than this share of the runs were kept waiting, the other work was there throughout.
const BUSY_SHARE: f64 = 0.1;

/// The variance of a row's median time. It is estimated from the gap between the median and the fastest
/// repeat, which a stall does not affect. A run that was kept waiting has no usable gap, and gets a default.
pub fn variance(row @ ResultRow { outcome, .. }: &ResultRow) -> f64 {
    let repeats = f64::from(outcome.repeats.max(1));
    if repeats < 2.0 || row.was_kept_waiting() {
        return SINGLE_REPEAT_NOISE.powi(2) / repeats;
    }
    // The least of n normal draws is about the root of ln n deviations below their middle.
    let deviation = (outcome.seconds / outcome.fastest_seconds).ln() / repeats.ln().sqrt();
    std::f64::consts::FRAC_PI_2 * deviation.powi(2) / repeats
}

/// Whether a study has shared the machine with other work. A share of its runs is enough to tell, since a
/// short run is interrupted only by chance.
pub fn was_busy<'a>(rows: impl IntoIterator<Item = &'a ResultRow>) -> bool {
    mean(rows.into_iter().map(|row| f64::from(row.was_kept_waiting()))) > BUSY_SHARE
}

/// How much faster the host was at the speed `new` than at `old`, or 0 if that is not known.
pub fn host_change(old: Option<f64>, new: Option<f64>) -> f64 {
    let change = old.zip(new).map(|(old, new)| (new / old).ln());
    change.filter(|log| log.abs() <= HOST_CHANGE.ln()).unwrap_or(0.0)
}
