//! The heaviest edges of a circuit.

use std::hint::select_unpredictable;

use crate::model::interval::{Interval, Key, ordered};
use crate::structures::link_cut::PathSummary;
use crate::structures::parent_forest::Link;

/// The bit of a tag that says that the edge is known. The bits below it are the edge's index.
const KNOWN: u32 = 1 << 31;

/// What the sweep's rules need to know about some edges: the *top* edge, which has the greatest
/// upper key, and the greatest known weight. Among equal keys the top edge has the greatest index.
///
/// It is packed, so that a link-cut node with two of them fits one cache line.
#[derive(Clone, Copy)]
#[repr(C, packed(4))]
pub struct Maximum {
    /// The top edge's upper limit, as an [`ordered`] integer.
    upper: i64,
    /// The greatest known weight as such an integer, or `i64::MIN` if no edge is known.
    known: i64,
    /// The top edge's index, with the bit [`KNOWN`].
    tag: u32,
}

/// An edge in the form that a circuit stores. Its key is its upper limit, and its tag is its index
/// with the bit [`KNOWN`].
#[inline]
pub fn link(index: u32, limits: Interval) -> Link {
    let (upper, is_known) = limits.upper_key();
    Link::new(upper, index | select_unpredictable(is_known, KNOWN, 0))
}

#[inline]
pub fn index_of(link: &Link) -> u32 {
    link.tag & !KNOWN
}

impl Maximum {
    #[inline]
    pub fn of(index: u32, limits: Interval) -> Self {
        Self::of_link(link(index, limits))
    }

    #[inline]
    pub fn of_link(Link { key: upper, tag, .. }: Link) -> Self {
        Self { upper, known: select_unpredictable(tag >= KNOWN, upper, i64::MIN), tag }
    }

    #[inline]
    pub fn index(self) -> u32 {
        self.tag & !KNOWN
    }

    #[inline]
    pub fn is_known(self) -> bool {
        self.tag >= KNOWN
    }

    #[inline]
    pub fn upper_key(self) -> Key {
        (self.upper, self.is_known())
    }

    /// Whether the top edge's upper limit is above `limit`. False if there is no edge.
    #[inline]
    pub fn reaches_above(self, limit: f64) -> bool {
        self.upper > ordered(limit)
    }

    /// The greatest known weight, as an ordered integer.
    pub fn known(self) -> i64 {
        self.known
    }

    /// Whether one of the edges has a known weight above `limit`.
    #[inline]
    pub fn has_known_above(self, limit: f64) -> bool {
        self.known > ordered(limit)
    }
}

impl PathSummary for Maximum {
    const EMPTY: Self = Self { upper: i64::MIN, known: i64::MIN, tag: 0 };

    #[inline]
    fn join(&self, other: &Self) -> Self {
        let rank = |maximum: &Self| i128::from(maximum.upper) << 64 | i128::from(maximum.tag);
        let (upper, tag) = select_unpredictable(
            rank(self) < rank(other),
            (other.upper, other.tag),
            (self.upper, self.tag),
        );
        Self { upper, known: { self.known }.max(other.known), tag }
    }
}
