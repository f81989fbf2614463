//! The algorithms by name, and what steers their questions.

use std::fmt;
use std::str::FromStr;

use super::window::Window;
use crate::model::error::Error;

/// An online algorithm. Its ratio compares its query cost with the least possible.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Algorithm {
    /// BALANCE: ratio 2, for any costs.
    #[default]
    Balance,
    /// RANDOM: ratio 1 + 1/√2, for any costs, as a mean over seeds. The run of one seed, such as
    /// the default, can be above 2.
    Random,
    /// CYCLE-ALG: ratio 2, for equal costs.
    Cycle,
    /// CUT-ALG, the dual of CYCLE-ALG: ratio 2, for equal costs.
    Cut,
    /// U-RED: ratio 2, for equal costs. It alone takes answers that only narrow an interval.
    URed,
    /// CUT-WEIGHT: finds the tree's weight too, at the least cost at which that is possible.
    CutWeight,
    /// ANYTIME: asks first what most improves the forest, for runs that may stop early. Ratio 2, for
    /// any costs.
    Anytime,
    /// ROUNDS: asks in few rounds, which have no limit on their size unless `batch` sets one. Ratio 2,
    /// for any costs.
    Rounds,
}

impl Algorithm {
    /// Every algorithm.
    pub const ALL: &[Self] = &[
        Self::Balance,
        Self::Random,
        Self::Cycle,
        Self::Cut,
        Self::URed,
        Self::CutWeight,
        Self::Anytime,
        Self::Rounds,
    ];

    /// The name on the command line and in results.
    pub fn name(self) -> &'static str {
        match self {
            Self::Balance => "balance",
            Self::Random => "random",
            Self::Cycle => "cycle",
            Self::Cut => "cut",
            Self::URed => "u-red",
            Self::CutWeight => "weight",
            Self::Anytime => "anytime",
            Self::Rounds => "rounds",
        }
    }

    pub(crate) fn is_sweep(self) -> bool {
        matches!(self, Self::Balance | Self::Random | Self::Cycle)
    }

    pub(crate) fn has_rounds(self) -> bool {
        matches!(self, Self::Anytime | Self::Rounds)
    }

    pub(crate) fn takes_batches(self) -> bool {
        matches!(self, Self::Balance | Self::Random | Self::CutWeight) || self.has_rounds()
    }

    /// Whether an answer may be a narrower interval, and not only a weight.
    pub(crate) fn takes_intervals(self) -> bool {
        self == Self::URed
    }

    pub(crate) fn needs_equal_costs(self) -> bool {
        matches!(self, Self::Cycle | Self::Cut | Self::URed)
    }
}

impl fmt::Display for Algorithm {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.pad(self.name())
    }
}

impl FromStr for Algorithm {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        Self::ALL.iter().copied().find(|known| known.name().eq_ignore_ascii_case(name)).ok_or_else(
            || {
                let names: Vec<&str> = Self::ALL.iter().map(|known| known.name()).collect();
                Error::Usage(format!(
                    "there is no algorithm `{name}`: choose from {}",
                    names.join(", ")
                ))
            },
        )
    }
}

/// The fields of [`Options`](crate::Options) that the algorithms may see.
#[derive(Clone, Copy)]
pub struct Settings {
    pub algorithm: Algorithm,
    pub seed: u64,
    pub bound: Option<f64>,
    pub preprocess: bool,
    pub threads: usize,
    pub batch: Option<usize>,
    pub trust: Option<f64>,
}

impl Settings {
    /// Whether the algorithm starts at once, with no rounds and no predictions before it.
    pub fn is_plain(&self) -> bool {
        !self.preprocess && self.trust.is_none()
    }

    /// Whether the algorithm can take the edges band by band, in place of what the filter leaves.
    pub fn takes_bands(&self) -> bool {
        self.algorithm == Algorithm::CutWeight || (self.algorithm.is_sweep() && self.is_plain())
    }

    /// How far the algorithm may run ahead of its open questions, or `None` if it asks one at a
    /// time.
    pub fn window(&self) -> Option<Window> {
        self.batch.filter(|&size| size > 1).map(Window::new)
    }
}
