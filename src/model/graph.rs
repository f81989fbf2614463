//! The shape of a graph, on the caller's flat arrays.

use foldhash::HashMap;

use crate::model::error::Error;

/// An undirected multigraph: edge `e` joins `sources[e]` and `targets[e]`.
///
/// Loops, parallel edges and several components are all allowed. The functions that take a
/// graph check it.
#[derive(Clone, Copy, Debug)]
pub struct Graph<'a> {
    pub(crate) vertices: u32,
    pub(crate) sources: &'a [u32],
    pub(crate) targets: &'a [u32],
}

impl<'a> Graph<'a> {
    /// A graph on the vertices `0..vertices`. Nothing is copied.
    pub fn new(vertices: u32, sources: &'a [u32], targets: &'a [u32]) -> Self {
        Self { vertices, sources, targets }
    }

    #[inline]
    pub(crate) fn ends(&self, edge: usize) -> [u32; 2] {
        [self.sources[edge], self.targets[edge]]
    }

    pub(crate) fn check_edge(&self, edge: usize) -> Result<(), Error> {
        match self.ends(edge).into_iter().find(|&vertex| vertex >= self.vertices) {
            Some(vertex) => {
                Err(Error::Vertex { edge: edge as u32, vertex, vertices: self.vertices })
            }
            None => Ok(()),
        }
    }

    /// Whether arrays over the vertices would be out of proportion to the edges.
    pub(crate) fn has_sparse_numbers(&self) -> bool {
        self.vertices as usize > 2 * self.sources.len()
    }

    /// Calls `work` on the same graph without its lone vertices.
    pub(crate) fn renumbered<T>(&self, work: impl FnOnce(Graph<'_>) -> T) -> T {
        let mut numbers = HashMap::default();
        let mut number = |&vertex: &u32| {
            let next = numbers.len() as u32;
            *numbers.entry(vertex).or_insert(next)
        };
        let ends = self.sources.iter().zip(self.targets).map(|(u, v)| (number(u), number(v)));
        let (sources, targets): (Vec<u32>, Vec<u32>) = ends.unzip();
        let vertices = numbers.len() as u32;
        drop(numbers);
        work(Graph::new(vertices, &sources, &targets))
    }
}
