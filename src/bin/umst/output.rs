//! The flags that say where a result goes.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use umst::Instance;
use umst::io::{replace_file, write_dot, write_edges};

use crate::exit::Exit;
use crate::record::ResultRecord;
use crate::summary;

pub const STANDARD_OUTPUT: &str = "-";

#[derive(clap::Args)]
#[command(next_help_heading = "Output")]
pub struct Output {
    /// Print the result as one JSON object, in place of the summary
    #[arg(long)]
    pub json: bool,
    /// Write the edges of the forest as CSV
    #[arg(long, value_name = "FILE")]
    tree: Option<PathBuf>,
    /// Write the queried edges and their answers as CSV
    #[arg(long, value_name = "FILE")]
    queries: Option<PathBuf>,
    /// Write a Graphviz picture of the tree, the queries and the untouched edges
    #[arg(long, value_name = "FILE")]
    dot: Option<PathBuf>,
}

/// Which outputs of a record were written.
pub struct Delivery {
    pub outcome: Result<(), Exit>,
    /// Whether the JSON object was printed whole.
    pub has_json: bool,
    /// Whether the file of the queries was written whole.
    pub has_queries: bool,
}

impl Output {
    /// Refuses, before any query is paid for, outputs that cannot be written or would destroy one
    /// of the files to `keep`.
    pub fn check<'a>(&self, keep: impl Iterator<Item = &'a PathBuf>) -> Result<(), Exit> {
        let mut taken: Vec<PathBuf> = keep.filter_map(|path| resolve(path).ok()).collect();
        if self.streams() + usize::from(self.json) > 1 {
            return Err(Exit::usage("only one output can go to standard output: name a file"));
        }
        for path in self.files().filter(|&path| path.as_os_str() != STANDARD_OUTPUT) {
            let place = resolve(path).map_err(|error| {
                Exit::in_file(path, format!("{error}: choose a file in a folder that exists"))
            })?;
            if place.is_dir() {
                return Err(Exit::in_file(path, "this is a folder: name a file in it"));
            }
            if taken.contains(&place) && (place.is_file() || !place.exists()) {
                return Err(Exit::in_file(path, "this run uses it already: choose another name"));
            }
            taken.push(place);
        }
        Ok(())
    }

    /// Prints the record and writes the files. If one output fails, the others are still written.
    pub fn deliver(&self, instance: &Instance, record: &ResultRecord) -> Delivery {
        let answers = &record.answers;
        let printed = self.print(instance, record);
        let queries =
            save(&self.queries, |out| write_edges(out, instance, &record.queried, answers));
        let has_json = self.json && matches!(printed, Ok(true));
        let has_queries = matches!(queries, Ok(true));
        let mut outcomes = vec![printed, queries];
        if let Some(tree) = record.forest.as_ref().map(|forest| &forest.tree) {
            outcomes.push(save(&self.tree, |out| write_edges(out, instance, tree, answers)));
            outcomes.push(save(&self.dot, |out| write_dot(out, instance, tree, answers)));
        }
        let outcome = outcomes.into_iter().try_for_each(|outcome| outcome.map(drop));
        Delivery { outcome, has_json, has_queries }
    }

    fn print(&self, instance: &Instance, record: &ResultRecord) -> Result<bool, Exit> {
        if self.json {
            write_whole(STANDARD_OUTPUT.as_ref(), |out| write_json(out, record))
        } else if self.streams() > 0 {
            Ok(summary::write(&mut io::stderr(), instance, record).is_ok())
        } else {
            write_whole(STANDARD_OUTPUT.as_ref(), |out| summary::write(out, instance, record))
        }
    }

    fn files(&self) -> impl Iterator<Item = &PathBuf> {
        [&self.tree, &self.queries, &self.dot].into_iter().flatten()
    }

    /// How many of the files are standard output.
    fn streams(&self) -> usize {
        self.files()
            .filter(|&path| path == Path::new(STANDARD_OUTPUT) || path == Path::new("/dev/stdout"))
            .count()
    }
}

/// Writes to a file or stream, and returns whether all of it arrived. A reader that has gone is no
/// error, but it has not got everything.
pub fn write_whole(
    path: &Path,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<bool, Exit> {
    if path != Path::new(STANDARD_OUTPUT) {
        crate::signals::clean_up_on_signal();
    }
    let mut is_whole = false;
    let written = replace_file(path, |out| {
        write(out).and_then(|()| out.flush()).inspect(|()| is_whole = true)
    });
    let name = if path == Path::new(STANDARD_OUTPUT) { "standard output".as_ref() } else { path };
    written.map(|()| is_whole).map_err(|error| Exit::in_file(name, error))
}

/// Writes to standard output.
pub fn print(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<(), Exit> {
    write_whole(STANDARD_OUTPUT.as_ref(), write).map(drop)
}

pub fn print_json(value: &impl serde::Serialize) -> Result<(), Exit> {
    print(|out| write_json(out, value))
}

fn write_json(out: &mut dyn Write, value: &impl serde::Serialize) -> io::Result<()> {
    serde_json::to_writer(&mut *out, value)?;
    writeln!(out)
}

fn save(
    path: &Option<PathBuf>,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<bool, Exit> {
    path.as_ref().map_or(Ok(false), |path| write_whole(path, write))
}

/// The absolute name of a file that may not exist yet.
fn resolve(path: &Path) -> io::Result<PathBuf> {
    path.canonicalize().or_else(|error| {
        let path = std::path::absolute(path)?;
        let (folder, name) = path.parent().zip(path.file_name()).ok_or(error)?;
        Ok(folder.canonicalize()?.join(name))
    })
}
