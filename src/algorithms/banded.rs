//! Lazy Kruskal on one band of edges after another, for graphs in which many edges have no upper
//! limit.
//!
//! For CUT-WEIGHT that is the whole algorithm. Before the sweep it serves as a round of forced
//! edges, as in `forced.rs`. Such a round may query an edge only if some upper limit tree leaves it
//! out. That is true of every edge without an upper limit, unless it is a bridge.

use fixedbitset::FixedBitSet;

use super::cut_weight::order_ties;
use super::listed_kruskal::{ListedKruskal, Spared};
use super::settings::{Algorithm, Settings};
use super::source::EdgeSource;
use crate::reduce::{Band, Bands, Element, GrowingForest, Part, bridges};
use crate::structures::union_find::UnionFind;
use crate::structures::workers::Workers;

/// What follows once lazy Kruskal has finished a band.
pub enum AfterBand {
    /// Lazy Kruskal goes on with another band.
    Band(Box<ListedKruskal<'static>>),
    /// The bands are used up, and the sweep must decide these edges. They are not sorted.
    Rest(Part<'static>),
    /// The tree is complete.
    Nothing,
}

/// What is carried from one band to the next.
pub struct Banded {
    bands: Bands,
    /// The limit of the current band. No edge of a later band has a lower limit below it.
    limit: f64,
    /// The ids of the bridges, which a round of forced edges must not query. CUT-WEIGHT may query
    /// any edge, and has `None`.
    bridges: Option<FixedBitSet>,
    /// The edges of the earlier bands that are not certainly out.
    kept: Part<'static>,
}

impl Banded {
    /// Takes over the bands, and starts lazy Kruskal on the first.
    pub fn start(
        source: &impl EdgeSource,
        (bands, band): (Bands, Band),
        settings: Settings,
    ) -> (Self, ListedKruskal<'static>) {
        let bridges =
            (settings.algorithm != Algorithm::CutWeight).then(|| bridges(&source.all_edges()));
        let forest = GrowingForest::new(&band.part.shape);
        let kept = Part::new(band.part.shape.clone(), Vec::new(), Vec::new());
        let mut banded = Self { bands, limit: band.limit, bridges, kept };
        let run = banded.run_on(source, band, forest, settings);
        (banded, run)
    }

    /// How many edges later bands may have.
    pub fn len(&self) -> usize {
        self.bands.len()
    }

    /// About how many edges the next step works on: those of the next band, or all that have been kept.
    pub fn next_len(&self) -> usize {
        self.bands.next_len() + self.kept.len()
    }

    /// Takes over from lazy Kruskal once it has finished a band, and adds the edges that are
    /// certainly in the tree to `tree`.
    pub fn next(
        &mut self,
        source: &impl EdgeSource,
        run: ListedKruskal<'static>,
        tree: &mut FixedBitSet,
        settings: Settings,
        workers: Workers,
    ) -> AfterBand {
        let ListedKruskal { part, mut forest, is_certain, mut out, beyond, .. } = run;
        // An edge whose answer lies beyond this band is carried into the next, so it is not kept
        // here.
        out.extend(beyond.iter().map(|&index| index as usize));
        if self.bridges.is_none() {
            tree.extend(part.ids(&part.tree));
        } else {
            self.kept.elements.extend(out.zeroes().map(|index| part.elements[index]));
            self.kept.ends.extend(out.zeroes().map(|index| part.ends[index]));
        }
        if self.limit == f64::INFINITY {
            return self.finish(is_certain, tree);
        }
        // A heavier edge may be dropped only if its ends are joined by edges that are certainly no
        // heavier. The forest proves that unless it has taken an unknown edge at its lower limit.
        let mut certain = (!is_certain).then(|| self.certain_components());
        let joined = certain.as_mut().unwrap_or_else(|| forest.sets());
        let carried = crossing_edges(&part, &beyond, joined);
        drop(part);
        let band = self.bands.next(&source.all_edges(), joined, workers);
        let mut run = self.run_on(source, band, forest, settings);
        run.is_certain = is_certain;
        run.add_known(carried);
        AfterBand::Band(Box::new(run))
    }

    /// Starts lazy Kruskal on a band, from the forest of the earlier bands.
    fn run_on(
        &mut self,
        source: &impl EdgeSource,
        Band { mut part, limit }: Band,
        forest: GrowingForest<'static>,
        settings: Settings,
    ) -> ListedKruskal<'static> {
        order_ties(&mut part, source);
        self.limit = limit;
        let spared = self.bridges.as_ref().map(|bridges| spared(&part, bridges));
        ListedKruskal::new(part, forest, limit, settings.window())
            .sparing(spared.unwrap_or_default())
    }

    /// The components of the edges that are certainly no heavier than any of a later band.
    fn certain_components(&self) -> UnionFind {
        let mut sets = UnionFind::new(self.kept.vertices());
        for (element, &[u, v]) in self.kept.elements.iter().zip(&self.kept.ends) {
            if element.limits.upper <= self.limit {
                sets.union(u, v);
            }
        }
        sets
    }

    /// Ends the last band. If the forest has stayed certain, the edges that have been kept are
    /// exactly its edges, and the tree is complete.
    fn finish(&mut self, is_certain: bool, tree: &mut FixedBitSet) -> AfterBand {
        let Part { shape, elements, ends, .. } = std::mem::take(&mut self.kept);
        if is_certain {
            tree.extend(elements.iter().map(|element| element.id as usize));
            return AfterBand::Nothing;
        }
        AfterBand::Rest(Part::new(shape, elements, ends))
    }
}

/// The edges among `indices` whose ends are in different sets of `joined`.
fn crossing_edges(
    part: &Part,
    indices: &[u32],
    joined: &mut UnionFind,
) -> Vec<(Element, [u32; 2])> {
    let edges =
        indices.iter().map(|&index| (part.elements[index as usize], part.ends[index as usize]));
    edges.filter(|&(_, [u, v])| joined.find(u) != joined.find(v)).collect()
}

/// The edges that a round of forced edges must not query, since they need not be forced: those with
/// an upper limit, and the bridges.
fn spared(part: &Part, bridge_ids: &FixedBitSet) -> Spared {
    let mut edges = FixedBitSet::with_capacity(part.len());
    let mut bridges = FixedBitSet::with_capacity(part.len());
    for (index, element) in part.elements.iter().enumerate() {
        let is_bridge = bridge_ids[element.id as usize];
        bridges.set(index, is_bridge);
        edges.set(index, is_bridge | (element.limits.upper < f64::INFINITY));
    }
    Spared { edges, bridges }
}
