//! An algorithm at work on one part of a problem.

use fixedbitset::FixedBitSet;

use super::engine::Question;
use crate::model::interval::Interval;
use crate::reduce::{Element, Part};

/// Asks and is told as an [`Engine`](super::engine::Engine) is, about the edges of its part.
pub trait Strategy: Send {
    fn ask(&mut self, questions: &mut Vec<Question>);

    fn ask_more(&mut self, _questions: &mut Vec<Question>) {}

    fn tell(&mut self, index: u32, answer: Interval);

    /// How many edges it has yet to decide.
    fn undecided(&self) -> usize;

    /// Once it has finished: adds the ids of the edges that it has kept to `tree`.
    fn add_tree_edges(&self, tree: &mut FixedBitSet);
}

impl Question {
    #[inline]
    pub fn about(part: &Part, index: u32) -> Self {
        Self::of(part.elements[index as usize], index)
    }

    #[inline]
    pub fn of(Element { limits, cost, id }: Element, index: u32) -> Self {
        Self { index, name: id, limits, cost }
    }
}
