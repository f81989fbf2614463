//! The verifier accepts exactly the certain trees, and its witnesses are real.

use umst::Witness;

use crate::definitions::case::{Dice, Numbers, cases};
use crate::definitions::exhaustive::{Search, members};

#[test]
fn it_agrees_with_the_definition_and_gives_true_witnesses() {
    let mut dice = Dice::new(0);
    let mut verdicts = [0; 4];
    for case in cases(6000, Numbers::OnLimits) {
        let search = Search::new(&case);
        let any_set = dice.below(1 << case.edges()) as u32;
        let chosen = if dice.below(4) == 0 { any_set } else { dice.pick(&search.bases) };
        let tree: Vec<_> = members(chosen).collect();
        let answers = case.answers(members(dice.below(1 << case.edges()) as u32));
        let witness =
            case.with_problem(|problem| umst::verify(problem, &tree, &answers, 1)).unwrap();
        assert_eq!(witness.is_none(), search.is_certain(&tree, &answers), "{case:?} {tree:?}");

        let is_independent = |set: u32| search.bases.iter().any(|basis| set & !basis == 0);
        let limits = case.learned(&answers);
        let (kind, is_true) = match witness {
            None => (0, true),
            Some(Witness::Cycle { edge }) => (1, !is_independent(chosen & ((2 << edge) - 1))),
            Some(Witness::NotSpanning { edge }) => {
                (2, !tree.contains(&edge) && is_independent(chosen | 1 << edge))
            }
            Some(Witness::Exchange { tree_edge, other_edge, upper, lower }) => {
                assert_eq!(
                    (upper, lower),
                    (limits[tree_edge as usize].upper, limits[other_edge as usize].lower)
                );
                (3, lower < upper && is_independent(chosen & !(1 << tree_edge) | 1 << other_edge))
            }
            Some(_) => unreachable!(),
        };
        assert!(is_true, "{witness:?} {case:?} {tree:?}");
        verdicts[kind] += 1;
    }
    assert!(verdicts.iter().all(|&count| count > 100), "{verdicts:?}");
}

#[test]
fn an_edge_listed_twice_is_a_cycle() {
    let problem = umst::Problem::new(umst::Graph::new(3, &[0, 1], &[1, 2]), &[1.0; 2], &[1.0; 2]);
    assert_eq!(umst::verify(&problem, &[0, 0], &[], 1), Ok(Some(Witness::Cycle { edge: 0 })));
}
