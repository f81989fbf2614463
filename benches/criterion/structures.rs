//! The library's own data structures, each beside the ready-made one that it replaces.

use criterion::{Criterion, Throughput};
use umst::generate::Family;
use union_find::{QuickUnionUf, UnionBySize, UnionFind as _};

use crate::{EDGES, bench, generate, group};
use umst::structures::link_cut::{LinkCut, PathSummary};
use umst::structures::rooted_forest::RootedForest;
use umst::structures::sorted_index::sorted;
use umst::structures::union_find::UnionFind;

/// Makes one union for each edge of a graph with a million vertices.
pub fn union_find(criterion: &mut Criterion) {
    let mut group = group(criterion, "union-find");
    let graph = &generate(Family::Random, 4_000_000, 0.0);
    let vertices = graph.vertices as usize;
    let ends = || graph.sources.iter().zip(&graph.targets);
    bench(&mut group, "umst", graph, || {
        let mut parts = UnionFind::new(vertices);
        ends().filter(|&(&u, &v)| parts.union(u, v)).count()
    });
    bench(&mut group, "crate", graph, || {
        let mut parts = QuickUnionUf::<UnionBySize>::new(vertices);
        ends().filter(|&(&u, &v)| parts.union(u as usize, v as usize)).count()
    });
}

pub fn sorting(criterion: &mut Criterion) {
    let mut group = group(criterion, "sorted-index");
    let graph = &generate(Family::Random, 1_000_000, 0.0);
    let edges = 0..graph.edges() as u32;
    let weight = |edge: u32| graph.weights[edge as usize];
    let key = |edge: u32| (weight(edge).to_bits(), edge);
    bench(&mut group, "umst", graph, || sorted(edges.len(), weight, key));
    bench(&mut group, "std", graph, || {
        let mut keys: Vec<_> = edges.clone().map(key).collect();
        keys.sort_unstable();
        keys
    });
}

#[derive(Clone, Copy)]
struct Greatest(u32);

impl PathSummary for Greatest {
    const EMPTY: Self = Self(0);

    fn join(&self, other: &Self) -> Self {
        Self(self.0.max(other.0))
    }
}

/// Finds, for each chord of a long path, the greatest edge number on the path between its ends.
pub fn link_cut(criterion: &mut Criterion) {
    let graph = generate(Family::Chords, EDGES, 0.0);
    let ends = |edge: u32| [graph.sources[edge as usize], graph.targets[edge as usize]];
    let path = 0..graph.vertices - 1;
    let chords = graph.vertices - 1..graph.edges() as u32;
    let forest = RootedForest::new(graph.vertices as usize, path.map(|edge| (edge, ends(edge))));
    let mut tree = LinkCut::new(&forest, Greatest);
    let mut greatest = |chord| if tree.expose(ends(chord)) { tree.summary().0 } else { 0 };
    let mut group = group(criterion, "link-cut");
    group.throughput(Throughput::Elements(chords.len() as u64));
    group
        .bench_function("path", |bencher| bencher.iter(|| chords.clone().map(&mut greatest).max()));
}
