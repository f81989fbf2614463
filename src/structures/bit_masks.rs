//! Sets of up to 64 items as the bits of one word.
//!
//! A loop that branches on each item is slow when the processor cannot predict the branches. It is
//! faster to test 64 items without a branch, and then to visit only those that have passed:
//! `for bit in set_bits(mask_where(items, test))`.

/// The number of items in one mask.
pub const WORD: usize = u64::BITS as usize;

/// The mask in which bit `i` is set if `items[i]` passes `test`.
#[inline(always)]
pub fn mask_where<T>(items: &[T], test: impl Fn(&T) -> bool) -> u64 {
    debug_assert!(items.len() <= WORD);
    items.iter().enumerate().fold(0, |mask, (bit, item)| mask | u64::from(test(item)) << bit)
}

/// Clears the bits of `mask` whose numbers fail `test`. Only the set bits are tested.
#[inline(always)]
pub fn filter_mask(mask: u64, mut test: impl FnMut(usize) -> bool) -> u64 {
    set_bits(mask).fold(0, |kept, bit| kept | u64::from(test(bit)) << bit)
}

/// The numbers of the set bits, ascending.
#[inline(always)]
pub fn set_bits(mut mask: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let bit = (mask != 0).then(|| mask.trailing_zeros() as usize)?;
        mask &= mask - 1;
        Some(bit)
    })
}
