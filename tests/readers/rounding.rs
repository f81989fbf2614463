//! Whole numbers that a double cannot hold.

use crate::{File, file};

/// A file in each format and dialect, with `~` for one weight or limit.
const FORMS: [&str; 22] = [
    "1 2 5\n2 3 ~\n",
    "source,target,weight\na,b,5\nb,c,~\n",
    "source,target,weight\na,b,5\n\"b\",c, \"~\"\n",
    "from;to;km\na;b;5,5\nb;c;~\n",
    "source,target,lower,upper\na,b,~,inf\n",
    "source,target,lower,upper\na,b,-inf,~\n",
    "source,target,lower,upper,weight\na,b,-inf,inf,\nb,c,-inf,inf,~\n",
    "1 2 {'weight': 5}\n2 3 {'weight': ~}\n",
    "(0, 1)  5\n(1, 2)  ~\n",
    ",a,b,c\na,0,5,6\nb,5,0,~\nc,6,~,0\n",
    "0\n~ 0\n5 6 0\n7 8 9 0\n",
    "3\na\nb 5\nc 6 ~\n",
    "3 2 001\n2 5\n1 5 3 ~\n2 ~\n",
    "WeightedEdgeArray\n0 1 5\n1 2 ~\n",
    "WeightedAdjacencyGraph\n2\n1\n0\n1\n1\n~\n",
    "DIMENSION: 2\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: UPPER_ROW\nEDGE_WEIGHT_SECTION\n~\n",
    "DIMENSION: 2\nEDGE_WEIGHT_TYPE: MAN_2D\nNODE_COORD_SECTION\n1 0 0\n2 ~ 0\n",
    "p sp 3 2\na 1 2 5\na 2 3 ~\n",
    "SECTION Graph\nNodes 2\nEdges 1\nE 1 2 ~\nEND\n",
    "SECTION Graph\nNodes 2\nArcs 1\nA 1 2 5 ~\nEND\n",
    "%%MatrixMarket matrix coordinate integer general\n3 3 2\n1 2 5\n2 3 ~\n",
    "%%MatrixMarket matrix array integer symmetric\n2 2\n0\n~\n0\n",
];

#[track_caller]
fn warning(file: &File) -> Option<String> {
    file.read().notes.into_iter().find(|note| note.contains("subtract a common base"))
}

#[test]
fn every_format_warns_of_a_rounded_number_and_of_no_other() {
    for form in FORMS {
        let note = warning(&file(form.replace('~', "1760000000000000100")));
        let start = "`1760000000000000100` is rounded to 1760000000000000000";
        assert!(note.is_some_and(|note| note.starts_with(start)), "{form}");
        assert_eq!(warning(&file(form.replace('~', "1760000000000000256"))), None, "{form}");
    }
}

#[test]
fn a_number_is_rounded_if_it_loses_digits_down_to_its_units() {
    let is_rounded = |number: &str| {
        warning(&file(format!("source,target,weight\na,b,0.5\nb,c,{number}\n"))).is_some()
    };
    for number in [
        "9007199254740993",
        "-9007199254740993",
        "+0009007199254740993.00",
        "9007199254740994.5",
        "9999999999999999",
        "99999999999999999999",
        "9223372036854775807",
        "18446744073709551615",
        "1760000000000000100.0000",
        "9.007199254740993e15",
        "1 760 000 000 000 000 100",
        "1.760000000000000100e+18",
        "1234567890123456789012345678901234567890123",
    ] {
        assert!(is_rounded(number), "{number}");
    }
    for number in [
        "9007199254740991",
        "9007199254740992",
        "-9007199254740994.000",
        "10000000000000000",
        "18446744073709551616",
        "1e16",
        "1e23",
        "1.7976931348623157e308",
        "1.7600000000000003e18",
        "1.760000000000000256e+18",
        "0.12345678901234567890123",
        "1393796574908163946345982392040522594123776",
    ] {
        assert!(!is_rounded(number), "{number}");
    }
}

#[test]
fn labels_costs_and_the_value_for_no_edge_may_be_large() {
    let large = "9223372036854775807";
    for text in [
        "source,target,weight\n~,a,5\na,~,6\n",
        "source,target,lower,upper,cost,prediction,time\na,b,1,2,~,~,~\n",
        ",~,b,c\n~,0,1,2\nb,1,0,3\nc,2,3,0\n",
    ] {
        assert_eq!(warning(&file(text.replace('~', large))), None, "{text}");
    }
    let sparse = format!("a b 5\nb c {large}\nc d {large}\n");
    assert_eq!(warning(&file(&sparse).absent(large)), None);
    let note = warning(&file(sparse + "d e 9007199254740993\n").absent(large));
    assert!(note.unwrap().starts_with("`9007199254740993`"));
}

#[test]
fn the_first_rounded_number_is_found_in_any_block_on_any_threads() {
    let rows = "10 20 1760000000000000256\n".repeat(30_000);
    let text = format!("{rows}1 2 9007199254740993\n{rows}1 2 9007199254740995\n");
    for threads in [1, 3] {
        let note = warning(&file(&text).with(|options| options.threads = threads));
        assert!(note.unwrap().starts_with("`9007199254740993`"));
    }
}
