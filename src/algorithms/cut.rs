//! CUT-ALG (Section 6). By Proposition 1 it is CYCLE-ALG on the dual, with every weight negated.

use fixedbitset::FixedBitSet;

use super::circuit::Basis;
use super::engine::Question;
use super::strategy::Strategy;
use super::sweep::Sweep;
use super::sweep::cycle::Cycle;
use crate::model::interval::Interval;
use crate::reduce::Part;

pub struct Cut<'a> {
    dual: Sweep<'a, Cycle>,
}

impl<'a> Cut<'a> {
    pub fn new(mut part: Part<'a>) -> Self {
        part.elements.iter_mut().for_each(|element| element.limits = element.limits.negated());
        let mut dual = part.sorted();
        // A minimum basis of the dual is the complement of a maximum tree. By the negated lower
        // limits, that tree is the upper limit tree of the original weights.
        dual.tree = dual.greedy(dual.indices().rev());
        dual.tree.toggle_range(..);
        Self { dual: Sweep::new(Basis::of_dual(dual), Cycle) }
    }
}

impl Strategy for Cut<'_> {
    fn ask(&mut self, questions: &mut Vec<Question>) {
        self.dual.ask(questions);
        questions.iter_mut().for_each(|question| question.limits = question.limits.negated());
    }

    fn tell(&mut self, index: u32, answer: Interval) {
        self.dual.tell(index, answer.negated());
    }

    fn undecided(&self) -> usize {
        self.dual.undecided()
    }

    fn working_bytes(&self) -> u64 {
        self.dual.working_bytes()
    }

    fn add_tree_edges(&self, tree: &mut FixedBitSet) {
        let dual = self.dual.basis.part();
        tree.extend(dual.tree.zeroes().map(|index| dual.elements[index].id as usize));
    }
}
