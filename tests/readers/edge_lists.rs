use umst::io::Format;
use umst::io::ReadErrorKind::{Count, Syntax, Usage, Value};

use crate::file;

#[test]
fn any_delimiter_is_found() {
    for delimiter in [" ", "\t", "  \t ", ",", ", ", ";", "|"] {
        let list = file("1~2~0.5\nb~1~-3\n".replace('~', delimiter));
        assert_eq!(list.edges(), "1-2:0.5 b-1:-3", "{delimiter:?}");
        assert_eq!(list.read().format, Format::EdgeList);
    }
    assert_eq!(file("1 2 0,5\n2 3 1,25\n").edges(), "1-2:0.5 2-3:1.25");
    assert_eq!(file("New York\tRoute 66\t3\n").edges(), "New York-Route 66:3");
    assert_eq!(file("a:b:3\n").with(|options| options.delimiter = Some(':')).edges(), "a-b:3");
}

#[test]
fn a_sign_that_splits_every_row_evenly_comes_before_blanks() {
    for sign in [",", ";", "\t", "|"] {
        let list = |rows: &str| file(rows.replace('~', sign)).edges();
        assert_eq!(list("Well 1~Well 2\nWell 3~Well 4\n"), "Well 1-Well 2:1 Well 3-Well 4:1");
        assert_eq!(
            list("a~b~km\nWell 1~Well 2~30\nWell 1~Well 3~4\n"),
            "Well 1-Well 2:30 Well 1-Well 3:4"
        );
        assert_eq!(list("ann~Room 12\nbo~Room 12\n"), "ann-Room 12:1 bo-Room 12:1");
    }
}

#[test]
fn a_sign_may_be_a_blank_a_decimal_comma_or_part_of_a_label() {
    assert_eq!(file("1 2\t5\n1 3\t6\n").edges(), "1-2:5 1-3:6");
    assert_eq!(file("a\tb 5\nb\tc 6\n").edges(), "a-b:5 b-c:6");
    assert_eq!(file("a b 0,5\na c 1,5\n").edges(), "a-b:0.5 a-c:1.5");
    assert_eq!(file("sp|a sp|b 5\nsp|a sp|c 6\n").edges(), "sp|a-sp|b:5 sp|a-sp|c:6");
}

#[test]
fn edges_without_weights_weigh_one() {
    let pairs = file("a b\nb c\n");
    assert_eq!(pairs.edges(), "a-b:1 b-c:1");
    pairs.is_noted("every edge weighs 1");
}

#[test]
fn snap_declares_its_direction_and_its_count() {
    let rows = "# Nodes: 3 Edges: 3\n# FromNodeId\tToNodeId\n10\t20\n20\t10\n20\t30\n";
    assert_eq!(file(format!("# Directed graph: x\n{rows}")).edges(), "10-20:1 20-30:1");
    assert_eq!(file(rows).edges(), "10-20:1 20-10:1 20-30:1");
    file(rows.replace("20\t30\n", "")).is_refused(Count, &["declares 3", "has 2"]);
}

#[test]
fn konect_has_time_stamps_and_two_sided_graphs() {
    let timed = "% asym positive\n% 2 2 2\n1 2  3 1700000000\n2 1  3 1700000009\n";
    assert_eq!(file(timed).edges(), "1-2:3");
    assert_eq!(file("% bip unweighted\n1 1\n").edges(), "left 1-right 1:1");
}

#[test]
fn comments_are_skipped_wherever_they_stand() {
    let list = "# it's \"odd\n1 2 3\n% 4 5 6\n\n  # 7 8 9\n2 3 4 # the bridge\n";
    assert_eq!(file(list).edges(), "1-2:3 2-3:4");
}

#[test]
fn a_header_may_stand_in_a_comment() {
    assert_eq!(file("# weight source target\n3 1 2\n").edges(), "1-2:3");
}

#[test]
fn vertices_may_be_called_like_columns() {
    assert_eq!(file("u v 3\nv w 4\n").edges(), "u-v:3 v-w:4");
    assert_eq!(file("source target 3\n").edges(), "source-target:3");
    let forced = file("u v\nv w\n").with(|options| options.format = Some(Format::EdgeList));
    assert_eq!(forced.edges(), "u-v:1 v-w:1");
    file("u v\nv w\n").is_noted("--format edge-list");
}

#[test]
fn listed_columns_settle_what_a_file_leaves_open() {
    assert_eq!(file("0 7 8 2.5\n").columns("_,source,target,weight").edges(), "7-8:2.5");
    assert_eq!(file("a b 1 3\n").columns("source,target,lower,upper").rows(), ["a|b|1|3|NaN"]);
    let foreign = file("km,von,nach\n3,a,b\n");
    foreign.is_refused(Value, &["line 1", "--columns"]);
    assert_eq!(foreign.columns("weight,source,target").edges(), "a-b:3");
    file("a b 1\n").columns("source,target,wait").is_refused(Usage, &["`wait`", "weight"]);
    file("a b 1\n").columns("source,_,weight").is_refused(Usage, &["`target`"]);
}

#[test]
fn ragged_rows_are_refused() {
    file("a b 1\nb c\n").is_refused(Syntax, &["line 2, edge 1", "3 columns", "has 2"]);
    file("a b 1\nNew York c 2\n").is_refused(Syntax, &["line 2", "has 4", "quotes"]);
    file("a\nb\n").is_refused(Usage, &["line 1", "--delimiter"]);
}
