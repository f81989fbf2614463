//! solve, weight, optimum, verify and generate.

use serde_json::json;

use crate::folder::{Folder, PAIR};

#[test]
fn results_have_the_documented_keys() {
    let folder = Folder::with(&[("pair.csv", PAIR)]);
    let solved = folder.run(0, "umst solve pair.csv --json").json();
    let expected = json!({
        "format_version": 1, "algorithm": "balance", "vertices": 3, "edges": 3, "components": 1,
        "tree": [1, 2], "certain": true, "max_excess": 0.0, "queried": [0, 1], "query_cost": 2.0,
        "on_limit": 0, "seconds": solved["seconds"].as_f64().unwrap(),
        "answers": [{ "edge": 0, "weight": 2.9 }, { "edge": 1, "weight": 2.1 }],
    });
    assert_eq!(solved, expected);
    assert_eq!(folder.run(0, "umst weight pair.csv --json").json()["tree_weight"], 7.1);
    assert_eq!(folder.run(0, "umst solve pair.csv --batch 4 --json").json()["rounds"], 2);
    assert_eq!(folder.run(0, "umst optimum pair.csv --json").json()["forced"], json!([0, 1]));
}

#[test]
fn verify_accepts_the_result_of_every_command() {
    let folder = Folder::with(&[]);
    folder.run(0, "umst generate grid --edges 900 --width 0.8 --prediction-error 0.2 -o grid.csv");
    let optimum = folder.run(0, "umst optimum grid.csv --json").json()["query_cost"].clone();
    let flags = [
        "random --seed 3",
        "random --bound 0.4",
        "cycle --preprocess",
        "cut",
        "u-red",
        "balance --trust 2 --batch 8",
    ];
    let solves = flags.map(|flags| format!("solve --ratio --algorithm {flags}"));
    for command in solves.iter().map(String::as_str).chain(["weight", "optimum"]) {
        let result =
            folder.run(0, &format!("umst {command} grid.csv --json | tee result.json")).json();
        assert!(folder.run(0, "umst verify grid.csv result.json").out.starts_with("certain"));
        if command.starts_with("solve") {
            assert_eq!(result["optimum"], optimum);
            assert_eq!(
                result["ratio"],
                result["query_cost"].as_f64().unwrap() / optimum.as_f64().unwrap()
            );
        }
    }
}

#[test]
fn verify_refuses_with_a_witness() {
    let folder = Folder::with(&[("pair.csv", PAIR)]);
    for (claim, edges) in [
        (json!({ "tree": [1, 2], "queried": [0] }), json!([1, 0])),
        (json!({ "tree": [0, 2], "queried": [0, 1] }), json!([0, 1])),
        (
            json!({ "tree": [0, 2], "queried": [0], "answers": [{ "edge": 0, "weight": 1.5 }] }),
            json!([0, 1]),
        ),
        (json!({ "tree": [1], "queried": [0, 1] }), json!([2])),
        (json!({ "tree": [0, 1, 2], "queried": [] }), json!([1])),
    ] {
        folder.write("claim.json", &claim.to_string());
        assert!(folder.run(1, "umst verify pair.csv claim.json").out.contains(" - "));
        assert_eq!(
            folder.run(1, "umst verify pair.csv claim.json --json").json()["witness"]["edges"],
            edges
        );
    }
}

#[test]
fn verify_tells_a_bad_file_from_a_failed_check() {
    let folder = Folder::with(&[("pair.csv", PAIR)]);
    for (claim, words) in [
        ("{\"tree\": [1, 2", "line 1"),
        (r#"{"queried": []}"#, "`tree`"),
        (r#"{"tree": [1, 9], "queried": []}"#, "no edge 9"),
        (r#"{"tree": [1], "queried": [9]}"#, "no edge 9"),
        (r#"{"tree": [], "queried": [], "edges": 7}"#, "7 edges"),
        (r#"{"tree": [], "queried": [], "format_version": 2}"#, "upgrade"),
    ] {
        folder.write("claim.json", claim);
        folder
            .run(2, "umst verify pair.csv claim.json")
            .assert_says("claim.json")
            .assert_says(words);
    }
}

#[test]
fn plain_weights_get_their_intervals_from_the_width_and_verify_finds_them_again() {
    let folder = Folder::with(&[("pair.csv", PAIR)]);
    folder.run(
        0,
        "umst generate random --edges 400 | tail -n +2 | cut -d, -f1,2,5 | tr , ' ' > plain.txt",
    );
    let known = folder.run(0, "umst solve plain.txt --json");
    assert_eq!(known.assert_says("--width").json()["queried"], json!([]));

    let flags = "--width 0.5 --placement extremal --seed 9";
    let widened =
        folder.run(0, &format!("umst solve - {flags} --json < plain.txt | tee result.json")).json();
    assert_eq!(widened["tree"], known.json()["tree"]);
    assert!(widened["query_cost"].as_f64().unwrap() > 10.0);
    folder.run(0, "umst verify plain.txt result.json");
    folder.run(0, &format!("umst verify plain.txt - {flags} < result.json"));
    folder.run(1, "umst verify plain.txt result.json --width 1.5");
    folder.run(2, "umst solve pair.csv --width 0.1").assert_says("leave out --width");
}

#[test]
fn bad_usage_is_status_two_and_names_the_cause() {
    let folder = Folder::with(&[("pair.csv", PAIR), ("plain.txt", "a b 1\n")]);
    for (command, words) in [
        ("solve absent.csv", "absent.csv"),
        ("solve pair.csv --algorithm greedy", "u-red"),
        ("solve pair.csv --bound 0.5", "random"),
        ("solve pair.csv --algorithm random --bound 2", "from 0 to 1"),
        ("solve pair.csv --batch 0", "at least 1"),
        ("solve pair.csv --trust 2", "predictions"),
        ("solve pair.csv --budget -1", "at least 0"),
        ("solve pair.csv --timeout 1", "--oracle"),
        ("solve pair.csv --oracle cat --timeout 0", "above 0"),
        ("solve plain.txt --width -1", "at least 0"),
        ("generate lattice --edges 9", "grid"),
        ("generate grid --edges 1000000000000", "1000000000"),
    ] {
        assert_eq!(folder.run(2, &format!("umst {command}")).assert_says(words).out, "");
    }
}

#[test]
fn unequal_costs_are_pointed_out_to_algorithms_that_need_equal_ones() {
    let folder = Folder::with(&[]);
    folder.run(0, "umst generate chords --edges 50 -o chords.csv");
    folder.run(0, "umst solve chords.csv --algorithm cycle").assert_says("costs differ");
    assert_eq!(folder.run(0, "umst solve chords.csv").err, "");
}

#[test]
fn a_spent_budget_gives_a_tree_that_is_marked_and_bounded() {
    let folder = Folder::with(&[("pair.csv", PAIR)]);
    let early = folder.run(0, "umst solve pair.csv --budget 0.5 --json | tee early.json").json();
    assert_eq!(
        [&early["tree"], &early["certain"], &early["max_excess"]],
        [&json!([0, 2]), &json!(false), &json!(1.0)]
    );
    folder.run(1, "umst verify pair.csv early.json");
    assert!(
        folder.run(0, "umst solve pair.csv --budget 1 --journal log").out.contains("NOT certain")
    );
    let later = folder.run(0, "umst solve pair.csv --budget 2 --journal log --json").json();
    assert_eq!([&later["certain"], &later["recalled"]], [&json!(true), &json!(1)]);
}

#[test]
fn a_tolerance_admits_weights_just_outside_their_limits() {
    let folder = Folder::with(&[("pair.csv", &PAIR.replace("2.9", "3.0000001"))]);
    folder.run(2, "umst solve pair.csv").assert_says("edge 0");
    for command in ["solve", "optimum"] {
        let result = folder
            .run(0, &format!("umst {command} pair.csv --tolerance 1e-6 --json | tee result.json"));
        assert_eq!(result.json()["on_limit"], 1);
        folder.run(0, "umst verify pair.csv result.json --tolerance 1e-6");
    }
}

#[test]
fn a_tolerance_that_changes_the_tree_leaves_it_uncertain() {
    let folder = Folder::with(&[("pair.csv", &PAIR.replace("2.9", "4").replace("2.1", "3.5"))]);
    let run = folder.run(0, "umst solve pair.csv --tolerance 2");
    assert!(run.assert_says("warning: the tolerance").out.contains("NOT certain, but at most 0.5"));
    folder.run(0, "umst solve pair.csv --tolerance 2 --json >result");
    assert!(folder.run(1, "umst verify pair.csv result --tolerance 2").out.contains("NOT certain"));
    let oracle = "--oracle 'read line; echo 4.25; read line; echo 3.5'";
    folder.run(0, &format!("umst solve pair.csv --tolerance 2 {oracle}")).assert_says("4.25");
}

#[test]
fn an_asynchronous_run_uses_the_answers_that_arrive_after_its_stop() {
    let table = "source,target,lower,upper\na,b,1,3\na,b,2,4\nc,d,1,3\nc,d,2,2.5\n";
    let folder = Folder::with(&[("pairs.csv", table)]);
    let oracle = "--oracle 'read one; read other; echo 0: 1.5; sleep 1; echo 2: 2.9'";
    let script = "umst weight pairs.csv --batch 2 --asynchronous --max-excess 1.5 --json";
    let result = folder.run(0, &format!("{script} {oracle}")).json();
    assert_eq!([&result["queried"], &result["tree"]], [&json!([0, 2]), &json!([0, 3])]);
}

#[test]
fn a_run_stops_at_a_proven_excess_and_a_budget_names_anytime() {
    let folder = Folder::with_grid(2000);
    let whole = folder.run(0, "umst solve full.csv --json").json();
    let near = folder.run(0, "umst solve full.csv --max-excess 2 --json");
    assert!(!near.err.contains("anytime") && near.json()["max_excess"].as_f64().unwrap() <= 2.0);
    assert!(near.json()["query_cost"].as_f64() < whole["query_cost"].as_f64());
    assert!(folder.run(0, "umst solve full.csv --budget 9").err.contains("--algorithm anytime"));
    assert_eq!(folder.run(0, "umst solve full.csv --budget 9 --algorithm anytime").err, "");
    assert!(folder.run(2, "umst solve full.csv --max-excess nan").err.contains("max_excess"));
}
