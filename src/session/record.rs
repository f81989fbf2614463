//! The record of a session: the one list of all its answers, told or recalled.
//!
//! A told answer is *used* at once. A recalled one is *unused* until the engine asks its question, so that
//! a resumed run repeats the run before it. A session that recalls nothing only ever appends to the list.

use std::collections::BTreeSet;
use std::collections::hash_map::Entry;

use fixedbitset::FixedBitSet;
use foldhash::HashMap;

use super::admission::Admission;
use crate::model::error::Error;
use crate::model::interval::Interval;
use crate::model::name::Name;
use crate::platform::memory::{attempt, reserve};

/// What all answers for one edge or pair say together, and the position of the last of them.
#[derive(Clone, Copy)]
struct Combined {
    limits: Interval,
    last: usize,
}

pub struct Record<N: Name> {
    /// In the order in which they came.
    answers: Vec<N::Answer>,
    /// The positions of the used answers, in the order of their use. It is `None` until an answer is
    /// recalled, since the two orders are the same until then.
    used: Option<Vec<usize>>,
    /// The positions of the unused answers.
    unused: FixedBitSet,
    unused_count: usize,
    /// Those of them that are intervals, of which one edge can have many.
    unused_intervals: BTreeSet<(N, usize)>,
    /// An index of the first `indexed` answers, which include all recalled ones. The told answers join
    /// it only when more are recalled, so that telling stays fast.
    index: HashMap<N, Combined>,
    indexed: usize,
}

impl<N: Name> Record<N> {
    pub fn new() -> Self {
        Self {
            answers: Vec::new(),
            used: None,
            unused: FixedBitSet::new(),
            unused_count: 0,
            unused_intervals: BTreeSet::new(),
            index: HashMap::default(),
            indexed: 0,
        }
    }

    /// Every answer, in the order in which they came.
    #[inline]
    pub fn all(&self) -> &[N::Answer] {
        &self.answers
    }

    /// Returns every answer without making a copy, for which there may be no memory.
    pub fn into_all(self) -> Vec<N::Answer> {
        self.answers
    }

    /// The used answers, in the order of their use.
    pub fn used(&self) -> Vec<N::Answer> {
        match &self.used {
            Some(used) => used.iter().map(|&position| self.answers[position]).collect(),
            None => self.answers.clone(),
        }
    }

    /// Returns the used answers in the order of their use. It frees the index first to save memory.
    pub fn into_used(mut self) -> Vec<N::Answer> {
        self.index = HashMap::default();
        if self.used.is_some() { self.used() } else { self.answers }
    }

    /// The unused answers, oldest first.
    pub fn unused(&self) -> Vec<N::Answer> {
        self.unused.ones().map(|position| self.answers[position]).collect()
    }

    #[inline]
    pub fn unused_count(&self) -> usize {
        self.unused_count
    }

    #[inline]
    pub fn has_recalled(&self) -> bool {
        self.used.is_some()
    }

    /// Makes room for `more` told answers, and returns whether there is memory for that.
    pub fn reserve(&mut self, more: usize) -> bool {
        let to_be_used = more + self.unused_count();
        reserve(&mut self.answers, more)
            && self.used.as_mut().is_none_or(|used| reserve(used, to_be_used))
    }

    /// Makes room for `more` recalled answers, and returns whether there is memory for that.
    pub fn reserve_recalled(&mut self, more: usize) -> bool {
        let unindexed = self.answers.len() - self.indexed + more;
        self.reserve(more) && attempt(|| self.index.try_reserve(unindexed))
    }

    /// Adds an answer that was queried. It takes the place of any unused ones that the run could not use.
    #[inline]
    pub fn add_told(&mut self, name: N, value: Interval) {
        if self.has_recalled() {
            self.replace_recalled(name);
        }
        self.answers.push(name.answer(value));
    }

    /// Marks the next answer as used, in the place of any unused ones for its edge or pair.
    #[inline(never)]
    fn replace_recalled(&mut self, name: N) {
        self.drop_unused_intervals(name, usize::MAX);
        if let Some(&Combined { last, .. }) = self.index.get(&name) {
            self.drop_unused(last);
        }
        self.used.get_or_insert_default().push(self.answers.len());
    }

    /// Checks a value against the recalled answers for its edge. Returns the value to use, or an
    /// error if it contradicts them.
    #[inline]
    pub fn reconciled(
        &self,
        name: N,
        value: Interval,
        admission: &Admission<N>,
    ) -> Result<Interval, Error> {
        match self.has_recalled().then(|| self.index.get(&name)).flatten() {
            Some(earlier) => admission.reconciled(name, earlier.limits, value),
            None => Ok(value),
        }
    }

    /// Adds those of `answers` that say something new, as unused ones, and calls `added` with the number of
    /// each among `answers`. If one contradicts another, none is added.
    pub fn add_recalled(
        &mut self,
        answers: impl Iterator<Item = (N, Interval)>,
        admission: &Admission<N>,
        mut added: impl FnMut(usize),
    ) -> Result<(), Error> {
        self.update_index();
        let first = self.answers.len();
        for (number, (name, value)) in answers.enumerate() {
            match self.add_if_new(name, value, admission, first) {
                Ok(true) => added(number),
                Ok(false) => {}
                Err(error) => {
                    self.truncate(first);
                    return Err(error);
                }
            }
        }
        self.mark_unused_from(first);
        Ok(())
    }

    /// The unused answers for an edge with their positions, oldest first.
    pub fn unused_for(&self, name: N) -> impl Iterator<Item = (usize, Interval)> {
        let with_value = |position: usize| (position, N::split(self.answers[position]).1);
        let intervals = self.unused_intervals.range((name, 0)..=(name, usize::MAX));
        // No answer is added after a weight, so an unused weight is always the last.
        let last = self.index.get(&name).map(|it| it.last).filter(|&last| self.unused[last]);
        let weight = last.map(with_value).filter(|(_, value)| value.is_known());
        intervals.map(move |&(_, position)| with_value(position)).chain(weight)
    }

    /// Marks the unused answer at a position as used. Older ones for its edge can no longer be used.
    pub fn mark_used(&mut self, name: N, position: usize) {
        self.drop_unused_intervals(name, position);
        self.drop_unused(position);
        self.used.get_or_insert_default().push(position);
    }

    pub fn mark_all_used(&mut self) {
        self.used.iter_mut().for_each(|used| used.extend(self.unused.ones()));
        self.unused.clear();
        self.unused_count = 0;
        self.unused_intervals.clear();
    }

    /// Gives the unused weight at a position another value.
    pub fn correct(&mut self, position: usize, value: Interval) {
        let (name, _) = N::split(self.answers[position]);
        self.answers[position] = name.answer(value);
        self.index.insert(name, Combined { limits: value, last: position });
    }

    /// Takes an edge's intervals up to the position `last` off the unused answers.
    #[inline]
    fn drop_unused_intervals(&mut self, name: N, last: usize) {
        while !self.unused_intervals.is_empty()
            && let Some(&entry) = self.unused_intervals.range((name, 0)..=(name, last)).next()
        {
            self.unused_intervals.remove(&entry);
            self.drop_unused(entry.1);
        }
    }

    fn drop_unused(&mut self, position: usize) {
        if self.unused[position] {
            self.unused.remove(position);
            self.unused_count -= 1;
        }
    }

    /// Returns whether the answer was new. The present list of recalled answers starts at `first`.
    fn add_if_new(
        &mut self,
        name: N,
        mut value: Interval,
        admission: &Admission<N>,
        first: usize,
    ) -> Result<bool, Error> {
        let last = self.answers.len();
        match self.index.entry(name) {
            Entry::Vacant(entry) => _ = entry.insert(Combined { limits: value, last }),
            Entry::Occupied(mut entry) => {
                let earlier = *entry.get();
                value = admission.reconciled(name, earlier.limits, value)?;
                // Within one list an interval may come again, since U-RED pays for each repeat.
                let is_repeated = earlier.last < first && value.contains(earlier.limits);
                if earlier.limits.is_known() || is_repeated {
                    return Ok(false);
                }
                entry.insert(Combined { limits: earlier.limits.revised(value), last });
            }
        }
        self.answers.push(name.answer(value));
        self.indexed += 1;
        Ok(true)
    }

    fn mark_unused_from(&mut self, first: usize) {
        if first == self.answers.len() {
            return;
        }
        self.used.get_or_insert_with(|| (0..first).collect());
        self.unused.grow(self.answers.len());
        self.unused.insert_range(first..);
        self.unused_count += self.answers.len() - first;
        let new = self.answers[first..].iter().map(|&answer| N::split(answer)).zip(first..);
        let intervals = new.filter(|((_, value), _)| !value.is_known());
        self.unused_intervals.extend(intervals.map(|((name, _), position)| (name, position)));
    }

    fn update_index(&mut self) {
        for (last, &answer) in self.answers.iter().enumerate().skip(self.indexed) {
            let (name, value) = N::split(answer);
            let combined = self.index.entry(name).or_insert(Combined { limits: value, last });
            *combined = Combined { limits: combined.limits.revised(value), last };
        }
        self.indexed = self.answers.len();
    }

    /// Takes back the answers from a position on, which have not been marked yet.
    #[cold]
    fn truncate(&mut self, first: usize) {
        self.answers.truncate(first);
        self.index.clear();
        self.indexed = 0;
        self.update_index();
    }
}
