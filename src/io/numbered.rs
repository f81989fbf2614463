//! What the formats share that declare their size and number their vertices.

use super::error::{ReadError, excerpt};
use super::rounding::RoundedNumbers;
use super::{Format, Input, limits};
use crate::model::instance::{Instance, Labels};

/// A graph with plain weights that is being read.
pub(super) struct NumberedGraph {
    instance: Instance,
    pub rounded: RoundedNumbers,
}

impl NumberedGraph {
    /// Checks the declared size against the limits. It reserves no memory, since the header may be wrong.
    pub fn new(vertices: u64, edges: u64) -> Result<Self, ReadError> {
        limits::check_size(vertices, edges)?;
        let mut instance = Instance { vertices: vertices as u32, ..Instance::default() };
        instance.labels.first = 1;
        Ok(Self { instance, rounded: RoundedNumbers::default() })
    }

    /// Gives the vertices these labels in place of their numbers from 1.
    pub fn labelled(mut self, labels: Labels) -> Self {
        self.instance.labels = labels;
        self
    }

    /// Makes sure that `vertex` exists, in a format that declares no count.
    pub fn include(&mut self, vertex: u32) {
        self.instance.vertices = self.instance.vertices.max(vertex + 1);
    }

    pub fn edges(&self) -> u64 {
        self.instance.edges() as u64
    }

    pub fn vertices(&self) -> u32 {
        self.instance.vertices
    }

    pub fn reserve(&mut self, edges: usize) -> Result<(), ReadError> {
        limits::reserve(&mut self.instance, edges)
    }

    /// Adds an edge as the file spells it. Without a weight it weighs 1.
    pub fn parse_edge(&mut self, ends: [&str; 2], weight: Option<&str>) -> Result<(), ReadError> {
        let edge = self.instance.edges();
        let place = |error: ReadError| error.on_edge(edge);
        let [source, target] = ends.map(|end| vertex(end, self.vertices()).map_err(place));
        let source = source?;
        let target = target?;
        let weight = weight.map_or(Ok(1.0), |word| self.parse_weight(word)).map_err(place)?;
        self.push(source, target, weight)
    }

    pub fn parse_weight(&mut self, word: &str) -> Result<f64, ReadError> {
        finite(word, &mut self.rounded)
    }

    /// Adds an edge between vertices that are counted from 0.
    #[inline]
    pub fn push(&mut self, source: u32, target: u32, weight: f64) -> Result<(), ReadError> {
        limits::grow(&mut self.instance, 1)?;
        self.instance.sources.push(source);
        self.instance.targets.push(target);
        self.instance.lower.push(weight);
        self.instance.upper.push(weight);
        self.instance.weights.push(weight);
        Ok(())
    }

    pub fn finish(self, format: Format) -> Input {
        Input::new(self.instance, format, self.rounded)
    }
}

/// The vertex, counted from 0, that a file calls `word`.
pub(super) fn vertex(word: &str, vertices: u32) -> Result<u32, ReadError> {
    match word.parse::<u32>() {
        Ok(number) if (1..=vertices).contains(&number) => Ok(number - 1),
        _ => Err(ReadError::value(format!(
            "vertex {} is not between 1 and the declared count of {vertices}: \
             number the vertices from 1, or correct the header",
            excerpt(word)
        ))),
    }
}

/// A count in a header.
pub(super) fn count(word: &str) -> Result<u64, ReadError> {
    word.parse().map_err(|_| expected("a whole number as a count", word))
}

/// Parses a weight or a coordinate, and records it in `rounded` if a double cannot hold it.
pub(super) fn finite(word: &str, rounded: &mut RoundedNumbers) -> Result<f64, ReadError> {
    // Fortran writes the exponent of a double with a D.
    let number = word.parse::<f64>().or_else(|_| word.replace(['D', 'd'], "e").parse());
    let number = number.ok().filter(|number| number.is_finite()).ok_or_else(|| {
        ReadError::value(format!("{} is not a finite number: give one such as 2.5", excerpt(word)))
    })?;
    rounded.check(word.as_bytes(), number);
    Ok(number)
}

pub(super) fn check_count(things: &str, declared: u64, found: u64) -> Result<(), ReadError> {
    if found == declared { Ok(()) } else { Err(ReadError::count(things, declared, found)) }
}

/// The words of a line. No line that is read this way has more than five.
pub(super) fn words(line: &str) -> Vec<&str> {
    line.split_ascii_whitespace().take(6).collect()
}

/// The error for text that is not `what` the format has in its place.
pub(super) fn expected(what: &str, found: &str) -> ReadError {
    ReadError::syntax(format!("expected {what}, but found {}", excerpt(found)))
}

/// The error for a file that ends without `what` it must have.
pub(super) fn missing(what: &str) -> ReadError {
    ReadError::syntax(format!(
        "the file has no {what}: check that it is complete, and that --format is right"
    ))
}
