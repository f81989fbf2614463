//! Runs and numbers, as people read them.

use std::fmt;

use super::row::RunSpec;

/// One of the ways in which runs differ.
#[derive(Clone, Copy, PartialEq)]
pub enum Facet {
    Source,
    Size,
    Width,
    Placement,
    Costs,
    PredictionError,
    Algorithm,
    Batch,
    Trust,
    Budget,
    Threads,
}

impl RunSpec {
    /// Describes the instance, apart from its seed and the facets in `without`.
    pub fn instance_name(&self, without: &[Facet]) -> String {
        let rounding = if self.unrounded { " (unrounded)" } else { "" };
        let is_placed = !["", "uniform"].contains(&self.placement.as_str());
        let words = [
            (Facet::Source, Some(format!("{}{}{rounding}", self.family, self.file))),
            (
                Facet::Size,
                self.file.is_empty().then(|| format!("{} edges", count(self.size as f64))),
            ),
            (Facet::Width, self.width.map(|width| format!("width {width}"))),
            (Facet::Placement, is_placed.then(|| self.placement.clone())),
            (Facet::Costs, (!self.costs.is_empty()).then(|| format!("{} costs", self.costs))),
            (
                Facet::PredictionError,
                self.prediction_error.map(|x| format!("prediction error {x}")),
            ),
        ];
        join(words, without)
    }

    /// Describes the algorithm and its settings, apart from the facets in `without`.
    pub fn solver_name(&self, without: &[Facet]) -> String {
        let words = [
            (Facet::Algorithm, Some(self.algorithm.clone())),
            (Facet::Algorithm, self.preprocess.then(|| "preprocessed".into())),
            (Facet::Batch, self.batch.map(|batch| format!("batch {batch}"))),
            (Facet::Trust, self.trust.map(|trust| format!("trust {trust}"))),
            (Facet::Budget, self.budget.map(|share| format!("budget {share}"))),
            (Facet::Threads, self.outside.then(|| "timed with its pipe".into())),
            (Facet::Threads, (!self.outside).then(|| plural(self.threads, "thread"))),
        ];
        join(words, without)
    }

    /// The solver's name beside a time by which it is ranked, which for an outside one is its CPU time.
    pub fn ranked_name(&self, without: &[Facet]) -> String {
        match self.outside && !without.contains(&Facet::Threads) {
            true => format!("{}, CPU time", self.algorithm),
            false => self.solver_name(without),
        }
    }
}

impl fmt::Display for RunSpec {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}, seed {}: {}", self.instance_name(&[]), self.seed, self.solver_name(&[]))
    }
}

fn join(words: impl IntoIterator<Item = (Facet, Option<String>)>, without: &[Facet]) -> String {
    let kept = words.into_iter().filter(|(facet, _)| !without.contains(facet));
    kept.filter_map(|(_, word)| word).collect::<Vec<_>>().join(", ")
}

/// Says that so many runs were disturbed, unless none was.
pub fn warning_of_waiting(runs: usize) -> Option<String> {
    (runs > 0).then(|| {
        format!(
            "other work on the machine kept {} waiting, so some wall times are too long: comparisons \
             discount them",
            plural(runs, "run")
        )
    })
}

pub fn plural(number: usize, noun: &str) -> String {
    format!("{} {noun}{}", count(number as f64), if number == 1 { "" } else { "s" })
}

/// With thousands grouped, and a fraction only where it matters.
pub fn count(number: f64) -> String {
    if number < 100.0 || !number.is_finite() {
        return three_digits(number);
    }
    let mut digits = format!("{number:.0}");
    for place in (1..digits.len()).rev().skip(2).step_by(3) {
        digits.insert(place, ',');
    }
    digits
}

pub fn three_digits(number: f64) -> String {
    format!("{number:.2e}").parse().unwrap_or(number).to_string()
}

pub fn short_count(number: f64) -> String {
    scaled(number, &[(1e9, "G"), (1e6, "M"), (1e3, "k"), (1.0, "")])
}

pub fn duration(seconds: f64) -> String {
    scaled(seconds, &[(1.0, " s"), (1e-3, " ms"), (1e-6, " µs")])
}

pub fn memory(bytes: f64) -> String {
    scaled(bytes, &[(1e9, " GB"), (1e6, " MB"), (1e3, " kB")])
}

/// In the first of `units` that the number rounds up to, or else the last.
fn scaled(number: f64, units: &[(f64, &str)]) -> String {
    let reached = units.iter().find(|(unit, _)| number >= 0.9995 * unit);
    let (unit, name) = reached.unwrap_or(&units[units.len() - 1]);
    format!("{}{name}", three_digits(number / unit))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_read_well() {
        let counts = [0.0, 12.345, 999.0, 1000.0, 1234567.4].map(count);
        assert_eq!(counts, ["0", "12.3", "999", "1,000", "1,234,567"]);
        assert_eq!([0.99999, 0.01234, 1e-7].map(duration), ["1 s", "12.3 ms", "0.1 µs"]);
    }
}
