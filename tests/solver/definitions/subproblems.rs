//! Sequences of solves on one graph, against exhaustive search.

use umst::{Algorithm, Interval, Options, Outcome, Session, Subproblem};

use super::case::{Case, Dice, Kind, Numbers, cases};
use super::exhaustive::{Search, Set, members, set};

/// A subproblem that owns its arrays. The numbers are halves, so their sums are exact.
struct Node {
    offsets: Vec<f64>,
    fixed: [Vec<u32>; 2],
    cutoff: f64,
}

impl Node {
    fn random(dice: &mut Dice, edges: usize) -> Self {
        let mut fixed = [Vec::new(), Vec::new()];
        (0..edges as u32).for_each(|edge| {
            fixed.get_mut(dice.below(9)).into_iter().for_each(|list| list.push(edge))
        });
        let offsets = (0..edges).map(|_| dice.below(9) as f64 / 2.0 - 2.0).collect();
        let cutoff = [f64::INFINITY, dice.below(16) as f64 / 2.0 - 3.0][dice.below(2)];
        Self { offsets, fixed, cutoff }
    }

    fn subproblem(&self) -> Subproblem<'_> {
        let mut subproblem = Subproblem::default();
        subproblem.offsets = Some(&self.offsets[..]);
        subproblem.cutoff = self.cutoff;
        subproblem.fixed_in = &self.fixed[0];
        subproblem.fixed_out = &self.fixed[1];
        subproblem
    }

    /// The case with these limits, and with the offsets.
    fn shifted(&self, case: &Case, limits: &[Interval]) -> Case {
        let shift = |numbers: Vec<f64>| {
            numbers.iter().zip(&self.offsets).map(|(x, offset)| x + offset).collect()
        };
        let (lower, upper) = limits.iter().map(|limits| (limits.lower, limits.upper)).unzip();
        Case {
            lower: shift(lower),
            upper: shift(upper),
            weights: shift(case.weights.clone()),
            ..case.clone()
        }
    }

    /// A search among the trees that respect the fixed edges.
    fn search<'c>(&self, case: &'c Case) -> Search<'c> {
        let [inside, outside] = self.fixed.clone().map(set);
        let mut search = Search::new(case);
        search.bases.retain(|basis| basis & inside == inside && basis & outside == 0);
        search
    }

    fn bounds(&self, case: &Case, session: &Session) -> Interval {
        let now = self.shifted(case, &case.learned(session.answers()));
        let bases = self.search(&now).bases;
        Interval { lower: least(&bases, &now.lower), upper: least(&bases, &now.upper) }
    }
}

fn least(bases: &[Set], weights: &[f64]) -> f64 {
    let weight = |&basis: &Set| members(basis).map(|edge| weights[edge as usize]).sum::<f64>();
    bases.iter().map(weight).fold(f64::INFINITY, f64::min)
}

fn graphs(count: u64, numbers: Numbers) -> impl Iterator<Item = Case> {
    cases(count, numbers).filter(|case| matches!(case.kind, Kind::Graph(..)))
}

/// Solves one subproblem, with a look at the bounds before each answer.
fn solve(case: &Case, node: &Node, session: &mut Session, options: &Options) -> Outcome {
    let start = node.shifted(case, &case.learned(session.answers()));
    let search = node.search(&start);
    let before = session.answers().len();
    session.restart(&node.subproblem()).unwrap();
    while let Some(&edge) = session.ask().first() {
        let bounds = node.bounds(case, session);
        assert_eq!(session.bounds().unwrap(), bounds, "{case:?}");
        assert!(bounds.lower < node.cutoff || options.batch.is_some(), "{case:?}");
        session.tell(edge, case.weights[edge as usize]).unwrap();
    }
    let solution = session.solution();
    let bounds = node.bounds(case, session);
    assert_eq!(session.bounds().unwrap(), bounds);
    let bought = solution.queried().skip(before).collect::<Vec<u32>>();
    match solution.outcome {
        Outcome::Cycle | Outcome::Disconnected => {
            let inside = set(node.fixed[0].iter().copied());
            let has_cycle = Search::new(case).bases.iter().all(|basis| basis & inside != inside);
            assert!(search.bases.is_empty() && bought.is_empty() && solution.tree.is_empty());
            assert_eq!(solution.outcome == Outcome::Cycle, has_cycle);
        }
        Outcome::CutOff => assert!(bounds.lower >= node.cutoff && !solution.certain),
        outcome => {
            assert!(outcome == Outcome::Certain && bounds.lower < node.cutoff);
            assert!(search.is_certain(&solution.tree, &start.answers(bought.clone())), "{case:?}");
            let cost = search.cost(set(bought));
            match options.algorithm {
                Algorithm::Balance if options.trust.is_none() => {
                    assert!(cost <= 2.0 * search.optimum())
                }
                Algorithm::CutWeight => {
                    assert_eq!(solution.tree_weight, Some(least(&search.bases, &start.weights)));
                    assert_eq!(cost, search.optimum_for_weight());
                }
                _ => {}
            }
        }
    }
    solution.outcome
}

#[test]
fn each_solve_is_right_and_no_edge_is_asked_twice() {
    let mut all: Vec<Options> = Algorithm::ALL.iter().copied().map(Options::new).collect();
    all.extend([Options::default(), Options::default(), Options::default()]);
    let [batched, preprocessed, trusting] = all.last_chunk_mut().unwrap();
    batched.batch = Some(3);
    preprocessed.preprocess = true;
    trusting.trust = Some(2.0);
    let mut dice = Dice::new(1);
    let mut outcomes = Vec::new();
    for case in graphs(400, Numbers::Tied) {
        for options in &all {
            case.with_problem(|problem| {
                let mut session = Session::new(problem, options).unwrap();
                for _ in 0..4 {
                    let outcome =
                        solve(&case, &Node::random(&mut dice, case.edges()), &mut session, options);
                    outcomes.extend((!outcomes.contains(&outcome)).then_some(outcome));
                }
                let asked = set(session.answers().iter().map(|answer| answer.edge));
                assert_eq!(asked.count_ones() as usize, session.answers().len());
            });
        }
    }
    assert_eq!(outcomes.len(), 4);
}

#[test]
fn a_solve_may_be_left_half_done_and_answers_may_come_late() {
    let mut dice = Dice::new(2);
    for case in graphs(600, Numbers::Tied) {
        case.with_problem(|problem| {
            let options = Options::new(dice.pick(Algorithm::ALL));
            let mut session = Session::new(problem, &options).unwrap();
            for _ in 0..3 {
                let late = session.ask().to_vec();
                session.restart(&Node::random(&mut dice, case.edges()).subproblem()).unwrap();
                session.recall(&case.answers(late)).unwrap();
            }
            solve(&case, &Node::random(&mut dice, case.edges()), &mut session, &options);
            assert_eq!(session.statistics().queries, session.answers().len());
        });
    }
}

#[test]
fn a_budget_leaves_the_best_tree_of_the_subproblem() {
    let mut dice = Dice::new(3);
    for case in graphs(600, Numbers::Tied).map(Case::with_unit_costs) {
        let node = Node { cutoff: f64::INFINITY, ..Node::random(&mut dice, case.edges()) };
        let mut options = Options::new(Algorithm::Balance);
        options.budget = 1.0;
        let solution = case.with_problem(|problem| {
            let mut session = Session::new(problem, &options).unwrap();
            session.restart(&node.subproblem()).unwrap();
            session.run(|edge| case.weights[edge as usize]).unwrap();
            session.solution()
        });
        let now = node.shifted(&case, &case.learned(&solution.answers));
        let search = node.search(&now);
        let tree = set(solution.tree);
        if !search.bases.is_empty() {
            assert!(search.bases.contains(&tree));
            assert_eq!(solution.max_excess, search.regret(tree, &now.limits()), "{case:?}");
        }
    }
}

#[test]
fn offsets_that_swallow_an_interval_or_overflow_still_give_a_minimum_tree() {
    let mut dice = Dice::new(4);
    for case in graphs(400, Numbers::Distinct) {
        let offsets = (0..case.edges()).map(|_| dice.pick(&[0.1, 1e15, 4e15, f64::MAX])).collect();
        let node = Node { offsets, fixed: Default::default(), cutoff: f64::INFINITY };
        let solution = case.with_problem(|problem| {
            let mut session = Session::new(problem, &Options::default()).unwrap();
            session.restart(&node.subproblem()).unwrap();
            session.run(|edge| case.weights[edge as usize]).unwrap();
            session.solution()
        });
        let weights = node.shifted(&case, &case.limits()).weights;
        let sorted = |basis: Set| {
            let mut weights: Vec<f64> = members(basis).map(|edge| weights[edge as usize]).collect();
            weights.sort_by(f64::total_cmp);
            weights
        };
        let found = sorted(set(solution.tree));
        assert!(
            Search::new(&case).bases.into_iter().all(|basis| found <= sorted(basis)),
            "{case:?}"
        );
    }
}

#[test]
fn sums_that_overflow_on_the_way_keep_their_bounds_and_their_cutoff() {
    let path = umst::Graph::new(5, &[0, 1, 2, 3], &[1, 2, 3, 4]);
    let solve = |lower: f64, upper: f64, offsets: &[f64], fixed_in: &[u32]| {
        let lower = [lower; 4];
        let upper = [upper; 4];
        let mut subproblem = Subproblem::default();
        subproblem.offsets = Some(offsets);
        subproblem.fixed_in = fixed_in;
        subproblem.cutoff = 10.0;
        let problem = umst::Problem::new(path, &lower, &upper);
        let mut session = Session::new(&problem, &Options::new(Algorithm::CutWeight)).unwrap();
        session.restart(&subproblem).unwrap();
        session.run(|_| 5.0).unwrap();
        (session.solution().outcome, session.solution().tree_weight, session.bounds().unwrap())
    };
    let cancelling = solve(0.0, 0.0, &[1e308, 1e308, -1e308, -1e308], &[0, 1]);
    assert_eq!(cancelling, (Outcome::Certain, Some(0.0), Interval::exact(0.0)));
    assert_eq!(solve(-1e308, 9.0, &[0.0; 4], &[]), (Outcome::CutOff, None, Interval::exact(20.0)));
}

#[test]
fn reduced_costs_are_the_least_rise_over_all_weights_that_are_still_possible() {
    let mut dice = Dice::new(5);
    let mut positive = 0;
    for case in graphs(800, Numbers::Tied) {
        let node = Node { cutoff: f64::INFINITY, ..Node::random(&mut dice, case.edges()) };
        let mut options = Options::new(Algorithm::CutWeight);
        options.budget = dice.pick(&[0.0, 2.0, f64::INFINITY]);
        case.with_problem(|problem| {
            let mut session = Session::new(problem, &options).unwrap();
            session.restart(&node.subproblem()).unwrap();
            session.run(|edge| case.weights[edge as usize]).unwrap();
            let now = node.shifted(&case, &case.learned(session.answers()));
            let bases = node.search(&now).bases;
            let costs = session.reduced_costs().unwrap();
            for (edge, is_in) in (0..case.edges()).flat_map(|edge| [(edge, true), (edge, false)]) {
                let found =
                    if is_in { costs.fixed_in(edge as u32) } else { costs.fixed_out(edge as u32) };
                // Fixing an edge in costs least if it is light and all others are heavy, and conversely.
                let limit = |other: usize| {
                    if (other == edge) == is_in {
                        now.lower[other].max(-1e6)
                    } else {
                        now.upper[other].min(1e6)
                    }
                };
                let weights: Vec<f64> = (0..case.edges()).map(limit).collect();
                let obeys = |basis: &Set| members(*basis).any(|it| it == edge as u32) == is_in;
                let fixed: Vec<Set> = bases.iter().copied().filter(obeys).collect();
                let rise = if bases.is_empty() {
                    0.0
                } else {
                    least(&fixed, &weights) - least(&bases, &weights)
                };
                assert_eq!(found, rise, "edge {edge}, {is_in}, {case:?}");
                positive += usize::from(rise > 0.0 && rise.is_finite());
            }
        });
    }
    assert!(positive > 200);
}

#[test]
fn the_verifier_accepts_exactly_the_certain_trees_of_a_subproblem() {
    let mut dice = Dice::new(6);
    let mut accepted = 0;
    for case in graphs(800, Numbers::Tied) {
        let node = Node::random(&mut dice, case.edges());
        let asked: Vec<u32> = (0..case.edges() as u32).filter(|_| dice.below(4) > 0).collect();
        let shifted = node.shifted(&case, &case.limits());
        let search = node.search(&shifted);
        for basis in Search::new(&case).bases {
            let tree = Vec::from_iter(members(basis));
            let answers = case.answers(asked.clone());
            let verify = |it: &umst::Problem| {
                umst::verify_subproblem(it, &node.subproblem(), &tree, &answers, 1)
            };
            let is_certain = search.bases.contains(&basis)
                && search.is_certain(&tree, &shifted.answers(asked.clone()));
            assert_eq!(case.with_problem(verify).unwrap().is_none(), is_certain, "{case:?}");
            accepted += usize::from(is_certain);
        }
    }
    assert!(accepted > 100);
}
