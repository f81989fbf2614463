//! Items and a distance: faults, journals, threads and size.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;

use umst::items::{Distance, Items, Session, single_linkage};
use umst::{Algorithm, Error, Options};

use crate::definitions::case::Dice;
use crate::definitions::items::{Matrix, sorted_pairs};

/// Items in a row, whose bounds are `share` of their gaps.
fn row(count: u32, share: f64) -> Items<'static> {
    Items::new(count, move |i, others, bounds| {
        others.iter().zip(bounds).for_each(|(&j, bound)| *bound = share * gap(i, j));
    })
}

fn gap(i: u32, j: u32) -> f64 {
    f64::from(j - i)
}

fn unwanted(i: u32, j: u32) -> f64 {
    panic!("{i} and {j} are asked")
}

fn journalled(folder: &tempfile::TempDir) -> Options {
    let mut options = Options::default();
    options.journal = Some(folder.path().join("journal"));
    options
}

#[test]
fn a_faulty_distance_names_its_pair_and_loses_no_other() {
    for (wrong, words) in [
        (0.25, "0.25 is below its lower bound 0.5"),
        (f64::NAN, "NaN"),
        (f64::NEG_INFINITY, "-inf"),
    ] {
        let distance = |i, j| if [i, j] == [3, 4] { wrong } else { gap(i, j) };
        let failure = single_linkage(row(9, 0.5), &Options::default(), distance).unwrap_err();
        assert!(matches!(failure.error, Error::Distance { pair: [3, 4], .. }));
        assert!(
            failure.to_string().starts_with("items 3 and 4") && failure.to_string().contains(words)
        );
        assert_eq!(sorted_pairs(&failure.distances), [[0, 1], [1, 2], [2, 3]]);
    }
    let mut options = Options::default();
    options.tolerance = 0.25;
    assert_eq!(single_linkage(row(2, 1.0), &options, |_, _| 0.75).unwrap().forest[0].value, 1.0);
}

#[test]
fn wrong_calls_are_refused_and_change_nothing() {
    let mut session = Session::new(row(3, 0.5), &Options::default()).unwrap();
    assert_eq!(session.ask().unwrap(), [[0, 1]]);
    assert_eq!(session.tell([1, 2], 1.0), Err(Error::PairNotAsked { pair: [1, 2] }));
    session.tell([0, 1], 1.0).unwrap();
    assert_eq!(session.tell([0, 1], 1.0), Err(Error::PairNotAsked { pair: [0, 1] }));
    for (pair, value, words) in [
        ([1, 0], 2.0, "items 0 and 1: the distances 1.0 and 2.0"),
        ([1, 1], 0.0, "no pair"),
        ([0, 3], 0.0, "below 3"),
        ([0, 2], f64::NAN, "NaN"),
    ] {
        let error = session.recall(&[Distance { pair, value }]).unwrap_err().to_string();
        assert!(error.contains(words), "{error}");
    }
    assert_eq!(session.distances(), [Distance { pair: [0, 1], value: 1.0 }]);
    assert!(matches!(
        Session::new(row(3, 0.5), &Options::new(Algorithm::Cut)),
        Err(Error::Usage(_))
    ));
    assert!(matches!(Session::new(row(u32::MAX, 0.5), &Options::default()), Err(Error::Usage(_))));
    let unset = single_linkage(Items::new(3, |_, _, _| ()), &Options::default(), unwanted);
    assert_eq!(unset.unwrap_err().error, Error::Bound { pair: [0, 1] });
}

#[test]
fn a_run_goes_on_after_its_bounds_have_failed() {
    for batch in [None, Some(7)] {
        let calls = AtomicUsize::new(0);
        let mut options = Options::default();
        let mut failures = 0;
        options.batch = batch;
        let items = Items::fallible(300, |_, _, bounds| {
            bounds.fill(0.0);
            if calls.fetch_add(1, Relaxed) % 9 == 8 { Err("no power".into()) } else { Ok(()) }
        });
        let mut session = Session::new(items, &options).unwrap();
        while let Err(error) = session.run(gap) {
            assert!(error.to_string().contains("no power") && !session.clustering().certain);
            failures += 1;
        }
        let found = session.into_clustering();
        assert!(failures > 20 && found.certain);
        assert_eq!((found.distances.len(), found.forest.len()), (44_850, 299));
    }
}

#[test]
fn a_panic_of_the_bounds_ends_the_run_and_keeps_its_distances() {
    let calls = AtomicUsize::new(0);
    let items = Items::new(300, |_, _, bounds| {
        assert!(calls.fetch_add(1, Relaxed) != 300);
        bounds.fill(0.0);
    });
    let mut session = Session::new(items, &Options::default()).unwrap();
    assert!(catch_unwind(AssertUnwindSafe(|| session.run(gap))).is_err());
    assert!(session.run(gap).unwrap_err().to_string().contains("panicked"));
    assert!(!session.distances().is_empty());
}

#[test]
fn a_journal_and_oracle_threads_buy_each_distance_once() {
    let mut dice = Dice::new(5);
    for index in 0..20 {
        let matrix = Matrix::random(25, &mut dice);
        let folder = tempfile::tempdir().unwrap();
        let whole = matrix.solve(&Options::default());
        let mut options = journalled(&folder);
        let calls = AtomicUsize::new(0);
        options.batch = Some(6);
        options.asynchronous = index % 2 == 0;
        for budget in [5.0, 15.0, f64::INFINITY, 0.0] {
            options.budget = budget;
            let mut session = Session::new(matrix.items(), &options).unwrap();
            let counted = |i, j| {
                calls.fetch_add(1, Relaxed);
                matrix.distance(i, j)
            };
            session.run_parallel(3, counted).unwrap();
            assert!(
                budget == 5.0 || budget == 15.0 || session.into_clustering().forest == whole.forest
            );
        }
        assert_eq!(calls.into_inner(), whole.distances.len());
    }
}

#[test]
fn a_recalled_distance_below_its_bound_is_not_bought_again() {
    let folder = tempfile::tempdir().unwrap();
    let mut options = journalled(&folder);
    single_linkage(row(4, 0.5), &options, gap).unwrap();
    let failure = single_linkage(row(4, 1.25), &options, unwanted).unwrap_err();
    let path = options.journal.clone().unwrap();
    assert_eq!(
        failure.error,
        Error::JournalDistance { path, pair: [0, 1], distance: 1.0, bound: 1.25 }
    );
    options.tolerance = 0.25;
    assert!(single_linkage(row(4, 1.25), &options, unwanted).unwrap().certain);

    let refusal = |count, options| {
        single_linkage(row(count, 0.5), options, unwanted).unwrap_err().to_string()
    };
    assert!(refusal(5, &options).contains("another instance"));
    let mut keyed = options.clone();
    keyed.journal_key = "other data".into();
    assert!(refusal(4, &keyed).contains("another instance"));
}

#[test]
fn a_distance_below_its_bound_is_set_aside_in_the_form_of_the_journal() {
    let folder = tempfile::tempdir().unwrap();
    single_linkage(row(2, 2.0), &journalled(&folder), gap).unwrap_err();
    let read = |name| std::fs::read_to_string(folder.path().join(name)).unwrap();
    std::fs::write(folder.path().join("journal"), read("journal") + &read("journal.set-aside"))
        .unwrap();
    assert!(single_linkage(row(2, 1.0), &journalled(&folder), unwanted).unwrap().certain);
}

#[test]
fn a_journal_of_version_2_covers_its_run() {
    let folder = tempfile::tempdir().unwrap();
    let options = journalled(&folder);
    let path = folder.path().join("journal");
    std::fs::write(&path, include_str!("../stored/journal-2.tsv")).unwrap();
    let found = single_linkage(row(4, 0.5), &options, unwanted).unwrap();
    assert_eq!(found.linkage(), [[0.0, 1.0, 1.0, 2.0], [2.0, 3.0, 1.5, 2.0], [4.0, 5.0, 2.0, 4.0]]);

    std::fs::write(&path, include_str!("../stored/journal-1.tsv")).unwrap();
    let failure = single_linkage(row(4, 0.5), &options, unwanted).unwrap_err();
    assert!(failure.to_string().contains("a list of edges"));
}

#[test]
fn there_may_be_more_pairs_than_32_bits_hold() {
    const COUNT: u32 = 93_000;
    let last = Items::new(COUNT, |item, others, bounds| {
        bounds.copy_from_slice(&NO_EDGES[..others.len()]);
        if item > COUNT - 4 {
            bounds[0] = 0.0;
        }
    });
    static NO_EDGES: [f64; COUNT as usize] = [f64::INFINITY; COUNT as usize];
    let mut options = Options::default();
    options.threads = 2;
    let found = single_linkage(last, &options, gap).unwrap();
    assert_eq!(sorted_pairs(&found.forest), [[COUNT - 3, COUNT - 2], [COUNT - 2, COUNT - 1]]);
}

#[test]
fn a_recalled_distance_below_its_bound_holds_the_others_back_until_it_is_corrected() {
    let folder = tempfile::tempdir().unwrap();
    let mut session = Session::new(row(4, 0.5), &journalled(&folder)).unwrap();
    let lines = || std::fs::read_to_string(folder.path().join("journal")).unwrap().lines().count();
    let distances =
        [([0, 1], 1.0), ([3, 0], 1.0), ([1, 3], 0.5)].map(|(pair, value)| Distance { pair, value });
    session.recall(&distances).unwrap();
    assert_eq!(session.ask(), Err(Error::Distance { pair: [0, 3], distance: 1.0, bound: 1.5 }));
    session.tell([0, 3], 3.0).unwrap();
    assert!(session.ask().is_err() && lines() == 1 && session.distances().len() == 3);
    session.recall(&[Distance { pair: [1, 3], value: 2.0 }]).unwrap();
    assert_eq!(lines(), 4);
    session.run(|i, j| if i == 0 && j == 1 { unwanted(i, j) } else { gap(i, j) }).unwrap();
    assert!(session.into_clustering().certain);
}

#[test]
fn every_refused_distance_of_a_batch_is_given_back_and_set_aside_once() {
    let folder = tempfile::tempdir().unwrap();
    let mut options = journalled(&folder);
    options.batch = Some(18);
    let mut session = Session::new(row(40, 2.0), &options).unwrap();
    (0..2).for_each(|_| _ = session.run_parallel(2, gap).unwrap_err());
    assert_eq!(session.refused().len(), 18);
    drop(session);
    let failure = single_linkage(row(40, 2.0), &options, gap).unwrap_err();
    assert!(failure.to_string().contains("journal.set-aside") && failure.refused.len() == 1);
    let set_aside = std::fs::read_to_string(folder.path().join("journal.set-aside")).unwrap();
    assert_eq!(set_aside.lines().count(), 18);
}

#[test]
fn resuming_without_a_key_warns() {
    for (key, warnings) in [("", &[umst::Warning::JournalWithoutKey][..]), ("a hash", &[])] {
        let folder = tempfile::tempdir().unwrap();
        let mut options = journalled(&folder);
        options.journal_key = key.into();
        assert_eq!(single_linkage(row(4, 0.5), &options, gap).unwrap().warnings, []);
        assert_eq!(single_linkage(row(4, 0.5), &options, unwanted).unwrap().warnings, warnings);
    }
}
