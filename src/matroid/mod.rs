//! Matroids, for a minimum basis in place of a minimum spanning tree (Theorems 7 and 8).
//!
//! Every algorithm, the optimum and the verifier take a matroid through
//! [`Problem::on_matroid`](crate::Problem::on_matroid), with the same guarantees as on a graph. For
//! `m` elements and rank `r`, a sweep makes `O(m·r)` independence tests.
//!
//! ```
//! use umst::matroid::Uniform;
//! use umst::{Options, Problem};
//!
//! // The two cheapest of four offers.
//! let lower = [1.0, 2.0, 3.0, 8.0];
//! let upper = [2.0, 5.0, 6.0, 9.0];
//! let prices = [1.5, 2.5, 5.5, 8.5];
//! let any_two = Uniform::new(4, 2);
//! let problem = Problem::on_matroid(&any_two, &lower, &upper);
//! let solution = umst::solve(&problem, &Options::default(), |offer| prices[offer as usize])?;
//! assert_eq!(solution.tree, [0, 1]);
//! assert_eq!(solution.answers.len(), 1);
//! # Ok::<(), umst::Failure>(())
//! ```

mod dual;
mod graphic;
mod linear;
mod partition;
mod uniform;

pub use dual::Dual;
pub use graphic::Graphic;
pub use linear::Linear;
pub use partition::Partition;
pub use uniform::Uniform;

pub use crate::model::matroid::Matroid;
