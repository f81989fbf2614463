//! The tree that the sweep holds, and the circuit that one more edge closes with it. *Basis* and
//! *circuit* are a matroid's words for a spanning tree and a cycle.
//!
//! A circuit has one of two forms, which give the same results. It is *listed* edge by edge, or
//! *summarised* by a data structure that finds its heaviest edge in logarithmic time. The circuits
//! of matroids and the cuts of graphs are always listed. A graph's cycles are listed until they
//! have turned out so long that summaries are faster.
//!
//! What only RANDOM needs is in `settled.rs`, and comes in through the trait [`View`].

mod cuts;
mod listed;
mod maximum;
mod settled;
mod summarised;
#[cfg(test)]
mod tests;
mod view;
mod water;

use fixedbitset::FixedBitSet;
use listed::Listed;
pub use maximum::{Maximum, index_of};
pub use settled::Settled;
use summarised::Summarised;
use view::BasisState;
pub use view::{Plain, View};

use crate::model::interval::{Interval, ordered};
use crate::platform::memory::is_available;
use crate::reduce::Part;
use crate::structures::parent_forest::Link;
use crate::structures::rooted_forest::RootedForest;
use crate::structures::workers::Workers;
use crate::tuning::circuits::MAX_CACHED;
use crate::tuning::memory::SUMMARY_BYTES;

enum CircuitForm<V: View> {
    Listed(Listed),
    Summarised(Summarised<V>),
}

/// A tree, or a matroid's basis, with one *current* circuit.
pub struct Basis<'a, V: View = Plain> {
    state: BasisState<'a, V>,
    form: CircuitForm<V>,
    /// Whether the switch from lists to summaries is put off for now, however slow the lists are.
    keeps_form: bool,
    /// Whether the lists have ever grown slow.
    has_long_paths: bool,
}

impl<'a> Basis<'a> {
    /// The basis `part.tree`. It may also be a smaller independent set, which is to grow.
    pub fn new(part: Part<'a>) -> Self {
        let forest = part.is_graph().then(|| part.rooted(&part.tree));
        Self::of_rooted(part, Plain, forest.as_ref(), Workers::ONE)
    }

    /// The basis `part.tree` of the dual of `part`'s graph or matroid, whose circuits are its cuts.
    pub fn of_dual(part: Part<'a>) -> Self {
        Self::with(Listed::cuts(&part), part, Plain)
    }
}

impl<'a, V: View> Basis<'a, V> {
    /// The basis `part.tree`, seen through `view`. For a graph, `forest` must be that tree, rooted.
    pub fn of_rooted(
        part: Part<'a>,
        view: V,
        forest: Option<&RootedForest>,
        workers: Workers,
    ) -> Self {
        Self::with(Listed::circuits(&part, forest, workers), part, view)
    }

    fn with(listed: Listed, part: Part<'a>, view: V) -> Self {
        let has_changed = part.tree.is_clear();
        let state = BasisState { part, view, line: f64::NEG_INFINITY, closing: 0, has_changed };
        Self { state, form: CircuitForm::Listed(listed), keeps_form: false, has_long_paths: false }
    }

    pub fn part(&self) -> &Part<'a> {
        &self.state.part
    }

    pub fn members(&self) -> &FixedBitSet {
        &self.state.part.tree
    }

    #[inline]
    pub fn limits(&self, index: u32) -> Interval {
        self.state.part.limits(index)
    }

    /// An edge with the upper key that it has in the view.
    #[inline]
    pub fn link(&self, index: u32) -> Link {
        self.state.link(index)
    }

    /// Starts loading what the circuits of the `upcoming` edges will need. The next edge is the
    /// last of the list.
    ///
    /// Each load depends on the one before, so an edge passes through three stages, two edges
    /// apart.
    #[inline]
    pub fn prefetch(&self, upcoming: &[u32]) {
        let is_large = self.state.part.len() > MAX_CACHED;
        let Some(soon) = upcoming.last_chunk::<6>().filter(|_| is_large) else { return };
        let ends = |stage: usize| self.state.ends(soon[2 * stage]);
        match &self.form {
            CircuitForm::Listed(listed) => {
                (0..3).for_each(|stage| listed.prefetch(|| ends(stage), stage))
            }
            CircuitForm::Summarised(tree) => {
                (0..3).for_each(|stage| tree.prefetch(ends(stage), stage))
            }
        }
    }

    /// Raises the sweep line to an edge's lower limit, and moves to the edge's circuit. Returns
    /// false if it closes none.
    ///
    /// An edge that does close a circuit must not have a lower limit below the sweep line, since
    /// the circuit would lack edges that matter to it.
    #[inline]
    pub fn find_circuit(&mut self, index: u32) -> bool {
        self.set_line(self.line().max(self.limits(index).lower));
        self.move_to(index)
    }

    /// The sweep line. A circuit leaves out the edges whose upper limit is not above it.
    #[inline]
    pub fn line(&self) -> f64 {
        self.state.line
    }

    #[inline]
    pub fn set_line(&mut self, line: f64) {
        debug_assert!(line >= self.state.line, "the sweep line only rises");
        self.state.line = line;
    }

    /// Moves to the circuit that an edge closes, or returns false if it closes none.
    #[inline(always)]
    pub fn move_to(&mut self, index: u32) -> bool {
        self.summarise_if_slow();
        debug_assert!(
            !self.members()[index as usize],
            "only an edge outside the basis closes a circuit"
        );
        self.state.closing = index;
        self.state.view.forget_circuit();
        match &mut self.form {
            CircuitForm::Listed(listed) => listed.find_circuit(&self.state, index),
            CircuitForm::Summarised(tree) => tree.find_circuit(&self.state),
        }
    }

    /// The maximum of the current circuit, without the edge that closes it.
    #[inline]
    pub fn maximum(&mut self) -> Maximum {
        self.summarise_if_slow();
        match &mut self.form {
            CircuitForm::Listed(listed) => self.state.view.listed_maximum(listed),
            CircuitForm::Summarised(tree) => tree.maximum(),
        }
    }

    /// Records an answer. The edge must be on the current circuit, or outside the basis.
    #[inline]
    pub fn learn(&mut self, index: u32, limits: Interval) {
        debug_assert!(self.limits(index).contains(limits), "an answer only narrows the limits");
        self.state.part.elements[index as usize].limits = limits;
        self.state.view.hide(index, limits.upper);
        if index != self.state.closing {
            self.state.view.forget_circuit();
        }
        // A list holds only the keys that the view sees, so a hidden answer does not change it. A
        // summary also holds the maximum by all answers.
        if !V::HIDES_ANSWERS || self.is_summarised() {
            self.refresh(index);
        }
    }

    /// Lets the view see an edge's answer. The edge must be on the current circuit, or outside the
    /// basis.
    #[inline]
    pub fn settle(&mut self, index: u32) {
        if V::HIDES_ANSWERS {
            self.state.view.reveal(index);
            self.refresh(index);
        }
    }

    /// Removes an edge of the current circuit. No circuit is current then.
    pub fn remove(&mut self, index: u32) {
        debug_assert!(self.members()[index as usize]);
        debug_assert!(self.link(index).key > ordered(self.line()), "only a live edge can leave");
        self.state.has_changed = true;
        if let CircuitForm::Summarised(Summarised::Fixed(..)) = self.form {
            self.form = CircuitForm::Summarised(Summarised::new(&self.state));
        }
        self.state.part.tree.remove(index as usize);
        match &mut self.form {
            CircuitForm::Listed(listed) => listed.remove(index),
            CircuitForm::Summarised(summarised) => summarised.tree().cut(self.state.ends(index)),
        }
    }

    /// Adds an edge that closes no circuit. The view sees any answer that the edge has by now.
    pub fn insert(&mut self, index: u32) {
        debug_assert!(!self.members()[index as usize]);
        self.settle(index);
        let state = &mut self.state;
        state.part.tree.insert(index as usize);
        match &mut self.form {
            CircuitForm::Listed(listed) => listed.insert(state, index),
            CircuitForm::Summarised(summarised) => {
                summarised.tree().link(state.ends(index), state.view.summary(&state.part, index))
            }
        }
    }

    /// The live edges of the last circuit, or none if circuits are summarised.
    #[inline]
    pub fn listed(&self) -> &[Link] {
        if let CircuitForm::Listed(listed) = &self.form { listed.circuit() } else { &[] }
    }

    #[inline]
    pub fn is_summarised(&self) -> bool {
        matches!(self.form, CircuitForm::Summarised(_))
    }

    /// Whether listing the circuits has taken longer than summaries would have. The basis then
    /// switches to summaries, unless [`Self::keep_form`] has put that off.
    #[inline]
    pub fn is_slow(&self) -> bool {
        matches!(&self.form, CircuitForm::Listed(listed) if listed.is_slow())
    }

    /// Puts off the switch to summaries, or allows it again.
    pub fn keep_form(&mut self, keeps_form: bool) {
        self.keeps_form = keeps_form;
    }

    #[inline]
    fn summarise_if_slow(&mut self) {
        if self.is_slow() && !self.keeps_form {
            self.summarise();
        }
    }

    /// Without the memory for summaries the lists stay, until the session has stopped the run for that.
    #[cold]
    fn summarise(&mut self) {
        self.has_long_paths = true;
        if is_available(self.working_bytes()) {
            self.form = CircuitForm::Summarised(Summarised::new(&self.state));
        } else if let CircuitForm::Listed(listed) = &mut self.form {
            listed.allowance *= 2;
        }
    }

    /// The most memory that it may yet take. That is next to none while the paths are short.
    pub fn working_bytes(&self) -> u64 {
        if self.has_long_paths { SUMMARY_BYTES * self.state.part.vertices() as u64 } else { 0 }
    }

    /// Updates the circuit after the limits of an edge have changed. Only edges of the basis are
    /// stored there.
    #[inline]
    fn refresh(&mut self, index: u32) {
        match &mut self.form {
            _ if index == self.state.closing || !self.state.part.tree[index as usize] => {}
            CircuitForm::Listed(listed) => listed.refresh(&self.state, index),
            CircuitForm::Summarised(tree) => tree.refresh(&self.state, index),
        }
    }
}
