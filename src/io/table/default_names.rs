//! The names that programs give to columns which have none.

use super::columns::plain;
use crate::io::cells::Cell;
use crate::io::number::whole;

/// What pandas, R, Polars, Spark and spreadsheets put before the number of an unnamed column.
const DEFAULT_STEMS: [&str; 9] = ["", "v", "x", "var", "level", "column", "col", "c", "field"];

/// A name without the digits at its end, and those digits.
pub(super) fn stem(name: &[u8]) -> (String, Option<u64>) {
    let name = plain(name);
    let stem = name.trim_end_matches(|letter: char| letter.is_ascii_digit());
    (stem.to_owned(), name[stem.len()..].parse().ok())
}

/// Whether these are names such as `0,1,2`, `V1,V2` or `level_0,level_1,0`.
pub(super) fn are_default_names(names: &[Cell<'_>]) -> bool {
    let Some((word, Some(first @ (0 | 1)))) = names.first().map(|name| stem(name)) else {
        return false;
    };
    let is_next = |(name, number): (&Cell<'_>, u64)| match word.is_empty() {
        true => first == 0 && whole(name) == Some(number),
        false => stem(name) == (word.clone(), Some(number)) || (number > 1 && **name == *b"0"),
    };
    matches!(names.len(), 2 | 3)
        && DEFAULT_STEMS.contains(&&*word)
        && names.iter().zip(first..).all(is_next)
}
