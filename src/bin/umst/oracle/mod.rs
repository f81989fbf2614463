//! Where the answers come from: the file's `weight` column, or an outside program.

mod program;
mod protocol;

use std::time::Duration;

use program::Program;
use umst::{Error, Instance, Session};

use crate::exit::{Exit, note};

#[derive(clap::Args)]
pub struct OracleArgs {
    /// Start COMMAND once, write it EDGE<tab>SOURCE<tab>TARGET for each query, and read its answer
    #[arg(long = "oracle", value_name = "COMMAND")]
    command: Option<String>,
    /// Fail if the oracle takes longer than this for an answer
    #[arg(long, value_name = "SECONDS", requires = "command", value_parser = seconds)]
    timeout: Option<Duration>,
}

pub struct Oracle<'a> {
    args: &'a OracleArgs,
    instance: &'a Instance,
    /// The weights to take from the file.
    weights: &'a [f64],
    /// Started at its first question, so that a run which the journal covers starts nothing.
    program: Option<Program>,
}

impl<'a> Oracle<'a> {
    /// A weight in the file has been paid for, so a program is asked only for the empty cells.
    /// If there are none, the user can only have meant it to answer everything.
    pub fn new(args: &'a OracleArgs, instance: &'a Instance) -> Self {
        let mut weights = &instance.weights[..];
        if args.command.is_some() && !weights.iter().any(|weight| weight.is_nan()) {
            note("every weight is in the file, but with --oracle the program answers instead");
            weights = &[];
        }
        Self { args, instance, weights, program: None }
    }

    pub fn was_asked(&self) -> bool {
        self.program.is_some()
    }

    /// Answers for as long as it can, and returns the edges that are left to measure by hand.
    pub fn answer(&mut self, session: &mut Session) -> Result<Vec<u32>, Exit> {
        loop {
            let missing = self.answer_from_file(session)?;
            let Some(command) = self.args.command.as_ref().filter(|_| !missing.is_empty()) else {
                self.program.iter_mut().for_each(Program::finish);
                return Ok(missing);
            };
            let program = match &mut self.program {
                Some(program) => program,
                None => self.program.insert(Program::start(command).map_err(|error| {
                    Exit::Oracle(format!("edge {}: the oracle did not start: {error}", missing[0]))
                })?),
            };
            protocol::ask(program, self.args.timeout, self.instance, &missing, session).map_err(
                |error| match error {
                    Error::Journal { .. } => Exit::usage(error),
                    _ => Exit::Oracle(error.to_string()),
                },
            )?;
        }
    }

    /// Goes on until a batch has edges without a weight, and returns those.
    fn answer_from_file(&self, session: &mut Session) -> Result<Vec<u32>, Error> {
        let (mut batch, mut missing) = (Vec::new(), Vec::new());
        loop {
            batch.extend(session.ask().iter().copied());
            let is_over = batch.is_empty();
            for edge in batch.drain(..) {
                match self.weights.get(edge as usize) {
                    Some(&weight) if !weight.is_nan() => session.tell(edge, weight)?,
                    _ => missing.push(edge),
                }
            }
            if is_over || !missing.is_empty() {
                return Ok(missing);
            }
        }
    }
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let time = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    time.filter(|time| !time.is_zero()).ok_or("give a number of seconds above 0")
}
