//! Bounds of items under unusual numbers: outliers, large tolerances and infinite distances.

use umst::items::{Clustering, Distance, Items, Norm, Session, single_linkage};
use umst::{Error, Options, Warning};

use crate::definitions::case::Dice;

type Point = [f64; 2];

fn scattered(count: usize) -> Vec<Point> {
    let mut dice = Dice::new(3);
    (0..count).map(|_| [dice.unit(), dice.unit()]).collect()
}

fn straight(points: &[Point], i: u32, j: u32) -> f64 {
    let [one, other] = [i, j].map(|item| points[item as usize]);
    (one[0] - other[0]).hypot(one[1] - other[1])
}

fn features(points: &[Point]) -> Items<'static> {
    Items::from_features(points.as_flattened(), 2, Norm::Euclidean).unwrap()
}

/// The heights that asking all pairs gives.
fn true_heights(count: usize, distance: impl Fn(u32, u32) -> f64) -> Vec<f64> {
    let unbounded = Items::new(count as u32, |_, _, bounds| bounds.fill(0.0));
    heights(&single_linkage(unbounded, &Options::default(), distance).unwrap())
}

fn heights(found: &Clustering) -> Vec<f64> {
    found.forest.iter().map(|edge| edge.value).collect()
}

fn with_tolerance(tolerance: f64) -> Options {
    let mut options = Options::default();
    options.tolerance = tolerance;
    options
}

#[test]
fn large_numbers_do_not_excuse_a_bound_that_is_twice_too_high() {
    let plain = scattered(200);
    let mut with_outlier = plain.clone();
    with_outlier[7] = [1e20, 0.0];
    let times = |start: f64| plain.iter().map(|point| [start + point[0], point[1]]).collect();
    for points in [with_outlier, times(1.7e9), times(1.7e12), times(1.7e18)] {
        let envelopes = Items::from_envelopes(points.as_flattened(), 2, 0).unwrap();
        for items in [features(&points), envelopes] {
            // The outlier's own distances fit, so only the others can show the fault.
            let share = |i, j| if i == 7 || j == 7 { 1.0 } else { 0.5 };
            let distance = |i, j| share(i, j) * straight(&points, i, j);
            let failure = single_linkage(items, &Options::default(), distance).unwrap_err();
            assert!(matches!(failure.error, Error::Distance { .. }), "{failure}");
        }
    }
}

#[test]
fn an_outlier_does_not_excuse_a_recalled_distance() {
    let points = [[0.0, 0.0], [1.0, 0.0], [1e20, 0.0]];
    let mut session = Session::new(features(&points), &Options::default()).unwrap();
    session.recall(&[Distance { pair: [0, 1], value: 0.5 }]).unwrap();
    assert_eq!(session.ask(), Err(Error::Distance { pair: [0, 1], distance: 0.5, bound: 1.0 }));
}

#[test]
fn rows_that_were_computed_may_have_errors_of_their_own_size() {
    // The first two are copies, and the third is 0.001 from them.
    let points = [[6e6, 1.0], [6e6 + 2e-9, 1.0], [6e6 + 0.001 + 4e-9, 1.0]];
    let distance = |_, j| if j == 1 { 0.0 } else { 0.001 };
    let found = single_linkage(features(&points), &Options::default(), distance).unwrap();
    assert_eq!(heights(&found), [0.0, 0.001]);
    assert!(found.certain && found.warnings.is_empty());
}

#[test]
fn an_outlier_adds_no_calls_below_a_threshold() {
    let mut options = Options::default();
    options.threshold = Some(0.01);
    let calls = |points: &[Point]| {
        let envelopes = Items::from_envelopes(points.as_flattened(), 2, 0).unwrap();
        [features(points), envelopes].map(|items| {
            single_linkage(items, &options, |i, j| straight(points, i, j)).unwrap().distances.len()
        })
    };
    let mut points = scattered(1000);
    let plain = calls(&points);
    points.push([1e20, 0.0]);
    assert_eq!(calls(&points), plain);
}

#[test]
fn outliers_leave_the_heights_exact_with_features_and_with_pivots() {
    for far in [1e6, 1e15, 1e20, 1e149] {
        let mut points = scattered(300);
        points[7] = [far, 0.0];
        points[8] = [0.0, -far];
        let distance = |i, j| straight(&points, i, j);
        let expected = true_heights(300, distance);
        for items in [features(&points), Items::from_pivots(300, 6)] {
            let found = single_linkage(items, &Options::default(), distance).unwrap();
            assert_eq!(heights(&found)[..297], expected[..297], "{far}");
        }
    }
}

#[test]
fn a_tolerance_that_hides_a_wrong_bound_leaves_the_forest_uncertain() {
    let points = scattered(300);
    let distance = |i, j| straight(&points, i, j) * if (i + j) % 3 == 0 { 0.5 } else { 1.5 };
    for min_samples in [1, 4] {
        let mut options = with_tolerance(1.0);
        options.min_samples = min_samples;
        let found = single_linkage(features(&points), &options, distance).unwrap();
        let moved = found.distances.iter().filter(|it| (it.pair[0] + it.pair[1]) % 3 == 0);
        assert_eq!(found.statistics.on_limit, moved.count());
        assert_eq!(found.warnings, [Warning::MovedAnswers]);
        assert!(!found.certain && found.exact_below == f64::NEG_INFINITY);
    }
}

#[test]
fn a_moved_distance_leaves_the_forest_certain_only_if_no_pair_is_that_close_to_entering() {
    // The pair 0, 2 has the bound 11, and would enter the forest below 10.
    let points = [[0.0, 0.0], [1.0, 0.0], [11.0, 0.0], [111.0, 0.0]];
    for (shortfall, certain) in [(0.5, true), (2.0, false)] {
        let distance = |i, j| straight(&points, i, j) - if j == 3 { shortfall } else { 0.0 };
        let found = single_linkage(features(&points), &with_tolerance(5.0), distance).unwrap();
        assert_eq!(found.certain, certain);
        assert_eq!(found.warnings, [Warning::MovedAnswers]);
    }
}

#[test]
fn a_tolerance_for_single_precision_gives_no_warning() {
    let points = scattered(300);
    let distance = |i, j| f64::from(straight(&points, i, j) as f32);
    let found = single_linkage(features(&points), &with_tolerance(1e-6), distance).unwrap();
    assert!(found.certain && found.warnings.is_empty() && found.statistics.on_limit > 100);
}

#[test]
fn an_infinite_distance_under_envelopes_is_refused_wherever_it_comes_from() {
    let series = || Items::from_envelopes(&[0.0, 1.0, 2.0, 3.0], 2, 1).unwrap();
    let infinite = Distance { pair: [0, 1], value: f64::INFINITY };
    let names_cause = |error: Error| error.to_string().contains("use_pruning=False");

    let failure = single_linkage(series(), &Options::default(), |_, _| f64::INFINITY).unwrap_err();
    assert_eq!(failure.refused, [infinite]);
    assert!(names_cause(failure.error));

    let mut session = Session::new(series(), &Options::default()).unwrap();
    session.recall(&[infinite]).unwrap();
    assert!(names_cause(session.ask().unwrap_err()));
    session.tell([0, 1], 3.0).unwrap();
    assert!(session.ask().unwrap().is_empty());

    let folder = tempfile::tempdir().unwrap();
    let mut options = Options::default();
    options.journal = Some(folder.path().join("journal"));
    single_linkage(Items::from_pivots(2, 1), &options, |_, _| f64::INFINITY).unwrap();
    let failure = single_linkage(series(), &options, |_, _| 3.0).unwrap_err();
    assert!(matches!(failure.error, Error::JournalDistance { .. }) && names_cause(failure.error));
}

#[test]
fn pivots_ask_few_pairs_between_items_that_cannot_reach_each_other() {
    let points = scattered(600);
    for regions in [2, 20] {
        let distance = |i, j| match (j - i) % regions {
            0 => straight(&points, i, j),
            _ => f64::INFINITY,
        };
        let found =
            single_linkage(Items::from_pivots(600, 8), &Options::default(), distance).unwrap();
        assert_eq!(heights(&found), true_heights(600, distance));
        // The first pivot of each region is asked about the items of all later ones.
        let infinite = found.distances.iter().filter(|it| it.value.is_infinite()).count();
        assert_eq!(infinite as u32, 600 * (regions - 1) / 2);
        assert!(found.distances.len() - infinite < 600 * 10);
    }
}

#[test]
fn pivots_refuse_a_distance_that_is_cut_off_and_so_is_no_metric() {
    let points = scattered(200);
    let distance =
        |i, j| Some(straight(&points, i, j)).filter(|&it| it < 0.3).unwrap_or(f64::INFINITY);
    let failure =
        single_linkage(Items::from_pivots(200, 4), &Options::default(), distance).unwrap_err();
    assert!(failure.to_string().contains("a metric joins them too"), "{failure}");
}
