//! The lines that pass between umst and an oracle program.

use std::time::Duration;

use umst::{Error, Instance, Interval, Session};

use super::program::{GRACE, Program};
use crate::exit::note;

/// Asks for `edges` at once, and tells the session each answer as it arrives.
pub fn ask(
    program: &mut Program,
    timeout: Option<Duration>,
    instance: &Instance,
    edges: &[u32],
    session: &mut Session,
) -> Result<(), Error> {
    program.send(edges.iter().map(|&edge| question(instance, edge)).collect());
    for (index, &edge) in edges.iter().enumerate() {
        let reply = program.receive(timeout).and_then(|line| answer(&line));
        let is_in_step = reply.is_ok();
        if let Err(error) = session.tell(edge, reply) {
            salvage(program, &edges[index + 1..], is_in_step, session);
            return Err(error);
        }
    }
    Ok(())
}

/// Keeps what the program has ready for the rest of a batch that has failed. After a line that is
/// no answer, nobody knows which edge the next one is for, so such lines are only shown.
fn salvage(program: &mut Program, edges: &[u32], mut is_in_step: bool, session: &mut Session) {
    for &edge in edges {
        let Ok(line) = program.receive(Some(GRACE)) else { return };
        let reply = answer(&line);
        is_in_step &= reply.is_ok();
        if !is_in_step || session.tell(edge, reply).is_err() {
            note(format!("not used: the oracle's line {line:?}, in the place of edge {edge}"));
        }
    }
}

fn question(instance: &Instance, edge: u32) -> String {
    let [source, target] = [&instance.sources, &instance.targets]
        .map(|ends| escape(&instance.label(ends[edge as usize])));
    format!("{edge}\t{source}\t{target}\n")
}

/// A label as one field of one line, escaped as in PostgreSQL's text format.
fn escape(label: &str) -> String {
    label.replace('\\', "\\\\").replace('\t', "\\t").replace('\n', "\\n").replace('\r', "\\r")
}

fn answer(line: &str) -> Result<Interval, String> {
    let numbers: Result<Vec<f64>, _> = line.split_whitespace().map(str::parse).collect();
    match numbers.as_deref() {
        Ok(&[weight]) => Ok(Interval::exact(weight)),
        Ok(&[lower, upper]) => Ok(Interval { lower, upper }),
        _ => Err(format!(
            "it wrote {:?}: answer with WEIGHT or LOWER UPPER, and log to standard error",
            line.chars().take(80).collect::<String>()
        )),
    }
}
