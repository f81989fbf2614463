//! A range of the edges, which one thread filters at a time.
//!
//! Every edge starts out *heavy*, which takes only a bit. Each pass takes the heavy edges whose
//! lower limit is below a pivot, and copies them to the list of *light* edges. Between two passes,
//! the heavy edges that can no longer matter are dropped.

use std::ops::Range;

use super::coarse::{Coarse, retain};
use super::components::ComponentLabels;
use super::edges::Edges;
use crate::model::error::Error;
use crate::platform::pages;
use crate::platform::vectors::with_wide_vectors;
use crate::structures::bit_masks::{WORD, set_bits};
use crate::structures::scale::Scale;
use crate::structures::workers::Workers;
use crate::tuning::filter::{CHUNKS_PER_THREAD, ROOM_PER_EXPECTED_EDGE, WORDS_CHECKED};

pub struct Chunk {
    positions: Range<usize>,
    /// A bit for each edge that is still heavy: neither taken nor dropped.
    heavy: Vec<u64>,
    /// The edges that have been taken, and that Kruskal's algorithm has yet to see.
    pub light: Vec<Coarse>,
    /// A bit for each edge that has been contracted.
    pub contracted: Vec<u64>,
    /// The result of checking the edges. It is `None` until the first pass has checked them.
    pub checked: Option<Result<(), Error>>,
}

impl Chunk {
    /// Cuts `len` edges into chunks. Each starts at a multiple of 64, so that the chunks' bit sets
    /// can be joined end to end.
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

    /// The position of the chunk's first edge.
    pub fn first(&self) -> usize {
        self.positions.start
    }

    /// Replaces the empty list of light edges by one with room for a little more than this share of
    /// the chunk's edges.
    pub fn reserve(&mut self, share: f64) {
        debug_assert!(self.light.is_empty());
        let share = (ROOM_PER_EXPECTED_EDGE * share).min(1.0);
        self.light = pages::with_capacity((share * self.positions.len() as f64) as usize);
    }

    /// Makes the heavy edges whose lower limit is below `pivot` light. The first call also checks
    /// that the edges are valid, which saves reading them from memory twice.
    pub fn take_light(&mut self, edges: &impl Edges, scale: &Scale, pivot: f64) {
        let checked = with_wide_vectors(
            #[inline(always)]
            || self.take(edges, scale, pivot),
        );
        self.checked.get_or_insert(checked);
    }

    /// Like [`Self::take_light`], once vertices have been contracted: the new light edges get
    /// supervertices as their ends.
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

    /// Drops the heavy edges whose ends are in one component. `None` says that all vertices are.
    pub fn drop_heavy(&mut self, edges: &impl Edges, components: Option<&ComponentLabels>) {
        let Some(components) = components else { return self.heavy.clear() };
        for (heavy, start) in self.heavy.iter_mut().zip(self.positions.clone().step_by(WORD)) {
            *heavy = components.crossing_edges(*heavy, |bit| edges.ends(start + bit));
        }
    }

    /// Drops the light edges whose upper level is below `level`.
    pub fn drop_light(&mut self, level: usize) {
        retain(&mut self.light, |edge| usize::from(edge.upper) >= level);
    }

    pub fn heavy_count(&self) -> usize {
        self.heavy.iter().map(|word| word.count_ones() as usize).sum()
    }

    /// Calls `each` with the position of every `step`-th heavy edge, after passing over `skip` of
    /// them. It leaves in `skip` how many the next chunk must pass over to keep the spacing.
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
