//! Summaries of samples.

use std::collections::HashMap;
use std::fmt;
use std::hash::Hash;

/// The value below which the share `share` of the samples lies, or NaN if there are none.
pub fn quantile(samples: impl IntoIterator<Item = f64>, share: f64) -> f64 {
    let mut sorted: Vec<f64> = samples.into_iter().collect();
    sorted.sort_unstable_by(f64::total_cmp);
    let Some(last) = sorted.len().checked_sub(1) else { return f64::NAN };
    let place = share * last as f64;
    let below = sorted[place.floor() as usize];
    let above = sorted[place.ceil() as usize];
    if below == above { below } else { below + place.fract() * (above - below) }
}

pub fn median(samples: impl IntoIterator<Item = f64>) -> f64 {
    quantile(samples, 0.5)
}

pub fn mean(samples: impl IntoIterator<Item = f64>) -> f64 {
    let mut sum = 0.0;
    let mut count = 0.0;
    for sample in samples {
        sum += sample;
        count += 1.0;
    }
    sum / count
}

pub fn geometric_mean(samples: impl IntoIterator<Item = f64>) -> f64 {
    mean(samples.into_iter().map(f64::ln)).exp()
}

/// The standard deviation, from the median absolute deviation, which a few outliers do not move.
pub fn robust_deviation(samples: &[f64]) -> f64 {
    let middle = median(samples.iter().copied());
    1.4826 * median(samples.iter().map(|sample| (sample - middle).abs()))
}

/// The variance of the mean of some samples. It is NaN for fewer than two.
pub fn variance_of_mean(samples: &[f64]) -> f64 {
    let middle = mean(samples.iter().copied());
    mean(samples.iter().map(|sample| (sample - middle).powi(2))) / (samples.len() as f64 - 1.0)
}

/// A value, and half the width of its 95% confidence interval, which is NaN if the samples are too few.
#[derive(Clone, Copy)]
pub struct Estimate {
    pub value: f64,
    pub margin: f64,
}

impl Estimate {
    /// The interval is Student's, for a variance with so many degrees of freedom.
    pub fn new(value: f64, variance: f64, freedom: usize) -> Self {
        let t = match freedom {
            0 => f64::NAN,
            1..=4 => [12.706, 4.303, 3.182, 2.776][freedom - 1],
            // From 5 on, this series is within 1% of the quantile.
            _ => 1.96 + 2.372 / freedom as f64 + 3.3 / (freedom as f64).powi(2),
        };
        Self { value, margin: t * variance.sqrt() }
    }

    pub fn of_mean(samples: &[f64]) -> Self {
        let freedom = samples.len().saturating_sub(1);
        Self::new(mean(samples.iter().copied()), variance_of_mean(samples), freedom)
    }
}

impl fmt::Display for Estimate {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.margin.is_finite() {
            true => write!(out, "{:.2} ± {:.2}", self.value, self.margin),
            false => write!(out, "{:.2} (no interval)", self.value),
        }
    }
}

/// The `k` of the curve `y = c·x^k` that fits best on log axes.
pub fn exponent(points: &[(f64, f64)]) -> Estimate {
    let logs = || points.iter().map(|(x, y)| (x.ln(), y.ln()));
    let x0 = mean(logs().map(|(x, _)| x));
    let y0 = mean(logs().map(|(_, y)| y));
    let spread = mean(logs().map(|(x, _)| (x - x0).powi(2)));
    let slope = mean(logs().map(|(x, y)| (x - x0) * (y - y0))) / spread;
    let misfit = mean(logs().map(|(x, y)| (y - y0 - slope * (x - x0)).powi(2)));
    let freedom = points.len().saturating_sub(2);
    Estimate::new(slope, misfit / spread / freedom as f64, freedom)
}

/// The items that share each key, in the order in which the keys first come.
pub fn groups<T, K: Clone + Eq + Hash>(
    items: impl IntoIterator<Item = T>,
    key: impl Fn(&T) -> K,
) -> Vec<(K, Vec<T>)> {
    let mut groups = Vec::new();
    let mut places = HashMap::new();
    for item in items {
        let place = *places.entry(key(&item)).or_insert_with_key(|key: &K| {
            groups.push((key.clone(), Vec::new()));
            groups.len() - 1
        });
        groups[place].1.push(item);
    }
    groups
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_power_law_gives_its_exponent() {
        let points = [10.0, 300.0, 1e6].map(|x: f64| (x, 7.0 * x.powf(1.25)));
        assert!((exponent(&points).value - 1.25).abs() < 1e-12);
    }

    /// The slope of (0, 0), (1, 2), (2, 1), (3, 3) is 0.8 with variance 0.18, and t is 4.303.
    #[test]
    fn intervals_are_students() {
        let points = [(0.0, 0.0), (1.0, 2.0), (2.0, 1.0), (3.0, 3.0)];
        assert_eq!(
            exponent(&points.map(|(x, y)| (f64::exp(x), f64::exp(y)))).to_string(),
            "0.80 ± 1.83"
        );
        assert_eq!(Estimate::of_mean(&[1.0, 2.0, 3.0, 4.0, 5.0, 6.0]).to_string(), "3.50 ± 1.96");
    }

    #[test]
    fn quantiles_lie_between_neighbours() {
        let found = [0.0, 0.25, 0.5, 1.0].map(|share| quantile([8.0, 0.0, 4.0, 2.0], share));
        assert_eq!(found, [0.0, 1.5, 3.0, 8.0]);
    }
}
