//! The edges that a subproblem fixes in the tree or out of it.

use fixedbitset::FixedBitSet;

use crate::model::graph::Graph;
use crate::model::subproblem::Subproblem;
use crate::structures::union_find::UnionFind;

#[derive(Default)]
pub struct Fixed {
    /// The edges that are fixed either way. It is empty if there are none.
    pub edges: FixedBitSet,
    /// Those that are fixed in, ascending and each once.
    pub inside: Vec<u32>,
    pub has_outside: bool,
    pub has_cycle: bool,
    /// The number of each vertex once the edges that are fixed in are contracted. It is empty if there are none.
    contracted: Vec<u32>,
    /// How many vertices are left then.
    pub vertices: usize,
}

impl Fixed {
    /// The subproblem's edges exist, and none is fixed both ways.
    pub fn new(subproblem: &Subproblem, graph: Graph) -> Self {
        let Subproblem { fixed_in, fixed_out, .. } = *subproblem;
        let vertices = graph.vertices as usize;
        let has_outside = !fixed_out.is_empty();
        let mut fixed = Self { vertices, has_outside, ..Self::default() };
        if has_outside || !fixed_in.is_empty() {
            fixed.edges.grow(graph.sources.len());
        }
        fixed.edges.extend(fixed_out.iter().map(|&edge| edge as usize));
        fixed.inside =
            fixed_in.iter().copied().filter(|&it| !fixed.edges.put(it as usize)).collect();
        if !fixed_in.is_empty() {
            fixed.inside.sort_unstable();
            fixed.contract(graph);
        }
        fixed
    }

    #[inline]
    pub fn is_inside(&self, edge: u32) -> bool {
        self.edges[edge as usize] && self.inside.binary_search(&edge).is_ok()
    }

    #[inline]
    pub fn is_outside(&self, edge: u32) -> bool {
        self.edges[edge as usize] && !self.is_inside(edge)
    }

    #[inline(always)]
    pub fn contracted(&self, ends: [u32; 2]) -> [u32; 2] {
        if self.contracted.is_empty() {
            ends
        } else {
            ends.map(|end| self.contracted[end as usize])
        }
    }

    fn contract(&mut self, graph: Graph) {
        let mut sets = UnionFind::new(self.vertices);
        for [u, v] in self.inside.iter().map(|&edge| graph.ends(edge as usize)) {
            self.has_cycle |= !sets.union(u, v);
        }
        self.contracted = vec![0; self.vertices];
        self.vertices = 0;
        for root in (0..graph.vertices).filter(|&vertex| sets.is_root(vertex)) {
            self.contracted[root as usize] = self.vertices as u32;
            self.vertices += 1;
        }
        for vertex in 0..graph.vertices {
            self.contracted[vertex as usize] = self.contracted[sets.find(vertex) as usize];
        }
    }
}
