//! DIMACS, SteinLib and Matrix Market.

use umst::io::ReadErrorKind::{Count, Syntax, Value};

use crate::file;

#[test]
fn dimacs_keeps_lone_vertices_and_allows_comments_anywhere() {
    let graph = file("c first\n\np sp 5 2\nc between\na 1 2 -3\na\t4  2 0.5\nc last");
    assert_eq!(graph.edges(), "1-2:-3 4-2:0.5");
    assert_eq!(graph.read().instance.vertices, 5);
}

#[test]
fn dimacs_edges_have_a_weight_each_or_none() {
    assert_eq!(file("p edge 3 2\nn 1 9\ne 1 2\ne 2 3\n").edges(), "1-2:1 2-3:1");
    assert_eq!(file("p edge 3 2\ne 1 2 4\ne 2 3 5\n").edges(), "1-2:4 2-3:5");
    file("p edge 3 2\ne 1 2 4\ne 2 3\n").is_refused(Syntax, &["line 3", "weight"]);
    file("p sp 3 1\na 1 2\n").is_refused(Syntax, &["line 2", "weight"]);
}

#[test]
fn dimacs_faults_are_named() {
    file("p max 3 1\na 1 2 5\n").is_refused(Syntax, &["line 1", "p sp"]);
    file("p sp 3 1\na 1 2 5\na 2 3 5\n").is_refused(Count, &["declares 1", "has 2"]);
    file("p sp 3 1\na 1 2 inf\n").is_refused(Value, &["line 2, edge 0", "`inf`"]);
    file("p sp 3 1\na 1 2 5 6\n").is_refused(Syntax, &["line 2"]);
    file("p sp -3 1\n").is_refused(Syntax, &["line 1", "`-3`"]);
}

#[test]
fn an_arc_has_at_most_one_mirror() {
    let arcs = file("p sp 2 7\na 1 2 5\na 1 2 5\na 2 1 6\na 2 1 5\na 1 1 2\na 1 1 2\na 1 2 7\n");
    assert_eq!(arcs.edges(), "1-2:5 1-2:5 2-1:6 1-1:2 1-1:2 1-2:7");
    arcs.is_noted("pairs: 1");
}

#[test]
fn steinlib_reads_only_the_graph_section_in_any_case() {
    let stp = "33d32945 STP File, STP Format Version 1.0\r\nSection Comment\r\n\
        Remark \"E 1 2 3\"\r\nEnd\r\nsection GRAPH\r\nnodes 3\r\nEDGES 2\r\ne 1 2 4 # short\r\n\
        E 2 1 4\r\nend\r\nSection Coordinates\r\nDD 1 5 5\r\nEnd\r\nEOF";
    assert_eq!(file(stp).edges(), "1-2:4 2-1:4");
}

#[test]
fn pace_has_no_magic_line_and_may_have_a_decomposition() {
    let pace = "SECTION Graph\nNodes 2\nEdges 1\nE 1 2 7\nEND\n\n\
        SECTION Tree Decomposition\ns td 1 2 2\nb 1 1 2\nEND\n\nEOF\n";
    assert_eq!(file(pace).edges(), "1-2:7");
}

#[test]
fn steinlib_arcs_merge_with_their_mirrors() {
    let arcs = "SECTION Graph\nNodes 3\nArcs 4\nA 1 2 7\nA 2 1 7\nA 2 3 1 1\nA 1 3 4 5\nEND\n";
    assert_eq!(file(arcs).edges(), "1-2:7 2-3:1 1-3:4 3-1:5");
}

#[test]
fn steinlib_may_count_a_line_with_two_weights_as_two_edges() {
    let graph =
        |count| file(format!("SECTION Graph\nNodes 3\nEdges {count}\nA 1 2 7 7\nA 2 3 1 1\nEND"));
    assert_eq!(graph(4).edges(), "1-2:7 2-3:1");
    graph(6).is_refused(Count, &["declares 6", "has 4"]);
}

#[test]
fn steinlib_faults_are_named() {
    let graph = |body: &str| file(format!("SECTION Graph\n{body}"));
    graph("Nodes 2\nEdges 1\nE 1 2 7").is_refused(Syntax, &["`END`"]);
    graph("Edges 1\nE 1 2 7\nEND\n").is_refused(Syntax, &["line 3", "Nodes"]);
    graph("Nodes 2\nEdges 1\nE 1 2\nEND\n").is_refused(Syntax, &["line 4"]);
    graph("Nodes 2\nE 1 2 7\nEND\n").is_refused(Syntax, &["`Edges`"]);
}

fn matrix(kind: &str, body: &str) -> crate::File {
    file(format!("%%MatrixMarket matrix {kind}\n% a comment\n\n{body}"))
}

#[test]
fn each_stored_entry_of_a_matrix_is_an_edge() {
    let symmetric = matrix("coordinate real symmetric", "3 3 3\n1 1 2\n2 1 0\n3 2 -1.5D+01\n");
    assert_eq!(symmetric.edges(), "1-1:2 2-1:0 3-2:-15");
    let general = matrix("COORDINATE Real General", "2 2 3\n1 2 4\n2 1 4\n2 1 5\n");
    assert_eq!(general.edges(), "1-2:4 2-1:5");
}

#[test]
fn a_dense_matrix_runs_down_its_columns() {
    assert_eq!(
        matrix("array real general", "2 2\n1\n2\n3\n4\n").edges(),
        "1-1:1 2-1:2 1-2:3 2-2:4"
    );
    assert_eq!(matrix("array real symmetric", "2 2\n1\n2\n3\n").edges(), "1-1:1 2-1:2 2-2:3");
    matrix("array real symmetric", "2 2\n1\n2\n3\n4\n").is_refused(Count, &["declares 3", "has 4"]);
}

#[test]
fn matrices_that_are_no_graphs_are_refused() {
    matrix("coordinate complex general", "1 1 0\n").is_refused(Syntax, &["`complex`"]);
    matrix("coordinate real skew-symmetric", "1 1 0\n").is_refused(Syntax, &["skew-symmetric"]);
    matrix("coordinate real general", "2 3 0\n").is_refused(Syntax, &["line 4", "square"]);
    matrix("coordinate pattern general", "2 2 1\n1 2 5\n").is_refused(Syntax, &["`pattern`"]);
    matrix("coordinate real general", "2 2 1\n1 2\n").is_refused(Syntax, &["line 5", "VALUE"]);
    matrix("coordinate real general", "").is_refused(Syntax, &["size"]);
}
