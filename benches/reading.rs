//! How long an instance CSV takes to read: as generated, with named vertices, and from a spreadsheet.

use std::fs;
use std::path::Path;

use criterion::{Criterion, SamplingMode, Throughput, criterion_group, criterion_main};
use umst::generate::{Family, Recipe};
use umst::io::{ReadOptions, read, write_instance};

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

/// Turns a row of a generated file into one of another style.
type Style = fn(&str) -> String;

const CASES: [(&str, usize, Style); 4] = [
    ("numbered", 1_000_000, str::to_owned),
    ("numbered", 10_000_000, str::to_owned),
    ("named", 1_000_000, |row| format!("site{}", row.replacen(',', ",site", 1))),
    ("semicolons", 1_000_000, |row| row.replace(',', ";").replace('.', ",")),
];

fn write_file(path: &Path, edges: usize, style: Style) {
    let mut file = Vec::new();
    write_instance(&mut file, &Recipe::new(Family::Random, edges).generate(0).unwrap()).unwrap();
    let (header, rows) = str::from_utf8(&file).unwrap().split_once('\n').unwrap();
    let rows: String = rows.split_inclusive('\n').map(style).collect();
    let delimiter = if rows.contains(';') { ";" } else { "," };
    fs::write(path, header.replace(',', delimiter) + "\n" + &rows).unwrap();
}

fn reading(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("read");
    group.sample_size(10).sampling_mode(SamplingMode::Flat);
    for (name, edges, style) in CASES {
        // `cargo test --all-targets` runs each case once, only to see that it works.
        let edges = if cfg!(debug_assertions) { edges / 1000 } else { edges };
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("instance.csv");
        group.throughput(Throughput::Elements(edges as u64));
        for (threads, label) in [(1, "one thread"), (0, "all threads")] {
            let mut options = ReadOptions::default();
            options.threads = threads;
            group.bench_function(format!("{name}/{edges}/{label}"), |bencher| {
                // Written here, so that a case that is filtered out costs nothing.
                if !path.exists() {
                    write_file(&path, edges, style);
                }
                bencher.iter(|| assert_eq!(read(&path, &options).unwrap().instance.edges(), edges));
            });
        }
    }
}

criterion_group!(benches, reading);
criterion_main!(benches);
