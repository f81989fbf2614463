//! `umst study`, `umst report` and `umst compare`, as a user runs them.

#![cfg(feature = "cli")]

#[cfg(target_os = "linux")]
mod builds;
mod compare;
mod contest;
mod docs;
mod drift;
mod history;
#[path = "../common/markdown.rs"]
mod markdown;
mod report;
mod resume;
mod runs;
#[cfg(target_os = "linux")]
mod solvers;

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::process::Command;

type Row = BTreeMap<String, String>;

/// A folder to work in.
struct Desk(tempfile::TempDir);

impl Desk {
    fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    /// With a suite `s.toml` of one `[[runs]]` table.
    fn with_suite(keys: &str) -> Self {
        let desk = Self::new();
        desk.write("s.toml", &format!("[[runs]]\n{}", keys.replace("; ", "\n")));
        desk
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    fn write(&self, name: &str, text: &str) {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), text).unwrap();
    }

    /// A folder with stored results.
    fn with_results(folder: &str, results: &str) -> Self {
        let desk = Self::new();
        desk.write(&format!("{folder}/results.csv"), results);
        desk
    }

    /// The environment has only the path, so that the tests are not sharded when they run on a cluster.
    fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_umst"));
        command.args(arguments.split(' ')).current_dir(self.0.path()).env_clear();
        command.envs(std::env::var_os("PATH").map(|path| ("PATH", path)));
        command
    }

    /// Runs umst, checks its exit status, and returns all that it printed.
    #[track_caller]
    fn umst(&self, arguments: &str, status: i32) -> String {
        let output = self.command(arguments).output().unwrap();
        let text = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
        assert_eq!(output.status.code(), Some(status), "umst {arguments}: {text}");
        text
    }

    fn rows(&self, folder: &str) -> Vec<Row> {
        let reader = csv::Reader::from_path(self.path(folder).join("results.csv"));
        reader.unwrap().deserialize().map(Result::unwrap).collect()
    }

    fn untimed_rows(&self, folder: &str) -> Vec<Row> {
        let mut rows = self.rows(folder);
        let by_the_clock = ["second", "repeats", "host_speed", "waited", "date", "seal"];
        rows.iter_mut().for_each(|row| {
            row.retain(|column, _| !by_the_clock.iter().any(|part| column.contains(part)))
        });
        rows
    }

    /// Writes rows as a folder's results.
    fn write_rows(&self, folder: &str, rows: &[Row]) {
        std::fs::create_dir_all(self.path(folder)).unwrap();
        let mut writer = csv::Writer::from_path(self.path(folder).join("results.csv")).unwrap();
        let mut columns: Vec<&String> = rows[0].keys().collect();
        columns.sort_by_key(|&column| column != "format");
        writer.write_record(&columns).unwrap();
        for row in rows {
            writer.write_record(columns.iter().map(|&column| &row[column])).unwrap();
        }
    }
}

fn number(row: &Row, column: &str) -> f64 {
    row[column].parse().unwrap()
}

#[track_caller]
fn assert_holds(text: &str, part: &str) {
    assert!(text.contains(part), "`{part}` is not in: {text}");
}

fn set(row: &mut Row, column: &str, value: impl ToString) {
    row.insert(column.into(), value.to_string());
}

const TIMES: [&str; 3] = ["fastest_seconds", "seconds", "slowest_seconds"];

fn scale(row: &mut Row, columns: &[&str], factor: f64) {
    columns.iter().for_each(|column| set(row, column, number(row, column) * factor));
}
