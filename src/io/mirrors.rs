//! Merging an arc with its *mirror*: the arc in the opposite direction that has the same numbers.
//!
//! Directed files list a two-way road twice. Kept twice, it would also be queried twice.

use fixedbitset::FixedBitSet;

use super::Input;
use super::error::ReadError;
use crate::model::instance::Instance;
use crate::model::interval::ordered;

/// Drops each arc that mirrors an earlier one with the same limits and cost. An arc has at most one
/// mirror. A weight or a prediction that only the mirror has is kept.
pub(super) fn merge(input: &mut Input) -> Result<(), ReadError> {
    let pairs = pairs(&input.instance);
    let mut mirrors = FixedBitSet::with_capacity(input.instance.edges());
    let Instance { weights, predictions, .. } = &mut input.instance;
    for [first, mirror] in pairs.iter().map(|pair| pair.map(|arc| arc as usize)) {
        if weights[first].partial_cmp(&weights[mirror]).is_some_and(|order| order.is_ne()) {
            let message = format!(
                "its weight differs from that of its mirror, edge {first}: correct one, or leave out --merge-mirrors"
            );
            return Err(ReadError::value(message).on_edge(mirror));
        }
        for numbers in predictions.iter_mut().chain([&mut *weights]) {
            numbers[first] = if numbers[first].is_nan() { numbers[mirror] } else { numbers[first] };
        }
        mirrors.insert(mirror);
    }
    remove_edges(&mut input.instance, &mirrors);
    if let count @ 1.. = pairs.len() {
        input.notes.push(format!(
            "an arc and its mirror are read as one edge, numbered where it first appears (pairs: {count})"
        ));
    }
    Ok(())
}

/// A note if every edge but the loops has a mirror.
pub(super) fn note(instance: &Instance) -> Option<String> {
    // If every arc has a mirror, the sources and the targets are the same numbers. Comparing the sums of
    // their squares rules out nearly every other table without sorting.
    let spread = |end: &u32| u64::from(*end).pow(2);
    let sum = |ends: &[u32]| ends.iter().map(spread).fold(0, u64::wrapping_add);
    let is_balanced = sum(&instance.sources) == sum(&instance.targets);
    let has_arcs = || instance.sources != instance.targets;
    (is_balanced && has_arcs() && first_without_mirror(instance).is_none()).then(|| {
        "every pair is listed in both directions, and may be queried twice: give --merge-mirrors \
         to read each as one edge"
            .to_owned()
    })
}

/// The first arc that is no loop, and has no mirror.
pub(super) fn first_without_mirror(instance: &Instance) -> Option<usize> {
    let mut paired = FixedBitSet::with_capacity(instance.edges());
    paired.extend(pairs(instance).into_iter().flatten().map(|arc| arc as usize));
    paired.zeroes().find(|&arc| instance.sources[arc] != instance.targets[arc])
}

/// Each arc that has a later mirror, with that mirror. Sorting brings together the arcs with the same ends
/// and numbers, and among those the arcs of one direction are paired off with those of the other.
fn pairs(instance: &Instance) -> Vec<[u32; 2]> {
    let Instance { sources, targets, lower, upper, costs, .. } = instance;
    let key = |arc: usize| {
        let source = sources[arc];
        let target = targets[arc];
        ((source.min(target), source.max(target), ordered(lower[arc])), source < target, arc as u32)
    };
    let mut arcs: Vec<_> = (0..instance.edges()).map(key).collect();
    arcs.sort_unstable();
    let rest = |arc: u32| {
        (ordered(upper[arc as usize]), costs.as_ref().map(|costs| ordered(costs[arc as usize])))
    };
    let mut pairs = Vec::new();
    for similar in arcs.chunk_by_mut(|one, other| one.0 == other.0).filter(|arcs| arcs.len() > 1) {
        similar.sort_by_key(|arc| rest(arc.2));
        for alike in similar.chunk_by(|one, other| rest(one.2) == rest(other.2)) {
            let (down, up) = alike.split_at(alike.partition_point(|&(_, is_up, _)| !is_up));
            pairs
                .extend(down.iter().zip(up).map(|(down, up)| [down.2.min(up.2), down.2.max(up.2)]));
        }
    }
    pairs
}

pub(super) fn remove_edges(instance: &mut Instance, dropped: &FixedBitSet) {
    let Instance { sources, targets, lower, upper, weights, costs, predictions, .. } = instance;
    [sources, targets].into_iter().for_each(|ends| remove(ends, dropped));
    let numbers = [lower, upper, weights].into_iter().chain(costs).chain(predictions);
    numbers.for_each(|numbers| remove(numbers, dropped));
}

fn remove<T>(items: &mut Vec<T>, dropped: &FixedBitSet) {
    let mut kept = (0..items.len()).map(|index| !dropped.contains(index));
    items.retain(|_| kept.next() == Some(true));
}
