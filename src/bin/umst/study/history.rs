//! Which rows are the newest. That goes by their dates, and for rows without one by their order.

use std::collections::HashMap;
use std::hash::Hash;

use super::row::ResultRow;
use super::statistics::groups;
use umst::structures::cold_sort;

/// The rows that share each key, the group with the latest row last.
fn by_age<'a, K: Clone + Eq + Hash>(
    rows: impl IntoIterator<Item = &'a ResultRow>,
    key: impl Fn(&'a ResultRow) -> K,
) -> Vec<(K, Vec<&'a ResultRow>)> {
    let mut groups = groups(rows, |&row| key(row));
    cold_sort::sort_by_key(&mut groups, |(_, rows)| rows.iter().map(|row| &row.outcome.date).max());
    groups
}

fn latest<'a, K: Clone + Eq + Hash>(
    rows: Vec<&'a ResultRow>,
    key: impl Fn(&'a ResultRow) -> K,
) -> Vec<&'a ResultRow> {
    by_age(rows, key).pop().map(|(_, rows)| rows).unwrap_or_default()
}

/// The rows of each version, commit and binary, oldest first. A name has the binary's checksum only where
/// nothing else tells two apart.
pub fn builds<'a>(
    rows: impl IntoIterator<Item = &'a ResultRow>,
) -> Vec<(String, Vec<&'a ResultRow>)> {
    let name = |row: &ResultRow| match row.outcome.commit.as_str() {
        "" => row.run.version.clone(),
        commit => format!("{} at {commit}", row.run.version),
    };
    let builds = by_age(rows, |row| (name(row), &row.run.build));
    let mut namesakes: HashMap<String, usize> = HashMap::new();
    builds.iter().for_each(|((name, _), _)| *namesakes.entry(name.clone()).or_default() += 1);
    let named = builds.into_iter().map(|((name, build), rows)| match namesakes[&name] {
        2.. if !build.is_empty() => (format!("{name}, build {build:.9}"), rows),
        _ => (name, rows),
    });
    named.collect()
}

/// The rows that count as current. For each suite these are of its newest version, and on each kind of machine
/// of the newest binary. If a run was done more than once, only the rows of its last commit are kept, and a
/// failed row is kept only if it is the last.
pub fn newest<'a>(rows: impl IntoIterator<Item = &'a ResultRow>) -> Vec<&'a ResultRow> {
    let suites = groups(rows, |&row| &row.run.suite).into_iter();
    let versions = suites.map(|(_, rows)| latest(rows, |row| &row.run.version));
    let machines = versions.flat_map(|rows| groups(rows, |&row| &row.outcome.machine));
    let newest = machines.flat_map(|(_, rows)| {
        let rows = latest(rows, |row| &row.run.build);
        let mut by_date = rows.clone();
        cold_sort::sort_by_key(&mut by_date, |row| &row.outcome.date);
        let last: HashMap<_, _> =
            by_date.into_iter().map(|row| (row.run.work_key(), row)).collect();
        rows.into_iter().filter(move |&row| match last[&row.run.work_key()] {
            last if last.has_failed() || row.has_failed() => std::ptr::eq(last, row),
            last => last.outcome.commit == row.outcome.commit,
        })
    });
    newest.collect()
}
