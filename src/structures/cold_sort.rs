//! A stable sort for code whose speed hardly matters.
//!
//! The standard sorts are compiled anew for every closure, at about ten kilobytes each, which adds up in the
//! time of a build. This one sorts positions through a trait object, so it is compiled once.

use std::cmp::Ordering;

/// Does what the slice's own `sort_by` does.
pub fn sort_by<T>(items: &mut [T], compare: impl Fn(&T, &T) -> Ordering) {
    let order = sorted_positions(items.len(), &|one, other| compare(&items[one], &items[other]));
    permute(order, &mut |one, other| items.swap(one, other));
}

/// Does what the slice's own `sort_by_cached_key` does.
pub fn sort_by_key<T, K: Ord>(items: &mut [T], key: impl Fn(&T) -> K) {
    let keys: Vec<K> = items.iter().map(key).collect();
    let order = sorted_positions(items.len(), &|one, other| keys[one].cmp(&keys[other]));
    permute(order, &mut |one, other| items.swap(one, other));
}

fn sorted_positions(len: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Vec<usize> {
    let mut order: Vec<usize> = (0..len).collect();
    order.sort_by(|&one, &other| compare(one, other));
    order
}

/// Moves the item at `order[place]` to `place`, by going once round each cycle of the permutation.
fn permute(mut order: Vec<usize>, swap: &mut dyn FnMut(usize, usize)) {
    for start in 0..order.len() {
        let mut place = start;
        loop {
            let source = std::mem::replace(&mut order[place], place);
            if source == start {
                break;
            }
            swap(place, source);
            place = source;
        }
    }
}
