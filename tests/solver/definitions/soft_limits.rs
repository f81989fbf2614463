//! Answers outside soft limits, and edges that do not exist: the tree is minimum for the answers and for
//! whatever the limits of the other edges allow.

use umst::{
    Algorithm, Graph, Interval, Options, Outcome, Problem, Session, Solution, Subproblem, verify,
    verify_soft,
};

use super::batches::in_any_order;
use super::case::{Case, Dice, Kind, Numbers, ascending, cases};
use super::exhaustive::{Search, set};

/// Moves a third of the unknown weights to anywhere near the limits of any edge.
fn with_violations(mut case: Case, dice: &mut Dice) -> Case {
    for edge in 0..case.edges() {
        if case.lower[edge] < case.upper[edge] && dice.below(3) == 0 {
            case.weights[edge] = dice.below(36) as f64 / 2.0 - 5.0;
        }
    }
    case
}

fn soft(dice: &mut Dice) -> Options {
    let mut options = Options::new(dice.pick(Algorithm::ALL));
    options.soft_limits = true;
    options.batch = Some(3);
    options.batch = options.batch.filter(|_| options.check().is_ok() && dice.below(2) == 0);
    options
}

fn violations(case: &Case, found: &Solution) -> Vec<u32> {
    let is_outside = |&edge: &u32| {
        !(case.lower[edge as usize]..=case.upper[edge as usize])
            .contains(&case.weights[edge as usize])
    };
    ascending(found.queried().filter(is_outside))
}

fn assert_right(case: &Case, search: &Search, found: &Solution) {
    let tree = set(found.tree.clone());
    assert!(search.bases.contains(&tree), "{case:?}");
    assert_eq!(found.max_excess, search.regret(tree, &case.learned(&found.answers)), "{case:?}");
    assert_eq!(found.violations, violations(case, found), "{case:?}");
    assert_eq!(found.certain, found.max_excess == 0.0 && found.violations.is_empty());
    assert!(ascending(found.queried()).is_sorted_by(|one, other| one < other), "{case:?}");
    let witness = case.with_problem(|it| verify_soft(it, None, &found.tree, &found.answers, 1));
    assert_eq!(witness.unwrap().is_none(), found.max_excess == 0.0, "{case:?}");
}

#[test]
fn the_tree_is_minimum_for_the_answers_and_the_other_limits_at_any_budget() {
    let mut dice = Dice::new(0);
    let mut violated = 0;
    for case in cases(4500, Numbers::OnLimits) {
        let search = Search::new(&case);
        let case = with_violations(case.clone(), &mut dice);
        let options = soft(&mut dice);
        let found = case.with_problem(|problem| {
            let mut session = Session::new(problem, &options).unwrap();
            for budget in [0.0, 1.0, 2.5, 6.0, f64::INFINITY] {
                session.set_budget(budget).unwrap();
                match options.batch {
                    Some(size) => in_any_order(&mut session, size, &case.weights, &mut dice),
                    None => session.run(|edge| case.weights[edge as usize]).unwrap(),
                }
                assert_right(&case, &search, &session.solution());
                assert!(session.statistics().query_cost <= budget);
            }
            session.into_solution()
        });
        let is_violated = !found.violations.is_empty();
        assert_eq!(
            found.outcome,
            if is_violated { Outcome::LimitsViolated } else { Outcome::Certain }
        );
        if options.algorithm == Algorithm::CutWeight {
            let weight = found.tree.iter().map(|&edge| case.weights[edge as usize]).sum();
            assert_eq!(found.tree_weight, Some(weight));
        }
        violated += usize::from(is_violated);
    }
    assert!(violated > 1000, "{violated}");
}

#[test]
fn a_run_without_a_violation_is_the_one_without_the_option() {
    let mut dice = Dice::new(1);
    for case in cases(2000, Numbers::OnLimits) {
        let mut options = soft(&mut dice);
        let found = case.solve(&options);
        options.soft_limits = false;
        let plain = case.solve(&options);
        assert_eq!((found.tree, found.answers, found.certain), (plain.tree, plain.answers, true));
    }
}

#[test]
fn recalled_violations_count_and_a_finished_run_stays_finished() {
    let mut dice = Dice::new(2);
    for case in cases(3000, Numbers::OnLimits) {
        let search = Search::new(&case);
        let case = with_violations(case.clone(), &mut dice);
        let mut options = soft(&mut dice);
        options.max_excess = dice.pick(&[None, None, Some(1.0)]);
        let unknown = (0..case.edges()).filter(|&edge| case.lower[edge] < case.upper[edge]);
        let held = case.answers(unknown.filter(|_| dice.below(3) == 0).map(|edge| edge as u32));
        case.with_problem(|problem| {
            let mut session = Session::new(problem, &options).unwrap();
            session.recall(&held).unwrap();
            session.run(|edge| case.weights[edge as usize]).unwrap();
            let found = session.solution();
            assert_right(&case, &search, &found);
            assert!(found.max_excess <= options.max_excess.unwrap_or(0.0), "{case:?}");

            let mut again = Session::new(problem, &options).unwrap();
            again.recall(session.answers()).unwrap();
            assert!(again.ask().is_empty() && again.is_finished(), "{options:?} {case:?}");
            assert_eq!(again.solution().violations, found.violations);
        });
    }
}

#[test]
fn narrowing_answers_may_leave_the_limits_and_each_other() {
    let mut dice = Dice::new(3);
    for case in cases(2000, Numbers::Tied) {
        let search = Search::new(&case);
        let case = with_violations(case.clone(), &mut dice);
        let mut options = Options::new(Algorithm::URed);
        options.soft_limits = true;
        let mut known = case.limits();
        let mut calls = vec![0; case.edges()];
        // The first answer for an edge is an interval, which may miss its weight. The second is the weight.
        let oracle = |edge: u32| {
            let edge = edge as usize;
            calls[edge] += 1;
            let middle = case.weights[edge] + dice.pick(&[0.0, 0.0, 2.0]);
            let first = Interval { lower: middle - 0.75, upper: middle + 0.75 };
            known[edge] =
                if calls[edge] == 1 { first } else { Interval::exact(case.weights[edge]) };
            known[edge]
        };
        let found = case.with_problem(|problem| umst::solve(problem, &options, oracle)).unwrap();
        assert!(calls.iter().all(|&calls| calls <= 2), "{case:?}");
        assert_eq!(search.regret(set(found.tree.clone()), &known), 0.0, "{case:?}");
        let witness = case.with_problem(|it| verify_soft(it, None, &found.tree, &found.answers, 1));
        assert_eq!(witness, Ok(None));
    }
}

/// A larger graph than the exhaustive search can take, for the checks that the verifier makes.
fn graph_case(dice: &mut Dice) -> (Case, u32, Vec<u32>, Vec<u32>) {
    let vertices = 2 + dice.below(8);
    let edges = 2 + dice.below(30);
    let mut ends = || (0..edges).map(|_| dice.below(vertices) as u32).collect::<Vec<u32>>();
    let sources = ends();
    let targets = ends();
    let kind = Kind::Graph(vertices as u32, sources.clone(), targets.clone());
    (Case::on(kind, edges, Numbers::OnLimits, dice), vertices as u32, sources, targets)
}

#[test]
fn restarts_and_maxima_go_with_violations_and_absent_edges() {
    let mut dice = Dice::new(4);
    let mut absent = 0;
    for _ in 0..1500 {
        let (case, vertices, sources, targets) = graph_case(&mut dice);
        let mut options = soft(&mut dice);
        options.soft_limits = dice.below(3) > 0;
        let mut case = if options.soft_limits { with_violations(case, &mut dice) } else { case };
        for edge in 0..case.edges() {
            if case.lower[edge] < case.upper[edge] && dice.below(5) == 0 {
                case.upper[edge] =
                    if options.soft_limits { case.upper[edge] } else { f64::INFINITY };
                case.weights[edge] = f64::INFINITY;
            }
        }
        let sign = dice.pick(&[1.0, -1.0]);
        let signed = |numbers: &[f64]| numbers.iter().map(|it| sign * it).collect::<Vec<f64>>();
        let mut limits = [signed(&case.lower), signed(&case.upper)];
        limits.rotate_left(usize::from(sign < 0.0));
        let weights = signed(&case.weights);
        let graph = Graph::new(vertices, &sources, &targets);
        let problem = Problem::new(graph, &limits[0], &limits[1]).with_maximize(sign < 0.0);
        let mut session = Session::new(&problem, &options).unwrap();
        for solve in 0..4 {
            let offsets: Vec<f64> = (0..vertices).map(|_| dice.below(4) as f64).collect();
            let fixed_out = [dice.below(case.edges()) as u32];
            let mut node = Subproblem::default();
            if solve > 0 {
                node.vertex_offsets = Some(&offsets);
                node.fixed_out = &fixed_out;
                session.restart(&node).unwrap();
            }
            // Some solves are left in their midst, while the engine may be stale.
            let is_left = solve < 3 && dice.below(4) == 0;
            let spent = session.statistics().query_cost;
            session.set_budget(if is_left { spent + 2.0 } else { f64::INFINITY }).unwrap();
            session.run(|edge| weights[edge as usize]).unwrap();
            let found = session.solution();
            for answer in &found.answers {
                assert_eq!(session.limits(answer.edge), Ok(answer.value));
            }
            if is_left || found.outcome == Outcome::Disconnected {
                continue;
            }
            let witness = verify_soft(&problem, Some(&node), &found.tree, &found.answers, 1);
            assert_eq!((witness, found.max_excess), (Ok(None), 0.0), "{options:?} {case:?}");
            assert!(found.tree.iter().all(|&it| session.limits(it).unwrap() != Interval::exact(sign * f64::INFINITY)));
            if solve == 0 && !options.soft_limits {
                assert!(
                    found.certain && verify(&problem, &found.tree, &found.answers, 1) == Ok(None)
                );
            }
            if let Some(weight) = found.tree_weight {
                assert_eq!(session.bounds(), Ok(Interval::exact(weight)), "{case:?}");
            }
        }
        let asked = ascending(session.answers().iter().map(|answer| answer.edge));
        assert!(asked.is_sorted_by(|one, other| one < other));
        absent += asked.iter().filter(|&&edge| weights[edge as usize].is_infinite()).count();
    }
    assert!(absent > 1000, "{absent}");
}
