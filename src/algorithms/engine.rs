//! What a session drives: something that asks questions and is told their answers.

use crate::model::error::Error;
use crate::model::interval::Interval;
use crate::model::name::Name;

/// A query that an engine wants.
#[derive(Clone, Copy)]
pub struct Question<N = u32> {
    /// What the user calls it: the number of an edge, or a pair of items.
    pub name: N,
    /// A number that the engine may use to find the edge again.
    pub index: u32,
    /// What is known of the weight so far.
    pub limits: Interval,
    pub cost: f64,
}

/// Decides what to ask next. A question is *open* from when it is asked until its answer is told.
pub trait Engine: Send {
    type Name: Name;

    /// Runs until it needs answers, and appends its questions to an empty list. If it appends none,
    /// it has finished. No question may be open at the call. The new ones may be answered in any
    /// order.
    ///
    /// After an error, the questions that it has appended are open, and another call goes on.
    fn ask(&mut self, questions: &mut Vec<Question<Self::Name>>) -> Result<(), Error>;

    /// Takes the list of open questions, and appends any others that it will need whatever their
    /// answers are. It may change the `index` of the open ones.
    fn ask_more(&mut self, questions: &mut Vec<Question<Self::Name>>) -> Result<(), Error>;

    /// Takes an answer that fits the limits of its question.
    fn tell(&mut self, question: &Question<Self::Name>, answer: Interval);

    /// How far outside the limits of its question rounding alone can have put an answer. The session asks
    /// only about an answer that does not lie strictly within them.
    fn rounding_allowance(&self, _question: &Question<Self::Name>, _answer: Interval) -> f64 {
        0.0
    }

    /// The most memory that its next steps take without checking that it is there. The session keeps so
    /// much free.
    fn working_bytes(&self) -> u64 {
        0
    }

    /// How many edges it has yet to decide.
    fn undecided(&self) -> usize;
}
