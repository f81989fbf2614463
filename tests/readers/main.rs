//! The readers, each against its format's specification and against the files that people save.

mod absent;
mod benchmarks;
mod damaged;
mod data_frames;
mod dialects;
mod edge_lists;
mod large;
mod layouts;
mod manual;
#[path = "../common/markdown.rs"]
mod markdown;
mod matrices;
mod numbered;
mod ordinary;
mod packing;
mod preambles;
mod remedies;
mod rounding;
mod similarities;
mod sound;
mod tables;
mod tsplib;

use umst::io::{Format, Input, ReadError, ReadErrorKind, ReadOptions, read_from};

/// A file to read, and the options to read it with.
#[must_use = "nothing is checked until the file is read"]
struct File(Vec<u8>, ReadOptions);

fn file(bytes: impl AsRef<[u8]>) -> File {
    File(bytes.as_ref().to_vec(), ReadOptions::default())
}

impl File {
    fn with(mut self, change: impl FnOnce(&mut ReadOptions)) -> Self {
        change(&mut self.1);
        self
    }

    fn columns(self, list: &str) -> Self {
        self.with(|options| options.columns = Some(list.into()))
    }

    fn format(self, format: Format) -> Self {
        self.with(|options| options.format = Some(format))
    }

    fn absent(self, value: &str) -> Self {
        self.with(|options| options.absent = Some(value.into()))
    }

    fn maximized(self) -> Self {
        self.with(|options| options.maximize = true)
    }

    fn start(&self) -> String {
        String::from_utf8_lossy(&self.0[..self.0.len().min(300)]).into()
    }

    #[track_caller]
    fn read(&self) -> Input {
        match read_from(&self.0[..], &self.1) {
            Ok(input) => input,
            Err(error) => panic!("{error}\n{}", self.start()),
        }
    }

    /// Each edge as `source|target|lower|upper|weight`, and then its cost and prediction if any.
    #[track_caller]
    fn rows(&self) -> Vec<String> {
        sound::rows(&self.read().instance)
    }

    /// The edges of a graph with plain weights, as `source-target:weight` with spaces between.
    #[track_caller]
    fn edges(&self) -> String {
        let Input { instance, has_intervals, .. } = self.read();
        assert!(!has_intervals);
        assert_eq!((&instance.lower, &instance.upper), (&instance.weights, &instance.weights));
        let edge = |edge: usize| {
            let source = instance.sources[edge];
            let target = instance.targets[edge];
            let weight = instance.weights[edge];
            format!("{}-{}:{weight}", instance.label(source), instance.label(target))
        };
        (0..instance.edges()).map(edge).collect::<Vec<_>>().join(" ")
    }

    #[track_caller]
    fn is_noted(&self, words: &str) {
        let notes = self.read().notes;
        assert!(notes.iter().any(|note| note.contains(words)), "{notes:?}\n{}", self.start());
    }

    /// Asserts that the file is refused with a message that has all of `words`.
    #[track_caller]
    fn is_refused(&self, kind: ReadErrorKind, words: &[&str]) -> ReadError {
        let Err(error) = read_from(&self.0[..], &self.1) else {
            panic!("this was read:\n{}", self.start())
        };
        let has_words = words.iter().all(|word| error.to_string().contains(word));
        assert!(error.kind == kind && has_words, "{:?}: {error}\n{}", error.kind, self.start());
        error
    }
}

/// A small file in each format and dialect, by name.
fn samples() -> Vec<(String, Vec<u8>)> {
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/readers/samples");
    let entries = std::fs::read_dir(folder).unwrap().map(Result::unwrap);
    let mut samples: Vec<_> = entries
        .map(|at| (at.file_name().into_string().unwrap(), std::fs::read(at.path()).unwrap()))
        .collect();
    samples.sort();
    assert!(samples.len() > 10);
    samples
}

fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut packer = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    std::io::Write::write_all(&mut packer, bytes).unwrap();
    packer.finish().unwrap()
}
