//! Turns a block of rows into edges. Blocks are independent, so that threads can share a file.

use super::columns::{ParsedEdge, Role};
use super::comments::{CommentedEdge, Comments};
use super::dropped::DropDoubt;
use super::layout::Layout;
use super::observations::Observations;
use super::plain;
use crate::io::Context;
use crate::io::absent::{self, Absent, NO_EDGE};
use crate::io::cells::{Cell, filled_width, split_row, starts_like_comment};
use crate::io::error::{ReadError, excerpt};
use crate::io::labels::{NameList, label, leading_number};
use crate::io::limits;
use crate::io::number::{is_number, is_word};
use crate::io::text::{count_lines, skip_blank_lines};
use crate::model::instance::Instance;
use crate::model::interval::Interval;

/// The edges of one block. Lines and edges are counted from its start.
#[derive(Default)]
pub(super) struct ParsedBlock {
    /// The ends are the keys of `labels.rs`. A key of a name refers to this block's own `names`.
    pub edges: Instance,
    pub names: NameList,
    pub lines: u64,
    pub observations: Observations,
}

/// Reads the rows of one table.
pub(super) struct Parser<'a> {
    layout: &'a Layout,
    tolerance: f64,
    has_soft_limits: bool,
    /// The infinite weight that an answer for an edge that does not exist has.
    worst_weight: f64,
    absent: Absent<'a>,
    has_intervals: bool,
    has_weights: bool,
}

impl<'a> Parser<'a> {
    pub fn new(layout: &'a Layout, context: &Context<'a>) -> Self {
        let columns = &layout.columns;
        Self {
            layout,
            tolerance: context.tolerance,
            has_soft_limits: context.soft_limits,
            worst_weight: if context.maximize { f64::NEG_INFINITY } else { f64::INFINITY },
            absent: context.absent,
            has_intervals: columns.has(Role::Lower),
            has_weights: columns.has_weights(),
        }
    }

    /// An instance with no edges, and with the optional arrays that the table has.
    pub fn empty_instance(&self) -> Instance {
        let array = |role| self.layout.columns.has(role).then(Vec::new);
        Instance {
            costs: array(Role::Cost),
            predictions: array(Role::Prediction),
            ..Instance::default()
        }
    }

    pub fn parse(&self, mut text: &[u8]) -> Result<ParsedBlock, ReadError> {
        let mut parsed = ParsedBlock { edges: self.empty_instance(), ..ParsedBlock::default() };
        limits::reserve(&mut parsed.edges, memchr::memchr_iter(b'\n', text).count() + 1)?;
        let may_be_plain = plain::applies_to(self.layout);
        let mut cells = Vec::new();
        while !text.is_empty() {
            parsed.lines += 1;
            let line = parsed.lines;
            let edge = parsed.edges.edges();
            let mut row = ParsedEdge::EMPTY;
            let rounded = &mut parsed.observations.rounded;
            let plain = may_be_plain
                .then(|| plain::row(self.layout, text, &mut row, &mut parsed.names, rounded));
            let rest = match plain.flatten() {
                Some(rest) => self.push(&row, &mut parsed.edges).map(|()| rest),
                None => self.any_row(text, &mut cells, &mut parsed),
            };
            text = rest.map_err(|error| error.on_line(line).on_edge(edge))?;
        }
        Ok(parsed)
    }

    /// Reads any row, and returns the text after it.
    #[inline(never)]
    fn any_row<'t>(
        &self,
        text: &'t [u8],
        cells: &mut Vec<Cell<'t>>,
        parsed: &mut ParsedBlock,
    ) -> Result<&'t [u8], ReadError> {
        let mut blank_lines = 0;
        let rest = skip_blank_lines(text, &mut blank_lines);
        if blank_lines > 0 {
            parsed.lines += blank_lines - 1;
            return Ok(rest);
        }
        let rest = split_row(text, self.layout.delimiter, cells)?;
        let may_be_comment = starts_like_comment(text) && self.layout.comments != Comments::Never;
        if may_be_comment && self.is_comment(cells) {
            parsed.observations.record_comment(|| self.commented_edge(cells, parsed.lines));
        } else if filled_width(cells) > 0 {
            parsed.observations.marked =
                parsed.observations.marked.or(may_be_comment.then_some(parsed.lines));
            self.push_cells(cells, parsed)?;
        }
        // A quoted cell may span lines.
        parsed.lines += count_lines(&text[..text.len() - rest.len()]) - 1;
        Ok(rest)
    }

    fn push_cells(&self, cells: &[Cell<'_>], parsed: &mut ParsedBlock) -> Result<(), ReadError> {
        self.check_width(cells)?;
        let mut row = ParsedEdge::EMPTY;
        let is_absent = self.is_absent(cells);
        if is_absent && let Some(doubt) = self.doubt_about_absence(cells) {
            parsed.observations.dropped.record(doubt, parsed.lines);
        }
        for (&role, cell) in self.layout.columns.0.iter().zip(cells) {
            match role {
                Role::Source | Role::Target => {
                    row.ends[role as usize] = self.key(role, cell, parsed)?
                }
                Role::Skipped => {}
                _ if is_absent => row.numbers = [NO_EDGE; 8],
                _ => {
                    let number = self.number(role, cell)?;
                    if role.decides_the_forest() {
                        parsed.observations.rounded.check(cell, number);
                    }
                    row.numbers[role as usize] = number;
                }
            }
        }
        self.push(&row, &mut parsed.edges)
    }

    /// Whether the weight, or each limit, says that there is no edge. The other numbers do not count then.
    fn is_absent(&self, cells: &[Cell<'_>]) -> bool {
        let says_so = |role| {
            let cell = self.layout.columns.position(role).map(|at| &cells[at]);
            cell.is_some_and(|cell| self.absent.matches_cell(cell, self.layout.notation))
        };
        says_so(Role::Weight) || (says_so(Role::Lower) && says_so(Role::Upper))
    }

    /// Why a row that counts as absent may be an edge all the same.
    fn doubt_about_absence(&self, cells: &[Cell<'_>]) -> Option<DropDoubt> {
        let cell = |role| Some(&cells[self.layout.columns.position(role)?]);
        let number = |cell: &Cell<'_>| self.layout.notation.parse(cell).ok();
        let weight_cell = cell(Role::Weight)?;
        let weight = number(weight_cell)?.filter(|weight| !weight.is_nan());
        if !self.absent.matches_cell(weight_cell, self.layout.notation) {
            return weight.map(|_| DropDoubt::HasWeight);
        }
        let lower = number(cell(Role::Lower)?)??;
        let upper = number(cell(Role::Upper)?)??;
        (weight.is_none() && Interval { lower, upper }.is_valid())
            .then_some(DropDoubt::MayBeUnmeasured)
    }

    /// Whether a row that starts with `#` or `%` is a comment. CSV has no comments and `#1` is a fair label, so
    /// in CSV only a row that cannot be an edge is one.
    fn is_comment(&self, cells: &[Cell<'_>]) -> bool {
        let columns = &self.layout.columns;
        self.layout.comments != Comments::UnlessEdge
            || cells.len() < columns.needed()
            || (self.has_weights && !columns.numbers(cells).any(is_number))
    }

    /// The edge that a comment would be, if its sign were part of a label.
    fn commented_edge(&self, cells: &[Cell<'_>], line: u64) -> Option<CommentedEdge> {
        let columns = &self.layout.columns;
        let is_an_edge = self.layout.comments == Comments::Likely
            && !cells.is_empty()
            && self.check_width(cells).is_ok()
            && columns.numbers(cells).all(is_number)
            && cells[0].get(1).is_some_and(|next| !b" \t#%`".contains(next));
        let end = |role| Some(label(cells.get(columns.position(role)?)?).into_owned());
        is_an_edge
            .then(|| Some(CommentedEdge { line, ends: [end(Role::Source)?, end(Role::Target)?] }))?
    }

    fn check_width(&self, cells: &[Cell<'_>]) -> Result<(), ReadError> {
        let columns = &self.layout.columns;
        let (found, remedy) = match filled_width(cells) {
            found if found > columns.0.len() => {
                let mut wider = columns.clone();
                wider.0.resize(found, Role::Skipped);
                let remedy = "put quotes around a cell that holds the delimiter, or give --columns";
                // R's `write.table` gives its row numbers no name.
                let is_numbered =
                    self.layout.has_header && found == columns.0.len() + 1 && *cells[0] == *b"1";
                let numbered =
                    format!(" _,{} if the rows are numbered, or else --columns", columns.list());
                (
                    found,
                    format!(
                        "{remedy}{} {}",
                        if is_numbered { &numbered } else { "" },
                        wider.list()
                    ),
                )
            }
            _ if cells.len() < columns.needed() => (cells.len(), "complete or remove it".into()),
            _ => return Ok(()),
        };
        Err(ReadError::syntax(format!(
            "the table has {} columns, but the row that starts with {} has {found}: {remedy}",
            columns.0.len(),
            excerpt(&cells[0])
        )))
    }

    fn key(&self, role: Role, cell: &[u8], parsed: &mut ParsedBlock) -> Result<u32, ReadError> {
        let label = label(cell);
        if label.is_empty() {
            return Err(ReadError::value(format!(
                "the {} is empty: name both ends, or remove the row if it holds units or totals",
                role.name()
            )));
        }
        if label.contains('\0') {
            return Err(ReadError::value(format!(
                "the {} holds a NUL byte: the file is damaged, so save it again",
                role.name()
            )));
        }
        parsed.observations.record_encoding(cell, parsed.lines);
        parsed.observations.has_marked_label |= starts_like_comment(cell);
        Ok(match leading_number(label.as_bytes()) {
            _ if self.layout.declared.is_bipartite => {
                let side = if role == Role::Source { "left" } else { "right" };
                parsed.names.push(&format!("{side} {label}"))
            }
            Some((number, length)) if length == label.len() => number,
            _ => parsed.names.push(&label),
        })
    }

    fn number(&self, role: Role, cell: &[u8]) -> Result<f64, ReadError> {
        let remedy = match (self.layout.notation.parse(cell), role) {
            (Err(error), Role::Weight) if is_word(cell) && cell.len() < 30 => {
                let skipped = self.layout.columns.list().replace("weight", "_");
                let remedy =
                    format!("{}, or --columns {skipped} to skip the column", absent::remedy(cell));
                return Err(error.adding(&remedy));
            }
            (Err(error), _) => return Err(error),
            (Ok(Some(number)), _) if !number.is_nan() => return Ok(number),
            (Ok(_), Role::Prediction) => return Ok(f64::NAN),
            (Ok(None), Role::Weight) if self.has_intervals => return Ok(f64::NAN),
            (_, Role::Weight) if self.has_intervals => "give a number, or leave the cell empty",
            (_, Role::Lower | Role::Upper) => {
                "give a number, or -inf or inf where there is no limit"
            }
            (_, Role::Weight) => &format!("give a number, or {}", absent::remedy(cell)),
            _ => "give a number",
        };
        let found = if cell.is_empty() { "empty".to_owned() } else { excerpt(cell) };
        Err(ReadError::value(format!("`{}` is {found}: {remedy}", role.name())))
    }

    /// Checks an edge and adds it.
    #[inline(always)]
    fn push(&self, row: &ParsedEdge, edges: &mut Instance) -> Result<(), ReadError> {
        let [_, _, lower, upper, weight, cost, prediction, _] = row.numbers;
        let weight = if self.has_weights { weight } else { 1.0 };
        let limits =
            if self.has_intervals { Interval { lower, upper } } else { Interval::exact(weight) };
        // A missing weight or cost is NaN, and passes each of these comparisons.
        let is_outside =
            weight < limits.lower - self.tolerance || weight > limits.upper + self.tolerance;
        let is_faulty = !limits.is_valid()
            || (is_outside && (!self.has_soft_limits || limits.is_known()))
            || (weight.is_infinite() && weight != self.worst_weight)
            || cost < 0.0
            || cost.is_infinite();
        // An absent edge is removed only at the end, so that its ends are vertices and its row is counted.
        if is_faulty && !self.absent.matches(weight) {
            return Err(fault(limits, weight, cost));
        }
        edges.sources.push(row.ends[0]);
        edges.targets.push(row.ends[1]);
        edges.lower.push(limits.lower);
        edges.upper.push(limits.upper);
        edges.weights.push(if weight.is_nan() && limits.is_known() { lower } else { weight });
        edges.costs.iter_mut().for_each(|costs| costs.push(cost));
        edges.predictions.iter_mut().for_each(|guesses| guesses.push(prediction));
        Ok(())
    }
}

#[cold]
fn fault(limits: Interval, weight: f64, cost: f64) -> ReadError {
    ReadError::value(if weight.is_infinite() {
        format!("the weight is {weight}: give a finite weight, or --absent {weight} for no edge")
    } else if !limits.is_valid() {
        format!(
            "no finite weight lies between the limits {:?} and {:?}: \
             give lower <= upper, with -inf or inf for a side without a limit",
            limits.lower, limits.upper
        )
    } else if cost < 0.0 || cost.is_infinite() {
        format!("the query cost is {cost:?}: give a finite cost of at least 0")
    } else if limits.is_known() {
        format!(
            "the weight {weight:?} is outside its limits {limits}, which are equal and so say that it is \
             known: correct them, or give --tolerance if this is a rounding error"
        )
    } else {
        format!(
            "the weight {weight:?} is outside its limits {limits}: \
             correct them, give --tolerance if this is a rounding error, \
             or solve with --soft-limits if the limits are only estimates"
        )
    })
}
