//! Sorting edges by a limit or a weight.

use super::scale::{Scale, sorted_sample};
use crate::tuning::sorting::{DIGIT_BITS, MIN_RADIX_SORTED};

const DIGITS: usize = u32::BITS.div_ceil(DIGIT_BITS) as usize;

/// `0..len` in the order of `key`, which must order by `number` first.
///
/// A sort on 32 bits of the number does nearly all the work. Only items that share those bits are
/// compared by `key`.
pub fn sorted<K: Ord>(len: usize, number: impl Fn(u32) -> f64, key: impl Fn(u32) -> K) -> Vec<u32> {
    let items = 0..len as u32;
    if items.clone().is_sorted_by_key(&key) {
        return items.collect();
    }
    let mut entries = Vec::new();
    let mut order = Vec::with_capacity(len);
    if len < MIN_RADIX_SORTED {
        sorted_lazily(&mut entries, [len; 2], number, key).for_each(|item| order.push(item));
        return order;
    }
    let scale = Scale::new(&sorted_sample(len, |item| number(item as u32)), 31);
    entries.extend(items.map(|item| entry(scale.level(number(item)), item)));
    sort_by_high_half(&mut entries);
    break_ties(std::iter::once(&mut entries[..]), key).for_each(|item| order.push(item));
    order
}

/// The same by comparisons, in the memory of `entries`. It first sorts only about as many
/// items as the caller is `expected` to take, and the rest when they come up.
pub fn sorted_lazily<'e, K: Ord, N: Fn(u32) -> f64, F: Fn(u32) -> K>(
    entries: &'e mut Vec<u64>,
    [len, expected]: [usize; 2],
    number: N,
    key: F,
) -> impl Iterator<Item = u32> + use<'e, K, N, F> {
    entries.clear();
    entries.extend((0..len as u32).map(|item| ascending_bits(number(item))));
    let (least, most) = entries.iter().fold((u64::MAX, 0), |(a, b), &x| (a.min(x), b.max(x)));
    let shift = 32u32.saturating_sub(most.saturating_sub(least).leading_zeros());
    for (bits, item) in entries.iter_mut().zip(0..) {
        *bits = entry(((*bits - least) >> shift) as u32, item);
    }
    let mut rest = &mut entries[..];
    let mut wanted = expected;
    let stretches = std::iter::from_fn(move || {
        let len = gather_least(rest, wanted);
        wanted *= 2;
        let stretch = rest.split_off_mut(..len).filter(|stretch| !stretch.is_empty())?;
        stretch.sort_unstable();
        Some(stretch)
    });
    break_ties(stretches, key)
}

/// Moves about `wanted` of the least entries to the front, with all of their levels, and returns
/// their number. If that would be most of them, it is all.
fn gather_least(entries: &mut [u64], wanted: usize) -> usize {
    if entries.len() <= 2 * wanted {
        return entries.len();
    }
    let last = *entries.select_nth_unstable(wanted).1 | u64::from(u32::MAX);
    let mut len = wanted + 1;
    for place in wanted + 1..entries.len() {
        if entries[place] <= last {
            entries.swap(len, place);
            len += 1;
        }
    }
    len
}

#[inline]
fn entry(level: u32, item: u32) -> u64 {
    u64::from(level) << 32 | u64::from(item)
}

/// The items of sorted entries. Ties are broken as they come up, so a caller who stops early saves that.
fn break_ties<'e, K: Ord>(
    stretches: impl Iterator<Item = &'e mut [u64]>,
    key: impl Fn(u32) -> K,
) -> impl Iterator<Item = u32> {
    stretches.flat_map(|entries| entries.chunk_by_mut(|a, b| a >> 32 == b >> 32)).flat_map(
        move |ties| {
            if ties.len() > 1 {
                ties.sort_unstable_by_key(|&entry| key(entry as u32));
            }
            ties.iter().map(|&entry| entry as u32)
        },
    )
}

/// An integer in the order of the number. Adding 0 makes the two zeros one.
#[inline]
fn ascending_bits(number: f64) -> u64 {
    let bits = (number + 0.0).to_bits();
    bits ^ ((bits as i64 >> 63) as u64 | 1 << 63)
}

fn sort_by_high_half(entries: &mut Vec<u64>) {
    let digit = |entry: u64, place: usize| {
        (entry >> (32 + DIGIT_BITS * place as u32)) as usize % (1 << DIGIT_BITS)
    };
    let mut counts = vec![[0; 1 << DIGIT_BITS]; DIGITS];
    for &entry in entries.iter() {
        (0..DIGITS).for_each(|place| counts[place][digit(entry, place)] += 1);
    }
    let mut spare = vec![0; entries.len()];
    for (place, next) in counts.iter_mut().enumerate() {
        counts_to_starts(next);
        for &entry in entries.iter() {
            let free = &mut next[digit(entry, place)];
            spare[*free as usize] = entry;
            *free += 1;
        }
        std::mem::swap(entries, &mut spare);
    }
}

/// Replaces the size of each bucket by the place where it starts, and returns the total size.
pub fn counts_to_starts(counts: &mut [u32]) -> usize {
    counts.iter_mut().fold(0, |start, count| start + std::mem::replace(count, start)) as usize
}
