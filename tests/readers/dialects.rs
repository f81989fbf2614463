//! One table as spreadsheets, pandas and R save it.

use umst::io::ReadErrorKind::{Usage, Value};

use crate::file;

const CLEAN: &str = "source,target,lower,upper,weight\nZürich,7,1.5,3,2.25\n7,007,-inf,1200.5,\n";
const ROWS: [&str; 2] = ["Zürich|7|1.5|3|2.25", "7|007|-inf|1200.5|NaN"];

#[track_caller]
fn same(saved: impl AsRef<[u8]>) {
    assert_eq!(file(&saved).rows(), ROWS, "{}", String::from_utf8_lossy(saved.as_ref()));
}

fn with_header(header: &str) -> String {
    CLEAN.replace("source,target,lower,upper,weight", header)
}

fn each_line(change: impl Fn(&str) -> String) -> String {
    CLEAN.lines().map(|line| change(line) + "\n").collect()
}

#[test]
fn the_clean_file_needs_no_note() {
    assert_eq!(file(CLEAN.replace("007", "8")).read().notes, [""; 0]);
}

#[test]
fn encodings() {
    same(format!("\u{feff}{CLEAN}"));
    for text in [CLEAN.to_owned(), format!("\u{feff}{CLEAN}")] {
        same(text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>());
        same(text.encode_utf16().flat_map(u16::to_be_bytes).collect::<Vec<_>>());
    }
    let western = encoding_rs::WINDOWS_1252.encode(CLEAN).0;
    same(&western);
    file(&western).is_noted("--encoding");
}

#[test]
fn other_code_pages_are_named_by_the_user() {
    // The second byte of ポ is that of `|`.
    let japanese = encoding_rs::SHIFT_JIS.encode("ポート|東京|3\n").0;
    let named = |name: &str| file(&japanese).with(|options| options.encoding = Some(name.into()));
    assert_eq!(named("Shift_JIS").edges(), "ポート-東京:3");
    named("klingon").is_refused(Usage, &["--encoding", "`klingon`"]);
    file(b"Z\xfcrich a 1\nZ\xc3\xbcrich b 2\n").is_refused(Usage, &["line 1", "--encoding"]);
}

#[test]
fn line_ends_and_empty_rows() {
    same(CLEAN.trim_end());
    same(format!("{CLEAN}\x1a"));
    for end in ["\r\n", "\r", "\r\r\n", "\n\n", "\n  \n", "\n,,,,\n", "\n\"\",\"\"\n", ",,\n"] {
        same(CLEAN.replace('\n', end));
        same(format!("{end}{CLEAN}"));
    }
}

#[test]
fn delimiters_and_decimal_marks() {
    for delimiter in [";", "\t", "|", " , "] {
        same(CLEAN.replace(',', delimiter));
    }
    for delimiter in [";", "\t"] {
        same(CLEAN.replace(',', delimiter).replace('.', ","));
    }
    same(format!("sep=;\n{}", CLEAN.replace(',', ";")));
    let quoted = each_line(|line| format!("\"{}\"", line.replace(',', "\",\"")));
    same(&quoted);
    same(quoted.replace('.', ","));
}

#[test]
fn grouped_thousands() {
    for grouped in ["1 200.5", "1\u{202f}200.5", "1'200.5"] {
        same(CLEAN.replace("1200.5", grouped));
    }
    let english = file(CLEAN.replace("1200.5", "\"1,200.5\""));
    english.is_refused(Value, &["line 3", "`1,200.5`", "--decimal"]);
    assert_eq!(english.with(|options| options.decimal = Some('.')).rows(), ROWS);
}

#[test]
fn an_ambiguous_number_needs_the_flag() {
    for (number, point, comma) in [("1.234", "1.234", "1234"), ("1,234", "1234", "1.234")] {
        let sheet = || file(format!("source;target;weight\na;b;{number}\n"));
        sheet().is_refused(Value, &["line 2", number, "--decimal"]);
        for (mark, weight) in [('.', point), (',', comma)] {
            let settled = sheet().with(|options| options.decimal = Some(mark));
            assert_eq!(settled.edges(), format!("a-b:{weight}"));
        }
    }
    let long = format!("a;b;0,5\nb;c;1,{}e+2\n", "0".repeat(29));
    assert_eq!(file(long).edges(), "a-b:0.5 b-c:100");
    assert_eq!(file("a;b;1,234\nb;c;0,5\n").edges(), "a-b:1.234 b-c:0.5");
    file("a;b;0,5\nb;c;1.234\n").is_refused(Value, &["line 2", "--decimal"]);
    file("1;2;0.5\n2;3;1,234\n").is_refused(Value, &["line 2", "--decimal"]);
}

#[test]
fn names_in_the_header() {
    for header in [
        "SOURCE,Target,Lower,UPPER,Weight",
        "from,to,min,max,value",
        "u,v,L,U,w",
        "Node 1,Node 2,Lower bound,upper_bound,Length (km)",
        " src , dst , lo , hi , distance [m]",
    ] {
        same(with_header(header));
    }
}

#[test]
fn a_title_above_the_header() {
    for title in ["Survey", "Survey of May, 2026,,,\n,,,,", "# exported", "NAME: x\nTYPE: roads"] {
        same(format!("{title}\n{CLEAN}"));
    }
    file(format!("Survey\n{CLEAN}")).is_noted("above the header");
}

#[test]
fn index_and_extra_columns() {
    same(",source,target,lower,upper,weight\n0,Zürich,7,1.5,3.0,2.25\n1,7,007,-inf,1200.5,\n");
    let names = r#""source","target","lower","upper","weight""#;
    let rows = "\"1\",\"Zürich\",\"7\",1.5,3,2.25\n\"2\",\"7\",\"007\",-Inf,1200.5,NA\n";
    same(format!("\"\",{names}\n{rows}"));
    same(format!("{names}\n{rows}").replace(',', " "));
    let remarks = each_line(|line| format!("{line},\"remark; long, too\""));
    same(&remarks);
    file(remarks).is_noted("ignored columns");
}
