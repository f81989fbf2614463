//! The CSV files of a study. Each line starts with the version of its format.

use std::path::Path;

use serde::Serialize;
use serde::de::DeserializeOwned;

use super::Fault;
use crate::io::replace_file;

/// The format that this release writes. It reads this one and every earlier one.
///
/// A new column with a default needs no new format: readers skip columns that they do not know.
pub const FORMAT: u32 = 1;

pub fn read<T: DeserializeOwned>(path: &Path) -> Result<Vec<T>, Fault> {
    let bytes = std::fs::read(path).map_err(|error| Fault::in_file(path, error))?;
    parse(&bytes).map_err(|message| Fault::in_file(path, message))
}

fn parse<T: DeserializeOwned>(bytes: &[u8]) -> Result<Vec<T>, String> {
    let damaged = |error: csv::Error| format!("{error}: mend or delete that line");
    let mut reader = csv::Reader::from_reader(bytes);
    let header = reader.headers().map_err(damaged)?.clone();
    if header.get(0).is_some_and(|name| name != "format") {
        return Err("these are not a study's results, whose first column is `format`".into());
    }
    let rows = reader.records().map(|record| {
        let record = record.map_err(damaged)?;
        if record[0].parse().is_ok_and(|format: u32| format > FORMAT) {
            let format = &record[0];
            return Err(format!("format {format} is newer than this umst reads: upgrade umst"));
        }
        record.deserialize(Some(&header)).map_err(damaged)
    });
    rows.collect()
}

/// Replaces the file whole, or not at all.
pub fn write<T: Serialize>(path: &Path, rows: &[T]) -> Result<(), Fault> {
    let written = replace_file(path, |out| {
        let mut writer = csv::Writer::from_writer(out);
        rows.iter().try_for_each(|row| writer.serialize(row))?;
        writer.flush()
    });
    written.map_err(|error| Fault::in_file(path, error))
}

/// For `#[serde(with)]`: a name that a spreadsheet shows as it is, and never runs.
pub mod text {
    use serde::{Deserialize, Deserializer, Serializer};

    pub fn serialize<S: Serializer>(name: &str, out: S) -> Result<S::Ok, S::Error> {
        out.serialize_str(&crate::io::text_cell(name))
    }

    pub fn deserialize<'de, D: Deserializer<'de>>(input: D) -> Result<String, D::Error> {
        let cell = String::deserialize(input)?;
        let quoted = cell.strip_prefix("=\"").and_then(|rest| rest.strip_suffix('"'));
        Ok(quoted.map(|name| name.replace("\"\"", "\"")).unwrap_or(cell))
    }
}
