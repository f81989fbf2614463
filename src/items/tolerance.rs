//! Whether a forest still stands after the tolerance has let in distances that are well below their bounds.
//!
//! Kruskal's algorithm has used the bounds of those pairs in place of their distances. And since some
//! bounds were too high, those of the pairs that were never asked may be too high by as much.

use foldhash::HashSet;

use super::bounds::search::{BoundSearch, LeastBounds};
use super::bounds::{Items, SearchBuffers};
use super::components::ItemComponents;
use crate::model::error::Error;
use crate::model::interval::ordered;
use crate::model::items::{Distance, Pair};
use crate::platform::memory::is_available;
use crate::structures::bottlenecks::{Bottlenecks, Builder};
use crate::tuning::items::{MAX_REVIEWED_OTHERS, RESULT_BYTES_PER_ITEM};

/// A distance that is below its bound by at most this share of it has a rounding error of single precision,
/// which is what the tolerance is for.
const ROUNDING_SHARE: f64 = 1e-5;

/// Whether a distance is further below its bound than a function that works in `f32` can explain.
pub fn is_far_below(distance: f64, bound: f64) -> bool {
    bound - distance > ROUNDING_SHARE * bound.abs()
}

/// Whether `forest` is a minimum one for the distances as they were `paid` for, even if each other pair is
/// `shortfall` below its bound. It also says no where finding out would take too much time or memory.
pub fn is_still_minimum(
    items: &Items,
    forest: &[Distance],
    paid: &[Distance],
    shortfall: f64,
) -> Result<bool, Error> {
    let bytes = 2 * RESULT_BYTES_PER_ITEM * u64::from(items.count) + size_of_val(paid) as u64;
    if !is_available(bytes) {
        return Ok(false);
    }
    let heights = paid_heights(items.count, forest, paid);
    if paid.iter().any(|distance| distance.value < heights.between(distance.pair)) {
        return Ok(false);
    }
    are_unasked_pairs_too_long(items, paid, &heights, shortfall)
}

/// The height at which the forest joins any two items, going by the distances that were paid for.
fn paid_heights(items: u32, forest: &[Distance], paid: &[Distance]) -> Bottlenecks {
    let pairs: HashSet<Pair> = forest.iter().map(|edge| edge.pair).collect();
    let mut edges: Vec<&Distance> = paid.iter().filter(|it| pairs.contains(&it.pair)).collect();
    edges.sort_unstable_by_key(|edge| ordered(edge.value));
    let mut builder = Builder::new(items as usize);
    for edge in edges {
        builder.add(edge.pair, edge.value);
    }
    builder.finish()
}

/// Whether no pair that was left unasked would be below the height at which the forest joins it.
fn are_unasked_pairs_too_long(
    items: &Items,
    paid: &[Distance],
    heights: &Bottlenecks,
    shortfall: f64,
) -> Result<bool, Error> {
    let Some(highest) = heights.weights().last() else { return Ok(true) };
    let mut asked: Vec<Pair> = paid.iter().map(|distance| distance.pair).collect();
    asked.sort_unstable();
    let mut asked = asked.chunk_by(|one, other| one[0] == other[0]).peekable();
    let components = &ItemComponents::new(items.count);
    let mut buffers = SearchBuffers::default();
    for item in 0..items.count {
        let own_pairs = asked.next_if(|pairs| pairs[0][0] == item).unwrap_or_default();
        let skipped: Vec<u32> = own_pairs.iter().map(|pair| pair[1]).collect();
        let mut least = LeastBounds::new(item, MAX_REVIEWED_OTHERS, highest + shortfall);
        let search = BoundSearch { item, first: item + 1, components, skipped: &skipped };
        items.search(&search, &mut least, &mut buffers)?;
        let (bounds, rest) = least.finish();
        let may_be_shorter = bounds
            .iter()
            .any(|bound| bound.value - shortfall < heights.between([item, bound.other]));
        if may_be_shorter || rest.is_some() {
            return Ok(false);
        }
    }
    Ok(true)
}
