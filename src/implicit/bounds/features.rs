//! Bounds that are a norm of the difference of two rows of features.
//!
//! A search walks a k-d tree, and skips each node that is too far away or lies within the item's component.
//! In many dimensions that leaves much of the tree, so a leaf is first scanned in single precision with
//! vector instructions. Only the rows that this cannot rule out get their exact bound.

use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;

use super::Norm;
use super::kd_tree::{KdTree, Node};
use super::least::{Least, Search};
use crate::model::items::{Pair, rounding_error};
use crate::platform::vectors::with_wide_vectors;
use crate::reduce::{ones, passing};
use crate::tuning::items::MAX_FEW_DIMENSIONS;

/// The rows of a block, whose sums fill four vector registers.
const LANES: usize = 32;

pub struct Features {
    norm: Norm,
    dimensions: usize,
    tree: KdTree,
    /// The place of each item in the tree's order, and the rows in that order.
    places: Vec<u32>,
    rows: Vec<f64>,
    /// Block by block and then dimension by dimension: the rows, moved and scaled to lie from 0 to 1.
    blocks: Vec<[f32; LANES]>,
    scale: f64,
    /// Whether all items of a node are known to be in one component. That never becomes false.
    is_joined: Vec<AtomicBool>,
}

impl Features {
    pub fn new(features: &[f64], dimensions: usize, norm: Norm) -> Self {
        let leaf = if dimensions <= MAX_FEW_DIMENSIONS { LANES } else { 2 * LANES };
        let tree = KdTree::new(features, dimensions, leaf);
        let (least, most) = tree.corners(0);
        let extent =
            least.iter().zip(most).map(|(least, most)| most - least).fold(1e-150, f64::max);
        let (count, mut rows) = (tree.order.len(), Vec::with_capacity(features.len()));
        let mut blocks = vec![[0.0; LANES]; count.div_ceil(LANES) * dimensions];
        let mut places = vec![0; count];
        for (place, &item) in tree.order.iter().enumerate() {
            let row = &features[item as usize * dimensions..][..dimensions];
            places[item as usize] = place as u32;
            rows.extend_from_slice(row);
            for ((lanes, number), least) in
                blocks[place / LANES * dimensions..].iter_mut().zip(row).zip(least)
            {
                lanes[place % LANES] = ((number - least) / extent) as f32;
            }
        }
        let is_joined = tree.nodes.iter().map(|_| AtomicBool::new(false)).collect();
        Self { norm, dimensions, tree, places, rows, blocks, scale: 1.0 / extent, is_joined }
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
        self.gap(one, (other, other))
    }

    /// Features are computed numbers, whose errors go by their own size and not by that of a difference.
    pub fn rounding_error(&self) -> f64 {
        let (least, most) = self.tree.corners(0);
        let size = least.iter().chain(most).fold(0.0, |size, number| number.abs().max(size));
        if self.rows.is_empty() { 0.0 } else { rounding_error(size) }
    }

    pub fn search(&self, search: &Search, least: &mut Least) {
        let place = self.places[search.item as usize] as usize;
        let block = &self.blocks[place / LANES * self.dimensions..][..self.dimensions];
        let (row, rough): (_, Vec<f32>) =
            (self.row(place), block.iter().map(|it| it[place % LANES]).collect());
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
                            self.scan(first, (row, &rough), search, least);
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

    /// Offers the rows of the block that starts at the place `first`.
    #[inline(always)]
    fn scan(
        &self,
        first: usize,
        (row, rough): (&[f64], &[f32]),
        search: &Search,
        least: &mut Least,
    ) {
        let block = &self.blocks[first / LANES * self.dimensions..][..self.dimensions];
        let sums = match self.norm {
            Norm::Sum => fold_block(block, rough, |sum, gap| sum + gap.abs()),
            Norm::Euclidean => fold_block(block, rough, |sum, gap| sum + gap * gap),
            Norm::Maximum => fold_block(block, rough, |most, gap| greater(most, gap.abs())),
        };
        let mut limit = self.rough_limit(least.limit());
        let rows = u64::MAX >> (64 - LANES.min(self.places.len() - first));
        for lane in ones(passing(&sums, |&sum| sum <= limit) & rows) {
            if sums[lane] > limit {
                continue;
            }
            let (other, near) = (self.tree.order[first + lane], self.row(first + lane));
            let bound = self.gap(row, (near, near));
            if bound < least.limit() && search.wants(other) {
                least.offer(bound, other);
                limit = self.rough_limit(least.limit());
            }
        }
    }

    /// What a block's sum can be at most if its bound is below `limit`. Each scaled number, each difference
    /// and each step of the sum may be off by 2⁻²⁴ of its size.
    #[inline(always)]
    fn rough_limit(&self, limit: f64) -> f32 {
        let error = (self.dimensions + 4) as f64 * f64::from(f32::EPSILON);
        let scaled = (limit * self.scale + 2.0 * error) * (1.0 + error);
        (if self.norm == Norm::Euclidean { scaled * scaled } else { scaled }) as f32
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

/// `f64::max` also handles NaN, which would keep the loops from vectorising.
#[inline(always)]
pub fn greater<T: PartialOrd>(a: T, b: T) -> T {
    if a > b { a } else { b }
}

#[inline(always)]
fn fold_block(
    block: &[[f32; LANES]],
    point: &[f32],
    step: impl Fn(f32, f32) -> f32,
) -> [f32; LANES] {
    let mut sums = [0.0; LANES];
    for (lanes, &number) in block.iter().zip(point) {
        for lane in 0..LANES {
            sums[lane] = step(sums[lane], lanes[lane] - number);
        }
    }
    sums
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
