//! The filter: a coarse reduction that never sorts the heavy edges.
//!
//! Borůvka's rule contracts most of the tree. On the supervertices that it leaves, one forest grows
//! as in Filter-Kruskal, by upper limits cut down to levels. An edge is deleted if that forest
//! joined its ends below the level of its lower limit.

use fixedbitset::FixedBitSet;

use super::boruvka::{self, Supervertices};
use super::chunk::Chunk;
use super::coarse::Coarse;
use super::edges::{Edges, Input};
use super::gather::gather;
use super::kruskal::Kruskal;
use super::part::{Element, Part, Shape};
use super::prefix::lightest_prefix;
use crate::model::error::Error;
use crate::model::error::check_memory;
use crate::model::problem::{Shared, Structure};
use crate::structures::bit_masks::WORD;
use crate::structures::counting_sort::counting_sort;
use crate::structures::scale::{Scale, sorted_sample};
use crate::structures::workers::Workers;
use crate::tuning::filter::{
    FIRST_PASS_PER_VERTEX, MAX_PARTIAL_PASS, MIN_EDGES, MIN_FIRST_PASS, PASS_GROWTH,
};
use crate::tuning::memory::{FILTER_BYTES, KERNEL_BYTES};

/// Checks a problem. Returns the edges that the filter leaves undecided, sorted by lower key, and
/// those that it puts in the tree. Of a matroid it decides nothing.
pub fn filter<'a>(owner: &Shared<'a>, workers: Workers) -> Result<(Part<'a>, FixedBitSet), Error> {
    let problem = owner.problem();
    problem.check_lengths()?;
    match problem.structure {
        Structure::Matroid(_) => {
            problem.check()?;
            let elements =
                (0..problem.edges() as u32).map(|id| Element::of(&problem, id)).collect();
            let part = Part::new(Shape::Matroid(owner.clone()), elements, Vec::new());
            Ok((part.sorted(), FixedBitSet::with_capacity(problem.edges())))
        }
        Structure::Graph(graph) if graph.has_sparse_numbers() => {
            problem.check()?;
            graph.renumbered(|graph| filter_graph(&Input { problem, graph }, check_memory, workers))
        }
        Structure::Graph(graph) => filter_graph(&Input { problem, graph }, check_memory, workers),
    }
}

/// Filters and sorts a part again after some answers, and adds the edges that are in to `tree`.
pub fn filter_again<'a>(part: Part<'a>, tree: &mut FixedBitSet, workers: Workers) -> Part<'a> {
    if !part.is_graph() {
        return part.sorted();
    }
    let (rest, contracted) = filter_checked(&part, workers);
    tree.extend(part.ids(&contracted));
    rest
}

/// The same for any edges that have been checked. Those that are in go by their positions.
pub fn filter_checked(edges: &impl Edges, workers: Workers) -> (Part<'static>, FixedBitSet) {
    filter_graph(edges, |_, _| Ok(()), workers).expect("the edges have been checked")
}

/// `check_memory` sees the bytes that are needed next: for the filter, and then for what it has kept.
fn filter_graph(
    edges: &impl Edges,
    check_memory: fn(usize, u64) -> Result<(), Error>,
    workers: Workers,
) -> Result<(Part<'static>, FixedBitSet), Error> {
    if edges.len() < MIN_EDGES {
        edges.check(0..edges.len())?;
        return Ok((lightest_prefix(edges), FixedBitSet::with_capacity(edges.len())));
    }
    let sample = sorted_sample(edges.len(), |position| edges.limits(position).lower);
    let scale = &Scale::new(&sample, (edges.len() / 16).max(1).ilog2().clamp(7, 13));
    let passes = passes(edges, &sample, scale);
    let light = passes[0].share * edges.len() as f64;
    check_memory(edges.len(), FILTER_BYTES * (light as u64 + edges.vertices() as u64 / 2))?;
    let mut chunks = Chunk::cut(edges.len(), workers);
    workers.each(&mut chunks, |chunk| {
        chunk.reserve(passes[0].share);
        chunk.take_light(edges, scale, passes[0].pivot);
    });
    chunks.iter().filter_map(|chunk| chunk.checked.clone()).collect::<Result<(), Error>>()?;
    let supervertices =
        boruvka::contract(&mut chunks, edges.vertices(), passes[0].level as u16, workers);
    // Contraction has made loops of most light edges, and their capacity would be the peak of memory.
    workers.each(&mut chunks, |chunk| chunk.light.shrink_to(chunk.light.len() / 4 * 5));
    let kept = delete(edges, &mut chunks, &passes, scale, &supervertices, workers);
    let vertices = supervertices.count;
    drop(supervertices);
    let contracted = contracted(chunks, edges.len());
    let kernel = kept.iter().map(Vec::len).sum();
    check_memory(kernel, KERNEL_BYTES * kernel as u64)?;
    Ok((gather(edges, kept, vertices, scale.levels(), workers), contracted))
}

/// Filter-Kruskal, from the light edges of the first pass on. Returns the edges that it keeps.
fn delete(
    edges: &impl Edges,
    chunks: &mut [Chunk],
    passes: &[Pass],
    scale: &Scale,
    supervertices: &Supervertices,
    workers: Workers,
) -> Vec<Vec<Coarse>> {
    let mut kruskal = Kruskal::new(supervertices.count);
    for (index, pass) in passes.iter().enumerate() {
        kruskal.take(light_below(chunks, pass.level, workers), scale, workers);
        let next = passes
            .get(index + 1)
            .map(|next| (next.pivot, kruskal.components(supervertices, workers)));
        workers.each(chunks, |chunk| {
            chunk.drop_light(pass.level);
            if let Some((pivot, components)) = &next {
                chunk.drop_heavy(edges, components.as_ref());
                chunk.take_more(edges, scale, *pivot, &supervertices.of);
            }
        });
    }
    let lists = chunks.iter_mut().map(|chunk| std::mem::take(&mut chunk.light));
    kruskal.take_last(lists.collect(), scale, workers);
    kruskal.into_kept()
}

/// The light edges whose upper level is below `level`, in the order of those levels.
fn light_below(chunks: &[Chunk], level: usize, workers: Workers) -> Vec<Coarse> {
    let lists: Vec<&[Coarse]> = chunks.iter().map(|chunk| &chunk.light[..]).collect();
    counting_sort(&lists, level, |edge| edge.upper.into(), workers).items
}

fn contracted(chunks: Vec<Chunk>, len: usize) -> FixedBitSet {
    let words = chunks.into_iter().flat_map(|chunk| chunk.contracted);
    let halves =
        |word: u64| (0..WORD).step_by(usize::BITS as usize).map(move |bit| (word >> bit) as usize);
    FixedBitSet::with_capacity_and_blocks(len, words.flat_map(halves))
}

/// A pass takes about a `share` of the edges: those whose lower limit is below `pivot`.
struct Pass {
    share: f64,
    pivot: f64,
    /// Kruskal's algorithm goes up to this level, below which no edge that is left has a limit. For
    /// the last pass it is about that of the greatest lower limit.
    level: usize,
}

/// Plans the passes, each of which takes several times as many of the lightest edges as the one
/// before. The last takes all that is left.
fn passes(edges: &impl Edges, sample: &[f64], scale: &Scale) -> Vec<Pass> {
    let first =
        (FIRST_PASS_PER_VERTEX * edges.vertices() as f64 / edges.len() as f64).max(MIN_FIRST_PASS);
    let pass = |share: f64| {
        // Among equal limits the pivot is the next greater, so that a pass never comes up short.
        let limit = *sample.get((share * sample.len() as f64) as usize)?;
        let rank = sample.partition_point(|&lower| lower <= limit);
        let share = rank as f64 / sample.len() as f64;
        let pivot = *sample.get(rank)?;
        (share < MAX_PARTIAL_PASS).then(|| Pass {
            share,
            pivot,
            level: scale.level(pivot) as usize,
        })
    };
    let mut passes: Vec<Pass> =
        std::iter::successors(pass(first), |last| pass(PASS_GROWTH * last.share)).collect();
    let level = sample.last().map_or(0, |&most| scale.level_beside(most, 1) as usize);
    passes.push(Pass { share: 1.0, pivot: f64::INFINITY, level });
    passes
}
