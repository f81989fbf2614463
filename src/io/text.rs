//! Text in blocks of whole lines, so that a long list is never held in full.
//!
//! A line ends with LF, CRLF or CR, and one file may mix them.

use std::io::Read;

use memchr::{memchr_iter, memchr2, memrchr2};

use super::decode::Bytes;
use super::error::{ReadError, ReadErrorKind};
use super::limits::{MAX_LINE_BYTES, reserve_text};
use crate::tuning::reading::BLOCK_BYTES;

const DOS_END_OF_FILE: u8 = 0x1a;

/// The part of a file that has not been handed out.
pub(super) struct Text<'a> {
    /// `None` after the end: a terminal would wait for more if it were asked again.
    bytes: Option<Bytes<'a>>,
    /// What was read past the end of the last block.
    ahead: Vec<u8>,
    /// How many lines at the top have been dropped.
    pub lines_above: u64,
}

impl<'a> Text<'a> {
    pub fn new(bytes: Bytes<'a>) -> Self {
        Self { bytes: Some(bytes), ahead: Vec::new(), lines_above: 0 }
    }

    pub fn of(bytes: &'a [u8], lines_above: u64) -> Self {
        Self { lines_above, ..Self::new(Box::new(bytes)) }
    }

    /// Drops the first `count` lines and the blank ones after them. Returns a copy of the next block, from
    /// which the format is guessed.
    pub fn head(&mut self, count: usize) -> Result<Vec<u8>, ReadError> {
        loop {
            let block = self.peek().map_err(|error| error.after(self.lines_above, 0))?;
            let mut rest = &block[..];
            let lines = &mut self.lines_above;
            while *lines < count as u64 && !rest.is_empty() {
                rest = split_line(rest).1;
                *lines += 1;
            }
            match block.len() - skip_blank_lines(rest, lines).len() {
                0 if *lines >= count as u64 => return Ok(block),
                0 => {
                    return Err(ReadError::usage(format!(
                        "--skip {count} is past the file's {lines} lines"
                    )));
                }
                dropped => self.skip(dropped),
            }
        }
    }

    /// All of the text, for a file that must be read in more than one way.
    pub fn into_bytes(mut self) -> Result<Vec<u8>, ReadError> {
        let mut all = Vec::new();
        let mut block = Vec::new();
        loop {
            let lines_above = self.lines_above;
            let lines = || lines_above + count_lines(&all);
            self.next_block(&mut block, whole_lines).map_err(|error| error.after(lines(), 0))?;
            if block.is_empty() {
                return Ok(all);
            }
            reserve_text(&mut all, block.len())?;
            all.extend(&block);
        }
    }

    /// A copy of the next block, which stays unread.
    pub fn peek(&mut self) -> Result<Vec<u8>, ReadError> {
        let mut block = Vec::new();
        self.next_block(&mut block, whole_lines)?;
        self.ahead = [&block[..], &self.ahead[..]].concat();
        Ok(block)
    }

    /// Passes over the first `bytes` bytes of the block that was peeked at.
    pub fn skip(&mut self, bytes: usize) {
        self.ahead.drain(..bytes);
    }

    /// Whether the end of the file has been seen.
    pub fn is_all_in_memory(&self) -> bool {
        self.bytes.is_none()
    }

    /// Fills `block` with the next whole rows, and leaves it empty at the end of the file. `whole` returns the
    /// length of the complete rows at the start of a text.
    pub fn next_block(
        &mut self,
        block: &mut Vec<u8>,
        whole: impl Fn(&[u8]) -> usize,
    ) -> Result<(), ReadError> {
        block.clear();
        block.append(&mut self.ahead);
        while let Some(bytes) = &mut self.bytes {
            // Doubling keeps the searches through a long line linear.
            let wanted =
                BLOCK_BYTES.max(block.len()).min((MAX_LINE_BYTES + 2).saturating_sub(block.len()));
            block.reserve(wanted);
            if bytes.take(wanted as u64).read_to_end(block)? < wanted {
                self.bytes = None;
                block.pop_if(|last| *last == DOS_END_OF_FILE);
            } else if let end @ 1.. = whole(block) {
                self.ahead.extend(block.drain(end..));
                break;
            } else if block.len() > MAX_LINE_BYTES {
                return Err(too_long().on_line(1));
            }
        }
        Ok(())
    }

    /// Calls `each` with every line that is not blank, trimmed, and adds the line to its errors.
    pub fn for_each_line(
        self,
        mut each: impl FnMut(&str) -> Result<(), ReadError>,
    ) -> Result<(), ReadError> {
        self.for_all_lines(|line| if line.is_empty() { Ok(()) } else { each(line) })
    }

    /// Like [`Self::for_each_line`], but blank lines are passed on too.
    pub fn for_all_lines(
        mut self,
        mut each: impl FnMut(&str) -> Result<(), ReadError>,
    ) -> Result<(), ReadError> {
        let mut block = Vec::new();
        let mut number = self.lines_above;
        loop {
            self.next_block(&mut block, whole_lines).map_err(|error| error.after(number, 0))?;
            if block.is_empty() {
                return Ok(());
            }
            for line in lines_of(&block).map(<[u8]>::trim_ascii) {
                number += 1;
                // The strict check is much the faster on ASCII.
                let line =
                    str::from_utf8(line).map_or_else(|_| String::from_utf8_lossy(line), Into::into);
                each(&line).map_err(|error| error.on_line(number))?;
            }
        }
    }
}

fn too_long() -> ReadError {
    let message = format!(
        "the line is longer than the limit of {} MiB: break it up, or close its open quote",
        MAX_LINE_BYTES >> 20
    );
    ReadError::new(ReadErrorKind::TooLarge, message)
}

/// The length of the lines that are certainly complete. A final CR may be half of a CRLF.
pub(super) fn whole_lines(text: &[u8]) -> usize {
    memrchr2(b'\n', b'\r', text.strip_suffix(b"\r").unwrap_or(text)).map_or(0, |end| end + 1)
}

/// The first line without its end, and the text after it.
pub(super) fn split_line(text: &[u8]) -> (&[u8], &[u8]) {
    let (line, rest) = text.split_at(memchr2(b'\n', b'\r', text).unwrap_or(text.len()));
    (line, after_line_end(rest).unwrap_or(rest))
}

/// What follows the line end that `text` starts with. The end of the text ends a line too.
#[inline]
pub(super) fn after_line_end(text: &[u8]) -> Option<&[u8]> {
    match text {
        [b'\r', b'\n', rest @ ..] | [b'\n' | b'\r', rest @ ..] | rest @ [] => Some(rest),
        _ => None,
    }
}

pub(super) fn count_lines(text: &[u8]) -> u64 {
    let lone_returns = memchr_iter(b'\r', text).filter(|at| text.get(at + 1) != Some(&b'\n'));
    let is_open = text.last().is_some_and(|last| !b"\r\n".contains(last));
    (memchr_iter(b'\n', text).count() + lone_returns.count()) as u64 + u64::from(is_open)
}

/// What follows the blank lines that `text` starts with. Their number is added to `lines`.
pub(super) fn skip_blank_lines<'a>(text: &'a [u8], lines: &mut u64) -> &'a [u8] {
    let end = match text.iter().position(|byte| !matches!(byte, b' ' | b'\t' | b'\r' | b'\n')) {
        Some(0) => return text,
        Some(first) => whole_lines(&text[..=first]),
        None => text.len(),
    };
    *lines += count_lines(&text[..end]);
    &text[end..]
}

/// The lines of `text` that are not blank, with their numbers.
pub(super) fn filled_lines(mut text: &[u8]) -> impl Iterator<Item = (u64, &[u8])> + Clone {
    let mut number = 0;
    std::iter::from_fn(move || {
        let (line, rest) = split_line(skip_blank_lines(text, &mut number));
        text = rest;
        number += 1;
        (!line.is_empty()).then_some((number, line))
    })
}

/// The lines of `text`, without their ends.
pub(super) fn lines_of(mut text: &[u8]) -> impl Iterator<Item = &[u8]> + Clone {
    std::iter::from_fn(move || {
        let line;
        (line, text) = (!text.is_empty()).then(|| split_line(text))?;
        Some(line)
    })
}
