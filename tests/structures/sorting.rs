//! Scales and sorts, on numbers of awkward kinds.

use rand_xoshiro::Xoshiro256PlusPlus;
use rand_xoshiro::rand_core::{Rng, SeedableRng};

use umst::structures::cold_sort;
use umst::structures::counting_sort::counting_sort;
use umst::structures::scale::{Scale, sorted_sample};
use umst::structures::sorted_index::{sorted, sorted_lazily};
use umst::structures::workers::Workers;

/// Maps of the unit interval that keep most numbers apart.
const SPREADS: [fn(f64) -> f64; 8] = [
    |x| x,
    |x| {
        if x < 0.002 {
            x - 1e9
        } else if x > 0.998 {
            1e18
        } else {
            x
        }
    },
    |x| if x < 0.3 { x } else { 1e9 + x },
    |x| (600.0 * x - 300.0).exp2(),
    |x| -(600.0 * x - 300.0).exp2(),
    |x| 1e6 + x,
    |x| x.powi(-2),
    |x| (x - 0.5) * 1e-300,
];

const EXTREMES: [fn(f64) -> f64; 5] = [
    |x| (x * 9.0).floor(),
    |x| (2.0 * x - 1.0) * f64::MAX,
    |x| x * 1e-320,
    |x| [f64::NEG_INFINITY, -0.0, 0.0, 1.0, f64::INFINITY][(x * 5.0) as usize],
    |_| 7.0,
];

fn numbers(spread: fn(f64) -> f64, len: usize) -> Vec<f64> {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(len as u64);
    (0..len).map(|_| spread((f64::from(rng.next_u32()) + 0.5) / 2f64.powi(32))).collect()
}

fn scale(numbers: &[f64], bits: u32) -> Scale {
    Scale::new(&sorted_sample(numbers.len(), |item| numbers[item]), bits)
}

#[test]
fn levels_never_fall_and_an_exact_one_holds_one_number() {
    for spread in SPREADS.into_iter().chain(EXTREMES) {
        for (len, bits) in [(0, 7), (1, 7), (20, 7), (300, 9), (9000, 13), (9000, 31)] {
            let numbers = numbers(spread, len);
            let scale = scale(&numbers, bits);
            let near = numbers.iter().flat_map(|x| [x.next_down(), *x, x.next_up()]);
            let all = near.chain([f64::NEG_INFINITY, f64::MIN, 0.0, f64::MAX, f64::INFINITY]);
            let mut keys: Vec<(f64, i32)> = all.flat_map(|x| [(x, -1), (x, 0), (x, 1)]).collect();
            keys.retain(|&key| key != (f64::NEG_INFINITY, -1));
            keys.sort_by(|a, b| a.partial_cmp(b).unwrap());
            for pair in keys.windows(2) {
                let [a, b] = [pair[0], pair[1]].map(|(x, side)| scale.level_beside(x, side));
                assert!(a <= b && (b as usize) < scale.levels(), "{pair:?}");
                assert!(a < b || !scale.is_exact(a) || pair[0] == pair[1], "{pair:?}");
            }
        }
    }
}

#[test]
fn no_level_holds_a_large_share_of_different_numbers() {
    for (kind, spread) in SPREADS.into_iter().enumerate() {
        let numbers = numbers(spread, 100_000);
        let scale = scale(&numbers, 13);
        let mut counts = vec![0; 1 << 13];
        numbers.iter().for_each(|&number| counts[scale.level(number) as usize] += 1);
        let crowded: usize = counts.iter().filter(|&&count| count > 1000).sum();
        assert!(crowded < 6000, "spread {kind}: {crowded}");
    }
}

#[test]
fn the_sorted_index_agrees_with_comparisons() {
    for spread in SPREADS.into_iter().chain(EXTREMES) {
        for len in [0, 1, 2, 100, 5000] {
            let numbers = numbers(spread, len);
            let mut expected: Vec<u32> = (0..len as u32).rev().collect();
            expected
                .sort_by(|&a, &b| numbers[a as usize].partial_cmp(&numbers[b as usize]).unwrap());
            let number = |item: u32| numbers[item as usize];
            let key = |item: u32| {
                let bits = (number(item) + 0.0).to_bits() as i64;
                (bits ^ (bits >> 63 & i64::MAX), !item)
            };
            assert_eq!(sorted(len, number, key), expected);
        }
    }
}

#[test]
fn the_counting_sort_is_stable_on_any_number_of_threads() {
    let items: Vec<(usize, usize)> =
        numbers(|x| x * 12.0, 5000).into_iter().map(|x| x as usize).zip(0..).collect();
    let lists = [&items[..7], &[], &items[7..4000], &items[4000..]];
    let mut expected = items.clone();
    expected.retain(|item| item.0 < 10);
    expected.sort();
    for threads in [1, 2, 7] {
        let buckets =
            Workers::exactly(threads, |workers| counting_sort(&lists, 10, |item| item.0, workers));
        assert_eq!(buckets.items, expected);
        assert!(
            buckets.sizes.iter().copied().eq(expected.chunk_by(|a, b| a.0 == b.0).map(<[_]>::len))
        );
    }
}

#[test]
fn the_cold_sort_is_the_standard_stable_one() {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(5);
    for len in 0..200 {
        let items: Vec<(u64, usize)> = (0..len).map(|place| (rng.next_u64() % 20, place)).collect();
        let mut expected = items.clone();
        expected.sort_by_key(|item| item.0);
        let mut by_key = items.clone();
        cold_sort::sort_by_key(&mut by_key, |item| item.0);
        let mut compared = items;
        cold_sort::sort_by(&mut compared, |one, other| one.0.cmp(&other.0));
        assert_eq!([&by_key, &compared], [&expected; 2]);
    }
}

#[test]
fn the_lazy_order_is_complete_however_few_items_were_expected() {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(6);
    for (len, distinct) in [(0, 1), (1, 1), (300, 1), (300, 7), (300, 1000)] {
        let numbers: Vec<u64> = (0..len).map(|_| rng.next_u64() % distinct).collect();
        let key = |item: u32| (numbers[item as usize], std::cmp::Reverse(item));
        let mut expected: Vec<u32> = (0..len as u32).collect();
        expected.sort_by_key(|&item| key(item));
        for taken in [0, 1, 20, len] {
            let number = |item| key(item).0 as f64;
            let order: Vec<u32> =
                sorted_lazily(&mut Vec::new(), [len, taken], number, key).collect();
            assert_eq!(order, expected);
        }
    }
}
