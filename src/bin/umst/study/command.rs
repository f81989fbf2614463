//! `umst study`.

use std::ffi::OsString;
use std::path::PathBuf;
use std::sync::atomic::Ordering;
use std::time::Instant;

use crate::study::{
    DEFAULT_FOLDER, FailuresAndNotes, Results, RunSettings, Shard, Study, StudyError, Suite,
};
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

use crate::compare::Rules;
use crate::exit::{Exit, note, warn};
use crate::output::print;
use crate::platform::own_binary;
use crate::report::publish;
use crate::{ranks, signals, turns};

#[derive(clap::Args)]
#[command(mut_arg("tolerance", |arg| arg.requires("against")), mut_arg("strict", |arg| arg.requires("against")))]
pub struct Args {
    #[arg(default_value = "default", help = format!("A TOML file, or one of {}", Suite::built_in()))]
    suite: PathBuf,
    /// The folder for results.csv and report.html. Runs that it holds from this build are not done again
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
    /// Run one of N shares, counted from 0 or from 1 [default: what MPI or Slurm says]
    #[arg(long, value_name = "I/N")]
    shard: Option<Shard>,
    /// Let shards on one machine run at once, which spoils their times
    #[arg(long)]
    overlap: bool,
    /// Add an outside solver to every table of the suite
    #[arg(long = "solver", value_name = "NAME=COMMAND")]
    solvers: Vec<String>,
    /// How long such a solver may take for one run [default: 60]
    #[arg(long, value_name = "SECONDS", requires = "solvers")]
    timeout: Option<f64>,
    /// Tell such a solver the prediction of each edge
    #[arg(long, requires = "solvers")]
    predictions: bool,
    /// Also count the instructions of each run on one thread, which needs valgrind
    #[arg(long)]
    instructions: bool,
    /// The commit to record [default: the one that is checked out where the suite is]
    #[arg(long, value_parser = printable)]
    commit: Option<String>,
    /// Run this other umst and the present one in turns, and compare them
    #[arg(long, value_name = "BINARY", conflicts_with_all = ["shard", "overlap", "solvers", "instructions", "commit"])]
    against: Option<PathBuf>,
    #[command(flatten)]
    rules: Rules,
}

/// A line break in a name would hide where a torn line of the results begins.
fn printable(name: &str) -> Result<String, &'static str> {
    (!name.contains(char::is_control))
        .then(|| name.into())
        .ok_or("it holds a control character: give a plain name")
}

impl Args {
    fn suite(&self) -> Result<Suite, StudyError> {
        let mut suite = Suite::load(&self.suite)?;
        suite.resize(&self.edges, &self.threads);
        suite.data = self.data.clone().unwrap_or(suite.data);
        suite.label.clone_from(&self.label);
        self.solvers
            .iter()
            .try_for_each(|solver| suite.add_solver(solver, self.timeout, self.predictions))?;
        Ok(suite)
    }

    /// The arguments that choose the runs. Every release of umst takes them.
    fn for_turns(&self) -> Vec<OsString> {
        let counts = [("--edges", &self.edges), ("--threads", &self.threads)].into_iter();
        let counts = counts
            .flat_map(|(flag, counts)| counts.iter().map(move |count| format!("{flag}={count}")));
        let label = self.label.iter().map(|label| format!("--label={label}"));
        let data = self.data.iter().flat_map(|data| ["--data".into(), data.into()]);
        counts.chain(label).map(OsString::from).chain(data).chain([(&self.suite).into()]).collect()
    }

    /// This process's share. Unless that is plainly the whole, a note says which it is and why.
    fn shard(&self) -> Result<Shard, Exit> {
        let given = |shard| Ok((shard, vec!["--shard says so".to_owned()]));
        let (shard, reasons) =
            self.shard.map_or_else(Shard::from_environment, given).map_err(Exit::Usage)?;
        let reasons = reasons.join(", and ");
        match shard {
            _ if reasons.is_empty() => {}
            Shard::WHOLE => note(format!("running the whole suite, since {reasons}")),
            _ => note(format!(
                "running only shard {shard}, since {reasons}; --shard 0/1 runs the whole suite"
            )),
        }
        Ok(shard)
    }
}

pub fn run(mut args: Args) -> Result<(), Exit> {
    own_binary::hold();
    signals::KILLS_CHILDREN.store(true, Ordering::SeqCst);
    if let Some(other) = args.against.clone() {
        let knows = |suite| turns::knows(&other, suite);
        if args.suite.as_os_str() == "reference" && knows("reference") && !knows("reference-2") {
            note("both sides run reference-1, since the other binary has no later version of it");
            args.suite = "reference-1".into();
        }
        let instances = Study::instances(&args.suite()?)?;
        return turns::run(&other, instances, &args.for_turns(), &args.out, &args.rules);
    }
    let start = Instant::now();
    let suite = args.suite()?;
    let shard = args.shard()?;
    run_shard(&args, &suite, shard)
        .or_else(|failure| ranks::fail_last(failure, shard, &args.out, start))
}

fn run_shard(args: &Args, suite: &Suite, shard: Shard) -> Result<(), Exit> {
    let study = Study::open(suite, shard, &args.out)?;
    study.warnings().for_each(warn);
    let done = study.done;
    let total = study.done + study.left();
    let folder = args.out.display();
    if done > 0 {
        note(format!(
            "{folder} holds {done} of the {total} runs; a new --out or --label redoes them"
        ));
    }
    let settings = RunSettings {
        may_overlap: args.overlap,
        counts_instructions: args.instructions,
        commit: args.commit.clone(),
    };
    let FailuresAndNotes { failures, notes } = run_with_progress(study, total, &settings)?;
    notes.into_iter().for_each(note);

    if shard == Shard::WHOLE {
        let results = Results::load(std::slice::from_ref(&args.out))?;
        print(|out| write!(out, "{}", results.summary(suite)))?;
        publish(&results, &args.out)?;
    } else {
        let next = format!("When all are, `umst report {folder}` merges them.");
        print(|out| writeln!(out, "Shard {shard} is done. {next}"))?;
    }
    failures.inspect(|failures| warn(failures)).map_or(Ok(()), |_| Err(Exit::Failed))
}

/// The bar shows only on a terminal. It has no thread of its own, which would disturb the clock.
fn run_with_progress(
    study: Study,
    total: usize,
    settings: &RunSettings,
) -> Result<FailuresAndNotes, StudyError> {
    let style = ProgressStyle::with_template("{elapsed:>3} {bar:20} {pos}/{len} {wide_msg}");
    let bar = ProgressBar::new(total as u64).with_finish(ProgressFinish::AndClear);
    bar.set_style(style.expect("the template is valid"));
    study.run(settings, |done, next| {
        bar.set_position(done as u64);
        bar.set_message(next.to_string());
    })
}

impl From<StudyError> for Exit {
    fn from(fault: StudyError) -> Self {
        match fault {
            StudyError::Usage(message) => Self::Usage(message),
            StudyError::Wrong(message) => {
                note(format!("a run failed its check, which is a bug in umst: {message}"));
                Self::Failed
            }
        }
    }
}
