//! Bounds that are a norm of the difference of two rows of features.
//!
//! A search walks a k-d tree, and skips each node that is too far away or lies within the item's component.
//! In many dimensions that leaves much of the tree, so the leaves are scanned with vector instructions.

use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;

use super::Norm;
use super::blocks::{Blocks, LANES, Probe, byte_scale, greater};
use super::kd_tree::{KdTree, Node};
use super::least::{Least, Search};
use super::rounding::size_of_row;
use crate::model::items::Pair;
use crate::platform::vectors::with_wide_vectors;
use crate::structures::bit_masks::set_bits;
use crate::tuning::items::{BLOCKS_PER_LEAF, MAX_FEW_DIMENSIONS, MIN_CLUSTER};

pub struct Features {
    norm: Norm,
    dimensions: usize,
    tree: KdTree,
    /// The place of each item in the tree's order, and the rows in that order.
    places: Vec<u32>,
    rows: Vec<f64>,
    blocks: Blocks,
    /// Whether all items of a node are known to be in one component. That never becomes false.
    is_joined: Vec<AtomicBool>,
    /// For each block, a distance within which all items are in its own component. That stays true too.
    clearances: Vec<f64>,
    /// A bound from this on counts as infinite.
    infinite_from: f64,
}

impl Features {
    pub fn new(features: &[f64], dimensions: usize, norm: Norm) -> Self {
        let byte_scale = byte_scale(features, dimensions, norm);
        let blocks = if dimensions <= MAX_FEW_DIMENSIONS {
            1
        } else {
            BLOCKS_PER_LEAF[usize::from(byte_scale.is_some())]
        };
        let tree = KdTree::new(features, dimensions, blocks * LANES);
        let mut places = vec![0; tree.order.len()];
        let mut rows = Vec::with_capacity(features.len());
        for (place, &item) in (0..).zip(&tree.order) {
            places[item as usize] = place;
            rows.extend_from_slice(&features[item as usize * dimensions..][..dimensions]);
        }
        let blocks = Blocks::new(&rows, dimensions, norm, byte_scale);
        let is_joined = tree.nodes.iter().map(|_| AtomicBool::new(false)).collect();
        let clearances = vec![0.0; places.len().div_ceil(LANES)];
        Self {
            norm,
            dimensions,
            tree,
            places,
            rows,
            blocks,
            is_joined,
            clearances,
            infinite_from: f64::INFINITY,
        }
    }

    /// Says that no edge joins two items whose bound is at least `bound`.
    pub fn infinite_from(self, bound: f64) -> Self {
        Self { infinite_from: bound, ..self }
    }

    pub fn has_few_dimensions(&self) -> bool {
        self.dimensions <= MAX_FEW_DIMENSIONS
    }

    /// The items in an order in which neighbours follow each other.
    pub fn order(&self) -> &[u32] {
        &self.tree.order
    }

    pub fn bound(&self, pair: Pair) -> f64 {
        let [one, other] = pair.map(|item| self.row(self.places[item as usize] as usize));
        let bound = self.gap(one, (other, other));
        if bound < self.infinite_from { bound } else { f64::INFINITY }
    }

    /// The greatest absolute value in an item's row.
    pub fn size_of(&self, item: u32) -> f64 {
        size_of_row(self.row(self.places[item as usize] as usize))
    }

    /// The norm of a row of ones, which is how many times the error of one number a bound can have.
    pub fn error_terms(&self) -> f64 {
        self.norm.of_ones(self.dimensions)
    }

    pub fn search(&self, search: &Search, least: &mut Least) {
        let place = self.places[search.item as usize] as usize;
        let row = self.row(place);
        let probe = self.blocks.probe(place);
        least.lower_limit_to(self.infinite_from);
        let mut stack = Vec::with_capacity(32);
        stack.push((0.0, 0));
        with_wide_vectors(
            #[inline(always)]
            || {
                while let Some((gap, node)) = stack.pop() {
                    if gap >= least.limit() || self.is_inside(node, search) {
                        continue;
                    }
                    let Node { ref places, children } = self.tree.nodes[node as usize];
                    if children == 0 {
                        for first in (places.start as usize..places.end as usize).step_by(LANES) {
                            self.scan(first, row, probe, search, least);
                        }
                        continue;
                    }
                    let one = (self.gap(row, self.tree.corners(children)), children);
                    let other = (self.gap(row, self.tree.corners(children + 1)), children + 1);
                    stack.extend(if one.0 <= other.0 { [other, one] } else { [one, other] });
                }
            },
        )
    }

    /// A number above `known` that no bound from the item to another component is below, if its block shows one.
    /// Deep within a cluster, one search from the block then stands for those from all its items.
    pub fn clearance(&mut self, search: &Search, known: f64) -> Option<f64> {
        if !self.has_few_dimensions() || search.components.size_of(search.item) < MIN_CLUSTER {
            return None;
        }
        let block = self.places[search.item as usize] as usize / LANES;
        if self.clearances[block] <= known {
            self.clearances[block] = self.gap_to_outside(block, search, known)?;
        }
        Some(self.clearances[block])
    }

    /// The least gap between the box of a block and an item outside the component, if that is above `known`.
    fn gap_to_outside(&self, block: usize, search: &Search, known: f64) -> Option<f64> {
        let is_outside = |place: u32| {
            !search.components.are_joined([search.item, self.tree.order[place as usize]])
        };
        let own = self.tree.corners(self.tree.leaf_of((block * LANES) as u32));
        let mut least = f64::INFINITY;
        let mut stack = vec![(0.0, 0)];
        while let Some((gap, node)) = stack.pop() {
            if gap >= least || self.is_inside(node, search) {
                continue;
            }
            let Node { ref places, children } = self.tree.nodes[node as usize];
            if children == 0 {
                let outside = places.clone().filter(|&place| is_outside(place));
                least = outside
                    .fold(least, |least, place| least.min(self.gap(self.row(place as usize), own)));
                if least <= known {
                    return None;
                }
            } else {
                let [one, other] =
                    [children, children + 1].map(|child| (self.gap_between(child, own), child));
                stack.extend(if one.0 <= other.0 { [other, one] } else { [one, other] });
            }
        }
        Some(least)
    }

    /// The gap from a node's box to another, in few dimensions. It is that from its point nearest to the other.
    fn gap_between(&self, node: u32, other: (&[f64], &[f64])) -> f64 {
        let (least, most) = self.tree.corners(node);
        let mut nearest = [0.0; MAX_FEW_DIMENSIONS];
        for at in 0..self.dimensions {
            nearest[at] = other.0[at].max(least[at]).min(most[at]);
        }
        self.gap(&nearest[..self.dimensions], other)
    }

    /// Whether a node is known to lie within the component that a search starts from. Searches mark such
    /// nodes from the leaves up as they pass, so marking takes no more time than searching does.
    #[inline(always)]
    fn is_inside(&self, node: u32, Search { item, components, .. }: &Search) -> bool {
        let is_own = |place: u32| components.are_joined([*item, self.tree.order[place as usize]]);
        let is_marked = |node: u32| self.is_joined[node as usize].load(Relaxed);
        let Node { ref places, children } = self.tree.nodes[node as usize];
        if components.size_of(*item) < places.len() || !is_own(places.start) {
            return false;
        }
        if !is_marked(node) {
            let is_joined = match children {
                0 => places.clone().all(is_own),
                _ => is_marked(children) && is_marked(children + 1) && is_own(places.end - 1),
            };
            self.is_joined[node as usize].store(is_joined, Relaxed);
        }
        is_marked(node)
    }

    /// Offers the rows of the block that starts at the place `first`, for the item whose row is `own`.
    #[inline(always)]
    fn scan(&self, first: usize, own: &[f64], probe: Probe, search: &Search, least: &mut Least) {
        let rows = u64::MAX >> (64 - LANES.min(self.places.len() - first));
        for place in
            set_bits(self.blocks.near(first, probe, least.limit()) & rows).map(|lane| first + lane)
        {
            let other = self.tree.order[place];
            // In many dimensions the exact bound is the slower of the two tests.
            if self.has_few_dimensions() || search.wants(other) {
                let bound = self.gap(own, (self.row(place), self.row(place)));
                if bound < least.limit() && search.wants(other) {
                    least.offer(bound, other);
                }
            }
        }
    }

    #[inline(always)]
    fn row(&self, place: usize) -> &[f64] {
        &self.rows[place * self.dimensions..][..self.dimensions]
    }

    /// The norm of the way from a point to a box. For a box that is one point, that is their bound. Rounding
    /// is monotone, so it is never above the bound to a point within the box.
    #[inline(always)]
    fn gap(&self, point: &[f64], corners: (&[f64], &[f64])) -> f64 {
        match self.norm {
            Norm::Sum => fold_gaps(point, corners, |gap| gap, |a, b| a + b),
            Norm::Euclidean => fold_gaps(point, corners, |gap| gap * gap, |a, b| a + b).sqrt(),
            Norm::Maximum => fold_gaps(point, corners, |gap| gap, greater),
        }
    }
}

/// Joins a term for each dimension's gap between a point and a box, in four lanes so that it vectorises.
#[inline(always)]
pub fn fold_gaps(
    point: &[f64],
    (least, most): (&[f64], &[f64]),
    term: impl Fn(f64) -> f64,
    join: impl Fn(f64, f64) -> f64,
) -> f64 {
    let term = |number: f64, least: f64, most: f64| {
        term(greater(greater(least - number, number - most), 0.0))
    };
    let [point, least, most] =
        [point.as_chunks::<4>(), least.as_chunks::<4>(), most.as_chunks::<4>()];
    let mut sums = [0.0; 4];
    for ((numbers, least), most) in point.0.iter().zip(least.0).zip(most.0) {
        for lane in 0..4 {
            sums[lane] = join(sums[lane], term(numbers[lane], least[lane], most[lane]));
        }
    }
    let mut total = join(join(sums[0], sums[2]), join(sums[1], sums[3]));
    for ((&number, &least), &most) in point.1.iter().zip(least.1).zip(most.1) {
        total = join(total, term(number, least, most));
    }
    total
}
