//! One thread's share of the filter: passes over a range of the caller's arrays.

use std::ops::Range;

use crate::error::Error;
use crate::graph::Graph;
use crate::problem::Problem;
use crate::structures::scale::Scale;
use crate::structures::sorted_index::counts_to_starts;

const WORD: usize = u64::BITS as usize;
/// Words of edges that are checked at a time: few enough to be in the cache for what follows.
const CHUNK: usize = 8;

/// An edge with its limits cut down to levels.
#[derive(Clone, Copy, Default)]
pub struct Coarse {
    pub ends: [u32; 2],
    pub id: u32,
    pub lower: u16,
    pub upper: u16,
}

/// Sixty-four edges, a bit for each.
#[derive(Clone, Copy, Default)]
struct Word {
    /// Neither taken nor dropped.
    open: u64,
    /// Taken in this round: the upper limit is below the pivot.
    light: u64,
    /// Open, with a lower limit at the pivot or above.
    heavy: u64,
}

pub struct Stripe<'a> {
    problem: Problem<'a>,
    graph: Graph<'a>,
    edges: Range<usize>,
    words: Vec<Word>,
    /// This round's light edges, by the level of their upper limit.
    light: Vec<Coarse>,
    /// Where each level ends in `light`.
    level_ends: Vec<u32>,
    /// The first faulty edge.
    pub checked: Option<Result<(), Error>>,
}

impl<'a> Stripe<'a> {
    /// Cuts the edges into `count` stripes, or fewer.
    pub fn cut(problem: Problem<'a>, graph: Graph<'a>, count: usize) -> Vec<Self> {
        let len = problem.edges().div_ceil(count).max(1).next_multiple_of(WORD);
        let stripe = |first: usize| {
            let edges = first..problem.edges().min(first + len);
            let word = |start| u64::MAX >> WORD.saturating_sub(edges.end - start);
            let words = edges
                .clone()
                .step_by(WORD)
                .map(|start| Word { open: word(start), ..Word::default() });
            let (words, light, level_ends) = (words.collect(), Vec::new(), Vec::new());
            Self { problem, graph, edges, words, light, level_ends, checked: None }
        };
        (0..problem.edges()).step_by(len).map(stripe).collect()
    }

    /// Takes and sorts the open edges whose upper limit is below `pivot`, or all of them. The first
    /// round also checks the input, which saves a pass over memory.
    pub fn take_light(&mut self, pivot: Option<f64>, scale: &Scale) {
        self.level_ends.clear();
        self.level_ends.resize(scale.levels(), 0);
        let checked = self.classify_fast(pivot, scale);
        if self.checked.get_or_insert(checked).is_ok() {
            self.sort_light(scale);
        }
    }

    /// The light edges whose upper limit has this level.
    #[inline]
    pub fn level(&self, level: usize) -> &[Coarse] {
        let start = level.checked_sub(1).map_or(0, |below| self.level_ends[below]);
        &self.light[start as usize..self.level_ends[level] as usize]
    }

    /// Drops the heavy edges that lie within a component. `None` stands for a single component.
    pub fn drop_heavy(&mut self, component: Option<&[u32]>) {
        for (word, start) in self.words.iter_mut().zip(self.edges.clone().step_by(WORD)) {
            let within = |component: &[u32]| {
                ones(word.heavy).fold(0, |within, bit| {
                    let [u, v] = self.graph.ends(start + bit).map(|end| component[end as usize]);
                    within | u64::from(u == v) << bit
                })
            };
            word.open &= !component.map_or(word.heavy, within);
        }
    }

    #[allow(
        unsafe_code,
        reason = "wider vectors are chosen at run time, to keep the binary portable"
    )]
    fn classify_fast(&mut self, pivot: Option<f64>, scale: &Scale) -> Result<(), Error> {
        #[cfg(target_arch = "x86_64")]
        if is_x86_feature_detected!("avx2") {
            #[target_feature(enable = "avx2")]
            fn wide(stripe: &mut Stripe, pivot: Option<f64>, scale: &Scale) -> Result<(), Error> {
                stripe.classify(pivot, scale)
            }
            // SAFETY: `wide` needs nothing but AVX2, which the processor was just seen to have.
            return unsafe { wide(self, pivot, scale) };
        }
        self.classify(pivot, scale)
    }

    /// Marks the light and the heavy edges, and counts the light ones of each level.
    #[inline(always)]
    fn classify(&mut self, pivot: Option<f64>, scale: &Scale) -> Result<(), Error> {
        for (index, word) in self.words.iter_mut().enumerate() {
            let start = self.edges.start + index * WORD;
            let next = |words: usize| start..self.edges.end.min(start + words * WORD);
            if self.checked.is_none() && index % CHUNK == 0 {
                self.problem.check_edges(next(CHUNK))?;
            }
            let (lower, upper) = (&self.problem.lower[next(1)], &self.problem.upper[next(1)]);
            (word.light, word.heavy) = match pivot {
                Some(pivot) if word.open != 0 => {
                    (word.open & below(upper, pivot), word.open & !below(lower, pivot))
                }
                _ => (word.open, 0),
            };
            word.open &= !word.light;
            ones(word.light).for_each(|bit| self.level_ends[scale.level(upper[bit]) as usize] += 1);
        }
        Ok(())
    }

    fn sort_light(&mut self, scale: &Scale) {
        self.light.resize(counts_to_starts(&mut self.level_ends), Coarse::default());
        for (word, start) in self.words.iter().zip(self.edges.clone().step_by(WORD)) {
            for id in ones(word.light).map(|bit| start + bit) {
                let limits = self.problem.limits(id);
                let [lower, upper] =
                    [limits.lower, limits.upper].map(|limit| scale.level(limit) as u16);
                let next = &mut self.level_ends[usize::from(upper)];
                self.light[*next as usize] =
                    Coarse { ends: self.graph.ends(id), id: id as u32, lower, upper };
                *next += 1;
            }
        }
    }
}

/// A bit for each of up to 64 numbers that is below `pivot`.
#[inline(always)]
fn below(numbers: &[f64], pivot: f64) -> u64 {
    numbers
        .iter()
        .enumerate()
        .fold(0, |bits, (bit, &number)| bits | u64::from(number < pivot) << bit)
}

/// The places of the set bits.
#[inline(always)]
fn ones(mut bits: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let bit = (bits != 0).then(|| bits.trailing_zeros() as usize)?;
        bits &= bits - 1;
        Some(bit)
    })
}
