//! Results that pile up over versions and commits, and their exports.

use serde_json::Value;

use crate::{Desk, assert_holds, number, set};

const SUITE: &str = "families = ['grid']; edges = [100, 400]; repeats = 1";

#[test]
fn a_history_only_grows_and_its_newest_goes_by_date() {
    let desk = Desk::with_suite(SUITE);
    for commit in ["zzz", "aaa", "mmm"] {
        desk.umst(&format!("study s.toml --out {commit} --commit {commit}"), 0);
    }
    for (commit, rows) in [("mmm", 4), ("zzz", 8), ("aaa", 12), ("aaa", 12)] {
        assert!(!desk.umst(&format!("report {commit} --out history"), 0).contains("note"));
        assert_eq!(desk.rows("history").len(), rows);
    }
    let page = desk.read("history/report.html");
    let places =
        ["zzz", "aaa", "mmm"].map(|commit| page.rfind(&format!(" at {commit}</td>")).unwrap());
    assert!(places.is_sorted());
    assert_eq!(
        desk.umst("report history --export github", 0),
        desk.umst("report mmm --export github", 0)
    );
}

#[test]
fn a_last_line_without_its_end_is_not_lost() {
    let desk = Desk::with_suite(SUITE);
    desk.umst("study s.toml --out a", 0);
    let whole = desk.read("a/results.csv");
    desk.write("a/results.csv", whole.trim_end());
    desk.umst("report a", 0);
    assert_eq!(desk.read("a/results.csv") + &desk.read("a/results.torn"), whole);
}

#[test]
fn only_rows_that_a_study_wrote_are_called_verified() {
    let desk = Desk::new();
    desk.write("stored/results.csv", include_str!("format-2/results.csv"));
    let mut rows = desk.rows("stored");
    rows[0].insert("ratio".into(), "1.0".into());
    desk.write_rows("edited", &rows);
    desk.umst("report edited", 0);
    let counts = format!("{} verified runs and 1 run without a seal", rows.len() - 1);
    assert_holds(&desk.read("edited/report.html"), &counts);
}

#[test]
fn the_report_opens_with_findings_and_saves_its_charts() {
    let desk = Desk::new();
    desk.write("a/results.csv", include_str!("format-2/results.csv"));
    let mut rows = desk.rows("a");
    for row in &mut rows {
        let slowness =
            if row["algorithm"] == "random" && row["threads"] == "2" { 1.0 } else { 2.0 };
        row.insert("seconds".into(), (slowness * number(row, "edges").powi(2)).to_string());
    }
    desk.write_rows("a", &rows);
    desk.umst("report a", 0);
    let page = desk.read("a/report.html");
    for finding in
        ["is “random, 2 threads”", "takes 2.000 times as long", "query cost", "power 2.00"]
    {
        assert_holds(page.split("<ul>").next().unwrap(), finding);
    }
    assert_eq!(
        std::fs::read_dir(desk.path("a/charts")).unwrap().count(),
        page.matches("<svg").count()
    );
    assert_holds(&page, &desk.read("a/charts/performance-profiles-time-on-15-instances.svg"));
}

#[test]
fn exports_have_the_forms_that_their_readers_take() {
    let desk = Desk::with_suite("files = ['a_b|50%~.txt']; algorithms = ['balance']");
    desk.write("a_b|50%~.txt", "a b 1\nb c 1.01\nc a 1.02\n");
    desk.umst("study s.toml --out a", 0);
    let export = |kind: &str| desk.umst(&format!("report a --export {kind}"), 0);
    let json = |kind| serde_json::from_str::<Value>(&export(kind)).unwrap();
    let name = "s: a_b|50%~.txt, width 0.065, seed 0: balance, 1 thread";
    let time = (number(&desk.rows("a")[0], "seconds") * 1e9).round();

    let latency = &json("bencher")[name]["latency"];
    assert!(latency["value"] == time && latency["lower_value"].as_f64().unwrap() <= time);
    let entry = &json("github")[0];
    assert!(entry["name"] == name && entry["unit"] == "ns" && entry["value"] == time);
    assert_holds(
        &export("markdown"),
        "| --- | --- | ---: | ---: | ---: | ---: | ---: |\n| a\\_b\\|50%\\~.txt",
    );
    assert_holds(&export("latex"), "\\hline\na\\_b$|$50\\%\\~{}.txt, width 0.065 & balance");
}

#[test]
fn a_series_keeps_its_name_when_another_machine_joins() {
    let desk = Desk::with_suite(SUITE);
    desk.umst("study s.toml --out first", 0);
    let export = |folders: &str| {
        let all: Value =
            serde_json::from_str(&desk.umst(&format!("report {folders} --export bencher"), 0))
                .unwrap();
        all.as_object().unwrap().clone()
    };
    let mut rows = desk.rows("first");
    for row in &mut rows {
        set(row, "machine", "abacus");
        set(row, "date", "2999-01-01T00:00:00.000Z");
        set(row, "seconds", 7);
    }
    desk.write_rows("second", &rows);
    desk.umst("report first --out history", 0);
    desk.umst("report second --out history", 0);
    for both in [export("history"), export("second first")] {
        assert_eq!(both.len(), 8);
        for (name, figures) in export("first") {
            assert_eq!(both[&name], figures);
            assert_eq!(both[&format!("{name} on abacus")]["latency"]["value"], 7e9);
        }
    }
}

#[test]
fn results_of_every_format_merge_into_one_history() {
    let stored = [
        include_str!("format-1/results.csv"),
        include_str!("format-2/results.csv"),
        include_str!("format-3/results.csv"),
    ];
    let desk = Desk::new();
    (1..).zip(stored).for_each(|(format, rows)| desk.write(&format!("{format}/results.csv"), rows));
    desk.umst("report 1 2 3 --out history", 0);
    let merged = desk.rows("history");
    for row in ["1", "2", "3"].iter().flat_map(|folder| desk.rows(folder)) {
        assert!(
            merged.iter().any(|new| row.iter().all(|(column, cell)| new[column] == *cell)),
            "{row:?}"
        );
    }
    desk.umst("report 3", 0);
    assert_holds(
        &desk.read("3/report.html"),
        &format!("{} verified runs of", desk.rows("3").len()),
    );
    assert_holds(&desk.umst("study --commit a\nb", 2), "control character");
}
