//! An algorithm at work on one part of a problem.

use std::borrow::Cow;

use fixedbitset::FixedBitSet;

use super::engine::Question;
use crate::model::interval::Interval;
use crate::reduce::{Element, Part};

/// An algorithm that decides the edges of one part. Its methods follow the rules of those of
/// [`Engine`](super::engine::Engine), and name an edge by its index in the part.
pub trait Strategy: Send {
    fn ask(&mut self, questions: &mut Vec<Question>);

    fn ask_more(&mut self, _questions: &mut Vec<Question>) {}

    fn tell(&mut self, index: u32, answer: Interval);

    /// How many edges it has yet to decide.
    fn undecided(&self) -> usize;

    /// Its part with every answer that it has been told, if it keeps one with the limits as they were given.
    fn part(&self) -> Option<Cow<'_, Part<'_>>> {
        None
    }

    /// The most memory that its next steps take, beside what it holds.
    fn working_bytes(&self) -> u64;

    /// Adds the ids of the edges that it has chosen to `tree`. It must have finished.
    fn add_tree_edges(&self, tree: &mut FixedBitSet);
}

impl Question {
    /// The question about the edge with this index in `part`.
    #[inline]
    pub fn about(part: &Part, index: u32) -> Self {
        Self::of(part.elements[index as usize], index)
    }

    #[inline]
    pub fn of(Element { limits, cost, id }: Element, index: u32) -> Self {
        Self { index, name: id, limits, cost }
    }
}
