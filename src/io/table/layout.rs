//! Finds a table's header, delimiter, columns and notation from its first lines.

use super::columns::{Columns, Role, suggested};
use super::comments::{Comments, Declared};
use super::counts::Counts;
use super::names::{is_axis, is_similarity};
use super::preamble::{Doubt, Preamble, names_rows};
use super::{delimiter, ends, header};
use crate::io::cells::{BLANKS, Cell, is_marked, possible_delimiters, split_row};
use crate::io::error::{ReadError, excerpt};
use crate::io::number::Notation;
use crate::io::sample::{Dialect, Row, usual_width};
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
    /// Where the first edge may start, and the number of lines before that.
    pub(super) start: usize,
    pub(super) lines_above: u64,
    pub(super) notes: Vec<String>,
    /// Which columns are the ends and the weight, if any of them was guessed.
    pub(super) description: Option<String>,
    /// What to do if the first edge is none, where there is reason to think so.
    pub(super) hint: Option<String>,
    /// If only their cells show that the rows are edges, whether a row above them suggests points.
    pub(super) suggests_points: Option<bool>,
    /// Whether the user, a header with weights, or SNAP's or KONECT's comments call the rows edges.
    pub is_named: bool,
    /// If the first row reads as an edge and is still skipped, what it is taken for.
    pub doubt: Option<&'static str>,
    /// The layout without the first row, if that may be no edge.
    pub rival: Option<Box<Layout>>,
}

/// The first block of a file. Its `text` starts with the first line that is not Excel's `sep=`.
struct Head<'a> {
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
        let head = |dialect| Head { all, text, context, listed, dialect };
        match may_have_header(context).then(|| header::find(text, &dialects)).flatten() {
            Some((dialect, header)) => head(dialect).below_header(&header),
            None => head(delimiter::best(text, &dialects)).without_names(),
        }
    }

    /// The flag that has the file read this way and no other.
    pub fn flag(&self) -> String {
        match self.doubt {
            Some(_) => format!("--skip {}", self.lines_above),
            None if self.has_header => format!("--columns {}", self.columns.list()),
            None => "--format edge-list".to_owned(),
        }
    }
}

fn may_have_header(context: &Context<'_>) -> bool {
    context.format != Some(Format::EdgeList)
}

impl<'a> Head<'a> {
    /// The number of lines before `rest`.
    fn lines_above(&self, rest: &[u8]) -> u64 {
        self.context.lines_above + count_lines(&self.all[..self.all.len() - rest.len()])
    }

    fn line(&self, row: &Row<'_>) -> u64 {
        self.lines_above(row.text) + 1
    }

    /// The first rows of `text`. A weight that is spelled as absent counts as a number there.
    fn sample(&self, text: &'a [u8]) -> Vec<Row<'a>> {
        let mut rows = self.dialect.sample(text);
        let cells = rows.iter_mut().flat_map(|row| row.cells.iter_mut().skip(2));
        let absent = cells.filter(|cell| !cell.is_empty() && self.context.absent.is_spelled(cell));
        absent.for_each(|cell| *cell = b"inf"[..].into());
        rows
    }

    /// The names in a header, with an empty one for a first column that R has not named, or for
    /// the weights in `a,b,`.
    fn names(&self, header: &Row<'a>, body: &[Row<'_>]) -> Vec<Cell<'a>> {
        let mut cells = Vec::new();
        let is_padded = split_row(header.text, self.dialect.delimiter, &mut cells).is_ok()
            && cells.len() > header.cells.len();
        let unnamed = (!is_padded && names_rows(header, body)).then(Cell::default);
        let weights =
            (is_padded && header.cells.len() == 2 && usual_width(body) == 3).then(Cell::default);
        unnamed.into_iter().chain(header.cells.iter().cloned()).chain(weights).collect()
    }

    fn below_header(&self, header: &Row<'a>) -> Result<Layout, ReadError> {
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
        let is_named = layout.is_named || layout.columns.has_weights();
        Ok(Layout { notes, description, is_named, ..layout })
    }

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
            (!layout.is_named && may_have_header(self.context)).then_some(suggests_points);
        layout.description = listed.is_none().then(|| layout.columns.describe(&names));
        layout.notes.extend(self.similarity(&layout.columns, &names));
        let roles = [
            (preamble.titles > 0, 0, "a title"),
            (preamble.counts.is_some(), preamble.titles, COUNTS),
            (header.is_some(), top.len().saturating_sub(1), "a header"),
        ];
        let noted = roles.into_iter().filter(|role| role.0);
        layout.notes.extend(noted.map(|(_, at, role)| self.taken_for(&sample[at], role)));
        let doubt = preamble.doubt.filter(|_| self.context.skip == 0 && !layout.is_named);
        layout.rival = doubt.map(|doubt| Box::new(self.rival(&layout, &body[0], doubt)));
        layout.hint = ((preamble.is_odd || layout.rival.is_some()) && !layout.is_named).then(|| {
            format!("line {line} is read as an edge: give --skip {line} if it is a header, a title or counts")
        });
        Ok(layout)
    }

    fn taken_for(&self, row: &Row<'_>, role: &str) -> String {
        format!("line {} is taken for {role}: {}", self.line(row), excerpt(row.first_line()))
    }

    /// A note if the weights are named like similarities, and their minimum is sought.
    fn similarity(&self, columns: &Columns, names: &[Cell<'_>]) -> Option<String> {
        let name = names.get(columns.position(Role::Weight)?)?;
        (is_similarity(name) && !self.context.maximize).then(|| {
            format!("if {} is a similarity, give --maximize to join the most alike", excerpt(name))
        })
    }

    fn rival(&self, layout: &Layout, first: &Row<'_>, doubt: Doubt) -> Layout {
        let (role, counts) = match doubt {
            Doubt::Counts(counts) => (COUNTS, Some(counts)),
            Doubt::Heading => ("a title or a header", None),
        };
        let mut rival = layout.clone();
        rival.notes.push(self.taken_for(first, role));
        let start = self.all.len() - first.rest.len();
        let lines_above = self.lines_above(first.rest);
        Layout { counts, start, lines_above, doubt: Some(role), ..rival }
    }

    /// `first` is the header above `body`, or else its first row.
    fn columns(
        &self,
        first: &Row<'_>,
        names: &[Cell<'_>],
        body: &[Row<'_>],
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
        header: Option<&Row<'_>>,
        body: &[u8],
    ) -> Result<Layout, ReadError> {
        let delimiter = self.dialect.delimiter;
        let declared = self.declared();
        let shows_notation =
            |row: &Row<'_>| Notation::shown_by(columns.numbers(&row.cells)).is_some();
        let shown = self.dialect.rows(body).find(shows_notation).map_or(Vec::new(), |it| it.cells);
        let is_csv = header.is_some_and(|header| !is_marked(header.text)) && delimiter != BLANKS;
        Ok(Layout {
            delimiter,
            notation: Notation::of(columns.numbers(&shown), delimiter, self.context.decimal)?,
            is_named: self.listed.is_some() || declared.is_konect || declared.edges.is_some(),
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
            doubt: None,
            rival: None,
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
