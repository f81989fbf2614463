//! Instances from files. The functions exist in every build, so that all builds share one ABI.

use std::ffi::c_char;
use std::mem::MaybeUninit;
use std::path::Path;

use super::instance::CInstance;
use super::pointers::{CText, check_reserved, cleared_output};
use super::status::{Fault, Status, guard};

/// Settles what a file leaves open. Start from zeros, which find everything from the content.
/// Each field is the flag of `umst solve` with the same name, and messages call it so.
#[repr(C)]
#[derive(Clone, Copy, Default)]
pub struct CReading {
    /// "csv", "edge-list", "distance-matrix", "tsplib", "dimacs", "steinlib", "matrix-market",
    /// "metis" or "pbbs".
    pub format: *const c_char,
    /// The columns of a table, such as "source,target,weight,_", where _ skips one.
    pub columns: *const c_char,
    /// The encoding of a file with no byte-order mark, such as "windows-1251".
    pub encoding: *const c_char,
    /// The ASCII character between the cells of a table. A space is any run of spaces and tabs.
    pub delimiter: c_char,
    /// The decimal mark of a table: '.' or ','.
    pub decimal: c_char,
    /// Whether TSPLIB's Euclidean distances keep their fractions.
    pub unrounded: bool,
    /// How far a weight may lie outside its limits.
    pub tolerance: f64,
    /// For a file of plain weights: each interval's width as a share of its weight. At 0 every
    /// edge is known. A file with limits of its own refuses any other width.
    pub width: f64,
    /// Where the weights lie in those intervals: "uniform" (or NULL), "extremal" or "drawn".
    pub placement: *const c_char,
    /// The seed of that placement.
    pub seed: u64,
    /// How many lines at the top of the file are passed over.
    pub skip: u32,
    /// Whether a row that starts with # or % is a comment: 'y' or 'n'.
    pub comments: c_char,
    /// Whether a pair that is listed in both directions is one edge.
    pub merge_mirrors: bool,
    /// A weight that means that there is no edge, such as "-1" or "NA". A number matches by its value.
    pub absent: *const c_char,
    /// Sets `maximize` in the instance's problem. Only then is a matrix of similarities read.
    pub maximize: bool,
    /// Zero.
    pub reserved: [u64; 5],
}

/// Reads an instance, to release with `umst_instance_free`, on `threads` threads (0: one for each
/// core). The file may be gzipped, "-" is standard input, and `reading` may be NULL.
///
/// A library built without its readers returns `UMST_ERROR_UNSUPPORTED`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn umst_read(
    path: *const c_char,
    reading: Option<&CReading>,
    threads: usize,
    instance: Option<&mut MaybeUninit<*mut CInstance>>,
) -> Status {
    guard(|| {
        let instance = cleared_output(instance, "instance")?;
        let reading = reading.copied().unwrap_or_default();
        check_reserved(&reading.reserved, "reading")?;
        // SAFETY: by the header's rules the path and each string of `reading` is NULL or a string.
        *instance = unsafe { read(&CText::new(path).path("path")?, &reading, threads) }?;
        Ok(())
    })
}

#[cfg(not(feature = "io"))]
unsafe fn read(_: &Path, _: &CReading, _: usize) -> Result<*mut CInstance, Fault> {
    let message = "this build of umst cannot read files: build it with -DUMST_READERS=ON";
    Err(Fault::new(Status::UmstErrorUnsupported, message))
}

/// # Safety
///
/// Each pointer in `reading` must be NULL or a terminated string.
#[cfg(feature = "io")]
unsafe fn read(path: &Path, reading: &CReading, threads: usize) -> Result<*mut CInstance, Fault> {
    use super::instance::{parsed, publish};
    use crate::io::{self, ReadErrorKind};

    // SAFETY: the caller vouches for the strings.
    let options = unsafe { reading.options(threads) }?;
    // SAFETY: likewise.
    let placement = unsafe { parsed(reading.placement, "reading.placement") }?;
    let fault = |status, text: &str| Fault::new(status, format!("{}: {text}", path.display()));
    let mut input = io::read(path, &options).map_err(|error| match error.kind {
        ReadErrorKind::Usage => fault(Status::UmstErrorUsage, &error.to_string()),
        _ => fault(Status::UmstErrorFile, &error.to_string()),
    })?;
    if reading.width != 0.0 {
        if input.has_intervals {
            let text = "the file has limits of its own: leave `reading.width` at 0";
            return Err(fault(Status::UmstErrorUsage, text));
        }
        let placement = placement.unwrap_or_default();
        crate::generate::widen(&mut input.instance, reading.width, placement, reading.seed)?;
    } else if !input.has_intervals {
        input.notes.push("every edge is known: set `reading.width` to give them intervals".into());
    }
    Ok(publish(input.instance, &input.notes))
}

#[cfg(feature = "io")]
impl CReading {
    /// # Safety
    ///
    /// Each pointer must be NULL or a terminated string.
    unsafe fn options(&self, threads: usize) -> Result<crate::io::ReadOptions, Fault> {
        use super::instance::parsed;

        let character = |given: c_char, name| match given.to_ne_bytes() {
            [0] => Ok(None),
            [byte] if byte.is_ascii() => Ok(Some(char::from(byte))),
            _ => Err(Fault::usage(format!("`{name}` is not ASCII: give an ASCII character or 0"))),
        };
        // SAFETY: the caller vouches for the strings.
        let format = unsafe { parsed(self.format, "reading.format") }?;
        // SAFETY: likewise.
        let columns = unsafe { parsed(self.columns, "reading.columns") }?;
        // SAFETY: likewise.
        let encoding = unsafe { parsed(self.encoding, "reading.encoding") }?;
        // SAFETY: likewise.
        let absent = unsafe { parsed(self.absent, "reading.absent") }?;
        Ok(crate::io::ReadOptions {
            format,
            columns,
            encoding,
            delimiter: character(self.delimiter, "reading.delimiter")?,
            decimal: character(self.decimal, "reading.decimal")?,
            unrounded: self.unrounded,
            tolerance: self.tolerance,
            threads,
            skip: self.skip as usize,
            comments: match character(self.comments, "reading.comments")? {
                None => None,
                Some(letter @ ('y' | 'n')) => Some(letter == 'y'),
                Some(_) => return Err(Fault::usage("`reading.comments` must be 'y', 'n' or 0")),
            },
            merge_mirrors: self.merge_mirrors,
            absent,
            maximize: self.maximize,
            soft_limits: false,
        })
    }
}
