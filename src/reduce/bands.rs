//! The edges of a graph in bands of rising lower limit. A band is sorted only when it is needed.
//!
//! The filter deletes an edge by comparing it with the upper limits of others, so it deletes
//! nothing where those are missing. Answers can do the same job. Once the lightest band has been
//! queried, its edges join most vertices, and the heavier edges within a component are dropped
//! without being sorted.

use super::chunk::Chunk;
use super::coarse::level_bits;
use super::components::ComponentLabels;
use super::edges::Edges;
use super::gather::gather;
use super::part::Part;
use crate::model::error::{Error, check_memory};
use crate::structures::scale::{Scale, sample_size, sorted_sample};
use crate::structures::union_find::UnionFind;
use crate::structures::workers::Workers;
use crate::tuning::bands::{FIRST_PER_VERTEX, MAX_SHARE, MIN_UNBOUNDED_SHARE, UNBOUNDED_SAMPLE};
use crate::tuning::filter::{MIN_EDGES, MIN_FIRST_PASS, PASS_GROWTH};
use crate::tuning::memory::KERNEL_BYTES;

/// The edges of one band, sorted by lower key.
pub struct Band {
    pub part: Part<'static>,
    /// The edges of this band have lower limits below this number, and those of later bands do not.
    /// It is infinite for the last band.
    pub limit: f64,
}

/// The edges that have yet to be handed out in a [`Band`].
pub struct Bands {
    chunks: Vec<Chunk>,
    /// About how many edges the last band had.
    size: f64,
    /// The number of edges that have been neither handed out nor dropped.
    heavy: usize,
}

impl Bands {
    /// Whether so many edges lack an upper limit that bands are faster than the filter.
    pub fn suit(edges: &impl Edges) -> bool {
        if edges.len() < MIN_EDGES {
            return false;
        }
        let sample = (0..edges.len()).step_by(edges.len().div_ceil(UNBOUNDED_SAMPLE));
        let unbounded = sample.clone().filter(|&edge| edges.limits(edge).upper == f64::INFINITY);
        unbounded.count() as f64 >= MIN_UNBOUNDED_SHARE * sample.len() as f64
    }

    /// Checks the edges, and returns the first band with those that follow. It fails if the band does not
    /// fit in memory.
    pub fn start(edges: &impl Edges, workers: Workers) -> Result<(Self, Band), Error> {
        let len = edges.len();
        let [least, most] = FIRST_PER_VERTEX.map(|count| count * edges.vertices() as f64);
        let size = (MAX_SHARE * len as f64).clamp(least, most).max(MIN_FIRST_PASS * len as f64);
        let mut bands = Self { chunks: Chunk::cut(len, workers), size, heavy: len };
        let sample = sorted_sample(len, |position| edges.limits(position).lower);
        let (scale, limit, share) = bands.plan(&sample);
        check_memory(len, KERNEL_BYTES * (share * len as f64) as u64)?;
        bands.take(edges, &scale, limit, share, workers);
        bands.chunks.iter().filter_map(|chunk| chunk.checked.clone()).collect::<Result<(), _>>()?;
        let part = bands.sort(edges, &scale, workers);
        Ok((bands, Band { part, limit }))
    }

    /// The most edges that the later bands can have together.
    pub fn len(&self) -> usize {
        self.heavy
    }

    /// About how many edges the next band has.
    pub fn next_len(&self) -> usize {
        self.heavy.min((PASS_GROWTH * self.size) as usize)
    }

    /// Drops the edges whose ends are in one set of `joined`, and returns the next band. The edges
    /// that have formed those sets must certainly be no heavier than any edge that is left.
    pub fn next(&mut self, edges: &impl Edges, joined: &mut UnionFind, workers: Workers) -> Band {
        let roots: Vec<u32> = (0..edges.vertices() as u32).map(|end| joined.find(end)).collect();
        let is_split = roots.iter().any(|&root| root != roots[0]);
        let components = is_split.then(|| ComponentLabels::new(roots, workers));
        workers.each(&mut self.chunks, |chunk| chunk.drop_heavy(edges, components.as_ref()));
        self.heavy = self.chunks.iter().map(Chunk::heavy_count).sum();
        // Each band takes a pass over all edges, so the bands grow to keep the passes few. They
        // stop growing at a share of the edges, to keep the memory small.
        self.size = self.size.max((PASS_GROWTH * self.size).min(MAX_SHARE * edges.len() as f64));
        let (scale, limit, share) = self.plan(&self.sample(edges));
        self.take(edges, &scale, limit, share * self.heavy as f64 / edges.len() as f64, workers);
        Band { part: self.sort(edges, &scale, workers), limit }
    }

    /// The sorted lower limits of a sample of the edges that are left. The sample is evenly spaced
    /// across the chunks' borders, so that it is the same for any number of threads.
    fn sample(&self, edges: &impl Edges) -> Vec<f64> {
        let step = self.heavy.div_ceil(sample_size(self.heavy)).max(1);
        let mut skip = 0;
        let mut sample = Vec::new();
        for chunk in &self.chunks {
            chunk.every_nth_heavy(step, &mut skip, |edge| sample.push(edges.limits(edge).lower));
        }
        sample.sort_unstable_by(f64::total_cmp);
        sample
    }

    /// Returns the scale for sorting the next band, the band's limit, and its estimated share of
    /// the edges that are left.
    fn plan(&self, sample: &[f64]) -> (Scale, f64, f64) {
        let wanted = (self.size / self.heavy.max(1) as f64 * sample.len() as f64) as usize;
        // A band takes the edges strictly below its limit. So the limit is the next greater number
        // in the sample, or else a band among equal numbers could be empty.
        let rank = sample.get(wanted).map(|&last| sample.partition_point(|&lower| lower <= last));
        let rank = rank.unwrap_or(sample.len());
        let share = rank as f64 / sample.len().max(1) as f64;
        let bits = level_bits((share * self.heavy as f64) as usize);
        let limit = sample.get(rank).copied().unwrap_or(f64::INFINITY);
        (Scale::new(&sample[..rank], bits), limit, share)
    }

    /// Makes the edges below `limit` the light edges of their chunks. They are about this `share`
    /// of all edges.
    fn take(
        &mut self,
        edges: &impl Edges,
        scale: &Scale,
        limit: f64,
        share: f64,
        workers: Workers,
    ) {
        workers.each(&mut self.chunks, |chunk| {
            chunk.reserve(share);
            chunk.take_light(edges, scale, limit);
        });
    }

    /// Moves the light edges out of the chunks, into a sorted part.
    fn sort(&mut self, edges: &impl Edges, scale: &Scale, workers: Workers) -> Part<'static> {
        let light: Vec<_> =
            self.chunks.iter_mut().map(|chunk| std::mem::take(&mut chunk.light)).collect();
        self.heavy -= light.iter().map(Vec::len).sum::<usize>();
        gather(edges, light, edges.vertices(), scale.levels(), workers)
    }
}
