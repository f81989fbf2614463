//! What a study runs, and what it records.

use umst::generate::{CostModel, Family, Placement, Recipe};
use umst::{Algorithm, Options};

use crate::{Desk, assert_holds, number};

#[test]
fn rows_agree_with_the_library() {
    let desk = Desk::with_suite(
        "families = ['grid']; edges = [2000]; widths = [0.5]; placements = ['extremal']; \
         costs = ['heavy-tailed']; seeds = [7]; algorithms = ['balance', 'random', 'optimum']; \
         bounds = 2",
    );
    desk.umst("study s.toml", 0);
    let mut recipe = Recipe::new(Family::Grid, 2000);
    recipe.width = 0.5;
    recipe.placement = Placement::Extremal;
    recipe.costs = Some(CostModel::HeavyTailed);
    recipe.seed = 7;
    let instance = recipe.generate(1).unwrap();
    let cost = |algorithm, bound| {
        let mut options = Options::new(algorithm);
        options.bound = bound;
        let found = umst::solve(&instance.problem(), &options, |e| instance.weights[e as usize]);
        found.unwrap().statistics.query_cost
    };
    let optimum = umst::optimum(&instance.problem(), &instance.weights, 1).unwrap().cost;
    let random = cost(Algorithm::Random, Some(0.25)).midpoint(cost(Algorithm::Random, Some(0.75)));

    let rows = desk.rows("umst-study");
    let found: Vec<_> =
        rows.iter().map(|row| [number(row, "cost"), number(row, "ratio")]).collect();
    assert_eq!(found, [cost(Algorithm::Balance, None), random, optimum].map(|c| [c, c / optimum]));
}

#[test]
fn peak_memory_is_that_of_each_run_alone() {
    let desk = Desk::with_suite("families = ['blind', 'complete']; edges = [20000]; bounds = 1");
    desk.umst("study s.toml", 0);
    let rows = desk.rows("umst-study");
    let an_edge = |row: usize| number(&rows[row], "peak_bytes") / number(&rows[row], "edges");
    // The instance takes 32 bytes an edge, and little of a complete graph gets past the filter.
    assert!(32.0 < an_edge(2) && an_edge(2) < an_edge(0), "{} {}", an_edge(2), an_edge(0));
}

#[test]
fn the_tight_families_give_their_ratios() {
    let ratio = |keys: &str| {
        let desk = Desk::with_suite(keys);
        desk.umst("study s.toml", 0);
        desk.rows("umst-study").iter().map(|row| number(row, "ratio")).collect::<Vec<_>>()
    };
    let deterministic = "families = ['tight-deterministic']; algorithms = ['balance', 'cycle']";
    assert_eq!(ratio(&format!("{deterministic}; edges = [10]")), [2.0, 2.0]);

    let random =
        ratio("families = ['tight-random']; edges = [2]; algorithms = ['random']; bounds = 1000");
    assert!((random[0] - 1.707).abs() < 1e-9, "{random:?}");

    // Each of the 10,000 pairs costs 1 or 2 by a fair coin: a standard deviation of 0.005.
    let coins = ratio("families = ['tight-randomized']; edges = [20000]; bounds = 4; repeats = 1");
    assert!(coins.len() == 2 && coins.iter().all(|ratio| (ratio - 1.5).abs() < 0.015), "{coins:?}");
}

#[test]
fn lists_are_crossed_only_where_they_apply() {
    let desk = Desk::with_suite(
        "families = ['grid', 'chords']; edges = [100]; widths = [0.1, 0.5, 0.5]; \
         algorithms = ['balance', 'cycle']; batches = [1, 8]; trusts = [2]; prediction_errors = [0, 1]",
    );
    desk.umst("study s.toml", 0);
    // Two widths of the grid and the chords' own limits, with four kinds of BALANCE and one CYCLE.
    let rows = desk.rows("umst-study");
    assert_eq!(rows.len(), 3 * (4 + 1));
    let balanced: Vec<_> = rows.iter().filter(|row| row["algorithm"] == "balance").collect();
    assert_eq!(balanced.len(), 3 * 4);
    assert_eq!(balanced.iter().filter(|row| row["prediction_error"] == "0.0").count(), 3 * 2);
    for row in balanced {
        let rounds = number(row, "rounds");
        let queries = number(row, "queries");
        assert!(rounds <= queries && queries <= rounds * number(row, "batch"), "{row:?}");
        assert!(row["prediction_error"] != "0.0" || number(row, "ratio") <= 1.5, "{row:?}");
    }
}

#[test]
fn a_file_keeps_its_own_limits_and_an_optimum_of_0_is_ratio_1() {
    let desk = Desk::with_suite(
        "files = ['own.csv', 'plain.txt']; widths = [0, 9]; algorithms = ['cycle']",
    );
    desk.write("own.csv", "source,target,lower,upper,weight\na,b,1,3,1.5\na,b,2,4,2.5\n");
    desk.write("plain.txt", "a b 1\nb c 1.001\nc a 1.002\n");
    desk.umst("study s.toml", 0);
    let rows = desk.rows("umst-study");
    let found: Vec<_> =
        rows.iter().map(|row| ["width", "optimum", "ratio"].map(|c| &*row[c])).collect();
    assert_eq!(found, [["", "1.0", "2.0"], ["0.0", "0.0", "1.0"], ["9.0", "3.0", "1.0"]]);
}

#[test]
fn faults_in_a_suite_are_named_before_anything_runs() {
    let faults = [
        ("family = ['grid']", "line 2"),
        ("families = ['gird']", "choose from random, grid"),
        ("edges = [5]", "no `families` or `files`"),
        ("families = ['grid']; edges = [10, 0]", "`edges` is 0"),
        ("families = ['grid']; widths = [nan]", "`width` is NaN"),
        ("families = ['grid']; seeds = -1", "as a count"),
        ("families = ['grid']; repeats = 0", "no `repeats`"),
        ("families = ['grid']; threads = [0]", "`threads` holds 0"),
        ("families = ['grid']; algorithms = ['prim']", "no algorithm `prim`"),
        ("families = ['grid']; batches = [0]", "`batch` must be at least 1"),
        ("families = ['grid']; algorithms = ['cut']; batches = [4]", "apply to balance"),
        ("families = ['grid']; trusts = [2]", "add `prediction_errors`"),
        ("families = ['grid']; prediction_errors = [0]", "without `trusts`"),
        ("files = ['absent.tsp']", "absent.tsp: there is no such file"),
        ("files = [\"a\\nb\"]", "control character"),
        ("files = ['open.csv']", "edge 0 has no weight"),
    ];
    for (keys, message) in faults {
        let desk = Desk::with_suite(keys);
        desk.write("open.csv", "source,target,lower,upper\na,b,1,3\n");
        assert_holds(&desk.umst("study s.toml", 2), message);
        assert!(!desk.path("umst-study").exists(), "{keys}");
    }
    assert_holds(&Desk::new().umst("study scalling", 2), "one of default, scaling");
    assert_holds(&Desk::new().umst("study --shard 3/2", 2), "no shard 3 of 2");
}

#[test]
fn a_budget_is_a_share_of_the_optimum_and_its_row_has_the_excess() {
    let desk = Desk::with_suite(
        "families = ['grid']; edges = [2000]; widths = [0.5]; algorithms = ['anytime', 'balance']; \
         budgets = [0.5]; repeats = 1",
    );
    desk.umst("study s.toml", 0);
    let rows = desk.rows("umst-study");
    for row in &rows {
        assert_eq!(number(row, "cost"), (number(row, "optimum") / 2.0).floor());
        assert!(0.0 < number(row, "excess") && number(row, "excess") < number(row, "max_excess"));
    }
    assert!(2.0 * number(&rows[0], "excess") < number(&rows[1], "excess"));
}
