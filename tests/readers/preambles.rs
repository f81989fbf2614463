//! Rows that are no edges, edges that look like none, and tables of other kinds.

use umst::io::Format;
use umst::io::ReadErrorKind::{Count, Syntax, Usage, Value};

use crate::file;

#[test]
fn default_names_are_a_header() {
    for header in
        ["0,1,2", "level_0,level_1,0", "V1,V2,V3", "X1,X2,X3", "Var1,Var2,value", "from,to,0"]
    {
        assert_eq!(
            file(format!("{header}\na,b,1.5\nc,d,2\n")).edges(),
            "a-b:1.5 c-d:2",
            "{header}"
        );
        assert_eq!(
            file(format!(",{header}\n0,a,b,1.5\n1,c,d,2\n")).edges(),
            "a-b:1.5 c-d:2",
            "{header}"
        );
    }
    assert_eq!(file("0,1\na,b\n").edges(), "a-b:1");
    assert_eq!(file("0,1,2\n0.0,1.0,2.5\n1.0,2.0,3.0\n").edges(), "0.0-1.0:2.5 1.0-2.0:3");
    assert_eq!(file("\"X1\" \"X2\"\n\"1\" 5 7\n\"2\" 7 8\n").edges(), "5-7:1 7-8:1");
    assert_eq!(file("0,1,2\n1,2,3.5\n").edges(), "0-1:2 1-2:3.5");
    assert_eq!(file("0,1,2\n2,3,4\n").edges(), "0-1:2 2-3:4");
    assert_eq!(file("v1 v2\nv2 v3\n").edges(), "v1-v2:1 v2-v3:1");
    file("0,1,2\n10,11,1.5\n11,12,2.5\n").is_refused(Usage, &["--skip 1", "--format edge-list"]);
}

#[test]
fn unknown_names_are_a_header_if_the_rows_are_edges() {
    assert_eq!(file("von,nach,km\na,b,3\nb,c,4\n").edges(), "a-b:3 b-c:4");
    assert_eq!(file("Gene_A\tGene_B\tscore\n7\t8\t0.5\n").edges(), "7-8:0.5");
    file("Gene_A,Gene_B\n7,8\n").is_noted("line 1 is taken for a header");
    file("Gene_A,Gene_B\nTP53,MDM2\n").is_refused(Usage, &["--skip 1"]);
    file("name,age,height\nann,31,170\nbo,31,180\n").is_refused(Value, &["line 1"]);
    assert_eq!(file("a b x\nb c 2\n").edges(), "b-c:2");
    file("a b 1km\nb c 2\n").is_refused(Value, &["line 1", "`1km`"]);
    assert_eq!(file("a1 a2\nb1 b2\n").edges(), "a1-a2:1 b1-b2:1");
}

#[test]
fn an_unnamed_first_column_is_an_end_or_an_index() {
    for (table, edges) in [
        (",variable,value\na,b,2.5\nb,c,4\n", "a-b:2.5 b-c:4"),
        ("von,nach,\n1,2,3\n", "1-2:3"),
        (",,0\n1,2,3\n2,3,1\n", "1-2:3 2-3:1"),
        (",nearest,km\n0,1,7\n1,0,7\n2,1,1\n", "0-1:7 1-0:7 2-1:1"),
        (",user,friend\n0,11,12\n1,12,13\n2,13,14\n", "11-12:1 12-13:1 13-14:1"),
        (",user,friend\n0,ann,bo\n1,bo,cy\n", "ann-bo:1 bo-cy:1"),
        ("gene,partner,0\nTP53,MDM2,1.0\nMDM2,EGFR,2.5\n", "TP53-MDM2:1 MDM2-EGFR:2.5"),
    ] {
        assert_eq!(file(table).edges(), edges, "{table}");
    }
    file(",variable,value,p\na,b,2.5,0.1\n").is_refused(Usage, &["source,target,weight,_"]);
}

#[test]
fn one_note_says_how_a_layout_was_guessed() {
    let notes = |text: &str| {
        let notes = file(text).read().notes.into_iter();
        notes.filter(|note| note.starts_with("the file is read as")).collect::<Vec<_>>()
    };
    for (text, words) in [
        ("a b 1\n", "edge-list: columns 1 and 2 are the ends, and column 3 is"),
        (
            ",p,q,km\n0,a,b,1\n",
            "csv: columns 2 (`p`) and 3 (`q`) are the ends, and column 4 (`km`)",
        ),
        (
            "km,to,from\n1,a,b\n",
            "columns 3 (`from`) and 2 (`to`) are the ends, and column 1 (`km`)",
        ),
        ("a b {'km': 1}\n", "edge-list: columns 1 and 2 are the ends, and column 3 (`km`)"),
        (",a,b\na,0,1\nb,1,0\n", "distance-matrix of 2 items"),
        ("3 2\n2\n1 3\n2\n", "metis"),
    ] {
        assert!(matches!(&notes(text)[..], [note] if note.contains(words)), "{:?}", notes(text));
    }
    assert_eq!(notes("source,target,weight\na,b,1\n"), [""; 0]);
}

#[test]
fn unknown_names_that_put_the_ends_elsewhere_are_refused() {
    for header in
        ["weight,from_city,to_city", "km,a,b", "index,p1,p2", "edge_id,n_a,n_b", "p1,p2,year"]
    {
        file(format!("{header}\n5,1,2\n7,2,3\n5,3,1\n")).is_refused(Value, &["--columns"]);
    }
}

#[test]
fn a_first_row_that_may_be_no_edge_is_noted() {
    file("0,1,2\n0,1,5\n1,2,3\n").is_noted("--skip 1");
    file("parent,child\nTP53,MDM2\nMDM2,EGFR\n").is_noted("--skip 1");
    file("0,1,2\n1,2,5.5\n2,3,3.0\n").is_refused(Usage, &["--skip 1"]);
    assert_eq!(file("3 2 7\n1 2 5\n2 3 4\n").edges(), "3-2:7 1-2:5 2-3:4");
    assert_eq!(file("s t 5\n1 2 3\n2 3 4\n").edges(), "s-t:5 1-2:3 2-3:4");
    file("10 20\n35 12\n53 27\n71 9\n").is_noted("points");
}

#[test]
fn counts_are_checked_and_give_the_vertices() {
    for counts in ["5 2", "5\n2", "Pipes\n5 2"] {
        let counted = file(format!("{counts}\n1 2 5\n2 3 6\n"));
        assert_eq!(
            (counted.edges().as_str(), counted.read().instance.vertices),
            ("1-2:5 2-3:6", 5)
        );
        counted.is_noted("counts");
    }
    for count in [2, 3] {
        assert_eq!(file(format!("{count}\n0 1 5\n1 2 6\n")).edges(), "0-1:5 1-2:6");
    }
    assert_eq!(file("3 2\na b 5\nb c 6\n").edges(), "a-b:5 b-c:6");
    file("3 4\n1 2 0.5\n2 3 6\n").is_refused(Count, &["declares 4", "has 2"]);
    file("9\n1 2 5\n2 3 6\n").is_refused(Count, &["declares 9"]);
}

#[test]
fn counts_as_wide_as_an_edge_need_a_flag_if_they_change_the_forest() {
    let counted = || file("3 2 1\n1 2 5\n2 3 6\n");
    counted().is_refused(Usage, &["--skip 1", "counts", "--format edge-list"]);
    assert_eq!(counted().with(|options| options.skip = 1).edges(), "1-2:5 2-3:6");
    assert_eq!(counted().format(Format::EdgeList).edges(), "3-2:1 1-2:5 2-3:6");
    assert_eq!(file("3 3 2\n1 2 5\n2 3 6\n").edges(), "3-3:2 1-2:5 2-3:6");
    for first in ["3 1 2", "9 2 1", "2 2 1"] {
        let list = file(format!("{first}\n1 2 5\n2 3 6\n")).read();
        assert_eq!(
            (list.instance.edges(), list.notes.len()),
            (3, 1 + usize::from(first == "9 2 1"))
        );
    }
}

#[test]
fn a_title_is_skipped_and_an_edge_is_not() {
    for title in ["Pipes", "Pipe survey", "Survey of 2026", "Pipes, all of them", "Two\nlines"] {
        for rows in ["1\t2\t5\n2\t3\t6\n", "1,2,5\n2,3,6\n", "1;2;5\n2;3;6\n"] {
            assert_eq!(file(format!("{title}\n{rows}")).edges(), "1-2:5 2-3:6", "{title}");
        }
    }
    assert_eq!(
        file("The roads\nNew York\tBoston\t3\nBoston\tSalem\t1\n").read().instance.vertices,
        3
    );
    file("Pipe survey 2026\n1 2 5\n2 3 6\n").is_refused(Usage, &["--skip 1", "--format edge-list"]);
    assert_eq!(file("s 1 4\n1 2 5\n2 3 6\n").edges(), "s-1:4 1-2:5 2-3:6");
    assert_eq!(file("a b 1\nb\tc\t2\nc\td\t3\n").edges(), "a-b:1 b-c:2 c-d:3");
    file("a b\nb c 1\nc d 2\n").is_refused(Syntax, &["line 2"]);
    file("x\n1 2 oops\n").with(|options| options.skip = 1).is_refused(Value, &["line 2"]);
    file("1 2\n").with(|options| options.skip = 5).is_refused(Usage, &["--skip 5"]);
}

#[test]
fn a_sign_may_start_a_comment_or_a_label() {
    let tags = || file("#tea milk 1\nmilk #tea 9\n");
    tags().is_refused(Usage, &["line 1", "--comments yes", "--comments no"]);
    assert_eq!(
        tags().with(|options| options.comments = Some(false)).edges(),
        "#tea-milk:1 milk-#tea:9"
    );
    assert_eq!(tags().with(|options| options.comments = Some(true)).edges(), "milk-#tea:9");
    file("%cpu a 1\n%mem b 2\na b 3\n").is_refused(Usage, &["--comments no"]);
    file("#a #b 1\n").is_refused(Syntax, &["--comments no"]);
    let disabled = file("a b 4\n#a c 1\n#b c 1\nb c 2\n");
    assert_eq!(disabled.edges(), "a-b:4 b-c:2");
    disabled.is_noted("line 2 is taken for a comment");
}

#[test]
fn the_only_other_column_of_numbers_is_the_weight() {
    for name in ["x", "(km)", "minutes", "Länge"] {
        let table = file(format!("from,to,{name},remark\na,b,12,old\n"));
        assert_eq!(table.edges(), "a-b:12");
        table.is_noted("is read as the weight");
    }
    assert_eq!(file("X,from,to\n1,a,b\n").edges(), "a-b:1");
    assert_eq!(file("from,to,id\na,b,7\n").edges(), "a-b:1");
    file("from,to,km,minutes\na,b,1,2\n").is_refused(Usage, &["--columns"]);
}

#[test]
fn python_prints_are_read() {
    assert_eq!(file("a b {'weight': np.float64(7.5)}\n").edges(), "a-b:7.5");
    assert_eq!(file("a b 0 {'weight': 4}\n").edges(), "a-b:4");
    assert_eq!(file("a,b,{}\nb,c,{}\n").edges(), "a-b:1 b-c:1");
    assert_eq!(file("(0, 0) (0, 1) {'length': 2}\n").edges(), "(0, 0)-(0, 1):2");
    assert_eq!(file("a b {'lower': 1, 'upper': 3}\n").rows(), ["a|b|1|3|NaN"]);
    file("# c\na b {'weight': 1}\nb c {}\n").is_refused(Value, &["line 3", "`weight` is empty"]);
    let described = "<Compressed Sparse Row sparse matrix of dtype 'float64'\n\twith 3 stored \
                     elements and shape (3, 3)>\n  Coords\tValues\n  (0, 1)\t2.0\n  (1, 0)\t2.0\n";
    assert_eq!(file(format!("{described}  (1, 2)\t3.5\n")).edges(), "0-1:2 1-2:3.5");
    file(described).is_refused(Count, &["declares 3"]);
    file("  (0, 1)\t2.0\n  :\t:\n").is_refused(Syntax, &["line 2", "mmwrite"]);
    assert_eq!(file("(0, 0)\t(0, 1)\t3\n").edges(), "(0, 0)-(0, 1):3");
}

#[test]
fn a_number_spelled_in_two_ways_is_noted_in_a_large_file() {
    let rows: String = (0..120_000).map(|vertex| format!("{vertex},{}\n", vertex + 1)).collect();
    file(format!("{rows}5,1e+05\n")).is_noted("`100000` and `1e+05`");
}

#[test]
fn points_are_refused() {
    for points in [
        "1 0.5 2.5\n2 3.25 1.75\n",
        "0.5,2.5\n3.25,1.75\n",
        "3\n1.5 1.0\n2.0 2.5\n2.0 4.0\n",
        "4\n100 200\n350 120\n530 270\n710 90\n",
        "1 565.0 575.0\n2 25.0 185.0\n",
        "Bern;46,95;7,45\nThun;46,76;7,63\n",
        "id,x,y\n1,3,4\n2,5,1\n",
        "\"V1\",\"V2\"\n0.5,2.5\n3.25,1.75\n",
        "p 0.5 2.5 1.5\nq 3.25 1.75 0.5\n",
    ] {
        file(points).is_refused(Usage, &["points", "distances"]);
    }
    // Whole coordinates cannot be told from each item's nearest neighbour and its distance.
    file("1 288 149\n2 37 129\n3 270 133\n4 90 141\n").is_noted("points");
    assert_eq!(file("1.1 1.2 5\n1.2 1.3 4\n").edges(), "1.1-1.2:5 1.2-1.3:4");
    assert_eq!(file("0704.0001 0705.0002\n0704.0001 0705.0007\n").read().instance.vertices, 3);
    assert_eq!(file("x y 1\ny z 2\n").edges(), "x-y:1 y-z:2");
    assert_eq!(file("1 5 3\n2 6 4\n3 7 1\n4 8 2\n").read().instance.edges(), 4);
    assert_eq!(file("source target\n0.5 2.5\n3.5 1.5\n").read().instance.edges(), 2);
}

#[test]
fn pairs_in_both_directions_are_noted_and_can_be_merged() {
    let header = "source,target,lower,upper,weight\n";
    let both = |rows: &str| file(format!("{header}a,a,0,0,0\na,b,1,3,\nb,c,2,4,3\n{rows}"));
    let merged = |rows| both(rows).with(|options| options.merge_mirrors = true);
    let mirrors = "b,a,1,3,2\nc,b,2,4,3\n";
    both(mirrors).is_noted("--merge-mirrors");
    assert_eq!(both(mirrors).rows().len(), 5);
    assert_eq!(merged(mirrors).rows(), ["a|a|0|0|0", "a|b|1|3|2", "b|c|2|4|3"]);
    assert_eq!(both("b,a,1,3,2\nc,b,2,5,3\n").read().notes, [""; 0]);
    assert_eq!(merged("b,a,1,3,2\nc,b,2,5,3\n").rows().len(), 4);
    merged("c,b,2,4,3.5\n").is_refused(Value, &["edge 3", "edge 2"]);
}
