"""Times umst.cluster beside what one would do instead, as CPU time on one thread.

    pip install . dtaidistance quitefastmst rapidfuzz scikit-learn
    python benches/clusters.py [ROW...]

The rows are million, plane, towns, walks, short, words and digits. The words need Debian's
wamerican, or a file named by WORDS.
"""

import math
import os
import resource
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

for variable in ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS"):
    os.environ[variable] = "1"

import numpy as np  # noqa: E402
from numpy.typing import NDArray  # noqa: E402

import umst  # noqa: E402

Result = TypeVar("Result")


def timed(work: Callable[[], Result]) -> tuple[Result, float]:
    start = time.process_time()
    return work(), time.process_time() - start


def show(work: str, found: umst.Clustering, ours: float, peer: str, theirs: float) -> None:
    share = len(found.answers) / math.comb(len(found.core_distances), 2)
    calls = f"{len(found.answers):,}, or {100 * share:.3g}%"
    print(f"| {work} | {calls} | {ours:.2f} s | {peer} | {theirs:.2f} s | {ours / theirs:.3g} |")


def routes(points: NDArray[np.float64]) -> umst.Clustering:
    x, y = points.T.tolist()

    def distance(i: int, j: int) -> float:
        return 1.02 * math.hypot(x[i] - x[j], y[i] - y[j])

    return umst.cluster(len(points), distance, umst.Features(points))


def beside_quitefastmst(work: str, points: NDArray[np.float64]) -> None:
    from quitefastmst import mst_euclid

    found, ours = timed(lambda: routes(points))
    (heights, _), theirs = timed(lambda: mst_euclid(points))
    np.testing.assert_allclose(found.linkage[:, 2], 1.02 * np.sort(heights))
    show(work, found, ours, "quitefastmst", theirs)


def plane() -> None:
    beside_quitefastmst("300,000 points", np.random.default_rng(0).random((300_000, 2)))


def towns() -> None:
    random = np.random.default_rng(0)
    centres = random.random((20, 2))[random.integers(20, size=100_000)]
    beside_quitefastmst("100,000 points in 20 towns", random.normal(centres, 0.005))


def million() -> None:
    """The peak is that of the whole process, so this row comes first."""
    _, ours = timed(lambda: routes(np.random.default_rng(0).random((1_000_000, 2))))
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * 1024 / 1e6
    print(f"| A million points | | {ours:.2f} s, in {peak:.0f} MB | | | |")


def beside_dtaidistance(count: int, steps: int, radius: int) -> None:
    from dtaidistance import dtw
    from scipy.cluster.hierarchy import linkage

    series = np.random.default_rng(0).normal(size=(count, steps)).cumsum(axis=1)

    def distance(i: int, j: int) -> Any:
        return dtw.distance_fast(series[i], series[j], window=radius + 1, use_pruning=False)

    def all_pairs() -> Any:
        pairs = dtw.distance_matrix_fast(series, window=radius + 1, compact=True, parallel=False)
        return linkage(np.asarray(pairs), "single")

    found, ours = timed(lambda: umst.cluster(count, distance, umst.Envelopes(series, radius)))
    reference, theirs = timed(all_pairs)
    np.testing.assert_allclose(found.linkage[:, 2], reference[:, 2])
    show(f"{count:,} walks of {steps} steps", found, ours, "dtaidistance", theirs)


def walks() -> None:
    beside_dtaidistance(1500, 256, 12)


def short() -> None:
    beside_dtaidistance(1500, 16, 8)


def words() -> None:
    from rapidfuzz.distance.Levenshtein import distance
    from rapidfuzz.process import cdist

    lines = Path(os.environ.get("WORDS", "/usr/share/dict/words")).read_text().split()
    plain = [word for word in lines if word.isascii() and word.isalpha() and word.islower()]

    def cluster() -> umst.Clustering:
        letters = "abcdefghijklmnopqrstuvwxyz"
        # An edit changes two of these numbers by one at most.
        counts = np.array([[*map(word.count, letters), len(word)] for word in plain])
        bound = umst.Features(counts / 2, norm=1)
        return umst.cluster(len(plain), lambda i, j: distance(plain[i], plain[j]), bound)

    def all_pairs() -> None:
        # Blocks of the upper triangle, since the whole matrix would take 4 GB.
        for first in range(0, len(plain), 2000):
            cdist(plain[first : first + 2000], plain[first:], scorer=distance, dtype=np.uint8)

    found, ours = timed(cluster)
    show(f"{len(plain):,} words", found, ours, "RapidFuzz, without the tree", timed(all_pairs)[1])


def digits() -> None:
    from scipy.cluster.hierarchy import linkage
    from scipy.spatial.distance import pdist, squareform
    from sklearn.cluster import HDBSCAN
    from sklearn.datasets import load_digits
    from sklearn.decomposition import PCA

    images = load_digits().data

    def cluster() -> umst.Clustering:
        bound = umst.Features(PCA(16, svd_solver="full").fit_transform(images))
        found = umst.cluster(
            len(images), lambda i, j: np.linalg.norm(images[i] - images[j]), bound, min_samples=5
        )
        found.hdbscan()
        return found

    found, ours = timed(cluster)
    model = HDBSCAN(min_samples=5, metric="precomputed", copy=False)
    theirs = timed(lambda: model.fit(squareform(pdist(images))))[1]
    matrix = squareform(pdist(images))
    cores = np.sort(matrix)[:, 4]
    reach = squareform(np.maximum(matrix, np.maximum.outer(cores, cores)), checks=False)
    np.testing.assert_allclose(found.linkage[:, 2], linkage(reach, "single")[:, 2])
    show("HDBSCAN of the digits", found, ours, "scikit-learn", theirs)


if __name__ == "__main__":
    print(
        "| Work | Calls | umst | Peer | Its time | umst over the peer |\n|---|---|---|---|---|---|"
    )
    rows = {row.__name__: row for row in (million, plane, towns, walks, short, words, digits)}
    for name in sys.argv[1:] or rows:
        rows[name]()
