//! Answering a session on items from a function.

use super::Session;
use super::clustering::{Clustering, Failure};
use crate::items::bounds::Items;
use crate::model::answer::Reply;
use crate::model::error::Error;
use crate::model::items::Pair;
use crate::session::driven::Driven;
use crate::session::options::Options;
use crate::session::oracle::answer_in_turn;
use crate::session::threads::run_parallel;

/// Clusters items, calling `distance` on the caller's thread for the pairs that it needs.
///
/// # Errors
///
/// Those of [`Session::new`] and [`Session::run`], with the distances given until then.
pub fn single_linkage<R: Reply>(
    items: Items,
    options: &Options,
    distance: impl FnMut(u32, u32) -> R,
) -> Result<Clustering, Failure> {
    let mut session = Session::new(items, options).map_err(Failure::at_start)?;
    match session.run(distance) {
        Ok(()) => Ok(session.into_clustering()),
        Err(error) => {
            let message = session.explain(&error).into();
            let paid = session.into_paid();
            Err(Failure { error, message, distances: paid.accepted, refused: paid.refused })
        }
    }
}

impl Session<'_> {
    /// Answers from `distance`, on the caller's thread, for as long as there are questions.
    ///
    /// # Errors
    ///
    /// Those of [`ask`](Self::ask) and [`tell`](Self::tell). Another call goes on from there.
    pub fn run<R: Reply>(&mut self, mut distance: impl FnMut(u32, u32) -> R) -> Result<(), Error> {
        answer_in_turn(self, |[first, second]| Ok(distance(first, second)), |_| Ok(()))
    }

    /// Like [`run`](Self::run), but on threads, as [`run_parallel`](crate::Session::run_parallel) is for edges.
    ///
    /// # Errors
    ///
    /// Those of [`run`](Self::run). The distances of all calls that have begun are kept.
    pub fn run_parallel<R: Reply>(
        &mut self,
        threads: usize,
        distance: impl Fn(u32, u32) -> R + Sync,
    ) -> Result<(), Error> {
        run_parallel(self, threads, |[first, second]: Pair| distance(first, second))
    }
}
