//! One problem solved any number of times, each time by a fresh engine of `algorithms/`.
//!
//! The first solve reads the caller's arrays as they are. For a later one, this layer keeps the answers
//! without offsets, selects the edges that can matter, and shifts the limits on their way to the engine.

mod bounds;
mod changes;
mod fixed;
mod known;
mod offsets;
pub mod reduced_costs;
mod reference;
mod repeated;
mod selection;
mod shifted;
mod upper_forest;

use std::time::Instant;

use bounds::Scope;
use changes::Changes;
use fixedbitset::FixedBitSet;
use reduced_costs::ReducedCosts;
use repeated::Repeated;

use crate::algorithms::cut_weight::tree_weight;
use crate::algorithms::edge_engine::{EdgeEngine, first_pass};
use crate::algorithms::engine::{Engine, Question};
use crate::algorithms::settings::Settings;
use crate::algorithms::tree::Tree;
use crate::model::answer::Answer;
use crate::model::error::Error;
use crate::model::interval::Interval;
use crate::model::problem::Shared;
use crate::model::subproblem::Subproblem;
use crate::offline::best_guess::best_guess;
use crate::structures::workers::Workers;

/// An odd number whose multiples are well spread, which gives each solve a seed of its own.
const SEED_STEP: u64 = 0x9E37_79B9_7F4A_7C15;

pub struct Solves<'a> {
    owner: Shared<'a>,
    settings: Settings,
    engine: EdgeEngine<'a>,
    has_finished: bool,
    /// The tree of a subproblem whose engine has finished.
    tree: Option<Tree>,
    /// Nothing until they are needed, so that a single solve pays for neither.
    changes: Option<Box<Changes>>,
    repeated: Option<Box<Repeated>>,
}

impl<'a> Solves<'a> {
    /// Checks the problem and starts its first solve. Also returns the seconds that the first pass took.
    pub fn new(owner: &Shared<'a>, settings: Settings) -> Result<(Self, f64), Error> {
        let problem = owner.problem();
        let start = Instant::now();
        let (engine, seconds) =
            Workers::scoped(settings.threads, problem.shared_work(), |workers| {
                let undecided = first_pass(owner, settings, workers)?;
                let seconds = start.elapsed().as_secs_f64();
                Ok::<_, Error>((EdgeEngine::new(&problem, undecided, settings, workers), seconds))
            })?;
        let owner = owner.clone();
        let (has_finished, tree, changes, repeated) = Default::default();
        Ok((Self { owner, settings, engine, has_finished, tree, changes, repeated }, seconds))
    }

    #[inline]
    pub fn is_repeated(&self) -> bool {
        self.repeated.is_some()
    }

    /// Starts on a subproblem. `answers` are all that the session has, here and below.
    pub fn restart(&mut self, subproblem: &Subproblem, answers: &[Answer]) -> Result<(), Error> {
        self.owner.problem().graph()?;
        self.catch_up(answers);
        let (problem, Some(changes)) = (self.owner.problem(), &mut self.changes) else {
            unreachable!("they have just been made")
        };
        changes.change(subproblem, &problem)?;
        let graph = changes.applied(problem);
        let repeated = self.repeated.get_or_insert_with(|| {
            let tree: Vec<u32> = self.engine.tree().ones().map(|edge| edge as u32).collect();
            Box::new(Repeated::new(
                graph.graph,
                self.has_finished.then_some(&tree),
                self.settings.threads,
            ))
        });
        // RANDOM's ratio is a mean over its bounds, so it holds over many solves only if each draws its own.
        self.settings.seed = self.settings.seed.wrapping_add(SEED_STEP);
        self.engine = EdgeEngine::idle(self.settings);
        self.has_finished = false;
        self.tree = None;
        let is_reference = repeated.begin(graph, subproblem.cutoff);
        if repeated.ending.is_none() {
            self.engine = repeated.engine(graph, self.settings);
        }
        if is_reference {
            changes.offsets.mark();
        }
        Ok(())
    }

    /// Learns the answers that have not come through `tell`.
    pub fn catch_up(&mut self, answers: &[Answer]) {
        let changes =
            self.changes.get_or_insert_with(|| Box::new(Changes::none(&self.owner.problem())));
        changes.known.unseen(answers).iter().for_each(|&answer| _ = self.learn(answer));
    }

    /// Whether the solve has ended with no tree. Unless it is `urgent`, that is checked only now and then.
    #[inline]
    pub fn has_ended(&mut self, urgent: bool) -> bool {
        let (Some(repeated), Some(changes)) = (&mut self.repeated, &self.changes) else {
            return false;
        };
        repeated.has_ended(changes.applied(self.owner.problem()), urgent)
    }

    pub fn limits(&mut self, edge: u32, answers: &[Answer]) -> Result<Interval, Error> {
        self.owner.problem().check_exists(edge)?;
        self.catch_up(answers);
        let changes = self.changes.as_ref().expect("they have just been made");
        Ok(changes.known.limits(&self.owner.problem(), edge as usize))
    }

    /// A subproblem with no tree has an infinite minimum. A single solve keeps no memory for this.
    pub fn bounds(&mut self, answers: &[Answer]) -> Result<Interval, Error> {
        let had_changes = self.changes.is_some();
        let (scope, is_feasible) = self.scope(answers)?;
        let bounds = if is_feasible { scope.bounds() } else { Interval::exact(f64::INFINITY) };
        self.changes.take_if(|_| !had_changes);
        Ok(bounds)
    }

    pub fn reduced_costs(&mut self, answers: &[Answer]) -> Result<ReducedCosts<'_>, Error> {
        self.scope(answers).map(|(scope, is_feasible)| ReducedCosts::new(scope, is_feasible))
    }

    /// The edges that can matter to the present solve, and whether they hold a tree.
    fn scope(&mut self, answers: &[Answer]) -> Result<(Scope<'_>, bool), Error> {
        self.owner.problem().graph()?;
        self.catch_up(answers);
        let changes = self.changes.as_ref().expect("they have just been made");
        let graph = changes.applied(self.owner.problem());
        Ok(match &self.repeated {
            Some(repeated) => (repeated.scope(graph), repeated.is_feasible()),
            None => (Scope { graph, selected: None, threads: self.settings.threads }, true),
        })
    }

    /// Takes an answer, and returns it as the present solve sees it.
    #[inline]
    fn learn(&mut self, answer: Answer) -> Interval {
        let (problem, Some(changes)) = (self.owner.problem(), &mut self.changes) else {
            return answer.value;
        };
        let before = changes.known.lower[answer.edge as usize];
        changes.known.learn(&problem, answer);
        let Some(repeated) = &mut self.repeated else { return answer.value };
        let graph = changes.applied(problem);
        let edge = answer.edge as usize;
        let after = graph.shifted(edge);
        repeated.cutoff.learn(answer.edge, graph.shift(before, edge), after.lower);
        after
    }

    /// The tree of a solve that has asked all that it needs.
    pub fn final_tree(&self, answers: &[Answer]) -> Tree {
        match &self.repeated {
            Some(repeated) => {
                let tree = || self.tree.clone().expect("the engine has finished");
                repeated.ending.map_or_else(tree, Tree::none)
            }
            None => self.first_tree(self.engine.tree(), 0.0, answers),
        }
    }

    /// The best tree for the answers so far.
    pub fn best_tree(&self, answers: &[Answer]) -> Tree {
        let problem = self.owner.problem();
        if let Some((repeated, changes)) = self.repeated.as_ref().zip(self.changes.as_ref()) {
            let guess = || repeated.best_tree(changes.applied(problem), self.settings.algorithm);
            return repeated.ending.map_or_else(guess, Tree::none);
        }
        let guess = |workers| best_guess(&problem, answers, workers);
        let (tree, max_excess) =
            Workers::scoped(self.settings.threads, problem.shared_work(), guess)
                .expect("the problem and its answers have been checked");
        self.first_tree(&tree, max_excess, answers)
    }

    fn first_tree(&self, tree: &FixedBitSet, max_excess: f64, answers: &[Answer]) -> Tree {
        let weigh = |_: &[u32]| tree_weight(&self.owner.problem(), tree, answers);
        Tree::new(tree, max_excess, self.settings.algorithm, weigh)
    }

    #[inline(never)]
    fn ask_subproblem(&mut self, questions: &mut Vec<Question>) {
        let problem = self.owner.problem();
        let open = questions.len();
        let (Some(repeated), Some(changes)) = (&mut self.repeated, &self.changes) else { return };
        let graph = changes.applied(problem);
        if repeated.has_ended(graph, false) {
            return;
        }
        match open {
            0 => self.engine.ask(|| graph, questions),
            _ => self.engine.ask_more(|| graph, questions),
        }
        for Question { name, limits, .. } in &mut questions[open..] {
            // A known weight has been recalled since the solve began, and is about to be used.
            let own =
                Some(graph.known.limits(&problem, *name as usize)).filter(|own| !own.is_known());
            *limits = own.unwrap_or(problem.limits(*name as usize));
        }
        if questions.is_empty() {
            self.tree = Some(repeated.finish(graph, self.engine.tree(), self.settings.algorithm));
        }
    }
}

impl Engine for Solves<'_> {
    type Name = u32;

    #[inline]
    fn ask(&mut self, questions: &mut Vec<Question>) -> Result<(), Error> {
        match self.repeated {
            Some(_) => self.ask_subproblem(questions),
            None => self.engine.ask(|| self.owner.problem(), questions),
        }
        self.has_finished = questions.is_empty();
        Ok(())
    }

    fn ask_more(&mut self, questions: &mut Vec<Question>) -> Result<(), Error> {
        match self.repeated {
            Some(_) => self.ask_subproblem(questions),
            None => self.engine.ask_more(|| self.owner.problem(), questions),
        }
        Ok(())
    }

    #[inline]
    fn tell(&mut self, question: &Question, mut value: Interval) {
        if self.is_repeated() {
            value = self.learn(Answer { edge: question.name, value });
        }
        self.engine.tell(question.index, value);
    }

    fn undecided(&self) -> usize {
        self.engine.undecided()
    }
}
