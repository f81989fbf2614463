//! What counts as worse. The times are written in, so that no test depends on a clock.

use crate::{Desk, Row, assert_holds, number};

fn set_times(row: &mut Row, times: [f64; 3]) {
    let columns = ["fastest_seconds", "seconds", "slowest_seconds"].map(String::from);
    row.extend(columns.into_iter().zip(times.map(|time| time.to_string())));
}

fn add(row: &mut Row, column: &str, amount: f64) {
    row.insert(column.into(), (number(row, column) + amount).to_string());
}

/// Compares two runs of a second each with a changed copy of them.
#[track_caller]
fn compare(flags: &str, status: i32, change: impl Fn(&mut Vec<Row>)) -> String {
    let desk = Desk::with_suite("families = ['grid']; edges = [500]; widths = [0.5]");
    desk.umst("study s.toml --out old", 0);
    let mut rows = desk.rows("old");
    rows.iter_mut().for_each(|row| set_times(row, [0.99, 1.0, 1.01]));
    desk.write_rows("old", &rows);
    change(&mut rows);
    desk.write_rows("new", &rows);
    desk.umst(&format!("compare old new{flags}"), status)
}

#[test]
fn one_more_query_is_worse_and_one_fewer_is_not() {
    let more = compare("", 1, |rows| add(&mut rows[0], "queries", 1.0));
    assert_holds(&more, "1 run asking more:\n  grid, 500 edges, width 0.5, seed 0: balance");
    assert_holds(&compare("", 1, |rows| add(&mut rows[1], "cost", 0.1)), "cost from");
    assert_holds(&compare("", 0, |rows| add(&mut rows[0], "queries", -1.0)), "None is worse");
}

#[test]
fn a_time_is_worse_only_beyond_its_noise() {
    let steady = |time: f64| move |rows: &mut Vec<Row>| set_times(&mut rows[0], [time; 3]);
    assert_holds(&compare("", 1, steady(1.5)), "from 1 s to 1.5 s");
    compare("", 0, steady(1.2));
    compare(" --tolerance 0.05", 1, steady(1.2));
    compare(" --tolerance inf", 0, steady(100.0));
    compare("", 0, |rows| set_times(&mut rows[0], [1.5, 1.6, 1.9]));
}

#[test]
fn times_of_another_machine_are_not_compared() {
    let elsewhere = compare("", 0, |rows| {
        for row in rows {
            set_times(row, [9.0; 3]);
            row.insert("machine".into(), "abacus".into());
        }
    });
    assert_holds(&elsewhere, "no times, since the machines differ");
}

#[test]
fn runs_that_are_left_out_do_not_pass() {
    assert_holds(&compare("", 1, |rows| rows.truncate(1)), "1 run missing");
    let others = compare("", 2, |rows| rows.iter_mut().for_each(|row| add(row, "width", 1.0)));
    assert_holds(&others, "no run in common");
}
