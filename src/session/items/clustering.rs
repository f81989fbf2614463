//! What a run on items returns.

use crate::items::linkage::{components, linkage};
use crate::model::error::Error;
use crate::model::items::Distance;
use crate::session::solution::{Statistics, Warning};

/// A minimum spanning forest of items, which is their single-linkage dendrogram.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Clustering {
    /// The number of items.
    pub items: u32,
    /// The edges of the forest by rising height, which with `min_samples` is their mutual reachability
    /// distance.
    pub forest: Vec<Distance>,
    /// Every distance that has been paid for, or recalled.
    pub distances: Vec<Distance>,
    /// Whether the run has finished. If not, the forest is a minimum one of `distances` alone. It is also false
    /// if the tolerance has moved distances far enough to change the forest.
    pub certain: bool,
    /// The clusters at any height below this are those of all pairs. It is infinite if the run has finished,
    /// and negatively so with a `threshold`, which proves only the components.
    pub exact_below: f64,
    /// Counts and times. `decided_edges` counts the merges so far, of `kernel_edges` in all.
    pub statistics: Statistics,
    /// What the user should know.
    pub warnings: Vec<Warning>,
    /// Each item's distance to the last of its `min_samples` nearest, itself included. It is infinite if
    /// there are too few within the `threshold`. Before the end it may be too high.
    pub core_distances: Vec<f64>,
}

impl Clustering {
    /// For each item, the number of its tree in the forest. They go from 0 on, by their least items.
    pub fn components(&self) -> Vec<u32> {
        components(self.items, &self.forest)
    }

    /// SciPy's linkage matrix. Row `r` joins two clusters at a height into cluster `items + r`, and ends with
    /// its size. Clusters that no edge joins are joined last, at an infinite height.
    pub fn linkage(&self) -> Vec<[f64; 4]> {
        linkage(self.items, &self.forest)
    }
}

/// Why a run failed, and the distances that had been paid for by then.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{message}")]
#[non_exhaustive]
pub struct Failure {
    /// What went wrong.
    pub error: Error,
    /// Give these to [`Session::recall`](super::Session::recall) to go on without asking them again.
    pub distances: Vec<Distance>,
    /// The distances that were below their bounds. If those were at fault, they can be recalled too.
    pub refused: Vec<Distance>,
    /// As a box it keeps the struct below the size at which Clippy warns the callers.
    pub(super) message: Box<str>,
}

impl Failure {
    pub(super) fn at_start(error: Error) -> Self {
        Self {
            message: error.to_string().into(),
            error,
            distances: Vec::new(),
            refused: Vec::new(),
        }
    }
}
