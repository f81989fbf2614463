//! Everything that determines a generated instance.

use super::draws::Draws;
use super::{CostModel, Family, Outliers, Placement, intervals, predictions};
use crate::model::error::check_memory;
use crate::model::error::{Error, MAX_EDGES};
use crate::model::instance::Instance;
use crate::structures::workers::Workers;

/// Describes an instance. The same recipe gives the same bits on any machine and thread count.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Recipe {
    /// The kind of graph.
    pub family: Family,
    /// The number of edges. A family that cannot have just so many comes close.
    pub edges: usize,
    /// Each interval's width as a share of its weight, unless the family has limits of its own.
    pub width: f64,
    /// Where the weights lie, unless the family has limits of its own.
    pub placement: Placement,
    /// Without it, `chords` has uniform costs and every other family unit costs.
    pub costs: Option<CostModel>,
    /// Adds predictions: each weight, moved this share of the way to a random point of its
    /// interval. At 0 they are right, and at 1 they say nothing.
    pub prediction_error: Option<f64>,
    /// Gives one edge in 500 limits that are far from all others.
    pub outliers: Option<Outliers>,
    /// The seed of every random choice.
    pub seed: u64,
}

impl Recipe {
    /// A recipe with width 0.065, uniform placement, the family's own costs and seed 0.
    pub fn new(family: Family, edges: usize) -> Self {
        Self {
            family,
            edges,
            width: 0.065,
            placement: Placement::Uniform,
            costs: None,
            prediction_error: None,
            outliers: None,
            seed: 0,
        }
    }

    /// Makes the instance on `threads` threads (0: one for each core).
    ///
    /// It takes 32 bytes an edge, and 8 more each for costs and predictions.
    ///
    /// # Errors
    ///
    /// If a field is out of range, or the instance would not fit in memory.
    pub fn generate(&self, threads: usize) -> Result<Instance, Error> {
        self.check()?;
        // Too large a recipe is an error in the caller's options, so it is reported as one of
        // usage.
        check_memory(self.edges, self.edges as u64 * self.bytes_per_edge())
            .map_err(|error| Error::Usage(error.to_string()))?;
        Ok(Workers::scoped(threads, self.edges, |workers| {
            self.build(Draws { seed: self.seed, workers })
        }))
    }

    /// The recipe for a name such as `grid`, or `grid+high` for that family with outliers.
    #[doc(hidden)]
    pub fn named(name: &str, edges: usize) -> Result<Self, Error> {
        let (family, outliers) = name.split_once('+').map_or((name, None), |(a, b)| (a, Some(b)));
        let outliers = outliers.map(str::parse).transpose()?;
        Ok(Self { outliers, ..Self::new(family.parse()?, edges) })
    }

    pub(crate) fn check(&self) -> Result<(), Error> {
        if !(1..=MAX_EDGES).contains(&self.edges) {
            let edges = self.edges;
            return Err(Error::Usage(format!("`edges` is {edges}: give 1 to {MAX_EDGES}")));
        }
        intervals::check_width(self.width)?;
        self.prediction_error.map_or(Ok(()), predictions::check_error)
    }

    pub(crate) fn cost_model(&self) -> CostModel {
        self.costs.unwrap_or(self.family.own_costs())
    }

    fn bytes_per_edge(&self) -> u64 {
        let has_costs = self.cost_model() != CostModel::Unit;
        32 + 8 * u64::from(has_costs) + 8 * u64::from(self.prediction_error.is_some())
    }

    fn build(&self, draws: Draws) -> Instance {
        let mut instance = self.family.build(self.edges, draws);
        if !self.family.has_own_limits() {
            intervals::surround(&mut instance, self.width, self.placement, draws);
        }
        if self.family == Family::Floors {
            instance.upper.fill(f64::INFINITY);
        }
        self.outliers.inspect(|outliers| outliers.plant(&mut instance, draws));
        instance.costs = self.cost_model().draw(instance.edges(), draws);
        instance.predictions =
            self.prediction_error.map(|error| predictions::draw(&instance, error, draws));
        instance
    }
}
