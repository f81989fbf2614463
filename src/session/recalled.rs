//! Answers that were paid for before a run asked for them.

use std::collections::BTreeSet;

use foldhash::HashMap;

use super::admission::Admission;
use crate::algorithms::engine::Question;
use crate::model::error::Error;
use crate::model::interval::Interval;
use crate::model::name::{Name, Refusal};
use crate::platform::memory::{attempt, reserve};

/// An index of every answer of a session, which knows those that the run has not used yet.
pub struct Recalled<N: Name> {
    /// In the order in which the session got them, recalled or queried.
    all: Vec<N::Answer>,
    /// What the answers for each edge say together.
    narrowest: HashMap<N, Interval>,
    /// The edge of each unused answer, and its position in `all`.
    unused: BTreeSet<(N, usize)>,
}

impl<N: Name> Recalled<N> {
    /// Starts from the answers that a run has queried and used.
    pub fn new(used: &[N::Answer]) -> Self {
        let mut recalled =
            Self { all: Vec::new(), narrowest: HashMap::default(), unused: BTreeSet::new() };
        used.iter().copied().map(N::split).for_each(|(name, value)| recalled.add(name, value));
        recalled
    }

    pub fn all(&self) -> &[N::Answer] {
        &self.all
    }

    pub fn into_all(self) -> Vec<N::Answer> {
        self.all
    }

    /// Makes room for `more` answers, and returns whether there is memory for that.
    pub fn reserve(&mut self, more: usize) -> bool {
        reserve(&mut self.all, more) && attempt(|| self.narrowest.try_reserve(more))
    }

    pub fn has_unused(&self) -> bool {
        !self.unused.is_empty()
    }

    /// The unused answers, oldest first.
    pub fn unused(&self) -> Vec<N::Answer> {
        let mut positions: Vec<usize> = self.unused.iter().map(|&(_, at)| at).collect();
        positions.sort_unstable();
        positions.into_iter().map(|position| self.all[position]).collect()
    }

    /// A value as it agrees with the answers for its edge, or how it contradicts them.
    pub fn reconciled(&self, name: N, value: Interval, tolerance: f64) -> Result<Interval, Error> {
        reconciled(name, value, self.narrowest.get(&name).copied(), tolerance)
    }

    /// Those of `answers` that say something new, unless two contradict each other.
    pub fn news(&self, answers: &[N::Answer], tolerance: f64) -> Result<Vec<N::Answer>, Error> {
        let mut news = Vec::new();
        let mut narrowed = HashMap::default();
        for (name, value) in answers.iter().copied().map(N::split) {
            let before = self.narrowest.get(&name);
            let so_far = narrowed.get(&name).or(before).copied();
            let value = reconciled(name, value, so_far, tolerance)?;
            // Within one list an interval may come again, since U-RED pays for each repeat.
            let is_old = so_far.is_some_and(Interval::is_known)
                || before.is_some_and(|&before| value.contains(before));
            if !is_old {
                narrowed.insert(name, value.intersection(so_far.unwrap_or(value)));
                news.push(name.answer(value));
            }
        }
        Ok(news)
    }

    pub fn add_unused(&mut self, name: N, value: Interval) {
        self.unused.insert((name, self.all.len()));
        self.add(name, value);
    }

    /// Adds an answer that was queried. It takes the place of any that the run could not use.
    pub fn add_used(&mut self, name: N, value: Interval) {
        self.retire(name, usize::MAX);
        self.add(name, value);
    }

    /// The position and value of the oldest unused answer that `question` can take. A run of
    /// another algorithm may have left some that it cannot, such as intervals for a weight.
    pub fn find(
        &self,
        question: &Question<N>,
        admission: &Admission<N>,
    ) -> Option<(usize, Interval)> {
        let Question { name, limits, .. } = *question;
        self.unused.range((name, 0)..=(name, usize::MAX)).find_map(|&(_, position)| {
            let (_, value) = N::split(self.all[position]);
            if value.is_known() {
                return Some((position, value));
            }
            // An interval that is wider than what the run knows by now would waste a query.
            let is_outdated = value != limits && value.contains(limits);
            let value = admission.admit(question, value.intersection(limits), |_| 0.0).ok()?;
            (!is_outdated).then_some((position, value))
        })
    }

    /// Marks the answers for an edge up to a position as used.
    pub fn retire(&mut self, name: N, last: usize) {
        while let Some(&entry) = self.unused.range((name, 0)..=(name, last)).next() {
            self.unused.remove(&entry);
        }
    }

    /// Makes `value` all that is known of an edge, and returns the answers, among which the caller replaces its own.
    pub fn overrule(&mut self, name: N, value: Interval) -> &mut [N::Answer] {
        self.narrowest.insert(name, value);
        &mut self.all
    }

    /// Marks every answer as used.
    pub fn retire_all(&mut self) {
        self.unused.clear();
    }

    fn add(&mut self, name: N, value: Interval) {
        let narrowest = self.narrowest.entry(name).or_insert(value);
        *narrowest = narrowest.intersection(value);
        self.all.push(name.answer(value));
    }
}

fn reconciled<N: Name>(
    name: N,
    second: Interval,
    earlier: Option<Interval>,
    tolerance: f64,
) -> Result<Interval, Error> {
    let disagrees = |first: &Interval| *first != second && !first.intersection(second).is_valid();
    let Some(first) = earlier.filter(disagrees) else { return Ok(second) };
    let contradiction = || name.error(Refusal::Contradiction { first, second });
    second.moved_within(first, tolerance).ok_or_else(contradiction)
}
