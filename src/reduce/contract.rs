//! Contracting the edges that some minimum tree holds whatever the weights are.

use fixedbitset::FixedBitSet;

use super::part::{Part, Shape};
use crate::structures::rooted_forest::RootedForest;
use crate::structures::workers::Workers;

/// Contracts each edge `e` of `T_L` that is certainly the lightest across its cut, and adds its id
/// to `tree`. Returns the other `survivors`, as a graph on the supervertices. `forest` is `T_L`,
/// rooted.
///
/// The edge `e` is certainly the lightest if no other survivor across its cut has a lower limit
/// below `U_e`. The survivors come by lower key, so the first one whose cycle holds `e` decides
/// that.
pub fn contract<'a>(
    part: &Part<'a>,
    forest: &RootedForest,
    survivors: FixedBitSet,
    tree: &mut FixedBitSet,
    workers: Workers,
) -> Part<'a> {
    let mut undecided = survivors;
    undecided.difference_with(&part.tree);
    // The places whose edge to the parent may be heavier than another edge across its cut.
    let mut may_leave = FixedBitSet::with_capacity(forest.edge.len());
    let chords =
        undecided.ones().map(|index| (part.elements[index].limits.lower, part.ends[index]));
    forest.cover(chords, |place, lower| {
        may_leave.set(place, lower < part.limits(forest.edge[place]).upper)
    });
    undecided.extend(may_leave.ones().map(|place| forest.edge[place] as usize));
    tree.extend(part.tree.difference(&undecided).map(|index| part.elements[index].id as usize));

    let (supervertex, supervertices) = forest.contract(|place| may_leave[place]);
    let indices: Vec<u32> = undecided.ones().map(|index| index as u32).collect();
    let mut rest = part.select(&indices, workers);
    rest.shape = Shape::Graph { vertices: supervertices as usize };
    rest.ends = workers.map(indices.len(), |index| {
        forest.places(rest.ends[index]).map(|at| supervertex[at as usize])
    });
    for (new, &old) in indices.iter().enumerate() {
        rest.tree.set(new, part.tree[old as usize]);
    }
    rest
}
