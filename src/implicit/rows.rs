//! An item's *row* is its bounds to all greater items. Only the least few are kept at a time.

use super::components::Components;
use crate::model::error::Error;
use crate::model::interval::ordered;
use crate::model::items::Items;
use crate::tuning::items::{BOUNDS_PER_TEST, FIRST_ROW_LENGTH, FIRST_ROWS_TOTAL, USUAL_ROW_LENGTH};

/// It is packed, because the lists of these are most of what an item takes.
#[derive(Clone, Copy)]
#[repr(C, packed(4))]
pub struct Bound {
    pub value: f64,
    pub other: u32,
}

#[derive(Clone)]
pub struct Row {
    /// The least is last.
    list: Vec<Bound>,
    /// The items that have been given out, which no later scan offers again. Going by these, and not by
    /// the last bound, loses no pair if the rounding of a bound differs between two calls.
    given: Vec<u32>,
    /// The least bound that the last scan left out. It is infinite if there is none.
    pub rest: Bound,
    /// How many bounds the next scan keeps.
    length: usize,
}

/// The memory of a scan.
#[derive(Default)]
pub struct Scratch {
    others: Vec<u32>,
    bounds: Vec<f64>,
    least: Vec<Bound>,
}

impl Row {
    pub fn new(items: u32) -> Self {
        let length =
            (FIRST_ROWS_TOTAL / (items as usize + 1)).clamp(FIRST_ROW_LENGTH, USUAL_ROW_LENGTH);
        Self {
            list: Vec::new(),
            given: Vec::new(),
            rest: Bound { value: f64::NEG_INFINITY, other: 0 },
            length,
        }
    }

    pub fn needs_scan(&self) -> bool {
        self.list.is_empty() && self.rest.value < f64::INFINITY
    }

    /// The least listed bound to an item outside the component of `item`.
    pub fn next(&mut self, item: u32, components: &Components) -> Option<Bound> {
        let is_outside = |bound: &Bound| !components.are_joined([item, bound.other]);
        let next = std::iter::from_fn(|| self.list.pop()).find(is_outside);
        self.given.extend(next.map(|bound| bound.other));
        if self.list.is_empty() {
            self.list = Vec::new();
        }
        next
    }

    /// Fills the empty list. After an error it can be called again.
    pub fn scan(
        &mut self,
        item: u32,
        items: &Items,
        components: &Components,
        scratch: &mut Scratch,
    ) -> Result<(), Error> {
        self.list_others(item, components, &mut scratch.others);
        scratch.fill_bounds(item, items)?;
        let rest = scratch.keep_least(item, self.length)?;
        let raised = |&bound: &Bound| Bound { value: self.rest.value.max(bound.value), ..bound };
        (self.list, self.rest) = (scratch.least.iter().rev().map(raised).collect(), raised(&rest));
        self.length = (2 * self.length).min(USUAL_ROW_LENGTH.max(self.given.len()));
        Ok(())
    }

    fn list_others(&mut self, item: u32, components: &Components, others: &mut Vec<u32>) {
        components.list_outside(item, others);
        self.given.retain(|&other| !components.are_joined([item, other]));
        if !self.given.is_empty() {
            self.given.sort_unstable();
            let mut given = self.given.iter().peekable();
            others.retain(|other| given.next_if_eq(&other).is_none());
        }
    }
}

impl Scratch {
    fn fill_bounds(&mut self, item: u32, items: &Items) -> Result<(), Error> {
        self.bounds.clear();
        self.bounds.resize(self.others.len(), f64::NAN);
        if self.others.is_empty() {
            return Ok(());
        }
        items.fill_bounds(item, &self.others, &mut self.bounds)
    }

    /// Sorts the `length` least finite bounds into `least`, and returns the next.
    fn keep_least(&mut self, item: u32, length: usize) -> Result<Bound, Error> {
        let (least, mut next) = (&mut self.least, Bound { value: f64::INFINITY, other: 0 });
        let key = |bound: &Bound| (ordered(bound.value), bound.other);
        let cut = |least: &mut Vec<Bound>| {
            let next = *least.select_nth_unstable_by_key(length, key).1;
            least.truncate(length);
            next
        };
        least.clear();
        for (values, others) in
            self.bounds.chunks(BOUNDS_PER_TEST).zip(self.others.chunks(BOUNDS_PER_TEST))
        {
            if values.iter().fold(true, |are_high, &value| are_high & (value >= next.value)) {
                continue;
            }
            for (&value, &other) in values.iter().zip(others) {
                if value.is_nan() {
                    return Err(Error::Bound { pair: [item, other] });
                }
                least.extend((value < next.value).then_some(Bound { value, other }));
            }
            if least.len() >= 2 * length {
                next = cut(least);
            }
        }
        if least.len() > length {
            next = cut(least);
        }
        least.sort_unstable_by_key(key);
        Ok(next)
    }
}
