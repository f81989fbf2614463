//! Decides what a file is that does not say so: an edge list, a distance matrix or a METIS graph.
//!
//! The first block rules out most readings. If more than one is left, the whole file is read in
//! each way, and the evidence is which of them fit. Two that fit must agree on the forest.

use std::collections::HashSet;

use super::error::ReadError;
use super::table::{self, Layout, printed};
use super::text::Text;
use super::{Context, Format, Input, cells, matrix, metis};
use crate::model::instance::Instance;
use crate::structures::cold_sort;
use crate::{Options, solve};

/// One way of reading the whole file.
struct Reading {
    /// What the file is under this reading, such as "an edge list".
    name: String,
    /// The flag by which the user can choose this reading.
    flag: String,
    /// Whether the evidence for it is so strong that no other reading counts.
    is_sure: bool,
    outcome: Result<Input, ReadError>,
}

/// Reads `text`, whose first block is `head`, and which has about `bytes` bytes (0 if unknown).
pub(super) fn read(
    text: Text<'_>,
    head: &[u8],
    bytes: u64,
    context: &Context<'_>,
) -> Result<Input, ReadError> {
    let may_be_other_format = context.format != Some(Format::EdgeList) && context.columns.is_none();
    let may_be_metis = may_be_other_format && metis::may_be(head);
    cells::check_first_line(head, context.delimiter).map_err(|it| it.after(text.lines_above, 0))?;
    if printed::recognises(head) {
        return printed::read(text, context);
    }
    let layout = Layout::of(head, context);
    let may_be_matrix = may_be_other_format && matrix::may_be(head, context);
    let alternative = layout.as_ref().ok().and_then(|layout| layout.alternative.clone());
    if !may_be_matrix && !may_be_metis && alternative.is_none() {
        return table::read(text, &layout?, head, bytes, context);
    }
    let all = text.into_bytes()?;
    let as_table = |layout: Result<Layout, ReadError>| as_table(&all, head, layout, context);
    let mut readings = Vec::new();
    readings.extend(may_be_matrix.then(|| as_matrix(&all, context)).flatten());
    readings.extend(may_be_metis.then(|| as_metis(&all, context)));
    if !readings.iter().any(|reading| reading.is_sure) {
        readings.push(as_table(layout));
        readings.extend(alternative.map(|alternative| as_table(Ok(*alternative))));
    }
    let inputs = readings.iter_mut().flat_map(|reading| &mut reading.outcome);
    inputs.for_each(|input| input.instance.maximize = context.maximize);
    decide(readings)
}

fn as_table(
    all: &[u8],
    head: &[u8],
    layout: Result<Layout, ReadError>,
    context: &Context<'_>,
) -> Reading {
    let known = layout.as_ref().ok();
    let name = match known.and_then(|layout| layout.skipped_row_role) {
        Some(role) => format!("an edge list below {role}"),
        None => "an edge list".to_owned(),
    };
    let flag = known.map(Layout::flag).unwrap_or_default();
    let is_sure = known.is_some_and(|layout| layout.is_known_as_edges);
    let outcome = layout.and_then(|layout| {
        let mut text = Text::of(all, context.lines_above);
        text.peek()?;
        table::read(text, &layout, head, all.len() as u64, context)
    });
    Reading { name, flag, is_sure, outcome }
}

fn as_matrix(all: &[u8], context: &Context<'_>) -> Option<Reading> {
    let matrix::FoundMatrix { outcome, is_sure } = matrix::find(all, context)?;
    let name = "a distance matrix".to_owned();
    let flag = "--format distance-matrix".to_owned();
    Some(Reading { name, flag, is_sure, outcome })
}

fn as_metis(all: &[u8], context: &Context<'_>) -> Reading {
    let outcome = metis::read(Text::of(all, context.lines_above)).map(|input| {
        let note =
            "the file is read as metis: each line after the first lists a vertex's neighbours";
        Input { notes: vec![note.into()], ..input }
    });
    let outcome = outcome.map_err(|error| error.adding("the file is taken for a METIS graph"));
    Reading {
        name: "a METIS graph".to_owned(),
        flag: "--format metis".to_owned(),
        is_sure: false,
        outcome,
    }
}

/// Takes a sure reading, or else the one with the fewest edges, provided that all others give its forest.
/// If none fits, the error is that of the first, since the readings with the most specific shape come first.
fn decide(mut readings: Vec<Reading>) -> Result<Input, ReadError> {
    let edges = |reading: &Reading| {
        reading.outcome.as_ref().map_or(usize::MAX, |input| input.instance.edges())
    };
    cold_sort::sort_by_key(&mut readings, |reading| (!reading.is_sure, edges(reading)));
    let best = readings.remove(0);
    let input = best.outcome?;
    let differs = |other: &&Reading| {
        other.outcome.as_ref().is_ok_and(|other| !has_forest_of(&input.instance, &other.instance))
    };
    match readings.iter().find(differs).filter(|_| !best.is_sure) {
        // If it makes no difference to the forest, the doubtful first row is kept as an edge, so that the
        // edges are numbered as the rows are.
        None => {
            let mut others = readings
                .into_iter()
                .filter(|other| other.flag == "--format edge-list" && !best.is_sure);
            let whole = others.find_map(|other| other.outcome.ok());
            Ok(whole
                .filter(|whole| holds_forest_of(&input.instance, &whole.instance))
                .unwrap_or(input))
        }
        Some(other) => Err(ReadError::usage(format!(
            "the file fits two readings, which give different forests: give {} if it is {}, or {} if it is {}",
            best.flag, best.name, other.flag, other.name
        ))),
    }
}

/// Whether each best forest of `part` is one of `whole` too. Both have plain weights.
fn has_forest_of(part: &Instance, whole: &Instance) -> bool {
    let forest = |graph: &Instance| {
        let mut weights: Vec<f64> =
            tree(graph)?.iter().map(|&edge| graph.weights[edge as usize]).collect();
        weights.sort_unstable_by(f64::total_cmp);
        Some(weights)
    };
    part.vertices == whole.vertices
        && forest(part).is_some_and(|weights| Some(weights) == forest(whole))
        && edge_set(part, 0..part.edges()).is_subset(&edge_set(whole, 0..whole.edges()))
}

/// Whether the forest that umst finds in `whole` has only edges of `part`.
fn holds_forest_of(part: &Instance, whole: &Instance) -> bool {
    let edges = |tree: Vec<u32>| edge_set(whole, tree.into_iter().map(|edge| edge as usize));
    tree(whole).is_some_and(|tree| edges(tree).is_subset(&edge_set(part, 0..part.edges())))
}

fn tree(graph: &Instance) -> Option<Vec<u32>> {
    Some(solve(&graph.problem(), &Options::default(), |_| f64::NAN).ok()?.tree)
}

fn edge_set(graph: &Instance, edges: impl Iterator<Item = usize>) -> HashSet<([String; 2], u64)> {
    let edge = |edge: usize| {
        let mut ends =
            [&graph.sources, &graph.targets].map(|ends| graph.label(ends[edge]).into_owned());
        if ends[0] > ends[1] {
            ends.swap(0, 1);
        }
        (ends, graph.weights[edge].to_bits())
    };
    edges.map(edge).collect()
}
