//! The edges that lie on no cycle.

use fixedbitset::FixedBitSet;

use super::edges::Edges;
use crate::structures::rooted_forest::RootedForest;
use crate::structures::union_find::UnionFind;

/// The positions of the bridges. The set may be shorter than the list of edges if it has none.
///
/// A bridge is an edge of a spanning forest that lies on the cycle of no other edge. It is enough
/// to try the cycles of a second spanning forest, made of those other edges: the ends of any
/// further edge are joined in the second forest, so its cycle covers nothing new.
pub fn bridges(edges: &impl Edges) -> FixedBitSet {
    let vertices = edges.vertices();
    let mut bridges = FixedBitSet::with_capacity(edges.len());
    let mut first = UnionFind::new(vertices);
    let mut second = UnionFind::new(vertices);
    let mut chords = Vec::with_capacity(vertices);
    for position in 0..edges.len() {
        let [u, v] = edges.ends(position);
        // This edge belongs to neither forest, since what the second joins the first joins too.
        if second.find(u) == second.find(v) {
            continue;
        }
        if first.union(u, v) {
            bridges.insert(position);
        } else {
            second.union(u, v);
            chords.push(((), [u, v]));
            // Two spanning trees that share no edge leave no bridge.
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
