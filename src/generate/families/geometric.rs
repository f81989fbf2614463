//! `geometric`: the graph of nearest neighbours, as clustering builds it.

use super::points::{self, Point};
use crate::generate::draws::Draws;
use crate::model::instance::Instance;

const NEIGHBOURS: usize = 6;

/// The mean number of edges for each point. It is less than [`NEIGHBOURS`], because two points that
/// are among each other's nearest share one edge.
const EDGES_PER_POINT: f64 = 3.52;

pub(super) fn build(edges: usize, draws: Draws) -> Instance {
    let count = ((edges as f64 / EDGES_PER_POINT) as usize).max(NEIGHBOURS + 1);
    let cells = Cells::new(points::scatter(count, draws));
    let nearest = draws.workers.map(count, |point| cells.nearest(point));
    // The sources and the targets. A pair that both points have chosen is listed by the lesser.
    let mut ends = (Vec::new(), Vec::new());
    for (source, chosen) in (0..).zip(&nearest) {
        let is_new = |&target: &u32| source < target || !nearest[target as usize].contains(&source);
        ends.extend(chosen.iter().copied().filter(is_new).map(|target| (source, target)));
    }
    points::with_lengths(&cells.points, ends, draws)
}

/// Points sorted into the cells of a square grid, row by row.
struct Cells {
    side: usize,
    points: Vec<Point>,
    /// Where each cell starts in `points`, and where the last one ends.
    starts: Vec<u32>,
}

impl Cells {
    fn new(mut points: Vec<Point>) -> Self {
        let side = (points.len() / 4).isqrt();
        let cell = |point: &Point| strip(point[1], side) * side + strip(point[0], side);
        points.sort_by_key(cell);
        let mut starts = vec![0; side * side + 1];
        points.iter().for_each(|point| starts[cell(point) + 1] += 1);
        (1..starts.len()).for_each(|next| starts[next] += starts[next - 1]);
        Self { side, points, starts }
    }

    /// The nearest neighbours of a point. It searches ever more rings of cells around the point,
    /// until no point beyond them can be nearer.
    fn nearest(&self, point: usize) -> [u32; NEIGHBOURS] {
        let mut rings = 1;
        loop {
            let best = self.nearest_within(point, rings);
            if best[NEIGHBOURS - 1].0 <= rings as f64 / self.side as f64 {
                return best.map(|(_, neighbour)| neighbour);
            }
            rings += 1;
        }
    }

    /// The nearest points at most `rings` cells away, by increasing distance.
    fn nearest_within(&self, point: usize, rings: usize) -> [(f64, u32); NEIGHBOURS] {
        let here = self.points[point];
        let [columns, rows] = here.map(|coordinate| {
            let middle = strip(coordinate, self.side);
            middle.saturating_sub(rings)..(middle + rings + 1).min(self.side)
        });
        let others = rows.flat_map(|row| {
            self.starts[row * self.side + columns.start]..self.starts[row * self.side + columns.end]
        });
        let mut best = [(f64::INFINITY, 0); NEIGHBOURS];
        for other in others.filter(|&other| other as usize != point) {
            let length = points::distance(here, self.points[other as usize]);
            if length < best[NEIGHBOURS - 1].0 {
                let place = best.partition_point(|&(nearer, _)| nearer <= length);
                best[place..].rotate_right(1);
                best[place] = (length, other);
            }
        }
        best
    }
}

/// Which of `side` equal strips holds a coordinate.
fn strip(coordinate: f64, side: usize) -> usize {
    ((coordinate * side as f64) as usize).min(side - 1)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::structures::workers::Workers;

    #[test]
    fn cells_find_what_a_full_scan_finds() {
        for count in [7, 20, 500] {
            let draws = Draws { seed: 1, workers: Workers::ONE };
            let cells = Cells::new(points::scatter(count, draws));
            for (point, &here) in cells.points.iter().enumerate() {
                let length = |other: &u32| points::distance(here, cells.points[*other as usize]);
                let mut all: Vec<u32> = (0..count as u32).collect();
                all.sort_by(|a, b| length(a).total_cmp(&length(b)));
                assert_eq!(cells.nearest(point), all[1..=NEIGHBOURS]);
            }
        }
    }
}
