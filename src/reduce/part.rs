//! The edges that are still undecided, apart from the problem that they came from.

use std::cmp::Reverse;
use std::ops::Range;

use fixedbitset::FixedBitSet;

use crate::model::interval::{Interval, ordered};
use crate::model::problem::{Problem, Shared};
use crate::structures::rooted_forest::RootedForest;
use crate::structures::sorted_index::sorted;
use crate::structures::union_find::UnionFind;
use crate::structures::workers::Workers;
use crate::tuning::memory::PREFETCH_DISTANCE;

/// An edge of a graph, or an element of a matroid.
#[derive(Clone, Copy)]
pub struct Element {
    /// What is known of its weight by now.
    pub limits: Interval,
    /// Its query cost.
    pub cost: f64,
    /// Its number in the problem.
    pub id: u32,
}

impl Element {
    #[inline]
    pub fn of(problem: &Problem, id: u32) -> Self {
        Self { limits: problem.limits(id as usize), cost: problem.cost(id as usize), id }
    }

    /// The key that sorts edges by lower key. Among equal lower keys the greater upper limit comes
    /// first, as in Focke, Megow and Meißner. That makes `T_L` differ from `T_U` in as many edges
    /// as possible, and every feasible query set holds those.
    #[inline]
    pub fn lower_rank(&self) -> impl Ord + use<> {
        (self.limits.lower_key(), Reverse(ordered(self.limits.upper)), self.id)
    }
}

/// What decides whether some edges are independent.
#[derive(Clone)]
pub enum Shape<'a> {
    Graph { vertices: usize },
    Matroid(Shared<'a>),
}

/// Some edges of a problem, as a smaller problem of their own.
///
/// An edge's *index* is its position in the part, and its *id* is its number in the whole problem.
/// A part is *sorted* if its edges are in the order of their lower keys.
#[derive(Clone)]
pub struct Part<'a> {
    pub shape: Shape<'a>,
    pub elements: Vec<Element>,
    /// The ends of each edge, in a graph.
    pub ends: Vec<[u32; 2]>,
    /// The indices of the lower limit tree `T_L`, or none until it has been found. An algorithm
    /// that owns the part goes on to keep its own tree here.
    pub tree: FixedBitSet,
}

impl Default for Part<'_> {
    fn default() -> Self {
        Self::new(Shape::Graph { vertices: 0 }, Vec::new(), Vec::new())
    }
}

impl<'a> Part<'a> {
    pub fn new(shape: Shape<'a>, elements: Vec<Element>, ends: Vec<[u32; 2]>) -> Self {
        Self { shape, tree: FixedBitSet::with_capacity(elements.len()), elements, ends }
    }

    pub fn len(&self) -> usize {
        self.elements.len()
    }

    pub fn indices(&self) -> Range<u32> {
        0..self.len() as u32
    }

    #[inline]
    pub fn limits(&self, index: u32) -> Interval {
        self.elements[index as usize].limits
    }

    #[inline]
    pub fn id(&self, index: u32) -> u32 {
        self.elements[index as usize].id
    }

    pub fn is_graph(&self) -> bool {
        matches!(self.shape, Shape::Graph { .. })
    }

    pub fn vertices(&self) -> usize {
        let Shape::Graph { vertices } = self.shape else { unreachable!("a matroid has none") };
        vertices
    }

    /// Whether the edges are in the order of their lower keys.
    pub fn is_sorted(&self) -> bool {
        self.elements.is_sorted_by_key(|element| element.limits.lower_key())
    }

    /// A sorted copy of the part, without its tree.
    pub fn sorted(&self) -> Self {
        let rank = |index: u32| self.elements[index as usize].lower_rank();
        self.select(&sorted(self.len(), |index| self.limits(index).lower, rank), Workers::ONE)
    }

    /// Finds `T_L` in a sorted part, unless it has it already.
    pub fn with_lower_tree(self) -> Self {
        if self.tree.is_clear() { Self { tree: self.greedy(self.indices()), ..self } } else { self }
    }

    /// The indices in the order of their upper keys. Ties go in the reverse of their order by
    /// [`Element::lower_rank`], so that `T_U` differs from `T_L` wherever it can.
    pub fn upper_order(&self) -> Vec<u32> {
        let key = |index| {
            let limits = self.limits(index);
            (limits.upper_key(), Reverse((ordered(limits.lower), self.id(index))))
        };
        sorted(self.len(), |index| self.limits(index).upper, key)
    }

    /// The indices sorted by `number`, and by `tie` where the numbers are equal.
    pub fn order_by<K: Ord>(
        &self,
        number: impl Fn(u32) -> f64,
        tie: impl Fn(u32) -> K,
    ) -> Vec<u32> {
        sorted(self.len(), &number, |index| (ordered(number(index)), tie(index)))
    }

    /// A part of the edges with these indices, in this order and without a tree.
    pub fn select(&self, indices: &[u32], workers: Workers) -> Self {
        let edges = if self.ends.is_empty() { 0 } else { indices.len() };
        let elements = workers.map(indices.len(), |new| self.elements[indices[new] as usize]);
        Self::new(
            self.shape.clone(),
            elements,
            workers.map(edges, |new| self.ends[indices[new] as usize]),
        )
    }

    /// Kruskal's algorithm: takes each edge of `order` that closes no cycle.
    pub fn greedy(&self, order: impl Iterator<Item = u32> + Clone) -> FixedBitSet {
        let mut growth = GrowingForest::new(&self.shape);
        let mut taken = FixedBitSet::with_capacity(self.len());
        let mut ahead = order.clone().skip(PREFETCH_DISTANCE);
        for index in order {
            if let (GrowingForest::Forest(sets), Some(later)) = (&growth, ahead.next()) {
                sets.prefetch(self.ends[later as usize]);
            }
            if growth.add(self, index) {
                taken.insert(index as usize);
            }
        }
        taken
    }

    /// The given edges of a graph, which must form a forest, with a root in each tree.
    pub fn rooted(&self, forest: &FixedBitSet) -> RootedForest {
        RootedForest::new(self.vertices(), self.edges_of(forest))
    }

    /// The index and the ends of each edge in a set.
    pub fn edges_of(&self, set: &FixedBitSet) -> impl Iterator<Item = (u32, [u32; 2])> {
        set.ones().map(|index| (index as u32, self.ends[index]))
    }

    /// The ids of the edges in a set of indices.
    pub fn ids(&self, indices: &FixedBitSet) -> impl Iterator<Item = usize> {
        indices.ones().map(|index| self.elements[index].id as usize)
    }

    /// For a matroid: whether `set` is independent after adding `index`, or after removing it if it
    /// is in the set.
    pub fn is_independent_toggled(&self, set: &FixedBitSet, index: u32) -> bool {
        let Shape::Matroid(owner) = &self.shape else { unreachable!("graphs have faster ways") };
        let mut set = set.clone();
        set.toggle(index as usize);
        owner.problem().is_independent(&self.ids(&set).map(|id| id as u32).collect::<Vec<u32>>())
    }

    /// For a matroid: the `candidates` whose exchange with `index` turns `basis` into another
    /// basis.
    ///
    /// If `index` is outside the basis, the candidates must be inside, and the result is the rest
    /// of its circuit. If it is inside, they must be outside, and the result is the rest of its
    /// cut.
    pub fn exchanges(
        &self,
        basis: &FixedBitSet,
        index: u32,
        candidates: impl Iterator<Item = usize>,
    ) -> Vec<u32> {
        let mut traded = basis.clone();
        traded.toggle(index as usize);
        let can_trade = |&other: &usize| self.is_independent_toggled(&traded, other as u32);
        candidates.filter(can_trade).map(|other| other as u32).collect()
    }
}

/// A forest, or independent set, that only grows.
pub enum GrowingForest<'a> {
    Forest(UnionFind),
    Independent(Shared<'a>, Vec<u32>),
}

impl<'a> GrowingForest<'a> {
    pub fn new(shape: &Shape<'a>) -> Self {
        match shape {
            Shape::Graph { vertices } => Self::Forest(UnionFind::new(*vertices)),
            Shape::Matroid(owner) => Self::Independent(owner.clone(), Vec::new()),
        }
    }

    /// Starts loading the union-find entries that an edge with these ends will need.
    #[inline]
    pub fn prefetch(&self, ends: [u32; 2]) {
        if let Self::Forest(sets) = self {
            sets.prefetch(ends);
        }
    }

    /// The components of a graph.
    pub fn sets(&mut self) -> &mut UnionFind {
        let Self::Forest(sets) = self else { unreachable!("a matroid has no vertices") };
        sets
    }

    /// Whether an edge would close a cycle.
    #[inline(always)]
    pub fn spans(&mut self, part: &Part, index: u32) -> bool {
        match self {
            Self::Forest(sets) => {
                let [u, v] = part.ends[index as usize];
                sets.find(u) == sets.find(v)
            }
            Self::Independent(owner, set) => spans_in_matroid(owner, set, part.id(index)),
        }
    }

    /// Adds an edge unless it would close a cycle, and returns whether it was added.
    #[inline(always)]
    pub fn add(&mut self, part: &Part, index: u32) -> bool {
        if let Self::Forest(sets) = self {
            let [u, v] = part.ends[index as usize];
            return sets.union(u, v);
        }
        self.add_in_matroid(part, index)
    }

    #[inline(never)]
    fn add_in_matroid(&mut self, part: &Part, index: u32) -> bool {
        let fits = !self.spans(part, index);
        if fits {
            self.add_unspanned(part, index);
        }
        fits
    }

    /// Adds an edge that is known to close no cycle. In a matroid that saves an independence test.
    #[inline]
    pub fn add_unspanned(&mut self, part: &Part, index: u32) {
        match self {
            Self::Forest(sets) => {
                let [u, v] = part.ends[index as usize];
                sets.union(u, v);
            }
            Self::Independent(_, set) => set.push(part.id(index)),
        }
    }
}

/// It stands apart so that the test for a graph is small enough to be inlined.
#[inline(never)]
fn spans_in_matroid(owner: &Shared, set: &[u32], id: u32) -> bool {
    !owner.problem().is_independent(&[set, &[id]].concat())
}
