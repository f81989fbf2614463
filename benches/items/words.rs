//! The words of a dictionary, by edit distance.

use std::time::Instant;

use umst::Options;

/// How often each letter occurs, and then the length.
type Profile = [u8; 32];

pub fn run(options: &Options) {
    let path = std::env::var("WORDS").unwrap_or("/usr/share/dict/words".into());
    let Ok(text) = std::fs::read(&path) else {
        return println!("words: {path} cannot be read: install Debian's wamerican, or set WORDS");
    };
    let is_plain =
        |word: &&[u8]| (1..256).contains(&word.len()) && word.iter().all(u8::is_ascii_lowercase);
    let words: Vec<&[u8]> = text.split(|&byte| byte == b'\n').filter(is_plain).collect();
    let start = Instant::now();
    let profiles: Vec<Profile> = words.iter().map(|word| profile(word)).collect();
    let distance = |i: usize, j: usize| edit_distance(words[i], words[j]);
    let (_, counts) =
        crate::cluster(words.len(), options, distance, |i, j| bound(&profiles[i], &profiles[j]));
    let seconds = start.elapsed().as_secs_f64();
    let peak = peak().unwrap_or("unknown".into());
    println!("{} words: {counts}\n  {seconds:.1} s, peak memory {peak}", words.len());
}

fn profile(word: &[u8]) -> Profile {
    let mut profile = [0; 32];
    word.iter().for_each(|letter| profile[usize::from(letter - b'a')] += 1);
    profile[26] = word.len() as u8;
    profile
}

/// An edit changes two entries of a profile by one, and two different words need an edit.
fn bound(one: &Profile, other: &Profile) -> f64 {
    // In this form the compiler makes the sum a few vector instructions.
    let mut changes = 0;
    for at in 0..one.len() {
        changes += (i32::from(one[at]) - i32::from(other[at])).abs();
    }
    f64::from((changes / 2).max(1))
}

fn edit_distance(one: &[u8], other: &[u8]) -> f64 {
    let mut row: Vec<usize> = (0..=other.len()).collect();
    for (done, a) in one.iter().enumerate() {
        let mut diagonal = std::mem::replace(&mut row[0], done + 1);
        for (at, b) in other.iter().enumerate() {
            let best = (diagonal + usize::from(a != b)).min(row[at].min(row[at + 1]) + 1);
            diagonal = std::mem::replace(&mut row[at + 1], best);
        }
    }
    row[other.len()] as f64
}

/// The most resident memory that the process has had, on Linux.
fn peak() -> Option<String> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let kibibytes: f64 = status.split_once("VmHWM:")?.1.split_whitespace().next()?.parse().ok()?;
    Some(format!("{:.0} MB", kibibytes * 1024.0 / 1e6))
}
