//! `umst compare`.

use std::path::PathBuf;

use umst::study::{Results, compare};

use crate::exit::Exit;
use crate::output::print;

#[derive(clap::Args)]
pub struct Args {
    /// The folder of the earlier study
    old: PathBuf,
    /// The folder of the later one
    new: PathBuf,
    /// The share by which a time may grow, on top of its noise; `inf` lets any time pass
    #[arg(long, value_name = "SHARE", default_value_t = 0.25, allow_negative_numbers = true)]
    tolerance: f64,
}

pub fn run(args: Args) -> Result<(), Exit> {
    if args.tolerance.is_nan() || args.tolerance < 0.0 {
        return Err(Exit::usage("--tolerance must be at least 0"));
    }
    let (old, new) = (Results::load(&[args.old])?, Results::load(&[args.new])?);
    let comparison = compare(&old, &new, args.tolerance)?;
    let is_worse = !comparison.regressions.is_empty();
    let verdict =
        if is_worse { comparison.regressions.join("\n") } else { "None is worse.".into() };
    print(|out| writeln!(out, "{}\n{verdict}", comparison.summary))?;
    if is_worse { Err(Exit::Failed) } else { Ok(()) }
}
