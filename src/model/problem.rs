//! The input of every algorithm: a graph or matroid, limits and costs, but no weights.

use std::ops::Range;
use std::sync::Arc;

use crate::model::answer::Answer;
use crate::model::error::{Error, MAX_EDGES};
use crate::model::graph::Graph;
use crate::model::interval::Interval;
use crate::model::matroid::Matroid;
use crate::tuning::threads::{EDGES_PER_UNIT, READ_EDGES_PER_UNIT};

/// Which sets of edges are forests.
#[derive(Clone, Copy)]
pub(crate) enum Structure<'a> {
    Graph(Graph<'a>),
    Matroid(&'a dyn Matroid),
}

/// A graph or matroid whose weights are known only as intervals. It borrows the caller's arrays.
///
/// Edge `e` weighs between `lower[e]` and `upper[e]`, and is known if the two are equal. For a
/// matroid, read "element" for "edge" and "basis" for "tree" throughout this crate.
#[derive(Clone, Copy)]
pub struct Problem<'a> {
    pub(crate) structure: Structure<'a>,
    pub(crate) lower: &'a [f64],
    pub(crate) upper: &'a [f64],
    pub(crate) costs: Option<&'a [f64]>,
    pub(crate) predictions: Option<&'a [f64]>,
    /// Never set in the problem that an algorithm gets.
    pub(crate) maximize: bool,
}

/// Something that holds a problem, and that a [`Session`](crate::Session) can
/// [own](crate::Session::owning).
pub trait AsProblem: Send + Sync {
    /// The problem. It must be the same on every call.
    fn problem(&self) -> Problem<'_>;
}

impl AsProblem for Problem<'_> {
    fn problem(&self) -> Problem<'_> {
        *self
    }
}

impl<T: AsProblem + ?Sized> AsProblem for Arc<T> {
    fn problem(&self) -> Problem<'_> {
        T::problem(self)
    }
}

/// A problem that is kept alive by all who need it.
pub(crate) type Shared<'a> = Arc<dyn AsProblem + 'a>;

impl<'a> Problem<'a> {
    /// The problem of a minimum spanning forest of `graph`, with every query costing 1.
    pub fn new(graph: Graph<'a>, lower: &'a [f64], upper: &'a [f64]) -> Self {
        Self::on(Structure::Graph(graph), lower, upper)
    }

    /// The problem of a minimum basis of `matroid`, with every query costing 1.
    pub fn on_matroid(matroid: &'a dyn Matroid, lower: &'a [f64], upper: &'a [f64]) -> Self {
        Self::on(Structure::Matroid(matroid), lower, upper)
    }

    fn on(structure: Structure<'a>, lower: &'a [f64], upper: &'a [f64]) -> Self {
        Self { structure, lower, upper, costs: None, predictions: None, maximize: false }
    }

    /// Sets whether a maximum forest is sought, by every function that is given this problem.
    ///
    /// Limits, answers, weights, offsets and journals keep their sign. Wherever these pages say
    /// "minimum", read "maximum": an excess is then how much too light the forest can be, a cutoff
    /// ends a solve whose maximum is at most that, and a reduced cost is how far the maximum falls.
    /// It takes a negated copy of the limits and the predictions.
    ///
    /// ```
    /// use umst::{Graph, Options, Problem};
    ///
    /// let graph = Graph::new(2, &[0, 0], &[1, 1]);
    /// let problem = Problem::new(graph, &[0.1, 0.5], &[0.6, 0.9]).with_maximize(true);
    /// let solution = umst::solve(&problem, &Options::default(), |edge| [0.2, 0.8][edge as usize])?;
    /// assert_eq!(solution.tree, [1]);
    /// assert_eq!(umst::verify(&problem, &solution.tree, &solution.answers, 1)?, None);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn with_maximize(self, maximize: bool) -> Self {
        Self { maximize, ..self }
    }

    /// Sets the cost of querying each edge: finite, and at least 0.
    pub fn with_costs(self, costs: &'a [f64]) -> Self {
        Self { costs: Some(costs), ..self }
    }

    /// Sets a guess at each weight, for the option `trust`.
    ///
    /// A guess outside its interval is moved to the nearer limit. NaN means that there is none.
    pub fn with_predictions(self, predictions: &'a [f64]) -> Self {
        Self { predictions: Some(predictions), ..self }
    }

    pub(crate) fn shared(self) -> Shared<'a> {
        Arc::new(self)
    }

    pub(crate) fn edges(&self) -> usize {
        match self.structure {
            Structure::Graph(graph) => graph.sources.len(),
            Structure::Matroid(matroid) => matroid.elements(),
        }
    }

    /// The graph, for the features that have no meaning on a matroid.
    #[inline]
    pub(crate) fn graph(&self) -> Result<Graph<'a>, Error> {
        let Structure::Graph(graph) = self.structure else {
            let message =
                "subproblems and bounds need a graph: start a new session for each matroid";
            return Err(Error::Usage(message.into()));
        };
        Ok(graph)
    }

    /// The answer that says that there is no such edge: infinity, and for a maximum minus infinity.
    pub(crate) fn worst_weight(&self) -> f64 {
        if self.maximize { f64::NEG_INFINITY } else { f64::INFINITY }
    }

    /// That answer, if the problem is a graph. An element of a matroid cannot be absent.
    pub(crate) fn absence(&self) -> Option<Interval> {
        matches!(self.structure, Structure::Graph(_)).then(|| Interval::exact(self.worst_weight()))
    }

    /// Calls a matroid's independence test.
    pub(crate) fn is_independent(&self, set: &[u32]) -> bool {
        let Structure::Matroid(matroid) = self.structure else {
            unreachable!("graphs have faster ways")
        };
        matroid.is_independent(set)
    }

    /// The work that threads may share, in units of about 100 ns. Most edges of a dense graph are
    /// read once and dropped. A matroid is only ever called on the caller's thread.
    pub(crate) fn shared_work(&self) -> usize {
        match self.structure {
            Structure::Graph(graph) => {
                let kept = (self.edges() / EDGES_PER_UNIT).min(graph.vertices as usize);
                self.edges() / READ_EDGES_PER_UNIT + kept
            }
            Structure::Matroid(_) => 0,
        }
    }

    #[inline]
    pub(crate) fn limits(&self, edge: usize) -> Interval {
        Interval { lower: self.lower[edge], upper: self.upper[edge] }
    }

    #[inline]
    pub(crate) fn cost(&self, edge: usize) -> f64 {
        self.costs.map_or(1.0, |costs| costs[edge])
    }

    pub(crate) fn has_unequal_costs(&self) -> bool {
        let unknown = (0..self.edges()).filter(|&edge| !self.limits(edge).is_known());
        let mut costs = unknown.map(|edge| self.cost(edge));
        self.costs.is_some() && costs.next().is_some_and(|first| costs.any(|cost| cost != first))
    }

    pub(crate) fn check(&self) -> Result<(), Error> {
        self.check_lengths()?;
        self.check_edges(0..self.edges())
    }

    pub(crate) fn check_lengths(&self) -> Result<(), Error> {
        if self.edges() > MAX_EDGES {
            return Err(Error::TooLarge { edges: self.edges() });
        }
        if let Structure::Graph(graph) = self.structure {
            self.check_length("targets", graph.targets)?;
        }
        self.check_length("lower", self.lower)?;
        self.check_length("upper", self.upper)?;
        self.costs.map_or(Ok(()), |costs| self.check_length("costs", costs))?;
        self.predictions.map_or(Ok(()), |guesses| self.check_length("predictions", guesses))
    }

    pub(crate) fn check_length<T>(&self, array: &'static str, items: &[T]) -> Result<(), Error> {
        let expected = self.edges();
        let found = items.len();
        if found == expected { Ok(()) } else { Err(Error::Length { array, expected, found }) }
    }

    pub(crate) fn check_exists(&self, edge: u32) -> Result<(), Error> {
        let edges = self.edges();
        if (edge as usize) < edges { Ok(()) } else { Err(Error::NoSuchEdge { edge, edges }) }
    }

    pub(crate) fn check_answer(&self, answer: &Answer) -> Result<(), Error> {
        self.check_exists(answer.edge)?;
        answer.check_within(self.limits(answer.edge as usize))
    }

    /// Names the first faulty edge in `range`. The lengths must have been checked.
    #[inline(always)]
    pub(crate) fn check_edges(&self, mut range: Range<usize>) -> Result<(), Error> {
        if self.are_sound(range.clone()) {
            return Ok(());
        }
        range.try_for_each(|edge| self.check_edge(edge))
    }

    /// Folds without an early exit, so that the loops vectorise.
    #[inline(always)]
    fn are_sound(&self, range: Range<usize>) -> bool {
        let limits = self.lower[range.clone()].iter().zip(&self.upper[range.clone()]);
        let mut sound =
            limits.fold(true, |all, (&lower, &upper)| all & Interval { lower, upper }.is_valid());
        if let Some(costs) = self.costs {
            sound &= costs[range.clone()].iter().fold(true, |all, &cost| all & is_cost(cost));
        }
        if let Structure::Graph(graph) = self.structure {
            let ends = graph.sources[range.clone()].iter().zip(&graph.targets[range]);
            sound &= ends.fold(0, |most, (&u, &v)| most.max(u).max(v)) < graph.vertices;
        }
        sound
    }

    #[cold]
    fn check_edge(&self, index: usize) -> Result<(), Error> {
        if let Structure::Graph(graph) = self.structure {
            graph.check_edge(index)?;
        }
        let edge = index as u32;
        let limits = self.limits(index);
        let cost = self.cost(index);
        if !limits.is_valid() {
            return Err(Error::Limits { edge, lower: limits.lower, upper: limits.upper });
        }
        if is_cost(cost) { Ok(()) } else { Err(Error::Cost { edge, cost }) }
    }
}

#[inline(always)]
fn is_cost(cost: f64) -> bool {
    (cost >= 0.0) & cost.is_finite()
}
