//! Bad problems, options and answers.

use umst::generate::{Family, Recipe};
use umst::{Algorithm, Answer, Error, Graph, Instance, Interval, Options, Problem, Session};

const NAN: f64 = f64::NAN;
const INFINITY: f64 = f64::INFINITY;

fn pair() -> Problem<'static> {
    Problem::new(Graph::new(2, &[0, 0], &[1, 1]), &[1.0, 2.0], &[3.0, 4.0])
}

#[test]
fn every_entry_point_names_the_first_faulty_edge() {
    let faults: [fn(&mut Instance, usize); 10] = [
        |bad, edge| bad.lower[edge] = NAN,
        |bad, edge| bad.upper[edge] = NAN,
        |bad, edge| bad.lower[edge] = 9.0,
        |bad, edge| (bad.lower[edge], bad.upper[edge]) = (INFINITY, INFINITY),
        |bad, edge| (bad.lower[edge], bad.upper[edge]) = (-INFINITY, -INFINITY),
        |bad, edge| bad.sources[edge] = bad.vertices,
        |bad, edge| bad.targets[edge] = u32::MAX,
        |bad, edge| bad.costs.as_mut().unwrap()[edge] = -1.0,
        |bad, edge| bad.costs.as_mut().unwrap()[edge] = NAN,
        |bad, edge| bad.costs.as_mut().unwrap()[edge] = INFINITY,
    ];
    let mut good = Recipe::new(Family::Random, 140_001).generate(1).unwrap();
    good.costs = Some(vec![1.0; good.edges()]);
    let mut options = Options::default();
    for (index, fault) in faults.iter().enumerate() {
        for edge in [0, 19 * index + 1, 75_000 + index, 140_000] {
            let mut bad = good.clone();
            [edge, 140_000].into_iter().for_each(|edge| fault(&mut bad, edge));
            options.threads = 1 + edge % 2;
            let errors = [
                umst::solve(&bad.problem(), &options, |_| NAN).unwrap_err().error,
                umst::optimum(&bad.problem(), &bad.weights, options.threads).unwrap_err(),
                umst::verify(&bad.problem(), &[], &[], options.threads).unwrap_err(),
            ];
            for error in errors {
                assert!(error.to_string().starts_with(&format!("edge {edge}: ")), "{error}");
            }
        }
    }
}

#[test]
fn arrays_of_the_wrong_length_are_named() {
    let graph = Graph::new(2, &[0, 0], &[1, 1]);
    for (problem, name) in [
        (Problem::new(Graph::new(2, &[0, 0], &[1]), &[1.0; 2], &[2.0; 2]), "targets"),
        (Problem::new(graph, &[1.0], &[2.0; 2]), "lower"),
        (Problem::new(graph, &[1.0; 2], &[2.0; 3]), "upper"),
        (pair().with_costs(&[]), "costs"),
        (pair().with_predictions(&[1.0]), "predictions"),
    ] {
        let error = umst::solve(&problem, &Options::default(), |_| 2.5).unwrap_err().error;
        assert!(matches!(error, Error::Length { array, .. } if array == name), "{error}");
    }
    assert!(matches!(
        umst::optimum(&pair(), &[2.5], 1),
        Err(Error::Length { array: "weights", .. })
    ));
}

#[test]
fn weights_trees_and_answers_given_in_advance_are_checked() {
    for weight in [NAN, 4.5, INFINITY] {
        assert!(matches!(
            umst::optimum(&pair(), &[2.5, weight], 1),
            Err(Error::Weight { edge: 1, .. })
        ));
        let answer = Answer { edge: 1, value: Interval::exact(weight) };
        assert!(matches!(
            umst::verify(&pair(), &[0], &[answer], 1),
            Err(Error::Answer { edge: 1, .. })
        ));
    }
    assert_eq!(umst::verify(&pair(), &[2], &[], 1), Err(Error::NoSuchEdge { edge: 2, edges: 2 }));
}

#[test]
fn options_out_of_range_or_place_are_named() {
    type Change = fn(&mut Options);
    let faults: [(Algorithm, Change, &str); 10] = [
        (Algorithm::Balance, |options| options.bound = Some(0.5), "bound"),
        (Algorithm::Random, |options| options.bound = Some(NAN), "bound"),
        (Algorithm::Cut, |options| options.batch = Some(2), "batch"),
        (Algorithm::CutWeight, |options| options.preprocess = true, "preprocess"),
        (Algorithm::Balance, |options| options.batch = Some(0), "batch"),
        (Algorithm::Balance, |options| options.trust = Some(0.5), "trust"),
        (Algorithm::Balance, |options| options.trust = Some(2.0), "predictions"),
        (Algorithm::Balance, |options| options.tolerance = -1.0, "tolerance"),
        (Algorithm::Balance, |options| options.budget = NAN, "budget"),
        (Algorithm::Balance, |options| options.max_answers = 0, "max_answers"),
    ];
    for (algorithm, fault, name) in faults {
        let mut options = Options::new(algorithm);
        fault(&mut options);
        let error = umst::solve(&pair(), &options, |_| 2.5).unwrap_err().error;
        assert!(matches!(&error, Error::Usage(message) if message.contains(name)), "{error}");
    }
}

#[test]
fn a_bad_answer_changes_nothing() {
    for &algorithm in Algorithm::ALL {
        let mut session = Session::new(&pair(), &Options::new(algorithm)).unwrap();
        let edge = session.ask()[0];
        for weight in [NAN, INFINITY, 0.5, 4.5] {
            let error = session.tell(edge, weight).unwrap_err();
            assert!(matches!(error, Error::Answer { edge: named, .. } if named == edge));
        }
        assert_eq!(session.tell(7, 2.5), Err(Error::NotAsked { edge: 7 }));
        assert!(session.answers().is_empty());
        session.run(|edge| [2.9, 2.1][edge as usize]).unwrap();
        assert_eq!(session.into_solution().tree, [1]);
    }
}

#[test]
fn the_answers_before_a_failure_are_returned_and_need_not_be_asked_again() {
    let problem = pair();
    let options = Options::default();
    let failure =
        umst::solve(&problem, &options, |edge| [Ok(2.9), Err("rain")][edge as usize]).unwrap_err();
    assert_eq!(failure.error, Error::Oracle { edge: 1, message: "rain".into() });

    let mut session = Session::new(&problem, &options).unwrap();
    session.recall(&failure.answers).unwrap();
    session.run(|edge| [Err("asked twice"), Ok(2.1)][edge as usize]).unwrap();
    let solution = session.into_solution();
    assert_eq!((solution.tree, solution.statistics.recalled), (vec![1], 1));
}

#[test]
fn a_tolerance_moves_a_near_miss_onto_the_limit() {
    let mut options = Options::default();
    let near = |edge: u32| [3.0 + 1e-10, 2.0 - 1e-10][edge as usize];
    assert!(umst::solve(&pair(), &options, near).is_err());
    options.tolerance = 1e-9;
    let solution = umst::solve(&pair(), &options, near).unwrap();
    assert_eq!(
        Vec::from_iter(solution.answers.iter().map(|answer| answer.value)),
        [3.0, 2.0].map(Interval::exact)
    );
    assert_eq!((solution.tree, solution.statistics.on_limit), (vec![1], 2));
    assert!(umst::solve(&pair(), &options, |_| 3.0 + 1e-8).is_err());
}

#[test]
fn a_tree_is_not_certain_if_the_tolerance_has_moved_an_answer_past_another() {
    let folder = tempfile::tempdir().unwrap();
    let graph = Graph::new(2, &[0, 0], &[1, 1]);
    let mut options = Options::default();
    options.tolerance = 2.0;
    // Edge 0 is asked first. Moved onto its upper limit, it is lighter than 3.5, but not as it was paid for.
    for (sign, first, excess) in [(1.0, 4.0, 0.5), (1.0, 3.25, 0.0), (-1.0, 4.0, 0.5)] {
        let mut limits = [[1.0, 2.0], [3.0, 4.0]].map(|limits| limits.map(|it| sign * it));
        limits.rotate_left(usize::from(sign < 0.0));
        let problem = Problem::new(graph, &limits[0], &limits[1]).with_maximize(sign < 0.0);
        options.journal = Some(folder.path().join(format!("{sign} {first}")));
        for recalled in [0, 2] {
            let found = umst::solve(&problem, &options, |it| sign * [first, 3.5][it as usize]);
            let found = found.unwrap();
            assert_eq!((found.tree, found.statistics.recalled), (vec![0], recalled));
            assert_eq!((found.certain, found.max_excess), (excess == 0.0, excess));
            assert_eq!(found.warnings, [umst::Warning::MovedAnswers]);
        }
    }
}

#[test]
fn graphs_without_edges_have_empty_forests() {
    let sizes = |&algorithm| [0, 1, 5].map(|vertices| (vertices, algorithm));
    for (vertices, algorithm) in Algorithm::ALL.iter().flat_map(sizes) {
        let problem = Problem::new(Graph::new(vertices, &[], &[]), &[], &[]);
        let solution = umst::solve(&problem, &Options::new(algorithm), |_| NAN).unwrap();
        assert!(solution.certain && solution.tree.is_empty());
        assert_eq!(umst::optimum(&problem, &[], 1).unwrap().cost, 0.0);
        assert_eq!(umst::verify(&problem, &[], &[], 1), Ok(None));
    }
}
