//! The standard matroids, and duality.

use umst::matroid::{Graphic, Linear, Matroid, Partition};
use umst::{Algorithm, Graph, Options, Problem};

use crate::definitions::case::{
    Case, Dice, Kind, Numbers, ascending, cases, with_batch_if_allowed,
};
use crate::definitions::exhaustive::{bases, members};

#[test]
fn each_kind_has_the_independent_sets_of_its_definition() {
    for case in cases(600, Numbers::Tied) {
        let matroid = case.kind.matroid();
        let bases = bases(&case.kind, case.edges());
        assert_eq!(matroid.elements(), case.edges());
        for set in 0..1 << case.edges() {
            let expected = bases.iter().any(|basis| set & !basis == 0);
            assert_eq!(matroid.is_independent(&Vec::from_iter(members(set))), expected, "{case:?}");
        }
    }
}

#[test]
fn linear_independence_is_exact() {
    let big = i64::MAX;
    let vectors =
        Linear::new(&[[big, big - 1, 0], [big - 1, big - 2, 0], [1, 1, 0], [0, 0, big]]).unwrap();
    assert!(vectors.is_independent(&[0, 1, 3]), "floating point takes the first two for parallel");
    assert!(!vectors.is_independent(&[0, 1, 2]));

    let powers: Vec<Vec<i64>> =
        (1..=13).map(|x: i64| (0..12).map(|power| x.pow(power)).collect()).collect();
    let vandermonde = Linear::new(&powers).unwrap();
    assert!(vandermonde.is_independent(&Vec::from_iter(1..13)));
    assert!(!vandermonde.is_independent(&Vec::from_iter(0..13)));
}

#[test]
fn faulty_matroids_are_refused_by_place() {
    let messages = [
        (Partition::new(&[0, 2], &[1, 1]).unwrap_err(), "element 1"),
        (Linear::new(&[vec![1, 2], vec![1, 2], vec![1]]).unwrap_err(), "element 2"),
        (Graphic::new(Graph::new(2, &[0, 1], &[1, 2])).unwrap_err(), "edge 1"),
        (Graphic::new(Graph::new(2, &[0, 1], &[1])).unwrap_err(), "targets"),
    ];
    messages
        .iter()
        .for_each(|(error, place)| assert!(error.to_string().contains(place), "{error}"));
}

/// Proposition 1.
#[test]
fn cut_alg_is_cycle_alg_on_the_dual_with_negated_weights() {
    for case in cases(2000, Numbers::Distinct) {
        let negated = |numbers: &[f64]| numbers.iter().map(|number| -number).collect();
        let dual = Case {
            kind: Kind::Dual(Box::new(case.kind.clone())),
            lower: negated(&case.upper),
            upper: negated(&case.lower),
            weights: negated(&case.weights),
            ..case.clone()
        };
        for (here, there) in
            [(Algorithm::Cut, Algorithm::Cycle), (Algorithm::Cycle, Algorithm::Cut)]
        {
            let ours = case.solve(&Options::new(here));
            let theirs = dual.solve(&Options::new(there));
            assert_eq!(ascending(ours.queried()), ascending(theirs.queried()), "{case:?}");
            let both = ascending([ours.tree, theirs.tree].concat());
            assert_eq!(both, Vec::from_iter(0..case.edges() as u32));
        }
    }
}

/// The reduction and the graph's own data structures change no query.
#[test]
fn a_graph_and_its_matroid_get_the_same_queries() {
    for seed in 0..60 {
        let mut dice = Dice::new(seed);
        let edges = 60;
        let vertices = 8 + dice.below(40);
        let [sources, targets] =
            [0; 2].map(|_| (0..edges).map(|_| dice.below(vertices) as u32).collect::<Vec<_>>());
        let kind = Kind::Graph(vertices as u32, sources.clone(), targets.clone());
        let graph = Case::on(kind, edges, Numbers::Distinct, &mut dice);
        let matroid =
            Case { kind: Kind::Graphic(vertices as u32, sources, targets), ..graph.clone() };
        for &algorithm in Algorithm::ALL {
            let mut options = Options::new(algorithm);
            options.bound = (algorithm == Algorithm::Random).then(|| dice.unit());
            let fast = graph.solve(&options);
            let slow = matroid.solve(&options);
            assert_eq!(ascending(fast.queried()), ascending(slow.queried()), "{algorithm} {seed}");
            assert_eq!(fast.tree, slow.tree);
        }
    }
}

/// Answers by a hash of the set, in breach of every axiom.
struct Lawless(u64);

impl Matroid for Lawless {
    fn elements(&self) -> usize {
        8
    }

    fn is_independent(&self, set: &[u32]) -> bool {
        Dice::new(self.0 << 8 | u64::from(crate::definitions::exhaustive::set(set.to_vec())))
            .below(3)
            > 0
    }
}

#[test]
fn a_test_that_breaks_the_axioms_brings_no_panic_or_endless_run() {
    for seed in 0..1000 {
        let case = Case::on(Kind::Uniform(8, 0), 8, Numbers::Tied, &mut Dice::new(seed));
        let matroid = Lawless(seed);
        let problem = Problem::on_matroid(&matroid, &case.lower, &case.upper);
        let mut settings: Vec<_> = Algorithm::ALL.iter().copied().map(Options::new).collect();
        for algorithm in Algorithm::ALL.iter().copied() {
            let mut stopped = Options::new(algorithm);
            stopped.budget = 1.0;
            settings.extend([with_batch_if_allowed(algorithm, 3), stopped]);
        }
        for options in settings {
            let solution =
                umst::solve(&problem, &options, |edge| case.weights[edge as usize]).unwrap();
            assert!(solution.answers.len() <= 8);
            assert!(umst::verify(&problem, &solution.tree, &solution.answers, 1).is_ok());
        }
        assert!(umst::optimum(&problem, &case.weights, 1).is_ok());
    }
}
