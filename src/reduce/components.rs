//! Whether the light edges join two vertices, asked once for each heavy edge.

use crate::structures::bit_masks::{WORD, filter_mask, mask_where};
use crate::structures::workers::Workers;
use crate::tuning::filter::GIANT_SAMPLE;

pub struct Components {
    of: Vec<u32>,
    /// A bit for each vertex of such a component. It fits a cache that `of` does not.
    giant: Option<Vec<u64>>,
}

impl Components {
    pub fn new(of: Vec<u32>, workers: Workers) -> Self {
        let mut sample: Vec<u32> =
            of.iter().copied().step_by(of.len().div_ceil(GIANT_SAMPLE)).collect();
        sample.sort_unstable();
        let most = sample.chunk_by(|a, b| a == b).find(|run| 4 * run.len() >= 3 * sample.len());
        let giant = most.map(|run| {
            let word = |word: usize| &of[word * WORD..of.len().min((word + 1) * WORD)];
            workers.map(of.len().div_ceil(WORD), |index| {
                mask_where(word(index), |&root| root == run[0])
            })
        });
        Self { of, giant }
    }

    /// Those of up to 64 edges, given as the bits of a word, whose ends are apart.
    #[inline(always)]
    pub fn apart(&self, mut edges: u64, ends: impl Fn(usize) -> [u32; 2]) -> u64 {
        if let Some(giant) = &self.giant {
            let bit = |vertex: u32| giant[vertex as usize / WORD] >> (vertex as usize % WORD);
            edges =
                filter_mask(edges, |edge| matches!(ends(edge), [u, v] if bit(u) & bit(v) & 1 == 0));
        }
        filter_mask(
            edges,
            |edge| matches!(ends(edge), [u, v] if self.of[u as usize] != self.of[v as usize]),
        )
    }
}
