//! `--maximize` and `--absent`.

use serde_json::json;

use crate::folder::{Folder, PAIR, first_column, numbers};

#[test]
fn each_command_on_negated_weights_asks_what_it_asks_for_the_minimum() {
    let folder = Folder::with_grid(300);
    let negate = r#"NR == 1 { print; next } { print $1, $2, "-" $4, "-" $3, "-" $5 }"#;
    folder.run(0, &format!("awk -F, -v OFS=, '{negate}' full.csv > negated.csv"));
    for command in ["solve", "solve --algorithm rounds", "solve --budget 20", "weight", "optimum"] {
        let least = folder.run(0, &format!("umst {command} full.csv --json")).json();
        let most = folder.run(0, &format!("umst {command} negated.csv --maximize --json")).json();
        for key in ["tree", "queried", "certain", "max_excess"] {
            assert!(!least[key].is_null() && most[key] == least[key], "{command}: {key}");
        }
        assert!(command != "weight" || least["tree_weight"].is_f64());
        assert_eq!(most["tree_weight"].as_f64(), least["tree_weight"].as_f64().map(|it| -it));
        assert_eq!([&least["format_version"], &least["maximize"]], [&json!(1), &json!(null)]);
        assert_eq!([&most["format_version"], &most["maximize"]], [&json!(2), &json!(true)]);
    }
}

#[test]
fn a_result_says_which_forest_it_is_about() {
    let folder =
        Folder::with(&[("pair.csv", PAIR), ("bare.json", r#"{"tree":[0,2],"queried":[0,1]}"#)]);
    assert!(folder.run(0, "umst solve pair.csv --maximize").out.contains("certainly maximum"));
    folder.run(
        0,
        "umst solve pair.csv --maximize --json > most.json && umst verify pair.csv most.json",
    );
    folder.run(0, "umst solve pair.csv --json > least.json");
    let crossed = folder.run(1, "umst verify pair.csv least.json --maximize");
    assert!(crossed.assert_says("about a minimum").out.contains("as little as 2.1"));
    folder.run(1, "umst verify pair.csv bare.json");
    folder.run(0, "umst verify pair.csv bare.json --maximize");
}

#[test]
fn one_journal_serves_the_maximum_and_the_minimum() {
    let folder = Folder::with_grid(300);
    let run = "umst weight blank.csv --oracle 'bash lookup.sh' --journal journal --json";
    for flag in ["--maximize", "", "--maximize"] {
        let found = folder.run(0, &format!("{run} {flag}")).json();
        let expected = folder.run(0, &format!("umst weight full.csv --json {flag}")).json();
        assert_eq!(numbers(&found["tree"]), numbers(&expected["tree"]));
    }
    let mut asked = first_column(&folder.read("asked"));
    asked.sort();
    assert!(asked.is_sorted_by(|one, next| one < next), "an edge was asked twice");
    assert!(folder.read("journal").lines().skip(1).all(|line| !line.contains("\t-")));
}

#[test]
fn an_absent_value_may_start_with_a_minus_but_is_no_flag() {
    let folder = Folder::with(&[("list", "a b 2\nb c -1\n")]);
    let found = folder.run(0, "umst weight list --absent -1 --json").json();
    assert_eq!([&found["tree_weight"], &found["components"]], [&json!(2.0), &json!(2)]);
    folder.run(2, "umst weight list --absent --json").assert_says("no edge");
}
