//! Lazy Kruskal on one band of edges after another, for graphs in which many edges have no upper limit.
//!
//! For CUT-WEIGHT that is the whole algorithm. For the sweep it is a round of forced edges, as in
//! `forced.rs`: an edge without an upper limit is left out by some upper limit tree unless it is a bridge.

use fixedbitset::FixedBitSet;

use super::cut_weight::order_ties;
use super::listed_kruskal::{ListedKruskal, Spared};
use super::settings::{Algorithm, Settings};
use super::source::Source;
use crate::reduce::{Band, Bands, Element, Growth, Part, bridges};
use crate::structures::union_find::UnionFind;
use crate::structures::workers::Workers;

/// What is left once the run on a band has ended.
pub enum Next {
    Band(Box<ListedKruskal<'static>>),
    /// The edges that the sweep must decide, unsorted.
    Rest(Part<'static>),
    Nothing,
}

pub struct Banded {
    bands: Bands,
    limit: f64,
    /// The ids of the bridges, unless every edge may be asked.
    bridges: Option<FixedBitSet>,
    /// The edges of the earlier bands that are not certainly out.
    kept: Part<'static>,
}

impl Banded {
    /// Returns the run on the first band too.
    pub fn start(
        source: &impl Source,
        (bands, band): (Bands, Band),
        settings: Settings,
    ) -> (Self, ListedKruskal<'static>) {
        let bridges =
            (settings.algorithm != Algorithm::CutWeight).then(|| bridges(&source.all_edges()));
        let forest = Growth::new(&band.part.shape);
        let kept = Part::new(band.part.shape.clone(), Vec::new(), Vec::new());
        let mut banded = Self { bands, limit: band.limit, bridges, kept };
        let run = banded.run_on(source, band, forest, settings);
        (banded, run)
    }

    /// How many edges later bands may have.
    pub fn len(&self) -> usize {
        self.bands.len()
    }

    /// Takes what a finished run has found, and adds the edges that are certainly in to `tree`.
    pub fn next(
        &mut self,
        source: &impl Source,
        run: ListedKruskal<'static>,
        tree: &mut FixedBitSet,
        settings: Settings,
        workers: Workers,
    ) -> Next {
        let ListedKruskal { part, mut forest, is_certain, mut out, beyond, .. } = run;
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
        let mut certain = (!is_certain).then(|| self.certain_components());
        let joined = certain.as_mut().unwrap_or_else(|| forest.sets());
        let carried = apart(&part, &beyond, joined);
        drop(part);
        let band = self.bands.next(&source.all_edges(), joined, workers);
        let mut run = self.run_on(source, band, forest, settings);
        run.is_certain = is_certain;
        run.add_known(carried);
        Next::Band(Box::new(run))
    }

    fn run_on(
        &mut self,
        source: &impl Source,
        Band { mut part, limit }: Band,
        forest: Growth<'static>,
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

    /// A forest that has stayed certain is the tree, and no other edge has been kept.
    fn finish(&mut self, is_certain: bool, tree: &mut FixedBitSet) -> Next {
        let Part { shape, elements, ends, .. } = std::mem::take(&mut self.kept);
        if is_certain {
            tree.extend(elements.iter().map(|element| element.id as usize));
            return Next::Nothing;
        }
        Next::Rest(Part::new(shape, elements, ends))
    }
}

/// Those of some edges whose ends are not joined.
fn apart(part: &Part, indices: &[u32], joined: &mut UnionFind) -> Vec<(Element, [u32; 2])> {
    let edges =
        indices.iter().map(|&index| (part.elements[index as usize], part.ends[index as usize]));
    edges.filter(|&(_, [u, v])| joined.find(u) != joined.find(v)).collect()
}

/// The edges that may not be forced: those with an upper limit, and the bridges.
fn spared(part: &Part, bridge_ids: &FixedBitSet) -> Spared {
    let [mut edges, mut bridges] = [0; 2].map(|_| FixedBitSet::with_capacity(part.len()));
    for (index, element) in part.elements.iter().enumerate() {
        let is_bridge = bridge_ids[element.id as usize];
        bridges.set(index, is_bridge);
        edges.set(index, is_bridge | (element.limits.upper < f64::INFINITY));
    }
    Spared { edges, bridges }
}
