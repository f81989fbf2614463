//! By how much a figure may grow before that counts as worse.

use std::str::FromStr;

/// The share by which instructions may grow, which covers what the allocator varies.
pub const INSTRUCTIONS: f64 = 0.03;
/// Peak memory may grow by this share, since it varies with the timing of threads.
pub const MEMORY_SHARE: f64 = 0.2;
/// It may also grow by this many bytes, which matters only for tiny runs.
pub const MEMORY_BYTES: f64 = 4096.0;

/// Other work shares the caches and often the core, so it raises even the CPU time by about this share.
pub const BUSY_SLOWDOWN: f64 = 0.08;

/// How many standard errors a growth must exceed the tolerance by. There are many single runs, and
/// their noise has long tails, so they need the most.
pub const STANDARD_ERRORS_OF_ALL: f64 = 2.0;
pub const STANDARD_ERRORS_OF_GROUP: f64 = 4.0;
pub const STANDARD_ERRORS_OF_RUN: f64 = 5.0;

/// The share by which a time may grow, on top of its noise.
#[derive(Clone, Copy)]
pub struct Tolerance {
    /// For the mean of all runs.
    pub(super) all: f64,
    /// For a group of runs, or a single one.
    pub(super) part: f64,
    /// Whether it was written like `10`, which allows 1000% and was probably meant as `10%`.
    pub may_lack_percent_sign: bool,
}

impl Tolerance {
    pub(super) const ANY_TIME: Self =
        Self { all: f64::INFINITY, part: f64::INFINITY, may_lack_percent_sign: false };

    /// For times from a busy machine against some from a quiet one.
    pub(super) fn widened(self) -> Self {
        let [all, part] = [self.all, self.part].map(|share| share + BUSY_SLOWDOWN * (1.0 + share));
        Self { all, part, ..self }
    }
}

impl Default for Tolerance {
    fn default() -> Self {
        Self { all: 0.1, part: 0.25, may_lack_percent_sign: false }
    }
}

impl FromStr for Tolerance {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let (number, unit) = text.strip_suffix('%').map_or((text, 1.0), |number| (number, 0.01));
        let share = number.trim().parse::<f64>().ok().filter(|&share| share >= 0.0);
        let share = unit * share.ok_or("it must be at least 0, such as 10% or 0.1, or inf")?;
        Ok(Self {
            all: share,
            part: share,
            may_lack_percent_sign: unit == 1.0 && share >= 1.0 && share.is_finite(),
        })
    }
}
