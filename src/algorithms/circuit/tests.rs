//! Tests of what no public function shows: RANDOM's potentials, and the two forms of a circuit.

use super::*;
use crate::algorithms::sweep::balance::Balance;
use crate::algorithms::sweep::random::{BoundSource, Random};
use crate::algorithms::sweep::{Policy, Step, Sweep};
use crate::generate::{CostModel, Family, Recipe};
use crate::model::instance::Instance;
use crate::reduce::{filter, reduce};
use crate::structures::workers::Workers;

/// Small instances with wide intervals. Half of them are rounded to whole numbers, so that they
/// have ties.
fn instances() -> impl Iterator<Item = Instance> {
    (0..400).map(|seed| {
        let family = [Family::Grid, Family::Chords, Family::Random, Family::Blind][seed % 4];
        let mut recipe = Recipe::new(family, 20 + seed / 2);
        recipe.width = 0.9;
        recipe.seed = seed as u64;
        recipe.costs = Some(CostModel::Uniform);
        let mut instance = recipe.generate(1).unwrap();
        if seed % 8 < 4 {
            instance.lower.iter_mut().for_each(|lower| *lower = (*lower * 12.0).floor() - 0.5);
            instance.upper.iter_mut().for_each(|upper| *upper = (*upper * 12.0).floor() + 0.5);
            instance.weights.iter_mut().for_each(|weight| *weight = (*weight * 12.0).floor());
        }
        instance
    })
}

fn kernel(instance: &Instance) -> Part<'_> {
    let (part, mut tree) = filter(&instance.problem().shared(), Workers::ONE).unwrap();
    reduce(part, &mut tree, Workers::ONE)
}

fn settled(instance: &Instance) -> Basis<'_, Settled> {
    basis(instance, Settled::new(&kernel(instance), Workers::ONE))
}

fn basis<V: View>(instance: &Instance, view: V) -> Basis<'_, V> {
    let part = kernel(instance);
    let forest = part.rooted(&part.tree);
    let mut basis = Basis::of_rooted(part, view, Some(&forest), Workers::ONE);
    let CircuitForm::Listed(listed) = &mut basis.form else { panic!("a basis starts with lists") };
    // The lists never count as slow, so that only `run` switches to summaries.
    listed.allowance = usize::MAX / 2;
    basis
}

/// The queries and the tree of a sweep that moves to summaries at query number `switch`.
fn run<P: Policy>(
    sweep: &mut Sweep<P>,
    instance: &Instance,
    switch: Option<usize>,
) -> (Vec<u32>, FixedBitSet) {
    let mut queries = Vec::new();
    while let Some(index) = sweep.next_query() {
        let basis = &mut sweep.basis;
        if switch == Some(queries.len()) {
            basis.form = CircuitForm::Summarised(Summarised::new(&basis.state));
        }
        basis.learn(index, Interval::exact(instance.weights[basis.part().id(index) as usize]));
        queries.push(index);
    }
    (queries, sweep.basis.members().clone())
}

#[test]
fn summaries_give_the_same_run_as_lists() {
    for (index, instance) in instances().enumerate() {
        let balance = |switch| {
            let policy = Balance::new(&kernel(&instance), None, Workers::ONE);
            run(&mut Sweep::new(basis(&instance, Plain), policy), &instance, switch)
        };
        let random = |switch| {
            let policy = Random::new(BoundSource::Fixed((index as f64 * 0.618_033).fract() + 1e-7));
            run(&mut Sweep::new(settled(&instance), policy), &instance, switch)
        };
        for switch in [0, index % 17] {
            assert_eq!(balance(Some(switch)), balance(None), "instance {index}");
            assert_eq!(random(Some(switch)), random(None), "instance {index}");
        }
    }
}

#[test]
fn slow_lists_turn_into_summaries() {
    let instance = Recipe::new(Family::Chords, 20_000).generate(1).unwrap();
    let part = kernel(&instance);
    let policy = Balance::new(&part, None, Workers::ONE);
    let basis = Basis::new(part);
    let mut sweep = Sweep::new(basis, policy);
    run(&mut sweep, &instance, None);
    assert!(matches!(sweep.basis.form, CircuitForm::Summarised(_)));
}

/// RANDOM, which also records each cycle's closing edge with all potentials after its filling.
struct Watched(Random, Vec<(u32, Vec<f64>)>);

impl Policy for Watched {
    type View = Settled;
    type Note = Option<f64>;

    fn first(&mut self, basis: &mut Basis<Settled>, f: u32, note: &mut Self::Note) -> Option<Step> {
        let query = self.0.first(basis, f, note);
        if query.is_none() && self.1.last().is_none_or(|(last, _)| *last != f) {
            self.1.push((f, basis.state.view.edges.iter().map(|edge| edge.potential).collect()));
        }
        query
    }

    fn pick_witness(
        &mut self,
        basis: &Basis<Settled>,
        f: u32,
        g: u32,
        note: &mut Self::Note,
    ) -> u32 {
        self.0.pick_witness(basis, f, g, note)
    }
}

#[test]
fn potentials_do_not_depend_on_the_bound() {
    let mut differing = 0;
    for (index, instance) in instances().enumerate() {
        let [first, others @ ..] = [0.0, 0.3, 0.6, 0.8, 1.0].map(|bound| {
            let policy = Watched(Random::new(BoundSource::Fixed(bound)), Vec::new());
            let mut sweep = Sweep::new(settled(&instance), policy);
            (run(&mut sweep, &instance, None).0, sweep.policy.1)
        });
        assert!(others.iter().all(|other| other.1 == first.1), "instance {index}");
        differing += usize::from(others.iter().any(|other| other.0 != first.0));
    }
    assert!(differing > 200, "the bound hardly mattered");
}
