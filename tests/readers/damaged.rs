//! Each sample, damaged at random. The seed is fixed, so a failure repeats.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::{Config, RngSeed, TestRunner};
use umst::io::{ReadOptions, read_from};

use crate::{file, gzip, samples, sound};

const SNIPPETS: &str = "\n \r \t \" , ; # % - 0 . \0 ü \u{feff} nan inf 1e999 4294967296 \
                        1000000000000 99999999999999999999 -1 END EOF";

#[derive(Clone, Debug)]
enum Damage {
    Set(u8),
    Insert(&'static str),
    Delete(usize),
    Repeat(usize),
    Cut,
}

fn damages() -> impl Strategy<Value = Vec<(Index, Damage)>> {
    let damage = prop_oneof![
        3 => any::<u8>().prop_map(Damage::Set),
        6 => select(SNIPPETS.split(' ').chain([" "]).collect::<Vec<_>>()).prop_map(Damage::Insert),
        3 => (1..12_usize).prop_map(Damage::Delete),
        2 => (1..40_usize).prop_map(Damage::Repeat),
        1 => Just(Damage::Cut),
    ];
    vec((any::<Index>(), damage), 1..4)
}

fn damaged(bytes: &[u8], damages: &[(Index, Damage)]) -> Vec<u8> {
    damages.iter().fold(bytes.to_vec(), |bytes, (at, damage)| {
        let (front, back) = bytes.split_at(at.index(bytes.len() + 1));
        let split = |length: usize| back.split_at(length.min(back.len()));
        match *damage {
            Damage::Set(byte) => [front, &[byte], split(1).1].concat(),
            Damage::Insert(text) => [front, text.as_bytes(), back].concat(),
            Damage::Delete(length) => [front, split(length).1].concat(),
            Damage::Repeat(length) => [front, split(length).0, back].concat(),
            Damage::Cut => front.to_vec(),
        }
    })
}

fn for_all<S: Strategy>(cases: u32, strategy: S, check: impl Fn(S::Value)) {
    let rng_seed = RngSeed::Fixed(1);
    let config = Config { cases, rng_seed, failure_persistence: None, ..Config::default() };
    let outcome = TestRunner::new(config).run(&strategy, |value| {
        check(value);
        Ok(())
    });
    outcome.unwrap();
}

#[test]
fn a_damaged_file_is_refused_or_gives_a_sound_instance() {
    for (_, bytes) in samples() {
        let files = damages().prop_map(|damages| damaged(&bytes, &damages));
        for_all(1000, (files, any::<u8>()), |(bytes, choice)| {
            sound::check(&bytes, &sound::options(choice));
        });
    }
}

#[test]
fn damaged_gzip_never_gives_another_graph() {
    for (_, bytes) in samples() {
        let packed = gzip(&bytes);
        let rows = file(&bytes).rows();
        for_all(100, damages(), |damages| {
            let bytes = damaged(&packed, &damages);
            if let Ok(input) = read_from(&bytes[..], &ReadOptions::default()) {
                assert_eq!(sound::rows(&input.instance), rows);
            }
        });
    }
}

#[test]
fn a_file_that_declares_its_size_cannot_lose_a_line_unnoticed() {
    let declares_size =
        |name: &str| ![".csv", ".txt", ".pbbs"].iter().any(|end| name.ends_with(end));
    for (name, bytes) in samples().into_iter().filter(|(name, _)| declares_size(name)) {
        let whole = file(&bytes).read();
        let mut options = ReadOptions::default();
        options.format = Some(whole.format);
        let lines: Vec<&[u8]> = bytes.split_inclusive(|&byte| byte == b'\n').collect();
        for kept in 0..lines.len() {
            if let Ok(cut) = read_from(&lines[..kept].concat()[..], &options) {
                assert_eq!(sound::rows(&cut.instance), sound::rows(&whole.instance), "{name}");
            }
        }
    }
}

/// Rows without quotes take a short cut, which must agree with the general reader.
#[test]
fn quoting_every_cell_changes_nothing() {
    let cell =
        prop_oneof![4 => "[0-9]{1,9}", 2 => "-?[0-9]?[.,][0-9]{1,4}", 1 => "[-+0-9.,einfa ]{0,4}"];
    for_all(3000, (vec(vec(cell, 3), 1..4), select(&[";", "\t", "|"][..])), |(rows, delimiter)| {
        let outcome = |quote: &str| {
            let between = format!("{quote}{delimiter}{quote}");
            let rows = rows.iter().map(|row| format!("{quote}{}{quote}\n", row.join(&between)));
            let header = ["source", "target", "weight"].join(delimiter);
            let text = format!("{header}\n{}", rows.collect::<String>());
            let read = read_from(text.as_bytes(), &ReadOptions::default());
            read.map(|input| sound::rows(&input.instance)).map_err(|error| error.to_string())
        };
        assert_eq!(outcome(""), outcome("\""));
    });
}
