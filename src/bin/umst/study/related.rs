//! The groups of runs that one change in the code is likely to slow together.

use std::collections::HashSet;

use super::row::RunSpec;
use super::statistics::groups;
use super::words::{Facet, plural};

/// Groups the items by family, by size and by solver, and names each group. Groups of one item or of all are
/// left out, and so is one that has the same items as an earlier group.
pub fn related<T>(items: &[T], run: impl Fn(&T) -> &RunSpec) -> Vec<(String, Vec<&T>)> {
    let names: [fn(&RunSpec) -> String; 4] = [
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
