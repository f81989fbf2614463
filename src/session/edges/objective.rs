//! The layer between a session and its engine that turns a maximum into a minimum.
//!
//! Above it, limits, answers, errors and the journal have the user's sign. Below it, every engine
//! looks for a minimum forest, which for a maximum is that of the negated problem.

use std::sync::Arc;

use crate::algorithms::engine::{Engine, Question};
use crate::algorithms::settings::Settings;
use crate::algorithms::tree::Tree;
use crate::model::answer::Answer;
use crate::model::error::Error;
use crate::model::interval::Interval;
use crate::model::negated::{Negated, SignedAnswers, with_negated};
use crate::model::problem::{Problem, Shared};
use crate::model::subproblem::Subproblem;
use crate::subproblem::Solves;
use crate::subproblem::reduced_costs::ReducedCosts;
use crate::subproblem::trees::Guess;

/// The methods are those of [`Solves`], in the user's sign.
pub struct Objective<'a> {
    solves: Solves<'a>,
    is_maximum: bool,
}

impl<'a> Objective<'a> {
    pub fn new(owner: &Shared<'a>, settings: Settings) -> Result<(Self, f64), Error> {
        let is_maximum = owner.problem().maximize;
        let minimized: Shared<'a> = match is_maximum {
            true => Arc::new(Negated::new(owner.clone())?),
            false => owner.clone(),
        };
        let (solves, seconds) = Solves::new(&minimized, settings)?;
        Ok((Self { solves, is_maximum }, seconds))
    }

    #[inline]
    pub fn is_repeated(&self) -> bool {
        self.solves.is_repeated()
    }

    #[inline]
    pub fn has_ended(&mut self, urgent: bool) -> bool {
        self.solves.has_ended(urgent)
    }

    pub fn set_subproblem(
        &mut self,
        problem: &Problem,
        subproblem: &Subproblem,
    ) -> Result<(), Error> {
        if !self.is_maximum {
            return self.solves.set_subproblem(subproblem);
        }
        // Checking it before it is negated lets an error show the user's numbers.
        subproblem.check(problem)?;
        with_negated(subproblem, |subproblem| self.solves.set_subproblem(subproblem))
    }

    pub fn start_fresh_engine(&mut self, answers: &[Answer]) -> Result<(), Error> {
        self.solves.start_fresh_engine(self.view(answers))
    }

    pub fn catch_up(&mut self, answers: &[Answer]) -> Result<(), Error> {
        self.solves.catch_up(self.view(answers))
    }

    pub fn limits(&mut self, edge: u32, answers: &[Answer]) -> Result<Interval, Error> {
        let limits = self.solves.limits(edge, self.view(answers))?;
        Ok(self.signed(limits))
    }

    pub fn bounds(&mut self, answers: &[Answer]) -> Result<Interval, Error> {
        let bounds = self.solves.bounds(self.view(answers))?;
        Ok(self.signed(bounds))
    }

    /// A maximum falls by as much as the minimum rises, so these need no sign.
    pub fn reduced_costs(&mut self, answers: &[Answer]) -> Result<ReducedCosts<'_>, Error> {
        self.solves.reduced_costs(self.view(answers))
    }

    pub fn final_tree(&self, answers: &[Answer]) -> Tree {
        let mut tree = self.solves.final_tree(self.view(answers));
        self.sign_weight(&mut tree);
        tree
    }

    pub fn guess(&mut self, answers: &[Answer], untold: &[Answer]) -> Result<Guess, Error> {
        let mut guess = self.solves.guess(self.view(answers), self.view(untold))?;
        self.sign_weight(&mut guess.tree);
        Ok(guess)
    }

    pub fn bounded_guess(&mut self, answers: &[Answer], untold: &[Answer]) -> Result<Guess, Error> {
        let mut guess = self.solves.bounded_guess(self.view(answers), self.view(untold))?;
        self.sign_weight(&mut guess.tree);
        Ok(guess)
    }

    pub fn excess_for_weights(
        &mut self,
        tree: &[u32],
        answers: &[Answer],
        weights: &[Answer],
    ) -> Result<f64, Error> {
        self.solves.excess_for_weights(tree, self.view(answers), self.view(weights))
    }

    fn view<'s>(&self, answers: &'s [Answer]) -> SignedAnswers<'s> {
        SignedAnswers { answers, is_negated: self.is_maximum }
    }

    fn sign_weight(&self, tree: &mut Tree) {
        if self.is_maximum {
            // Subtracting from 0 gives an empty forest the weight 0, where negating would give -0.
            tree.weight = tree.weight.map(|weight| 0.0 - weight);
        }
    }

    /// An interval as it is on the other side of this layer.
    #[inline]
    fn signed(&self, interval: Interval) -> Interval {
        if self.is_maximum { interval.negated() } else { interval }
    }

    #[inline]
    fn sign_limits(&self, questions: &mut [Question]) {
        if self.is_maximum {
            questions.iter_mut().for_each(|question| question.limits = question.limits.negated());
        }
    }
}

impl Engine for Objective<'_> {
    type Name = u32;

    #[inline]
    fn ask(&mut self, questions: &mut Vec<Question>) -> Result<(), Error> {
        self.solves.ask(questions)?;
        self.sign_limits(questions);
        Ok(())
    }

    /// The engine reads the open questions too, so they are in its sign meanwhile.
    fn ask_more(&mut self, questions: &mut Vec<Question>) -> Result<(), Error> {
        self.sign_limits(questions);
        let outcome = self.solves.ask_more(questions);
        self.sign_limits(questions);
        outcome
    }

    #[inline]
    fn tell(&mut self, question: &Question, value: Interval) {
        let question = Question { limits: self.signed(question.limits), ..*question };
        self.solves.tell(&question, self.signed(value));
    }

    fn working_bytes(&self) -> u64 {
        self.solves.working_bytes()
    }

    fn undecided(&self) -> usize {
        self.solves.undecided()
    }
}
