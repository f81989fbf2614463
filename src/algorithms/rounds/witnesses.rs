//! BALANCE in rounds, with ratio 2: the forced edges and the witness pairs of a whole part.
//!
//! ROUNDS asks them all. ANYTIME asks only those where most is at stake.
//!
//! An edge `e` of `T_L` is forced if it is not in `T_U`. Otherwise it and the *lowest* edge `f` across
//! its cut are a witness pair, if they overlap and `f` is not in `T_U`. Other overlapping pairs are not.

use fixedbitset::FixedBitSet;

use super::preprocess::upper_limit_tree;
use crate::algorithms::settings::Algorithm;
use crate::algorithms::sweep::balance::Values;
use crate::model::interval::Interval;
use crate::reduce::{Element, Part, Shape};
use crate::structures::NONE;
use crate::structures::workers::Workers;
use crate::tuning::filter::EDGES_PER_JOB;
use crate::tuning::rounds::{
    CANDIDATES_PER_QUESTION, FREE_EDGES, MAX_EDGES_PER_CANDIDATE, MAX_KERNELS,
};

/// Limits are scaled by this, so that no difference of two overflows.
const SCALE: f64 = 0.125;

pub struct Witnesses {
    /// Whether a round takes all candidates, and not only those with the highest stakes.
    takes_all: bool,
    /// What the rounds have left of their time, counted in edges.
    effort: usize,
    /// The number of questions in the last one.
    last: usize,
}

/// An edge `e` of `T_L`, and the lowest edge `f` across its cut. Either `e` is forced, or they are a pair.
#[derive(Clone, Copy)]
struct Candidate {
    e: u32,
    f: u32,
    is_forced: bool,
}

impl Witnesses {
    pub fn new(kernel: &Part, algorithm: Algorithm) -> Self {
        let effort = MAX_KERNELS * kernel.len() + FREE_EDGES;
        Self { takes_all: algorithm == Algorithm::Rounds, effort, last: 0 }
    }

    /// Whether so few questions of the last round are open that the next can do without their answers.
    pub fn is_ending(&self, open: usize) -> bool {
        2 * open <= self.last
    }

    /// The next round on a sorted part. If it is empty, the sweep should do the rest. The edges in `open`
    /// have been asked already.
    pub fn next(
        &mut self,
        part: &mut Part,
        values: &mut Values,
        open: &[u32],
        workers: Workers,
    ) -> Vec<u32> {
        self.last = 0;
        let Some(effort) = self.effort.checked_sub(part.len()) else { return Vec::new() };
        self.effort = effort;
        let mut asked = FixedBitSet::with_capacity(part.len());
        asked.extend(open.iter().map(|&index| index as usize));
        let mut candidates = candidates(part, workers);
        candidates.retain(|it| !asked[it.e as usize] && (it.is_forced || !asked[it.f as usize]));
        if self.takes_all {
            // Asking `f` serves all its pairs, so those that would ask their `e` instead come last.
            let value = |index: u32| values.of(&part.elements[index as usize]);
            let asks_e = |it: &mut Candidate| !it.is_forced && value(it.e) < value(it.f);
            let last: Vec<Candidate> = candidates.extract_if(.., asks_e).collect();
            candidates.extend(last);
        } else {
            keep_highest_stakes(&mut candidates, part);
        }
        let shared =
            if self.takes_all { shared_witnesses(&candidates, part) } else { FixedBitSet::new() };
        let chosen = candidates.into_iter().filter_map(|Candidate { e, f, is_forced }| {
            let edge = match is_forced {
                true => e,
                false if asked[f as usize] => return None,
                false => pick_witness(part, values, [e, f], shared[f as usize]),
            };
            asked.insert(edge as usize);
            Some(edge)
        });
        let round: Vec<u32> = chosen.collect();
        self.last = round.len();
        round
    }
}

/// The edges `f` that are in more than one pair.
fn shared_witnesses(candidates: &[Candidate], part: &Part) -> FixedBitSet {
    let [mut seen, mut shared] = [0; 2].map(|_| FixedBitSet::with_capacity(part.len()));
    let witnesses = candidates.iter().filter(|it| !it.is_forced).map(|it| it.f as usize);
    shared.extend(witnesses.filter(|&f| seen.put(f)));
    shared
}

/// BALANCE's rule. At equal values it takes an `f` that is shared with other pairs, since one query then
/// serves them all. Otherwise it takes the wider interval, whose answer says more.
fn pick_witness(part: &Part, values: &mut Values, [e, f]: [u32; 2], is_shared: bool) -> u32 {
    let width = |index| part.limits(index).upper - part.limits(index).lower;
    let [other, preferred] = if is_shared || width(e) < width(f) { [e, f] } else { [f, e] };
    if values.charge([other, preferred].map(|index| &part.elements[index as usize])) {
        other
    } else {
        preferred
    }
}

/// It leaves the part with its lower limit tree.
fn candidates(part: &mut Part, workers: Workers) -> Vec<Candidate> {
    let lower = || {
        let tree =
            if part.tree.is_clear() { part.greedy(part.indices()) } else { part.tree.clone() };
        (lowest_across(part, &tree), tree)
    };
    let ((lowest, lower_tree), upper_tree) = workers.join(lower, || upper_limit_tree(part));
    part.tree = lower_tree;
    let candidate =
        |(e, f): (u32, u32)| {
            let is_pair = || {
                let of_f = part.limits(f);
                !upper_tree[f as usize] && part.limits(e).upper > of_f.lower && !of_f.is_known()
            };
            let is_forced = !upper_tree[e as usize];
            (f != NONE && !part.limits(e).is_known() && (is_forced || is_pair()))
                .then_some(Candidate { e, f, is_forced })
        };
    let jobs = workers.map(part.len().div_ceil(EDGES_PER_JOB), |job| {
        let first = job * EDGES_PER_JOB;
        let pairs = (first as u32..).zip(lowest[first..].iter().copied().take(EDGES_PER_JOB));
        pairs.filter_map(candidate).collect::<Vec<_>>()
    });
    jobs.concat()
}

/// Keeps a share of the candidates by falling stake, or none if they are too few to be worth a round.
fn keep_highest_stakes(candidates: &mut Vec<Candidate>, part: &Part) {
    if MAX_EDGES_PER_CANDIDATE * candidates.len() < part.len() {
        return candidates.clear();
    }
    let range = finite_range(part);
    candidates.sort_by_cached_key(|&Candidate { e, f, is_forced }| {
        let edges = [e, f].map(|index| part.elements[index as usize]);
        std::cmp::Reverse(stake(edges, is_forced, range).to_bits())
    });
    candidates.truncate(candidates.len().div_ceil(CANDIDATES_PER_QUESTION));
}

/// A guess at how much lighter the query makes the forest, for its cost. It is at least 0.
fn stake(edges: [Element; 2], is_forced: bool, range: Interval) -> f64 {
    let finite = |limit: f64| (limit * SCALE).clamp(range.lower, range.upper);
    let [e, f] = edges.map(|Element { limits, .. }| Interval {
        lower: finite(limits.lower),
        upper: finite(limits.upper),
    });
    let overlap = e.upper.min(f.upper) - f.lower;
    let stake = if is_forced {
        overlap.max((e.upper - f.lower).min(f.lower - e.lower)) / edges[0].cost
    } else {
        let width = (e.upper - e.lower).max(f.upper - f.lower);
        overlap * (overlap / width) / edges[0].cost.min(edges[1].cost)
    };
    if stake > 0.0 { stake } else { 0.0 }
}

/// What stands in for the infinite limits: the range of the finite ones, scaled and three times as wide.
fn finite_range(part: &Part) -> Interval {
    let limits = part.elements.iter().flat_map(|edge| [edge.limits.lower, edge.limits.upper]);
    let widen = |(least, most): (f64, f64), limit: f64| (least.min(limit), most.max(limit));
    let (lower, upper) = limits.filter(|limit| limit.is_finite()).fold((f64::MAX, f64::MIN), widen);
    let [lower, upper] = [lower.min(upper), upper.max(lower)].map(|limit| limit * SCALE);
    let width = if lower < upper { upper - lower } else { lower.abs().max(1.0) };
    Interval { lower: lower - width, upper: upper + width }
}

/// For each edge of `T_L`, the edge across its cut with the least lower key.
fn lowest_across(part: &Part, tree: &FixedBitSet) -> Vec<u32> {
    let mut lowest = vec![NONE; part.len()];
    let others = tree.zeroes().map(|f| f as u32);
    if let Shape::Graph { .. } = part.shape {
        let forest = part.rooted(tree);
        let chords = others.map(|f| (f, part.ends[f as usize]));
        forest.cover(chords, |place, f| lowest[forest.edge[place] as usize] = f);
    } else {
        for f in others {
            let circuit = part.exchanges(tree, f, tree.ones().filter(|&e| lowest[e] == NONE));
            circuit.into_iter().for_each(|e| lowest[e as usize] = f);
        }
    }
    lowest
}
