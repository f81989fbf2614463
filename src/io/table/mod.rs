//! Instance tables and edge lists: a row for each edge, with or without a header.

mod columns;
mod comments;
mod counts;
mod delimiter;
mod dropped;
mod ends;
mod header;
mod layout;
mod names;
mod observations;
mod pipeline;
mod plain;
mod points;
mod preamble;
pub(super) mod printed;
mod rows;

pub(super) use layout::Layout;

use super::error::ReadError;
use super::labels::{NAMED, Names};
use super::text::{Text, filled_lines};
use super::{Context, Format, Input, cells, limits, mirrors, similar_labels};
use crate::model::instance::Instance;
use crate::structures::workers::{Workers, thread_count};
use crate::tuning::reading::MAX_THREADS;
use columns::Role;
use observations::Observations;
use rows::{ParsedBlock, Parser};

/// Reads `text`, whose first block is `head`, and which has about `bytes` bytes (0 if unknown).
pub(super) fn read(
    mut text: Text<'_>,
    layout: &Layout,
    head: &[u8],
    bytes: u64,
    context: &Context<'_>,
) -> Result<Input, ReadError> {
    let parser = Parser::new(layout, context);
    let mut table = JoinedBlocks {
        instance: parser.empty_instance(),
        names: Names::new(),
        lines: layout.lines_above,
        observations: Observations::default(),
    };
    limits::check_size(0, layout.declared.edges.unwrap_or(0))?;
    text.skip(layout.start);
    let mut threads = 1;
    if !text.is_all_in_memory() {
        threads = thread_count(context.threads).min(MAX_THREADS);
        table.expect_rows(head, bytes);
    }
    Workers::exactly(threads, |workers| {
        pipeline::run(
            workers,
            |block| text.next_block(block, |read| cells::whole_rows(read, layout.delimiter)),
            |block| parser.parse(block),
            |parsed| table.append(parsed),
        )
    })
    .map_err(|error| layout.hint.iter().fold(error, |error, hint| error.adding(hint)))?;
    table.finish(layout, context)
}

/// The blocks that have been joined so far, in the order of the file.
struct JoinedBlocks {
    instance: Instance,
    names: Names,
    lines: u64,
    observations: Observations,
}

impl JoinedBlocks {
    /// Reserves room for a file of `bytes` bytes whose rows are like those of `head`.
    fn expect_rows(&mut self, head: &[u8], bytes: u64) {
        let rows = bytes as f64 / head.len() as f64 * filled_lines(head).count() as f64;
        let rows = (1.05 * rows) as u64;
        // This is a guess, so it refuses nothing: the rows that really come are checked.
        if limits::check_size(0, rows).is_ok()
            && limits::reserve(&mut self.instance, rows as usize).is_err()
        {
            // `limits::grow` looks only at this capacity, so it must not promise room that the others lack.
            self.instance.sources = Vec::new();
        }
    }

    fn append(&mut self, parsed: Result<ParsedBlock, ReadError>) -> Result<(), ReadError> {
        let all = &mut self.instance;
        let ParsedBlock { mut edges, names, lines, observations } =
            parsed.map_err(|error| error.after(self.lines, all.edges()))?;
        limits::grow(all, edges.edges())?;
        if !names.keys().is_empty() {
            let keys = self.names.keys_of(&names);
            let ends = edges.sources.iter_mut().chain(&mut edges.targets);
            ends.filter(|key| **key >= NAMED).for_each(|key| *key = keys[(*key - NAMED) as usize]);
        }
        all.sources.extend(edges.sources);
        all.targets.extend(edges.targets);
        all.lower.extend(edges.lower);
        all.upper.extend(edges.upper);
        all.weights.extend(edges.weights);
        all.costs.iter_mut().zip(edges.costs).for_each(|(all, more)| all.extend(more));
        all.predictions.iter_mut().zip(edges.predictions).for_each(|(all, more)| all.extend(more));
        self.observations.add(observations, self.lines);
        self.lines += lines;
        Ok(())
    }

    fn finish(self, layout: &Layout, context: &Context<'_>) -> Result<Input, ReadError> {
        let Self { mut instance, names, observations, .. } = self;
        // More rows than declared are usual: SNAP counts an edge once and may list it both ways.
        let found = instance.edges() as u64;
        if let Some(declared) = layout.declared.edges.filter(|&declared| found < declared) {
            return Err(ReadError::count("edges", declared, found));
        }
        let format = if layout.has_header { Format::Csv } else { Format::EdgeList };
        let how = layout.description.iter().map(|it| format!("the file is read as {format}: {it}"));
        let mut notes: Vec<_> =
            how.chain(layout.notes.clone()).chain(layout.hint.clone()).collect();
        notes.extend(comments::check(
            &observations.comments,
            &names,
            observations.has_marked_label,
        )?);
        let declared = layout
            .counts
            .map(|counts| counts.check(&instance, &names, layout.skipped_row_role.is_some()));
        names.number_vertices(&mut instance, declared.transpose()?.unwrap_or(0..0));
        limits::check_size(instance.vertices.into(), found)?;
        notes.extend(observations.notes()?);
        notes.extend(similar_labels::note(&instance));
        if let Some(is_suggested) = layout.suggests_points {
            notes.extend(points::check(&instance, is_suggested, &layout.flag())?);
        }
        if !layout.columns.has_weights() && found > 0 {
            notes.push("the file gives no weights, so every edge weighs 1".to_owned());
        }
        let has_intervals = layout.columns.has(Role::Lower);
        let is_plain = !has_intervals && instance.costs.is_none() && instance.predictions.is_none();
        let mut input =
            Input { has_intervals, notes, ..Input::new(instance, format, observations.rounded) };
        context.absent.remove(&mut input);
        let absent = context.options.absent.as_deref().unwrap_or_default();
        input.warnings = observations.dropped.warnings(absent, input.instance.edges())?;
        if layout.declared.is_directed && is_plain {
            mirrors::merge(&mut input)?;
        }
        Ok(input)
    }
}
