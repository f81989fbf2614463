//! The forced edges and the remaining pairs of the optimum.

use std::ops::Range;

use fixedbitset::FixedBitSet;

use super::cover::{Cover, Group};
use crate::reduce::{Growth, Part};
use crate::structures::NONE;
use crate::structures::heavy_paths::HeavyPaths;
use crate::structures::rooted_forest::RootedForest;

/// A reduced part with its true weights, its indices in their order, and its true tree.
pub struct Truth<'a> {
    pub part: &'a Part<'a>,
    pub weights: &'a [f64],
    pub order: &'a [u32],
    pub tree: &'a FixedBitSet,
}

impl Truth<'_> {
    /// Gives the pairs to `cover` one by one, and returns the forced edges.
    pub fn pair_in_matroid(&self, cover: &mut Cover) -> FixedBitSet {
        let Self { part, weights, tree, .. } = *self;
        let mut forced = self.forced_outside();
        let mut pairs = Vec::new();
        for f in tree.zeroes().map(|f| f as u32) {
            let overlapping =
                tree.ones().filter(|&e| part.limits(e as u32).upper > part.limits(f).lower);
            for e in part.exchanges(tree, f, overlapping) {
                forced.extend((part.limits(e).upper > weights[f as usize]).then_some(e as usize));
                pairs.push((e, f));
            }
        }
        for (e, f) in pairs.into_iter().filter(|&(e, f)| !forced[e as usize] && !forced[f as usize])
        {
            let group = cover.single(e);
            cover.pair(f, group);
        }
        forced
    }

    /// Gives the pairs to `cover` in groups, since there can be `n·m`, and returns the forced edges.
    pub fn pair_in_graph(&self, cover: &mut Cover) -> FixedBitSet {
        let Self { part, weights, order, tree } = *self;
        let forest = part.rooted(tree);
        let mut forced = self.forced_outside();
        let chords = order.iter().map(|&f| f as usize).filter(|&f| !tree[f]);
        forest.cover(chords.map(|f| (weights[f], part.ends[f])), |place, lightest| {
            let e = forest.edge[place];
            forced.set(e as usize, part.limits(e).upper > lightest);
        });
        self.pair_along_paths(&forest, &forced, cover);
        forced
    }

    /// The edges `f` outside the tree whose ends are not joined by tree edges with `w ≤ L_f`.
    fn forced_outside(&self) -> FixedBitSet {
        let Self { part, weights, order, tree } = *self;
        let mut lighter = Growth::new(&part.shape);
        let mut forced = FixedBitSet::with_capacity(part.len());
        let mut tree_edges = order.iter().filter(|&&e| tree[e as usize]).peekable();
        for f in tree.zeroes() {
            let lower = part.limits(f as u32).lower;
            while let Some(&e) = tree_edges.next_if(|&&e| weights[e as usize] <= lower) {
                lighter.add(part, e);
            }
            forced.set(f, !lighter.spans(part, f as u32));
        }
        forced
    }

    /// Takes the other edges by lower limit, retiring each tree edge as its upper limit is passed.
    fn pair_along_paths(&self, forest: &RootedForest, forced: &FixedBitSet, cover: &mut Cover) {
        let part = self.part;
        let paths = HeavyPaths::new(forest);
        let mut edges = vec![NONE; forest.edge.len()];
        let mut by_upper = Vec::new();
        for (&e, &number) in forest.edge.iter().zip(&paths.number) {
            if e != NONE && !forced[e as usize] {
                edges[number as usize] = e;
                by_upper.push((part.limits(e).upper, number as usize));
            }
        }
        by_upper.sort_unstable_by(|a, b| b.0.total_cmp(&a.0));
        let mut groups = RangeGroups::new(edges);
        for f in self.tree.zeroes().filter(|&f| !forced[f]) {
            let lower = part.limits(f as u32).lower;
            while let Some((_, number)) = by_upper.pop_if(|(upper, _)| *upper <= lower) {
                groups.retire(number);
            }
            paths.ranges(part.ends[f], |range| groups.pair(f as u32, range, cover));
        }
    }
}

/// A segment tree whose nodes are the groups of the tree edges below them that have not retired.
///
/// A group is made when it is first needed. Retiring an edge only forgets the groups above it,
/// which stay in the network for the pairs that use them.
struct RangeGroups {
    edges: Vec<u32>,
    /// For each node that is up to date, its group, or nothing if no edge is below it.
    groups: Vec<Option<Option<Group>>>,
}

impl RangeGroups {
    fn new(edges: Vec<u32>) -> Self {
        Self { groups: vec![None; 2 * edges.len()], edges }
    }

    fn retire(&mut self, leaf: usize) {
        self.edges[leaf] = NONE;
        let mut node = self.edges.len() + leaf;
        while self.groups[node].take().is_some() {
            node /= 2;
        }
    }

    fn pair(&mut self, other: u32, range: Range<usize>, cover: &mut Cover) {
        let mut start = range.start + self.edges.len();
        let mut end = range.end + self.edges.len();
        while start < end {
            let sides = [(start % 2 == 1).then_some(start), (end % 2 == 1).then_some(end - 1)];
            for node in sides.into_iter().flatten() {
                if let Some(group) = self.group(node, cover) {
                    cover.pair(other, group);
                }
            }
            start = start.div_ceil(2);
            end /= 2;
        }
    }

    /// Recurses only as deep as the segment tree: at most 32 calls.
    fn group(&mut self, node: usize, cover: &mut Cover) -> Option<Group> {
        if let Some(known) = self.groups[node] {
            return known;
        }
        let group = match node.checked_sub(self.edges.len()) {
            Some(leaf) => (self.edges[leaf] != NONE).then(|| cover.single(self.edges[leaf])),
            None => match (self.group(2 * node, cover), self.group(2 * node + 1, cover)) {
                (Some(left), Some(right)) => Some(cover.union(left, right)),
                (left, right) => left.or(right),
            },
        };
        self.groups[node] = Some(group);
        group
    }
}
