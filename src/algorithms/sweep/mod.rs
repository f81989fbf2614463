//! The sweep that BALANCE, RANDOM, CYCLE and CUT share, on graphs and matroids.
//!
//! It starts from the lower limit tree, and takes the other edges by increasing lower key. Each
//! such edge `f` closes a cycle with the tree. The sweep queries edges of that cycle until one of
//! them is *maximal*, which means certainly a heaviest one, and then drops that edge.
//!
//! A query set is *feasible* if its answers prove some tree minimum. [`Sweep::resolve`] has the
//! rules, and `docs/algorithms.md` the proof that each query is needed by every feasible set, or is
//! one of two of which every feasible set needs one.

mod ahead;
pub mod balance;
pub mod cycle;
mod holds;
pub mod random;
mod reserve;

use std::borrow::Cow;

use ahead::Ahead;
use balance::{Balance, Values};
use cycle::Cycle;
use fixedbitset::FixedBitSet;
use random::{BoundSource, Random};

use crate::algorithms::circuit::{Basis, Plain, Settled, View};
use crate::algorithms::engine::Question;
use crate::algorithms::settings::{Algorithm, Settings};
use crate::algorithms::strategy::Strategy;
use crate::model::interval::Interval;
use crate::reduce::{Part, block_names};
use crate::structures::workers::Workers;

/// The sweep of BALANCE, RANDOM or CYCLE, on a sorted part that has its lower limit tree.
pub fn start<'a>(
    part: Part<'a>,
    settings: Settings,
    values: Option<Values>,
    workers: Workers,
) -> Box<dyn Strategy + 'a> {
    debug_assert!(part.is_sorted());
    let forest = part.is_graph().then(|| part.rooted(&part.tree));
    match settings.algorithm {
        Algorithm::Random => {
            let drawn = || BoundSource::Drawn {
                seed: settings.seed,
                block_names: match &forest {
                    Some(forest) => block_names(&part, forest, workers),
                    None => part.indices().map(|_| part.id(0)).collect(),
                },
            };
            let policy = Random::new(settings.bound.map_or_else(drawn, BoundSource::Fixed));
            let view = Settled::new(&part, workers);
            boxed(
                Sweep::new(Basis::of_rooted(part, view, forest.as_ref(), workers), policy),
                settings,
            )
        }
        Algorithm::Cycle => {
            Box::new(Sweep::new(Basis::of_rooted(part, Plain, forest.as_ref(), workers), Cycle))
        }
        _ => {
            let policy = Balance::new(&part, values.as_ref(), workers);
            boxed(
                Sweep::new(Basis::of_rooted(part, Plain, forest.as_ref(), workers), policy),
                settings,
            )
        }
    }
}

/// Wraps the sweep in [`Ahead`] if the settings ask for batches.
fn boxed<'a, P: Policy + 'a>(sweep: Sweep<'a, P>, settings: Settings) -> Box<dyn Strategy + 'a> {
    match settings.window() {
        Some(window) => Box::new(Ahead::new(sweep, window)),
        None => Box::new(sweep),
    }
}

/// What to do next about the cycle that an edge `f` closes.
#[derive(Clone, Copy)]
pub enum Step {
    /// Query this edge, and then look at the cycle again.
    Query(u32),
    /// Let RANDOM's settled view see the answer for this edge.
    Settle(u32),
    /// `f` is maximal, and stays out. That decides the cycle.
    Drop,
    /// This edge is maximal, and `f` takes its place. That decides the cycle.
    Replace(u32),
}

/// What the algorithms differ in: which edge of a witness pair they query.
pub trait Policy: Send {
    type View: View;
    /// What the policy remembers about one cycle. It starts from its default for each new cycle.
    type Note: Copy + Default + Send;

    /// A step that the policy wants before the rules are tried on the cycle of `f`.
    fn first(&mut self, _: &mut Basis<Self::View>, _f: u32, _: &mut Self::Note) -> Option<Step> {
        None
    }

    /// Which to query of `f` and `g`, when every feasible query set holds one of them.
    fn pick_witness(
        &mut self,
        basis: &Basis<Self::View>,
        f: u32,
        g: u32,
        note: &mut Self::Note,
    ) -> u32;

    /// Whether the policy has finished its own work on the cycle, so that from now on only the
    /// edges that the rules name are touched. RANDOM has once it has raised the potentials.
    fn is_prepared(_note: &Self::Note) -> bool {
        true
    }
}

pub struct Sweep<'a, P: Policy> {
    pub basis: Basis<'a, P::View>,
    pub policy: P,
    /// The edges outside the tree that have yet to be taken, in reverse order.
    waiting: Vec<u32>,
    /// The edge `f` whose cycle is being decided.
    closing: Option<u32>,
    note: P::Note,
}

impl<'a, P: Policy> Sweep<'a, P> {
    pub fn new(basis: Basis<'a, P::View>, policy: P) -> Self {
        let mut waiting = Vec::with_capacity(basis.members().count_zeroes(..));
        waiting.extend(basis.members().zeroes().map(|index| index as u32));
        waiting.reverse();
        Self { basis, policy, waiting, closing: None, note: P::Note::default() }
    }

    /// The five rules for the cycle of `f`. Of the cycle's other edges, `g` has the greatest upper
    /// key.
    #[inline(always)]
    fn resolve(&mut self, f: u32) -> Step {
        let limits = self.basis.limits(f);
        let top = self.basis.maximum();
        // If the path has no live edge, `g` means nothing, and the first rule applies.
        let g = top.index();
        if !top.reaches_above(limits.lower) {
            // `f` is maximal.
            Step::Drop
        } else if top.upper_key() >= limits.upper_key() && top.is_known() {
            // `g` is maximal.
            Step::Replace(g)
        } else if top.upper_key() >= limits.upper_key() {
            // Every feasible query set holds `g`.
            Step::Query(g)
        } else if top.has_known_above(limits.lower) {
            // Every feasible query set holds `f`.
            Step::Query(f)
        } else {
            // Every feasible query set holds one of the two.
            Step::Query(self.policy.pick_witness(&self.basis, f, g, &mut self.note))
        }
    }

    /// Takes one step on the current circuit, which must be that of `f`. If the step is a query,
    /// the caller must make it.
    #[inline(always)]
    fn step(&mut self, f: u32) -> Step {
        let first = self.policy.first(&mut self.basis, f, &mut self.note);
        let step = first.unwrap_or_else(|| self.resolve(f));
        match step {
            Step::Settle(index) => self.basis.settle(index),
            Step::Replace(g) => {
                self.basis.remove(g);
                self.basis.insert(f);
            }
            Step::Query(index) => {
                debug_assert!(index == f || self.basis.members()[index as usize]);
                debug_assert!(!self.basis.limits(index).is_known(), "no edge is asked twice");
            }
            Step::Drop => {}
        }
        step
    }

    /// The next edge to query, or nothing once the basis is certain.
    pub fn next_query(&mut self) -> Option<u32> {
        loop {
            match self.closing.map(|f| self.step(f)) {
                Some(Step::Query(index)) => return Some(index),
                Some(Step::Settle(_)) => continue,
                Some(Step::Drop | Step::Replace(_)) | None => {}
            }
            self.closing = self.waiting.pop();
            self.note = P::Note::default();
            self.basis.prefetch(&self.waiting);
            let closes_circuit = self.basis.find_circuit(self.closing?);
            // A graph's tree spans all edges. A caller's matroid may break the axioms, which is no bug here.
            debug_assert!(closes_circuit || !self.basis.part().is_graph());
        }
    }
}

impl<P: Policy> Strategy for Sweep<'_, P> {
    fn ask(&mut self, questions: &mut Vec<Question>) {
        questions.extend(self.next_query().map(|index| Question::about(self.basis.part(), index)));
    }

    fn tell(&mut self, index: u32, answer: Interval) {
        self.basis.learn(index, answer);
    }

    fn undecided(&self) -> usize {
        // The edges are sorted, so all from the closing edge on count as undecided, tree edges
        // included. Before the first cycle, that is all of them.
        let next = self.closing.or(self.waiting.last().copied().map(|_| 0));
        next.map_or(0, |index| self.basis.part().len() - index as usize)
    }

    fn part(&self) -> Option<Cow<'_, Part<'_>>> {
        Some(Cow::Borrowed(self.basis.part()))
    }

    fn working_bytes(&self) -> u64 {
        self.basis.working_bytes()
    }

    fn add_tree_edges(&self, tree: &mut FixedBitSet) {
        tree.extend(self.basis.part().ids(self.basis.members()));
    }
}
