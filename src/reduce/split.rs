//! Splitting a reduced graph into its biconnected blocks. No cycle leaves a block, so each is a
//! problem of its own.

use super::part::{Element, Part, Shape};
use crate::structures::NONE;
use crate::structures::heavy_paths::HeavyPaths;
use crate::structures::rooted_forest::{RootedForest, Shortcuts};
use crate::structures::workers::Workers;
use crate::tuning::memory::PREFETCH_DISTANCE;

/// The blocks of a reduced part, in the order of their first edges. Each block is a reduced part
/// too, with its lower limit tree.
pub fn split(part: Part<'_>, workers: Workers) -> Vec<Part<'_>> {
    if let Shape::Matroid(_) = part.shape {
        return vec![part];
    }
    let forest = part.rooted(&part.tree);
    let places = workers.map(part.len(), |index| forest.places(part.ends[index]));
    let (leader, preorder) =
        workers.join(|| leaders(&part, &forest, &places), || preorder(&forest));

    // Numbering a block's vertices in preorder puts the vertices of a path side by side in memory.
    // The block's top vertex, which it shares with the blocks around it, is number 0.
    let mut number = vec![0; leader.len()];
    let mut sizes = vec![1; leader.len()];
    for place in preorder {
        let size = &mut sizes[leader[place as usize] as usize];
        number[place as usize] = *size;
        *size += 1;
    }
    // An edge is in the block of the tree edge above its lower end, which has the lesser place.
    let homes = workers.map(part.len(), |index| {
        let places = places[index].map(|place| place as usize);
        let home = leader[places[0].min(places[1])];
        (home as usize, places.map(|place| if leader[place] == home { number[place] } else { 0 }))
    });
    distribute(&part, &homes, &sizes)
}

/// For each edge, a name for its block: the id of the block's first edge. `forest` is the part's
/// tree, rooted.
pub fn block_names(part: &Part, forest: &RootedForest, workers: Workers) -> Vec<u32> {
    let places = workers.map(part.len(), |index| forest.places(part.ends[index]));
    let leader = leaders(part, forest, &places);
    let mut names = vec![NONE; leader.len()];
    let name = |([a, b], edge): ([u32; 2], &Element)| {
        let name = &mut names[leader[a.min(b) as usize] as usize];
        *name = if *name == NONE && a != b { edge.id } else { *name };
        *name
    };
    places.into_iter().zip(&part.elements).map(name).collect()
}

/// For each place, the *leader* of the block that holds the edge to its parent. The leader is the
/// highest place whose edge is in that block, and it stands for the block.
///
/// All tree edges on the cycle of a chord are in one block. So this climbs from both ends of each
/// chord, a whole block at a time, and merges the blocks that it has passed.
fn leaders(part: &Part, forest: &RootedForest, places: &[[u32; 2]]) -> Vec<u32> {
    let mut blocks = Shortcuts::new(forest.parent.len());
    let mut passed = Vec::new();
    for chord in part.tree.zeroes() {
        for place in places.get(chord + PREFETCH_DISTANCE).into_iter().flatten() {
            blocks.prefetch(*place);
        }
        let [mut a, mut b] = places[chord];
        while a != b {
            let block = blocks.highest(a.min(b));
            passed.push(block);
            b = a.max(b);
            a = forest.parent[block as usize];
        }
        let highest = passed.iter().copied().max().unwrap_or(NONE);
        passed.drain(..).for_each(|block| blocks.merge_into(block, highest));
    }
    (0..forest.parent.len() as u32).map(|place| blocks.highest(place)).collect()
}

/// The places in preorder.
fn preorder(forest: &RootedForest) -> Vec<u32> {
    let mut places = vec![0; forest.parent.len()];
    for (place, number) in (0..).zip(HeavyPaths::new(forest).number) {
        places[number as usize] = place;
    }
    places
}

/// Copies the edges into one part for each block. `homes` has, for each edge, its block's leader
/// and its ends as that block numbers them. `sizes` has the number of vertices for each leader.
fn distribute<'a>(part: &Part<'a>, homes: &[(usize, [u32; 2])], sizes: &[u32]) -> Vec<Part<'a>> {
    let mut edges = vec![0; sizes.len()];
    homes.iter().for_each(|&(home, _)| edges[home] += 1);
    let mut blocks = Vec::new();
    let mut block_of = vec![NONE; sizes.len()];
    for (index, &(home, ends)) in homes.iter().enumerate() {
        if block_of[home] == NONE {
            block_of[home] = blocks.len() as u32;
            let shape = Shape::Graph { vertices: sizes[home] as usize };
            let mut block =
                Part::new(shape, Vec::with_capacity(edges[home]), Vec::with_capacity(edges[home]));
            block.tree.grow(edges[home]);
            blocks.push(block);
        }
        let block = &mut blocks[block_of[home] as usize];
        block.tree.set(block.elements.len(), part.tree[index]);
        block.elements.push(part.elements[index]);
        block.ends.push(ends);
    }
    blocks
}
