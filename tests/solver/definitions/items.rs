//! Items and a distance, against CUT-WEIGHT on the list of all pairs.

use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;

use umst::items::{Clustering, Distance, Items, Pair, Session, single_linkage};
use umst::{Algorithm, Graph, Options, Problem};

use super::case::Dice;

/// What stands for an infinite distance in the list.
const FAR: f64 = 1e6;

#[derive(Debug)]
pub struct Matrix {
    pub count: u32,
    lower: Vec<f64>,
    distances: Vec<f64>,
}

impl Matrix {
    /// The numbers are whole, so that sums are exact. With few levels they tie, and lie on their bounds.
    pub fn random(count: u32, dice: &mut Dice) -> Self {
        let levels = dice.pick(&[1, 3, 10, 1000]);
        let missing = dice.pick(&[0.0, 0.0, 0.3, 0.95]);
        let slack = dice.pick(&[1, 2, levels]);
        let draw = |_| {
            let distance = dice.below(levels) as f64;
            let bound = if dice.below(50) == 0 {
                f64::NEG_INFINITY
            } else {
                distance - dice.below(slack) as f64
            };
            if dice.unit() < missing {
                (dice.pick(&[bound, f64::INFINITY]), f64::INFINITY)
            } else {
                (bound, distance)
            }
        };
        let (lower, distances) = (0..count * count).map(draw).unzip();
        Self { count, lower, distances }
    }

    pub fn bound(&self, i: u32, j: u32) -> f64 {
        self.lower[(i * self.count + j) as usize]
    }

    pub fn distance(&self, i: u32, j: u32) -> f64 {
        self.distances[(i * self.count + j) as usize]
    }

    pub fn items(&self) -> Items<'_> {
        Items::new(self.count, |i, others, bounds| {
            assert!(others.is_sorted() && others[0] > i);
            others.iter().zip(bounds).for_each(|(&j, bound)| *bound = self.bound(i, j));
        })
    }

    pub fn solve(&self, options: &Options) -> Clustering {
        single_linkage(self.items(), options, |i, j| self.distance(i, j)).unwrap()
    }

    fn pairs(&self) -> impl Iterator<Item = Pair> {
        (0..self.count).flat_map(|i| (i + 1..self.count).map(move |j| [i, j]))
    }

    /// The pairs that CUT-WEIGHT asks of a list in no particular order, and the distances in its forest.
    fn listed(&self) -> (Vec<Pair>, Vec<f64>) {
        let mut pairs: Vec<Pair> =
            self.pairs().filter(|&[i, j]| self.bound(i, j) < f64::INFINITY).collect();
        pairs.sort_by_key(|&[i, j]| (i * self.count + j).wrapping_mul(0x9e37_79b9));
        let [sources, targets]: [Vec<u32>; 2] =
            [0, 1].map(|end| pairs.iter().map(|pair| pair[end]).collect());
        let lower: Vec<f64> = pairs.iter().map(|&[i, j]| self.bound(i, j)).collect();
        let upper = vec![f64::INFINITY; pairs.len()];
        let problem = Problem::new(Graph::new(self.count, &sources, &targets), &lower, &upper);
        let weight =
            |edge: u32| self.distance(sources[edge as usize], targets[edge as usize]).min(FAR);
        let found = umst::solve(&problem, &Options::new(Algorithm::CutWeight), weight).unwrap();
        let mut heights: Vec<f64> =
            found.tree.iter().map(|&edge| weight(edge)).filter(|&it| it < FAR).collect();
        heights.sort_by(f64::total_cmp);
        let mut asked: Vec<Pair> = found.queried().map(|edge| pairs[edge as usize]).collect();
        asked.sort_unstable();
        (asked, heights)
    }
}

pub fn sorted_pairs(distances: &[Distance]) -> Vec<Pair> {
    let mut pairs: Vec<Pair> = distances.iter().map(|it| it.pair).collect();
    pairs.sort_unstable();
    pairs
}

fn heights(found: &Clustering) -> Vec<f64> {
    found.forest.iter().map(|edge| edge.value).collect()
}

fn matrices(seed: u64) -> impl Iterator<Item = Matrix> {
    let mut dice = Dice::new(seed);
    (0..600).map(move |index| {
        Matrix::random(dice.below(if index % 20 == 0 { 300 } else { 14 }) as u32, &mut dice)
    })
}

#[test]
fn it_asks_what_cut_weight_asks_on_all_pairs() {
    for matrix in matrices(0) {
        let mut options = Options::default();
        options.threads = 2;
        let found = matrix.solve(&options);
        assert!((sorted_pairs(&found.distances), heights(&found)) == matrix.listed(), "{matrix:?}");
        assert!(found.certain && found.forest.iter().all(|edge| found.distances.contains(edge)));
    }
}

#[test]
fn batches_in_any_order_ask_the_same_and_give_the_same_forest() {
    let mut dice = Dice::new(1);
    let mut saved = 0;
    for matrix in matrices(1) {
        let plain = matrix.solve(&Options::default());
        let mut options = Options::default();
        options.batch = Some(dice.pick(&[2, 8, 64, usize::MAX]));
        let mut session = Session::new(matrix.items(), &options).unwrap();
        let mut open = session.ask_more().unwrap().to_vec();
        while !open.is_empty() {
            let [i, j] = open.swap_remove(dice.below(open.len()));
            session.tell([j, i], matrix.distance(i, j)).unwrap();
            open.extend(session.ask_more().unwrap());
        }
        let batched = matrix.solve(&options);
        saved += plain.statistics.rounds - batched.statistics.rounds;
        for other in [batched, session.into_clustering()] {
            assert!(sorted_pairs(&other.distances) == sorted_pairs(&plain.distances), "{matrix:?}");
            assert!(other.certain && other.forest == plain.forest, "{matrix:?}");
        }
    }
    assert!(saved > 3000, "{saved}");
}

#[test]
fn a_budget_leaves_the_lowest_merges_exact_and_a_new_run_buys_only_the_rest() {
    let mut dice = Dice::new(2);
    let mut exact = 0;
    for matrix in matrices(2) {
        let whole = matrix.solve(&Options::default());
        let mut options = Options::default();
        options.batch = dice.pick(&[None, Some(5)]);
        options.budget = dice.below(whole.distances.len() + 1) as f64;
        let part = matrix.solve(&options);
        assert_eq!(part.distances.len() as f64, options.budget);
        let low = |found| {
            heights(found).into_iter().filter(|&it| it < part.exact_below).collect::<Vec<_>>()
        };
        assert_eq!(low(&part), low(&whole));
        exact += if part.certain { 0 } else { low(&part).len() };

        let mut session = Session::new(matrix.items(), &Options::default()).unwrap();
        session.recall(&part.distances).unwrap();
        let mut calls = part.distances.len();
        let counted = |i, j| {
            calls += 1;
            matrix.distance(i, j)
        };
        session.run(counted).unwrap();
        assert_eq!(
            (calls, session.into_clustering().forest),
            (whole.distances.len(), whole.forest)
        );
    }
    assert!(exact > 100, "{exact}");
}

#[test]
fn the_linkage_matrix_joins_the_clusters_of_each_height() {
    for matrix in matrices(3).filter(|matrix| matrix.count < 20) {
        let mut clusters: Vec<Vec<u32>> = (0..matrix.count).map(|item| vec![item]).collect();
        let linkage = matrix.solve(&Options::default()).linkage();
        assert_eq!(linkage.len() as u32, matrix.count.saturating_sub(1));
        assert!(linkage.is_sorted_by_key(|row| row[2]));
        for [one, other, height, size] in linkage {
            let [one, other] = [one, other].map(|it| std::mem::take(&mut clusters[it as usize]));
            let across = one.iter().flat_map(|&i| other.iter().map(move |&j| (i.min(j), i.max(j))));
            assert_eq!(across.map(|(i, j)| matrix.distance(i, j)).reduce(f64::min), Some(height));
            assert_eq!((one.len() + other.len()) as f64, size);
            clusters.push([one, other].concat());
        }
    }
}

#[test]
fn bounds_that_differ_from_call_to_call_lose_no_pair_and_repeat_none() {
    for matrix in matrices(4) {
        let calls = AtomicUsize::new(0);
        let unsteady = Items::new(matrix.count, |i, others, bounds| {
            let call = calls.fetch_add(1, Relaxed);
            for (&j, bound) in others.iter().zip(bounds) {
                *bound = matrix.bound(i, j) - ((call + j as usize) % 3) as f64;
            }
        });
        let found =
            single_linkage(unsteady, &Options::default(), |i, j| matrix.distance(i, j)).unwrap();
        assert!(sorted_pairs(&found.distances).is_sorted_by(|one, other| one < other));
        assert_eq!(heights(&found), heights(&matrix.solve(&Options::default())));
    }
}
