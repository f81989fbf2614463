//! Answers that a run holds without having asked for them.

use umst::{Algorithm, Session};

use super::case::{Dice, Numbers, cases, options_in_turn};
use super::exhaustive::{Search, members, set};

#[test]
fn a_run_asks_for_more_exactly_if_its_answers_prove_nothing() {
    let mut dice = Dice::new(0);
    let mut finished = [0; 2];
    for (index, case) in cases(4000, Numbers::OnLimits).enumerate() {
        let search = Search::new(&case);
        let held = dice.below(1 << case.edges()) as u32 & !search.known();
        let options = options_in_turn(index, 3);
        let is_enough = |&(queries, tree): &(u32, u32)| {
            let is_weighed = tree & !held & !search.known() == 0;
            queries == held && (options.algorithm != Algorithm::CutWeight || is_weighed)
        };
        let is_proof = search.proofs().iter().any(is_enough);
        case.with_problem(|problem| {
            let mut session = Session::new(problem, &options).unwrap();
            session.recall(&case.answers(members(held))).unwrap();
            assert_eq!(session.ask().is_empty(), is_proof, "{held:b} {options:?} {case:?}");
            let solution = session.solution();
            let limits = case.learned(&solution.answers);
            assert_eq!(solution.max_excess, search.regret(set(solution.tree.clone()), &limits));
            assert_eq!(solution.statistics.query_cost, search.cost(set(solution.queried())));
            assert!(if is_proof { solution.certain } else { set(solution.queried()) == held });
            if is_proof && options.algorithm == Algorithm::CutWeight {
                let weight = solution.tree.iter().map(|&edge| case.weights[edge as usize]).sum();
                assert_eq!(solution.tree_weight, Some(weight));
            }
        });
        finished[usize::from(is_proof)] += 1;
    }
    assert!(finished.iter().all(|&count| count > 1000), "{finished:?}");
}
