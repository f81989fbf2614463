//! Edges as the filter sees them, and sets of 64 of them as the bits of a word.

use crate::model::interval::Interval;
use crate::structures::scale::Scale;

pub const WORD: usize = u64::BITS as usize;

/// An edge with its keys cut down to levels. If its upper level is below the lower level of
/// another, its upper limit is at most that one's lower limit.
#[derive(Clone, Copy, Default)]
pub struct Coarse {
    pub ends: [u32; 2],
    pub position: u32,
    pub lower: u16,
    pub upper: u16,
}

impl Coarse {
    #[inline(always)]
    pub fn new(ends: [u32; 2], position: usize, limits: Interval, scale: &Scale) -> Self {
        let inwards = i32::from(!limits.is_known());
        let lower = scale.level_beside(limits.lower, inwards) as u16;
        let upper = scale.level_beside(limits.upper, -inwards) as u16;
        Self { ends, position: position as u32, lower, upper }
    }
}

/// A bit for each of up to 64 items that passes `test`.
///
/// With [`ones`] it takes the place of a branch for each item, which would be a coin toss.
#[inline(always)]
pub fn passing<T>(items: &[T], test: impl Fn(&T) -> bool) -> u64 {
    items.iter().enumerate().fold(0, |bits, (bit, item)| bits | u64::from(test(item)) << bit)
}

/// Those of the set bits whose places pass `test`.
#[inline(always)]
pub fn those(bits: u64, mut test: impl FnMut(usize) -> bool) -> u64 {
    ones(bits).fold(0, |kept, bit| kept | u64::from(test(bit)) << bit)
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

/// `Vec::retain_mut` without a branch for each edge.
#[inline(always)]
pub fn retain(edges: &mut Vec<Coarse>, keep: impl Fn(&mut Coarse) -> bool) {
    let list = &mut edges[..];
    let mut kept = 0;
    for index in 0..list.len() {
        let mut edge = list[index];
        let is_kept = keep(&mut edge);
        list[kept] = edge;
        kept += usize::from(is_kept);
    }
    edges.truncate(kept);
}
