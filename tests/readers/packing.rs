//! How the format is found, and gzip.

use std::io::{ErrorKind, Read};

use umst::io::ReadErrorKind::{Io, Syntax};
use umst::io::{Format, ReadOptions, read, read_from};

use crate::{file, gzip, samples, sound};

#[test]
fn the_format_is_found_from_the_content() {
    for (name, bytes) in samples() {
        let format = match name.rsplit('.').next().unwrap() {
            _ if name == "r-table.txt" => Format::Csv,
            "txt" => Format::EdgeList,
            "gr" | "col" => Format::Dimacs,
            "hcp" => Format::Tsplib,
            suffix => suffix.parse().unwrap(),
        };
        assert_eq!(file(&bytes).read().format, format, "{name}");
        let forced = file(&bytes).with(|options| options.format = format.to_string().parse().ok());
        assert_eq!(forced.rows(), file(&bytes).rows(), "{name}");
    }
}

#[test]
fn a_given_format_overrides_the_content() {
    let as_dimacs = file("a b 1\n").with(|options| options.format = Some(Format::Dimacs));
    as_dimacs.is_refused(Syntax, &["line 1", "p sp"]);
    assert!("gml".parse::<Format>().unwrap_err().to_string().contains("matrix-market"));
    file("p sp 1 0\n").columns("source,target").is_noted("--columns has no effect");
}

#[test]
fn every_format_survives_gzip_windows_and_a_slow_pipe() {
    struct Trickle<'a>(&'a [u8]);
    impl Read for Trickle<'_> {
        fn read(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> {
            self.0.by_ref().take(1).read(buffer)
        }
    }
    for (name, bytes) in samples() {
        let (front, back) = bytes.split_at(bytes.len() / 2);
        let text = str::from_utf8(&bytes).unwrap().trim_start_matches('\u{feff}');
        let windows = format!("\u{feff}{}", text.replace('\n', "\r\n"));
        let wide: Vec<u8> = windows.encode_utf16().flat_map(u16::to_le_bytes).collect();
        for saved in [[gzip(front), gzip(back)].concat(), gzip(&wide), wide, windows.into()] {
            let input = read_from(Trickle(&saved), &ReadOptions::default()).expect(&name);
            assert_eq!(sound::rows(&input.instance), file(&bytes).rows(), "{name}");
        }
    }
}

#[test]
fn cut_off_or_damaged_gzip_is_refused() {
    let mut packed = gzip(b"a b 1\nb c 2\n");
    for end in 2..packed.len() {
        file(&packed[..end]).is_refused(Io(ErrorKind::UnexpectedEof), &["gzip", "cut off"]);
    }
    let checksum = packed.len() - 8;
    packed[checksum] ^= 1;
    file(&packed).is_refused(Io(ErrorKind::InvalidInput), &["gzip", "damaged"]);
}

#[test]
fn gzip_may_be_padded_with_zeros_and_nothing_else() {
    let packed = gzip(b"a b 1\n");
    let zeros = vec![0; 70_000];
    assert_eq!(file([&packed[..], &zeros].concat()).edges(), "a-b:1");
    assert_eq!(file([&packed[..], &zeros, &gzip(b"b c 2\n")].concat()).edges(), "a-b:1 b-c:2");
    file([&packed[..], &zeros, b"b c 2\nc d 3\n"].concat())
        .is_refused(Io(ErrorKind::InvalidInput), &["gzip"]);
}

#[test]
fn other_formats_are_called_by_their_name() {
    for (start, name) in [
        (&b"PK\x03\x04\x14\0"[..], "save the sheet as CSV"),
        (b"BZh91AY&SY", "bzip2"),
        (b"<?xml version=\"1.0\"?>\n<graphml>\n", "XML"),
        (b"{\"nodes\": [1, 2]}", "JSON"),
        (b"*Vertices 2\n*Edges\n1 2\n", "Pajek"),
        (b"graph [\nnode [\n", "GML"),
        (b"graph umst {\na -- b\n}\n", "Graphviz"),
        (b"version https://git-lfs.github.com/spec/v1\noid sha256:0a\nsize 12\n", "git lfs pull"),
        (b"\x7fELF\x02\x01\x01\0\0\0 \0\x03\n", "not text"),
    ] {
        file(start).is_refused(Syntax, &[name]);
    }
}

#[test]
fn a_path_is_read_or_reported() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("misnamed.tsp");
    let options = ReadOptions::default();
    assert_eq!(read(&path, &options).unwrap_err().kind, Io(ErrorKind::NotFound));
    std::fs::write(&path, gzip(b"a b 1\n")).unwrap();
    assert_eq!(read(&path, &options).unwrap().format, Format::EdgeList);
}
