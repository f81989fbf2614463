//! Edges as the filter sees them.

use crate::model::interval::Interval;
use crate::structures::scale::Scale;
use crate::tuning::filter::{EDGES_PER_LEVEL, MAX_LEVEL_BITS, MIN_LEVEL_BITS};

/// The bits of a level, in the scale for so many edges.
pub fn level_bits(edges: usize) -> u32 {
    (edges / EDGES_PER_LEVEL).max(1).ilog2().clamp(MIN_LEVEL_BITS, MAX_LEVEL_BITS)
}

/// An edge whose limits are rounded to *levels*, which are the short integers of a [`Scale`].
///
/// If one edge's upper level is below another's lower level, then its upper limit is at most the
/// other's lower limit. Equal levels prove nothing, so the filter keeps an edge in doubt.
#[derive(Clone, Copy, Default)]
pub struct Coarse {
    pub ends: [u32; 2],
    /// Where the edge is among the [`Edges`](super::Edges) that the filter reads.
    pub position: u32,
    pub lower: u16,
    pub upper: u16,
}

impl Coarse {
    #[inline(always)]
    pub fn new(ends: [u32; 2], position: usize, limits: Interval, scale: &Scale) -> Self {
        // The weight in an open interval lies strictly between its limits. Moving both limits
        // inwards by an infinitesimal step lets the levels tell (1, 2) from (2, 3).
        let inwards = i32::from(!limits.is_known());
        let lower = scale.level_beside(limits.lower, inwards) as u16;
        let upper = scale.level_beside(limits.upper, -inwards) as u16;
        debug_assert!(scale.levels() <= usize::from(u16::MAX), "a level must fit 16 bits");
        Self { ends, position: position as u32, lower, upper }
    }
}

/// Like `Vec::retain_mut`, but without a branch for each edge, which would be hard to predict.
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
