//! Stopping early: the bound on the tree, and going on.

use umst::{Algorithm, Options, Session};

use super::case::{Numbers, cases, options_in_turn};
use super::exhaustive::{Search, set};

#[test]
fn the_bound_is_the_worst_case_and_more_budget_continues_the_same_run() {
    let mut uncertain = 0;
    for (index, case) in cases(3000, Numbers::OnLimits).enumerate() {
        let search = Search::new(&case);
        let options = options_in_turn(index, 3);
        let whole = case.solve(&options);
        case.with_problem(|problem| {
            let mut session = Session::new(problem, &options).unwrap();
            for budget in [0.0, 1.0, 2.5, 6.0, f64::INFINITY] {
                session.set_budget(budget).unwrap();
                session.run(|edge| case.weights[edge as usize]).unwrap();
                let so_far = session.solution();
                let tree = set(so_far.tree.clone());
                let spent = so_far.statistics.query_cost;
                assert!(spent <= budget && whole.answers.starts_with(&so_far.answers));
                let next = whole.queried().nth(so_far.answers.len());
                assert!(next.is_none_or(|edge| spent + case.costs[edge as usize] > budget));
                assert!(search.bases.contains(&tree), "{case:?}");
                assert_eq!(
                    so_far.max_excess,
                    search.regret(tree, &case.learned(&so_far.answers)),
                    "{case:?}"
                );
                assert_eq!(so_far.certain, search.is_certain(&so_far.tree, &so_far.answers));
                uncertain += usize::from(!so_far.certain);
            }
            assert_eq!(session.into_solution().tree, whole.tree);
        });
    }
    assert!(uncertain > 1000);
}

#[test]
fn max_excess_stops_at_the_first_answer_that_proves_it() {
    let mut early = 0;
    for (index, case) in cases(3000, Numbers::OnLimits).enumerate() {
        let search = Search::new(&case);
        let mut options = Options::new(Algorithm::ALL[index % Algorithm::ALL.len()]);
        // A whole round would be paid for before the first check.
        options.batch = (options.algorithm == Algorithm::Rounds).then_some(1);
        let whole = case.solve(&options);
        let most = [0.0, 0.5, 2.0][index % 3];
        options.max_excess = Some(most);
        let found = case.solve(&options);
        assert!(whole.answers.starts_with(&found.answers));
        assert_eq!(
            found.max_excess,
            search.regret(set(found.tree.clone()), &case.learned(&found.answers))
        );
        assert!(found.max_excess <= most, "{case:?}");
        if let Some((_, before)) = found.answers.split_last() {
            options.max_excess = None;
            options.budget = 0.0;
            case.with_problem(|problem| {
                let mut session = Session::new(problem, &options).unwrap();
                session.recall(before).unwrap();
                assert!(session.solution().max_excess > most, "{case:?}");
            });
        }
        early += usize::from(found.answers.len() < whole.answers.len());
    }
    assert!(early > 300);
}

#[test]
fn the_bound_is_rounded_upwards() {
    let problem =
        umst::Problem::new(umst::Graph::new(2, &[0, 0], &[1, 1]), &[-9.0, -1e-20], &[1.0, 9.0]);
    let guess = Session::new(&problem, &Options::default()).unwrap().solution();
    assert_eq!((guess.tree, guess.max_excess), (vec![0], 1.0_f64.next_up()));
}

#[test]
fn a_budget_buys_what_it_would_in_decimal() {
    for (cost, budget, count) in [
        (0.1, 0.3, 3),
        (0.1, 0.299_999_999_999, 2),
        (0.7, 2.1, 3),
        (0.1, 1000.0, 10_000),
        (0.01, 77.77, 7777),
        (1e-20, 3e-20, 3),
        (1e14 + 1.0, 3e14 + 2.0, 2),
        (f64::MAX, f64::MAX, 1),
    ] {
        // The weight of a path needs every edge.
        let edges = 10_001;
        let ends: Vec<u32> = (0..=10_001).collect();
        let lower = vec![0.0; edges];
        let upper = vec![1.0; edges];
        let costs = vec![cost; edges];
        let path = umst::Graph::new(10_002, &ends[1..], &ends[..edges]);
        let mut options = Options::new(Algorithm::CutWeight);
        options.budget = budget;
        let problem = umst::Problem::new(path, &lower, &upper).with_costs(&costs);
        let solution = umst::solve(&problem, &options, |_| 0.5).unwrap();
        assert_eq!(solution.answers.len(), count, "{cost} {budget}");
    }
}
