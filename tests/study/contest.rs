//! The reference suite, its score, and how outside solvers are ranked.

use std::collections::{BTreeMap, BTreeSet};

use crate::{Desk, TIMES, assert_holds, number, scale, set};

#[test]
fn each_reference_instance_has_its_own_seed_and_the_score_is_their_geometric_mean() {
    let desk = Desk::new();
    let said = desk.umst("study reference-2 --edges 60,200 --out r", 0);
    let mut rows = desk.rows("r");
    let seeds: BTreeMap<_, _> =
        rows.iter().map(|row| (&row["instance_checksum"], &row["seed"])).collect();
    assert_eq!([seeds.len(), seeds.values().collect::<BTreeSet<_>>().len()], [60, 60]);
    assert!(rows.iter().all(|row| row["family"] != "floors" && row["family"] != "blind"));

    let logs =
        rows.iter().filter(|row| row["algorithm"] == "cycle").map(|row| number(row, "ratio").ln());
    let score = (logs.sum::<f64>() / 60.0).exp();
    let line =
        said.lines().find(|line| line.contains("cycle") && line.contains("60 of 60")).unwrap();
    let figures: Vec<f64> = line.split(' ').filter_map(|word| word.parse().ok()).collect();
    let [.., printed, low, high] = figures[..] else { panic!("{line}") };
    assert!((printed - score).abs() < 6e-4 && low < printed && printed < high, "{line}");

    let last = rows.iter().rposition(|row| row["algorithm"] == "cycle").unwrap();
    set(&mut rows[last], "failure", "it gave up");
    desk.write_rows("failed", &rows);
    assert_holds(&desk.umst("report failed --export markdown", 0), "| cycle | 59 of 60 | none |");
}

#[test]
fn an_outside_solver_is_ranked_by_its_cpu_time() {
    let desk = Desk::with_results("a", include_str!("format-3/results.csv"));
    let mut rows = desk.rows("a");
    rows.retain(|row| row["threads"] == "1" && row["width"] == "0.065");
    for row in &mut rows {
        let edges = number(row, "edges");
        set(row, "waited", 0);
        set(row, "seconds", edges);
        if row["algorithm"] == "random" {
            row.extend(
                [("algorithm", "mine"), ("outside", "true")].map(|(a, b)| (a.into(), b.into())),
            );
            set(row, "prediction_error", 0.5);
            set(row, "seconds", edges.powi(2));
            set(row, "cpu_seconds", edges / 4.0);
        }
    }
    desk.write_rows("a", &rows);
    desk.umst("report a", 0);
    for part in [
        "the fastest is “mine, CPU time, prediction error 0.5”",
        "takes 4.000 times",
        "mine, CPU time: exponent 1.00",
    ] {
        assert_holds(&desk.read("a/report.html"), part);
    }
    assert_holds(
        &desk.umst("report a --export bencher", 0),
        "\"cpu-time\": {\n      \"value\": 2500000000000.0",
    );

    for row in &mut rows {
        set(row, "cpu_seconds", "");
        set(row, "suite", "reference-1");
        scale(row, &TIMES, 0.99);
    }
    desk.write_rows("b", &rows);
    desk.umst("report b", 0);
    for part in ["make the solver exit", "share their hidden draws"] {
        assert_holds(&desk.read("b/report.html"), part);
    }
    assert_holds(&desk.umst("compare a b --strict", 1), "the solver did not exit");
}
