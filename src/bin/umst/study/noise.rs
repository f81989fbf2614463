//! How far a measured time can be trusted. All of this is about the logarithms of times.

use super::row::Row;
use super::statistics::mean;

/// The noise of a run that was timed once, which has no spread to show it.
const LONE_NOISE: f64 = 0.15;
/// From this many runs on, their differences show noise that the repeats of one run do not.
pub const MANY: usize = 10;
/// A host that seems to have changed its speed by more than this factor was misjudged by a stall.
const HOST_CHANGE: f64 = 3.0;
/// If more than this share of the runs were kept waiting, the other work was there throughout.
const BUSY_SHARE: f64 = 0.1;

/// The variance of a median time. It falls with the number of repeats, and comes from the faster half of
/// them, which a stall does not reach. The spread of a run that was kept waiting is only that of the waits.
pub fn variance(row @ Row { outcome, .. }: &Row) -> f64 {
    let repeats = f64::from(outcome.repeats.max(1));
    if repeats < 2.0 || row.was_kept_waiting() {
        return LONE_NOISE.powi(2) / repeats;
    }
    // The least of n normal draws is about the root of ln n deviations below their middle.
    let deviation = (outcome.seconds / outcome.fastest_seconds).ln() / repeats.ln().sqrt();
    std::f64::consts::FRAC_PI_2 * deviation.powi(2) / repeats
}

/// Whether a study has shared the machine with other work. Its short runs show that only by chance.
pub fn was_busy<'a>(rows: impl IntoIterator<Item = &'a Row>) -> bool {
    mean(rows.into_iter().map(|row| f64::from(row.was_kept_waiting()))) > BUSY_SHARE
}

/// How much faster the host was at the speed `new` than at `old`, or 0 if that is not known.
pub fn host_change(old: Option<f64>, new: Option<f64>) -> f64 {
    let change = old.zip(new).map(|(old, new)| (new / old).ln());
    change.filter(|log| log.abs() <= HOST_CHANGE.ln()).unwrap_or(0.0)
}
