//! `umst study`.

use std::path::PathBuf;

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use umst::study::{DEFAULT_FOLDER, Fault, Results, Shard, Study, Suite};

use crate::exit::{Exit, note};
use crate::output::print;
use crate::report::publish;

#[derive(clap::Args)]
pub struct Args {
    #[arg(default_value = "default", help = format!("A TOML file, or one of {}", Suite::built_in()))]
    suite: PathBuf,
    /// The folder for results.csv and report.html. Runs that it holds already are not done again
    #[arg(long, value_name = "DIR", default_value = DEFAULT_FOLDER)]
    out: PathBuf,
    /// The folder of the suite's graph files [default: that of the suite]
    #[arg(long, value_name = "DIR")]
    data: Option<PathBuf>,
    /// Sizes in place of the suite's own
    #[arg(long, value_name = "M,...", value_delimiter = ',')]
    edges: Vec<usize>,
    /// Thread counts in place of the suite's own
    #[arg(long, value_name = "N,...", value_delimiter = ',')]
    threads: Vec<usize>,
    /// Added to the version in the results, to tell builds apart
    #[arg(long)]
    label: Option<String>,
    /// Run one of N shares, counted from 0 or from 1 [default: what Open MPI or Slurm says]
    #[arg(long, value_name = "I/N")]
    shard: Option<Shard>,
    /// Let shards on one machine run at once, which spoils their times
    #[arg(long)]
    overlap: bool,
}

pub fn run(args: Args) -> Result<(), Exit> {
    let shard = args.shard.map_or_else(Shard::from_environment, Ok).map_err(Exit::Usage)?;
    let mut suite = Suite::load(&args.suite)?;
    suite.resize(&args.edges, &args.threads);
    suite.data = args.data.unwrap_or(suite.data);
    suite.label = args.label;

    let study = Study::open(&suite, shard, &args.out)?;
    let (total, folder) = (study.done + study.left(), args.out.display());
    if study.done > 0 {
        let done = study.done;
        note(format!(
            "{folder} holds {done} of the {total} runs; a new --out or --label redoes them"
        ));
    }
    run_with_progress(study, total, args.overlap)?;

    if shard != Shard::WHOLE {
        let next = format!("When all are, `umst report {folder}` merges them.");
        return print(|out| writeln!(out, "Shard {shard} is done. {next}"));
    }
    let results = Results::load(std::slice::from_ref(&args.out))?;
    print(|out| write!(out, "{}", results.summary(&suite)))?;
    publish(&results, &args.out)
}

/// The bar shows only on a terminal. It has no thread of its own, which would disturb the clock.
fn run_with_progress(study: Study, total: usize, may_overlap: bool) -> Result<(), Fault> {
    let style = ProgressStyle::with_template("{elapsed:>3} {bar:20} {pos}/{len} {wide_msg}");
    let bar = ProgressBar::new(total as u64).with_finish(ProgressFinish::AndClear);
    bar.set_style(style.expect("the template is valid"));
    study.run(may_overlap, |done, next| {
        bar.set_position(done as u64);
        bar.set_message(next.to_string());
    })
}

impl From<Fault> for Exit {
    fn from(fault: Fault) -> Self {
        match fault {
            Fault::Usage(message) => Self::Usage(message),
            Fault::Wrong(message) => {
                note(format!("a run failed its check, which is a bug in umst: {message}"));
                Self::Failed
            }
        }
    }
}
