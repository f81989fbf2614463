//! One problem solved any number of times, each time by a fresh engine of `algorithms/`.
//!
//! The first solve reads the caller's arrays as they are. For a later one, this layer applies the answers
//! so far, selects the edges that can matter, and adds the offsets to the limits on their way to the engine.
//!
//! Wherever a method takes `answers`, they are all that the session's record has, except for the
//! first ones that `passes/` has already put into the limits of this problem.

mod bounds;
mod changes;
mod fixed;
mod limits;
mod offsets;
pub mod reduced_costs;
mod reference;
mod repeated;
mod selection;
mod shifted;
pub mod trees;
mod upper_forest;

use std::time::Instant;

use bounds::Scope;
use changes::Changes;
use reduced_costs::ReducedCosts;
use repeated::Repeated;

use crate::algorithms::edge_engine::{EdgeEngine, first_pass};
use crate::algorithms::engine::{Engine, Question};
use crate::algorithms::settings::Settings;
use crate::algorithms::tree::Tree;
use crate::model::answer::Answer;
use crate::model::error::{Error, check_memory};
use crate::model::interval::Interval;
use crate::model::negated::SignedAnswers;
use crate::model::problem::Shared;
use crate::model::subproblem::Subproblem;
use crate::structures::workers::Workers;

/// An odd number whose multiples are well spread, which gives each solve a seed of its own.
const SEED_STEP: u64 = 0x9E37_79B9_7F4A_7C15;

/// How far the engine of the present solve has come.
#[derive(Clone, Copy, PartialEq)]
enum Progress {
    /// There was no memory to start it. The next question tries again.
    NotStarted,
    Asking,
    Finished,
}

pub struct Solves<'a> {
    owner: Shared<'a>,
    settings: Settings,
    engine: EdgeEngine<'a>,
    progress: Progress,
    /// The tree of a later solve, once its engine has finished.
    tree: Option<Tree>,
    /// These two are made when they are first needed, so that a single solve pays for neither.
    changes: Option<Box<Changes>>,
    repeated: Option<Box<Repeated>>,
}

impl<'a> Solves<'a> {
    /// Checks the problem and starts its first solve. Also returns the seconds that it took to
    /// check and filter the edges.
    pub fn new(owner: &Shared<'a>, settings: Settings) -> Result<(Self, f64), Error> {
        let problem = owner.problem();
        let start = Instant::now();
        let (engine, seconds) =
            Workers::scoped(settings.threads, problem.shared_work(), |workers| {
                let undecided = first_pass(owner, settings, workers)?;
                let seconds = start.elapsed().as_secs_f64();
                check_memory(problem.edges(), undecided.0.starting_bytes(settings))?;
                Ok::<_, Error>((EdgeEngine::new(&problem, undecided, settings, workers), seconds))
            })?;
        let solves = Self {
            owner: owner.clone(),
            settings,
            engine,
            progress: Progress::Asking,
            tree: None,
            changes: None,
            repeated: None,
        };
        Ok((solves, seconds))
    }

    /// Whether the present solve is any but the first.
    #[inline]
    fn is_repeated(&self) -> bool {
        self.repeated.is_some()
    }

    /// Makes a subproblem the one that the next fresh engine solves. After an error nothing has changed.
    pub fn set_subproblem(&mut self, subproblem: &Subproblem) -> Result<(), Error> {
        let problem = self.owner.problem();
        problem.graph()?;
        Changes::get_or_make(&mut self.changes, &problem)?.set_subproblem(subproblem, &problem)
    }

    /// Like `set_subproblem`, with the subproblem of `other`, whose graph has the same edge
    /// numbers.
    pub fn take_subproblem_of(&mut self, other: &Self) -> Result<(), Error> {
        let changes = other.changes.as_ref().expect("it has been given a subproblem");
        changes.with_subproblem(|subproblem| self.set_subproblem(subproblem))
    }

    /// Drops the engine, and starts a fresh one on the present subproblem and all that is known now.
    /// It fails only for lack of memory, and the next question then tries again.
    pub fn start_fresh_engine(&mut self, answers: SignedAnswers) -> Result<(), Error> {
        self.catch_up(answers)?;
        if self.repeated.is_none() {
            let changes = self.changes.as_ref().expect("catching up has made them");
            let graph = changes.applied(self.owner.problem()).graph;
            let tree = (self.progress == Progress::Finished).then(|| self.engine.tree());
            self.repeated = Some(Box::new(Repeated::new(graph, tree, self.settings.threads)));
        }
        // RANDOM's ratio is a mean over its bounds, so it holds over many solves only if each draws its own.
        self.settings.seed = self.settings.seed.wrapping_add(SEED_STEP);
        self.engine = EdgeEngine::idle(self.settings);
        self.progress = Progress::NotStarted;
        self.tree = None;
        self.start_engine()
    }

    fn start_engine(&mut self) -> Result<(), Error> {
        let (Some(repeated), Some(changes)) = (&mut self.repeated, &mut self.changes) else {
            unreachable!("the engine of the first solve has always started")
        };
        let problem = self.owner.problem();
        let has_new_reference = repeated.begin(changes.applied(problem), changes.cutoff)?;
        if has_new_reference {
            changes.offsets.mark();
        }
        if repeated.ending.is_none() {
            self.engine = repeated.engine(changes.applied(problem), self.settings)?;
        }
        self.progress = Progress::Asking;
        Ok(())
    }

    /// Brings the present limits up to date with the answers that have not come through `tell`.
    pub fn catch_up(&mut self, answers: SignedAnswers) -> Result<(), Error> {
        let changes = Changes::get_or_make(&mut self.changes, &self.owner.problem())?;
        changes.limits.unseen(answers).iter().for_each(|answer| _ = self.learn(answer));
        Ok(())
    }

    /// Whether the solve has ended without a tree. Unless that is `urgent`, the cutoff is checked only now
    /// and then.
    #[inline]
    pub fn has_ended(&mut self, urgent: bool) -> bool {
        let (Some(repeated), Some(changes)) = (&mut self.repeated, &self.changes) else {
            return false;
        };
        repeated.has_ended(changes.applied(self.owner.problem()), urgent)
    }

    pub fn limits(&mut self, edge: u32, answers: SignedAnswers) -> Result<Interval, Error> {
        self.owner.problem().check_exists(edge)?;
        self.catch_up(answers)?;
        let changes = self.changes.as_ref().expect("catching up has made them");
        Ok(changes.limits.of(&self.owner.problem(), edge as usize))
    }

    /// Bounds on the minimum weight, which is infinite for a subproblem that has no tree.
    pub fn bounds(&mut self, answers: SignedAnswers) -> Result<Interval, Error> {
        let had_changes = self.changes.is_some();
        let (scope, has_tree) = self.scope(answers)?;
        let bounds = if has_tree { scope.bounds() } else { Ok(Interval::exact(f64::INFINITY)) };
        // If this call has made the copy of the limits, it frees it again, since that takes memory
        // for every edge.
        self.changes.take_if(|_| !had_changes);
        bounds
    }

    pub fn reduced_costs(&mut self, answers: SignedAnswers) -> Result<ReducedCosts<'_>, Error> {
        let (scope, has_tree) = self.scope(answers)?;
        ReducedCosts::new(scope, has_tree)
    }

    /// The edges that can matter to the present solve, and whether they hold a spanning forest.
    fn scope(&mut self, answers: SignedAnswers) -> Result<(Scope<'_>, bool), Error> {
        self.owner.problem().graph()?;
        if self.progress == Progress::NotStarted {
            self.start_engine()?;
        }
        self.catch_up(answers)?;
        let changes = self.changes.as_ref().expect("catching up has made them");
        let graph = changes.applied(self.owner.problem());
        Ok(match &self.repeated {
            Some(repeated) => (repeated.scope(graph), repeated.is_feasible()),
            None => (Scope { graph, selected: None, threads: self.settings.threads }, true),
        })
    }

    /// Narrows the present limits by an answer. Returns the edge's limits with the offsets of the solve.
    #[inline]
    fn learn(&mut self, answer: Answer) -> Interval {
        let Some(changes) = &mut self.changes else { return answer.value };
        let problem = self.owner.problem();
        let edge = answer.edge as usize;
        let before = changes.limits.lower[edge];
        changes.limits.learn(&problem, answer);
        let Some(repeated) = &mut self.repeated else { return answer.value };
        let graph = changes.applied(problem);
        let after = graph.shifted(edge);
        repeated.cutoff.learn(answer.edge, graph.shift(before, edge), after.lower);
        after
    }

    /// Appends the questions of any solve but the first, with their limits as the oracle knows them.
    #[inline(never)]
    fn ask_subproblem(&mut self, questions: &mut Vec<Question>) -> Result<(), Error> {
        if self.progress == Progress::NotStarted {
            self.start_engine()?;
        }
        let (Some(repeated), Some(changes)) = (&mut self.repeated, &self.changes) else {
            unreachable!("a fresh engine has made them")
        };
        let problem = self.owner.problem();
        let graph = changes.applied(problem);
        if repeated.has_ended(graph, false) {
            return Ok(());
        }
        let open = questions.len();
        match open {
            0 => self.engine.ask(|| graph, questions),
            _ => self.engine.ask_more(|| graph, questions),
        }
        for Question { name, limits, .. } in &mut questions[open..] {
            // An edge that is known by now has been recalled since the solve began. The session is about to
            // use that answer, and needs the limits from before it.
            let present = graph.limits.of(&problem, *name as usize);
            *limits = if present.is_known() { problem.limits(*name as usize) } else { present };
        }
        if questions.is_empty() {
            self.tree = Some(repeated.finish(graph, self.engine.tree(), self.settings.algorithm));
        }
        Ok(())
    }
}

impl Engine for Solves<'_> {
    type Name = u32;

    #[inline]
    fn ask(&mut self, questions: &mut Vec<Question>) -> Result<(), Error> {
        match self.repeated {
            Some(_) => self.ask_subproblem(questions)?,
            None => self.engine.ask(|| self.owner.problem(), questions),
        }
        if questions.is_empty() {
            self.progress = Progress::Finished;
        }
        Ok(())
    }

    fn ask_more(&mut self, questions: &mut Vec<Question>) -> Result<(), Error> {
        match self.repeated {
            Some(_) => self.ask_subproblem(questions)?,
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

    fn working_bytes(&self) -> u64 {
        self.engine.working_bytes()
    }

    fn undecided(&self) -> usize {
        self.engine.undecided()
    }
}
