//! A changing forest on parent pointers, which contracts edges that no longer matter.
//!
//! Each operation takes time in proportion to the live edges that it walks. That beats a link-cut
//! tree while paths are short.

use super::NONE;
use super::rooted_forest::RootedForest;

/// In place of an edge: the vertex has been contracted into the one above it.
const CONTRACTED: u32 = NONE - 1;

#[derive(Clone, Copy)]
struct Node {
    above: u32,
    /// The edge to `above`, `CONTRACTED`, or `NONE` at a root.
    edge: u32,
    /// The last walk that came by.
    walk: u32,
}

/// Operations take a test `is_live`. Once it rejects an edge, it must do so for good.
pub struct ParentForest {
    nodes: Vec<Node>,
    walk: u32,
    /// The vertices that the last walk left behind, from either end.
    trails: [Vec<u32>; 2],
    /// The number of edges walked so far.
    pub steps: usize,
}

impl ParentForest {
    pub fn new(forest: &RootedForest) -> Self {
        let nodes = forest.parents().map(|(above, edge)| Node { above, edge, walk: 0 }).collect();
        Self { nodes, walk: 0, trails: Default::default(), steps: 0 }
    }

    /// Appends the live edges between two vertices to `path`, or returns false if they are apart.
    #[inline]
    pub fn path(
        &mut self,
        ends: [u32; 2],
        is_live: impl Fn(u32) -> bool,
        path: &mut Vec<u32>,
    ) -> bool {
        self.trails.iter_mut().for_each(Vec::clear);
        let at = ends.map(|end| self.lift(end, &is_live));
        let joined = at[0] == at[1] || self.meet(at, &is_live);
        if joined {
            for trail in &self.trails {
                path.extend(trail.iter().map(|&vertex| self.nodes[vertex as usize].edge));
            }
        }
        joined
    }

    /// Removes an edge of the last path.
    pub fn cut(&mut self, edge: u32) {
        let mut walked = self.trails.iter().flatten();
        let below = walked.find(|&&vertex| self.nodes[vertex as usize].edge == edge);
        self.nodes[*below.expect("the edge is on the path") as usize].edge = NONE;
    }

    /// Adds an edge between two trees, hanging from it the one whose root is nearer.
    pub fn link(&mut self, ends: [u32; 2], mut edge: u32, is_live: impl Fn(u32) -> bool) {
        let ends = ends.map(|end| self.lift(end, &is_live));
        let (mut at, mut side) = (ends, 0);
        while let Some(next) = self.step(at[side], &is_live) {
            at[side] = next;
            side ^= 1;
        }
        let (mut next, mut above) = (Some(ends[side]), ends[side ^ 1]);
        while let Some(vertex) = next {
            next = self.step(vertex, &is_live);
            let node = &mut self.nodes[vertex as usize];
            node.above = std::mem::replace(&mut above, vertex);
            std::mem::swap(&mut node.edge, &mut edge);
        }
    }

    /// Climbs from both ends in turn, until one comes upon the other's trail.
    #[inline]
    fn meet(&mut self, mut at: [u32; 2], is_live: &impl Fn(u32) -> bool) -> bool {
        let walk = self.next_walk();
        at.iter().for_each(|&vertex| self.nodes[vertex as usize].walk = walk);
        loop {
            let mut moved = false;
            for side in 0..2 {
                let Some(next) = self.step(at[side], is_live) else { continue };
                self.trails[side].push(std::mem::replace(&mut at[side], next));
                if std::mem::replace(&mut self.nodes[next as usize].walk, walk) == walk {
                    let mut overshot = at[side ^ 1];
                    while overshot != next {
                        overshot = self.trails[side ^ 1].pop().expect("the other trail came by");
                    }
                    return true;
                }
                moved = true;
            }
            if !moved {
                return false;
            }
        }
    }

    fn next_walk(&mut self) -> u32 {
        if self.walk == u32::MAX {
            self.nodes.iter_mut().for_each(|node| node.walk = 0);
            self.walk = 0;
        }
        self.walk += 1;
        self.walk
    }

    /// Crosses the live edge above `vertex`, unless it is a root.
    #[inline(always)]
    fn step(&mut self, vertex: u32, is_live: &impl Fn(u32) -> bool) -> Option<u32> {
        let node = self.nodes[vertex as usize];
        self.steps += 1;
        (node.edge != NONE).then(|| self.lift(node.above, is_live))
    }

    /// The first vertex, going up, that is a root or lies below a live edge.
    #[inline(always)]
    fn lift(&mut self, start: u32, is_live: &impl Fn(u32) -> bool) -> u32 {
        let mut top = start;
        loop {
            let node = self.nodes[top as usize];
            if node.edge == NONE || (node.edge != CONTRACTED && is_live(node.edge)) {
                break;
            }
            top = node.above;
        }
        let mut vertex = start;
        while vertex != top {
            let node = &mut self.nodes[vertex as usize];
            node.edge = CONTRACTED;
            vertex = std::mem::replace(&mut node.above, top);
        }
        top
    }
}
