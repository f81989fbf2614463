//! Compiles C and C++ programs against the shared library that cargo has just built, and runs them.

use std::env::consts::{DLL_PREFIX, DLL_SUFFIX};
use std::path::{Path, PathBuf};
use std::process::{Command, Output};

use tempfile::TempDir;

use crate::markdown::{CodeBlock, code_blocks};

fn in_project(path: impl AsRef<Path>) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

/// Cargo leaves it beside the test programs.
fn library() -> PathBuf {
    std::env::current_exe().unwrap().with_file_name(format!("{DLL_PREFIX}umst{DLL_SUFFIX}"))
}

/// A compiled program, in a folder of its own in which it also runs.
struct Program(TempDir);

impl Program {
    fn linked(sources: &[&str]) -> Self {
        Self::compile(sources, &[library()], &[])
    }

    fn compile(sources: &[&str], libraries: &[PathBuf], flags: &[&str]) -> Self {
        let (variable, default, standard) = match sources[0].ends_with(".cpp") {
            true => ("CXX", "c++", "-std=c++17"),
            false => ("CC", "cc", "-std=c99"),
        };
        let compiler = std::env::var(variable).unwrap_or(default.into());
        let mut words = compiler.split_whitespace();
        let folder = TempDir::new_in(env!("CARGO_TARGET_TMPDIR")).unwrap();
        let output = Command::new(words.next().unwrap_or(default))
            .args(words)
            .args([standard, "-Wall", "-Wextra", "-Wshadow", "-Werror", "-pedantic", "-pthread"])
            .arg(format!("-DHAS_READERS={}", u8::from(cfg!(feature = "io"))))
            .args(flags)
            .arg("-I")
            .arg(in_project("include"))
            .args(sources.iter().map(in_project))
            .args(libraries)
            .args(["-lm", "-ldl", "-o", "program"])
            .current_dir(&folder)
            .output();
        succeeded(output.unwrap_or_else(|error| panic!("{compiler}: {error}: set {variable}")));
        Self(folder)
    }

    fn output(&self, arguments: &[&str]) -> Output {
        let mut command = Command::new(self.0.path().join("program"));
        command.args(arguments).current_dir(&self.0).output().unwrap()
    }

    fn run(&self, arguments: &[&str]) -> String {
        succeeded(self.output(arguments))
    }
}

fn succeeded(output: Output) -> String {
    assert!(
        output.status.success(),
        "{}\n{}",
        output.status,
        String::from_utf8_lossy(&output.stderr)
    );
    String::from_utf8(output.stdout).unwrap()
}

#[test]
fn c_reaches_every_feature() {
    Program::linked(&["tests/c/features.c"]).run(&[env!("CARGO_PKG_VERSION")]);
}

#[test]
fn c_resumes_without_paying_twice() {
    Program::linked(&["tests/c/resuming.c"]).run(&[]);
}

#[test]
fn misuse_gives_a_status_and_a_message() {
    Program::linked(&["tests/c/misuse.c"]).run(&[]);
}

#[test]
fn cpp_wraps_the_interface_and_carries_exceptions() {
    Program::linked(&["tests/c/wrapper.cpp"]).run(&[]);
}

#[test]
#[cfg(target_os = "linux")]
fn dlopen_and_fork_work() {
    Program::compile(&["tests/c/dlopen_and_fork.c"], &[], &[]).run(&[library().to_str().unwrap()]);
}

#[test]
#[cfg(target_os = "linux")]
fn a_lack_of_memory_is_a_status_and_costs_no_answer() {
    Program::linked(&["tests/c/little_memory.c"]).run(&[]);
}

#[test]
#[cfg(unix)]
fn a_forked_child_does_not_unlock_the_journal() {
    let folder = tempfile::tempdir().unwrap();
    let journal = folder.path().join("journal");
    Program::linked(&["tests/c/forked_journal.c"]).run(&[journal.to_str().unwrap()]);
}

#[test]
#[cfg(target_os = "linux")]
fn items_run_out_of_memory_at_any_step_with_a_status_and_their_distances() {
    Program::linked(&["tests/c/little_memory_items.c"]).run(&[]);
}

#[test]
#[cfg(all(target_os = "linux", target_env = "gnu"))]
fn no_limit_on_the_memory_ends_the_process_in_a_run_on_edges() {
    Program::linked(&["tests/c/memory_limits.c"]).run(&[]);
}

#[test]
fn cpp_takes_limits_that_are_only_estimates() {
    Program::linked(&["tests/c/soft_limits.cpp"]).run(&[]);
}

#[test]
fn cpp_solves_subproblems() {
    Program::linked(&["tests/c/subproblems.cpp"]).run(&[]);
}

#[test]
fn the_wrapper_survives_fast_math() {
    Program::compile(&["tests/c/fast_math.cpp"], &[library()], &["-O2", "-ffast-math"]).run(&[]);
}

#[test]
#[cfg(all(target_os = "linux", target_env = "gnu"))]
fn a_host_keeps_its_floating_point_environment() {
    Program::linked(&["tests/c/hosts.c"]).run(&[]);
}

/// The refusals that released programs check, of what the library now offers: the algorithms with the codes
/// 6 and 7, and batches for RANDOM.
const NOW_OFFERED: [&str; 3] = [
    "FAILS(umst_options_new(UMST_CUT_WEIGHT + 1,",
    "FAILS(umst_options_new(UMST_ANYTIME + 1,",
    "FAILS(umst_options_set_batch(options, 2),",
];

/// `folder` has the headers and the test programs of a release, and is never edited.
fn run_released(folder: &str) {
    let released = in_project(folder);
    let scratch = TempDir::new().unwrap();
    let files = std::fs::read_dir(&released).unwrap().map(|entry| entry.unwrap().path());
    let programs: Vec<_> =
        files.filter(|path| path.extension().is_some_and(|it| it == "c" || it == "cpp")).collect();
    assert!(programs.len() >= 4);
    for path in programs {
        let source = scratch.path().join(path.file_name().unwrap());
        let headers = released.to_str().unwrap();
        let text = std::fs::read_to_string(path).unwrap();
        let lines = text.lines().filter(|line| !NOW_OFFERED.iter().any(|call| line.contains(call)));
        std::fs::write(&source, lines.collect::<Vec<_>>().join("\n") + "\n").unwrap();
        let program = Program::compile(&[source.to_str().unwrap()], &[library()], &["-I", headers]);
        program.run(&[env!("CARGO_PKG_VERSION")]);
    }
}

#[test]
fn programs_for_the_first_release_still_run() {
    run_released("tests/c/released");
}

#[test]
fn programs_for_the_second_release_still_run() {
    run_released("tests/c/released-2");
}

#[test]
fn c_and_cpp_cluster_items() {
    for source in ["tests/c/items.c", "tests/c/items.cpp"] {
        Program::linked(&[source]).run(&[]);
    }
}

#[test]
fn held_karp_proves_its_tour_from_few_distances() {
    let program = Program::linked(&["c_examples/held_karp.c", "c_examples/walls.c"]);
    for seed in ["1", "2", "3"] {
        let report = program.run(&[seed]);
        let computed = report.split_once("from ").unwrap().1.split(' ').next().unwrap();
        assert!(computed.parse::<u32>().unwrap() < 780 / 3, "{report}");
    }
}

#[test]
fn the_examples_run() {
    let run = |source, arguments| Program::linked(&[source]).run(arguments);
    assert_eq!(run("c_examples/smallest.c", &[]), "tree: 0 1, queries: 1\n");
    let surveys = run("c_examples/ask_and_tell.c", &[]);
    assert!(
        surveys.contains("too long") && surveys.contains("roads 1 2 3 6, certain"),
        "{surveys}"
    );
    assert!(run("c_examples/million_edges.c", &["40000", "2"]).contains("a verified tree of 9999"));
}

#[test]
fn clustering_makes_or_reads_its_series() {
    let program = Program::linked(&["c_examples/clustering.c", "c_examples/series.c"]);
    assert!(program.run(&[]).contains("cluster sizes: 30 30 30\n"));

    // The first two series are 0 apart once warped, and each is 5 from the third.
    let write = |text| std::fs::write(program.0.path().join("rows"), text).unwrap();
    write("1 0 1 0 0\n1,0,0,1,0\r\n\n2\t0\t6\t0\t0\n");
    let report = program.run(&["--clusters", "2", "--band", "1", "rows"]);
    assert!(report.contains("weight: 5.000") && report.contains("sizes: 2 1\n"), "{report}");

    write("1 0 1 0 0\n1 0 1\n");
    let refusal = program.output(&["rows"]);
    assert_eq!(refusal.status.code(), Some(1));
    assert!(refusal.stderr.starts_with(b"rows, line 2: every series must have the same length"));
}

/// Each block of C or C++ is a whole program, and the next block is what it prints.
#[test]
fn the_manual_prints_what_it_says() {
    let manual = [
        include_str!("../../README.md"),
        include_str!("../../docs/c.md"),
        include_str!("../../docs/items.md"),
    ]
    .concat();
    let blocks = code_blocks(&manual);
    let folder = TempDir::new().unwrap();
    let mut programs = 0;
    for (index, &CodeBlock { info: language, text: code }) in blocks.iter().enumerate() {
        if matches!(language, "c" | "cpp") {
            let source = folder.path().join(format!("block_{index}.{language}"));
            std::fs::write(&source, code).unwrap();
            let printed = Program::linked(&[source.to_str().unwrap()]).run(&[]);
            assert_eq!(printed, blocks[index + 1].text);
            programs += 1;
        }
    }
    assert!(programs > 0);
}
