//! Where results go.

use crate::folder::{Folder, PAIR, first_column};

#[test]
fn the_tree_the_queries_and_the_picture_are_written() {
    let folder = Folder::with(&[("pair.csv", PAIR)]);
    folder.run(0, "umst solve pair.csv --tree tree.csv --queries queries.csv --dot picture.dot");
    assert_eq!(first_column(&folder.read("tree.csv")), [1, 2]);
    assert_eq!(first_column(&folder.read("queries.csv")), [0, 1]);
    assert!(folder.read("picture.dot").starts_with("graph"));
    let piped = folder.run(0, "umst solve pair.csv --tree -");
    assert_eq!(piped.assert_says("certainly minimum").out, folder.read("tree.csv"));
}

#[test]
fn an_output_that_would_fail_or_destroy_data_is_refused_before_any_query() {
    let folder = Folder::with(&[("pair.csv", PAIR)]);
    for (flags, words) in [
        ("--tree ./pair.csv", "another name"),
        ("--journal log --queries log", "another name"),
        ("--tree same --dot same", "another name"),
        ("--tree absent/tree.csv", "folder that exists"),
        ("--dot .", "is a folder"),
        ("--tree - --json", "standard output"),
    ] {
        folder
            .run(2, &format!("umst solve pair.csv --oracle 'touch started' {flags}"))
            .assert_says(words);
    }
    assert!(!folder.path("started").exists());
    assert_eq!(folder.read("pair.csv"), PAIR);
}

#[test]
fn a_closed_pipe_ends_quietly_and_a_full_disk_does_not() {
    let folder = Folder::with_grid(40_000);
    for command in ["solve full.csv --json", "generate grid --edges 40000"] {
        assert_eq!(folder.run(0, &format!("umst {command} | head -c 1")).err, "");
        folder.run(2, &format!("umst {command} > /dev/full")).assert_says("space");
    }
}
