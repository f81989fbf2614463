//! The tree edges that the cycles which have been put aside may yet query or replace.
//!
//! An edge of a cycle is *live* if its upper limit is above the lower limit of the edge that closes the
//! cycle. Only live edges can be queried or replaced, so a cycle that waits *holds* those, as a lock. A later
//! cycle may go on only if it needs no held edge.
//!
//! Each pass over the waiting cycles has a number, and an edge is held if it bears that of the present
//! pass. So letting go of all edges costs nothing.

use foldhash::HashSet;

use crate::algorithms::circuit::{Basis, View, index_of};
use crate::model::interval::ordered;
use crate::structures::link_cut::{LinkCut, Summary};
use crate::structures::parent_forest::Link;

/// What a cycle that is put aside waits for.
#[derive(Clone, Copy, PartialEq)]
pub enum Wait {
    /// An earlier cycle, which holds one of its edges.
    Cycle,
    /// An answer that RANDOM needs before it can pour.
    Pouring,
    /// An answer that the rules need.
    Rules,
}

#[derive(Default)]
pub struct Holds {
    pass: u32,
    /// Whether any edge is held.
    is_holding: bool,
    /// For listed circuits: the last pass in which each edge was held.
    passes: Vec<u32>,
    /// The live edges that their cycles have not held, since they can neither ask nor remove them.
    /// A cycle that waits for another may come to have such edges, so with it they are all held.
    spared: HashSet<u32>,
    /// For summarised circuits: a copy of the basis, in which a whole path is held at once.
    paths: Option<LinkCut<Stretch>>,
}

impl Holds {
    /// Lets go of all edges. The cycles must then come by the first lower limit of their closing edge,
    /// starting with the oldest undecided one.
    pub fn release(&mut self, basis: &mut Basis<impl View>) {
        self.is_holding = false;
        basis.keep_form(false);
    }

    /// Moves the basis to the circuit of an edge whose lower limit was `lower` at first, and returns
    /// whether that is free of held edges.
    pub fn find_free_circuit<V: View>(
        &mut self,
        basis: &mut Basis<V>,
        index: u32,
        lower: f64,
    ) -> bool {
        if !self.is_holding {
            basis.set_line(lower);
            return basis.move_to(index);
        }
        if basis.is_summarised() {
            return !self.meets_path(basis, index) && basis.move_to(index);
        }
        basis.move_to(index);
        // An edge that is not live may give way to a path that is live in the settled view.
        let lower = if V::HIDES_ANSWERS { basis.line() } else { lower };
        !live(basis.listed(), lower).any(|edge| self.passes[edge as usize] == self.pass)
    }

    /// Holds the live edges of the circuit that was last looked for.
    pub fn hold(&mut self, basis: &mut Basis<impl View>, index: u32, lower: f64, wait: Wait) {
        let known = (wait == Wait::Rules).then(|| basis.maximum().known());
        self.begin_pass(basis);
        if basis.is_summarised() {
            return self.hold_path(basis, index, wait == Wait::Cycle);
        }
        // The rules touch only the top edge, which never falls below a known weight of the circuit.
        let least = known.map(|known| known.max(ordered(basis.limits(index).lower)));
        self.passes.resize(basis.part().len(), 0);
        for edge in live(basis.listed(), lower) {
            if least.is_none_or(|least| ordered(basis.limits(edge).upper) >= least) {
                self.passes[edge as usize] = self.pass
            } else {
                self.spared.insert(edge);
            }
        }
        if wait == Wait::Cycle {
            for edge in std::mem::take(&mut self.spared) {
                self.passes[edge as usize] = self.pass;
            }
        }
    }

    /// Reads the limits of an edge again, which is not held.
    #[inline]
    pub fn refresh(&mut self, basis: &Basis<impl View>, index: u32) {
        if let Some(paths) = self.paths.as_mut().filter(|_| basis.members()[index as usize]) {
            let ends = basis.part().ends[index as usize];
            paths.expose(ends);
            paths.change(ends, |stretch| *stretch = Stretch::of(basis, index));
        }
    }

    /// Follows the basis, in which `new` has just taken the place of `old`.
    #[inline]
    pub fn replace(&mut self, basis: &Basis<impl View>, old: u32, new: u32) {
        if let Some(paths) = &mut self.paths {
            let ends = &basis.part().ends;
            paths.expose(ends[old as usize]);
            paths.cut(ends[old as usize]);
            paths.link(ends[new as usize], Stretch::of(basis, new));
        } else if self.is_holding && self.spared.contains(&old) {
            // The cycle that spared the old edge now runs along this circuit.
            self.spared.extend(basis.listed().iter().map(index_of).chain([new]));
        }
    }

    /// This goes by the sweep line, since water-filling dries the other edges of a path for good.
    fn meets_path(&mut self, basis: &Basis<impl View>, index: u32) -> bool {
        let paths = self.paths.as_mut().expect("a path is held");
        paths.expose(basis.part().ends[index as usize]);
        let path = paths.summary();
        path.last_pass == self.pass && path.held > ordered(basis.line())
    }

    /// `is_exposed` says that the path has just been found to meet a held edge.
    fn hold_path(&mut self, basis: &Basis<impl View>, index: u32, is_exposed: bool) {
        let paths = self.paths.get_or_insert_with(|| {
            LinkCut::new(&basis.part().rooted(basis.members()), |edge| Stretch::of(basis, edge))
        });
        if !is_exposed {
            paths.expose(basis.part().ends[index as usize]);
        }
        paths.change_all(|_| true, |stretch| stretch.hold(self.pass));
    }

    /// Starts a pass unless one is under way. Holds on lists would be lost if those became summaries.
    fn begin_pass(&mut self, basis: &mut Basis<impl View>) {
        if !std::mem::replace(&mut self.is_holding, true) {
            self.pass += 1;
            self.spared = HashSet::default();
            basis.keep_form(true);
        }
    }
}

fn live(circuit: &[Link], lower: f64) -> impl Iterator<Item = u32> {
    circuit.iter().filter(move |link| link.key > ordered(lower)).map(index_of)
}

/// Some edges of a path. All of them are marked, live or not, and their upper limits tell which count.
#[derive(Clone, Copy)]
struct Stretch {
    /// The greatest upper limit.
    upper: i64,
    /// The last pass that held one of the edges, and the greatest upper limit of those that it held.
    last_pass: u32,
    held: i64,
    /// The least of the edges' own last passes.
    common_pass: u32,
}

impl Stretch {
    fn of(basis: &Basis<impl View>, index: u32) -> Self {
        Self { upper: basis.link(index).key, common_pass: 0, ..Self::EMPTY }
    }

    #[inline]
    fn hold(&mut self, pass: u32) {
        if self.common_pass < pass {
            self.last_pass = pass;
            self.held = self.upper;
            self.common_pass = pass;
        }
    }
}

impl Summary for Stretch {
    const EMPTY: Self =
        Self { upper: i64::MIN, last_pass: 0, held: i64::MIN, common_pass: u32::MAX };

    #[inline]
    fn join(&self, other: &Self) -> Self {
        let (last_pass, held) = (self.last_pass, self.held).max((other.last_pass, other.held));
        let common_pass = self.common_pass.min(other.common_pass);
        Self { upper: self.upper.max(other.upper), last_pass, held, common_pass }
    }

    #[inline]
    fn inherit(&mut self, whole: &Self) {
        self.hold(whole.common_pass);
    }
}
