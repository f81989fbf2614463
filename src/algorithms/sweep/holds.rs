//! Locks on tree edges, which let the sweep go on while earlier cycles wait for answers.
//!
//! A tree edge on a cycle is *live* if its upper limit is above the lower limit of the edge that
//! closes the cycle. The rules query and replace only live edges, so a cycle that has to wait
//! *holds* its live edges. A later cycle may be decided first only if none of its own live edges is
//! held, because the two cycles then cannot change each other.
//!
//! ```text
//!     ╭╌╌╌╌╌ f ╌╌╌╌╌╮             ╭╌ h ╌╌╮     The cycle of f waits, and holds a and b.
//!     ●──────●──────●──────●──────●──────●     The cycle of g needs b, so it waits too,
//!        a   ╎  b      c   ╎  d      e         and holds c.
//!            ╰╌╌╌╌╌ g ╌╌╌╌╌╯                   The cycle of h is free, and goes on.
//! ```
//!
//! Each pass over the waiting cycles has a number, and holding an edge stamps it with the number of
//! the current pass. Starting the next pass thus releases all edges in constant time.

use foldhash::HashSet;

use crate::algorithms::circuit::{Basis, View, index_of};
use crate::model::interval::ordered;
use crate::structures::link_cut::{LinkCut, PathSummary};
use crate::structures::parent_forest::Link;

/// What a cycle that is put aside waits for.
#[derive(Clone, Copy, PartialEq)]
pub enum Wait {
    /// It waits for an earlier cycle, which holds one of its edges.
    Cycle,
    /// It waits for an answer that RANDOM needs before it can raise the cycle's potentials.
    Pouring,
    /// It waits for an answer that one of the sweep's five rules has asked for.
    Rules,
}

/// The tree edges that are held in the current pass.
#[derive(Default)]
pub struct Holds {
    /// The number of the current pass. The first is 1, so that a stamp of 0 holds nothing.
    pass: u32,
    /// Whether any edge has been held since the last [`Self::release`].
    is_holding: bool,
    /// While the basis lists its circuits: for each edge, the last pass in which it was held.
    passes: Vec<u32>,
    /// While the basis lists its circuits: the live edges that waiting cycles have left free,
    /// because they are too light to be queried or removed there. [`Self::hold`] says when they
    /// must be held after all.
    left_free: HashSet<u32>,
    /// Once the basis summarises its circuits: a copy of the tree, in which a whole path is stamped
    /// in logarithmic time.
    paths: Option<LinkCut<Stretch>>,
}

impl Holds {
    /// Releases all edges. The caller must then go through the cycles in the order of the sweep,
    /// starting with the oldest one that is undecided.
    pub fn release(&mut self, basis: &mut Basis<impl View>) {
        self.is_holding = false;
        basis.keep_form(false);
    }

    /// Moves the basis to the circuit that the edge `index` closes, and returns whether that
    /// circuit is free of held edges. `lower` is the edge's lower limit before any answer.
    pub fn find_free_circuit<V: View>(
        &mut self,
        basis: &mut Basis<V>,
        index: u32,
        lower: f64,
    ) -> bool {
        debug_assert!(lower >= basis.line(), "the cycles come in the order of the sweep");
        if !self.is_holding {
            // No cycle before this one is undecided, so the sweep line can rise to it.
            basis.set_line(lower);
            return basis.move_to(index);
        }
        if basis.is_summarised() {
            return !self.meets_path(basis, index) && basis.move_to(index);
        }
        basis.move_to(index);
        // RANDOM must also wait for a held edge that is not live on this cycle. An earlier cycle
        // may replace that edge, and this cycle's path may then gain an edge whose light answer the
        // settled view does not see. That edge would take a share of this cycle's water.
        let lower = if V::HIDES_ANSWERS { basis.line() } else { lower };
        !live(basis.listed(), lower).any(|edge| self.passes[edge as usize] == self.pass)
    }

    /// Holds the live edges of the cycle that has just been passed to [`Self::find_free_circuit`].
    pub fn hold(&mut self, basis: &mut Basis<impl View>, index: u32, lower: f64, wait: Wait) {
        let known = (wait == Wait::Rules).then(|| basis.maximum().known());
        self.begin_pass(basis);
        if basis.is_summarised() {
            return self.hold_path(basis, index, wait == Wait::Cycle);
        }
        // The rules query or remove only the path's edge with the greatest upper limit. An edge
        // whose upper limit is below a known weight on the path, or below the closing edge's
        // present lower limit, is never that edge before the cycle is decided. So it stays free.
        let least = known.map(|known| known.max(ordered(basis.limits(index).lower)));
        self.passes.resize(basis.part().len(), 0);
        for edge in live(basis.listed(), lower) {
            if least.is_none_or(|least| ordered(basis.limits(edge).upper) >= least) {
                self.passes[edge as usize] = self.pass
            } else {
                self.left_free.insert(edge);
            }
        }
        // When the earlier cycle replaces an edge of this cycle's path, the path is rerouted along
        // the rest of the earlier cycle. It may then run through any edge that was left free.
        if wait == Wait::Cycle {
            for edge in std::mem::take(&mut self.left_free) {
                self.passes[edge as usize] = self.pass;
            }
        }
    }

    /// Copies an edge's new upper limit from the basis, after an answer.
    #[inline]
    pub fn refresh(&mut self, basis: &Basis<impl View>, index: u32) {
        debug_assert!(!self.is_held_in_list(index), "a held edge must not change");
        if let Some(paths) = self.paths.as_mut().filter(|_| basis.members()[index as usize]) {
            let ends = basis.part().ends[index as usize];
            paths.expose(ends);
            paths.change(ends, |stretch| *stretch = Stretch::of(basis, index));
        }
    }

    /// Repeats an exchange that the basis has just made: `new` has taken the place of `old`.
    #[inline]
    pub fn replace(&mut self, basis: &Basis<impl View>, old: u32, new: u32) {
        debug_assert!(!self.is_held_in_list(old), "a held edge must stay in the tree");
        if let Some(paths) = &mut self.paths {
            let ends = &basis.part().ends;
            paths.expose(ends[old as usize]);
            paths.cut(ends[old as usize]);
            paths.link(ends[new as usize], Stretch::of(basis, new));
        } else if self.is_holding && self.left_free.contains(&old) {
            // The waiting cycle that had left `old` free is now rerouted along this circuit, so the
            // circuit's edges are its free edges too.
            self.left_free.extend(basis.listed().iter().map(index_of).chain([new]));
        }
    }

    /// Whether an edge is held, as long as the basis lists its circuits.
    fn is_held_in_list(&self, edge: u32) -> bool {
        self.is_holding && self.passes.get(edge as usize) == Some(&self.pass)
    }

    /// Whether the tree path between the ends of an edge has a held edge above the sweep line.
    ///
    /// The test uses the sweep line, and not this cycle's own lower limit, for RANDOM's sake. Its
    /// water-filling permanently drops the path's edges that are not live on this cycle from all
    /// later fillings, and an earlier cycle that waits may still have to fill them.
    fn meets_path(&mut self, basis: &Basis<impl View>, index: u32) -> bool {
        let paths = self.paths.as_mut().expect("a path is held");
        paths.expose(basis.part().ends[index as usize]);
        let path = paths.summary();
        path.last_pass == self.pass && path.held_upper > ordered(basis.line())
    }

    /// Stamps the whole tree path between the ends of an edge. `is_exposed` says that
    /// [`Self::meets_path`] has just exposed that path in the link-cut tree.
    fn hold_path(&mut self, basis: &Basis<impl View>, index: u32, is_exposed: bool) {
        let paths = self.paths.get_or_insert_with(|| {
            LinkCut::new(&basis.part().rooted(basis.members()), |edge| Stretch::of(basis, edge))
        });
        if !is_exposed {
            paths.expose(basis.part().ends[index as usize]);
        }
        paths.change_all(|_| true, |stretch| stretch.hold(self.pass));
    }

    /// Starts a pass unless one is under way. The basis must not switch from lists to summaries
    /// during a pass, because the stamps in `passes` would be lost.
    fn begin_pass(&mut self, basis: &mut Basis<impl View>) {
        if !std::mem::replace(&mut self.is_holding, true) {
            self.pass += 1;
            self.left_free = HashSet::default();
            basis.keep_form(true);
        }
    }
}

/// The edges of a circuit whose upper limit is above `lower`.
fn live(circuit: &[Link], lower: f64) -> impl Iterator<Item = u32> {
    circuit.iter().filter(move |link| link.key > ordered(lower)).map(index_of)
}

/// What the link-cut tree keeps about consecutive edges of a path.
///
/// Holding a path stamps all its edges, live or not, since that can be done lazily. The upper
/// limits then tell whether a stamped edge is live.
#[derive(Clone, Copy)]
struct Stretch {
    /// The greatest upper limit of the edges.
    upper: i64,
    /// The last pass that held one of the edges.
    last_pass: u32,
    /// The greatest upper limit among the edges that were held in `last_pass`.
    held_upper: i64,
    /// The oldest stamp among the edges. It is the current pass if all of them are held, and that
    /// is how a stamp is handed down to the shorter stretches below.
    common_pass: u32,
}

impl Stretch {
    /// One edge that has never been held.
    fn of(basis: &Basis<impl View>, index: u32) -> Self {
        Self { upper: basis.link(index).key, common_pass: 0, ..Self::EMPTY }
    }

    #[inline]
    fn hold(&mut self, pass: u32) {
        if self.common_pass < pass {
            self.last_pass = pass;
            self.held_upper = self.upper;
            self.common_pass = pass;
        }
    }
}

impl PathSummary for Stretch {
    const EMPTY: Self =
        Self { upper: i64::MIN, last_pass: 0, held_upper: i64::MIN, common_pass: u32::MAX };

    #[inline]
    fn join(&self, other: &Self) -> Self {
        // The later pass wins, and within one pass the greater upper limit.
        let (last_pass, held_upper) =
            (self.last_pass, self.held_upper).max((other.last_pass, other.held_upper));
        let common_pass = self.common_pass.min(other.common_pass);
        Self { upper: self.upper.max(other.upper), last_pass, held_upper, common_pass }
    }

    #[inline]
    fn inherit(&mut self, whole: &Self) {
        self.hold(whole.common_pass);
    }
}
