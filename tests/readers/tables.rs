//! What the cells of an instance table mean.

use umst::io::ReadErrorKind::{Syntax, Usage, Value};

use crate::{File, file};

fn table(rows: &str) -> File {
    file(format!("source,target,lower,upper,weight\n{rows}\n"))
}

#[test]
fn columns_are_found_by_name() {
    let shuffled = file("prediction,cost,upper,target,weight,source,lower\n2.25,7,3,b,2,a,1\n");
    assert_eq!(shuffled.rows(), ["a|b|1|3|2|7|2.25"]);
    assert!(shuffled.read().has_intervals);
    assert_eq!(file("target,source,weight\na,b,2\n").edges(), "b-a:2");
}

#[test]
fn a_name_beats_its_synonym_and_two_synonyms_are_ambiguous() {
    let both = file("source,target,length,weight\na,b,9,2\n");
    assert_eq!(both.edges(), "a-b:2");
    both.is_noted("`length`");
    file("source,target,length,value\na,b,9,2\n").is_refused(Usage, &["`weight`", "--columns"]);
}

#[test]
fn a_header_that_leaves_the_weights_open_is_refused() {
    file("source,target,lower\na,b,1\n").is_refused(Usage, &["line 1", "`upper`"]);
    file("source,target,cost\na,b,1\n").is_refused(Usage, &["cost of a query", "--columns"]);
    file("source,target,year\na,b,1\n").is_refused(Usage, &["--columns"]);
    file("").is_refused(Syntax, &["empty"]);
}

#[test]
fn a_weight_may_be_missing_but_a_limit_may_not() {
    for missing in ["", "NA", "N/A", "#N/A", "<NA>", "null", "None", "?", "-"] {
        assert_eq!(table(&format!("a,b,1,3,{missing}")).rows(), ["a|b|1|3|NaN"]);
        assert_eq!(table(&format!("a,b,3,3,{missing}")).rows(), ["a|b|3|3|3"]);
        table(&format!("a,b,1,{missing},2")).is_refused(Value, &["line 2, edge 0", "inf"]);
    }
    file("source,target,weight\na,b,\n").is_refused(Value, &["`weight` is empty"]);
}

#[test]
fn infinity_has_many_spellings() {
    for (lower, upper) in
        [("-inf", "inf"), ("-Inf", "+Inf"), ("-INFINITY", "Infinity"), ("−∞", "∞")]
    {
        assert_eq!(table(&format!("a,b,{lower},{upper},2")).rows(), ["a|b|-inf|inf|2"]);
    }
}

#[test]
fn a_weight_of_infinity_under_such_a_limit_is_the_answer_for_no_edge() {
    assert_eq!(table("a,b,1,inf,inf").rows(), ["a|b|1|inf|inf"]);
}

#[test]
fn impossible_numbers_are_refused_with_named_and_numbered_vertices() {
    for ends in ["a,b", "1,2"] {
        let second = |numbers| table(&format!("0,1,1,3,2\n\n{ends},{numbers}"));
        second("3,1,2").is_refused(Value, &["line 4, edge 1", "lower <= upper"]);
        second("inf,inf,").is_refused(Value, &["line 4, edge 1", "no finite weight"]);
        second("1,3,inf").is_refused(Value, &["line 4, edge 1", "finite weight"]);
        second("-inf,inf,-inf").is_refused(Value, &["line 4, edge 1", "finite weight"]);
        second("inf,inf,inf").is_refused(Value, &["line 4, edge 1", "finite weight"]);
        second("1,3,3.5").is_refused(Value, &["line 4, edge 1", "--tolerance"]);
        second("1,3,2 km").is_refused(Value, &["line 4, edge 1", "`2 km`"]);
        second("1,3,2,5").is_refused(Syntax, &["line 4, edge 1", "has 6"]);
        file(format!("source,target,weight,cost\n{ends},1,-1\n")).is_refused(Value, &["cost"]);
    }
}

#[test]
fn a_tolerance_admits_a_weight_just_outside_its_limits() {
    let rounded = |tolerance| table("a,b,1,3,3.25").with(|options| options.tolerance = tolerance);
    assert_eq!(rounded(0.25).rows(), ["a|b|1|3|3.25"]);
    rounded(0.2).is_refused(Value, &["--tolerance"]);
    rounded(f64::NAN).is_refused(Usage, &["--tolerance"]);
}

#[test]
fn labels_are_text() {
    let labels = ["7", "007", "7.0", "+7", "0", "00", "NA", "inf", "100000000", "4294967303", "é"];
    let rows: String = labels.iter().map(|label| format!("7,{label},1,3,2\n")).collect();
    let instance = table(&rows).read().instance;
    assert_eq!(instance.vertices as usize, labels.len());
    assert_eq!(instance.targets.iter().map(|&end| instance.label(end)).collect::<Vec<_>>(), labels);
    table(&rows).is_noted("`7` and `007` are different vertices");
    table("a,,1,3,2").is_refused(Value, &["line 2", "target is empty"]);
}

#[test]
fn labels_that_look_the_same_are_the_same() {
    let rows = "Zürich,7,1,3,2\nZu\u{308}rich\u{a0},\"7\",1,3,2\n\u{200b}Zürich,=\"7\",1,3,2";
    assert_eq!(table(rows).read().instance.vertices, 2);
}

#[test]
fn gaps_between_numbered_labels_are_no_vertices() {
    let sparse = file("5 99999999 1\n64 5 2\n");
    assert_eq!(sparse.edges(), "5-99999999:1 64-5:2");
    assert_eq!(sparse.read().instance.vertices, 3);
}

#[test]
fn quotes_protect_delimiters_and_line_ends() {
    let quoted = "\"a, b\",\"the \"\"x\"\"\ny\",1,3,2\n5\" pipe,b,1,3,2";
    assert_eq!(table(quoted).rows(), ["a, b|the \"x\"\ny|1|3|2", "5\" pipe|b|1|3|2"]);
    table(&format!("{quoted}\na,b,3,1,2")).is_refused(Value, &["line 5, edge 2"]);
    table("\"a,b,1,3,2\nb,c,1,3,2").is_refused(Syntax, &["line 2", "never closed"]);
    table("\"a,b,1,3,2\n\"b\",c,1,3,2").is_refused(Syntax, &["line 2", "closing quote"]);
}

#[test]
fn a_label_may_start_like_a_comment() {
    let marked = table("#1,#2,1,3,2\n# checked in May");
    assert_eq!(marked.rows(), ["#1|#2|1|3|2"]);
    marked.is_noted("line 2");
}

#[test]
fn a_message_shows_no_control_codes_and_stays_short() {
    let cell = format!("\x1b[2J{}", "x".repeat(5000));
    let message = table(&format!("a,b,1,3,{cell}")).is_refused(Value, &["[2Jxxx"]).to_string();
    assert!(!message.contains('\x1b') && message.len() < 300, "{message}");
}
