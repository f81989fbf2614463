//! Whole numbers that a double cannot hold.
//!
//! Above 2^53 the doubles are more than 1 apart. Times in nanoseconds are that large, so different ones
//! may be read as equal, and a forest that is proven for the doubles may be wrong for the file.

use super::error::excerpt;

/// Every whole number below this is a double.
const FIRST_GAP: f64 = (1_u64 << 53) as f64;

/// The first numbers in a file that were rounded.
#[derive(Clone, Debug, Default)]
pub(super) struct RoundedNumbers {
    /// At most two different spellings, since one of them may be the value of `--absent`.
    first: Vec<(Vec<u8>, f64)>,
}

impl RoundedNumbers {
    /// Records `text` if it was rounded when it was read as `number`.
    #[inline]
    pub fn check(&mut self, text: &[u8], number: f64) {
        if is_large(number) && self.is_new(text) && is_rounded(text, number) {
            self.first.push((text.to_vec(), number));
        }
    }

    fn is_new(&self, text: &[u8]) -> bool {
        self.first.len() < 2 && self.first.iter().all(|(earlier, _)| earlier != text)
    }

    /// Adds those of a later part of the file.
    pub fn extend(&mut self, later: &Self) {
        later.first.iter().for_each(|(text, number)| self.check(text, *number));
    }

    /// A number that stands for no edge, such as the greatest 64-bit integer, may be rounded without harm.
    pub fn warning(&self, absent: Option<&str>) -> Option<String> {
        let absent = absent.unwrap_or_default().trim().as_bytes();
        let (text, number) = self.first.iter().find(|(text, _)| text != absent)?;
        Some(warning(text, *number))
    }
}

/// Whether `number` may have been rounded. It is true of NaN, so that a fast path needs one test for both.
#[inline(always)]
pub(super) fn is_large(number: f64) -> bool {
    let is_small = number.abs() < FIRST_GAP;
    !is_small
}

/// What to tell the user if `text` has lost its last digits by being read as `number`.
#[cfg(feature = "cli")]
pub fn rounding_warning(text: &str, number: f64) -> Option<String> {
    let text = text.as_bytes();
    (is_large(number) && is_rounded(text, number)).then(|| warning(text, number))
}

fn warning(text: &[u8], number: f64) -> String {
    format!(
        "{} is rounded to {number:.0}, since a double cannot hold every whole number above 2^53. Different \
         weights may become equal, so the forest may be wrong even if it is called certain: subtract a \
         common base from all weights and limits",
        excerpt(text)
    )
}

/// Whether `text` gives every digit down to the units, and the large `number` has other digits.
///
/// Text such as `1e300` or `1.25e17` stops before the units, as a printed double does, and loses nothing
/// that its writer knew. Signs and the marks between thousands are ignored.
#[inline]
fn is_rounded(text: &[u8], number: f64) -> bool {
    let size = number.abs();
    size.is_finite()
        && !lacks_units(text, size)
        && !is_exact_integer(text, size)
        && has_other_digits(text, size)
}

/// A quick test for most printed doubles: whether `text` is too short to have all the whole digits of `size`.
#[inline]
fn lacks_units(text: &[u8], size: f64) -> bool {
    let most_digits = match text {
        [_, b'.', fraction @ .., b'e' | b'E', b'+', _, _]
        | [_, b'.', fraction @ .., b'e' | b'E', _, _] => fraction.len() + 1,
        _ => text.len(),
    };
    // A number of n digits is at most 10^n, and so below 2^(10n/3).
    let binary_exponent = (size.to_bits() >> 52) as usize - 1023;
    3 * binary_exponent > 10 * most_digits
}

/// A quick test for plain integers of up to 64 bits. Rounding moves one by at most 1024, so it shows in the
/// last four digits.
#[inline]
fn is_exact_integer(text: &[u8], size: f64) -> bool {
    let digits = text.strip_prefix(b"-").unwrap_or(text);
    let whole = size as u64;
    let digit = |unit: u64| b'0' + (whole / unit % 10) as u8;
    let last_four = [digit(1000), digit(100), digit(10), digit(1)];
    size < u64::MAX as f64
        && digits.len() == whole.ilog10() as usize + 1
        && digits.ends_with(&last_four)
}

#[inline(never)]
fn has_other_digits(text: &[u8], size: f64) -> bool {
    let mantissa = text.iter().take_while(|byte| !b"eEdD".contains(byte));
    let digits = mantissa.filter(|byte| byte.is_ascii_digit()).skip_while(|&&digit| digit == b'0');
    let exact = exact_digits(size);
    let mut digits = digits.copied();
    let whole: Vec<u8> = digits.by_ref().take(exact.len()).collect();
    // A number that starts with nines may be rounded up to one with a digit more.
    let has_carry = whole.starts_with(b"9") && exact.starts_with('1');
    let has_units = whole.len() + usize::from(has_carry) >= exact.len();
    has_units && (whole != exact.as_bytes() || digits.any(|digit| digit != b'0'))
}

fn exact_digits(number: f64) -> String {
    // Printing an integer is many times faster than printing a double exactly.
    if number < u128::MAX as f64 { (number as u128).to_string() } else { format!("{number:.0}") }
}
