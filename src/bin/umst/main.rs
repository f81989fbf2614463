//! The `umst` command.

mod compare;
mod exit;
mod generate;
mod input;
mod memory;
mod optimum;
mod oracle;
mod output;
mod platform;
mod ranks;
mod record;
mod report;
mod rescue;
mod run;
mod signals;
mod solve;
mod study;
mod summary;
mod turns;
mod verify;

use std::path::PathBuf;
use std::process::ExitCode;

use clap::{Parser, Subcommand};
use memory::ExitOnFailure;
use mimalloc::MiMalloc;
use study::Metered;

#[global_allocator]
static ALLOCATOR: ExitOnFailure<Metered<MiMalloc>> = ExitOnFailure(Metered(MiMalloc));

/// Finds a provably minimum spanning tree when weights are known only as intervals, for few queries.
#[derive(Parser)]
#[command(name = "umst", version, after_help = exit::HELP)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Find a minimum spanning forest at a low query cost
    Solve(solve::Args),
    /// Find the forest and its exact weight, at the least possible cost
    Weight(solve::Common),
    /// Find the cheapest query set, given all weights in advance
    Optimum(optimum::Args),
    /// Check that a result's queries prove its tree
    Verify(verify::Args),
    /// Write an instance of a built-in family
    Generate(generate::Args),
    /// Run a benchmark suite, and write its results and a report
    Study(study::command::Args),
    /// Merge the results of shards, machines or versions into one report
    Report(report::Args),
    /// Check that new results are no worse than old ones
    Compare(compare::Args),
    /// One run of a study, for `study --instructions`
    #[command(hide = true)]
    Lap { run: String },
    /// One run of an outside solver, for `study`
    #[command(hide = true)]
    Launch { record: PathBuf, solver: String },
    /// Adds times to a study's peers.csv, for the benchmark `peers`
    #[command(hide = true)]
    RecordPeers { times: String, folder: Option<PathBuf> },
}

fn main() -> ExitCode {
    let command = Arguments::parse().command;
    if matches!(command, Command::Generate(_) | Command::Study(_) | Command::Report(_)) {
        signals::clean_up_on_signal();
    }
    let outcome = match command {
        Command::Solve(args) => solve::run(args),
        Command::Weight(args) => solve::weigh(args),
        Command::Optimum(args) => optimum::run(args),
        Command::Verify(args) => verify::run(args),
        Command::Generate(args) => generate::run(args),
        Command::Study(args) => study::command::run(args),
        Command::Report(args) => report::run(args),
        Command::Compare(args) => compare::run(args),
        Command::Launch { record, solver } => study::launch(&solver, &record).map_err(Into::into),
        Command::RecordPeers { times, folder } => {
            study::record_peers(&times, folder.as_deref()).map_err(Into::into)
        }
        Command::Lap { run } => study::lap(&run).map_err(Into::into),
    };
    let status = outcome.map_or_else(exit::Exit::report, |()| ExitCode::SUCCESS);
    signals::die_if_received();
    status
}
