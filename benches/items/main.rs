//! Clustering items without a list of their pairs.
//!
//! `cargo bench --bench items -- [words] [walks] [columns] [options] [--threads N]`. The words are those
//! of the file in `WORDS`, or else of `/usr/share/dict/words`.

mod columns;
mod options;
mod points;
mod walks;
mod words;

use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;

use umst::Options;
use umst::items::{Items, single_linkage};

type Part = fn(&Options);

fn main() {
    let arguments: Vec<String> = std::env::args().collect();
    let is_named = |name: &str| arguments.iter().any(|argument| argument == name);
    let mut options = Options::default();
    if let Some(pair) = arguments.windows(2).find(|pair| pair[0] == "--threads") {
        options.threads = pair[1].parse().expect("--threads takes a number");
    }
    // The words come first, so that the peak of the process is theirs.
    let parts: [(&str, Part); 4] = [
        ("words", words::run),
        ("walks", walks::run),
        ("columns", columns::run),
        ("options", options::run),
    ];
    let is_any_named = parts.iter().any(|(name, _)| is_named(name));
    for (name, run) in parts {
        if is_named(name) || !is_any_named {
            run(&options);
        }
    }
}

/// Clusters items whose bounds are given pair by pair, and says what that has asked of both functions.
fn cluster(
    count: usize,
    options: &Options,
    distance: impl Fn(usize, usize) -> f64,
    bound: impl Fn(usize, usize) -> f64 + Sync,
) -> (f64, String) {
    let computed = AtomicUsize::new(0);
    let items = Items::new(count as u32, |item, others, bounds| {
        computed.fetch_add(others.len(), Relaxed);
        for (&other, place) in others.iter().zip(bounds) {
            *place = bound(item as usize, other as usize);
        }
    });
    let found = single_linkage(items, options, |i, j| distance(i as usize, j as usize))
        .expect("the bounds hold");
    let weight = found.forest.iter().map(|edge| edge.value).sum();
    let calls = found.distances.len();
    let pairs = (count * count.saturating_sub(1) / 2) as f64;
    let share = 100.0 * calls as f64 / pairs;
    let bounds = computed.into_inner() as f64 / pairs;
    (
        weight,
        format!(
            "weight {weight}, {calls} calls ({share:.3}% of the pairs), {bounds:.2} bounds a pair"
        ),
    )
}
