//! Filter-Kruskal (Osipov, Sanders, Singler 2009) on one thread: the strong plain baseline.

use umst::Instance;
use umst::structures::union_find::UnionFind;

/// A list of at most this many edges is sorted at once, without being split.
const SMALL: usize = 1 << 12;
/// The number of keys among which a pivot is chosen.
const SAMPLE: usize = 255;

/// An edge that carries a copy of its ends, so that no pass has to look them up in the instance.
#[derive(Clone, Copy)]
struct Edge {
    /// The weight, as an integer of the same order.
    key: i64,
    number: u32,
    ends: [u32; 2],
}

struct Forest {
    parts: UnionFind,
    tree: Vec<u32>,
    vertices: usize,
}

/// The edges of a minimum spanning forest of the true weights.
pub fn forest(instance: &Instance) -> Vec<u32> {
    let vertices = instance.vertices as usize;
    let mut forest = Forest { parts: UnionFind::new(vertices), tree: Vec::new(), vertices };
    // The first split reads the input in place, so that most edges of a dense graph are not copied.
    let count = instance.edges();
    let edge = |index: usize| {
        let bits = instance.weights[index].to_bits() as i64;
        let key = if bits < 0 { bits ^ i64::MAX } else { bits };
        Edge { key, number: index as u32, ends: [instance.sources[index], instance.targets[index]] }
    };
    let pivot = forest.pivot(count, edge);
    forest.grow((0..count).map(edge).filter(|edge| edge.key <= pivot).collect());
    if !forest.is_spanning() {
        let heavy = (0..count).map(edge).filter(|edge| edge.key > pivot && forest.joins(edge));
        let heavy = heavy.collect();
        forest.grow(heavy);
    }
    forest.tree
}

impl Forest {
    /// Takes the light edges first, and then those of the rest that still join two parts.
    fn grow(&mut self, mut edges: Vec<Edge>) {
        while edges.len() > SMALL.max(2 * self.missing()) && !self.is_spanning() {
            let pivot = self.pivot(edges.len(), |index| edges[index]);
            self.kruskal(edges.iter().copied().filter(|edge| edge.key <= pivot).collect());
            edges.retain(|edge| edge.key > pivot && self.joins(edge));
        }
        self.kruskal(edges);
    }

    fn kruskal(&mut self, mut edges: Vec<Edge>) {
        edges.sort_unstable_by_key(|edge| edge.key);
        let joining = edges.iter().filter(|edge| self.parts.union(edge.ends[0], edge.ends[1]));
        self.tree.extend(joining.map(|edge| edge.number));
    }

    /// A key that has about as many of the `count` edges below it as the forest still lacks.
    fn pivot(&self, count: usize, edge: impl Fn(usize) -> Edge) -> i64 {
        let mut keys: Vec<i64> =
            (0..count).step_by((count / SAMPLE).max(1)).map(|index| edge(index).key).collect();
        keys.sort_unstable();
        let wanted = SMALL.max(self.missing()) * keys.len() / count.max(1);
        keys.get(wanted).copied().unwrap_or(i64::MAX)
    }

    fn joins(&mut self, edge: &Edge) -> bool {
        self.parts.find(edge.ends[0]) != self.parts.find(edge.ends[1])
    }

    fn missing(&self) -> usize {
        self.vertices.saturating_sub(self.tree.len() + 1)
    }

    fn is_spanning(&self) -> bool {
        self.missing() == 0
    }
}
