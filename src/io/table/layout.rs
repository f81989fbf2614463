//! Finds a table's header, delimiter, columns and notation from its first lines.

use super::columns::{Columns, Role, suggested};
use super::comments::{Comments, Declared};
use super::counts::Counts;
use super::names::{is_axis, is_similarity};
use super::preamble::{OtherReading, Preamble, has_row_names};
use super::{delimiter, ends, header};
use crate::io::cells::{BLANKS, Cell, possible_delimiters, split_row, starts_like_comment};
use crate::io::error::{ReadError, excerpt};
use crate::io::number::Notation;
use crate::io::sample::{Dialect, SampleRow, usual_width};
use crate::io::text::count_lines;
use crate::io::{Context, Format};

const COUNTS: &str = "counts of vertices and edges";

/// How the rows of a table are to be read.
#[derive(Clone)]
pub(in crate::io) struct Layout {
    pub(super) delimiter: u8,
    pub(super) columns: Columns,
    pub(super) notation: Notation,
    pub(super) has_header: bool,
    pub(super) comments: Comments,
    pub(super) declared: Declared,
    pub(super) counts: Option<Counts>,
    /// The byte at which the rows of edges start.
    pub(super) start: usize,
    /// The number of lines before that byte.
    pub(super) lines_above: u64,
    pub(super) notes: Vec<String>,
    /// Which columns are the ends and the weight, if any of them was guessed.
    pub(super) description: Option<String>,
    /// Advice to give `--skip`, if the first row is read as an edge and may not be one.
    pub(super) hint: Option<String>,
    /// `None` if the rows are known to be edges. Otherwise they may be points, and this says whether a count
    /// or a header above them suggests so.
    pub(super) suggests_points: Option<bool>,
    /// Whether the user, a header with weights, or SNAP's or KONECT's comments call the rows edges.
    pub is_known_as_edges: bool,
    /// If this layout skips a first row that could be an edge, what it takes that row for.
    pub skipped_row_role: Option<&'static str>,
    /// A second layout to try, which skips the first row, if that row may be no edge.
    pub alternative: Option<Box<Layout>>,
}

/// The first block of a file. Its `text` starts with the first line that is not Excel's `sep=`.
struct FirstBlock<'a> {
    all: &'a [u8],
    text: &'a [u8],
    context: &'a Context<'a>,
    listed: Option<Columns>,
    dialect: Dialect,
}

impl Layout {
    pub fn of(all: &[u8], context: &Context<'_>) -> Result<Self, ReadError> {
        let listed = context.columns.as_deref().map(Columns::listed).transpose()?;
        let (text, delimiters) = possible_delimiters(all, context.delimiter)?;
        let has_comments = context.comments != Some(false);
        let dialects: Vec<Dialect> =
            delimiters.into_iter().map(|delimiter| Dialect { delimiter, has_comments }).collect();
        let head = |dialect| FirstBlock { all, text, context, listed, dialect };
        match may_have_header(context).then(|| header::find(text, &dialects)).flatten() {
            Some((dialect, header)) => head(dialect).below_header(&header),
            None => head(delimiter::best(text, &dialects)).without_names(),
        }
    }

    /// The flag that has the file read this way and no other.
    pub fn flag(&self) -> String {
        match self.skipped_row_role {
            Some(_) => format!("--skip {}", self.lines_above),
            None if self.has_header => format!("--columns {}", self.columns.list()),
            None => "--format edge-list".to_owned(),
        }
    }
}

fn may_have_header(context: &Context<'_>) -> bool {
    context.format != Some(Format::EdgeList)
}

impl<'a> FirstBlock<'a> {
    /// The number of lines before `rest`.
    fn lines_above(&self, rest: &[u8]) -> u64 {
        self.context.lines_above + count_lines(&self.all[..self.all.len() - rest.len()])
    }

    fn line(&self, row: &SampleRow<'_>) -> u64 {
        self.lines_above(row.text) + 1
    }

    /// The first rows of `text`. A weight that is spelled as absent counts as a number there.
    fn sample(&self, text: &'a [u8]) -> Vec<SampleRow<'a>> {
        let mut rows = self.dialect.sample(text);
        let cells = rows.iter_mut().flat_map(|row| row.cells.iter_mut().skip(2));
        let absent = cells.filter(|cell| !cell.is_empty() && self.context.absent.is_spelled(cell));
        absent.for_each(|cell| *cell = b"inf"[..].into());
        rows
    }

    /// The names in a header, with an empty one for a first column that R has not named, or for
    /// the weights in `a,b,`.
    fn names(&self, header: &SampleRow<'a>, body: &[SampleRow<'_>]) -> Vec<Cell<'a>> {
        let mut cells = Vec::new();
        let is_padded = split_row(header.text, self.dialect.delimiter, &mut cells).is_ok()
            && cells.len() > header.cells.len();
        let unnamed = (!is_padded && has_row_names(header, body)).then(Cell::default);
        let weights =
            (is_padded && header.cells.len() == 2 && usual_width(body) == 3).then(Cell::default);
        unnamed.into_iter().chain(header.cells.iter().cloned()).chain(weights).collect()
    }

    /// The layout of a table whose header names both ends.
    fn below_header(&self, header: &SampleRow<'a>) -> Result<Layout, ReadError> {
        let mut notes = Vec::new();
        let line = self.line(header);
        let body = self.sample(header.rest);
        let names = self.names(header, &body);
        let columns = match &self.listed {
            Some(columns) => columns.clone(),
            None => Columns::named(&names, &body, &mut notes).map_err(|it| it.on_line(line))?,
        };
        if !columns.has_weights() && header.cells.iter().all(|name| name.len() == 1) {
            let names = excerpt(header.first_line());
            notes.push(format!(
                "{names} is taken for a header: give --format edge-list if it is an edge"
            ));
        }
        let first = self.dialect.rows(self.text).next();
        if first.is_some_and(|first| first.text.len() > header.text.len()) {
            notes.push(format!("the text above the header in line {line} is skipped"));
        }
        notes.extend(self.similarity(&columns, &names));
        let is_guessed = columns.has(Role::Weight) && !suggested(&names).contains(&Role::Weight);
        let description = (is_guessed && self.listed.is_none()).then(|| columns.describe(&names));
        let layout = self.layout(columns, Some(header), header.rest)?;
        let is_known_as_edges = layout.is_known_as_edges || layout.columns.has_weights();
        Ok(Layout { notes, description, is_known_as_edges, ..layout })
    }

    /// The layout of a table with no header, or with one whose names are not known.
    fn without_names(&self) -> Result<Layout, ReadError> {
        let sample = self.sample(self.text);
        let listed = self.listed.as_ref();
        let preamble = Preamble::of(&sample, self.dialect, listed, may_have_header(self.context));
        let (top, body) = sample.split_at(preamble.rows);
        let header = top.last().filter(|_| preamble.has_header);
        let first = header.or(body.first()).ok_or_else(no_rows)?;
        let line = self.line(first);
        let names = header.map_or(Vec::new(), |it| self.names(it, body));
        let columns = self.columns(first, &names, body).map_err(|error| error.on_line(line))?;
        let mut layout =
            self.layout(columns, header, top.last().map_or(self.text, |it| it.rest))?;
        layout.counts = preamble.counts;
        let suggests_points = !layout.columns.has_weights()
            && (matches!(layout.counts, Some(Counts::Either(_)))
                || names.iter().any(|it| is_axis(it)));
        layout.suggests_points =
            (!layout.is_known_as_edges && may_have_header(self.context)).then_some(suggests_points);
        layout.description = listed.is_none().then(|| layout.columns.describe(&names));
        layout.notes.extend(self.similarity(&layout.columns, &names));
        if preamble.titles > 0 {
            layout.notes.push(self.taken_for(&sample[0], "a title"));
        }
        if preamble.counts.is_some() {
            layout.notes.push(self.taken_for(&sample[preamble.titles], COUNTS));
        }
        if let Some(header) = header {
            layout.notes.push(self.taken_for(header, "a header"));
        }
        let doubt = preamble.doubt.filter(|_| self.context.skip == 0 && !layout.is_known_as_edges);
        layout.alternative =
            doubt.map(|doubt| Box::new(self.alternative(&layout, &body[0], doubt)));
        layout.hint = ((preamble.is_unusual || layout.alternative.is_some()) && !layout.is_known_as_edges).then(|| {
            format!("line {line} is read as an edge: give --skip {line} if it is a header, a title or counts")
        });
        Ok(layout)
    }

    fn taken_for(&self, row: &SampleRow<'_>, role: &str) -> String {
        format!("line {} is taken for {role}: {}", self.line(row), excerpt(row.first_line()))
    }

    /// A note if the weights are named like similarities, and their minimum is sought.
    fn similarity(&self, columns: &Columns, names: &[Cell<'_>]) -> Option<String> {
        let name = names.get(columns.position(Role::Weight)?)?;
        (is_similarity(name) && !self.context.maximize).then(|| {
            format!("if {} is a similarity, give --maximize to join the most alike", excerpt(name))
        })
    }

    fn alternative(&self, layout: &Layout, first: &SampleRow<'_>, doubt: OtherReading) -> Layout {
        let (role, counts) = match doubt {
            OtherReading::Counts(counts) => (COUNTS, Some(counts)),
            OtherReading::Heading => ("a title or a header", None),
        };
        let mut alternative = layout.clone();
        alternative.notes.push(self.taken_for(first, role));
        let start = self.all.len() - first.rest.len();
        let lines_above = self.lines_above(first.rest);
        Layout { counts, start, lines_above, skipped_row_role: Some(role), ..alternative }
    }

    /// Guesses the columns, unless the user has listed them. `first` is the header, or else the first row.
    fn columns(
        &self,
        first: &SampleRow<'_>,
        names: &[Cell<'_>],
        body: &[SampleRow<'_>],
    ) -> Result<Columns, ReadError> {
        if let Some(columns) = &self.listed {
            return Ok(columns.clone());
        }
        split_row(first.text, self.dialect.delimiter, &mut Vec::new())?;
        let has_weights = names.is_empty() && body.iter().any(|row| row.cells.len() == 3);
        let width =
            if has_weights { first.width(self.dialect.delimiter) } else { first.cells.len() };
        match names.len().max(width) {
            // A fourth column has no agreed meaning, but for KONECT's time stamps.
            4 if self.declared().is_konect => Columns::listed("source,target,weight,_"),
            width => ends::guess(names, body, width),
        }
    }

    fn declared(&self) -> Declared {
        let rest = self.dialect.rows(self.text).next().map_or(0, |first| first.text.len());
        Declared::in_comments(&self.text[..self.text.len() - rest])
    }

    /// The layout of a table whose edges are in `body`.
    fn layout(
        &self,
        columns: Columns,
        header: Option<&SampleRow<'_>>,
        body: &[u8],
    ) -> Result<Layout, ReadError> {
        let delimiter = self.dialect.delimiter;
        let declared = self.declared();
        let shows_notation =
            |row: &SampleRow<'_>| Notation::shown_by(columns.numbers(&row.cells)).is_some();
        let shown = self.dialect.rows(body).find(shows_notation).map_or(Vec::new(), |it| it.cells);
        let is_csv =
            header.is_some_and(|header| !starts_like_comment(header.text)) && delimiter != BLANKS;
        Ok(Layout {
            delimiter,
            notation: Notation::of(columns.numbers(&shown), delimiter, self.context.decimal)?,
            is_known_as_edges: self.listed.is_some()
                || declared.is_konect
                || declared.edges.is_some(),
            columns,
            has_header: header.is_some(),
            comments: Comments::of(self.context.comments, is_csv),
            declared,
            counts: None,
            start: self.all.len() - body.len(),
            lines_above: self.lines_above(body),
            notes: Vec::new(),
            description: None,
            hint: None,
            suggests_points: None,
            skipped_row_role: None,
            alternative: None,
        })
    }
}

fn no_rows() -> ReadError {
    ReadError::syntax(
        "the file is empty, or starts with nothing but comments: check how it was exported, or \
         give --comments no if its labels start with # or % (a graph with no edges still has the \
         header `source,target,lower,upper`)",
    )
}
