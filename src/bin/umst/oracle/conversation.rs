//! Sending a program its questions and reading its answers, until the run ends or something fails.

use std::time::Duration;

use umst::driver::Driven;
use umst::{Instance, Session};

use super::clock::Clock;
use super::matching::{Matching, failure};
use super::program::{Program, Silence};
use super::protocol::{self, Line};
use crate::exit::{Exit, note};
use crate::signals;

/// After this long without a first answer, the likely cause is worth a hint.
const PATIENCE: Duration = Duration::from_secs(10);

/// How the reading of answers has broken off, as far as that bears on the lines that follow.
#[derive(Clone, Copy, PartialEq)]
pub enum Interruption {
    /// A line was no answer. It may have stood for one, or not.
    Garbled,
    Timeout,
}

pub struct Conversation {
    pub program: Program,
    pub matching: Matching,
    pub clock: Clock,
    pub timeout: Duration,
    pub interruption: Option<Interruption>,
}

impl Conversation {
    pub fn new(
        program: Program,
        session: &Session,
        timeout: Option<Duration>,
        tolerance: f64,
    ) -> Self {
        Self {
            program,
            matching: Matching::new(session, tolerance),
            clock: Clock::new(session.is_asynchronous()),
            timeout: timeout.unwrap_or(Duration::MAX),
            interruption: None,
        }
    }

    /// Answers for as long as there are questions.
    pub fn run(&mut self, instance: &Instance, session: &mut Session) -> Result<(), Exit> {
        let is_whole = session.core().has_small_batches();
        while !session.try_ask()?.is_empty() {
            stop_at_signal()?;
            self.send(instance, session.list_waiting(), is_whole);
            while !self.matching.open.is_empty()
                && let Some(&edge) = session.core().waiting().first()
            {
                // Ctrl-C reaches the program too, whose failure is then only a consequence.
                self.receive(edge, session)
                    .or_else(|failure| stop_at_signal().and(Err(failure)))?;
                stop_at_signal()?;
                // Answers that have arrived together are all taken first, and share one sync.
                if !self.program.has_line() {
                    self.prepare_to_wait(instance, session)?;
                }
            }
        }
        Ok(())
    }

    /// Puts the answers on the disk, and gives an asynchronous run's program its new questions.
    fn prepare_to_wait(&mut self, instance: &Instance, session: &mut Session) -> Result<(), Exit> {
        self.sync_journal(session)?;
        if session.is_asynchronous() {
            let is_whole = session.core().has_small_batches();
            self.send(instance, session.try_ask_more()?, is_whole);
        }
        if session.is_finished() {
            self.withhold_questions();
        }
        Ok(())
    }

    pub fn sync_journal(&mut self, session: &mut Session) -> Result<(), Exit> {
        let outcome = session.sync_journal();
        self.matching.has_journal_failed |= outcome.is_err();
        Ok(outcome?)
    }

    /// Takes back the questions that the program has not been given yet.
    pub fn withhold_questions(&mut self) {
        let withheld = self.program.questions.withhold();
        let open = &mut self.matching.open;
        open.truncate(open.len().saturating_sub(withheld));
    }

    fn send(&mut self, instance: &Instance, edges: &[u32], is_whole: bool) {
        if !edges.is_empty() {
            self.matching.open.extend(edges);
            let lines: Vec<String> =
                edges.iter().map(|&edge| protocol::question(instance, edge)).collect();
            self.program.questions.send(&lines, is_whole);
            self.clock.record_questions(edges);
        }
    }

    /// Takes one answer. If none comes, the error names the `waiting` edge.
    fn receive(&mut self, waiting: u32, session: &mut Session) -> Result<(), Exit> {
        let line = self.next_line().map_err(|message| failure(waiting, message))?;
        self.clock.record_answer(self.matching.tell(line, session)?);
        Ok(())
    }

    fn next_line(&mut self) -> Result<Line, String> {
        let is_first = self.matching.is_tagged.is_none() && self.timeout == Duration::MAX;
        let mut text = self.program.receive(if is_first { PATIENCE } else { self.timeout });
        if is_first && text == Err(Silence::Timeout) {
            note("waiting for the oracle's first answer: it must flush each line");
            text = self.program.receive(self.timeout);
        }
        let text = text.map_err(|silence| {
            self.interruption = match silence {
                Silence::Timeout => Some(Interruption::Timeout),
                Silence::LongLine => Some(Interruption::Garbled),
                Silence::Signal(_) | Silence::Closed => None,
            };
            self.program.explain(&silence, self.timeout)
        })?;
        self.clock.record_line();
        let line = protocol::answer(&text).ok_or_else(|| {
            self.interruption = Some(Interruption::Garbled);
            protocol::complaint(&text)
        })?;
        self.matching.report_rounding(&text, line);
        Ok(line)
    }
}

pub fn stop_at_signal() -> Result<(), Exit> {
    signals::received()
        .map_or(Ok(()), |name| Err(Exit::Oracle(format!("the run was stopped by {name}"))))
}
