//! DIMACS graphs: `p sp` of the shortest-path challenge, and `p edge` of cliques and colouring.

use super::error::ReadError;
use super::numbered::{NumberedGraph, check_count, count, expected, missing, words};
use super::text::Text;
use super::{Format, Input, mirrors};

const PROBLEM_LINE: &str = "`p sp VERTICES ARCS` or `p edge VERTICES EDGES`";

/// Whether the first of these lower-case lines that is no comment is a problem line.
pub(super) fn recognises(mut lines: impl Iterator<Item = String>) -> bool {
    lines.find(|line| !line.starts_with('c')).is_some_and(|line| match words(&line)[..] {
        ["p", "sp" | "edge", _, _] => true,
        ["p", kind, vertices, edges] => kind.len() > 1 && count(vertices).and(count(edges)).is_ok(),
        _ => false,
    })
}

pub(super) fn read(text: Text<'_>) -> Result<Input, ReadError> {
    let mut body: Option<DimacsBody> = None;
    text.for_each_line(|line| match &mut body {
        _ if line.starts_with(['c', 'C']) => Ok(()),
        Some(body) => body.read_line(line),
        None => DimacsBody::declared_by(line).map(|declared| body = Some(declared)),
    })?;
    let body = body.ok_or_else(|| missing(&format!("line {PROBLEM_LINE}")))?;
    check_count("edges", body.declared, body.found)?;
    let mut input = body.graph.finish(Format::Dimacs);
    // Many `p edge` files list both directions too.
    mirrors::merge(&mut input)?;
    Ok(input)
}

/// What follows the problem line.
struct DimacsBody {
    graph: NumberedGraph,
    declared: u64,
    found: u64,
    /// Whether edges have weights. In `p edge` the first edge decides.
    is_weighted: Option<bool>,
}

impl DimacsBody {
    fn declared_by(line: &str) -> Result<Self, ReadError> {
        let lower = line.to_ascii_lowercase();
        let ["p", kind @ ("sp" | "edge" | "edges" | "col"), vertices, edges] = words(&lower)[..]
        else {
            return Err(expected(PROBLEM_LINE, line));
        };
        let declared = count(edges)?;
        let graph = NumberedGraph::new(count(vertices)?, declared)?;
        Ok(Self { graph, declared, found: 0, is_weighted: (kind == "sp").then_some(true) })
    }

    fn read_line(&mut self, line: &str) -> Result<(), ReadError> {
        let (ends, weight) = match words(line)[..] {
            ["a" | "e" | "A" | "E", source, target] => ([source, target], None),
            ["a" | "e" | "A" | "E", source, target, weight] => ([source, target], Some(weight)),
            // Values of vertices, and the geometry and parameters of the generator.
            ["n" | "d" | "v" | "x", ..] => return Ok(()),
            _ => return Err(expected("`a FROM TO WEIGHT` or `e FROM TO`", line)),
        };
        if *self.is_weighted.get_or_insert(weight.is_some()) != weight.is_some() {
            return Err(expected("a weight on every edge, or in `p edge` on none", line));
        }
        self.found += 1;
        self.graph.parse_edge(ends, weight)
    }
}
