//! The newest results in the forms that trackers and papers take.

use std::collections::{BTreeMap, HashMap};
use std::str::FromStr;

use serde_json::{Value, json};

use super::Results;
use super::results::list;
use super::row::{ResultRow, RunOutcome};
use super::score::score_table;
use super::summary::{TextTable, largest, ratio_table, ratios, runs_table};
use umst::structures::cold_sort;

#[derive(Clone, Copy)]
pub enum Export {
    Bencher,
    Github,
    Markdown,
    Latex,
}

impl FromStr for Export {
    type Err = String;

    fn from_str(name: &str) -> Result<Self, String> {
        match name {
            "bencher" => Ok(Self::Bencher),
            "github" => Ok(Self::Github),
            "markdown" => Ok(Self::Markdown),
            "latex" => Ok(Self::Latex),
            _ => Err("choose from bencher, github, markdown and latex".into()),
        }
    }
}

impl Export {
    /// A warning that names the runs which no export has.
    pub fn omissions(results: &Results) -> Option<String> {
        let failed = results.newest().into_iter().filter(|row| row.has_failed());
        list("left out, since their solver failed", failed.map(|row| &row.run))
    }

    pub fn of(self, results: &Results) -> String {
        let mut rows = results.newest();
        rows.retain(|row| !row.has_failed());
        let tables = |write: fn(&TextTable) -> String| {
            let tables =
                [runs_table(&largest(&rows)), ratio_table(&ratios(&rows)), score_table(&rows)];
            tables
                .iter()
                .filter(|table| !table.lines.is_empty())
                .map(write)
                .collect::<Vec<_>>()
                .join("\n")
        };
        match self {
            Self::Bencher => format!(
                "{:#}\n",
                Value::from_iter(
                    latest_by_name(&rows, results).map(|(name, row)| (name, bencher(row)))
                )
            ),
            Self::Github => format!(
                "{:#}\n",
                Value::from_iter(
                    latest_by_name(&rows, results).flat_map(|(name, row)| github(name, row))
                )
            ),
            Self::Markdown => tables(markdown),
            Self::Latex => tables(latex),
        }
    }
}

/// The latest row of each run, under a name that stays the same as the history grows. The name includes the
/// machine, unless that is the first on which the run was measured.
fn latest_by_name<'a>(
    rows: &[&'a ResultRow],
    history: &Results,
) -> impl Iterator<Item = (String, &'a ResultRow)> {
    let series = |row: &ResultRow| (row.run.suite.clone(), row.run.work_key());
    let first_machines: HashMap<_, _> =
        history.rows.iter().rev().map(|row| (series(row), &row.outcome.machine)).collect();
    let mut rows: Vec<&ResultRow> =
        rows.iter().copied().filter(|row| row.outcome.seconds.is_finite()).collect();
    cold_sort::sort_by_key(&mut rows, |row| &row.outcome.date);
    let entry = |row @ ResultRow { run, outcome }: &'a ResultRow| {
        let is_first = *first_machines[&series(row)] == outcome.machine;
        let machine = if is_first { String::new() } else { format!(" on {}", outcome.machine) };
        (format!("{}: {run}{machine}", run.suite), row)
    };
    rows.into_iter().map(entry).collect::<BTreeMap<_, _>>().into_iter()
}

/// The measures beside the time, each with its unit. For all of them less is better.
fn counts(
    ResultRow { run, outcome }: &ResultRow,
) -> impl Iterator<Item = (&'static str, &'static str, f64)> {
    let cpu_seconds = outcome.cpu_seconds.filter(|_| run.outside);
    let all = [
        ("cpu-time", "ns", cpu_seconds.map(|seconds| (seconds * 1e9).round())),
        ("query-cost", "cost", Some(outcome.cost)),
        ("peak-memory", "bytes", outcome.peak_bytes.map(|bytes| bytes as f64)),
        ("instructions", "instructions", outcome.instructions.map(|count| count as f64)),
    ];
    all.into_iter().filter_map(|(name, unit, value)| {
        Some((name, unit, value.filter(|value| value.is_finite())?))
    })
}

fn nanoseconds(outcome: &RunOutcome) -> [f64; 3] {
    [outcome.seconds, outcome.fastest_seconds, outcome.slowest_seconds]
        .map(|time| (time * 1e9).round())
}

/// Bencher Metric Format.
fn bencher(row: &ResultRow) -> Value {
    let [value, lower, upper] = nanoseconds(&row.outcome);
    let latency =
        ("latency", json!({ "value": value, "lower_value": lower, "upper_value": upper }));
    counts(row).map(|(name, _, value)| (name, json!({ "value": value }))).chain([latency]).collect()
}

/// The form that github-action-benchmark takes as `customSmallerIsBetter`.
fn github(name: String, row: &ResultRow) -> impl Iterator<Item = Value> {
    let [value, lower, upper] = nanoseconds(&row.outcome);
    let range = format!("{lower:.0} to {upper:.0}");
    let time = json!({ "name": name, "unit": "ns", "value": value, "range": range });
    let count = move |(measure, unit, value)| json!({ "name": format!("{name}, {measure}"), "unit": unit, "value": value });
    [time].into_iter().chain(counts(row).map(count))
}

fn markdown(table: &TextTable) -> String {
    let escape = |letter: char| {
        if "\\|*_`<[&~".contains(letter) { format!("\\{letter}") } else { letter.into() }
    };
    let line = |cells: Vec<String>| format!("| {} |\n", cells.join(" | "));
    let mut lines: Vec<String> = table.escaped(escape).map(line).collect();
    let rule = |column| if column < table.names { "---" } else { "---:" }.to_owned();
    lines.insert(1, line((0..table.header.len()).map(rule).collect()));
    lines.concat()
}

/// It needs no package.
fn latex(table: &TextTable) -> String {
    let escape = |letter| match letter {
        '&' | '%' | '$' | '#' | '_' | '{' | '}' => format!("\\{letter}"),
        '<' | '>' | '|' => format!("${letter}$"),
        '\\' => "\\textbackslash{}".into(),
        '~' | '^' => format!("\\{letter}{{}}"),
        '[' | '*' => format!("{{{letter}}}"),
        'µ' => "$\\mu$".into(),
        _ => letter.into(),
    };
    let mut lines: Vec<String> =
        table.escaped(escape).map(|cells| cells.join(" & ") + " \\\\\n").collect();
    lines.insert(1, "\\hline\n".into());
    let columns = "l".repeat(table.names) + &"r".repeat(table.header.len() - table.names);
    format!(
        "\\begin{{tabular}}{{{columns}}}\n\\hline\n{}\\hline\n\\end{{tabular}}\n",
        lines.concat()
    )
}
