"""Clusters time series by dynamic time warping (DTW), and saves a picture of the clusters.

    pip install dtaidistance matplotlib scipy
    python examples/dtw_dendrogram.py [UCR_FILE...]

Each line of a file is a class label and then a series, as in the UCR archive. Without files it
makes series of four shapes. It also computes all pairs, to check the result and show the saving.
"""

import sys
import time

import numpy as np
from dtaidistance import dtw
from matplotlib.figure import Figure
from numpy.typing import NDArray
from scipy.cluster.hierarchy import dendrogram, linkage

import umst

# Matched points are at most this many steps apart. dtaidistance's window is one more.
RADIUS = 12


def read(paths: list[str]) -> tuple[NDArray[np.float64], int]:
    """The series, and the number of their classes."""
    if paths:
        rows = np.vstack([np.loadtxt(path, ndmin=2) for path in paths])
        return np.ascontiguousarray(rows[:, 1:]), len(set(rows[:, 0]))
    random = np.random.default_rng(0)
    shapes = 3 * random.normal(size=(4, 256)).cumsum(axis=1)
    return shapes[np.arange(600) % 4] + random.normal(size=(600, 256)).cumsum(axis=1), 4


def draw(series: NDArray[np.float64], found: umst.Clustering, labels: NDArray[np.intp]) -> None:
    figure = Figure(figsize=(12, 6), layout="constrained")
    grid = figure.add_gridspec(2)
    above, below = figure.add_subfigure(grid[0]), figure.add_subfigure(grid[1])
    dendrogram(found.linkage, p=60, truncate_mode="lastp", ax=above.subplots())
    panels = below.subplots(1, labels.max() + 1, sharey=True, squeeze=False)[0]
    for label, panel in enumerate(panels):
        panel.plot(series[labels == label].T, color=f"C{label}", alpha=0.15, linewidth=0.7)
        panel.set_title(f"cluster {label}: {np.sum(labels == label)} series")
    figure.savefig("dendrogram.png")


def main() -> None:
    series, classes = read(sys.argv[1:])

    def distance(i: int, j: int) -> float:
        return float(dtw.distance_fast(series[i], series[j], window=RADIUS + 1, use_pruning=False))

    start = time.perf_counter()
    found = umst.cluster(len(series), distance, umst.Envelopes(series, radius=RADIUS))
    print(f"umst:      {len(found.answers):9,} DTW calls in {time.perf_counter() - start:.2f} s")

    start = time.perf_counter()
    pairs = dtw.distance_matrix_fast(series, window=RADIUS + 1, compact=True, parallel=False)
    reference = linkage(np.asarray(pairs), "single")
    print(f"all pairs: {len(pairs):9,} DTW calls in {time.perf_counter() - start:.2f} s")
    np.testing.assert_allclose(found.linkage[:, 2], reference[:, 2])

    labels = found.genie(classes)
    print(f"The two agree. Genie's first labels: {labels[:12]}")
    draw(series, found, labels)
    print("dendrogram.png shows the last 60 merges, and the series of each cluster.")


if __name__ == "__main__":
    main()
