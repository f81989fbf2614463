//! Whether the newest version in a history is worse than an earlier level, however gradually it got there.

use super::{Comparison, check, compare_rows};
use crate::study::history::{builds, newest};
use crate::study::results::list_of;
use crate::study::row::Row;
use crate::study::timeline::{Measure, Timelines};
use crate::study::tolerance::Tolerance;
use crate::study::words::plural;
use crate::study::{Fault, Results};

/// Leaves out the versions before the commit or label `since`.
pub fn compare_history(
    results: &Results,
    since: Option<&str>,
    tolerance: Tolerance,
) -> Result<Comparison, Fault> {
    let mut versions = builds(&results.rows);
    if let Some(since) = since {
        let first =
            versions.iter().position(|(_, rows)| is_named(rows[0], since)).ok_or_else(|| {
                Fault::Usage(format!(
                    "--since {since}: give a commit, a label or a version that the history has"
                ))
            })?;
        versions.drain(..first);
    }
    compare_versions(
        &versions.into_iter().flat_map(|(_, rows)| rows).collect::<Vec<_>>(),
        tolerance,
    )
}

/// A commit may be given with more or fewer digits than were recorded.
fn is_named(Row { run, outcome }: &Row, name: &str) -> bool {
    let commit = outcome.commit.as_str();
    let is_prefix =
        commit.len().min(name.len()) >= 7 && (commit.starts_with(name) || name.starts_with(commit));
    let label = run.version.split_once(' ').map(|(_, label)| label);
    commit == name || is_prefix || run.version == name || label == Some(name)
}

pub fn compare_versions(rows: &[&Row], tolerance: Tolerance) -> Result<Comparison, Fault> {
    let (mut comparison, mut summaries) = (Comparison::default(), Vec::new());
    for timelines in Timelines::of(rows).iter().filter(|timelines| timelines.is_current) {
        let Timelines { title, versions, .. } = timelines;
        let (last, news) = versions.last().expect("a timeline has a version");
        let news = newest(news.iter().copied());
        news.iter().filter(|row| !row.has_failed()).try_for_each(|row| check(row))?;
        // Runs that are missing or have failed are on no timeline, so the version before shows them.
        let counts = compare_rows(&previous(timelines, rows), &news, Tolerance::ANY_TIME)
            .unwrap_or_default();
        comparison
            .regressions
            .extend(worse(timelines, tolerance).into_iter().chain(counts.regressions));
        comparison.uncompared.extend(untimed(timelines));
        comparison.warnings.extend(counts.warnings);
        let earlier = plural(versions.len() - 1, "earlier version");
        summaries.push(format!("{title}: compared {last} with {earlier}."));
    }
    Ok(Comparison { summary: summaries.join("\n"), ..comparison })
}

/// The rows of the version before the last. On a machine that is new, they are another machine's.
fn previous<'a>(timelines: &Timelines<'a>, all: &[&'a Row]) -> Vec<&'a Row> {
    let Row { run, outcome } = timelines.versions[0].1[0];
    let is_earlier = |row: &&Row| {
        row.run.suite == run.suite
            && (&row.run.version, &row.outcome.commit) != (&run.version, &outcome.commit)
    };
    match timelines.versions.last_chunk() {
        Some([(_, rows), _]) => newest(rows.iter().copied()),
        None => newest(all.iter().copied().filter(is_earlier)),
    }
}

fn worse(timelines: &Timelines, tolerance: Tolerance) -> Option<String> {
    let lines =
        timelines.regressions(tolerance).into_iter().map(|change| timelines.describe(&change));
    list_of("timeline", "worse than an earlier level", lines)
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
