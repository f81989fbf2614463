//! Oracles: closures from an edge's number to what a query reveals.

use std::collections::HashMap;
use std::fmt::Display;

use crate::model::error::Error;
use crate::model::interval::Interval;

/// What a query revealed about an edge.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Answer {
    /// The edge that was queried.
    pub edge: u32,
    /// Its weight (both limits equal), or the narrower interval that holds it.
    pub value: Interval,
}

impl Answer {
    pub(crate) fn check_within(self, limits: Interval) -> Result<(), Error> {
        let Self { edge, value: answer } = self;
        if limits.contains(answer) { Ok(()) } else { Err(Error::Answer { edge, answer, limits }) }
    }

    /// What this answer and an earlier one for its edge say together.
    pub(crate) fn narrowing(self, first: Interval) -> Result<Interval, Error> {
        let Self { edge, value: second } = self;
        let both = first.intersection(self.value);
        if both.is_valid() { Ok(both) } else { Err(Error::Contradiction { edge, first, second }) }
    }
}

/// What an oracle may return: a weight, a narrower [`Interval`], or a `Result` of either.
pub trait Reply {
    /// The answer, or why there is none.
    fn into_interval(self) -> Result<Interval, String>;
}

impl Reply for f64 {
    #[inline]
    fn into_interval(self) -> Result<Interval, String> {
        Ok(Interval::exact(self))
    }
}

impl Reply for Interval {
    #[inline]
    fn into_interval(self) -> Result<Interval, String> {
        Ok(self)
    }
}

impl<R: Reply, E: Display> Reply for Result<R, E> {
    #[inline]
    fn into_interval(self) -> Result<Interval, String> {
        self.map_err(|error| error.to_string())?.into_interval()
    }
}

/// Theorem 3: turns whole-number query costs into repeated queries of cost 1.
///
/// The returned oracle repeats an edge's limits until it has been asked `costs[edge]` times, and
/// only then calls `oracle`. U-RED on the problem without its costs then has ratio 2 for `costs`.
/// Its option `max_answers` must be at least the greatest cost.
///
/// # Errors
///
/// If the arrays differ in length, or a cost is 0.
pub fn repeated_queries<'a, R: Reply>(
    lower: &'a [f64],
    upper: &'a [f64],
    costs: &'a [u32],
    mut oracle: impl FnMut(u32) -> R + 'a,
) -> Result<impl FnMut(u32) -> Result<Interval, String> + 'a, Error> {
    for (array, found) in [("lower", lower.len()), ("upper", upper.len())] {
        if found != costs.len() {
            return Err(Error::Length { array, expected: costs.len(), found });
        }
    }
    if let Some(edge) = costs.iter().position(|&cost| cost == 0) {
        return Err(Error::Usage(format!(
            "edge {edge}: a repeated query needs a cost of at least 1"
        )));
    }
    let mut paid: HashMap<u32, u32> = HashMap::new();
    Ok(move |edge: u32| {
        let index = edge as usize;
        let cost = *costs.get(index).ok_or("it has no cost")?;
        let paid = paid.entry(edge).or_default();
        *paid += 1;
        if *paid < cost {
            Ok(Interval { lower: lower[index], upper: upper[index] })
        } else {
            oracle(edge).into_interval()
        }
    })
}
