//! Lazy Kruskal on the edges of a sorted part.

use fixedbitset::FixedBitSet;

use super::engine::Question;
use super::lazy_kruskal::{self, Candidates, Speculative};
use super::queue::CalendarQueue;
use super::window::Window;
use crate::model::interval::Interval;
use crate::reduce::{Element, GrowingForest, Part};
use crate::structures::NONE;
use crate::tuning::memory::PREFETCH_DISTANCE;

/// The edges that must not be asked. One that is unknown joins the forest at its lower limit.
#[derive(Default)]
pub struct Spared {
    pub edges: FixedBitSet,
    /// Those of them that lie on no cycle, so that their weights matter to no other edge.
    pub bridges: FixedBitSet,
}

pub struct ListedKruskal<'a> {
    /// Its `tree` has the edges that have joined the forest.
    pub part: Part<'a>,
    pub forest: GrowingForest<'a>,
    /// Whether the forest, bridges aside, is known to be as light as it was taken to be.
    pub is_certain: bool,
    /// The edges that are certainly out, because the forest joined their ends while it was certain.
    pub out: FixedBitSet,
    /// The edges whose weight has turned out to be at least `limit`, so that they do not come up again.
    pub beyond: Vec<u32>,
    pub has_asked: bool,
    queue: CalendarQueue,
    limit: f64,
    spared: Spared,
    window: Option<Window>,
}

impl<'a> ListedKruskal<'a> {
    /// Goes on from `forest` with the edges of `part`, up to a `limit` above all their lower limits.
    pub fn new(
        mut part: Part<'a>,
        forest: GrowingForest<'a>,
        limit: f64,
        window: Option<Window>,
    ) -> Self {
        part.tree.clear();
        Self {
            forest,
            is_certain: true,
            out: FixedBitSet::with_capacity(part.len()),
            beyond: Vec::new(),
            has_asked: false,
            queue: CalendarQueue::new(&part),
            limit,
            spared: Spared::default(),
            window,
            part,
        }
    }

    pub fn sparing(self, spared: Spared) -> Self {
        Self { spared, ..self }
    }

    /// Adds known edges of a graph, in any order.
    pub fn add_known(&mut self, edges: Vec<(Element, [u32; 2])>) {
        let first = self.part.len() as u32;
        self.part.elements.extend(edges.iter().map(|&(element, _)| element));
        self.part.ends.extend(edges.iter().map(|&(_, ends)| ends));
        self.part.tree.grow(self.part.len());
        self.out.grow(self.part.len());
        (first..self.part.len() as u32).for_each(|index| self.requeue(index));
    }

    /// How many edges have yet to come up.
    pub fn len(&self) -> usize {
        self.queue.len() + self.beyond.len()
    }

    /// How many of those have been put back. Only they take memory in the queue.
    pub fn requeued(&self) -> usize {
        self.len() - self.queue.fresh().len()
    }

    /// Appends new questions to the open ones. If none is open and it finds none, it has finished.
    #[inline]
    pub fn ask(&mut self, questions: &mut Vec<Question>) {
        let mut window = self.window;
        lazy_kruskal::ask(self, window.as_mut(), questions);
        self.window = window;
    }

    #[inline]
    pub fn tell(&mut self, index: u32, answer: Interval) {
        self.part.elements[index as usize].limits = answer;
        self.has_asked = true;
        self.requeue(index);
    }

    #[inline(always)]
    fn requeue(&mut self, index: u32) {
        if self.part.limits(index).lower < self.limit {
            self.queue.push(&self.part, index);
        } else {
            self.beyond.push(index);
        }
    }
}

impl Candidates for ListedKruskal<'_> {
    type Edge = u32;
    type Name = u32;

    #[inline(always)]
    fn pop(&mut self) -> Option<u32> {
        let later = self.part.ends.get(self.queue.fresh().start as usize + PREFETCH_DISTANCE);
        later.inspect(|&&ends| self.forest.prefetch(ends));
        self.queue.pop(&self.part)
    }

    fn put_back(&mut self, index: u32) {
        self.queue.push(&self.part, index);
    }

    #[inline(always)]
    fn drop_if_spanned(&mut self, index: u32) -> bool {
        let is_spanned = self.forest.spans(&self.part, index);
        self.out.set(index as usize, is_spanned & self.is_certain);
        is_spanned
    }

    #[inline(always)]
    fn question(&mut self, index: u32) -> Option<Question> {
        let is_asked = !self.part.limits(index).is_known() && !self.spared.edges[index as usize];
        is_asked.then(|| Question::about(&self.part, index))
    }

    #[inline(always)]
    fn join(&mut self, index: u32) {
        self.forest.add_unspanned(&self.part, index);
        self.part.tree.insert(index as usize);
        self.is_certain &=
            self.part.limits(index).is_known() || self.spared.bridges[index as usize];
    }

    fn speculate(&mut self, index: u32, speculative: &mut Speculative) -> bool {
        let part = &self.part;
        let ids = &mut speculative.ids;
        match &mut self.forest {
            GrowingForest::Forest(sets) => {
                speculative.join(part.ends[index as usize].map(|end| sets.find(end)))
            }
            GrowingForest::Independent(owner, set) => {
                ids.retain(|id| !set.contains(id));
                let all = [&set[..], ids, &[part.id(index)]].concat();
                let fits = !ids.contains(&part.id(index)) && owner.problem().is_independent(&all);
                ids.extend(fits.then(|| part.id(index)));
                fits
            }
        }
    }

    fn edge_of(&self, question: &Question) -> Option<u32> {
        Some(question.index).filter(|&index| index != NONE)
    }
}
