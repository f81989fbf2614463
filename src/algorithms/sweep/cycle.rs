//! CYCLE-ALG (Section 6): query both edges of a witness pair. Ratio 2 for equal costs.

use super::{Policy, Step};
use crate::algorithms::circuit::{Basis, Plain};

pub struct Cycle;

impl Policy for Cycle {
    type View = Plain;
    /// The second edge of the last pair, until it has been asked.
    type Note = Option<u32>;

    fn first(&mut self, _: &mut Basis, _: u32, owed: &mut Option<u32>) -> Option<Step> {
        owed.take().map(Step::Query)
    }

    fn pick_witness(&mut self, _: &Basis, f: u32, g: u32, owed: &mut Option<u32>) -> u32 {
        *owed = Some(f);
        g
    }
}
