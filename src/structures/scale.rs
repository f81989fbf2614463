//! Short integer keys for numbers, for counting and radix sorts.

use super::quantile_scale::QuantileScale;
use crate::tuning::sorting::{
    ENOUGH_LEVELS, HIGH_QUANTILE_DIVISOR, LOW_QUANTILE_DIVISOR, MAX_CROWDING, MIN_SCALE_SAMPLE,
    NUMBERS_PER_SAMPLED, SCALE_SAMPLE, SCALED_QUANTILE_GAP,
};

/// The floating form covers distances from its origin that differ by a factor of up to
/// `2^(2^OCTAVE_BITS)`, since it keeps this many bits of their exponents.
const OCTAVE_BITS: u32 = 4;

/// A non-decreasing map from numbers to the integers `0..levels()`, which are called *levels*.
///
/// It is fitted to the quantiles of a sample. So it does not matter in which unit the numbers are,
/// where their zero lies, or whether a few are far from the others.
pub struct Scale {
    form: ScaleForm,
    bits: u32,
}

enum ScaleForm {
    /// The level is the leading bits of the floating-point number `(number - origin) * factor`.
    /// This form is four times as fast as the other, and is used if it spreads the sample well.
    Floating {
        origin: f64,
        factor: f64,
    },
    Quantiles(Box<QuantileScale>),
}

/// How many of `len` numbers a sample takes.
pub fn sample_size(len: usize) -> usize {
    SCALE_SAMPLE.min(MIN_SCALE_SAMPLE + len / NUMBERS_PER_SAMPLED)
}

/// Up to a few thousand of `len` numbers, evenly spaced, in ascending order and without NaN.
pub fn sorted_sample(len: usize, number: impl Fn(usize) -> f64) -> Vec<f64> {
    let step = (len / sample_size(len)) | 1;
    let mut sample: Vec<f64> = (0..len).step_by(step).map(number).filter(|x| !x.is_nan()).collect();
    sample.sort_unstable_by(f64::total_cmp);
    sample
}

impl Scale {
    /// A scale of `2^bits` levels that is fitted to a sorted sample. `bits` is from 7 to 31.
    pub fn new(sample: &[f64], bits: u32) -> Self {
        let floating = Self::floating(sample, bits).filter(|scale| scale.spreads(sample));
        floating.unwrap_or_else(|| Self {
            form: ScaleForm::Quantiles(Box::new(QuantileScale::new(sample, bits))),
            bits,
        })
    }

    pub fn levels(&self) -> usize {
        1 << self.bits
    }

    #[inline(always)]
    pub fn level(&self, number: f64) -> u32 {
        self.level_beside(number, 0)
    }

    /// The level of a number that has been moved by an infinitesimal step: down if `direction` is
    /// -1, up if it is 1, and not at all if it is 0. Minus infinity must not be moved down.
    ///
    /// The step matters only for a number that has [a level to itself](Self::is_exact).
    #[inline(always)]
    pub fn level_beside(&self, number: f64, direction: i32) -> u32 {
        match self.form {
            ScaleForm::Floating { origin, factor } => {
                const END: f64 = ((1u32 << (1 << OCTAVE_BITS)) as f64).next_down();
                let distance = (number - origin) * factor;
                let distance = if distance > 1.0 { distance } else { 1.0 };
                let distance = if distance < END { distance } else { END };
                ((distance.to_bits() - 1f64.to_bits())
                    >> (f64::MANTISSA_DIGITS - 1 + OCTAVE_BITS - self.bits)) as u32
            }
            ScaleForm::Quantiles(ref scale) => scale.level(number, direction),
        }
    }

    /// Whether only one number has this level.
    #[inline]
    pub fn is_exact(&self, level: u32) -> bool {
        matches!(&self.form, ScaleForm::Quantiles(scale) if scale.is_exact(level))
    }

    /// Fits the floating form to the least numbers of the sample, which matter most. Returns `None`
    /// if they are equal or infinite.
    ///
    /// The origin lies somewhat below those numbers, where the levels are densest: as far below a
    /// low quantile as a slightly higher quantile lies above that.
    fn floating(sample: &[f64], bits: u32) -> Option<Self> {
        let low = sample.get(sample.len() / LOW_QUANTILE_DIVISOR)?;
        let high = sample.get(1 + sample.len() / HIGH_QUANTILE_DIVISOR)?;
        let origin = low - (high - low);
        let factor = SCALED_QUANTILE_GAP / (high - low);
        (origin.is_finite() && factor.is_normal())
            .then_some(Self { form: ScaleForm::Floating { origin, factor }, bits })
    }

    /// Whether the scale spreads a sorted sample so well that no level is crowded.
    fn spreads(&self, sample: &[f64]) -> bool {
        let most = 1 + sample.len() / (self.levels() / MAX_CROWDING).min(ENOUGH_LEVELS);
        sample.iter().zip(sample.iter().skip(most)).all(|(&a, &b)| self.level(a) < self.level(b))
    }
}
