//! Where the lower bounds of items come from: a function, features, envelopes or pivots.

mod blocks;
mod envelopes;
pub mod features;
mod kd_tree;
mod norm;
mod rounding;
pub mod search;

use std::fmt;

use envelopes::Envelopes;
use features::Features;
pub use norm::Norm;
use rounding::Rounding;
use search::{BoundSearch, LeastBounds};

use crate::model::error::Error;
use crate::model::interval::Interval;
use crate::model::items::Pair;
use crate::platform::memory::is_available;
use crate::tuning::items::{BOUNDS_PER_TEST, FEATURE_BYTES, TREE_BYTES_PER_ITEM};

type BoundFunction<'a> = dyn Fn(u32, &[u32], &mut [f64]) -> Result<(), String> + Send + Sync + 'a;
type ProgressFunction<'a> = dyn Fn(usize) -> Result<(), String> + Send + Sync + 'a;

pub(crate) enum Bounds<'a> {
    Function(Box<BoundFunction<'a>>),
    Features(Features),
    Envelopes(Envelopes),
    /// So many pivots, whose distances have yet to be asked. They then become features.
    Pivots(usize),
}

/// A number of items, and lower bounds on their distances.
pub struct Items<'a> {
    pub(crate) count: u32,
    pub(crate) bounds: Bounds<'a>,
    watch: Option<Box<ProgressFunction<'a>>>,
    /// The machine epsilon of the type in which the caller has its rows.
    epsilon: f64,
}

impl<'a> Items<'a> {
    /// The items `0..count`. `lower(item, others, bounds)` stores in `bounds` a lower bound on the
    /// distance from `item` to each of `others`, which are ascending. They are greater than `item`, unless
    /// [`min_samples`](crate::Options::min_samples) is above 1.
    ///
    /// A bound may be asked for several times. An infinite one says that no edge joins the pair.
    /// **A bound that is too high is noticed only if its pair is queried**, and can otherwise give
    /// a wrong forest. [`bound_checks`](crate::Options::bound_checks) queries some pairs to that end.
    pub fn new(count: u32, lower: impl Fn(u32, &[u32], &mut [f64]) + Send + Sync + 'a) -> Self {
        Self::fallible(count, move |item, others, bounds| {
            lower(item, others, bounds);
            Ok(())
        })
    }

    /// Like [`new`](Self::new), for a function that may fail with a message.
    pub fn fallible(
        count: u32,
        lower: impl Fn(u32, &[u32], &mut [f64]) -> Result<(), String> + Send + Sync + 'a,
    ) -> Self {
        Self::with(count, Bounds::Function(Box::new(lower)))
    }

    /// Items that each have a row of `dimensions` numbers in `features`, which is copied. The bound is
    /// the norm of the difference of two rows. Few of those are computed if the dimensions are few.
    ///
    /// ```
    /// use umst::Options;
    /// use umst::items::{Items, Norm, single_linkage};
    ///
    /// let places = [0.0, 0.0, 3.0, 4.0, 3.0, 5.0];
    /// let items = Items::from_features(&places, 2, Norm::Euclidean)?;
    /// let road = |i: u32, j: u32| [[0.0, 6.0, 7.5], [0.0, 0.0, 1.5]][i as usize][j as usize];
    /// let found = single_linkage(items, &Options::default(), road)?;
    /// assert_eq!(found.linkage(), [[1.0, 2.0, 1.5, 2.0], [0.0, 3.0, 6.0, 3.0]]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the rows are not whole or do not fit in memory, or a number is NaN or greater in size than 10¹⁵⁰.
    pub fn from_features(features: &[f64], dimensions: usize, norm: Norm) -> Result<Self, Error> {
        let count = checked_rows(features, dimensions, "feature")?;
        let bytes = FEATURE_BYTES * features.len() as u64 + TREE_BYTES_PER_ITEM * u64::from(count);
        if !is_available(bytes) {
            return Err(Error::TooManyItems { items: count, bytes });
        }
        Ok(Self::with(count, Bounds::Features(Features::new(features, dimensions, norm))))
    }

    /// Time series that each have a row of `length` numbers in `series`, which is copied. The bound is
    /// LB_Keogh both ways. It holds for dynamic time warping as the root of the summed squares, where
    /// matched points are at most `radius` steps apart.
    ///
    /// # Errors
    ///
    /// Those of [`from_features`](Self::from_features).
    pub fn from_envelopes(series: &[f64], length: usize, radius: usize) -> Result<Self, Error> {
        let count = checked_rows(series, length, "step")?;
        let bytes = Envelopes::bytes(count, length);
        let envelopes = is_available(bytes).then(|| Envelopes::new(series, length, radius));
        let envelopes = envelopes.flatten().ok_or(Error::TooManyItems { items: count, bytes })?;
        Ok(Self::with(count, Bounds::Envelopes(envelopes)))
    }

    /// The items `0..count` under a *metric*. The run first asks for the distances from some `pivots` to
    /// all items, and the triangle inequality then bounds the others.
    pub fn from_pivots(count: u32, pivots: usize) -> Self {
        Self::with(count, Bounds::Pivots(pivots.min(count as usize)))
    }

    /// Has `watch` called now and then with the number of items whose first bounds have been found. If it fails,
    /// so does the call that was finding them.
    #[doc(hidden)]
    pub fn watched(self, watch: impl Fn(usize) -> Result<(), String> + Send + Sync + 'a) -> Self {
        Self { watch: Some(Box::new(watch)), ..self }
    }

    /// Says that the rows were of a shorter type with this machine epsilon, which widens their rounding errors.
    #[doc(hidden)]
    pub fn with_epsilon(self, epsilon: f64) -> Self {
        Self { epsilon: epsilon.max(f64::EPSILON), ..self }
    }

    /// Whether there are no bounds yet, because the distances to the pivots have to be asked first.
    pub(crate) fn awaits_pivots(&self) -> bool {
        matches!(self.bounds, Bounds::Pivots(_))
    }

    fn with(count: u32, bounds: Bounds<'a>) -> Self {
        Self { count, bounds, watch: None, epsilon: f64::EPSILON }
    }

    pub(crate) fn report_progress(&self, done: usize) -> Result<(), Error> {
        self.watch.as_ref().map_or(Ok(()), |watch| watch(done).map_err(Error::Callback))
    }

    /// Stores the bounds from an item to some others, which are ascending. It fails if one is NaN.
    pub(crate) fn bounds_to(
        &self,
        item: u32,
        others: &[u32],
        bounds: &mut Vec<f64>,
    ) -> Result<(), Error> {
        bounds.clear();
        match &self.bounds {
            Bounds::Function(_) if others.is_empty() => {}
            Bounds::Function(lower) => {
                bounds.resize(others.len(), f64::NAN);
                lower(item, others, bounds).map_err(|message| {
                    Error::Callback(format!("item {item}: the lower bounds failed: {message}"))
                })?;
            }
            Bounds::Features(features) => {
                bounds.extend(others.iter().map(|&other| features.bound([item, other])))
            }
            Bounds::Envelopes(envelopes) => {
                bounds.extend(others.iter().map(|&other| envelopes.bound([item, other])))
            }
            Bounds::Pivots(_) => bounds.resize(others.len(), f64::NEG_INFINITY),
        }
        // Folding without an early exit lets the loop vectorise.
        if bounds.iter().fold(false, |any, bound| any | bound.is_nan()) {
            let other = others[bounds.iter().take_while(|bound| !bound.is_nan()).count()];
            return Err(Error::Bound { pair: [item.min(other), item.max(other)] });
        }
        Ok(())
    }

    /// The bound that a check holds a pair to, whose usual one is `bound`. It may be slow to compute.
    pub(crate) fn strictest_bound(&self, pair: Pair, bound: f64) -> f64 {
        match &self.bounds {
            Bounds::Envelopes(envelopes) => envelopes.warping_distance(pair),
            _ => bound,
        }
    }

    /// The limits on the distance of a pair with this bound.
    pub(crate) fn limits(&self, bound: f64) -> Interval {
        // Dynamic time warping of finite series is finite.
        let is_finite = matches!(self.bounds, Bounds::Envelopes(_));
        Interval { lower: bound, upper: if is_finite { f64::MAX } else { f64::INFINITY } }
    }

    /// How far the rounding errors of a pair's rows can put its `bound` above its `distance`.
    pub(crate) fn rounding_allowance(&self, pair: Pair, bound: f64, distance: f64) -> f64 {
        let size = self.size_of(pair[0]).max(self.size_of(pair[1]));
        self.rounding().map_or(0.0, |rounding| rounding.allowance(size, bound, distance))
    }

    /// The most that this allowance can be for any pair of `item` whose distance is `distance`.
    pub(crate) fn greatest_allowance(&self, item: u32, distance: f64) -> f64 {
        // The other row's numbers differ from this one's by at most the bound, which is about the distance.
        let size = self.size_of(item) + distance.abs();
        self.rounding().map_or(0.0, |rounding| 2.0 * rounding.usual_allowance(size, distance))
    }

    fn rounding(&self) -> Option<Rounding> {
        let terms = match &self.bounds {
            Bounds::Features(features) => features.error_terms(),
            Bounds::Envelopes(envelopes) => envelopes.error_terms(),
            Bounds::Function(_) | Bounds::Pivots(_) => return None,
        };
        Some(Rounding::new(self.epsilon, terms))
    }

    /// The greatest absolute value in an item's row, if it has one.
    fn size_of(&self, item: u32) -> f64 {
        match &self.bounds {
            Bounds::Features(features) => features.size_of(item),
            Bounds::Envelopes(envelopes) => envelopes.size_of(item),
            Bounds::Function(_) | Bounds::Pivots(_) => 0.0,
        }
    }

    /// A number above `known` that no bound of a search is below, if one can be found faster than by searching.
    pub(crate) fn clearance(&mut self, search: &BoundSearch, known: f64) -> Option<f64> {
        let Bounds::Features(features) = &mut self.bounds else { return None };
        features.clearance(search, known)
    }

    /// Offers `least` the bounds of a search that it may want.
    pub(crate) fn search(
        &self,
        search: &BoundSearch,
        least: &mut LeastBounds,
        buffers: &mut SearchBuffers,
    ) -> Result<(), Error> {
        if let Bounds::Features(features) = &self.bounds {
            features.search(search, least);
            return Ok(());
        }
        let SearchBuffers { others, bounds } = buffers;
        search.list_wanted(others);
        if let Bounds::Envelopes(envelopes) = &self.bounds {
            envelopes.search(search.item, others, least);
            return Ok(());
        }
        self.bounds_to(search.item, others, bounds)?;
        // Most bounds are too high, and a vectorised test of several at once tells that faster.
        for (bounds, others) in bounds.chunks(BOUNDS_PER_TEST).zip(others.chunks(BOUNDS_PER_TEST)) {
            let limit = least.limit();
            if bounds.iter().fold(false, |any, &bound| any | (bound < limit)) {
                bounds.iter().zip(others).for_each(|(&bound, &other)| least.offer(bound, other));
            }
        }
        Ok(())
    }
}

/// Lists that one search after another reuses.
#[derive(Default)]
pub(crate) struct SearchBuffers {
    others: Vec<u32>,
    bounds: Vec<f64>,
}

/// The number of rows, if they are whole and have no number so large that a sum of squares
/// could overflow. A message calls one of their columns a `column`.
fn checked_rows(numbers: &[f64], width: usize, column: &str) -> Result<u32, Error> {
    let count = numbers.len().checked_div(width).filter(|count| count * width == numbers.len());
    let count = count.and_then(|count| u32::try_from(count).ok()).ok_or_else(|| {
        let len = numbers.len();
        Error::Usage(format!(
            "{len} numbers are no rows of {width}: \
             give each item at least one {column}, and all as many"
        ))
    })?;
    match numbers.iter().position(|number| number.is_nan() || number.abs() > 1e150) {
        Some(at) => Err(Error::Usage(format!(
            "item {}: {column} {} is {:?}: give numbers between -1e150 and 1e150, or leave the item out",
            at / width,
            at % width,
            numbers[at]
        ))),
        None => Ok(count),
    }
}

impl fmt::Debug for Items<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Items").field("count", &self.count).finish_non_exhaustive()
    }
}
