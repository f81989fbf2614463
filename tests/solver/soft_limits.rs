//! Soft limits and absent edges: chains of violations, the stop for wrong units, and what a result says.

use std::time::Duration;

use umst::generate::{Family, Recipe};
use umst::{
    Algorithm, Answer, Error, Graph, Interval, Options, Problem, Session, Warning, Witness, verify,
    verify_soft,
};

const INF: f64 = f64::INFINITY;

fn soft(algorithm: Algorithm) -> Options {
    let mut options = Options::new(algorithm);
    options.soft_limits = true;
    options
}

#[test]
fn a_chain_of_violations_is_followed_to_its_end_and_no_further() {
    const EDGES: usize = 6000;
    const LINKS: usize = 4000;
    let numbers: Vec<u32> = (0..EDGES as u32).collect();
    let next: Vec<u32> = numbers.iter().map(|it| (it + 1) % EDGES as u32).collect();
    // Among parallel edges each answer is too heavy, and on a cycle each is too light.
    let parallel = Graph::new(2, &[0; EDGES], &[1; EDGES]);
    for (graph, sign) in [(parallel, 1.0), (Graph::new(EDGES as u32, &numbers, &next), -1.0)] {
        let lower: Vec<f64> = (0..EDGES).map(|edge| sign * edge as f64 - 0.75).collect();
        let upper: Vec<f64> = lower.iter().map(|lower| lower + 1.5).collect();
        let weight =
            |edge: u32| sign * f64::from(edge + if edge < LINKS as u32 { 10_000 } else { 0 });
        // The rising costs make each algorithm ask the edges in their order.
        let costs: Vec<f64> = (0..EDGES).map(|edge| 1.0 + edge as f64).collect();
        let problem = Problem::new(graph, &lower, &upper).with_costs(&costs);
        for algorithm in [Algorithm::Balance, Algorithm::URed, Algorithm::Rounds] {
            let mut options = soft(algorithm);
            options.max_violations = 1.0;
            let found = umst::solve(&problem, &options, weight).unwrap();
            assert_eq!(verify_soft(&problem, None, &found.tree, &found.answers, 1), Ok(None));
            assert_eq!(found.violations, numbers[..LINKS], "{algorithm} {sign}");
            assert!(
                found.answers.len() <= LINKS + 2,
                "{algorithm} {sign}: {}",
                found.answers.len()
            );
        }
    }
}

#[test]
fn most_answers_outside_their_limits_stop_the_run_and_are_kept() {
    let mut recipe = Recipe::new(Family::Grid, 5000);
    recipe.width = 0.5;
    let instance = recipe.generate(1).unwrap();
    let in_other_units = |edge: u32| 1000.0 * instance.weights[edge as usize];
    for algorithm in [Algorithm::Balance, Algorithm::Rounds] {
        let mut options = soft(algorithm);
        let failure = umst::solve(&instance.problem(), &options, in_other_units).unwrap_err();
        assert_eq!(failure.error, Error::TooManyViolations { violations: 50, answers: 50 });
        assert_eq!(failure.answers.len(), 50);

        let mut session = Session::new(&instance.problem(), &options).unwrap();
        session.recall(&failure.answers).unwrap();
        assert!(session.ask().is_empty() && session.warnings() == [Warning::TooManyViolations]);
        assert_eq!(session.solution().violations.len(), 50);

        let mut session = Session::new(&instance.problem(), &options).unwrap();
        assert!(session.run_parallel(2, in_other_units).is_err() && session.answers().len() < 60);

        options.max_violations = 1.0;
        let found = umst::solve(&instance.problem(), &options, in_other_units).unwrap();
        assert_eq!(
            verify_soft(&instance.problem(), None, &found.tree, &found.answers, 1),
            Ok(None)
        );
    }
}

#[test]
fn the_report_names_the_worst_violation_and_the_width_that_would_have_held_it() {
    let path = Graph::new(4, &[0, 1, 2], &[1, 2, 3]);
    let problem = Problem::new(path, &[0.0, 10.0, 20.0], &[100.0, 12.0, 22.0]);
    let oracle = |edge: u32| [150.0, 7.0, 21.0][edge as usize];
    let found = umst::solve(&problem, &soft(Algorithm::CutWeight), oracle).unwrap();
    assert_eq!((found.tree_weight, found.statistics.on_limit), (Some(178.0), 0));
    let text = found.warnings[0].to_string();
    for words in ["2 of 3 answers", "7.0 for edge 1", "4 times as wide"] {
        assert!(text.contains(words), "{text}");
    }
    let failure = umst::solve(&problem, &Options::new(Algorithm::CutWeight), oracle).unwrap_err();
    assert!(failure.to_string().contains("--soft-limits"));
    assert!(verify(&problem, &found.tree, &found.answers, 1).is_err());
}

#[test]
fn an_absent_edge_is_left_out_even_beside_the_greatest_weight() {
    // Edges 0 and 1 are parallel, edge 2 is a bridge, and edge 3 has an upper limit.
    let graph = Graph::new(4, &[0, 0, 1, 2], &[1, 1, 2, 3]);
    let problem = Problem::new(graph, &[1.0, 2.0, 1.0, 1.0], &[INF, INF, INF, 5.0]);
    let weights = [INF, f64::MAX, INF, 2.0];
    for &algorithm in Algorithm::ALL {
        let found =
            umst::solve(&problem, &Options::new(algorithm), |it| weights[it as usize]).unwrap();
        // Only the weight needs the bridge to be asked. Unasked, it is taken to exist.
        let tree: &[u32] = if algorithm == Algorithm::CutWeight { &[1, 3] } else { &[1, 2, 3] };
        assert_eq!((&found.tree[..], found.certain, found.statistics.on_limit), (tree, true, 0));
        assert_eq!(verify(&problem, tree, &found.answers, 1), Ok(None));
        assert_eq!(
            verify(&problem, &[0, 3], &found.answers, 1),
            Ok(Some(Witness::Absent { edge: 0 }))
        );
    }
    let mut session = Session::new(&problem, &Options::default()).unwrap();
    for (edge, weight) in [(3, INF), (0, -INF)] {
        let refused = session.recall(&[Answer { edge, value: Interval::exact(weight) }]);
        assert!(matches!(refused, Err(Error::Answer { .. })));
    }
}

#[test]
fn a_relative_excess_is_a_share_of_the_true_minimum_for_either_sign() {
    let mut recipe = Recipe::new(Family::Grid, 5000);
    recipe.width = 0.3;
    let mut instance = recipe.generate(1).unwrap();
    for maximize in [false, true] {
        instance.maximize = maximize;
        let weight = |edge: u32| instance.weights[edge as usize];
        let mut options = Options::new(Algorithm::Anytime);
        let whole = umst::solve(&instance.problem(), &options, weight).unwrap();
        let best: f64 = whole.tree.iter().copied().map(weight).sum();
        options.max_relative_excess = Some(0.01);
        let found = umst::solve(&instance.problem(), &options, weight).unwrap();
        assert!(
            (0.007 * best..=0.01 * best).contains(&found.max_excess),
            "{}",
            found.max_excess / best
        );
    }
}

#[test]
fn a_violation_that_arrives_after_an_early_end_makes_the_run_go_on() {
    // Two pairs of parallel edges. One answer for the first pair is enough for an excess of 1.5.
    let graph = Graph::new(4, &[0, 0, 2, 2, 2], &[1, 1, 3, 3, 3]);
    let problem = Problem::new(graph, &[1.0, 2.0, 1.0, 2.0, 2.0], &[3.0, 4.0, 3.0, 9.0, 9.0]);
    let weight = |edge: u32| [1.5, 3.5, 50.0, 8.0, 2.5][edge as usize];
    let mut options = soft(Algorithm::CutWeight);
    options.batch = Some(2);
    options.asynchronous = true;
    options.max_excess = Some(1.5);

    let mut session = Session::new(&problem, &options).unwrap();
    assert_eq!(session.ask_more(), [0, 2]);
    session.tell(0, weight(0)).unwrap();
    assert!(session.ask_more().is_empty() && session.is_finished());
    session.tell(2, weight(2)).unwrap();
    session.run(weight).unwrap();
    let by_hand = session.into_solution();

    let mut session = Session::new(&problem, &options).unwrap();
    let slowly = |edge: u32| {
        std::thread::sleep(Duration::from_millis(if edge == 2 { 100 } else { 0 }));
        weight(edge)
    };
    session.run_parallel(2, slowly).unwrap();
    for found in [by_hand, session.into_solution()] {
        assert!(found.tree == [0, 4] && found.max_excess <= 1.5, "{found:?}");
    }
}

#[test]
fn narrowing_answers_that_overlap_are_no_violation() {
    let problem = Problem::new(Graph::new(2, &[0, 0], &[1, 1]), &[0.0, 5.0], &[10.0, 5.0]);
    let mut options = soft(Algorithm::URed);
    options.max_violations = 0.0;
    let mut calls = 0;
    let oracle = |_| {
        calls += 1;
        let shift = f64::from(calls % 2);
        if calls < 100 {
            Interval { lower: 1.0 + shift, upper: 7.0 + shift }
        } else {
            Interval::exact(3.0)
        }
    };
    let found = umst::solve(&problem, &options, oracle).unwrap();
    assert!(found.certain && found.tree == [0] && found.answers.len() == 100);
}
