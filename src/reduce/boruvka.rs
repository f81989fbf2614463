//! Borůvka's rule under uncertainty: contract an edge whose upper limit is below the lower limit of
//! every other edge at one of its ends. Whatever the weights are, it is the lightest edge at that
//! vertex, so it is in the minimum tree.
//!
//! ```text
//!          (1, 2)       (3, 7)          The edge in (1, 2) is contracted, because
//!      ●────────────v────────────●      2 is below both 3 and 4.
//!                   │ (4, 5)
//!                   ●
//! ```
//!
//! The rule needs no sorting, so threads can share most of its work. On narrow intervals it leaves
//! only a small share of the vertices to the steps that run on one thread.

use std::hint::select_unpredictable;
use std::sync::atomic::AtomicU32;
use std::sync::atomic::Ordering::Relaxed;

use super::chunk::Chunk;
use super::coarse::Coarse;
use crate::platform::pages;
use crate::platform::prefetch::prefetch;
use crate::structures::bit_masks::{WORD, mask_where, set_bits};
use crate::structures::sorted_index::counts_to_starts;
use crate::structures::workers::Workers;
use crate::tuning::filter::{EDGES_PER_VERTEX, MAX_CACHED_VERTICES, MAX_TALLIES, VERTICES_PER_JOB};
use crate::tuning::memory::PREFETCH_DISTANCE;

/// The bit that marks a root in the array of parents. The other bits of a root's entry are the
/// number of its supervertex.
const ROOT_BIT: u32 = 1 << 31;

/// The vertices of a contracted graph. A *supervertex* stands for all the vertices that contracted
/// edges have merged.
pub struct Supervertices {
    /// The supervertex of each former vertex.
    pub of: Vec<u32>,
    pub count: usize,
}

/// Applies the rule in rounds, for as long as they save time, and marks the contracted edges in
/// their chunks. The ends of the light edges that remain become supervertices.
///
/// The rule reads only the chunks' light edges. Of the others it must know that their lower levels
/// are at least `ceiling`.
pub fn contract(
    chunks: &mut [Chunk],
    vertices: usize,
    ceiling: u16,
    workers: Workers,
) -> Supervertices {
    let first = round(chunks, vertices, ceiling, workers);
    let left = first.count + chunks.iter().map(|chunk| chunk.light.len()).sum::<usize>();
    // Another round would read all that is left, and contract fewer vertices than this one.
    if (vertices - first.count) * EDGES_PER_VERTEX <= left {
        return first;
    }
    // The graph has shrunk by a fixed share, so the depth of this recursion is logarithmic.
    let Supervertices { of: later, count } = contract(chunks, first.count, ceiling, workers);
    let mut of = first.of;
    workers.chunks(&mut of, VERTICES_PER_JOB, |_, of| {
        of.iter_mut().for_each(|of| *of = later[*of as usize])
    });
    Supervertices { of, count }
}

/// Applies the rule once at every vertex.
fn round(chunks: &mut [Chunk], vertices: usize, ceiling: u16, workers: Workers) -> Supervertices {
    let thresholds = second_lowest(chunks, vertices, ceiling, workers);
    let parents = workers.map(vertices, |vertex| AtomicU32::new(vertex as u32));
    workers.each(chunks, |chunk| hook(chunk, &thresholds, &parents));
    let supervertices = supervertices(parents, workers);
    workers.each(chunks, |chunk| rename(&mut chunk.light, &supervertices.of));
    supervertices
}

/// For each vertex, the second lowest of its edges' lower levels, or `ceiling` if that is lower.
///
/// An edge whose upper level is below that number must be the one with the lowest lower level, and
/// so it is lighter than all the other edges at the vertex. One number for each vertex is therefore
/// all that the rule needs.
fn second_lowest(
    chunks: &mut [Chunk],
    vertices: usize,
    ceiling: u16,
    workers: Workers,
) -> Vec<u16> {
    // Updates the two lowest levels so far with one more level.
    let with_level =
        |[first, second]: [u16; 2], level: u16| [first.min(level), second.min(first.max(level))];
    let blank = || pages::filled([ceiling; 2], vertices);
    let tallies = workers.fold(chunks, MAX_TALLIES, blank, |tally, chunk| {
        for (index, edge) in chunk.light.iter().enumerate() {
            prefetch_ends(tally, &chunk.light[index..]);
            for end in edge.ends {
                tally[end as usize] = with_level(tally[end as usize], edge.lower);
            }
        }
    });
    let mut thresholds = pages::filled(0, vertices);
    workers.chunks(&mut thresholds, VERTICES_PER_JOB, |block, thresholds| {
        let mut merged = [[ceiling; 2]; VERTICES_PER_JOB];
        for tally in &tallies {
            for (all, &[first, second]) in merged.iter_mut().zip(&tally[block * VERTICES_PER_JOB..])
            {
                *all = with_level(with_level(*all, first), second);
            }
        }
        for (threshold, &[_, second]) in thresholds.iter_mut().zip(&merged) {
            *threshold = second;
        }
    });
    thresholds
}

/// Starts loading the entries of `by_vertex` for the ends of an upcoming edge. That pays only if
/// the array is too large for the cache.
#[inline(always)]
fn prefetch_ends<T>(by_vertex: &[T], upcoming: &[Coarse]) {
    if let Some(later) =
        upcoming.get(2 * PREFETCH_DISTANCE).filter(|_| by_vertex.len() > MAX_CACHED_VERTICES)
    {
        later.ends.into_iter().for_each(|end| prefetch(by_vertex, end));
    }
}

/// Makes each vertex that has a certainly lightest edge a child of that edge's other end, and marks
/// the edge as contracted.
///
/// The edges get lighter from child to parent, so the pointers form no cycle. An edge that is the
/// lightest at both its ends gets only one pointer.
fn hook(chunk: &mut Chunk, thresholds: &[u16], parents: &[AtomicU32]) {
    let is_lightest = |edge: &Coarse, end: u32| edge.upper < thresholds[end as usize];
    let first = chunk.first();
    for (index, word) in chunk.light.chunks(WORD).enumerate() {
        if thresholds.len() > MAX_CACHED_VERTICES {
            let next = chunk.light.iter().skip((index + 1) * WORD).take(WORD);
            next.flat_map(|edge| edge.ends).for_each(|end| prefetch(thresholds, end));
        }
        let at_either =
            |edge: &Coarse| is_lightest(edge, edge.ends[0]) | is_lightest(edge, edge.ends[1]);
        let hooked = mask_where(word, at_either);
        if parents.len() > MAX_CACHED_VERTICES {
            set_bits(hooked).flat_map(|bit| word[bit].ends).for_each(|end| prefetch(parents, end));
        }
        for edge in set_bits(hooked).map(|bit| &word[bit]) {
            let [u, v] = edge.ends;
            let bit = edge.position as usize - first;
            let (child, parent) = select_unpredictable(is_lightest(edge, u), (u, v), (v, u));
            debug_assert_ne!(
                child, parent,
                "a loop counts twice at its vertex, so it is never the lightest"
            );
            parents[child as usize].store(parent, Relaxed);
            chunk.contracted[bit / WORD] |= 1 << (bit % WORD);
        }
    }
}

/// Makes a supervertex of each tree that the pointers form. They are numbered in the order of their
/// roots, so that the numbers do not depend on the threads.
fn supervertices(mut parents: Vec<AtomicU32>, workers: Workers) -> Supervertices {
    // Count the roots in each block of vertices, to find the first number that each block gives
    // out.
    let mut firsts = workers.map(parents.len().div_ceil(VERTICES_PER_JOB), |block| {
        let pointers = (block * VERTICES_PER_JOB..)
            .zip(&parents[block * VERTICES_PER_JOB..])
            .take(VERTICES_PER_JOB);
        pointers.map(|(vertex, parent)| u32::from(parent.load(Relaxed) == vertex as u32)).sum()
    });
    let count = counts_to_starts(&mut firsts);
    workers.chunks(&mut parents, VERTICES_PER_JOB, |block, parents| {
        let mut next = firsts[block];
        for (vertex, parent) in
            (block * VERTICES_PER_JOB..).zip(parents.iter_mut().map(AtomicU32::get_mut))
        {
            let is_root = *parent == vertex as u32;
            *parent = select_unpredictable(is_root, ROOT_BIT | next, *parent);
            next += u32::from(is_root);
        }
    });
    let of = workers.map(parents.len(), |vertex| {
        if let Some(later) = parents.get(vertex + PREFETCH_DISTANCE) {
            prefetch(&parents, later.load(Relaxed));
        }
        supervertex_of(&parents, vertex as u32)
    });
    Supervertices { of, count }
}

/// The supervertex number that the root above `vertex` holds.
///
/// Most trees are shallow, so this climbs three steps at a time without a branch. In a deep tree it
/// shortens the pointers as it goes, which keeps later climbs short.
#[inline]
fn supervertex_of(parents: &[AtomicU32], mut vertex: u32) -> u32 {
    let up = |at: u32| parents[at as usize].load(Relaxed);
    loop {
        let climb = |at: u32| {
            let above = up(at);
            select_unpredictable(above < ROOT_BIT, above, at)
        };
        let far = climb(climb(climb(vertex)));
        if let Some(number) = up(far).checked_sub(ROOT_BIT) {
            return number;
        }
        // Other threads may shorten the same pointer, but any of their values is an ancestor too.
        parents[vertex as usize].store(far, Relaxed);
        vertex = far;
    }
}

/// Replaces the edges' ends by their supervertices, and drops the edges that have become loops.
fn rename(edges: &mut Vec<Coarse>, supervertex: &[u32]) {
    let mut kept = 0;
    for index in 0..edges.len() {
        prefetch_ends(supervertex, &edges[index..]);
        let ends = edges[index].ends.map(|end| supervertex[end as usize]);
        edges[kept] = Coarse { ends, ..edges[index] };
        kept += usize::from(ends[0] != ends[1]);
    }
    edges.truncate(kept);
}
