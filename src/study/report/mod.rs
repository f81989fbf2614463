//! `report.html`: one page that needs no script and no network.

mod axis;
mod bars;
mod chart;
mod curves;
mod html;

use std::path::{Path, PathBuf};

use super::statistics::groups;
use super::summary::runs_table;
use super::words::plural;
use super::{Fault, Results};
use crate::io::replace_file;
use html::{Html, Section};

/// Writes the report into the folder `out`, and returns its path.
pub fn write_report(results: &Results, out: &Path) -> Result<PathBuf, Fault> {
    let path = out.join("report.html");
    let page = html::page(overview(results), sections(results));
    let written = replace_file(&path, |file| write!(file, "{page}"));
    written.map_err(|error| Fault::in_file(&path, error)).map(|()| path)
}

fn overview(results: &Results) -> Html {
    let sources =
        groups(&results.rows, |&row| [&row.run.suite, &row.run.version, &row.outcome.machine]);
    let sources = sources.into_iter().map(|([suite, version, machine], rows)| {
        let runs = plural(rows.len(), "verified run");
        Html::text(format!("Suite {suite}: {runs} of umst {version} on {machine}")).within("li")
    });
    let gaps = results.gaps().into_iter().map(|gap| Html::text(gap).within("pre"));
    [sources.collect::<Html>().within("ul")].into_iter().chain(gaps).collect()
}

/// A section for which there are no results is left out.
fn sections(results: &Results) -> Vec<Section> {
    let rows = &results.newest();
    let machines = groups(rows.iter().copied(), |row| &row.outcome.machine);
    // Times are never pooled over machines.
    let by_machine = |draw: fn(&[&_]) -> Html| {
        let parts = machines.iter().map(|(machine, rows)| {
            let part = draw(rows);
            if machines.len() == 1 { part } else { html::titled(machine, part) }
        });
        parts.collect()
    };
    vec![
        Section {
            title: "Time against size",
            about: "The median wall time from arrays in memory to the finished tree. \
                    The fitted exponent is the slope on these axes: 1 is linear growth.",
            body: by_machine(curves::time),
        },
        Section {
            title: "Memory against size",
            about: "The most heap memory in use at once, the instance included.",
            body: curves::memory(rows),
        },
        Section {
            title: "Ratio against width",
            about: "The query cost over the least cost of any proof of a minimum tree, as a mean \
                    over the seeds. The dashed lines are the proven worst cases; those of cycle, \
                    cut and u-red hold for equal costs only.",
            body: curves::ratio(rows),
        },
        Section {
            title: "Spread of ratios",
            about: "One ratio for each instance. The line spans them all, the box holds the \
                    middle half, and the mark is the median.",
            body: bars::spread(rows),
        },
        Section {
            title: "Threads",
            about: "The time on the fewest threads, divided by the time on more.",
            body: by_machine(curves::speed_up),
        },
        Section {
            title: "Time by phase",
            about: "At the largest size of each family. Filter checks the input and decides the \
                    edges that are plainly in or out. Reduce decides exactly what needs no query, \
                    and splits the rest into blocks. Query runs the algorithm on those.",
            body: by_machine(bars::phases),
        },
        Section {
            title: "Batches",
            about: "Asking for many edges at once saves rounds of waiting, and may cost queries.",
            body: curves::batches(rows),
        },
        Section {
            title: "Predictions",
            about: "At error 0 the predictions are right, and at 1 they are random points of the \
                    intervals. With trust γ the proven ratio is 1 + 1/γ if they are right, and \
                    1 + γ whatever they are. Trust 1 ignores them.",
            body: curves::predictions(rows),
        },
        Section {
            title: "Beside other libraries",
            about: "The peers solve an easier problem: they are given every weight. \
                    A shorter bar is faster.",
            body: bars::peers(&results.peers),
        },
        Section {
            title: "Change across versions",
            about: "Each version over the one before it, as a geometric mean of the runs that both \
                    did on one kind of machine. Below 1 is better. The other sections show each \
                    suite's last version.",
            body: bars::versions(&results.rows),
        },
        Section {
            title: "All runs",
            about: "Means over the seeds, and median times. Each run is a line of results.csv.",
            body: by_machine(|rows| {
                let table = html::table(&runs_table(rows), None);
                let parts = [Html::text("Show the table").within("summary"), table];
                parts.into_iter().collect::<Html>().within("details")
            }),
        },
    ]
}
