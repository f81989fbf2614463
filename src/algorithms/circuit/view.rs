//! How a basis sees its edges: as they are known, or as RANDOM's analysis needs them.

use super::listed::Listed;
use super::maximum::{Maximum, link};
use crate::model::interval::{Interval, ordered};
use crate::reduce::Part;
use crate::structures::link_cut::PathSummary;
use crate::structures::parent_forest::Link;

/// Which of the answers a basis sees when it finds a circuit. The default methods are those of a
/// view that hides none.
pub trait View: Send {
    /// What a link-cut tree keeps of a path.
    type Summary: PathSummary + Send;
    /// Whether an answer stays unseen until its edge is settled.
    const HIDES_ANSWERS: bool;

    /// The limits from which this view takes an edge's upper key. Their lower limit may be too low.
    #[inline]
    fn limits(&self, part: &Part, index: u32) -> Interval {
        part.limits(index)
    }

    /// The summary of one edge.
    fn summary(&self, part: &Part, index: u32) -> Self::Summary;

    /// Replaces the summary of an edge whose limits have changed.
    fn update(old: &mut Self::Summary, new: Self::Summary) {
        *old = new;
    }

    /// The maximum of a summarised path by all answers, hidden ones included.
    fn maximum(summary: Self::Summary) -> Maximum;

    /// The maximum of a listed circuit by all answers, hidden ones included.
    #[inline]
    fn listed_maximum(&mut self, listed: &mut Listed) -> Maximum {
        listed.maximum()
    }

    /// Drops what the view has cached about the current circuit, which has changed or has a new
    /// answer.
    fn forget_circuit(&mut self) {}

    /// Records an answer that the view must not see yet.
    fn hide(&mut self, _index: u32, _weight: f64) {}

    /// Lets the view see the answer for an edge.
    fn reveal(&mut self, _index: u32) {}
}

/// The view of every algorithm but RANDOM.
pub struct Plain;

impl View for Plain {
    type Summary = Maximum;
    const HIDES_ANSWERS: bool = false;

    fn summary(&self, part: &Part, index: u32) -> Maximum {
        Maximum::of(index, part.limits(index))
    }

    fn maximum(summary: Maximum) -> Maximum {
        summary
    }
}

/// What both forms of a circuit read. `part.tree` is the basis.
pub struct BasisState<'a, V> {
    pub part: Part<'a>,
    pub view: V,
    /// The sweep line: the lower limit, before any answer, of the edge that closes the oldest
    /// undecided cycle. A tree edge whose upper limit is above it is *live*. Any other is no
    /// heavier than all edges that are yet to come, so it stays in the tree for good.
    pub line: f64,
    /// The edge that closes the current circuit.
    pub closing: u32,
    /// Whether the basis differs from the one that it started as, or has started empty and must
    /// grow.
    pub has_changed: bool,
}

impl<V: View> BasisState<'_, V> {
    #[inline]
    pub fn ends(&self, index: u32) -> [u32; 2] {
        self.part.ends[index as usize]
    }

    #[inline]
    pub fn link(&self, index: u32) -> Link {
        link(index, self.view.limits(&self.part, index))
    }

    /// The [`Self::link`] of an edge, if it is live.
    #[inline]
    pub fn live_link(&self, index: u32) -> Option<Link> {
        Some(self.link(index)).filter(|link| link.key > ordered(self.line))
    }
}
