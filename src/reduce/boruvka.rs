//! Borůvka's rule under uncertainty: contract an edge whose upper limit is below the lower limit of
//! every other edge at one of its ends.
//!
//! The rule needs no order, so threads share most of its work. On narrow intervals it leaves a small
//! share of the vertices to the steps that run on one thread.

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

/// Marks a root, which holds the number of its supervertex in place of a pointer.
const NUMBER: u32 = 1 << 31;

/// The vertices of a contracted graph.
pub struct Supervertices {
    /// The supervertex of each former vertex.
    pub of: Vec<u32>,
    pub count: usize,
}

/// Applies the rule in rounds, for as long as they pay, and marks the contracted edges.
///
/// No edge but the light ones may have a lower limit below the level `ceiling`. The light edges that
/// stay get supervertices as their ends.
pub fn contract(
    chunks: &mut [Chunk],
    vertices: usize,
    ceiling: u16,
    workers: Workers,
) -> Supervertices {
    let first = round(chunks, vertices, ceiling, workers);
    let left = first.count + chunks.iter().map(|chunk| chunk.light.len()).sum::<usize>();
    if (vertices - first.count) * EDGES_PER_VERTEX <= left {
        return first;
    }
    // The graph has shrunk by a fixed share, so the depth is logarithmic.
    let Supervertices { of: later, count } = contract(chunks, first.count, ceiling, workers);
    let mut of = first.of;
    workers.chunks(&mut of, VERTICES_PER_JOB, |_, of| {
        of.iter_mut().for_each(|of| *of = later[*of as usize])
    });
    Supervertices { of, count }
}

fn round(chunks: &mut [Chunk], vertices: usize, ceiling: u16, workers: Workers) -> Supervertices {
    let bars = second_lowest(chunks, vertices, ceiling, workers);
    let parents = workers.map(vertices, |vertex| AtomicU32::new(vertex as u32));
    workers.each(chunks, |chunk| hook(chunk, &bars, &parents));
    let supervertices = supervertices(parents, workers);
    workers.each(chunks, |chunk| rename(&mut chunk.light, &supervertices.of));
    supervertices
}

/// For each vertex, the level of the second least lower limit among its edges.
///
/// An edge whose upper limit is below that level must be the one with the least lower limit, and
/// it is lighter than all the others. So one number for each vertex is all that the rule needs.
fn second_lowest(
    chunks: &mut [Chunk],
    vertices: usize,
    ceiling: u16,
    workers: Workers,
) -> Vec<u16> {
    let see =
        |[first, second]: [u16; 2], level: u16| [first.min(level), second.min(first.max(level))];
    let blank = || pages::filled([ceiling; 2], vertices);
    let tallies = workers.fold(chunks, MAX_TALLIES, blank, |tally, chunk| {
        for (index, edge) in chunk.light.iter().enumerate() {
            prefetch_ends(tally, &chunk.light[index..]);
            for end in edge.ends {
                tally[end as usize] = see(tally[end as usize], edge.lower);
            }
        }
    });
    let mut bars = pages::filled(0, vertices);
    workers.chunks(&mut bars, VERTICES_PER_JOB, |block, bars| {
        let mut merged = [[ceiling; 2]; VERTICES_PER_JOB];
        for tally in &tallies {
            for (all, &[first, second]) in merged.iter_mut().zip(&tally[block * VERTICES_PER_JOB..])
            {
                *all = see(see(*all, first), second);
            }
        }
        bars.iter_mut().zip(merged).for_each(|(bar, [_, second])| *bar = second);
    });
    bars
}

/// Starts loading the entries for the ends of an edge that comes soon, if the cache cannot hold them all.
#[inline(always)]
fn prefetch_ends<T>(by_vertex: &[T], upcoming: &[Coarse]) {
    if let Some(later) =
        upcoming.get(2 * PREFETCH_DISTANCE).filter(|_| by_vertex.len() > MAX_CACHED_VERTICES)
    {
        later.ends.into_iter().for_each(|end| prefetch(by_vertex, end));
    }
}

/// Points each vertex along its certainly lightest edge, and marks those edges. Levels fall along
/// the pointers, so they form no cycle.
fn hook(chunk: &mut Chunk, bars: &[u16], parents: &[AtomicU32]) {
    let is_lightest = |edge: &Coarse, end: u32| edge.upper < bars[end as usize];
    let first = chunk.first();
    for (index, word) in chunk.light.chunks(WORD).enumerate() {
        if bars.len() > MAX_CACHED_VERTICES {
            let next = chunk.light.iter().skip((index + 1) * WORD).take(WORD);
            next.flat_map(|edge| edge.ends).for_each(|end| prefetch(bars, end));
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
            parents[child as usize].store(parent, Relaxed);
            chunk.contracted[bit / WORD] |= 1 << (bit % WORD);
        }
    }
}

/// Numbers the trees that the pointers form, in the order of their roots.
fn supervertices(mut parents: Vec<AtomicU32>, workers: Workers) -> Supervertices {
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
            *parent = select_unpredictable(is_root, NUMBER | next, *parent);
            next += u32::from(is_root);
        }
    });
    let of = workers.map(parents.len(), |vertex| {
        if let Some(later) = parents.get(vertex + PREFETCH_DISTANCE) {
            prefetch(&parents, later.load(Relaxed));
        }
        number(&parents, vertex as u32)
    });
    Supervertices { of, count }
}

/// The number at the root of a vertex. Most trees are shallow, so it climbs some steps at a time
/// without a branch, and it shortens the others as it goes.
#[inline]
fn number(parents: &[AtomicU32], mut vertex: u32) -> u32 {
    let up = |at: u32| parents[at as usize].load(Relaxed);
    loop {
        let climb = |at: u32| {
            let above = up(at);
            select_unpredictable(above < NUMBER, above, at)
        };
        let far = climb(climb(climb(vertex)));
        if let Some(number) = up(far).checked_sub(NUMBER) {
            return number;
        }
        // Whatever other threads store meanwhile, a pointer still leads to an ancestor.
        parents[vertex as usize].store(far, Relaxed);
        vertex = far;
    }
}

/// Moves the edges' ends to their supervertices, and drops the loops.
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
