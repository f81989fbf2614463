//! The built-in suites and the snippets of `docs/studies.md` run as written.

use std::path::Path;
use std::process::Command;

use crate::markdown::code_blocks;
use crate::{Desk, assert_holds};

const DOCS: &str =
    concat!(include_str!("../../docs/studies.md"), include_str!("../../docs/regressions.md"));

fn blocks(language: &str) -> impl Iterator<Item = &'static str> {
    code_blocks(DOCS)
        .into_iter()
        .filter(move |block| block.info == language)
        .map(|block| block.text)
}

#[test]
fn every_built_in_suite_runs_and_is_in_the_docs() {
    let help = Desk::new().umst("study --help", 0);
    let (_, list) = help.split_once("A TOML file, or one of ").unwrap();
    let suites: Vec<&str> = list.split(" [").next().unwrap().trim().split(", ").collect();
    assert!(suites.len() >= 12, "{suites:?}");
    // The snippets' test runs the one that needs files.
    for suite in suites.into_iter().filter(|&suite| suite != "tsplib") {
        assert_holds(DOCS, &format!("| `{suite}` |"));
        let desk = Desk::new();
        assert_holds(&desk.umst(&format!("study {suite} --edges 40"), 0), "mean ratio");
        assert_holds(&desk.read("umst-study/report.html"), &format!("Suite {suite}"));
    }
}

#[test]
fn every_column_is_in_the_docs() {
    let desk = Desk::with_suite("families = ['grid']; edges = [10]");
    desk.umst("study s.toml", 0);
    desk.rows("umst-study")[0].keys().for_each(|column| assert_holds(DOCS, &format!("`{column}`")));
}

/// The scripts in `.ci` run the snippets that need cargo or a cluster's tools.
#[cfg(unix)]
#[test]
fn the_snippets_run() {
    let desk = Desk::new();
    desk.write("mine.toml", blocks("toml").next().unwrap());
    desk.write("outside.toml", blocks("toml").nth(1).unwrap());
    desk.write("solver.py", include_str!("../../examples/solver.py"));
    let has_python = Command::new("python3").arg("--version").output().is_ok();
    // Triangles stand in for TSPLIB's files, which are not ours to ship.
    let triangle = "NAME: t\nTYPE: TSP\nDIMENSION: 3\nEDGE_WEIGHT_TYPE: EUC_2D\n\
                    NODE_COORD_SECTION\n1 0 0\n2 3 0\n3 0 4\nEOF\n";
    let names = include_str!("../../src/bin/umst/study/suites/tsplib.toml").split('"');
    names
        .filter(|name| name.ends_with(".tsp"))
        .for_each(|name| desk.write(&format!("tsp/{name}"), triangle));

    let folder = Path::new(env!("CARGO_BIN_EXE_umst")).parent().unwrap();
    let path = format!("{}:{}", folder.display(), std::env::var("PATH").unwrap());
    let can_run =
        |script: &&str| script.starts_with("umst ") && (has_python || !script.contains("outside"));
    for script in blocks("sh").filter(can_run) {
        let mut shell = Command::new("/bin/sh");
        shell.args(["-ec", script]).current_dir(desk.path("")).env_clear().env("PATH", &path);
        let output = shell.output().unwrap();
        assert!(output.status.success(), "{script}: {}", String::from_utf8_lossy(&output.stderr));
    }
    assert_holds(&desk.read("history/report.html"), "Change across versions");
    assert_eq!(desk.read("bencher.json").matches("latency").count(), desk.rows("after").len());
    assert_eq!(desk.rows("reproduction").len(), 19 * 2 * 2 * 100);
}
