//! Sessions under random calls, beside a list of all that has been paid for.

use std::collections::BTreeSet;
use std::path::PathBuf;
use std::sync::Mutex;

use umst::generate::{CostModel, Family, Recipe};
use umst::{Algorithm, Answer, Instance, Interval, Options, Session};

use crate::definitions::case::Dice;

struct User<'a> {
    instance: &'a Instance,
    dice: Dice,
    journal: Option<PathBuf>,
    paid: Mutex<BTreeSet<u32>>,
}

impl<'a> User<'a> {
    fn pay(&self, edge: u32) -> f64 {
        assert!(self.paid.lock().unwrap().insert(edge), "edge {edge} is bought twice");
        self.instance.weights[edge as usize]
    }

    /// A session with any settings. Without a journal, it is given the answers of the last one.
    fn open(&mut self, earlier: &[Answer]) -> Session<'a> {
        let mut options = Options::new(self.dice.pick(Algorithm::ALL));
        if self.dice.below(3) == 0 {
            options = Options::default();
            options.batch = Some(1 + self.dice.below(6));
        }
        options.seed = self.dice.below(3) as u64;
        options.journal = self.journal.clone();
        let mut session = Session::new(&self.instance.problem(), &options).unwrap();
        if self.journal.is_none() || self.dice.below(4) == 0 {
            session.recall(earlier).unwrap();
        }
        session
    }

    fn call(&mut self, mut session: Session<'a>) -> Session<'a> {
        let luck = self.dice.below(1 << 20) as u32;
        let or_failure = |edge: u32| {
            if (edge + luck).is_multiple_of(4) { Err("rain") } else { Ok(self.pay(edge)) }
        };
        match luck % 9 {
            0 => _ = session.run(or_failure),
            1 => _ = session.run_parallel(2, or_failure),
            2 => session.set_budget(self.dice.pick(&[0.0, 10.0, 50.0, f64::INFINITY])).unwrap(),
            3 => self.recall(&mut session),
            4 => {
                let answers = session.answers().to_vec();
                drop(session);
                return self.open(&answers);
            }
            5 => self.check_solution(&mut session),
            _ => self.tell(&mut session),
        }
        session
    }

    fn tell(&mut self, session: &mut Session) {
        let waiting = session.ask().to_vec();
        assert!(waiting.iter().all(|edge| !self.paid.lock().unwrap().contains(edge)));
        if !waiting.is_empty() {
            let edge = self.dice.pick(&waiting);
            session.tell(edge, self.dice.pick(&[f64::NAN, -9.0])).unwrap_err();
            session.tell(edge, self.pay(edge)).unwrap();
        }
    }

    /// Answers from elsewhere, some of which the session has already.
    fn recall(&mut self, session: &mut Session) {
        let edges = [0; 3].map(|_| self.dice.below(self.instance.edges()) as u32);
        let weight = |edge: u32| Interval::exact(self.instance.weights[edge as usize]);
        session.recall(&edges.map(|edge| Answer { edge, value: weight(edge) })).unwrap();
        self.paid.lock().unwrap().extend(edges);
    }

    fn check_solution(&self, session: &mut Session) {
        let found = session.solution();
        let problem = self.instance.problem();
        let witness = umst::verify(&problem, &found.tree, &found.answers, 1).unwrap();
        assert_eq!(found.certain, witness.is_none());
        assert_eq!(found.statistics.queries, found.answers.len());
        if !session.is_finished() {
            self.assert_all_in(&found.answers);
        }
    }

    fn assert_all_in(&self, answers: &[Answer]) {
        let mut edges: Vec<u32> = answers.iter().map(|answer| answer.edge).collect();
        edges.sort();
        assert_eq!(edges, Vec::from_iter(self.paid.lock().unwrap().iter().copied()));
        assert!(
            answers
                .iter()
                .all(|a| a.value == Interval::exact(self.instance.weights[a.edge as usize]))
        );
    }
}

#[test]
fn no_answer_is_lost_and_none_is_bought_twice() {
    let folder = tempfile::tempdir().unwrap();
    for seed in 0..400 {
        let mut recipe =
            Recipe::new([Family::Grid, Family::Random, Family::Blind][seed as usize % 3], 60);
        recipe.width = 1.2;
        recipe.seed = seed;
        recipe.costs = Some(CostModel::Uniform);
        let instance = &recipe.generate(1).unwrap();
        // Syncing a journal is slow, so most runs pass their answers on by `recall`.
        let journal = seed.is_multiple_of(4).then(|| folder.path().join(seed.to_string()));
        let mut user = User { instance, dice: Dice::new(seed), journal, paid: Mutex::default() };
        let mut session = user.open(&[]);
        for _ in 0..40 {
            session = user.call(session);
            user.assert_all_in(session.answers());
        }
        session.set_budget(f64::INFINITY).unwrap();
        session.run(|edge| user.pay(edge)).unwrap();
        assert!(session.is_finished() && session.solution().certain);
        user.check_solution(&mut session);
    }
}
