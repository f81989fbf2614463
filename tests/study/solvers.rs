//! Outside solvers, sound and unruly, and what a study says about its surroundings.

use std::process::{Command, Stdio};

use crate::{Desk, assert_holds, number};

/// Two parallel edges, of which the first is the lighter and either answer alone does not show it.
const PAIR: &str = "source,target,lower,upper,weight,cost\na,b,1,3,2.25,1\na,b,2,4,2.5,3\n";

fn with_solver(script: &str) -> Desk {
    let desk = Desk::new();
    desk.write("suite/pair.csv", PAIR);
    desk.write("suite/solver.sh", &format!("read counts; read first; read second\n{script}\n"));
    let solver = "[[solvers]]\nname = 'Mine'\ncommand = 'sh solver.sh'\ntimeout = 2\n";
    desk.write(
        "suite/s.toml",
        &format!("{solver}[[runs]]\nfiles = ['pair.csv']\nalgorithms = ['mine', 'balance']\n"),
    );
    desk
}

#[test]
fn a_solver_is_told_the_limits_and_charged_for_its_questions() {
    let desk = with_solver(
        "echo '? 1 0'; read w; echo '? 0'; read again; echo $counts $second $w > heard; echo '! 0'",
    );
    assert_holds(&desk.umst("study suite/s.toml", 0), "Mine, timed with its pipe");
    assert_eq!(desk.read("suite/heard"), "2 2 0 1 2.0 4.0 3.0 2.5 2.25\n");
    let row = &desk.rows("umst-study")[0];
    assert_eq!(
        ["queries", "cost", "rounds", "ratio"].map(|column| number(row, column)),
        [3.0, 5.0, 2.0, 1.25]
    );
}

#[must_use]
fn is_running(desk: &Desk) -> bool {
    let status =
        std::fs::read_to_string(format!("/proc/{}/status", desk.read("suite/child").trim()));
    status.is_ok_and(|status| !status.contains("zombie"))
}

#[test]
fn an_unruly_solver_gets_no_ratio_and_leaves_nothing_behind() {
    for (script, words) in [
        ("echo '! 0'", "not certain"),
        ("echo '! 0 0'", "its forest"),
        ("echo '!'", "its forest"),
        ("echo '? 2'", "numbered from 0"),
        ("echo hello", "`hello`"),
        ("echo out of ideas >&2; exit 3", "out of ideas"),
        ("echo '? 0 1'; read w; echo '! 0'; exit 3", "failed after its forest"),
        ("trap '' TERM; sleep 600", "within 2s"),
        ("yes '? 0'", "within 2s"),
        ("yes >&2", "within 2s"),
        ("cat /dev/zero", "a line of over"),
    ] {
        let desk = with_solver(&format!("setsid sleep 600 >&- 2>&- & echo $! > child\n{script}"));
        assert_holds(&desk.umst("study suite/s.toml", 1), words);
        let rows = desk.rows("umst-study");
        assert_eq!([&rows[0]["ratio"], &rows[1]["ratio"]], ["", "1.0"]);
        assert_holds(&desk.read("umst-study/report.html"), "1 run failed");
        assert!(!is_running(&desk), "{script}");
    }
}

#[test]
fn a_failed_run_is_tried_again() {
    let desk = with_solver("[ -e mended ] && echo '? 0 1' && read w; echo '! 0'");
    assert_holds(&desk.umst("study suite/s.toml", 1), "leave out 1 failed run");
    assert_holds(&desk.umst("report umst-study --export github", 0), "1 run left out");
    desk.write("suite/mended", "");
    assert!(!desk.umst("study suite/s.toml", 0).contains("repeated"));
    assert_eq!(desk.rows("umst-study").len(), 3);
    assert!(!desk.read("umst-study/report.html").contains("1 run failed"));
}

#[test]
fn a_signal_ends_the_solver_with_the_study() {
    let desk = with_solver("sleep 600 & echo $! > pid; mv pid child; wait");
    desk.write("suite/s.toml", &desk.read("suite/s.toml").replace("timeout = 2", ""));
    let mut study = desk.command("study suite/s.toml").stderr(Stdio::null()).spawn().unwrap();
    while !desk.path("suite/child").exists() {
        std::thread::yield_now();
    }
    Command::new("sh").args(["-c", &format!("kill {}", study.id())]).status().unwrap();
    assert!(!study.wait().unwrap().success());
    assert!((0..500).any(|_| {
        std::thread::sleep(std::time::Duration::from_millis(10));
        !is_running(&desk)
    }));
}

#[test]
fn instances_that_leak_are_warned_of_and_the_reference_suite_has_none() {
    let desk = Desk::with_suite("families = ['grid']; edges = [40]");
    let source = concat!(env!("CARGO_MANIFEST_DIR"), "/c_examples/solver.c");
    assert!(
        Command::new("cc")
            .args([source, "-o"])
            .arg(desk.path("solver"))
            .status()
            .unwrap()
            .success()
    );
    assert_holds(&desk.umst("study s.toml --solver c=./solver", 0), "give the weights away");
    assert_holds(&desk.read("umst-study/report.html"), "give the weights away");
    desk.umst("generate grid --edges 40 -o grid.csv", 0);
    desk.write("file.toml", "[[runs]]\nfiles = ['grid.csv']");
    assert_holds(
        &desk.umst("study file.toml --solver c=./solver --out f", 0),
        "give the weights away",
    );
    assert_holds(&desk.read("f/report.html"), "give the weights away");
    let reference = desk.umst("study reference --edges 40 --solver c=./solver --out r", 0);
    assert!(!reference.contains("warning") && desk.rows("r")[0]["suite"] == "reference-2-resized");
    assert_holds(&desk.umst("study s.toml --solver balance=x", 2), "its name is taken");
}

#[test]
fn the_reference_instances_are_those_of_their_checksums() {
    for suite in [
        include_str!("../../src/bin/umst/study/suites/reference-1.toml"),
        include_str!("../../src/bin/umst/study/suites/reference-2.toml"),
    ] {
        let desk = Desk::new();
        let small = suite.replace("[1_000, 30_000, 1_000_000]", "[1_000]\nrepeats = 1");
        desk.write("small.toml", &small);
        desk.umst("study small.toml", 0);
        desk.write("other.toml", &small.replace("seeds = 3", "seeds = [3]"));
        assert_holds(&desk.umst("study other.toml", 2), "the instance has changed");
    }
}

#[test]
fn a_solver_is_charged_for_its_own_time_and_memory_alone() {
    let used = |work: &str| {
        let desk = with_solver(&format!("{work}; echo '? 0 1'; read w; echo '! 0'"));
        desk.write("suite/s.toml", &desk.read("suite/s.toml").replace("timeout = 2", ""));
        desk.umst("study suite/s.toml", 0);
        ["seconds", "cpu_seconds", "peak_bytes"]
            .map(|column| number(&desk.rows("umst-study")[0], column))
    };
    let [wall, cpu, small] = used("sleep 1");
    let [_, _, large] = used("x=$(head -c 60000000 /dev/zero | tr '\\0' x)");
    assert!(wall >= 1.0 && cpu < wall / 2.0, "{wall} {cpu}");
    assert!(small < 6e7 && large > 6e7, "{small} {large}");
}

#[test]
fn a_solver_gets_a_seed_and_on_request_the_predictions() {
    let desk = with_solver("echo $UMST_SEED $second >> heard; echo '? 0 1'; read w; echo '! 0'");
    let suite = desk.read("suite/s.toml").replace("timeout = 2", "predictions = true");
    desk.write("suite/s.toml", &suite);
    assert_holds(&desk.umst("study suite/s.toml", 2), "add `prediction_errors`");
    desk.write("suite/s.toml", &(suite + "seeds = 2\nprediction_errors = [0]\n"));
    desk.umst("study suite/s.toml --out a", 0);
    desk.umst("study suite/s.toml --out b", 0);
    let heard = desk.read("suite/heard");
    let lines: Vec<(&str, &str)> =
        heard.lines().map(|line| line.split_once(' ').unwrap()).collect();
    assert!(
        lines
            .iter()
            .all(|(seed, edge)| seed.parse::<i32>().unwrap() > 1 && *edge == "0 1 2.0 4.0 3.0 2.5")
    );
    assert!(lines[0] != lines[1] && lines[..2] == lines[2..]);
}

/// `.ci/cluster` does the same under a real mpirun.
#[test]
fn a_rank_that_fails_ends_after_the_others() {
    let desk = with_solver(
        "[ $OMPI_COMM_WORLD_RANK = 0 ] && exit 3; sleep 4; echo '? 0 1'; read w; echo '! 0'",
    );
    desk.write(
        "suite/s.toml",
        &(desk.read("suite/s.toml").replace("timeout = 2", "") + "seeds = 2\n"),
    );
    let rank = |rank: &str, out: &str| {
        let mut command = desk.command(&format!("study suite/s.toml --overlap --out {out}"));
        command.envs([("OMPI_COMM_WORLD_RANK", rank), ("OMPI_COMM_WORLD_SIZE", "2")]);
        command.stdout(Stdio::null()).stderr(Stdio::null()).spawn().unwrap()
    };
    let [mut failing, mut slow, mut alone] =
        [rank("0", "both"), rank("1", "both"), rank("0", "alone")];
    assert_eq!(failing.wait().unwrap().code(), Some(1));
    assert_eq!(desk.read("both/results-1-of-2.csv").lines().count(), 3);
    assert!(slow.wait().unwrap().success() && alone.wait().unwrap().success());
}

#[test]
fn a_study_says_which_share_it_runs_and_if_it_lacks_cores() {
    let desk = Desk::with_suite("families = ['grid']; edges = [40]; seeds = 2; threads = [4096]");
    let output = desk.command("study s.toml").envs([("PMI_RANK", "1"), ("PMI_SIZE", "2")]).output();
    let said = String::from_utf8(output.unwrap().stderr).unwrap();
    assert_holds(&said, "only shard 1/2, since PMI_RANK is 1 and PMI_SIZE is 2");
    assert_holds(&said, "--bind-to none");
}
