//! Tells a table of points with their coordinates from a list of edges.
//!
//! A vertex may have any name, such as `287.11`, so single cells prove nothing. But vertices occur in
//! several rows and coordinates rarely do, so the evidence is the graph that the rows make.

use std::collections::HashSet;

use fixedbitset::FixedBitSet;

use crate::io::error::ReadError;
use crate::io::number::{has_decimals, is_number};
use crate::io::sample::SAMPLE;
use crate::model::instance::Instance;

/// Coordinates repeat by chance, but seldom more than one in this many.
const CHANCE: usize = 16;

pub(super) fn refusal(remedy: &str) -> ReadError {
    ReadError::usage(format!(
        "the rows look like points with coordinates, and not like edges: give the distances \
         between them as a matrix, or the points in TSPLIB's format; if they are edges, {remedy}"
    ))
}

/// Refuses a graph whose rows are points, and returns a note if they may be. `is_suggested` says that the
/// rows are pairs below a lone count or a header like `x,y`. `flag` is what makes umst read them as edges.
pub(super) fn check(
    graph: &Instance,
    is_suggested: bool,
    flag: &str,
) -> Result<Option<String>, ReadError> {
    let edges = graph.edges();
    let vertices = graph.vertices as usize;
    let mostly = |ends: &[u32], test: fn(&[u8]) -> bool| {
        let passed = ends.iter().take(SAMPLE).filter(|&&end| test(graph.label(end).as_bytes()));
        edges > 1 && 2 * passed.count() > edges.min(SAMPLE)
    };
    let has_coordinates = mostly(&graph.targets, is_number)
        && (mostly(&graph.sources, has_decimals) || mostly(&graph.targets, has_decimals))
        && !do_ends_mix(graph);
    let repeats = (2 * edges).saturating_sub(vertices);
    // In rows like `ID X Y` the coordinates may repeat, as on a grid. Then X and Y repeat about as often.
    let is_numbered = || {
        let is_whole = |label: &[u8]| is_number(label) && !has_decimals(label);
        mostly(&graph.sources, is_whole)
            && sources(graph).count_ones(..) == edges
            && are_axes_alike(graph)
    };
    if (has_coordinates && (is_suggested || CHANCE * repeats < 2 * edges || is_numbered()))
        || (is_suggested && edges > 2 && repeats == 0 && mostly(&graph.targets, is_number))
    {
        return Err(refusal(&format!("give {flag}")));
    }
    let note = "few edges touch another: if the rows are points, give the distances between them";
    Ok((has_coordinates || (edges > 3 && 2 * repeats < edges)).then(|| note.to_owned()))
}

/// Whether the second and third columns may be of one kind: the third has fractions if the second does, and
/// not many more values.
fn are_axes_alike(graph: &Instance) -> bool {
    let xs: HashSet<u32> = graph.targets.iter().copied().collect();
    let ys: HashSet<u64> = graph.weights.iter().map(|y| y.to_bits()).collect();
    let is_fraction = |number: f64| number.fract() != 0.0;
    let are_fractions = xs.iter().all(|&x| graph.label(x).parse().is_ok_and(is_fraction));
    ys.len() <= 3 * xs.len() && (!are_fractions || graph.weights.iter().any(|&y| is_fraction(y)))
}

fn sources(graph: &Instance) -> FixedBitSet {
    graph.sources.iter().map(|&source| source as usize).collect()
}

/// Whether a fair share of the second column comes in the first too.
fn do_ends_mix(graph: &Instance) -> bool {
    let sources = sources(graph);
    4 * graph.targets.iter().filter(|&&end| sources.contains(end as usize)).count() >= graph.edges()
}
