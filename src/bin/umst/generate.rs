//! `umst generate`.

use std::path::PathBuf;

use umst::generate::{CostModel, Family, Outliers, Placement, Recipe};
use umst::io::{replace_file, write_instance};

use crate::exit::{Exit, note};

#[derive(clap::Args)]
pub struct Args {
    #[arg(help = families())]
    family: Family,
    /// The number of edges. A family that cannot have just so many comes close
    #[arg(long, value_name = "M")]
    edges: usize,
    /// The width of each interval, as a share of its weight [default: 0.065]
    #[arg(long, value_name = "D", allow_negative_numbers = true)]
    width: Option<f64>,
    /// Where the weight lies in its interval: uniform (the default), extremal, or drawn again
    #[arg(long)]
    placement: Option<Placement>,
    /// unit, uniform or heavy-tailed [default: uniform for chords, and otherwise unit]
    #[arg(long, value_name = "MODEL")]
    costs: Option<CostModel>,
    /// Add predictions, from right (0) to no better than chance (1)
    #[arg(long, value_name = "SHARE", allow_negative_numbers = true)]
    prediction_error: Option<f64>,
    /// Give one edge in 500 the upper limit 1e18 (high), move it by -1e9 (low), or either (mixed)
    #[arg(long, value_name = "KIND")]
    outliers: Option<Outliers>,
    /// The seed of every random choice
    #[arg(long, value_name = "S", default_value_t = 0)]
    seed: u64,
    /// Threads to use; 0 is one for each core. The instance does not depend on it
    #[arg(long, value_name = "N", default_value_t = 0)]
    threads: usize,
    /// Where to write the instance; `-` is standard output
    #[arg(short, long, value_name = "FILE", default_value = "-")]
    output: PathBuf,
}

pub fn run(args: Args) -> Result<(), Exit> {
    let family = args.family;
    if family.has_own_limits() && (args.width.is_some() || args.placement.is_some()) {
        note(format!("{family} sets its own intervals, so --width and --placement have no effect"));
    }
    let mut recipe = Recipe::new(family, args.edges);
    recipe.width = args.width.unwrap_or(recipe.width);
    recipe.placement = args.placement.unwrap_or_default();
    recipe.costs = args.costs;
    recipe.prediction_error = args.prediction_error;
    recipe.outliers = args.outliers;
    recipe.seed = args.seed;
    let instance = recipe.generate(args.threads)?;
    replace_file(&args.output, |out| write_instance(out, &instance))
        .map_err(|error| Exit::in_file(&args.output, error))
}

fn families() -> String {
    Family::ALL.iter().map(Family::to_string).collect::<Vec<String>>().join(", ")
}
