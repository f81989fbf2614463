//! The lines of a journal, whose fields are separated by tabs.
//!
//! The first is `umst-journal VERSION FINGERPRINT SEED BOUND`, and in version 3 then `GRAPH`. Each further one is
//! `EDGE LOWER UPPER` in versions 1 and 3, which are for listed edges, and `ITEM ITEM DISTANCE` in version 2,
//! which is for items.

use crate::model::interval::Interval;
use crate::model::items::{Pair, in_order};
use crate::model::name::Name;

pub const MAGIC: &str = "umst-journal\t";
/// Where the fingerprint starts. Every version so far has one digit.
pub const FINGERPRINT_OFFSET: u64 = MAGIC.len() as u64 + 2;
const NO_BOUND: &str = "-";

/// The format for questions that have names of the type `N`.
pub struct Format<N> {
    /// The versions that it reads. It writes the first.
    versions: &'static [&'static str],
    /// What goes into the fingerprint.
    identity: &'static str,
    /// How the answers that have been set aside can be used after all.
    pub remedy: &'static str,
    pub line: fn(N, Interval) -> String,
    read: fn([&str; 3]) -> Option<(N, Interval)>,
}

pub const EDGES: Format<u32> = Format {
    versions: &["3", "1"],
    identity: "the edges and their labels or key",
    remedy: "if the limits were at fault, append that file to the journal so as not to pay again, and go on \
             with soft limits or with new ones",
    line: |edge, value| format!("{edge}\t{:?}\t{:?}\n", value.lower, value.upper),
    read: |[edge, lower, upper]| {
        let value = Interval { lower: lower.parse().ok()?, upper: upper.parse().ok()? };
        Some((edge.parse().ok()?, value))
    },
};

pub const ITEMS: Format<Pair> = Format {
    versions: &["2"],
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
    /// For listed edges: a hash like the fingerprint, except that it leaves out the limits.
    pub graph: Option<String>,
    /// Whether a journal that exists is taken although it has other limits.
    pub takes_new_limits: bool,
}

/// How a journal that exists compares with the problem.
#[derive(Clone, Copy, PartialEq)]
pub enum Match {
    Same,
    OtherLimits,
    /// Its fingerprint differs, and it has no hash of the graph alone.
    Unknown,
}

/// What a journal held when it was opened.
pub struct History<N: Name> {
    pub seed: u64,
    pub bound: Option<f64>,
    pub answers: Vec<N::Answer>,
    pub found: Match,
}

impl<N: Name> Format<N> {
    pub fn first_line(&self, Header { fingerprint, seed, bound, graph, .. }: &Header) -> String {
        let bound = bound.map_or(NO_BOUND.into(), |bound| bound.to_string());
        let graph = graph.as_ref().map_or(String::new(), |graph| format!("\t{graph}"));
        format!("{MAGIC}{}\t{fingerprint}\t{seed}\t{bound}{graph}\n", self.versions[0])
    }

    /// `check` says why an answer cannot be one for this problem.
    pub fn parse(
        &self,
        text: &str,
        header: &Header,
        check: impl Fn(&N::Answer) -> Result<(), String>,
    ) -> Result<History<N>, String> {
        let damaged = |line: usize| format!("line {line} is damaged: correct it or delete it");
        let mut lines = text.lines();
        let fields: Vec<&str> = lines.next().unwrap_or_default().split('\t').collect();
        if let Some(version) = fields.get(1).filter(|version| !self.versions.contains(version)) {
            return Err(other_version(version));
        }
        let (fingerprint, seed, bound, graph) = match fields[..] {
            [_, "3", fingerprint, seed, bound, graph] => (fingerprint, seed, bound, Some(graph)),
            [_, "1" | "2", fingerprint, seed, bound] => (fingerprint, seed, bound, None),
            _ => return Err(damaged(1)),
        };
        let found = self.compare(header, fingerprint, graph)?;
        let seed = seed.parse().map_err(|_| damaged(1))?;
        let bound =
            (bound != NO_BOUND).then(|| bound.parse()).transpose().map_err(|_| damaged(1))?;
        let answer = |(number, line)| {
            let answer = self.answer(line).ok_or_else(|| damaged(number))?;
            check(&answer).map(|()| answer).map_err(|reason| format!("line {number}: {reason}"))
        };
        let answers = (2..).zip(lines).map(answer).collect::<Result<_, _>>()?;
        Ok(History { seed, bound, answers, found })
    }

    /// Fails unless a journal with these two hashes may be taken.
    fn compare(
        &self,
        ours: &Header,
        fingerprint: &str,
        graph: Option<&str>,
    ) -> Result<Match, String> {
        if fingerprint == ours.fingerprint {
            return Ok(Match::Same);
        }
        let is_comparable = ours.graph.is_some() && fingerprint.len() == ours.fingerprint.len();
        let (found, advice) = match graph {
            Some(_) if is_comparable && graph == ours.graph.as_deref() => (
                Match::OtherLimits,
                "it is for the same edges with other limits: to use its answers",
            ),
            None if is_comparable => (Match::Unknown, "if only its limits differ"),
            _ => {
                let identity = self.identity;
                return Err(format!(
                    "it belongs to another instance: restore {identity}, or start a new journal"
                ));
            }
        };
        if ours.takes_new_limits {
            return Ok(found);
        }
        Err(format!(
            "it belongs to another instance; {advice}, give --new-limits, or the option `new_limits`. \
             Otherwise start a new journal"
        ))
    }

    fn answer(&self, line: &str) -> Option<N::Answer> {
        let fields = line.split('\t').collect::<Vec<&str>>().try_into().ok()?;
        (self.read)(fields).map(|(name, value)| name.answer(value))
    }
}

fn other_version(version: &str) -> String {
    let problem = match version {
        "1" | "3" => "which is for a list of edges: start a new journal",
        "2" => "which is for items and their distances: start a new journal",
        _ => "and this umst reads 1 to 3: upgrade umst",
    };
    format!("it has format version {version}, {problem}")
}
