//! Files that a released umst wrote must keep opening. Never write these again: add new ones.

use serde_json::json;

use crate::folder::Folder;

fn version_1() -> Folder {
    Folder::with(&[
        ("instance.csv", include_str!("../stored/instance-1.csv")),
        ("result.json", include_str!("../stored/result-1.json")),
        ("journal", include_str!("../stored/journal-1.tsv")),
        ("plain.txt", include_str!("../stored/plain-1.txt")),
        ("widened.json", include_str!("../stored/widened-1.json")),
    ])
}

#[test]
fn results_of_version_1_verify() {
    version_1()
        .run(0, "umst verify instance.csv result.json && umst verify plain.txt widened.json");
}

#[test]
fn a_result_of_version_2_verifies_as_a_maximum() {
    let folder = version_1();
    folder.write("maximum.json", include_str!("../stored/result-2.json"));
    assert!(folder.run(0, "umst verify instance.csv maximum.json").out.contains("maximum"));
}

#[test]
fn a_journal_of_version_1_covers_its_run() {
    let folder = version_1();
    let script =
        "cut -d, -f1-4,6 instance.csv | umst solve - --algorithm random --journal journal --json";
    let resumed = folder.run(0, script).json();
    let stored = folder.run(0, "cat result.json").json();
    assert_eq!(resumed["answers"], stored["answers"]);
    assert_eq!(resumed["recalled"], json!(folder.read("journal").lines().count() - 1));
}

#[test]
fn a_journal_of_version_3_covers_its_run_with_a_violation_and_an_absent_edge() {
    let folder = version_1();
    folder.write("journal", include_str!("../stored/journal-3.tsv"));
    folder.write("soft.json", include_str!("../stored/result-1-soft.json"));
    folder.run(0, "cut -d, -f1-4,6 instance.csv >blank.csv");
    let resumed =
        folder.run(0, "umst solve blank.csv --soft-limits --journal journal --json").json();
    let stored = folder.run(0, "cat soft.json").json();
    assert_eq!([&resumed["tree"], &resumed["violations"]], [&stored["tree"], &json!([11, 14])]);
    folder.run(0, "umst verify blank.csv soft.json --soft-limits");
}
