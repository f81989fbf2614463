//! What the name of a column says about it.

use crate::io::cells::Cell;
use crate::io::number::whole;

/// What spreadsheets, pandas, R and this crate call a column of row numbers.
const INDEXES: [&str; 7] = ["", "unnamed0", "x", "index", "id", "row", "edge"];

/// What pandas, R, Polars, Spark and spreadsheets put before the number of an unnamed column.
const DEFAULT_STEMS: [&str; 9] = ["", "v", "x", "var", "level", "column", "col", "c", "field"];

/// Columns of numbers that say something else about an edge than its weight.
const NO_WEIGHTS: [&str; 9] =
    ["timestamp", "date", "year", "type", "label", "class", "group", "color", "colour"];

const AXES: [&str; 9] = ["x", "y", "z", "lat", "lon", "long", "lng", "latitude", "longitude"];

/// Whole names of columns that hold similarities.
const SIMILARITIES: [&str; 10] =
    ["sim", "ani", "aai", "r", "r2", "rho", "cor", "corr", "mi", "nmi"];
/// What the longer names of such columns contain.
const IN_SIMILARITIES: [&str; 9] = [
    "similar",
    "jaccard",
    "ident",
    "correl",
    "mutualinf",
    "affinity",
    "score",
    "pearson",
    "spearman",
];

/// A name without its case, its punctuation, and any unit in brackets.
pub(super) fn normalised(name: &[u8]) -> String {
    let name = name.iter().take(200).take_while(|byte| !matches!(byte, b'(' | b'['));
    let kept = name.filter(|byte| byte.is_ascii_alphanumeric() || !byte.is_ascii());
    let name = String::from_utf8_lossy(&kept.copied().collect::<Vec<_>>()).to_lowercase();
    name.replace(['\u{a0}', '\u{200b}', '\u{feff}'], "")
}

/// Whether a column of this name numbers the rows. R's `X` and a column with no name do so only as
/// the first, and R calls the values of a sparse matrix `x`.
pub(super) fn is_index(name: &[u8], position: usize) -> bool {
    let name = normalised(name);
    INDEXES.contains(&&*name) && (position == 0 || name.len() > 1)
}

pub(super) fn is_other_quantity(name: &[u8]) -> bool {
    NO_WEIGHTS.contains(&&*normalised(name))
}

pub(super) fn is_neighbour(name: &[u8]) -> bool {
    let name = normalised(name);
    ["nn", "to", "target"].contains(&&*name)
        || ["neighb", "near", "closest"].iter().any(|it| name.contains(it))
}

pub(super) fn is_axis(name: &[u8]) -> bool {
    AXES.contains(&&*normalised(name))
}

pub(super) fn is_similarity(name: &[u8]) -> bool {
    let name = normalised(name);
    let is_distance = name.contains("dissim") || name.contains("dist");
    SIMILARITIES.contains(&&*name)
        || (!is_distance && IN_SIMILARITIES.iter().any(|part| name.contains(part)))
}

/// Whether the first two names differ only in their last letter, as `Gene_A` and `Gene_B` do.
pub(super) fn differ_in_last_letter(names: &[Cell<'_>]) -> bool {
    matches!(names, [one, other, ..]
        if one != other && one.split_last().map(|it| it.1) == other.split_last().map(|it| it.1))
}

/// A name without the digits at its end, and those digits.
pub(super) fn stem(name: &[u8]) -> (String, Option<u64>) {
    let name = normalised(name);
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
    names.len() > 1 && DEFAULT_STEMS.contains(&&*word) && names.iter().zip(first..).all(is_next)
}
