//! Pairs that are asked only to see whether their bounds are right, and a check of whether those help.
//!
//! The pairs are drawn from a fixed seed, so a run that resumes finds them among its answers.

use rand_xoshiro::Xoshiro256PlusPlus;
use rand_xoshiro::rand_core::{Rng, SeedableRng};

use super::bounds::Scratch;
use super::bounds::least::{Least, Search};
use super::components::Components;
use super::kruskal::Kruskal;
use crate::algorithms::engine::Question;
use crate::model::error::Error;
use crate::model::interval::ordered;
use crate::model::items::Pair;
use crate::structures::union_find::UnionFind;
use crate::tuning::items::{HEIGHT_STEPS, MAX_USEFUL_SHARE, SAMPLED_OTHERS, SAMPLED_ROWS};

/// Pairs with their bounds.
type Sample = Vec<(Pair, f64)>;

fn sample_bytes(rows: usize) -> u64 {
    rows as u64 * (SAMPLED_OTHERS * size_of::<(Pair, f64)>()) as u64
}

/// Before the run: pairs at random, and those with the greatest bounds, which is where a subtraction that
/// has wrapped around shows.
pub fn ask_first(
    kruskal: &mut Kruskal,
    count: usize,
    questions: &mut Vec<Question<Pair>>,
) -> Result<(), Error> {
    kruskal.queue.rows.memory.take(sample_bytes(count))?;
    let rows = sampled_rows(kruskal, count)?;
    let chosen = rows.iter().enumerate().filter_map(|(index, row)| {
        let finite = row.iter().filter(|(_, bound)| *bound < f64::INFINITY);
        match index % 2 {
            0 => finite.max_by_key(|(_, bound)| ordered(*bound)),
            _ => row.get(index * row.len() / count),
        }
    });
    ask(kruskal, chosen.copied().collect(), questions)
}

/// After the run: pairs whose bounds were only just high enough to rule them out. If any wrong bound has
/// changed the forest, it is likely to be among such pairs.
pub fn ask_last(
    kruskal: &mut Kruskal,
    count: usize,
    questions: &mut Vec<Question<Pair>>,
) -> Result<(), Error> {
    kruskal.queue.rows.memory.take(8 * sample_bytes(count))?;
    let items = &kruskal.queue.rows.items;
    let mut random = Xoshiro256PlusPlus::seed_from_u64(1);
    let components = &Components::new(items.count);
    let mut scratch = Scratch::default();
    let mut near = Sample::new();
    for item in (0..2 * count).map(|_| lesser_item(items.count, &mut random)) {
        let mut least = Least::new(item, SAMPLED_OTHERS, f64::INFINITY);
        items.search(
            &Search { item, first: item + 1, components, given: &[] },
            &mut least,
            &mut scratch,
        )?;
        let bounds = least.finish().0.into_iter().map(|bound| ([item, bound.other], bound.value));
        near.extend(bounds.filter(|&(pair, _)| !kruskal.asked.contains(pair)));
    }
    let mut by_margin: Vec<_> =
        margins(kruskal, &near).into_iter().map(ordered).zip(near).collect();
    by_margin.sort_by_key(|&(margin, (pair, _))| (margin, pair));
    by_margin.dedup_by_key(|&mut (_, (pair, _))| pair);
    ask(kruskal, by_margin.into_iter().take(count).map(|(_, entry)| entry).collect(), questions)
}

/// About how far each bound is above the height at which the forest joins its pair, as a share of its size.
fn margins(kruskal: &Kruskal, sample: &Sample) -> Vec<f64> {
    let forest = kruskal.forest(std::iter::empty());
    let mut sets = UnionFind::new(kruskal.components.items());
    let mut heights = vec![f64::NAN; sample.len()];
    for edges in forest.chunks(forest.len().div_ceil(HEIGHT_STEPS).max(1)) {
        edges.iter().for_each(|edge| _ = sets.union(edge.pair[0], edge.pair[1]));
        for (height, &([first, second], _)) in heights.iter_mut().zip(sample) {
            if height.is_nan() && sets.find(first) == sets.find(second) {
                *height = edges[edges.len() - 1].value;
            }
        }
    }
    // A pair that only a threshold has kept apart has the least margin of all.
    let margin =
        |(height, &(_, bound)): (f64, &(Pair, f64))| ((bound - height) / bound.abs()).max(0.0);
    heights.into_iter().zip(sample).map(margin).collect()
}

/// Whether the run is bound to ask so many of all pairs that asking all would be cheaper. It must ask
/// about every pair between two components whose bound is below the least distance that joins two.
pub fn is_bound_weak(kruskal: &Kruskal) -> Result<bool, Error> {
    let sample = sampled_rows(kruskal, SAMPLED_ROWS)?.concat();
    let height = kruskal.queue.least_distance();
    let is_due = |&&(pair, bound): &&(Pair, f64)| {
        kruskal.asked.contains(pair)
            || (height.is_some_and(|it| bound < it) && !kruskal.components.are_joined(pair))
    };
    Ok(sample.iter().filter(is_due).count() as f64 > MAX_USEFUL_SHARE * sample.len() as f64)
}

fn ask(
    kruskal: &mut Kruskal,
    pairs: Sample,
    questions: &mut Vec<Question<Pair>>,
) -> Result<(), Error> {
    kruskal.reserve(pairs.len())?;
    for (pair, bound) in pairs {
        if !kruskal.asked.contains(pair) {
            let items = &kruskal.queue.rows.items;
            let limits = items.limits(items.strictest_bound(pair, bound));
            questions.push(kruskal.asked.question(pair, limits));
        }
    }
    Ok(())
}

/// The bounds from each of some random items to some greater ones, which are evenly spaced.
fn sampled_rows(kruskal: &Kruskal, rows: usize) -> Result<Vec<Sample>, Error> {
    let items = &kruskal.queue.rows.items;
    let mut random = Xoshiro256PlusPlus::seed_from_u64(0);
    let row = |_| {
        let item = lesser_item(items.count, &mut random);
        let mut bounds = Vec::new();
        let others = item + 1..items.count;
        let step = others.len().div_ceil(SAMPLED_OTHERS).max(1);
        let others: Vec<u32> =
            others.skip(random.next_u32() as usize % step).step_by(step).collect();
        items.bounds_to(item, &others, &mut bounds)?;
        Ok(others.into_iter().map(|other| [item, other]).zip(bounds).collect())
    };
    (0..rows).map(row).collect()
}

/// The lesser item of a random pair, which is the lesser of two random items.
fn lesser_item(items: u32, random: &mut Xoshiro256PlusPlus) -> u32 {
    let share = random.next_u32().min(random.next_u32());
    ((u64::from(share) * u64::from(items.saturating_sub(1))) >> 32) as u32
}
