//! The circuits of a graph's dual: the cuts that its tree edges define.

use crate::reduce::Part;
use crate::structures::sorted_index::counts_to_starts;

/// Lists a cut from its smaller side, in time proportional to the edges there.
///
/// The dual's basis, `part.tree`, is the edges *outside* the graph's tree.
pub struct Cuts {
    /// Where the edges of each vertex start in `incident`.
    starts: Vec<u32>,
    /// The index and the far end of the edges at each vertex.
    incident: Vec<(u32, u32)>,
    /// For each vertex, the number of the last search that reached it. The two sides of the current
    /// cut are the searches `searches` and `searches - 1`, so nothing has to be cleared between
    /// cuts.
    reached: Vec<u32>,
    searches: u32,
    /// The vertices that have been reached on each side of the current cut.
    sides: [Vec<u32>; 2],
}

impl Cuts {
    pub fn new(vertices: usize, ends: &[[u32; 2]]) -> Self {
        let mut starts = vec![0; vertices + 1];
        ends.as_flattened().iter().for_each(|&end| starts[end as usize] += 1);
        let mut incident = vec![(0, 0); counts_to_starts(&mut starts)];
        let mut next = starts.clone();
        for (index, &[u, v]) in (0..).zip(ends) {
            for (near, far) in [(u, v), (v, u)] {
                incident[next[near as usize] as usize] = (index, far);
                next[near as usize] += 1;
            }
        }
        Self {
            starts,
            incident,
            reached: vec![0; vertices],
            searches: 0,
            sides: Default::default(),
        }
    }

    /// Calls `each` with the other edges across the cut of `tree_edge`.
    pub fn list(&mut self, part: &Part, tree_edge: u32, mut each: impl FnMut(u32)) {
        let side = self.smaller_side(part, tree_edge);
        let search = self.searches - side as u32;
        for &vertex in &self.sides[side] {
            let leaving = self.incident[self.range(vertex)].iter();
            let across = leaving.filter(|&&(index, far)| {
                self.reached[far as usize] != search && index != tree_edge
            });
            across.for_each(|&(index, _)| each(index));
        }
    }

    /// Searches the tree on both sides of `tree_edge`, until one side is complete, and returns that
    /// side. Each step goes to the side that will then have read fewer edges, so the larger side
    /// takes no more time than the smaller.
    fn smaller_side(&mut self, part: &Part, tree_edge: u32) -> usize {
        self.searches += 2;
        for (side, end) in part.ends[tree_edge as usize].into_iter().enumerate() {
            self.sides[side].clear();
            self.reach(side, end);
        }
        let mut vertices_done = [0; 2];
        let mut edges_read = [0; 2];
        loop {
            if let Some(side) = (0..2).find(|&side| vertices_done[side] == self.sides[side].len()) {
                return side;
            }
            let next = [0, 1].map(|side| self.range(self.sides[side][vertices_done[side]]));
            let side = usize::from(edges_read[1] + next[1].len() < edges_read[0] + next[0].len());
            vertices_done[side] += 1;
            edges_read[side] += next[side].len();
            for entry in next[side].clone() {
                let (index, far) = self.incident[entry];
                if !part.tree[index as usize] && self.reached[far as usize] < self.searches - 1 {
                    self.reach(side, far);
                }
            }
        }
    }

    fn reach(&mut self, side: usize, vertex: u32) {
        self.reached[vertex as usize] = self.searches - side as u32;
        self.sides[side].push(vertex);
    }

    fn range(&self, vertex: u32) -> std::ops::Range<usize> {
        self.starts[vertex as usize] as usize..self.starts[vertex as usize + 1] as usize
    }
}
