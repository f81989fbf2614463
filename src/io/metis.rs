//! METIS graphs: a line `VERTICES EDGES [FLAGS [WEIGHTS]]`, and then a line for each vertex.
//!
//! A vertex's line has its size and its weights, if the flags say so, and then its neighbours,
//! each perhaps with the weight of the edge. The line of a vertex with none of these is empty.

use super::error::ReadError;
use super::numbered::{NumberedGraph, check_count, count, expected, missing};
use super::text::{Text, lines_of};
use super::{Format, Input, mirrors};

const HEADER: &str =
    "`VERTICES EDGES`, and perhaps flags such as 011 and a count of vertex weights";

/// Whether a file that starts with `head` may be METIS: it has such a header, and its lines either
/// fit that or are too uneven for a table.
pub(super) fn may_be(head: &[u8]) -> bool {
    let lines = lines_of(head).map(String::from_utf8_lossy);
    let mut lines = lines.filter(|line| !is_comment(line.trim()) && words(line).next().is_some());
    let Some(Ok(header)) = lines.next().map(|line| MetisHeader::parse(&line)) else { return false };
    let lines = lines.take(header.vertices.saturating_add(1) as usize);
    let mut widths = Vec::new();
    let mut are_numbers = true;
    for line in lines {
        widths.push(words(&line).count());
        are_numbers &= words(&line).all(|word| word.parse::<f64>().is_ok());
    }
    let is_uneven = widths.iter().any(|&width| width != widths[0] || width > 3);
    are_numbers
        && (1..=header.vertices).contains(&(widths.len() as u64))
        && (is_uneven || MetisBody::read(Text::of(head, 0)).is_ok())
}

pub(super) fn read(text: Text<'_>) -> Result<Input, ReadError> {
    let MetisBody { header, graph, lines } = MetisBody::read(text)?;
    check_count("vertices, each on a line", header.vertices, lines)?;
    let arcs = graph.edges();
    let mut input = graph.finish(Format::Metis);
    if let Some(arc) = mirrors::first_without_mirror(&input.instance) {
        let [from, to] = [input.instance.sources[arc] + 1, input.instance.targets[arc] + 1];
        return Err(ReadError::value(format!(
            "vertex {from} lists {to}, but {to} does not list {from} with the same weight: \
             give each edge at both of its ends, and check the flags in the header"
        )));
    }
    check_count("edges", header.edges, arcs / 2)?;
    mirrors::merge(&mut input)?;
    input.notes.clear();
    Ok(input)
}

fn is_comment(line: &str) -> bool {
    line.starts_with('%')
}

/// A spreadsheet puts its own delimiter between the numbers.
fn words(line: &str) -> impl Iterator<Item = &str> {
    line.split([' ', '\t', ',', ';']).filter(|word| !word.is_empty())
}

#[derive(Clone, Copy)]
struct MetisHeader {
    vertices: u64,
    edges: u64,
    /// How many numbers come before a vertex's neighbours.
    skipped: u64,
    has_edge_weights: bool,
}

impl MetisHeader {
    fn parse(line: &str) -> Result<Self, ReadError> {
        let numbers: Result<Vec<u64>, _> = words(line).take(5).map(count).collect();
        let (vertices, edges, flags, weights) = match numbers.as_deref() {
            Ok(&[vertices, edges]) => (vertices, edges, 0, 0),
            Ok(&[vertices, edges, flags]) => (vertices, edges, flags, 0),
            Ok(&[vertices, edges, flags, weights]) => (vertices, edges, flags, weights),
            _ => return Err(expected(HEADER, line)),
        };
        let [sizes, vertex_weights, edge_weights] = [flags / 100, flags / 10 % 10, flags % 10];
        if sizes.max(vertex_weights).max(edge_weights) > 1 || (weights > 0 && vertex_weights == 0) {
            return Err(expected(HEADER, line));
        }
        let skipped = sizes.saturating_add(vertex_weights * weights.max(1));
        Ok(Self { vertices, edges, skipped, has_edge_weights: edge_weights == 1 })
    }
}

/// The header, and the arcs of the vertex lines that have been read so far.
struct MetisBody {
    header: MetisHeader,
    graph: NumberedGraph,
    lines: u64,
}

impl MetisBody {
    fn read(text: Text<'_>) -> Result<Self, ReadError> {
        let mut body: Option<Self> = None;
        text.for_all_lines(|line| match &mut body {
            _ if is_comment(line) => Ok(()),
            Some(body) => body.read_vertex(line),
            None if words(line).next().is_none() => Ok(()),
            None => Self::declared_by(line).map(|declared| body = Some(declared)),
        })?;
        body.ok_or_else(|| missing(&format!("line {HEADER}")))
    }

    fn declared_by(line: &str) -> Result<Self, ReadError> {
        let header = MetisHeader::parse(line)?;
        Ok(Self { header, graph: NumberedGraph::new(header.vertices, header.edges)?, lines: 0 })
    }

    fn read_vertex(&mut self, line: &str) -> Result<(), ReadError> {
        let mut words = words(line);
        if self.lines == self.header.vertices {
            let what = format!("no more than the declared {} vertices", self.lines);
            return words.next().map_or(Ok(()), |_| Err(expected(&what, line)));
        }
        self.lines += 1;
        for _ in 0..self.header.skipped {
            count(words.next().ok_or_else(|| expected("the vertex's size or weights", line))?)?;
        }
        let own = self.lines.to_string();
        while let Some(neighbour) = words.next() {
            let weight = || expected("a weight after each neighbour", line);
            let weight = self.header.has_edge_weights.then(|| words.next().ok_or_else(weight));
            if neighbour == own {
                return Err(expected(
                    &format!("the neighbours of vertex {own}, without itself"),
                    line,
                ));
            }
            self.graph.parse_edge([&own, neighbour], weight.transpose()?)?;
        }
        Ok(())
    }
}
