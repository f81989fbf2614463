//! An axis with round ticks, linear or logarithmic.

use std::ops::Range;

use plotters::coord::ranged1d::{KeyPointHint, NoDefaultFormatting, Ranged, ValueFormatter};

/// What an axis measures.
#[derive(Clone, Copy)]
pub struct AxisScale {
    pub title: &'static str,
    pub is_log: bool,
    pub label: fn(f64) -> String,
}

impl AxisScale {
    pub fn can_show(self, value: f64) -> bool {
        let least = if self.is_log { 1e-100 } else { -1e100 };
        (least..1e100).contains(&value)
    }

    fn stretch(self, value: f64) -> f64 {
        if self.is_log { value.log10() } else { value }
    }
}

pub struct Axis {
    scale: AxisScale,
    /// The ends, after [`AxisScale::stretch`].
    ends: Range<f64>,
    ticks: Vec<f64>,
}

impl Axis {
    /// An axis that holds `values`, which the scale must be able to show.
    pub fn around(scale: AxisScale, values: impl Iterator<Item = f64>) -> Self {
        let mut values: Vec<f64> = values.collect();
        values.sort_unstable_by(f64::total_cmp);
        values.dedup();
        let low = scale.stretch(values[0]);
        let high = scale.stretch(values[values.len() - 1]);
        let margin = if high > low { 0.05 * (high - low) } else { 0.5 };
        let ends = low - margin..high + margin;
        let is_spaced =
            |pair: &[f64]| scale.stretch(pair[1]) - scale.stretch(pair[0]) > 2.0 * margin;
        let mut ticks = if !scale.is_log {
            round_steps(&ends, 5.0).collect()
        } else if values.windows(2).all(is_spaced) && values.iter().copied().all(is_round) {
            values
        } else {
            log_ticks(&ends)
        };
        ticks.retain(|&tick| ends.contains(&scale.stretch(tick)));
        Self { scale, ends, ticks }
    }
}

/// Whether a positive value looks chosen rather than measured: one digit, or a power of two.
fn is_round(value: f64) -> bool {
    format!("{value:.0e}").parse() == Ok(value) || value.log2().fract() == 0.0
}

/// About `count` multiples of 1, 2 or 5 times a power of ten.
fn round_steps(ends: &Range<f64>, count: f64) -> impl Iterator<Item = f64> {
    let rough = (ends.end - ends.start) / count;
    let power = 10_f64.powf(rough.log10().floor());
    let factor = [1.0, 2.0, 5.0].into_iter().find(|factor| 1.5 * factor * power >= rough);
    let step = factor.unwrap_or(10.0) * power;
    let first = (ends.start / step).floor();
    (0..2 * count as u32 + 2).map(move |index| (first + f64::from(index)) * step)
}

fn log_ticks(ends: &Range<f64>) -> Vec<f64> {
    let decades = ends.end - ends.start;
    if decades < 0.8 {
        return round_steps(&(10_f64.powf(ends.start)..10_f64.powf(ends.end)), 4.0).collect();
    }
    let factors: &[f64] = if decades < 2.2 { &[1.0, 2.0, 5.0] } else { &[1.0] };
    let powers = (ends.start.floor() as i32..=ends.end as i32).step_by(1 + decades as usize / 7);
    powers.flat_map(|power| factors.iter().map(move |factor| factor * 10_f64.powi(power))).collect()
}

impl Ranged for Axis {
    type FormatOption = NoDefaultFormatting;
    type ValueType = f64;

    fn map(&self, value: &f64, (first, last): (i32, i32)) -> i32 {
        let share =
            (self.scale.stretch(*value) - self.ends.start) / (self.ends.end - self.ends.start);
        first + (share * f64::from(last - first)).round() as i32
    }

    fn key_points<Hint: KeyPointHint>(&self, _: Hint) -> Vec<f64> {
        self.ticks.clone()
    }

    fn range(&self) -> Range<f64> {
        let value = |end: f64| if self.scale.is_log { 10_f64.powf(end) } else { end };
        value(self.ends.start)..value(self.ends.end)
    }
}

impl ValueFormatter<f64> for Axis {
    fn format_ext(&self, value: &f64) -> String {
        (self.scale.label)(*value)
    }
}
