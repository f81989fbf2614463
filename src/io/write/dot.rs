//! A picture of a small instance, for Graphviz.

use std::collections::HashSet;
use std::io::{self, BufWriter, Write};

use super::KnownLimits;
use crate::model::answer::Answer;
use crate::model::instance::Instance;

const LEGEND: &str =
    "thick: in the tree    blue: queried    dashed: not in the tree    grey: untouched";

/// Writes the graph in Graphviz's DOT language, for `dot -Tsvg` or `neato -Tsvg`.
///
/// Edges of `tree` are thick and the others dashed. Queried edges are blue, and show their answer
/// beside their limits. No other weight is shown unless it was known at the start.
///
/// # Errors
///
/// If `out` fails, or the instance lacks an edge of `tree`.
pub fn write_dot(
    out: impl Write,
    instance: &Instance,
    tree: &[u32],
    answers: &[Answer],
) -> io::Result<()> {
    let known_limits = KnownLimits::new(instance, tree, answers)?;
    let tree: HashSet<u32> = tree.iter().copied().collect();
    let mut out = BufWriter::new(out);
    writeln!(out, "graph umst {{\n  label=\"{LEGEND}\";\n  fontsize=10;\n  overlap=false;")?;
    writeln!(out, "  edge [fontsize=10];")?;
    for vertex in 0..instance.vertices {
        writeln!(out, "  {vertex} [label=\"{}\"];", escaped(&instance.label(vertex)))?;
    }
    for (edge, (source, target)) in (0..).zip(instance.sources.iter().zip(&instance.targets)) {
        writeln!(
            out,
            "  {source} -- {target} [{}];",
            edge_attributes(&known_limits, edge, tree.contains(&edge))
        )?;
    }
    writeln!(out, "}}")?;
    out.flush()
}

fn edge_attributes(known_limits: &KnownLimits<'_>, edge: u32, is_in_tree: bool) -> String {
    let limits = known_limits.at_start(edge);
    let (label, colour) = match known_limits.answers.get(&edge) {
        Some(answer) => (format!("{answer} in {limits}"), "#0072b2"),
        None => (limits.to_string(), if is_in_tree { "black" } else { "gray50" }),
    };
    let line = if is_in_tree { "penwidth=3" } else { "style=dashed" };
    format!("label=\"{label}\", color=\"{colour}\", fontcolor=\"{colour}\", {line}")
}

/// Graphviz gives backslashes and HTML entities a meaning even between quotes.
fn escaped(label: &str) -> String {
    let label = label.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;");
    label.replace('\n', "\\n").replace(char::is_control, " ")
}
