//! Outside programs as oracles.

use serde_json::json;

use crate::folder::{Folder, first_column, numbers};

pub const BLANK_PAIR: &str = "source,target,lower,upper\na,b,1,3\na,b,2,4\n";

/// `count` components, each of which needs one query, answered by 1.5.
pub fn pairs(count: usize) -> String {
    let rows = (0..count)
        .map(|pair| format!("left {pair},right {pair},1,3\nleft {pair},right {pair},2,4\n"));
    format!("source,target,lower,upper\n{}", rows.collect::<String>())
}

#[test]
fn a_program_is_asked_what_the_file_would_have_been() {
    for command in ["solve", "solve --batch 16", "solve --algorithm u-red", "weight"] {
        let folder = Folder::with_grid(300);
        let from_file = folder.run(0, &format!("umst {command} full.csv --json")).json();
        let script =
            format!("umst {command} blank.csv --oracle 'bash lookup.sh' --json | tee result.json");
        assert_eq!(folder.run(0, &script).json()["answers"], from_file["answers"]);
        assert_eq!(first_column(&folder.read("asked")), numbers(&from_file["queried"]));
        folder.run(0, "umst verify blank.csv result.json && umst verify full.csv result.json");
    }
}

#[test]
fn weights_in_the_file_are_not_paid_for_again_unless_all_are_there() {
    let sheet = "source,target,lower,upper,weight\na,b,1,3,2.9\na,b,2,4,";
    let folder = Folder::with(&[("half.csv", sheet), ("full.csv", &format!("{sheet}3.5"))]);
    let oracle = "--json --oracle 'while read line; do echo 2.5; done'";
    let half = folder.run(0, &format!("umst solve half.csv {oracle}")).json();
    assert_eq!(
        half["answers"],
        json!([{ "edge": 0, "weight": 2.9 }, { "edge": 1, "weight": 2.5 }])
    );
    let full = folder.run(0, &format!("umst solve full.csv {oracle}"));
    assert_eq!(full.assert_says("instead").json()["answers"][0]["weight"], 2.5);
}

#[test]
fn every_failure_is_status_four_names_the_edge_and_keeps_the_earlier_answers() {
    let folder = Folder::with(&[("pair.csv", BLANK_PAIR)]);
    for (second, words) in [
        ("exit 0", "it ended"),
        ("exit 7", "7"),
        ("printf 2.1; exit 1", "it ended"),
        ("echo starting up", "starting up"),
        ("echo", "WEIGHT"),
        ("echo 2,5", "decimal comma"),
        ("echo 1: 2,5", "decimal comma"),
        ("echo nan", "NaN"),
        ("echo 4.5", "4.5"),
        ("echo 2.2 2.4", "u-red"),
        ("cat /dev/zero", "4096 bytes"),
        ("sleep 600; echo 2.5", "--timeout"),
    ] {
        let oracle = format!("--oracle 'read line; echo 2.9; read line; {second}' --timeout 3");
        let run = folder.run(4, &format!("umst solve pair.csv --json {oracle}"));
        let result = run.assert_says("error: edge 1: ").assert_says(words).json();
        assert_eq!(result["answers"], json!([{ "edge": 0, "weight": 2.9 }]));
        assert!(result.get("tree").is_none() && result["error"].is_string());
    }
    folder.run(4, "umst solve pair.csv --oracle no-such-program").assert_says("edge 0");
}

#[test]
fn answers_that_nothing_else_keeps_are_printed() {
    let folder = Folder::with(&[("pair.csv", BLANK_PAIR)]);
    assert!(folder.run(4, "umst solve pair.csv --oracle 'echo 2.9'").out.contains("0,a,b,1,3,2.9"));
    assert!(
        folder.run(0, "umst solve pair.csv --oracle 'printf 1.5'").out.contains("0,a,b,1,3,1.5")
    );
}

#[test]
fn a_bad_answer_in_a_batch_does_not_cost_the_others() {
    let folder = Folder::with(&[("pairs.csv", &pairs(3))]);
    let script = |bad| {
        format!("umst solve pairs.csv --batch 3 --json --oracle 'echo 1.5; echo {bad}; echo 1.25'")
    };
    assert_eq!(numbers(&folder.run(4, &script("99")).json()["queried"]).len(), 2);
    let out_of_step = folder.run(4, &script("hello"));
    assert_eq!(numbers(&out_of_step.assert_says("1.25").json()["queried"]).len(), 1);
}

#[test]
fn a_batch_larger_than_both_pipes_does_not_deadlock() {
    let folder = Folder::with(&[("pairs.csv", &pairs(30_000))]);
    let at_once = "while read line; do echo 1.50000000000000; done";
    let all_then_answer = "head -n 30000 > questions; sed s/.*/1.5/ questions";
    for oracle in [at_once, all_then_answer] {
        let script = format!(
            "umst solve pairs.csv --batch 1000000 --json --timeout 120 --oracle '{oracle}'"
        );
        let result = folder.run(0, &script).json();
        assert_eq!([&result["rounds"], &result["query_cost"]], [&json!(1), &json!(30_000.0)]);
    }
}

#[test]
fn labels_reach_the_program_as_data() {
    let ends = "\"a\tb\nc\\d\",$(touch run) `touch run`; x";
    let folder = Folder::with(&[(
        "odd.csv",
        &format!("source,target,lower,upper\n{ends},1,3\n{ends},2,4\n"),
    )]);
    folder.run(0, "umst solve odd.csv --oracle 'head -n 1 > question; echo 1.5'");
    assert_eq!(folder.read("question"), "0\ta\\tb\\nc\\\\d\t$(touch run) `touch run`; x\n");
    assert!(!folder.path("run").exists());
}

#[test]
fn u_red_takes_intervals_and_gives_up_on_ones_that_never_narrow() {
    let folder = Folder::with(&[("pair.csv", BLANK_PAIR)]);
    let solve = "umst solve pair.csv --algorithm u-red --json";
    let result = folder
        .run(0, &format!("{solve} --oracle 'echo 1 2.5; echo 2.5 3' | tee result.json"))
        .json();
    assert_eq!(result["answers"][1], json!({ "edge": 1, "lower": 2.5, "upper": 3.0 }));
    folder.run(0, "umst verify pair.csv result.json");
    let stubborn = "--max-answers 20 --oracle 'while read line; do echo 2 3; done'";
    folder.run(4, &format!("{solve} {stubborn}")).assert_says("20 answers");
}

#[test]
fn a_journal_belongs_to_one_set_of_labels() {
    let folder =
        Folder::with(&[("pair.csv", BLANK_PAIR), ("other.csv", &BLANK_PAIR.replace("a,", "z,"))]);
    folder.run(0, "umst solve pair.csv --journal log --oracle 'echo 1.5'");
    folder.run(0, "umst solve pair.csv --journal log --oracle 'touch started'");
    assert!(!folder.path("started").exists());
    folder.run(2, "umst solve other.csv --journal log").assert_says("another instance");
}

#[test]
fn a_bad_answer_ends_a_long_round_without_paying_for_the_rest() {
    for (flags, tag) in [("--algorithm rounds", ""), ("--batch 50000", "$edge:")] {
        let folder = Folder::with(&[("pairs.csv", &pairs(20_000)), ("asked", "")]);
        let oracle = format!(
            "--oracle 'while read edge ends; do echo $edge >> asked; sleep 0.01; echo {tag} 99; done'"
        );
        let run = folder.run(4, &format!("umst solve pairs.csv {flags} --json {oracle}"));
        let asked = first_column(&folder.read("asked"));
        assert!(asked.len() < 500, "{}", asked.len());
        assert!(run.err.lines().count() <= 2, "{}", run.err);
        let result = run.assert_says("error: edge 0: the answer 99.0").json();
        let refused: Vec<_> = asked.iter().map(|e| json!({ "edge": e, "weight": 99.0 })).collect();
        assert_eq!(result["refused"], json!(refused));

        folder.write("asked", "");
        let shown = folder.run(4, &format!("umst solve pairs.csv {flags} {oracle}")).err;
        assert_eq!(first_column(&shown), first_column(&folder.read("asked")));
        assert!(shown.lines().last().unwrap().starts_with("error: "));
    }
}
