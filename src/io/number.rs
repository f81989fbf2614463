//! Numbers as spreadsheets, pandas and R write them.

use unicode_normalization::UnicodeNormalization;

use crate::io::error::{ReadError, excerpt};

/// The spellings of "no value". `nan` is not one: it is the trace of a failed computation.
const MISSING: [&str; 11] =
    ["", "na", "n/a", "#n/a", "<na>", "null", "none", "missing", "\\n", "-", "?"];

/// The bytes that the exact decimal form of any `f64` fits in. A longer cell is not worth a copy.
const LONGEST_NUMBER: usize = 2000;

/// How the numbers of a table are written.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Notation {
    /// With this decimal mark, as the table shows. The other mark is an error.
    Found(char),
    /// With this decimal mark, as the user says. The other mark may group thousands.
    Given(char),
    /// The cells are separated by semicolons, as in countries with a decimal comma, and no number shows the
    /// decimal mark. So `1.234` may be a fraction or over a thousand, and is refused.
    Ambiguous,
}

impl Notation {
    pub fn given(mark: char) -> Result<Self, ReadError> {
        match mark {
            '.' | ',' => Ok(Self::Given(mark)),
            _ => Err(ReadError::usage("--decimal must be `.` or `,`")),
        }
    }

    /// The notation of the first of `cells` that can be read in only one way.
    pub fn shown_by<'a>(cells: impl Iterator<Item = &'a [u8]>) -> Option<Self> {
        let reads = |cell, mark| matches!(Self::Given(mark).parse(cell), Ok(Some(_)));
        let mut marked = cells.filter(|cell| cell.contains(&b'.') || cell.contains(&b','));
        marked.find_map(|cell| match (reads(cell, '.'), reads(cell, ',')) {
            (true, false) => Some(Self::Found('.')),
            (false, true) => Some(Self::Found(',')),
            _ => None,
        })
    }

    /// The notation of a table with these cells where numbers should be, unless one is given.
    pub fn of<'a>(
        cells: impl Iterator<Item = &'a [u8]>,
        delimiter: u8,
        given: Option<char>,
    ) -> Result<Self, ReadError> {
        let usual = if delimiter == b';' { Self::Ambiguous } else { Self::Found('.') };
        given.map_or_else(|| Ok(Self::shown_by(cells).unwrap_or(usual)), Self::given)
    }

    /// The number that `text` starts with and its length, if it is written in the simplest way.
    #[inline(always)]
    pub fn leading(self, text: &[u8]) -> Option<(f64, usize)> {
        match self {
            Self::Found('.') | Self::Given('.') => fast_float2::parse_partial(text).ok(),
            _ => self.leading_without_point(text),
        }
    }

    /// The parser knows only the decimal point, so it gets a copy with a point in place of each comma. A mark
    /// that is not allowed becomes a space, where the parser stops.
    fn leading_without_point(self, text: &[u8]) -> Option<(f64, usize)> {
        const LONGEST: usize = 32;
        let comma = if self == Self::Ambiguous { b' ' } else { b'.' };
        let mut copy = [b' '; LONGEST];
        for (to, &from) in copy.iter_mut().zip(text) {
            *to = match from {
                b',' => comma,
                b'.' => b' ',
                _ => from,
            };
        }
        fast_float2::parse_partial(copy).ok().filter(|&(_, length)| length < LONGEST)
    }

    /// The number in `cell`, or `None` if it says that there is none.
    pub fn parse(self, cell: &[u8]) -> Result<Option<f64>, ReadError> {
        if let Some((number, length)) = self.leading(cell)
            && length == cell.len()
        {
            return Ok(Some(number));
        }
        let text = simplified(cell);
        if MISSING.contains(&&*text) {
            return Ok(None);
        }
        self.parse_simplified(&text).map(Some).ok_or_else(|| {
            let remedy = if is_number(cell) {
                "give --decimal . or --decimal , to say which mark is the decimal one"
            } else {
                "write it like -1234.5 or inf, with no unit, brackets or other text"
            };
            ReadError::value(format!("{} is not clearly a number: {remedy}", excerpt(cell)))
        })
    }

    fn parse_simplified(self, text: &str) -> Option<f64> {
        let (mark, groupers): (char, &[char]) = match self {
            Self::Given('.') => ('.', &[' ', '\'', ',']),
            Self::Given(mark) => (mark, &[' ', '\'', '.']),
            Self::Found(mark) => (mark, &[' ', '\'']),
            Self::Ambiguous if text.contains('.') && is_grouped(text, &['.']) => return None,
            Self::Ambiguous => ('.', &[' ', '\'']),
        };
        let (whole, fraction) = text.split_once(mark).unwrap_or((text, ""));
        let point = if whole.len() < text.len() { "." } else { "" };
        let whole = if is_grouped(whole, groupers) { &whole.replace(groupers, "") } else { whole };
        if whole.contains('.') {
            return None;
        }
        [whole, point, fraction].concat().parse().ok()
    }
}

/// Whether `cell` is a number in some notation.
pub(super) fn is_number(cell: &[u8]) -> bool {
    let text = simplified(cell);
    ['.', ','].into_iter().any(|mark| Notation::Given(mark).parse_simplified(&text).is_some())
}

/// Whether `cell` is a number with a decimal mark. A label such as arXiv's `0704.0001` is not, because no
/// program prints a number with such a leading zero.
pub(super) fn has_decimals(cell: &[u8]) -> bool {
    let is_padded = matches!(cell, [b'0', b'0'..=b'9', ..]);
    cell.iter().any(|byte| b".,".contains(byte)) && !is_padded && is_number(cell)
}

/// Whether `cell` is a number, or says that there is none.
pub(super) fn is_value(cell: &[u8]) -> bool {
    is_number(cell) || MISSING.contains(&&*simplified(cell))
}

/// Whether `cell` is text that cannot be a number, even a mistyped one.
pub(super) fn is_word(cell: &[u8]) -> bool {
    !is_value(cell) && !cell.first().is_some_and(u8::is_ascii_digit)
}

/// The number in a cell that holds only digits.
pub(super) fn whole(cell: &[u8]) -> Option<u64> {
    str::from_utf8(cell).ok().filter(|_| cell.iter().all(u8::is_ascii_digit))?.parse().ok()
}

/// Lower case, with ASCII for typographic signs, special spaces and full-width digits.
fn simplified(cell: &[u8]) -> String {
    if cell.len() > LONGEST_NUMBER {
        return "...".into();
    }
    let text = super::labels::decoded(cell).to_lowercase();
    if text.is_ascii() {
        return text;
    }
    // Full compatibility folding would read 10² as 102.
    let folded = text.chars().map(|letter| match letter {
        '−' | '–' => '-',
        '’' => '\'',
        '！'..='～' => letter.nfkc().next().unwrap_or(letter),
        _ if letter.is_whitespace() => ' ',
        _ => letter,
    });
    folded.collect::<String>().trim().replace('∞', "inf")
}

/// Whether `whole` is an integer whose digits stand in threes, as in `-12,345,678`.
fn is_grouped(whole: &str, groupers: &[char]) -> bool {
    let is_digits = |group: &str| group.bytes().all(|byte| byte.is_ascii_digit());
    let mut groups = whole.trim_start_matches(['-', '+']).split(groupers);
    let first = groups.next().unwrap_or("");
    let starts_well = (1..=3).contains(&first.len()) && is_digits(first) && !first.starts_with('0');
    starts_well && groups.all(|group| group.len() == 3 && is_digits(group))
}
