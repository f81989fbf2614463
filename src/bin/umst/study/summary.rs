//! Tables of results, for the terminal and the report.

use std::collections::HashMap;
use std::fmt;

use super::history::newest;
use super::row::{OPTIMUM, Outcome, Row};
use super::score::score_table;
use super::statistics::{groups, mean, median, quantile};
use super::words::{Facet, count, duration, memory, plural, short_count, three_digits};
use super::{Results, Suite};
use umst::Algorithm;

/// A table that is longer than this is left to the report.
const MOST_LINES: usize = 60;

pub struct Table {
    pub header: &'static [&'static str],
    /// So many columns hold names, and the others hold numbers.
    pub names: usize,
    pub lines: Vec<Vec<String>>,
}

impl Results {
    /// The largest instances of a suite, and the ratios on all of them.
    pub fn summary(&self, suite: &Suite) -> String {
        let version = suite.version();
        let is_own = |row: &&Row| row.run.suite == suite.name && row.run.version == version;
        let (failed, rows): (Vec<&Row>, Vec<&Row>) =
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
pub fn largest<'a>(rows: &[&'a Row]) -> Vec<&'a Row> {
    let mut sizes = HashMap::new();
    for Row { run, .. } in rows {
        let size = sizes.entry((&run.family, &run.file)).or_insert(0);
        *size = run.size.max(*size);
    }
    let is_largest = |row: &&Row| sizes[&(&row.run.family, &row.run.file)] == row.run.size;
    rows.iter().copied().filter(is_largest).collect()
}

/// The rows that differ only in their seed, under the names of their instance and solver.
pub fn over_seeds<'a>(rows: &[&'a Row]) -> Vec<((String, String), Vec<&'a Row>)> {
    groups(rows.iter().copied(), |row| (row.run.instance_name(&[]), row.run.solver_name(&[])))
}

/// The CPU time has a column only beside an outside solver, whose wall time includes its pipe.
pub fn runs_table(rows: &[&Row]) -> Table {
    let header =
        &["instance", "algorithm", "queries", "ratio", "time", "edges/s", "memory", "CPU time"];
    let header = &header[..header.len() - usize::from(!rows.iter().any(|row| row.run.outside))];
    let lines = over_seeds(rows).into_iter().map(|((instance, solver), rows)| {
        let all = |of: fn(&Outcome) -> f64| rows.iter().map(move |row| of(&row.outcome));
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
    Table { header, names: 2, lines: lines.collect() }
}

/// CUT-WEIGHT answers a harder question than the optimum does, so its ratio says nothing of it. Nor does
/// that of a run which a budget may have stopped.
pub fn competes(row: &Row) -> bool {
    ![OPTIMUM, Algorithm::CutWeight.name()].contains(&row.run.algorithm.as_str())
        && row.run.budget.is_none()
}

/// The ratios of each algorithm and placement, one for each instance.
pub fn ratios(rows: &[&Row]) -> Vec<([String; 2], Vec<f64>)> {
    let name = |row: &&Row| {
        let placement = if row.run.width.is_some() { &row.run.placement } else { "own limits" };
        [row.run.solver_name(&[Facet::Threads]), placement.into()]
    };
    let ratios = groups(rows.iter().copied().filter(|row| competes(row)), name);
    let ratios = ratios.into_iter().map(|(name, rows)| {
        let instances = groups(rows, |row| row.run.instance().work());
        (name, instances.iter().map(|(_, rows)| rows[0].outcome.ratio).collect())
    });
    ratios.collect()
}

pub fn ratio_table(ratios: &[([String; 2], Vec<f64>)]) -> Table {
    let lines = ratios.iter().map(|(names, ratios)| {
        let at = |share| quantile(ratios.iter().copied(), share);
        let figures = [mean(ratios.iter().copied()), at(0.0), at(1.0)].map(|x| format!("{x:.3}"));
        names.iter().cloned().chain([count(ratios.len() as f64)]).chain(figures).collect()
    });
    let header = &["algorithm", "placement", "instances", "mean ratio", "least", "most"];
    Table { header, names: 2, lines: lines.collect() }
}

/// The runs that have a budget.
fn excess_table(rows: &[&Row]) -> Table {
    let limited = rows.iter().copied().filter(|row| row.run.budget.is_some());
    let solvers = groups(limited, |row| row.run.solver_name(&[Facet::Threads]));
    let lines = solvers.into_iter().map(|(solver, rows)| {
        let average = |of: fn(&Outcome) -> Option<f64>| {
            three_digits(mean(rows.iter().filter_map(|row| of(&row.outcome))))
        };
        vec![solver, average(|outcome| outcome.excess), average(|outcome| outcome.max_excess)]
    });
    Table {
        header: &["algorithm", "mean excess", "mean max_excess"],
        names: 1,
        lines: lines.collect(),
    }
}

impl Table {
    /// The header and the lines, with each letter of their cells replaced.
    pub fn escaped(&self, escape: fn(char) -> String) -> impl Iterator<Item = Vec<String>> {
        let cell = move |cell: &str| cell.chars().map(escape).collect();
        let lines = self.lines.iter().map(move |line| line.iter().map(|text| cell(text)).collect());
        [self.header.iter().map(|name| cell(name)).collect()].into_iter().chain(lines)
    }
}

impl fmt::Display for Table {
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
