//! The optimum, and the evidence that it carries.

use umst::generate::{CostModel, Family, Recipe};
use umst::{Graph, Optimum, Options, Problem};

use super::case::{Case, Kind, Numbers, cases};
use super::exhaustive::{Search, set};

fn optimum(case: &Case) -> Optimum {
    case.with_problem(|problem| umst::optimum(problem, &case.weights, 1)).unwrap()
}

/// The flow avoids the forced edges, fits the costs, and accounts for all the other queries.
fn assert_flow_matches(optimum: &Optimum, costs: &[f64]) {
    let mut room = costs.to_vec();
    optimum.forced.iter().for_each(|&edge| room[edge as usize] = 0.0);
    for flow in &optimum.flow {
        assert!(flow.amount > 0.0);
        room[flow.tree_edge as usize] -= flow.amount;
        room[flow.other_edge as usize] -= flow.amount;
    }
    assert!(room.iter().all(|&left| left >= 0.0));
    let forced: f64 = optimum.forced.iter().map(|&edge| costs[edge as usize]).sum();
    assert_eq!(forced + optimum.flow.iter().map(|flow| flow.amount).sum::<f64>(), optimum.cost);
}

#[test]
fn it_is_the_cheapest_proof_and_its_evidence_is_sound() {
    let mut flows = 0;
    for case in cases(3000, Numbers::Tied).chain(cases(4000, Numbers::OnLimits)) {
        let search = Search::new(&case);
        let found = optimum(&case);
        assert!(search.is_certain(&found.tree, &case.answers(found.queries.clone())), "{case:?}");
        assert_eq!(found.cost, search.cost(set(found.queries.clone())));
        assert_eq!(found.cost, search.optimum(), "{case:?}");
        assert_flow_matches(&found, &case.costs);
        let tree = set(found.tree.clone());
        for (queries, _) in search.proofs().into_iter().filter(|proof| proof.1 == tree) {
            assert_eq!(set(found.forced.clone()) & !queries, 0, "{case:?}");
            assert!(
                found.flow.iter().all(|pair| set([pair.tree_edge, pair.other_edge]) & queries != 0)
            );
        }
        flows += found.flow.len();
    }
    assert!(flows > 200);
}

#[test]
fn on_larger_graphs_it_is_a_proof_with_a_matching_flow() {
    for &family in Family::ALL {
        let mut recipe = Recipe::new(family, 20_000);
        recipe.width = 0.5;
        recipe.costs = Some(CostModel::Uniform);
        let instance = recipe.generate(1).unwrap();
        let found = umst::optimum(&instance.problem(), &instance.weights, 2).unwrap();
        assert_flow_matches(&found, instance.costs.as_ref().unwrap());
        let answer = |&edge: &u32| umst::Answer {
            edge,
            value: umst::Interval::exact(instance.weights[edge as usize]),
        };
        let answers: Vec<_> = found.queries.iter().map(answer).collect();
        assert_eq!(umst::verify(&instance.problem(), &found.tree, &answers, 1), Ok(None));
    }
}

#[test]
fn ranges_along_paths_cost_the_same_as_pairs_listed_one_by_one() {
    for (family, seed) in [Family::Chords, Family::Grid, Family::Random]
        .into_iter()
        .flat_map(|family| [(family, 1), (family, 2)])
    {
        let mut recipe = Recipe::new(family, 160);
        recipe.width = 1.0;
        recipe.seed = seed;
        recipe.costs = Some(CostModel::Uniform);
        let graph = recipe.generate(1).unwrap();
        let on_graph = umst::optimum(&graph.problem(), &graph.weights, 1).unwrap();
        let on_matroid = optimum(&Case {
            kind: Kind::Graphic(graph.vertices, graph.sources, graph.targets),
            predictions: graph.weights.clone(),
            lower: graph.lower,
            upper: graph.upper,
            weights: graph.weights,
            costs: graph.costs.unwrap(),
        });
        assert_eq!((on_graph.cost, on_graph.forced), (on_matroid.cost, on_matroid.forced));
    }
}

#[test]
fn ties_do_not_inflate_it() {
    let graph = Graph::new(4, &[0, 0, 0, 1, 2, 1], &[2, 1, 3, 3, 3, 2]);
    let problem =
        Problem::new(graph, &[4.0, 2.0, 4.0, 2.0, 4.0, 2.0], &[8.0, 4.0, 6.0, 8.0, 6.0, 4.0]);
    let weights = [6.0, 3.0, 5.0, 4.0, 5.0, 3.0];
    assert_eq!(umst::optimum(&problem, &weights, 1).unwrap().cost, 1.0);
    let online = umst::solve(&problem, &Options::default(), |edge| weights[edge as usize]).unwrap();
    assert!(online.answers.len() <= 2);
}
