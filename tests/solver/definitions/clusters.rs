//! Core distances, thresholds and the built-in bounds, against Prim's algorithm on all pairs.

use std::collections::HashSet;

use umst::Options;
use umst::items::{Clustering, Items, Norm, Session};

use super::case::Dice;

/// Points on a small lattice, so that many are copies and many distances tie. A metric joins only some.
struct Points {
    rows: Vec<f64>,
    dimensions: usize,
    is_split: bool,
}

impl Points {
    fn count(&self) -> u32 {
        (self.rows.len() / self.dimensions) as u32
    }

    fn gaps(&self, i: u32, j: u32) -> impl Iterator<Item = f64> {
        let row = |item: u32| &self.rows[item as usize * self.dimensions..][..self.dimensions];
        row(i).iter().zip(row(j)).map(|(a, b)| (a - b).abs())
    }

    fn distance(&self, i: u32, j: u32) -> f64 {
        if self.is_split && i % 2 != j % 2 { f64::INFINITY } else { self.gaps(i, j).sum() }
    }

    fn items(&self, kind: usize) -> Items<'_> {
        let features = |norm| Items::from_features(&self.rows, self.dimensions, norm).unwrap();
        match kind {
            0 => features(Norm::Sum),
            1 => features(Norm::Euclidean),
            2 => features(Norm::Maximum),
            3 => Items::from_envelopes(&self.rows, self.dimensions, 1).unwrap(),
            4 => Items::from_pivots(self.count(), self.dimensions - 1),
            _ => Items::new(self.count(), |i, others, bounds| {
                others.iter().zip(bounds).for_each(|(&j, it)| *it = self.gaps(i, j).next().unwrap())
            }),
        }
    }

    fn cores(&self, min_samples: usize) -> Vec<f64> {
        let core = |i| {
            let mut row: Vec<f64> = (0..self.count()).map(|j| self.distance(i, j)).collect();
            row.sort_by(f64::total_cmp);
            row.get(min_samples - 1).copied().unwrap_or(f64::INFINITY)
        };
        (0..self.count()).map(core).collect()
    }

    /// The finite heights of a minimum tree by mutual reachability, ascending.
    fn heights(&self, cores: &[f64]) -> Vec<f64> {
        let mut outside: Vec<(f64, u32)> =
            (1..self.count()).map(|it| (f64::INFINITY, it)).collect();
        let mut last = 0;
        let mut heights = Vec::new();
        while !outside.is_empty() {
            for (key, item) in &mut outside {
                *key = key.min(
                    self.distance(last, *item).max(cores[last as usize]).max(cores[*item as usize]),
                );
            }
            let next = (0..outside.len()).min_by(|&a, &b| outside[a].0.total_cmp(&outside[b].0));
            let (height, item) = outside.swap_remove(next.unwrap());
            heights.extend(height.is_finite().then_some(height));
            last = item;
        }
        heights.sort_by(f64::total_cmp);
        heights
    }

    /// Answers in a random order, with as many questions open as the options allow.
    fn solve(&self, kind: usize, options: &Options, dice: &mut Dice) -> Clustering {
        let mut session = Session::new(self.items(kind), options).unwrap();
        let mut asked = HashSet::new();
        let mut open = session.ask_more().unwrap().to_vec();
        while !open.is_empty() {
            let [i, j] = open.swap_remove(dice.below(open.len()));
            assert!(i < j && asked.insert([i, j]), "{i} and {j} are asked twice");
            session.tell([i, j], self.distance(i, j)).unwrap();
            open.extend(session.ask_more().unwrap());
        }
        session.into_clustering()
    }
}

#[test]
fn every_bound_gives_the_heights_and_the_components_of_all_pairs() {
    let mut dice = Dice::new(0);
    for index in 0..900 {
        let count = dice.below(if index % 7 == 0 { 260 } else { 12 });
        let dimensions = dice.pick(&[1, 2, 3, 9]);
        let side = dice.pick(&[2, 5, 1000]);
        let rows = (0..count * dimensions).map(|_| dice.below(side) as f64).collect();
        // Envelopes refuse an infinite distance.
        let is_split = dice.below(4) == 0 && index % 6 != 3;
        let points = Points { rows, dimensions, is_split };
        let mut options = Options::default();
        options.min_samples = dice.pick(&[1, 1, 2, 5, 300]);
        options.bound_checks = dice.pick(&[0, 9]);
        options.batch = dice.pick(&[None, Some(6)]);
        let cores = points.cores(options.min_samples);
        let found = points.solve(index % 6, &options, &mut dice);
        let heights = points.heights(&cores);
        assert!(found.certain && found.exact_below == f64::INFINITY);
        assert_eq!(
            found.forest.iter().map(|edge| edge.value).collect::<Vec<_>>(),
            heights,
            "{index}"
        );
        assert_eq!(found.core_distances, cores, "{index}");

        let threshold = if heights.is_empty() { 1.0 } else { dice.pick(&heights) };
        options.threshold = Some(threshold);
        let cut = points.solve(index % 6, &options, &mut dice);
        let mut expected = found;
        expected.forest.retain(|edge| edge.value <= threshold);
        assert_eq!(cut.components(), expected.components(), "{index}");
    }
}

#[test]
fn towns_far_apart_are_joined_by_their_nearest_points() {
    let mut dice = Dice::new(1);
    for index in 0..24 {
        let dimensions = dice.pick(if index < 12 { &[1, 2, 3] } else { &[7, 9, 20] });
        let centres: Vec<usize> = (0..5 * dimensions).map(|_| dice.below(20_000)).collect();
        let rows = centres.iter().cycle().take(1500 * dimensions);
        let rows = rows.map(|centre| (centre + dice.below(500)) as f64).collect();
        let points = Points { rows, dimensions, is_split: false };
        let mut options = Options::default();
        options.min_samples = dice.pick(&[1, 4]);
        let mut heights = points.heights(&points.cores(options.min_samples));
        if index % 4 == 3 {
            let threshold = heights[heights.len() - 3];
            heights.retain(|&height| height <= threshold);
            options.threshold = Some(threshold);
        }
        let found = points.solve(index % 3, &options, &mut dice).forest;
        assert_eq!(found.len(), heights.len(), "{index}");
        let values = found.iter().map(|edge| edge.value);
        assert!(options.threshold.is_some() || values.eq(heights), "{index}");
    }
}
