//! Printing answers that were paid for, and that are in no journal or output file.

use std::fs::File;
use std::io::{self, BufWriter, Write};

use umst::io::write_edges;
use umst::{Answer, Instance};

use crate::exit::{Exit, note};
use crate::output::{STANDARD_OUTPUT, write_whole};

/// Prints the answers as CSV, on standard error if standard output fails.
pub fn print(instance: &Instance, answers: &[Answer]) -> Result<(), Exit> {
    let printed = write_whole(STANDARD_OUTPUT.as_ref(), |out| write(out, instance, answers));
    if !matches!(printed, Ok(true)) {
        show(instance, answers);
    }
    printed.map(drop)
}

/// Writes the answers to standard error. If that has gone too, as a terminal has after a hangup,
/// they go to a new file in the current folder.
pub fn show(instance: &Instance, answers: &[Answer]) {
    if write(&mut io::stderr().lock(), instance, answers).is_err() {
        let name = format!("umst-answers-{}.csv", std::process::id());
        if File::create_new(&name).and_then(|mut file| write(&mut file, instance, answers)).is_ok()
        {
            note(format!("the answers are in {name}"));
        }
    }
}

fn write(out: &mut dyn Write, instance: &Instance, answers: &[Answer]) -> io::Result<()> {
    let edges: Vec<u32> = answers.iter().map(|answer| answer.edge).collect();
    let mut out = BufWriter::new(out);
    write_edges(&mut out, instance, &edges, answers)?;
    out.flush()
}
