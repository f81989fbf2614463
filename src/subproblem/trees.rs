//! The tree of the present solve: the final one, or the best so far with a bound on its excess.

use std::borrow::Cow;

use fixedbitset::FixedBitSet;
use foldhash::HashMap;

use super::{Progress, Solves};
use crate::algorithms::cut_weight::tree_weight;
use crate::algorithms::tree::Tree;
use crate::model::answer::Answer;
use crate::model::error::{Error, check_memory};
use crate::model::interval::{Interval, add_down, add_up};
use crate::model::negated::SignedAnswers;
use crate::model::subproblem::Outcome;
use crate::offline::best_guess::{Excess, best_guess, excess, fewest_unbounded_edges};
use crate::reduce::{Edges, Part, filter};
use crate::structures::workers::Workers;
use crate::tuning::memory::GUESS_BYTES;

/// The best tree for the answers so far, and how far it is from being proven.
pub struct Guess {
    pub tree: Tree,
    pub excess: Excess,
    /// If only the weight is missing: how many edges of the tree are unknown.
    unweighed: usize,
}

impl Guess {
    /// The fewest further answers that can prove a tree, and for CUT-WEIGHT its weight.
    ///
    /// This tree is minimum for the middles of the intervals, and another one is minimum in its worst case.
    /// One answer changes each of the two by at most one exchange, and after a proof they are the same.
    pub fn fewest_answers_to_a_proof(&self) -> usize {
        self.excess.exchanges.max(self.unweighed).div_ceil(2)
    }

    fn without_tree(outcome: Outcome, unbounded: usize) -> Self {
        Self { tree: Tree::none(outcome), excess: Excess::unbounded(unbounded), unweighed: 0 }
    }
}

impl<'a> Solves<'a> {
    /// The tree of a solve that has asked all that it needs.
    pub fn final_tree(&self, answers: SignedAnswers) -> Tree {
        match &self.repeated {
            Some(repeated) => {
                let tree = || self.tree.clone().expect("the engine has finished");
                repeated.ending.map_or_else(tree, Tree::none)
            }
            None => self.weighed(self.engine.tree(), Excess::default(), answers).tree,
        }
    }

    /// The best tree for the answers so far. `untold` must hold those that the engine has not been told.
    ///
    /// An edge that the engine has decided adds nothing to the excess. So this reads only the engine's
    /// kernel, where it has one, and otherwise filters the whole graph again.
    pub fn guess(&mut self, answers: SignedAnswers, untold: SignedAnswers) -> Result<Guess, Error> {
        if let Some(outcome) = self.repeated.as_ref().and_then(|repeated| repeated.ending) {
            return Ok(Guess::without_tree(outcome, 0));
        }
        let undecided = self.engine.undecided();
        check_memory(undecided, GUESS_BYTES * undecided as u64)?;
        if self.progress != Progress::NotStarted
            && let Some(mut kernel) = self.engine.kernel()
        {
            check_memory(kernel.len(), GUESS_BYTES * kernel.len() as u64)?;
            self.narrow(&mut kernel, untold);
            return Ok(self.complete(&kernel, self.engine.tree().clone(), answers));
        }
        let (part, tree) = self.filter_all(answers)?;
        check_memory(part.len(), GUESS_BYTES * part.len() as u64)?;
        Ok(self.complete(&part, tree, answers))
    }

    /// Like [`guess`](Self::guess), for a caller who has no use for a tree whose excess is infinite. Where
    /// upper limits are missing the filter drops nothing, so it pays to look for that case first.
    pub fn bounded_guess(
        &mut self,
        answers: SignedAnswers,
        untold: SignedAnswers,
    ) -> Result<Guess, Error> {
        if self.engine.is_banded() {
            let graph = self.scope(answers)?.0.graph;
            graph.check_memory_for_forests()?;
            if let unbounded @ 1.. = fewest_unbounded_edges(&graph) {
                return Ok(Guess::without_tree(Outcome::Uncertain, unbounded));
            }
        }
        self.guess(answers, untold)
    }

    /// A lower bound on the absolute value of the minimum weight. It follows from the limits on the
    /// weight of `guess`, and from that tree's excess.
    pub fn least_size_of_minimum(
        &mut self,
        guess: &Tree,
        answers: SignedAnswers,
    ) -> Result<f64, Error> {
        self.catch_up(answers)?;
        let problem = self.owner.problem();
        let changes = self.changes.as_ref().expect("catching up has made them");
        let limits = |&edge: &u32| match self.is_repeated() {
            true => changes.applied(problem).shifted(edge as usize),
            false => changes.limits.of(&problem, edge as usize),
        };
        let add = |sum: Interval, limits: Interval| Interval {
            lower: add_down(sum.lower, limits.lower),
            upper: add_up(sum.upper, limits.upper),
        };
        let weight = guess.edges.iter().map(limits).fold(Interval::exact(0.0), add);
        // The minimum is no heavier than the guess, and lighter by at most its excess.
        Ok(add_down(weight.lower, -guess.max_excess).max(-weight.upper).clamp(0.0, f64::MAX))
    }

    /// The most by which `tree` is too heavy if some edges have other `weights` than their answers say.
    /// It reads every edge.
    pub fn excess_for_weights(
        &mut self,
        tree: &[u32],
        answers: SignedAnswers,
        weights: SignedAnswers,
    ) -> Result<f64, Error> {
        let mut weights: HashMap<u32, f64> =
            weights.iter().map(|Answer { edge, value }| (edge, value.lower)).collect();
        let mut part = match self.owner.problem().graph() {
            Ok(_) => {
                let graph = self.scope(answers)?.0.graph;
                weights.iter_mut().for_each(|(&edge, it)| *it = graph.shift(*it, edge as usize));
                let limits = |edge: u32| {
                    let weight = weights.get(&edge).copied().map(Interval::exact);
                    weight.unwrap_or_else(|| graph.shifted(edge as usize))
                };
                // An edge that is heavier than every tree edge can replace none of them.
                let heaviest = tree.iter().map(|&it| limits(it).upper).fold(f64::MIN, f64::max);
                let all = 0..graph.len() as u32;
                let rivals: Vec<u32> = all.filter(|&edge| limits(edge).lower <= heaviest).collect();
                check_memory(rivals.len(), GUESS_BYTES * rivals.len() as u64)?;
                graph.part(&rivals)
            }
            Err(_) => self.filter_all(answers)?.0,
        };
        let mut forest = FixedBitSet::with_capacity(part.len());
        for (index, element) in part.elements.iter_mut().enumerate() {
            forest.set(index, tree.binary_search(&element.id).is_ok());
            element.limits =
                weights.get(&element.id).map_or(element.limits, |&it| Interval::exact(it));
        }
        Ok(excess(&part, &forest).bound)
    }

    /// Narrows the limits of the engine's kernel by the answers that the engine has not been told.
    fn narrow(&self, kernel: &mut Cow<Part>, untold: SignedAnswers) {
        match self.changes.as_ref().filter(|_| self.is_repeated()) {
            _ if untold.len() == 0 => {}
            Some(changes) => {
                let graph = changes.applied(self.owner.problem());
                let elements = kernel.to_mut().elements.iter_mut();
                elements.for_each(|element| element.limits = graph.shifted(element.id as usize));
            }
            None => apply(kernel, untold, self.owner.problem().edges()),
        }
    }

    /// The edges that all answers leave undecided, and the ids of those that are certainly in the tree.
    fn filter_all(&mut self, answers: SignedAnswers) -> Result<(Part<'a>, FixedBitSet), Error> {
        if self.owner.problem().graph().is_ok() {
            let (scope, _) = self.scope(answers)?;
            return scope.on_threads(|workers| scope.filter(workers));
        }
        let (part, tree) = filter(&self.owner, Workers::ONE)?;
        let mut part = Cow::Owned(part);
        apply(&mut part, answers, self.owner.problem().edges());
        Ok((part.into_owned(), tree))
    }

    /// Completes `tree`, which has the edges that are certainly in, by the best guess for the others.
    fn complete(&self, undecided: &Part, mut tree: FixedBitSet, answers: SignedAnswers) -> Guess {
        let guess = best_guess(undecided);
        tree.extend(undecided.ids(&guess));
        self.weighed(&tree, excess(undecided, &guess), answers)
    }

    fn weighed(&self, edges: &FixedBitSet, excess: Excess, answers: SignedAnswers) -> Guess {
        let problem = self.owner.problem();
        let mut unweighed = 0;
        let weigh = |tree: &[u32]| {
            let weight = match self.changes.as_ref().filter(|_| self.is_repeated()) {
                Some(changes) => changes.applied(problem).weight(tree),
                None => tree_weight(&problem, edges, answers.iter()),
            };
            weight.inspect_err(|&unknown| unweighed = unknown).ok()
        };
        let tree = Tree::new(edges, excess.bound, self.settings.algorithm, weigh);
        Guess { tree, excess, unweighed }
    }
}

/// Narrows the limits of a part of a problem that has so many `edges`. The part is copied only if one of
/// the answers is for an edge in it.
fn apply(part: &mut Cow<Part>, answers: SignedAnswers, edges: usize) {
    let mut is_answered = FixedBitSet::with_capacity(edges);
    let mut narrowest: HashMap<u32, Interval> = HashMap::default();
    for Answer { edge, value } in answers.iter() {
        is_answered.insert(edge as usize);
        narrowest.entry(edge).and_modify(|it| *it = it.intersection(value)).or_insert(value);
    }
    let answered: Vec<u32> =
        part.indices().filter(|&index| is_answered[part.id(index) as usize]).collect();
    for index in answered {
        let element = &mut part.to_mut().elements[index as usize];
        element.limits = element.limits.intersection(narrowest[&element.id]);
    }
}
