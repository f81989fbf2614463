//! The CSV files of a study. Each line starts with the version of its format.

use std::fs::File;
use std::io::Write;
use std::path::Path;

use csv::StringRecord;
use serde::Serialize;
use serde::de::DeserializeOwned;

use super::StudyError;
use umst::io::replace_file;

/// The format that this release writes. It must read this one and every earlier one, so a column
/// that a later format adds needs `#[serde(default)]`.
pub const FORMAT: u32 = 3;

/// A line, with the header that names its cells.
pub struct CsvLine<'a> {
    header: &'a StringRecord,
    cells: &'a StringRecord,
}

impl CsvLine<'_> {
    /// Takes the columns that `T` has, and leaves the others.
    pub fn take<T: DeserializeOwned>(&self) -> csv::Result<T> {
        self.cells.deserialize(Some(self.header))
    }
}

/// Reads the lines that are complete. A last one without its end was cut off while being written.
pub fn read<T>(
    path: &Path,
    row: impl Fn(&CsvLine) -> csv::Result<T>,
) -> Result<Vec<T>, StudyError> {
    let bytes = std::fs::read(path).map_err(|error| StudyError::in_file(path, error))?;
    let complete = bytes.iter().rposition(|&byte| byte == b'\n').map_or(0, |last| last + 1);
    let rows = if complete == 0 && !b"format,".starts_with(&bytes[..bytes.len().min(7)]) {
        Err(FOREIGN.into())
    } else {
        parse(&bytes[..complete], row)
    };
    rows.map_err(|message| StudyError::in_file(path, message))
}

const FOREIGN: &str =
    "this is not a file of a study, whose first column is `format`: move it out of the folder";

fn parse<T>(bytes: &[u8], row: impl Fn(&CsvLine) -> csv::Result<T>) -> Result<Vec<T>, String> {
    let damaged = |error: csv::Error| format!("{error}: fix or delete that line");
    let mut reader = csv::Reader::from_reader(bytes);
    let header = reader.headers().map_err(damaged)?.clone();
    if header.get(0).is_some_and(|name| name != "format") {
        return Err(FOREIGN.into());
    }
    let rows = reader.records().map(|cells| {
        let cells = cells.map_err(damaged)?;
        if cells[0].parse().is_ok_and(|format: u32| format > FORMAT) {
            return Err(format!("format {} is newer than this umst: upgrade umst", &cells[0]));
        }
        row(&CsvLine { header: &header, cells: &cells }).map_err(damaged)
    });
    rows.collect()
}

/// Replaces the file whole, or not at all.
pub fn write(path: &Path, rows: impl IntoIterator<Item: Serialize>) -> Result<(), StudyError> {
    keep_torn_line(path).map_err(|error| StudyError::in_file(path, error))?;
    let written = replace_file(path, |out| {
        let mut writer = csv::Writer::from_writer(out);
        rows.into_iter().try_for_each(|row| writer.serialize(row))?;
        writer.flush()
    });
    written.map_err(|error| StudyError::in_file(path, error))
}

/// A last line without a line end is not read, since it may have been cut off. But an editor may have saved a
/// complete one so, and it is therefore copied to a `.torn` file before `path` is replaced.
fn keep_torn_line(path: &Path) -> std::io::Result<()> {
    let bytes = std::fs::read(path).unwrap_or_default();
    match bytes.iter().rposition(|&byte| byte == b'\n').map(|last| &bytes[last + 1..]) {
        None | Some([]) => Ok(()),
        Some(torn) => {
            let mut file =
                File::options().create(true).append(true).open(path.with_extension("torn"))?;
            file.write_all(&[torn, b"\n"].concat())
        }
    }
}

/// For `#[serde(with)]`: a number whose cell is empty where it is NaN.
pub mod optional {
    use serde::{Deserialize, Deserializer, Serialize, Serializer};

    pub fn serialize<S: Serializer>(number: &f64, out: S) -> Result<S::Ok, S::Error> {
        (!number.is_nan()).then_some(number).serialize(out)
    }

    pub fn deserialize<'de, D: Deserializer<'de>>(input: D) -> Result<f64, D::Error> {
        Ok(Option::deserialize(input)?.unwrap_or(f64::NAN))
    }
}

/// For `#[serde(with)]`: a name that a spreadsheet shows as it is, and never runs.
pub mod text {
    use serde::{Deserialize, Deserializer, Serializer};

    pub fn serialize<S: Serializer>(name: &str, out: S) -> Result<S::Ok, S::Error> {
        out.serialize_str(&umst::io::text_cell(name))
    }

    pub fn deserialize<'de, D: Deserializer<'de>>(input: D) -> Result<String, D::Error> {
        let cell = String::deserialize(input)?;
        let quoted = cell.strip_prefix("=\"").and_then(|rest| rest.strip_suffix('"'));
        Ok(quoted.map(umst::io::formula_text).unwrap_or(cell))
    }
}
