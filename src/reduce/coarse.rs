//! Edges as the filter sees them, and sets of 64 of them as the bits of a word.

pub const WORD: usize = u64::BITS as usize;

/// An edge with its limits cut down to levels. A limit on a lower level is certainly less.
#[derive(Clone, Copy, Default)]
pub struct Coarse {
    pub ends: [u32; 2],
    pub id: u32,
    pub lower: u16,
    pub upper: u16,
}

/// A bit for each of up to 64 items that passes `test`.
///
/// With [`ones`] it takes the place of a branch for each item, which would be a coin toss.
#[inline(always)]
pub fn passing<T>(items: &[T], test: impl Fn(&T) -> bool) -> u64 {
    items.iter().enumerate().fold(0, |bits, (bit, item)| bits | u64::from(test(item)) << bit)
}

/// The places of the set bits.
#[inline(always)]
pub fn ones(mut bits: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let bit = (bits != 0).then(|| bits.trailing_zeros() as usize)?;
        bits &= bits - 1;
        Some(bit)
    })
}
