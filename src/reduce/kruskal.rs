//! Kruskal's algorithm by upper level, which keeps the edges that it cannot rule out.
//!
//! The union-find remembers at which level it made each link. So when an edge comes up under its
//! upper level, it can be asked whether the edge's ends were already joined below its lower level.
//! If they were, the edge is a heaviest one of a cycle whatever the weights are.

use super::boruvka::Supervertices;
use super::coarse::Coarse;
use super::components::ComponentLabels;
use crate::structures::scale::Scale;
use crate::structures::timed_union_find::TimedUnionFind;
use crate::structures::workers::Workers;
use crate::tuning::filter::{EDGES_PER_COMPONENT, EDGES_PER_JOB, STEPS_PER_PASS};
use crate::tuning::memory::PREFETCH_DISTANCE;

pub struct LevelKruskal {
    sets: TimedUnionFind,
    /// The number of sets.
    components: usize,
    /// The edges whose ends were not joined below their lower level.
    kept: Vec<Vec<Coarse>>,
}

impl LevelKruskal {
    pub fn new(vertices: usize) -> Self {
        Self { sets: TimedUnionFind::new(vertices), components: vertices, kept: Vec::new() }
    }

    /// Takes the next edges, which must be sorted by upper level and not be below the earlier ones.
    ///
    /// Only an edge that joins two components depends on the edges before it. So where most edges
    /// join none, the threads test a slice of the edges at a time, and one thread then takes the
    /// few that may join two.
    pub fn take(&mut self, edges: Vec<Coarse>, scale: &Scale, workers: Workers) {
        debug_assert!(edges.is_sorted_by_key(|edge| edge.upper));
        if workers.count() == 1 || edges.len() < EDGES_PER_COMPONENT * self.components {
            return self.take_sequentially(edges, scale);
        }
        for slice in edges.chunks(edges.len().div_ceil(STEPS_PER_PASS).max(EDGES_PER_JOB)) {
            let jobs: Vec<&[Coarse]> = slice.chunks(EDGES_PER_JOB).collect();
            for [kept, joining] in workers.map(jobs.len(), |job| self.classify(jobs[job], scale)) {
                self.kept.push(kept);
                self.take_sequentially(joining, scale);
            }
        }
    }

    /// Drops the edges that are ruled out, without changing the forest. Returns the others in two
    /// lists: those within a component, and those between two components.
    fn classify(&self, edges: &[Coarse], scale: &Scale) -> [Vec<Coarse>; 2] {
        let mut lists = [0; 2].map(|_| Vec::with_capacity(edges.len() / 2));
        for (index, edge) in edges.iter().enumerate() {
            self.prefetch(&edges[index..]);
            let [u, v] = self.roots_below(edge, scale);
            if u != v {
                lists[usize::from(self.sets.root(u) != self.sets.root(v))].push(*edge);
            }
        }
        lists
    }

    /// Starts loading the ends of an upcoming edge, and the parents of the ends of a nearer one.
    #[inline(always)]
    fn prefetch(&self, upcoming: &[Coarse]) {
        if let Some(later) = upcoming.get(PREFETCH_DISTANCE) {
            later.ends.iter().for_each(|&end| self.sets.prefetch(end));
            upcoming[PREFETCH_DISTANCE / 2]
                .ends
                .iter()
                .for_each(|&end| self.sets.prefetch_parent(end));
        }
    }

    fn take_sequentially(&mut self, mut edges: Vec<Coarse>, scale: &Scale) {
        let mut kept = 0;
        for index in 0..edges.len() {
            self.prefetch(&edges[index..]);
            let edge = edges[index];
            let [u, v] = self.roots_below(&edge, scale);
            if u == v {
                continue;
            }
            edges[kept] = edge;
            kept += 1;
            let [u, v] = [u, v].map(|end| self.sets.root(end));
            if u != v {
                self.sets.link(u, v, edge.upper);
                self.components -= 1;
            }
        }
        edges.truncate(kept);
        self.kept.push(edges);
    }

    /// Takes the last edges, whose upper levels are too high to rule out any other edge. They are
    /// only tested and never added to the forest, so they need not be sorted.
    pub fn take_last(&mut self, mut lists: Vec<Vec<Coarse>>, scale: &Scale, workers: Workers) {
        let is_kept = |edge: &Coarse| matches!(self.roots_below(edge, scale), [u, v] if u != v);
        workers.each(&mut lists, |list| list.retain(is_kept));
        self.kept.extend(lists);
    }

    /// The roots of an edge's ends in the forest of the edges that are certainly no heavier than
    /// it.
    ///
    /// Those are the edges whose upper level is below its lower level. If that level stands for a
    /// single number, the edges whose upper level equals it count too.
    #[inline(always)]
    fn roots_below(&self, edge: &Coarse, scale: &Scale) -> [u32; 2] {
        let time = edge.lower + u16::from(scale.is_exact(edge.lower.into()));
        edge.ends.map(|end| self.sets.root_before(end, time))
    }

    pub fn into_kept(self) -> Vec<Vec<Coarse>> {
        self.kept
    }

    /// The component of each original vertex, or `None` if all are in one.
    pub fn components(
        &self,
        supervertices: &Supervertices,
        workers: Workers,
    ) -> Option<ComponentLabels> {
        (self.components > 1).then(|| {
            let Supervertices { of, count } = supervertices;
            let roots = workers.map(*count, |supervertex| self.sets.root(supervertex as u32));
            ComponentLabels::new(
                workers.map(of.len(), |vertex| roots[of[vertex] as usize]),
                workers,
            )
        })
    }
}
