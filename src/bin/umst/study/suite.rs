//! A suite as its author writes it, in TOML.

use std::path::{Path, PathBuf};

use serde::Deserialize;

use super::row::OPTIMUM;
use super::solvers::{Solver, usual_timeout};
use super::{StudyError, machine};
use umst::Algorithm;

/// The present version of the reference suite, whose instances never change.
const REFERENCE: &str = "reference-2";

const BUILT_IN: [(&str, &str); 12] = [
    ("default", include_str!("suites/default.toml")),
    ("scaling", include_str!("suites/scaling.toml")),
    ("largest", include_str!("suites/largest.toml")),
    ("width", include_str!("suites/width.toml")),
    ("threads", include_str!("suites/threads.toml")),
    ("worst-cases", include_str!("suites/worst-cases.toml")),
    ("batches", include_str!("suites/batches.toml")),
    ("budgets", include_str!("suites/budgets.toml")),
    ("predictions", include_str!("suites/predictions.toml")),
    ("tsplib", include_str!("suites/tsplib.toml")),
    ("reference-1", include_str!("suites/reference-1.toml")),
    (REFERENCE, include_str!("suites/reference-2.toml")),
];

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Suite {
    #[serde(skip)]
    pub(super) name: String,
    /// Tells this build from others of the same version.
    #[serde(skip)]
    pub label: Option<String>,
    /// Where the suite's files are.
    #[serde(skip)]
    pub data: PathBuf,
    #[serde(rename = "runs")]
    pub(super) matrices: Vec<RunMatrix>,
    #[serde(default)]
    pub(super) solvers: Vec<Solver>,
    /// If there are any, each instance must have one of them.
    #[serde(default)]
    pub(super) checksums: Vec<String>,
}

/// A `[[runs]]` table, which stands for every combination of its lists.
#[derive(Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct RunMatrix {
    pub families: Vec<String>,
    pub files: Vec<String>,
    pub columns: Option<String>,
    pub unrounded: bool,
    pub edges: Vec<usize>,
    pub widths: Vec<f64>,
    pub placements: Vec<String>,
    pub costs: Vec<String>,
    pub prediction_errors: Vec<f64>,
    pub seeds: Seeds,
    /// Whether each instance gets a seed of its own, which is derived from its recipe.
    pub own_seeds: bool,
    pub algorithms: Vec<String>,
    pub preprocess: bool,
    pub batches: Vec<usize>,
    pub trusts: Vec<f64>,
    pub budgets: Vec<f64>,
    pub threads: Vec<usize>,
    pub bounds: u32,
    /// None for as often as it takes to measure a run.
    pub repeats: Option<u32>,
}

#[derive(Deserialize)]
#[serde(untagged, expecting = "give `seeds` as a count, such as 5, or a list, such as [1, 7]")]
pub enum Seeds {
    Count(u16),
    List(Vec<u64>),
}

impl Default for RunMatrix {
    fn default() -> Self {
        Self {
            families: Vec::new(),
            files: Vec::new(),
            columns: None,
            unrounded: false,
            edges: vec![100_000],
            widths: vec![0.065],
            placements: vec!["uniform".into()],
            costs: Vec::new(),
            prediction_errors: Vec::new(),
            seeds: Seeds::Count(1),
            own_seeds: false,
            algorithms: vec!["balance".into(), "random".into()],
            preprocess: false,
            batches: Vec::new(),
            trusts: Vec::new(),
            budgets: Vec::new(),
            threads: vec![1],
            bounds: 10,
            repeats: None,
        }
    }
}

impl Suite {
    /// The names of the built-in suites.
    pub fn built_in() -> String {
        BUILT_IN.map(|(name, _)| name).join(", ") + ", reference"
    }

    /// The built-in suite of this name, or else the one in this file.
    pub fn load(path: &Path) -> Result<Self, StudyError> {
        let path = if path == Path::new("reference") { Path::new(REFERENCE) } else { path };
        let text = match BUILT_IN.iter().find(|(name, _)| path == Path::new(name)) {
            Some((_, text)) => text.to_string(),
            None => std::fs::read_to_string(path).map_err(|error| {
                let names = Self::built_in();
                StudyError::in_file(path, format!("{error}: give a TOML file, or one of {names}"))
            })?,
        };
        let mut suite: Self =
            toml::from_str(&text).map_err(|error| StudyError::in_file(path, error))?;
        if suite.matrices.is_empty() {
            return Err(StudyError::in_file(path, "it has no runs: add a [[runs]] table"));
        }
        let name = path.file_stem().unwrap_or_default().display().to_string();
        let folder = path.parent().unwrap_or(path);
        suite.solvers.iter_mut().for_each(|solver| solver.folder = folder.into());
        Ok(Self { name, data: folder.into(), ..suite })
    }

    /// Adds an outside solver, given as `NAME=COMMAND`, to every table.
    pub fn add_solver(
        &mut self,
        definition: &str,
        timeout: Option<f64>,
        predictions: bool,
    ) -> Result<(), StudyError> {
        let (name, command) = definition.split_once('=').ok_or_else(|| {
            StudyError::Usage(format!(
                "--solver {definition}: give NAME=COMMAND, such as 'mine=python3 mine.py'"
            ))
        })?;
        let name = name.to_owned();
        let command = command.into();
        let timeout = timeout.unwrap_or_else(usual_timeout);
        self.matrices.iter_mut().for_each(|matrix| matrix.algorithms.push(name.clone()));
        self.solvers.push(Solver { name, command, timeout, predictions, folder: PathBuf::new() });
        Ok(())
    }

    pub(super) fn solver(&self, name: &str) -> Option<&Solver> {
        self.solvers.iter().find(|solver| solver.name.to_lowercase() == name.to_lowercase())
    }

    /// Whether `name` is an outside solver that is to be told the predictions.
    pub(super) fn gives_predictions_to(&self, name: &str) -> bool {
        self.solver(name).is_some_and(|solver| solver.predictions)
    }

    pub(super) fn check_solvers(&self) -> Result<(), StudyError> {
        for solver @ Solver { name, timeout, .. } in &self.solvers {
            let is_own = name.parse::<Algorithm>().is_ok() || name.eq_ignore_ascii_case(OPTIMUM);
            let names = || self.matrices.iter().flat_map(|matrix| &matrix.algorithms);
            let fault =
                if is_own || !self.solver(name).is_some_and(|first| std::ptr::eq(first, solver)) {
                    "its name is taken: give it another"
                } else if name.is_empty() || name.contains(char::is_control) {
                    "its name is empty or holds a control character: give it another"
                } else if timeout.is_nan() || *timeout <= 0.0 {
                    "its `timeout` must be a number of seconds above 0"
                } else if !names().any(|listed| listed.to_lowercase() == name.to_lowercase()) {
                    "no table runs it: add its name to `algorithms`"
                } else {
                    continue;
                };
            return Err(StudyError::Usage(format!("solver {name:?}: {fault}")));
        }
        Ok(())
    }

    pub(super) fn version(&self) -> String {
        let words: Vec<&str> =
            [machine::VERSION].into_iter().chain(self.label.as_deref()).collect();
        words.join(" ")
    }

    /// Puts these sizes and thread counts, unless there are none, in place of the suite's own.
    pub fn resize(&mut self, edges: &[usize], threads: &[usize]) {
        // Other sizes are other instances, which must not pass for those of a frozen suite.
        if !edges.is_empty() && !std::mem::take(&mut self.checksums).is_empty() {
            self.name += "-resized";
        }
        for matrix in &mut self.matrices {
            for (own, new) in [(&mut matrix.edges, edges), (&mut matrix.threads, threads)] {
                if !new.is_empty() {
                    *own = new.to_vec();
                }
            }
        }
    }
}

impl RunMatrix {
    pub fn seeds(&self) -> Vec<u64> {
        match &self.seeds {
            Seeds::Count(count) => (0..u64::from(*count)).collect(),
            Seeds::List(seeds) => seeds.clone(),
        }
    }

    fn has_balance(&self) -> bool {
        self.algorithms.iter().any(|name| name.eq_ignore_ascii_case("balance"))
    }

    /// Whether the algorithm `name` runs with the table's batch sizes. If the table has BALANCE, only that does,
    /// because suites were written when no other algorithm took batches.
    pub fn batches_apply_to(&self, name: &str) -> bool {
        name.parse().is_ok_and(|algorithm: Algorithm| match self.has_balance() {
            true => algorithm == Algorithm::Balance,
            false => takes_batches(algorithm),
        })
    }

    /// Refuses a table that would run nothing, or ignore one of its lists.
    pub fn check(&self) -> Result<(), StudyError> {
        let counts = [
            ("`families` or `files`", self.families.len() + self.files.len()),
            ("`edges`", self.edges.len()),
            ("`widths`", self.widths.len()),
            ("`placements`", self.placements.len()),
            ("`seeds`", self.seeds().len()),
            ("`algorithms`", self.algorithms.len()),
            ("`threads`", self.threads.len()),
            ("`bounds`", self.bounds as usize),
            ("`repeats`", self.repeats.unwrap_or(1) as usize),
        ];
        let has_batches = self.algorithms.iter().any(|name| self.batches_apply_to(name));
        let fault = if let Some((key, _)) = counts.iter().find(|(_, count)| *count == 0) {
            &format!("there are no {key}: give at least one")
        } else if self.threads.contains(&0) {
            "`threads` holds 0: give counts of at least 1, so that all shards agree"
        } else if !has_batches && !self.batches.is_empty() {
            "`batches` apply to balance, random, anytime, rounds or weight: add one to `algorithms`"
        } else if !self.has_balance() && !self.trusts.is_empty() {
            "`trusts` apply to balance: add it to `algorithms`"
        } else if !self.budgets.iter().all(|share| (0.0..f64::INFINITY).contains(share)) {
            "`budgets` are shares of the optimum: give finite numbers of at least 0"
        } else {
            return Ok(());
        };
        Err(StudyError::Usage(fault.into()))
    }
}

fn takes_batches(algorithm: Algorithm) -> bool {
    let mut options = umst::Options::new(algorithm);
    options.batch = Some(2);
    options.check().is_ok()
}
