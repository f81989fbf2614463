//! From labels to vertices.
//!
//! Labels are text, but most large files use plain decimal numbers. Such a label is its own *key*,
//! and needs no hashing. Any other label is a *name*, and its key is `NAMED` plus its index.

use std::borrow::Cow;
use std::hash::{BuildHasher, RandomState};
use std::ops::Range;

use encoding_rs::WINDOWS_1252;
use hashbrown::HashTable;
use unicode_normalization::UnicodeNormalization;
use xxhash_rust::xxh3::xxh3_64_with_seed;

use crate::model::instance::{Instance, Labels};

/// Numbers of up to 8 digits are keys, so a bit for each of them takes at most 12.5 MB.
pub(super) const NAMED: u32 = 100_000_000;

/// The number of up to 8 digits that `text` starts with, and its length. It stops after a leading zero, so
/// that `007` is not taken whole and stays a name, apart from `7`.
#[inline]
pub(super) fn leading_number(text: &[u8]) -> Option<(u32, usize)> {
    let mut number = 0;
    let mut length = 0;
    while let Some(digit @ b'0'..=b'9') = text.get(length).filter(|_| length < 8) {
        number = number * 10 + u32::from(digit - b'0');
        length += 1;
        if number == 0 {
            break;
        }
    }
    (length > 0).then_some((number, length))
}

/// The text of a cell: UTF-8 if it can be, and else Windows-1252.
pub(super) fn decoded(cell: &[u8]) -> Cow<'_, str> {
    str::from_utf8(cell)
        .map_or_else(|_| WINDOWS_1252.decode_without_bom_handling(cell).0, Cow::from)
}

/// The label in a cell, without invisible padding or a spreadsheet's `="..."`, and composed (NFC).
pub(super) fn label(cell: &[u8]) -> Cow<'_, str> {
    let text = decoded(cell);
    let is_padding =
        |c: char| c.is_whitespace() || c.is_control() || c == '\u{feff}' || c == '\u{200b}';
    let trimmed = text.trim_matches(is_padding);
    match trimmed.strip_prefix("=\"").and_then(|rest| rest.strip_suffix('"')) {
        Some(inside) => formula_text(inside.trim_matches(is_padding)).nfc().collect(),
        None if text.is_ascii() && trimmed.len() == text.len() => text,
        None => trimmed.nfc().collect(),
    }
}

/// The text within a formula's outer quotes, where `""` is a quote and `"&"` joins two pieces.
pub fn formula_text(mut inside: &str) -> String {
    let mut text = String::new();
    while let Some((piece, rest)) = inside.split_once('"') {
        text.push_str(piece);
        inside = rest.strip_prefix("&\"").unwrap_or_else(|| {
            text.push('"');
            rest.strip_prefix('"').unwrap_or(rest)
        });
    }
    text + inside
}

/// A list of names, stored one after another in a single string.
#[derive(Default)]
pub(super) struct NameList(pub Labels);

impl NameList {
    /// Adds a name, and returns its key in this list.
    pub fn push(&mut self, name: &str) -> u32 {
        self.0.text.push_str(name);
        self.0.ends.push(self.0.text.len());
        NAMED + (self.0.ends.len() - 1) as u32
    }

    pub fn get(&self, key: u32) -> &str {
        &self.0.text[self.range(key)]
    }

    /// A name as bytes. Slicing the string would check its character boundaries, which is a cache miss.
    fn bytes(&self, key: u32) -> &[u8] {
        &self.0.text.as_bytes()[self.range(key)]
    }

    fn range(&self, key: u32) -> Range<usize> {
        let index = (key - NAMED) as usize;
        (if index == 0 { 0 } else { self.0.ends[index - 1] })..self.0.ends[index]
    }

    pub fn keys(&self) -> Range<u32> {
        NAMED..NAMED + self.0.ends.len() as u32
    }
}

/// The distinct names of a file, in order of appearance.
pub(super) struct Names {
    list: NameList,
    /// The hash and the key of each name.
    keys: HashTable<(u32, u32)>,
    /// Random, so that no file can be made to collide.
    seed: u64,
}

impl Names {
    pub fn new() -> Self {
        Self {
            list: NameList::default(),
            keys: HashTable::new(),
            seed: RandomState::new().hash_one(0),
        }
    }

    /// The key of each of these names, which are added if they are new.
    ///
    /// A lookup misses the cache in the table, and again in the text. Each step is done for all
    /// names before the next, so that the misses of different names overlap.
    pub fn keys_of(&mut self, names: &NameList) -> Vec<u32> {
        let hash = |key| xxh3_64_with_seed(names.bytes(key), self.seed) as u32;
        let hashes: Vec<u32> = names.keys().map(hash).collect();
        let likely = |&hash: &u32| {
            self.keys.find(widened(hash), |entry| entry.0 == hash).map(|entry| entry.1)
        };
        let keys: Vec<Option<u32>> = hashes.iter().map(likely).collect();
        let texts: Vec<&[u8]> =
            keys.iter().map(|key| key.map_or(&[][..], |key| self.list.bytes(key))).collect();
        let is_same: Vec<bool> = texts
            .into_iter()
            .zip(names.keys())
            .map(|(text, key)| text == names.bytes(key))
            .collect();
        let key = |(index, key): (usize, Option<u32>)| {
            let name = || names.get(NAMED + index as u32);
            key.filter(|_| is_same[index]).unwrap_or_else(|| self.key(name(), hashes[index]))
        };
        keys.into_iter().enumerate().map(key).collect()
    }

    fn key(&mut self, name: &str, hash: u32) -> u32 {
        let Self { list, keys, .. } = self;
        let is_same = |&(other, key): &(u32, u32)| other == hash && list.get(key) == name;
        let entry = keys.entry(widened(hash), is_same, |entry| widened(entry.0));
        entry.or_insert_with(|| (hash, list.push(name))).get().1
    }

    pub fn len(&self) -> usize {
        self.keys.len()
    }

    pub fn contains(&self, name: &str) -> bool {
        let hash = xxh3_64_with_seed(name.as_bytes(), self.seed) as u32;
        self.keys.find(widened(hash), |&(_, key)| self.list.get(key) == name).is_some()
    }

    /// Replaces the keys in `instance` by vertices: numbers in ascending order, and then names. The
    /// `declared` numbers are vertices even if they have no edge.
    pub fn number_vertices(self, instance: &mut Instance, declared: Range<u32>) {
        let used = instance.sources.iter().chain(&instance.targets).copied();
        let numbers = NumberSet::of(used.chain(declared));
        let count = numbers.len();
        instance.vertices = count + self.list.keys().len() as u32;
        let ends = [&mut instance.sources, &mut instance.targets].into_iter();
        let first = numbers.iter().next().unwrap_or(0);
        let is_a_range = numbers.rank(first + count) == count;
        if is_a_range && self.keys.is_empty() {
            ends.filter(|_| first > 0).flatten().for_each(|key| *key -= first);
            instance.labels.first = first;
            return;
        }
        for key in ends.flatten() {
            *key = if *key < NAMED { numbers.rank(*key) } else { count + (*key - NAMED) };
        }
        let mut labels = NameList::default();
        numbers.iter().for_each(|number| _ = labels.push(itoa::Buffer::new().format(number)));
        self.list.keys().for_each(|key| _ = labels.push(self.list.get(key)));
        instance.labels = labels.0;
    }
}

/// Repeats a stored 32-bit hash in both halves, since the table uses both the lowest and the highest bits.
fn widened(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}

/// The numbers that are used as labels.
struct NumberSet {
    bits: Vec<u64>,
    /// How many numbers come before each word of `bits`, and at the end how many there are.
    before: Vec<u32>,
}

impl NumberSet {
    fn of(keys: impl Iterator<Item = u32>) -> Self {
        let mut bits = Vec::new();
        keys.filter(|&key| key < NAMED).for_each(|number| {
            let word = number as usize / 64;
            if word >= bits.len() {
                bits.resize(word + 1, 0u64);
            }
            bits[word] |= 1 << (number % 64);
        });
        let mut before = vec![0];
        bits.iter().for_each(|word| before.push(before[before.len() - 1] + word.count_ones()));
        Self { bits, before }
    }

    fn len(&self) -> u32 {
        self.before[self.bits.len()]
    }

    /// How many numbers are less than `number`.
    fn rank(&self, number: u32) -> u32 {
        let word = number as usize / 64;
        let below =
            |bits: &u64| self.before[word] + (bits & ((1 << (number % 64)) - 1)).count_ones();
        self.bits.get(word).map_or(self.len(), below)
    }

    fn iter(&self) -> impl Iterator<Item = u32> {
        let words = (0..).zip(&self.bits).filter(|&(_, &bits)| bits != 0);
        words.flat_map(|(word, bits)| {
            (0..64).filter(move |bit| bits >> bit & 1 == 1).map(move |bit| 64 * word + bit)
        })
    }
}
