//! Short integer keys for numbers, for counting and radix sorts.

/// A non-decreasing map from numbers to `0..levels()`.
///
/// A number's level is the leading bits of its distance from the least number expected. So the
/// map ignores the unit and the origin of the weights, and is as fine for the light ones as for
/// the heavy ones. Numbers outside the expected range share the first or the last level.
#[derive(Clone, Copy)]
pub struct Scale {
    origin: f64,
    shift: u32,
    first: i64,
    last: i64,
}

impl Scale {
    /// A scale for numbers like `sample`, over `2^octave_bits` doublings of `2^fraction_bits` levels.
    pub fn new(sample: impl Iterator<Item = f64>, octave_bits: u32, fraction_bits: u32) -> Self {
        let (least, greatest) = sample
            .filter(|number| number.is_finite())
            .fold((f64::MAX, f64::MIN), |(least, greatest), x| (least.min(x), greatest.max(x)));
        let shift = f64::MANTISSA_DIGITS - 1 - fraction_bits;
        let last = ((greatest - least).abs().to_bits() >> shift) as i64;
        let levels = 1 << (octave_bits + fraction_bits);
        Self { origin: least, shift, first: (last + 1 - levels).max(0), last }
    }

    pub fn levels(&self) -> usize {
        (self.last - self.first + 1) as usize
    }

    #[inline]
    pub fn level(&self, number: f64) -> u32 {
        // The bits of a negative distance read as a negative integer.
        let leading = (number - self.origin).to_bits() as i64 >> self.shift;
        (leading.max(self.first).min(self.last) - self.first) as u32
    }
}
