//! How a basis sees its edges: as they are known, or as RANDOM's analysis needs them.

use super::listed::Listed;
use super::maximum::{Maximum, link};
use crate::model::interval::{Interval, ordered};
use crate::reduce::Part;
use crate::structures::link_cut::Summary;
use crate::structures::parent_forest::Link;

/// The default methods are those of a view that hides nothing.
pub trait View: Send {
    /// What a link-cut tree keeps of a path.
    type Summary: Summary + Send;
    /// Whether an answer stays unseen until its edge is settled.
    const HIDES_ANSWERS: bool;

    /// An edge's limits, as far as its upper key goes.
    #[inline]
    fn limits(&self, part: &Part, index: u32) -> Interval {
        part.limits(index)
    }

    fn summary(&self, part: &Part, index: u32) -> Self::Summary;

    /// Replaces the summary of an edge whose limits have changed.
    fn update(old: &mut Self::Summary, new: Self::Summary) {
        *old = new;
    }

    /// The maximum of a path for all that is known, seen or not.
    fn maximum(summary: Self::Summary) -> Maximum;

    /// The same for a listed circuit.
    #[inline]
    fn listed_maximum(&mut self, listed: &mut Listed) -> Maximum {
        listed.maximum()
    }

    /// Notes that the current circuit is another, or has a new answer.
    fn forget_circuit(&mut self) {}

    fn hide(&mut self, _index: u32, _weight: f64) {}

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
pub struct State<'a, V> {
    pub part: Part<'a>,
    pub view: V,
    /// The sweep line: the first lower limit of the oldest undecided cycle. A tree edge whose upper
    /// limit is above it is *live*. Any other stays in the tree for good.
    pub line: f64,
    /// The edge that closes the current circuit.
    pub closing: u32,
    /// Whether the basis is no longer, or not yet, the lower limit tree.
    pub has_changed: bool,
}

impl<V: View> State<'_, V> {
    #[inline]
    pub fn ends(&self, index: u32) -> [u32; 2] {
        self.part.ends[index as usize]
    }

    #[inline]
    pub fn link(&self, index: u32) -> Link {
        link(index, self.view.limits(&self.part, index))
    }

    #[inline]
    pub fn live_link(&self, index: u32) -> Option<Link> {
        Some(self.link(index)).filter(|link| link.key > ordered(self.line))
    }
}
