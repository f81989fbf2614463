//! Plans the shortest cable network between some towns, and prints it as the SVG picture in the README.
//!
//! A route is known to be at most a tenth longer than the straight line. Only a survey gives its length.

use std::collections::BTreeSet;

use rand_xoshiro::Xoshiro256PlusPlus;
use rand_xoshiro::rand_core::{Rng, SeedableRng};
use umst::{Graph, Options, Problem};

const TOWNS: usize = 260;
const NEIGHBOURS: usize = 7;
const MAX_DETOUR: f64 = 1.1;
const SIZE: [f64; 2] = [880.0, 300.0];

type Point = [f64; 2];

fn main() -> Result<(), umst::Failure> {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(0);
    let mut uniform = || (f64::from(random.next_u32()) + 0.5) / 2_f64.powi(32);
    let towns: Vec<Point> =
        (0..TOWNS).map(|_| SIZE.map(|side| 8.0 + (side - 16.0) * uniform())).collect();
    let (sources, targets): (Vec<u32>, Vec<u32>) = routes(&towns).into_iter().unzip();
    let ends = |edge: usize| [sources[edge], targets[edge]].map(|town| towns[town as usize]);
    let lower: Vec<f64> = (0..sources.len()).map(|edge| distance(ends(edge))).collect();
    let upper: Vec<f64> = lower.iter().map(|straight| straight * MAX_DETOUR).collect();
    let lengths: Vec<f64> =
        lower.iter().zip(&upper).map(|(least, most)| least + (most - least) * uniform()).collect();

    let problem = Problem::new(Graph::new(TOWNS as u32, &sources, &targets), &lower, &upper);
    let solution = umst::solve(&problem, &Options::default(), |edge| lengths[edge as usize])?;

    let layers = [
        ((0..sources.len() as u32).collect(), "#c4c9cf", 1.0, "possible routes"),
        (solution.queried().collect::<Vec<_>>(), "#f5a623", 7.0, "surveyed"),
        (solution.tree, "#0b5cad", 2.2, "in the provably shortest network"),
    ];
    let width = SIZE[0];
    let height = SIZE[1] + 36.0;
    println!(
        "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 {width} {height}' stroke-linecap='round'>"
    );
    println!("<rect width='{width}' height='{height}' fill='white'/>");
    for ((edges, colour, thickness, name), left) in layers.iter().zip([100.0, 330.0, 500.0]) {
        let key = [[left, height - 16.0], [left + 24.0, height - 16.0]];
        draw(edges.iter().map(|&edge| ends(edge as usize)).chain([key]), colour, *thickness);
        let x = left + 34.0;
        let y = height - 11.0;
        let count = edges.len();
        println!(
            "<text x='{x}' y='{y}' font-family='sans-serif' font-size='16'>{count} {name}</text>"
        );
    }
    draw(towns.iter().map(|&town| [town; 2]), "#1c1e21", 4.5);
    println!("</svg>");
    Ok(())
}

fn distance([one, other]: [Point; 2]) -> f64 {
    (one[0] - other[0]).hypot(one[1] - other[1])
}

/// Each town has a route to each of its nearest neighbours.
fn routes(towns: &[Point]) -> BTreeSet<(u32, u32)> {
    let mut routes = BTreeSet::new();
    for (town, &place) in (0..).zip(towns) {
        let mut others: Vec<(f64, u32)> =
            towns.iter().map(|&other| distance([place, other])).zip(0..).collect();
        others.sort_by(|one, other| one.0.total_cmp(&other.0));
        routes.extend(
            others[1..=NEIGHBOURS].iter().map(|&(_, other)| (other.min(town), other.max(town))),
        );
    }
    routes
}

fn draw(lines: impl Iterator<Item = [Point; 2]>, colour: &str, thickness: f64) {
    let path: String =
        lines.map(|[[a, b], [c, d]]| format!("M{a:.0} {b:.0}L{c:.0} {d:.0}")).collect();
    println!("<path stroke='{colour}' stroke-width='{thickness}' d='{path}'/>");
}
