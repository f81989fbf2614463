//! The sizes and offsets of the public structs, which compiled programs rely on.
//!
//! The header is generated from the library's `repr(C)` structs, so it stands for them on every target.

use std::io::Write;
use std::process::{Command, Stdio};

const HEADER: &str = include_str!("../../include/umst.h");
const RELEASED: [&str; 2] = [include_str!("released/umst.h"), include_str!("released-2/umst.h")];

/// The compiler's flags for each column of `layouts.txt`. Only an x86 compiler can mimic the others.
const TARGETS: &[&[&str]] = if cfg!(target_arch = "x86_64") {
    &[&["-m64"], &["-m32"], &["-m32", "-malign-double"]]
} else {
    &[&[]]
};
const X86_COLUMN: usize = 1;

/// Each struct as `name` and each field as `name.field`, with its number in each column.
fn recorded() -> Vec<(&'static str, Vec<usize>)> {
    let lines = include_str!("layouts.txt").lines().filter(|line| line.starts_with("umst_"));
    let entry = |line: &'static str| {
        let mut words = line.split_whitespace();
        (words.next().unwrap(), words.map(|word| word.parse().unwrap()).collect())
    };
    lines.map(entry).collect()
}

/// The structs and fields that `header` defines, named as in [`recorded`].
fn declared(header: &str) -> Vec<String> {
    let mut names = Vec::new();
    let mut inside = None;
    for line in header.lines().filter(|line| !line.trim_start().starts_with("//")) {
        if let Some(name) =
            line.strip_prefix("typedef struct ").and_then(|it| it.strip_suffix(" {"))
        {
            inside = Some(name);
            names.push(name.to_owned());
        } else if line.starts_with('}') {
            inside = None;
        } else if let Some(name) = inside {
            let declaration = line.split([';', '[']).next().unwrap();
            names.push(format!("{name}.{}", declaration.rsplit([' ', '*']).next().unwrap()));
        }
    }
    assert!(names.len() > 50);
    names
}

/// The C expression for the size of a struct, or the offset of a field.
fn expression(name: &str) -> String {
    match name.split_once('.') {
        Some((name, field)) => format!("offsetof({name}, {field})"),
        None => format!("sizeof({name})"),
    }
}

fn assert_compiles(header: &str, conditions: impl Iterator<Item = String>, flags: &[&str]) {
    let assertions: String =
        conditions.map(|it| format!("_Static_assert({it}, \"{it}\");\n")).collect();
    let compiler = std::env::var("CC").unwrap_or("cc".into());
    let mut words = compiler.split_whitespace();
    let mut command = Command::new(words.next().unwrap_or("cc"));
    command.args(words).args(flags).args([
        "-std=c11",
        "-ffreestanding",
        "-fsyntax-only",
        "-xc",
        "-",
    ]);
    let mut child = command.stdin(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    write!(child.stdin.take().unwrap(), "{header}{assertions}").unwrap();
    let output = child.wait_with_output().unwrap();
    assert!(output.status.success(), "{flags:?}: {}", String::from_utf8_lossy(&output.stderr));
}

#[test]
fn every_struct_and_field_is_recorded() {
    let names: Vec<&str> = recorded().into_iter().map(|(name, _)| name).collect();
    assert_eq!(names, declared(HEADER), "add what is new to tests/c/layouts.txt");
}

#[test]
fn the_header_has_the_recorded_layout_for_both_word_sizes() {
    for (column, flags) in TARGETS.iter().enumerate() {
        let conditions = recorded().into_iter();
        let conditions = conditions
            .map(|(name, numbers)| format!("{} == {}", expression(name), numbers[column]));
        assert_compiles(HEADER, conditions, flags);
    }
}

/// The library must find each field where an old program has it, read no more of the program's structs than
/// there is, and give it structs that are no shorter than it expects.
#[test]
fn programs_for_earlier_releases_find_every_field() {
    let recorded = recorded();
    for header in RELEASED {
        let names = declared(header);
        for (column, flags) in TARGETS.iter().enumerate() {
            // This break is released too, so it stays. `docs/upgrading.md` tells users of it.
            let is_known_break =
                |name: &str| column == X86_COLUMN && name.starts_with("umst_instance");
            let checked =
                names.iter().filter(|it| !it.ends_with(".reserved") && !is_known_break(it));
            let conditions = checked.map(|name| {
                let (_, now) = recorded.iter().find(|(known, _)| known == name).unwrap();
                let relation = match name.as_str() {
                    "umst_problem" | "umst_subproblem" | "umst_items" | "umst_reading" => ">=",
                    "umst_result" | "umst_clustering" | "umst_optimum" | "umst_instance" => "<=",
                    _ => "==",
                };
                format!("{} {relation} {}", expression(name), now[column])
            });
            assert_compiles(header, conditions, flags);
        }
    }
}
