//! Summaries of samples.

use std::collections::HashMap;
use std::hash::Hash;

/// The value below which the share `share` of the samples lies, or NaN if there are none.
pub fn quantile(samples: impl IntoIterator<Item = f64>, share: f64) -> f64 {
    let mut sorted: Vec<f64> = samples.into_iter().collect();
    sorted.sort_by(f64::total_cmp);
    let Some(last) = sorted.len().checked_sub(1) else { return f64::NAN };
    let place = share * last as f64;
    let (below, above) = (sorted[place.floor() as usize], sorted[place.ceil() as usize]);
    if below == above { below } else { below + place.fract() * (above - below) }
}

pub fn median(samples: impl IntoIterator<Item = f64>) -> f64 {
    quantile(samples, 0.5)
}

pub fn mean(samples: impl IntoIterator<Item = f64>) -> f64 {
    let (sum, count) =
        samples.into_iter().fold((0.0, 0.0), |(sum, count), x| (sum + x, count + 1.0));
    sum / count
}

pub fn geometric_mean(samples: impl IntoIterator<Item = f64>) -> f64 {
    mean(samples.into_iter().map(f64::ln)).exp()
}

/// The `k` of the curve `y = c·x^k` that fits best on log axes.
pub fn exponent(points: &[(f64, f64)]) -> f64 {
    let logs = || points.iter().map(|(x, y)| (x.ln(), y.ln()));
    let (x0, y0) = (mean(logs().map(|(x, _)| x)), mean(logs().map(|(_, y)| y)));
    mean(logs().map(|(x, y)| (x - x0) * (y - y0))) / mean(logs().map(|(x, _)| (x - x0).powi(2)))
}

/// The items that share each key, in the order in which the keys first come.
pub fn groups<T, K: Clone + Eq + Hash>(
    items: impl IntoIterator<Item = T>,
    key: impl Fn(&T) -> K,
) -> Vec<(K, Vec<T>)> {
    let (mut groups, mut places) = (Vec::new(), HashMap::new());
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
        assert!((exponent(&points) - 1.25).abs() < 1e-12);
    }

    #[test]
    fn quantiles_lie_between_neighbours() {
        let found = [0.0, 0.25, 0.5, 1.0].map(|share| quantile([8.0, 0.0, 4.0, 2.0], share));
        assert_eq!(found, [0.0, 1.5, 3.0, 8.0]);
    }
}
