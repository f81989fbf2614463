//! A suite as its author writes it, in TOML.

use std::path::{Path, PathBuf};

use serde::Deserialize;

use super::{Fault, machine};

const BUILT_IN: [(&str, &str); 9] = [
    ("default", include_str!("suites/default.toml")),
    ("scaling", include_str!("suites/scaling.toml")),
    ("largest", include_str!("suites/largest.toml")),
    ("width", include_str!("suites/width.toml")),
    ("threads", include_str!("suites/threads.toml")),
    ("worst-cases", include_str!("suites/worst-cases.toml")),
    ("batches", include_str!("suites/batches.toml")),
    ("predictions", include_str!("suites/predictions.toml")),
    ("tsplib", include_str!("suites/tsplib.toml")),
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
    pub(super) crosses: Vec<Cross>,
}

/// A `[[runs]]` table, which stands for every combination of its lists.
#[derive(Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Cross {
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
    pub algorithms: Vec<String>,
    pub preprocess: bool,
    pub batches: Vec<usize>,
    pub trusts: Vec<f64>,
    pub threads: Vec<usize>,
    pub bounds: u32,
    pub repeats: u32,
}

#[derive(Deserialize)]
#[serde(untagged, expecting = "give `seeds` as a count, such as 5, or a list, such as [1, 7]")]
pub enum Seeds {
    Count(u16),
    List(Vec<u64>),
}

impl Default for Cross {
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
            algorithms: vec!["balance".into(), "random".into()],
            preprocess: false,
            batches: Vec::new(),
            trusts: Vec::new(),
            threads: vec![1],
            bounds: 10,
            repeats: 3,
        }
    }
}

impl Suite {
    /// The names of the built-in suites.
    pub fn built_in() -> String {
        BUILT_IN.map(|(name, _)| name).join(", ")
    }

    /// The built-in suite of this name, or else the one in this file.
    pub fn load(path: &Path) -> Result<Self, Fault> {
        let text = match BUILT_IN.iter().find(|(name, _)| path == Path::new(name)) {
            Some((_, text)) => text.to_string(),
            None => std::fs::read_to_string(path).map_err(|error| {
                let names = Self::built_in();
                Fault::in_file(path, format!("{error}: give a TOML file, or one of {names}"))
            })?,
        };
        let suite: Self = toml::from_str(&text).map_err(|error| Fault::in_file(path, error))?;
        if suite.crosses.is_empty() {
            return Err(Fault::in_file(path, "it has no runs: add a [[runs]] table"));
        }
        let name = path.file_stem().unwrap_or_default().display().to_string();
        Ok(Self { name, data: path.parent().unwrap_or(path).into(), ..suite })
    }

    pub(super) fn version(&self) -> String {
        let words: Vec<&str> =
            [machine::VERSION].into_iter().chain(self.label.as_deref()).collect();
        words.join(" ")
    }

    /// Puts these sizes and thread counts, unless there are none, in place of the suite's own.
    pub fn resize(&mut self, edges: &[usize], threads: &[usize]) {
        for cross in &mut self.crosses {
            for (own, new) in [(&mut cross.edges, edges), (&mut cross.threads, threads)] {
                if !new.is_empty() {
                    *own = new.to_vec();
                }
            }
        }
    }
}

impl Cross {
    pub fn seeds(&self) -> Vec<u64> {
        match &self.seeds {
            Seeds::Count(count) => (0..u64::from(*count)).collect(),
            Seeds::List(seeds) => seeds.clone(),
        }
    }

    /// Refuses a table that would run nothing, or ignore one of its lists.
    pub fn check(&self) -> Result<(), Fault> {
        let counts = [
            ("`families` or `files`", self.families.len() + self.files.len()),
            ("`edges`", self.edges.len()),
            ("`widths`", self.widths.len()),
            ("`placements`", self.placements.len()),
            ("`seeds`", self.seeds().len()),
            ("`algorithms`", self.algorithms.len()),
            ("`threads`", self.threads.len()),
            ("`bounds`", self.bounds as usize),
            ("`repeats`", self.repeats as usize),
        ];
        let has_balance = self.algorithms.iter().any(|name| name.eq_ignore_ascii_case("balance"));
        let fault = if let Some((key, _)) = counts.iter().find(|(_, count)| *count == 0) {
            &format!("there are no {key}: give at least one")
        } else if self.threads.contains(&0) {
            "`threads` holds 0: give counts of at least 1, so that all shards agree"
        } else if !has_balance && self.batches.len() + self.trusts.len() > 0 {
            "`batches` and `trusts` apply to balance: add it to `algorithms`"
        } else if self.trusts.is_empty() && !self.prediction_errors.is_empty() {
            "`prediction_errors` has no effect without `trusts`: give both"
        } else {
            return Ok(());
        };
        Err(Fault::Usage(fault.into()))
    }
}
