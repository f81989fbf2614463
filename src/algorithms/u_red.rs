//! U-RED (Erlebach, Hoffmann, Krizanc, Mihalák and Raman): ratio 2 for equal costs, also when an
//! answer only narrows an interval.
//!
//! The published algorithm starts again after each query. Putting the queried edges back in the
//! queue asks the same, since a restart would rebuild the same forest up to them.

use fixedbitset::FixedBitSet;

use super::circuit::Basis;
use super::engine::Question;
use super::queue::CalendarQueue;
use super::strategy::Strategy;
use crate::model::interval::Interval;
use crate::reduce::Part;
use crate::tuning::memory::QUEUE_BYTES;

pub struct URed<'a> {
    forest: Basis<'a>,
    queue: CalendarQueue,
}

impl<'a> URed<'a> {
    pub fn new(mut part: Part<'a>) -> Self {
        part.tree.clear();
        Self { queue: CalendarQueue::new(&part), forest: Basis::new(part) }
    }
}

impl Strategy for URed<'_> {
    fn ask(&mut self, questions: &mut Vec<Question>) {
        while let Some(f) = self.queue.pop(self.forest.part()) {
            if !self.forest.find_circuit(f) {
                self.forest.insert(f);
                continue;
            }
            let top = self.forest.maximum();
            // Unless `f` is certainly the heaviest of its cycle, it and the cycle's edge with the
            // greatest upper limit are a witness pair. Both come up again after their answers.
            if top.reaches_above(self.forest.limits(f).lower) {
                self.forest.remove(top.index());
                let part = self.forest.part();
                questions.push(Question::about(part, top.index()));
                if part.limits(f).is_known() {
                    self.queue.push(part, f);
                } else {
                    questions.push(Question::about(part, f));
                }
                return;
            }
        }
    }

    fn tell(&mut self, index: u32, answer: Interval) {
        self.forest.learn(index, answer);
        self.queue.push(self.forest.part(), index);
    }

    fn undecided(&self) -> usize {
        self.queue.len()
    }

    fn working_bytes(&self) -> u64 {
        self.forest.working_bytes() + QUEUE_BYTES * self.queue.len() as u64
    }

    fn add_tree_edges(&self, tree: &mut FixedBitSet) {
        tree.extend(self.forest.part().ids(self.forest.members()));
    }
}
