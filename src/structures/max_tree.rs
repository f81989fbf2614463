//! A segment tree of maxima, which finds the first key above a threshold in a range.

use std::ops::Range;

/// A list of keys from which keys can be removed.
#[derive(Clone)]
pub struct MaxTree {
    /// Node `i` is the greater of nodes `2i` and `2i + 1`. The second half are the keys, filled up to
    /// a power of two. A key that is absent is minus infinity.
    nodes: Vec<f64>,
}

impl MaxTree {
    pub fn new(keys: impl ExactSizeIterator<Item = f64>) -> Self {
        let leaves = keys.len().next_power_of_two();
        let mut nodes = vec![f64::NEG_INFINITY; 2 * leaves];
        nodes[leaves..].iter_mut().zip(keys).for_each(|(leaf, key)| *leaf = key);
        for node in (1..leaves).rev() {
            nodes[node] = nodes[2 * node].max(nodes[2 * node + 1]);
        }
        Self { nodes }
    }

    /// The first position in `range` whose key is above `threshold`. The time is logarithmic in the
    /// number of positions that it passes over.
    #[inline]
    pub fn first_above(&self, range: Range<usize>, threshold: f64) -> Option<usize> {
        let leaves = self.nodes.len() / 2;
        // Move to the right through ever larger subtrees, until one has such a key.
        let mut node = leaves + range.start;
        let mut height = 0;
        loop {
            if node << height >= leaves + range.end {
                return None;
            }
            if self.nodes[node] > threshold {
                break;
            }
            node += 1;
            if node.is_multiple_of(2) {
                node /= 2;
                height += 1;
            }
        }
        while node < leaves {
            node = 2 * node + usize::from(self.nodes[2 * node] <= threshold);
        }
        Some(node - leaves).filter(|&position| position < range.end)
    }

    #[inline]
    pub fn remove(&mut self, position: usize) {
        let mut node = self.nodes.len() / 2 + position;
        let mut greatest = f64::NEG_INFINITY;
        // A node that stays the same leaves all above it the same.
        while node > 0 && self.nodes[node] != greatest {
            self.nodes[node] = greatest;
            greatest = greatest.max(self.nodes[node ^ 1]);
            node /= 2;
        }
    }
}
