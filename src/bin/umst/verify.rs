//! `umst verify`.

use std::collections::{BTreeSet, HashMap};
use std::path::{Path, PathBuf};

use serde_json::{Value, json};
use umst::driver::rounding_error;
use umst::{Answer, Error, Instance, Interval, Witness};

use crate::exit::{Exit, note, warn};
use crate::input::{InputArgs, moved_onto_limits};
use crate::output::{print, print_json};
use crate::record::{Claim, FORMAT_VERSION, JsonAnswer, format_version};
use crate::summary::{best, count_edges, describe};

#[derive(clap::Args)]
pub struct Args {
    /// Print the verdict as one JSON object
    #[arg(long)]
    json: bool,
    /// The limits are only estimates: a queried weight counts even if it is outside them
    #[arg(long)]
    soft_limits: bool,
    #[command(flatten)]
    source: InputArgs,
    /// What `--json` printed, or any object with the keys `tree` and `queried`
    #[arg(help_heading = None)]
    result: PathBuf,
}

pub fn run(Args { json, soft_limits, mut source, result }: Args) -> Result<(), Exit> {
    let in_result = |message: String| Exit::in_file(&result, message);
    let claim = read(&result).map_err(in_result)?;
    if let (Some(made), None) = (&claim.intervals, source.width) {
        source.width = Some(made.width);
        source.placement = Some(made.placement.parse()?);
        source.seed = source.seed.or(Some(made.seed));
    }
    if source.maximize && !claim.maximize && claim.format_version.is_some() {
        note(
            "the result is about a minimum forest, but with --maximize it is checked as a maximum",
        );
    }
    source.maximize |= claim.maximize;
    source.soft_limits = soft_limits;
    let mut instance = source.load_as_given()?;
    let moved_weights = moved_onto_limits(&instance, source.tolerance);
    let given_weights = std::mem::replace(&mut instance.weights, moved_weights);
    let answers = answers(&instance, &claim, soft_limits).map_err(in_result)?;
    let problem = instance.problem();
    let witness = match soft_limits {
        true => umst::verify_soft(&problem, None, &claim.tree, &answers, source.threads),
        false => umst::verify(&problem, &claim.tree, &answers, source.threads),
    };
    let mut witness = witness.map_err(|error| in_result(error.to_string()))?;
    let as_given = answers_as_given(&answers, &instance.weights, &given_weights);
    if witness.is_none() && as_given != answers {
        note(
            "the tolerance has moved weights by more than a rounding error: they count as they were given too",
        );
        witness = umst::verify_soft(&problem, None, &claim.tree, &as_given, source.threads)?;
    }
    let violations = violations(&instance, &answers);
    if json {
        let certain = witness.is_none() && violations.is_empty();
        let witness = witness.map(as_json);
        let mut verdict =
            json!({ "format_version": FORMAT_VERSION, "certain": certain, "witness": witness });
        if soft_limits {
            verdict["violations"] = json!(violations);
        }
        print_json(&verdict)?;
    } else {
        print(|out| writeln!(out, "{}", verdict(&instance, &claim, witness, violations.len())))?;
    }
    witness.map_or(Ok(()), |_| Err(Exit::Failed))
}

fn read(path: &Path) -> Result<Claim, String> {
    let path = if path.as_os_str() == "-" { Path::new("/dev/stdin") } else { path };
    let bytes = std::fs::read(path).map_err(|error| error.to_string())?;
    // PowerShell's `>` writes UTF-16 with a byte-order mark.
    let text = encoding_rs::UTF_8.decode(&bytes).0;
    let claim: Claim = serde_json::from_str(&text)
        .map_err(|error| format!("{error}: give what a finished `umst solve --json` printed"))?;
    if let Some(warning) = first_rounded_answer(&text, &claim) {
        warn(format!("{}: the answer {warning}", path.display()));
    }
    match claim.format_version {
        Some(version) if version > format_version(claim.maximize) => Err(format!(
            "it has format version {version}, and this umst reads 1, and 2 for a maximum: upgrade umst"
        )),
        _ => Ok(claim),
    }
}

/// Another program's result may hold integers that a double cannot. Only a result with a large answer is
/// parsed again to look for them.
fn first_rounded_answer(text: &str, claim: &Claim) -> Option<String> {
    let mut limits =
        claim.answers.iter().map(|it| it.value(claim.maximize)).flat_map(|it| [it.lower, it.upper]);
    limits.find(|limit| limit.is_finite() && limit.abs() > 9e15)?;
    let result: Value = serde_json::from_str(text).ok()?;
    let answers = result["answers"].as_array()?.iter();
    let numbers = answers.flat_map(|answer| ["weight", "lower", "upper"].map(|key| &answer[key]));
    numbers
        .filter(|number| !number.is_f64())
        .find_map(|number| umst::io::rounding_warning(&number.to_string(), number.as_f64()?))
}

/// What the queries revealed. The instance's weight counts, unless the result had only an interval
/// around it. Where the instance has none, the result is taken at its word.
fn answers(instance: &Instance, claim: &Claim, is_soft: bool) -> Result<Vec<Answer>, String> {
    let edges = instance.edges();
    if let Some(claimed) = claim.edges.filter(|&claimed| claimed != edges) {
        return Err(format!(
            "it is about {}, and the instance has {edges}: give the file that was solved, with the same \
             --absent and other flags for reading",
            count_edges(claimed)
        ));
    }
    let given =
        narrowest(&claim.answers, instance.maximize, is_soft).map_err(|error| error.to_string())?;
    let mut overruled = None;
    let answer = |&edge: &u32| {
        let weight = instance.weights.get(edge as usize);
        let weight = *weight.ok_or_else(|| Error::NoSuchEdge { edge, edges }.to_string())?;
        let value = match given.get(&edge) {
            Some(&value) if weight.is_nan() || (value.lower..=value.upper).contains(&weight) => {
                value
            }
            None if weight.is_nan() => {
                return Err(format!("edge {edge} was queried, but has no weight: fill it in"));
            }
            given => {
                overruled = overruled.or(given.map(|&value| (edge, value, weight)));
                Interval::exact(weight)
            }
        };
        Ok(Answer { edge, value })
    };
    let answers = claim.queried.iter().map(answer).collect();
    if let Some((edge, value, weight)) = overruled {
        note(format!(
            "edge {edge}: the result's answer {value} contradicts the instance's weight {weight:?}; \
             the instance counts, here and for any later edge"
        ));
    }
    answers
}

/// The answers, with the `given` weight wherever the tolerance has `moved` that by more than a rounding error.
fn answers_as_given(answers: &[Answer], moved: &[f64], given: &[f64]) -> Vec<Answer> {
    let as_given = |&Answer { edge, value }: &Answer| {
        let index = edge as usize;
        let is_far = (given[index] - moved[index]).abs() > rounding_error(moved[index]);
        Answer { edge, value: if is_far { Interval::exact(given[index]) } else { value } }
    };
    answers.iter().map(as_given).collect()
}

/// What the answers for each edge say together. An answer overrules an earlier interval that it has no weight in
/// common with if the limits are soft.
fn narrowest(
    cells: &[JsonAnswer],
    maximize: bool,
    is_soft: bool,
) -> Result<HashMap<u32, Interval>, Error> {
    let mut known: HashMap<u32, Interval> = HashMap::with_capacity(cells.len());
    for cell in cells {
        let edge = cell.edge;
        let second = cell.value(maximize);
        let Some(first) = known.insert(edge, second) else { continue };
        let lower = first.lower.max(second.lower);
        let upper = first.upper.min(second.upper);
        if lower <= upper {
            known.insert(edge, Interval { lower, upper });
        } else if first.is_known() || !is_soft {
            return Err(Error::Contradiction { edge, first, second });
        }
    }
    Ok(known)
}

/// The edges whose answers are outside their limits, ascending.
fn violations(instance: &Instance, answers: &[Answer]) -> BTreeSet<u32> {
    let is_outside = |&&Answer { edge, value }: &&Answer| {
        value.lower < instance.lower[edge as usize] || value.upper > instance.upper[edge as usize]
    };
    answers.iter().filter(is_outside).map(|answer| answer.edge).collect()
}

fn verdict(
    instance: &Instance,
    claim: &Claim,
    witness: Option<Witness>,
    violations: usize,
) -> String {
    let Some(witness) = witness else {
        let claim = format!(
            "the queries prove this forest of {} {}",
            count_edges(claim.tree.len()),
            best(instance)
        );
        return match violations {
            0 => format!("certain: {claim}"),
            _ => format!(
                "{claim}, unless an edge that was never asked is outside its limits too (violations: {violations})"
            ),
        };
    };
    let lines = edges_of(witness).into_iter().map(|edge| describe(instance, edge));
    lines.fold(format!("NOT certain: {witness}"), |text, line| text + "\n  " + &line)
}

fn as_json(witness: Witness) -> Value {
    json!({ "edges": edges_of(witness), "reason": witness.to_string() })
}

fn edges_of(witness: Witness) -> Vec<u32> {
    match witness {
        Witness::Cycle { edge } | Witness::NotSpanning { edge } | Witness::Absent { edge } => {
            vec![edge]
        }
        Witness::Exchange { tree_edge, other_edge, .. }
        | Witness::Heavier { tree_edge, other_edge, .. } => vec![tree_edge, other_edge],
        _ => Vec::new(),
    }
}
