//! Batches: how full they are, in which order they may be answered, and by how many threads.

use std::sync::Barrier;
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::SeqCst;

use umst::generate::{Family, Recipe};
use umst::{Algorithm, Error, Graph, Instance, Options, Problem, Session};

use crate::definitions::case::{Dice, ascending};
use crate::large::solve;

fn grid(edges: usize) -> Instance {
    let mut recipe = Recipe::new(Family::Grid, edges);
    recipe.width = 0.5;
    recipe.prediction_error = Some(0.0);
    recipe.generate(1).unwrap()
}

fn in_batches(size: usize) -> Options {
    let mut options = Options::default();
    options.batch = Some(size);
    options
}

#[test]
fn on_large_graphs_batches_are_full_and_cost_nothing() {
    for (family, width) in [(Family::Grid, 0.065), (Family::Grid, 0.5), (Family::Random, 0.5)] {
        let mut recipe = Recipe::new(family, 200_000);
        recipe.width = width;
        let instance = recipe.generate(1).unwrap();
        for algorithm in [Algorithm::Balance, Algorithm::Random, Algorithm::CutWeight] {
            let mut options = Options::new(algorithm);
            let plain = solve(&instance, &options);
            options.batch = Some(64);
            let batched = solve(&instance, &options);
            assert!(ascending(batched.queried()) == ascending(plain.queried()));
            let counts = batched.statistics;
            assert!(
                counts.queries as f64 >= 0.9 * 64.0 * counts.rounds as f64,
                "{options:?} {counts:?}"
            );
        }
    }
}

/// The share of their time for which eight workers are busy, by a virtual clock. One call in `k` takes
/// `k` to the power 2/3 or longer.
fn busy_share(instance: &Instance, algorithm: Algorithm, waits_for_batch: bool) -> f64 {
    let mut options = Options::new(algorithm);
    options.batch = Some(8);
    let mut session = Session::new(&instance.problem(), &options).unwrap();
    let mut dice = Dice::new(0);
    // The time at which each open call ends, and its edge.
    let mut calls: Vec<(f64, u32)> = Vec::new();
    let mut now = 0.0;
    let mut busy = 0.0;
    loop {
        if calls.is_empty() || !waits_for_batch {
            for &edge in session.ask_more() {
                let length = dice.unit().powf(-2.0 / 3.0);
                busy += length;
                calls.push((now + length, edge));
            }
        }
        calls.sort_by(|one, other| other.0.total_cmp(&one.0));
        let Some((end, edge)) = calls.pop() else { return busy / (8.0 * now) };
        now = end;
        session.tell(edge, instance.weights[edge as usize]).unwrap();
    }
}

#[test]
fn no_worker_waits_for_the_slowest() {
    for (family, width) in [(Family::Grid, 0.065), (Family::Grid, 0.5), (Family::Random, 0.5)] {
        let mut recipe = Recipe::new(family, 200_000);
        recipe.width = width;
        let instance = recipe.generate(1).unwrap();
        for algorithm in
            [Algorithm::Balance, Algorithm::Random, Algorithm::CutWeight, Algorithm::Anytime]
        {
            let [waiting, flowing] =
                [true, false].map(|waits| busy_share(&instance, algorithm, waits));
            println!(
                "{family:?} {width} {algorithm}: {waiting:.3} in batches, {flowing:.3} without waiting"
            );
            assert!(waiting < 0.5 && flowing >= 0.85);
        }
    }
}

#[test]
fn oracle_threads_go_on_while_one_call_lasts_and_keep_its_answer_after_a_failure() {
    let instance = grid(2000);
    let mut options = in_batches(4);
    options.asynchronous = true;
    let mut session = Session::new(&instance.problem(), &options).unwrap();
    let slow = session.ask()[0];
    let calls = AtomicUsize::new(0);
    let meeting = Barrier::new(2);
    let oracle = |edge| {
        let fails = edge != slow && calls.fetch_add(1, SeqCst) == 20;
        if edge == slow || fails {
            meeting.wait();
        }
        if fails { Err("no power") } else { Ok(instance.weights[edge as usize]) }
    };
    assert!(matches!(session.run_parallel(4, oracle), Err(Error::Oracle { .. })));
    assert_eq!(session.answers().len(), calls.load(SeqCst));
    assert!(session.answers().iter().any(|answer| answer.edge == slow));

    session.run_parallel(3, |edge| instance.weights[edge as usize]).unwrap();
    let plain = solve(&instance, &Options::default());
    assert_eq!(ascending(session.into_solution().queried()), ascending(plain.queried()));
}

#[test]
fn at_half_the_cost_anytime_leaves_a_fifth_of_the_excess() {
    for (family, width) in [(Family::Grid, 0.065), (Family::Grid, 0.5), (Family::Random, 0.5)] {
        let mut recipe = Recipe::new(family, 50_000);
        recipe.width = width;
        let instance = recipe.generate(1).unwrap();
        let weight =
            |tree: &[u32]| tree.iter().map(|&edge| instance.weights[edge as usize]).sum::<f64>();
        let whole = solve(&instance, &Options::default());
        let [at_first, at_half] = [0.0, 0.5].map(|share| {
            let mut options = Options::new(Algorithm::Anytime);
            options.budget = share * whole.statistics.query_cost;
            let guess =
                umst::solve(&instance.problem(), &options, |edge| instance.weights[edge as usize]);
            weight(&guess.unwrap().tree) - weight(&whole.tree)
        });
        assert!(at_half <= 0.2 * at_first, "{recipe:?}: {at_half} of {at_first}");
    }
}

#[test]
fn right_predictions_come_near_the_optimum() {
    let instance = grid(200_000);
    let mut trusting = Options::default();
    trusting.trust = Some(8.0);
    let optimum = umst::optimum(&instance.problem(), &instance.weights, 1).unwrap().cost;
    assert!(solve(&instance, &trusting).statistics.query_cost <= 1.02 * optimum);
}

#[test]
fn a_batch_may_be_answered_in_any_order() {
    let instance = grid(2000);
    let mut session = Session::new(&instance.problem(), &in_batches(16)).unwrap();
    while !session.ask().is_empty() {
        let mut batch = session.ask().to_vec();
        assert!(batch.len() <= 16);
        batch.sort_by_key(|edge| edge.wrapping_mul(0x9e37_79b9));
        for edge in batch {
            session.tell(edge, instance.weights[edge as usize]).unwrap();
            assert_eq!(session.tell(edge, 0.5), Err(Error::NotAsked { edge }));
        }
    }
    let shuffled = session.into_solution();
    let in_order = solve(&instance, &in_batches(16));
    assert_eq!(ascending(shuffled.queried()), ascending(in_order.queried()));
    assert_eq!(shuffled.tree, in_order.tree);
}

#[test]
fn an_answer_that_comes_again_after_the_end_is_refused() {
    let graph = Graph::new(4, &[0, 0, 2, 2], &[1, 1, 3, 3]);
    let problem = Problem::new(graph, &[1.0, 2.0, 1.0, 2.0], &[3.0, 4.0, 3.0, 4.0]);
    let mut session = Session::new(&problem, &in_batches(2)).unwrap();
    let &[first, second] = session.ask() else { panic!("two pairs make one batch") };
    session.tell(second, 1.5).unwrap();
    session.tell(first, 1.5).unwrap();
    assert!(session.ask().is_empty());
    for edge in [first, second] {
        assert_eq!(session.tell(edge, 1.5), Err(Error::NotAsked { edge }));
    }
    assert_eq!(session.into_solution().tree, [0, 2]);
}

#[test]
fn a_thread_safe_oracle_is_called_on_several_edges_at_once() {
    let instance = grid(2000);
    let mut session = Session::new(&instance.problem(), &in_batches(4)).unwrap();
    let first_batch = session.ask().to_vec();
    let together = Barrier::new(4);
    assert_eq!(first_batch.len(), 4);
    let oracle = |edge| {
        if first_batch.contains(&edge) {
            together.wait();
        }
        instance.weights[edge as usize]
    };
    session.run_parallel(4, oracle).unwrap();
    assert_eq!(session.answers(), solve(&instance, &in_batches(4)).answers);
}

#[test]
fn a_failure_in_a_parallel_batch_keeps_the_other_answers() {
    let instance = grid(2000);
    let mut session = Session::new(&instance.problem(), &in_batches(8)).unwrap();
    let broken = session.ask()[2];
    let oracle =
        |edge| if edge == broken { Err("no power") } else { Ok(instance.weights[edge as usize]) };
    let error = session.run_parallel(2, oracle).unwrap_err();
    assert_eq!(error, Error::Oracle { edge: broken, message: "no power".into() });
    assert_eq!(session.answers().len(), 7);
    assert_eq!(session.ask(), [broken]);
}

#[test]
fn oracle_threads_begin_no_call_once_the_run_has_failed() {
    let instance = grid(20_000);
    for options in [Options::new(Algorithm::Rounds), in_batches(2000)] {
        let mut session = Session::new(&instance.problem(), &options).unwrap();
        assert!(session.ask().len() > 100);
        let calls = AtomicUsize::new(0);
        let outside = |_| 100.0 + calls.fetch_add(1, SeqCst) as f64;
        assert!(matches!(session.run_parallel(4, outside), Err(Error::Answer { .. })));
        assert!(calls.load(SeqCst) <= 4, "{calls:?}");
        assert_eq!(session.refused().len(), calls.load(SeqCst));
    }
}

#[test]
fn the_workers_are_all_busy_again_after_all_their_answers_have_come_at_once() {
    let instance = grid(2000);
    let mut session = Session::new(&instance.problem(), &in_batches(4)).unwrap();
    let mut open = session.ask_more().to_vec();
    for together in [1, 4, 3, 4, 2, 4] {
        for edge in open.drain(..together) {
            session.tell(edge, instance.weights[edge as usize]).unwrap();
        }
        open.extend(session.ask_more());
        assert_eq!(open.len(), 4);
    }
}
