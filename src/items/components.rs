//! The components of a growing forest, as a label on each item.
//!
//! A scan of a row compares thousands of items with one, on several threads. Labels make that a plain
//! read of an array, which a union-find's lookups are not.

use crate::model::items::Pair;

pub struct Components {
    labels: Vec<u32>,
    /// Each component is a ring through these.
    next: Vec<u32>,
    /// By label.
    sizes: Vec<u32>,
}

impl Components {
    pub fn new(items: u32) -> Self {
        let labels: Vec<u32> = (0..items).collect();
        Self { next: labels.clone(), sizes: vec![1; labels.len()], labels }
    }

    pub fn items(&self) -> usize {
        self.labels.len()
    }

    pub fn of(&self, item: u32) -> u32 {
        self.labels[item as usize]
    }

    pub fn size_of(&self, item: u32) -> usize {
        self.sizes[self.of(item) as usize] as usize
    }

    pub fn are_joined(&self, [first, second]: Pair) -> bool {
        self.of(first) == self.of(second)
    }

    /// Joins two components. The smaller gets the other's label, so no item changes its own more than
    /// `log n` times.
    pub fn join(&mut self, pair: Pair) {
        let [a, b] = pair.map(|item| self.of(item) as usize);
        let [small, large] = if self.sizes[a] < self.sizes[b] { [a, b] } else { [b, a] };
        let mut item = small;
        for _ in 0..self.sizes[small] {
            self.labels[item] = large as u32;
            item = self.next[item] as usize;
        }
        self.next.swap(small, large);
        self.sizes[large] += self.sizes[small];
    }

    /// Lists the items from `first` on that are outside the component of `item`, ascending.
    pub fn list_outside(&self, item: u32, first: u32, others: &mut Vec<u32>) {
        let own = self.of(item);
        let later = &self.labels[first as usize..];
        others.resize(later.len(), 0);
        let mut count = 0;
        // Writing every item, and counting only some, needs no branch.
        for (&label, other) in later.iter().zip(first..) {
            others[count] = other;
            count += usize::from(label != own);
        }
        others.truncate(count);
    }
}
