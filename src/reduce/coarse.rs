//! Edges as the filter sees them.

use crate::model::interval::Interval;
use crate::structures::scale::Scale;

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
