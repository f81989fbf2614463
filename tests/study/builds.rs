//! Binaries of one version that share a folder.

use std::collections::BTreeSet;
use std::process::Command;

use crate::{Desk, TIMES, assert_holds, scale, set};

const SUITE: &str = "families = ['grid']; edges = [100, 400]; repeats = 1";

/// With `other`, a copy of the binary that has a byte more. Another process writes it, since a file cannot be
/// run while a test that forks on another thread has it open.
fn with_other_build() -> Desk {
    let desk = Desk::with_suite(SUITE);
    let mut shell = Command::new("sh");
    shell.args(["-c", "cp \"$0\" other && echo >> other", env!("CARGO_BIN_EXE_umst")]);
    assert!(shell.current_dir(desk.path("")).status().unwrap().success());
    desk
}

#[test]
fn only_the_build_that_made_a_row_resumes_it() {
    let desk = with_other_build();
    desk.umst("study s.toml", 0);
    let mut other = Command::new(desk.path("other"));
    assert!(
        other
            .args(["study", "s.toml"])
            .env_clear()
            .current_dir(desk.path(""))
            .output()
            .unwrap()
            .status
            .success()
    );
    let rows = desk.rows("umst-study");
    let builds: BTreeSet<&String> = rows.iter().map(|row| &row["build"]).collect();
    assert_eq!([rows.len(), builds.len()], [8, 2]);
    let page = desk.read("umst-study/report.html");
    assert_holds(&page, "Suite s: 4 verified runs");
    builds.iter().for_each(|build| assert_holds(&page, &format!("build {}", &build[..9])));

    // The first build's rows are no longer the newest, so it must not leave the other's to stand for it.
    assert!(!desk.umst("study s.toml", 0).contains("holds"));
    assert_holds(&desk.umst("study s.toml", 0), "holds 4 of the 4 runs");
}

#[test]
fn a_comparison_in_turns_is_measured_afresh_and_has_a_report() {
    let desk = with_other_build();
    let own = env!("CARGO_BIN_EXE_umst");
    let builds = ["./other", own].map(|binary| {
        let mut study = desk.command("study s.toml --out turns --strict --tolerance inf --against");
        assert!(study.arg(binary).output().unwrap().status.success());
        assert_holds(&desk.read("turns/report.html"), "</html>");
        desk.umst("report turns/old", 0);
        let rows = desk.rows("turns/old");
        assert_eq!(rows.len(), 4);
        rows[0]["build"].clone()
    });
    assert_ne!(builds[0], builds[1]);
    assert_eq!(desk.rows("turns/earlier-1/old")[0]["build"], builds[0]);
    assert_holds(&desk.umst("study s.toml --against ./absent", 2), "no such file");
    assert_holds(&desk.umst("study s.toml --tolerance 5%", 2), "--against");
}

#[test]
fn what_one_side_lacks_is_named() {
    let desk = Desk::with_results("new", include_str!("format-3/results.csv"));
    let mut rows = desk.rows("new");
    rows.iter_mut().for_each(|row| scale(row, &TIMES, 1.01));
    desk.write_rows("whole", &rows);
    desk.write_rows("part", &rows[..1]);
    set(&mut rows[0], "instructions", 1000);
    desk.write_rows("counted", &rows);
    desk.umst("compare whole new --strict", 0);
    assert_holds(&desk.umst("compare part new --strict", 1), "lack of an old result");
    assert_holds(&desk.umst("compare counted new", 0), "instructions that were NOT compared");
}
