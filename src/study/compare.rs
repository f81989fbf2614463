//! Whether new results are worse than old ones.

use std::collections::HashMap;

use super::results::list;
use super::row::{Outcome, Row};
use super::statistics::geometric_mean;
use super::words::{duration, plural};
use super::{Fault, Results};

/// A time may grow by this many times the range of the repeats, old and new together.
const RANGES: f64 = 3.0;
/// And by this much, which is about what one turn of another process takes.
const SLACK_SECONDS: f64 = 0.005;

pub struct Comparison {
    /// What was compared.
    pub summary: String,
    /// A list of runs for each way in which the new results are worse.
    pub regressions: Vec<String>,
}

/// Compares the newest version of each side. A time may grow by the share `tolerance`, and noise.
pub fn compare(old: &Results, new: &Results, tolerance: f64) -> Result<Comparison, Fault> {
    let mut news: HashMap<String, Vec<&Row>> = HashMap::new();
    new.newest().into_iter().for_each(|row| news.entry(row.run.work()).or_default().push(row));
    let (mut pairs, mut missing) = (Vec::new(), Vec::new());
    for old in old.newest() {
        // The best partner is of the same machine and suite.
        let likeness = |new: &&&Row| {
            (new.outcome.machine == old.outcome.machine, new.run.suite == old.run.suite)
        };
        match news.get(&old.run.work()).and_then(|rows| rows.iter().max_by_key(likeness)) {
            Some(new) => pairs.push((&old.run, &old.outcome, &new.outcome)),
            None => missing.push(&old.run),
        }
    }
    if pairs.is_empty() {
        return Err(Fault::Usage(
            "the folders have no run in common: run one suite in both".into(),
        ));
    }

    let timed: Vec<_> = pairs.iter().filter(|(_, old, new)| old.machine == new.machine).collect();
    let dearer =
        pairs.iter().filter_map(|(run, old, new)| Some(format!("{run}: {}", rise(old, new)?)));
    let slower = timed.iter().filter(|(_, old, new)| is_slower(old, new, tolerance));
    let slower = slower.map(|(run, old, new)| {
        format!("{run}: from {} to {}", duration(old.seconds), duration(new.seconds))
    });
    let lists =
        [list("asking more", dearer), list("slower", slower), list("missing", missing.iter())];

    let factor = geometric_mean(timed.iter().map(|(_, old, new)| new.seconds / old.seconds));
    let times = match timed.len() {
        0 => "no times, since the machines differ".into(),
        count => {
            format!("the times of {count}, which are {factor:.2} times the old ones on average")
        }
    };
    let summary = format!("Compared the queries of {}, and {times}.", plural(pairs.len(), "run"));
    Ok(Comparison { summary, regressions: lists.into_iter().flatten().collect() })
}

/// These do not depend on the clock, so any rise counts.
fn rise(old: &Outcome, new: &Outcome) -> Option<String> {
    let counts = [
        ("queries", old.queries, new.queries),
        ("cost", old.cost, new.cost),
        ("rounds", old.rounds.unwrap_or(0.0), new.rounds.unwrap_or(0.0)),
    ];
    // The same costs may be summed in another order.
    let (name, old, new) = counts.into_iter().find(|(_, old, new)| *new > old * (1.0 + 1e-12))?;
    Some(format!("{name} from {old} to {new}"))
}

/// Noise only ever adds time, so the fastest new repeat is the one to judge.
fn is_slower(old: &Outcome, new: &Outcome, tolerance: f64) -> bool {
    let range = |outcome: &Outcome| outcome.slowest_seconds - outcome.fastest_seconds;
    let noise = RANGES * (range(old) + range(new)) + SLACK_SECONDS;
    new.fastest_seconds > old.seconds * (1.0 + tolerance) + noise
}
