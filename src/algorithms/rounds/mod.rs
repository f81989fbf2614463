//! Rounds. A round is a set of questions about a whole part that can all be asked at once. Between
//! two rounds the part is reduced again.
//!
//! The rounds of the option `preprocess` come first, and then those of ANYTIME or ROUNDS.

pub mod preprocess;
mod witnesses;

use fixedbitset::FixedBitSet;
use foldhash::HashMap;
use witnesses::Witnesses;

use super::engine::Question;
use super::settings::Settings;
use super::sweep::balance::Values;
use crate::model::interval::Interval;
use crate::reduce::{Part, filter_again, reduce};
use crate::structures::NONE;
use crate::structures::workers::Workers;

pub struct Rounds<'a> {
    /// The undecided edges. They are sorted, except while `has_answers` is true.
    pub part: Part<'a>,
    /// Whether answers have come since the part was last filtered.
    has_answers: bool,
    /// Whether the rounds of preprocessing have yet to come to their end.
    is_preprocessing: bool,
    /// What chooses the rounds of ANYTIME or ROUNDS. Other algorithms have none.
    witnesses: Option<Witnesses>,
}

impl<'a> Rounds<'a> {
    /// `kernel` must be sorted. For preprocessing it must also have been reduced.
    pub fn new(kernel: Part<'a>, settings: Settings) -> Self {
        let witnesses =
            settings.algorithm.has_rounds().then(|| Witnesses::new(&kernel, settings.algorithm));
        Self { part: kernel, has_answers: false, is_preprocessing: settings.preprocess, witnesses }
    }

    /// Appends the next round to the open `questions`, and adds the edges that are now certainly in
    /// the tree to `tree`. If the list is empty afterwards, the rounds are over, and another
    /// algorithm must decide the rest.
    pub fn ask(
        &mut self,
        questions: &mut Vec<Question>,
        tree: &mut FixedBitSet,
        values: &mut Option<Values>,
        workers: Workers,
    ) {
        if std::mem::take(&mut self.has_answers) {
            let part = filter_again(std::mem::take(&mut self.part), tree, workers);
            self.part = match self.is_preprocessing {
                true => reduce(part, tree, workers),
                false => part,
            };
        }
        let part = &mut self.part;
        let mut round = Vec::new();
        let open = renumber(questions, part);
        if self.is_preprocessing {
            round = preprocess::mandatory(part, &preprocess::upper_limit_tree(part));
            self.is_preprocessing = !round.is_empty();
        }
        if round.is_empty()
            && let Some(witnesses) = &mut self.witnesses
            && let Some(values) = values
        {
            round = witnesses.next(part, values, &open, workers);
        }
        questions.extend(round.into_iter().map(|index| Question::about(part, index)));
    }

    /// Whether so few questions are `open` that the next round can begin without their answers.
    pub fn can_overlap(&self, open: usize) -> bool {
        self.witnesses.as_ref().is_some_and(|witnesses| witnesses.is_ending(open))
    }

    #[inline]
    pub fn tell(&mut self, index: u32, answer: Interval) {
        self.part.elements[index as usize].limits = answer;
        self.has_answers = true;
    }
}

/// Updates the open questions after filtering has changed the indices. A question gets the new
/// index of its edge, or `NONE` if the edge has been decided. Returns the indices of the undecided
/// ones.
fn renumber(questions: &mut [Question], part: &Part) -> Vec<u32> {
    if questions.is_empty() {
        return Vec::new();
    }
    let mut indices: HashMap<u32, u32> =
        questions.iter().map(|question| (question.name, NONE)).collect();
    for index in part.indices() {
        indices.entry(part.id(index)).and_modify(|found| *found = index);
    }
    questions.iter_mut().for_each(|question| question.index = indices[&question.name]);
    questions.iter().map(|question| question.index).filter(|&index| index != NONE).collect()
}
