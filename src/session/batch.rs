//! An engine's questions, handed out a batch at a time and answered in any order.
//!
//! They stand in one list, which has four stretches:
//!
//! ```text
//!   answered │ waiting, and listed │ waiting, not listed yet │ upcoming
//!            ▲ answered            ▲ listed                  ▲ names.len()
//! ```
//!
//! A question is *upcoming* until it is handed out, and then *waiting* until it is answered. It is
//! *listed* once `ask_more` has returned it, which must happen only once. An answer that comes in order
//! just moves the first boundary. Any other has its question swapped to the front first.

use foldhash::HashMap;

use crate::algorithms::engine::Question;
use crate::model::error::Error;
use crate::model::name::Name;
use crate::tuning::batches::OPEN_PER_ANSWER;

pub struct Batch<N> {
    questions: Vec<Question<N>>,
    /// The names of the questions that have been handed out, so that a caller can have them as a slice.
    names: Vec<N>,
    answered: usize,
    /// It may lag behind `answered`, and then no waiting question is listed.
    listed: usize,
    /// Where each waiting question stands. It stays empty for as long as the answers come in order.
    positions: HashMap<N, usize>,
}

impl<N: Name> Batch<N> {
    pub fn new() -> Self {
        Self {
            questions: Vec::new(),
            names: Vec::new(),
            answered: 0,
            listed: 0,
            positions: HashMap::default(),
        }
    }

    #[inline]
    pub fn waiting(&self) -> &[N] {
        &self.names[self.answered..]
    }

    pub fn waiting_questions(&self) -> &[Question<N>] {
        &self.questions[self.answered..self.names.len()]
    }

    /// The waiting questions, followed by the upcoming ones.
    #[inline]
    pub fn unanswered(&self) -> &[Question<N>] {
        &self.questions[self.answered..]
    }

    /// Whether no question is waiting.
    #[inline]
    pub fn is_answered(&self) -> bool {
        self.answered == self.names.len()
    }

    /// Drops every question.
    #[inline]
    pub fn clear(&mut self) {
        self.questions.clear();
        self.names.clear();
        if !self.positions.is_empty() {
            self.positions.clear();
        }
        self.answered = 0;
        self.listed = 0;
    }

    /// Lets `ask` make new questions, once all have been answered.
    #[inline]
    pub fn refill(
        &mut self,
        ask: impl FnOnce(&mut Vec<Question<N>>) -> Result<(), Error>,
    ) -> Result<(), Error> {
        if self.answered < self.questions.len() {
            return Ok(());
        }
        self.clear();
        ask(&mut self.questions)
    }

    /// Lets `ask_more` add to the unanswered questions, if those are fewer than `size`. A call
    /// takes time in proportion to the waiting questions. So it is put off until the answers since
    /// the last call number at least a fixed share of those.
    pub fn top_up(
        &mut self,
        size: usize,
        ask_more: impl FnOnce(&mut Vec<Question<N>>) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let is_due = OPEN_PER_ANSWER * self.answered >= self.waiting().len();
        if self.unanswered().len() >= size || !is_due {
            return Ok(());
        }
        self.questions.drain(..self.answered);
        self.names.drain(..self.answered);
        self.positions.clear();
        self.listed = self.listed.saturating_sub(self.answered);
        self.answered = 0;
        ask_more(&mut self.questions)
    }

    /// Makes the first `count` upcoming questions wait.
    #[inline]
    pub fn hand_out(&mut self, count: usize) {
        for question in &self.questions[self.names.len()..][..count] {
            if !self.positions.is_empty() {
                self.positions.insert(question.name, self.names.len());
            }
            self.names.push(question.name);
        }
    }

    /// The waiting questions that no earlier call has returned.
    pub fn list_new(&mut self) -> &[N] {
        let first = std::mem::replace(&mut self.listed, self.names.len()).max(self.answered);
        &self.names[first..]
    }

    /// The question of this name, if it is waiting.
    pub fn find(&mut self, name: N) -> Option<Question<N>> {
        self.position(name).map(|position| self.questions[position])
    }

    /// The question of this name, if it is waiting. It is then the first of those that are.
    #[inline]
    pub fn bring_to_front(&mut self, name: N) -> Option<Question<N>> {
        if self.names.get(self.answered) != Some(&name) {
            self.swap_to_front(name)?;
        }
        Some(self.questions[self.answered])
    }

    /// Marks the first waiting question as answered.
    #[inline]
    pub fn pop_front(&mut self) {
        self.answered += 1;
    }

    #[cold]
    fn swap_to_front(&mut self, name: N) -> Option<()> {
        let front = self.answered;
        let mut position = self.position(name)?;
        // A direct swap would put a listed question among the unlisted, where it would be listed again.
        // So this one first becomes the last of the listed.
        if front < self.listed && self.listed <= position {
            self.swap(self.listed, position);
            position = self.listed;
            self.listed += 1;
        }
        self.swap(front, position);
        Some(())
    }

    fn position(&mut self, name: N) -> Option<usize> {
        let front = self.answered;
        if self.positions.is_empty() {
            self.positions.extend(self.names[front..].iter().copied().zip(front..));
        }
        self.positions.get(&name).copied().filter(|&position| position >= front)
    }

    fn swap(&mut self, one: usize, other: usize) {
        self.names.swap(one, other);
        self.questions.swap(one, other);
        self.positions.extend([(self.names[one], one), (self.names[other], other)]);
    }
}
