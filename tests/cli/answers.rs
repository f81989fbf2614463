//! What has been paid for is given out, and not bought again.

use serde_json::json;

use crate::folder::{Folder, PAIR, first_column, numbers};
use crate::oracle::BLANK_PAIR;

#[test]
fn answers_that_an_output_did_not_take_go_to_standard_error() {
    let folder = Folder::with(&[("pair.csv", BLANK_PAIR)]);
    let solve = "umst solve pair.csv --oracle 'until [ -e closed ]; do sleep 0.01; done; echo 1.5'";
    for (status, rest) in [
        (0, "--json | (exec <&-; touch closed)"),
        (0, "--queries - | (exec <&-; touch closed)"),
        (2, "--json > /dev/full"),
        (2, "> /dev/full"),
        (2, "--queries /dev/full > /dev/full"),
    ] {
        folder.run(status, &format!("{solve} {rest}")).assert_says("0,a,b,1,3,1.5");
        folder.run(0, if rest.starts_with("--json |") { "rm closed" } else { "true" });
    }
}

#[test]
fn answers_that_the_journal_did_not_take_are_printed() {
    let folder = Folder::with_grid(300);
    let oracle = "--oracle 'bash lookup.sh' --journal log --batch 8";
    let run = folder.run(2, &format!("ulimit -f 1; umst solve blank.csv {oracle}"));
    run.assert_says("could not be written");
    assert_eq!(first_column(&run.out), first_column(&folder.read("asked")));
    folder.run(0, &format!("umst solve blank.csv {oracle}"));
}

#[test]
fn a_finished_journal_or_sheet_stays_finished_under_any_flags() {
    let folder = Folder::with_grid(300);
    folder.run(0, "umst solve blank.csv --oracle 'bash lookup.sh' --journal log");
    let asked = first_column(&folder.read("asked"));
    let full = folder.read("full.csv");
    let row = |(line, row): (u64, &str)| match line == 0 || asked.contains(&(line - 1)) {
        true => format!("{row}\n"),
        false => format!("{},\n", row.rsplit_once(',').unwrap().0),
    };
    folder.write("sheet.csv", &(0..).zip(full.lines()).map(row).collect::<String>());
    for flags in
        ["--algorithm cycle", "--algorithm u-red", "--batch 16", "--budget 0", "--preprocess"]
    {
        for source in ["blank.csv --journal log", "sheet.csv"] {
            let script = format!("umst solve {source} {flags} --oracle false --json > result");
            folder.run(0, &format!("{script} && umst verify full.csv result"));
            assert_eq!(folder.run(0, "cat result").json()["certain"], true, "{script}");
        }
    }
}

#[test]
fn a_forest_after_a_budget_or_a_failure_has_every_answer_at_hand() {
    let folder = Folder::with_grid(300);
    let first = "umst solve blank.csv --oracle 'bash lookup.sh' --journal log --budget 60 --json";
    let first = folder.run(0, first).json();
    let other = "umst solve blank.csv --algorithm cut --journal log --json";
    let stopped = folder.run(0, &format!("{other} --budget 0")).json();
    assert_eq!([&stopped["max_excess"], &stopped["recalled"]], [&first["max_excess"], &json!(60)]);
    let failed = folder.run(4, &format!("{other} --oracle false")).json();
    assert_eq!(numbers(&failed["queried"]).len(), 60);
}

#[test]
fn a_journal_counts_only_its_own_answers_as_recalled() {
    let folder = Folder::with(&[("sheet.csv", &PAIR.replace("9,5", "9,"))]);
    for recalled in [0, 2] {
        assert_eq!(
            folder.run(0, "umst solve sheet.csv --journal log --json").json()["recalled"],
            recalled
        );
    }
}

#[test]
fn contradictions_name_both_answers() {
    let folder = Folder::with(&[("pair.csv", PAIR), ("other.csv", &PAIR.replace("2.9", "2.7"))]);
    folder.run(0, "umst solve pair.csv --journal log --json > result");
    folder.run(2, "umst solve other.csv --journal log").assert_says("2.9 and 2.7");
    folder.run(0, "umst solve other.csv --journal log --tolerance 0.25");
    folder.run(0, "umst verify other.csv result").assert_says("2.9").assert_says("2.7");
    let answers = json!([{ "edge": 0, "weight": 1.5 }, { "edge": 0, "weight": 2.9 }]);
    folder
        .write("claim", &json!({ "tree": [0, 2], "queried": [0], "answers": answers }).to_string());
    folder.run(2, "umst verify pair.csv claim").assert_says("1.5 and 2.9");
}
