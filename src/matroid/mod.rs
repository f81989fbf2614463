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
//! let (lower, upper, prices) = ([1.0, 2.0, 3.0, 8.0], [2.0, 5.0, 6.0, 9.0], [1.5, 2.5, 5.5, 8.5]);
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

/// A matroid on the elements `0..elements()`, given by its independence test.
///
/// The test must obey the axioms, which are not checked: the empty set and every subset of an
/// independent set are independent, and a smaller independent set can grow from any larger one.
///
/// ```
/// use umst::matroid::Matroid;
///
/// /// Jobs of one day each. A set is independent if all of it can be done in time.
/// struct Deadlines(Vec<usize>);
///
/// impl Matroid for Deadlines {
///     fn elements(&self) -> usize {
///         self.0.len()
///     }
///
///     fn is_independent(&self, jobs: &[u32]) -> bool {
///         let mut due: Vec<usize> = jobs.iter().map(|&job| self.0[job as usize]).collect();
///         due.sort();
///         due.iter().zip(1..).all(|(&deadline, day)| day <= deadline)
///     }
/// }
///
/// let jobs = Deadlines(vec![1, 1, 2]);
/// let problem = umst::Problem::on_matroid(&jobs, &[1.0, 2.0, 5.0], &[3.0, 4.0, 6.0]);
/// assert_eq!(umst::optimum(&problem, &[2.9, 2.1, 5.5], 1)?.tree, [1, 2]);
/// # Ok::<(), umst::Error>(())
/// ```
pub trait Matroid: Sync {
    /// The number of elements.
    fn elements(&self) -> usize;

    /// Whether `set` is independent. It holds distinct numbers below `elements()`, in any order.
    fn is_independent(&self, set: &[u32]) -> bool;
}

impl<M: Matroid + ?Sized> Matroid for &M {
    fn elements(&self) -> usize {
        M::elements(self)
    }

    fn is_independent(&self, set: &[u32]) -> bool {
        M::is_independent(self, set)
    }
}
