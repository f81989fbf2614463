//! Runs that end before their engine does, on graphs that are too large to check after every answer.

use umst::generate::{Family, Outliers, Placement, Recipe};
use umst::{Algorithm, Answer, Graph, Instance, Interval, Options, Problem, Session};

use crate::definitions::case::ascending;
use crate::large::solve;

fn recipe(family: Family, width: f64) -> Recipe {
    let mut recipe = Recipe::new(family, 6000);
    recipe.width = width;
    recipe
}

fn run(instance: &Instance, options: &Options) -> umst::Solution {
    umst::solve(&instance.problem(), options, |edge| instance.weights[edge as usize]).unwrap()
}

fn bound_after(instance: &Instance, algorithm: Algorithm, queries: usize) -> f64 {
    let mut options = Options::new(algorithm);
    options.budget = queries as f64;
    run(instance, &options).max_excess
}

#[test]
fn a_stop_at_max_excess_has_at_most_a_twentieth_more_queries_than_it_needs() {
    let mut extremal = recipe(Family::Grid, 0.5);
    extremal.placement = Placement::Extremal;
    let mut with_outliers = recipe(Family::Random, 0.3);
    with_outliers.outliers = Some(Outliers::High);
    let plain = [(Family::Grid, 0.065), (Family::Random, 0.5), (Family::Floors, 0.5)];
    let recipes = plain.map(|(family, width)| recipe(family, width));
    for recipe in recipes.into_iter().chain([extremal, with_outliers]) {
        let instance = recipe.generate(1).unwrap();
        for algorithm in [Algorithm::Balance, Algorithm::CutWeight, Algorithm::Anytime] {
            let queries = run(&instance, &Options::new(algorithm)).answers.len();
            for tenths in [1, 3, 6, 9] {
                // These many queries are enough for their own bound, so the stop must come soon after.
                let enough = queries * tenths / 10;
                let mut options = Options::new(algorithm);
                let bound = bound_after(&instance, algorithm, enough);
                options.max_excess = Some(bound.min(f64::MAX));
                let found = run(&instance, &options);
                let enough = if bound.is_finite() { enough } else { queries };
                assert!(found.max_excess <= options.max_excess.unwrap());
                assert!(
                    found.answers.len() <= enough + enough / 20 + 1,
                    "{recipe:?} {algorithm}: {} for {enough}",
                    found.answers.len()
                );
            }
        }
    }
}

#[test]
fn answers_that_arrive_after_a_stop_are_in_the_result_and_in_its_forest() {
    // Two pairs of parallel edges. The middles of their intervals favour the first of each.
    let graph = Graph::new(4, &[0, 0, 2, 2], &[1, 1, 3, 3]);
    let problem = Problem::new(graph, &[1.0, 2.0, 1.0, 2.0], &[3.0, 4.0, 3.0, 4.0]);
    let mut options = Options::new(Algorithm::CutWeight);
    options.batch = Some(2);
    options.max_excess = Some(1.5);
    let mut session = Session::new(&problem, &options).unwrap();
    assert_eq!(session.ask_more(), [0, 2]);
    session.tell(0, 1.5).unwrap();
    assert!(session.ask_more().is_empty() && session.is_finished());
    assert_eq!(session.solution().max_excess, 1.0);
    session.tell(2, 1.5).unwrap();
    let found = session.into_solution();
    assert_eq!((found.answers.len(), found.certain, found.tree_weight), (2, true, Some(3.0)));

    let problem = Problem::new(graph, &[1.0, 2.0, 1.0, 2.0], &[3.0, 4.0, 3.0, 2.5]);
    let mut session = Session::new(&problem, &options).unwrap();
    assert_eq!(session.ask_more(), [0, 2]);
    session.tell(0, 1.5).unwrap();
    assert!(session.ask_more().is_empty());
    assert_eq!(session.solution().tree, [0, 2]);
    session.tell(2, 2.9).unwrap();
    assert_eq!(session.into_solution().tree, [0, 3]);
}

#[test]
fn an_unneeded_recalled_answer_changes_no_query_and_uses_no_budget() {
    let instance = recipe(Family::Grid, 0.5).generate(1).unwrap();
    for algorithm in [Algorithm::Balance, Algorithm::Random, Algorithm::CutWeight] {
        let mut options = Options::new(algorithm);
        let plain = solve(&instance, &options);
        let edge = (0..).find(|&edge| plain.queried().all(|asked| asked != edge)).unwrap();
        options.budget = plain.statistics.query_cost;
        let mut session = Session::new(&instance.problem(), &options).unwrap();
        let value = Interval::exact(instance.weights[edge as usize]);
        session.recall(&[Answer { edge, value }]).unwrap();
        session.run(|edge| instance.weights[edge as usize]).unwrap();
        assert!(session.is_finished());
        assert_eq!(session.into_solution().answers, plain.answers);
    }
}

#[test]
fn a_run_that_resumes_one_in_batches_asks_nothing_that_neither_would_have() {
    let instance = recipe(Family::Random, 0.5).generate(1).unwrap();
    let plain = ascending(solve(&instance, &Options::default()).queried());
    for tenths in [2, 5, 9] {
        let mut options = Options::default();
        options.batch = Some(200);
        options.budget = (plain.len() * tenths / 10) as f64;
        let mut session = Session::new(&instance.problem(), &Options::default()).unwrap();
        session.recall(&run(&instance, &options).answers).unwrap();
        session.run(|edge| instance.weights[edge as usize]).unwrap();
        assert!(session.answers().iter().all(|answer| plain.binary_search(&answer.edge).is_ok()));
        assert!(session.into_solution().certain);
    }
}

#[test]
fn answers_may_be_recalled_one_by_one_while_their_round_is_open() {
    let instance = recipe(Family::Grid, 0.5).generate(1).unwrap();
    let options = Options::new(Algorithm::Rounds);
    let mut session = Session::new(&instance.problem(), &options).unwrap();
    while let Some(&edge) = session.ask().last() {
        let value = Interval::exact(instance.weights[edge as usize]);
        session.recall(&[Answer { edge, value }]).unwrap();
        assert_ne!(session.ask().last(), Some(&edge));
    }
    let found = session.into_solution();
    assert_eq!(ascending(found.queried()), ascending(solve(&instance, &options).queried()));
    assert_eq!(found.statistics.recalled, found.answers.len());
}
