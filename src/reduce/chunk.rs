//! A range of the edges, as one job of the filter.

use std::ops::Range;

use super::coarse::{Coarse, retain};
use super::components::Components;
use super::edges::Edges;
use crate::model::error::Error;
use crate::platform::pages;
use crate::platform::vectors::with_wide_vectors;
use crate::structures::bit_masks::{WORD, set_bits};
use crate::structures::scale::Scale;
use crate::structures::workers::Workers;
use crate::tuning::filter::{CHUNKS_PER_THREAD, WORDS_CHECKED};

pub struct Chunk {
    positions: Range<usize>,
    /// A bit for each edge that is neither taken nor dropped.
    heavy: Vec<u64>,
    /// The edges that are taken, and that Kruskal's algorithm has yet to see.
    pub light: Vec<Coarse>,
    /// A bit for each edge that has been contracted.
    pub contracted: Vec<u64>,
    /// The first faulty edge, once the first pass is over.
    pub checked: Option<Result<(), Error>>,
}

impl Chunk {
    /// Cuts `len` edges into chunks, all but the last of whole words.
    pub fn cut(len: usize, workers: Workers) -> Vec<Self> {
        let count = if workers.count() == 1 { 1 } else { CHUNKS_PER_THREAD * workers.count() };
        let size = len.div_ceil(count).max(1).next_multiple_of(WORD);
        let chunk = |first: usize| {
            let positions = first..len.min(first + size);
            let word = |start| u64::MAX >> WORD.saturating_sub(positions.end - start);
            let heavy: Vec<u64> = positions.clone().step_by(WORD).map(word).collect();
            Self {
                positions,
                contracted: vec![0; heavy.len()],
                heavy,
                light: Vec::new(),
                checked: None,
            }
        };
        (0..len).step_by(size).map(chunk).collect()
    }

    pub fn first(&self) -> usize {
        self.positions.start
    }

    /// Makes room for a little more than this share of the edges, while none is light.
    pub fn reserve(&mut self, share: f64) {
        self.light =
            pages::with_capacity(((1.2 * share).min(1.0) * self.positions.len() as f64) as usize);
    }

    /// Takes the heavy edges whose lower limit is below `pivot`. The first pass also checks the
    /// input, which saves a pass over memory.
    pub fn take_light(&mut self, edges: &impl Edges, scale: &Scale, pivot: f64) {
        let checked = with_wide_vectors(
            #[inline(always)]
            || self.take(edges, scale, pivot),
        );
        self.checked.get_or_insert(checked);
    }

    /// The same after the first pass, with supervertices as ends.
    pub fn take_more(
        &mut self,
        edges: &impl Edges,
        scale: &Scale,
        pivot: f64,
        supervertex: &[u32],
    ) {
        let before = self.light.len();
        self.light.reserve_exact(if pivot == f64::INFINITY { self.heavy_count() } else { 0 });
        self.take_light(edges, scale, pivot);
        for edge in &mut self.light[before..] {
            edge.ends = edge.ends.map(|end| supervertex[end as usize]);
        }
    }

    /// Drops the heavy edges that lie within a component. `None` stands for a single component.
    pub fn drop_heavy(&mut self, edges: &impl Edges, components: Option<&Components>) {
        let Some(components) = components else { return self.heavy.clear() };
        for (heavy, start) in self.heavy.iter_mut().zip(self.positions.clone().step_by(WORD)) {
            *heavy = components.apart(*heavy, |bit| edges.ends(start + bit));
        }
    }

    /// Drops the light edges whose upper level is below `level`.
    pub fn drop_light(&mut self, level: usize) {
        retain(&mut self.light, |edge| usize::from(edge.upper) >= level);
    }

    pub fn heavy_count(&self) -> usize {
        self.heavy.iter().map(|word| word.count_ones() as usize).sum()
    }

    /// Calls `each` with the position of every `step`-th heavy edge, once `skip` of them have gone by.
    pub fn every_nth_heavy(&self, step: usize, skip: &mut usize, mut each: impl FnMut(usize)) {
        for (&heavy, start) in self.heavy.iter().zip(self.positions.clone().step_by(WORD)) {
            let count = heavy.count_ones() as usize;
            while *skip < count {
                set_bits(heavy).nth(*skip).inspect(|bit| each(start + bit));
                *skip += step;
            }
            *skip -= count;
        }
    }

    #[inline(always)]
    fn take(&mut self, edges: &impl Edges, scale: &Scale, pivot: f64) -> Result<(), Error> {
        for (index, heavy) in self.heavy.iter_mut().enumerate().filter(|(_, heavy)| **heavy != 0) {
            let start = self.positions.start + index * WORD;
            let next = |words: usize| start..self.positions.end.min(start + words * WORD);
            if self.checked.is_none() && index % WORDS_CHECKED == 0 {
                edges.check(next(WORDS_CHECKED))?;
            }
            let light = *heavy & edges.below(next(1), pivot);
            *heavy &= !light;
            for position in set_bits(light).map(|bit| start + bit) {
                self.light.push(Coarse::new(
                    edges.ends(position),
                    position,
                    edges.limits(position),
                    scale,
                ));
            }
        }
        Ok(())
    }
}
