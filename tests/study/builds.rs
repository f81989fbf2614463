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

/// A shell command that puts a script in the place of `other`, as a new build would.
const REBUILD: &str = "printf '#!/bin/sh\\nexit 7\\n' > next && chmod +x next && mv next other";

/// Runs `other` with the desk at the front of its path, and returns what it printed if it failed.
fn run_other(desk: &Desk, arguments: &[&str]) -> Result<(), String> {
    let path = format!("{}:{}", desk.path("").display(), std::env::var("PATH").unwrap());
    let mut other = Command::new(desk.path("other"));
    other.args(arguments).current_dir(desk.path("")).env_clear().env("PATH", path);
    let output = other.output().unwrap();
    if output.status.success() { Ok(()) } else { Err(String::from_utf8(output.stderr).unwrap()) }
}

/// Another process writes the script, for the reason that `with_other_build` gives.
fn write_script(desk: &Desk, name: &str, text: &str) {
    desk.write("draft", &format!("#!/bin/sh\n{text}\n"));
    let mut install = Command::new("install");
    assert!(install.args(["draft", name]).current_dir(desk.path("")).status().unwrap().success());
}

#[test]
fn solvers_start_after_the_binary_is_rebuilt() {
    let desk = with_other_build();
    desk.write("s.toml", "[[runs]]\nfiles = ['a.csv', 'b.csv']\n");
    desk.write("a.csv", "source,target,lower,upper,weight\na,b,1,3,2\n");
    desk.write("b.csv", "source,target,lower,upper,weight\na,b,1,5,2\n");
    let solver = format!("mine={REBUILD}; echo '! 0'");
    run_other(&desk, &["study", "s.toml", "--solver", &solver]).unwrap();
    let rows = desk.rows("umst-study");
    let of_solver = rows.iter().filter(|row| row["algorithm"] == "mine");
    assert_eq!(of_solver.map(|row| &row["ratio"]).collect::<Vec<_>>(), ["1.0", "1.0"]);
}

/// The stand-in for valgrind runs the lap and counts 5. The rebuild comes just as it is started.
#[test]
fn instructions_are_counted_after_the_binary_is_rebuilt() {
    let desk = with_other_build();
    let count = r#"echo 'totals: 5' > "${4#*=}"; shift 4; exec "$@""#;
    write_script(&desk, "valgrind", &format!("[ $1 = --version ] && exit\n{REBUILD}\n{count}"));
    run_other(&desk, &["study", "s.toml", "--instructions"]).unwrap();
    let rows = desk.rows("umst-study");
    assert_eq!(rows.iter().map(|row| &row["instructions"]).collect::<Vec<_>>(), ["5"; 4]);
}

#[test]
fn turns_never_mix_two_builds() {
    let desk = with_other_build();
    let own = env!("CARGO_BIN_EXE_umst");
    write_script(&desk, "old", &format!("{REBUILD}\nexec '{own}' \"$@\""));
    run_other(&desk, &["study", "s.toml", "--tolerance", "inf", "--against", "./old"]).unwrap();
    desk.umst("report umst-study/new", 0);
    let rows = desk.rows("umst-study/new");
    let builds: BTreeSet<&String> = rows.iter().map(|row| &row["build"]).collect();
    assert_eq!([rows.len(), builds.len()], [4, 1]);

    write_script(&desk, "other", &format!("{REBUILD}\nexec '{own}' \"$@\""));
    assert_holds(&desk.umst("study s.toml --against ./other", 2), "changed during the comparison");
}
