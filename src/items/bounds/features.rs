//! Bounds that are a norm of the difference of two rows of features.
//!
//! A search walks a k-d tree, and skips each node that is too far away or lies within the item's component.
//! In many dimensions that leaves much of the tree, so the leaves are scanned with vector instructions.

use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;

use super::blocks::{Blocks, LANES, Probe, byte_scale};
use super::kd_tree::{KdTree, ROOT};
use super::norm::{Corners, Norm};
use super::rounding::size_of_row;
use super::search::{BoundSearch, LeastBounds};
use crate::items::components::ItemComponents;
use crate::model::items::Pair;
use crate::platform::vectors::with_wide_vectors;
use crate::structures::bit_masks::set_bits;
use crate::tuning::items::{
    BYTE_LEAVES, FLOAT_LEAVES, LEAST_ROW_LENGTH, MAX_CHEAP_COLUMNS, MIN_CLUSTER, SAMPLED_SEARCHES,
};

pub struct Features {
    norm: Norm,
    dimensions: usize,
    tree: KdTree,
    /// The place of each item in the tree's order.
    places: Vec<u32>,
    /// The features in that order, as they were given and in the short form that is scanned.
    rows: Vec<f64>,
    blocks: Blocks,
    /// For each node, whether all its items are known to be in one component. Components only grow, so that
    /// stays true.
    is_in_one_component: Vec<AtomicBool>,
    /// For each leaf, in the tree's order.
    clearances: Vec<Clearance>,
    /// A bound from this on counts as infinite.
    infinite_from: f64,
}

/// How far a leaf that lies within one component is from all items outside that.
#[derive(Clone, Copy, Default)]
struct Clearance {
    /// No such item is nearer than this. It stays true as the component grows.
    gap: f64,
    /// The size of the component when a search last failed to find a greater gap. Another is of no use until the
    /// component has grown.
    failed_at_size: usize,
}

impl Features {
    pub fn new(features: &[f64], dimensions: usize, norm: Norm) -> Self {
        let byte_scale = byte_scale(features, dimensions, norm);
        let leaves = if byte_scale.is_some() { BYTE_LEAVES } else { FLOAT_LEAVES };
        let blocks_per_leaf = (dimensions / leaves.columns_per_block).clamp(1, leaves.max_blocks);
        let tree = KdTree::new(features, dimensions, blocks_per_leaf * LANES);
        let mut places = vec![0; tree.order.len()];
        let mut rows = Vec::with_capacity(features.len());
        for (place, &item) in (0..).zip(&tree.order) {
            places[item as usize] = place;
            rows.extend_from_slice(&features[item as usize * dimensions..][..dimensions]);
        }
        Self {
            norm,
            dimensions,
            blocks: Blocks::new(&rows, dimensions, norm, byte_scale),
            is_in_one_component: tree.nodes.iter().map(|_| AtomicBool::new(false)).collect(),
            clearances: vec![Clearance::default(); places.len().div_ceil(tree.leaf_size)],
            infinite_from: f64::INFINITY,
            tree,
            places,
            rows,
        }
    }

    /// Says that no edge joins two items whose bound is at least `bound`.
    pub fn infinite_from(self, bound: f64) -> Self {
        Self { infinite_from: bound, ..self }
    }

    /// The items in an order in which neighbours follow each other.
    pub fn order(&self) -> &[u32] {
        &self.tree.order
    }

    pub fn bound(&self, pair: Pair) -> f64 {
        let [one, other] = pair.map(|item| self.point_at(self.place_of(item)));
        let bound = self.norm.gap(one, other);
        if bound < self.infinite_from { bound } else { f64::INFINITY }
    }

    /// The greatest absolute value in an item's row.
    pub fn size_of(&self, item: u32) -> f64 {
        size_of_row(self.row_at(self.place_of(item)))
    }

    /// How many times the error of one number a bound can have.
    pub fn error_terms(&self) -> f64 {
        self.norm.of_ones(self.dimensions)
    }

    /// How many blocks a search for an item's nearest neighbours scans, on average over a few items. That goes by
    /// the real dimension of the data, and not by the number of columns.
    pub fn blocks_per_search(&self, components: &ItemComponents) -> usize {
        let step = self.order().len().div_ceil(SAMPLED_SEARCHES).max(1);
        let sample = self.order().iter().step_by(step);
        let blocks_from = |&item: &u32| {
            let search = BoundSearch { item, first: 0, components, skipped: &[] };
            self.search(&search, &mut LeastBounds::new(item, LEAST_ROW_LENGTH, f64::INFINITY))
        };
        sample.clone().map(blocks_from).sum::<usize>() / sample.len().max(1)
    }

    /// Offers `least` every bound that it may want. Returns how many blocks that has scanned.
    pub fn search(&self, search: &BoundSearch, least: &mut LeastBounds) -> usize {
        let place = self.place_of(search.item);
        let point = self.point_at(place);
        let probe = self.blocks.probe(place);
        least.lower_limit_to(self.infinite_from);
        // The nodes that are still to be visited, each with its gap to the point.
        let mut stack = Vec::with_capacity(32);
        stack.push((0.0, ROOT));
        with_wide_vectors(
            #[inline(always)]
            || {
                let mut blocks = 0;
                while let Some((gap, index)) = stack.pop() {
                    if gap >= least.limit() || self.is_in_own_component(index, search) {
                        continue;
                    }
                    let node = &self.tree.nodes[index as usize];
                    if let Some(children) = node.children() {
                        stack.extend(self.nearer_last(children, point));
                        continue;
                    }
                    for first in node.places.clone().step_by(LANES) {
                        self.scan_block(first as usize, point, probe, search, least);
                        blocks += 1;
                    }
                }
                blocks
            },
        )
    }

    /// Two nodes with their gaps to a box, in the order in which they go onto a stack.
    #[inline(always)]
    fn nearer_last(&self, [one, other]: [u32; 2], from: Corners) -> [(f64, u32); 2] {
        let one = (self.norm.gap(from, self.tree.corners(one)), one);
        let other = (self.norm.gap(from, self.tree.corners(other)), other);
        if one.0 <= other.0 { [other, one] } else { [one, other] }
    }

    /// Offers the rows of the block that starts at the place `first`. `point` and `probe` are the search's item.
    #[inline(always)]
    fn scan_block(
        &self,
        first: usize,
        point: Corners,
        probe: Probe,
        search: &BoundSearch,
        least: &mut LeastBounds,
    ) {
        // The last block may not be full.
        let present = u64::MAX >> (64 - LANES.min(self.places.len() - first));
        for lane in set_bits(self.blocks.near(first, probe, least.limit()) & present) {
            let other = self.tree.order[first + lane];
            // Of the two tests that remain, the faster one comes first.
            if self.dimensions <= MAX_CHEAP_COLUMNS || search.wants(other) {
                let bound = self.norm.gap(point, self.point_at(first + lane));
                if bound < least.limit() && search.wants(other) {
                    least.offer(bound, other);
                }
            }
        }
    }

    /// Whether a node is known to lie within the component that a search starts from. Searches mark such
    /// nodes from the leaves up as they pass, so marking takes no more time than searching does.
    #[inline(always)]
    fn is_in_own_component(&self, index: u32, search: &BoundSearch) -> bool {
        let is_own = |place: u32| self.is_joined_to(search, place);
        let is_marked = |node: u32| self.is_in_one_component[node as usize].load(Relaxed);
        let node = &self.tree.nodes[index as usize];
        if search.components.size_of(search.item) < node.places.len() || !is_own(node.places.start)
        {
            return false;
        }
        if !is_marked(index) {
            let is_in_one = match node.children() {
                None => node.places.clone().all(is_own),
                Some(children) => {
                    children.into_iter().all(is_marked) && is_own(node.places.end - 1)
                }
            };
            self.is_in_one_component[index as usize].store(is_in_one, Relaxed);
        }
        is_marked(index)
    }

    /// A number above `known` that no bound from the search's item to another component is below, if the gap
    /// around the item's leaf shows one. Deep within a cluster, one search for that gap takes the place of
    /// a search from each item of the leaf.
    pub fn clearance(&mut self, search: &BoundSearch, known: f64) -> Option<f64> {
        let size = search.components.size_of(search.item);
        if size < MIN_CLUSTER {
            return None;
        }
        let place = self.place_of(search.item);
        let leaf = place / self.tree.leaf_size;
        let Clearance { gap, failed_at_size } = self.clearances[leaf];
        if gap <= known && failed_at_size != size {
            let corners = self.tree.corners(self.tree.leaf_of(place as u32));
            match self.gap_to_other_components(corners, search, known) {
                Some(gap) => self.clearances[leaf].gap = gap,
                None => self.clearances[leaf].failed_at_size = size,
            }
        }
        Some(self.clearances[leaf].gap).filter(|&gap| gap > known)
    }

    /// The least gap between a box and an item outside the search's component, if that is above `known`.
    fn gap_to_other_components(
        &self,
        corners: Corners,
        search: &BoundSearch,
        known: f64,
    ) -> Option<f64> {
        let mut least = f64::INFINITY;
        let mut stack = vec![(0.0, ROOT)];
        while let Some((gap, index)) = stack.pop() {
            if gap >= least || self.is_in_own_component(index, search) {
                continue;
            }
            let node = &self.tree.nodes[index as usize];
            if let Some(children) = node.children() {
                stack.extend(self.nearer_last(children, corners));
                continue;
            }
            for place in node.places.clone().filter(|&place| !self.is_joined_to(search, place)) {
                least = least.min(self.norm.gap(corners, self.point_at(place as usize)));
                if least <= known {
                    return None;
                }
            }
        }
        Some(least)
    }

    /// Whether the item at `place` is in the component that a search starts from.
    #[inline(always)]
    fn is_joined_to(&self, search: &BoundSearch, place: u32) -> bool {
        search.components.are_joined([search.item, self.tree.order[place as usize]])
    }

    #[inline(always)]
    fn place_of(&self, item: u32) -> usize {
        self.places[item as usize] as usize
    }

    #[inline(always)]
    fn row_at(&self, place: usize) -> &[f64] {
        &self.rows[place * self.dimensions..][..self.dimensions]
    }

    #[inline(always)]
    fn point_at(&self, place: usize) -> Corners<'_> {
        Corners::of_point(self.row_at(place))
    }
}
