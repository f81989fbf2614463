//! Different labels that were probably meant for the same vertex.

use std::collections::HashMap;

use unicode_normalization::UnicodeNormalization;

use super::error::excerpt;
use crate::model::instance::Instance;

/// Larger graphs are not typed by people, so they are not searched for typing errors.
const MOST_COMPARED: u32 = 100_000;

/// A note that names the first pair of similar labels, if there is one.
pub(super) fn note(instance: &Instance) -> Option<String> {
    if instance.labels.ends.is_empty() {
        return None;
    }
    let [one, other] = mistyped(instance).or_else(|| respelled(instance))?;
    Some(format!(
        "the labels {} and {} are different vertices: spell them alike if they are one",
        excerpt(&*instance.label(one)),
        excerpt(&*instance.label(other))
    ))
}

/// Two labels such as `Depot` and `depot.`, or `7` and `007`.
fn mistyped(instance: &Instance) -> Option<[u32; 2]> {
    if instance.vertices > MOST_COMPARED {
        return None;
    }
    let mut seen = HashMap::new();
    (0..instance.vertices).find_map(|vertex| {
        let label = instance.label(vertex);
        let folded = match label.is_ascii() {
            true => label.to_ascii_lowercase(),
            false => label.nfkc().collect::<String>().to_lowercase(),
        };
        let core = folded.strip_suffix(".0").unwrap_or(&folded).trim_end_matches('.');
        Some([seen.insert(core.trim_start_matches('0').to_owned(), vertex)?, vertex])
    })
}

/// A whole number, and the same as a program prints it from a float: `100000` and `1e+05`.
fn respelled(instance: &Instance) -> Option<[u32; 2]> {
    let as_float = |vertex: u32| {
        let label = instance.label(vertex);
        let may_be =
            label.starts_with(|c: char| c.is_ascii_digit()) && label.contains(['e', 'E', '.']);
        let number = may_be.then(|| label.parse::<f64>().ok())??;
        (number.fract() == 0.0).then_some((number as u64, vertex))
    };
    let floats: HashMap<u64, u32> = (0..instance.vertices).filter_map(as_float).collect();
    if floats.is_empty() {
        return None;
    }
    (0..instance.vertices)
        .find_map(|vertex| Some([vertex, *floats.get(&instance.label(vertex).parse().ok()?)?]))
}
