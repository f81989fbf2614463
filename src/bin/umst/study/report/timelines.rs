//! The section on the history: the changes that were found, and a timeline for each benchmark.

use super::axis::AxisScale;
use super::chart::{Curve, Stroke, figure, grid};
use super::html::{Html, folded, table, titled};
use crate::study::row::ResultRow;
use crate::study::summary::TextTable;
use crate::study::timeline::{Benchmark, Change, ChangeKind, Timelines};
use crate::study::tolerance::Tolerance;
use crate::study::words::{plural, three_digits};
use umst::structures::cold_sort;

const VERSION: AxisScale = AxisScale {
    title: "version, as numbered in the table",
    is_log: false,
    label: |tick| if tick.fract() == 0.0 { tick.to_string() } else { String::new() },
};
const FACTOR: AxisScale =
    AxisScale { title: "over the first version", is_log: true, label: three_digits };
/// The changes beyond these are folded away.
const OPEN_CHANGES: usize = 12;
/// A browser gets slow with more charts, so a larger suite has only those with the greatest changes.
const MOST_CHARTS: usize = 300;
/// Markers on more versions than this would hide their line.
const MOST_MARKERS: usize = 30;

pub fn section(rows: &[ResultRow]) -> Html {
    let all = Timelines::of(&rows.iter().collect::<Vec<_>>());
    let long = all.iter().filter(|timelines| timelines.versions.len() > 1);
    long.map(|timelines| titled(&timelines.title, history(timelines))).collect()
}

fn history(timelines: &Timelines) -> Html {
    let tolerance = Tolerance::default();
    let changes = timelines.changes(tolerance);
    let (open, rest) = changes.split_at(changes.len().min(OPEN_CHANGES));
    let mut runs: Vec<&Benchmark> = timelines.runs.iter().collect();
    cold_sort::sort_by_key(&mut runs, |run| {
        changes.iter().position(|it| it.benchmark == run.name).unwrap_or(usize::MAX)
    });
    runs.truncate(MOST_CHARTS);
    let charts = grid(runs.iter().map(|run| chart(run, tolerance.part)));
    let parts = [
        grid(timelines.overall.iter().map(|all| chart(all, tolerance.all))),
        Html::text(if changes.is_empty() { "There is no step and no drift." } else { "" })
            .within("p"),
        change_table(timelines, open),
        folded(
            &format!("Show {}", plural(rest.len(), "smaller change")),
            change_table(timelines, rest),
        ),
        folded("Show the versions", version_table(timelines)),
        folded(
            &format!(
                "Show the timelines of {} of {}",
                runs.len(),
                plural(timelines.runs.len(), "run")
            ),
            charts,
        ),
    ];
    parts.into_iter().collect()
}

fn chart(benchmark: &Benchmark, tolerance: f64) -> Html {
    let series = benchmark.series.iter().filter(|series| series.points.len() > 1).map(|series| {
        let measure = series.measure;
        let first = series.points[0].1;
        let last = series.points[series.points.len() - 1].1;
        let points =
            series.points.iter().map(|&(version, log)| ((version + 1) as f64, (log - first).exp()));
        Curve {
            name: format!(
                "{}: {} to {}",
                measure.name(),
                measure.show(first.exp()),
                measure.show(last.exp())
            ),
            points: points.filter(|&(_, factor)| FACTOR.can_show(factor)).collect(),
            // These colours are not those of umst's own algorithms.
            colour: 9 + measure as usize,
            stroke: if series.points.len() > MOST_MARKERS { Stroke::Line } else { Stroke::Points },
        }
    });
    let mut series: Vec<Curve> = series.collect();
    let Some(first) = series.first() else { return Html::default() };
    let points = first.points.iter().map(|&(version, _)| (version, 1.0 + tolerance)).collect();
    series.push(Curve {
        name: "the tolerance for time".into(),
        points,
        colour: 1,
        stroke: Stroke::Guide,
    });
    figure(&benchmark.name, [VERSION, FACTOR], &series)
}

fn change_table(timelines: &Timelines, changes: &[Change]) -> Html {
    let lines = changes.iter().map(|change| {
        let kind = if change.kind == ChangeKind::Step { "step" } else { "drift" };
        let versions =
            change.versions.map(|version| timelines.versions[version].0.as_str()).join(" → ");
        let names =
            [change.benchmark.into(), format!("{kind} in {}", change.measure.name()), versions];
        let values = change.values.map(|value| change.measure.show(value));
        names.into_iter().chain([format!("{:.3}", change.factor())]).chain(values).collect()
    });
    let header = &["benchmark", "change", "between", "factor", "from", "to"];
    table(&TextTable { header, names: 3, lines: lines.collect() }, None)
}

fn version_table(timelines: &Timelines) -> Html {
    let lines = timelines.versions.iter().zip(1_usize..).map(|((name, rows), number)| {
        let day =
            rows.iter().filter_map(|row| row.outcome.date.get(..10)).max().unwrap_or_default();
        vec![number.to_string(), name.clone(), day.into()]
    });
    table(
        &TextTable { header: &["number", "version", "date"], names: 3, lines: lines.collect() },
        None,
    )
}
