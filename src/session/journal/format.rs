//! The lines of a journal, whose fields are separated by tabs.
//!
//! The first is `umst-journal VERSION FINGERPRINT SEED BOUND`. Each further one is `EDGE LOWER UPPER` in
//! version 1, which is for listed edges, and `ITEM ITEM DISTANCE` in version 2, which is for items.

use crate::model::interval::Interval;
use crate::model::items::{Pair, in_order};
use crate::model::name::Name;

pub const MAGIC: &str = "umst-journal\t";
const NO_BOUND: &str = "-";

/// The format for questions that have names of the type `N`.
pub struct Format<N> {
    version: &'static str,
    /// What goes into the fingerprint.
    identity: &'static str,
    /// How the answers that have been set aside can be used after all.
    pub remedy: &'static str,
    pub line: fn(N, Interval) -> String,
    read: fn([&str; 3]) -> Option<(N, Interval)>,
}

pub const EDGES: Format<u32> = Format {
    version: "1",
    identity: "the edges and limits",
    remedy: "if the limits were at fault, give them to a run with the right ones",
    line: |edge, value| format!("{edge}\t{:?}\t{:?}\n", value.lower, value.upper),
    read: |[edge, lower, upper]| {
        let value = Interval { lower: lower.parse().ok()?, upper: upper.parse().ok()? };
        Some((edge.parse().ok()?, value))
    },
};

pub const ITEMS: Format<Pair> = Format {
    version: "2",
    identity: "the number of items and the key",
    remedy: "if the bound was at fault, append that file to the journal",
    line: |[first, second], value| format!("{first}\t{second}\t{:?}\n", value.lower),
    read: |[first, second, distance]| {
        let pair = in_order([first.parse().ok()?, second.parse().ok()?]);
        Some((pair, Interval::exact(distance.parse().ok()?)))
    },
};

/// The first line of a new journal.
pub struct Header {
    pub fingerprint: String,
    pub seed: u64,
    pub bound: Option<f64>,
}

/// What a journal held when it was opened.
pub struct History<N: Name> {
    pub seed: u64,
    pub bound: Option<f64>,
    pub answers: Vec<N::Answer>,
}

impl<N: Name> Format<N> {
    pub fn first_line(&self, Header { fingerprint, seed, bound }: &Header) -> String {
        let bound = bound.map_or(NO_BOUND.into(), |bound| bound.to_string());
        format!("{MAGIC}{}\t{fingerprint}\t{seed}\t{bound}\n", self.version)
    }

    pub fn parse(
        &self,
        text: &str,
        fingerprint: &str,
        fits: impl Fn(&N::Answer) -> bool,
    ) -> Result<History<N>, String> {
        let damaged = |line: usize| format!("line {line} is damaged: correct it or delete it");
        let mut lines = text.lines();
        let header: Vec<&str> = lines.next().unwrap_or_default().split('\t').collect();
        if let Some(version) = header.get(1).filter(|&&version| version != self.version) {
            return Err(other_version(version));
        }
        let [_, _, found, seed, bound] = header[..] else { return Err(damaged(1)) };
        if found != fingerprint {
            let identity = self.identity;
            return Err(format!(
                "it belongs to another instance: restore {identity}, or start a new journal"
            ));
        }
        let seed = seed.parse().map_err(|_| damaged(1))?;
        let bound =
            (bound != NO_BOUND).then(|| bound.parse()).transpose().map_err(|_| damaged(1))?;
        let answer = |(number, line)| match self.answer(line) {
            Some(answer) if fits(&answer) => Ok(answer),
            Some(_) => Err(format!(
                "line {number} does not fit the problem: give the tolerance of the run that wrote it, \
                 or correct or delete that line"
            )),
            None => Err(damaged(number)),
        };
        Ok(History {
            seed,
            bound,
            answers: (2..).zip(lines).map(answer).collect::<Result<_, _>>()?,
        })
    }

    fn answer(&self, line: &str) -> Option<N::Answer> {
        let fields = line.split('\t').collect::<Vec<&str>>().try_into().ok()?;
        (self.read)(fields).map(|(name, value)| name.answer(value))
    }
}

fn other_version(version: &str) -> String {
    let problem = match version {
        "1" => "which is for a list of edges: start a new journal",
        "2" => "which is for items and their distances: start a new journal",
        _ => "and this umst reads 1 and 2: upgrade umst",
    };
    format!("it has format version {version}, {problem}")
}
