//! The tree to return when the queries stop early, and how wrong it can be.

use fixedbitset::FixedBitSet;

use crate::model::interval::add_up;
use crate::reduce::{Edges, Part, bridges};
use crate::structures::union_find::UnionFind;

/// How much heavier than a minimum tree a tree can be.
///
/// In the tree's worst case, a minimum tree differs from it by some *exchanges*. Each replaces one of its
/// edges by a lighter one, and the bound is the sum of their gains.
#[derive(Clone, Copy, Default)]
pub struct Excess {
    pub bound: f64,
    /// The number of exchanges.
    pub exchanges: usize,
    /// The greatest gain of one exchange.
    pub greatest_gain: f64,
    /// About how many answers it takes to make an infinite bound finite.
    pub unbounded: usize,
}

impl Excess {
    /// The infinite bound of a tree that needs so many edges without an upper limit.
    pub fn unbounded(edges: usize) -> Self {
        let bound = f64::INFINITY;
        Self { bound, exchanges: edges, greatest_gain: bound, unbounded: edges }
    }
}

/// The indices of the minimum forest of a part if each edge weighs the middle of its interval. The part
/// need not be sorted.
pub fn best_guess(part: &Part) -> FixedBitSet {
    // An edge without an upper limit comes last, which keeps the bound finite where it can be.
    let midpoint = |index| {
        let limits = part.limits(index);
        let midpoint = limits.lower.midpoint(limits.upper);
        if midpoint.is_nan() { 0.0 } else { midpoint }
    };
    let order = part.order_by(midpoint, |index| part.elements[index as usize].lower_rank());
    part.greedy(order.iter().copied())
}

/// The excess of a spanning forest of a part. It is greatest when the forest's edges weigh their upper
/// limits, and all others their lower limits.
pub fn excess(part: &Part, forest: &FixedBitSet) -> Excess {
    let holds = |index: u32| forest[index as usize];
    let worst_of = |index| {
        let limits = part.limits(index);
        std::hint::select_unpredictable(holds(index), limits.upper, limits.lower)
    };
    let worst: Vec<f64> = part.indices().map(worst_of).collect();
    let worst = |index: u32| worst[index as usize];
    let order = part.order_by(worst, |index| !holds(index));
    let minimum = part.greedy(order.iter().copied());
    let differing = order.iter().filter(|&&index| holds(index) != minimum[index as usize]);
    let (leaving, entering): (Vec<u32>, Vec<u32>) = differing.partition(|&&index| holds(index));
    // Pairing the edges in order of weight keeps each gain positive, and free of inf − inf.
    let gains = leaving.iter().zip(&entering).map(|(&e, &f)| add_up(worst(e), -worst(f)));
    let infinite = |edges: &[u32]| edges.iter().filter(|&&it| worst(it).is_infinite()).count();
    Excess {
        bound: gains.clone().fold(0.0, add_up),
        exchanges: leaving.len(),
        greatest_gain: gains.fold(0.0, f64::max),
        unbounded: infinite(&leaving).max(infinite(&entering)),
    }
}

/// The fewest edges without an upper limit, bridges aside, that a spanning forest can have. While there
/// is one, every forest has an infinite excess. This finds that out without sorting any edges.
pub fn fewest_unbounded_edges(edges: &impl Edges) -> usize {
    let bridges = bridges(edges);
    let mut components = UnionFind::new(edges.vertices());
    let mut joins = |edge: &usize| {
        let [u, v] = edges.ends(*edge);
        components.union(u, v)
    };
    let is_bounded = |&edge: &usize| edges.limits(edge).upper < f64::INFINITY || bridges[edge];
    let bounded = (0..edges.len()).filter(is_bounded).filter(&mut joins).count();
    let most = edges.vertices().saturating_sub(bounded + 1);
    (0..edges.len()).filter(joins).take(most).count()
}
