//! Paid answers are neither lost nor bought twice, and must agree with each other.

use std::panic::{AssertUnwindSafe, catch_unwind};

use umst::generate::{Family, Recipe};
use umst::{Algorithm, Answer, Error, Graph, Instance, Interval, Options, Problem, Session};

use crate::definitions::case::ascending;
use crate::large::solve;

fn grid() -> Instance {
    let mut recipe = Recipe::new(Family::Grid, 2000);
    recipe.width = 0.5;
    recipe.generate(1).unwrap()
}

fn in_batches(size: usize) -> Options {
    let mut options = Options::default();
    options.batch = Some(size);
    options
}

fn triple() -> Problem<'static> {
    Problem::new(Graph::new(2, &[0; 3], &[1; 3]), &[0.0; 3], &[10.0; 3])
}

fn answer(edge: u32, lower: f64, upper: f64) -> Answer {
    Answer { edge, value: Interval { lower, upper } }
}

#[test]
fn the_answers_of_a_finished_run_finish_a_run_with_any_settings() {
    let instance = grid();
    let mut settings: Vec<_> = Algorithm::ALL.iter().copied().map(Options::new).collect();
    settings.push(in_batches(16));
    for first in &settings {
        let paid = solve(&instance, first).answers;
        for (mut second, budget) in
            settings.iter().flat_map(|s| [(s.clone(), 0.0), (s.clone(), 1e9)])
        {
            second.budget = budget;
            let mut session = Session::new(&instance.problem(), &second).unwrap();
            session.recall(&paid).unwrap();
            session.ask();
            let needs_more =
                second.algorithm == Algorithm::CutWeight && first.algorithm != second.algorithm;
            assert_eq!(session.is_finished(), !needs_more, "{first:?} {second:?}");
            let found = session.into_solution();
            assert!(found.certain);
            assert_eq!(umst::verify(&instance.problem(), &found.tree, &found.answers, 1), Ok(None));
        }
    }
}

#[test]
fn a_proof_is_noticed_soon_after_the_answers_that_it_lacked() {
    let instance = grid();
    let paid = solve(&instance, &Options::default()).answers;
    let cycle = Options::new(Algorithm::Cycle);
    let mut session = Session::new(&instance.problem(), &cycle).unwrap();
    session.recall(&paid[3..]).unwrap();
    session.run(|edge| instance.weights[edge as usize]).unwrap();
    let bought = session.answers().len() - paid[3..].len();
    let by_replay =
        solve(&instance, &cycle).answers.iter().filter(|a| !paid[3..].contains(a)).count();
    assert!(bought > 0 && bought < by_replay / 4, "{bought} of {by_replay}");
}

#[test]
fn recalled_answers_outlast_a_failure_before_they_are_reached() {
    let instance = grid();
    let paid = solve(&instance, &Options::default()).answers;
    let later = &paid[paid.len() / 2..];
    let mut session = Session::new(&instance.problem(), &Options::default()).unwrap();
    session.recall(later).unwrap();
    session.run(|_| Err::<f64, _>("no power")).unwrap_err();
    assert_eq!(session.answers(), later);
    let solution = session.into_solution();
    assert_eq!((&solution.answers[..], solution.statistics.queries), (later, later.len()));
}

#[test]
fn an_answer_that_was_under_way_when_a_proof_came_is_taken() {
    let instance = grid();
    let paid = solve(&instance, &Options::default()).answers;
    let mut options = in_batches(2000);
    options.algorithm = Algorithm::Anytime;
    let mut session = Session::new(&instance.problem(), &options).unwrap();
    let is_unpaid = |&edge: &u32| paid.iter().all(|answer| answer.edge != edge);
    let under_way = session.ask().iter().copied().find(is_unpaid).expect("it asks other edges");
    session.recall(&paid).unwrap();
    assert!(session.ask().is_empty());
    session.tell(under_way, instance.weights[under_way as usize]).unwrap();
    assert_eq!(session.into_solution().answers.len(), paid.len() + 1);
}

#[test]
fn answers_that_contradict_each_other_are_both_named() {
    for [a, b] in [[(9.0, 9.0), (2.0, 2.0)], [(1.0, 3.0), (4.0, 4.0)], [(5.0, 6.0), (1.0, 2.0)]] {
        let [a, b] = [a, b].map(|(lower, upper)| answer(1, lower, upper));
        let error = Error::Contradiction { edge: 1, first: a.value, second: b.value };
        assert_eq!(umst::verify(&triple(), &[0], &[a, b], 1), Err(error.clone()));
        let mut session = Session::new(&triple(), &Options::default()).unwrap();
        assert_eq!(session.recall(&[answer(0, 1.0, 1.0), a, b]), Err(error.clone()));
        assert!(session.answers().is_empty());
        session.recall(&[a]).unwrap();
        assert_eq!(session.recall(&[b]), Err(error));
    }
}

#[test]
fn a_told_answer_and_a_recalled_one_must_agree_too() {
    let mut session = Session::new(&triple(), &Options::default()).unwrap();
    let edge = session.ask()[0];
    session.recall(&[answer(edge, 1.0, 3.0)]).unwrap();
    assert!(matches!(session.tell(edge, 4.0), Err(Error::Contradiction { .. })));
    session.tell(edge, 2.0).unwrap();
    assert!(matches!(session.recall(&[answer(edge, 2.5, 2.5)]), Err(Error::Contradiction { .. })));
    session.recall(&[answer(edge, 2.0, 2.0)]).unwrap();
    assert!(matches!(session.tell(edge, 2.5), Err(Error::Contradiction { .. })));
    assert_eq!(session.solution().answers, [answer(edge, 2.0, 2.0)]);
}

#[test]
fn several_answers_for_one_edge_count_together_in_any_order() {
    let others = [answer(1, 5.0, 5.0), answer(2, 6.0, 6.0)];
    for pair in
        [[answer(0, 1.0, 4.0), answer(0, 3.0, 9.0)], [answer(0, 2.0, 2.0), answer(0, 1.0, 9.0)]]
    {
        assert_eq!(umst::verify(&triple(), &[0], &[pair, others].concat(), 1), Ok(None));
    }
}

#[test]
fn a_panic_in_a_parallel_batch_costs_no_other_answer() {
    let instance = grid();
    let mut session = Session::new(&instance.problem(), &in_batches(8)).unwrap();
    let last = session.ask()[7];
    let given = std::sync::Mutex::new(Vec::new());
    let oracle = |edge| {
        assert_ne!(edge, last, "the oracle breaks down");
        given.lock().unwrap().push(edge);
        instance.weights[edge as usize]
    };
    assert!(catch_unwind(AssertUnwindSafe(|| session.run_parallel(2, oracle))).is_err());
    let kept = session.answers().iter().map(|answer| answer.edge);
    let given = given.into_inner().unwrap();
    assert!(!given.is_empty());
    assert_eq!(ascending(kept), ascending(given));
}

#[test]
fn a_round_counts_once_it_is_answered() {
    let mut session = Session::new(&triple(), &in_batches(2)).unwrap();
    let edge = session.ask()[0];
    assert_eq!(session.statistics().rounds, 0);
    session.tell(edge, 1.0).unwrap();
    assert_eq!(session.statistics().rounds, 1);
}
