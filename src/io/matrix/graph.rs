//! The graph that a matrix stands for, or what is wrong with its entries.

use std::collections::HashSet;

use super::grid::{Diagonal, Grid, ROUNDING};
use crate::io::absent::{self, Absent};
use crate::io::error::{ReadError, excerpt};
use crate::io::labels::NameList;
use crate::io::numbered::NumberedGraph;
use crate::io::tsplib::pairs;
use crate::io::{Context, Format, Input, similar_labels};
use crate::model::interval::ordered;

impl Grid<'_> {
    /// The complete graph on the items, without the pairs that have no edge. `is_counted` says that the
    /// number of items stands above the matrix, as in PHYLIP's format.
    pub fn read(&self, is_counted: bool, context: &Context<'_>) -> Result<Input, ReadError> {
        self.rows.iter().try_for_each(|row| row.check(self.is_labelled))?;
        let items = self.items() as u64;
        let rows = self.rows.len() as u64;
        let is_triangle = || self.mirrored().all(|pair| pair.iter().any(|entry| entry.is_nan()));
        if rows < items && (rows + 1 < items || !is_triangle()) {
            return Err(ReadError::count("columns, and so as many rows", items, rows));
        }
        let mut graph = NumberedGraph::new(items, pairs(items))?.labelled(self.labels()?.0);
        self.check_diagonal(context)?;
        graph.reserve(pairs(items) as usize)?;
        for i in 0..self.items() {
            for j in i + 1..self.items() {
                if let Some(weight) = self.weight(i, j, context)? {
                    graph.push(i as u32, j as u32, weight)?;
                }
            }
        }
        for row in self.rows {
            if !self.is_labelled {
                graph.rounded.check(&row.first, row.numbers[0]);
            }
            graph.rounded.extend(&row.rounded);
        }
        let mut input = graph.finish(Format::DistanceMatrix);
        input.notes.extend((context.format != Some(Format::DistanceMatrix)).then(|| {
            format!(
                "the file is read as a distance-matrix of {items} items: an entry is the weight, \
                 and its row and column are the ends"
            )
        }));
        if !context.absent.matches(f64::INFINITY) && self.diagonal(context) == Diagonal::ZeroOrEmpty
        {
            input.notes.extend(self.check_low_weights(&input, is_counted)?);
        }
        input.notes.extend(similar_labels::note(&input.instance));
        Ok(input)
    }

    /// Programs write 0 or -1 where there is no edge, and those would be the lightest edges of all. So such
    /// weights get a note, and the -1 of a PHYLIP matrix is refused.
    fn check_low_weights(
        &self,
        input: &Input,
        is_counted: bool,
    ) -> Result<Option<String>, ReadError> {
        let weights = &input.instance.weights;
        let has_only_minus_one = weights.iter().all(|&weight| weight > -ROUNDING || weight == -1.0);
        let first =
            weights.iter().position(|&weight| weight == -1.0).filter(|_| has_only_minus_one);
        if let Some(edge) = first.filter(|_| is_counted) {
            let [i, j] =
                [input.instance.sources[edge], input.instance.targets[edge]].map(|it| it as usize);
            let message = format!(
                "{} and {} are -1 apart, as PHYLIP writes an infinite distance: give --absent -1 \
                 to have no edge there, or --absent inf if -1 is a weight",
                self.shown(i),
                self.shown(j)
            );
            return Err(self.in_row_of(j, message));
        }
        let count = weights.iter().filter(|&&it| it <= 0.0).count();
        let low = first.map_or("0", |_| "-1");
        let remedy = absent::remedy(low.as_bytes());
        Ok((count > 0).then(|| {
            format!("a distance of 0 or less is read as an edge (pairs: {count}): {remedy}")
        }))
    }

    fn labels(&self) -> Result<NameList, ReadError> {
        let mut labels = NameList::default();
        let mut seen = HashSet::new();
        for (item, name) in self.names.iter().enumerate() {
            if name.is_empty() || name.contains('\0') || !seen.insert(name) {
                let message = format!(
                    "the name {} is empty, damaged or comes twice: give each item its own",
                    excerpt(name)
                );
                return Err(self.in_row_of(item, message));
            }
            labels.push(name);
        }
        Ok(labels)
    }

    /// No forest has a loop, so the diagonal matters only as a sign of what the entries are.
    fn check_diagonal(&self, context: &Context<'_>) -> Result<(), ReadError> {
        let size = |&item: &usize| ordered(self.entry(item, item).abs());
        let numbered = (0..self.items()).filter(|&item| self.entry(item, item).is_finite());
        let item = numbered.max_by_key(size).unwrap_or(0);
        let kind = self.diagonal(context);
        let own = self.entry(item, item);
        let remedy = match kind {
            Diagonal::ZeroOrEmpty | Diagonal::PartlyEmpty => return Ok(()),
            Diagonal::Greatest | Diagonal::Constant if context.maximize => return Ok(()),
            Diagonal::Other if context.format == Some(Format::DistanceMatrix) => return Ok(()),
            Diagonal::Other => "--format distance-matrix to ignore the diagonal".to_owned(),
            Diagonal::Greatest => "--maximize if the entries are similarities".to_owned(),
            Diagonal::Constant => format!(
                "--maximize if the entries are similarities, or --absent {own} if that stands for no edge"
            ),
        };
        let message = format!(
            "the table looks like a matrix, but {} is {own:?} away from itself: give {remedy}, or \
             put 0 on the diagonal",
            self.shown(item)
        );
        Err(self.in_row_of(item, message))
    }

    /// The weight of a pair, unless it has no edge. One entry is enough where the other is empty or absent.
    fn weight(&self, i: usize, j: usize, context: &Context<'_>) -> Result<Option<f64>, ReadError> {
        let absent = context.absent;
        let entries = [self.entry(i, j), self.entry(j, i)];
        // NumPy's correlations differ from their mirrors in the last digit.
        let allowed =
            context.tolerance.max(4.0 * f64::EPSILON * entries[0].abs().min(entries[1].abs()));
        match entries.map(|entry| (!entry.is_nan() && !absent.matches(entry)).then_some(entry)) {
            [Some(above), Some(below)] if (above - below).abs() > allowed => {
                Err(self.asymmetry(i, j, absent))
            }
            [Some(f64::INFINITY), _] | [None, Some(f64::INFINITY)] => Ok(None),
            [Some(weight), _] | [_, Some(weight)] if weight.is_finite() => Ok(Some(weight)),
            [None, None]
                if entries.iter().any(|&it| absent.matches(it)) || absent.is_spelled(b"") =>
            {
                Ok(None)
            }
            given => {
                let spellings =
                    [j, i].map(|item| self.row(item).map_or(&[][..], |row| &row.missing_spelling));
                let missing_spelling =
                    if spellings[0].is_empty() { spellings[1] } else { spellings[0] };
                let remedy =
                    absent::remedy(if given == [None, None] { missing_spelling } else { b"-inf" });
                let [one, other] = [i, j].map(|item| self.shown(item));
                let message = format!(
                    "the matrix has no distance between {one} and {other}: add it, or {remedy}"
                );
                Err(self.in_row_of(j, message))
            }
        }
    }

    #[cold]
    fn asymmetry(&self, i: usize, j: usize, absent: Absent<'_>) -> ReadError {
        let given = self.mirrored().filter(|pair| !pair.iter().any(|&entry| absent.matches(entry)));
        let most = given.map(|[above, below]| (above - below).abs()).fold(0.0, f64::max);
        let remedy = if self.has_zero_half() {
            "a zero is an edge, so leave the unused half empty, or give --absent 0".into()
        } else if most.is_infinite() {
            "make the two equal, or give --absent inf".into()
        } else {
            let tolerance = 2.0 * most;
            format!(
                "make the two equal, or give --tolerance {tolerance:.0e} to take the upper half"
            )
        };
        let [one, other] = [i, j].map(|it| self.shown(it));
        let above = self.entry(i, j);
        let below = self.entry(j, i);
        self.in_row_of(j, format!(
            "the matrix is not symmetric: from {one} to {other} it has {above:?}, and back {below:?}: {remedy}"
        ))
    }

    fn shown(&self, item: usize) -> String {
        self.names.get(item).map_or_else(|| format!("item {item}"), excerpt)
    }

    fn in_row_of(&self, item: usize, message: String) -> ReadError {
        ReadError::value(message).on_line(self.row(item).unwrap_or(&self.rows[0]).line)
    }
}
