//! The families have the shapes that their docs give, and never change.

use petgraph::unionfind::UnionFind;
use umst::Instance;
use umst::generate::{CostModel, Family, Outliers, Placement, Recipe, widen};
use xxhash_rust::xxh3::Xxh3;

fn make(family: Family, edges: usize) -> Instance {
    Recipe::new(family, edges).generate(1).unwrap()
}

fn checksum(instance: &Instance) -> u64 {
    let mut hash = Xxh3::new();
    let ends = [&instance.vertices].into_iter().chain(&instance.sources).chain(&instance.targets);
    ends.for_each(|end| hash.update(&end.to_le_bytes()));
    let columns = [&instance.lower, &instance.upper, &instance.weights];
    let columns = columns.into_iter().chain(&instance.costs).chain(&instance.predictions);
    columns.flatten().for_each(|number| hash.update(&number.to_le_bytes()));
    hash.digest()
}

fn degrees(instance: &Instance) -> Vec<usize> {
    let mut degrees = vec![0; instance.vertices as usize];
    instance.sources.iter().chain(&instance.targets).for_each(|&end| degrees[end as usize] += 1);
    degrees
}

#[must_use]
fn is_connected(instance: &Instance) -> bool {
    let mut parts = UnionFind::new(instance.vertices as usize);
    let joins =
        instance.sources.iter().zip(&instance.targets).filter(|(u, v)| parts.union(**u, **v));
    joins.count() + 1 == instance.vertices as usize
}

#[must_use]
fn is_simple(instance: &Instance) -> bool {
    let mut seen = std::collections::HashSet::new();
    let mut ends = instance.sources.iter().zip(&instance.targets);
    ends.all(|(u, v)| u != v && seen.insert((u.min(v), u.max(v))))
}

fn share_below(instance: &Instance, edge: usize) -> f64 {
    (instance.weights[edge] - instance.lower[edge]) / (instance.upper[edge] - instance.lower[edge])
}

fn plain(weights: &[f64]) -> Instance {
    let mut instance = Instance::default();
    instance.weights = weights.to_vec();
    instance
}

/// Published results name instances by recipe, so a new value here is a breaking change.
#[test]
fn recipes_give_the_pinned_instances_on_any_thread_count() {
    let pinned: [u64; 14] = [
        6241970713108927794,
        3947984094408022294,
        5781364034224169461,
        11938211464462362595,
        4096359982116877744,
        10049946338043537542,
        5843370247241791119,
        18378147200283553264,
        3627750926419065059,
        18378147200283553264,
        14764910202467702490,
        11144495726685485676,
        1342741912108492955,
        1725766802540427764,
    ];
    let mut recipes: Vec<_> =
        Family::ALL.iter().map(|&family| Recipe::new(family, 40_000)).collect();
    let mut dressed = Recipe::new(Family::Grid, 40_000);
    dressed.placement = Placement::Extremal;
    dressed.costs = Some(CostModel::HeavyTailed);
    dressed.prediction_error = Some(0.25);
    dressed.seed = 7;
    let mut awkward = Recipe::new(Family::Random, 40_000);
    awkward.outliers = Some(Outliers::Mixed);
    recipes.extend([dressed, awkward]);
    for threads in [1, 2, 3] {
        let sums = recipes.iter().map(|recipe| checksum(&recipe.generate(threads).unwrap()));
        assert_eq!(sums.collect::<Vec<_>>(), pinned, "on {threads} threads");
    }
}

#[test]
fn every_family_is_sound_at_every_size() {
    for &family in Family::ALL {
        for edges in (1..40).chain([1000, 50_000]) {
            let instance = make(family, edges);
            let Instance { lower, upper, weights, .. } = &instance;
            assert_eq!(degrees(&instance).iter().sum::<usize>(), 2 * weights.len());
            assert!((0..weights.len()).all(|e| lower[e] < weights[e] && weights[e] < upper[e]));
            let miss = instance.edges().abs_diff(edges);
            assert!(miss <= 20 + 2 * edges.isqrt(), "{family}: {} for {edges}", instance.edges());
        }
    }
}

#[test]
fn outliers_change_one_edge_in_five_hundred_and_nothing_else() {
    for &family in Family::ALL {
        for &outliers in Outliers::ALL {
            // The shares of high and of low outliers.
            let shares = match outliers {
                Outliers::High => [1.0, 0.0],
                Outliers::Low => [0.0, 1.0],
                Outliers::Mixed => [0.5, 0.5],
                other => panic!("add the shares of `{other}` here"),
            };
            let mut recipe = Recipe::new(family, 100_000);
            recipe.outliers = Some(outliers);
            let odd = recipe.generate(1).unwrap();
            let plain = make(family, 100_000);
            let mut counts = [0.0; 2];
            for e in 0..odd.edges() {
                let [new, old] =
                    [&odd, &plain].map(|one| [one.lower[e], one.weights[e], one.upper[e]]);
                assert!(new[0] < new[1] && new[1] < new[2]);
                if new != old {
                    let is_low = (new[1] - old[1] + 1e9).abs() < 1e-6;
                    assert!(is_low || new == [old[0], old[1], 1e18]);
                    counts[usize::from(is_low)] += 1.0 / 200.0;
                }
            }
            assert!((0..2).all(|kind| f64::abs(counts[kind] - shares[kind]) <= 0.3 * shares[kind]));
        }
    }
}

#[test]
fn floors_are_random_without_upper_limits() {
    let floors = make(Family::Floors, 1000);
    let random = make(Family::Random, 1000);
    assert!(floors.upper.iter().all(|&upper| upper == f64::INFINITY));
    assert_eq!((floors.lower, floors.targets), (random.lower, random.targets));
}

#[test]
fn families_have_their_shapes() {
    let random = make(Family::Random, 4000);
    assert!(random.vertices == 1000 && is_connected(&random) && random.costs.is_none());

    let grid = make(Family::Grid, 180);
    assert!(grid.vertices == 100 && is_connected(&grid) && is_simple(&grid));
    let count = |degree| degrees(&grid).iter().filter(|&&found| found == degree).count();
    assert_eq!([count(2), count(3), count(4)], [4, 32, 64]);

    let complete = make(Family::Complete, 4950);
    assert!(is_simple(&complete) && degrees(&complete) == [99; 100]);

    let geometric = make(Family::Geometric, 4000);
    assert!(is_simple(&geometric) && degrees(&geometric).iter().min() == Some(&6));

    let rmat = make(Family::Rmat, 40_000);
    assert!(degrees(&rmat).into_iter().max() > Some(50 * 80_000 / rmat.vertices as usize));

    let blind = make(Family::Blind, 4000);
    assert_eq!((blind.weights, blind.sources), (random.weights, random.sources));
    assert_eq!((blind.lower, blind.upper), (vec![0.0; 4000], vec![1.0; 4000]));
}

#[test]
fn chords_overlap_the_path_and_outweigh_it() {
    let chords = make(Family::Chords, 2000);
    for edge in 0..1000 {
        assert_eq!((chords.sources[edge], chords.targets[edge]), (edge as u32, edge as u32 + 1));
        assert!(
            (chords.lower[edge], chords.upper[edge]) == (0.0, 2.0) && chords.weights[edge] < 1.0
        );
        let chord = edge + 1000;
        assert!((1.0..1.5).contains(&chords.lower[chord]) && chords.weights[chord] > 2.0);
    }
    let costs: std::collections::BTreeSet<_> =
        chords.costs.unwrap().iter().map(|&c| c as u8).collect();
    assert!(costs.into_iter().eq(1..=9));
}

#[test]
fn heavy_tailed_costs_follow_their_law() {
    let mut recipe = Recipe::new(Family::Random, 100_000);
    recipe.costs = Some(CostModel::HeavyTailed);
    let costs = recipe.generate(1).unwrap().costs.unwrap();
    for least in [1.0, 10.0, 100.0] {
        let share = costs.iter().filter(|&&cost| cost >= least).count() as f64 / 1e5;
        assert!((share * least - 1.0).abs() < 0.1, "{share} of the costs reach {least}");
    }
}

#[test]
fn predictions_stray_in_proportion_to_the_error() {
    let stray = |error| {
        let mut recipe = Recipe::new(Family::Blind, 10_000);
        recipe.prediction_error = Some(error);
        let instance = recipe.generate(1).unwrap();
        let pairs = instance.predictions.iter().flatten().zip(&instance.weights);
        pairs.map(|(guess, weight)| (guess - weight).abs()).sum::<f64>() / 1e4
    };
    assert_eq!(stray(0.0), 0.0);
    // Two uniform points of (0, 1) are a third apart on average.
    assert!((stray(1.0) - 1.0 / 3.0).abs() < 0.01 && (stray(0.3) - 0.1).abs() < 0.003);
}

#[test]
fn placements_put_the_weight_where_they_say() {
    let mut instance = plain(&[-3.0; 10_000]);
    widen(&mut instance, 0.5, Placement::Uniform, 1).unwrap();
    assert!((0..10_000).all(|e| (instance.upper[e] - instance.lower[e] - 1.5).abs() < 1e-12));
    let in_first_quarter = (0..10_000).filter(|&e| share_below(&instance, e) < 0.25).count();
    assert!(in_first_quarter.abs_diff(2500) < 150);

    widen(&mut instance, 0.5, Placement::Extremal, 1).unwrap();
    let at = |share: f64| {
        (0..10_000).filter(|&e| (share_below(&instance, e) - share).abs() < 1e-9).count()
    };
    assert!(at(0.0001).abs_diff(5000) < 150 && at(0.0001) + at(0.9999) == 10_000);
}

#[test]
fn weights_stay_strictly_inside_despite_rounding() {
    let weights = [1.0, -1e-320, 5e-324, f64::MAX, f64::MIN];
    for width in [1e-300, 1e-17, 0.065, 1e300] {
        let mut instance = plain(&weights);
        widen(&mut instance, width, Placement::Extremal, 0).unwrap();
        assert!((0..5).all(|e| instance.lower[e] < weights[e] && weights[e] < instance.upper[e]));
    }
    let mut instance = plain(&weights);
    widen(&mut instance, 0.0, Placement::Uniform, 0).unwrap();
    assert!(instance.lower == weights && instance.upper == weights);
}

#[test]
fn faults_are_named() {
    let refusal = |change: fn(&mut Recipe)| {
        let mut recipe = Recipe::new(Family::Grid, 100);
        change(&mut recipe);
        recipe.generate(1).unwrap_err().to_string()
    };
    assert!(refusal(|recipe| recipe.edges = 0).contains("`edges` is 0"));
    assert!(refusal(|recipe| recipe.edges = usize::MAX).contains("1 to 1000000000"));
    assert!(refusal(|recipe| recipe.width = f64::NAN).contains("`width` is NaN"));
    assert!(refusal(|recipe| recipe.prediction_error = Some(2.0)).contains("from 0 to 1"));
    let missing = widen(&mut plain(&[1.0, f64::NAN]), 0.1, Placement::Uniform, 0).unwrap_err();
    assert!(missing.to_string().starts_with("edge 1 "));
    assert!("gird".parse::<Family>().unwrap_err().to_string().contains("random, grid"));
}

#[test]
fn names_read_back() {
    assert!(Family::ALL.iter().all(|known| known.to_string().parse() == Ok(*known)));
    assert!(Placement::ALL.iter().all(|known| known.to_string().parse() == Ok(*known)));
    assert!(Outliers::ALL.iter().all(|known| known.to_string().parse() == Ok(*known)));
    assert!(CostModel::ALL.iter().all(|known| known.to_string().parse() == Ok(*known)));
}

#[test]
fn a_drawn_weight_is_uniform_within_the_limits_of_the_source() {
    let mut recipe = Recipe::new(Family::Grid, 20_000);
    let source = recipe.generate(1).unwrap();
    recipe.placement = Placement::Drawn;
    let drawn = recipe.generate(2).unwrap();
    assert_eq!((&drawn.lower, &drawn.upper), (&source.lower, &source.upper));
    let place = |weights: &[f64], edge: usize| {
        (weights[edge] - drawn.lower[edge]) / (drawn.upper[edge] - drawn.lower[edge])
    };
    let mut quarters = [[0; 2]; 2];
    for edge in 0..drawn.edges() {
        let [before, after] = [&source.weights, &drawn.weights].map(|weights| place(weights, edge));
        assert!(0.0 < after && after < 1.0);
        quarters[usize::from(before < 0.5)][usize::from(after < 0.5)] += 1;
    }
    assert!(
        quarters.as_flattened().iter().all(|count| (4700..5300).contains(count)),
        "{quarters:?}"
    );
}
