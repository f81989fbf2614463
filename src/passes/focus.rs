//! Small passes for a chain of violations, in which each pass brings up only the next few edges.
//!
//! A pass over the whole graph for each link would take quadratic time. So the passes move to a *focus*: an eighth
//! of the edges, around the last violations. Of the others, those in the best guess at a tree are contracted, and
//! the rest are deleted. A focus can get a focus of its own, so each link costs a pass over a few edges.
//!
//! A focus only chooses questions. Its tree is never used, and a pass over the whole graph always follows.

use std::sync::Arc;

use fixedbitset::FixedBitSet;

use crate::model::answer::Answer;
use crate::model::error::{Error, check_memory};
use crate::model::graph::Graph;
use crate::model::instance::Instance;
use crate::model::interval::ordered;
use crate::model::negated::SignedAnswers;
use crate::model::problem::{AsProblem, Problem, Shared};
use crate::model::revised::Revised;
use crate::structures::NONE;
use crate::structures::sorted_index::{counts_to_starts, sorted};
use crate::structures::union_find::UnionFind;
use crate::tuning::memory::GUESS_BYTES;
use crate::tuning::passes::{EDGES_PER_FOCUSED, MIN_EDGES_TO_FOCUS};

/// An edge whose answer was outside its limits, and the middle of those limits.
pub struct Violated {
    pub edge: u32,
    pub middle: f64,
}

/// Some edges as a problem of their own, with what is known of them.
pub struct Focus<'a> {
    pub problem: Revised<'a>,
    /// The id of each edge in the whole graph, ascending. It is `None` for the whole graph itself.
    ids: Option<Vec<u32>>,
    /// How many of the record's answers it has caught up with.
    seen: usize,
    /// How many passes on it have met a violation.
    pub stale_passes: usize,
}

impl<'a> Focus<'a> {
    pub fn on_all(problem: Shared<'a>) -> Result<Self, Error> {
        Ok(Self { problem: Revised::new(problem)?, ids: None, seen: 0, stale_passes: 0 })
    }

    /// The id in the whole graph of the edge with this number here.
    pub fn id_of(&self, number: u32) -> u32 {
        self.ids.as_ref().map_or(number, |ids| ids[number as usize])
    }

    /// The number here of the edge with this id in the whole graph, if it is in this focus.
    pub fn number_of(&self, id: u32) -> Option<u32> {
        self.ids.as_ref().map_or(Some(id), |ids| ids.binary_search(&id).ok().map(|it| it as u32))
    }

    pub fn catch_up(&mut self, answers: SignedAnswers) {
        for Answer { edge, value } in answers.after(self.seen).iter() {
            if let Some(edge) = self.number_of(edge) {
                self.problem.learn(Answer { edge, value });
            }
        }
        self.seen = answers.len();
    }

    /// Makes a smaller focus. About half of its edges are near the `violated` ones in the graph,
    /// and the others have limits whose middles are near theirs. It returns `None` for a matroid,
    /// for a graph with few edges or mostly lone vertices, if no edge or too many are violated, or
    /// if memory is lacking.
    pub fn around(&self, violated: &[Violated]) -> Option<Self> {
        let problem = self.problem.problem();
        let graph = problem.graph().ok().filter(|graph| !graph.has_sparse_numbers())?;
        let edges = problem.edges();
        let half = edges / EDGES_PER_FOCUSED / 2;
        if edges < MIN_EDGES_TO_FOCUS || !(1..=half).contains(&violated.len()) {
            return None;
        }
        check_memory(edges, GUESS_BYTES * edges as u64).ok()?;
        let middle = |edge: u32| problem.limits(edge as usize).middle();
        let order = sorted(edges, middle, |edge| (ordered(middle(edge)), edge));
        let starts = violated.iter().filter_map(|it| self.number_of(it.edge));
        let mut chosen = nearest_in_graph(graph, starts, half);
        let reach = half.div_ceil(2 * violated.len());
        for violated in violated {
            let place = order.partition_point(|&edge| middle(edge) < violated.middle);
            let near = &order[place.saturating_sub(reach)..edges.min(place + reach)];
            chosen.extend(near.iter().map(|&edge| edge as usize));
        }
        let ids = chosen.ones().map(|number| self.id_of(number as u32)).collect();
        let problem = Revised::new(Arc::new(minor(&problem, graph, &order, &chosen))).ok()?;
        Some(Self { problem, ids: Some(ids), seen: self.seen, stale_passes: 0 })
    }
}

/// The first `count` edges that a breadth-first search from the ends of the edges `starts` meets.
fn nearest_in_graph(graph: Graph, starts: impl Iterator<Item = u32>, count: usize) -> FixedBitSet {
    let edges = 0..graph.sources.len();
    let mut first = vec![0; graph.vertices as usize + 1];
    edges.clone().flat_map(|edge| graph.ends(edge)).for_each(|end| first[end as usize] += 1);
    let mut incident = vec![0; counts_to_starts(&mut first)];
    let mut next = first.clone();
    for edge in edges.clone() {
        for end in graph.ends(edge) {
            incident[next[end as usize] as usize] = edge as u32;
            next[end as usize] += 1;
        }
    }

    let mut found = FixedBitSet::with_capacity(edges.len());
    let mut is_visited = FixedBitSet::with_capacity(graph.vertices as usize);
    let mut queue: Vec<u32> = starts.filter(|&edge| !found.put(edge as usize)).collect();
    let mut done = 0;
    while done < queue.len() && queue.len() < count {
        for end in graph.ends(queue[done] as usize).map(|end| end as usize) {
            if !is_visited.put(end) {
                let at_end = &incident[first[end] as usize..first[end + 1] as usize];
                let room = count - queue.len();
                queue.extend(at_end.iter().filter(|&&edge| !found.put(edge as usize)).take(room));
            }
        }
        done += 1;
    }
    found
}

/// The graph of the `chosen` edges, once the other edges of the minimum forest by `order` are contracted.
fn minor(problem: &Problem, graph: Graph, order: &[u32], chosen: &FixedBitSet) -> Instance {
    let mut forest = UnionFind::new(graph.vertices as usize);
    let mut contracted = UnionFind::new(graph.vertices as usize);
    for &edge in order {
        let [u, v] = graph.ends(edge as usize);
        if forest.union(u, v) && !chosen[edge as usize] {
            contracted.union(u, v);
        }
    }
    let mut minor = Instance::default();
    let mut numbers = vec![NONE; graph.vertices as usize];
    for edge in chosen.ones() {
        let [source, target] = graph.ends(edge).map(|end| {
            let number = &mut numbers[contracted.find(end) as usize];
            if *number == NONE {
                *number = minor.vertices;
                minor.vertices += 1;
            }
            *number
        });
        minor.sources.push(source);
        minor.targets.push(target);
        minor.lower.push(problem.lower[edge]);
        minor.upper.push(problem.upper[edge]);
        minor.costs.get_or_insert_default().push(problem.cost(edge));
    }
    minor
}
