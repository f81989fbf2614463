//! Soft limits beside what a user would do without them, and their time on a chain of violations.
//!
//! `cargo bench --bench soft_limits -- [EDGES]`

use std::f64::consts::TAU;
use std::hint::black_box;

use cpu_time::ProcessTime;
use rand_xoshiro::Xoshiro256PlusPlus;
use rand_xoshiro::rand_core::{Rng, SeedableRng};
use umst::generate::{Family, Recipe};
use umst::{Graph, Instance, Options, Problem, Solution};

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

/// The standard deviation of the logarithm of an estimate over its weight.
const ERROR: f64 = 0.05;
/// Each coverage, with the number of standard deviations that gives it.
const COVERAGES: [(&str, f64); 4] =
    [("50%", 0.674), ("80%", 1.282), ("95%", 1.960), ("99%", 2.576)];
const REPEATS: usize = 9;

/// A grid with its true weights, and an estimate of each.
struct Estimated {
    truth: Instance,
    estimates: Vec<f64>,
}

impl Estimated {
    fn new(edges: usize) -> Self {
        let truth = Recipe::new(Family::Grid, edges).generate(1).unwrap();
        let mut random = Xoshiro256PlusPlus::seed_from_u64(0);
        let estimate = |weight: &f64| weight * (ERROR * normal(&mut random)).exp();
        Self { estimates: truth.weights.iter().map(estimate).collect(), truth }
    }

    fn graph(&self) -> Graph<'_> {
        Graph::new(self.truth.vertices, &self.truth.sources, &self.truth.targets)
    }

    fn weight(&self, edge: u32) -> f64 {
        self.truth.weights[edge as usize]
    }

    fn tree_by(&self, weights: &[f64]) -> Vec<u32> {
        let known = Problem::new(self.graph(), weights, weights);
        umst::solve(&known, &Options::default(), |_| f64::NAN).unwrap().tree
    }

    /// How much heavier than the minimum a tree truly is, in per cent.
    fn excess(&self, tree: &[u32]) -> f64 {
        let total = |tree: &[u32]| tree.iter().map(|&edge| self.weight(edge)).sum::<f64>();
        100.0 * (total(tree) / total(&self.tree_by(&self.truth.weights)) - 1.0)
    }

    /// The excess if the queries go to the widest intervals in the tree of the estimates.
    fn plain_excess(&self, queries: usize) -> f64 {
        let mut known = self.estimates.clone();
        let mut tree = self.tree_by(&known);
        tree.sort_by(|&a, &b| known[b as usize].total_cmp(&known[a as usize]));
        tree.iter().take(queries).for_each(|&edge| known[edge as usize] = self.weight(edge));
        self.excess(&self.tree_by(&known))
    }

    fn print_row(&self, coverage: &str, deviations: f64) {
        let scaled = |factor: f64| self.estimates.iter().map(|it| it * factor).collect::<Vec<_>>();
        let lower = scaled((-deviations * ERROR).exp());
        let upper = scaled((deviations * ERROR).exp());
        let problem = Problem::new(self.graph(), &lower, &upper);
        let soft = || solve_softly(&problem, |edge| self.weight(edge));
        let inside = |edge: u32| {
            let index = edge as usize;
            self.weight(edge).clamp(lower[index].next_up(), upper[index].next_down())
        };
        let moved = || umst::solve(&problem, &Options::default(), inside).unwrap();

        let found = soft();
        let queries = found.answers.len();
        println!(
            "| {coverage} | {queries} | {} | {:.5}% | {:.3}% | {:.3} | {:.1} |",
            found.violations.len(),
            self.excess(&found.tree),
            self.plain_excess(queries),
            queries as f64 / moved().answers.len() as f64,
            median(|| cpu_seconds(soft) / cpu_seconds(moved)),
        );
    }
}

/// A standard normal number, by the method of Box and Muller.
fn normal(random: &mut impl Rng) -> f64 {
    let mut uniform = || (f64::from(random.next_u32()) + 0.5) / 2f64.powi(32);
    (-2.0 * uniform().ln()).sqrt() * (TAU * uniform()).cos()
}

fn solve_softly(problem: &Problem, oracle: impl Fn(u32) -> f64) -> Solution {
    let mut options = Options::default();
    options.soft_limits = true;
    options.max_violations = 1.0;
    umst::solve(problem, &options, oracle).unwrap()
}

/// Parallel edges whose limits overlap only those of their neighbours. Each answer is far too heavy, and so
/// brings up the next edge.
fn chain_seconds(edges: usize) -> f64 {
    let sources = vec![0; edges];
    let targets = vec![1; edges];
    let lower: Vec<f64> = (0..edges).map(|edge| edge as f64).collect();
    let upper: Vec<f64> = lower.iter().map(|lower| lower + 1.5).collect();
    let problem = Problem::new(Graph::new(2, &sources, &targets), &lower, &upper);
    cpu_seconds(|| solve_softly(&problem, |edge| f64::from(edge) + 2.0 * edges as f64))
}

fn cpu_seconds(work: impl FnOnce() -> Solution) -> f64 {
    let start = ProcessTime::now();
    black_box(work());
    start.elapsed().as_secs_f64()
}

fn median(measure: impl Fn() -> f64) -> f64 {
    let mut values: Vec<f64> = (0..REPEATS).map(|_| measure()).collect();
    values.sort_by(f64::total_cmp);
    values[REPEATS / 2]
}

fn main() {
    let edges = std::env::args().find_map(|it| it.parse().ok()).unwrap_or(100_000);
    let grid = Estimated::new(edges);
    let excess = grid.excess(&grid.tree_by(&grid.estimates));
    println!("The tree of the estimates is {excess:.3}% too heavy.\n");
    println!(
        "| Coverage | Queries | Violations | Too heavy by | With plain queries | Queries over moved | Time over moved |"
    );
    println!("{}|", "|---".repeat(7));
    for (coverage, deviations) in COVERAGES {
        grid.print_row(coverage, deviations);
    }
    println!();
    for links in [edges / 10, edges, 10 * edges] {
        println!("A chain of {links} violations takes {:.3} s.", chain_seconds(links));
    }
}
