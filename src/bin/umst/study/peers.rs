//! The results of the peer benchmark, which the report shows.

use std::path::Path;

use serde::{Deserialize, Serialize};

use super::{DEFAULT_FOLDER, StudyError, folder, machine, table};

/// A line of `peers.csv`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct PeerTime {
    format: u32,
    #[serde(with = "table::text")]
    pub(super) case: String,
    pub(super) edges: usize,
    #[serde(with = "table::text")]
    pub(super) solver: String,
    pub(super) threads: usize,
    pub(super) seconds: f64,
    /// The time as a multiple of LEMON's in the same run.
    pub(super) ratio: f64,
    #[serde(with = "table::text")]
    pub(super) version: String,
    #[serde(with = "table::text")]
    pub(super) machine: String,
}

const FILE: &str = "peers.csv";

/// What the benchmark sends for each solver and case.
#[derive(Deserialize)]
struct Measured {
    case: String,
    edges: usize,
    solver: String,
    threads: usize,
    seconds: f64,
    ratio: f64,
}

/// Adds `times`, a JSON list from the benchmark, to the file in `folder` or in the default one.
pub fn record_peers(times: &str, folder: Option<&Path>) -> Result<(), StudyError> {
    let times: Vec<Measured> =
        serde_json::from_str(times).map_err(|error| StudyError::Usage(error.to_string()))?;
    let times = times.into_iter().map(PeerTime::new).collect();
    PeerTime::save(times, folder.unwrap_or(Path::new(DEFAULT_FOLDER)))
}

impl PeerTime {
    fn new(measured: Measured) -> Self {
        let Measured { case, edges, solver, threads, seconds, ratio } = measured;
        let version = machine::VERSION.to_owned();
        let machine = machine::description();
        Self {
            format: table::FORMAT,
            case,
            edges,
            solver,
            threads,
            seconds,
            ratio,
            version,
            machine,
        }
    }

    /// Adds `times` to the file in `folder`.
    pub fn save(times: Vec<Self>, folder: &Path) -> Result<(), StudyError> {
        folder::create(folder)?;
        let mut all = Self::load(folder)?;
        let news: Vec<Self> = times.into_iter().filter(|time| !all.contains(time)).collect();
        all.extend(news);
        table::write(&folder.join(FILE), &all)
    }

    pub(super) fn load(folder: &Path) -> Result<Vec<Self>, StudyError> {
        let path = folder.join(FILE);
        if path.exists() { table::read(&path, |line| line.take()) } else { Ok(Vec::new()) }
    }
}
