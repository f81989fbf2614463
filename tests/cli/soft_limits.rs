//! Limits that are only estimates, and edges that turn out not to exist.

use serde_json::json;

use crate::folder::{Folder, PAIR};
use crate::oracle::{BLANK_PAIR, pairs};

#[test]
fn a_weight_outside_soft_limits_is_listed_and_verified() {
    let folder = Folder::with(&[("pair.csv", &PAIR.replace("2.9", "7"))]);
    folder.run(2, "umst solve pair.csv").assert_says("--soft-limits");
    for command in ["solve --ratio", "weight"] {
        let run = folder.run(0, &format!("umst {command} pair.csv --soft-limits --json >result"));
        run.assert_says("5 times as wide");
        let result = folder.run(0, "cat result").json();
        assert_eq!([&result["tree"], &result["violations"]], [&json!([1, 2]), &json!([0])]);
        assert!(result["certain"] == false && result.get("ratio").is_none());
        let verdict = folder.run(0, "umst verify pair.csv result --soft-limits --json").json();
        assert_eq!([&verdict["certain"], &verdict["violations"]], [&json!(false), &json!([0])]);
        folder.run(2, "umst verify pair.csv result").assert_says("--soft-limits");
    }
    folder.write("wrong", r#"{"tree": [0, 2], "queried": [0]}"#);
    folder.run(1, "umst verify pair.csv wrong --soft-limits");
    let summary = folder.run(0, "umst solve pair.csv --soft-limits").out;
    assert!(summary.contains("1 outside the limits") && summary.contains("minimum unless"));
    folder.write("known.csv", "source,target,lower,upper,weight\na,b,5,5,1\na,b,2,4,3\n");
    folder.run(2, "umst solve known.csv --soft-limits").assert_says("equal");
}

#[test]
fn wrong_units_stop_a_run_that_can_then_go_on_from_its_journal() {
    let folder = Folder::with(&[("pairs.csv", &pairs(100))]);
    let solve = "umst solve pairs.csv --soft-limits --journal log --json";
    let oracle = "--oracle 'while read line; do echo 1500; done'";
    let stopped = folder.run(4, &format!("{solve} {oracle}"));
    assert_eq!(
        stopped.assert_says("--max-violations").json()["queried"].as_array().unwrap().len(),
        50
    );
    let result = folder.run(0, &format!("{solve} {oracle} --max-violations 1")).json();
    assert_eq!(result["recalled"], 50);
}

#[test]
fn an_infinite_answer_takes_its_edge_out_of_the_graph() {
    let table = "source,target,lower,upper,weight\na,b,1,inf,\nb,c,1,inf,\n";
    let filled = table.replacen("inf,", "inf,inf", 1).replace("inf,\n", "inf,2\n");
    let folder = Folder::with(&[("blank.csv", table), ("filled.csv", &filled)]);
    let oracle = "--oracle 'read line; echo inf; read line; echo 2' --journal log";
    for input in [&format!("blank.csv {oracle}"), "blank.csv --journal log", "filled.csv"] {
        let result =
            folder.run(0, &format!("umst weight {input} --json >result; cat result")).json();
        assert_eq!([&result["tree"], &result["components"]], [&json!([1]), &json!(2)]);
        assert_eq!(result["answers"][0], json!({ "edge": 0, "absent": true }));
        assert!(result["certain"] == true && result["tree_weight"] == 2.0);
        folder.run(0, "umst verify blank.csv result && umst verify filled.csv result");
    }
    assert!(folder.run(0, "umst weight filled.csv").out.contains("1 found no edge"));
    folder.run(4, "umst weight blank.csv --oracle 'echo 1e999'").assert_says("1e999");
}

#[test]
fn a_journal_survives_new_limits() {
    let wider = BLANK_PAIR.replace("1,3", "0,9");
    let folder = Folder::with(&[("pair.csv", BLANK_PAIR), ("wider.csv", &wider)]);
    folder.run(0, "umst solve pair.csv --journal log --oracle 'echo 1.5'");
    folder.run(2, "umst solve wider.csv --journal log").assert_says("--new-limits");
    let result = folder.run(0, "umst solve wider.csv --journal log --new-limits --json").json();
    assert!(result["certain"] == true && result["recalled"] == 1);
}

#[test]
fn max_excess_takes_a_percentage() {
    let folder =
        Folder::with(&[("pair.csv", "source,target,lower,upper\na,b,100,102\na,b,101,103\n")]);
    assert_eq!(
        folder.run(0, "umst solve pair.csv --max-excess 2% --json").json()["max_excess"],
        1.0
    );
    folder.run(3, "umst solve pair.csv --max-excess 0.5%");
    folder.run(2, "umst solve pair.csv --max-excess -1%").assert_says("at least 0");
    folder.run(2, "umst solve pair.csv --max-excess %").assert_says("0.1%");
}
