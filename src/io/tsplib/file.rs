//! The syntax of TSPLIB: lines of `KEYWORD : value`, then sections of numbers.

use super::distance::{Coordinates, DistanceFunction};
use super::matrix::{WeightFormat, pairs};
use crate::io::error::ReadError;
use crate::io::limits::check_size;
use crate::io::numbered::{count, expected, finite, missing, vertex, words};
use crate::io::rounding::RoundedNumbers;

/// What has been read so far.
#[derive(Default)]
pub(super) struct TsplibFile {
    unrounded: bool,
    dimension: Option<u32>,
    section: Section,
    pub distance: Option<DistanceFunction>,
    pub layout: Option<WeightFormat>,
    pub points: Vec<(u32, Coordinates)>,
    pub entries: Vec<f64>,
    pub rounded: RoundedNumbers,
    /// Present if the graph is not complete.
    listed: Option<EdgeData>,
}

#[derive(Clone, Copy, Default)]
enum Section {
    #[default]
    Keywords,
    Points(DistanceFunction),
    Weights,
    Edges,
    /// Display data, fixed edges, demands, depots and tours do not bear on a spanning tree.
    Skipped,
    Ended,
}

/// The keyword that starts a line, and its value. The colon between them is optional.
pub(super) fn split_keyword(line: &str) -> (&str, &str) {
    let (keyword, value) = line.split_once([':', ' ', '\t']).unwrap_or((line, ""));
    (keyword, value.trim_start_matches([':', ' ', '\t']))
}

impl TsplibFile {
    pub fn new(unrounded: bool) -> Self {
        Self { unrounded, ..Self::default() }
    }

    pub fn dimension(&self) -> Result<u32, ReadError> {
        self.dimension.ok_or_else(|| missing("DIMENSION before its data"))
    }

    pub fn read_line(&mut self, line: &str) -> Result<(), ReadError> {
        let is_keyword = line.starts_with(|letter: char| letter.is_ascii_alphabetic())
            && split_keyword(line).0.parse::<f64>().is_err();
        match self.section {
            Section::Ended => Ok(()),
            _ if is_keyword => self.read_keyword(&line.to_ascii_uppercase()),
            Section::Skipped => Ok(()),
            Section::Keywords => Err(expected("a keyword such as NODE_COORD_SECTION", line)),
            Section::Points(distance) => self.read_point(line, distance.dimensions),
            Section::Weights => line.split_ascii_whitespace().try_for_each(|word| {
                finite(word, &mut self.rounded).map(|weight| self.entries.push(weight))
            }),
            Section::Edges => {
                let vertices = self.dimension()?;
                let listed = self.listed.as_mut().ok_or_else(|| missing("EDGE_DATA_FORMAT"))?;
                line.split_ascii_whitespace().try_for_each(|word| listed.read(word, vertices))
            }
        }
    }

    fn read_keyword(&mut self, line: &str) -> Result<(), ReadError> {
        let (keyword, rest) = split_keyword(line);
        let value = rest.split_ascii_whitespace().next().unwrap_or("");
        self.section = Section::Keywords;
        match (keyword, value) {
            ("EOF", _) => self.section = Section::Ended,
            ("TYPE", "ATSP" | "SOP" | "TOUR") => {
                return Err(expected("a symmetric instance, of TYPE TSP, CVRP or HCP", line));
            }
            ("DIMENSION", _) if self.dimension.is_some() => {
                return Err(expected("one DIMENSION only", line));
            }
            ("DIMENSION", _) => {
                let vertices = count(value)?;
                check_size(vertices, 0)?;
                self.dimension = Some(vertices as u32);
            }
            ("EDGE_WEIGHT_TYPE", "EXPLICIT") | ("EDGE_WEIGHT_FORMAT", "FUNCTION") => {}
            ("EDGE_WEIGHT_TYPE", _) => {
                self.distance = Some(DistanceFunction::named(value, self.unrounded)?)
            }
            ("EDGE_WEIGHT_FORMAT", _) => self.layout = Some(WeightFormat::named(value)?),
            ("EDGE_DATA_FORMAT", _) => self.listed = Some(EdgeData::named(value)?),
            // Some of TSPLIB's own files write FIXED_EDGES without _SECTION.
            _ if keyword.ends_with("_SECTION") || keyword == "FIXED_EDGES" => {
                self.start_section(keyword, rest)?
            }
            // NAME, COMMENT, CAPACITY and the like.
            _ => {}
        }
        Ok(())
    }

    fn start_section(&mut self, name: &str, data: &str) -> Result<(), ReadError> {
        let vertices = self.dimension()?.into();
        if self.listed.is_none() {
            check_size(vertices, pairs(vertices))?;
        }
        self.section = match name {
            "NODE_COORD_SECTION" => self.distance.map_or(Section::Skipped, Section::Points),
            "EDGE_WEIGHT_SECTION" => Section::Weights,
            "EDGE_DATA_SECTION" => Section::Edges,
            _ => Section::Skipped,
        };
        let has_numbers = data.starts_with(|letter: char| !letter.is_ascii_alphabetic());
        if has_numbers { self.read_line(data) } else { Ok(()) }
    }

    fn read_point(&mut self, line: &str, dimensions: usize) -> Result<(), ReadError> {
        let words = words(line);
        if words.len() != 1 + dimensions {
            return Err(expected(&format!("a vertex and its {dimensions} coordinates"), line));
        }
        let mut point = Coordinates::default();
        for (coordinate, word) in point.iter_mut().zip(&words[1..]) {
            *coordinate = finite(word, &mut self.rounded)?;
        }
        self.points.push((vertex(words[0], self.dimension()?)?, point));
        Ok(())
    }

    /// The edges of a graph that is not complete.
    pub fn take_listed_edges(&mut self) -> Result<Option<Vec<(u32, u32)>>, ReadError> {
        match self.listed.take() {
            Some(listed) if !listed.is_closed => Err(missing("-1 that ends its EDGE_DATA_SECTION")),
            listed => Ok(listed.map(|listed| listed.edges)),
        }
    }
}

/// An `EDGE_DATA_SECTION`: pairs of vertices, or lists of a vertex and its neighbours.
#[derive(Default)]
struct EdgeData {
    is_adjacency: bool,
    /// The first vertex of the pair or list that is being read.
    source: Option<u32>,
    edges: Vec<(u32, u32)>,
    /// Whether the final -1 has been read.
    is_closed: bool,
}

impl EdgeData {
    fn named(name: &str) -> Result<Self, ReadError> {
        match name {
            "EDGE_LIST" => Ok(Self::default()),
            "ADJ_LIST" => Ok(Self { is_adjacency: true, ..Self::default() }),
            _ => Err(expected("EDGE_LIST or ADJ_LIST", name)),
        }
    }

    fn read(&mut self, word: &str, vertices: u32) -> Result<(), ReadError> {
        match (word, self.source) {
            ("-1", None) => self.is_closed = true,
            ("-1", Some(_)) if self.is_adjacency => self.source = None,
            (_, None) => {
                self.source = Some(vertex(word, vertices)?);
                self.is_closed = false;
            }
            (_, Some(source)) => {
                self.edges.push((source, vertex(word, vertices)?));
                self.source = self.is_adjacency.then_some(source);
            }
        }
        Ok(())
    }
}
