//! Features for a metric that has no bound: each item's distances to a few pivots.
//!
//! By the triangle inequality, two items are at least as far apart as their distances to a pivot differ.
//! The first pivot is item 0, and each later one is the item that is farthest from those before it.

use super::bounds::Norm;
use super::bounds::features::Features;
use super::kruskal::Kruskal;
use crate::algorithms::engine::Question;
use crate::model::error::Error;
use crate::model::interval::ordered;
use crate::model::items::{Distance, Pair, in_order};

pub struct Pivots {
    /// At least 1. With no pivot, a column of zeros gives every pair the bound 0.
    columns: usize,
    wanted: usize,
    chosen: Vec<u32>,
    /// A row for each item, and a column for each pivot.
    distances: Vec<f64>,
    /// Each item's least distance to a pivot. A pivot's own is negatively infinite.
    nearest: Vec<f64>,
}

impl Pivots {
    /// `wanted` is at most the number of items.
    pub fn new(items: usize, wanted: usize) -> Self {
        let columns = wanted.max(1);
        let nearest = vec![f64::INFINITY; items];
        Self { columns, wanted, chosen: Vec::new(), distances: vec![0.0; items * columns], nearest }
    }

    /// Asks for all distances of the next pivot, unless there are enough.
    pub fn ask(
        &mut self,
        kruskal: &mut Kruskal,
        questions: &mut Vec<Question<Pair>>,
    ) -> Result<(), Error> {
        while questions.is_empty() && self.chosen.len() < self.wanted {
            kruskal.reserve(self.nearest.len())?;
            let items = 0..self.nearest.len() as u32;
            let farthest =
                items.clone().rev().max_by_key(|&item| ordered(self.nearest[item as usize]));
            let pivot = farthest.expect("there are items");
            let column = self.chosen.len();
            for (earlier, &other) in self.chosen.iter().enumerate() {
                self.distances[other as usize * self.columns + column] =
                    self.distances[pivot as usize * self.columns + earlier];
            }
            self.chosen.push(pivot);
            self.nearest[pivot as usize] = f64::NEG_INFINITY;
            let others = items.filter(|&item| self.nearest[item as usize] > f64::NEG_INFINITY);
            questions
                .extend(others.map(|other| kruskal.asked.question(in_order([pivot, other]), 0.0)));
        }
        Ok(())
    }

    pub fn add(&mut self, Distance { pair, value }: Distance) {
        let column = self.chosen.len() - 1;
        let item = (pair[0] ^ pair[1] ^ self.chosen[column]) as usize;
        self.distances[item * self.columns + column] = value;
        self.nearest[item] = self.nearest[item].min(value);
    }

    /// Features must be finite. Cutting the distances off at some height only lowers their differences.
    pub fn features(&mut self) -> Features {
        let finite = self.distances.iter().copied().filter(|distance| distance.is_finite());
        let most = (2.0 * finite.fold(0.0, f64::max)).min(1e150);
        self.distances.iter_mut().for_each(|distance| *distance = distance.min(most));
        Features::new(&self.distances, self.columns, Norm::Maximum)
    }
}
