//! `umst compare`.

use std::path::PathBuf;

use crate::study::{Comparison, Results, Tolerance, compare, compare_history};

use crate::exit::{Exit, warn};
use crate::output::print;

#[derive(clap::Args)]
pub struct Args {
    /// The folder of the earlier study, or one that holds a history of several versions
    old: PathBuf,
    /// The folder of the later study
    new: Option<PathBuf>,
    /// In a history, ignore the versions before this commit or label, to accept a change
    #[arg(long, value_name = "COMMIT", conflicts_with = "new")]
    since: Option<String>,
    #[command(flatten)]
    rules: Rules,
}

#[derive(clap::Args)]
pub struct Rules {
    /// By how much a time may grow on top of its noise, such as 10% or 0.1; `inf` lets any time pass
    /// [default: 10% for all runs together, 25% for fewer]
    #[arg(long, value_name = "SHARE", allow_hyphen_values = true)]
    tolerance: Option<Tolerance>,
    /// Also exit with 1 if some times could not be compared
    #[arg(long)]
    strict: bool,
}

pub fn run(Args { old, new, since, rules }: Args) -> Result<(), Exit> {
    let old = Results::load(&[old])?;
    let comparison = match new {
        Some(new) => compare(&old, &Results::load(&[new])?, rules.tolerance())?,
        None => compare_history(&old, since.as_deref(), rules.tolerance())?,
    };
    rules.judge(&comparison)
}

impl Rules {
    pub fn tolerance(&self) -> Tolerance {
        self.tolerance.unwrap_or_default()
    }

    /// Prints the verdict, and fails if it is bad.
    pub fn judge(&self, comparison: &Comparison) -> Result<(), Exit> {
        let Comparison { summary, regressions, uncompared, warnings } = comparison;
        if self.tolerance().may_lack_percent_sign {
            warn(
                "--tolerance is a share, so 10 allows 1000% more time: write 10% for ten per cent",
            );
        }
        warnings.iter().for_each(warn);
        let verdict = match (regressions.is_empty(), uncompared.is_empty(), self.strict) {
            (false, ..) => &regressions.join("\n"),
            (true, true, _) => "None is worse.",
            (true, false, true) => "Some times were not compared, which --strict does not allow.",
            (true, false, false) => {
                "What was compared has passed, but some times were not compared. --strict fails on that."
            }
        };
        print(|out| {
            [summary]
                .into_iter()
                .chain(uncompared)
                .try_for_each(|lines| writeln!(out, "{lines}"))?;
            writeln!(out, "{verdict}")
        })?;
        let has_passed = regressions.is_empty() && (uncompared.is_empty() || !self.strict);
        if has_passed { Ok(()) } else { Err(Exit::Failed) }
    }
}
