//! A forest as labels, and as SciPy's linkage matrix.

use crate::model::items::Distance;
use crate::structures::NONE;
use crate::structures::union_find::UnionFind;

/// A label for each item's tree, from 0 on in the order of their least items.
pub fn components(items: u32, forest: &[Distance]) -> Vec<u32> {
    let mut sets = UnionFind::new(items as usize);
    for edge in forest {
        sets.union(edge.pair[0], edge.pair[1]);
    }
    let mut root_labels = vec![NONE; items as usize];
    let mut trees = 0;
    let label_of = |item| {
        let label = &mut root_labels[sets.find(item) as usize];
        if *label == NONE {
            *label = trees;
            trees += 1;
        }
        *label
    };
    (0..items).map(label_of).collect()
}

/// A cluster as the matrix names it. Both fields are floats there.
#[derive(Clone, Copy)]
struct LinkedCluster {
    number: f64,
    size: f64,
}

/// The matrix of a forest that is sorted by distance. Its components are joined at an infinite height,
/// in the order of their least items, because the matrix must have a row for each item but one.
pub fn linkage(items: u32, forest: &[Distance]) -> Vec<[f64; 4]> {
    let mut sets = UnionFind::new(items as usize);
    let mut root_clusters: Vec<LinkedCluster> =
        (0..items).map(|item| LinkedCluster { number: item.into(), size: 1.0 }).collect();
    let bridges = (1..items).map(|item| Distance { pair: [0, item], value: f64::INFINITY });
    let mut rows = Vec::with_capacity(items as usize);
    for Distance { pair, value } in forest.iter().copied().chain(bridges) {
        let [one, other] = pair.map(|item| root_clusters[sets.find(item) as usize]);
        if sets.union(pair[0], pair[1]) {
            let number = f64::from(items) + rows.len() as f64;
            let size = one.size + other.size;
            root_clusters[sets.find(pair[0]) as usize] = LinkedCluster { number, size };
            rows.push([one.number.min(other.number), one.number.max(other.number), value, size]);
        }
    }
    rows
}
