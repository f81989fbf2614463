//! Weights that stand for "no edge".

use umst::io::ReadErrorKind::{Usage, Value};

use crate::file;

#[test]
fn a_number_matches_by_value_in_every_format() {
    for text in [
        "1 2 5\n2 3 -1.0\n",
        "from;to;km\n1;2;5,0\n2;3;-1,0\n",
        "3 2\n1 2 5\n2 3 -1e0\n",
        "1 2 {'weight': 5}\n2 3 {'weight': -1}\n",
        ",1,2,3\n1,0,5,-1\n2,5,0,-1\n3,-1,-1,0\n",
        "p sp 3 2\na 1 2 5\na 2 3 -1\n",
        "%%MatrixMarket matrix coordinate real general\n3 3 2\n1 2 5\n2 3 -1\n",
    ] {
        let graph = file(text).absent("-1");
        assert_eq!(
            (graph.edges().as_str(), graph.read().instance.vertices),
            ("1-2:5", 3),
            "{text}"
        );
    }
}

#[test]
fn a_spelling_matches_in_tables_and_matrices() {
    for word in ["NA", "NULL", "nan", "inf", "x", "unreachable", "-"] {
        for text in [
            "a c ~\na b 5\n",
            "p,q,km\na,c,~\nb,c,~\na,b,5\n",
            "from,to,km\na,c,~\nb,c,~\na,b,5\n",
            ",a,b,c\na,0,5,~\nb,5,0,~\nc,~,~,0\n",
            "3\na\nb\t5\nc\t~\t~\n",
        ] {
            let graph = file(text.replace('~', word)).absent(&word.to_lowercase());
            let read = (graph.edges(), graph.read().instance.vertices);
            assert_eq!(read, ("a-b:5".into(), 3), "{word} in {text}");
        }
    }
    assert_eq!(file("from,to,weight\na,b,5\nb,c,\n").absent("").edges(), "a-b:5");
    file("a b 5\nb c NA\nc d NULL\n").absent("NA").is_refused(Value, &["line 3", "--absent NULL"]);
    file(",a,b,c\na,0,NA\nb,NA,0,1\nc,,1,0\n").absent("NA").is_refused(Value, &["`a` and `c`"]);
}

#[test]
fn the_limits_of_an_absent_edge_do_not_count() {
    let table = |header: &str, rows: &str| file(format!("source,target,{header}\n{rows}\n"));
    let weighed = table("lower,upper,weight", "a,c,1,3,-1\na,b,1,3,2\nb,c,NA,NA,-1");
    assert_eq!(weighed.absent("-1").rows(), ["a|b|1|3|2"]);
    assert_eq!(table("lower,upper", "a,c,NA,NA\na,b,1,3").absent("NA").rows(), ["a|b|1|3|NaN"]);
    assert_eq!(table("lower,upper", "a,c,0,0\na,b,0,3").absent("0").rows(), ["a|b|0|3|NaN"]);
}

#[test]
fn one_half_of_an_adjacency_matrix_is_enough() {
    let upper = file("0 3 0 0\n0 0 9 0\n0 0 0 1\n0 0 0 0\n").absent("0");
    assert_eq!(upper.edges(), "0-1:3 1-2:9 2-3:1");
    let numbered = file("0,1,2,3\n0,0,4,5\n0,0,0,6\n4,0,0,0\n5,6,0,0\n").absent("0");
    assert_eq!(numbered.edges(), "0-2:4 0-3:5 1-3:6");
    let great = file(",a,b,c\na,999,2,999\nb,2,999,4\nc,999,4,999\n").absent("999");
    assert_eq!(great.edges(), "a-b:2 b-c:4");
}

#[test]
fn phylips_minus_one_needs_the_flag() {
    let phylip = || file("3\na\nb 0.25\nc -1.000000 0.5\n");
    phylip().is_refused(Value, &["line 4", "`a` and `c`", "--absent -1", "--absent inf"]);
    assert_eq!(phylip().absent("-1").edges(), "a-b:0.25 b-c:0.5");
    assert_eq!(phylip().absent("inf").edges(), "a-b:0.25 a-c:-1 b-c:0.5");
    assert_eq!(file("3\na\nb -2\nc -1 0.5\n").edges(), "a-b:-2 a-c:-1 b-c:0.5");
    file(",a,b\na,0,-1\nb,-1,0\n").is_noted("--absent -1");
    file(",a,b\na,0,0\nb,0,0\n").is_noted("--absent 0");
}

#[test]
fn a_sheet_that_is_not_filled_in_does_not_lose_its_edges_unnoticed() {
    for word in ["", "NA", "-", "nan"] {
        let sheet = |rows: &str| {
            file(format!("source,target,lower,upper,weight\n{}\n", rows.replace('~', word)))
                .absent(word)
        };
        sheet("a,b,1,3,~\nb,c,2,2,~\na,c,~,~,~")
            .is_refused(Usage, &["line 2", "removes every edge", "leave out --absent"]);
        let begun = sheet("a,b,1,3,2\nb,c,2,4,~\na,c,0,inf,~");
        assert_eq!(begun.rows(), ["a|b|1|3|2"]);
        begun.is_noted(&format!(
            "line 3: --absent '{word}' removes edges that have limits and no weight (2 in all)"
        ));
        sheet("a,b,1,3,2\nb,c,~,~,5").is_noted("though they have a weight (1 in all)");
        assert_eq!(sheet("a,b,1,3,2\nb,c,~,~,~").read().notes, [""; 0]);
    }
    let marked = file("source,target,lower,upper,weight\na,b,1,3,\nb,c,2,4,x\n").absent("x");
    assert_eq!(marked.rows(), ["a|b|1|3|NaN"]);
    assert_eq!(marked.read().notes, [""; 0]);
}

#[test]
fn a_flag_that_leaves_no_edge_is_named() {
    for (text, value) in [
        ("source,target,lower,upper,weight\na,b,1,3,0\n", "0"),
        ("source,target,weight\na,b,\nb,c,\n", ""),
        ("a b\nb c\n", "1"),
        ("p edge 3 2\ne 1 2\ne 2 3\n", "1"),
        (",a,b,c\na,0,,\nb,,0,\nc,,,0\n", ""),
    ] {
        file(text)
            .absent(value)
            .is_noted("no edge is left, so the forest is empty: check --absent");
    }
    let tags =
        file("source,target,weight\n#a,#b,1\n").with(|options| options.comments = Some(true));
    tags.is_noted("the forest is empty: check --comments");
}
