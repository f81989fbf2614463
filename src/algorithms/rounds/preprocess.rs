//! Theorem 1: every feasible query set holds the unknown edges of `T_L \ T_U`.

use fixedbitset::FixedBitSet;

use crate::reduce::Part;

pub fn upper_limit_tree(part: &Part) -> FixedBitSet {
    part.greedy(part.upper_order().iter().copied())
}

/// The unknown edges of `T_L \ T_U`, in a part that has its lower limit tree.
///
/// Their answers change both trees, which can bring more such edges. So the paper's Assumption 1,
/// that the two trees are equal, holds only once this returns nothing.
pub fn mandatory(part: &Part, upper_tree: &FixedBitSet) -> Vec<u32> {
    let differing = part.tree.difference(upper_tree).map(|index| index as u32);
    differing.filter(|&index| !part.limits(index).is_known()).collect()
}
