//! How far an algorithm may run ahead of its open questions.

use crate::tuning::batches::{
    ASIDE_PER_QUESTION, MAX_FIRST_STEPS, PASSES_SAVED, STEPS_PER_QUESTION,
};

/// The limits on one *pass*, which looks for a batch of new questions and puts aside each edge that must wait
/// for an open one.
#[derive(Clone, Copy)]
pub struct Window {
    /// The most questions in a batch.
    size: usize,
    /// How many questions this pass has found, and how many edges it has put aside.
    questions: usize,
    aside: usize,
    /// How many more steps of work may go into edges that are then put aside. Each question earns a fixed
    /// number, which keeps the time near-linear even where nearly every edge has to wait for the one before.
    steps: usize,
}

impl Window {
    pub fn new(size: usize) -> Self {
        let window = Self { size, questions: 0, aside: 0, steps: 0 };
        Self { steps: window.most_steps().min(MAX_FIRST_STEPS), ..window }
    }

    pub fn size(&self) -> usize {
        self.size
    }

    pub fn begin_pass(&mut self) {
        self.questions = 0;
        self.aside = 0;
    }

    pub fn count_question(&mut self) {
        self.questions += 1;
        self.steps = self.steps.saturating_add(STEPS_PER_QUESTION).min(self.most_steps());
    }

    pub fn count_aside(&mut self, steps: usize) {
        self.aside += 1;
        self.steps = self.steps.saturating_sub(steps);
    }

    /// Whether the batch could take another question.
    pub fn has_room(&self) -> bool {
        self.questions < self.size
    }

    /// Whether the pass may go on. Before it has put anything aside, it always may while there is room.
    pub fn is_open(&self) -> bool {
        self.has_room() && (self.aside == 0 || (self.steps > 0 && self.aside < self.most_aside()))
    }

    fn most_aside(&self) -> usize {
        self.size.saturating_mul(ASIDE_PER_QUESTION)
    }

    fn most_steps(&self) -> usize {
        self.most_aside().saturating_mul(PASSES_SAVED)
    }
}
