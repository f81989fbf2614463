//! Deleting the edges that some minimum tree avoids whatever the weights are.

use fixedbitset::FixedBitSet;

use super::part::Part;
use crate::model::interval::ordered;
use crate::structures::sorted_index::sorted;
use crate::structures::union_find::UnionFind;

/// The upper limit and the ends of each unknown edge, sorted by upper limit.
pub fn by_upper(part: &Part) -> Vec<(f64, [u32; 2])> {
    let unknown = part.elements.iter().zip(&part.ends).filter(|(edge, _)| !edge.limits.is_known());
    let unknown: Vec<_> = unknown.map(|(edge, &ends)| (edge.limits.upper, ends)).collect();
    let upper = |item: u32| unknown[item as usize].0;
    let order = sorted(unknown.len(), upper, |item| ordered(upper(item)));
    order.into_iter().map(|item| unknown[item as usize]).collect()
}

/// The edges that cannot be deleted. An edge `f` can be if other edges with upper limits at most
/// `L_f` join its ends, because it is then a heaviest edge of that cycle.
///
/// The part must be sorted by lower key. A known edge joins its ends only after it has been tested
/// itself, so that known edges of equal weight do not delete each other.
pub fn survivors(part: &Part, vertices: usize, by_upper: &[(f64, [u32; 2])]) -> FixedBitSet {
    debug_assert!(part.is_sorted());
    let mut lighter = UnionFind::new(vertices);
    let mut survivors = FixedBitSet::with_capacity(part.len());
    let mut by_upper = by_upper.iter().peekable();
    for (index, (element, &[u, v])) in part.elements.iter().zip(&part.ends).enumerate() {
        while let Some(&(_, [a, b])) = by_upper.next_if(|(upper, _)| *upper <= element.limits.lower)
        {
            lighter.union(a, b);
        }
        let is_known = element.limits.is_known();
        survivors.set(
            index,
            if is_known { lighter.union(u, v) } else { lighter.find(u) != lighter.find(v) },
        );
    }
    survivors
}
