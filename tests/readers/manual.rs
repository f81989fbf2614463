//! The examples and names in docs/files.md.

use crate::file;
use crate::markdown::{CodeBlock, code_blocks};

const MANUAL: &str = include_str!("../../docs/files.md");

#[test]
fn each_example_is_read_as_the_format_of_its_fence() {
    let examples = code_blocks(MANUAL).into_iter().map(|CodeBlock { info: format, text }| {
        assert_eq!(file(text).read().format.to_string(), format);
        file(text).rows().join(" ")
    });
    let expected = [
        "depot|north|1|3|2.5|1 depot|south|2|inf|NaN|4 north|south|2|2|2|0",
        "Zürich|Bern|1.5|3|NaN Bern|Thun|2|1204.5|NaN",
        "1|2|0.5|0.5|0.5 2|3|7|7|7",
        "Bern|Thun|26|26|26 Bern|Biel|27|27|27 Thun|Biel|53|53|53",
        "1|2|5|5|5 2|3|7|7|7",
        "0|1|5|5|5 1|2|7|7|7",
        "1|2|3|3|3 1|3|4|4|4 2|3|5|5|5",
        "1|2|5|5|5 2|3|7|7|7",
        "1|2|5|5|5 2|3|7|7|7",
        "2|1|5|5|5 3|2|7|7|7",
    ];
    assert_eq!(examples.collect::<Vec<_>>(), expected);
}

#[test]
fn each_listed_name_of_a_column_is_known() {
    let header = "source,target,lower,upper,weight,cost,prediction";
    for column in header.split(',') {
        let row = MANUAL.lines().find(|line| line.starts_with(&format!("| `{column}` |"))).unwrap();
        for name in row.split('|').nth(3).unwrap().split(',') {
            let header = header.replace(column, name.trim_matches([' ', '`']));
            assert_eq!(file(format!("{header}\na,b,1,4,2,7,3\n")).rows(), ["a|b|1|4|2|7|3"]);
        }
    }
}
