//! What a run on items returns, as structs that C reads directly.

use std::ffi::{CString, c_char};

use super::pointers::Owned;
use super::result::CStatistics;
use super::strings::c_lines;
use crate::items::{Clustering, Distance};

/// Two items, the lesser first.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct CPair {
    /// The lesser item.
    pub first: u32,
    /// The greater item.
    pub second: u32,
}

/// What a query revealed about two items.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct CDistance {
    /// The lesser item.
    pub first: u32,
    /// The greater item.
    pub second: u32,
    /// Their distance, or INFINITY if no edge joins them.
    pub value: f64,
}

/// A minimum spanning forest of items. The library allocates it, and it owns its arrays.
#[repr(C)]
pub struct CClustering {
    /// The edges of the forest by rising height, which with `min_samples` is their mutual reachability
    /// distance.
    pub forest: *const CDistance,
    /// Their number.
    pub forest_size: usize,
    /// SciPy's linkage matrix, four numbers a row. Row `r` joins two clusters at a height into the
    /// cluster `count + r`, and ends with its size. Clusters that no edge joins come last, at INFINITY.
    pub linkage: *const f64,
    /// The number of rows: one for each item but one.
    pub linkage_rows: usize,
    /// Every distance that has been paid for, or recalled.
    pub distances: *const CDistance,
    /// Their number.
    pub distance_count: usize,
    /// Whether the run has finished. If not, the forest is a minimum one of `distances` alone. It is also
    /// false if the tolerance has moved distances far enough to change the forest.
    pub certain: bool,
    /// The clusters at any height below this are those of all pairs. INFINITY if the run has finished,
    /// and -INFINITY with a threshold, which proves only the components.
    pub exact_below: f64,
    /// One line for each warning, or "".
    pub warnings: *const c_char,
    /// Counts and times. `decided_edges` counts the merges so far, of `kernel_edges` in all.
    pub statistics: CStatistics,
    /// The distances that were paid for and are below their bounds. If those were at fault, a new session
    /// can recall them.
    pub refused: *const CDistance,
    /// Their number.
    pub refused_count: usize,
    /// For each item, its distance to the last of its `min_samples` nearest, itself included.
    pub core_distances: *const f64,
    /// For each item, the number of its tree in the forest. They go from 0 on, by their least items.
    pub components: *const u32,
    /// The number of items.
    pub item_count: usize,
}

type OwnedClustering =
    Owned<CClustering, ([Vec<CDistance>; 3], Vec<[f64; 4]>, CString, Vec<f64>, Vec<u32>)>;

pub(super) fn publish(clustering: Clustering, refused: Vec<Distance>) -> *mut CClustering {
    let linkage = clustering.linkage();
    let warnings = c_lines(&clustering.warnings);
    let components = clustering.components();
    let cores = clustering.core_distances;
    let convert = |Distance { pair: [first, second], value }| CDistance { first, second, value };
    let [forest, distances, refused]: [Vec<CDistance>; 3] =
        [clustering.forest, clustering.distances, refused]
            .map(|list| list.into_iter().map(convert).collect());
    let view = CClustering {
        forest: forest.as_ptr(),
        forest_size: forest.len(),
        linkage: linkage.as_ptr().cast(),
        linkage_rows: linkage.len(),
        distances: distances.as_ptr(),
        distance_count: distances.len(),
        certain: clustering.certain,
        exact_below: clustering.exact_below,
        warnings: warnings.as_ptr(),
        statistics: clustering.statistics.into(),
        refused: refused.as_ptr(),
        refused_count: refused.len(),
        core_distances: cores.as_ptr(),
        components: components.as_ptr(),
        item_count: components.len(),
    };
    OwnedClustering::publish(
        view,
        ([forest, distances, refused], linkage, warnings, cores, components),
    )
}

/// Releases a clustering and its arrays.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn umst_clustering_free(clustering: *mut CClustering) {
    // SAFETY: by the header's rules it is NULL or a live clustering, and all come from `publish`.
    unsafe { OwnedClustering::release(clustering) }
}
