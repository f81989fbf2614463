//! Answers that only narrow an interval, and Theorem 3.

use umst::{Algorithm, Error, Graph, Interval, Options, Problem, repeated_queries};

use super::case::{Case, Dice, Numbers, cases};
use super::exhaustive::Search;

/// What an edge's interval is after no answer, one, and so on up to its weight.
fn ladder(limits: Interval, weight: f64, dice: &mut Dice) -> Vec<Interval> {
    let mut ladder = vec![limits];
    for _ in 0..dice.below(3) * usize::from(!limits.is_known()) {
        let Interval { lower, upper } = ladder[ladder.len() - 1];
        let lower = lower.max(weight - dice.pick(&[0.25, 0.5, 1.0, 9.0]));
        ladder
            .push(Interval { lower, upper: upper.min(weight + dice.pick(&[0.25, 0.5, 1.0, 9.0])) });
    }
    ladder.extend((!limits.is_known()).then_some(Interval::exact(weight)));
    ladder
}

/// The fewest answers that prove some tree, over every way down the ladders.
fn fewest_answers(search: &Search, ladders: &[Vec<Interval>]) -> usize {
    let answers_if_proof = |mut way: usize| {
        let mut answers = 0;
        let mut limits = Vec::new();
        for ladder in ladders {
            answers += way % ladder.len();
            limits.push(ladder[way % ladder.len()]);
            way /= ladder.len();
        }
        search.bases.iter().any(|&tree| search.regret(tree, &limits) == 0.0).then_some(answers)
    };
    (0..ladders.iter().map(Vec::len).product()).filter_map(answers_if_proof).min().unwrap()
}

#[test]
fn u_red_has_ratio_two_when_answers_narrow() {
    let mut dice = Dice::new(0);
    for case in cases(2500, Numbers::Tied).filter(|case| case.edges() <= 6) {
        let ladders: Vec<_> = case
            .limits()
            .into_iter()
            .zip(&case.weights)
            .map(|(limits, &weight)| ladder(limits, weight, &mut dice))
            .collect();
        let mut rungs: Vec<_> = ladders.iter().map(|ladder| ladder[1..].iter()).collect();
        let oracle = |edge: u32| *rungs[edge as usize].next().unwrap();
        let solution = case
            .with_problem(|problem| umst::solve(problem, &Options::new(Algorithm::URed), oracle))
            .unwrap();
        let search = Search::new(&case);
        assert!(search.is_certain(&solution.tree, &solution.answers), "{case:?} {ladders:?}");
        assert!(
            solution.answers.len() <= 2 * fewest_answers(&search, &ladders),
            "{case:?} {ladders:?}"
        );
    }
}

/// Theorem 3.
#[test]
fn repeated_queries_give_ratio_two_for_whole_costs() {
    for mut case in cases(2500, Numbers::Tied) {
        let costs: Vec<u32> = case.costs.iter().map(|cost| 1 + (2.0 * cost) as u32).collect();
        let oracle =
            repeated_queries(&case.lower, &case.upper, &costs, |edge| case.weights[edge as usize])
                .unwrap();
        let unit = Case::with_unit_costs(case.clone());
        let solution = unit
            .with_problem(|problem| umst::solve(problem, &Options::new(Algorithm::URed), oracle))
            .unwrap();
        case.costs = costs.iter().map(|&cost| f64::from(cost)).collect();
        let search = Search::new(&case);
        assert!(search.is_certain(&solution.tree, &solution.answers));
        assert!(solution.answers.len() as f64 <= 2.0 * search.optimum(), "{case:?}");
    }
}

#[test]
fn an_oracle_that_never_narrows_is_given_up_on() {
    let problem = Problem::new(Graph::new(2, &[0, 0], &[1, 1]), &[1.0; 2], &[3.0; 2]);
    let same = |_| Interval { lower: 1.0, upper: 3.0 };
    let mut options = Options::new(Algorithm::URed);
    options.max_answers = 5;
    let failure = umst::solve(&problem, &options, same).unwrap_err();
    assert!(matches!(failure.error, Error::Stalled { answers: 5, .. }));
    assert_eq!(failure.answers.len(), 10);

    let failure = umst::solve(&problem, &Options::default(), same).unwrap_err();
    assert!(matches!(failure.error, Error::Inexact { .. }));
}
