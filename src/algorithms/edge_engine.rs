//! The engine for listed edges: one problem, solved once. It takes what the reduction has left through
//! any rounds, and then gives it to an algorithm.

use std::borrow::Cow;

use fixedbitset::FixedBitSet;

use super::banded::{AfterBand, Banded};
use super::cut::Cut;
use super::cut_weight::{order_ties, unweighed};
use super::engine::Question;
use super::listed_kruskal::ListedKruskal;
use super::predictions::favour_predicted;
use super::rounds::Rounds;
use super::settings::{Algorithm, Settings};
use super::source::EdgeSource;
use super::strategy::Strategy;
use super::sweep::balance::Values;
use super::u_red::URed;
use super::{forced, sweep};
use crate::model::error::Error;
use crate::model::interval::Interval;
use crate::model::problem::Shared;
use crate::reduce::{
    Band, Bands, GrowingForest, Part, ProblemEdges, filter, filter_again, reduce, split,
};
use crate::structures::NONE;
use crate::structures::workers::Workers;
use crate::tuning::memory::{QUEUE_BYTES, ROUND_BYTES, SWEEP_BYTES};
use crate::tuning::threads::{EDGES_PER_UNIT, LATER_BAND_EDGES_PER_EDGE};

/// The edges that are still undecided after `first_pass`, which runs before any query.
pub enum Undecided<'a> {
    /// The edges that the filter has kept, sorted by lower key.
    Filtered(Part<'a>),
    /// Where upper limits are missing: the band of the lightest edges, and those that follow.
    Banded((Bands, Band)),
}

impl Undecided<'_> {
    /// The most memory that an engine takes to start on these edges.
    pub fn starting_bytes(&self, settings: Settings) -> u64 {
        match self {
            Self::Filtered(part) if settings.takes_bands() && settings.window().is_none() => {
                SWEEP_BYTES * part.len() as u64
            }
            Self::Filtered(part) => ROUND_BYTES * part.len() as u64,
            Self::Banded((_, band)) => {
                SWEEP_BYTES * (band.part.len() + band.part.vertices()) as u64
            }
        }
    }
}

/// Checks a problem. Returns the edges that are undecided, and the ids of those that are in the tree.
pub fn first_pass<'a>(
    owner: &Shared<'a>,
    settings: Settings,
    workers: Workers,
) -> Result<(Undecided<'a>, FixedBitSet), Error> {
    let problem = owner.problem();
    problem.check_lengths()?;
    let edges = problem.graph().ok().filter(|graph| !graph.has_sparse_numbers());
    match edges
        .map(|graph| ProblemEdges { problem, graph })
        .filter(|it| settings.takes_bands() && Bands::suit(it))
    {
        Some(edges) => {
            let tree = FixedBitSet::with_capacity(problem.edges());
            Ok((Undecided::Banded(Bands::start(&edges, workers)?), tree))
        }
        None => filter(owner, workers).map(|(part, tree)| (Undecided::Filtered(part), tree)),
    }
}

/// What the engine is doing. When one stage has no more questions, `after` chooses the next.
enum Stage<'a> {
    /// Lazy Kruskal on one band, with those that follow.
    Band(Box<ListedKruskal<'static>>, Box<Banded>),
    /// Lazy Kruskal as a round of forced edges.
    Forced(Box<ListedKruskal<'a>>),
    /// Lazy Kruskal as CUT-WEIGHT.
    Weighing(Box<ListedKruskal<'a>>),
    /// The rounds of preprocessing, ANYTIME or ROUNDS.
    Rounds(Rounds<'a>),
    /// The sweep on all undecided edges, or CUT or U-RED on one block.
    Solving(Box<dyn Strategy + 'a>),
    /// No algorithm is at work. The next block follows, or the engine has finished.
    BetweenBlocks,
}

pub struct EdgeEngine<'a> {
    settings: Settings,
    /// The ids of the edges that are known to be in the tree.
    tree: FixedBitSet,
    /// BALANCE's values, where predictions or rounds change them before the sweep.
    values: Option<Values>,
    stage: Stage<'a>,
    /// CUT and U-RED take one block at a time.
    blocks: std::vec::IntoIter<Part<'a>>,
    edges_in_blocks: usize,
    /// For CUT-WEIGHT: the unknown edges that the reduction has put in the tree. They are asked from the end.
    unweighed: Vec<u32>,
}

impl<'a> EdgeEngine<'a> {
    /// Starts on the result of `first_pass`. The edges in `tree` are already known to be in the
    /// tree.
    pub fn new(
        source: &impl EdgeSource,
        (undecided, tree): (Undecided<'a>, FixedBitSet),
        settings: Settings,
        workers: Workers,
    ) -> Self {
        let mut engine = Self { tree, ..Self::idle(settings) };
        engine.stage = match undecided {
            Undecided::Filtered(part) => engine.first_stage(source, part, workers),
            Undecided::Banded(bands) => {
                let (banded, run) = Banded::start(source, bands, settings);
                Stage::Band(Box::new(run), Box::new(banded))
            }
        };
        if settings.algorithm == Algorithm::CutWeight {
            engine.unweighed = unweighed(&engine.tree, source);
        }
        engine
    }

    /// An engine that has nothing to ask.
    pub fn idle(settings: Settings) -> Self {
        Self {
            settings,
            tree: FixedBitSet::new(),
            values: None,
            stage: Stage::BetweenBlocks,
            blocks: Vec::new().into_iter(),
            edges_in_blocks: 0,
            unweighed: Vec::new(),
        }
    }

    /// The ids of the edges that are certainly in the tree. Once the engine has finished, that is all of it.
    pub fn tree(&self) -> &FixedBitSet {
        &self.tree
    }

    /// The edges that were undecided when the present stage began, with every answer since, if the stage
    /// has them in one part. Any other edge is in [`tree`](Self::tree), or certainly out.
    pub fn kernel(&self) -> Option<Cow<'_, Part<'_>>> {
        match &self.stage {
            _ if self.blocks.len() > 0 => None,
            Stage::Band(..) => None,
            Stage::Forced(run) | Stage::Weighing(run) => Some(Cow::Borrowed(&run.part)),
            Stage::Rounds(rounds) => Some(Cow::Borrowed(&rounds.part)),
            Stage::Solving(strategy) => strategy.part(),
            Stage::BetweenBlocks => Some(Cow::Owned(Part::default())),
        }
    }

    /// Whether it takes the edges band by band, because many have no upper limit.
    pub fn is_banded(&self) -> bool {
        matches!(self.stage, Stage::Band(..))
    }

    /// The most memory that its next steps take, beside what it holds.
    pub fn working_bytes(&self) -> u64 {
        let to_reduce = |edges: usize| ROUND_BYTES * edges as u64;
        match &self.stage {
            Stage::Band(run, later) => to_reduce(run.part.len() + later.next_len()),
            Stage::Forced(run) => to_reduce(run.part.len()),
            Stage::Rounds(rounds) => to_reduce(rounds.part.len()),
            Stage::Weighing(run) => QUEUE_BYTES * run.requeued() as u64,
            Stage::Solving(strategy) => strategy.working_bytes() + to_reduce(self.edges_in_blocks),
            Stage::BetweenBlocks => to_reduce(self.edges_in_blocks),
        }
    }

    /// As [`Engine::ask`](super::engine::Engine::ask). It takes a function that makes the source,
    /// because most calls do not need one.
    #[inline]
    pub fn ask<S: EdgeSource>(&mut self, source: impl Fn() -> S, questions: &mut Vec<Question>) {
        self.ask_stage(questions);
        if questions.is_empty() && !self.has_no_stage_left() {
            self.advance(&source(), questions);
        }
        self.ask_unweighed(source, questions, 0);
    }

    pub fn ask_more<S: EdgeSource>(
        &mut self,
        source: impl Fn() -> S,
        questions: &mut Vec<Question>,
    ) {
        let open = questions.len();
        match &mut self.stage {
            Stage::Solving(strategy) => strategy.ask_more(questions),
            Stage::Rounds(rounds) if rounds.can_overlap(open) => self.ask_round(questions),
            _ => self.ask_stage(questions),
        }
        self.ask_unweighed(source, questions, open);
    }

    #[inline(always)]
    pub fn tell(&mut self, index: u32, answer: Interval) {
        match &mut self.stage {
            _ if index == NONE => {}
            Stage::Solving(strategy) => strategy.tell(index, answer),
            Stage::Band(run, _) => run.tell(index, answer),
            Stage::Forced(run) | Stage::Weighing(run) => run.tell(index, answer),
            Stage::Rounds(rounds) => rounds.tell(index, answer),
            Stage::BetweenBlocks => unreachable!("nothing was asked"),
        }
    }

    pub fn undecided(&self) -> usize {
        let in_stage = match &self.stage {
            Stage::Band(run, later) => run.len() + later.len(),
            Stage::Forced(run) => run.part.len(),
            Stage::Weighing(run) => run.len(),
            Stage::Rounds(rounds) => rounds.part.len(),
            Stage::Solving(strategy) => strategy.undecided(),
            Stage::BetweenBlocks => 0,
        };
        in_stage + self.edges_in_blocks + self.unweighed.len()
    }

    fn first_stage(
        &mut self,
        source: &impl EdgeSource,
        part: Part<'a>,
        workers: Workers,
    ) -> Stage<'a> {
        let Settings { algorithm, trust, preprocess, .. } = self.settings;
        // A lower limit tree of known edges is minimum whatever the others weigh.
        if !part.tree.is_clear() && part.tree.ones().all(|edge| part.limits(edge as u32).is_known())
        {
            self.tree.extend(part.ids(&part.tree));
            return Stage::BetweenBlocks;
        }
        if algorithm.is_sweep() && self.settings.is_plain() {
            return self.forced_or_sweep(part, workers);
        }
        if algorithm == Algorithm::CutWeight {
            return self.weighing(source, part);
        }
        // The rounds of ROUNDS reduce the part themselves.
        let is_reduced = algorithm != Algorithm::Rounds || preprocess;
        let kernel = if is_reduced { reduce(part, &mut self.tree, workers) } else { part };
        self.values =
            (trust.is_some() || algorithm.has_rounds()).then(|| Values::new(self.tree.len()));
        if let Some((trust, values)) = trust.zip(self.values.as_mut()) {
            favour_predicted(&kernel, values, source, trust);
        }
        match preprocess || algorithm.has_rounds() {
            true => Stage::Rounds(Rounds::new(kernel, self.settings)),
            false => self.solving(kernel, workers),
        }
    }

    #[inline]
    fn has_no_stage_left(&self) -> bool {
        matches!(self.stage, Stage::BetweenBlocks) && self.blocks.len() == 0
    }

    #[inline(always)]
    fn ask_stage(&mut self, questions: &mut Vec<Question>) {
        match &mut self.stage {
            Stage::Solving(strategy) => strategy.ask(questions),
            Stage::Band(run, _) => run.ask(questions),
            Stage::Forced(run) | Stage::Weighing(run) => run.ask(questions),
            Stage::Rounds(_) if questions.is_empty() => self.ask_round(questions),
            Stage::Rounds(_) | Stage::BetweenBlocks => {}
        }
    }

    #[inline(never)]
    fn ask_round(&mut self, questions: &mut Vec<Question>) {
        self.on_threads(|Self { stage, tree, values, .. }, workers| {
            if let Stage::Rounds(rounds) = stage {
                rounds.ask(questions, tree, values, workers);
            }
        });
    }

    /// Asks for the weights of edges that are in the tree already. They cannot improve the tree of a run
    /// that stops early, and depend on no other answer. So they come last, or fill a short batch.
    #[inline]
    fn ask_unweighed<S: EdgeSource>(
        &mut self,
        source: impl Fn() -> S,
        questions: &mut Vec<Question>,
        open: usize,
    ) {
        if self.unweighed.is_empty() {
            return;
        }
        let size =
            self.settings.batch.filter(|&size| size > 1).map_or(1, |it| it.saturating_add(open));
        while questions.len() < size
            && let Some(edge) = self.unweighed.pop()
        {
            questions.push(Question::of(source().element(edge), NONE));
        }
    }

    /// Moves from stage to stage until one has questions, or none is left.
    #[inline(never)]
    fn advance(&mut self, source: &impl EdgeSource, questions: &mut Vec<Question>) {
        while questions.is_empty() && !self.has_no_stage_left() {
            self.on_threads(|engine, workers| {
                let finished = std::mem::replace(&mut engine.stage, Stage::BetweenBlocks);
                engine.stage = engine.after(finished, source, workers);
            });
            self.ask_stage(questions);
        }
    }

    /// The stage that follows a finished one.
    fn after(&mut self, stage: Stage<'a>, source: &impl EdgeSource, workers: Workers) -> Stage<'a> {
        match stage {
            Stage::Band(run, mut banded) => {
                match banded.next(source, *run, &mut self.tree, self.settings, workers) {
                    AfterBand::Band(run) => return Stage::Band(run, banded),
                    AfterBand::Rest(part) => {
                        let part = filter_again(part, &mut self.tree, workers);
                        return self.first_stage(source, part, workers);
                    }
                    AfterBand::Nothing => {}
                }
            }
            Stage::Forced(run) => return self.after_forced(*run, workers),
            Stage::Rounds(Rounds { part, .. }) if self.settings.algorithm.has_rounds() => {
                return self.forced_or_sweep(part, workers);
            }
            Stage::Rounds(Rounds { part, .. }) => return self.solving(part, workers),
            Stage::Weighing(run) => self.tree.extend(run.part.ids(&run.part.tree)),
            Stage::Solving(strategy) => strategy.add_tree_edges(&mut self.tree),
            Stage::BetweenBlocks => return self.next_block(),
        }
        Stage::BetweenBlocks
    }

    /// Runs a step on as many threads as the present stage has work for. The work is counted by `ends`,
    /// which is empty in a matroid, so that its independence test stays on the caller's thread.
    fn on_threads(&mut self, step: impl FnOnce(&mut Self, Workers) + Send) {
        let edges = match &self.stage {
            Stage::Band(run, later) => {
                run.part.ends.len() + later.len() / LATER_BAND_EDGES_PER_EDGE
            }
            Stage::Forced(run) => run.part.ends.len(),
            Stage::Rounds(rounds) => rounds.part.ends.len(),
            Stage::Weighing(_) | Stage::Solving(_) | Stage::BetweenBlocks => 0,
        };
        Workers::scoped(self.settings.threads, edges / EDGES_PER_UNIT, |workers| {
            step(self, workers)
        })
    }

    fn forced_or_sweep(&mut self, part: Part<'a>, workers: Workers) -> Stage<'a> {
        if forced::is_promising(&part) {
            Stage::Forced(Box::new(forced::round(part, self.settings.window(), workers)))
        } else {
            self.solving(part.with_lower_tree(), workers)
        }
    }

    /// Another round follows only if this one took a quarter of the edges away, so that all rounds
    /// together take no more than four times as long as the first.
    fn after_forced(&mut self, run: ListedKruskal<'a>, workers: Workers) -> Stage<'a> {
        let ListedKruskal { mut part, out, has_asked, .. } = run;
        let before = part.len();
        part.tree.clear();
        if 2 * out.count_ones(..) >= before {
            let rest: Vec<u32> = out.zeroes().map(|index| index as u32).collect();
            part = part.select(&rest, workers);
        }
        if has_asked {
            part = filter_again(part, &mut self.tree, workers);
        }
        if has_asked && 4 * part.len() <= 3 * before {
            self.forced_or_sweep(part, workers)
        } else {
            self.solving(part.with_lower_tree(), workers)
        }
    }

    fn weighing(&self, source: &impl EdgeSource, mut part: Part<'a>) -> Stage<'a> {
        order_ties(&mut part, source);
        let forest = GrowingForest::new(&part.shape);
        let window = self.settings.window();
        Stage::Weighing(Box::new(ListedKruskal::new(part, forest, f64::INFINITY, window)))
    }

    /// Starts the algorithm on a sorted part that has its lower limit tree.
    fn solving(&mut self, part: Part<'a>, workers: Workers) -> Stage<'a> {
        if let Algorithm::Cut | Algorithm::URed = self.settings.algorithm {
            self.edges_in_blocks = part.len();
            self.blocks = split(part, workers).into_iter();
            return Stage::BetweenBlocks;
        }
        Stage::Solving(sweep::start(part, self.settings, self.values.take(), workers))
    }

    fn next_block(&mut self) -> Stage<'a> {
        let Some(block) = self.blocks.next() else { return Stage::BetweenBlocks };
        self.edges_in_blocks -= block.len();
        Stage::Solving(match self.settings.algorithm {
            Algorithm::Cut => Box::new(Cut::new(block)),
            _ => Box::new(URed::new(block)),
        })
    }
}
