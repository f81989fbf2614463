//! The sessions in the docs, run as they are written.
//!
//! In a `console` block, a line that starts with `$ ` is a command and the lines after it are what
//! it prints. A block whose first line is like ` ```csv sites.csv ` is saved under that name.

use crate::folder::Folder;
use crate::markdown::{CodeBlock, code_blocks};

/// Times differ from run to run.
fn without_times(text: &str) -> Vec<&str> {
    text.lines().filter(|line| !line.starts_with("time  ")).collect()
}

fn follow(page: &str) {
    let folder = Folder::with(&[]);
    let mut commands = 0;
    for CodeBlock { info, text: body } in code_blocks(page) {
        if let Some((_, name)) = info.split_once(' ') {
            folder.write(name, body);
        } else if info == "console" {
            for step in format!("\n{body}").split("\n$ ").skip(1) {
                let (command, expected) = step.split_once('\n').unwrap_or((step, ""));
                let printed =
                    folder.shell(&format!("exec 2>&1; {command}")).output().unwrap().stdout;
                assert_eq!(
                    without_times(&String::from_utf8(printed).unwrap()),
                    without_times(expected),
                    "{command}"
                );
                commands += 1;
            }
        }
    }
    assert!(commands > 0);
}

#[test]
fn the_readme() {
    follow(include_str!("../../README.md"));
}

#[test]
fn the_command_line_page() {
    follow(include_str!("../../docs/command-line.md"));
}

#[test]
fn the_oracles_page() {
    follow(include_str!("../../docs/oracles.md"));
}

#[test]
fn the_estimates_page() {
    follow(include_str!("../../docs/estimates.md"));
}
