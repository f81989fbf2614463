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
use crate::model::negated::{Negated, negated_answers, with_negated};
use crate::model::problem::{Problem, Shared};
use crate::model::subproblem::Subproblem;
use crate::subproblem::Solves;
use crate::subproblem::reduced_costs::ReducedCosts;

/// The methods are those of [`Solves`], in the user's sign.
pub struct Objective<'a> {
    solves: Solves<'a>,
    /// For a maximum: the session's answers, negated as far as they have been needed.
    negated: Option<Vec<Answer>>,
}

impl<'a> Objective<'a> {
    pub fn new(owner: &Shared<'a>, settings: Settings) -> Result<(Self, f64), Error> {
        let negated = owner.problem().maximize.then(Vec::new);
        let minimized: Shared<'a> = match negated {
            Some(_) => Arc::new(Negated::new(owner.clone())?),
            None => owner.clone(),
        };
        let (solves, seconds) = Solves::new(&minimized, settings)?;
        Ok((Self { solves, negated }, seconds))
    }

    #[inline]
    pub fn is_repeated(&self) -> bool {
        self.solves.is_repeated()
    }

    #[inline]
    pub fn has_ended(&mut self, urgent: bool) -> bool {
        self.solves.has_ended(urgent)
    }

    pub fn restart(
        &mut self,
        problem: &Problem,
        subproblem: &Subproblem,
        answers: &[Answer],
    ) -> Result<(), Error> {
        let answers = as_minimized(&mut self.negated, answers);
        if !problem.maximize {
            return self.solves.restart(subproblem, answers);
        }
        subproblem.check(problem)?;
        with_negated(subproblem, |subproblem| self.solves.restart(subproblem, answers))
    }

    pub fn catch_up(&mut self, answers: &[Answer]) {
        self.solves.catch_up(as_minimized(&mut self.negated, answers));
    }

    pub fn limits(&mut self, edge: u32, answers: &[Answer]) -> Result<Interval, Error> {
        let limits = self.solves.limits(edge, as_minimized(&mut self.negated, answers))?;
        Ok(self.signed(limits))
    }

    pub fn bounds(&mut self, answers: &[Answer]) -> Result<Interval, Error> {
        let bounds = self.solves.bounds(as_minimized(&mut self.negated, answers))?;
        Ok(self.signed(bounds))
    }

    /// A maximum falls by as much as the minimum rises, so these need no sign.
    pub fn reduced_costs(&mut self, answers: &[Answer]) -> Result<ReducedCosts<'_>, Error> {
        self.solves.reduced_costs(as_minimized(&mut self.negated, answers))
    }

    pub fn final_tree(&self, answers: &[Answer]) -> Tree {
        self.tree(answers, Solves::final_tree)
    }

    pub fn best_tree(&self, answers: &[Answer]) -> Tree {
        self.tree(answers, Solves::best_tree)
    }

    fn tree(&self, answers: &[Answer], find: fn(&Solves<'a>, &[Answer]) -> Tree) -> Tree {
        if self.negated.is_none() {
            return find(&self.solves, answers);
        }
        // The solve of a subproblem keeps the answers itself, and must not pay for a copy each time.
        let answers = if self.is_repeated() { &[] } else { answers };
        let tree = find(&self.solves, &negated_answers(answers));
        // Subtracting from 0 gives an empty forest the weight 0, where negating would give -0.
        Tree { weight: tree.weight.map(|weight| 0.0 - weight), ..tree }
    }

    /// An interval as it is on the other side of this layer.
    #[inline]
    fn signed(&self, interval: Interval) -> Interval {
        if self.negated.is_some() { interval.negated() } else { interval }
    }

    #[inline]
    fn sign_limits(&self, questions: &mut [Question]) {
        if self.negated.is_some() {
            questions.iter_mut().for_each(|question| question.limits = question.limits.negated());
        }
    }
}

/// All of a session's answers as the engine sees them. That list only grows, so each is negated once.
fn as_minimized<'s>(negated: &'s mut Option<Vec<Answer>>, answers: &'s [Answer]) -> &'s [Answer] {
    let Some(negated) = negated else { return answers };
    negated.extend(negated_answers(&answers[negated.len()..]));
    negated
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

    fn undecided(&self) -> usize {
        self.solves.undecided()
    }
}
