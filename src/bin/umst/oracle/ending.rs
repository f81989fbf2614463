//! The end of a conversation, however the run has ended.
//!
//! The program's input is closed and the rest of its output is read, for two reasons. It may hold answers
//! that have been paid for. And a stray number among untagged answers shows only there, as a line too many.

use std::time::{Duration, Instant};

use umst::Session;
use umst::driver::Driven;

use super::conversation::{Conversation, Interruption, stop_at_signal};
use super::matching::{MIXED, TAG_ALL, show_unused};
use super::program::{GRACE, LINES_READ_AHEAD, Silence};
use super::protocol::{self, Line, quoted};
use crate::exit::{Exit, note};

/// How long the end of untagged answers is waited for at the least, unless the timeout is shorter.
const UNTAGGED_GRACE: Duration = Duration::from_secs(5);
/// A line that is still to come may take this many times as long as the slowest before it.
const SLOWER: u32 = 4;

/// How the answering has ended.
pub struct Ending {
    pub outcome: Result<(), Exit>,
    /// False if the answers that a program gave must not be used.
    pub is_trusted: bool,
    pub has_journal_failed: bool,
}

impl Conversation {
    pub fn close(mut self, session: &mut Session, mut outcome: Result<(), Exit>) -> Ending {
        let (rest, silence) = self.read_rest();
        let first = rest.iter().find_map(|text| protocol::answer(text));
        if self.matching.is_tagged.or(first.map(|line| line.tag.is_some())) == Some(true) {
            outcome = outcome.and(self.use_tagged(&rest, session));
        } else {
            self.use_untagged(&rest, session);
        }
        if outcome.is_ok() {
            outcome = self.let_end(&silence);
        }
        self.warn_of_shifts(&outcome, &silence);
        if outcome.is_err() {
            self.end_program(session);
        }
        outcome = outcome.and(self.sync_journal(session));
        let distrust = self.matching.distrust;
        if let Some(reason) = &distrust {
            let cause = outcome.as_ref().err().and_then(Exit::message);
            let cause = cause.map_or(String::new(), |message| format!("{message}\n  Also, "));
            outcome = Err(Exit::Oracle(format!("{cause}{reason}")));
        }
        let has_journal_failed = self.matching.has_journal_failed;
        Ending { outcome, is_trusted: distrust.is_none(), has_journal_failed }
    }

    /// The lines that come once the input is closed, and why no more did. A run of lines that are
    /// no answers is listed as one, so that a flood of them cannot fill the memory.
    fn read_rest(&mut self) -> (Vec<String>, Silence) {
        self.withhold_questions();
        self.program.questions.close();
        let mut rest = Vec::new();
        let mut since = Instant::now();
        let mut follows_answer = true;
        while rest.len() < self.most_lines() {
            let left = self.patience().checked_sub(since.elapsed()).ok_or(Silence::Timeout);
            let text = match left.and_then(|left| self.program.receive(left)) {
                Ok(text) => text,
                Err(Silence::LongLine) => String::new(),
                Err(silence) => return (rest, silence),
            };
            let is_answer = protocol::answer(&text).is_some();
            if is_answer {
                self.clock.record_line();
                since = Instant::now();
            }
            rest.extend((is_answer || follows_answer).then_some(text));
            follows_answer = is_answer;
        }
        (rest, Silence::Timeout)
    }

    fn most_lines(&self) -> usize {
        2 * self.matching.open.len() + LINES_READ_AHEAD
    }

    /// How long to wait for a line that may never come.
    fn patience(&self) -> Duration {
        let is_untagged = self.matching.is_tagged == Some(false);
        let least = if is_untagged { self.timeout.clamp(GRACE, UNTAGGED_GRACE) } else { GRACE };
        least.max(SLOWER * self.clock.slowest)
    }

    fn use_tagged(&mut self, rest: &[String], session: &mut Session) -> Result<(), Exit> {
        let mut outcome = Ok(());
        for (text, line) in rest.iter().filter_map(|text| Some((text, protocol::answer(text)?))) {
            outcome = outcome.and(if line.tag.is_some() {
                self.matching.tell_late(text, line, session)
            } else {
                show_unused(text);
                let text = quoted(text);
                Err(Exit::Oracle(format!("the oracle wrote {text} without a tag: {TAG_ALL}")))
            });
        }
        outcome
    }

    /// Uses the answers up to the first line whose place is in doubt, and shows the others.
    fn use_untagged(&mut self, rest: &[String], session: &mut Session) {
        // Among untagged answers, a last line such as 12:30 is a time of day.
        let answer = |text: &str| {
            protocol::answer(text).filter(|line| line.tag.is_none() || text.contains(": "))
        };
        let answers: Vec<_> = rest.iter().filter_map(|text| Some((text, answer(text)?))).collect();
        self.check_for_strays(&answers);
        let mut is_in_doubt = match self.interruption {
            Some(Interruption::Garbled) => true,
            // A timeout may mean that a question was skipped, unless every answer has come after all.
            Some(Interruption::Timeout) => answers.len() < self.matching.open.len(),
            None => false,
        };
        for text in rest {
            match answer(text) {
                None => is_in_doubt = true,
                Some(_) if is_in_doubt || self.matching.distrust.is_some() => show_unused(text),
                Some(line) => _ = self.matching.tell_late(text, line, session),
            }
        }
    }

    /// Distrusts all untagged answers if the last lines show that one of them was a stray number.
    fn check_for_strays(&mut self, last: &[(&String, Line)]) {
        if last.iter().any(|(_, line)| line.tag.is_some()) {
            self.matching.distrust = Some(MIXED.into());
        } else if let Some((text, _)) = last.get(self.matching.open.len()) {
            self.matching.distrust.get_or_insert(format!(
                "the oracle wrote more answers than it was asked for (the first too many is {}), \
                 so they may have gone to the wrong edges, and all are set aside: \
                 write one line for each query, log to standard error, or tag the answers",
                quoted(text)
            ));
        }
    }

    fn let_end(&mut self, silence: &Silence) -> Result<(), Exit> {
        match silence {
            Silence::Signal(_) => return stop_at_signal(),
            Silence::Closed => self.program.let_end(),
            _ => self.program.leave_if_ended(),
        }
        Ok(())
    }

    /// A program that is being ended may write anything. So only a whole line with the tag of a waiting
    /// edge is used, and any other answer is shown.
    fn end_program(&mut self, session: &mut Session) {
        let most = self.most_lines();
        let matching = &mut self.matching;
        self.program.end(most, |text, is_whole| {
            let Some(line) = protocol::answer(text) else { return };
            let is_waiting = line.tag.is_some_and(|edge| session.core().waiting().contains(&edge));
            if is_whole && is_waiting && matching.is_tagged != Some(false) {
                _ = matching.tell_late(text, line, session);
            } else {
                show_unused(text);
            }
        });
    }

    /// A program that did not come to a clean end may have owed the line that would show a shift.
    fn warn_of_shifts(&mut self, outcome: &Result<(), Exit>, silence: &Silence) {
        let is_clean = *silence == Silence::Closed
            && self.matching.open.is_empty()
            && (outcome.is_err() || self.program.has_succeeded());
        if self.matching.is_tagged == Some(false) && self.matching.distrust.is_none() && !is_clean {
            let how = if outcome.is_ok() {
                "did not exit with status 0 once its input ended"
            } else {
                "broke off"
            };
            note(format!(
                "the oracle {how}, so a stray number among its answers would have gone unnoticed: \
                 answers of the form `EDGE: WEIGHT` rule that out"
            ));
        }
    }
}
