//! What each column holds, by the names in a header or in `--columns`.

use std::collections::BTreeMap;
use std::sync::LazyLock;

use super::names::{is_index, is_other_quantity, normalised};
use crate::io::cells::Cell;
use crate::io::error::{ReadError, excerpt};
use crate::io::sample::{Column, SampleRow};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Role {
    Source,
    Target,
    Lower,
    Upper,
    Weight,
    Cost,
    Prediction,
    Skipped,
}

/// The name of each role and then its synonyms, in the order of [`Role`] and as [`normalised`] has them.
const NAMES: [(Role, &str); 7] = [
    (
        Role::Source,
        "source from src u i tail origin start node1 nodea vertex1 v1 id1 fromnode fromnodeid \
         fromid sourceid sourcenode startnode",
    ),
    (
        Role::Target,
        "target to dst tgt v j head dest destination end node2 nodeb vertex2 v2 id2 tonode \
         tonodeid toid targetid targetnode endnode",
    ),
    (Role::Lower, "lower l lo low lb min minimum lowerbound lowerlimit minweight weightmin"),
    (Role::Upper, "upper hi high ub max maximum upperbound upperlimit maxweight weightmax"),
    (Role::Weight, "weight w weights value length len distance dist trueweight actual measured"),
    (Role::Cost, "cost costs querycost"),
    (Role::Prediction, "prediction predictions predicted pred predictedweight estimate guess"),
];

/// The most columns that a message lists.
const MOST_LISTED: usize = 100;

const NO_WEIGHTS: &str = "no `weight`, and no `lower` and `upper` (`cost` is the cost of a query)";

impl Role {
    /// Whether the numbers of such a column are weights or limits, and not merely advice on what to query.
    pub fn decides_the_forest(self) -> bool {
        matches!(self, Self::Lower | Self::Upper | Self::Weight)
    }

    pub fn name(self) -> &'static str {
        NAMES.get(self as usize).and_then(|(_, names)| names.split(' ').next()).unwrap_or("_")
    }

    pub fn is_number(self) -> bool {
        !matches!(self, Self::Source | Self::Target | Self::Skipped)
    }

    fn named(name: &str) -> Self {
        // Every cell of a wide matrix's first rows is looked up, in case one of them is a header.
        // A hash map that is never freed would look like a leak to valgrind.
        static ROLES: LazyLock<BTreeMap<&str, Role>> = LazyLock::new(|| {
            let with_role = |&(role, names): &(Role, &'static str)| {
                names.split(' ').zip(std::iter::repeat(role))
            };
            NAMES.iter().flat_map(with_role).collect()
        });
        ROLES.get(name).copied().unwrap_or(Self::Skipped)
    }
}

/// The role that each of `names` suggests by itself.
pub(super) fn suggested(names: &[Cell<'_>]) -> Vec<Role> {
    names.iter().map(|name| Role::named(&normalised(name))).collect()
}

/// The role of each column of a table.
#[derive(Clone)]
pub(super) struct Columns(pub Vec<Role>);

impl Columns {
    /// The columns that `--columns` lists.
    pub fn listed(list: &str) -> Result<Self, ReadError> {
        let role = |name: &str| match Role::named(&normalised(name.as_bytes())) {
            Role::Skipped if name.trim() != "_" => Err(ReadError::usage(format!(
                "--columns names {}: give {}, or _ to skip a column",
                excerpt(name),
                NAMES.map(|(role, _)| role.name()).join(", ")
            ))),
            role => Ok(role),
        };
        let columns = Self(list.split(',').map(role).collect::<Result<_, _>>()?);
        let example = "give a list such as source,target,weight,_ or source,target,lower,upper";
        let fault = columns.fault().map(|fault| format!("--columns has {fault}: {example}"));
        fault.map_or(Ok(columns), |message| Err(ReadError::usage(message)))
    }

    /// The columns that a header names above `body`. Those that it skips get a note.
    pub fn named(
        header: &[Cell<'_>],
        body: &[SampleRow<'_>],
        notes: &mut Vec<String>,
    ) -> Result<Self, ReadError> {
        let mut columns = Self::by_names(header);
        let is_extra = |&at: &usize| {
            let column = Column(body, at);
            columns.0[at] == Role::Skipped
                && (!is_index(&header[at], at) || column.has_decimals())
                && !(header[at].is_empty() && column.cells().all(<[u8]>::is_empty))
        };
        let mut extra: Vec<usize> = (0..header.len()).filter(is_extra).collect();
        let numeric: Vec<usize> =
            extra.iter().copied().filter(|&at| Column(body, at).is_numeric()).collect();
        let mut fault = columns.fault();
        match numeric[..] {
            _ if columns.has_weights() || (extra.is_empty() && !columns.has(Role::Cost)) => {}
            [at] if !columns.has(Role::Cost) && !is_other_quantity(&header[at]) => {
                columns.0[at] = Role::Weight;
                extra.retain(|&other| other != at);
            }
            _ => _ = fault.get_or_insert(NO_WEIGHTS.into()),
        }
        if let Some(fault) = fault {
            let remedy = Self::remedy(&columns.0, body, header.len());
            return Err(ReadError::usage(format!("the header has {fault}: {remedy}")));
        }
        let ignored: Vec<String> = extra.iter().take(9).map(|&at| excerpt(&header[at])).collect();
        notes.extend(
            (!extra.is_empty()).then(|| format!("ignored columns: {}", ignored.join(", "))),
        );
        Ok(columns)
    }

    fn by_names(header: &[Cell<'_>]) -> Self {
        let names: Vec<String> = header.iter().map(|name| normalised(name)).collect();
        let mut roles = suggested(header);
        // In the paper's (u, v, L, U), only the case tells a vertex from a limit.
        if roles.contains(&Role::Lower) && !roles.contains(&Role::Upper) {
            names.iter().rposition(|name| name == "u").inspect(|&at| roles[at] = Role::Upper);
        }
        // A role's own name beats its synonyms.
        for (role, _) in NAMES.iter().filter(|(role, _)| names.iter().any(|n| n == role.name())) {
            let synonyms =
                roles.iter_mut().zip(&names).filter(|(r, n)| *r == role && *n != role.name());
            synonyms.for_each(|(synonym, _)| *synonym = Role::Skipped);
        }
        Self(roles)
    }

    /// The advice to give `--columns`, with a list that fits a table whose names suggest these `roles`.
    pub fn remedy(roles: &[Role], body: &[SampleRow<'_>], width: usize) -> String {
        let mut list = Self(vec![Role::Skipped; width.min(MOST_LISTED)]);
        let has_limits = roles.contains(&Role::Lower) && roles.contains(&Role::Upper);
        let numbers = if has_limits { &[Role::Lower, Role::Upper][..] } else { &[Role::Weight] };
        for &role in [Role::Source, Role::Target].iter().chain(numbers) {
            // A column's name counts most. Ends are likely to be text, and weights to have decimals.
            let unlikeliness = |&at: &usize| {
                let column = Column(body, at);
                let named = roles.get(at).unwrap_or(&Role::Skipped);
                let kind = [column.is_numeric(), column.has_decimals()];
                let is_index = at == 0 && width > 3 && column.is_whole() && !column.has_repeats();
                (
                    *named != role,
                    *named != Role::Skipped,
                    is_index,
                    kind.map(|is| is != role.is_number()),
                )
            };
            let fits =
                |at: usize| !role.is_number() || body.is_empty() || Column(body, at).is_numeric();
            let free = (0..list.0.len()).filter(|&at| list.0[at] == Role::Skipped && fits(at));
            free.min_by_key(unlikeliness).inspect(|&at| list.0[at] = role);
        }
        format!("name the columns, as with --columns {} (each _ skips one)", list.list())
    }

    /// Says which columns are the ends and the weight. `names` are those of the header, if there is one.
    pub fn describe(&self, names: &[Cell<'_>]) -> String {
        let shown =
            |role| {
                let at = self.position(role)?;
                let name = names.get(at).filter(|name| !name.is_empty());
                Some(name.map_or_else(
                    || (at + 1).to_string(),
                    |it| format!("{} ({})", at + 1, excerpt(it)),
                ))
            };
        let [source, target] = [Role::Source, Role::Target].map(|it| shown(it).unwrap_or_default());
        let weight = shown(Role::Weight).map_or("none".into(), |at| format!("column {at}"));
        format!("columns {source} and {target} are the ends, and {weight} is read as the weight")
    }

    /// Puts `shift` skipped columns in front.
    pub fn shifted(mut self, shift: usize) -> Self {
        self.0.splice(..0, std::iter::repeat_n(Role::Skipped, shift));
        self
    }

    /// The list that `--columns` takes.
    pub fn list(&self) -> String {
        self.0.iter().take(MOST_LISTED).map(|role| role.name()).collect::<Vec<_>>().join(",")
    }

    /// Describes the first role that is missing or comes twice, for an error message.
    fn fault(&self) -> Option<String> {
        NAMES.into_iter().find_map(|(role, _)| {
            let is_needed = match role {
                Role::Source | Role::Target => true,
                Role::Lower | Role::Upper => self.has(Role::Lower) || self.has(Role::Upper),
                _ => false,
            };
            match self.0.iter().filter(|&&other| other == role).count() {
                0 if is_needed => Some(format!("no column for `{}`", role.name())),
                0 | 1 => None,
                _ => Some(format!("more than one column for `{}`", role.name())),
            }
        })
    }

    pub fn has(&self, role: Role) -> bool {
        self.0.contains(&role)
    }

    pub fn position(&self, role: Role) -> Option<usize> {
        self.0.iter().position(|&other| other == role)
    }

    /// Whether any column says what an edge weighs.
    pub fn has_weights(&self) -> bool {
        self.has(Role::Weight) || self.has(Role::Lower)
    }

    /// How many cells a row must have: skipped ones at its end may be left out.
    pub fn needed(&self) -> usize {
        self.0.iter().rposition(|&role| role != Role::Skipped).map_or(0, |last| last + 1)
    }

    /// The cells of a row that should be numbers.
    pub fn numbers<'a>(&self, cells: &'a [Cell<'a>]) -> impl Iterator<Item = &'a [u8]> {
        self.0.iter().zip(cells).filter(|(role, _)| role.is_number()).map(|(_, cell)| &**cell)
    }
}

/// The cells of a row, by [`Role`]. A number that is missing is NaN.
pub(super) struct ParsedEdge {
    pub ends: [u32; 2],
    pub numbers: [f64; 8],
}

impl ParsedEdge {
    pub const EMPTY: Self = Self { ends: [0; 2], numbers: [f64::NAN; 8] };
}
