//! From the edges that the filter has kept to a part that is sorted by lower key.

use super::coarse::Coarse;
use super::edges::Edges;
use super::part::{Element, Part, Shape};
use crate::structures::counting_sort::{Buckets, counting_sort, slices};
use crate::structures::sorted_index::sorted;
use crate::structures::workers::Workers;
use crate::tuning::filter::{BUCKETS_PER_JOB, EDGES_PER_BUCKET};

/// Makes a sorted part of the edges in `kept`, whose scale has so many `levels`.
///
/// A counting sort first puts the edges into buckets by lower level, while each takes only 16
/// bytes. Then their exact limits are looked up, and each bucket is sorted by those within the
/// cache.
pub fn gather(
    edges: &impl Edges,
    kept: Vec<Vec<Coarse>>,
    vertices: usize,
    levels: usize,
    workers: Workers,
) -> Part<'static> {
    let lists: Vec<&[Coarse]> = kept.iter().map(Vec::as_slice).collect();
    let len: usize = lists.iter().map(|list| list.len()).sum();
    let buckets = (len / EDGES_PER_BUCKET).next_power_of_two().min(levels);
    let shift = (levels / buckets).ilog2();
    let Buckets { items, sizes } =
        counting_sort(&lists, buckets, |edge| usize::from(edge.lower) >> shift, workers);
    drop(kept);
    let mut elements = workers.map(len, |index| edges.element(items[index].position));
    let mut ends = workers.map(len, |index| items[index].ends);
    drop(items);
    let buckets = slices(&mut elements, &sizes).zip(slices(&mut ends, &sizes));
    let mut buckets: Vec<_> = buckets.filter(|(elements, _)| elements.len() > 1).collect();
    workers.chunks(&mut buckets, BUCKETS_PER_JOB, |_, buckets| {
        buckets.iter_mut().for_each(|(elements, ends)| sort(elements, ends));
    });
    let part = Part::new(Shape::Graph { vertices }, elements, ends);
    debug_assert!(part.is_sorted(), "the levels must not contradict the order of the lower keys");
    part
}

/// Sorts the edges of one bucket by lower key.
fn sort(elements: &mut [Element], ends: &mut [[u32; 2]]) {
    let element = |index: u32| &elements[index as usize];
    let order = sorted(
        elements.len(),
        |index| element(index).limits.lower,
        |index| element(index).lower_rank(),
    );
    if !order.is_sorted() {
        permute(elements, &order);
        permute(ends, &order);
    }
}

fn permute<T: Copy>(items: &mut [T], order: &[u32]) {
    let old = items.to_vec();
    items.iter_mut().zip(order).for_each(|(item, &index)| *item = old[index as usize]);
}
