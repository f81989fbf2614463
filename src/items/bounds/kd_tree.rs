//! A k-d tree over rows of numbers, whose leaves are whole blocks of rows.

use std::ops::Range;

use crate::tuning::items::SPLIT_SAMPLE;

pub struct Node {
    /// Its stretch of the tree's order.
    pub places: Range<u32>,
    /// The first of its two children, which stand side by side, or 0 in a leaf.
    pub children: u32,
}

pub struct KdTree {
    /// The row at each place.
    pub order: Vec<u32>,
    /// The root is first.
    pub nodes: Vec<Node>,
    /// For each node, the least number in each dimension and then the greatest.
    boxes: Vec<f64>,
    dimensions: usize,
}

impl KdTree {
    /// Every leaf starts at a multiple of `leaf`, and has at most so many rows.
    pub fn new(rows: &[f64], dimensions: usize, leaf: usize) -> Self {
        let count = (rows.len() / dimensions) as u32;
        let nodes = vec![Node { places: 0..count, children: 0 }];
        let mut tree = Self { order: (0..count).collect(), nodes, boxes: Vec::new(), dimensions };
        let mut node = 0;
        while let Some(Node { places, .. }) = tree.nodes.get(node) {
            if places.len() > leaf {
                tree.split(node, rows, leaf);
            }
            node += 1;
        }
        tree.fill_boxes(rows);
        tree
    }

    #[inline(always)]
    pub fn corners(&self, node: u32) -> (&[f64], &[f64]) {
        self.boxes[2 * self.dimensions * node as usize..][..2 * self.dimensions]
            .split_at(self.dimensions)
    }

    pub fn leaf_of(&self, place: u32) -> u32 {
        let mut node = 0;
        while let first @ 1.. = self.nodes[node as usize].children {
            node = first + u32::from(place >= self.nodes[first as usize].places.end);
        }
        node
    }

    /// Halves a node along the dimension in which its rows vary most.
    fn split(&mut self, node: usize, rows: &[f64], leaf: usize) {
        let Range { start, end } = self.nodes[node].places;
        let order = &mut self.order[start as usize..end as usize];
        let number = |row: u32, dimension: usize| rows[row as usize * self.dimensions + dimension];
        let spread = |dimension: usize| {
            let sample = order.iter().step_by(order.len().div_ceil(SPLIT_SAMPLE));
            let sample = sample.map(|&row| number(row, dimension));
            let mean = sample.clone().sum::<f64>() / sample.len() as f64;
            sample.map(|number| (number - mean).abs()).sum::<f64>().to_bits()
        };
        let dimension = (0..self.dimensions).max_by_key(|&it| spread(it)).unwrap_or(0);
        let mut keyed: Vec<(f64, u32)> =
            order.iter().map(|&row| (number(row, dimension), row)).collect();
        let half = order.len().div_ceil(leaf) / 2 * leaf;
        keyed.select_nth_unstable_by(half, |one, other| one.0.total_cmp(&other.0));
        order.iter_mut().zip(keyed).for_each(|(place, (_, row))| *place = row);
        let middle = start + half as u32;
        self.nodes[node].children = self.nodes.len() as u32;
        self.nodes.extend([start..middle, middle..end].map(|places| Node { places, children: 0 }));
    }

    /// Children come after their parents, so it goes backwards.
    fn fill_boxes(&mut self, rows: &[f64]) {
        let width = self.dimensions;
        self.boxes = vec![0.0; 2 * width * self.nodes.len()];
        for (index, node) in self.nodes.iter().enumerate().rev() {
            let (own, later) = self.boxes[2 * width * index..].split_at_mut(2 * width);
            let (least, most) = own.split_at_mut(width);
            least.fill(f64::MAX);
            most.fill(f64::MIN);
            let mut hold = |point: &[f64]| {
                for ((least, most), &number) in least.iter_mut().zip(most.iter_mut()).zip(point) {
                    *least = least.min(number);
                    *most = most.max(number);
                }
            };
            match (node.children as usize).checked_sub(index + 1) {
                Some(first) => later[2 * width * first..].chunks(width).take(4).for_each(hold),
                None => (node.places.clone()).for_each(|place| {
                    hold(&rows[self.order[place as usize] as usize * width..][..width])
                }),
            }
        }
    }
}
