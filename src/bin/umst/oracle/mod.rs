//! Where the answers come from: the file's `weight` column, or an outside program.

mod clock;
mod conversation;
mod ending;
mod feeder;
mod matching;
mod program;
mod protocol;
mod sheet;

use std::time::Duration;

use conversation::Conversation;
use ending::Ending;
use program::Program;
use umst::driver::Driven;
use umst::{Instance, Session};

use crate::exit::{Exit, note};
use crate::signals;

#[derive(clap::Args)]
pub struct OracleArgs {
    /// Start COMMAND once, write it EDGE<tab>SOURCE<tab>TARGET for each query, and read its answer
    #[arg(long = "oracle", value_name = "COMMAND")]
    command: Option<String>,
    /// Fail if the oracle takes longer than this for an answer
    #[arg(long, value_name = "SECONDS", requires = "command", value_parser = seconds)]
    timeout: Option<Duration>,
}

/// Who answers the queries that nobody has paid for yet.
pub enum Oracle<'a> {
    /// A file with every weight.
    File,
    /// The user, in the next run.
    Person,
    Program(&'a str, Option<Duration>),
}

impl<'a> Oracle<'a> {
    /// Chooses the oracle, and gives a new session the answers that are in the file.
    pub fn prepare(
        args: &'a OracleArgs,
        instance: &Instance,
        session: &mut Session,
        tolerance: f64,
    ) -> Result<Self, Exit> {
        let program = args.command.as_ref().map(|command| Self::Program(command, args.timeout));
        let is_full = sheet::is_full(instance);
        if is_full && let Some(program) = program {
            note("every weight is in the file, but with --oracle the program answers instead");
            return Ok(program);
        }
        sheet::check_against_journal(instance, session, tolerance)?;
        if is_full {
            return Ok(Self::File);
        }
        session.recall(&sheet::answers(instance))?;
        Ok(program.unwrap_or(Self::Person))
    }

    /// Answers for as long as it can. A run that needs nothing new starts no program.
    pub fn answer(&self, instance: &Instance, session: &mut Session, tolerance: f64) -> Ending {
        let trusted = |outcome| Ending { outcome, is_trusted: true, has_journal_failed: false };
        let first = match session.try_ask() {
            Ok(&[first, ..]) => first,
            none => return trusted(none.map(drop).map_err(Exit::from)),
        };
        match *self {
            Self::File => {
                trusted(session.run(|edge| instance.weights[edge as usize]).map_err(Exit::from))
            }
            Self::Person => trusted(Err(Exit::Pending)),
            Self::Program(command, timeout) => {
                match signals::defer().and_then(|()| Program::start(command)) {
                    Ok(program) => {
                        let mut conversation =
                            Conversation::new(program, session, timeout, tolerance);
                        let outcome = conversation.run(instance, session);
                        conversation.close(session, outcome)
                    }
                    Err(error) => trusted(Err(Exit::Oracle(format!(
                        "edge {first}: the oracle did not start: {error}"
                    )))),
                }
            }
        }
    }
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let time = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    time.filter(|time| !time.is_zero()).ok_or("give a number of seconds above 0")
}
