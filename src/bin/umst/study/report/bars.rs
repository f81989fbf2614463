//! The sections that are tables, most with a bar in each line.

use super::html::{Html, table, titled};
use crate::study::PeerTime;
use crate::study::row::{ResultRow, RunOutcome};
use crate::study::statistics::{exponent, groups, median, quantile};
use crate::study::summary::{TextTable, largest, over_seeds, ratio_table, ratios};
use crate::study::words::{self, Facet, count, duration, plural, three_digits};

const PHASES: [(&str, &str); 3] = [("filter", "blue"), ("reduce", "orange"), ("query", "green")];

pub fn spread(rows: &[&ResultRow]) -> Html {
    let suites = groups(rows.iter().copied(), |row| &row.run.suite).into_iter();
    let suites = suites.map(|(suite, rows)| {
        let ratios = ratios(&rows);
        let most = ratios.iter().flat_map(|(_, all)| all).fold(2.0, |most, &x| x.max(most)).ceil();
        let boxes = ratios.iter().map(|(_, all)| {
            let at = |share| (quantile(all.iter().copied(), share) - 1.0) / (most - 1.0);
            let spans = [("range", 0.0, 1.0), ("blue", 0.25, 0.75), ("mark", 0.5, 0.5)];
            track(spans.map(|(class, from, to)| span(class, at(from), at(to))))
        });
        let ticks = [0.0, 0.25, 0.5, 0.75, 1.0].map(|share| {
            let left = 100.0 * share;
            let ratio = 1.0 + share * (most - 1.0);
            Html::trusted(format!("<span class=tick style=\"left:{left}%\">{ratio}</span>"))
        });
        let pictures = [track(ticks)].into_iter().chain(boxes).collect();
        titled(&format!("Suite {suite}"), table(&ratio_table(&ratios), Some(pictures)))
    });
    suites.collect()
}

pub fn phases(rows: &[&ResultRow]) -> Html {
    let key = PHASES.map(|(name, class)| format!("<span class=\"key {class}\">{name}</span>"));
    let mut lines = Vec::new();
    let mut pictures = vec![Html::trusted(key.concat())];
    let finished: Vec<&ResultRow> =
        rows.iter().copied().filter(|row| row.run.budget.is_none()).collect();
    for ((instance, solver), rows) in over_seeds(&largest(&finished)) {
        let time = |of: fn(&RunOutcome) -> Option<f64>| {
            median(rows.iter().filter_map(|row| of(&row.outcome)))
        };
        let times = [
            time(|it| it.filter_seconds),
            time(|it| it.reduce_seconds),
            time(|it| it.query_seconds),
        ];
        let total = times.iter().sum::<f64>();
        let mut end = 0.0;
        if total > 0.0 {
            lines.push([instance, solver].into_iter().chain(times.map(duration)).collect());
            pictures.push(track(times.iter().zip(PHASES).map(|(time, (_, class))| {
                end += time / total;
                span(class, end - time / total, end)
            })));
        }
    }
    let header = &["instance", "algorithm", "filter", "reduce", "query"];
    table(&TextTable { header, names: 2, lines }, Some(pictures))
}

pub fn peers(times: &[PeerTime]) -> Html {
    let cases = groups(times, |&time| (&time.case, time.edges, &time.version, &time.machine));
    let cases = cases.into_iter().map(|((case, edges, version, machine), times)| {
        // A case that was timed again shows its last times.
        let solvers = groups(times, |&time| (&time.solver, time.threads));
        let times: Vec<_> = solvers.into_iter().filter_map(|(_, mut times)| times.pop()).collect();
        let most = times.iter().fold(0.0, |most, time| time.ratio.max(most));
        let lines = times.iter().map(|time| {
            let threads = time.threads.to_string();
            vec![time.solver.clone(), threads, duration(time.seconds), three_digits(time.ratio)]
        });
        let bars = times.iter().map(|time| {
            let class = if time.solver.starts_with("umst") { "blue" } else { "grey" };
            track([span(class, 0.0, time.ratio / most)])
        });
        let header = &["solver", "threads", "time", "× LEMON"];
        let pictures = [Html::default()].into_iter().chain(bars).collect();
        let body = table(&TextTable { header, names: 1, lines: lines.collect() }, Some(pictures));
        titled(&format!("{case}, {} (umst {version} on {machine})", plural(edges, "edge")), body)
    });
    cases.collect()
}

/// The solvers that have run at several sizes, each at its largest. In a contest, one size is enough.
pub fn memory(rows: &[&ResultRow]) -> Html {
    let is_contest = rows.iter().any(|row| row.run.outside);
    let measured = rows
        .iter()
        .filter_map(|row| Some((row, row.outcome.edges as f64, row.outcome.peak_bytes? as f64)));
    let kinds = groups(measured, |(row, ..)| {
        (row.run.instance_name(&[Facet::Size]), row.run.solver_name(&[Facet::Threads]))
    });
    let lines = kinds.into_iter().filter_map(|((instance, solver), runs)| {
        let size = runs.iter().map(|(row, ..)| row.run.size).max()?;
        let largest = runs.iter().filter(|(row, ..)| row.run.size == size);
        let &(_, edges, bytes) = largest.max_by(|one, other| one.2.total_cmp(&other.2))?;
        let fit =
            exponent(&runs.iter().map(|&(_, edges, bytes)| (edges, bytes)).collect::<Vec<_>>());
        let grows = runs.iter().any(|(row, ..)| row.run.size < size) && fit.value.is_finite();
        (grows || is_contest).then(|| {
            vec![
                instance,
                solver,
                count(edges),
                words::memory(bytes),
                count(bytes / edges),
                if grows { fit.to_string() } else { String::new() },
            ]
        })
    });
    let header = &["instance", "algorithm", "edges", "peak memory", "bytes an edge", "exponent"];
    table(&TextTable { header, names: 2, lines: lines.collect() }, None)
}

fn track(spans: impl IntoIterator<Item = Html>) -> Html {
    spans.into_iter().collect::<Html>().within("div class=track")
}

/// A bar between two shares of its track.
fn span(class: &'static str, from: f64, to: f64) -> Html {
    let left = 100.0 * from;
    let width = 100.0 * (to - from);
    Html::trusted(format!(
        "<span class={class} style=\"left:{left:.1}%;width:{width:.1}%\"></span>"
    ))
}
