//! Sorting edges by a limit or a weight.
//!
//! Each item becomes an *entry*: a `u64` with a 32-bit level of its number above the item itself. So all
//! callers share one sort of integers, and their own keys only break the ties between equal levels.

use std::cmp::Ordering;

use super::scale::{Scale, sorted_sample};
use crate::tuning::sorting::{DIGIT_BITS, MIN_RADIX_SORTED};

const DIGITS: usize = u32::BITS.div_ceil(DIGIT_BITS) as usize;

/// `0..len` in the order of `key`, which must order by `number` first.
///
/// A sort on 32 bits of the number does nearly all the work. Only items that share those bits are
/// compared by `key`.
pub fn sorted<K: Ord>(len: usize, number: impl Fn(u32) -> f64, key: impl Fn(u32) -> K) -> Vec<u32> {
    let items = 0..len as u32;
    if is_in_order(len, &key) {
        return items.collect();
    }
    let mut entries = Vec::new();
    if len < MIN_RADIX_SORTED {
        fill_with_leading_bits(&mut entries, len, number);
        entries.sort_unstable();
    } else {
        let scale = Scale::new(&sorted_sample(len, |item| number(item as u32)), 31);
        entries.extend(items.map(|item| entry(scale.level(number(item)), item)));
        sort_by_high_half(&mut entries);
    }
    items_of(entries, &|one, other| key(one).cmp(&key(other)))
}

/// Whether the keys of `0..len` ascend. As a plain loop it inlines `key`, which the iterator's method may not.
#[inline(always)]
fn is_in_order<K: Ord>(len: usize, key: &impl Fn(u32) -> K) -> bool {
    let mut previous = None;
    for item in 0..len as u32 {
        let present = key(item);
        if previous.is_some_and(|previous| previous > present) {
            return false;
        }
        previous = Some(present);
    }
    true
}

/// Gives the order of [`sorted`], in the memory of `entries`. It first sorts only about as many items as the
/// caller is `expected` to take, and the rest when they come up.
#[inline]
pub fn sorted_lazily<'e, K: Ord, N: Fn(u32) -> f64, F: Fn(u32) -> K>(
    entries: &'e mut Vec<u64>,
    [len, expected]: [usize; 2],
    number: N,
    key: F,
) -> impl Iterator<Item = u32> + use<'e, K, N, F> {
    fill_with_leading_bits(entries, len, number);
    LazyOrder { entries, next: 0, final_end: 0, sorted_end: 0, wanted: expected, key }
}

struct LazyOrder<'e, F> {
    entries: &'e mut [u64],
    next: usize,
    /// The entries before this are in their final order.
    final_end: usize,
    /// The entries before this are sorted, but for ties.
    sorted_end: usize,
    /// How many more to sort when those run out.
    wanted: usize,
    key: F,
}

impl<K: Ord, F: Fn(u32) -> K> Iterator for LazyOrder<'_, F> {
    type Item = u32;

    #[inline(always)]
    fn next(&mut self) -> Option<u32> {
        if self.next == self.final_end {
            if self.next == self.sorted_end {
                self.sorted_end += sort_least(&mut self.entries[self.next..], self.wanted);
                self.wanted *= 2;
            }
            let sorted = &mut self.entries[self.next..self.sorted_end];
            let ties = leading_ties(sorted);
            if ties > 1 {
                let key = &self.key;
                sort_ties(&mut sorted[..ties], &|one, other| key(one).cmp(&key(other)));
            }
            self.final_end += ties;
        }
        let entry = *self.entries.get(self.next)?;
        self.next += 1;
        Some(entry as u32)
    }
}

/// Makes the entries, with the 32 highest bits in which the numbers differ as their levels.
#[inline(always)]
fn fill_with_leading_bits(entries: &mut Vec<u64>, len: usize, number: impl Fn(u32) -> f64) {
    entries.clear();
    // Overwriting a list of full length is vectorised, and pushing is not.
    entries.extend(0..len as u64);
    for (item, bits) in entries.iter_mut().enumerate() {
        *bits = ascending_bits(number(item as u32));
    }
    bits_to_entries(entries);
}

fn bits_to_entries(entries: &mut [u64]) {
    let mut least = u64::MAX;
    let mut most = 0;
    for &bits in entries.iter() {
        least = least.min(bits);
        most = most.max(bits);
    }
    let shift = 32u32.saturating_sub(most.saturating_sub(least).leading_zeros());
    for (item, bits) in entries.iter_mut().enumerate() {
        *bits = entry(((*bits - least) >> shift) as u32, item as u32);
    }
}

/// Sorts about `wanted` of the least entries at the front, and returns their number.
fn sort_least(entries: &mut [u64], wanted: usize) -> usize {
    let len = gather_least(entries, wanted);
    entries[..len].sort_unstable();
    len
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

/// The items of sorted entries, with their ties broken.
fn items_of(mut entries: Vec<u64>, compare: &dyn Fn(u32, u32) -> Ordering) -> Vec<u32> {
    for ties in entries.chunk_by_mut(|one, other| one >> 32 == other >> 32) {
        if ties.len() > 1 {
            sort_ties(ties, compare);
        }
    }
    entries.iter().map(|&entry| entry as u32).collect()
}

/// How many entries at the front have the level of the first.
#[inline(always)]
fn leading_ties(entries: &[u64]) -> usize {
    let mut count = entries.len().min(1);
    while count < entries.len() && entries[count] >> 32 == entries[0] >> 32 {
        count += 1;
    }
    count
}

/// The comparison is a trait object, or the sort would be compiled anew for every caller's key.
#[inline(never)]
fn sort_ties(ties: &mut [u64], compare: &dyn Fn(u32, u32) -> Ordering) {
    ties.sort_unstable_by(|&one, &other| compare(one as u32, other as u32));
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
