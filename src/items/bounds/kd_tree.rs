//! A k-d tree over rows of numbers. It puts the rows in an order in which those of each node stand together.
//! A row's *place* is its position in that order.

use std::ops::Range;

use super::norm::Corners;
use crate::tuning::items::SPLIT_SAMPLE;

pub const ROOT: u32 = 0;

pub struct KdNode {
    /// The places of its rows.
    pub places: Range<u32>,
    /// The second child follows this one. A leaf has the root here, which is no node's child.
    first_child: u32,
}

impl KdNode {
    fn leaf(places: Range<u32>) -> Self {
        Self { places, first_child: ROOT }
    }

    #[inline(always)]
    pub fn children(&self) -> Option<[u32; 2]> {
        (self.first_child != ROOT).then_some([self.first_child, self.first_child + 1])
    }
}

pub struct KdTree {
    /// The row at each place.
    pub order: Vec<u32>,
    /// Children come after their parents.
    pub nodes: Vec<KdNode>,
    /// Every leaf starts at a multiple of this, and all but the last have so many rows.
    pub leaf_size: usize,
    /// For each node, the least number in each dimension and then the greatest.
    boxes: Vec<f64>,
    dimensions: usize,
}

impl KdTree {
    pub fn new(rows: &[f64], dimensions: usize, leaf_size: usize) -> Self {
        let count = (rows.len() / dimensions) as u32;
        let order = (0..count).collect();
        let nodes = vec![KdNode::leaf(0..count)];
        let mut tree = Self { order, nodes, leaf_size, boxes: Vec::new(), dimensions };
        let mut node = 0;
        while node < tree.nodes.len() {
            if tree.nodes[node].places.len() > leaf_size {
                tree.split(node, rows);
            }
            node += 1;
        }
        tree.fill_boxes(rows);
        tree
    }

    /// The least box around the rows of a node.
    #[inline(always)]
    pub fn corners(&self, node: u32) -> Corners<'_> {
        let size = 2 * self.dimensions;
        Corners::from_halves(&self.boxes[size * node as usize..][..size])
    }

    /// The leaf that has the row at `place`.
    pub fn leaf_of(&self, place: u32) -> u32 {
        let mut node = ROOT;
        while let Some([first, second]) = self.nodes[node as usize].children() {
            node = if place < self.nodes[first as usize].places.end { first } else { second };
        }
        node
    }

    /// Splits a leaf in two along the dimension in which its rows vary most.
    fn split(&mut self, node: usize, rows: &[f64]) {
        let Range { start, end } = self.nodes[node].places;
        let order = &mut self.order[start as usize..end as usize];
        let number = |row: u32, dimension: usize| rows[row as usize * self.dimensions + dimension];
        let sample = order.iter().step_by(order.len().div_ceil(SPLIT_SAMPLE));
        let deviation = |&dimension: &usize| {
            let numbers = sample.clone().map(|&row| number(row, dimension));
            let mean = numbers.clone().sum::<f64>() / numbers.len() as f64;
            // The bits of a double that is not negative compare as it does.
            numbers.map(|number| (number - mean).abs()).sum::<f64>().to_bits()
        };
        let dimension = (0..self.dimensions).max_by_key(deviation).unwrap_or(0);

        let mut keyed: Vec<(f64, u32)> =
            order.iter().map(|&row| (number(row, dimension), row)).collect();
        // The first half gets a whole number of leaves.
        let half = order.len().div_ceil(self.leaf_size) / 2 * self.leaf_size;
        keyed.select_nth_unstable_by(half, |one, other| one.0.total_cmp(&other.0));
        for (place, (_, row)) in order.iter_mut().zip(keyed) {
            *place = row;
        }

        let middle = start + half as u32;
        self.nodes[node].first_child = self.nodes.len() as u32;
        self.nodes.extend([start..middle, middle..end].map(KdNode::leaf));
    }

    /// Goes from the last node to the root, so that a node's box can be made from those of its children.
    fn fill_boxes(&mut self, rows: &[f64]) {
        let width = self.dimensions;
        self.boxes = vec![0.0; 2 * width * self.nodes.len()];
        for (index, node) in self.nodes.iter().enumerate().rev() {
            let (own, later) = self.boxes[2 * width * index..].split_at_mut(2 * width);
            match node.children() {
                Some([first, _]) => {
                    let from_first_child = &later[2 * width * (first as usize - index - 1)..];
                    // Each of the two children has two corners.
                    enclose(own, from_first_child.chunks(width).take(4));
                }
                None => {
                    let own_rows = node.places.clone().map(|place| self.order[place as usize]);
                    enclose(own, own_rows.map(|row| &rows[row as usize * width..][..width]));
                }
            }
        }
    }
}

/// Stores the two corners of the least box around some points.
fn enclose<'p>(corners: &mut [f64], points: impl Iterator<Item = &'p [f64]>) {
    let (least, most) = corners.split_at_mut(corners.len() / 2);
    least.fill(f64::MAX);
    most.fill(f64::MIN);
    for point in points {
        for ((least, most), &number) in least.iter_mut().zip(most.iter_mut()).zip(point) {
            *least = least.min(number);
            *most = most.max(number);
        }
    }
}
