//! Graphs too large for exhaustive search, checked by the verifier and the optimum.

use umst::generate::{Family, Outliers, Recipe};
use umst::{Algorithm, Graph, Instance, Options, Problem, Solution};

use crate::definitions::case::Dice;

/// Solves, and has the verifier accept the result.
pub fn solve(instance: &Instance, options: &Options) -> Solution {
    let problem = instance.problem();
    let solution = umst::solve(&problem, options, |edge| instance.weights[edge as usize]).unwrap();
    assert_eq!(
        umst::verify(&problem, &solution.tree, &solution.answers, 1),
        Ok(None),
        "{options:?}"
    );
    solution
}

fn instance(family: Family, edges: usize, width: f64) -> Instance {
    let mut recipe = Recipe::new(family, edges);
    recipe.width = width;
    recipe.generate(1).unwrap()
}

fn outcome(solution: Solution) -> (Vec<u32>, Vec<u32>) {
    (solution.queried().collect(), solution.tree)
}

#[test]
fn every_algorithm_is_within_ratio_two_on_every_family() {
    for (&family, width) in Family::ALL.iter().flat_map(|family| [(family, 0.065), (family, 1.5)]) {
        let mut instance = instance(family, 6000, width);
        instance.costs = None;
        let optimum = umst::optimum(&instance.problem(), &instance.weights, 1).unwrap().cost;
        for &algorithm in Algorithm::ALL {
            let cost = solve(&instance, &Options::new(algorithm)).statistics.query_cost;
            let is_bounded = ![Algorithm::Random, Algorithm::CutWeight].contains(&algorithm);
            assert!(
                optimum <= cost && (cost <= 2.0 * optimum || !is_bounded),
                "{family} {algorithm}"
            );
        }
    }
}

#[test]
fn threads_change_neither_queries_nor_tree() {
    let cases = [
        (Family::Random, 140_000, 0.5, None),
        (Family::Random, 140_000, 0.065, Some(Outliers::Mixed)),
        (Family::Grid, 140_000, 0.065, None),
        (Family::Floors, 140_000, 0.3, None),
        (Family::Blind, 140_000, 0.0, None),
        (Family::Rmat, 400_000, 0.1, None),
        (Family::Complete, 1_600_000, 0.5, None),
    ];
    for (family, edges, width, outliers) in cases {
        let mut recipe = Recipe::new(family, edges);
        recipe.width = width;
        recipe.outliers = outliers;
        let instance = recipe.generate(1).unwrap();
        let mut settings =
            [Algorithm::Balance, Algorithm::Random, Algorithm::CutWeight, Algorithm::Balance]
                .map(Options::new);
        settings[3].batch = Some(64);
        for mut options in settings {
            let [one, two, five] = [1, 2, 5].map(|threads| {
                options.threads = threads;
                outcome(solve(&instance, &options))
            });
            assert!(one == two && one == five, "{family} {options:?}");
        }
    }
}

#[test]
fn the_unit_of_weight_and_the_direction_of_edges_change_nothing() {
    for family in [Family::Random, Family::Grid, Family::Chords] {
        let plain = instance(family, 5000, 0.5);
        let mut changed = plain.clone();
        let mut dice = Dice::new(0);
        for numbers in [&mut changed.lower, &mut changed.upper, &mut changed.weights] {
            numbers.iter_mut().for_each(|number| *number *= 1e-12);
        }
        for edge in (0..plain.edges()).filter(|_| dice.below(2) == 0) {
            std::mem::swap(&mut changed.sources[edge], &mut changed.targets[edge]);
        }
        for options in Algorithm::ALL.iter().copied().map(Options::new) {
            assert!(
                outcome(solve(&plain, &options)) == outcome(solve(&changed, &options)),
                "{family} {options:?}"
            );
        }
    }
}

/// The filter works on coarse levels of the limits, which these spreads crowd or overflow.
#[test]
fn awkward_spreads_of_numbers_are_solved() {
    let spreads: [fn(f64) -> f64; 7] = [
        |x| (x * 8.0).floor(),
        |x| (x - 0.75) * f64::MAX,
        |x| (600.0 * x - 500.0).exp2(),
        |x| -(200.0 - 300.0 * x).exp2(),
        |x| 1e15 + 50.0 * x,
        |x| x * 1e-320,
        |x| if x < 0.99 { 0.0 } else { x * 1e300 },
    ];
    for (spread, family) in spreads
        .into_iter()
        .flat_map(|spread| [(spread, Family::Random), (spread, Family::Complete)])
    {
        let mut instance = instance(family, 40_000, 0.2);
        for numbers in [&mut instance.lower, &mut instance.upper, &mut instance.weights] {
            numbers.iter_mut().for_each(|number| *number = spread(*number));
        }
        instance.lower.iter_mut().step_by(997).for_each(|lower| *lower = f64::NEG_INFINITY);
        instance.upper.iter_mut().step_by(101).for_each(|upper| *upper = f64::INFINITY);
        for (algorithm, threads) in
            [(Algorithm::Balance, 1), (Algorithm::Random, 2), (Algorithm::CutWeight, 2)]
        {
            let mut options = Options::new(algorithm);
            options.threads = threads;
            assert!(solve(&instance, &options).certain);
        }
    }
}

#[test]
fn vertex_numbers_may_be_sparse() {
    let graph = Graph::new(u32::MAX, &[7, 7, 4_000_000_000], &[u32::MAX - 1, u32::MAX - 1, 7]);
    let problem = Problem::new(graph, &[1.0, 2.0, 0.0], &[3.0, 4.0, 9.0]);
    let solution =
        umst::solve(&problem, &Options::default(), |edge| [2.9, 2.1][edge as usize]).unwrap();
    assert_eq!(solution.tree, [1, 2]);
    assert_eq!(umst::verify(&problem, &solution.tree, &solution.answers, 1), Ok(None));
}

/// A path of `edges` edges in (0, 2), closed into a cycle by `chords` edges in (1, 3).
fn assert_solved_on_a_small_stack(edges: usize, chords: usize, algorithms: &'static [Algorithm]) {
    let mut instance = Instance::default();
    instance.vertices = edges as u32 + 1;
    instance.sources = (0..edges as u32).chain(std::iter::repeat_n(0, chords)).collect();
    instance.targets =
        (1..=edges as u32).chain(std::iter::repeat_n(edges as u32, chords)).collect();
    let column = |path, chord| [vec![path; edges], vec![chord; chords]].concat();
    instance.lower = column(0.0, 1.0);
    instance.upper = column(2.0, 3.0);
    instance.weights = column(0.5, 2.5);
    let work = move || {
        for &algorithm in algorithms {
            assert!(
                solve(&instance, &Options::new(algorithm)).tree.into_iter().eq(0..edges as u32)
            );
        }
        let optimum = umst::optimum(&instance.problem(), &instance.weights, 1).unwrap();
        assert_eq!(optimum.cost, chords as f64);
    };
    std::thread::Builder::new().stack_size(256 << 10).spawn(work).unwrap().join().unwrap();
}

#[test]
fn a_path_and_a_cycle_of_ten_million_edges_need_no_deep_stack() {
    assert_solved_on_a_small_stack(10_000_000, 0, &[Algorithm::Balance]);
    assert_solved_on_a_small_stack(10_000_000, 1, &[Algorithm::Balance]);
}

#[test]
fn no_algorithm_recurses_along_a_long_path() {
    assert_solved_on_a_small_stack(20_000, 1000, Algorithm::ALL);
}

#[test]
fn rounds_are_few_and_cost_about_what_balance_does() {
    for (family, width, most) in
        [(Family::Random, 0.065, 9), (Family::Grid, 0.5, 16), (Family::Floors, 0.5, 18)]
    {
        let instance = instance(family, 100_000, width);
        let [balance, rounds] = [Algorithm::Balance, Algorithm::Rounds]
            .map(|it| solve(&instance, &Options::new(it)).statistics);
        assert!(
            rounds.rounds <= most && rounds.query_cost <= 1.03 * balance.query_cost,
            "{family} {rounds:?}"
        );
    }
}

/// A tree that hangs off the graph brings bridges, which have no upper limit and still must not be asked.
#[test]
fn missing_upper_limits_keep_the_guarantees_in_any_mixture() {
    let mut dice = Dice::new(5);
    for (family, bounded, known) in [
        (Family::Random, 0, 0),
        (Family::Grid, 3, 0),
        (Family::Complete, 0, 3),
        (Family::Rmat, 3, 3),
    ] {
        let mut instance = instance(family, 30_000, 0.5);
        for edge in 0..instance.edges() {
            match dice.below(10) {
                draw if draw < known => {
                    [instance.lower[edge], instance.upper[edge]] = [instance.weights[edge]; 2]
                }
                draw if draw < known + bounded => {}
                _ => instance.upper[edge] = f64::INFINITY,
            }
        }
        for edge in 0..500 {
            instance.targets[edge] = instance.vertices;
            instance.vertices += 1;
        }
        let optimum = umst::optimum(&instance.problem(), &instance.weights, 1).unwrap();
        let found = solve(&instance, &Options::default());
        let ratio = if bounded == 0 { 1.0 } else { 2.0 };
        assert!(found.statistics.query_cost <= ratio * optimum.cost, "{family}");
        let weighed = solve(&instance, &Options::new(Algorithm::CutWeight));
        for (algorithm, plain) in [(Algorithm::Balance, found), (Algorithm::CutWeight, weighed)] {
            let mut options = Options::new(algorithm);
            options.batch = Some(50);
            let batched = solve(&instance, &options);
            assert_eq!((batched.tree, batched.answers.len()), (plain.tree, plain.answers.len()));
        }
    }
}
