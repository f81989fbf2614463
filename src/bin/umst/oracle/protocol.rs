//! The lines that pass between umst and an oracle program.

use std::sync::Once;

use umst::io::rounding_warning;
use umst::{Instance, Interval};

use crate::exit::{note, warn};

/// A line that reads as an answer.
#[derive(Clone, Copy)]
pub struct Line {
    /// The edge that it names, if it names one.
    pub tag: Option<u32>,
    pub value: Interval,
}

pub fn question(instance: &Instance, edge: u32) -> String {
    let [source, target] = [&instance.sources, &instance.targets]
        .map(|ends| escape(&instance.label(ends[edge as usize])));
    format!("{edge}\t{source}\t{target}\n")
}

/// A label as one field of one line, escaped as in PostgreSQL's text format.
fn escape(label: &str) -> String {
    label.replace('\\', "\\\\").replace('\t', "\\t").replace('\n', "\\n").replace('\r', "\\r")
}

/// Reads `WEIGHT` or `LOWER UPPER`, either of which may follow `EDGE:`.
pub fn answer(text: &str) -> Option<Line> {
    let (tag, numbers) = match text.split_once(':') {
        Some((tag, rest)) => (Some(tag.trim().parse().ok()?), rest),
        None => (None, text),
    };
    let has_digits = numbers.contains(|it: char| it.is_ascii_digit());
    let numbers: Result<Vec<f64>, _> = numbers.split_whitespace().map(str::parse).collect();
    match numbers.as_deref() {
        // A number that has overflowed must not pass for the word that says that there is no such edge.
        Ok(&[weight]) if weight.is_infinite() && has_digits => None,
        Ok(&[weight]) => Some(Line { tag, value: Interval::exact(weight) }),
        Ok(&[lower, upper]) => Some(Line { tag, value: Interval { lower, upper } }),
        _ => None,
    }
}

/// Shows the answer in `text` if it has a whole number that a double cannot hold. The session and the journal
/// get the rounded number, so nothing else keeps the digits that were paid for.
pub fn report_rounding(text: &str, edge: u32) {
    static EXPLAINED: Once = Once::new();
    let numbers = text.split_once(':').map_or(text, |(_, numbers)| numbers).trim();
    let mut words = numbers.split_whitespace();
    if let Some(warning) = words.find_map(|word| rounding_warning(word, word.parse().ok()?)) {
        EXPLAINED.call_once(|| warn(format!("edge {edge}: the oracle's answer {warning}")));
        note(format!("edge {edge}: the answer before rounding is {numbers}"));
    }
}

/// Why a line is no answer, and what to do about it.
pub fn complaint(text: &str) -> String {
    let is_answer = |text: String| answer(&text).is_some();
    let remedy = if is_answer(text.replace(',', "."))
        || is_answer(text.replace('.', "").replace(',', "."))
    {
        "that looks like a decimal comma: write a decimal point and no other mark, \
         as most programs do with LC_ALL=C, and a blank between two limits"
    } else {
        "answer with WEIGHT or LOWER UPPER, each of which may follow `EDGE: `, \
         and log to standard error"
    };
    format!("it wrote {}: {remedy}", quoted(text))
}

pub fn quoted(text: &str) -> String {
    format!("{:?}", text.chars().take(80).collect::<String>())
}
