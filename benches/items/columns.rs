//! How the time of features grows with their columns. It should follow the real dimension of the data.

use umst::Options;
use umst::items::single_linkage;

use crate::points::{Points, timed};

const COUNT: usize = 50_000;
const COLUMNS: [usize; 7] = [2, 4, 6, 7, 8, 12, 32];
/// A cube of more dimensions is close to a scan of all pairs.
const MAX_CUBE_COLUMNS: usize = 12;

pub fn run(options: &Options) {
    println!("Seconds for {COUNT} points, by their columns\n");
    println!("| Points | {} |", COLUMNS.map(|columns| columns.to_string()).join(" | "));
    println!("|---|{}", "---|".repeat(COLUMNS.len()));
    let plane = Points::cube(COUNT, 2);
    let towns = Points::towns(COUNT);
    let cube = |columns| (columns <= MAX_CUBE_COLUMNS).then(|| Points::cube(COUNT, columns));
    print_row("In a plane", options, |columns| Some(plane.embedded(columns)));
    print_row("In towns of a plane", options, |columns| Some(towns.embedded(columns)));
    print_row("In a cube", options, cube);
    print_row("In a cube, with an outlier", options, |columns| {
        let mut points = cube(columns)?;
        points.rows[0] = 1e20;
        Some(points)
    });
    println!();
}

fn print_row(name: &str, options: &Options, points_with: impl Fn(usize) -> Option<Points>) {
    let cells = COLUMNS.map(|columns| {
        let Some(points) = points_with(columns) else { return String::new() };
        let cluster = || single_linkage(points.features(), options, |i, j| points.distance(i, j));
        let (found, seconds) = timed(cluster);
        assert!(found.expect("the bounds hold").certain);
        format!("{seconds:.2}")
    });
    println!("| {name} | {} |", cells.join(" | "));
}
