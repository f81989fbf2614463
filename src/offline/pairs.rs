//! The edges that the optimum is forced to query, and the pairs of which it may choose either edge.
//!
//! The pairs come as a flow network. Each edge outside the tree may send its cost, and each tree edge
//! receive its cost, along an arc for each pair. A minimum cut is then a cheapest choice.

use std::ops::Range;

use fixedbitset::FixedBitSet;

use crate::reduce::{Element, GrowingForest, Part};
use crate::structures::NONE;
use crate::structures::heavy_paths::HeavyPaths;
use crate::structures::range_flow::{RangeNetwork, Receiver};
use crate::structures::rooted_forest::RootedForest;

/// A reduced part whose true weights are all given.
pub struct WeighedPart<'a> {
    pub part: &'a Part<'a>,
    pub weights: &'a [f64],
    /// The indices by true weight.
    pub order: &'a [u32],
    /// A minimum tree for the true weights.
    pub tree: &'a FixedBitSet,
}

impl WeighedPart<'_> {
    /// The forced edges and the other pairs of a matroid, whose circuits must be listed one by one.
    pub fn pairs_in_matroid(&self) -> (FixedBitSet, RangeNetwork) {
        let Self { part, weights, tree, .. } = *self;
        let mut forced = self.forced_outside_tree();
        let mut circuits = Vec::new();
        for f in tree.zeroes().map(|f| f as u32) {
            let overlapping =
                tree.ones().filter(|&e| part.limits(e as u32).upper > part.limits(f).lower);
            let circuit = part.exchanges(tree, f, overlapping);
            let is_forced = |&&e: &&u32| part.limits(e).upper > weights[f as usize];
            forced.extend(circuit.iter().filter(is_forced).map(|&e| e as usize));
            circuits.push((f, circuit));
        }
        // Every edge stands in the row of receivers at its index. Only those in a range get any flow.
        let mut network = RangeNetwork::new(part.indices().map(|e| self.receiver(e)).collect());
        for (f, circuit) in circuits.into_iter().filter(|&(f, _)| !forced[f as usize]) {
            let partners = circuit.into_iter().filter(|&e| !forced[e as usize]);
            let ranges: Vec<Range<u32>> = partners.map(|e| e..e + 1).collect();
            self.add_sender(&mut network, f, &ranges);
        }
        (forced, network)
    }

    /// The forced edges and the other pairs of a graph.
    pub fn pairs_in_graph(&self) -> (FixedBitSet, RangeNetwork) {
        let Self { part, weights, order, tree } = *self;
        let forest = part.rooted(tree);
        let mut forced = self.forced_outside_tree();
        // A tree edge is forced if it may be heavier than the lightest other edge across its cut.
        let chords = order.iter().map(|&f| f as usize).filter(|&f| !tree[f]);
        forest.cover(chords.map(|f| (weights[f], part.ends[f])), |place, lightest| {
            let e = forest.edge[place];
            forced.set(e as usize, part.limits(e).upper > lightest);
        });
        let network = self.network_of_paths(&forest, &forced);
        (forced, network)
    }

    /// The forced edges `f` outside the tree: those with a tree edge heavier than `L_f` on their cycle.
    /// Their ends are not joined by the tree edges that weigh at most `L_f`.
    fn forced_outside_tree(&self) -> FixedBitSet {
        let Self { part, weights, order, tree } = *self;
        let mut lighter = GrowingForest::new(&part.shape);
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

    /// The pairs in which neither edge is forced. There can be one for every tree edge and every other
    /// edge, so they are not listed: each tree path is given as a few ranges of heavy paths.
    ///
    /// The receivers stand in reverse preorder. The network's first phase then fills the deepest tree
    /// edges first, and leaves the higher ones to the paths that reach further up.
    fn network_of_paths(&self, forest: &RootedForest, forced: &FixedBitSet) -> RangeNetwork {
        let paths = HeavyPaths::new(forest);
        let mut by_number = vec![NONE; forest.edge.len()];
        for (&e, &number) in forest.edge.iter().zip(&paths.number) {
            by_number[number as usize] = e;
        }
        let mut receivers = Vec::new();
        // For each preorder number, how many receivers have that number or a greater one.
        let mut count_from = vec![0; by_number.len() + 1];
        for (number, &e) in by_number.iter().enumerate().rev() {
            if e != NONE && !forced[e as usize] {
                receivers.push(self.receiver(e));
            }
            count_from[number] = receivers.len() as u32;
        }
        let mut network = RangeNetwork::new(receivers);
        let mut ranges = Vec::new();
        for f in self.tree.zeroes().filter(|&f| !forced[f]) {
            ranges.clear();
            paths.ranges(self.part.ends[f], |numbers| {
                ranges.push(count_from[numbers.end]..count_from[numbers.start]);
            });
            self.add_sender(&mut network, f as u32, &ranges);
        }
        network
    }

    /// Its key is `U_e`, and a sender's threshold is `L_f`, so there is an arc if `U_e > L_f`.
    fn receiver(&self, e: u32) -> Receiver {
        let Element { limits, cost, .. } = self.part.elements[e as usize];
        Receiver { name: e, capacity: cost, key: limits.upper }
    }

    fn add_sender(&self, network: &mut RangeNetwork, f: u32, ranges: &[Range<u32>]) {
        let Element { limits, cost, .. } = self.part.elements[f as usize];
        network.add_sender(f, cost, limits.lower, ranges);
    }
}
