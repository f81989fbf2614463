//! The tree that the sweep holds, and what it asks of the circuit of one more edge.
//!
//! A circuit is either listed or summarised by a link-cut tree. Matroids and cuts are always
//! listed. A graph's paths are listed while that is cheaper, and the answers are the same.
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
use view::State;
pub use view::{Plain, View};

use crate::model::interval::Interval;
use crate::reduce::Part;
use crate::structures::parent_forest::Link;
use crate::structures::rooted_forest::RootedForest;
use crate::structures::workers::Workers;
use crate::tuning::circuits::MAX_CACHED;

enum Form<V: View> {
    Listed(Listed),
    Summarised(Summarised<V>),
}

/// A tree, or a matroid's basis, with one *current* circuit.
pub struct Basis<'a, V: View = Plain> {
    state: State<'a, V>,
    form: Form<V>,
    /// Whether lists must stay lists for now, however slow they are.
    keeps_form: bool,
}

impl<'a> Basis<'a> {
    /// The independent set `part.tree`.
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
    /// The independent set `part.tree`. A graph comes with that tree rooted.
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
        let state = State { part, view, line: f64::NEG_INFINITY, closing: 0, has_changed };
        Self { state, form: Form::Listed(listed), keeps_form: false }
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

    /// An edge with its upper key, as the view has it.
    #[inline]
    pub fn link(&self, index: u32) -> Link {
        self.state.link(index)
    }

    /// Starts loading what the circuits of the edges that come next will need. The next is last.
    #[inline]
    pub fn prefetch(&self, upcoming: &[u32]) {
        let is_large = self.state.part.len() > MAX_CACHED;
        let Some(soon) = upcoming.last_chunk::<6>().filter(|_| is_large) else { return };
        let ends = |stage: usize| self.state.ends(soon[2 * stage]);
        match &self.form {
            Form::Listed(listed) => (0..3).for_each(|stage| listed.prefetch(|| ends(stage), stage)),
            Form::Summarised(tree) => (0..3).for_each(|stage| tree.prefetch(ends(stage), stage)),
        }
    }

    /// Raises the sweep line to an edge's lower limit, and moves to its circuit. An edge that closes
    /// one must not have a lower limit below that of an earlier edge.
    #[inline]
    pub fn find_circuit(&mut self, index: u32) -> bool {
        self.set_line(self.line().max(self.limits(index).lower));
        self.move_to(index)
    }

    /// A circuit leaves out the edges whose upper limit is not above this.
    #[inline]
    pub fn line(&self) -> f64 {
        self.state.line
    }

    #[inline]
    pub fn set_line(&mut self, line: f64) {
        self.state.line = line;
    }

    /// Moves to the circuit that an edge closes, or returns false if it closes none.
    #[inline(always)]
    pub fn move_to(&mut self, index: u32) -> bool {
        self.summarise_if_slow();
        self.state.closing = index;
        self.state.view.forget_circuit();
        match &mut self.form {
            Form::Listed(listed) => listed.find_circuit(&self.state, index),
            Form::Summarised(tree) => tree.find_circuit(&self.state),
        }
    }

    /// The maximum of the current circuit, without the edge that closes it.
    #[inline]
    pub fn maximum(&mut self) -> Maximum {
        self.summarise_if_slow();
        match &mut self.form {
            Form::Listed(listed) => self.state.view.listed_maximum(listed),
            Form::Summarised(tree) => tree.maximum(),
        }
    }

    /// Takes an answer for an edge of the current circuit, or one outside the basis.
    #[inline]
    pub fn learn(&mut self, index: u32, limits: Interval) {
        self.state.part.elements[index as usize].limits = limits;
        self.state.view.hide(index, limits.upper);
        if index != self.state.closing {
            self.state.view.forget_circuit();
        }
        // A list holds only what the view sees, while a summary has all that is known too.
        if !V::HIDES_ANSWERS || self.is_summarised() {
            self.refresh(index);
        }
    }

    /// Lets the view see the answer for such an edge.
    #[inline]
    pub fn settle(&mut self, index: u32) {
        if V::HIDES_ANSWERS {
            self.state.view.reveal(index);
            self.refresh(index);
        }
    }

    /// Removes an edge of the current circuit. No circuit is current then.
    pub fn remove(&mut self, index: u32) {
        self.state.has_changed = true;
        if let Form::Summarised(Summarised::Fixed(..)) = self.form {
            self.form = Form::Summarised(Summarised::new(&self.state));
        }
        self.state.part.tree.remove(index as usize);
        match &mut self.form {
            Form::Listed(listed) => listed.remove(index),
            Form::Summarised(summarised) => summarised.tree().cut(self.state.ends(index)),
        }
    }

    /// Adds an edge that closes no circuit, settled as it is known now.
    pub fn insert(&mut self, index: u32) {
        self.settle(index);
        let state = &mut self.state;
        state.part.tree.insert(index as usize);
        match &mut self.form {
            Form::Listed(listed) => listed.insert(state, index),
            Form::Summarised(summarised) => {
                summarised.tree().link(state.ends(index), state.view.summary(&state.part, index))
            }
        }
    }

    /// The live edges of the last circuit, or none if circuits are summarised.
    #[inline]
    pub fn listed(&self) -> &[Link] {
        if let Form::Listed(listed) = &self.form { listed.circuit() } else { &[] }
    }

    #[inline]
    pub fn is_summarised(&self) -> bool {
        matches!(self.form, Form::Summarised(_))
    }

    /// Whether the lists have grown slow. They then turn into summaries, unless they must keep their form.
    #[inline]
    pub fn is_slow(&self) -> bool {
        matches!(&self.form, Form::Listed(listed) if listed.is_slow())
    }

    pub fn keep_form(&mut self, keeps_form: bool) {
        self.keeps_form = keeps_form;
    }

    #[inline]
    fn summarise_if_slow(&mut self) {
        if self.is_slow() && !self.keeps_form {
            self.form = Form::Summarised(Summarised::new(&self.state));
        }
    }

    #[inline]
    fn refresh(&mut self, index: u32) {
        match &mut self.form {
            _ if index == self.state.closing || !self.state.part.tree[index as usize] => {}
            Form::Listed(listed) => listed.refresh(&self.state, index),
            Form::Summarised(tree) => tree.refresh(&self.state, index),
        }
    }
}
