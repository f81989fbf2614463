//! `report.html`: one page that needs no script and no network.

mod axis;
mod bars;
mod chart;
mod contest;
mod curves;
mod findings;
mod html;
mod profiles;
mod timelines;

use std::fmt::Display;
use std::path::{Path, PathBuf};

use super::history::builds;
use super::results::{failures, list};
use super::row::ResultRow;
use super::score::score_table;
use super::solvers::NOT_EXITED;
use super::source::{LEAKING, leaks, warning_of_shared_seeds};
use super::statistics::groups;
use super::summary::runs_table;
use super::words::{plural, warning_of_waiting};
use super::{Results, StudyError, folder};
use chart::Palette;
use html::{Html, ReportSection};
use umst::io::replace_file;

/// Writes the report into the folder `out`, with a file for each chart, and returns its path.
pub fn write_report(results: &Results, out: &Path) -> Result<PathBuf, StudyError> {
    let path = out.join("report.html");
    let sections = sections(results);
    write_charts(&sections, &out.join("charts"))?;
    save(&path, html::page(overview(results), sections)).map(|()| path)
}

fn write_charts(sections: &[ReportSection], folder: &Path) -> Result<(), StudyError> {
    let charts = sections.iter().flat_map(|section| {
        section
            .body
            .charts()
            .iter()
            .map(|(title, svg)| (file_name(&format!("{} {title}", section.title)), svg))
    });
    for (name, charts) in groups(charts, |(name, _)| name.clone()) {
        folder::create(folder)?;
        for ((_, svg), number) in charts.iter().zip(1..) {
            let suffix = if number > 1 { format!("-{number}") } else { String::new() };
            save(&folder.join(format!("{name}{suffix}.svg")), svg)?;
        }
    }
    Ok(())
}

/// Only letters, digits and hyphens, which any system and LaTeX take in a name.
fn file_name(title: &str) -> String {
    let title = title.to_ascii_lowercase().replace(',', "");
    let words =
        title.split(|letter: char| !letter.is_ascii_alphanumeric()).filter(|word| !word.is_empty());
    words.collect::<Vec<_>>().join("-").chars().take(150).collect()
}

fn save(path: &Path, content: impl Display) -> Result<(), StudyError> {
    replace_file(path, |file| write!(file, "{content}"))
        .map_err(|error| StudyError::in_file(path, error))
}

fn overview(results: &Results) -> Html {
    let newest = results.newest();
    let findings = findings::sentences(&newest, &results.rows).into_iter();
    let findings: Html = findings.map(|sentence| Html::text(sentence).within("li")).collect();
    let sources = builds(newest.iter().copied()).into_iter().flat_map(|(build, rows)| {
        let sources = groups(rows, |&row| [&row.run.suite, &row.outcome.machine]).into_iter();
        sources.map(move |(_, rows)| Html::text(source(&build, &rows)).within("li"))
    });
    let warnings = results.gaps().into_iter().chain(warnings(&newest));
    let lists = [findings.within("ul class=findings"), sources.collect::<Html>().within("ul")];
    lists.into_iter().chain(warnings.map(|warning| Html::text(warning).within("pre"))).collect()
}

/// Why some figures of these rows are missing or may mislead.
fn warnings(rows: &[&ResultRow]) -> impl Iterator<Item = String> {
    let failed = failures(rows.iter().copied());
    // Before format 3 only the recipe tells.
    let leaking =
        rows.iter().filter(|row| row.run.outside && (row.outcome.leaks || leaks(&row.run)));
    let waiting = warning_of_waiting(rows.iter().filter(|row| row.was_kept_waiting()).count());
    let shared = warning_of_shared_seeds(rows.iter().map(|row| &row.run));
    let lingering =
        list(NOT_EXITED, rows.iter().filter(|row| row.has_not_exited()).map(|row| &row.run));
    [failed, list(LEAKING, leaking.map(|row| &row.run)), shared, lingering, waiting]
        .into_iter()
        .flatten()
}

/// Where some rows of one suite, build and machine come from.
fn source(build: &str, rows: &[&ResultRow]) -> String {
    let verified = rows.iter().filter(|row| row.is_verified()).count();
    let unsealed = rows.iter().filter(|row| !row.has_failed()).count() - verified;
    let counts = [
        (verified, "verified run", ""),
        (unsealed, "run", " without a seal (older, or written by hand)"),
    ];
    let counts = counts.into_iter().filter(|&(count, ..)| count > 0 || verified + unsealed == 0);
    let counts: Vec<String> =
        counts.map(|(count, noun, rest)| plural(count, noun) + rest).collect();
    let day = rows.iter().filter_map(|row| row.outcome.date.get(..10)).max();
    let day = day.map_or(String::new(), |day| format!(", {day}"));
    let ResultRow { run, outcome } = rows[0];
    format!(
        "Suite {}: {} of umst {build} on {}{day}",
        run.suite,
        counts.join(" and "),
        outcome.machine
    )
}

/// A section for which there are no results is left out.
fn sections(results: &Results) -> Vec<ReportSection> {
    let newest = results.newest();
    let rows: &Vec<&ResultRow> = &newest.iter().copied().filter(|row| !row.has_failed()).collect();
    let machines = groups(rows.iter().copied(), |row| &row.outcome.machine);
    let palette = &Palette::new(&results.rows);
    // Times are never pooled over machines.
    let by_machine = |draw: &dyn Fn(&[&ResultRow]) -> Html| {
        let parts = machines.iter().map(|(machine, rows)| {
            let part = draw(rows);
            if machines.len() == 1 { part } else { html::titled(machine, part) }
        });
        parts.collect()
    };
    vec![
        ReportSection {
            title: "Score",
            about: "The geometric mean of a solver's ratios on a reference suite. Lower is better, and 1 is \
                    the optimum. The interval is where the score would lie with other seeds.",
            body: html::table(&score_table(rows), None),
        },
        ReportSection {
            title: "Spread of ratios",
            about: "A ratio is the query cost over the least cost of any proof of a minimum tree. There is \
                    one for each instance. The line spans them all, the box holds the middle half, and \
                    the mark is the median.",
            body: bars::spread(rows),
        },
        ReportSection {
            title: "Time against size",
            about: "The median time from arrays in memory to the finished tree, or an outside solver's CPU \
                    time. The exponent is the slope on these axes, with its 95% interval: 1 is linear growth.",
            body: by_machine(&|rows| curves::time(rows, palette)),
        },
        ReportSection {
            title: "Cost against time",
            about: "Geometric means over the instances on which just these solvers ran. Down and to the \
                    left is better.",
            body: by_machine(&|rows| profiles::cost_against_time(rows, palette)),
        },
        ReportSection {
            title: "Change across versions",
            about: "A step is a change from one version to the next, and drift is one over several versions \
                    of which none made a step. Both exceed the tolerance and the noise. Below 1 is better. \
                    The other sections show each suite's last version.",
            body: timelines::section(&results.rows),
        },
        ReportSection {
            title: "Ratio against width",
            about: "Means over the seeds. The grey lines are the proven worst cases; those of cycle, cut and \
                    u-red hold for equal costs only.",
            body: curves::ratio(rows, palette),
        },
        ReportSection {
            title: "Performance profiles",
            about: "For each solver, the share of the instances on which it is within a factor of \
                    the best (Dolan and Moré). Higher is better, and a failed run is within no \
                    factor. Each chart has the instances on which just these solvers ran.",
            body: profiles::charts(&newest, palette),
        },
        ReportSection {
            title: "Memory",
            about: "The most heap memory in use at once, the instance included, at the largest size. For an \
                    outside solver it is the resident memory of its process.",
            body: bars::memory(rows),
        },
        ReportSection {
            title: "Threads",
            about: "The time on the fewest threads, divided by the time on more.",
            body: by_machine(&|rows| curves::speed_up(rows, palette)),
        },
        ReportSection {
            title: "Time by phase",
            about: "At the largest size of each family. Filter checks the input and decides the \
                    edges that are plainly in or out. Reduce prepares the rest for the algorithm, \
                    and Query runs that.",
            body: by_machine(&bars::phases),
        },
        ReportSection {
            title: "Batches",
            about: "Asking for many edges at once saves rounds of waiting, at about the same cost.",
            body: curves::batches(rows, palette),
        },
        ReportSection {
            title: "Budgets",
            about: "By how much the forest is heavier than a minimum one when a budget stops the \
                    run, and then the bound on that which the answers prove.",
            body: curves::budgets(rows, palette),
        },
        ReportSection {
            title: "Predictions",
            about: "At error 0 the predictions are right, and at 1 they are random points of the \
                    intervals. With trust γ the proven ratio is 1 + 1/γ if they are right, and \
                    1 + γ whatever they are. Trust 1 ignores them.",
            body: curves::predictions(rows, palette),
        },
        ReportSection {
            title: "Beside other libraries",
            about: "The peers solve an easier problem: they are given every weight. \
                    A shorter bar is faster.",
            body: bars::peers(&results.peers),
        },
        ReportSection {
            title: "All runs",
            about: "Means over the seeds, and median times. Each run is a line of results.csv.",
            body: by_machine(&|rows| {
                html::folded("Show the table", html::table(&runs_table(rows), None))
            }),
        },
    ]
}
