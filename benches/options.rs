//! What each option costs: its CPU time over that of the plain solve, for the same forest.
//!
//! `cargo bench --bench options -- [EDGES] [WORD...]` runs the rows whose names hold one of the words.

use std::hint::black_box;

use cpu_time::ProcessTime;
use umst::generate::{Family, Recipe};
use umst::{Algorithm, Answer, Instance, Interval, Options, Session, Solution, Subproblem};

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

const INSTANCES: [(Family, f64); 5] = [
    (Family::Complete, 0.3),
    (Family::Grid, 0.065),
    (Family::Grid, 0.5),
    (Family::Random, 0.5),
    (Family::Floors, 0.5),
];
const ALGORITHMS: [Algorithm; 2] = [Algorithm::Balance, Algorithm::CutWeight];
const REPEATS: usize = 5;

/// An instance with an algorithm, and what its plain run has found.
struct Case {
    instance: Instance,
    algorithm: Algorithm,
    plain: Solution,
    /// The answer for an edge that the plain run does not ask.
    unneeded: Answer,
    /// The bound on the excess before any query.
    first_excess: f64,
}

type Variant = fn(&Case) -> Solution;

/// The rows that are timed against the plain solve.
const VARIANTS: [(&str, Variant); 12] = [
    ("One recalled answer that is not needed", |case| case.resume(&[case.unneeded])),
    ("Half of the answers recalled", |case| {
        case.resume(&case.plain.answers[..case.plain.answers.len() / 2])
    }),
    ("All answers recalled", |case| case.resume(&case.plain.answers)),
    ("`max_excess` that is not reached", |case| case.solve(|it| it.max_excess = Some(1e-300))),
    ("`max_excess` of a tenth of the first bound", |case| case.stop_at(0.1)),
    ("`batch` 64", |case| case.solve(|it| it.batch = Some(64))),
    ("`batch` 64, asynchronous", ask_more_after_each),
    ("`batch` without a limit", in_rounds),
    ("A budget that is not reached", |case| case.solve(|it| it.budget = 1e300)),
    ("A budget of half the cost", |case| {
        case.solve(|it| it.budget = case.plain.statistics.query_cost / 2.0)
    }),
    ("A `tolerance`", |case| case.solve(|it| it.tolerance = 1e-9)),
    ("A restart after the first answer", restart_early),
];

/// The rows that are timed against a run whose batches have no limit.
const IN_ROUNDS: [(&str, Variant); 2] = [
    ("Each answer recalled alone, over `batch` without a limit", recall_one_by_one),
    ("A journal, over `batch` without a limit", with_journal),
];

impl Case {
    fn new(family: Family, width: f64, edges: usize, algorithm: Algorithm) -> Self {
        let mut recipe = Recipe::new(family, edges);
        recipe.width = width;
        let instance = recipe.generate(1).unwrap();
        let options = Options::new(algorithm);
        let plain = umst::solve(&instance.problem(), &options, |it| instance.weights[it as usize]);
        let plain = plain.unwrap();
        let mut is_asked = vec![false; instance.edges()];
        plain.queried().for_each(|edge| is_asked[edge as usize] = true);
        let edge = is_asked.iter().position(|&is_asked| !is_asked).unwrap();
        let unneeded = Answer { edge: edge as u32, value: Interval::exact(instance.weights[edge]) };
        let first_excess =
            Session::new(&instance.problem(), &options).unwrap().solution().max_excess;
        Self { instance, algorithm, plain, unneeded, first_excess }
    }

    fn start(&self, change: impl FnOnce(&mut Options)) -> Session<'_> {
        let mut options = Options::new(self.algorithm);
        change(&mut options);
        Session::new(&self.instance.problem(), &options).unwrap()
    }

    fn weight(&self, edge: u32) -> f64 {
        self.instance.weights[edge as usize]
    }

    fn finish(&self, mut session: Session) -> Solution {
        session.run(|edge| self.weight(edge)).unwrap();
        session.into_solution()
    }

    fn solve(&self, change: impl FnOnce(&mut Options)) -> Solution {
        self.finish(self.start(change))
    }

    fn resume(&self, answers: &[Answer]) -> Solution {
        let mut session = self.start(|_| ());
        session.recall(answers).unwrap();
        self.finish(session)
    }

    /// The bound that is this share of the first one. Without upper limits that is any finite bound.
    fn target(&self, share: f64) -> f64 {
        f64::MAX.min(share * self.first_excess)
    }

    fn stop_at(&self, share: f64) -> Solution {
        self.solve(|options| options.max_excess = Some(self.target(share)))
    }

    /// By how much a run that stops at a bound has more queries than it needs, as a share of those. They
    /// are found by bisection over the budget.
    fn overshoot(&self, share: f64) -> f64 {
        let queries = self.stop_at(share).statistics.queries;
        let is_short = |&budget: &usize| {
            self.solve(|options| options.budget = budget as f64).max_excess > self.target(share)
        };
        let needed = (0..queries).collect::<Vec<usize>>().partition_point(is_short);
        queries as f64 / needed as f64 - 1.0
    }
}

fn plain(case: &Case) -> Solution {
    case.solve(|_| ())
}

fn in_rounds(case: &Case) -> Solution {
    case.solve(|options| options.batch = Some(usize::MAX))
}

fn restart_early(case: &Case) -> Solution {
    let mut session = case.start(|_| ());
    let edge = session.ask()[0];
    session.tell(edge, case.weight(edge)).unwrap();
    session.restart(&Subproblem::default()).unwrap();
    case.finish(session)
}

fn recall_one_by_one(case: &Case) -> Solution {
    let mut session = case.start(|options| options.batch = Some(usize::MAX));
    while let Some(&edge) = session.ask().last() {
        session.recall(&[Answer { edge, value: Interval::exact(case.weight(edge)) }]).unwrap();
    }
    session.into_solution()
}

fn ask_more_after_each(case: &Case) -> Solution {
    let mut session = case.start(|options| options.batch = Some(64));
    let mut open: std::collections::VecDeque<u32> = session.ask_more().iter().copied().collect();
    while let Some(edge) = open.pop_front() {
        session.tell(edge, case.weight(edge)).unwrap();
        open.extend(session.ask_more());
    }
    session.into_solution()
}

fn with_journal(case: &Case) -> Solution {
    let folder = tempfile::tempdir().unwrap();
    case.solve(|options| {
        options.batch = Some(usize::MAX);
        options.journal = Some(folder.path().join("journal"));
    })
}

fn cpu_seconds(work: impl FnOnce() -> Solution) -> f64 {
    let start = ProcessTime::now();
    black_box(work());
    start.elapsed().as_secs_f64()
}

/// The median over some repeats, in each of which the two runs follow each other.
fn time_ratio(case: &Case, variant: Variant, base: Variant) -> f64 {
    let found = variant(case);
    assert!(!found.certain || found.tree == case.plain.tree, "the forest has changed");
    let ratio = |_| cpu_seconds(|| variant(case)) / cpu_seconds(|| base(case));
    let mut ratios: Vec<f64> = (0..REPEATS).map(ratio).collect();
    ratios.sort_by(f64::total_cmp);
    ratios[REPEATS / 2]
}

fn print_row(name: &str, cases: &[[Case; 2]], cell: impl Fn(&Case) -> String) {
    let cells: Vec<String> = cases.iter().map(|it| it.each_ref().map(&cell).join(" / ")).collect();
    println!("| {name} | {} |", cells.join(" | "));
}

fn main() {
    let arguments: Vec<String> = std::env::args().skip(1).filter(|it| it != "--bench").collect();
    let edges = arguments.iter().find_map(|it| it.parse().ok()).unwrap_or(500_000);
    let words: Vec<&String> = arguments.iter().filter(|it| it.parse::<usize>().is_err()).collect();
    let is_chosen = |name: &str| words.is_empty() || words.iter().any(|it| name.contains(*it));

    let cases = INSTANCES.map(|(family, width)| {
        ALGORITHMS.map(|algorithm| Case::new(family, width, edges, algorithm))
    });
    println!("Each cell has BALANCE / CUT-WEIGHT, on {edges} edges.\n");
    let headings = INSTANCES.map(|(family, width)| format!("`{family}`, {width}"));
    println!("| Option | {} |\n|---{}|", headings.join(" | "), "|---".repeat(headings.len()));
    print_row("None", &cases, |case| format!("{:.1} ms", 1e3 * cpu_seconds(|| plain(case))));
    for (variants, base) in [(&VARIANTS[..], plain as Variant), (&IN_ROUNDS, in_rounds)] {
        for &(name, variant) in variants.iter().filter(|(name, _)| is_chosen(name)) {
            print_row(name, &cases, |case| format!("{:.1}", time_ratio(case, variant, base)));
        }
    }
    let name = "The most overshoot of a stop at 90, 50, 10 or 1% of the first bound";
    if is_chosen(name) {
        print_row(name, &cases, |case| {
            let overshoots = [0.9, 0.5, 0.1, 0.01].map(|share| case.overshoot(share));
            format!("{:.1}%", 100.0 * overshoots.into_iter().fold(0.0, f64::max))
        });
    }
}
