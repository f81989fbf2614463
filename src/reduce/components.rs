//! The components that the light edges have formed, for testing many heavy edges against them.

use crate::structures::bit_masks::{WORD, filter_mask, mask_where};
use crate::structures::workers::Workers;
use crate::tuning::filter::{GIANT_SAMPLE, MIN_GIANT_SHARE};

pub struct ComponentLabels {
    /// For each vertex, the root of its component.
    roots: Vec<u32>,
    /// If one component holds most of the graph: a bit for each vertex that says whether it is in
    /// that component. Most heavy edges are then ruled out by two bits. This array is 32 times
    /// smaller than `roots`, so it stays in the cache when `roots` would not.
    giant: Option<Vec<u64>>,
}

impl ComponentLabels {
    pub fn new(roots: Vec<u32>, workers: Workers) -> Self {
        let giant = giant_root(&roots).map(|giant| {
            workers.map(roots.len().div_ceil(WORD), |word| {
                let roots = &roots[word * WORD..roots.len().min((word + 1) * WORD)];
                mask_where(roots, |&root| root == giant)
            })
        });
        Self { roots, giant }
    }

    /// Of a mask of up to 64 edges, keeps those whose ends are in different components. `ends`
    /// gives the ends of the edge that a bit stands for.
    #[inline(always)]
    pub fn crossing_edges(&self, mut edges: u64, ends: impl Fn(usize) -> [u32; 2]) -> u64 {
        if let Some(giant) = &self.giant {
            let bit = |vertex: u32| giant[vertex as usize / WORD] >> (vertex as usize % WORD);
            edges = filter_mask(edges, |edge| {
                let [u, v] = ends(edge);
                bit(u) & bit(v) & 1 == 0
            });
        }
        filter_mask(edges, |edge| {
            let [u, v] = ends(edge);
            self.roots[u as usize] != self.roots[v as usize]
        })
    }
}

/// The root of the component that holds most of a sample of the vertices, if there is one.
fn giant_root(roots: &[u32]) -> Option<u32> {
    let step = roots.len().div_ceil(GIANT_SAMPLE);
    let mut sample: Vec<u32> = roots.iter().copied().step_by(step).collect();
    sample.sort_unstable();
    let least = MIN_GIANT_SHARE * sample.len() as f64;
    sample.chunk_by(|a, b| a == b).find(|run| run.len() as f64 >= least).map(|run| run[0])
}
