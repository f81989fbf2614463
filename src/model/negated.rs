//! A maximum forest is a minimum one of the negated weights.

use super::answer::Answer;
use super::error::{Error, check_memory};
use super::problem::{AsProblem, Problem, Shared};
use super::subproblem::Subproblem;

/// The problem of a minimum that stands for the user's problem of a maximum.
pub(crate) struct Negated<'a> {
    original: Shared<'a>,
    lower: Vec<f64>,
    upper: Vec<f64>,
    predictions: Option<Vec<f64>>,
}

impl<'a> Negated<'a> {
    /// Checks the original first, so that an error shows the user's numbers.
    pub fn new(original: Shared<'a>) -> Result<Self, Error> {
        let problem = original.problem();
        problem.check()?;
        let arrays = 2 + usize::from(problem.predictions.is_some());
        check_memory(problem.edges(), (arrays * size_of_val(problem.lower)) as u64)?;
        let lower = negated(problem.upper);
        let upper = negated(problem.lower);
        let predictions = problem.predictions.map(negated);
        Ok(Self { original, lower, upper, predictions })
    }
}

impl AsProblem for Negated<'_> {
    fn problem(&self) -> Problem<'_> {
        Problem {
            lower: &self.lower,
            upper: &self.upper,
            predictions: self.predictions.as_deref(),
            maximize: false,
            ..self.original.problem()
        }
    }
}

pub(crate) fn negated(numbers: &[f64]) -> Vec<f64> {
    numbers.iter().map(|number| -number).collect()
}

pub(crate) fn negated_answers(answers: &[Answer]) -> Vec<Answer> {
    answers.iter().map(|&Answer { edge, value }| Answer { edge, value: value.negated() }).collect()
}

/// A view of some answers as an engine sees them, which is negated if the user seeks a maximum.
#[derive(Clone, Copy)]
pub(crate) struct SignedAnswers<'a> {
    pub answers: &'a [Answer],
    pub is_negated: bool,
}

impl SignedAnswers<'_> {
    pub fn len(self) -> usize {
        self.answers.len()
    }

    pub fn iter(self) -> impl Iterator<Item = Answer> {
        self.answers.iter().map(move |&Answer { edge, value }| Answer {
            edge,
            value: if self.is_negated { value.negated() } else { value },
        })
    }

    /// The answers after the first `count`.
    pub fn after(self, count: usize) -> Self {
        Self { answers: &self.answers[count..], ..self }
    }
}

/// Does `work` on the same subproblem of the negated problem.
pub(crate) fn with_negated<T>(
    subproblem: &Subproblem,
    work: impl FnOnce(&Subproblem) -> Result<T, Error>,
) -> Result<T, Error> {
    let numbers = [subproblem.offsets, subproblem.vertex_offsets].map(Option::unwrap_or_default);
    check_memory(numbers[0].len(), numbers.map(size_of_val).iter().sum::<usize>() as u64)?;
    let [offsets, vertex_offsets] =
        [subproblem.offsets, subproblem.vertex_offsets].map(|offsets| offsets.map(negated));
    // The default cutoff stands for none, whichever forest is sought.
    let has_cutoff = subproblem.cutoff != f64::INFINITY;
    work(&Subproblem {
        offsets: offsets.as_deref(),
        vertex_offsets: vertex_offsets.as_deref(),
        cutoff: if has_cutoff { -subproblem.cutoff } else { f64::INFINITY },
        ..*subproblem
    })
}
