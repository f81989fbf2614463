//! Single-linkage clusters of items under a slow distance, without a list of their pairs.
//!
//! You give the number of items, the distance, and a cheap lower bound on it. The distance is called
//! only for the pairs that the bounds cannot rule out. The memory grows with the items and the calls.
//! [`Items`] has bounds built in for features, time series and metrics. With
//! [`min_samples`](crate::Options::min_samples) the forest is that of HDBSCAN.
//!
//! ```
//! use umst::Options;
//! use umst::items::{Items, single_linkage};
//!
//! let points = [[0.0_f64, 0.0], [3.0, 4.0], [20.0, 0.0], [20.0, 1.0]];
//! let gap = |i: u32, j: u32, axis: usize| (points[i as usize][axis] - points[j as usize][axis]).abs();
//! let items = Items::new(4, |i, others, bounds| {
//!     for (&j, bound) in others.iter().zip(bounds) {
//!         *bound = gap(i, j, 0);
//!     }
//! });
//! let found = single_linkage(items, &Options::default(), |i, j| gap(i, j, 0).hypot(gap(i, j, 1)))?;
//! assert_eq!(found.linkage()[..2], [[2.0, 3.0, 1.0, 2.0], [0.0, 1.0, 5.0, 2.0]]);
//! assert_eq!(found.distances.len(), 4);
//! # Ok::<(), umst::items::Failure>(())
//! ```

pub(crate) mod bounds;
mod checks;
mod components;
mod cores;
pub(crate) mod engine;
mod kruskal;
pub(crate) mod linkage;
mod memory;
mod pivots;
mod queue;
mod rows;
mod tolerance;

pub use bounds::{Items, Norm};

pub use crate::model::items::{Distance, Pair};
pub use crate::session::items::Session;
pub use crate::session::items::clustering::{Clustering, Failure};
pub use crate::session::items::driver::single_linkage;
