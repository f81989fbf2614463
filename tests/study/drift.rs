//! Histories with planted steps, drift and noise.

use rand_xoshiro::Xoshiro256PlusPlus;
use rand_xoshiro::rand_core::{Rng, SeedableRng};

use crate::{Desk, Row, TIMES, assert_holds, number, scale, set};

/// Ten commits of the stored default study in the folder `history`. Each commit, and each run within it, is
/// off by up to 5% in time. `change` plants something in a row of a commit.
fn history(seed: u64, change: impl Fn(i32, &mut Row)) -> Desk {
    let desk = Desk::with_results("stored", include_str!("format-3/results.csv"));
    let mut random = Xoshiro256PlusPlus::seed_from_u64(seed);
    let mut noise = || 0.95 + 0.1 * f64::from(random.next_u32()) / f64::from(u32::MAX);
    let mut rows = Vec::new();
    for commit in 0..10 {
        let common = noise();
        for mut row in desk.rows("stored").into_iter().take(40) {
            set(&mut row, "commit", format!("c{commit}"));
            set(&mut row, "date", format!("2030-01-1{commit}T00:00:00.000Z"));
            set(&mut row, "instructions", 1_000_000);
            set(&mut row, "waited", 0);
            scale(&mut row, &TIMES, common * noise());
            change(commit, &mut row);
            rows.push(row);
        }
    }
    desk.write_rows("history", &rows);
    desk
}

fn is_chosen(row: &Row) -> bool {
    ["family", "size", "algorithm", "threads"].map(|column| &*row[column])
        == ["grid", "10000", "balance", "1"]
}

fn page(desk: &Desk) -> String {
    desk.umst("report history", 0);
    desk.read("history/report.html")
}

#[test]
fn noise_passes() {
    for seed in 0..20 {
        assert_holds(
            &history(seed, |_, _| ()).umst("compare history --strict", 0),
            "None is worse",
        );
    }
    assert_holds(&page(&history(0, |_, _| ())), "is worse than in the earlier versions");
}

#[test]
fn a_drift_fails_though_no_commit_does() {
    for seed in 0..10 {
        let desk = history(seed, |commit, row| scale(row, &TIMES, 1.08_f64.powi(commit)));
        assert_holds(
            &desk.umst("compare history", 1),
            "worse than an earlier level:\n  all runs together",
        );
    }
    let desk = history(0, |commit, row| scale(row, &TIMES, 1.08_f64.powi(commit)));
    desk.umst("compare history --tolerance 150%", 0);
    desk.umst("compare history --since c8", 0);
    assert_holds(&desk.umst("compare history --since c99", 2), "that the history has");
    let page = page(&desk);
    assert_holds(&page, "drift in time");
    assert_holds(&page, "is worse than before");
}

#[test]
fn counts_drift_too() {
    for (column, factor, name) in
        [("instructions", 1.01, "instructions"), ("peak_bytes", 1.05, "memory")]
    {
        let desk = history(1, |commit, row| {
            let factor = if is_chosen(row) { f64::powi(factor, commit) } else { 1.0 };
            set(row, column, (number(row, column) * factor).round());
        });
        assert_holds(&desk.umst("compare history", 1), &format!("times the {name}"));
        assert_holds(&page(&desk), &format!("drift in {name}"));
    }
}

#[test]
fn steps_are_listed_by_size_between_their_commits() {
    let desk = history(2, |commit, row| {
        if is_chosen(row) {
            scale(row, &TIMES, if commit >= 4 { 3.0 } else { 1.0 });
            scale(row, &["cost"], if commit >= 7 { 1.5 } else { 1.0 });
        }
    });
    assert_holds(&desk.umst("compare history", 1), "at c3 and v0.1.1 at c4");
    let page = page(&desk);
    let steps = [
        "1 thread</td>\n<td>step in time</td>\n<td>v0.1.1 at c3 → v0.1.1 at c4",
        "1 thread</td>\n<td>step in query cost</td>\n<td>v0.1.1 at c6 → v0.1.1 at c7",
    ];
    assert!(steps.map(|step| page.find(step).expect(step)).is_sorted());
    assert_eq!(page.matches("instructions: 1,000,000 to 1,000,000").count(), 41);
}

#[test]
fn what_was_fixed_or_got_better_passes() {
    let fixed = history(3, |commit, row| {
        scale(row, &TIMES, if (3..7).contains(&commit) { 2.0 } else { 1.0 })
    });
    fixed.umst("compare history", 0);
    history(4, |commit, row| scale(row, &TIMES, 0.9_f64.powi(commit))).umst("compare history", 0);
}

#[test]
fn a_history_that_shows_nothing_says_so() {
    let moved = history(5, |commit, row| {
        set(row, "machine", if commit < 9 { "abacus" } else { "slide rule" })
    });
    for folder in ["history", "stored"] {
        assert_holds(&moved.umst(&format!("compare {folder}"), 0), "NOT compared");
        moved.umst(&format!("compare {folder} --strict"), 1);
    }
    let dropped =
        history(6, |commit, row| _ = (commit == 9 && is_chosen(row)).then(|| set(row, "seed", 5)));
    assert_holds(&dropped.umst("compare history", 1), "1 run missing");
}

#[test]
fn a_family_that_is_slower_fails_though_none_of_its_runs_does() {
    let desk = history(7, |commit, row| {
        set(row, "repeats", 1);
        scale(row, &TIMES, if commit >= 5 && row["family"] == "grid" { 1.6 } else { 1.0 });
    });
    let said = desk.umst("compare history", 1);
    assert_holds(&said, "\n  grid (4 runs): 1.");
    assert!(!said.contains("seed"), "{said}");
}

#[test]
fn a_steady_drift_has_no_step() {
    for factor in [1.04_f64, 1.06, 1.08] {
        let desk = history(0, |commit, row| {
            TIMES.iter().for_each(|time| set(row, time, factor.powi(commit)));
            set(row, "repeats", 1);
        });
        let page = page(&desk);
        assert!(page.contains("drift in time") && !page.contains("step in"));
    }
}

#[test]
fn queries_are_held_to_every_earlier_version_on_any_machine() {
    for (column, moves) in [("cost", true), ("queries", false)] {
        let desk = history(8, |commit, row| {
            set(row, "machine", if moves && commit >= 7 { "abacus" } else { "slide rule" });
            scale(row, &[column], if commit >= 7 && is_chosen(row) { 2.0 } else { 1.0 });
        });
        assert_holds(&desk.umst("compare history", 1), "since v0.1.1 at c6");
        desk.umst("compare history --since c7", 0);
    }
}

#[test]
fn a_dropped_suite_and_a_lost_core_are_not_compared() {
    let dropped =
        history(9, |commit, row| set(row, "suite", if commit < 5 { "old" } else { "new" }));
    let crowded = history(9, |commit, row| {
        if commit == 9 && row["threads"] == "2" {
            set(row, "cores", 1);
            scale(row, &TIMES, 2.0);
        }
    });
    for desk in [dropped, crowded] {
        assert_holds(&desk.umst("compare history", 0), "NOT compared");
        desk.umst("compare history --strict", 1);
    }
}

#[test]
fn rows_without_dates_keep_their_order_beside_another_suite() {
    let desk = Desk::with_results("1", include_str!("format-1/results.csv"));
    desk.write("2/results.csv", include_str!("format-2/results.csv"));
    desk.umst("report 1 2 --out both", 0);
    let said = String::from_utf8(desk.command("compare both").output().unwrap().stdout).unwrap();
    assert_holds(&said, "compared v0.1.0 later with 1 earlier version");
}

#[test]
fn a_busy_machine_is_allowed_a_little_more_time_than_a_quiet_one() {
    let desk = Desk::with_results("stored", include_str!("format-3/results.csv"));
    let write = |folder: &str, factor: f64, waited: f64| {
        let mut rows = desk.rows("stored");
        rows.retain(|row| row["threads"] == "1");
        for row in &mut rows {
            let time = number(row, "seconds") * factor / (1.0 - waited);
            TIMES.iter().for_each(|column| set(row, column, time));
            set(row, "waited", waited);
            set(row, "repeats", 100);
            set(row, "commit", folder);
        }
        desk.write_rows(folder, &rows);
    };
    for (folder, factor, waited) in
        [("old", 1.0, 0.0), ("quiet", 1.15, 0.0), ("busy", 1.15, 0.5), ("slow", 1.3, 0.5)]
    {
        write(folder, factor, waited);
    }
    assert_holds(&desk.umst("compare old busy", 0), "allowed 8% more");
    assert_holds(&desk.umst("compare busy old", 0), "can hide a slowdown");
    for (new, status) in [("quiet", 1), ("busy", 0), ("slow", 1)] {
        desk.umst(&format!("compare old {new}"), status);
        desk.umst(&format!("report old {new} --out old-{new}"), 0);
        desk.umst(&format!("compare old-{new}"), status);
    }
}
