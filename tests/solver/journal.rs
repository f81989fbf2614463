//! The journal: nothing is asked twice, and no other file is taken for it.

use std::fs;
use std::path::Path;

use umst::generate::{Family, Recipe};
use umst::{Algorithm, Error, Instance, Options, Session, Warning};

use crate::large::solve;

fn grid(seed: u64) -> Instance {
    let mut recipe = Recipe::new(Family::Grid, 60);
    recipe.width = 1.0;
    recipe.seed = seed;
    recipe.generate(1).unwrap()
}

fn journalled(algorithm: Algorithm, path: &Path) -> Options {
    let mut options = Options::new(algorithm);
    options.journal = Some(path.to_owned());
    options
}

#[must_use]
fn refusal(instance: &Instance, options: &Options) -> String {
    let before = fs::read(options.journal.as_ref().unwrap()).ok();
    let error = Session::new(&instance.problem(), options).err().expect("it is refused");
    assert!(matches!(error, Error::Journal { .. }));
    assert_eq!(fs::read(options.journal.as_ref().unwrap()).ok(), before);
    error.to_string()
}

#[test]
fn each_answer_is_on_disk_before_the_next_question() {
    let folder = tempfile::tempdir().unwrap();
    let instance = grid(0);
    let path = folder.path().join("journal");
    let mut asked = 0;
    let oracle = |edge: u32| {
        asked += 1;
        assert_eq!(fs::read_to_string(&path).unwrap().lines().count(), asked);
        instance.weights[edge as usize]
    };
    umst::solve(&instance.problem(), &journalled(Algorithm::Balance, &path), oracle).unwrap();
    assert!(asked > 10);
}

#[test]
fn a_journal_cut_off_at_any_byte_resumes_to_the_same_run() {
    let folder = tempfile::tempdir().unwrap();
    let instance = grid(0);
    for &algorithm in Algorithm::ALL {
        let path = folder.path().join(algorithm.name());
        let options = journalled(algorithm, &path);
        let whole = solve(&instance, &options);
        let text = fs::read_to_string(&path).unwrap();
        for length in (0..text.len()).step_by(61).chain([5, text.len() - 1, text.len()]) {
            fs::write(&path, &text[..length]).unwrap();
            let resumed = solve(&instance, &options);
            assert_eq!(
                resumed.statistics.recalled,
                text[..length].matches('\n').count().saturating_sub(1)
            );
            // CYCLE and U-RED finish a pair even if its first answer completes a proof.
            let kept = &whole.answers[..resumed.statistics.recalled];
            let is_proof = umst::verify(&instance.problem(), &whole.tree, kept, 1) == Ok(None);
            let expected =
                if is_proof && algorithm != Algorithm::CutWeight { kept } else { &whole.answers };
            assert_eq!((&resumed.answers[..], &resumed.tree), (expected, &whole.tree));
            let lines: String = text.split_inclusive('\n').take(1 + expected.len()).collect();
            assert_eq!(fs::read_to_string(&path).unwrap(), lines);
        }
    }
}

#[test]
fn random_resumes_with_the_bound_it_began_with() {
    let folder = tempfile::tempdir().unwrap();
    let instance = grid(0);
    let mut options = journalled(Algorithm::Random, &folder.path().join("journal"));
    options.bound = Some(0.01);
    let first = solve(&instance, &options);
    options.bound = Some(0.99);
    let resumed = solve(&instance, &options);
    assert_eq!(
        (resumed.answers, resumed.warnings),
        (first.answers.clone(), vec![Warning::JournalSeed])
    );
    options.journal = None;
    assert_ne!(solve(&instance, &options).answers, first.answers);
}

#[test]
fn another_algorithm_reuses_the_answers() {
    let folder = tempfile::tempdir().unwrap();
    let instance = grid(0);
    let path = folder.path().join("journal");
    let first = solve(&instance, &journalled(Algorithm::Balance, &path));
    let second = solve(&instance, &journalled(Algorithm::CutWeight, &path));
    let shared = second.answers.iter().filter(|answer| first.answers.contains(answer)).count();
    assert!(shared > 0);
    assert_eq!(second.statistics.recalled, shared);
}

#[test]
fn a_journal_that_is_not_ours_to_use_is_refused_and_left_alone() {
    let folder = tempfile::tempdir().unwrap();
    let instance = grid(0);
    let path = folder.path().join("journal");
    let mut options = journalled(Algorithm::Balance, &path);
    let holder = Session::new(&instance.problem(), &options).unwrap();
    assert!(refusal(&instance, &options).contains("another run"));
    drop(holder);

    solve(&instance, &options);
    assert!(refusal(&grid(1), &options).contains("another instance"));
    let text = fs::read_to_string(&path).unwrap();
    for (content, reason) in [
        (text.replacen("\t3\t", "\t2\t", 1), "version 2"),
        (text.replacen("\t3\t", "\t4\t", 1), "upgrade"),
        (text.replacen('\n', "\nnonsense\n", 1), "line 2"),
        (text.replacen('\n', "\n0\t99\t99\n", 1), "line 2"),
        (
            format!("{text}0\t{0}\t{0}\n0\t{1}\t{1}\n", instance.lower[0], instance.upper[0]),
            "contradict",
        ),
        ("source,target".into(), "not a journal"),
    ] {
        fs::write(&path, content).unwrap();
        assert!(refusal(&instance, &options).contains(reason), "{reason}");
    }
    fs::write(&path, text).unwrap();
    options.journal_key = "other labels".into();
    assert!(refusal(&instance, &options).contains("another instance"));
    options.journal = Some(folder.path().join("no/such/folder"));
    assert!(refusal(&instance, &options).contains("can be written"));
}

#[test]
fn threads_write_whole_lines() {
    let folder = tempfile::tempdir().unwrap();
    let instance = grid(0);
    let mut options = journalled(Algorithm::Balance, &folder.path().join("journal"));
    options.batch = Some(16);
    let mut session = Session::new(&instance.problem(), &options).unwrap();
    session.run_parallel(8, |edge| instance.weights[edge as usize]).unwrap();
    let first = session.into_solution();
    let second = solve(&instance, &options);
    assert_eq!((second.statistics.recalled, second.answers), (first.answers.len(), first.answers));
}

#[test]
fn a_journal_is_taken_with_new_limits_only_on_request_and_only_for_the_same_edges() {
    let folder = tempfile::tempdir().unwrap();
    let mut instance = grid(0);
    let mut options = journalled(Algorithm::Balance, &folder.path().join("journal"));
    let first = solve(&instance, &options);
    instance.upper.iter_mut().for_each(|upper| *upper *= 1.5);
    assert!(refusal(&instance, &options).contains("--new-limits"));

    options.new_limits = true;
    let mut other_edges = instance.clone();
    other_edges.sources.reverse();
    assert!(!refusal(&other_edges, &options).contains("--new-limits"));
    let mut too_narrow = instance.clone();
    too_narrow.upper.clone_from(&instance.lower);
    assert!(refusal(&too_narrow, &options).contains("--soft-limits"));

    let is_paid = |edge: u32| first.queried().any(|paid| paid == edge);
    let oracle =
        |edge| if is_paid(edge) { Err("paid") } else { Ok(instance.weights[edge as usize]) };
    let second = umst::solve(&instance.problem(), &options, oracle).unwrap();
    assert!(second.certain && second.statistics.recalled > 0 && second.warnings.is_empty());
    options.new_limits = false;
    assert!(umst::solve(&instance.problem(), &options, |_| Err::<f64, _>("paid")).unwrap().certain);
}
