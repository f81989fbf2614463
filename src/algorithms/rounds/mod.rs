//! Rounds: questions on a whole part that can all be asked at once. Between two rounds the part is
//! reduced again. Those of preprocessing come first, and then those of witnesses.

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
    /// It is sorted, unless it has answers.
    pub part: Part<'a>,
    has_answers: bool,
    /// Whether the rounds of preprocessing have yet to come to their end.
    is_preprocessing: bool,
    witnesses: Option<Witnesses>,
}

impl<'a> Rounds<'a> {
    /// `kernel` is sorted. For preprocessing it has been reduced.
    pub fn new(kernel: Part<'a>, settings: Settings) -> Self {
        let witnesses =
            settings.algorithm.has_rounds().then(|| Witnesses::new(&kernel, settings.algorithm));
        Self { part: kernel, has_answers: false, is_preprocessing: settings.preprocess, witnesses }
    }

    /// Appends the next round to the open `questions`, and the edges that are in to `tree`. If it finds
    /// none and none is open, another algorithm must do the rest.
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
        if let (true, Some(witnesses), Some(values)) =
            (round.is_empty(), &mut self.witnesses, values)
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

/// Gives each question the index of its edge in `part`, or none if that has been decided, and returns
/// those indices.
fn renumber(questions: &mut [Question], part: &Part) -> Vec<u32> {
    if questions.is_empty() {
        return Vec::new();
    }
    let mut indices: HashMap<u32, u32> = questions.iter().map(|it| (it.name, NONE)).collect();
    for index in part.indices() {
        indices.entry(part.id(index)).and_modify(|found| *found = index);
    }
    questions.iter_mut().for_each(|question| question.index = indices[&question.name]);
    questions.iter().map(|question| question.index).filter(|&index| index != NONE).collect()
}
