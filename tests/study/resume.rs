//! Studies that are interrupted, or split into shards.

use std::process::Stdio;

use crate::{Desk, assert_holds};

const SMALL: &str = "families = ['grid', 'random']; edges = [100, 300]; seeds = 2; bounds = 2";

#[test]
fn a_killed_study_resumes_to_the_same_rows() {
    let desk = Desk::with_suite(
        "families = ['grid']; edges = [2000]; widths = [0.5]; seeds = 40; repeats = 3",
    );
    desk.umst("study s.toml --out alone", 0);

    let mut study =
        desk.command("study s.toml --out killed").stdout(Stdio::null()).spawn().unwrap();
    let written = || std::fs::read_to_string(desk.path("killed/results.csv")).unwrap_or_default();
    while written().lines().count() < 30 {
        assert!(study.try_wait().unwrap().is_none(), "the study ended early");
        std::thread::yield_now();
    }
    study.kill().unwrap();
    study.wait().unwrap();
    let before = written();
    assert!(before.lines().count() < 81, "the study had finished");

    desk.umst("study s.toml --out killed", 0);
    assert_eq!(desk.untimed_rows("killed"), desk.untimed_rows("alone"));
    assert!(written().starts_with(&before), "a finished run was done again");
}

#[test]
fn a_torn_line_is_run_again() {
    let desk = Desk::with_suite(SMALL);
    desk.umst("study s.toml --out whole", 0);
    let whole = desk.read("whole/results.csv");
    for length in [0, 3, 40, whole.len() / 2, whole.len() - 2] {
        desk.write("torn/results.csv", &whole[..length]);
        desk.umst("study s.toml --out torn", 0);
        assert_eq!(desk.untimed_rows("torn"), desk.untimed_rows("whole"), "at byte {length}");
    }
}

#[test]
fn a_changed_file_is_run_again() {
    let desk = Desk::with_suite("files = ['g.txt']; algorithms = ['balance']");
    for (graph, rows) in [("a b 1\n", 1), ("a b 1\n", 1), ("a b 2\n", 2)] {
        desk.write("g.txt", graph);
        desk.umst("study s.toml", 0);
        assert_eq!(desk.rows("umst-study").len(), rows);
    }
}

#[test]
fn shards_merge_to_the_whole_and_gaps_are_named() {
    let desk = Desk::with_suite(SMALL);
    desk.umst("study s.toml --out whole", 0);
    desk.umst("study s.toml --out a --shard 3/3", 0);
    desk.umst("study s.toml --out a --shard 1/3", 0);
    let missing = desk.umst("report a", 0);
    let found = desk.untimed_rows("a");
    let mut absent = desk.untimed_rows("whole");
    absent.retain(|row| !found.contains(row));
    assert_eq!(absent.len(), 6);
    assert_holds(&missing, "6 runs missing");
    let [family, size, seed] = ["family", "size", "seed"].map(|column| &absent[0][column]);
    assert_holds(
        &missing,
        &format!("{family}, {size} edges, width 0.065, seed {seed}: balance, 1 thread"),
    );
    assert_holds(&desk.read("a/report.html"), "6 runs missing");

    desk.umst("study s.toml --out b --shard 2/3", 0);
    assert!(!desk.umst("report a b", 0).contains("note"));
    assert_eq!(desk.untimed_rows("umst-report"), desk.untimed_rows("whole"));
    assert_holds(&desk.umst("report b whole --out both", 0), "6 runs repeated");
}

#[test]
fn other_results_are_never_overwritten() {
    let desk = Desk::with_suite(SMALL);
    desk.umst("study s.toml --out a", 0);
    desk.umst("study s.toml --out b", 0);
    assert_holds(&desk.umst("report a --out b", 2), "holds another study");
    for own in ["name,score\nx,1\n", "notes"] {
        desk.write("own/results.csv", own);
        assert_holds(&desk.umst("study s.toml --out own", 2), "not a file of a study");
        assert_holds(&desk.umst("report a --out own", 2), "not a file of a study");
        assert_eq!(desk.read("own/results.csv"), own);
    }

    let lock = std::fs::File::open(desk.path("a/.results.csv.lock")).unwrap();
    lock.lock().unwrap();
    assert_holds(&desk.umst("study s.toml --out a", 2), "a study is writing it");
}

/// Dealt in turn, every long job would go to the second shard.
#[test]
fn shards_get_like_shares_of_the_work() {
    let desk = Desk::new();
    let table = |keys: &str| format!("[[runs]]\nfamilies = ['grid']\nedges = [300]\n{keys}\n");
    let pair = |seed: u32| {
        [1, 50]
            .map(|repeats| {
                table(&format!("seeds = [{}]\nrepeats = {repeats}", 100 * seed + repeats))
            })
            .concat()
    };
    desk.write("s.toml", &(0..4).map(pair).collect::<String>());
    for shard in ["0", "1"] {
        desk.umst(&format!("study s.toml --out {shard} --shard {shard}/2"), 0);
        desk.umst(&format!("report {shard}"), 0);
        assert_eq!(
            desk.rows(shard).iter().map(|row| crate::number(row, "repeats")).sum::<f64>(),
            2.0 * 102.0
        );
    }
}
