//! What each option of a run on items costs, as its time over that of the plain run.

use umst::Options;
use umst::items::{Clustering, Distance, Items, Session};

use crate::points::{Points, timed};

/// The time of a run is the least of so many, unless it takes longer than `LONG_SECONDS`.
const REPEATS: usize = 3;
const LONG_SECONDS: f64 = 0.25;

type Bound = fn(&Points) -> Items<'_>;

struct Workload {
    name: &'static str,
    points: Points,
    bound: Bound,
}

/// One way to run a workload.
struct Variant {
    name: &'static str,
    options: Options,
    recalled: Vec<Distance>,
}

pub fn run(base: &Options) {
    let workloads = workloads();
    let names: Vec<&str> = workloads.iter().map(|workload| workload.name).collect();
    println!("Time over that of the plain run, and in brackets the calls\n");
    println!("| Option | {} |\n|---|{}", names.join(" | "), "---|".repeat(names.len()));
    let columns: Vec<_> = workloads.iter().map(|workload| measure(workload, base)).collect();
    for row in 0..columns[0].len() {
        let cells: Vec<&str> = columns.iter().map(|column| column[row].1.as_str()).collect();
        println!("| {} | {} |", columns[0][row].0, cells.join(" | "));
    }
    println!();
}

fn workloads() -> [Workload; 5] {
    let features: Bound = |points| points.features();
    let envelopes: Bound = |points| {
        Items::from_envelopes(&points.rows, points.columns, 0).expect("the rows are whole")
    };
    let pivots: Bound = |points| Items::from_pivots(points.count(), 8);
    let function: Bound = |points| {
        Items::new(points.count(), |item, others, bounds| {
            for (&other, bound) in others.iter().zip(bounds) {
                *bound = points.straight_line(item, other);
            }
        })
    };
    [
        Workload { name: "2 features", points: Points::cube(50_000, 2), bound: features },
        Workload { name: "8 features", points: Points::cube(20_000, 8), bound: features },
        Workload {
            name: "Envelopes",
            points: Points::cube(3000, 4).embedded(64),
            bound: envelopes,
        },
        Workload { name: "8 pivots", points: Points::cube(30_000, 2), bound: pivots },
        Workload { name: "A function", points: Points::cube(6000, 2), bound: function },
    ]
}

/// The name of each variant, with its cell of the table.
fn measure(workload: &Workload, base: &Options) -> Vec<(&'static str, String)> {
    let plain = Variant { name: "None", options: base.clone(), recalled: Vec::new() };
    let (found, plain_seconds) = fastest_run(workload, &plain);
    let mut cells = vec![(plain.name, format!("{plain_seconds:.2} s ({})", found.distances.len()))];
    let folder = tempfile::tempdir().expect("there is a folder for temporary files");
    for variant in variants(base, &found, folder.path()) {
        let (found, seconds) = fastest_run(workload, &variant);
        let calls = found.statistics.queries - found.statistics.recalled;
        cells.push((variant.name, format!("{:.1} ({calls})", seconds / plain_seconds)));
    }
    cells
}

fn variants(base: &Options, plain: &Clustering, folder: &std::path::Path) -> Vec<Variant> {
    let with = |name, change: &dyn Fn(&mut Options)| {
        let mut options = base.clone();
        change(&mut options);
        Variant { name, options, recalled: Vec::new() }
    };
    let recalling = |name, recalled: &[Distance]| Variant {
        recalled: recalled.to_vec(),
        ..with(name, &|_| ())
    };
    let height = plain.forest[plain.forest.len() * 9 / 10].value;
    let journal = |options: &mut Options| {
        options.journal = Some(folder.join("journal"));
        options.journal_key = "bench".into();
        options.batch = Some(64);
    };
    vec![
        with("`bound_checks` 48", &|options| options.bound_checks = 48),
        with("`bound_checks` 10,000", &|options| options.bound_checks = 10_000),
        with("`budget`, never reached", &|options| options.budget = 1e12),
        with("`tolerance`", &|options| options.tolerance = 1e-9),
        with("`batch` 64", &|options| options.batch = Some(64)),
        with("`batch` 4,096", &|options| options.batch = Some(4096)),
        with("`batch` without a limit", &|options| options.batch = Some(usize::MAX)),
        with("`asynchronous`, `batch` 64", &|options| {
            options.batch = Some(64);
            options.asynchronous = true;
        }),
        with("`threshold` at 90% of the merges", &|options| options.threshold = Some(height)),
        with("`threshold` above all", &|options| options.threshold = Some(1e9)),
        with("`min_samples` 5", &|options| options.min_samples = 5),
        with("`min_samples` 25", &|options| options.min_samples = 25),
        with("`min_samples` 5, `asynchronous`", &|options| {
            options.min_samples = 5;
            options.batch = Some(64);
            options.asynchronous = true;
        }),
        recalling("One recalled distance", &plain.distances[..1]),
        recalling("All distances recalled", &plain.distances),
        with("A new `journal`, `batch` 64", &journal),
    ]
}

fn fastest_run(workload: &Workload, variant: &Variant) -> (Clustering, f64) {
    let (found, mut least) = timed(|| run_once(workload, variant));
    for _ in 1..REPEATS {
        if least < LONG_SECONDS {
            least = least.min(timed(|| run_once(workload, variant)).1);
        }
    }
    (found, least)
}

fn run_once(Workload { points, bound, .. }: &Workload, variant: &Variant) -> Clustering {
    let options = &variant.options;
    let mut session = Session::new(bound(points), options).expect("the options are valid");
    session.recall(&variant.recalled).expect("the distances fit");
    if options.asynchronous {
        answer_one_by_one(&mut session, points);
    } else {
        session.run(|i, j| points.distance(i, j)).expect("the bounds hold");
    }
    let found = session.into_clustering();
    if let Some(journal) = &options.journal {
        std::fs::remove_file(journal).expect("the run has written a journal");
    }
    assert!(found.certain);
    found
}

/// Asks for more after each answer, as a driver with a pool of workers does.
fn answer_one_by_one(session: &mut Session, points: &Points) {
    let mut open = std::collections::VecDeque::new();
    loop {
        open.extend(session.ask_more().expect("the bounds hold").iter().copied());
        let Some([i, j]) = open.pop_front() else { return };
        session.tell([i, j], points.distance(i, j)).expect("the distance fits");
    }
}
