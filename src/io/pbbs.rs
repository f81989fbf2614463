//! The graphs of the Problem Based Benchmark Suite, Ligra and GBBS.
//!
//! A word names the form, and numbers follow with any white space between them. Vertices count
//! from 0. An edge array lists the ends of each edge, and perhaps its weight. An adjacency graph has
//! its two counts, the offset of each vertex's first arc, the arcs' targets, and perhaps their weights.

use super::error::{ReadError, excerpt};
use super::limits::{MAX_VERTICES, check_size};
use super::numbered::{NumberedGraph, check_count, count, expected, missing};
use super::text::Text;
use super::{Format, Input, mirrors};
use crate::model::instance::Labels;

const FORMS: &str = "EdgeArray, WeightedEdgeArray, AdjacencyGraph or WeightedAdjacencyGraph";

/// Whether this line starts with the name of a form.
pub(super) fn recognises(line: &str) -> bool {
    words(line).next().and_then(PbbsBody::named).is_some()
}

pub(super) fn read(text: Text<'_>) -> Result<Input, ReadError> {
    let mut body = None::<PbbsBody>;
    let mut graph = NumberedGraph::new(0, 0)?.labelled(Labels::default());
    // Bit `n` is set if some line after the first has `n` numbers, where 4 stands for more too. It shows a
    // file whose first line names the wrong form.
    let mut widths = 0u8;
    text.for_each_line(|line| {
        widths |= u8::from(body.is_some()) << words(line).take(4).count();
        words(line).try_for_each(|word| match &mut body {
            Some(PbbsBody::Edges(edges)) => edges.read(word, &mut graph),
            Some(PbbsBody::Adjacency(adjacency)) => adjacency.read(word, &mut graph),
            None => PbbsBody::named(word)
                .map(|named| body = Some(named))
                .ok_or_else(|| expected(FORMS, word)),
        })
    })?;
    match body.ok_or_else(|| missing(FORMS))? {
        PbbsBody::Edges(edges) if widths == 1 << if edges.is_weighted { 2 } else { 3 } => {
            return Err(ReadError::syntax(
                "lines of two numbers are an EdgeArray, and of three a WeightedEdgeArray: correct the first line",
            ));
        }
        PbbsBody::Edges(edges) if !edges.ends.is_empty() => {
            return Err(missing("end to its last edge"));
        }
        PbbsBody::Edges(_) => check_size(graph.vertices().into(), graph.edges())?,
        PbbsBody::Adjacency(adjacency) => adjacency.check_complete()?,
    }
    let mut input = graph.finish(Format::Pbbs);
    mirrors::merge(&mut input)?;
    Ok(input)
}

/// A spreadsheet puts its own delimiter between the numbers of a row, and after them.
fn words(line: &str) -> impl Iterator<Item = &str> {
    line.split([' ', '\t'])
        .map(|word| word.trim_end_matches([',', ';']))
        .filter(|word| !word.is_empty())
}

fn vertex(word: &str, vertices: u64) -> Result<u32, ReadError> {
    word.parse().ok().filter(|&number: &u32| u64::from(number) < vertices).ok_or_else(|| {
        ReadError::value(format!(
            "vertex {} is not a whole number below {vertices}: number the vertices from 0, with \
             only white space between the numbers",
            excerpt(word)
        ))
    })
}

enum PbbsBody {
    Edges(EdgeArray),
    Adjacency(Adjacency),
}

impl PbbsBody {
    fn named(word: &str) -> Option<Self> {
        let word = word.to_ascii_lowercase();
        let form = word.strip_prefix("weighted");
        let is_weighted = form.is_some();
        match form.unwrap_or(&word) {
            "edgearray" => Some(Self::Edges(EdgeArray { is_weighted, ends: Vec::new() })),
            "adjacencygraph" => {
                Some(Self::Adjacency(Adjacency { is_weighted, ..Adjacency::default() }))
            }
            _ => None,
        }
    }
}

struct EdgeArray {
    is_weighted: bool,
    /// The ends that have been read of the present edge.
    ends: Vec<u32>,
}

impl EdgeArray {
    fn read(&mut self, word: &str, graph: &mut NumberedGraph) -> Result<(), ReadError> {
        let weight = if self.ends.len() == 2 {
            graph.parse_weight(word)?
        } else {
            let end = vertex(word, MAX_VERTICES)?;
            graph.include(end);
            self.ends.push(end);
            if self.is_weighted || self.ends.len() < 2 {
                return Ok(());
            }
            1.0
        };
        let [source, target] = [self.ends[0], self.ends[1]];
        self.ends.clear();
        graph.push(source, target, weight)
    }
}

#[derive(Default)]
struct Adjacency {
    is_weighted: bool,
    /// The number of vertices and then of arcs, as far as they have been read.
    counts: Vec<u64>,
    offsets: Vec<u64>,
    targets: Vec<u32>,
    /// The vertex whose arcs are being added.
    source: usize,
    /// How many numbers have been read after the two counts.
    found: u64,
}

impl Adjacency {
    fn read(&mut self, word: &str, graph: &mut NumberedGraph) -> Result<(), ReadError> {
        let [vertices, arcs] = self.counts[..] else {
            self.counts.push(count(word)?);
            return check_size(self.counts[0], self.counts.get(1).copied().unwrap_or(0));
        };
        self.found += 1;
        if self.found <= vertices {
            graph.include(self.offsets.len() as u32);
            return self.read_offset(word, arcs);
        }
        if self.found <= vertices + arcs {
            self.targets.push(vertex(word, vertices)?);
        }
        if self.found > self.declared() || (self.is_weighted && self.found <= vertices + arcs) {
            return Ok(());
        }
        let arc = graph.edges();
        while self.offsets.get(self.source + 1).is_some_and(|&next| next <= arc) {
            self.source += 1;
        }
        let weight = if self.is_weighted { graph.parse_weight(word)? } else { 1.0 };
        graph.push(self.source as u32, self.targets[arc as usize], weight)
    }

    fn read_offset(&mut self, word: &str, arcs: u64) -> Result<(), ReadError> {
        let allowed = self.offsets.last().map_or(0..=0, |&last| last..=arcs);
        let offset = count(word)?;
        if !allowed.contains(&offset) {
            let what = format!("an offset from {} to {}", allowed.start(), allowed.end());
            return Err(expected(&what, word));
        }
        self.offsets.push(offset);
        Ok(())
    }

    fn declared(&self) -> u64 {
        self.counts[0] + self.counts[1] * (1 + u64::from(self.is_weighted))
    }

    fn check_complete(&self) -> Result<(), ReadError> {
        if self.counts.len() < 2 {
            return Err(missing("counts of vertices and arcs"));
        }
        check_count("offsets, targets and weights", self.declared(), self.found)
    }
}
