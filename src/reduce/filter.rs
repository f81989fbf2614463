//! The filter: a fast reduction on rounded limits, which never sorts the heavy edges.
//!
//! - The limits are rounded to short integers, called levels (`coarse.rs`).
//! - A first pass takes the edges with the least lower limits (`chunk.rs`), and Borůvka's rule
//!   contracts most of the tree from those (`boruvka.rs`).
//! - On the supervertices that are left, Kruskal's algorithm grows a forest by upper level
//!   (`kruskal.rs`). An edge is deleted if that forest had joined its ends below the edge's lower
//!   level, since the edge is then a heaviest one of a cycle.
//! - As in Filter-Kruskal, the heavy edges within a component of that forest are dropped unsorted.
//!   The next pass takes the lightest of the others.
//! - The edges that are kept are sorted by their exact limits (`gather.rs`).

use fixedbitset::FixedBitSet;

use super::boruvka::{self, Supervertices};
use super::chunk::Chunk;
use super::coarse::{Coarse, level_bits};
use super::edges::{Edges, ProblemEdges};
use super::gather::gather;
use super::kruskal::LevelKruskal;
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

/// Checks a problem and filters it. Returns the undecided edges, sorted by lower key, and the ids
/// of the edges that are certainly in the tree. In a matroid it decides nothing.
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
            graph.renumbered(|graph| filter_edges(&ProblemEdges { problem, graph }, workers))
        }
        Structure::Graph(graph) => filter_edges(&ProblemEdges { problem, graph }, workers),
    }
}

/// Filters and sorts a part again after some answers. It adds the ids of the edges that are now
/// certainly in the tree to `tree`.
pub fn filter_again<'a>(part: Part<'a>, tree: &mut FixedBitSet, workers: Workers) -> Part<'a> {
    if !part.is_graph() {
        return part.sorted();
    }
    // The engine has made sure of the memory for this, and a part has no faulty edge.
    let (rest, contracted) = filter_graph(&part, |_, _| Ok(()), workers).expect("nothing can fail");
    tree.extend(part.ids(&contracted));
    rest
}

/// Filters the edges of a graph. Returns the undecided edges, sorted by lower key, and the positions of
/// the edges that are certainly in the tree.
pub fn filter_edges(
    edges: &impl Edges,
    workers: Workers,
) -> Result<(Part<'static>, FixedBitSet), Error> {
    filter_graph(edges, check_memory, workers)
}

/// Calls `check_memory` with a number of edges and the bytes that they need: once before the filter
/// allocates its own lists, and once before it copies the edges that it has kept.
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
    let scale = &Scale::new(&sample, level_bits(edges.len()));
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
    // Contraction has removed most light edges. Without giving their room back, the lists would
    // raise the peak of memory.
    workers.each(&mut chunks, |chunk| chunk.light.shrink_to(chunk.light.len() / 4 * 5));
    let kept = delete(edges, &mut chunks, &passes, scale, &supervertices, workers);
    let vertices = supervertices.count;
    drop(supervertices);
    let contracted = contracted(chunks, edges.len());
    let kernel = kept.iter().map(Vec::len).sum();
    check_memory(kernel, KERNEL_BYTES * kernel as u64)?;
    debug_assert!(kept.iter().flatten().all(|edge| !contracted[edge.position as usize]));
    Ok((gather(edges, kept, vertices, scale.levels(), workers), contracted))
}

/// Runs Filter-Kruskal on chunks whose first pass has been taken. Returns the edges that it cannot
/// delete.
fn delete(
    edges: &impl Edges,
    chunks: &mut [Chunk],
    passes: &[Pass],
    scale: &Scale,
    supervertices: &Supervertices,
    workers: Workers,
) -> Vec<Vec<Coarse>> {
    let mut kruskal = LevelKruskal::new(supervertices.count);
    for (index, pass) in passes.iter().enumerate() {
        // A light edge with a higher upper level waits, since a heavy edge may come before it.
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

/// Joins the chunks' sets of contracted edges into one set of `len` bits.
fn contracted(chunks: Vec<Chunk>, len: usize) -> FixedBitSet {
    let words = chunks.into_iter().flat_map(|chunk| chunk.contracted);
    // The blocks of a `FixedBitSet` have only 32 bits on some targets.
    let blocks =
        |word: u64| (0..WORD).step_by(usize::BITS as usize).map(move |bit| (word >> bit) as usize);
    FixedBitSet::with_capacity_and_blocks(len, words.flat_map(blocks))
}

/// One pass over the heavy edges, which takes those whose lower limit is below `pivot`.
struct Pass {
    /// The estimated share of all edges whose lower limit is below `pivot`.
    share: f64,
    pivot: f64,
    /// After this pass, Kruskal's algorithm takes the light edges whose upper level is below this.
    /// It is the level of `pivot`, so no edge that is still heavy can come before those. For the
    /// last pass it is about the level of the greatest lower limit, since an edge that reaches
    /// higher can delete no other.
    level: usize,
}

/// Plans the passes, each of which takes several times as many of the lightest edges as the one
/// before. The last takes all that is left.
fn passes(edges: &impl Edges, sample: &[f64], scale: &Scale) -> Vec<Pass> {
    let first =
        (FIRST_PASS_PER_VERTEX * edges.vertices() as f64 / edges.len() as f64).max(MIN_FIRST_PASS);
    let pass = |share: f64| {
        // A pass takes the edges strictly below its pivot. So the pivot is the next greater number
        // in the sample, or else a pass among equal numbers could take nothing.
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
    debug_assert!(passes.is_sorted_by_key(|pass| pass.level));
    passes.push(Pass { share: 1.0, pivot: f64::INFINITY, level });
    passes
}
