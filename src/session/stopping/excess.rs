//! Stopping because the forest is proven good enough.

use crate::algorithms::tree::Tree;
use crate::tuning::checks::EXCESS_EDGES_PER_ANSWER;

pub struct ExcessWatch {
    max_excess: f64,
    looks: usize,
    /// How many answers there must be for the next look.
    due: usize,
}

impl ExcessWatch {
    pub fn new(max_excess: f64) -> Self {
        Self { max_excess, looks: 0, due: 0 }
    }

    pub fn restart(&mut self) {
        *self = Self::new(self.max_excess);
    }

    /// The best tree, if it is time to look and its bound is low enough.
    pub fn find(
        &mut self,
        answers: usize,
        kernel: usize,
        best_tree: impl FnOnce() -> Tree,
    ) -> Option<Tree> {
        if answers < self.due {
            return None;
        }
        self.looks += 1;
        self.due = answers + (self.looks * kernel / EXCESS_EDGES_PER_ANSWER).max(1);
        Some(best_tree()).filter(|tree| tree.max_excess <= self.max_excess)
    }
}
