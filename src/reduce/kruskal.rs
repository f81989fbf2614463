//! Kruskal's algorithm by upper level, which keeps the edges that it cannot rule out.

use super::boruvka::Supervertices;
use super::coarse::Coarse;
use super::components::Components;
use crate::structures::scale::Scale;
use crate::structures::timed_union_find::TimedUnionFind;
use crate::structures::workers::Workers;
use crate::tuning::filter::{EDGES_PER_COMPONENT, EDGES_PER_JOB, STEPS_PER_PASS};
use crate::tuning::memory::PREFETCH_DISTANCE;

pub struct Kruskal {
    sets: TimedUnionFind,
    components: usize,
    /// The edges whose ends were not joined below their lower level.
    kept: Vec<Vec<Coarse>>,
}

impl Kruskal {
    pub fn new(vertices: usize) -> Self {
        Self { sets: TimedUnionFind::new(vertices), components: vertices, kept: Vec::new() }
    }

    /// Takes the next edges, which are sorted by upper level.
    ///
    /// Only an edge that joins two components has to wait for those before it. So where most edges
    /// join none, the threads take a band at a time, and leave just the others to be taken in turn.
    pub fn take(&mut self, edges: Vec<Coarse>, scale: &Scale, workers: Workers) {
        if workers.count() == 1 || edges.len() < EDGES_PER_COMPONENT * self.components {
            return self.take_in_turn(edges, scale);
        }
        for band in edges.chunks(edges.len().div_ceil(STEPS_PER_PASS).max(EDGES_PER_JOB)) {
            let jobs: Vec<&[Coarse]> = band.chunks(EDGES_PER_JOB).collect();
            for [kept, joining] in workers.map(jobs.len(), |job| self.sort_out(jobs[job], scale)) {
                self.kept.push(kept);
                self.take_in_turn(joining, scale);
            }
        }
    }

    /// The edges within a component that are kept, and the edges between two.
    fn sort_out(&self, edges: &[Coarse], scale: &Scale) -> [Vec<Coarse>; 2] {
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

    fn take_in_turn(&mut self, mut edges: Vec<Coarse>, scale: &Scale) {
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

    /// Takes the last edges, whose upper limits are too high to rule another edge out. So they need
    /// no order, and join nothing.
    pub fn take_last(&mut self, mut lists: Vec<Vec<Coarse>>, scale: &Scale, workers: Workers) {
        let is_kept = |edge: &Coarse| matches!(self.roots_below(edge, scale), [u, v] if u != v);
        workers.each(&mut lists, |list| list.retain(is_kept));
        self.kept.extend(lists);
    }

    /// The components of an edge's ends under the edges that are certainly no heavier. Those on its
    /// own level count if all there weigh the same.
    #[inline(always)]
    fn roots_below(&self, edge: &Coarse, scale: &Scale) -> [u32; 2] {
        let time = edge.lower + u16::from(scale.is_exact(edge.lower.into()));
        edge.ends.map(|end| self.sets.root_before(end, time))
    }

    pub fn into_kept(self) -> Vec<Vec<Coarse>> {
        self.kept
    }

    /// The components of the vertices, given their supervertices, unless there is only one.
    pub fn components(
        &self,
        supervertices: &Supervertices,
        workers: Workers,
    ) -> Option<Components> {
        (self.components > 1).then(|| {
            let Supervertices { of, count } = supervertices;
            let roots = workers.map(*count, |supervertex| self.sets.root(supervertex as u32));
            Components::new(workers.map(of.len(), |vertex| roots[of[vertex] as usize]), workers)
        })
    }
}
