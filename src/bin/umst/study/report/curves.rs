//! The sections that plot one measure against one setting.

use std::f64::consts::FRAC_1_SQRT_2;

use super::axis::AxisScale;
use super::chart::{Curve, Palette, Stroke, figure, grid};
use super::html::Html;
use crate::study::row::{ResultRow, RunSpec};
use crate::study::statistics::{Estimate, exponent, groups, mean, median};
use crate::study::summary::{has_comparable_ratio, largest};
use crate::study::words::{self, Facet, duration, short_count, three_digits};
use umst::structures::cold_sort;

const EDGES: AxisScale = AxisScale { title: "edges", is_log: true, label: short_count };
pub const TIME: AxisScale = AxisScale { title: "time", is_log: true, label: duration };
const WIDTH: AxisScale =
    AxisScale { title: "interval width / weight", is_log: true, label: three_digits };
pub const RATIO: AxisScale =
    AxisScale { title: "query cost / optimum", is_log: false, label: plain };
const THREADS: AxisScale = AxisScale { title: "threads", is_log: true, label: plain };
const SPEED_UP: AxisScale = AxisScale { title: "speed-up", is_log: false, label: plain };
const BATCH: AxisScale = AxisScale { title: "batch size", is_log: true, label: words::count };
const ROUNDS: AxisScale = AxisScale { title: "rounds", is_log: true, label: short_count };
const BUDGET: AxisScale = AxisScale { title: "budget / optimum", is_log: false, label: plain };
const EXCESS: AxisScale = AxisScale { title: "true excess", is_log: false, label: three_digits };
const MAX_EXCESS: AxisScale = AxisScale { title: "max_excess", is_log: false, label: three_digits };
const ERROR: AxisScale = AxisScale { title: "prediction error", is_log: false, label: plain };

fn plain(tick: f64) -> String {
    ((tick * 1e6).round() / 1e6).to_string()
}

pub fn time(rows: &[&ResultRow], palette: &Palette) -> Html {
    let instances = groups(rows.iter().copied(), |row| row.run.instance_name(&[Facet::Size]));
    grid(instances.into_iter().filter_map(|(title, rows)| {
        let solvers = groups(rows, |row| row.run.ranked_name(&[])).into_iter();
        let series = solvers.filter_map(|(name, rows)| {
            let name = format!("{name}: exponent {}", time_exponent(&rows)?);
            let points = median_times(&rows);
            let colour = palette.of(&rows[0].run);
            (points.len() > 1).then_some(Curve { name, points, colour, stroke: Stroke::Points })
        });
        let series: Vec<Curve> = series.collect();
        (!series.is_empty()).then(|| figure(&title, [EDGES, TIME], &series))
    }))
}

fn edges_and_time(row: &&ResultRow) -> Option<(f64, f64)> {
    Some((row.outcome.edges as f64, row.ranked_seconds()?))
        .filter(|&(edges, time)| EDGES.can_show(edges) && TIME.can_show(time))
}

/// How the time of some runs grows with their edges, if they have several sizes.
pub fn time_exponent(rows: &[&ResultRow]) -> Option<Estimate> {
    let fit = exponent(&rows.iter().filter_map(edges_and_time).collect::<Vec<_>>());
    (rows.iter().any(|row| row.run.size != rows[0].run.size) && fit.value.is_finite())
        .then_some(fit)
}

/// One point for each size that was asked for. Some families miss that by a little, which differs with the seed.
fn median_times(rows: &[&ResultRow]) -> Vec<(f64, f64)> {
    let timed = rows.iter().filter_map(|row| Some((row.run.size, edges_and_time(row)?)));
    let mut sizes = groups(timed, |&(size, _)| size);
    cold_sort::sort_by_key(&mut sizes, |&(size, _)| size);
    let points = sizes.into_iter().map(|(_, runs)| {
        let (edges, times): (Vec<f64>, Vec<f64>) = runs.into_iter().map(|(_, point)| point).unzip();
        (median(edges), median(times))
    });
    points.collect()
}

pub fn ratio(rows: &[&ResultRow], palette: &Palette) -> Html {
    // With trust other bounds hold, and those runs have a section of their own.
    let point = |row: &ResultRow| {
        (has_comparable_ratio(row) && row.run.trust.is_none())
            .then_some((row.run.width?, row.outcome.ratio))
    };
    let without = &[Facet::Width, Facet::Threads];
    Plot { palette, without, scales: [WIDTH, RATIO], point, average: mean }.draw(rows, |series| {
        add_guide(series, "proven: 2, deterministic", |_| 2.0);
        add_guide(series, "proven: 1.707, random", |_| 1.0 + FRAC_1_SQRT_2);
    })
}

pub fn speed_up(rows: &[&ResultRow], palette: &Palette) -> Html {
    let point = |row: &ResultRow| Some((row.run.threads as f64, row.outcome.seconds));
    let plot = Plot {
        palette,
        without: &[Facet::Threads],
        scales: [THREADS, SPEED_UP],
        point,
        average: median,
    };
    let rows: Vec<&ResultRow> =
        rows.iter().copied().filter(|row| row.outcome.seconds > 0.0).collect();
    plot.draw(&largest(&rows), |series| {
        for Curve { points, .. } in series.iter_mut() {
            let base = points[0].1;
            points.iter_mut().for_each(|point| point.1 = base / point.1);
        }
        let fewest = series[0].points[0].0;
        add_guide(series, "perfect", |threads| threads / fewest);
    })
}

pub fn batches(rows: &[&ResultRow], palette: &Palette) -> Html {
    let without = &[Facet::Batch, Facet::Threads];
    let point = |row: &ResultRow| Some((row.run.batch? as f64, row.outcome.rounds?));
    let rounds = Plot { palette, without, scales: [BATCH, ROUNDS], point, average: mean };
    let point = |row: &ResultRow| Some((row.run.batch? as f64, row.outcome.ratio));
    let ratios = Plot { palette, without, scales: [BATCH, RATIO], point, average: mean };
    let point = |row: &ResultRow| Some((row.outcome.rounds?, row.outcome.ratio));
    let trade = Plot { palette, without, scales: [ROUNDS, RATIO], point, average: mean };
    let trade = trade.figures(&over_seeds(rows).iter().collect::<Vec<_>>(), |_| ());
    let rounds = rounds.figures(rows, |_| ());
    let ratios = ratios.figures(rows, |series| add_guide(series, "the optimum", |_| 1.0));
    grid(trade.into_iter().chain(rounds).chain(ratios))
}

/// The rows with rounds. Those that differ only in their seed get the mean of their rounds, so that they
/// make one point.
fn over_seeds(rows: &[&ResultRow]) -> Vec<ResultRow> {
    let with_rounds = rows.iter().copied().filter(|row| row.outcome.rounds.is_some());
    let alike = groups(with_rounds, |row| RunSpec { seed: 0, ..row.run.clone() }.work_key());
    let averaged = alike.into_iter().flat_map(|(_, rows)| {
        let rounds = Some(mean(rows.iter().filter_map(|row| row.outcome.rounds)));
        rows.into_iter().cloned().map(move |mut row| {
            row.outcome.rounds = rounds;
            row
        })
    });
    averaged.collect()
}

pub fn budgets(rows: &[&ResultRow], palette: &Palette) -> Html {
    let without = &[Facet::Budget, Facet::Threads];
    let point = |row: &ResultRow| row.run.budget.zip(row.outcome.excess);
    let excess = Plot { palette, without, scales: [BUDGET, EXCESS], point, average: mean };
    let point = |row: &ResultRow| row.run.budget.zip(row.outcome.max_excess);
    let bounds = Plot { palette, without, scales: [BUDGET, MAX_EXCESS], point, average: mean };
    grid([excess, bounds].iter().flat_map(|plot| plot.figures(rows, |_| ())))
}

pub fn predictions(rows: &[&ResultRow], palette: &Palette) -> Html {
    let point = |row: &ResultRow| Some((row.run.prediction_error?, row.outcome.ratio));
    let without = &[Facet::PredictionError, Facet::Threads];
    Plot { palette, without, scales: [ERROR, RATIO], point, average: mean }
        .draw(rows, |series| add_guide(series, "the optimum", |_| 1.0))
}

fn add_guide(series: &mut Vec<Curve>, name: &str, height: impl Fn(f64) -> f64) {
    let mut places: Vec<f64> =
        series.iter().flat_map(|it| &it.points).map(|point| point.0).collect();
    places.sort_unstable_by(f64::total_cmp);
    places.dedup();
    let points = places.into_iter().map(|x| (x, height(x))).collect();
    let colour = series.iter().filter(|series| series.stroke == Stroke::Guide).count();
    series.push(Curve { name: name.into(), points, colour, stroke: Stroke::Guide });
}

/// A chart for each kind of instance, with a line for each solver.
struct Plot<'a> {
    palette: &'a Palette,
    /// The facets that are ignored when runs are grouped into charts and lines.
    without: &'static [Facet],
    scales: [AxisScale; 2],
    point: fn(&ResultRow) -> Option<(f64, f64)>,
    average: fn(Vec<f64>) -> f64,
}

impl Plot<'_> {
    fn draw(&self, rows: &[&ResultRow], finish: fn(&mut Vec<Curve>)) -> Html {
        grid(self.figures(rows, finish))
    }

    fn figures(&self, rows: &[&ResultRow], finish: fn(&mut Vec<Curve>)) -> Vec<Html> {
        let instances = groups(rows.iter().copied(), |row| row.run.instance_name(self.without));
        let figures = instances.into_iter().filter_map(|(title, rows)| {
            let solvers = groups(rows, |row| row.run.ranked_name(self.without)).into_iter();
            let series = solvers.map(|(name, rows)| {
                let points = self.points(&rows);
                let colour = self.palette.of(&rows[0].run);
                Curve { name, points, colour, stroke: Stroke::Points }
            });
            let mut series: Vec<Curve> =
                series.filter(|series| !series.points.is_empty()).collect();
            series.iter().any(|series| series.points.len() > 1).then(|| {
                finish(&mut series);
                figure(&title, self.scales, &series)
            })
        });
        figures.collect()
    }

    /// One point for each setting, from left to right.
    fn points(&self, rows: &[&ResultRow]) -> Vec<(f64, f64)> {
        let [across, up] = self.scales;
        let points = rows.iter().filter_map(|row| (self.point)(row));
        let mut points: Vec<_> =
            points.filter(|&(x, y)| across.can_show(x) && up.can_show(y)).collect();
        cold_sort::sort_by(&mut points, |a, b| a.0.total_cmp(&b.0));
        let average = |same: &[(f64, f64)]| {
            (same[0].0, (self.average)(same.iter().map(|point| point.1).collect()))
        };
        points.chunk_by(|a, b| a.0 == b.0).map(average).collect()
    }
}
