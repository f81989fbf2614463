//! A signal ends umst and its oracle, and costs no answer.

use std::os::unix::process::ExitStatusExt;
use std::process::{Child, Stdio};
use std::time::Duration;

use serde_json::{Value, json};

use crate::folder::{Folder, first_column};
use crate::oracle::{BLANK_PAIR, pairs};

/// Answers once. At the second question it starts a child, an orphan and a process in a session of
/// its own that ignores SIGTERM, and waits for the file `go`.
const ORACLE: &str = r#"read line; echo 2.9; read line
sleep 600 & echo $! >> started
(sleep 600 >&- & echo $! >> started)
setsid sh -c 'trap "" TERM; echo $$ >> started; echo $UMST_PID > ready; exec sleep 600' >&- &
until [ -e go ]; do sleep 0.01; done
kill -9 $(cat started); echo 2.1
"#;

/// Runs `wrap` around a command, and sends umst a signal once its oracle is at work.
fn signalled(signal: &str, wrap: impl Fn(&str) -> String) -> (Folder, Child) {
    let folder = Folder::with(&[("pair.csv", BLANK_PAIR), ("oracle.sh", ORACLE), ("ready", "")]);
    let command = "UMST_PID=$$ exec umst solve pair.csv --oracle \"sh oracle.sh\"";
    let child = folder.shell(&wrap(command)).stdout(Stdio::null()).spawn().unwrap();
    while folder.read("ready").is_empty() {
        std::thread::sleep(Duration::from_millis(5));
    }
    folder.run(0, &format!("kill -{signal} $(cat ready)"));
    (folder, child)
}

fn assert_all_ended(folder: &Folder) {
    let living = "ps -o stat= -p $(paste -sd, started) | grep -qv Z";
    assert_eq!(folder.read("started").lines().count(), 3);
    folder
        .run(0, &format!("for try in $(seq 500); do {living} || exit 0; sleep 0.01; done; exit 1"));
}

#[test]
fn the_answers_are_given_out_and_all_that_the_oracle_started_ends() {
    for (name, number) in [("HUP", 1), ("INT", 2), ("TERM", 15)] {
        // A shell that runs the tests in the background makes them ignore SIGINT.
        let (folder, mut child) = signalled(name, |command| {
            format!("exec env --default-signal bash -c '{command} --json > out 2> err'")
        });
        assert_eq!(child.wait().unwrap().signal(), Some(number));
        let result: Value = serde_json::from_str(&folder.read("out")).unwrap();
        assert_eq!(result["answers"], json!([{ "edge": 0, "weight": 2.9 }]));
        assert!(result["error"].as_str().unwrap().contains(name) && result.get("tree").is_none());
        assert_all_ended(&folder);
    }
}

#[test]
fn at_a_terminal_the_oracle_ends_too() {
    let (folder, mut child) = signalled("TERM", |command| {
        format!("SHELL=/bin/bash script -qc 'trap \"\" HUP; {command} > out' /dev/null")
    });
    child.wait().unwrap();
    assert!(folder.read("out").contains("0,a,b,1,3,2.9"));
    assert_all_ended(&folder);
}

#[test]
fn a_signal_that_is_ignored_stays_so() {
    let (folder, mut child) =
        signalled("HUP", |command| format!("trap '' HUP; {command} > out 2> err"));
    folder.write("go", "");
    assert!(child.wait().unwrap().success());
}

#[test]
fn with_no_output_left_the_answers_go_to_a_file() {
    let (folder, mut child) = signalled("TERM", |command| format!("{command} > /dev/full 2>&1"));
    child.wait().unwrap();
    assert!(folder.run(0, "cat umst-answers-*.csv").out.contains("0,a,b,1,3,2.9"));
}

#[test]
fn an_output_that_blocks_does_not_outlast_a_signal() {
    let folder = Folder::with_grid(10_000);
    let script = "exec umst solve blank.csv --oracle 'bash lookup.sh' --json 2> err";
    let mut child = folder.shell(script).stdout(Stdio::piped()).spawn().unwrap();
    let mut unread = child.stdout.take().unwrap();
    std::io::Read::read_exact(&mut unread, &mut [0]).unwrap();
    folder.run(0, &format!("kill {}", child.id()));
    assert_eq!(child.wait().unwrap().signal(), Some(15));
    assert_eq!(first_column(&folder.read("err")), first_column(&folder.read("asked")));
}

#[test]
fn tagged_answers_that_come_within_the_notice_go_into_the_journal() {
    let oracle = r#"edges=$(head -n 3 | cut -f1); set -- $edges
trap 'echo "$1: 1.5"; echo "$2: 1.5"; printf "$3: 1."; exit 1' TERM
kill -$SIGNAL $UMST_PID
while :; do sleep 0.01; done
"#;
    for signal in ["TERM", "INT"] {
        let folder = Folder::with(&[("pairs.csv", &pairs(3)), ("oracle.sh", oracle)]);
        let command = "UMST_PID=$$ exec umst solve pairs.csv --batch 3 --journal log --oracle \"exec sh oracle.sh\"";
        let script =
            format!("SIGNAL={signal} exec env --default-signal bash -c '{command} > out 2> err'");
        assert!(folder.shell(&script).status().unwrap().signal().is_some());
        assert_eq!(folder.read("log").lines().count(), 1 + 2);
        assert_eq!(folder.read("err").matches("not used").count(), 1, "{}", folder.read("err"));
    }
}
