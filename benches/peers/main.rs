//! umst beside libraries that find a minimum spanning forest of known weights.
//!
//! The peers solve an easier problem, and their graphs are built before their clocks start.

mod filter_kruskal;
mod native;
mod race;
mod twists;

use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::time::Instant;

use clap::Parser;
use native::{Program, Server};
use petgraph::data::Element;
use petgraph::graph::UnGraph;
use race::{Contestant, Fallible, Timing, contestant, race};
use umst::generate::{Placement, Recipe, widen};
use umst::{Algorithm, Instance, Options};

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

const CASES: [&str; 14] = [
    "random",
    "grid",
    "complete",
    "random@0.5",
    "grid@0.5",
    "floors@0.5",
    "blind",
    "chords",
    "random+high",
    "random+low",
    "grid+high",
    "grid+low",
    "complete+high",
    "complete+low",
];

/// Times umst beside LEMON, Boost, petgraph and a plain Filter-Kruskal
#[derive(Parser)]
struct Args {
    /// A family or a graph file, with the width of its intervals after an @ (default 0.065), and
    /// any twist after a ~, as in grid+high@0.5~shuffled
    #[arg(default_values = CASES)]
    cases: Vec<String>,
    /// The size of the generated instances
    #[arg(long, default_value_t = 1_000_000)]
    edges: usize,
    /// The columns of files that have no header, such as `_,source,target,weight`
    #[arg(long)]
    columns: Option<String>,
    /// Which of umst's algorithms to time; `optimum` is one of them
    #[arg(long, value_delimiter = ',', default_value = "balance,random")]
    algorithms: Vec<String>,
    /// The thread counts for umst
    #[arg(long, value_delimiter = ',', default_value = "1,2")]
    threads: Vec<usize>,
    /// How often each solver is timed
    #[arg(long, default_value_t = 5, value_parser = clap::value_parser!(u32).range(1..))]
    rounds: u32,
    /// Leave out every peer but LEMON
    #[arg(long)]
    quick: bool,
    /// The folder for peers.csv, which the report of a study in that folder shows [default: that of `umst study`]
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    /// Cargo's own flag
    #[arg(long, hide = true)]
    bench: bool,
}

/// A solver with its name and thread count.
type Entry<'a> = ((String, usize), Contestant<'a>);

fn main() -> ExitCode {
    // `cargo test --all-targets` starts this program too, without the flag.
    if std::env::args().any(|argument| argument == "--bench")
        && let Err(error) = run(&Args::parse())
    {
        eprintln!("error: {error}");
        return ExitCode::FAILURE;
    }
    ExitCode::SUCCESS
}

fn run(args: &Args) -> Fallible<()> {
    let program = Program::compile(!args.quick)?;
    for case in &args.cases {
        let (name, instance) = load(case, args).map_err(|error| format!("{case}: {error}"))?;
        println!("{name}: {} vertices, {} edges", instance.vertices, instance.edges());
        let server = program.serve(&instance)?;
        let entries =
            peers(&instance, &server, args.quick).into_iter().chain(ours(&instance, args)?);
        let (labels, mut contestants): (Vec<_>, Vec<_>) = entries.unzip();
        let timings = race(&mut contestants, args.rounds)?;
        let mut times = Vec::new();
        for ((solver, threads), timing) in labels.into_iter().zip(&timings) {
            check_weight(&solver, timing.weight, timings[0].weight, &instance)?;
            let seconds = timing.seconds;
            let ratio = timing.seconds / timings[0].seconds;
            let unit = if threads == 1 { "thread " } else { "threads" };
            println!(
                "  {solver:<18}{threads} {unit}{:>10.2} ms{ratio:>8.3} x LEMON",
                seconds * 1e3
            );
            times.push(serde_json::json!({
                "case": name,
                "edges": instance.edges(),
                "solver": solver,
                "threads": threads,
                "seconds": seconds,
                "ratio": ratio,
            }));
        }
        record(&times, args.out.as_deref())?;
    }
    Ok(())
}

/// The binary writes `peers.csv`, since it knows the format of a study's files.
fn record(times: &[serde_json::Value], folder: Option<&Path>) -> Fallible<()> {
    let mut umst = std::process::Command::new(env!("CARGO_BIN_EXE_umst"));
    umst.args(["record-peers", "--", &serde_json::to_string(times)?]).args(folder);
    if umst.status()?.success() { Ok(()) } else { Err("the times were not recorded".into()) }
}

/// The name and the instance of a case.
fn load(case: &str, args: &Args) -> Fallible<(String, Instance)> {
    if let Some((plain, twist)) = case.rsplit_once('~').filter(|_| !Path::new(case).exists()) {
        let (name, mut instance) = load(plain, args)?;
        twists::apply(twist, &mut instance)?;
        return Ok((format!("{name}, {twist}"), instance));
    }
    let split = case.rsplit_once('@').and_then(|(name, width)| Some((name, width.parse().ok()?)));
    let (source, width) = split.unwrap_or((case, 0.065));
    let path = Path::new(source);
    let name = path.file_name().unwrap_or_default().display();
    let (instance, has_own_limits) = match Recipe::named(source, args.edges) {
        Ok(mut recipe) => {
            recipe.width = width;
            (recipe.generate(0)?, recipe.family.has_own_limits())
        }
        Err(_) if path.exists() => read(path, width, args)?,
        Err(error) => return Err(format!("there is no such file, and {error}").into()),
    };
    Ok((if has_own_limits { name.to_string() } else { format!("{name}, width {width}") }, instance))
}

/// The instance in a file, and whether the file gave its limits.
fn read(path: &Path, width: f64, args: &Args) -> Fallible<(Instance, bool)> {
    let mut options = umst::io::ReadOptions::default();
    options.columns = args.columns.clone();
    let mut input = umst::io::read(path, &options)?;
    if let Some(edge) = input.instance.weights.iter().position(|weight| weight.is_nan()) {
        return Err(format!("edge {edge} has no weight: the peers need them all").into());
    }
    if !input.has_intervals {
        widen(&mut input.instance, width, Placement::Uniform, 0)?;
    }
    Ok((input.instance, input.has_intervals))
}

/// The other libraries' solvers. LEMON must come first, since all times are divided by the first.
fn peers<'a>(instance: &'a Instance, server: &'a Server, quick: bool) -> Vec<Entry<'a>> {
    let mut peers = vec![("LEMON Kruskal", server.contestant("lemon"))];
    if !quick {
        peers.push(("Boost Kruskal", server.contestant("boost-kruskal")));
        // Boost's Prim refuses negative weights.
        if instance.weights.iter().all(|&weight| weight >= 0.0) {
            peers.push(("Boost Prim", server.contestant("boost-prim")));
        }
        peers.push(("petgraph Kruskal", petgraph_kruskal(instance)));
        peers.push((
            "Filter-Kruskal",
            contestant(instance, || Ok(filter_kruskal::forest(instance))),
        ));
    }
    peers.into_iter().map(|(name, peer)| ((name.to_owned(), 1), peer)).collect()
}

/// umst's solvers: one for each algorithm and thread count.
fn ours<'a>(instance: &'a Instance, args: &Args) -> Fallible<Vec<Entry<'a>>> {
    let problem = instance.problem();
    let weights = &instance.weights;
    let mut entries = Vec::new();
    for name in &args.algorithms {
        for &threads in &args.threads {
            let solver = if name == "optimum" {
                contestant(instance, move || Ok(umst::optimum(&problem, weights, threads)?.tree))
            } else {
                let mut options = Options::new(name.parse::<Algorithm>()?);
                options.threads = threads;
                contestant(instance, move || {
                    Ok(umst::solve(&problem, &options, |edge| weights[edge as usize])?.tree)
                })
            };
            entries.push(((format!("umst {name}"), threads), solver));
        }
    }
    Ok(entries)
}

fn petgraph_kruskal(instance: &Instance) -> Contestant<'static> {
    let ends = instance.sources.iter().zip(&instance.targets);
    let edges = ends.zip(&instance.weights).map(|((&u, &v), &weight)| (u, v, weight));
    let graph = UnGraph::<(), f64>::from_edges(edges);
    Box::new(move || {
        let start = Instant::now();
        let weights = petgraph::algo::min_spanning_tree(&graph).map(|element| match element {
            Element::Edge { weight, .. } => weight,
            Element::Node { .. } => 0.0,
        });
        let weight = weights.sum();
        Ok(Timing { seconds: start.elapsed().as_secs_f64(), weight })
    })
}

/// Checks that a solver's forest weighs the same as LEMON's. The solvers add in different orders,
/// so the sums may differ by rounding, in proportion to the sum of the weights' magnitudes.
fn check_weight(solver: &str, weight: f64, expected: f64, instance: &Instance) -> Fallible<()> {
    let negative: f64 = instance.weights.iter().map(|weight| weight.min(0.0)).sum();
    if (weight - expected).abs() <= 1e-11 * (expected - 2.0 * negative) {
        return Ok(());
    }
    Err(format!("the forest of {solver} weighs {weight}, and LEMON's {expected}").into())
}
