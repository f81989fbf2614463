//! Throughput in edges a second: of each algorithm and family, and by size and thread count.

mod structures;

use std::cell::LazyCell;
use std::time::Duration;

use criterion::measurement::WallTime;
use criterion::{
    BenchmarkGroup, Criterion, SamplingMode, Throughput, criterion_group, criterion_main,
};
use umst::generate::{Family, Recipe};
use umst::{Algorithm, Instance, Options, Solution};

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

const EDGES: usize = 100_000;

type Group<'a> = BenchmarkGroup<'a, WallTime>;

fn group<'a>(criterion: &'a mut Criterion, name: &str) -> Group<'a> {
    let mut group = criterion.benchmark_group(name);
    group.sampling_mode(SamplingMode::Flat);
    group
}

fn generate(family: Family, edges: usize, width: f64) -> Instance {
    let mut recipe = Recipe::new(family, edges);
    recipe.width = width;
    recipe.prediction_error = Some(0.25);
    recipe.generate(0).unwrap()
}

fn solve(instance: &Instance, options: &Options) -> Solution {
    umst::solve(&instance.problem(), options, |edge| instance.weights[edge as usize]).unwrap()
}

fn bench<T>(group: &mut Group, name: impl ToString, instance: &Instance, work: impl Fn() -> T) {
    group.throughput(Throughput::Elements(instance.edges() as u64));
    group.bench_function(name.to_string(), |bencher| bencher.iter(&work));
}

fn algorithms(criterion: &mut Criterion) {
    let mut group = group(criterion, "algorithm");
    let instance = &generate(Family::Random, EDGES, 0.065);
    for &algorithm in Algorithm::ALL {
        bench(&mut group, algorithm, instance, || solve(instance, &Options::new(algorithm)));
    }
    let mut batched = Options::default();
    batched.batch = Some(64);
    let mut trusting = Options::default();
    trusting.trust = Some(2.0);
    let mut preprocessed = Options::default();
    preprocessed.preprocess = true;
    for (name, options) in [("batch", batched), ("trust", trusting), ("preprocess", preprocessed)] {
        bench(&mut group, name, instance, || solve(instance, &options));
    }
    let problem = instance.problem();
    let found = LazyCell::new(|| solve(instance, &Options::default()));
    bench(&mut group, "optimum", instance, || {
        umst::optimum(&problem, &instance.weights, 1).unwrap()
    });
    bench(&mut group, "verify", instance, || {
        umst::verify(&problem, &found.tree, &found.answers, 1).unwrap()
    });
}

fn families(criterion: &mut Criterion) {
    let mut group = group(criterion, "family");
    for &family in Family::ALL {
        let instance = &generate(family, EDGES, 0.065);
        bench(&mut group, family, instance, || solve(instance, &Options::default()));
    }
}

fn sizes(criterion: &mut Criterion) {
    let mut group = group(criterion, "size");
    for width in [0.065, 0.5] {
        for edges in [1_000, 10_000, 100_000, 1_000_000] {
            let name = format!("{width}/{edges}");
            let instance = &generate(Family::Random, edges, width);
            bench(&mut group, name, instance, || solve(instance, &Options::default()));
        }
    }
}

fn threads(criterion: &mut Criterion) {
    let mut group = group(criterion, "threads");
    let instance = &generate(Family::Random, 1_000_000, 0.065);
    let cores = std::thread::available_parallelism().map_or(1, usize::from);
    let mut options = Options::default();
    for doublings in 0..=cores.ilog2() {
        options.threads = 1 << doublings;
        bench(&mut group, options.threads, instance, || solve(instance, &options));
    }
}

criterion_group! {
    name = benches;
    config = Criterion::default()
        .sample_size(10)
        .warm_up_time(Duration::from_millis(500))
        .measurement_time(Duration::from_secs(2));
    targets = algorithms, families, sizes, threads, structures::union_find, structures::sorting,
        structures::link_cut
}
criterion_main!(benches);
