//! Each benchmark's figures across the versions in a history, and the changes in them.

mod levels;
mod series;

pub use levels::ChangeKind;
use levels::{Level, Levels};
pub use series::{Measure, Series};

use super::history::builds;
use super::related::related;
use super::row::{ResultRow, RunSpec};
use super::statistics::groups;
use super::tolerance::{
    INSTRUCTIONS, MEMORY_BYTES, MEMORY_SHARE, STANDARD_ERRORS_OF_ALL, STANDARD_ERRORS_OF_GROUP,
    STANDARD_ERRORS_OF_RUN, Tolerance,
};
use umst::structures::cold_sort;

/// One run, or several together, with a series for each measure that it has.
pub struct Benchmark {
    pub name: String,
    pub series: Vec<Series>,
}

impl Benchmark {
    /// `rows` are those of one run, each with the number of its version.
    fn of(rows: &[(usize, &ResultRow)]) -> Self {
        let series = Measure::ALL.into_iter().filter_map(|measure| Series::of(measure, rows));
        Self { name: rows[0].1.run.to_string(), series: series.collect() }
    }

    /// The series of a measure, if its last point is of this version.
    pub fn ends_at(&self, measure: Measure, version: usize) -> Option<&Series> {
        self.series
            .iter()
            .find(|series| series.measure == measure && series.last_version() == version)
    }
}

/// The history of one suite on one kind of machine.
pub struct Timelines<'a> {
    pub title: String,
    /// The name and the rows of each version, oldest first.
    pub versions: Vec<(String, Vec<&'a ResultRow>)>,
    /// Whether this machine has run the suite's newest version.
    pub is_current: bool,
    /// The geometric mean of the runs, unless there is only one.
    pub overall: Option<Benchmark>,
    /// The mean time of each family, size and solver.
    groups: Vec<Benchmark>,
    pub runs: Vec<Benchmark>,
}

pub struct Change<'a> {
    pub benchmark: &'a str,
    pub measure: Measure,
    pub kind: ChangeKind,
    /// The last version on the old level, and the first on the new one.
    pub versions: [usize; 2],
    pub values: [f64; 2],
}

impl Change<'_> {
    pub fn factor(&self) -> f64 {
        self.values[1] / self.values[0]
    }
}

impl<'a> Timelines<'a> {
    pub fn of(rows: &[&'a ResultRow]) -> Vec<Self> {
        let suites = groups(rows.iter().copied(), |&row| &row.run.suite).into_iter();
        let timelines = suites.flat_map(|(_, rows)| {
            let newest = builds(rows.iter().copied()).pop().expect("a suite has a row").1[0];
            groups(rows, |&row| &row.outcome.machine)
                .into_iter()
                .map(|(_, rows)| Self::new(rows, newest))
        });
        timelines.collect()
    }

    fn new(rows: Vec<&'a ResultRow>, newest: &ResultRow) -> Self {
        let versions = builds(rows);
        let ResultRow { run, outcome } = versions[versions.len() - 1].1[0];
        let numbered = versions.iter().enumerate().flat_map(|(version, (_, rows))| {
            rows.iter().filter(|row| !row.has_failed()).map(move |&row| (version, row))
        });
        let works = groups(numbered, |(_, row)| row.run.work_key()).into_iter();
        let mut runs: Vec<_> =
            works.map(|(_, rows)| (&rows[0].1.run, Benchmark::of(&rows))).collect();
        let all = runs.iter_mut().flat_map(|(_, run)| &mut run.series);
        series::share_noise(&mut all.collect::<Vec<_>>());
        let mean = |name, measures: &[Measure], members: Vec<&(&RunSpec, Benchmark)>| {
            let all: Vec<&Series> = members.iter().flat_map(|(_, run)| &run.series).collect();
            let means =
                measures.iter().filter_map(|&measure| Series::mean(measure, &all, versions.len()));
            Benchmark { name, series: means.collect() }
        };
        let overall = mean("all runs together".into(), &Measure::ALL, runs.iter().collect());
        let groups = related(&runs, |(run, _)| run).into_iter();
        let groups = groups.map(|(name, members)| mean(name, &[Measure::Time], members)).collect();
        Self {
            title: format!("Suite {} on {}", run.suite, outcome.machine),
            is_current: run.version == newest.run.version
                && outcome.commit == newest.outcome.commit,
            overall: (runs.len() > 1).then_some(overall),
            groups,
            runs: runs.into_iter().map(|(_, run)| run).collect(),
            versions,
        }
    }

    /// The steps and the drift, for better or worse.
    pub fn changes(&self, tolerance: Tolerance) -> Vec<Change<'_>> {
        self.find(tolerance, |_, levels| levels.changes())
    }

    /// The series that end, at the last version, above an earlier level.
    pub fn regressions(&self, tolerance: Tolerance) -> Vec<Change<'_>> {
        self.find(tolerance, |series, levels| {
            let rise =
                levels.regression().filter(|_| series.last_version() + 1 == self.versions.len());
            rise.map(|levels| (ChangeKind::Total, levels)).into_iter().collect()
        })
    }

    /// The changes of all runs together, then of groups, and then of single runs, each with the largest first.
    fn find(
        &self,
        tolerance: Tolerance,
        pick: impl for<'l> Fn(&Series, &'l Levels) -> Vec<(ChangeKind, [&'l Level; 2])>,
    ) -> Vec<Change<'_>> {
        let scopes = [
            (self.overall.as_slice(), (tolerance.all, STANDARD_ERRORS_OF_ALL)),
            (&self.groups[..], (tolerance.part, STANDARD_ERRORS_OF_GROUP)),
            (&self.runs[..], (tolerance.part, STANDARD_ERRORS_OF_RUN)),
        ];
        let mut all = Vec::new();
        for (benchmarks, time) in scopes {
            let first = all.len();
            for Benchmark { name, series } in benchmarks {
                for series in series {
                    let levels = levels(series, time);
                    let changes = pick(series, &levels).into_iter();
                    all.extend(
                        changes.filter_map(|(kind, levels)| change(name, series, kind, levels)),
                    );
                }
            }
            cold_sort::sort_by(&mut all[first..], |one, other| {
                other.factor().ln().abs().total_cmp(&one.factor().ln().abs())
            });
        }
        all
    }

    pub fn describe(&self, change: &Change) -> String {
        let [from, to] = change.versions.map(|version| &self.versions[version].0);
        let [old, new] = change.values.map(|value| change.measure.show(value));
        let benchmark = change.benchmark;
        let measure = change.measure.name();
        let factor = change.factor();
        format!(
            "{benchmark}: {factor:.2} times the {measure} ({old} to {new}), between {from} and {to}"
        )
    }
}

/// `time` is the tolerance and the number of standard errors for a series of times.
fn levels(series: &Series, time: (f64, f64)) -> Levels {
    let (tolerance, errors) = match series.measure {
        Measure::Time => time,
        Measure::Instructions => (INSTRUCTIONS, STANDARD_ERRORS_OF_ALL),
        Measure::Memory => (MEMORY_SHARE, STANDARD_ERRORS_OF_ALL),
        Measure::Cost => (0.0, 0.0),
    };
    Levels::new(&series.logs(), series.noise, tolerance, errors)
}

fn change<'a>(
    benchmark: &'a str,
    series: &Series,
    kind: ChangeKind,
    [from, to]: [&Level; 2],
) -> Option<Change<'a>> {
    let versions = [from.places.end - 1, to.places.start].map(|place| series.points[place].0);
    let measure = series.measure;
    let values = [from.log.exp(), to.log.exp()];
    let is_slight = measure == Measure::Memory && (values[1] - values[0]).abs() <= MEMORY_BYTES;
    (!is_slight).then_some(Change { benchmark, measure, kind, versions, values })
}
