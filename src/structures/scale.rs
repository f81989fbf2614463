//! Short integer keys for numbers, for counting and radix sorts.

use super::quantile_scale::QuantileScale;
use crate::tuning::sorting::SCALE_SAMPLE;

/// A floating scale spans `2^OCTAVE_BITS` doublings.
const OCTAVE_BITS: u32 = 4;

/// A non-decreasing map from numbers to `0..levels()`, fitted to the quantiles of a sample. So it
/// ignores the unit and the origin of the numbers, and a few that are far from the others.
pub struct Scale {
    form: Form,
    bits: u32,
}

enum Form {
    /// The leading bits of `(number - origin) * factor`. That is four times as fast as the other
    /// form, and is taken if it tells the sample's numbers apart.
    Floating {
        origin: f64,
        factor: f64,
    },
    Quantiles(Box<QuantileScale>),
}

/// How many of `len` numbers a sample takes.
pub fn sample_size(len: usize) -> usize {
    SCALE_SAMPLE.min(64 + len / 32)
}

/// Up to a few thousand of `len` numbers, evenly spaced, in ascending order and without NaN.
pub fn sorted_sample(len: usize, number: impl Fn(usize) -> f64) -> Vec<f64> {
    let step = (len / sample_size(len)) | 1;
    let mut sample: Vec<f64> = (0..len).step_by(step).map(number).filter(|x| !x.is_nan()).collect();
    sample.sort_unstable_by(f64::total_cmp);
    sample
}

impl Scale {
    /// A scale of `2^bits` levels, where `bits` is from 7 to 31, for numbers like a sorted sample.
    pub fn new(sample: &[f64], bits: u32) -> Self {
        let floating = Self::floating(sample, bits).filter(|scale| scale.spreads(sample));
        floating.unwrap_or_else(|| Self {
            form: Form::Quantiles(Box::new(QuantileScale::new(sample, bits))),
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

    /// The level of a number moved by an infinitesimal step in the direction -1, 0 or 1. It must
    /// not move below minus infinity.
    #[inline(always)]
    pub fn level_beside(&self, number: f64, direction: i32) -> u32 {
        match self.form {
            Form::Floating { origin, factor } => {
                const END: f64 = ((1u32 << (1 << OCTAVE_BITS)) as f64).next_down();
                let distance = (number - origin) * factor;
                let distance = if distance > 1.0 { distance } else { 1.0 };
                let distance = if distance < END { distance } else { END };
                ((distance.to_bits() - 1f64.to_bits())
                    >> (f64::MANTISSA_DIGITS - 1 + OCTAVE_BITS - self.bits)) as u32
            }
            Form::Quantiles(ref scale) => scale.level(number, direction),
        }
    }

    /// Whether only one number has this level.
    #[inline]
    pub fn is_exact(&self, level: u32) -> bool {
        matches!(&self.form, Form::Quantiles(scale) if scale.is_exact(level))
    }

    /// The origin lies as far below the quantile 1/128 as the quantile 1/16 lies above it.
    fn floating(sample: &[f64], bits: u32) -> Option<Self> {
        let [low, high] = [sample.get(sample.len() / 128)?, sample.get(1 + sample.len() / 16)?];
        let origin = low - (high - low);
        let factor = 4.0 / (high - low);
        (origin.is_finite() && factor.is_normal())
            .then_some(Self { form: Form::Floating { origin, factor }, bits })
    }

    /// Whether no level has more than 1/128 of the sample, or on a short scale 32 times its share.
    fn spreads(&self, sample: &[f64]) -> bool {
        let most = 1 + sample.len() / (self.levels() / 32).min(128);
        sample.iter().zip(sample.iter().skip(most)).all(|(&a, &b)| self.level(a) < self.level(b))
    }
}
