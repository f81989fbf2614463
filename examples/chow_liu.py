"""Finds the Chow-Liu tree of a table from estimates, and checks only the pairs that are in doubt.

    pip install scikit-learn
    python examples/chow_liu.py

The tree is the maximum spanning tree of the columns by their mutual information. A sample of the
rows gives an estimate for each pair of columns, with a 95% interval. A query reads the two whole
columns. The table is scikit-learn's copy of the handwritten digits of E. Alpaydin and C. Kaynak,
from the UCI repository, with each pixel rounded to dark or light.
"""

from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray
from sklearn.datasets import load_digits

import umst

Numbers: TypeAlias = NDArray[np.float64]

SAMPLE_ROWS = 400


def information(first: NDArray[np.intp], second: NDArray[np.intp]) -> tuple[float, float]:
    """The mutual information of two columns of 0 and 1, in bits, and its standard error."""
    # Half a row more in each cell keeps the logarithms finite.
    counts = np.bincount(2 * first + second, minlength=4).reshape(2, 2) + 0.5
    shares = counts / counts.sum()
    bits = np.log2(shares / np.outer(shares.sum(axis=1), shares.sum(axis=0)))
    mean = np.sum(shares * bits)
    return float(mean), float(np.sqrt(np.sum(shares * (bits - mean) ** 2) / len(first)))


def main() -> None:
    table = (load_digits().data > 7).astype(np.intp)
    table = table[:, table.std(axis=0) > 0.2]
    sample = np.random.default_rng(0).permutation(table)[:SAMPLE_ROWS]
    sources, targets = np.triu_indices(table.shape[1], 1)
    pairs = range(len(sources))

    def query(pair: int) -> float:
        return information(table[:, sources[pair]], table[:, targets[pair]])[0]

    def tree_of(weights: Numbers) -> NDArray[np.uint32]:
        return umst.solve(
            umst.Problem(sources, targets, weights, weights, maximize=True), query
        ).tree

    sampled = [information(sample[:, sources[pair]], sample[:, targets[pair]]) for pair in pairs]
    estimates, errors = np.array(sampled).T
    lower = estimates - 1.96 * errors
    upper = estimates + 1.96 * errors
    problem = umst.Problem(sources, targets, lower, upper, maximize=True)
    found = umst.solve(problem, query, soft_limits=True)

    # All pairs are computed only to show the gain.
    exact = np.array([query(pair) for pair in pairs])
    best = tree_of(exact)
    print(
        f"{len(pairs)} pairs of columns; {len(found.violations)} answers were outside their limits"
    )
    for name, queries, tree in [
        ("the estimates", 0, tree_of(estimates)),
        ("soft limits", len(found.answers), found.tree),
        ("all pairs", len(pairs), best),
    ]:
        lost = 1 - exact[tree].sum() / exact[best].sum()
        wrong = len(np.setdiff1d(tree, best))
        print(f"{name:13} {queries:4} queries, {wrong:2} wrong edges, {lost:.2%} of the bits lost")


if __name__ == "__main__":
    main()
