//! Forced edges, which fill the sweep's short batches. Every set of queries that proves a tree
//! contains them, so the sweep would ask them later anyway.
//!
//! They are the unknown edges of `T_L \ T_U`. An edge that is forced among the lightest edges is forced in the
//! whole graph: heavier edges cannot push it out of `T_L`, nor bring it into `T_U`. Most such edges lie just
//! ahead of the sweep line, so a search reads only a stretch of the edges from there on.

use fixedbitset::FixedBitSet;

use crate::algorithms::rounds::preprocess::{mandatory, upper_limit_tree};
use crate::model::interval::Interval;
use crate::reduce::{Element, Part, Shape};
use crate::structures::NONE;
use crate::structures::union_find::UnionFind;
use crate::tuning::batches::{EDGES_PER_FIND, FIRST_SEARCHES, FIRST_STRETCH_PER_QUESTION};
use crate::tuning::memory::ROUND_BYTES;

/// How far the sweep has come.
#[derive(Clone, Copy)]
pub struct SweepState<'s> {
    /// The sweep's part, whose `tree` is its present tree.
    pub part: &'s Part<'s>,
    /// The closing edge of the oldest undecided cycle, and that edge's lower limit before any answer.
    pub oldest: u32,
    pub line: f64,
    /// Each edge's answer, or NaN.
    pub weights: &'s [f64],
    pub asked: &'s FixedBitSet,
}

pub struct Reserve<'a> {
    /// The forced edges that the last search has found. They are asked from the end of the list.
    forced: Vec<u32>,
    /// The edges before this index have been taken into `undecided`.
    end: u32,
    /// How many edges a search reads, counted from the closing edge of the oldest undecided cycle.
    stretch: usize,
    /// The edges before `end` that the sweep had not decided at the last search.
    undecided: Vec<u32>,
    /// The components of the tree edges that can no longer leave. It is made by the first search.
    contracted: Option<UnionFind>,
    /// During a search, each component's vertex in the graph of the undecided edges. Otherwise all are `NONE`.
    numbers: Vec<u32>,
    /// How many edges the searches may still read. Each answer adds one, and each edge found a fixed number, so
    /// all searches together take near-linear time.
    credit: usize,
    /// Whether a search could find something that the last one has not.
    has_news: bool,
    /// A matroid as it was at the start. It cannot be contracted, so it is searched only once.
    matroid: Option<Part<'a>>,
}

impl<'a> Reserve<'a> {
    pub fn new(part: &Part<'a>, batch_size: usize) -> Self {
        Self {
            forced: Vec::new(),
            end: 0,
            stretch: batch_size.saturating_mul(FIRST_STRETCH_PER_QUESTION).min(part.len()),
            undecided: Vec::new(),
            contracted: None,
            numbers: Vec::new(),
            credit: FIRST_SEARCHES * part.len(),
            has_news: true,
            matroid: (!part.is_graph()).then(|| part.clone()),
        }
    }

    /// The most memory that a search takes.
    pub fn working_bytes(&self) -> u64 {
        ROUND_BYTES * (self.undecided.len() + 2 * self.stretch) as u64
    }

    pub fn count_answer(&mut self) {
        self.credit += 1;
        self.has_news = true;
    }

    /// A forced edge. It may have been asked since it was found.
    pub fn next(&mut self, sweep: SweepState) -> Option<u32> {
        if let Some(matroid) = self.matroid.take() {
            self.keep(mandatory(&matroid, &upper_limit_tree(&matroid)), sweep);
        }
        while self.forced.is_empty() && self.has_news && sweep.part.is_graph() {
            let end = (sweep.oldest as usize + self.stretch).min(sweep.part.len()) as u32;
            let new_edges = end.saturating_sub(self.end.max(sweep.oldest)) as usize;
            self.credit = self.credit.checked_sub(self.undecided.len() + new_edges)?;
            let found = self.search(sweep, end);
            self.keep(found, sweep);
            let earned = EDGES_PER_FIND * self.forced.len();
            self.credit += earned;
            // A search that has not paid for itself was too short to reach the forced edges.
            self.has_news = earned < self.stretch && (end as usize) < sweep.part.len();
            if self.has_news {
                self.stretch *= 2;
            }
        }
        self.forced.pop()
    }

    fn keep(&mut self, mut found: Vec<u32>, sweep: SweepState) {
        found.retain(|&index| !sweep.asked[index as usize]);
        found.sort_unstable_by(|one, other| other.cmp(one));
        self.forced = found;
    }

    /// The unknown edges of `T_L \ T_U` among those before the index `end`, by all answers so far.
    fn search(&mut self, sweep: SweepState, end: u32) -> Vec<u32> {
        debug_assert!(end >= self.end, "the sweep only moves on, and the stretch only grows");
        self.undecided.extend(self.end..end);
        self.end = end;
        let part = self.undecided_part(sweep).sorted().with_lower_tree();
        let forced = mandatory(&part, &upper_limit_tree(&part));
        forced.into_iter().map(|index| part.id(index)).collect()
    }

    /// Drops and contracts the edges that the sweep has decided, and returns the graph of the others. Its ids
    /// are the sweep's indices.
    fn undecided_part(&mut self, sweep: SweepState) -> Part<'static> {
        let SweepState { part, oldest, line, weights, .. } = sweep;
        let limits = |index: u32| match weights[index as usize] {
            weight if weight.is_nan() => part.limits(index),
            weight => Interval::exact(weight),
        };
        let contracted = self.contracted.get_or_insert_with(|| UnionFind::new(part.vertices()));
        self.undecided.retain(|&index| {
            let is_in_tree = part.tree[index as usize];
            let is_certainly_in = is_in_tree && limits(index).upper <= line;
            if is_certainly_in {
                let [u, v] = part.ends[index as usize];
                contracted.union(u, v);
            }
            if is_in_tree { !is_certainly_in } else { index >= oldest }
        });
        let (ends, vertices) = self.contracted_ends(part);
        let element = |&id: &u32| Element { limits: limits(id), cost: 1.0, id };
        let elements = self.undecided.iter().map(element).collect();
        Part::new(Shape::Graph { vertices }, elements, ends)
    }

    /// The components at the ends of each undecided edge, numbered from 0, and how many there are.
    fn contracted_ends(&mut self, part: &Part) -> (Vec<[u32; 2]>, usize) {
        let contracted = self.contracted.as_mut().expect("the search has made it");
        self.numbers.resize(part.vertices(), NONE);
        let mut roots = Vec::new();
        let mut ends = Vec::with_capacity(self.undecided.len());
        for &index in &self.undecided {
            let mut pair = part.ends[index as usize];
            for end in &mut pair {
                let root = contracted.find(*end) as usize;
                if self.numbers[root] == NONE {
                    self.numbers[root] = roots.len() as u32;
                    roots.push(root);
                }
                *end = self.numbers[root];
            }
            ends.push(pair);
        }
        roots.iter().for_each(|&root| self.numbers[root] = NONE);
        (ends, roots.len())
    }
}
