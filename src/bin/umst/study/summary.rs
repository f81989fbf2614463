//! Tables of results, for the terminal and the report.

use std::collections::HashMap;
use std::fmt;

use super::history::newest;
use super::row::{OPTIMUM, ResultRow, RunOutcome};
use super::score::score_table;
use super::statistics::{groups, mean, median, quantile};
use super::words::{Facet, count, duration, memory, plural, short_count, three_digits};
use super::{Results, Suite};
use umst::Algorithm;

/// A table that is longer than this is left to the report.
const MOST_LINES: usize = 60;

pub struct TextTable {
    pub header: &'static [&'static str],
    /// How many columns at the left hold names. The others hold numbers, and are aligned to the right.
    pub names: usize,
    pub lines: Vec<Vec<String>>,
}

impl Results {
    /// The largest instances of a suite, and the ratios on all of them.
    pub fn summary(&self, suite: &Suite) -> String {
        let version = suite.version();
        let is_own = |row: &&ResultRow| row.run.suite == suite.name && row.run.version == version;
        let (failed, rows): (Vec<&ResultRow>, Vec<&ResultRow>) =
            newest(self.rows.iter().filter(is_own)).into_iter().partition(|row| row.has_failed());
        let failed = failed.len();
        let omitted = (failed > 0 && !rows.is_empty())
            .then(|| format!("These tables leave out {}.\n\n", plural(failed, "failed run")));
        let tables = [
            runs_table(&largest(&rows)),
            ratio_table(&ratios(&rows)),
            excess_table(&rows),
            score_table(&rows),
        ];
        let shown = tables.iter().filter(|table| (1..=MOST_LINES).contains(&table.lines.len()));
        shown.map(|table| format!("{table}\n")).chain(omitted).collect()
    }
}

/// The rows at the largest size of each family, and those of the files.
pub fn largest<'a>(rows: &[&'a ResultRow]) -> Vec<&'a ResultRow> {
    let mut sizes = HashMap::new();
    for ResultRow { run, .. } in rows {
        let size = sizes.entry((&run.family, &run.file)).or_insert(0);
        *size = run.size.max(*size);
    }
    let is_largest = |row: &&ResultRow| sizes[&(&row.run.family, &row.run.file)] == row.run.size;
    rows.iter().copied().filter(is_largest).collect()
}

/// The rows that differ only in their seed, under the names of their instance and solver.
pub fn over_seeds<'a>(rows: &[&'a ResultRow]) -> Vec<((String, String), Vec<&'a ResultRow>)> {
    groups(rows.iter().copied(), |row| (row.run.instance_name(&[]), row.run.solver_name(&[])))
}

/// A line for each instance and solver. The CPU time is shown only if there is an outside solver, whose wall
/// time includes its pipe.
pub fn runs_table(rows: &[&ResultRow]) -> TextTable {
    let header =
        &["instance", "algorithm", "queries", "ratio", "time", "edges/s", "memory", "CPU time"];
    let header = &header[..header.len() - usize::from(!rows.iter().any(|row| row.run.outside))];
    let lines = over_seeds(rows).into_iter().map(|((instance, solver), rows)| {
        let all = |of: fn(&RunOutcome) -> f64| rows.iter().map(move |row| of(&row.outcome));
        let peak = rows.iter().filter_map(|row| row.outcome.peak_bytes).max();
        let cpu = median(rows.iter().filter_map(|row| row.outcome.cpu_seconds));
        let cells = [
            instance,
            solver,
            count(mean(all(|outcome| outcome.queries))),
            format!("{:.3}", mean(all(|outcome| outcome.ratio))),
            duration(median(all(|outcome| outcome.seconds))),
            short_count(median(all(|outcome| outcome.edges_per_second))),
            peak.map(|peak| memory(peak as f64)).unwrap_or_default(),
            if cpu.is_nan() { String::new() } else { duration(cpu) },
        ];
        cells[..header.len()].to_vec()
    });
    TextTable { header, names: 2, lines: lines.collect() }
}

/// Whether a row's ratio can be ranked against others. That of CUT-WEIGHT cannot, since it answers a harder
/// question than the optimum does, and neither can that of a run which a budget may have stopped.
pub fn has_comparable_ratio(row: &ResultRow) -> bool {
    ![OPTIMUM, Algorithm::CutWeight.name()].contains(&row.run.algorithm.as_str())
        && row.run.budget.is_none()
}

/// The ratios of each algorithm and placement, one for each instance.
pub fn ratios(rows: &[&ResultRow]) -> Vec<([String; 2], Vec<f64>)> {
    let name = |row: &&ResultRow| {
        let placement = if row.run.width.is_some() { &row.run.placement } else { "own limits" };
        [row.run.solver_name(&[Facet::Threads]), placement.into()]
    };
    let ratios = groups(rows.iter().copied().filter(|row| has_comparable_ratio(row)), name);
    let ratios = ratios.into_iter().map(|(name, rows)| {
        let instances = groups(rows, |row| row.run.instance().work_key());
        (name, instances.iter().map(|(_, rows)| rows[0].outcome.ratio).collect())
    });
    ratios.collect()
}

pub fn ratio_table(ratios: &[([String; 2], Vec<f64>)]) -> TextTable {
    let lines = ratios.iter().map(|(names, ratios)| {
        let at = |share| quantile(ratios.iter().copied(), share);
        let figures = [mean(ratios.iter().copied()), at(0.0), at(1.0)].map(|x| format!("{x:.3}"));
        names.iter().cloned().chain([count(ratios.len() as f64)]).chain(figures).collect()
    });
    let header = &["algorithm", "placement", "instances", "mean ratio", "least", "most"];
    TextTable { header, names: 2, lines: lines.collect() }
}

/// The mean excess of each solver, over the runs that have a budget.
fn excess_table(rows: &[&ResultRow]) -> TextTable {
    let limited = rows.iter().copied().filter(|row| row.run.budget.is_some());
    let solvers = groups(limited, |row| row.run.solver_name(&[Facet::Threads]));
    let lines = solvers.into_iter().map(|(solver, rows)| {
        let average = |of: fn(&RunOutcome) -> Option<f64>| {
            three_digits(mean(rows.iter().filter_map(|row| of(&row.outcome))))
        };
        vec![solver, average(|outcome| outcome.excess), average(|outcome| outcome.max_excess)]
    });
    TextTable {
        header: &["algorithm", "mean excess", "mean max_excess"],
        names: 1,
        lines: lines.collect(),
    }
}

impl TextTable {
    /// The header and the lines, with each letter of their cells replaced.
    pub fn escaped(&self, escape: fn(char) -> String) -> impl Iterator<Item = Vec<String>> {
        let cell = move |cell: &str| cell.chars().map(escape).collect();
        let lines = self.lines.iter().map(move |line| line.iter().map(|text| cell(text)).collect());
        [self.header.iter().map(|name| cell(name)).collect()].into_iter().chain(lines)
    }
}

impl fmt::Display for TextTable {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let header = self.header.iter().map(|&name| name.into()).collect();
        let lines = || [&header].into_iter().chain(&self.lines);
        let width = |column: usize| lines().map(|line| line[column].chars().count()).max();
        let widths: Vec<usize> = (0..self.header.len()).filter_map(width).collect();
        for line in lines() {
            let cells = line.iter().zip(&widths).enumerate().map(|(column, (cell, &width))| {
                if column < self.names {
                    format!("{cell:width$}")
                } else {
                    format!("{cell:>width$}")
                }
            });
            writeln!(out, "{}", cells.collect::<Vec<_>>().join("  ").trim_end())?;
        }
        Ok(())
    }
}
