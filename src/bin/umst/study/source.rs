//! Makes the instance of a run, from its family or its file.

use std::path::PathBuf;

use serde::{Deserialize, Serialize};
use xxhash_rust::xxh3::{Xxh3, xxh3_64};

use super::StudyError;
use super::row::RunSpec;
use super::statistics::median;
use umst::generate::studies::{draw_costs, draw_predictions};
use umst::generate::{CostModel, Family, Placement, Recipe, widen};
use umst::io::{self, Input, ReadOptions};
use umst::{Error, Instance};

/// The heading of a list of runs for which [`leaks`] holds.
pub const LEAKING: &str = "of outside solvers on limits that give the weights away, so a ratio may be too \
                           good: use placements = [\"drawn\"], and no family with predictable weights";

/// A warning if an outside solver has one of these runs on the first reference suite.
pub fn warning_of_shared_seeds<'a>(mut runs: impl Iterator<Item = &'a RunSpec>) -> Option<String> {
    runs.any(|run| run.outside && run.suite.starts_with("reference-1")).then(|| {
        "the instances of reference-1 share their hidden draws, so a solver that remembers answers may \
         score too well: use `reference`"
            .into()
    })
}

/// A user's file, and how to read it.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct GraphFile {
    pub path: PathBuf,
    pub columns: Option<String>,
    pub unrounded: bool,
}

impl GraphFile {
    pub fn read(&self) -> Result<Input, StudyError> {
        let refuse = |what: String| StudyError::in_file(&self.path, what);
        // A file is read once to plan and again to run, which a pipe would not survive.
        if !self.path.is_file() {
            return Err(refuse("there is no such file: name its folder with --data".into()));
        }
        let mut options = ReadOptions::default();
        options.columns.clone_from(&self.columns);
        options.unrounded = self.unrounded;
        options.threads = 0;
        let input = io::read(&self.path, &options).map_err(|error| refuse(error.to_string()))?;
        match input.instance.weights.iter().position(|weight| weight.is_nan()) {
            Some(edge) => Err(refuse(format!("edge {edge} has no weight: a study needs them all"))),
            None => Ok(input),
        }
    }
}

/// Makes instances. It keeps the last file that it read, since all runs on one file follow each other.
#[derive(Default)]
pub struct InstanceMaker {
    last: Option<(GraphFile, Instance)>,
}

impl InstanceMaker {
    pub fn make(
        &mut self,
        run: &RunSpec,
        file: Option<&GraphFile>,
    ) -> Result<Instance, StudyError> {
        self.last.take_if(|(last, _)| Some(&*last) != file);
        let Some(file) = file else { return Ok(recipe(run)?.generate(0)?) };
        let (_, instance) = match &self.last {
            Some(last) => last,
            None => {
                let instance = file.read()?.instance;
                if checksum(&instance) != run.checksum {
                    return Err(StudyError::in_file(
                        &file.path,
                        "it has changed: run the study again",
                    ));
                }
                self.last.insert((file.clone(), instance))
            }
        };
        Ok(add_drawn_numbers(instance.clone(), run)?)
    }
}

pub fn recipe(run: &RunSpec) -> Result<Recipe, Error> {
    let mut recipe = Recipe::named(&run.family, run.size)?;
    if let Some(width) = run.width {
        recipe.width = width;
        recipe.placement = run.placement.parse()?;
    }
    recipe.costs = cost_model(run)?;
    recipe.prediction_error = run.prediction_error;
    recipe.seed = run.seed;
    Ok(recipe)
}

/// A seed derived from the recipe. Instances of one seed use the same random numbers, so a solver could carry
/// what it learns from one to the next. It has 40 bits, which a spreadsheet does not round. Frozen suites
/// depend on it, so it must never change.
pub fn own_seed(run: &RunSpec) -> u64 {
    let RunSpec { family, file, size, placement, costs, seed, .. } = run;
    let width = run.width.map_or(0, f64::to_bits);
    xxh3_64(format!("{family} {file} {size} {width} {placement} {costs} {seed}").as_bytes()) >> 24
}

/// The seed for an outside solver's own random choices. It fits a C `int`. It is not the instance's seed,
/// with which the solver could draw the weights.
pub fn solver_seed(run: &RunSpec) -> u32 {
    (xxh3_64(format!("solver {}", own_seed(run)).as_bytes()) >> 33) as u32
}

/// Gives a file's graph the intervals, costs and predictions that the run asks for.
fn add_drawn_numbers(mut instance: Instance, run: &RunSpec) -> Result<Instance, Error> {
    if let Some(width) = run.width {
        widen(&mut instance, width, run.placement.parse()?, run.seed)?;
    }
    if let Some(model) = cost_model(run)? {
        draw_costs(&mut instance, model, run.seed);
    }
    if let Some(error) = run.prediction_error {
        draw_predictions(&mut instance, error, run.seed);
    }
    Ok(instance)
}

pub fn query_cost(instance: &Instance, edge: usize) -> f64 {
    instance.costs.as_ref().map_or(1.0, |costs| costs[edge])
}

fn cost_model(run: &RunSpec) -> Result<Option<CostModel>, Error> {
    (!run.costs.is_empty()).then(|| run.costs.parse()).transpose()
}

fn numbers(instance: &Instance) -> impl Iterator<Item = &Vec<f64>> {
    let always = [&instance.lower, &instance.upper, &instance.weights];
    always.into_iter().chain(&instance.costs).chain(&instance.predictions)
}

pub fn checksum(instance: &Instance) -> String {
    let mut hash = Xxh3::new();
    instance
        .sources
        .iter()
        .chain(&instance.targets)
        .for_each(|end| hash.update(&end.to_le_bytes()));
    numbers(instance).flatten().for_each(|number| hash.update(&number.to_le_bytes()));
    format!("x{:016x}", hash.digest())
}

/// Whether a solver could work the weights of a run out from its limits, or from its family.
pub fn leaks(run: &RunSpec) -> bool {
    let is_predictable = |recipe: Recipe| {
        matches!(recipe.family, Family::Chords | Family::TightDeterministic | Family::TightRandom)
    };
    let is_placed =
        run.width.is_some_and(|width| width > 0.0) && run.placement != Placement::Drawn.to_string();
    is_placed || recipe(run).is_ok_and(is_predictable)
}

/// Whether the limits in a file give its weights away, because most widths are the same share of their weight.
pub fn widths_reveal_weights(instance: &Instance) -> bool {
    let share =
        |edge: usize| (instance.upper[edge] - instance.lower[edge]) / instance.weights[edge].abs();
    let shares: Vec<f64> =
        (0..instance.edges()).map(share).filter(|share| share.is_normal()).collect();
    let usual = median(shares.iter().copied());
    let alike = shares.iter().filter(|&share| (share / usual - 1.0).abs() < 1e-6).count();
    alike > 2 && 2 * alike > shares.len()
}

/// The memory that the instance's arrays take.
pub fn bytes(instance: &Instance) -> u64 {
    let edge = 2 * size_of::<u32>() + numbers(instance).count() * size_of::<f64>();
    (edge * instance.edges()) as u64
}
