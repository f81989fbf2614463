//! One score for each solver on a reference suite: the geometric mean of its ratios.

use std::collections::HashSet;

use super::row::{ResultRow, RunSpec};
use super::statistics::{Estimate, groups, mean, variance_of_mean};
use super::summary::{TextTable, has_comparable_ratio};
use super::words::Facet;

/// The scores of the finished `rows`. A solver has none unless it has solved every instance that any has.
pub fn score_table(rows: &[&ResultRow]) -> TextTable {
    let scored = rows
        .iter()
        .copied()
        .filter(|row| row.run.suite.starts_with("reference-") && has_comparable_ratio(row));
    let instance = |row: &ResultRow| row.run.instance().work_key();
    let mut lines = Vec::new();
    for (suite, rows) in groups(scored, |&row| &row.run.suite) {
        let instances = rows.iter().map(|row| instance(row)).collect::<HashSet<_>>().len();
        for (solver, mut rows) in groups(rows, |row| row.run.solver_name(&[Facet::Threads])) {
            let mut seen = HashSet::new();
            rows.retain(|row| seen.insert(instance(row)));
            let figures = if rows.len() == instances {
                cells(score(&rows))
            } else {
                ["none".into(), String::new()]
            };
            let names = [suite.clone(), solver, format!("{} of {instances}", rows.len())];
            lines.push(names.into_iter().chain(figures).collect());
        }
    }
    TextTable {
        header: &["suite", "algorithm", "solved", "score", "95% interval"],
        names: 2,
        lines,
    }
}

/// The logarithm of the score. The kinds and sizes are fixed by the suite, so the interval comes from the
/// differences between seeds alone: it is where the score would lie with other seeds.
fn score(rows: &[&ResultRow]) -> Estimate {
    let kinds = groups(rows, |row| RunSpec { seed: 0, ..row.run.instance() }.work_key());
    let logs =
        |rows: &[&&ResultRow]| rows.iter().map(|row| row.outcome.ratio.ln()).collect::<Vec<_>>();
    let value = mean(kinds.iter().map(|(_, rows)| mean(logs(rows))));
    let variance = mean(kinds.iter().map(|(_, rows)| variance_of_mean(&logs(rows))));
    Estimate::new(value, variance / kinds.len() as f64, rows.len() - kinds.len())
}

fn cells(Estimate { value, margin }: Estimate) -> [String; 2] {
    let interval = format!("{:.3} to {:.3}", (value - margin).exp(), (value + margin).exp());
    [format!("{:.3}", value.exp()), if margin.is_finite() { interval } else { String::new() }]
}
