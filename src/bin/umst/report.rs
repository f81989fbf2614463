//! `umst report`.

use std::path::{Path, PathBuf};

use crate::study::{Export, Results, write_report};

use crate::exit::{Exit, note};
use crate::output::print;

#[derive(clap::Args)]
pub struct Args {
    /// Folders that `umst study` wrote; those without dates, older versions first
    #[arg(value_name = "DIR", required = true)]
    folders: Vec<PathBuf>,
    /// The folder for results.csv and report.html, to whose results these are added
    /// [default: the one DIR, or else umst-report]
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    /// Print the newest results as bencher, github, markdown or latex, and write no file
    #[arg(long, value_name = "KIND", conflicts_with = "out")]
    export: Option<Export>,
}

pub fn run(args: Args) -> Result<(), Exit> {
    if let Some(export) = args.export {
        let results = Results::load_oldest_first(&args.folders)?;
        results.gaps().into_iter().chain(Export::omissions(&results)).for_each(note);
        return print(|out| write!(out, "{}", export.of(&results)));
    }
    let out = args.out.unwrap_or_else(|| match &args.folders[..] {
        [only] => only.clone(),
        _ => "umst-report".into(),
    });
    publish(&Results::load_into(&args.folders, &out)?, &out)
}

/// Writes the merged rows and the report, and says where they are.
pub fn publish(results: &Results, folder: &Path) -> Result<(), Exit> {
    results.gaps().into_iter().for_each(note);
    let rows = results.save(folder)?;
    let report = write_report(results, folder)?;
    print(|out| writeln!(out, "results  {}\nreport   {}", rows.display(), report.display()))
}
