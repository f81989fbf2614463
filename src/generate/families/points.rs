//! Points in the unit square, for the families whose weights are distances.

use crate::generate::draws::Draws;
use crate::model::instance::Instance;

pub(super) type Point = [f64; 2];

/// Points that are uniform in the unit square.
pub(super) fn scatter(count: usize, draws: Draws) -> Vec<Point> {
    draws.column("points", count, |_, dice| [dice.unit(), dice.unit()])
}

/// The Euclidean distance. It avoids `hypot`, whose rounding differs between platforms.
pub(super) fn distance(a: Point, b: Point) -> f64 {
    let dx = a[0] - b[0];
    let dy = a[1] - b[1];
    (dx * dx + dy * dy).sqrt()
}

/// A graph on `points` with the given ends, in which each edge weighs its length.
pub(super) fn with_lengths(
    points: &[Point],
    (sources, targets): (Vec<u32>, Vec<u32>),
    draws: Draws,
) -> Instance {
    let weights = draws.workers.map(sources.len(), |edge| {
        distance(points[sources[edge] as usize], points[targets[edge] as usize])
    });
    Instance { vertices: points.len() as u32, sources, targets, weights, ..Instance::default() }
}
