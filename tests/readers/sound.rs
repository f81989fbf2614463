//! What must hold for any bytes at all. The property tests and the fuzz target share it.

use umst::io::{Format, ReadOptions, read_from, write_dot, write_instance};
use umst::{Instance, Options, Session};

/// A header can declare a billion vertices in a few bytes, and a picture lists each one.
const MOST_VERTICES: u32 = 10_000;

/// The options that `choice` stands for. Half of all choices are the default.
pub fn options(choice: u8) -> ReadOptions {
    use Format::{Csv, Dimacs, EdgeList, MatrixMarket, SteinLib, Tsplib};
    let mut options = ReadOptions::default();
    match usize::from(choice % 52) {
        format @ 16..22 => {
            options.format =
                Some([Csv, EdgeList, Tsplib, Dimacs, SteinLib, MatrixMarket][format - 16]);
        }
        22 => options.columns = Some("source,target,weight,_".into()),
        23 => options.columns = Some("_,target,source,lower,upper,cost".into()),
        24 => options.encoding = Some("shift_jis".into()),
        25 => options.encoding = Some("utf-16be".into()),
        26 => options.delimiter = Some(' '),
        27 => options.delimiter = Some('#'),
        28 => options.decimal = Some(','),
        29 => options.decimal = Some('.'),
        30 => options.unrounded = true,
        31 => options.tolerance = 0.5,
        32 => options.format = Some(Format::DistanceMatrix),
        33 => options.format = Some(Format::Metis),
        34 => options.format = Some(Format::Pbbs),
        35 => options.skip = 1,
        36 => options.comments = Some(false),
        37 => options.merge_mirrors = true,
        38 => options.absent = Some("0".into()),
        39 => options.absent = Some("NA".into()),
        40 => {
            options.absent = Some("-1".into());
            options.maximize = true;
        }
        41 => options.maximize = true,
        _ => {}
    }
    options
}

/// Panics unless `bytes` give a printable error, or an instance that can be solved and saved.
pub fn check(bytes: &[u8], options: &ReadOptions) {
    match read_from(bytes, options) {
        Ok(input) => {
            input.notes.iter().for_each(|note| check_message(note));
            check_instance(&input.instance, options.tolerance);
        }
        Err(error) => check_message(&error.to_string()),
    }
}

fn check_message(message: &str) {
    assert!((10..1000).contains(&message.chars().count()), "{message:?}");
    assert!(!message.contains(char::is_control), "{message:?}");
}

fn check_instance(instance: &Instance, tolerance: f64) {
    for (edge, &weight) in instance.weights.iter().enumerate() {
        let limits = instance.lower[edge] - tolerance..=instance.upper[edge] + tolerance;
        assert!(weight.is_nan() || (weight.is_finite() && limits.contains(&weight)));
    }
    if instance.vertices <= MOST_VERTICES {
        Session::new(&instance.problem(), &Options::default()).expect("the solver accepts it");
        write_dot(std::io::sink(), instance, &[], &[]).unwrap();
    }
    let mut file = Vec::new();
    let mut options = ReadOptions::default();
    options.tolerance = tolerance;
    write_instance(&mut file, instance).unwrap();
    let again = read_from(&file[..], &options).expect("what was written is read");
    assert_eq!(rows(&again.instance), rows(instance));
}

/// Each edge with its labels and all its numbers, as text so that NaN equals itself.
pub fn rows(instance: &Instance) -> Vec<String> {
    let row = |edge: usize| {
        let ends = [&instance.sources, &instance.targets].map(|ends| instance.label(ends[edge]));
        let arrays = [&instance.lower, &instance.upper, &instance.weights].into_iter();
        let arrays = arrays.chain(&instance.costs).chain(&instance.predictions);
        let numbers: Vec<String> = arrays.map(|numbers| numbers[edge].to_string()).collect();
        format!("{}|{}|{}", ends[0], ends[1], numbers.join("|"))
    };
    (0..instance.edges()).map(row).collect()
}
