//! BALANCE in rounds, with ratio 2. A round finds the forced edges and the witness pairs of a whole
//! part at once.
//!
//! ROUNDS asks about them all. ANYTIME asks only about those whose answers are likely to improve
//! the forest most.
//!
//! An unknown edge `e` of `T_L` is forced if it is not in `T_U`. Otherwise let `f` be the edge with
//! the least lower key across its cut. The two are a witness pair if their intervals overlap, and
//! `f` is unknown and not in `T_U`. An overlap with any other edge across the cut proves nothing.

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
    CANDIDATES_PER_QUESTION, FREE_EDGES, MAX_EDGES_PER_CANDIDATE, MAX_KERNELS, QUESTIONS_PER_OPEN,
};

/// Limits are scaled by this, so that no difference of two overflows.
const SCALE: f64 = 0.125;

pub struct Witnesses {
    /// Whether a round takes all candidates, and not only those with the highest stakes.
    takes_all: bool,
    /// How many more edges the rounds may read in all, before the sweep takes over. This keeps the
    /// time near-linear where each round decides little.
    edges_allowed: usize,
    /// The number of questions in the last round.
    last_round: usize,
}

/// An edge `e` of `T_L`, and the edge `f` with the least lower key across its cut. Either `e` is
/// forced, or the two are a witness pair.
#[derive(Clone, Copy)]
struct RoundCandidate {
    e: u32,
    f: u32,
    is_forced: bool,
}

impl Witnesses {
    pub fn new(kernel: &Part, algorithm: Algorithm) -> Self {
        let edges_allowed = MAX_KERNELS * kernel.len() + FREE_EDGES;
        Self { takes_all: algorithm == Algorithm::Rounds, edges_allowed, last_round: 0 }
    }

    /// Whether so few questions of the last round are open that the next can do without their answers.
    pub fn is_ending(&self, open: usize) -> bool {
        QUESTIONS_PER_OPEN * open <= self.last_round
    }

    /// The indices of the edges to ask in the next round on a sorted part. If there are none, the
    /// sweep should do the rest. The edges in `open` have been asked already.
    pub fn next(
        &mut self,
        part: &mut Part,
        values: &mut Values,
        open: &[u32],
        workers: Workers,
    ) -> Vec<u32> {
        self.last_round = 0;
        let Some(edges_allowed) = self.edges_allowed.checked_sub(part.len()) else {
            return Vec::new();
        };
        self.edges_allowed = edges_allowed;
        let mut asked = FixedBitSet::with_capacity(part.len());
        asked.extend(open.iter().map(|&index| index as usize));
        let mut candidates = candidates(part, workers);
        candidates.retain(|&RoundCandidate { e, f, is_forced }| {
            !asked[e as usize] && (is_forced || !asked[f as usize])
        });
        if self.takes_all {
            // One query of `f` settles all pairs that it is in. So the pairs in which BALANCE would
            // query `e` come last, and are skipped if their `f` has been asked by then.
            let value = |index: u32| values.of(&part.elements[index as usize]);
            let asks_e =
                |pair: &mut RoundCandidate| !pair.is_forced && value(pair.e) < value(pair.f);
            let last: Vec<RoundCandidate> = candidates.extract_if(.., asks_e).collect();
            candidates.extend(last);
        } else {
            keep_highest_stakes(&mut candidates, part);
        }
        let shared =
            if self.takes_all { shared_witnesses(&candidates, part) } else { FixedBitSet::new() };
        let chosen = candidates.into_iter().filter_map(|RoundCandidate { e, f, is_forced }| {
            let edge = match is_forced {
                true => e,
                false if asked[f as usize] => return None,
                false => pick_witness(part, values, [e, f], shared[f as usize]),
            };
            asked.insert(edge as usize);
            Some(edge)
        });
        let round: Vec<u32> = chosen.collect();
        self.last_round = round.len();
        round
    }
}

/// The edges `f` that are in more than one pair.
fn shared_witnesses(candidates: &[RoundCandidate], part: &Part) -> FixedBitSet {
    let mut seen = FixedBitSet::with_capacity(part.len());
    let mut shared = FixedBitSet::with_capacity(part.len());
    let pairs = candidates.iter().filter(|candidate| !candidate.is_forced);
    let witnesses = pairs.map(|pair| pair.f as usize);
    shared.extend(witnesses.filter(|&f| seen.put(f)));
    shared
}

/// Chooses the edge of a witness pair to query, by BALANCE's rule: the one with less value left.
///
/// At equal values it chooses an `f` that is shared with other pairs, since one query then settles
/// them all. Otherwise it chooses the wider interval, whose answer says more.
fn pick_witness(part: &Part, values: &mut Values, [e, f]: [u32; 2], is_shared: bool) -> u32 {
    let width = |index| part.limits(index).upper - part.limits(index).lower;
    let [other, preferred] = if is_shared || width(e) < width(f) { [e, f] } else { [f, e] };
    if values.charge([other, preferred].map(|index| &part.elements[index as usize])) {
        other
    } else {
        preferred
    }
}

/// Finds all forced edges and witness pairs. It stores the lower limit tree in `part` on the way.
fn candidates(part: &mut Part, workers: Workers) -> Vec<RoundCandidate> {
    let lower = || {
        let tree =
            if part.tree.is_clear() { part.greedy(part.indices()) } else { part.tree.clone() };
        (lowest_across(part, &tree), tree)
    };
    let ((lowest, lower_tree), upper_tree) = workers.join(lower, || upper_limit_tree(part));
    part.tree = lower_tree;
    let candidate = |(e, f): (u32, u32)| {
        let is_pair = || {
            let of_f = part.limits(f);
            !upper_tree[f as usize] && part.limits(e).upper > of_f.lower && !of_f.is_known()
        };
        let is_forced = !upper_tree[e as usize];
        (f != NONE && !part.limits(e).is_known() && (is_forced || is_pair()))
            .then_some(RoundCandidate { e, f, is_forced })
    };
    let jobs = workers.map(part.len().div_ceil(EDGES_PER_JOB), |job| {
        let first = job * EDGES_PER_JOB;
        let pairs = (first as u32..).zip(lowest[first..].iter().copied().take(EDGES_PER_JOB));
        pairs.filter_map(candidate).collect::<Vec<_>>()
    });
    jobs.concat()
}

/// Keeps the share of the candidates with the highest stakes, highest first. It keeps none if they
/// are too few to be worth a round.
fn keep_highest_stakes(candidates: &mut Vec<RoundCandidate>, part: &Part) {
    if MAX_EDGES_PER_CANDIDATE * candidates.len() < part.len() {
        return candidates.clear();
    }
    let range = finite_range(part);
    candidates.sort_by_cached_key(|&RoundCandidate { e, f, is_forced }| {
        let edges = [e, f].map(|index| part.elements[index as usize]);
        // Numbers that are not negative have the same order as their bits.
        std::cmp::Reverse(stake(edges, is_forced, range).to_bits())
    });
    candidates.truncate(candidates.len().div_ceil(CANDIDATES_PER_QUESTION));
}

/// A candidate's *stake*: a guess at how much lighter its query makes the forest, divided by the
/// query's cost. It is never negative or NaN. `edges` are `e` and `f`, and `range` is the
/// [`finite_range`].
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

/// The two numbers that take the place of infinite limits in a stake. They lie one width below and
/// one width above the range of the finite limits, and are scaled by [`SCALE`].
fn finite_range(part: &Part) -> Interval {
    let limits = part.elements.iter().flat_map(|edge| [edge.limits.lower, edge.limits.upper]);
    let widen = |(least, most): (f64, f64), limit: f64| (least.min(limit), most.max(limit));
    let (lower, upper) = limits.filter(|limit| limit.is_finite()).fold((f64::MAX, f64::MIN), widen);
    // Without any finite limit, the fold has left the two the wrong way round.
    let [lower, upper] = [lower.min(upper), upper.max(lower)].map(|limit| limit * SCALE);
    let width = if lower < upper { upper - lower } else { lower.abs().max(1.0) };
    Interval { lower: lower - width, upper: upper + width }
}

/// For each edge of `T_L`, the other edge across its cut with the least lower key. A bridge, and an
/// edge outside the tree, gets `NONE`.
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
