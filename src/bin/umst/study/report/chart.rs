//! A line chart as SVG, with its legend below it, where that hides no data.

use std::error::Error;

use plotters::coord::Shift;
use plotters::prelude::*;

use super::axis::{Axis, AxisScale};
use super::html::Html;
use crate::study::row::{ResultRow, RunSpec};
use crate::study::statistics::groups;

const WIDTH: u32 = 400;
const HEIGHT: u32 = 270;
const LEGEND_LINE: u32 = 17;
const FONT: (&str, u32) = ("sans-serif", 15);

/// The first six are Okabe and Ito's, which colour-blind readers can tell apart.
const COLOURS: [RGBColor; 14] = [
    RGBColor(0, 114, 178),
    RGBColor(213, 94, 0),
    RGBColor(0, 158, 115),
    RGBColor(204, 121, 167),
    RGBColor(230, 159, 0),
    RGBColor(86, 180, 233),
    RGBColor(153, 153, 51),
    RGBColor(51, 34, 136),
    RGBColor(140, 100, 70),
    RGBColor(0, 0, 0),
    RGBColor(200, 0, 90),
    RGBColor(130, 60, 220),
    RGBColor(20, 90, 30),
    RGBColor(0, 190, 190),
];
/// The lengths of the dashes and gaps that tell apart the series of one colour, after a first solid one.
const DASHES: [(u32, u32); 3] = [(8, 3), (2, 3), (14, 4)];

/// Gives each algorithm one colour for a whole report. umst's own have theirs in every report.
pub struct Palette(Vec<String>);

impl Palette {
    pub fn new(rows: &[ResultRow]) -> Self {
        let own = [
            "balance", "random", "cycle", "rounds", "anytime", "cut", "u-red", "weight", "optimum",
        ];
        let names = own.into_iter().chain(rows.iter().map(|row| row.run.algorithm.as_str()));
        Self(groups(names, |&name| name).into_iter().map(|(name, _)| name.to_owned()).collect())
    }

    pub fn of(&self, run: &RunSpec) -> usize {
        self.0.iter().position(|name| *name == run.algorithm).unwrap_or(self.0.len())
    }
}

pub struct Curve {
    pub name: String,
    pub points: Vec<(f64, f64)>,
    /// The number of its colour. For a guide it is that of a shade of grey.
    pub colour: usize,
    pub stroke: Stroke,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Stroke {
    /// Measurements, each with a marker.
    Points,
    /// A line without markers.
    Line,
    /// A bound to read the measurements against.
    Guide,
}

/// How a series is drawn.
struct CurveStyle {
    colour: RGBColor,
    dashes: Option<(u32, u32)>,
    radius: u32,
}

impl CurveStyle {
    fn of(all: &[Curve], place: usize) -> Self {
        let Curve { colour, stroke, .. } = all[place];
        if stroke == Stroke::Guide {
            let shade = if colour == 0 { 60 } else { 165 };
            return Self { colour: RGBColor(shade, shade, shade), dashes: Some((6, 4)), radius: 0 };
        }
        let alike = all[..place].iter().filter(|other| other.colour == colour).count();
        Self {
            colour: COLOURS[colour % COLOURS.len()],
            dashes: (alike % (DASHES.len() + 1)).checked_sub(1).map(|pattern| DASHES[pattern]),
            // Rings of different sizes keep series that coincide visible.
            radius: [3, 4, 6, 2, 8, 5][place % 6],
        }
    }

    fn marker<At>(&self, at: At) -> Circle<At, u32> {
        Circle::new(
            at,
            self.radius,
            ShapeStyle { filled: self.radius == 3, ..self.colour.stroke_width(1) },
        )
    }
}

pub fn figure(title: &str, scales: [AxisScale; 2], series: &[Curve]) -> Html {
    let mut svg = String::new();
    draw(&mut svg, scales, series).expect("drawing into a string cannot fail");
    // plotters escapes the text that it draws.
    let parts = [Html::text(title).within("figcaption"), Html::chart(title, svg)];
    parts.into_iter().collect::<Html>().within("figure")
}

pub fn grid(figures: impl IntoIterator<Item = Html>) -> Html {
    figures.into_iter().collect::<Html>().within("div class=charts")
}

type Area<'a> = DrawingArea<SVGBackend<'a>, Shift>;

fn draw(svg: &mut String, scales: [AxisScale; 2], series: &[Curve]) -> Result<(), Box<dyn Error>> {
    let size = (WIDTH, HEIGHT + LEGEND_LINE * series.len() as u32 + 6);
    let whole = SVGBackend::with_string(svg, size).into_drawing_area();
    whole.fill(&WHITE)?;
    let (above, below) = whole.split_vertically(HEIGHT);
    draw_plot(&above, scales, series)?;
    draw_legend(&below, series)?;
    Ok(whole.present()?)
}

fn draw_plot(area: &Area, [x, y]: [AxisScale; 2], series: &[Curve]) -> Result<(), Box<dyn Error>> {
    let points = || series.iter().flat_map(|series| &series.points);
    let across = Axis::around(x, points().map(|point| point.0));
    let up = Axis::around(y, points().map(|point| point.1));
    let mut builder = ChartBuilder::on(area);
    builder.margin(8).x_label_area_size(38).y_label_area_size(66);
    let mut chart = builder.build_cartesian_2d(across, up)?;
    let mut mesh = chart.configure_mesh();
    mesh.x_desc(x.title).y_desc(y.title).label_style(FONT).axis_desc_style(FONT);
    mesh.light_line_style(TRANSPARENT).bold_line_style(BLACK.mix(0.1)).draw()?;
    for (place, Curve { points, stroke, .. }) in series.iter().enumerate() {
        let look = CurveStyle::of(series, place);
        let style = look.colour.stroke_width(2);
        match look.dashes {
            Some((dash, gap)) => {
                chart.draw_series(DashedLineSeries::new(points.clone(), dash, gap, style))?
            }
            None => chart.draw_series(LineSeries::new(points.clone(), style))?,
        };
        let marked = points.iter().filter(|_| *stroke == Stroke::Points);
        chart.draw_series(marked.map(|&point| look.marker(point)))?;
    }
    Ok(())
}

fn draw_legend(area: &Area, series: &[Curve]) -> Result<(), Box<dyn Error>> {
    for (place, Curve { name, points, stroke, .. }) in series.iter().enumerate() {
        let look = CurveStyle::of(series, place);
        let y = 8 + place as i32 * LEGEND_LINE as i32;
        let (dash, gap) = look.dashes.unwrap_or((32, 0));
        for from in (14..46).step_by((dash + gap) as usize).filter(|_| points.len() > 1) {
            let ends = [(from, y), (46.min(from + dash as i32), y)];
            area.draw(&PathElement::new(ends, look.colour.stroke_width(2)))?;
        }
        if *stroke == Stroke::Points {
            area.draw(&look.marker((30, y)))?;
        }
        area.draw(&Text::new(name.as_str(), (54, y - 5), FONT))?;
    }
    Ok(())
}
