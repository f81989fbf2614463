//! The edges that lie on no cycle.

use fixedbitset::FixedBitSet;

use super::edges::Edges;
use crate::structures::rooted_forest::RootedForest;
use crate::structures::union_find::UnionFind;

/// The positions of the bridges. They are the edges of a spanning forest that no other edge's cycle holds,
/// and a spanning forest of those other edges covers as much as all of them.
pub fn bridges(edges: &impl Edges) -> FixedBitSet {
    let vertices = edges.vertices();
    let mut bridges = FixedBitSet::with_capacity(edges.len());
    let mut first = UnionFind::new(vertices);
    let mut second = UnionFind::new(vertices);
    let mut chords = Vec::with_capacity(vertices);
    for position in 0..edges.len() {
        let [u, v] = edges.ends(position);
        // Ends that the second forest joins are joined in the first too.
        if second.find(u) == second.find(v) {
            continue;
        }
        if first.union(u, v) {
            bridges.insert(position);
        } else {
            second.union(u, v);
            chords.push(((), [u, v]));
            if chords.len() + 1 == vertices {
                return FixedBitSet::new();
            }
        }
    }
    let forest = bridges.ones().map(|position| (position as u32, edges.ends(position)));
    let forest = RootedForest::new(vertices, forest);
    forest.cover(chords.into_iter(), |place, ()| bridges.remove(forest.edge[place] as usize));
    bridges
}
