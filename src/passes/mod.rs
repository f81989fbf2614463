//! Answers that the limits did not allow for: weights outside soft limits, and edges that do not exist.
//!
//! No engine can take such an answer, so it is told a weight just inside the limits. From then on that engine
//! is *stale*: its questions still make sense, but its tree proves nothing. Once it has ended, a fresh engine
//! starts on a copy of the problem that has every answer in the place of its limits. The run of one engine is
//! a *pass*, and the tree is that of the first pass that does not become stale.
//!
//! Wherever a method takes `answers`, they are all that the session's record has. A `Solves` gets
//! only the later ones, which its copy of the problem does not have in its limits yet.

mod focus;

use std::sync::Arc;

use focus::{Focus, Violated};

use crate::algorithms::engine::{Engine, Question};
use crate::algorithms::settings::Settings;
use crate::model::error::Error;
use crate::model::interval::Interval;
use crate::model::negated::SignedAnswers;
use crate::model::problem::Shared;
use crate::model::subproblem::Subproblem;
use crate::subproblem::Solves;
use crate::tuning::passes::{PASSES_BEFORE_FOCUS, PASSES_BEFORE_INNER_FOCUS};

/// Which engine asks the questions of the present pass.
enum Pass<'a> {
    /// The engine of the whole graph asks.
    Whole,
    /// An engine on the edges of the innermost focus asks.
    Focused(Box<Solves<'a>>),
    /// No engine asks, because there was no memory to start one.
    Failed,
}

/// The solves of a problem in which the first `applied` answers of the record have replaced the
/// limits of their edges.
struct RevisedSolves<'a> {
    solves: Solves<'a>,
    applied: usize,
}

pub struct Passes<'a> {
    original: Shared<'a>,
    settings: Settings,
    whole: RevisedSolves<'a>,
    has_subproblem: bool,
    pass: Pass<'a>,
    /// Whether an answer has come that the limits of `whole` do not allow for.
    is_stale: bool,
    /// Whether a violation or an absent edge has come since the last call of `take_new_violation`.
    has_new_violation: bool,
    /// The edges for which the engine of the present pass was told another weight than their answer.
    violated: Vec<Violated>,
    /// The whole graph, and then ever smaller parts of it. It is empty until an engine has been stale.
    foci: Vec<Focus<'a>>,
    /// While `whole` is stale, results and bounds come from these solves, which have every answer
    /// in their limits. They ask nothing, and are built again when more answers have come.
    interim: Option<Box<RevisedSolves<'a>>>,
}

impl<'a> Passes<'a> {
    /// Checks the problem and starts its first pass. Also returns the seconds that the filter took.
    pub fn new(original: Shared<'a>, settings: Settings) -> Result<(Self, f64), Error> {
        let (solves, seconds) = Solves::new(&original, settings)?;
        let passes = Self {
            original,
            settings,
            whole: RevisedSolves { solves, applied: 0 },
            has_subproblem: false,
            pass: Pass::Whole,
            is_stale: false,
            has_new_violation: false,
            violated: Vec::new(),
            foci: Vec::new(),
            interim: None,
        };
        Ok((passes, seconds))
    }

    #[inline]
    pub fn is_stale(&self) -> bool {
        self.is_stale
    }

    /// Notes that the record has an answer which the limits do not allow for, so that the present engine
    /// can no longer prove a tree.
    pub fn mark_stale(&mut self) {
        self.is_stale = true;
        self.has_new_violation = true;
    }

    /// Whether an answer that the limits do not allow for has come since the last call.
    #[inline]
    pub fn take_new_violation(&mut self) -> bool {
        std::mem::take(&mut self.has_new_violation)
    }

    /// Whether the session has been restarted.
    #[inline]
    pub fn is_repeated(&self) -> bool {
        self.has_subproblem
    }

    #[inline]
    pub fn has_ended(&mut self, urgent: bool) -> bool {
        self.has_subproblem && self.whole.solves.has_ended(urgent)
    }

    pub fn set_subproblem(&mut self, subproblem: &Subproblem) -> Result<(), Error> {
        self.whole.solves.set_subproblem(subproblem)?;
        self.has_subproblem = true;
        self.interim = None;
        Ok(())
    }

    /// Starts a fresh engine on all that is known now. After an error, the engine has no questions and is
    /// still stale, so the session tries again.
    pub fn start_fresh_engine(&mut self, answers: SignedAnswers) -> Result<(), Error> {
        if !self.is_stale {
            return self.whole.solves.start_fresh_engine(answers.after(self.whole.applied));
        }
        self.pass = Pass::Failed;
        self.interim = None;
        self.whole_graph(answers)?;
        self.choose_focus(answers);
        if let [_, .., focus] = &self.foci[..] {
            self.pass = Pass::Focused(Box::new(self.solves_of(focus)?));
            return Ok(());
        }
        self.whole = self.revised_solves(answers)?;
        self.pass = Pass::Whole;
        self.is_stale = false;
        Ok(())
    }

    /// Lets the solves of the whole graph see answers that have not come through `tell`.
    pub fn catch_up(&mut self, answers: SignedAnswers) -> Result<(), Error> {
        match self.is_stale {
            true => Ok(()),
            false => self.whole.solves.catch_up(answers.after(self.whole.applied)),
        }
    }

    pub fn limits(&mut self, edge: u32, answers: SignedAnswers) -> Result<Interval, Error> {
        if !self.is_stale && self.foci.is_empty() {
            return self.whole.solves.limits(edge, answers);
        }
        self.original.problem().check_exists(edge)?;
        Ok(self.whole_graph(answers)?.problem.limits(edge))
    }

    /// Returns solves of the whole graph that are not stale. It also returns the answers that have
    /// come since their copy of the problem was made.
    pub fn sound_solves<'s>(
        &mut self,
        answers: SignedAnswers<'s>,
    ) -> Result<(&mut Solves<'a>, SignedAnswers<'s>), Error> {
        if self.is_stale && self.interim.as_ref().is_none_or(|it| it.applied < answers.len()) {
            self.interim = None;
            self.interim = Some(Box::new(self.revised_solves(answers)?));
        }
        let sound = self.interim.as_deref_mut().unwrap_or(&mut self.whole);
        Ok((&mut sound.solves, answers.after(sound.applied)))
    }

    /// Returns the outermost focus, which is the whole graph, once it has taken every answer.
    fn whole_graph(&mut self, answers: SignedAnswers) -> Result<&Focus<'a>, Error> {
        if self.foci.is_empty() {
            self.foci.push(Focus::on_all(self.original.clone())?);
        }
        self.foci[0].catch_up(answers);
        Ok(&self.foci[0])
    }

    /// Changes `foci` so that its last entry is the focus of the next pass. A pass without a
    /// violation ends the work on its focus. Many passes with a violation suggest a chain, whose
    /// next edges then get a smaller focus. A restarted session always uses the whole graph.
    fn choose_focus(&mut self, answers: SignedAnswers) {
        let violated = std::mem::take(&mut self.violated);
        if self.has_subproblem {
            return self.foci.truncate(1);
        }
        if violated.is_empty() && self.foci.len() > 1 {
            self.foci.pop();
        }
        let patience =
            if self.foci.len() == 1 { PASSES_BEFORE_FOCUS } else { PASSES_BEFORE_INNER_FOCUS };
        let focus = self.foci.last_mut().expect("the whole graph is the first");
        focus.catch_up(answers);
        focus.stale_passes += usize::from(!violated.is_empty());
        if focus.stale_passes > patience {
            let inner = focus.around(&violated);
            self.foci.extend(inner);
        }
    }

    fn revised_solves(&mut self, answers: SignedAnswers) -> Result<RevisedSolves<'a>, Error> {
        self.whole_graph(answers)?;
        let mut solves = self.solves_of(&self.foci[0])?;
        if self.has_subproblem {
            solves.take_subproblem_of(&self.whole.solves)?;
            solves.start_fresh_engine(answers.after(answers.len()))?;
        }
        Ok(RevisedSolves { solves, applied: answers.len() })
    }

    fn solves_of(&self, focus: &Focus<'a>) -> Result<Solves<'a>, Error> {
        let problem: Shared<'a> = Arc::new(focus.problem.try_clone()?);
        Ok(Solves::new(&problem, self.settings)?.0)
    }

    /// Lets the engine of a focus add to the questions, which it knows by their numbers in that focus.
    #[cold]
    fn ask_in_focus(&mut self, questions: &mut Vec<Question>) -> Result<(), Error> {
        let (Pass::Focused(solves), Some(focus)) = (&mut self.pass, self.foci.last()) else {
            return Ok(());
        };
        let number = |edge| focus.number_of(edge).expect("this engine has asked for it");
        questions.iter_mut().for_each(|question| question.name = number(question.name));
        let outcome =
            if questions.is_empty() { solves.ask(questions) } else { solves.ask_more(questions) };
        questions.iter_mut().for_each(|question| question.name = focus.id_of(question.name));
        outcome
    }

    /// Notes a violation, and returns the weight that the engine is told in its place.
    #[cold]
    fn stand_in(&mut self, question: &Question, answer: Interval) -> Interval {
        self.mark_stale();
        self.violated.push(Violated { edge: question.name, middle: question.limits.middle() });
        let Interval { lower, upper } = question.limits;
        let weight = if answer.is_absent() { answer.lower } else { answer.middle() };
        // The weight is moved strictly inside the limits. If no number lies between them, it
        // becomes the lower limit. The last step keeps it finite.
        Interval::exact(weight.max(lower.next_up()).min(upper.next_down()).max(lower).max(f64::MIN))
    }

    fn engine(&self) -> &Solves<'a> {
        if let Pass::Focused(solves) = &self.pass { solves } else { &self.whole.solves }
    }
}

impl Engine for Passes<'_> {
    type Name = u32;

    #[inline]
    fn ask(&mut self, questions: &mut Vec<Question>) -> Result<(), Error> {
        match self.pass {
            Pass::Whole => self.whole.solves.ask(questions),
            _ => self.ask_in_focus(questions),
        }
    }

    fn ask_more(&mut self, questions: &mut Vec<Question>) -> Result<(), Error> {
        match self.pass {
            Pass::Whole => self.whole.solves.ask_more(questions),
            _ => self.ask_in_focus(questions),
        }
    }

    /// Unlike any other engine, this one takes an answer that does not fit the limits of its question.
    #[inline]
    fn tell(&mut self, question: &Question, mut answer: Interval) {
        if !question.limits.contains(answer) {
            answer = self.stand_in(question, answer);
        }
        match &mut self.pass {
            Pass::Focused(solves) => solves.tell(question, answer),
            _ => self.whole.solves.tell(question, answer),
        }
    }

    fn working_bytes(&self) -> u64 {
        self.engine().working_bytes()
    }

    fn undecided(&self) -> usize {
        self.engine().undecided()
    }
}
