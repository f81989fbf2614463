//! Symmetric TSPLIB 95 instances. The graph is complete unless the file lists its edges.

mod distance;
mod file;
mod matrix;

use super::error::ReadError;
use super::numbered::{NumberedGraph, check_count, missing};
use super::text::Text;
use super::{Format, Input, mirrors};
use crate::structures::cold_sort;
use distance::{Coordinates, DistanceFunction};
use file::TsplibFile;
use matrix::WeightFormat;
pub(super) use matrix::pairs;

/// Whether these lower-case lines start with TSPLIB's keywords. A table's title may have one too.
pub(super) fn recognises(lines: impl Iterator<Item = String>) -> bool {
    let keys = lines.map(|line| file::split_keyword(&line).0.to_owned());
    let is_word = |key: &String| key.chars().all(|c| c.is_alphanumeric() || c == '_');
    let mut keys = keys.take_while(|key| key.starts_with(char::is_alphabetic) && is_word(key));
    keys.any(|key| matches!(&*key, "edge_weight_type" | "edge_data_format" | "node_coord_section"))
}

pub(super) fn read(text: Text<'_>, unrounded: bool) -> Result<Input, ReadError> {
    let mut file = TsplibFile::new(unrounded);
    text.for_each_line(|line| file.read_line(line))?;
    let vertices = file.dimension()?;
    let is_ineffective = unrounded && !file.distance.is_some_and(|distance| distance.is_euclidean);
    let listed = file.take_listed_edges()?;
    let rounded = std::mem::take(&mut file.rounded);
    let weights = Weights::of(file, listed.is_some())?;
    let mut graph = NumberedGraph::new(vertices.into(), 0)?;
    graph.rounded = rounded;
    let is_complete = listed.is_none();
    if let Some(listed) = listed {
        listed.into_iter().try_for_each(|(i, j)| graph.push(i, j, weights.between(i, j)?))?;
    } else {
        graph.reserve(pairs(vertices.into()) as usize)?;
        for i in 0..vertices {
            (i + 1..vertices).try_for_each(|j| graph.push(i, j, weights.between(i, j)?))?;
        }
    }
    let mut input = graph.finish(Format::Tsplib);
    input
        .notes
        .extend(is_ineffective.then(|| "--unrounded affects only EUC_2D and EUC_3D".to_owned()));
    if !is_complete {
        mirrors::merge(&mut input)?;
    }
    Ok(input)
}

/// Where the weights come from.
enum Weights {
    Matrix {
        layout: WeightFormat,
        vertices: usize,
        entries: Vec<f64>,
    },
    Points {
        distance: DistanceFunction,
        points: Vec<Coordinates>,
    },
    /// A Hamiltonian cycle problem lists edges and no weights.
    Unit,
}

impl Weights {
    fn of(mut file: TsplibFile, lists_edges: bool) -> Result<Self, ReadError> {
        let vertices = file.dimension()?;
        if let Some(distance) = file.distance {
            check_count("points", vertices.into(), file.points.len() as u64)?;
            cold_sort::sort_by_key(&mut file.points, |&(vertex, _)| vertex);
            if let Some(twins) = file.points.windows(2).find(|pair| pair[0].0 == pair[1].0) {
                let vertex = twins[0].0 + 1;
                return Err(ReadError::value(format!(
                    "vertex {vertex} has two points: give it one"
                )));
            }
            Ok(Self::Points { distance, points: file.points.iter().map(|&(_, at)| at).collect() })
        } else if let Some(layout) = file.layout {
            check_count("weights", layout.entries(vertices.into()), file.entries.len() as u64)?;
            Ok(Self::Matrix { layout, vertices: vertices as usize, entries: file.entries })
        } else if lists_edges {
            Ok(Self::Unit)
        } else {
            Err(missing("EDGE_WEIGHT_TYPE, or no EDGE_WEIGHT_FORMAT for an EXPLICIT one"))
        }
    }

    fn between(&self, one: u32, other: u32) -> Result<f64, ReadError> {
        let i = one.min(other) as usize;
        let j = one.max(other) as usize;
        let fault =
            |what| ReadError::value(format!("between vertices {} and {}, {what}", i + 1, j + 1));
        match self {
            Self::Unit => Ok(1.0),
            _ if i == j => Ok(0.0),
            Self::Points { distance, points } => Some((distance.between)(points[i], points[j]))
                .filter(|length| length.is_finite())
                .ok_or_else(|| fault("the distance overflows: scale the coordinates down")),
            Self::Matrix { layout, vertices, entries } => {
                let weight = entries[layout.position(*vertices, i, j)];
                if *layout == WeightFormat::Full && weight != entries[j * vertices + i] {
                    return Err(fault("the two directions differ: give a symmetric matrix"));
                }
                Ok(weight)
            }
        }
    }
}
