//! STP files from SteinLib and PACE 2018. Only the section `Graph` bears on a spanning tree.

use super::error::ReadError;
use super::numbered::{NumberedGraph, check_count, count, expected, missing, words};
use super::text::Text;
use super::{Format, Input, limits, mirrors};

/// Whether these lower-case lines start with the magic number or, as in PACE, with a section.
pub(super) fn recognises(mut lines: impl Iterator<Item = String>) -> bool {
    lines.find(|line| !line.starts_with('#')).is_some_and(|line| {
        matches!(words(&line)[..], ["33d32945", ..] | ["section", "graph" | "comment" | "comments"])
    })
}

pub(super) fn read(text: Text<'_>) -> Result<Input, ReadError> {
    let mut file = StpFile::default();
    text.for_each_line(|line| file.read_line(line))?;
    let graph = file.graph.ok_or_else(|| missing("`SECTION Graph` with `Nodes`"))?;
    let declared = file.declared.ok_or_else(|| missing("count of `Edges` or `Arcs`"))?;
    // Files differ in whether they count an `A` line with two weights once or twice.
    if declared != file.edges + file.arcs {
        check_count("edges", declared, file.edges + file.arcs + file.back_arcs)?;
    }
    if file.is_in_graph {
        return Err(missing("`END` after its edges"));
    }
    let mut input = graph.finish(Format::SteinLib);
    if file.edges == 0 {
        mirrors::merge(&mut input)?;
    }
    Ok(input)
}

/// What has been read so far.
#[derive(Default)]
struct StpFile {
    is_in_graph: bool,
    graph: Option<NumberedGraph>,
    /// `Edges` and `Arcs` together: some files count their `A` lines as `Edges`.
    declared: Option<u64>,
    edges: u64,
    arcs: u64,
    back_arcs: u64,
}

impl StpFile {
    fn read_line(&mut self, line: &str) -> Result<(), ReadError> {
        let lower = line.split('#').next().unwrap_or(line).to_ascii_lowercase();
        match words(&lower)[..] {
            ["section", "graph"] => self.is_in_graph = true,
            _ if !self.is_in_graph => {}
            [] | ["obstacles", _] => {}
            ["end"] => self.is_in_graph = false,
            ["nodes", nodes] if self.graph.is_none() => {
                self.graph = Some(NumberedGraph::new(count(nodes)?, 0)?);
            }
            ["edges" | "arcs", edges] => {
                let declared = count(edges)?.saturating_add(self.declared.unwrap_or(0));
                limits::check_size(0, declared)?;
                self.declared = Some(declared);
            }
            ["e", source, target, weight] => {
                self.edges += 1;
                self.graph(line)?.parse_edge([source, target], Some(weight))?;
            }
            ["a", source, target, weight, ref back @ ..] if back.len() <= 1 => {
                self.arcs += 1;
                self.back_arcs += back.len() as u64;
                let graph = self.graph(line)?;
                graph.parse_edge([source, target], Some(weight))?;
                // A second weight is that of the opposite arc.
                if let [back] = *back
                    && graph.parse_weight(back)? != graph.parse_weight(weight)?
                {
                    graph.parse_edge([target, source], Some(back))?;
                }
            }
            _ => return Err(expected("`E FROM TO WEIGHT`, `A FROM TO WEIGHT` or `END`", line)),
        }
        Ok(())
    }

    fn graph(&mut self, line: &str) -> Result<&mut NumberedGraph, ReadError> {
        self.graph.as_mut().ok_or_else(|| expected("`Nodes COUNT` before the first edge", line))
    }
}
