//! A forest as labels, and as SciPy's linkage matrix.

use crate::model::items::Distance;
use crate::structures::union_find::UnionFind;

/// A label for each item's tree, from 0 on in the order of their least items.
pub fn components(items: u32, forest: &[Distance]) -> Vec<u32> {
    let mut sets = UnionFind::new(items as usize);
    forest.iter().for_each(|edge| _ = sets.union(edge.pair[0], edge.pair[1]));
    let mut labels = vec![None; items as usize];
    let mut next = 0..;
    (0..items)
        .map(|item| {
            *labels[sets.find(item) as usize].get_or_insert_with(|| next.next().unwrap_or(0))
        })
        .collect()
}

/// The matrix of a forest that is sorted by distance. Its components are joined at an infinite height,
/// in the order of their least items, because the matrix must have a row for each item but one.
pub fn linkage(items: u32, forest: &[Distance]) -> Vec<[f64; 4]> {
    let mut sets = UnionFind::new(items as usize);
    // The number and the size of the cluster at each root.
    let mut clusters: Vec<(f64, f64)> = (0..items).map(|item| (item.into(), 1.0)).collect();
    let bridges = (1..items).map(|item| Distance { pair: [0, item], value: f64::INFINITY });
    let mut rows = Vec::with_capacity(items as usize);
    for Distance { pair, value } in forest.iter().copied().chain(bridges) {
        let [one, other] = pair.map(|item| clusters[sets.find(item) as usize]);
        if sets.union(pair[0], pair[1]) {
            let number = f64::from(items) + rows.len() as f64;
            let size = one.1 + other.1;
            clusters[sets.find(pair[0]) as usize] = (number, size);
            rows.push([one.0.min(other.0), one.0.max(other.0), value, size]);
        }
    }
    rows
}
