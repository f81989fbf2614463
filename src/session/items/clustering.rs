//! What a run on items returns.

use crate::implicit::linkage::linkage;
use crate::model::error::Error;
use crate::model::items::Distance;
use crate::session::solution::{Statistics, Warning};

/// A minimum spanning forest of items, which is their single-linkage dendrogram.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Clustering {
    /// The number of items.
    pub items: u32,
    /// The edges of the forest, by rising distance.
    pub forest: Vec<Distance>,
    /// Every distance that has been paid for, or recalled.
    pub distances: Vec<Distance>,
    /// Whether the run has finished. If not, the forest is a minimum one of `distances` alone.
    pub certain: bool,
    /// The clusters at any height below this are those of all pairs. It is infinite if the run has finished.
    pub exact_below: f64,
    /// Counts and times. `decided_edges` counts the merges so far, of `kernel_edges` in all.
    pub statistics: Statistics,
    /// What the user should know.
    pub warnings: Vec<Warning>,
}

impl Clustering {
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
    pub(super) message: String,
}

impl Failure {
    pub(super) fn at_start(error: Error) -> Self {
        Self { message: error.to_string(), error, distances: Vec::new(), refused: Vec::new() }
    }
}
