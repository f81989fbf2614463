use umst::io::ReadErrorKind::{Count, Syntax, TooLarge, Value};

use crate::{File, file};

fn points(kind: &str, first: &str, second: &str) -> File {
    file(format!(
        "TYPE: TSP\nDIMENSION: 2\nEDGE_WEIGHT_TYPE: {kind}\nNODE_COORD_SECTION\n\
         1 {first}\n2 {second}\nEOF\n"
    ))
}

fn matrix(layout: &str, entries: &str) -> File {
    file(format!(
        "TYPE: TSP\nDIMENSION: 4\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: {layout}\n\
         EDGE_WEIGHT_SECTION\n{entries}\nEOF\n"
    ))
}

#[test]
fn each_distance_type_rounds_by_its_own_rule() {
    for (kind, first, second, distance) in [
        ("EUC_2D", "0 0", "1 1", 1),
        ("EUC_3D", "1 1 1", "3 4 7.4", 7),
        ("MAN_2D", "0 0", "-1.3 1.3", 3),
        ("MAN_3D", "0 0 0", "1.4 -2.4 3.4", 7),
        ("MAX_2D", "0 0", "2.5 -1", 3),
        ("MAX_3D", "0 0 0", "1 2 -4.4", 4),
        ("CEIL_2D", "0 0", "3 4", 5),
        ("ATT", "0 0", "10 30", 10),
        // A quarter of the equator: 6378.388 * 3.141592 / 2 = 10019.15.
        ("GEO", "0 0", "0 90", 10020),
        // From 350° to 10° is 20°.
        ("XRAY1", "350 0 0", "10 15 5", 2000),
        ("XRAY2", "350 0 0", "10 15 5", 1600),
        ("XRAY2", "0 0 0", "1 30 5", 2000),
        ("XRAY2", "0 0 0", "1 3 23", 2000),
    ] {
        assert_eq!(points(kind, first, second).edges(), format!("1-2:{distance}"), "{kind}");
    }
}

#[test]
fn euclidean_distances_can_keep_their_fractions() {
    let unrounded = points("EUC_2D", "0 0", "1.5 2").with(|options| options.unrounded = true);
    assert_eq!(unrounded.edges(), "1-2:2.5");
    points("GEO", "0 0", "1 2").with(|options| options.unrounded = true).is_noted("--unrounded");
}

#[test]
fn all_nine_layouts_give_the_same_graph() {
    for (layout, entries) in [
        ("FULL_MATRIX", "0 12 13 14 12 0 23 24 13 23 0 34 14 24 34 0"),
        ("UPPER_ROW", "12 13 14 23 24 34"),
        ("LOWER_ROW", "12 13 23 14 24 34"),
        ("UPPER_DIAG_ROW", "0 12 13 14 0 23 24 0 34 0"),
        ("LOWER_DIAG_ROW", "0 12 0 13 23 0 14 24 34 0"),
        ("UPPER_COL", "12 13 23 14 24 34"),
        ("LOWER_COL", "12 13 14 23 24 34"),
        ("UPPER_DIAG_COL", "0 12 0 13 23 0 14 24 34 0"),
        ("LOWER_DIAG_COL", "0 12 13 14 0 23 24 0 34 0"),
    ] {
        let expected = "1-2:12 1-3:13 1-4:14 2-3:23 2-4:24 3-4:34";
        assert_eq!(matrix(layout, entries).edges(), expected, "{layout}");
    }
}

#[test]
fn points_may_come_in_any_order_and_other_sections_are_skipped() {
    let routing = "NAME : x\nCOMMENT : (Best: 7)\nTYPE : CVRP\nDIMENSION : 3\nCAPACITY : 9\n\
        EDGE_WEIGHT_TYPE : EUC_2D\nNODE_COORD_SECTION\n3 0 4\n1 0 0\n2 3.0e+00 0\n\
        DEMAND_SECTION\n1 0\n2 5\n3 5\nDEPOT_SECTION\n1\n-1\nEOF\n";
    assert_eq!(file(routing).edges(), "1-2:3 1-3:4 2-3:5");
}

#[test]
fn a_graph_may_list_its_edges() {
    let head = "TYPE: HCP\nDIMENSION: 3\nEDGE_DATA_FORMAT:";
    let pairs = format!("{head} EDGE_LIST\nEDGE_DATA_SECTION\n1 2\n3 2\n");
    assert_eq!(file(format!("{pairs}-1\n")).edges(), "1-2:1 3-2:1");
    file(pairs).is_refused(Syntax, &["-1"]);
    let lists = format!("{head} ADJ_LIST\nEDGE_DATA_SECTION\n1 2 3 -1\n2 1 -1\n-1\n");
    assert_eq!(file(lists).edges(), "1-2:1 1-3:1");
}

#[test]
fn faults_are_named() {
    points("EUC_2D", "0 0", "1").is_refused(Syntax, &["line 6", "2 coordinates"]);
    points("EUC_2D", "0 0", "1 nan").is_refused(Value, &["line 6", "`nan`"]);
    points("EUC_2D", "0 0", "1e300 0").is_refused(Value, &["vertices 1 and 2"]);
    points("SPECIAL", "0 0", "1 1").is_refused(Syntax, &["line 3", "SPECIAL"]);
    matrix("UPPER_ROW", "1 2 3 4 5").is_refused(Count, &["declares 6", "has 5"]);
    matrix("UPPER_ROW", "1 2 3 4 5 6 7").is_refused(Count, &["declares 6", "has 7"]);
    matrix("FULL_MATRIX", "0 1 1 1 1 0 1 1 1 1 0 1 1 9 1 0").is_refused(Value, &["2 and 4"]);
    let head = "DIMENSION: 2\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n1 0 0\n";
    file(head).is_refused(Count, &["declares 2", "has 1"]);
    file(format!("{head}1 5 5\n")).is_refused(Value, &["vertex 1 has two points"]);
    file(format!("TYPE: ATSP\n{head}")).is_refused(Syntax, &["line 1", "symmetric"]);
}

#[test]
fn a_complete_graph_past_the_limit_is_refused_before_its_points() {
    file("DIMENSION: 85900\nEDGE_WEIGHT_TYPE: CEIL_2D\nNODE_COORD_SECTION\n1 0 0\n")
        .is_refused(TooLarge, &["line 3", "3689362050 edges", "nearest neighbours"]);
}
