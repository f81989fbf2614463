"""A graph with uncertain weights, and what is computed from one without queries."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _native
from ._arrays import ANSWERS, columns, indices, numbers, whole


class Problem:
    """A graph whose edge `e` joins `sources[e]` and `targets[e]`, and weighs between `lower[e]`
    and `upper[e]`. A limit may be infinite, and an edge with equal limits is known.

    Vertices are numbered from 0, and `vertices` is by default one more than the greatest.
    `costs` are those of the queries, 1 by default. `predictions` are guesses at the weights, for
    the option `trust`.

    With `maximize`, every function that is given the problem is about a maximum forest. Limits,
    answers and weights keep their sign, and an excess is how much too light the forest can be.

    Contiguous arrays of `uint32` or `int32` for the vertices, and of `float64` for the rest, are
    not copied. Do not change them while a call or a `Session` uses the problem. Each such use
    checks their lengths and values.
    """

    def __init__(
        self,
        sources: ArrayLike,
        targets: ArrayLike,
        lower: ArrayLike,
        upper: ArrayLike,
        *,
        vertices: int | None = None,
        costs: ArrayLike | None = None,
        predictions: ArrayLike | None = None,
        maximize: bool = False,
    ) -> None:
        ends = indices(sources, "`sources`"), indices(targets, "`targets`")
        if vertices is None:
            vertices = max((int(end.max()) + 1 for end in ends if end.size), default=0)
        self._arrays = _native.Arrays(
            whole(vertices, "`vertices`"),
            ends,
            (numbers(lower, "`lower`"), numbers(upper, "`upper`")),
            None if costs is None else numbers(costs, "`costs`"),
            None if predictions is None else numbers(predictions, "`predictions`"),
            maximize,
        )


class Optimum(NamedTuple):
    """The cheapest queries that prove a minimum forest."""

    tree: NDArray[np.uint32]
    """The edges of the forest, ascending."""
    queries: NDArray[np.uint32]
    """The edges to query, ascending."""
    cost: float
    """Their total cost."""


def arrays_of(problem: Problem) -> _native.Arrays:
    if not isinstance(problem, Problem):
        kind = type(problem).__name__
        raise TypeError(f"`problem` has the type {kind}: give a umst.Problem")
    return problem._arrays


def optimum(problem: Problem, weights: ArrayLike, *, threads: int = 1) -> Optimum:
    """Finds the cheapest queries in hindsight, given all true `weights`."""
    arrays = arrays_of(problem)
    return Optimum(*arrays.optimum(numbers(weights, "`weights`"), whole(threads, "`threads`")))


def verify(
    problem: Problem,
    tree: ArrayLike,
    answers: ArrayLike,
    *,
    threads: int = 1,
    soft_limits: bool = False,
) -> str | None:
    """Returns None if `answers` prove the forest minimum, and otherwise why they do not.

    `answers` are rows of `edge`, `lower` and `upper`, as a `Solution` has them. With `soft_limits`
    they count wherever they lie, and only the other edges are taken to be within their limits.
    """
    arrays = arrays_of(problem)
    paid = columns(answers, ANSWERS)
    return arrays.verify(indices(tree, "`tree`"), paid, whole(threads, "`threads`"), soft_limits)
