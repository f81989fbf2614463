//! Whole numbers that a double cannot hold, from a file, an oracle or another program's result.

use crate::folder::Folder;

const WARNING: &str = "is rounded to 1760000000000000000";
const BLANK: &str = "source,target,lower,upper\na,b,0,2e18\nb,c,0,2e18\na,c,0,2e18\n";

#[test]
fn a_file_gets_a_warning() {
    let times = "a b 1760000000000000100\nb c 1760000000000000090\na c 1760000000000000003\n";
    let folder = Folder::with(&[("times.txt", times)]);
    let run = folder.run(0, "umst solve times.txt --json");
    run.assert_says(&format!("warning: `1760000000000000100` {WARNING}"));
    assert_eq!(run.err.matches(WARNING).count(), 1);
}

#[test]
fn an_oracle_gets_one_warning_and_its_digits_are_shown() {
    for (tag, flags) in [("", ""), ("$edge: ", "--batch 3 --journal journal")] {
        let script = format!("while read edge ends; do echo {tag}176000000000000001$edge; done");
        let folder = Folder::with(&[("blank.csv", BLANK), ("oracle.sh", &script)]);
        let run =
            folder.run(0, &format!("umst solve blank.csv --oracle 'sh oracle.sh' --json {flags}"));
        assert_eq!(run.err.matches(WARNING).count(), 1, "{run:?}");
        assert_eq!(run.json()["answers"].as_array().unwrap().len(), 3);
        for edge in 0..3 {
            run.assert_says(&format!(
                "edge {edge}: the answer before rounding is 176000000000000001{edge}"
            ));
        }
    }
}

#[test]
fn a_result_to_verify_gets_a_warning() {
    let answer = |edge| format!(r#"{{"edge": {edge}, "weight": 176000000000000001{edge}}}"#);
    let answers = [0, 1, 2].map(answer).join(", ");
    let result = format!(r#"{{"tree": [1, 2], "queried": [0, 1, 2], "answers": [{answers}]}}"#);
    let folder = Folder::with(&[("blank.csv", BLANK), ("result.json", &result)]);
    folder.run(0, "umst verify blank.csv result.json").assert_says(WARNING);
}
