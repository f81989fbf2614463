//! The forests under random operations, beside a plain list of their edges.

use rand_xoshiro::Xoshiro256PlusPlus;
use rand_xoshiro::rand_core::{Rng, SeedableRng};
use umst::structures::bottlenecks::Builder;
use umst::structures::link_cut::{LinkCut, PathSummary};
use umst::structures::parent_forest::{Link, ParentForest};
use umst::structures::path_index::PathIndex;
use umst::structures::rooted_forest::RootedForest;
use umst::structures::workers::Workers;

/// A forest as a list, with a number on each edge. An edge that has been cut stays as a loop.
struct Model {
    vertices: u32,
    ends: Vec<[u32; 2]>,
    numbers: Vec<u32>,
    rng: Xoshiro256PlusPlus,
}

impl Model {
    /// Its trees are mostly long paths, which make deep splay trees.
    fn new(seed: u64) -> Self {
        let vertices = 2 + seed as u32 % 50;
        let rng = Xoshiro256PlusPlus::seed_from_u64(seed);
        let mut model = Self { vertices, ends: Vec::new(), numbers: Vec::new(), rng };
        for child in 1..vertices {
            let anywhere = model.below(child);
            let number = model.below(1000);
            match model.below(8) {
                0 => {}
                1 | 2 => _ = model.link([anywhere, child], number),
                _ => _ = model.link([child, child - 1], number),
            }
        }
        model
    }

    fn below(&mut self, end: u32) -> u32 {
        self.rng.next_u32() % end
    }

    fn two_vertices(&mut self) -> [u32; 2] {
        [0; 2].map(|_| self.below(self.vertices))
    }

    fn one_of(&mut self, edges: &[u32]) -> usize {
        edges[self.below(edges.len() as u32) as usize] as usize
    }

    fn link(&mut self, ends: [u32; 2], number: u32) -> u32 {
        self.ends.push(ends);
        self.numbers.push(number);
        self.ends.len() as u32 - 1
    }

    fn rooted(&self) -> RootedForest {
        RootedForest::new(self.vertices as usize, (0..).zip(self.ends.iter().copied()))
    }

    fn path(&self, [from, to]: [u32; 2], came_by: Option<u32>) -> Option<Vec<u32>> {
        if from == to {
            return Some(Vec::new());
        }
        (0..).zip(&self.ends).find_map(|(edge, &[u, v])| {
            let leads_on = u != v && (u == from || v == from) && Some(edge) != came_by;
            let rest = leads_on.then(|| self.path([u ^ v ^ from, to], Some(edge)))??;
            Some([rest, vec![edge]].concat())
        })
    }
}

/// The least and the greatest number on a stretch. Raising all to a level can wait at its top.
#[derive(Clone, Copy, Debug, PartialEq)]
struct Range(u32, u32);

impl Range {
    fn raise(&mut self, level: u32) {
        if *self != Self::EMPTY {
            *self = Self(self.0.max(level), self.1.max(level));
        }
    }
}

impl PathSummary for Range {
    const EMPTY: Self = Self(u32::MAX, 0);

    fn join(&self, other: &Self) -> Self {
        Self(self.0.min(other.0), self.1.max(other.1))
    }

    fn inherit(&mut self, whole: &Self) {
        self.raise(whole.0);
    }
}

#[test]
fn the_link_cut_tree_summarises_the_paths_of_the_list() {
    for seed in 0..300 {
        let mut model = Model::new(seed);
        let single = |number| Range(number, number);
        let mut tree = LinkCut::new(&model.rooted(), |edge| single(model.numbers[edge as usize]));
        for _ in 0..300 {
            let ends = model.two_vertices();
            let number = model.below(1000);
            let path = model.path(ends, None);
            assert_eq!(tree.expose(ends), path.is_some(), "seed {seed}");
            let Some(path) = path else {
                model.link(ends, number);
                tree.link(ends, single(number));
                continue;
            };
            for _ in (0..model.below(4)).filter(|_| !path.is_empty()) {
                let edge = model.one_of(&path);
                let number = model.below(1000);
                if model.below(2) == 0 {
                    model.numbers[edge] = number;
                    tree.change(model.ends[edge], |range| *range = single(number));
                } else {
                    let level = number / 2;
                    let may_wait = !number.is_multiple_of(3);
                    path.iter().for_each(|&e| {
                        model.numbers[e as usize] = level.max(model.numbers[e as usize])
                    });
                    tree.change_all(|_| may_wait, |range| range.raise(level));
                }
            }
            let ranges = path.iter().map(|&edge| single(model.numbers[edge as usize]));
            assert_eq!(tree.summary(), ranges.fold(Range::EMPTY, |a, b| a.join(&b)), "seed {seed}");
            if !path.is_empty() && model.below(3) == 0 {
                let edge = model.one_of(&path);
                tree.cut(std::mem::take(&mut model.ends[edge]));
            }
        }
    }
}

#[test]
fn the_path_index_summarises_the_paths_of_the_list() {
    for seed in 0..300 {
        let mut model = Model::new(seed);
        let single = |number| Range(number, number);
        let mut index =
            PathIndex::new(&model.rooted(), |edge| single(model.numbers[edge as usize]));
        for _ in 0..100 {
            let ends = model.two_vertices();
            let Some(path) = model.path(ends, None) else { continue };
            let ranges = path.iter().map(|&edge| single(model.numbers[edge as usize]));
            assert_eq!(
                index.summary(ends),
                ranges.fold(Range::EMPTY, |a, b| a.join(&b)),
                "seed {seed}"
            );
            if !path.is_empty() {
                let edge = model.one_of(&path);
                model.numbers[edge] = model.below(1000);
                index.change(model.ends[edge], single(model.numbers[edge]));
            }
        }
    }
}

#[test]
fn the_parent_forest_lists_the_live_edges_of_the_paths_of_the_list() {
    for seed in 0..300 {
        let mut model = Model::new(seed);
        let link = |model: &Model, edge: u32| Link::new(model.numbers[edge as usize].into(), edge);
        let mut forest =
            ParentForest::new(&model.rooted(), |edge| link(&model, edge), Workers::ONE);
        for line in (0..300).map(|step| 3 * step) {
            let ends = model.two_vertices();
            let mut listed = Vec::new();
            let is_joined = forest.path(ends, line.into(), &mut listed);
            let Some(mut path) = model.path(ends, None) else {
                assert!(!is_joined, "seed {seed}");
                let number = model.below(1000);
                let edge = model.link(ends, number);
                forest.link(ends, link(&model, edge));
                continue;
            };
            path.retain(|&edge| model.numbers[edge as usize] > line);
            path.sort();
            listed.sort_by_key(|link| link.tag);
            let expected = path.iter().map(|&edge| (edge, model.numbers[edge as usize].into()));
            assert!(
                is_joined && listed.iter().map(|link| (link.tag, link.key)).eq(expected),
                "seed {seed}"
            );
            let chosen = model.below(listed.len().max(1) as u32) as usize;
            let Some(chosen) = listed.get_mut(chosen) else { continue };
            let edge = chosen.tag as usize;
            if model.below(2) == 0 {
                forest.cut(*chosen);
                model.ends[edge] = [0; 2];
            } else {
                model.numbers[edge] = model.below(model.numbers[edge]);
                forest.change(chosen, link(&model, edge as u32));
            }
        }
    }
}

#[test]
fn a_bottleneck_is_the_greatest_number_on_the_path() {
    for seed in 0..300 {
        let mut model = Model::new(seed);
        let mut edges = Vec::from_iter(0..model.ends.len());
        let mut builder = Builder::new(model.vertices as usize);
        edges.sort_by_key(|&edge| model.numbers[edge]);
        edges
            .iter()
            .for_each(|&edge| assert!(builder.add(model.ends[edge], model.numbers[edge].into())));
        let bottlenecks = builder.finish();
        for _ in 0..50 {
            let ends = model.two_vertices();
            let greatest = |path: Vec<u32>| {
                path.iter()
                    .map(|&edge| model.numbers[edge as usize].into())
                    .fold(f64::NEG_INFINITY, f64::max)
            };
            assert_eq!(
                bottlenecks.between(ends),
                model.path(ends, None).map_or(f64::INFINITY, greatest)
            );
        }
    }
}
