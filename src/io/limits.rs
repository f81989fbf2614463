//! How large an input may be, checked before memory is taken for it.

use super::error::{ReadError, ReadErrorKind};
use crate::model::error::MAX_EDGES;
use crate::model::instance::Instance;
use crate::platform::memory::{attempt, limit_below};

pub(super) const MAX_VERTICES: u64 = 1_000_000_000;
pub(super) const MAX_LINE_BYTES: usize = 64 << 20;
/// A complete graph passes the limit on edges at 44,722 vertices. A row may have a name and a total too.
pub(super) const MAX_CELLS: usize = 44_724;

/// An edge takes 32 bytes in an instance, and working on it takes about as much again.
const BYTES_PER_EDGE: u64 = 64;
const BYTES_PER_VERTEX: u64 = 32;

/// Refuses a graph that is past the limits, or past the memory of the machine.
pub(super) fn check_size(vertices: u64, edges: u64) -> Result<(), ReadError> {
    for (count, things, limit) in
        [(vertices, "vertices", MAX_VERTICES), (edges, "edges", MAX_EDGES as u64)]
    {
        if count > limit {
            return Err(too_large(format!("{count} {things} are more than the limit of {limit}")));
        }
    }
    let needed = edges * BYTES_PER_EDGE + vertices * BYTES_PER_VERTEX;
    match limit_below(needed) {
        Some(memory) => Err(too_large(format!(
            "{edges} edges{} need about {:.1} GB of memory, and {:.1} GB can be had",
            if vertices > 0 { format!(" on {vertices} vertices") } else { String::new() },
            needed as f64 / 1e9,
            memory as f64 / 1e9,
        ))),
        None => Ok(()),
    }
}

/// Makes room for `edges` edges in all, with an error where a push would abort.
pub(super) fn reserve(instance: &mut Instance, edges: usize) -> Result<(), ReadError> {
    let more = edges.saturating_sub(instance.edges());
    let Instance { sources, targets, lower, upper, weights, costs, predictions, .. } = instance;
    let mut numbers = [lower, upper, weights].into_iter().chain(costs).chain(predictions);
    let is_granted = attempt(|| {
        [sources, targets].into_iter().try_for_each(|ends| ends.try_reserve_exact(more))?;
        numbers.try_for_each(|numbers| numbers.try_reserve_exact(more))
    });
    is_granted
        .then_some(())
        .ok_or_else(|| too_large(format!("the system has no memory for {edges} edges")))
}

/// Makes room for `more` bytes of a text that is held whole. Its numbers take about as much again.
pub(super) fn reserve_text(text: &mut Vec<u8>, more: usize) -> Result<(), ReadError> {
    let needed = text.len() + more;
    let may_fit = || limit_below(2 * needed as u64).is_none();
    if needed <= text.capacity() || (may_fit() && attempt(|| text.try_reserve(more))) {
        return Ok(());
    }
    Err(too_large(format!(
        "the system has no memory for over {:.1} GB of text",
        needed as f64 / 1e9
    )))
}

/// Makes room for `more` edges, where their final number is unknown or not to be trusted.
#[inline]
pub(super) fn grow(instance: &mut Instance, more: usize) -> Result<(), ReadError> {
    let needed = instance.edges() + more;
    if needed <= instance.sources.capacity() {
        return Ok(());
    }
    check_size(0, needed as u64)?;
    reserve(instance, (needed + needed / 2).min(MAX_EDGES))
}

fn too_large(reason: String) -> ReadError {
    let remedy = "keep fewer edges (such as each vertex's nearest neighbours), or split the graph";
    ReadError::new(ReadErrorKind::TooLarge, format!("{reason}: {remedy}"))
}
