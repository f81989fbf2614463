//! Pairs that are asked only to see whether their bounds are right, and a check of whether the bounds are of use.
//!
//! The pairs are drawn from a fixed seed, so a run that resumes finds them among its answers.

use rand_xoshiro::Xoshiro256PlusPlus;
use rand_xoshiro::rand_core::{Rng, SeedableRng};

use super::bounds::search::{BoundSearch, LeastBounds};
use super::bounds::{Items, SearchBuffers};
use super::components::ItemComponents;
use super::kruskal::ItemKruskal;
use crate::algorithms::engine::Question;
use crate::model::error::Error;
use crate::model::interval::ordered;
use crate::model::items::{Distance, Pair};
use crate::structures::timed_union_find::TimedUnionFind;
use crate::tuning::items::{
    HEIGHT_STEPS, LAST_CHECK_ROWS, LAST_CHECKS_PER_ROW, MAX_USEFUL_SHARE, SAMPLED_OTHERS,
    SAMPLED_ROWS,
};

/// A pair with its bound.
#[derive(Clone, Copy)]
struct BoundedPair {
    pair: Pair,
    bound: f64,
}

/// The checks before the run. Half are pairs at random. The others have large bounds, which is where
/// a subtraction shows that has wrapped around.
pub fn ask_first(
    kruskal: &mut ItemKruskal,
    count: usize,
    questions: &mut Vec<Question<Pair>>,
) -> Result<(), Error> {
    kruskal.take_memory(2 * count as u64 * size_of::<BoundedPair>() as u64)?;
    let items = kruskal.items();
    let mut chosen = Vec::new();
    for (index, (item, others)) in sampled_rows(items.count).take(count).enumerate() {
        if index.is_multiple_of(2) {
            let row = bounded_pairs(items, item, &others)?.into_iter();
            let finite = row.filter(|candidate| candidate.bound < f64::INFINITY);
            chosen.extend(finite.max_by_key(|candidate| ordered(candidate.bound)));
        } else if let Some(&other) = others.get(index * others.len() / count) {
            chosen.extend(bounded_pairs(items, item, &[other])?);
        }
    }
    ask(kruskal, &chosen, questions)
}

/// The checks after the run: pairs whose bounds were only just high enough to rule them out. If any wrong
/// bound has changed the forest, it is likely to be among such pairs.
pub fn ask_last(
    kruskal: &mut ItemKruskal,
    count: usize,
    questions: &mut Vec<Question<Pair>>,
) -> Result<(), Error> {
    let rows = (2 * count).min(LAST_CHECK_ROWS + count / LAST_CHECKS_PER_ROW);
    // The list of candidates may double, and is then copied.
    kruskal.take_memory(4 * rows as u64 * (SAMPLED_OTHERS * size_of::<BoundedPair>()) as u64)?;
    let candidates = near_unasked_pairs(kruskal, rows)?;
    let heights = JoinHeights::new(kruskal.items().count, &kruskal.forest(std::iter::empty()));
    let mut by_margin: Vec<(i64, BoundedPair)> =
        candidates.into_iter().map(|near| (ordered(heights.margin(near)), near)).collect();
    by_margin.sort_unstable_by_key(|&(margin, near)| (margin, near.pair));
    by_margin.dedup_by_key(|(_, near)| near.pair);
    let chosen: Vec<BoundedPair> = by_margin.iter().take(count).map(|&(_, near)| near).collect();
    ask(kruskal, &chosen, questions)
}

/// The unasked pairs among the least bounds of so many random items.
fn near_unasked_pairs(kruskal: &ItemKruskal, rows: usize) -> Result<Vec<BoundedPair>, Error> {
    let items = kruskal.items();
    let mut random = Xoshiro256PlusPlus::seed_from_u64(1);
    // A search skips its own component, and these pairs lie within those of the forest.
    let singletons = ItemComponents::new(items.count);
    let mut buffers = SearchBuffers::default();
    let mut pairs = Vec::new();
    for _ in 0..rows {
        let item = lesser_item(items.count, &mut random);
        let search = BoundSearch { item, first: item + 1, components: &singletons, skipped: &[] };
        let mut least = LeastBounds::new(item, SAMPLED_OTHERS, f64::INFINITY);
        items.search(&search, &mut least, &mut buffers)?;
        let (bounds, _) = least.finish();
        let near = bounds.iter().map(|to| BoundedPair { pair: [item, to.other], bound: to.value });
        pairs.extend(near.filter(|near| !kruskal.asked.contains(near.pair)));
    }
    Ok(pairs)
}

/// About the height at which a forest joins any two items. Its edges are taken in a few steps of equally many.
struct JoinHeights {
    /// The time of a link is its step.
    sets: TimedUnionFind,
    /// Each step, with the height of its last edge.
    steps: Vec<(u16, f64)>,
}

impl JoinHeights {
    /// `forest` is sorted by height.
    fn new(items: u32, forest: &[Distance]) -> Self {
        let mut sets = TimedUnionFind::new(items as usize);
        let mut steps = Vec::new();
        for (step, edges) in (0..).zip(forest.chunks(forest.len().div_ceil(HEIGHT_STEPS).max(1))) {
            for edge in edges {
                let [one, other] = edge.pair.map(|item| sets.root(item));
                sets.link(one, other, step);
            }
            steps.push((step, edges[edges.len() - 1].value));
        }
        Self { sets, steps }
    }

    /// How far a bound is above the height at which its pair is joined, as a share of the bound.
    fn margin(&self, BoundedPair { pair, bound }: BoundedPair) -> f64 {
        let is_apart_after = |&(step, _): &(u16, f64)| {
            self.sets.root_before(pair[0], step + 1) != self.sets.root_before(pair[1], step + 1)
        };
        match self.steps.get(self.steps.partition_point(is_apart_after)) {
            Some((_, height)) => ((bound - height) / bound.abs()).max(0.0),
            // Only a threshold has kept this pair apart, so a wrong bound would matter most here.
            None => 0.0,
        }
    }
}

/// Whether the run will have to ask so many of all pairs that asking all would be cheaper. It must ask about
/// every pair between two components whose bound is below the least distance that joins two.
pub fn is_bound_weak(kruskal: &ItemKruskal) -> Result<bool, Error> {
    let mut sample = Vec::new();
    for (item, others) in sampled_rows(kruskal.items().count).take(SAMPLED_ROWS) {
        sample.extend(bounded_pairs(kruskal.items(), item, &others)?);
    }
    let next_height = kruskal.queue.least_distance().unwrap_or(f64::NEG_INFINITY);
    let is_needed = |&&BoundedPair { pair, bound }: &&BoundedPair| {
        kruskal.asked.contains(pair)
            || (bound < next_height && !kruskal.components.are_joined(pair))
    };
    Ok(sample.iter().filter(is_needed).count() as f64 > MAX_USEFUL_SHARE * sample.len() as f64)
}

/// Asks those of the pairs that have not been asked.
fn ask(
    kruskal: &mut ItemKruskal,
    pairs: &[BoundedPair],
    questions: &mut Vec<Question<Pair>>,
) -> Result<(), Error> {
    kruskal.reserve(pairs.len())?;
    for &BoundedPair { pair, bound } in pairs {
        if !kruskal.asked.contains(pair) {
            let limits = kruskal.items().limits(kruskal.items().strictest_bound(pair, bound));
            questions.push(kruskal.asked.question(pair, limits));
        }
    }
    Ok(())
}

fn bounded_pairs(items: &Items, item: u32, others: &[u32]) -> Result<Vec<BoundedPair>, Error> {
    let mut bounds = Vec::new();
    items.bounds_to(item, others, &mut bounds)?;
    let with_bound = |(&other, bound)| BoundedPair { pair: [item, other], bound };
    Ok(others.iter().zip(bounds).map(with_bound).collect())
}

/// Random items without end, each with some greater items that are evenly spaced.
fn sampled_rows(items: u32) -> impl Iterator<Item = (u32, Vec<u32>)> {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(0);
    std::iter::repeat_with(move || {
        let item = lesser_item(items, &mut random);
        let greater = item + 1..items;
        let step = greater.len().div_ceil(SAMPLED_OTHERS).max(1);
        let offset = random.next_u32() as usize % step;
        (item, greater.skip(offset).step_by(step).collect())
    })
}

/// The lesser item of a random pair, which is the lesser of two random items.
fn lesser_item(items: u32, random: &mut Xoshiro256PlusPlus) -> u32 {
    let share = random.next_u32().min(random.next_u32());
    ((u64::from(share) * u64::from(items.saturating_sub(1))) >> 32) as u32
}
