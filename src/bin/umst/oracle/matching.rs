//! Which edge each of a program's answers is for, and whether those answers can be trusted.
//!
//! A tagged answer names its edge. One without a tag is for the oldest open question, so a single stray
//! number shifts all that follow. The first answer decides which form the program uses.

use std::collections::VecDeque;

use umst::driver::Driven;
use umst::{Answer, Error, Session};

use super::protocol::{self, Line, quoted};
use crate::exit::{Exit, note};
use crate::memory;

pub const TAG_ALL: &str = "tag every answer or none, and log to standard error";
pub const MIXED: &str = "the oracle's answers without a tag may be stray lines, and are set aside: \
                         tag every answer or none";

pub struct Matching {
    /// Whether the answers are tagged, once one has come.
    pub is_tagged: Option<bool>,
    /// The open questions, oldest first. With tags only their number counts.
    pub open: VecDeque<u32>,
    /// Why none of the program's answers can be trusted, if that is so.
    pub distrust: Option<String>,
    pub has_journal_failed: bool,
    /// How many answers the session had before the program was asked.
    earlier: usize,
    tolerance: f64,
}

impl Matching {
    pub fn new(session: &Session, tolerance: f64) -> Self {
        Self {
            is_tagged: None,
            open: VecDeque::new(),
            distrust: None,
            has_journal_failed: false,
            earlier: session.answers().len(),
            tolerance,
        }
    }

    /// Gives an answer to the session, and returns its edge.
    pub fn tell(&mut self, line: Line, session: &mut Session) -> Result<u32, Exit> {
        self.check_form(line, session)?;
        let oldest = self.open.pop_front();
        let edge = line.tag.or(oldest).expect("an untagged line has an open question");
        let outcome = session.tell(edge, line.value);
        let is_unwritten = matches!(outcome, Err(Error::Journal { .. }));
        let is_kept = matches!(outcome, Ok(()) | Err(Error::TooManyViolations { .. }));
        if is_unwritten || (is_kept && !session.has_journal()) {
            memory::remember(Answer { edge, value: line.value });
        }
        self.has_journal_failed |= is_unwritten;
        match outcome {
            Ok(()) => Ok(edge),
            Err(Error::NotAsked { .. }) => Err(failure(edge, self.unasked(edge, line, session))),
            Err(error @ Error::Journal { .. }) => Err(error.into()),
            Err(error) => {
                if let Error::Stalled { .. } = error {
                    note(format!("not used: the answer {} for edge {edge}", line.value));
                }
                Err(Exit::Oracle(session.explain(&error)))
            }
        }
    }

    /// Does the same for a line that comes after the run has ended. The line is shown unless the session
    /// has its answer, which it also has if the answer was refused or the journal could not take it.
    pub fn tell_late(&mut self, text: &str, line: Line, session: &mut Session) -> Result<(), Exit> {
        self.report_rounding(text, line);
        let held = |session: &Session| session.answers().len() + session.core().refused_count();
        let before = held(session);
        let outcome = self.tell(line, session).map(drop);
        if held(session) == before && outcome.is_err() {
            show_unused(text);
        }
        outcome
    }

    /// Shows a line, before it is told, if a number in it had to be rounded.
    pub fn report_rounding(&self, text: &str, line: Line) {
        if let Some(edge) = line.tag.or(self.open.front().copied()) {
            protocol::report_rounding(text, edge);
        }
    }

    /// Refuses a line whose form is not that of the first answer.
    fn check_form(&mut self, line: Line, session: &Session) -> Result<(), Exit> {
        if *self.is_tagged.get_or_insert(line.tag.is_some()) == line.tag.is_some() {
            return Ok(());
        }
        if line.tag.is_some() {
            self.distrust = Some(MIXED.into());
        }
        let edge = line.tag.or(session.core().waiting().first().copied()).unwrap_or_default();
        Err(failure(edge, format!("its answer {} mixes the two forms: {TAG_ALL}", line.value)))
    }

    /// The complaint about a tag that names an edge which is not waiting.
    fn unasked(
        &mut self,
        edge: u32,
        Line { value: second, .. }: Line,
        session: &Session,
    ) -> String {
        let contradicts = |answer: &Answer| {
            let gap = (second.lower - answer.value.upper).max(answer.value.lower - second.upper);
            answer.edge == edge && gap > self.tolerance
        };
        let Some(position) = session.answers().iter().rposition(contradicts) else {
            return format!(
                "it answered {second}, but that edge is not waiting: answer each question once"
            );
        };
        if position >= self.earlier {
            self.distrust = Some("all the answers of this run are set aside".into());
        }
        let first = session.answers()[position].value;
        format!("the answers {first} and {second} contradict each other: answer each question once")
    }
}

pub fn failure(edge: u32, message: String) -> Exit {
    Exit::Oracle(Error::Oracle { edge, message }.to_string())
}

pub fn show_unused(text: &str) {
    note(format!("not used: the oracle's line {}", quoted(text)));
}
