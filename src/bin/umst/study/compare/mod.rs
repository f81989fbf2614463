//! Whether new results are worse than old ones.

mod drift;
mod times;

use std::collections::{HashMap, HashSet};

pub use drift::compare_history;
pub(super) use drift::compare_versions;
use times::Times;

use super::noise::was_busy;
use super::results::{failures, list};
use super::row::{ResultRow, RunOutcome, RunSpec};
use super::tolerance::{BUSY_SLOWDOWN, INSTRUCTIONS, MEMORY_BYTES, MEMORY_SHARE, Tolerance};
use super::words::{count, memory, plural, warning_of_waiting};
use super::{Results, StudyError};

#[derive(Default)]
pub struct Comparison {
    /// What was compared.
    pub summary: String,
    /// A list of runs for each way in which the new results are worse.
    pub regressions: Vec<String>,
    /// Which times could not be compared, and why.
    pub uncompared: Vec<String>,
    /// Why a pass may mean less than it seems to.
    pub warnings: Vec<String>,
}

/// One run, as it was done before and after.
struct RowPair<'a> {
    run: &'a RunSpec,
    old: &'a ResultRow,
    new: &'a ResultRow,
}

/// Compares the newest version of each side.
pub fn compare(
    old: &Results,
    new: &Results,
    tolerance: Tolerance,
) -> Result<Comparison, StudyError> {
    if old.has_folder_of(new) {
        return Err(StudyError::Usage(
            "both sides are the same folder: give that of another study".into(),
        ));
    }
    let olds = old.newest();
    let news = new.newest();
    let mut comparison = compare_rows(&olds, &news, tolerance)?;
    let known: HashSet<String> = olds.iter().map(|row| row.run.work_key()).collect();
    let mut lacking: Vec<&RunSpec> = news.iter().map(|row| &row.run).chain(old.missing()).collect();
    let mut seen = HashSet::new();
    lacking.retain(|run| !known.contains(&run.work_key()) && seen.insert(run.work_key()));
    // Format 1 has no seals.
    let altered = olds
        .iter()
        .chain(&news)
        .filter(|row| row.run.format > 1 && !row.has_failed() && !row.is_verified());
    comparison.uncompared.extend(list("not compared, for lack of an old result", lacking.iter()));
    comparison.warnings.extend(list("written or changed by hand", altered.map(|row| &row.run)));
    Ok(comparison)
}

fn compare_rows(
    olds: &[&ResultRow],
    news: &[&ResultRow],
    tolerance: Tolerance,
) -> Result<Comparison, StudyError> {
    let finished = |row: &&&ResultRow| !row.has_failed();
    olds.iter().chain(news).filter(finished).try_for_each(|row| check(row))?;
    let (pairs, missing) = pair(olds.iter().filter(finished), news);
    let failed = failures(news.iter().copied());
    if pairs.is_empty() && failed.is_none() {
        return Err(StudyError::Usage(
            "the folders have no run in common: run one suite in both".into(),
        ));
    }
    let risen = |heading, rise: fn(&RunOutcome, &RunOutcome) -> Option<String>| {
        list(
            heading,
            pairs.iter().filter_map(|pair| {
                Some(format!("{}: {}", pair.run, rise(&pair.old.outcome, &pair.new.outcome)?))
            }),
        )
    };
    let counts = [
        risen("asking more", more_queries),
        risen("with a heavier forest", more_excess),
        risen("using more memory", more_memory),
        risen("taking more instructions", more_instructions),
    ];
    let times = Times::of(&pairs);
    let (tolerance, load) = allow_for_load(&pairs, tolerance);
    let lists = counts.into_iter().chain([list("missing", missing.iter()), failed]).flatten();
    let waiting =
        pairs.iter().filter(|pair| pair.old.was_kept_waiting() || pair.new.was_kept_waiting());
    Ok(Comparison {
        summary: format!(
            "Compared the queries of {}, and {}.",
            plural(pairs.len(), "run"),
            times.summary()
        ),
        regressions: times.regressions(tolerance).chain(lists).collect(),
        uncompared: times.uncompared().collect(),
        warnings: [
            warning_of_copy(&pairs),
            uncounted(&pairs),
            warning_of_waiting(waiting.count()),
            load,
        ]
        .into_iter()
        .flatten()
        .collect(),
    })
}

/// The tolerance for these pairs, and a warning if the machine was busy for only one side.
fn allow_for_load(pairs: &[RowPair], tolerance: Tolerance) -> (Tolerance, Option<String>) {
    let share = 100.0 * BUSY_SLOWDOWN;
    match (was_busy(pairs.iter().map(|it| it.old)), was_busy(pairs.iter().map(|it| it.new))) {
        (false, true) => {
            let warning = format!(
                "only the new side ran on a busy machine, so it is allowed {share}% more time"
            );
            (tolerance.widened(), Some(warning))
        }
        (true, false) => {
            let warning = "only the old side ran on a busy machine, which can hide a slowdown: measure it again";
            (tolerance, Some(warning.into()))
        }
        _ => (tolerance, None),
    }
}

/// A warning if one side is only a copy of the other.
fn warning_of_copy(pairs: &[RowPair]) -> Option<String> {
    let is_same = |pair: &RowPair| pair.old.outcome.seconds == pair.new.outcome.seconds;
    (!pairs.is_empty() && pairs.iter().all(is_same))
        .then(|| "all times are identical, so one side is a copy of the other".into())
}

fn uncounted(pairs: &[RowPair]) -> Option<String> {
    let is_uncounted = |pair: &&RowPair| {
        pair.old.outcome.instructions.is_some() && pair.new.outcome.instructions.is_none()
    };
    let heading = "with instructions that were NOT compared, since only the old side counted them";
    list(heading, pairs.iter().filter(is_uncounted).map(|pair| pair.run))
}

/// Refuses a row with a time or a count that is impossible, such as NaN, since any comparison with it would pass.
fn check(ResultRow { run, outcome }: &ResultRow) -> Result<(), StudyError> {
    let RunOutcome { seconds, fastest_seconds, slowest_seconds, queries, cost, rounds, .. } =
        *outcome;
    let times = [
        ("seconds", seconds),
        ("fastest_seconds", fastest_seconds),
        ("slowest_seconds", slowest_seconds),
    ];
    let counts = [("queries", queries), ("cost", cost), ("rounds", rounds.unwrap_or(0.0))];
    let times = times.into_iter().filter(|&(_, time)| time <= 0.0 || !time.is_finite());
    let counts = counts.into_iter().filter(|&(_, count)| count < 0.0 || count.is_nan());
    times.chain(counts).next().map_or(Ok(()), |(column, value)| {
        Err(StudyError::Usage(format!(
            "{run}: `{column}` is {value:?}: delete that line, and run the study again"
        )))
    })
}

/// Each old row with its new one, and the runs that have none.
fn pair<'a>(
    olds: impl Iterator<Item = &'a &'a ResultRow>,
    news: &[&'a ResultRow],
) -> (Vec<RowPair<'a>>, Vec<&'a RunSpec>) {
    let mut by_work: HashMap<String, Vec<&ResultRow>> = HashMap::new();
    news.iter().for_each(|row| by_work.entry(row.run.work_key()).or_default().push(row));
    let mut pairs = Vec::new();
    let mut missing = Vec::new();
    for old in olds {
        // The best partner is of the same machine and suite, and then the latest.
        let likeness = |new: &&&'a ResultRow| {
            (
                new.outcome.machine == old.outcome.machine,
                new.run.suite == old.run.suite,
                &new.outcome.date,
            )
        };
        match by_work.get(&old.run.work_key()).and_then(|rows| rows.iter().max_by_key(likeness)) {
            Some(new) if new.has_failed() => {}
            Some(new) => pairs.push(RowPair { run: &old.run, old, new }),
            None => missing.push(&old.run),
        }
    }
    (pairs, missing)
}

/// Describes a rise in queries, cost or rounds. They do not depend on the clock, so any rise counts.
fn more_queries(old: &RunOutcome, new: &RunOutcome) -> Option<String> {
    let counts = [
        ("queries", old.queries, new.queries),
        ("cost", old.cost, new.cost),
        ("rounds", old.rounds.unwrap_or(0.0), new.rounds.unwrap_or(0.0)),
    ];
    // The same costs may be summed in another order.
    let (name, old, new) = counts.into_iter().find(|(_, old, new)| *new > old * (1.0 + 1e-12))?;
    Some(format!("{name} from {old} to {new}"))
}

fn more_excess(old: &RunOutcome, new: &RunOutcome) -> Option<String> {
    let old = old.excess?;
    let new = new.excess?;
    (new > old * (1.0 + 1e-9)).then(|| format!("excess from {old} to {new}"))
}

fn more_memory(old: &RunOutcome, new: &RunOutcome) -> Option<String> {
    let old = old.peak_bytes? as f64;
    let new = new.peak_bytes? as f64;
    (new > old * (1.0 + MEMORY_SHARE) + MEMORY_BYTES)
        .then(|| format!("from {} to {}", memory(old), memory(new)))
}

fn more_instructions(old: &RunOutcome, new: &RunOutcome) -> Option<String> {
    let old = old.instructions? as f64;
    let new = new.instructions? as f64;
    (new > old * (1.0 + INSTRUCTIONS)).then(|| format!("from {} to {}", count(old), count(new)))
}
