//! The groups of runs that one change in the code is likely to slow together.

use std::collections::HashSet;

use super::row::Run;
use super::statistics::groups;
use super::words::{Facet, plural};

/// The items of each family, size and solver, with a name. A group has at least two items, is not the
/// whole, and is unlike every other.
pub fn related<T>(items: &[T], run: impl Fn(&T) -> &Run) -> Vec<(String, Vec<&T>)> {
    let names: [fn(&Run) -> String; 4] = [
        |run| format!("{}{}", run.family, run.file),
        |run| plural(run.size, "edge"),
        |run| run.solver_name(&[Facet::Threads, Facet::Batch, Facet::Trust, Facet::Budget]),
        |run| run.solver_name(&[]),
    ];
    let all =
        names.into_iter().flat_map(|name| groups(0..items.len(), |&at| name(run(&items[at]))));
    let mut seen = HashSet::new();
    let distinct = all.filter(|(_, places)| {
        (2..items.len()).contains(&places.len()) && seen.insert(places.clone())
    });
    let named = distinct.map(|(name, places)| {
        let name = format!("{name} ({})", plural(places.len(), "run"));
        (name, places.into_iter().map(|at| &items[at]).collect())
    });
    named.collect()
}
