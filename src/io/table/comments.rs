//! What SNAP and KONECT declare in the comments above an edge list.

use crate::io::numbered::words;
use crate::io::text::lines_of;

#[derive(Default)]
pub(super) struct Declared {
    pub is_konect: bool,
    /// Whether the rows are arcs, which may come in mirrored pairs.
    pub is_directed: bool,
    /// Whether sources and targets are numbered separately, each from 1.
    pub is_bipartite: bool,
    pub edges: Option<u64>,
}

impl Declared {
    pub fn in_comments(comments: &[u8]) -> Self {
        let mut declared = Self::default();
        for line in lines_of(comments) {
            match words(&String::from_utf8_lossy(line).to_ascii_lowercase())[..] {
                ["%", kind @ ("sym" | "asym" | "bip"), _] => {
                    declared.is_konect = true;
                    declared.is_directed = kind == "asym";
                    declared.is_bipartite = kind == "bip";
                }
                ["%" | "#", "directed", ..] => declared.is_directed = true,
                ["%", edges, _, _] if declared.is_konect && declared.edges.is_none() => {
                    declared.edges = edges.parse().ok();
                }
                ["#", "nodes:", _, "edges:", edges] => declared.edges = edges.parse().ok(),
                _ => {}
            }
        }
        declared
    }
}
