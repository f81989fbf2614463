//! Random call sequences, wrong calls included, on a C session and on a Rust one side by side.

#![allow(unsafe_code, reason = "it calls the C interface as C would")]

use std::ffi::{CStr, c_int, c_void};
use std::mem::MaybeUninit;
use std::ptr;

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use umst::ffi::options::*;
use umst::ffi::result::{CAnswer, umst_result_free};
use umst::ffi::session::*;
use umst::ffi::status::{Status, umst_last_error};
use umst::generate::{CostModel, Family, Recipe};
use umst::{Algorithm, Answer, Error, Instance, Interval, Options, Session};

#[derive(Clone, Copy, Debug)]
enum Value {
    Weight,
    Narrower,
    Outside,
    NotANumber,
}

#[derive(Clone, Debug)]
enum Call {
    Ask,
    /// Answers the edge at this place in the last batch.
    TellAsked(usize, Value),
    TellAny(u32, Value),
    Recall(u32, Value),
    /// Runs with an oracle that fails after so many answers.
    Run(usize),
    SetBudget(f64),
    WithNull,
    Result,
}

fn call() -> impl Strategy<Value = Call> {
    use Value::*;
    let value = prop::sample::select(&[Weight, Weight, Weight, Narrower, Outside, NotANumber][..]);
    let budget = prop::sample::select(&[-1.0, f64::NAN, 0.0, 4.0, 20.0, f64::INFINITY][..]);
    prop_oneof![
        4 => Just(Call::Ask),
        6 => (0..4usize, value.clone()).prop_map(|(place, value)| Call::TellAsked(place, value)),
        1 => (0..40u32, value.clone()).prop_map(|(edge, value)| Call::TellAny(edge, value)),
        1 => (0..40u32, value).prop_map(|(edge, value)| Call::Recall(edge, value)),
        1 => (0..4usize).prop_map(Call::Run),
        1 => budget.prop_map(Call::SetBudget),
        1 => Just(Call::WithNull),
        1 => Just(Call::Result),
    ]
}

/// The object that a call, which must work, stores in its last argument.
fn output<T>(call: impl FnOnce(Option<&mut MaybeUninit<T>>) -> Status) -> T {
    let mut place = MaybeUninit::uninit();
    assert_eq!(call(Some(&mut place)), Status::UmstOk);
    // SAFETY: a call that works fills its output.
    unsafe { place.assume_init() }
}

fn assert_same_outcome(status: Status, expected: Result<(), Error>) {
    // SAFETY: the message is a terminated string, valid until the next call fails.
    let message = unsafe { CStr::from_ptr(umst_last_error()) }.to_str().unwrap();
    match expected {
        Ok(()) => assert_eq!(status, Status::UmstOk, "{message}"),
        Err(Error::Oracle { edge, .. }) => {
            assert_eq!(status, Status::UmstErrorCallback);
            assert!(message.starts_with(&format!("edge {edge}: ")), "{message}");
        }
        Err(error) => {
            assert_ne!(status, Status::UmstOk, "{error}");
            assert_eq!(message, error.to_string());
        }
    }
}

#[derive(Clone, Copy)]
struct Rationed<'a> {
    weights: &'a [f64],
    left: usize,
}

impl Rationed<'_> {
    fn query(&mut self, edge: u32) -> Result<f64, &'static str> {
        self.left = self.left.checked_sub(1).ok_or("no more")?;
        Ok(self.weights[edge as usize])
    }

    unsafe extern "C" fn for_c(
        data: *mut c_void,
        edge: u32,
        lower: *mut f64,
        upper: *mut f64,
    ) -> c_int {
        // SAFETY: `Twins::run` passes a `Rationed`, and the library two valid places.
        unsafe {
            let Ok(weight) = (*data.cast::<Self>()).query(edge) else { return 1 };
            *lower = weight;
            *upper = weight;
        }
        0
    }
}

struct Twins<'a> {
    instance: &'a Instance,
    rust: Session<'a>,
    /// Live for as long as the twins are used.
    c: *mut CSession,
    batch: Vec<u32>,
}

impl Twins<'_> {
    fn apply(&mut self, call: &Call) {
        match *call {
            Call::Ask => self.ask(),
            Call::TellAsked(place, value) => {
                self.tell(self.batch.get(place % self.batch.len().max(1)).map_or(0, |&e| e), value);
            }
            Call::TellAny(edge, value) => self.tell(edge, value),
            Call::Recall(edge, value) => self.recall(self.answer(edge, value)),
            Call::Run(answers) => self.run(answers),
            Call::SetBudget(budget) => {
                // SAFETY: the session is live.
                let status = unsafe { umst_session_set_budget(self.c, budget) };
                assert_same_outcome(status, self.rust.set_budget(budget));
            }
            // SAFETY: each pointer is NULL or live.
            Call::WithNull => unsafe {
                assert_eq!(umst_session_tell(ptr::null_mut(), 0, 1.0, 1.0), Status::UmstErrorUsage);
                assert_eq!(umst_session_ask(self.c, None, None), Status::UmstErrorUsage);
            },
            Call::Result => self.compare_results(),
        }
        // SAFETY: the session is live.
        let c = output(|out| unsafe { umst_session_statistics(self.c, out) });
        let rust = self.rust.statistics();
        assert_eq!(
            (c.queries, c.query_cost, c.rounds, c.recalled, c.kernel_edges, c.decided_edges),
            (
                rust.queries,
                rust.query_cost,
                rust.rounds,
                rust.recalled,
                rust.kernel_edges,
                rust.decided_edges
            )
        );
    }

    fn answer(&self, edge: u32, value: Value) -> Answer {
        let index = edge as usize % self.instance.edges();
        let weight = self.instance.weights[index];
        let upper = self.instance.upper[index];
        let value = match value {
            Value::Weight => Interval::exact(weight),
            Value::Narrower => Interval { lower: weight.next_down(), upper },
            Value::Outside => Interval::exact(upper + 1.0),
            Value::NotANumber => Interval::exact(f64::NAN),
        };
        Answer { edge, value }
    }

    fn ask(&mut self) {
        let mut edges = MaybeUninit::uninit();
        // SAFETY: the session is live.
        let count = output(|count| unsafe { umst_session_ask(self.c, Some(&mut edges), count) });
        // SAFETY: the call worked, so this is an array of `count` edges.
        self.batch = unsafe { std::slice::from_raw_parts(edges.assume_init(), count) }.to_vec();
        assert_eq!(self.batch, self.rust.ask());
    }

    fn tell(&mut self, edge: u32, value: Value) {
        let value = self.answer(edge, value).value;
        // SAFETY: the session is live.
        let status = unsafe { umst_session_tell(self.c, edge, value.lower, value.upper) };
        assert_same_outcome(status, self.rust.tell(edge, value));
    }

    fn recall(&mut self, answer: Answer) {
        // SAFETY: it is an array of one answer.
        let status = unsafe { umst_session_recall(self.c, &CAnswer::from(answer), 1) };
        assert_same_outcome(status, self.rust.recall(&[answer]));
    }

    fn run(&mut self, answers: usize) {
        let [mut for_c, mut for_rust] =
            [Rationed { weights: &self.instance.weights, left: answers }; 2];
        let data = ptr::from_mut(&mut for_c).cast();
        // SAFETY: the data is of the type that the oracle expects.
        let status = unsafe { umst_session_run(self.c, Some(Rationed::for_c), data) };
        assert_same_outcome(status, self.rust.run(|edge| for_rust.query(edge)));
    }

    fn compare_results(&mut self) {
        // SAFETY: the session is live.
        let result = output(|out| unsafe { umst_session_result(self.c, out) });
        let rust = self.rust.solution();
        let answers: Vec<CAnswer> = rust.answers.iter().copied().map(CAnswer::from).collect();
        // SAFETY: the result and its arrays are valid until it is freed, after their last use.
        unsafe {
            let c = &*result;
            assert_eq!(std::slice::from_raw_parts(c.tree, c.tree_size), rust.tree);
            assert_eq!(std::slice::from_raw_parts(c.answers, c.answer_count), answers);
            assert_eq!((c.certain, c.max_excess), (rust.certain, rust.max_excess));
            umst_result_free(result);
        }
    }
}

/// The same settings, made through each interface. `Algorithm::ALL` is in the order of the codes.
fn both_options(code: usize, seed: u64, batch: Option<usize>) -> (Options, Box<COptions>) {
    let mut rust = Options::new(Algorithm::ALL[code]);
    // SAFETY: the library made it as a box.
    let mut c = unsafe { Box::from_raw(output(|out| umst_options_new(code as c_int, out))) };
    let mut agree = |status, change: &dyn Fn(&mut Options)| {
        let mut changed = rust.clone();
        change(&mut changed);
        assert_same_outcome(status, changed.check().map(|()| rust = changed));
    };
    let preprocess = seed.is_multiple_of(3);
    agree(umst_options_set_seed(Some(&mut c), seed), &|new| new.seed = seed);
    agree(umst_options_set_preprocess(Some(&mut c), preprocess), &|new| {
        new.preprocess = preprocess
    });
    if let Some(size) = batch {
        agree(umst_options_set_batch(Some(&mut c), size), &|new| new.batch = batch);
    }
    (rust, c)
}

proptest! {
    #![proptest_config(Config {
        cases: 1000,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Config::default()
    })]

    #[test]
    fn a_c_session_behaves_as_a_rust_one(
        code in prop_oneof![Just(0), 0..Algorithm::ALL.len()],
        seed in 0..1000u64,
        batch in prop::option::of(0..5usize),
        calls in prop::collection::vec(call(), 0..60),
    ) {
        let mut recipe = Recipe::new(Family::Random, 32);
        recipe.width = 1.5;
        recipe.seed = seed;
        recipe.costs = Some(CostModel::Uniform);
        let instance = recipe.generate(1).unwrap();
        let (options, c_options) = both_options(code, seed, batch);
        let rust = Session::new(&instance.problem(), &options).unwrap();
        let problem = (&instance).into();
        // SAFETY: the instance outlives the session.
        let c = output(|out| unsafe { umst_session_new(Some(&problem), Some(&c_options), out) });

        let mut twins = Twins { instance: &instance, rust, c, batch: Vec::new() };
        let ending = [Call::SetBudget(f64::INFINITY), Call::Run(usize::MAX), Call::Result];
        calls.iter().chain(&ending).for_each(|call| twins.apply(call));
        prop_assert!(twins.rust.is_finished());
        // SAFETY: the twins are not used again.
        prop_assert_eq!(unsafe { umst_session_free(c) }, Status::UmstOk);
    }
}
