"""The result of a run on items, and the labels that are read off it."""

from dataclasses import dataclass, field
from importlib import import_module
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _native
from ._arrays import DISTANCES, Table, columns, whole
from ._errors import InputError, warn
from ._progress import Statistics

# SciPy's graphs take 0 for no edge, and scikit-learn divides by each height. So these stand for a
# height of 0, for the greatest finite one, and for an infinite one.
_LEAST_HEIGHT = 1e-150
_GREATEST_HEIGHT = 1e100
_INFINITE_HEIGHT = 1e150


@dataclass(frozen=True, eq=False)
class Clustering:
    """A minimum spanning forest of items, which is their single-linkage dendrogram.

    With `min_samples`, its heights are mutual reachability distances: the greatest of a pair's
    distance and its two core distances.
    """

    linkage: NDArray[np.float64]
    """The matrix that `scipy.cluster.hierarchy` takes."""
    forest: Table
    """The forest by rising height, as rows of `first`, `second` and `distance`."""
    answers: Table
    """Every distance as it was paid for, in the same form."""
    certain: bool
    """Whether the run has finished. If not, the forest is a minimum one of `answers` alone.

    It is also false if the tolerance has moved distances far enough to change the forest.
    """
    exact_below: float
    """The clusters at any height below this are those of all pairs. A `threshold` proves none."""
    statistics: Statistics
    core_distances: NDArray[np.float64] = field(default_factory=lambda: np.zeros(0))
    """Each item's distance to the last of its `min_samples` nearest, itself included."""

    def components(self, threshold: float | None = None) -> NDArray[np.intp]:
        """A label for each item, which it shares with those that the forest joins it to.

        With `threshold`, only the heights up to that join items.
        """
        if threshold is None:
            self._warn_if_unfinished("`components`")
            return self._labels(self.forest)
        self._check_heights("`components` with a threshold of its own")
        if np.isnan(threshold):
            raise InputError("`threshold` is NaN: give a number")
        return self._labels(self.forest[self.forest["distance"] <= threshold])

    def genie(self, n_clusters: int, gini_threshold: float = 0.3) -> NDArray[np.intp]:
        """Labels for so many clusters by Genie, which keeps outliers from being clusters.

        A lower `gini_threshold` makes the sizes more equal, and 1 gives single linkage. Items that
        cannot reach each other stay apart, even if that makes more clusters, unless `n_clusters`
        is 1.
        """
        self._check_heights("Genie")
        items = len(self.core_distances)
        wanted = whole(n_clusters, "`n_clusters`")
        if not min(items, 1) <= wanted <= max(items, 1):
            raise InputError(f"`n_clusters` is {wanted}: give a number from 1 to {max(items, 1)}")
        if not 0 <= gini_threshold <= 1:
            raise InputError(f"`gini_threshold` is {gini_threshold}: give a number from 0 to 1")
        components = items - len(self.forest)
        if wanted < components:
            warn(
                f"no edge joins {components} components of the items, so they cannot make "
                f"{wanted} connected clusters: raise `n_clusters`, or cluster one component"
            )
        if wanted == 1:
            return np.zeros(items, np.intp)
        merged = _native.genie_edges(items, _columns(self.forest), wanted, gini_threshold)
        return self._labels(self.forest[merged])

    def hdbscan(self, min_cluster_size: int = 5, **options: Any) -> NDArray[np.intp]:
        """Labels by HDBSCAN for the run's `min_samples`, with -1 for noise.

        It needs scikit-learn, whose `HDBSCAN` gets the `options`, such as
        `cluster_selection_method="leaf"`. No cluster has items that cannot reach each other.
        """
        self._check_heights("HDBSCAN")
        if "min_samples" in options:
            raise InputError("`min_samples` decides which pairs are asked: give it to `cluster`")
        if fixed := {"metric", "copy"}.intersection(options):
            raise InputError(f"`{fixed.pop()}` does not apply to a finished tree: leave it out")
        if whole(min_cluster_size, "`min_cluster_size`") < 2:
            raise InputError(f"`min_cluster_size` is {min_cluster_size}: give at least 2")
        estimator = _optional("sklearn.cluster", "scikit-learn").HDBSCAN
        components = self._labels(self.forest)
        # A component that is too small to be a cluster is noise, and HDBSCAN does not see it.
        is_kept = np.bincount(components)[components] >= min_cluster_size
        labels = np.full(len(components), -1, np.intp)
        if not is_kept.any():
            return labels
        if self.forest["distance"].min() < 0:
            raise InputError("a distance is negative: HDBSCAN needs distances of at least 0")
        # The heights hold the core distances already, and `min_samples=1` adds nothing to them.
        settings = {"min_samples": 1, "metric": "precomputed", "copy": False}
        model = estimator(min_cluster_size=min_cluster_size, **settings, **options)
        labels[is_kept] = model.fit_predict(self._connected_tree(components, is_kept))
        return _split_by_component(labels, components)

    def to_sparse(self) -> Any:
        """The finite distances that were paid for, as a symmetric `scipy.sparse.csr_matrix`.

        It holds each item's `min_samples` nearest, for scikit-learn and UMAP. As those expect, the
        zeros of the diagonal are stored. Any other distance of 0 becomes 1e-150, since SciPy's
        graphs would drop it.
        """
        paid = self.answers[np.isfinite(self.answers["distance"])]
        values = np.where(paid["distance"] == 0, _LEAST_HEIGHT, paid["distance"])
        items = len(self.core_distances)
        return _symmetric_matrix(items, paid["first"], paid["second"], values, np.arange(items))

    def _labels(self, edges: Table) -> NDArray[np.intp]:
        return _native.components(len(self.core_distances), _columns(edges)).astype(np.intp)

    def _connected_tree(self, components: NDArray[np.intp], is_kept: NDArray[np.bool_]) -> Any:
        """The kept items' forest as a sparse matrix, with its trees joined far above the rest."""
        new_numbers = np.cumsum(is_kept) - 1
        edges = self.forest[is_kept[self.forest["first"]]]
        # The first item of each later tree is joined to item 0.
        later_trees = np.unique(components[is_kept], return_index=True)[1][1:]
        first = np.concatenate([new_numbers[edges["first"]], np.zeros_like(later_trees)])
        second = np.concatenate([new_numbers[edges["second"]], later_trees])
        heights = edges["distance"].clip(_LEAST_HEIGHT, _GREATEST_HEIGHT)
        heights = np.concatenate([heights, np.full(len(later_trees), _INFINITE_HEIGHT)])
        return _symmetric_matrix(int(is_kept.sum()), first, second, heights, np.zeros(0, np.intp))

    def _warn_if_unfinished(self, method: str) -> None:
        # A budget that ends among the last checks of the bound leaves the forest exact.
        if not self.certain and self.exact_below < np.inf:
            warn(
                "the run has not finished, or its tolerance has hidden wrong bounds, "
                f"so {method} sees only the distances so far"
            )

    def _check_heights(self, method: str) -> None:
        """Refuses the result of a run with a threshold, whose forest need not be minimum."""
        self._warn_if_unfinished(method)
        if self.certain and self.exact_below < np.inf:
            raise InputError(f"{method} needs the heights: leave out `threshold` in `cluster`")


def _split_by_component(labels: NDArray[np.intp], components: NDArray[np.intp]) -> NDArray[np.intp]:
    """Parts any cluster that spans components, as a huge `cluster_selection_epsilon` can make."""
    is_labelled = labels >= 0
    keys = labels[is_labelled].astype(np.int64) * len(components) + components[is_labelled]
    labels[is_labelled] = np.unique(keys, return_inverse=True)[1]
    return labels


def _symmetric_matrix(
    items: int,
    first: NDArray[Any],
    second: NDArray[Any],
    values: NDArray[np.float64],
    diagonal: NDArray[np.intp],
) -> Any:
    """A sparse matrix with each value in both directions, and stored zeros on the `diagonal`."""
    rows = np.concatenate([first, second, diagonal])
    others = np.concatenate([second, first, diagonal])
    entries = np.concatenate([values, values, np.zeros(len(diagonal))])
    sparse = _optional("scipy.sparse", "scipy")
    return sparse.csr_matrix((entries, (rows, others)), shape=(items, items))


def _columns(edges: Table) -> tuple[NDArray[Any], ...]:
    return columns(edges, DISTANCES)


def _optional(module: str, package: str) -> Any:
    try:
        return import_module(module)
    except ImportError as error:
        raise ImportError(f"this needs {package}: pip install {package}") from error
