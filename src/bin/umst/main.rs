//! The `umst` command.

mod exit;
mod generate;
mod input;
mod optimum;
mod oracle;
mod output;
mod record;
mod solve;
mod summary;
mod verify;

use std::process::ExitCode;

use clap::{Parser, Subcommand};

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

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
    Weight(solve::Run),
    /// Find the cheapest query set, given all weights in advance
    Optimum(optimum::Args),
    /// Check that a result's queries prove its tree
    Verify(verify::Args),
    /// Write an instance of a built-in family
    Generate(generate::Args),
}

fn main() -> ExitCode {
    let outcome = match Arguments::parse().command {
        Command::Solve(args) => solve::run(args),
        Command::Weight(args) => solve::weigh(args),
        Command::Optimum(args) => optimum::run(args),
        Command::Verify(args) => verify::run(args),
        Command::Generate(args) => generate::run(args),
    };
    outcome.map_or_else(exit::Exit::report, |()| ExitCode::SUCCESS)
}
