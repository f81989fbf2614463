//! What counts as worse. The times are written in, so that no test depends on a clock.

use crate::{Desk, Row, TIMES, assert_holds, number, scale, set};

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
    rows.iter_mut().for_each(|row| _ = row.insert("repeats".into(), "3".into()));
    rows.iter_mut().for_each(|row| set(row, "waited", 0));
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
    compare(" --tolerance 5%", 1, steady(1.2));
    assert_holds(&compare(" --tolerance 10", 0, steady(5.0)), "1000%");
    compare("", 0, |rows| set_times(&mut rows[0], [1.0, 1.6, 1.9]));
}

#[test]
fn times_of_another_machine_are_not_compared() {
    let elsewhere = |rows: &mut Vec<Row>| {
        for row in rows {
            set_times(row, [9.0; 3]);
            row.insert("machine".into(), "abacus".into());
        }
    };
    for said in [compare("", 0, elsewhere), compare(" --strict", 1, elsewhere)] {
        assert_holds(&said, "no times, since the machines differ");
        assert_holds(&said, "2 runs with times that were NOT compared");
        assert!(!said.contains("None is worse"));
    }
    compare(" --strict", 1, |rows| set(&mut rows[0], "machine", "abacus"));
    compare(" --strict", 0, |_| ());
}

#[test]
fn waiting_for_a_core_neither_makes_nor_hides_a_regression() {
    let waiting = |time: f64| {
        move |rows: &mut Vec<Row>| {
            for row in rows {
                set_times(row, [time; 3]);
                set(row, "waited", 0.5);
            }
        }
    };
    assert_holds(&compare("", 0, waiting(2.0)), "kept 2 runs waiting");
    compare("", 1, waiting(3.0));
}

#[test]
fn threads_that_were_kept_waiting_are_compared_by_their_cpu_time() {
    let desk = Desk::with_results("stored", include_str!("format-3/results.csv"));
    let mut rows = desk.rows("stored");
    rows.retain(|row| row["threads"] == "2");
    desk.write_rows("old", &rows);
    for (factor, status) in [(1.0, 0), (1.5, 1)] {
        for row in &mut rows {
            scale(row, &TIMES, 4.0);
            scale(row, &["cpu_seconds"], factor);
            set(row, "waited", 0.5);
        }
        desk.write_rows("new", &rows);
        desk.umst("compare old new --strict", status);
    }
    rows.iter_mut().for_each(|row| set(row, "cpu_seconds", ""));
    desk.write_rows("old", &rows);
    assert_holds(&desk.umst("compare old new --strict", 1), "the other has no CPU time");
}

#[test]
fn runs_that_are_left_out_do_not_pass() {
    assert_holds(&compare("", 1, |rows| rows.truncate(1)), "1 run missing");
    let others = compare("", 2, |rows| rows.iter_mut().for_each(|row| add(row, "width", 1.0)));
    assert_holds(&others, "no run in common");
}

#[test]
fn more_repeats_make_the_comparison_sharper() {
    let noisy = |repeats: &'static str| {
        move |rows: &mut Vec<Row>| {
            set_times(&mut rows[0], [1.6, 2.0, 9.0]);
            rows[0].insert("repeats".into(), repeats.into());
        }
    };
    compare(" --tolerance 0.35", 0, noisy("3"));
    compare(" --tolerance 0.35", 1, noisy("100"));
}

/// Two stored studies of the default suite, by one binary on a noisy machine, with a factor planted
/// in some columns of the second.
#[track_caller]
fn planted(status: i32, columns: &[&str], factor: f64, is_chosen: impl Fn(&Row) -> bool) -> String {
    let desk = Desk::new();
    desk.write("old/results.csv", include_str!("format-2/results.csv"));
    desk.write("again/results.csv", include_str!("format-2/again.csv"));
    let mut rows = desk.rows("again");
    for row in rows.iter_mut().filter(|row| is_chosen(row)) {
        for &column in columns {
            row.insert(column.into(), (number(row, column) * factor).to_string());
        }
    }
    desk.write_rows("new", &rows);
    desk.umst("compare old new", status)
}

#[test]
fn planted_slowdowns_are_caught_and_noise_is_not() {
    assert!(!planted(0, &TIMES, 1.0, |_| true).contains("warning"));
    assert_holds(&planted(1, &TIMES, 1.3, |_| true), "All runs together are slower");
    assert_holds(&planted(1, &TIMES, 1.8, |row| row["family"] == "rmat"), "rmat (12 runs)");
    assert_holds(&planted(1, &TIMES, 20.0, |row| row["size"] == "10000"), "10,000 edges (20 runs)");
    let one = |row: &Row| row["batch"] == "8";
    assert_holds(&planted(1, &TIMES, 5.0, one), "1 run slower");
    assert_holds(&planted(1, &["peak_bytes"], 2.0, one), "1 run using more memory");
}

#[test]
fn a_slow_host_is_no_regression() {
    compare("", 0, |rows| {
        for row in rows {
            set_times(row, [1.98, 2.0, 2.02]);
            row.insert("host_speed".into(), (number(row, "host_speed") / 2.0).to_string());
        }
    });
}

#[test]
fn a_stall_in_the_speed_of_the_host_neither_makes_nor_hides_a_regression() {
    for (speed, time, status) in [(20.0, 1.0, 0), (0.05, 2.0, 1)] {
        compare("", status, |rows| {
            for row in rows {
                set_times(row, [0.99 * time, time, 1.01 * time]);
                row.insert("host_speed".into(), (number(row, "host_speed") * speed).to_string());
            }
        });
    }
}

#[test]
fn a_pass_that_means_nothing_is_an_error_or_a_warning() {
    for time in [f64::NAN, 0.0, f64::INFINITY] {
        assert_holds(&compare("", 2, |rows| set_times(&mut rows[0], [time; 3])), "`seconds` is");
    }
    assert_holds(&compare("", 0, |_| ()), "a copy of the other");
    assert_holds(&compare("", 0, |rows| add(&mut rows[0], "queries", -1.0)), "changed by hand");

    let desk = Desk::with_suite("families = ['grid']; edges = [50, 60]");
    desk.umst("study s.toml --out whole", 0);
    desk.umst("study s.toml --out half --shard 0/2", 0);
    assert_holds(&desk.umst("compare whole ./whole", 2), "the same folder");
    assert_holds(&desk.umst("compare half whole --tolerance inf", 0), "2 runs not compared");
}

#[test]
fn instructions_are_compared_where_both_sides_have_them() {
    let desk = Desk::with_suite("families = ['grid']; edges = [50]");
    desk.umst("study s.toml", 0);
    for (folder, count) in [("old", "1000"), ("same", "1020"), ("more", "1040"), ("none", "")] {
        let mut rows = desk.rows("umst-study");
        rows[0].insert("instructions".into(), count.into());
        desk.write_rows(folder, &rows);
    }
    desk.umst("compare old same", 0);
    desk.umst("compare old none", 0);
    assert_holds(&desk.umst("compare old more", 1), "more instructions");
}
