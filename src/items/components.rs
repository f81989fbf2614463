//! The components of a growing forest, as a label on each item.
//!
//! A scan of a row compares thousands of items with one, on several threads. Labels make that a plain
//! read of an array, which a union-find's lookups are not.

use crate::model::items::Pair;

pub struct ItemComponents {
    /// Each item's label, which is one of the items of its component.
    labels: Vec<u32>,
    /// The next item of the same component. Each component is a cycle of these links.
    next: Vec<u32>,
    /// The size of the component with each label.
    sizes: Vec<u32>,
}

impl ItemComponents {
    pub fn new(items: u32) -> Self {
        let labels: Vec<u32> = (0..items).collect();
        Self { next: labels.clone(), sizes: vec![1; labels.len()], labels }
    }

    pub fn items(&self) -> usize {
        self.labels.len()
    }

    /// The label of an item's component.
    pub fn of(&self, item: u32) -> u32 {
        self.labels[item as usize]
    }

    /// The number of items in an item's component.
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
        debug_assert_ne!(a, b);
        let [small, large] = if self.sizes[a] < self.sizes[b] { [a, b] } else { [b, a] };
        let mut item = small;
        for _ in 0..self.sizes[small] {
            self.labels[item] = large as u32;
            item = self.next[item] as usize;
        }
        // Exchanging one link of each cycle makes one cycle of the two.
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
