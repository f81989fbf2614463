//! A problem in which answers have taken the place of limits, even of limits that they do not fit.

use fixedbitset::FixedBitSet;

use super::answer::Answer;
use super::error::{Error, check_memory};
use super::graph::Graph;
use super::interval::Interval;
use super::problem::{AsProblem, Problem, Shared, Structure};

/// A copy of a problem's limits that takes answers. An edge's first answer replaces its limits, and a later
/// one [revises](Interval::revised) them. An absent edge keeps its number, and becomes a loop.
#[derive(Clone)]
pub(crate) struct Revised<'a> {
    original: Shared<'a>,
    lower: Vec<f64>,
    upper: Vec<f64>,
    /// The second end of each edge of a graph. It is a copy, so that an edge can become a loop.
    targets: Vec<u32>,
    is_answered: FixedBitSet,
    is_absent: FixedBitSet,
}

impl<'a> Revised<'a> {
    /// The problem must have been checked.
    pub fn new(original: Shared<'a>) -> Result<Self, Error> {
        let problem = original.problem();
        Self::check_memory(&problem)?;
        let lower = problem.lower.to_vec();
        let upper = problem.upper.to_vec();
        let targets = problem.graph().map_or(Vec::new(), |graph| graph.targets.to_vec());
        let is_answered = FixedBitSet::with_capacity(problem.edges());
        let is_absent = is_answered.clone();
        Ok(Self { original, lower, upper, targets, is_answered, is_absent })
    }

    pub fn try_clone(&self) -> Result<Self, Error> {
        Self::check_memory(&self.problem())?;
        Ok(self.clone())
    }

    /// Puts an answer in the place of its edge's limits. Only an edge of a graph can be absent.
    pub fn learn(&mut self, Answer { edge, value }: Answer) {
        let index = edge as usize;
        let is_first = !self.is_answered.put(index);
        let mut limits = if is_first { value } else { self.limits(edge).revised(value) };
        if limits.is_absent() {
            let graph = self.original.problem().graph().expect("a matroid has no absent edges");
            self.targets[index] = graph.sources[index];
            self.is_absent.insert(index);
            limits = Interval::exact(0.0);
        }
        self.lower[index] = limits.lower;
        self.upper[index] = limits.upper;
    }

    pub fn is_answered(&self, edge: u32) -> bool {
        self.is_answered[edge as usize]
    }

    pub fn is_absent(&self, edge: u32) -> bool {
        self.is_absent[edge as usize]
    }

    /// What is known of an edge's weight. An absent edge has the worst weight that there is.
    pub fn limits(&self, edge: u32) -> Interval {
        match self.is_absent(edge) {
            true => Interval::exact(self.original.problem().worst_weight()),
            false => {
                Interval { lower: self.lower[edge as usize], upper: self.upper[edge as usize] }
            }
        }
    }

    fn check_memory(problem: &Problem) -> Result<(), Error> {
        let bytes_each = size_of::<Interval>() + size_of::<u32>() + 1;
        check_memory(problem.edges(), (bytes_each * problem.edges()) as u64)
    }
}

impl AsProblem for Revised<'_> {
    fn problem(&self) -> Problem<'_> {
        let original = self.original.problem();
        let structure = match original.structure {
            Structure::Graph(graph) => Structure::Graph(Graph { targets: &self.targets, ..graph }),
            matroid => matroid,
        };
        Problem { structure, lower: &self.lower, upper: &self.upper, ..original }
    }
}
