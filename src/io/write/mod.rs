//! Files for people, spreadsheets and the readers.

mod dot;
mod replace;
mod table;

use std::collections::HashMap;
use std::io;

pub use dot::write_dot;
#[cfg(feature = "cli")]
pub use replace::remove_drafts;
pub use replace::replace_file;
#[cfg(feature = "cli")]
pub use table::text_cell;
pub use table::{write_edges, write_instance};

use crate::model::answer::Answer;
use crate::model::error::Error;
use crate::model::instance::Instance;
use crate::model::interval::Interval;

/// What a run knows about the edges. It never looks at the instance's weights.
struct KnownLimits<'a> {
    instance: &'a Instance,
    /// What the answers for each queried edge say together.
    answers: HashMap<u32, Interval>,
}

impl<'a> KnownLimits<'a> {
    /// Fails unless the instance is well formed and has all of `edges`.
    fn new(instance: &'a Instance, edges: &[u32], answers: &[Answer]) -> io::Result<Self> {
        instance.problem().check_lengths().map_err(invalid)?;
        if let Some(&edge) = edges.iter().find(|&&edge| edge as usize >= instance.edges()) {
            return Err(invalid(Error::NoSuchEdge { edge, edges: instance.edges() }));
        }
        let mut known: HashMap<u32, Interval> = HashMap::with_capacity(answers.len());
        for answer in answers {
            let limits = known.entry(answer.edge).or_insert(answer.value);
            // With soft limits, an answer may overrule an earlier interval, but never a weight.
            *limits = match limits.is_known() && *limits != answer.value {
                true => answer.narrowing(*limits).map_err(invalid)?,
                false => limits.revised(answer.value),
            };
        }
        Ok(Self { instance, answers: known })
    }

    fn at_start(&self, edge: u32) -> Interval {
        self.instance.problem().limits(edge as usize)
    }

    fn now(&self, edge: u32) -> Interval {
        self.answers.get(&edge).copied().unwrap_or_else(|| self.at_start(edge))
    }
}

fn invalid(error: Error) -> io::Error {
    io::Error::new(io::ErrorKind::InvalidInput, error)
}
