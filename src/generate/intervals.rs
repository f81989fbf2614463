//! Intervals around plain weights.

use super::draws::{Dice, Draws};
use super::names::names;
use crate::model::error::Error;
use crate::model::instance::Instance;
use crate::structures::workers::Workers;

/// How far an extremal weight is from its nearer limit, as a share of the width.
const EXTREMAL_GAP: f64 = 0.0001;

/// Where a weight lies in its interval.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Placement {
    /// Anywhere, equally likely.
    #[default]
    Uniform,
    /// At 0.0001 of the width from one end, either end equally likely.
    Extremal,
    /// The limits are placed around the given weight, and a new weight is then drawn between them.
    /// With the other placements, the weight can be computed from the width of its interval.
    Drawn,
}

names!(Placement, "placement", { Uniform => "uniform", Extremal => "extremal", Drawn => "drawn" });

impl Placement {
    /// The share of the interval that lies below the weight.
    fn share_below(self, dice: &mut Dice) -> f64 {
        match self {
            Self::Uniform | Self::Drawn => dice.unit(),
            Self::Extremal if dice.heads() => EXTREMAL_GAP,
            Self::Extremal => 1.0 - EXTREMAL_GAP,
        }
    }
}

/// Replaces each edge's limits by an interval `width · |weight|` wide, around its weight.
///
/// The weight lies strictly inside. An edge of weight 0 is known, and at width 0 every edge is.
/// [`Placement::Drawn`] then replaces the weights.
///
/// ```
/// use umst::generate::{Placement, widen};
///
/// let mut instance = umst::Instance::default();
/// instance.weights = vec![-10.0, 0.0];
/// widen(&mut instance, 0.5, Placement::Uniform, 7)?;
/// assert!((instance.upper[0] - instance.lower[0] - 5.0).abs() < 1e-12);
/// assert_eq!((instance.lower[1], instance.upper[1]), (0.0, 0.0));
/// # Ok::<(), umst::Error>(())
/// ```
///
/// # Errors
///
/// If the width is negative or not finite, or a weight is missing. The instance is then unchanged.
pub fn widen(
    instance: &mut Instance,
    width: f64,
    placement: Placement,
    seed: u64,
) -> Result<(), Error> {
    check_width(width)?;
    if let Some(edge) = instance.weights.iter().position(|weight| !weight.is_finite()) {
        return Err(Error::Usage(format!(
            "edge {edge} has no finite weight to put an interval around: \
             give it one, or leave out `width`"
        )));
    }
    surround(instance, width, placement, Draws { seed, workers: Workers::ONE });
    Ok(())
}

pub(crate) fn check_width(width: f64) -> Result<(), Error> {
    if width >= 0.0 && width.is_finite() {
        return Ok(());
    }
    Err(Error::Usage(format!("`width` is {width:?}: give a finite number of at least 0")))
}

/// [`widen`] without its checks.
pub(super) fn surround(instance: &mut Instance, width: f64, placement: Placement, draws: Draws) {
    let weights = &instance.weights;
    (instance.lower, instance.upper) = draws.two_columns("limits", weights.len(), |edge, dice| {
        limits(weights[edge], width, placement.share_below(dice))
    });
    if placement == Placement::Drawn {
        let Instance { lower, upper, weights, .. } = &*instance;
        instance.weights = draws.column("drawn weights", weights.len(), |edge, dice| {
            let has_room = lower[edge] < upper[edge] && (upper[edge] - lower[edge]).is_finite();
            if has_room { dice.between(lower[edge], upper[edge]) } else { weights[edge] }
        });
    }
}

fn limits(weight: f64, width: f64, share_below: f64) -> (f64, f64) {
    if weight == 0.0 || width == 0.0 {
        return (weight, weight);
    }
    let span = width * weight.abs();
    let lower = weight - share_below * span;
    let upper = weight + (1.0 - share_below) * span;
    // In a very narrow interval, a limit could round to the weight itself. The algorithms' ratios
    // hold only for weights strictly inside, so the limits stay at least one step away.
    (lower.min(weight.next_down()), upper.max(weight.next_up()))
}
