//! Faults that users of other graph tools have hit, each with its right result.

use umst::generate::{Family, Recipe};
use umst::io::{ReadError, ReadErrorKind, ReadOptions, read_from, write_instance};
use umst::{Algorithm, Error, Instance, Options, Solution, optimum, solve};

const HEADER: &str = "source,target,lower,upper,weight\n";

fn read(text: &str) -> Instance {
    read_from(text.as_bytes(), &ReadOptions::default()).expect(text).instance
}

#[must_use]
fn refusal(text: &str) -> ReadError {
    read_from(text.as_bytes(), &ReadOptions::default()).expect_err(text)
}

fn run(instance: &Instance, algorithm: Algorithm) -> Solution {
    let oracle = |edge: u32| instance.weights[edge as usize];
    solve(&instance.problem(), &Options::new(algorithm), oracle).unwrap()
}

fn weight(text: &str) -> f64 {
    run(&read(text), Algorithm::CutWeight).tree_weight.unwrap()
}

/// Asserts that `change`, saved and read again, alters no algorithm's tree or queries.
fn assert_immaterial(change: impl Fn(&mut Instance)) {
    let saved = |instance: &Instance| {
        let mut file = Vec::new();
        write_instance(&mut file, instance).unwrap();
        read(str::from_utf8(&file).unwrap())
    };
    for family in [Family::Random, Family::Grid, Family::Chords, Family::Blind] {
        let mut recipe = Recipe::new(family, 400);
        recipe.width = 0.5;
        let original = recipe.generate(1).unwrap();
        let mut changed = original.clone();
        change(&mut changed);
        for &algorithm in Algorithm::ALL {
            let [before, after] = [&original, &changed].map(|each| run(&saved(each), algorithm));
            assert!(!before.answers.is_empty());
            assert!(before.queried().eq(after.queried()), "{family:?}, {algorithm}");
            assert_eq!(before.tree, after.tree, "{family:?}, {algorithm}");
        }
    }
}

#[test]
fn zero_is_an_edge() {
    for text in [
        "a b 0\nb c 0\na c 1\n",
        "%%MatrixMarket matrix coordinate real symmetric\n3 3 3\n2 1 0\n3 2 0\n3 1 1\n",
        "DIMENSION: 3\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: UPPER_ROW\n\
         EDGE_WEIGHT_SECTION\n0 1 0\n",
    ] {
        assert_eq!((weight(text), run(&read(text), Algorithm::Balance).tree.len()), (0.0, 2));
    }
}

#[test]
fn tiny_weights_are_not_lost() {
    assert_immaterial(|instance| {
        let arrays = [&mut instance.lower, &mut instance.upper, &mut instance.weights];
        arrays.into_iter().flatten().for_each(|number| *number *= 1e-12);
    });
}

#[test]
fn nan_in_a_file_names_the_edge() {
    for ends in ["b,c", "1,2"] {
        for numbers in ["nan,3,2,1", "1,NaN,2,1", "1,3,nan,1", "1,3,2,-nan"] {
            let text =
                format!("source,target,lower,upper,weight,cost\n0,1,1,3,2,1\n{ends},{numbers}");
            assert!(refusal(&text).to_string().starts_with("line 3, edge 1: "));
        }
    }
    assert_eq!(refusal("a b 1\nb c nan\n").edge, Some(1));
    assert_eq!(refusal("p sp 2 2\na 1 2 1\na 1 2 nan\n").edge, Some(1));
}

#[test]
fn nan_in_an_array_or_an_answer_names_the_edge() {
    let mut sound = read(&format!("{HEADER}a,b,1,3,2.5\na,b,2,4,3.5\n"));
    sound.costs = Some(vec![1.0; 2]);
    let failure = |spoil: fn(&mut Instance) -> &mut Vec<f64>| {
        let mut instance = sound.clone();
        spoil(&mut instance)[1] = f64::NAN;
        let problem = instance.problem();
        let offline = optimum(&problem, &instance.weights, 1).unwrap_err();
        assert!(offline.to_string().starts_with("edge 1: "), "{offline}");
        let oracle = |edge: u32| instance.weights[edge as usize];
        solve(&problem, &Options::default(), oracle).unwrap_err().error
    };
    assert!(matches!(failure(|it| &mut it.lower), Error::Limits { edge: 1, .. }));
    assert!(matches!(failure(|it| &mut it.upper), Error::Limits { edge: 1, .. }));
    assert!(matches!(failure(|it| it.costs.as_mut().unwrap()), Error::Cost { edge: 1, .. }));
    assert!(matches!(failure(|it| &mut it.weights), Error::Answer { edge: 1, .. }));
}

#[test]
fn every_component_is_spanned() {
    let text = "%%MatrixMarket matrix coordinate real symmetric\n6 6 3\n2 1 1\n4 3 2\n5 4 4\n";
    let instance = read(text);
    assert_eq!(run(&instance, Algorithm::Balance).tree, [0, 1, 2]);
    assert_eq!((instance.vertices, weight(text)), (6, 7.0));
}

#[test]
fn one_vertex_or_none_gives_an_empty_forest() {
    for (text, vertices) in [
        (HEADER, 0),
        ("p sp 0 0\n", 0),
        ("p sp 1 0\n", 1),
        ("a a 5\n", 1),
        ("DIMENSION: 1\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n1 0 0\n", 1),
    ] {
        let instance = read(text);
        assert_eq!((instance.vertices, weight(text)), (vertices, 0.0));
        assert!(Algorithm::ALL.iter().all(|&algorithm| run(&instance, algorithm).tree.is_empty()));
    }
}

#[test]
fn direction_does_not_matter() {
    assert_immaterial(|instance| {
        let ends = instance.sources.iter_mut().zip(&mut instance.targets);
        ends.step_by(3).for_each(|(source, target)| std::mem::swap(source, target));
    });
}

#[test]
fn weights_may_be_negative() {
    assert_eq!(weight("a,b,-10\nb,c,-1\na,c,-4\nc,d,2\n"), -12.0);
}

#[test]
fn the_sum_does_not_overflow() {
    let path = "p sp 4 3\na 1 2 2000000000\na 2 3 2000000000\na 3 4 2000000000\n";
    assert_eq!(weight(path), 6e9);
}

#[test]
fn the_largest_number_is_not_infinity() {
    let instance = read(&format!("a b 1\nb c {:e}\n", f64::MAX));
    assert_eq!(instance.weights[1], f64::MAX);
    assert!(Algorithm::ALL.iter().all(|&algorithm| run(&instance, algorithm).tree == [0, 1]));
}

#[test]
fn the_lightest_of_parallel_edges_is_taken() {
    assert_eq!(weight("a b 3\na b 1\nb a 2\n"), 1.0);
}

#[test]
fn ties_do_not_inflate_the_optimum() {
    let rows = "0,2,4,8,6\n0,1,2,4,3\n0,3,4,6,5\n1,3,2,8,4\n2,3,4,6,5\n1,2,2,4,3\n";
    let instance = read(&format!("{HEADER}{rows}"));
    assert_eq!(optimum(&instance.problem(), &instance.weights, 1).unwrap().queries.len(), 1);
    assert!(run(&instance, Algorithm::Balance).answers.len() <= 2);
}

#[test]
fn a_vertex_out_of_range_is_an_error_with_its_line() {
    for vertex in [0, 3] {
        for (text, line) in [
            (format!("p sp 2 1\na {vertex} 1 5\n"), 2),
            (format!("SECTION Graph\nNodes 2\nEdges 1\nE 1 {vertex} 5\nEND\n"), 4),
            (format!("%%MatrixMarket matrix coordinate real general\n2 2 1\n{vertex} 1 5\n"), 3),
            (format!("DIMENSION: 2\nEDGE_WEIGHT_TYPE: ATT\nNODE_COORD_SECTION\n{vertex} 0 0\n"), 4),
        ] {
            let error = refusal(&text);
            assert_eq!((error.kind, error.line), (ReadErrorKind::Value, Some(line)), "{error}");
        }
    }
}

#[test]
fn a_header_that_promises_too_much_is_refused() {
    for text in [
        "p sp 1e12 1\na 1 2 1\n",
        "p sp 2 1e12\na 1 2 1\n",
        "SECTION Graph\nNodes 1e12\n",
        "SECTION Graph\nNodes 2\nEdges 1e12\n",
        "%%MatrixMarket matrix coordinate real general\n1e12 1e12 1\n",
        "%%MatrixMarket matrix coordinate real general\n2 2 1e12\n",
        "%%MatrixMarket matrix array real general\n1e12 1e12\n",
        "DIMENSION: 1e12\nEDGE_WEIGHT_TYPE: EUC_2D\n",
        "# Nodes: 2 Edges: 1e12\n1 2\n",
        "% sym unweighted\n% 1e12 2 2\n1 2\n",
    ] {
        let error = refusal(&text.replace("1e12", "1000000000000"));
        assert_eq!(error.kind, ReadErrorKind::TooLarge, "{error}");
        assert!(error.to_string().contains("1000000000000"), "{error}");
    }
}

#[test]
fn a_cut_off_file_is_an_error_with_both_counts() {
    for text in [
        "p sp 3 5\na 1 2 1\na 2 3 1\n",
        "SECTION Graph\nNodes 3\nEdges 5\nE 1 2 1\nE 2 3 1\n",
        "%%MatrixMarket matrix coordinate pattern general\n3 3 5\n1 2\n2 3\n",
        "DIMENSION: 5\nEDGE_WEIGHT_TYPE: GEO\nNODE_COORD_SECTION\n1 0 0\n2 1 1\n",
        "% sym unweighted\n% 5 3 3\n1 2\n2 3\n",
    ] {
        let message = refusal(text).to_string();
        assert!(message.contains("declares 5") && message.contains("has 2"), "{message}");
    }
}

#[test]
fn tsplib_distances_follow_its_rules() {
    let distance = |kind: &str, point: &str| {
        weight(&format!(
            "DIMENSION: 2\nEDGE_WEIGHT_TYPE: {kind}\nNODE_COORD_SECTION\n1 0 0\n2 {point}"
        ))
    };
    // 0.59 is 59 minutes, which are 109.47 km. Rounded to a degree less 41 minutes, it is 35.25 km.
    assert_eq!([distance("GEO", "0.59 0"), distance("GEO", "-0.59 0")], [110.0; 2]);
    // With all the digits of π this would be 19594.
    assert_eq!(distance("GEO", "0 176"), 19593.0);
    assert_eq!([distance("EUC_2D", "1.5 2"), distance("EUC_2D", "0 2.49")], [3.0, 2.0]);
    assert_eq!(distance("CEIL_2D", "0 2.01"), 3.0);
    assert_eq!(distance("ATT", "0 10"), 4.0);
}

#[test]
fn tsplib_syntax_is_read_in_all_its_forms() {
    let plain = "TYPE: TSP\nDIMENSION: 3\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: UPPER_ROW\n\
                 EDGE_WEIGHT_SECTION\n4 5\n6\nEOF\n";
    for (old, new) in [
        (": ", " : "),
        (": ", ":"),
        ("4 5\n", "    4     5  \n\t"),
        ("EOF\n", ""),
        ("EOF\n", "EOF"),
        ("TSP\n", "TSP (M. Author)\n"),
        ("SECTION\n", "SECTION :\n"),
        ("4 5\n6", "4\n5 6"),
        ("SECTION\n4", "SECTION 4"),
        ("EOF", "DISPLAY_DATA_SECTION\n1 0 0\n2 1 0\n3 0 1\nEOF"),
        ("EDGE_WEIGHT_SECTION", "FIXED_EDGES :\n2 3\n-1\nEDGE_WEIGHT_SECTION"),
        ("EDGE_WEIGHT_SECTION", "FIXED_EDGES_SECTION\n2 3\n-1\nEDGE_WEIGHT_SECTION"),
    ] {
        assert_eq!(read(&plain.replace(old, new)).weights, [4.0, 5.0, 6.0], "{new:?}");
    }
}

#[test]
fn matrix_market_is_read_in_all_its_forms() {
    assert_eq!(weight("%%MatrixMarket matrix coordinate integer symmetric\n2 2 1\n2 1 7\n"), 7.0);
    assert_eq!(weight("%%MatrixMarket matrix coordinate pattern symmetric\n2 2 1\n2 1\n"), 1.0);
    assert_eq!(weight("%MatrixMarket matrix coordinate real general\n2 2 2\n1 2 3\n2 1 .5\n"), 0.5);
}

#[test]
fn an_arc_and_its_mirror_take_one_query() {
    let mut roads = read("p sp 2 2\na 1 2 5\na 2 1 5\n");
    umst::generate::widen(&mut roads, 0.5, umst::generate::Placement::Uniform, 0).unwrap();
    assert_eq!((roads.edges(), run(&roads, Algorithm::CutWeight).answers.len()), (1, 1));
}

#[test]
fn four_unnamed_columns_are_never_guessed() {
    for text in ["0 0 1 0.25\n1 1 2 0.5\n", "6,2,4,1289241911.7\n"] {
        assert!(refusal(text).to_string().contains("--columns"));
    }
}
