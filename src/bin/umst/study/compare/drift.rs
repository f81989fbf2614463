//! Whether the newest version in a history is worse than an earlier level, however gradually it got there.

use std::collections::{HashMap, HashSet};
use std::ptr::from_ref;

use super::{Comparison, check, compare_rows, more_excess, more_queries};
use crate::study::history::{builds, newest};
use crate::study::noise::was_busy;
use crate::study::results::{list, list_of};
use crate::study::row::ResultRow;
use crate::study::statistics::groups;
use crate::study::timeline::{Measure, Timelines};
use crate::study::tolerance::Tolerance;
use crate::study::words::plural;
use crate::study::{Results, StudyError};

/// Leaves out the versions before the commit or label `since`.
pub fn compare_history(
    results: &Results,
    since: Option<&str>,
    tolerance: Tolerance,
) -> Result<Comparison, StudyError> {
    let mut ignored = HashSet::new();
    if let Some(since) = since {
        let versions = builds(&results.rows);
        let first =
            versions.iter().position(|(_, rows)| is_named(rows[0], since)).ok_or_else(|| {
                StudyError::Usage(format!(
                    "--since {since}: give a commit, a label or a version that the history has"
                ))
            })?;
        ignored
            .extend(versions[..first].iter().flat_map(|(_, rows)| rows).map(|&row| from_ref(row)));
    }
    // Rows without a date are as old as their order says, so that order is kept.
    let rows = results.rows.iter().filter(|&row| !ignored.contains(&from_ref(row)));
    compare_versions(&rows.collect::<Vec<_>>(), tolerance)
}

/// A commit may be given with more or fewer digits than were recorded.
fn is_named(ResultRow { run, outcome }: &ResultRow, name: &str) -> bool {
    let commit = outcome.commit.as_str();
    let is_prefix =
        commit.len().min(name.len()) >= 7 && (commit.starts_with(name) || name.starts_with(commit));
    let label = run.version.split_once(' ').map(|(_, label)| label);
    commit == name || is_prefix || run.version == name || label == Some(name)
}

pub fn compare_versions(
    rows: &[&ResultRow],
    tolerance: Tolerance,
) -> Result<Comparison, StudyError> {
    let mut comparison = Comparison::default();
    let mut summaries = Vec::new();
    for timelines in Timelines::of(rows).iter().filter(|timelines| timelines.is_current) {
        let Timelines { title, versions, .. } = timelines;
        let (last, news) = versions.last().expect("a timeline has a version");
        let news = newest(news.iter().copied());
        news.iter().filter(|row| !row.has_failed()).try_for_each(|row| check(row))?;
        // Runs that are missing or have failed are on no timeline. Comparing with the version before finds them.
        let counts = compare_rows(&previous(timelines, rows), &news, Tolerance::ANY_TIME)
            .unwrap_or_default();
        let mut lists =
            Vec::from_iter(worse(timelines, tolerance).into_iter().chain(counts.regressions));
        if lists.is_empty() {
            lists.extend(asking_more_than_before(&news, rows));
        }
        comparison.regressions.extend(lists);
        comparison.uncompared.extend(untimed(timelines));
        comparison.warnings.extend(counts.warnings);
        let earlier = plural(versions.len() - 1, "earlier version");
        summaries.push(format!("{title}: compared {last} with {earlier}."));
    }
    comparison.uncompared.extend(stale_suites(rows));
    Ok(Comparison { summary: summaries.join("\n"), ..comparison })
}

/// The rows of the version before the last. On a machine that is new, they are another machine's.
fn previous<'a>(timelines: &Timelines<'a>, all: &[&'a ResultRow]) -> Vec<&'a ResultRow> {
    let ResultRow { run, outcome } = timelines.versions[0].1[0];
    let is_earlier = |row: &&ResultRow| {
        row.run.suite == run.suite
            && (&row.run.version, &row.outcome.commit) != (&run.version, &outcome.commit)
    };
    match timelines.versions.last_chunk() {
        Some([(_, rows), _]) => newest(rows.iter().copied()),
        None => newest(all.iter().copied().filter(is_earlier)),
    }
}

/// Lists the timelines that end above an earlier level.
fn worse(timelines: &Timelines, tolerance: Tolerance) -> Option<String> {
    let mut loads = timelines.versions.iter().map(|(_, rows)| was_busy(rows.iter().copied()));
    let has_got_busy = loads.next_back() == Some(true) && loads.any(|was_busy| !was_busy);
    let tolerance = if has_got_busy { tolerance.widened() } else { tolerance };
    let lines =
        timelines.regressions(tolerance).into_iter().map(|change| timelines.describe(&change));
    list_of("timeline", "worse than an earlier level", lines)
}

/// Lists the runs that asked less in some earlier version. Queries do not depend on the machine or the clock,
/// so every earlier row can be compared.
fn asking_more_than_before(news: &[&ResultRow], all: &[&ResultRow]) -> Option<String> {
    let key = |row: &ResultRow| (row.run.suite.clone(), row.run.work_key());
    let news: HashMap<_, _> = news.iter().map(|&row| (key(row), row)).collect();
    let mut seen = HashSet::new();
    let rises = all.iter().rev().filter(|old| !old.has_failed()).filter_map(|old| {
        let ResultRow { run, outcome } = *news.get(&key(old))?;
        let rise = more_queries(&old.outcome, outcome).or(more_excess(&old.outcome, outcome))?;
        seen.insert(key(old)).then(|| format!("{run}: {rise}, since {}", builds([*old])[0].0))
    });
    list("worse than in an earlier version", rises)
}

/// The suites that the newest version of the whole history has not run.
fn stale_suites(rows: &[&ResultRow]) -> Option<String> {
    let (name, last) = builds(rows.iter().copied()).pop()?;
    let is_last = |row: &&ResultRow| {
        row.run.version == last[0].run.version && row.outcome.commit == last[0].outcome.commit
    };
    let suites = groups(rows.iter().copied(), |&row| &row.run.suite).into_iter();
    let stale = suites.filter(|(_, rows)| !rows.iter().any(is_last)).map(|(suite, _)| suite);
    list_of("suite", &format!("NOT compared at {name}, which has no results there"), stale)
}

/// The runs of the last version whose time has no earlier one to be set against.
fn untimed(timelines: &Timelines) -> Option<String> {
    let last = timelines.versions.len() - 1;
    let runs = timelines.runs.iter().filter(|run| run.ends_at(Measure::Cost, last).is_some());
    let untimed =
        runs.filter(|run| run.ends_at(Measure::Time, last).is_none_or(|it| it.points.len() < 2));
    let heading = "with times that were NOT compared, since this machine has no undisturbed time from both this \
                   version and an earlier one";
    list_of("run", heading, untimed.map(|run| &run.name))
}
