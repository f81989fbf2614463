//! Batches, and questions that are answered in any order: they ask what a plain run asks.

use umst::generate::{CostModel, Family, Recipe};
use umst::{Algorithm, Graph, Options, Problem, Session, Solution, Subproblem};

use super::case::{Dice, Numbers, ascending, cases};
use super::exhaustive::Search;

/// ROUNDS is left out, since it asks in rounds without a `batch` too, and so has no plain run.
const BATCHING: [Algorithm; 4] =
    [Algorithm::Balance, Algorithm::Random, Algorithm::Anytime, Algorithm::CutWeight];

/// Keeps up to `size` questions open, and answers a random one each time.
pub fn in_any_order(session: &mut Session, size: usize, weights: &[f64], dice: &mut Dice) {
    let mut open = session.ask_more().to_vec();
    while !open.is_empty() {
        assert!(open.len() <= size);
        let edge = open.swap_remove(dice.below(open.len()));
        session.tell(edge, weights[edge as usize]).unwrap();
        if open.is_empty() || dice.below(4) > 0 {
            open.extend(session.ask_more());
        }
    }
}

/// The plain run, one in batches, and one with answers in a random order.
fn three_ways(
    problem: &Problem,
    weights: &[f64],
    options: &Options,
    dice: &mut Dice,
) -> [Solution; 3] {
    let solve = |options| umst::solve(problem, options, |edge| weights[edge as usize]).unwrap();
    let mut batched = options.clone();
    let size = dice.pick(&[2, 3, 8, 64, usize::MAX]);
    batched.batch = Some(size);
    let mut session = Session::new(problem, &batched).unwrap();
    in_any_order(&mut session, size, weights, dice);
    assert!(session.is_finished());
    [solve(options), solve(&batched), session.into_solution()]
}

/// ANYTIME alone goes by the answers that have come first, and then keeps only its ratio.
#[must_use]
fn ask_alike(
    options: &Options,
    plain: &Solution,
    [batched, shuffled]: &[Solution; 2],
    optimum: impl Fn() -> f64,
) -> bool {
    let is_same = |other: &Solution| ascending(other.queried()) == ascending(plain.queried());
    let is_asked_once = ascending(shuffled.queried()).is_sorted_by(|one, other| one < other);
    is_same(batched)
        && match options.algorithm {
            Algorithm::Anytime => {
                is_asked_once && shuffled.statistics.query_cost <= 2.0 * optimum() + 1e-9
            }
            _ => is_same(shuffled),
        }
}

fn with_bound(algorithm: Algorithm, dice: &mut Dice) -> Options {
    let mut options = Options::new(algorithm);
    options.bound = (algorithm == Algorithm::Random).then(|| dice.unit());
    options
}

#[test]
fn on_small_graphs_and_matroids_any_order_asks_the_set_of_the_plain_run() {
    let mut dice = Dice::new(0);
    let mut saved = 0;
    for case in cases(3000, Numbers::Tied) {
        let search = Search::new(&case);
        for algorithm in BATCHING {
            let options = with_bound(algorithm, &mut dice);
            let [plain, others @ ..] = case
                .with_problem(|problem| three_ways(problem, &case.weights, &options, &mut dice));
            saved += plain.statistics.rounds - others[0].statistics.rounds;
            for other in &others {
                assert!(search.is_certain(&other.tree, &other.answers), "{options:?} {case:?}");
                assert_eq!(other.tree_weight, plain.tree_weight);
            }
            assert!(
                ask_alike(&options, &plain, &others, || search.optimum()),
                "{options:?} {case:?}"
            );
        }
    }
    assert!(saved > 3000, "{saved}");
}

#[test]
fn with_weights_on_their_limits_any_order_gives_a_certain_tree() {
    let mut dice = Dice::new(1);
    for case in cases(2000, Numbers::OnLimits) {
        let search = Search::new(&case);
        let options = with_bound(dice.pick(&BATCHING), &mut dice);
        for found in
            case.with_problem(|problem| three_ways(problem, &case.weights, &options, &mut dice))
        {
            assert!(search.is_certain(&found.tree, &found.answers), "{options:?} {case:?}");
        }
    }
}

#[test]
fn on_graphs_with_many_tangled_cycles_any_order_asks_the_set_of_the_plain_run() {
    let mut dice = Dice::new(2);
    let families = [
        Family::Grid,
        Family::Random,
        Family::Chords,
        Family::Tied,
        Family::Complete,
        Family::Blind,
    ];
    for seed in 0..600 {
        let mut recipe = Recipe::new(dice.pick(&families), 20 + dice.below(1500));
        recipe.width = dice.pick(&[0.2, 0.5, 0.9]);
        recipe.seed = seed;
        recipe.costs = dice.pick(&[None, Some(CostModel::Uniform), Some(CostModel::HeavyTailed)]);
        let instance = recipe.generate(1).unwrap();
        let options = with_bound(dice.pick(&BATCHING), &mut dice);
        let [plain, others @ ..] =
            three_ways(&instance.problem(), &instance.weights, &options, &mut dice);
        let optimum = || umst::optimum(&instance.problem(), &instance.weights, 1).unwrap().cost;
        assert!(ask_alike(&options, &plain, &others, optimum), "{recipe:?} {options:?}");
        assert!(others.iter().all(|other| other.tree == plain.tree));
    }
}

#[test]
fn random_waits_for_an_edge_that_may_give_way_to_an_unsettled_one() {
    let graph = Graph::new(4, &[0, 0, 1, 1, 2], &[1, 2, 3, 2, 3]);
    let problem =
        Problem::new(graph, &[44.0, 64.0, 47.0, 45.0, 36.0], &[69.0, 111.0, 75.0, 77.0, 65.0]);
    let problem = problem.with_costs(&[1.0, 1.0, 1.0, 1.0, 16.0]);
    let weights = [51.0, 94.0, 58.0, 63.0, 57.0];
    let mut dice = Dice::new(4);
    for _ in 0..20 {
        let options = with_bound(Algorithm::Random, &mut dice);
        let [plain, others @ ..] = three_ways(&problem, &weights, &options, &mut dice);
        assert!(ask_alike(&options, &plain, &others, || 0.0), "{options:?}");
    }
}

#[test]
fn open_questions_count_against_the_budget_and_no_restart_or_recall_asks_twice() {
    let mut dice = Dice::new(3);
    for seed in 0..200 {
        let mut recipe = Recipe::new(Family::Grid, 200);
        recipe.width = 0.7;
        recipe.seed = seed;
        recipe.costs = Some(CostModel::Uniform);
        let instance = recipe.generate(1).unwrap();
        let mut options = Options::new(dice.pick(&BATCHING));
        options.batch = Some(6);
        options.budget = dice.below(200) as f64;
        let problem = instance.problem();
        let weights = &instance.weights;
        let mut first = Session::new(&problem, &options).unwrap();
        in_any_order(&mut first, 6, weights, &mut dice);
        assert!(first.statistics().query_cost <= options.budget);

        options.budget = f64::INFINITY;
        let mut second = Session::new(&problem, &options).unwrap();
        second.recall(first.answers()).unwrap();
        for _ in 0..3 {
            in_any_order(&mut second, 6, weights, &mut dice);
            assert!(second.solution().certain);
            let offsets: Vec<f64> = weights.iter().map(|_| dice.unit() / 4.0).collect();
            let mut next = Subproblem::default();
            next.offsets = Some(&offsets);
            second.restart(&next).unwrap();
        }
        let asked = ascending(second.answers().iter().map(|answer| answer.edge));
        assert!(asked.is_sorted_by(|one, other| one < other));
    }
}
