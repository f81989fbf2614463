//! The distance functions of TSPLIB 95, with its own roundings and its own π.

use crate::io::error::ReadError;
use crate::io::numbered::expected;

/// The coordinates of a vertex. In the plane the third is 0.
pub(super) type Coordinates = [f64; 3];

/// An `EDGE_WEIGHT_TYPE` other than `EXPLICIT`.
#[derive(Clone, Copy)]
pub(super) struct DistanceFunction {
    pub dimensions: usize,
    pub is_euclidean: bool,
    pub between: fn(Coordinates, Coordinates) -> f64,
}

impl DistanceFunction {
    pub fn named(name: &str, unrounded: bool) -> Result<Self, ReadError> {
        let between: fn(Coordinates, Coordinates) -> f64 = match name {
            "EUC_2D" | "EUC_3D" if unrounded => |a, b| squared(a, b).sqrt(),
            "EUC_2D" | "EUC_3D" => |a, b| nearest(squared(a, b).sqrt()),
            "MAN_2D" | "MAN_3D" => |a, b| nearest(gaps(a, b).iter().sum()),
            "MAX_2D" | "MAX_3D" => |a, b| nearest(greatest(gaps(a, b))),
            "CEIL_2D" => |a, b| squared(a, b).sqrt().ceil(),
            // The specification rounds to the nearest, then adds 1 if that went down.
            "ATT" => |a, b| (squared(a, b) / 10.0).sqrt().ceil(),
            "GEO" => geographical,
            "XRAY1" => |a, b| motor_time(a, b, [1.0, 1.0, 1.0]),
            "XRAY2" => |a, b| motor_time(a, b, [1.25, 1.5, 1.15]),
            _ => {
                let known = "EXPLICIT, EUC_2D, EUC_3D, MAN_2D, MAN_3D, MAX_2D, MAX_3D, CEIL_2D, \
                             ATT, GEO, XRAY1 or XRAY2";
                return Err(expected(known, name));
            }
        };
        let is_spatial = name.ends_with("3D") || name.starts_with("XRAY");
        let dimensions = if is_spatial { 3 } else { 2 };
        Ok(Self { dimensions, is_euclidean: name.starts_with("EUC"), between })
    }
}

/// The specification's `nint`: halves go up.
fn nearest(length: f64) -> f64 {
    (length + 0.5).floor()
}

fn gaps(a: Coordinates, b: Coordinates) -> Coordinates {
    [0, 1, 2].map(|axis| (a[axis] - b[axis]).abs())
}

fn squared(a: Coordinates, b: Coordinates) -> f64 {
    gaps(a, b).iter().map(|gap| gap * gap).sum()
}

fn greatest([x, y, z]: Coordinates) -> f64 {
    x.max(y).max(z)
}

/// Kilometres on an ideal sphere, between latitudes and longitudes written as `DDD.MM`.
fn geographical(a: Coordinates, b: Coordinates) -> f64 {
    const RADIUS: f64 = 6378.388;
    let [latitude_a, longitude_a, _] = a.map(radians);
    let [latitude_b, longitude_b, _] = b.map(radians);
    let q1 = (longitude_a - longitude_b).cos();
    let q2 = (latitude_a - latitude_b).cos();
    let q3 = (latitude_a + latitude_b).cos();
    let cosine = 0.5 * ((1.0 + q1) * q2 - (1.0 - q1) * q3);
    (RADIUS * cosine.clamp(-1.0, 1.0).acos() + 1.0).floor()
}

/// The degrees are truncated, as in the code behind the published optima.
fn radians(coordinate: f64) -> f64 {
    #[expect(clippy::approx_constant, reason = "the published distances depend on these digits")]
    const PI: f64 = 3.141592;
    PI * (coordinate.trunc() + 5.0 * coordinate.fract() / 3.0) / 180.0
}

/// The time that the slowest of a diffractometer's three motors takes. The first turns full circle.
fn motor_time(a: Coordinates, b: Coordinates, speeds: Coordinates) -> f64 {
    let [phi, chi, theta] = gaps(a, b);
    let phi = phi.min((phi - 360.0).abs());
    nearest(100.0 * greatest([phi / speeds[0], chi / speeds[1], theta / speeds[2]]))
}
