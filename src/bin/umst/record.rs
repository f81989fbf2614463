//! The result of a command, as `--json` prints it and `verify` reads it.

use serde::{Deserialize, Serialize};
use umst::{Answer, Instance, Interval};

/// Raised only by a change that an older reader would misread. New keys are no such change.
pub const FORMAT_VERSION: u32 = 1;

/// A reader of version 1 would take a maximum forest for a minimum, so only such a result has version 2.
pub fn format_version(maximize: bool) -> u32 {
    if maximize { 2 } else { FORMAT_VERSION }
}

#[derive(Default, Serialize)]
pub struct ResultRecord {
    pub format_version: u32,
    pub algorithm: &'static str,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub maximize: bool,
    pub vertices: u32,
    pub edges: usize,
    #[serde(flatten)]
    pub forest: Option<Forest>,
    pub queried: Vec<u32>,
    pub query_cost: f64,
    pub on_limit: usize,
    /// With soft limits: the edges whose answers were outside their limits.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub violations: Option<Vec<u32>>,
    pub seconds: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub rounds: Option<usize>,
    /// How many answers came from the journal.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub recalled: Option<usize>,
    #[serde(flatten)]
    pub comparison: Option<RatioToOptimum>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub forced: Option<Vec<u32>>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub pending: Vec<u32>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub error: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub intervals: Option<Widening>,
    #[serde(serialize_with = "as_json_answers")]
    pub answers: Vec<Answer>,
    /// What an oracle gave that does not fit its limits or the algorithm.
    #[serde(serialize_with = "as_json_answers", skip_serializing_if = "Vec::is_empty")]
    pub refused: Vec<Answer>,
    /// What an oracle gave that may have gone to the wrong edges.
    #[serde(serialize_with = "as_json_answers", skip_serializing_if = "Vec::is_empty")]
    pub set_aside: Vec<Answer>,
}

impl ResultRecord {
    /// The record of a run that has got these answers, and no forest yet.
    pub fn new(algorithm: &'static str, instance: &Instance, answers: Vec<Answer>) -> Self {
        Self {
            format_version: format_version(instance.maximize),
            maximize: instance.maximize,
            algorithm,
            vertices: instance.vertices,
            edges: instance.edges(),
            queried: answers.iter().map(|answer| answer.edge).collect(),
            answers,
            ..Self::default()
        }
    }
}

#[derive(Serialize)]
pub struct Forest {
    pub tree: Vec<u32>,
    pub components: usize,
    pub certain: bool,
    pub max_excess: f64,
    /// Whether it was the budget that kept the run from a better forest.
    #[serde(skip)]
    pub is_budget_spent: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub tree_weight: Option<f64>,
}

impl Forest {
    pub fn certain(instance: &Instance, tree: Vec<u32>) -> Self {
        let components = instance.vertices as usize - tree.len();
        Self {
            tree,
            components,
            certain: true,
            max_excess: 0.0,
            is_budget_spent: false,
            tree_weight: None,
        }
    }
}

/// A run's query cost beside the least possible.
#[derive(Serialize)]
pub struct RatioToOptimum {
    pub optimum: f64,
    pub ratio: f64,
}

/// How `--width` made the intervals, so that `verify` can make them again.
#[derive(Deserialize, Serialize)]
pub struct Widening {
    pub width: f64,
    pub placement: String,
    pub seed: u64,
}

/// A result as `verify` reads it. One from another program needs only `tree` and `queried`.
#[derive(Deserialize)]
pub struct Claim {
    pub tree: Vec<u32>,
    pub queried: Vec<u32>,
    pub format_version: Option<u32>,
    #[serde(default)]
    pub maximize: bool,
    pub edges: Option<usize>,
    pub intervals: Option<Widening>,
    #[serde(default)]
    pub answers: Vec<JsonAnswer>,
}

/// An answer: a weight, or limits. JSON has no infinity, so such a limit is left out.
#[derive(Deserialize, Serialize)]
pub struct JsonAnswer {
    pub edge: u32,
    #[serde(skip_serializing_if = "Option::is_none")]
    weight: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    lower: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    upper: Option<f64>,
    /// Whether the answer was infinite, which says that there is no such edge.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    absent: bool,
}

impl JsonAnswer {
    fn new(&Answer { edge, value }: &Answer) -> Self {
        let limit = |limit: f64| (!value.is_known() && limit.is_finite()).then_some(limit);
        let absent = value.is_absent();
        let weight = (value.is_known() && !absent).then_some(value.lower);
        Self { edge, weight, lower: limit(value.lower), upper: limit(value.upper), absent }
    }

    pub fn value(&self, maximize: bool) -> Interval {
        if self.absent {
            return Interval::exact(if maximize { f64::NEG_INFINITY } else { f64::INFINITY });
        }
        Interval {
            lower: self.weight.or(self.lower).unwrap_or(f64::NEG_INFINITY),
            upper: self.weight.or(self.upper).unwrap_or(f64::INFINITY),
        }
    }
}

fn as_json_answers<S: serde::Serializer>(answers: &[Answer], out: S) -> Result<S::Ok, S::Error> {
    out.collect_seq(answers.iter().map(JsonAnswer::new))
}
