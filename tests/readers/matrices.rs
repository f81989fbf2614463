//! Distance matrices, and the edge lists that only look like them.

use umst::io::Format;
use umst::io::ReadErrorKind::{Count, Syntax, Usage, Value};

use crate::file;

const NAMED: &str = "a-b:2 a-c:9 a-d:7 b-c:0 b-d:8 c-d:1.5";
const NUMBERED: &str = "0-1:2 0-2:9 0-3:7 1-2:0 1-3:8 2-3:1.5";

#[test]
fn a_bare_matrix_is_square_or_one_triangle() {
    for rows in [
        "0 2 9 7\n2 0 0 8\n9 0 0 1.5\n7 8 1.5 0\n",
        "inf 2 9 7\n2 inf 0 8\n9 0 inf 1.5\n7 8 1.5 inf\n",
        "4 4\n0 2 9 7\n2 0 0 8\n9 0 0 1.5\n7 8 1.5 0\n",
        "0\n2 0\n9 0 0\n7 8 1.5 0\n",
        "2\n9 0\n7 8 1.5\n",
        "0 2 9 7\n0 0 8\n0 1.5\n0\n",
        "2 9 7\n0 8\n1.5\n",
        ",2,9,7\n,,0,8\n,,,1.5\n,,,\n",
        "0 nan nan nan\n2 0 nan nan\n9 0 0 nan\n7 8 1.5 0\n",
        "4\n0 2 9\n7\n2 0 0\n8\n9 0 0\n1.5\n7 8 1.5\n0\n",
        "0,1,2,3\n0,2,9,7\n2,0,0,8\n9,0,0,1.5\n7,8,1.5,0\n",
        ",0,1,2,3\n0,0,2,9,7\n1,2,0,0,8\n2,9,0,0,1.5\n3,7,8,1.5,0\n",
        ",0,1,2,3\n0,,2,9,7\n1,2,,0,8\n2,9,0,,1.5\n3,7,8,1.5,\n",
    ] {
        assert_eq!(file(rows).edges(), NUMBERED, "{rows}");
        assert_eq!(file(rows).read().format, Format::DistanceMatrix);
        file(rows).is_noted("0 or less is read as an edge");
    }
}

#[test]
fn names_stand_above_or_beside_a_matrix() {
    for rows in [
        "a b c d\n0 2 9 7\n2 0 0 8\n9 0 0 1.5\n7 8 1.5 0\n",
        "a 0 2 9 7\nb 2 0 0 8\nc 9 0 0 1.5\nd 7 8 1.5 0\n",
        "Travel times, 2026\n\nmin;a;b;c;d\na;-;2;9;7\nb;;-;0;8\nc;;;-;1,5\nd;;;;-\n",
        "  a b c\nb 2\nc 9 0\nd 7 8 1.5\n",
        ",b,c,d\na,2,9,7\nb,,0,8\nc,,,1.5\n",
        ",a,b,c,d\nd,7,8,1.5,0\nb,2,0,0,8\na,0,2,9,7\nc,9,0,0,1.5\n",
        ",Xa,Xb,c,d\na,0,2,9,7\nb,2,0,0,8\nc,9,0,0,1.5\nd,7,8,1.5,0\n",
        ",a,b.,c,d\na,0,2,9,7\nb,2,0,0,8\nc,9,0,0,1.5\nd,7,8,1.5,0\n",
        "#query\ta\tb\tc\td\na\t0\t2\t9\t7\nb\t2\t0\t0\t8\nc\t9\t0\t0\t1.5\nd\t7\t8\t1.5\t0\n",
    ] {
        assert_eq!(file(rows).edges(), NAMED, "{rows}");
    }
    assert_eq!(file(",u,v,w\nu,0,1,2\nv,1,0,3\nw,2,3,0\n").edges(), "u-v:1 u-w:2 v-w:3");
    assert_eq!(file("  1 2\n2 2  \n3 3 4\n").edges(), "1-2:2 1-3:3 2-3:4");
    assert_eq!(file(",40,17\n40,0,3\n17,3,0\n").edges(), "40-17:3");
}

#[test]
fn phylip_rows_may_be_wrapped_and_names_hold_spaces() {
    for rows in [
        "4\na 0 2\n 9 7\nb 2 0\n 0 8\nc 9 0\n 0 1.5\nd 7 8\n 1.5 0\n",
        "4\na\nb 2\nc 9\n0\nd 7\n8\n1.5\n",
        "4\na 0\nb 2 0\nc 9 0 0\nd 7 8 1.5 0\n",
        "4\na 2 9\n 7\nb 0 8\nc 1.5\nd\n",
    ] {
        assert_eq!(file(rows).edges(), NAMED, "{rows}");
    }
    assert_eq!(
        file("3\nSample 1  \nSample 2  2.0\nSample 3  3.0 4.0\n").read().instance.weights,
        [2.0, 3.0, 4.0]
    );
    let strict = "3\nstrain 1  0.0 0.5 2.0\nMus muscul0.5 0.0 1.0\n7         2.0 1.0 0.0\n";
    assert_eq!(file(strict).edges(), "strain 1-Mus muscul:0.5 strain 1-7:2 Mus muscul-7:1");
    file("4\na 0 2\n 9 7\nb 2 0\n 0 8\nc 9 0\n").is_refused(Syntax, &["PHYLIP", "4 items"]);
}

#[test]
fn a_name_before_a_tab_may_hold_numbers() {
    let triangle = file("\t3\nlot 1 a\nlot 2 a\t0.25\nlot 3\t0.75\t0.5\n");
    assert_eq!(triangle.edges(), "lot 1 a-lot 2 a:0.25 lot 1 a-lot 3:0.75 lot 2 a-lot 3:0.5");
}

#[test]
fn a_diagonal_is_zero_up_to_rounding() {
    for rows in [
        "1e-16 2 9 7\n2 0 0 8\n9 0 -1.2e-7 1.5\n7 8 1.5 0\n",
        "2e-16\n2 0\n9 0 -2e-16\n7 8 1.5 0\n",
    ] {
        assert_eq!(file(rows).edges(), NUMBERED, "{rows}");
    }
    file(",a,b\na,1e-12,3e-12\nb,3e-12,0\n").is_refused(Value, &["away from itself"]);
}

#[test]
fn totals_are_no_items() {
    let square = "a,0,2,9,7\nb,2,0,0,8\nc,9,0,0,1.5\nd,7,8,1.5,0\n";
    let summed = "a,0,2,9,7,18\nb,2,0,0,8,10\nc,9,0,0,1.5,10.5\nd,7,8,1.5,0,16.5\n";
    for rows in [
        format!("site,a,b,c,d\n{square}Total,18,10,10.5,16.5\n"),
        format!(",a,b,c,d\n{square}Mean,6,3.3,3.5,5.5\nMax,9,8,9,8\n"),
        format!(",a,b,c,d\n{square}Measured in May\n"),
        format!("{square},18,10,10.5,16.5\n"),
        format!(",a,b,c,d,Sum\n{summed}Sum,18,10,10.5,16.5,55\n"),
        ",a,b,c,d\na,0\nb,2,0\nc,9,0,0\nd,7,8,1.5,0\nTotal,18,8,1.5,0\n".into(),
    ] {
        assert_eq!(file(&rows).edges(), NAMED, "{rows}");
        file(&rows).is_noted("does not fit the square");
    }
    assert_eq!(file(format!(",a,b,c,d,Sum\n{summed}")).edges(), NAMED);
    assert_eq!(file(",a,b,c\na\nb,2\nc,9,0\nd,7,8,1.5\n").edges(), NAMED);
}

#[test]
fn an_infinite_distance_is_no_edge() {
    let apart = file(",a,b,c\na,0,2,inf\nb,2,0,inf\nc,inf,inf,0\n");
    assert_eq!((apart.edges().as_str(), apart.read().instance.vertices), ("a-b:2", 3));
}

#[test]
fn a_faulty_matrix_is_refused_without_advice_to_name_columns() {
    for (rows, kind, words) in [
        (",a,b,c\na,0,2,9\nb,2,0,4\nc,8,5,0\n", Value, "from `a` to `c` it has 9.0, and back 8.0"),
        ("0 2 9\n2 0 4\n9 5 0\n", Value, "from item 1 to item 2"),
        ("0 2 9\n0 0 4\n0 0 0\n", Value, "leave the unused half empty"),
        (",a,b,c\na,0,2,\nb,2,0,4\nc,,4,0\n", Value, "no distance between `a` and `c`"),
        ("1 .2 .9 .7\n.2 1 .4 .8\n.9 .4 1 .1\n.7 .8 .1 1\n", Value, "similarities"),
        ("1 0.2 0.3\n0.2 1 0.4\n0.3 0.4 1\n", Value, "similarities"),
        ("999 2 3\n2 999 4\n3 4 999\n", Value, "0 on the diagonal"),
        ("0 2 9 7\n2 0 4 8\n9 4 0 1\n", Count, "declares 4"),
        (",a,b,c,d\na,0\nb,2,0\nc,9,4,0\n", Value, "no distance between `a` and `d`"),
        ("a 0 2 9 7\nb 2 0 4 8\na 9 4 0 1\nd 7 8 1 0\n", Value, "comes twice"),
        ("0 2 9 7\n2 0 4 8\n9 4 0 1\n7 8 1km 0\n", Value, "`1km`"),
    ] {
        let error = file(rows).is_refused(kind, &[words]);
        assert!(!error.to_string().contains("--columns"), "{error}");
    }
    let rounded = || file(",a,b\na,0,0.3000000001\nb,0.3,0\n");
    rounded().is_refused(Value, &["--tolerance"]);
    assert_eq!(rounded().with(|options| options.tolerance = 1e-9).read().instance.edges(), 1);
}

#[test]
fn three_rows_of_three_need_a_flag_if_they_fit_both_ways() {
    let small = || file("0 2 9\n2 0 4\n9 4 0\n");
    small().is_refused(Usage, &["--format distance-matrix", "--format edge-list"]);
    assert_eq!(small().format(Format::DistanceMatrix).edges(), "0-1:2 0-2:9 1-2:4");
    assert_eq!(small().format(Format::EdgeList).edges(), "0-2:9 2-0:4 9-4:0");
    assert_eq!(file("0 0.5 9\n0.5 0 4\n9 4 0\n").edges(), "0-1:0.5 0-2:9 1-2:4");
}

#[test]
fn edge_lists_that_look_like_matrices_are_edge_lists() {
    assert_eq!(file("0 1 5\n2 0 3\n1 2 0\n").edges(), "0-1:5 2-0:3 1-2:0");
    assert_eq!(file("1 2 3\n2 1 4\n3 4 1\n").edges(), "1-2:3 2-1:4 3-4:1");
    assert_eq!(file("0 1 5\n1 0 7\n").edges(), "0-1:5 1-0:7");
    assert_eq!(file("0 1\n").edges(), "0-1:1");
    assert_eq!(file("from,to,weight\n0,2,9\n2,0,4\n9,4,0\n").edges(), "0-2:9 2-0:4 9-4:0");
}
