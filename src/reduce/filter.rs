//! The filter: a coarse reduction that never sorts the heavy edges, and the light ones only roughly.
//!
//! It grows one forest as Filter-Kruskal does, by upper limits cut down to levels. Any spanning
//! forest serves for both rules of the reduction, and a limit on a lower level is certainly less:
//!
//! - an edge is deleted if the forest joined its ends below the level of its lower limit;
//! - a forest edge is contracted if all edges across its cut start above the level of its upper limit.

use fixedbitset::FixedBitSet;

use super::part::{Element, Part, Shape};
use super::stripe::{Coarse, Stripe};
use crate::error::Error;
use crate::graph::Graph;
use crate::problem::{Problem, Structure};
use crate::structures::rooted_forest::RootedForest;
use crate::structures::scale::Scale;
use crate::structures::timed_union_find::TimedUnionFind;
use crate::workers::Workers;

const SAMPLE: usize = 2048;

/// Checks a problem. Returns the edges that the filter leaves open, and those it puts in the tree.
pub fn filter<'a>(
    problem: &Problem<'a>,
    workers: Workers,
) -> Result<(Part<'a>, FixedBitSet), Error> {
    problem.check_lengths()?;
    match problem.structure {
        Structure::Matroid(matroid) => {
            problem.check()?;
            let elements = (0..problem.edges() as u32).map(|id| Element::of(problem, id)).collect();
            let part = Part::new(Shape::Matroid(matroid), elements, Vec::new());
            Ok((part, FixedBitSet::with_capacity(problem.edges())))
        }
        Structure::Graph(graph) if graph.has_sparse_numbers() => {
            problem.check()?;
            graph.renumbered(|graph| filter_graph(problem, graph, workers))
        }
        Structure::Graph(graph) => filter_graph(problem, graph, workers),
    }
}

fn filter_graph(
    problem: &Problem,
    graph: Graph,
    workers: Workers,
) -> Result<(Part<'static>, FixedBitSet), Error> {
    let stride = (problem.edges() / SAMPLE) | 1;
    let mut sample: Vec<f64> = problem.upper.iter().copied().step_by(stride).collect();
    sample.sort_unstable_by(f64::total_cmp);
    let scale = Scale::new(sample.iter().copied(), 5, 8);

    let mut kruskal = Kruskal::new(graph);
    let mut stripes = Stripe::cut(*problem, graph, workers.count());
    for pivot in pivots(&sample, graph) {
        workers.each(&mut stripes, |stripe| stripe.take_light(pivot, &scale));
        stripes
            .iter()
            .filter_map(|stripe| stripe.checked.clone())
            .collect::<Result<(), Error>>()?;
        for level in 0..scale.levels() {
            stripes.iter().for_each(|stripe| kruskal.take(stripe.level(level)));
        }
        if pivot.is_some() {
            let component = kruskal.components(workers);
            workers.each(&mut stripes, |stripe| stripe.drop_heavy(component.as_deref()));
        }
    }
    drop(stripes);
    Ok(kruskal.contract(problem, &scale, workers))
}

/// The upper limits at which the rounds end. The last round, `None`, takes all that is left.
///
/// A little more than an edge for each vertex joins most of a graph. In a dense graph a larger
/// first round costs less than another pass over all edges.
fn pivots(sample: &[f64], graph: Graph) -> impl Iterator<Item = Option<f64>> {
    let first = (1.3 * f64::from(graph.vertices) / graph.sources.len() as f64).max(1.0 / 64.0);
    let shares = std::iter::successors(Some(first), |share| Some(4.0 * share));
    let pivot = |share: f64| sample.get((share * sample.len() as f64) as usize).copied();
    shares.take_while(|&share| share < 0.75).map(pivot).chain([None])
}

/// Kruskal's algorithm on levels, which also keeps the edges that might have been lighter.
struct Kruskal<'a> {
    graph: Graph<'a>,
    sets: TimedUnionFind,
    forest: FixedBitSet,
    rivals: Vec<Coarse>,
}

impl<'a> Kruskal<'a> {
    fn new(graph: Graph<'a>) -> Self {
        let sets = TimedUnionFind::new(graph.vertices as usize);
        Self {
            graph,
            sets,
            forest: FixedBitSet::with_capacity(graph.sources.len()),
            rivals: Vec::new(),
        }
    }

    fn take(&mut self, edges: &[Coarse]) {
        for edge in edges {
            let [u, v] = edge.ends.map(|end| self.sets.root_before(end, edge.lower));
            if u == v {
                continue;
            }
            let [u, v] = [u, v].map(|end| self.sets.root(end));
            if u == v {
                self.rivals.push(*edge);
            } else {
                self.sets.link(u, v, edge.upper);
                self.forest.insert(edge.id as usize);
            }
        }
    }

    /// The component of each vertex, unless there is only one.
    fn components(&self, workers: Workers) -> Option<Vec<u32>> {
        let vertices = self.graph.vertices as usize;
        let is_spanning = self.forest.count_ones(..) + 1 >= vertices;
        (!is_spanning).then(|| workers.map(vertices, |vertex| self.sets.root(vertex as u32)))
    }

    fn contract(
        self,
        problem: &Problem,
        scale: &Scale,
        workers: Workers,
    ) -> (Part<'static>, FixedBitSet) {
        let Self { graph, sets, forest: mut tree, mut rivals } = self;
        drop(sets);
        let edges = tree.ones().map(|id| (id as u32, graph.ends(id)));
        let (forest, ()) = workers.join(
            || RootedForest::new(graph.vertices as usize, edges),
            || rivals.sort_unstable_by_key(|rival| rival.lower),
        );
        let mut rivalled = FixedBitSet::with_capacity(graph.vertices as usize);
        forest.cover(rivals.iter().map(|rival| (rival.lower, rival.ends)), |place, lower| {
            let upper = problem.upper[forest.edge[place] as usize];
            rivalled.set(place, u32::from(lower) <= scale.level(upper));
        });

        let mut open = FixedBitSet::with_capacity(tree.len());
        open.extend(rivals.iter().map(|rival| rival.id as usize));
        open.extend(rivalled.ones().map(|place| forest.edge[place] as usize));
        tree.difference_with(&open);
        let ids: Vec<u32> = open.ones().map(|id| id as u32).collect();
        let ((piece, pieces), elements) = workers.join(
            || forest.contract(|place| rivalled[place]),
            || workers.map(ids.len(), |slot| Element::of(problem, ids[slot])),
        );
        let ends = |slot: usize| {
            forest.places(graph.ends(ids[slot] as usize)).map(|at| piece[at as usize])
        };
        (
            Part::new(
                Shape::Graph { vertices: pieces as usize },
                elements,
                workers.map(ids.len(), ends),
            ),
            tree,
        )
    }
}
