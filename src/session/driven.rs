//! What the two kinds of session have in common, for the code that drives either: the oracle's threads,
//! the C interface, the command line and Python.

use super::run::{Pace, Run};
use crate::algorithms::engine::Engine;
use crate::model::answer::Reply;
use crate::model::error::Error;
use crate::model::name::Name;
use crate::platform::memory::reserve;

/// An answer of a session of the type `S`.
pub type AnswerOf<S> = <<S as Driven>::Name as Name>::Answer;

/// The answers of a session that goes no further.
pub struct Paid<A> {
    /// In the order in which they came.
    pub accepted: Vec<A>,
    /// Those that did not fit their limits.
    pub refused: Vec<A>,
}

/// A session of either kind.
pub trait Driven: Sized {
    /// What names its questions.
    type Name: Name;
    /// What asks them.
    type Engine: Engine<Name = Self::Name>;

    /// The bookkeeping that both kinds share.
    fn core(&self) -> &Run<Self::Engine>;

    /// The same, to change it.
    fn core_mut(&mut self) -> &mut Run<Self::Engine>;

    /// Has the run hand out questions, with whatever this kind of session does before and after.
    fn advance(&mut self, pace: Pace) -> Result<(), Error>;

    /// As the session's own `tell`.
    fn tell(&mut self, name: Self::Name, reply: impl Reply) -> Result<(), Error>;

    /// Tells answers that have arrived together, with one write and one sync of the journal. A refused
    /// answer does not stop the others, since all have been paid for. Returns the first error.
    fn tell_all<R: Reply>(
        &mut self,
        answers: impl IntoIterator<Item = (Self::Name, R)>,
    ) -> Result<(), Error> {
        self.core_mut().is_telling_many = true;
        let told = answers.into_iter().map(|(name, reply)| self.tell(name, reply));
        let outcome = told.reduce(Result::and).unwrap_or(Ok(()));
        self.core_mut().is_telling_many = false;
        self.sync_journal().and(outcome)
    }

    /// Waits until the disk has every answer. A driver calls this before it waits for more of a batch.
    fn sync_journal(&mut self) -> Result<(), Error> {
        self.core_mut().answers.sync()
    }

    /// As the session's own `recall`.
    fn recall(&mut self, answers: &[AnswerOf<Self>]) -> Result<(), Error>;

    /// Every accepted answer, unless there is no memory for a copy.
    fn copy_answers(&self) -> Result<Vec<AnswerOf<Self>>, Error> {
        let answers = &self.core().answers;
        let mut copy = Vec::new();
        if !reserve(&mut copy, answers.all().len()) {
            return Err(answers.out_of_memory());
        }
        copy.extend_from_slice(answers.all());
        Ok(copy)
    }

    /// Ends the session. It copies no answer, so it also works when memory has run out.
    fn into_paid(self) -> Paid<AnswerOf<Self>>;

    /// The message of an error of this session, which says where a refused answer has gone.
    fn explain(&self, error: &Error) -> String {
        let is_refusal = matches!(
            error,
            Error::Answer { .. }
                | Error::Inexact { .. }
                | Error::Stalled { .. }
                | Error::Distance { .. }
        );
        let journal = self.core().answers.journal.as_ref().filter(|_| is_refusal);
        match journal.and_then(|journal| journal.note_on_set_aside()) {
            Some(note) => format!("{error}. {note}"),
            None => error.to_string(),
        }
    }

    /// The questions that wait for an answer.
    #[inline]
    fn try_ask(&mut self) -> Result<&[Self::Name], Error> {
        self.advance(Pace::Batches)?;
        Ok(if self.core().is_finished() { &[] } else { self.core().waiting() })
    }

    /// New questions, each only once, so that up to a batch are open.
    fn try_ask_more(&mut self) -> Result<&[Self::Name], Error> {
        self.advance(Pace::Asynchronous)?;
        Ok(if self.core().is_finished() { &[] } else { self.core_mut().batch.list_new() })
    }

    /// All the questions that wait, for a driver that takes over. `try_ask_more` leaves them out.
    fn list_waiting(&mut self) -> &[Self::Name] {
        self.core_mut().batch.list_new();
        self.core().waiting()
    }

    /// Whether the options ask for a new question after each answer.
    fn is_asynchronous(&self) -> bool {
        self.core().pace == Pace::Asynchronous
    }
}
