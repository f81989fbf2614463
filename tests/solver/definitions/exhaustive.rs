//! The definitions, by trying every set. Nothing here calls the library.

use umst::{Answer, Interval};

use super::case::{Case, Kind};

/// A set of edges, a bit for each.
pub type Set = u32;

pub fn set(edges: impl IntoIterator<Item = u32>) -> Set {
    edges.into_iter().fold(0, |set, edge| set | 1 << edge)
}

pub fn members(set: Set) -> impl Iterator<Item = u32> + Clone {
    (0..Set::BITS - set.leading_zeros()).filter(move |edge| set >> edge & 1 == 1)
}

pub fn bases(kind: &Kind, edges: usize) -> Vec<Set> {
    let all = (1 << edges) - 1;
    let mut sets: Vec<Set> = match kind {
        Kind::Dual(primal) => bases(primal, edges).iter().map(|basis| all ^ basis).collect(),
        _ => (0..=all).filter(|&set| is_independent(kind, set)).collect(),
    };
    let rank = sets.iter().map(|set| set.count_ones()).max();
    sets.retain(|set| Some(set.count_ones()) == rank);
    sets
}

fn is_independent(kind: &Kind, set: Set) -> bool {
    let edges = members(set).map(|edge| edge as usize);
    match kind {
        Kind::Graph(vertices, sources, targets) | Kind::Graphic(vertices, sources, targets) => {
            let mut part: Vec<u32> = (0..*vertices).collect();
            edges.into_iter().all(|edge| {
                let a = part[sources[edge] as usize];
                let b = part[targets[edge] as usize];
                part.iter_mut().filter(|label| **label == a).for_each(|label| *label = b);
                a != b
            })
        }
        Kind::Uniform(_, rank) => edges.count() <= *rank,
        Kind::Partition(classes, room) => (0..).zip(room).all(|(class, &room)| {
            edges.clone().filter(|&edge| classes[edge] == class).count() <= room
        }),
        Kind::Linear(vectors) => {
            has_nonzero_minor(&edges.map(|edge| vectors[edge]).collect::<Vec<_>>())
        }
        Kind::Dual(_) => unreachable!("a dual is defined by its bases"),
    }
}

fn has_nonzero_minor(vectors: &[[i64; 3]]) -> bool {
    let cross = |a: [i64; 3], b: [i64; 3]| {
        [0, 1, 2].map(|i| a[(i + 1) % 3] * b[(i + 2) % 3] - a[(i + 2) % 3] * b[(i + 1) % 3])
    };
    match *vectors {
        [] => true,
        [a] => a != [0; 3],
        [a, b] => cross(a, b) != [0; 3],
        [a, b, c] => (0..3).map(|i| cross(a, b)[i] * c[i]).sum::<i64>() != 0,
        _ => false,
    }
}

pub struct Search<'a> {
    pub case: &'a Case,
    pub bases: Vec<Set>,
}

impl<'a> Search<'a> {
    pub fn new(case: &'a Case) -> Self {
        Self { case, bases: bases(&case.kind, case.edges()) }
    }

    /// The most by which `tree` can be heavier than another basis.
    #[must_use]
    pub fn regret(&self, tree: Set, limits: &[Interval]) -> f64 {
        let against = |other: &Set| {
            members(tree & !other).map(|edge| limits[edge as usize].upper).sum::<f64>()
                - members(other & !tree).map(|edge| limits[edge as usize].lower).sum::<f64>()
        };
        self.bases.iter().map(against).fold(0.0, f64::max)
    }

    #[must_use]
    pub fn is_certain(&self, tree: &[u32], answers: &[Answer]) -> bool {
        let tree = set(tree.iter().copied());
        self.bases.contains(&tree) && self.regret(tree, &self.case.learned(answers)) == 0.0
    }

    pub fn cost(&self, queries: Set) -> f64 {
        members(queries).map(|edge| self.case.costs[edge as usize]).sum()
    }

    /// Each query set that proves some tree, and such a tree.
    pub fn proofs(&self) -> Vec<(Set, Set)> {
        let truth = self.case.learned(&self.case.answers(0..self.case.edges() as u32));
        let mut minimum = self.bases.clone();
        minimum.retain(|&tree| self.regret(tree, &truth) == 0.0);
        let mut proofs = Vec::new();
        for queries in (0..1 << self.case.edges()).filter(|queries| queries & self.known() == 0) {
            let limits = self.case.learned(&self.case.answers(members(queries)));
            let proven = minimum.iter().filter(|&&tree| self.regret(tree, &limits) == 0.0);
            proofs.extend(proven.map(|&tree| (queries, tree)));
        }
        proofs
    }

    pub fn optimum(&self) -> f64 {
        self.cheapest(|_, _| true)
    }

    /// The least cost of a proof after which the tree's weight is known too.
    pub fn optimum_for_weight(&self) -> f64 {
        self.cheapest(|queries, tree| tree & !queries & !self.known() == 0)
    }

    pub fn known(&self) -> Set {
        let limits = self.case.limits();
        set((0..limits.len() as u32).filter(|&edge| limits[edge as usize].is_known()))
    }

    fn cheapest(&self, counts: impl Fn(Set, Set) -> bool) -> f64 {
        let proofs = self.proofs().into_iter().filter(|&(queries, tree)| counts(queries, tree));
        proofs.map(|(queries, _)| self.cost(queries)).fold(f64::INFINITY, f64::min)
    }
}
