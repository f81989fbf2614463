"""The result of a run on items, and the labels that are read off it."""

from dataclasses import dataclass, field
from importlib import import_module
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _native
from ._arrays import DISTANCES, Table, columns, whole
from ._errors import InputError
from ._progress import Statistics
from ._session import warn

# SciPy's graphs take 0 for no edge, and scikit-learn divides by each height.
_LEAST, _GREATEST = 1e-150, 1e150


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
    """Whether the run has finished. If not, the forest is a minimum one of `answers` alone."""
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

        A lower `gini_threshold` makes the sizes more equal, and 1 gives single linkage.
        """
        self._check_heights("Genie")
        items, wanted = len(self.core_distances), whole(n_clusters, "`n_clusters`")
        if not min(items, 1) <= wanted <= max(items, 1):
            raise InputError(f"`n_clusters` is {wanted}: give a number from 1 to {max(items, 1)}")
        if not 0 <= gini_threshold <= 1:
            raise InputError(f"`gini_threshold` is {gini_threshold}: give a number from 0 to 1")
        tree = self._tree()
        return self._labels(tree[_native.genie_edges(_columns(tree), wanted, gini_threshold)])

    def hdbscan(self, min_cluster_size: int = 5, **options: Any) -> NDArray[np.intp]:
        """Labels by HDBSCAN for the run's `min_samples`, with -1 for noise.

        It needs scikit-learn, whose `HDBSCAN` gets the `options`, such as
        `cluster_selection_method="leaf"`.
        """
        self._check_heights("HDBSCAN")
        if "min_samples" in options:
            raise InputError("`min_samples` decides which pairs are asked: give it to `cluster`")
        if fixed := {"metric", "copy"}.intersection(options):
            raise InputError(f"`{fixed.pop()}` does not apply to a finished tree: leave it out")
        if whole(min_cluster_size, "`min_cluster_size`") < 2:
            raise InputError(f"`min_cluster_size` is {min_cluster_size}: give at least 2")
        estimator = _optional("sklearn.cluster", "scikit-learn").HDBSCAN
        if len(self.core_distances) < min_cluster_size:
            return np.full(len(self.core_distances), -1, np.intp)
        tree = self._tree()
        if tree["distance"].min() < 0:
            raise InputError("a distance is negative: HDBSCAN needs distances of at least 0")
        # The heights hold the core distances already, and `min_samples=1` adds nothing to them.
        settings = {"min_samples": 1, "metric": "precomputed", "copy": False}
        graph = self._sparse(tree, tree["distance"].clip(_LEAST, _GREATEST), np.zeros(0, np.intp))
        model = estimator(min_cluster_size=min_cluster_size, **settings, **options)
        return np.asarray(model.fit_predict(graph), np.intp)

    def to_sparse(self) -> Any:
        """The finite distances that were paid for, as a symmetric `scipy.sparse.csr_matrix`.

        It holds each item's `min_samples` nearest, for scikit-learn and UMAP. As those expect, the
        zeros of the diagonal are stored. Any other distance of 0 becomes 1e-150, since SciPy's
        graphs would drop it.
        """
        paid = self.answers[np.isfinite(self.answers["distance"])]
        values = np.where(paid["distance"] == 0, _LEAST, paid["distance"])
        return self._sparse(paid, values, np.arange(len(self.core_distances)))

    def _sparse(self, edges: Table, values: NDArray[np.float64], loops: NDArray[np.intp]) -> Any:
        first, second = edges["first"], edges["second"]
        ends = np.concatenate([first, second, loops]), np.concatenate([second, first, loops])
        values = np.concatenate([values, values, np.zeros(len(loops))])
        shape = (len(self.core_distances),) * 2
        return _optional("scipy.sparse", "scipy").csr_matrix((values, ends), shape=shape)

    def _labels(self, edges: Table) -> NDArray[np.intp]:
        return _native.components(len(self.core_distances), _columns(edges)).astype(np.intp)

    def _tree(self) -> Table:
        """The forest, with its trees joined last at an infinite height, as in `linkage`."""
        firsts = np.unique(self._labels(self.forest), return_index=True)[1][1:]
        bridges = np.zeros(len(firsts), DISTANCES)
        bridges["second"], bridges["distance"] = firsts, np.inf
        return np.concatenate([self.forest, bridges])

    def _warn_if_unfinished(self, method: str) -> None:
        # A budget that ends among the last checks of the bound leaves the forest exact.
        if not self.certain and self.exact_below < np.inf:
            warn(f"the run has not finished, so {method} sees only the distances so far")

    def _check_heights(self, method: str) -> None:
        self._warn_if_unfinished(method)
        if self.certain and self.exact_below < np.inf:
            raise InputError(f"{method} needs the heights: leave out `threshold` in `cluster`")


def _columns(edges: Table) -> tuple[NDArray[Any], ...]:
    return columns(edges, DISTANCES)


def _optional(module: str, package: str) -> Any:
    try:
        return import_module(module)
    except ImportError as error:
        raise ImportError(f"this needs {package}: pip install {package}") from error
