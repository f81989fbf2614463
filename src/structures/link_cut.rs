//! A link-cut tree (Sleator and Tarjan) that summarises the edges of a path.
//!
//! The forest is cut into paths, and each path is kept as a splay tree of its vertices. Only
//! vertices have nodes. A splay tree of `k` nodes has `k + 1` empty branches, one between each two
//! neighbours and one at either end, and the edges are stored there as leaves:
//!
//! ```text
//!      path:   a ─x─ b ─y─ c        splay tree:       b
//!                                                   ╱   ╲
//!                                                  a     c
//!                                                 ╱ ╲   ╱ ╲
//!                                                ·   x y   ·
//! ```
//!
//! The leaf at the upper end holds the edge that leads on to the path above. A node keeps the
//! summaries of both its branches, so a rotation does not have to load the nodes below.

use super::NONE;
use super::rooted_forest::RootedForest;

/// What is kept about a *stretch*, which is some consecutive edges of a path.
pub trait PathSummary: Copy {
    /// The summary of no edge.
    const EMPTY: Self;

    /// The summary of two stretches together, in either order.
    fn join(&self, other: &Self) -> Self;

    /// Applies to this stretch a change that has so far been made only to `_whole`, the summary of
    /// a longer stretch around it. This is the lazy propagation of a segment tree.
    fn inherit(&mut self, _whole: &Self) {}
}

#[derive(Clone, Copy)]
#[repr(align(64))]
struct SplayNode<S> {
    /// The parent in the splay tree. For the root of a splay tree, it is the vertex above the path
    /// in the forest, or `NONE`.
    parent: u32,
    /// The left and the right child. `NONE` stands for a leaf, which has only a summary.
    branches: [u32; 2],
    /// For each branch, whether the order of its vertices has yet to be reversed.
    reversed: [bool; 2],
    summaries: [S; 2],
}

impl<S: PathSummary> SplayNode<S> {
    #[inline]
    fn whole(&self) -> S {
        self.summaries[0].join(&self.summaries[1])
    }

    #[inline]
    fn reverse(&mut self) {
        self.branches.swap(0, 1);
        self.summaries.swap(0, 1);
        self.reversed = [!self.reversed[1], !self.reversed[0]];
    }

    #[inline]
    fn set(&mut self, side: usize, branch: u32, summary: S) {
        self.branches[side] = branch;
        self.reversed[side] = false;
        self.summaries[side] = summary;
    }
}

/// A forest that edges can join and leave. One path at a time is *exposed*, and can be read and
/// changed. Operations take `O(log n)` amortised time.
pub struct LinkCut<S> {
    nodes: Vec<SplayNode<S>>,
    /// The root of the exposed path's splay tree.
    exposed: u32,
    /// The queue of [`Self::change_all`], which is kept to save allocating it.
    visits: Vec<u32>,
}

impl<S: PathSummary> LinkCut<S> {
    /// A copy of `forest`. `summary` gives the summary of each of its edges.
    pub fn new(forest: &RootedForest, summary: impl Fn(u32) -> S) -> Self {
        let lone = SplayNode {
            parent: NONE,
            branches: [NONE; 2],
            reversed: [false; 2],
            summaries: [S::EMPTY; 2],
        };
        let node = |(parent, edge)| {
            let mut node = lone;
            if edge != NONE {
                node.parent = parent;
                node.summaries[0] = summary(edge);
            }
            node
        };
        Self {
            nodes: (0..forest.place.len()).map(|vertex| node(forest.above(vertex))).collect(),
            exposed: 0,
            visits: Vec::new(),
        }
    }

    /// Exposes the path between two vertices, or returns false if they are in different trees.
    pub fn expose(&mut self, [u, v]: [u32; 2]) -> bool {
        self.make_root(u);
        self.access(v);
        self.exposed = v;
        u == v || self.node(u).parent != NONE
    }

    /// The summary of the exposed path.
    pub fn summary(&self) -> S {
        self.nodes[self.exposed as usize].whole()
    }

    /// Adds an edge between two trees, after which no path is exposed.
    pub fn link(&mut self, [u, v]: [u32; 2], summary: S) {
        self.make_root(u);
        self.node(u).summaries[0] = summary;
        self.node(u).parent = v;
    }

    /// Removes the edge between two neighbours on the exposed path. No path is exposed then.
    pub fn cut(&mut self, ends: [u32; 2]) {
        self.change(ends, |summary| *summary = S::EMPTY);
        let root = ends[1];
        let side = self.side_of(ends);
        let half = self.node(root).branches[side];
        self.node(root).set(side, NONE, S::EMPTY);
        self.node(half).parent = NONE;
    }

    /// Changes the summary of the edge between two neighbours on the exposed path.
    pub fn change(&mut self, ends: [u32; 2], change: impl FnOnce(&mut S)) {
        ends.into_iter().for_each(|end| self.splay(end));
        self.exposed = ends[1];
        let mut vertex = ends[0];
        let inner = self.side_of(ends) ^ 1;
        change(&mut self.node(vertex).summaries[inner]);
        while vertex != self.exposed {
            vertex = self.update_parent(vertex);
        }
    }

    /// Applies `change` to all edges of the exposed path.
    ///
    /// If `can_wait` accepts the summary of a stretch, only that summary is changed now, and the
    /// shorter stretches [inherit](PathSummary::inherit) the change when they are next visited.
    /// Otherwise both halves of the stretch are tried, down to single edges.
    pub fn change_all(&mut self, can_wait: impl Fn(&S) -> bool, change: impl Fn(&mut S)) {
        let mut visits = std::mem::take(&mut self.visits);
        visits.push(self.exposed);
        let mut next = 0;
        while let Some(&vertex) = visits.get(next) {
            next += 1;
            for side in 0..2 {
                let node = self.node(vertex);
                if node.branches[side] == NONE || can_wait(&node.summaries[side]) {
                    change(&mut node.summaries[side]);
                } else {
                    visits.push(self.push_down(vertex, side));
                }
            }
        }
        // A splay tree stays shallow only if a deep node is splayed whenever it is visited. `visits`
        // is a queue, so it lists the nodes by depth: the last is the deepest, and going through
        // it backwards brings each summary up to date before its parent's.
        let deepest = visits[next - 1];
        visits.drain(..).skip(1).rev().for_each(|vertex| _ = self.update_parent(vertex));
        self.splay(deepest);
        self.exposed = deepest;
        self.visits = visits;
    }

    #[inline]
    fn node(&mut self, vertex: u32) -> &mut SplayNode<S> {
        &mut self.nodes[vertex as usize]
    }

    /// The side of the splay tree's `root` on which its neighbour `below` lies. It also hands down
    /// all pending changes between the two.
    ///
    /// They must be the last two nodes that were splayed, so that `below` is a child or a
    /// grandchild of `root`.
    fn side_of(&mut self, [below, root]: [u32; 2]) -> usize {
        let parent = self.node(below).parent;
        let child = if parent == root { below } else { parent };
        let side = usize::from(self.node(root).branches[1] == child);
        self.push_down(root, side);
        if child != below {
            self.push_down(child, side ^ 1);
        }
        side
    }

    /// Copies the summary of a node's subtree to its parent, and returns the parent.
    fn update_parent(&mut self, vertex: u32) -> u32 {
        let parent = self.node(vertex).parent;
        let whole = self.node(vertex).whole();
        let above = self.node(parent);
        above.summaries[usize::from(above.branches[1] == vertex)] = whole;
        parent
    }

    /// Hands a branch's pending reversal and pending change down to the child there, and returns
    /// that child.
    #[inline]
    fn push_down(&mut self, vertex: u32, side: usize) -> u32 {
        let node = self.node(vertex);
        let child = node.branches[side];
        let whole = node.summaries[side];
        let reversed = std::mem::take(&mut node.reversed[side]);
        let node = self.node(child);
        if reversed {
            node.reverse();
        }
        node.summaries.iter_mut().for_each(|summary| summary.inherit(&whole));
        child
    }

    /// The parent of a node in its splay tree, and the node's side there.
    #[inline]
    fn splay_parent(&self, vertex: u32) -> Option<(u32, usize)> {
        let parent = self.nodes[vertex as usize].parent;
        let [left, right] = self.nodes.get(parent as usize)?.branches;
        ((left == vertex) | (right == vertex)).then_some((parent, usize::from(right == vertex)))
    }

    /// Lifts `vertex` over its parent, of which it is the child on `side`. The caller must point
    /// the grandparent's branch to `vertex`.
    #[inline]
    fn rotate(&mut self, vertex: u32, parent: u32, side: usize) {
        let inner = side ^ 1;
        let node = self.node(vertex);
        let moved = (node.branches[inner], node.reversed[inner], node.summaries[inner]);
        let node = self.node(parent);
        (node.branches[side], node.reversed[side], node.summaries[side]) = moved;
        let above = std::mem::replace(&mut node.parent, vertex);
        let whole = node.whole();
        self.node(vertex).set(inner, parent, whole);
        self.node(vertex).parent = above;
        if moved.0 != NONE {
            self.node(moved.0).parent = parent;
        }
    }

    fn splay(&mut self, vertex: u32) {
        while let Some((parent, side)) = self.splay_parent(vertex) {
            let Some((grandparent, outer)) = self.splay_parent(parent) else {
                self.push_down(parent, side);
                return self.rotate(vertex, parent, side);
            };
            if let Some((above, branch)) = self.splay_parent(grandparent) {
                self.node(above).branches[branch] = vertex;
            }
            self.push_down(grandparent, outer);
            let side = usize::from(self.node(parent).branches[1] == vertex);
            self.push_down(parent, side);
            if side == outer {
                self.rotate(parent, grandparent, outer);
                self.rotate(vertex, parent, side);
            } else {
                self.rotate(vertex, parent, side);
                self.rotate(vertex, grandparent, outer);
            }
        }
    }

    /// Makes the path from the tree's root to `vertex` one splay tree, with `vertex` on top.
    fn access(&mut self, vertex: u32) {
        let mut at = vertex;
        let mut below = NONE;
        let mut summary = S::EMPTY;
        while at != NONE {
            self.splay(at);
            if self.node(at).branches[1] != NONE {
                self.push_down(at, 1);
            }
            let node = self.node(at);
            node.set(1, below, summary);
            below = at;
            summary = node.whole();
            at = node.parent;
        }
        self.splay(vertex);
    }

    fn make_root(&mut self, vertex: u32) {
        self.access(vertex);
        self.node(vertex).reverse();
    }
}
