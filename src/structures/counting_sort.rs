//! A stable counting sort that threads share.

use std::slice::IterMut;

use super::workers::Workers;

/// Items in the order of their buckets.
pub struct Buckets<T> {
    pub items: Vec<T>,
    /// The number of items in each bucket.
    pub sizes: Vec<usize>,
}

/// Sorts the items of `lists` into `buckets` buckets, and leaves out those with a greater `bucket`.
///
/// Each thread counts a stretch of the items, is given its own share of each bucket, and fills it.
pub fn counting_sort<T: Copy + Default + Send + Sync>(
    lists: &[&[T]],
    buckets: usize,
    bucket: impl Fn(&T) -> usize + Sync,
    workers: Workers,
) -> Buckets<T> {
    let len: usize = lists.iter().map(|list| list.len()).sum();
    let stretches = stretches(lists, len.div_ceil(workers.count()).max(4 * buckets).max(1));
    let counts = workers.map(stretches.len(), |stretch| {
        let mut counts = vec![0u32; buckets + 1];
        for list in &stretches[stretch] {
            list.iter().for_each(|item| counts[bucket(item).min(buckets)] += 1);
        }
        counts
    });
    let size = |bucket: usize| counts.iter().map(|counts| counts[bucket] as usize).sum();
    let sizes: Vec<usize> = (0..buckets).map(size).collect();
    let mut items = workers.map(sizes.iter().sum(), |_| T::default());
    let mut jobs: Vec<_> =
        shares(&mut items, &counts, buckets).into_iter().zip(stretches).collect();
    workers.each(&mut jobs, |(shares, stretch)| {
        for list in stretch {
            for item in *list {
                if let Some(place) = shares.get_mut(bucket(item)).and_then(Iterator::next) {
                    *place = *item;
                }
            }
        }
    });
    Buckets { items, sizes }
}

/// Cuts `items` into slices of these sizes.
pub fn slices<'a, T>(mut items: &'a mut [T], sizes: &[usize]) -> impl Iterator<Item = &'a mut [T]> {
    sizes.iter().map(move |&size| items.split_off_mut(..size).expect("the sizes fit"))
}

/// Cuts the lists, taken one after another, into stretches of `len` items. A stretch may span several lists.
fn stretches<'a, T>(lists: &[&'a [T]], len: usize) -> Vec<Vec<&'a [T]>> {
    let mut stretches = Vec::new();
    let mut room = 0;
    for mut list in lists.iter().copied() {
        while !list.is_empty() {
            if room == 0 {
                stretches.push(Vec::new());
                room = len;
            }
            let (taken, rest) = list.split_at(room.min(list.len()));
            stretches.last_mut().expect("one was begun").push(taken);
            list = rest;
            room -= taken.len();
        }
    }
    stretches
}

/// For each stretch and each bucket, the slots of `items` that the stretch is to fill.
fn shares<'a, T>(
    mut items: &'a mut [T],
    counts: &[Vec<u32>],
    buckets: usize,
) -> Vec<Vec<IterMut<'a, T>>> {
    let mut shares: Vec<_> = counts.iter().map(|_| Vec::with_capacity(buckets)).collect();
    for bucket in 0..buckets {
        for (shares, counts) in shares.iter_mut().zip(counts) {
            let share = items.split_off_mut(..counts[bucket] as usize).expect("it was counted");
            shares.push(share.iter_mut());
        }
    }
    shares
}
