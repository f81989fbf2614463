//! The sweep, run ahead of its open questions: batches that ask what the plain sweep asks.
//!
//! A cycle that waits for an answer is put aside, and *holds* the tree edges that it may yet
//! change, which `holds.rs` keeps track of. A later cycle that meets a held edge is put aside too.
//! Cycles with no live edge in common can be decided in either order, so each is decided by the
//! same queries as in the plain sweep. Forced edges from `reserve.rs` fill a short batch.

use std::borrow::Cow;
use std::collections::VecDeque;

use fixedbitset::FixedBitSet;

use super::holds::{Holds, Wait};
use super::reserve::{Reserve, SweepState};
use super::{Policy, Step, Sweep};
use crate::algorithms::engine::Question;
use crate::algorithms::strategy::Strategy;
use crate::algorithms::window::Window;
use crate::model::interval::Interval;
use crate::reduce::Part;
use crate::tuning::batches::{PATH_EDGES_PER_STEP, SUMMARY_STEPS};

/// An undecided cycle that has been put aside.
struct Aside<N> {
    /// The edge that closes it.
    closing: u32,
    /// The lower limit of that edge before any answer.
    lower: f64,
    /// The edge whose answer it waits for.
    wanted: Option<u32>,
    /// What the policy remembers of it.
    note: N,
}

pub struct Ahead<'a, P: Policy> {
    sweep: Sweep<'a, P>,
    window: Window,
    /// Oldest first.
    aside: VecDeque<Aside<P::Note>>,
    holds: Holds,
    asked: FixedBitSet,
    /// Each edge's answer, or NaN. The sweep learns it only when a cycle asks for it, as the plain sweep would.
    weights: Vec<f64>,
    reserve: Reserve<'a>,
}

impl<'a, P: Policy> Ahead<'a, P> {
    pub fn new(sweep: Sweep<'a, P>, window: Window) -> Self {
        let part = sweep.basis.part();
        let asked = FixedBitSet::with_capacity(part.len());
        let weights = vec![f64::NAN; part.len()];
        let aside = VecDeque::new();
        let holds = Holds::default();
        let reserve = Reserve::new(part, window.size());
        Self { sweep, window, aside, holds, asked, weights, reserve }
    }

    /// Takes the undecided cycles in order, for as long as the window allows.
    fn pass(&mut self, questions: &mut Vec<Question>) {
        let mut seen = Vec::new();
        self.window.begin_pass();
        self.holds.release(&mut self.sweep.basis);
        while (seen.is_empty() || !self.sweep.basis.is_slow())
            && let Some(mut cycle) = self.aside.pop_front().or_else(|| self.fresh_cycle())
        {
            let Some(wait) = self.visit(&mut cycle, questions) else { continue };
            let Aside { closing, lower, .. } = cycle;
            seen.push(cycle);
            if !self.window.is_open() {
                break;
            }
            self.holds.hold(&mut self.sweep.basis, closing, lower, wait);
        }
        seen.into_iter().rev().for_each(|cycle| self.aside.push_front(cycle));
    }

    /// Takes a cycle as far as it can go. Returns what it waits for, or `None` if it is decided.
    fn visit(&mut self, cycle: &mut Aside<P::Note>, questions: &mut Vec<Question>) -> Option<Wait> {
        if !self.holds.find_free_circuit(&mut self.sweep.basis, cycle.closing, cycle.lower) {
            let basis = &self.sweep.basis;
            self.window.count_aside(match basis.is_summarised() {
                true => SUMMARY_STEPS,
                false => 1 + basis.listed().len() / PATH_EDGES_PER_STEP,
            });
            return Some(Wait::Cycle);
        }
        let wanted = self.advance(cycle)?;
        self.ask_once(wanted, questions);
        Some(if P::is_prepared(&cycle.note) { Wait::Rules } else { Wait::Pouring })
    }

    fn fresh_cycle(&mut self) -> Option<Aside<P::Note>> {
        let closing = self.sweep.waiting.pop()?;
        self.sweep.basis.prefetch(&self.sweep.waiting);
        let lower = self.sweep.basis.limits(closing).lower;
        Some(Aside { closing, lower, wanted: None, note: P::Note::default() })
    }

    /// Applies the rules to the current circuit, until it is decided or wants an answer that has not come.
    fn advance(&mut self, cycle: &mut Aside<P::Note>) -> Option<u32> {
        self.sweep.note = cycle.note;
        loop {
            let wanted = cycle.wanted.take().or_else(|| self.next_query(cycle.closing))?;
            let weight = self.weights[wanted as usize];
            if weight.is_nan() {
                cycle.wanted = Some(wanted);
                cycle.note = self.sweep.note;
                return Some(wanted);
            }
            self.sweep.basis.learn(wanted, Interval::exact(weight));
            self.holds.refresh(&self.sweep.basis, wanted);
        }
    }

    /// The next edge to query on the circuit that the edge `f` closes, or `None` once it is
    /// decided.
    fn next_query(&mut self, f: u32) -> Option<u32> {
        loop {
            match self.sweep.step(f) {
                Step::Query(index) => return Some(index),
                Step::Settle(index) => self.holds.refresh(&self.sweep.basis, index),
                Step::Drop => return None,
                Step::Replace(g) => {
                    self.holds.replace(&self.sweep.basis, g, f);
                    return None;
                }
            }
        }
    }

    /// An edge to fill a short batch, unless the sweep has finished.
    fn next_forced_edge(&mut self) -> Option<u32> {
        let oldest = self.aside.front()?;
        self.reserve.next(SweepState {
            part: self.sweep.basis.part(),
            oldest: oldest.closing,
            line: oldest.lower,
            weights: &self.weights,
            asked: &self.asked,
        })
    }

    fn ask_once(&mut self, index: u32, questions: &mut Vec<Question>) {
        if !self.asked.put(index as usize) {
            self.window.count_question();
            questions.push(Question::about(self.sweep.basis.part(), index));
        }
    }
}

impl<P: Policy> Strategy for Ahead<'_, P> {
    fn ask(&mut self, questions: &mut Vec<Question>) {
        self.pass(questions);
        while self.window.has_room()
            && let Some(index) = self.next_forced_edge()
        {
            self.ask_once(index, questions);
        }
    }

    fn ask_more(&mut self, questions: &mut Vec<Question>) {
        self.ask(questions);
    }

    fn tell(&mut self, index: u32, answer: Interval) {
        self.weights[index as usize] = answer.lower;
        self.reserve.count_answer();
    }

    fn undecided(&self) -> usize {
        let edges = self.sweep.basis.part().len();
        self.aside.front().map_or(self.sweep.undecided(), |cycle| edges - cycle.closing as usize)
    }

    fn part(&self) -> Option<Cow<'_, Part<'_>>> {
        let mut part = self.sweep.basis.part().clone();
        let answered = part.elements.iter_mut().zip(&self.weights).filter(|(_, it)| !it.is_nan());
        answered.for_each(|(element, &weight)| element.limits = Interval::exact(weight));
        Some(Cow::Owned(part))
    }

    fn working_bytes(&self) -> u64 {
        self.sweep.working_bytes() + self.reserve.working_bytes()
    }

    fn add_tree_edges(&self, tree: &mut FixedBitSet) {
        self.sweep.add_tree_edges(tree);
    }
}
