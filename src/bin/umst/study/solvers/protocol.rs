//! The lines that umst and an outside solver exchange, which `docs/studies.md` describes.

use std::io::{self, BufRead, BufReader, BufWriter, Read, Write};
use std::sync::{Mutex, PoisonError};

use fixedbitset::FixedBitSet;

use crate::study::source::query_cost;
use crate::study::totals::QueryTotals;
use umst::Instance;

/// A line may name each edge once, with a number of ten digits and a generous gap.
const BYTES_PER_EDGE: usize = 16;
const SHOWN: usize = 60;

/// What a solver has asked so far. It pays for each edge as often as it asks.
#[derive(Clone)]
pub struct QueryLog {
    pub asked: FixedBitSet,
    pub totals: QueryTotals,
}

impl QueryLog {
    pub fn new(edges: usize) -> Self {
        Self { asked: FixedBitSet::with_capacity(edges), totals: QueryTotals::default() }
    }

    fn charge(&mut self, edges: &[u32], instance: &Instance) {
        self.asked.extend(edges.iter().map(|&edge| edge as usize));
        self.totals.rounds += 1;
        self.totals.queries += edges.len();
        edges.iter().for_each(|&edge| self.totals.cost += query_cost(instance, edge as usize));
    }
}

/// Answers the solver until it names its forest, or its output ends.
///
/// A write fails only if the solver has closed its input. What it then writes, or that it writes
/// nothing, tells more about that than the error does.
pub fn converse(
    input: impl Write,
    output: impl Read,
    instance: &Instance,
    with_predictions: bool,
    log: &Mutex<QueryLog>,
) -> Result<Option<Vec<u32>>, String> {
    let mut input = BufWriter::with_capacity(1 << 16, input);
    let mut output = BufReader::new(output);
    _ = write_graph(
        &mut input,
        instance,
        instance.predictions.as_deref().filter(|_| with_predictions),
    );
    let mut line = Vec::new();
    let longest = 4096 + BYTES_PER_EDGE * instance.edges();
    loop {
        line.clear();
        _ = output.by_ref().take(longest as u64).read_until(b'\n', &mut line);
        match line.trim_ascii() {
            _ if line.is_empty() => return Ok(None),
            _ if line.len() == longest => {
                return Err(format!("it wrote a line of over {longest} bytes"));
            }
            [] => {}
            [b'!', forest @ ..] => return edges(forest, instance).map(Some),
            [b'?', questions @ ..] => {
                let edges = edges(questions, instance)?;
                log.lock().unwrap_or_else(PoisonError::into_inner).charge(&edges, instance);
                _ = write_numbers(
                    &mut input,
                    edges.iter().map(|&edge| instance.weights[edge as usize]),
                )
                .and_then(|()| input.flush());
            }
            other => {
                let start = in_one_line(&other[..other.len().min(SHOWN)]);
                return Err(format!(
                    "it wrote `{start}`: start each line with ? or !, and log to standard error"
                ));
            }
        }
    }
}

fn write_graph(
    out: &mut impl Write,
    instance: &Instance,
    predictions: Option<&[f64]>,
) -> io::Result<()> {
    writeln!(out, "{} {}", instance.vertices, instance.edges())?;
    for edge in 0..instance.edges() {
        write!(out, "{} {} ", instance.sources[edge], instance.targets[edge])?;
        let numbers = [instance.lower[edge], instance.upper[edge], query_cost(instance, edge)];
        write_numbers(out, numbers.into_iter().chain(predictions.map(|all| all[edge])))?;
    }
    out.flush()
}

/// One line. Each number has the fewest digits that give it back exactly.
fn write_numbers(out: &mut impl Write, numbers: impl Iterator<Item = f64>) -> io::Result<()> {
    let mut digits = zmij::Buffer::new();
    for (place, number) in numbers.enumerate() {
        write!(out, "{}{}", if place > 0 { " " } else { "" }, digits.format(number))?;
    }
    writeln!(out)
}

fn edges(list: &[u8], instance: &Instance) -> Result<Vec<u32>, String> {
    let edge = |word: &[u8]| {
        let number = str::from_utf8(word).ok().and_then(|word| word.parse::<u32>().ok());
        number.filter(|&edge| (edge as usize) < instance.edges()).ok_or_else(|| {
            let word = in_one_line(&word[..word.len().min(SHOWN)]);
            format!(
                "it named the edge `{word}`: the {} edges are numbered from 0",
                instance.edges()
            )
        })
    };
    list.split(u8::is_ascii_whitespace).filter(|word| !word.is_empty()).map(edge).collect()
}

/// The text with nothing that a terminal would obey, or that would break a row of the results.
pub fn in_one_line(bytes: &[u8]) -> String {
    let text = String::from_utf8_lossy(bytes).replace(char::is_control, " ");
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}
