//! Circuits as summaries of paths, for graphs in which they are long.

use super::maximum::Maximum;
use super::view::{BasisState, View};
use crate::structures::link_cut::{LinkCut, PathSummary};
use crate::structures::path_index::PathIndex;

pub enum Summarised<V: View> {
    /// A segment tree, which serves for as long as no edge joins or leaves the basis. The second
    /// field is the maximum of the current circuit.
    Fixed(PathIndex<Maximum>, Maximum),
    /// A link-cut tree, which is slower but can follow a changing basis.
    Changing(LinkCut<V::Summary>),
}

impl<V: View> Summarised<V> {
    /// Builds the summaries of the basis, and finds the current circuit.
    ///
    /// A basis that has not changed so far may never change, as when the lower limits are in the
    /// order of the weights. So it gets the faster, fixed form. RANDOM always needs the link-cut
    /// tree, which holds its potentials.
    #[cold]
    pub fn new(state: &BasisState<V>) -> Self {
        let forest = state.part.rooted(&state.part.tree);
        let mut tree = if state.has_changed || V::HIDES_ANSWERS {
            Self::Changing(LinkCut::new(&forest, |index| state.view.summary(&state.part, index)))
        } else {
            Self::Fixed(PathIndex::new(&forest, |index| maximum(state, index)), Maximum::EMPTY)
        };
        tree.find_circuit(state);
        tree
    }

    #[inline]
    pub fn prefetch(&self, ends: [u32; 2], stage: usize) {
        if let Self::Fixed(paths, _) = self {
            ends.into_iter().for_each(|end| paths.prefetch(end, stage));
        }
    }

    pub fn find_circuit(&mut self, state: &BasisState<V>) -> bool {
        let ends = state.ends(state.closing);
        match self {
            Self::Fixed(paths, maximum) => {
                *maximum = paths.summary(ends);
                true
            }
            Self::Changing(tree) => tree.expose(ends),
        }
    }

    pub fn maximum(&self) -> Maximum {
        match self {
            Self::Fixed(_, maximum) => *maximum,
            Self::Changing(tree) => V::maximum(tree.summary()),
        }
    }

    /// Reads the limits of an edge on the exposed path again.
    pub fn refresh(&mut self, state: &BasisState<V>, index: u32) {
        match self {
            Self::Fixed(paths, _) => {
                paths.change(state.ends(index), maximum(state, index));
                self.find_circuit(state);
            }
            Self::Changing(tree) => {
                let new = state.view.summary(&state.part, index);
                tree.change(state.ends(index), |old| V::update(old, new))
            }
        }
    }

    /// The link-cut tree. The summaries must not have the fixed form.
    pub fn tree(&mut self) -> &mut LinkCut<V::Summary> {
        let Self::Changing(tree) = self else {
            unreachable!("a basis that changes or pours moves to a link-cut tree first")
        };
        tree
    }
}

fn maximum(state: &BasisState<impl View>, index: u32) -> Maximum {
    Maximum::of(index, state.part.limits(index))
}
