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
use crate::passes::Passes;
use crate::subproblem::Solves;
use crate::subproblem::reduced_costs::ReducedCosts;
use crate::subproblem::trees::Guess;

/// The methods are those of [`Passes`] and of [`Solves`], in the user's sign.
pub struct Objective<'a> {
    /// It is boxed because a session is moved several times as it starts, and copying so large a value would
    /// slow down the solves of small graphs.
    passes: Box<Passes<'a>>,
    is_maximum: bool,
}

impl<'a> Objective<'a> {
    pub fn new(owner: &Shared<'a>, settings: Settings) -> Result<(Self, f64), Error> {
        let is_maximum = owner.problem().maximize;
        let minimized: Shared<'a> = match is_maximum {
            true => Arc::new(Negated::new(owner.clone())?),
            false => owner.clone(),
        };
        let (passes, seconds) = Passes::new(minimized, settings)?;
        Ok((Self { passes: Box::new(passes), is_maximum }, seconds))
    }

    #[inline]
    pub fn is_repeated(&self) -> bool {
        self.passes.is_repeated()
    }

    #[inline]
    pub fn is_stale(&self) -> bool {
        self.passes.is_stale()
    }

    pub fn mark_stale(&mut self) {
        self.passes.mark_stale();
    }

    #[inline]
    pub fn take_new_violation(&mut self) -> bool {
        self.passes.take_new_violation()
    }

    #[inline]
    pub fn has_ended(&mut self, urgent: bool) -> bool {
        self.passes.has_ended(urgent)
    }

    pub fn set_subproblem(
        &mut self,
        problem: &Problem,
        subproblem: &Subproblem,
    ) -> Result<(), Error> {
        if !self.is_maximum {
            return self.passes.set_subproblem(subproblem);
        }
        // Checking it before it is negated lets an error show the user's numbers.
        subproblem.check(problem)?;
        with_negated(subproblem, |subproblem| self.passes.set_subproblem(subproblem))
    }

    pub fn start_fresh_engine(&mut self, answers: &[Answer]) -> Result<(), Error> {
        self.passes.start_fresh_engine(self.view(answers))
    }

    pub fn catch_up(&mut self, answers: &[Answer]) -> Result<(), Error> {
        self.passes.catch_up(self.view(answers))
    }

    pub fn limits(&mut self, edge: u32, answers: &[Answer]) -> Result<Interval, Error> {
        let limits = self.passes.limits(edge, self.view(answers))?;
        Ok(self.signed(limits))
    }

    pub fn bounds(&mut self, answers: &[Answer]) -> Result<Interval, Error> {
        let (solves, answers) = self.passes.sound_solves(self.view(answers))?;
        let bounds = solves.bounds(answers)?;
        Ok(self.signed(bounds))
    }

    /// A maximum falls by as much as the minimum rises, so these need no sign.
    pub fn reduced_costs(&mut self, answers: &[Answer]) -> Result<ReducedCosts<'_>, Error> {
        let (solves, answers) = self.passes.sound_solves(self.view(answers))?;
        solves.reduced_costs(answers)
    }

    /// The engine must have finished, and must not be stale.
    pub fn final_tree(&mut self, answers: &[Answer]) -> Result<Tree, Error> {
        let (solves, answers) = self.passes.sound_solves(self.view(answers))?;
        let mut tree = solves.final_tree(answers);
        self.sign_weight(&mut tree);
        Ok(tree)
    }

    pub fn guess(&mut self, answers: &[Answer], untold: &[Answer]) -> Result<Guess, Error> {
        self.guess_by(Solves::guess, answers, untold)
    }

    pub fn bounded_guess(&mut self, answers: &[Answer], untold: &[Answer]) -> Result<Guess, Error> {
        self.guess_by(Solves::bounded_guess, answers, untold)
    }

    /// The result is an absolute value, so it is the same for a maximum.
    pub fn least_size_of_minimum(
        &mut self,
        guess: &Tree,
        answers: &[Answer],
    ) -> Result<f64, Error> {
        let (solves, answers) = self.passes.sound_solves(self.view(answers))?;
        solves.least_size_of_minimum(guess, answers)
    }

    pub fn excess_for_weights(
        &mut self,
        tree: &[u32],
        answers: &[Answer],
        weights: &[Answer],
    ) -> Result<f64, Error> {
        let weights = self.view(weights);
        let (solves, answers) = self.passes.sound_solves(self.view(answers))?;
        solves.excess_for_weights(tree, answers, weights)
    }

    fn guess_by(
        &mut self,
        find: fn(&mut Solves<'a>, SignedAnswers, SignedAnswers) -> Result<Guess, Error>,
        answers: &[Answer],
        untold: &[Answer],
    ) -> Result<Guess, Error> {
        // The solves that stand in for a stale engine start from a problem that has every answer,
        // so none is untold.
        let untold = self.view(if self.is_stale() { &[] } else { untold });
        let (solves, answers) = self.passes.sound_solves(self.view(answers))?;
        let mut guess = find(solves, answers, untold)?;
        self.sign_weight(&mut guess.tree);
        Ok(guess)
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
        self.passes.ask(questions)?;
        self.sign_limits(questions);
        Ok(())
    }

    /// The engine reads the open questions too, so for a maximum they are negated during the call.
    fn ask_more(&mut self, questions: &mut Vec<Question>) -> Result<(), Error> {
        self.sign_limits(questions);
        let outcome = self.passes.ask_more(questions);
        self.sign_limits(questions);
        outcome
    }

    #[inline(always)]
    fn tell(&mut self, question: &Question, value: Interval) {
        let question = Question { limits: self.signed(question.limits), ..*question };
        self.passes.tell(&question, self.signed(value));
    }

    fn working_bytes(&self) -> u64 {
        self.passes.working_bytes()
    }

    fn undecided(&self) -> usize {
        self.passes.undecided()
    }
}
