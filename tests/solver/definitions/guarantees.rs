//! Certainty and the competitive ratios, against exhaustive search.

use umst::{Algorithm, Options, Solution, Warning};

use super::case::{Case, Dice, Numbers, cases};
use super::exhaustive::{Search, set};

const SLACK: f64 = 1e-9;

/// Solves, and checks that the tree is proven and that no query was wasted on a known edge.
fn checked(search: &Search, options: &Options) -> Solution {
    let case = search.case;
    let solution = search.case.solve(options);
    assert!(search.is_certain(&solution.tree, &solution.answers), "{options:?} {case:?}");
    let queries = set(solution.queried());
    assert_eq!((queries & !search.known()).count_ones() as usize, solution.answers.len());
    assert_eq!(solution.statistics.query_cost, search.cost(queries));
    assert!(solution.certain && solution.max_excess == 0.0);
    solution
}

/// Checks that `cost` is never above `bound` times the optimum, and that some case comes close.
fn assert_ratio(cases: impl Iterator<Item = Case>, bound: f64, cost: impl Fn(&Search) -> f64) {
    let ratio = |case: Case| {
        let search = Search::new(&case);
        let cost = cost(&search);
        let optimum = search.optimum();
        assert!(cost <= bound * optimum + SLACK, "cost {cost}, optimum {optimum}: {case:?}");
        cost / optimum
    };
    let worst = cases.map(ratio).fold(1.0, f64::max);
    assert!(worst > 1.0 + (bound - 1.0) * 0.6, "the cases are too easy: {worst}");
}

fn cost_with(options: &Options) -> impl Fn(&Search) -> f64 {
    |search| checked(search, options).statistics.query_cost
}

fn with_and_without_preprocessing(algorithm: Algorithm) -> [Options; 2] {
    [false, true].map(|preprocess| {
        let mut options = Options::new(algorithm);
        options.preprocess = preprocess;
        options
    })
}

#[test]
fn balance_has_ratio_two_for_any_costs() {
    for options in with_and_without_preprocessing(Algorithm::Balance) {
        assert_ratio(cases(3000, Numbers::Tied), 2.0, cost_with(&options));
    }
}

#[test]
fn anytime_has_ratio_two_for_any_costs() {
    for options in with_and_without_preprocessing(Algorithm::Anytime) {
        assert_ratio(cases(6000, Numbers::Tied), 2.0, cost_with(&options));
    }
}

#[test]
fn rounds_has_ratio_two_for_any_costs() {
    let mut limited = Options::new(Algorithm::Rounds);
    limited.batch = Some(2);
    for options in with_and_without_preprocessing(Algorithm::Rounds).into_iter().chain([limited]) {
        assert_ratio(cases(4000, Numbers::Tied), 2.0, cost_with(&options));
    }
}

#[test]
fn cycle_cut_and_u_red_have_ratio_two_for_equal_costs() {
    let algorithms = [Algorithm::Cycle, Algorithm::Cut, Algorithm::URed];
    for options in algorithms.into_iter().flat_map(with_and_without_preprocessing) {
        assert_ratio(
            cases(1500, Numbers::Tied).map(Case::with_unit_costs),
            2.0,
            cost_with(&options),
        );
    }
}

#[test]
fn batches_keep_ratio_two() {
    for (batch, mut options) in [2, 64]
        .into_iter()
        .zip(with_and_without_preprocessing(Algorithm::Balance).into_iter().rev())
    {
        options.batch = Some(batch);
        assert_ratio(cases(3000, Numbers::Tied), 2.0, cost_with(&options));
    }
}

/// The integral of RANDOM's cost over its bound. Each choice compares the bound with a threshold,
/// so two bounds that ask the same do so all the way between, and bisection finds every breakpoint.
fn expected_cost(search: &Search, options: &Options) -> f64 {
    let run = |bound| {
        let mut options = options.clone();
        options.bound = Some(bound);
        checked(search, &options)
    };
    let mut expected = 0.0;
    let mut stretches = vec![((0.0, run(0.0)), (1.0, run(1.0)))];
    while let Some((low, high)) = stretches.pop() {
        if low.1.answers == high.1.answers || high.0 - low.0 < 1e-12 {
            expected += (high.0 - low.0) * low.1.statistics.query_cost;
        } else {
            let middle = (f64::midpoint(low.0, high.0), run(f64::midpoint(low.0, high.0)));
            stretches.extend([(low, middle.clone()), (middle, high)]);
        }
    }
    expected
}

#[test]
fn random_has_expected_ratio_one_plus_alpha() {
    for options in with_and_without_preprocessing(Algorithm::Random) {
        let bound = 1.0 + 0.5_f64.sqrt();
        assert_ratio(cases(3000, Numbers::Tied), bound, |search| expected_cost(search, &options));
    }
}

#[test]
fn drawn_bounds_average_to_the_expectation() {
    let mut options = Options::new(Algorithm::Random);
    for case in cases(40, Numbers::Tied) {
        let expected = expected_cost(&Search::new(&case), &options);
        let costs = (0..400).map(|seed| {
            options.seed = seed;
            case.solve(&options).statistics.query_cost
        });
        let mean = costs.sum::<f64>() / 400.0;
        assert!(
            (mean - expected).abs() <= 0.1 * expected + SLACK,
            "{mean} for {expected}: {case:?}"
        );
    }
}

fn trusting(trust: f64, batch: Option<usize>) -> Options {
    let mut options = Options::default();
    options.trust = Some(trust);
    options.batch = batch;
    options
}

#[test]
fn right_predictions_give_one_plus_one_over_the_trust() {
    for (trust, batch) in [(1.0, None), (2.0, None), (4.0, None), (2.0, Some(8))] {
        let right = cases(2000, Numbers::Tied)
            .map(|case| Case { predictions: case.weights.clone(), ..case });
        assert_ratio(right, 1.0 + 1.0 / trust, cost_with(&trusting(trust, batch)));
    }
}

#[test]
fn any_predictions_give_one_plus_the_trust() {
    for (trust, batch) in [(2.0, None), (4.0, None), (2.0, Some(8))] {
        let mut dice = Dice::new(1);
        let wrong = cases(3000, Numbers::Tied).map(|mut case| {
            let wild =
                [f64::NAN, f64::INFINITY, f64::NEG_INFINITY, -9.0, -0.5, 0.5, 1.5, 2.5, 99.0];
            case.predictions.fill_with(|| dice.pick(&wild));
            case
        });
        assert_ratio(wrong, 1.0 + trust, cost_with(&trusting(trust, batch)));
    }
}

#[test]
fn cut_weight_finds_the_weight_at_the_least_cost() {
    for case in cases(3000, Numbers::Tied) {
        let search = Search::new(&case);
        let solution = checked(&search, &Options::new(Algorithm::CutWeight));
        assert_eq!(solution.statistics.query_cost, search.optimum_for_weight(), "{case:?}");
        let weight = solution.tree.iter().map(|&edge| case.weights[edge as usize]).sum();
        assert_eq!(solution.tree_weight, Some(weight));
    }
}

#[test]
fn weights_on_their_limits_still_give_a_certain_tree_and_are_counted() {
    let mut settings: Vec<_> = Algorithm::ALL.iter().copied().map(Options::new).collect();
    settings.extend([
        trusting(3.0, Some(4)),
        with_and_without_preprocessing(Algorithm::Random)[1].clone(),
    ]);
    for case in cases(2000, Numbers::OnLimits) {
        let search = Search::new(&case);
        for options in &settings {
            let solution = checked(&search, options);
            let on_limit = solution
                .queried()
                .map(|edge| edge as usize)
                .filter(|&edge| [case.lower[edge], case.upper[edge]].contains(&case.weights[edge]));
            assert_eq!(solution.statistics.on_limit, on_limit.count());
        }
    }
}

#[test]
fn preprocessing_begins_with_edges_that_every_proof_needs() {
    // CUT-WEIGHT is the only algorithm that refuses the option.
    let algorithms = Algorithm::ALL.iter().filter(|&&algorithm| algorithm != Algorithm::CutWeight);
    let settings: Vec<Options> =
        algorithms.map(|&algorithm| with_and_without_preprocessing(algorithm)[1].clone()).collect();
    let mut seen = 0;
    for case in cases(2000, Numbers::Distinct) {
        let search = Search::new(&case);
        let lightest = |limits: &[f64]| {
            let weight = |&tree: &u32| {
                super::exhaustive::members(tree).map(|edge| limits[edge as usize]).sum::<f64>()
            };
            search.bases.iter().copied().min_by(|a, b| weight(a).total_cmp(&weight(b))).unwrap()
        };
        let mandatory = lightest(&case.lower) & !lightest(&case.upper) & !search.known();
        assert!(search.proofs().iter().all(|(queries, _)| mandatory & !queries == 0), "{case:?}");
        let first = mandatory.count_ones() as usize;
        for options in &settings {
            let asked = set(case.solve(options).queried().take(first));
            assert_eq!(asked, mandatory, "{options:?} {case:?}");
        }
        seen += usize::from(first > 0);
    }
    assert!(seen > 200);
}

#[test]
fn unequal_costs_draw_a_warning_where_the_ratio_needs_equal_ones() {
    let mut case = cases(9, Numbers::Distinct).max_by_key(Case::edges).unwrap();
    case.costs = (0..case.edges()).map(|edge| edge as f64).collect();
    for &algorithm in Algorithm::ALL {
        let needs_equal = [Algorithm::Cycle, Algorithm::Cut, Algorithm::URed].contains(&algorithm);
        let expected = Vec::from_iter(needs_equal.then_some(Warning::UnequalCosts(algorithm)));
        assert_eq!(case.solve(&Options::new(algorithm)).warnings, expected);
        assert_eq!(case.clone().with_unit_costs().solve(&Options::new(algorithm)).warnings, []);
    }
}
