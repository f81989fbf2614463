//! The value or spelling that stands for "no edge".

use super::Input;
use super::error::excerpt;
use super::mirrors::remove_edges;
use super::number::Notation;

/// The weight of an absent edge until it is removed. It is a NaN with a payload, which no parser returns.
pub(super) const NO_EDGE: f64 = f64::from_bits(f64::NAN.to_bits() | 1);

/// The value of `--absent`. A number matches cells by its value, and other text by its spelling.
#[derive(Clone, Copy, Default)]
pub(super) struct Absent<'a> {
    number: Option<f64>,
    /// The text, if it is no number.
    pub spelling: Option<&'a str>,
}

impl<'a> Absent<'a> {
    pub fn new(given: Option<&'a str>) -> Self {
        let Some(text) = given.map(str::trim) else { return Self::default() };
        let parse = |mark| Notation::Found(mark).parse(text.as_bytes()).ok()?;
        let number = parse('.').or_else(|| parse(',')).filter(|number| !number.is_nan());
        Self { number, spelling: number.is_none().then_some(text) }
    }

    pub fn is_spelled(self, cell: &[u8]) -> bool {
        self.spelling.is_some_and(|spelling| spelling.as_bytes().eq_ignore_ascii_case(cell))
    }

    /// Whether `cell` stands for no edge, by its spelling or its value.
    pub fn matches_cell(self, cell: &[u8], notation: Notation) -> bool {
        self.is_spelled(cell)
            || (self.number.is_some() && notation.parse(cell).is_ok_and(|it| it == self.number))
    }

    /// Whether a weight that has been read stands for no edge.
    pub fn matches(self, weight: f64) -> bool {
        self.number == Some(weight) || weight.to_bits() == NO_EDGE.to_bits()
    }

    /// Removes the edges with such a weight. Their ends stay vertices.
    pub fn remove(self, input: &mut Input) {
        if self.number.is_some() || self.spelling.is_some() {
            let weights = input.instance.weights.iter().enumerate();
            let absent = weights.filter(|&(_, &weight)| self.matches(weight)).map(|(edge, _)| edge);
            let absent = absent.collect();
            remove_edges(&mut input.instance, &absent);
        }
    }
}

/// The remedy for a cell that is no weight.
pub(super) fn remedy(cell: &[u8]) -> String {
    let shown = excerpt(cell).replace(['`', '\''], "");
    let is_bare = |letter: char| letter.is_alphanumeric() || "+-./".contains(letter);
    let quote = if !shown.is_empty() && shown.chars().all(is_bare) { "" } else { "'" };
    format!("give --absent {quote}{shown}{quote} if that means no edge")
}
