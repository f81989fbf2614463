//! Many solves of a graph so large that most of its edges stay unread, beside a fresh solve of each.

use umst::{
    Algorithm, Answer, Graph, Instance, Interval, Options, Outcome, Problem, Session, Subproblem,
};

use crate::definitions::case::Dice;

/// Cities on a lattice, all joined. Every number is a multiple of 1/4, so sums are exact and many tie.
fn cities(count: u32, dice: &mut Dice) -> Instance {
    let side = dice.pick(&[12, 400]);
    let bounded = dice.pick(&[0, 5, 10]);
    let points: Vec<_> = (0..count).map(|_| [0; 2].map(|_| dice.below(side) as f64)).collect();
    let mut instance = Instance::default();
    instance.vertices = count;
    for (u, v) in (0..count).flat_map(|v| (0..v).map(move |u| (u, v))) {
        let [x, y] = points[u as usize];
        let [a, b] = points[v as usize];
        let lower = (x - a).abs() + (y - b).abs();
        let weight = lower + (1 + dice.below(12)) as f64 / 4.0;
        instance.sources.push(u);
        instance.targets.push(v);
        instance.weights.push(weight);
        instance.lower.push(if dice.below(400) == 0 { f64::NEG_INFINITY } else { lower });
        instance.upper.push(if dice.below(10) < bounded { weight + 1.0 } else { f64::INFINITY });
    }
    instance
}

#[derive(Default)]
struct Node {
    by_edge: Option<Vec<f64>>,
    by_vertex: Option<Vec<f64>>,
    fixed: [Vec<u32>; 2],
    cutoff: Option<f64>,
}

impl Node {
    /// Mostly a small step, and sometimes a jump or a change of what is fixed.
    fn wander(&mut self, instance: &Instance, tree: &[u32], dice: &mut Dice) {
        let reach = dice.pick(&[0, 1, 1, 1, 1, 2, 2, 300]);
        let counts = [instance.edges(), instance.vertices as usize];
        for (offsets, count) in [&mut self.by_edge, &mut self.by_vertex].into_iter().zip(counts) {
            if dice.below(16) == 0 {
                *offsets = offsets.is_none().then(|| vec![0.0; count]);
            }
            for offset in offsets.iter_mut().flatten() {
                *offset += (dice.below(2 * reach + 1) as f64 - reach as f64) / 4.0;
            }
        }
        let any = dice.below(instance.edges()) as u32;
        let edge = if tree.is_empty() || dice.below(3) == 0 { any } else { dice.pick(tree) };
        match dice.below(8) {
            side @ (0 | 1) if !self.fixed.concat().contains(&edge) => self.fixed[side].push(edge),
            2 => self.fixed = Default::default(),
            _ => {}
        }
    }

    fn subproblem(&self) -> Subproblem<'_> {
        let mut subproblem = Subproblem::default();
        subproblem.offsets = self.by_edge.as_deref();
        subproblem.vertex_offsets = self.by_vertex.as_deref();
        subproblem.fixed_in = &self.fixed[0];
        subproblem.fixed_out = &self.fixed[1];
        subproblem.cutoff = self.cutoff.unwrap_or(f64::INFINITY);
        subproblem
    }

    fn offset(&self, instance: &Instance, edge: usize) -> f64 {
        let ends = [instance.sources[edge], instance.targets[edge]];
        let of_ends =
            self.by_vertex.as_ref().map_or(0.0, |it| ends.map(|end| it[end as usize]).iter().sum());
        self.by_edge.as_ref().map_or(0.0, |it| it[edge]) + of_ends
    }

    /// The subproblem as an instance of its own. A fixed edge is known, and far lighter or heavier than all.
    fn by_hand(&self, instance: &Instance, answers: &[Answer]) -> Instance {
        let mut shifted = instance.clone();
        for &Answer { edge, value } in answers {
            shifted.lower[edge as usize] = value.lower;
            shifted.upper[edge as usize] = value.upper;
        }
        for numbers in [&mut shifted.lower, &mut shifted.upper, &mut shifted.weights] {
            numbers
                .iter_mut()
                .enumerate()
                .for_each(|(edge, it)| *it += self.offset(instance, edge));
            for (edges, far) in self.fixed.iter().zip([-1e9, 1e9]) {
                edges.iter().for_each(|&edge| numbers[edge as usize] = far);
            }
        }
        shifted
    }

    fn weigh(&self, instance: &Instance, tree: &[u32]) -> f64 {
        tree.iter()
            .map(|&it| instance.weights[it as usize] + self.offset(instance, it as usize))
            .sum()
    }
}

fn ascending(edges: impl Iterator<Item = u32>) -> Vec<u32> {
    crate::definitions::case::ascending(edges)
}

#[test]
fn each_solve_agrees_with_a_fresh_one() {
    let mut outcomes = Vec::new();
    for seed in 0..24 {
        let mut dice = Dice::new(seed);
        let instance = cities(dice.pick(&[45, 110]), &mut dice);
        let algorithm =
            [Algorithm::CutWeight, Algorithm::Balance, Algorithm::CutWeight, Algorithm::Rounds];
        let options = Options::new(algorithm[seed as usize % 4]);
        let mut session = Session::new(&instance.problem(), &options).unwrap();
        let mut node =
            Node { by_vertex: Some(vec![0.0; instance.vertices as usize]), ..Node::default() };
        let mut tree = Vec::new();
        for _ in 0..50 {
            node.wander(&instance, &tree, &mut dice);
            let by_hand = node.by_hand(&instance, session.answers());
            let fresh = crate::large::solve(&by_hand, &options);
            let least = node.weigh(&instance, &fresh.tree);
            node.cutoff = dice.pick(&[None, None, None, Some(least - 20.0), Some(least + 0.25)]);
            let before = session.answers().len();
            session.restart(&node.subproblem()).unwrap();
            session.run(|edge| instance.weights[edge as usize]).unwrap();
            let found = session.summary();
            let bounds = session.bounds().unwrap();
            assert_eq!(found.queries, session.answers().len() - before);
            outcomes.push(found.outcome);
            match found.outcome {
                Outcome::CutOff => {
                    assert!(node.cutoff.unwrap() <= bounds.lower && bounds.lower <= least)
                }
                Outcome::Cycle => {
                    assert!(node.fixed[0].iter().any(|edge| !fresh.tree.contains(edge)))
                }
                _ => {
                    let problem = instance.problem();
                    let answers = session.answers();
                    let verdict = umst::verify_subproblem(
                        &problem,
                        &node.subproblem(),
                        &found.tree,
                        answers,
                        1,
                    );
                    assert_eq!(
                        (verdict, found.outcome),
                        (Ok(None), Outcome::Certain),
                        "seed {seed}"
                    );
                    assert_eq!(node.weigh(&instance, &found.tree), least);
                    assert!(bounds.lower <= least && least <= bounds.upper);
                    if options.algorithm == Algorithm::CutWeight {
                        let bought = answers[before..].iter().map(|answer| answer.edge);
                        let free = bought.filter(|edge| !node.fixed[0].contains(edge));
                        // A lower limit of minus infinity is below even an edge that is fixed by hand.
                        let finite = |edge: &u32| {
                            node.fixed[0].is_empty() || instance.lower[*edge as usize].is_finite()
                        };
                        assert_eq!(
                            ascending(free.filter(finite)),
                            ascending(fresh.queried().filter(finite))
                        );
                        assert_eq!(
                            (found.tree_weight, bounds),
                            (Some(least), Interval::exact(least))
                        );
                    }
                    tree = found.tree;
                }
            }
        }
    }
    assert!(outcomes.iter().filter(|&&outcome| outcome == Outcome::CutOff).count() > 50);
}

#[test]
fn a_city_without_its_edges_disconnects_the_graph() {
    let instance = cities(110, &mut Dice::new(1));
    let mut session =
        Session::new(&instance.problem(), &Options::new(Algorithm::CutWeight)).unwrap();
    let all: Vec<u32> =
        (0..instance.edges() as u32).filter(|&it| instance.sources[it as usize] == 0).collect();
    for (left, outcome) in
        [(all.len(), Outcome::Certain), (0, Outcome::Disconnected), (1, Outcome::Certain)]
    {
        let node = Node { fixed: [Vec::new(), all[left..].to_vec()], ..Node::default() };
        session.restart(&node.subproblem()).unwrap();
        session.run(|edge| instance.weights[edge as usize]).unwrap();
        assert_eq!(session.summary().outcome, outcome);
    }
}

fn path(edges: u32) -> (Vec<u32>, Vec<u32>) {
    ((0..edges).collect(), (1..=edges).collect())
}

#[test]
fn an_answer_that_is_recalled_after_a_restart_counts_towards_the_cutoff() {
    let (sources, targets) = path(100);
    let lower = [0.0; 100];
    let upper = [1000.0; 100];
    let problem = Problem::new(Graph::new(101, &sources, &targets), &lower, &upper);
    let mut session = Session::new(&problem, &Options::new(Algorithm::CutWeight)).unwrap();
    session.restart(&Node { cutoff: Some(500.0), ..Node::default() }.subproblem()).unwrap();
    session.recall(&[Answer { edge: 99, value: Interval::exact(900.0) }]).unwrap();
    assert_eq!(session.bounds().unwrap().lower, 900.0);
    assert_eq!(session.limits(99), Ok(Interval::exact(900.0)));
    assert!(session.ask().is_empty());
    let found = session.solution();
    assert_eq!((found.outcome, found.answers.len()), (Outcome::CutOff, 1));
}

#[test]
fn a_proven_tree_without_its_weight_has_an_outcome_of_its_own() {
    let (sources, targets) = path(3);
    let mut options = Options::new(Algorithm::CutWeight);
    options.budget = 0.0;
    let problem = Problem::new(Graph::new(4, &sources, &targets), &[0.0; 3], &[1.0; 3]);
    let mut session = Session::new(&problem, &options).unwrap();
    for _ in 0..2 {
        let found = session.solution();
        assert_eq!(
            (found.certain, found.outcome, found.tree_weight),
            (true, Outcome::WeightUnknown, None)
        );
        session.restart(&Subproblem::default()).unwrap();
    }
}

#[test]
fn random_draws_a_new_bound_for_each_solve() {
    let problem = Problem::new(Graph::new(2, &[0, 0], &[1, 1]), &[1.0, 2.0], &[3.0, 4.0]);
    for preprocess in [false, true] {
        let mut options = Options::new(Algorithm::Random);
        options.preprocess = preprocess;
        let mut session = Session::new(&problem, &options).unwrap();
        let asks_first = (0..400).filter(|_| {
            session.restart(&Subproblem::default()).unwrap();
            session.ask() == [0]
        });
        // It does so with probability 1/√2.
        assert!((250..316).contains(&asks_first.count()));
    }
}

#[test]
fn asking_for_bounds_changes_nothing_about_a_solve() {
    let instance = cities(110, &mut Dice::new(2));
    let mut session = Session::new(&instance.problem(), &Options::default()).unwrap();
    let mut last = session.bounds().unwrap();
    while let Some(&edge) = session.ask().first() {
        session.tell(edge, instance.weights[edge as usize]).unwrap();
        let bounds = session.bounds().unwrap();
        assert!(last.lower <= bounds.lower && bounds.upper <= last.upper);
        last = bounds;
    }
    assert_eq!(
        session.solution().answers,
        crate::large::solve(&instance, &Options::default()).answers
    );
}

#[test]
fn faulty_offsets_by_vertex_are_refused_and_change_nothing() {
    let problem = Problem::new(Graph::new(2, &[0], &[1]), &[1.0], &[1.0]);
    let mut session = Session::new(&problem, &Options::new(Algorithm::CutWeight)).unwrap();
    let mut restart = |offsets: &[f64]| {
        let node = Node { by_vertex: Some(offsets.to_vec()), ..Node::default() };
        let refusal = session.restart(&node.subproblem()).err().map(|error| error.to_string());
        (refusal.unwrap_or_default(), session.summary().tree_weight)
    };
    assert_eq!(restart(&[2.0, 4.0]), (String::new(), Some(7.0)));
    for (offsets, words) in [
        (&[0.0][..], "1 entries for 2 vertices"),
        (&[0.0, f64::NAN], "vertex 1: the offset is NaN"),
    ] {
        let (refusal, weight) = restart(offsets);
        assert!(refusal.contains(words) && weight == Some(7.0), "{refusal}");
    }
    assert_eq!(restart(&[f64::MAX; 2]), (String::new(), Some(f64::MAX)));
}
