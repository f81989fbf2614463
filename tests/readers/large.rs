//! Files of many blocks, which threads share.

use std::io::{Read, repeat};

use umst::io::ReadErrorKind::{TooLarge, Value};
use umst::io::{ReadOptions, read_from};

use crate::{File, file};

const EDGES: usize = 60_000;

/// A label of each kind in turn: a number, a name, and a name on two lines.
fn label(vertex: usize) -> String {
    match vertex % 3 {
        0 => vertex.to_string(),
        1 => format!("v{vertex}"),
        _ => format!("\"v\n{vertex}"),
    }
}

fn ends(edge: usize) -> [String; 2] {
    [label(edge % 5000), label(edge * 7 % 9001)]
}

fn table(line_end: &str) -> String {
    let quoted = |label: String| match label.starts_with('"') {
        true => format!("\"\"{label}\""),
        false => label,
    };
    let row = |edge| format!("{},{edge}.5,inf{line_end}", ends(edge).map(quoted).join(","));
    format!("source,target,lower,upper{line_end}{}", (0..EDGES).map(row).collect::<String>())
}

fn on_threads(text: &str, threads: usize) -> File {
    file(text).with(|options| options.threads = threads)
}

#[test]
fn rows_and_vertices_do_not_depend_on_the_threads() {
    let row = |edge| format!("{}|{edge}.5|inf|NaN", ends(edge).join("|"));
    let expected: Vec<String> = (0..EDGES).map(row).collect();
    let text = table("\r\n");
    let [alone, shared] = [1, 3].map(|threads| on_threads(&text, threads).read().instance);
    assert!(crate::sound::rows(&alone) == expected && crate::sound::rows(&shared) == expected);
    assert!(alone.sources == shared.sources && alone.targets == shared.targets);
}

#[test]
fn the_first_fault_is_found_in_its_place() {
    for (line_end, threads) in [("\n", 1), ("\r\n", 3), ("\r", 2)] {
        let text = table(line_end).replace(",40000.5,", ",x,").replace(",55000.5,", ",y,");
        let breaks: usize = (0..40_000).flat_map(ends).map(|end| end.matches('\n').count()).sum();
        let error = on_threads(&text, threads).is_refused(Value, &["`x`"]);
        assert_eq!((error.line, error.edge), (Some(40_002 + breaks as u64), Some(40_000)));
    }
    let arcs = format!("p sp 2 {EDGES}\r\n{}a 1 3 1\r\n", "a 1 2 10\r\n".repeat(EDGES - 1));
    file(arcs).is_refused(Value, &["line 60001, edge 59999"]);
}

#[test]
fn a_decimal_comma_that_comes_late_is_not_misread() {
    let sheet = format!("source;target;weight\n{}b;c;2,5\n", "a;b;1000\n".repeat(EDGES));
    file(&sheet).is_refused(Value, &["line 60002", "--decimal"]);
    let settled = file(sheet).with(|options| options.decimal = Some(','));
    assert_eq!(settled.read().instance.weights[EDGES], 2.5);
}

#[test]
fn blank_lines_of_many_blocks_are_skipped_and_counted() {
    for end in ["\n", " \r\n", "\r"] {
        let blank = end.repeat(300_000);
        assert_eq!(file(format!("{blank}a b 1{blank}b c 2{blank}")).edges(), "a-b:1 b-c:2");
        for faulty in ["a b 1~b c x", ",a,b~a,0,1\nb,2,0", "p sp 2 1~a 1 3 1"] {
            let text = format!("{blank}{}", faulty.replace('~', &blank));
            let line = file(text).is_refused(Value, &[]).line;
            assert_eq!(line, Some(600_000 + faulty.lines().count() as u64), "{faulty}");
        }
    }
}

#[test]
fn a_row_that_is_wider_than_any_matrix_is_refused() {
    for cell in [",", "1 ", "x;"] {
        let wide = cell.repeat(50_000);
        file(format!("\n{wide}")).is_refused(TooLarge, &["line 2", "44724 cells"]);
    }
    let commas = ",".repeat(50_000);
    file(format!("a,b,1\nb,c,2\n{commas}\n")).is_refused(TooLarge, &["line 3"]);
    assert_eq!(file(format!("a\t\"{commas}x\"\t2\n")).read().instance.weights, [2.0]);
}

#[test]
fn a_long_line_is_read_and_an_endless_one_refused() {
    let long = "x".repeat(1 << 20);
    let instance = file(format!("a b 1\n{long} b 2\n")).read().instance;
    assert!(instance.label(instance.sources[1]) == long);
    let endless = b"a b 1\n".chain(repeat(b'x'));
    let error = read_from(endless, &ReadOptions::default()).unwrap_err();
    assert_eq!((error.kind, error.line), (TooLarge, Some(2)));
    assert!(error.to_string().contains("64 MiB"), "{error}");
}
