//! Pairs that are asked only to see whether their bounds are right, and a check of whether those help.
//!
//! The pairs are drawn from a fixed seed, so a run that resumes finds them among its answers.

use rand_xoshiro::Xoshiro256PlusPlus;
use rand_xoshiro::rand_core::{Rng, SeedableRng};

use super::kruskal::Kruskal;
use crate::algorithms::engine::Question;
use crate::model::error::Error;
use crate::model::interval::ordered;
use crate::model::items::{Distance, Pair};
use crate::structures::bottlenecks::Builder;
use crate::tuning::items::{MAX_USEFUL_SHARE, SAMPLED_OTHERS, SAMPLED_ROWS};

/// Pairs with their bounds.
type Sample = Vec<(Pair, f64)>;

/// Before the run: pairs at random, and those with the greatest bounds, which is where a subtraction that
/// has wrapped around shows.
pub fn ask_first(
    kruskal: &mut Kruskal,
    count: usize,
    questions: &mut Vec<Question<Pair>>,
) -> Result<(), Error> {
    let rows = sampled_rows(kruskal, count, SAMPLED_OTHERS)?;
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
    let mut builder = Builder::new(kruskal.components.items());
    for Distance { pair, value } in kruskal.forest(std::iter::empty()) {
        builder.add(pair, value);
    }
    let heights = builder.finish();
    let margin = |&(pair, bound): &(Pair, f64)| {
        ordered(bound - heights.between(pair).min(bound).min(f64::MAX))
    };
    let (mut nearest, mut random) = (Sample::new(), Xoshiro256PlusPlus::seed_from_u64(1));
    for _ in 0..2 * count {
        let row = sampled_row(kruskal, usize::MAX, &mut random)?;
        let mut best: Option<(i64, (Pair, f64))> = None;
        // A pair with a lesser bound has a lesser margin more often than not, and finding margins is slow.
        let mut least = f64::INFINITY;
        for entry in row {
            if entry.1 < least && !kruskal.asked.contains(entry.0) {
                least = entry.1;
                best = best.into_iter().chain([(margin(&entry), entry)]).min_by_key(|it| it.0);
            }
        }
        nearest.extend(best.map(|it| it.1));
    }
    nearest.sort_by_key(margin);
    nearest.truncate(count);
    ask(kruskal, nearest, questions)
}

/// Whether the run is bound to ask so many of all pairs that asking all would be cheaper. It must ask
/// about every pair between two components whose bound is below the least distance that joins two.
pub fn is_bound_weak(kruskal: &Kruskal) -> Result<bool, Error> {
    let (sample, height) = (
        sampled_rows(kruskal, SAMPLED_ROWS, SAMPLED_OTHERS)?.concat(),
        kruskal.queue.least_distance(),
    );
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
            let bound = kruskal.queue.rows.items.strictest_bound(pair, bound);
            questions.push(kruskal.asked.question(pair, bound));
        }
    }
    Ok(())
}

fn sampled_rows(kruskal: &Kruskal, rows: usize, most: usize) -> Result<Vec<Sample>, Error> {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(0);
    (0..rows).map(|_| sampled_row(kruskal, most, &mut random)).collect()
}

/// The bounds from a random item to at most `most` greater ones, which are evenly spaced.
fn sampled_row(
    kruskal: &Kruskal,
    most: usize,
    random: &mut Xoshiro256PlusPlus,
) -> Result<Sample, Error> {
    let (items, mut bounds) = (&kruskal.queue.rows.items, Vec::new());
    // The lesser item of a random pair is the lesser of two random items.
    let item = random.next_u32().min(random.next_u32());
    let item = ((u64::from(item) * u64::from(items.count.saturating_sub(1))) >> 32) as u32;
    let others = item + 1..items.count;
    let step = others.len().div_ceil(most).max(1);
    let others: Vec<u32> = others.skip(random.next_u32() as usize % step).step_by(step).collect();
    items.bounds_to(item, &others, &mut bounds)?;
    Ok(others.into_iter().map(|other| [item, other]).zip(bounds).collect())
}
