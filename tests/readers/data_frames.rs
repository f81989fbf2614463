//! Tables as pandas, NumPy and R write them, where the header says little.

use umst::io::ReadErrorKind::Value;

use crate::file;

#[test]
fn an_index_is_told_from_a_list_of_neighbours() {
    for (text, edges) in [
        (",parent,child\n0,0,1\n1,0,2\n2,1,3\n3,1,4\n", "0-1:1 0-2:1 1-3:1 1-4:1"),
        ("\"\",\"user\",\"item\"\n\"1\",2,70\n\"2\",3,70\n\"3\",2,80\n", "2-70:1 3-70:1 2-80:1"),
        (",a,b\n0,Well 1,Well 2\n1,Well 2,Well 3\n", "Well 1-Well 2:1 Well 2-Well 3:1"),
        ("\"from\" \"to\" \"weight\"\n\"e1\" \"a\" \"b\" 5\n\"e2\" \"a\" \"c\" 6\n", "a-b:5 a-c:6"),
        (",0,1\n0,1,0.5\n1,0,0.5\n2,1,0.75\n3,2,1.25\n", "0-1:0.5 1-0:0.5 2-1:0.75 3-2:1.25"),
        (",other,d\n0,1,2\n1,0,2\n2,1,3\n3,2,3\n", "0-1:2 1-0:2 2-1:3 3-2:3"),
        (",nearest,km\n0,70,2\n1,90,2\n", "0-70:2 1-90:2"),
        ("1,1.1,5\n2,1.1,7\n3,1.2,9\n4,1.2,3\n", "1-1.1:5 2-1.1:7 3-1.2:9 4-1.2:3"),
    ] {
        assert_eq!(file(text).edges(), edges, "{text}");
    }
}

#[test]
fn a_missing_or_faulty_first_weight_keeps_its_row() {
    assert_eq!(file("W 1,W 2,\nW 2,W 3,\nW 1,W 3,4\n").absent("").edges(), "W 1-W 3:4");
    crate::sound::check(b",a,\nb,2,0,4,6\nc,6\nd,6\ne,x,13\n", &Default::default());
    for weight in ["<0.001", "#DIV/0!", "~1.5", "ca. 1.5", "O.5"] {
        let refusal = umst::io::read_from(
            format!("a,b,{weight}\nb,c,2.5\na,c,4\n").as_bytes(),
            &Default::default(),
        );
        assert!(refusal.unwrap_err().to_string().contains("line 1"), "{weight}");
    }
}

#[test]
fn summaries_beside_a_matrix_are_no_items() {
    for text in [
        ",a,b,c,Sums\na,0,1,2,3\nb,1,0,4,5\nc,2,4,0,6\nSums,3,5,6,\n",
        ",a,b,c,Max\na,0,1,2,2\nb,1,0,4,4\nc,2,4,0,4\nMax,2,4,4,4\n",
        ",a,b,c,Mean\na,0,1,2,1\nb,1,0,4,1.67\nc,2,4,0,2\n",
    ] {
        assert_eq!(file(text).edges(), "a-b:1 a-c:2 b-c:4", "{text}");
        file(text).is_noted("taken for totals");
    }
    assert_eq!(
        file(",a,b,c,Max\na,0,1,2,2\nb,1,0,4,4\nc,2,4,0,4\nMax,2,4,4,0\n").read().instance.vertices,
        4
    );
}

#[test]
fn a_matrix_may_have_numbers_for_names() {
    let printed = "    0   1   2\n0 0.0 5.0 7.0\n1 5.0 0.0 3.0\n2 7.0 3.0 0.0\n";
    assert_eq!(file(printed).edges(), "0-1:5 0-2:7 1-2:3");
    let unindexed = "10,20,30,40\n0,5,7,1\n5,0,3,2\n7,3,0,4\n1,2,4,0\n";
    assert_eq!(file(unindexed).edges(), "10-20:5 10-30:7 10-40:1 20-30:3 20-40:2 30-40:4");
}

#[test]
fn correlations_may_differ_from_their_mirrors_in_the_last_digit() {
    let text = ",a,b\na,1.0,0.30000000000000004\nb,0.3,1.0\n";
    assert_eq!(file(text).maximized().read().instance.edges(), 1);
}

#[test]
fn another_absent_value_does_not_excuse_minus_one() {
    file("3\na 0 -1 NA\nb -1 0 0.2\nc NA 0.2 0\n").absent("NA").is_refused(Value, &["-1 apart"]);
    file("3\na\nb -1\nc -0.000001 2\n").is_refused(Value, &["-1 apart"]);
}
