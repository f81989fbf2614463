//! Files whose maximum forest is wanted.

use umst::io::ReadErrorKind::Value;

use crate::file;

#[test]
fn a_diagonal_of_the_greatest_entries_is_read_only_for_a_maximum() {
    for rows in [
        "1 .75 -1 .25\n.75 1 .5 0\n-1 .5 0.9999999999999998 1\n.25 0 1 1\n",
        "1\n.75 1\n-1 .5 1.0000000000000002\n.25 0 1 1\n",
        "100 .75 -1 .25\n100 .5 0\n100 1\n100\n",
        "\t4\n1\n.75\t1\n-1\t.5\t1\n.25\t0\t1\t1\n",
        "4\na 1\nb .75 1\nc -1 .5 1\nd .25 0 1 1\n",
        "4\na 1 .75\n-1 .25\nb .75 1\n.5 0\nc -1 .5\n1 1\nd .25 0\n1 1\n",
        ",a,b,c,d\na,1,.75,-1,.25\nb,,1,.5,0\nc,,,1,1\nd,,,,1\n",
        ",a,b,c,d\na,2,.75,-1,.25\nb,.75,0.8,.5,0\nc,-1,.5,3,1\nd,.25,0,1,1.5\n",
    ] {
        file(rows).is_refused(Value, &["--maximize"]);
        let instance = file(rows).maximized().read().instance;
        assert_eq!(instance.weights, [0.75, -1.0, 0.25, 0.5, 0.0, 1.0], "{rows}");
        assert!(instance.maximize);
    }
    file(",a,b\na,1,2\nb,2,1\n").maximized().is_refused(Value, &["away from itself"]);
}

#[test]
fn a_column_that_is_named_like_a_similarity_gets_a_note() {
    for (header, is_noted) in [
        ("source,target,similarity", true),
        ("query,reference,% identity", true),
        ("from,to,Pearson r", true),
        ("a,b,mutual_information", true),
        ("from,to,dissimilarity", false),
        ("from,to,correlation distance", false),
    ] {
        let table = || file(format!("{header}\nash,elm,0.5\n"));
        let has_note = |table: crate::File| table.read().notes.concat().contains("--maximize");
        assert_eq!(
            (has_note(table()), has_note(table().maximized())),
            (is_noted, false),
            "{header}"
        );
    }
}
