//! Changes to an instance that should not make umst much slower on it, such as ties, extreme
//! numbers or another order of the edges.

use rand_xoshiro::Xoshiro256PlusPlus;
use rand_xoshiro::rand_core::{Rng, SeedableRng};
use umst::Instance;

type Twist = fn(&mut Instance);

const TWISTS: [(&str, Twist); 13] = [
    ("few-limits", few_limits),
    ("known", known),
    ("few-known", |instance| {
        few_limits(instance);
        instance.weights.clone_from(&instance.upper);
        known(instance);
    }),
    ("magnitudes", |instance| map_numbers(instance, |x| (600.0 * x - 300.0).exp2())),
    ("negative-magnitudes", |instance| map_numbers(instance, |x| -(300.0 - 600.0 * x).exp2())),
    ("far", |instance| map_numbers(instance, |x| 1e6 + x)),
    ("sorted", |instance| sort(instance, 1.0)),
    ("reversed", |instance| sort(instance, -1.0)),
    ("star", |instance| rewire_tree(instance, |_| 0)),
    ("path", |instance| rewire_tree(instance, |child| child - 1)),
    ("components", components),
    ("shuffled", shuffle_vertices),
    ("sparse-numbers", |instance| {
        // The peers take memory for every number, so the gaps cannot be much wider.
        let gap = (u32::MAX / instance.vertices).min(64);
        map_vertices(instance, |vertex| vertex * gap);
        instance.vertices *= gap;
    }),
];

pub fn apply(name: &str, instance: &mut Instance) -> Result<(), String> {
    let twist = TWISTS.iter().find(|(known, _)| *known == name).ok_or_else(|| {
        format!(
            "there is no twist `{name}`: choose from {}",
            TWISTS.map(|(name, _)| name).join(", ")
        )
    })?;
    twist.1(instance);
    Ok(())
}

/// Rounds the limits outwards to sixteenths.
fn few_limits(instance: &mut Instance) {
    instance.lower.iter_mut().for_each(|lower| *lower = (*lower * 16.0).floor() / 16.0);
    instance.upper.iter_mut().for_each(|upper| *upper = (*upper * 16.0).ceil() / 16.0);
}

/// Makes every weight known.
fn known(instance: &mut Instance) {
    instance.lower.clone_from(&instance.weights);
    instance.upper.clone_from(&instance.weights);
}

/// Maps all limits and weights. An increasing `map` changes no comparison, and so no query.
fn map_numbers(instance: &mut Instance, map: impl Fn(f64) -> f64) {
    let columns = [&mut instance.lower, &mut instance.upper, &mut instance.weights];
    columns.into_iter().flatten().for_each(|number| *number = map(*number));
}

fn map_vertices(instance: &mut Instance, map: impl Fn(u32) -> u32) {
    instance.sources.iter_mut().chain(&mut instance.targets).for_each(|end| *end = map(*end));
}

/// Sorts the edges by weight: ascending if `direction` is 1, and descending if it is -1.
fn sort(instance: &mut Instance, direction: f64) {
    fn permute<T: Copy>(column: &mut Vec<T>, order: &[usize]) {
        *column = order.iter().map(|&edge| column[edge]).collect();
    }
    let mut order: Vec<usize> = (0..instance.edges()).collect();
    let key = |edge: usize| direction * instance.weights[edge];
    order.sort_by(|&a, &b| key(a).total_cmp(&key(b)));
    let Instance { sources, targets, lower, upper, weights, costs, .. } = instance;
    [sources, targets].into_iter().for_each(|ends| permute(ends, &order));
    [lower, upper, weights].into_iter().chain(costs).for_each(|numbers| permute(numbers, &order));
}

/// Makes the first edges a spanning tree with these parents, and lighter than most others.
fn rewire_tree(instance: &mut Instance, parent: fn(u32) -> u32) {
    for (edge, child) in (0..instance.edges()).zip(1..instance.vertices) {
        instance.sources[edge] = parent(child);
        instance.targets[edge] = child;
        let columns = [&mut instance.lower, &mut instance.upper, &mut instance.weights];
        columns.into_iter().for_each(|numbers| numbers[edge] /= 8.0);
    }
}

/// Moves each edge's source into its target's group of sixteen vertices, so that the graph falls
/// into many small components.
fn components(instance: &mut Instance) {
    instance.vertices = instance.vertices.next_multiple_of(16);
    for (source, target) in instance.sources.iter_mut().zip(&instance.targets) {
        *source = target / 16 * 16 + *source % 16;
    }
}

fn shuffle_vertices(instance: &mut Instance) {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(0);
    let mut numbers: Vec<u32> = (0..instance.vertices).collect();
    numbers.sort_by_cached_key(|_| rng.next_u64());
    map_vertices(instance, |vertex| numbers[vertex as usize]);
}
