//! The charts that set the solvers of a contest against each other.

use super::axis::AxisScale;
use super::chart::{Curve, Palette, Stroke, figure, grid};
use super::contest::{COST, Contest, Metric, TIME, by_cost, by_time};
use super::curves;
use super::html::Html;
use crate::study::row::ResultRow;
use crate::study::statistics::geometric_mean;
use crate::study::summary::has_comparable_ratio;
use crate::study::words::{plural, three_digits};

const SHARE: AxisScale =
    AxisScale { title: "share of the instances", is_log: false, label: three_digits };
/// A profile over fewer instances than this shows only chance.
const FEWEST_INSTANCES: usize = 10;

/// A point for each solver that has finished every instance of its contest.
pub fn cost_against_time(rows: &[&ResultRow], palette: &Palette) -> Html {
    let rows: Vec<&ResultRow> =
        rows.iter().copied().filter(|row| has_comparable_ratio(row)).collect();
    let figures = by_time(&rows).into_iter().filter_map(|contest| {
        let series = contest.solvers.iter().enumerate().filter_map(|(solver, (name, run))| {
            let [time, ratio] = [TIME, |row| row.outcome.ratio]
                .map(|of| geometric_mean(contest.figures(solver, of)));
            (curves::TIME.can_show(time) && curves::RATIO.can_show(ratio)).then(|| Curve {
                name: name.clone(),
                points: vec![(time, ratio)],
                colour: palette.of(run),
                stroke: Stroke::Points,
            })
        });
        let series: Vec<Curve> = series.collect();
        let caption = format!("On {}", plural(contest.instances.len(), "instance"));
        (series.len() > 1).then(|| figure(&caption, [curves::TIME, curves::RATIO], &series))
    });
    grid(figures)
}

/// Performance profiles (Dolan and Moré, 2002): for each solver, the share of the instances on which it is
/// within a factor of the best. A run that has failed is within none.
pub fn charts(rows: &[&ResultRow], palette: &Palette) -> Html {
    let measures = [
        (by_time(rows), TIME, "Time", "time / the fastest"),
        (by_cost(rows), COST, "Query cost", "cost / the cheapest"),
    ];
    grid(measures.iter().flat_map(|(contests, of, measure, axis)| {
        let large = contests.iter().filter(|contest| contest.instances.len() >= FEWEST_INSTANCES);
        large.map(|contest| profile(contest, *of, (measure, axis), palette))
    }))
}

fn profile(
    contest: &Contest,
    of: Metric,
    (measure, title): (&str, &'static str),
    palette: &Palette,
) -> Html {
    let factors = contest.factors(of);
    let end =
        factors.iter().flatten().copied().filter(|factor| factor.is_finite()).fold(1.01, f64::max);
    let series = contest.solvers.iter().zip(&factors).map(|((name, run), factors)| Curve {
        name: name.clone(),
        points: steps(factors, end),
        colour: palette.of(run),
        stroke: Stroke::Line,
    });
    let across = AxisScale {
        title,
        is_log: end > 4.0,
        label: |tick| ((tick * 1e4).round() / 1e4).to_string(),
    };
    let caption = format!("{measure}, on {}", plural(contest.instances.len(), "instance"));
    figure(&caption, [across, SHARE], &series.collect::<Vec<_>>())
}

fn steps(factors: &[f64], end: f64) -> Vec<(f64, f64)> {
    let mut finite: Vec<f64> =
        factors.iter().copied().filter(|factor| factor.is_finite()).collect();
    finite.sort_unstable_by(f64::total_cmp);
    let share = |count: usize| count as f64 / factors.len() as f64;
    let rises = finite
        .iter()
        .zip(0..)
        .flat_map(|(&at, below)| [(at, share(below)), (at, share(below + 1))]);
    [(1.0, 0.0)].into_iter().chain(rises).chain([(end, share(finite.len()))]).collect()
}
