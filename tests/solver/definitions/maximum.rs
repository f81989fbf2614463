//! A maximum forest is a minimum one of the negated weights, with every number in the user's sign.

use umst::{Algorithm, Answer, Error, Interval, Options, Problem, Session, Subproblem, Witness};

use super::case::{Case, Dice, Kind, Numbers, cases};
use super::exhaustive::{Search, members};

fn negated(numbers: &[f64]) -> Vec<f64> {
    numbers.iter().map(|number| -number).collect()
}

fn mirror(value: Interval) -> Interval {
    Interval { lower: -value.upper, upper: -value.lower }
}

/// Gives `work` the problem of a case's maximum, and that of the minimum of its negation.
fn with_both(case: &Case, work: impl FnOnce(&Problem, &Problem)) {
    let [lower, upper, predictions] =
        [&case.upper, &case.lower, &case.predictions].map(|numbers| negated(numbers));
    let negation = Case { lower, upper, predictions, ..case.clone() };
    case.with_problem(|own| negation.with_problem(|other| work(&own.with_maximize(true), other)));
}

#[test]
fn every_algorithm_finds_the_heaviest_basis_with_the_queries_of_the_negation() {
    for case in cases(400, Numbers::OnLimits) {
        let case = Case { predictions: case.weights.clone(), ..case };
        let weight = |edge: u32| case.weights[edge as usize];
        let bases = Search::new(&case).bases.into_iter();
        let most = bases.map(|basis| members(basis).map(weight).sum()).fold(f64::MIN, f64::max);
        let mut choices: Vec<Options> = Algorithm::ALL.iter().map(|&it| Options::new(it)).collect();
        choices.extend([(); 3].map(|()| Options::default()));
        let [.., batched, trusting, stopped] = &mut choices[..] else { unreachable!() };
        batched.batch = Some(3);
        trusting.trust = Some(2.0);
        stopped.budget = 1.0;
        with_both(&case, |maximum, minimum| {
            for options in &choices {
                let found = umst::solve(maximum, options, weight).unwrap();
                let expected = umst::solve(minimum, options, |edge| -weight(edge)).unwrap();
                assert_eq!(found.answers, case.answers(expected.queried()), "{case:?}");
                assert_eq!((&found.tree, found.max_excess), (&expected.tree, expected.max_excess));
                assert_eq!(found.tree_weight, expected.tree_weight.map(|_| most));
                let witness = umst::verify(maximum, &found.tree, &found.answers, 1).unwrap();
                assert_eq!(witness.is_none(), found.certain, "{case:?}");
                assert!(!found.certain || found.tree.into_iter().map(weight).sum::<f64>() == most);
            }
            let found = umst::optimum(maximum, &case.weights, 1).unwrap();
            let expected = umst::optimum(minimum, &negated(&case.weights), 1).unwrap();
            assert_eq!((found.tree, found.queries), (expected.tree, expected.queries));
        });
    }
}

#[test]
fn subproblems_and_new_questions_keep_the_sign() {
    let mut dice = Dice::new(1);
    let mut options = Options::new(Algorithm::CutWeight);
    options.batch = Some(2);
    for case in cases(400, Numbers::Tied) {
        let Kind::Graph(vertices, ..) = case.kind else { continue };
        with_both(&case, |maximum, minimum| {
            let [mut own, mut other] =
                [maximum, minimum].map(|it| Session::new(it, &options).unwrap());
            for _ in 0..3 {
                let mut draw = |count| (0..count).map(|_| dice.below(9) as f64 - 4.0).collect();
                let [offsets, by_vertex, cutoff]: [Vec<f64>; 3] =
                    [case.edges(), vertices as usize, 1].map(&mut draw);
                let mut node = Subproblem::default();
                let mut negation = Subproblem::default();
                let opposite = [negated(&offsets), negated(&by_vertex)];
                node.offsets = Some(&offsets[..]);
                node.vertex_offsets = Some(&by_vertex[..]);
                negation.offsets = Some(&opposite[0][..]);
                negation.vertex_offsets = Some(&opposite[1][..]);
                if dice.below(2) == 0 {
                    node.cutoff = cutoff[0];
                    negation.cutoff = -cutoff[0];
                }
                own.restart(&node).unwrap();
                other.restart(&negation).unwrap();
                answer_both(&case, &mut own, &mut other);
                let found = own.summary();
                let expected = other.summary();
                assert_eq!((&found.tree, found.outcome), (&expected.tree, expected.outcome));
                assert_eq!(found.tree_weight, expected.tree_weight.map(|weight| -weight));
                let witness =
                    umst::verify_subproblem(maximum, &node, &found.tree, own.answers(), 1);
                assert!(found.tree_weight.is_none() || witness == Ok(None), "{case:?}");
            }
        });
    }
}

fn answer_both(case: &Case, own: &mut Session, other: &mut Session) {
    let mut open = Vec::new();
    loop {
        open.extend(own.ask_more().iter().zip(other.ask_more()).map(|(&one, &other)| (one, other)));
        assert_eq!(own.bounds().unwrap(), mirror(other.bounds().unwrap()));
        assert_eq!(own.limits(0).unwrap(), mirror(other.limits(0).unwrap()));
        let fall = own.reduced_costs().unwrap().fixed_in(0);
        assert_eq!(fall, other.reduced_costs().unwrap().fixed_in(0));
        let Some((edge, expected)) = open.pop() else { return };
        assert_eq!(edge, expected);
        own.tell(edge, case.weights[edge as usize]).unwrap();
        other.tell(edge, -case.weights[edge as usize]).unwrap();
    }
}

#[test]
fn errors_witnesses_and_narrowing_answers_keep_the_sign() {
    let graph = umst::Graph::new(2, &[0, 0], &[1, 1]);
    let problem = Problem::new(graph, &[1.0, 2.0], &[3.0, 4.0]).with_maximize(true);
    let limits = Interval { lower: 2.0, upper: 4.0 };
    let failure = umst::solve(&problem, &Options::new(Algorithm::CutWeight), |_| 9.0).unwrap_err();
    assert_eq!(failure.error, Error::Answer { edge: 1, answer: Interval::exact(9.0), limits });
    assert_eq!(failure.refused, [Answer { edge: 1, value: Interval::exact(9.0) }]);
    let error = umst::optimum(&problem, &[2.0, 9.0], 1).unwrap_err();
    assert_eq!(error, Error::Weight { edge: 1, weight: 9.0, limits });
    let reversed = Problem::new(graph, &[3.0, 2.0], &[1.0, 4.0]).with_maximize(true);
    let error = Session::new(&reversed, &Options::default()).err();
    assert_eq!(error, Some(Error::Limits { edge: 0, lower: 3.0, upper: 1.0 }));
    let witness = Witness::Heavier { tree_edge: 1, other_edge: 0, lower: 2.0, upper: 3.0 };
    assert_eq!(umst::verify(&problem, &[1], &[], 1), Ok(Some(witness)));
    let narrower = [Interval { lower: 2.6, upper: 2.9 }, Interval { lower: 2.1, upper: 2.4 }];
    let found = umst::solve(&problem, &Options::new(Algorithm::URed), |it| narrower[it as usize]);
    assert_eq!(found.unwrap().tree, [0]);
}
