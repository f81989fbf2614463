"""Single-linkage clusters of items under a slow distance."""

import weakref
from collections.abc import Callable
from concurrent.futures import Executor
from dataclasses import dataclass
from os import PathLike
from typing import SupportsFloat, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _native
from ._arrays import DISTANCES, Table, check_function, numbers, table, whole
from ._executors import USUAL_BATCH, Client, prepare
from ._progress import Bar, Statistics
from ._session import BaseSession

Lower: TypeAlias = Callable[[int, NDArray[np.intp]], ArrayLike]


@dataclass(frozen=True, eq=False)
class Clustering:
    """A minimum spanning forest of items, which is their single-linkage dendrogram."""

    linkage: NDArray[np.float64]
    """The matrix that `scipy.cluster.hierarchy` takes."""
    forest: Table
    """The forest by rising distance, as rows of `first`, `second` and `distance`."""
    answers: Table
    """Every distance that has been paid for, in the same form."""
    certain: bool
    """Whether the run has finished. If not, the forest is a minimum one of `answers` alone."""
    exact_below: float
    """The clusters at any height below this are those of all pairs."""
    statistics: Statistics


class ItemSession(BaseSession):
    """A run on items that you drive: `ask` which distances are needed, and `tell` them.

    The arguments are those of `single_linkage`, and `budget` is the most calls to ask for. Use it
    in a `with` statement to release its journal at once.
    """

    _ROW = DISTANCES

    def __init__(
        self,
        n: int,
        lower: Lower,
        *,
        batch: int | None = None,
        budget: float | None = None,
        tolerance: float = 0.0,
        journal: str | PathLike[str] | None = None,
        journal_key: str = "",
    ) -> None:
        # The garbage collector cannot see what the compiled session holds, so that must not lead
        # back to an owner of this one.
        self._lower, owner = lower, weakref.proxy(self)

        def bounds(item: int, others: NDArray[np.intp]) -> NDArray[np.float64]:
            return numbers(owner._lower(item, others), f"item {item}: the result of `lower`")

        check_function(lower, "lower")
        options: dict[str, object] = {"batch": batch, "budget": budget, "tolerance": tolerance}
        options |= {"journal": journal, "journal_key": journal_key}
        super().__init__(_native.Session.on_items(whole(n, "`n`"), bounds, options))

    def ask(self) -> list[tuple[int, int]]:
        """The pairs that wait for a distance. None do at the end, or when the budget is spent."""
        return self._native.ask()

    def ask_more(self) -> list[tuple[int, int]]:
        """New pairs, so that up to `batch` are open. Call it at first, and after each answer."""
        return self._native.ask_more()

    def tell(self, i: int, j: int, distance: SupportsFloat) -> None:
        """Gives the distance of a waiting pair, or corrects a recalled one that is below its bound."""
        self._native.tell((whole(i, "`i`"), whole(j, "`j`")), distance)

    def clustering(self) -> Clustering:
        """The result so far. It is certain once `ask` has found that nothing more is needed."""
        linkage, forest, answers, certain, exact_below, counts = self._native.clustering()
        rows = table(forest, DISTANCES), table(answers, DISTANCES)
        return Clustering(linkage.reshape(-1, 4), *rows, certain, exact_below, Statistics(*counts))


def single_linkage(
    n: int,
    distance: Callable[[int, int], SupportsFloat],
    lower: Lower,
    *,
    tolerance: float = 0.0,
    journal: str | PathLike[str] | None = None,
    journal_key: str = "",
    batch: int | None = None,
    executor: Executor | Client | None = None,
    progress: bool = False,
    answers: ArrayLike | None = None,
) -> NDArray[np.float64]:
    """Clusters the items 0 to `n - 1`, and returns the matrix of `scipy.cluster.hierarchy.linkage`.

    `distance(i, j)` returns a number, or infinity if no edge joins the two. It is called once
    at most for a pair, with `i < j`, and only where the bounds cannot rule the pair out.

    `lower(i, others)` takes an array of item numbers, and returns an array with a lower bound on
    the distance from `i` to each. A bound that is too high is noticed only if its pair is asked,
    and can otherwise give wrong clusters.

    tolerance: a distance this far below its bound counts as the bound, and is no error.
    journal: a file that keeps every distance, and whose distances are not asked again.
    journal_key: a journal knows the items only by `n` and this, so make it a hash of the data.
    executor: one from `concurrent.futures`, or Dask's `Client`, which then calls `distance`.
    batch: how many of its calls may be open at once. The default is 64.
    progress: whether to show a bar.
    answers: the distances of an earlier run, as rows of `first`, `second` and `distance`.

    An exception from a callback, and Ctrl-C, come out as themselves. `paid_answers(error)` then
    gives the distances so far.
    """
    check_function(distance, "distance")
    check_function(lower, "lower")
    pool = prepare(executor)
    if pool is not None and batch is None:
        batch = USUAL_BATCH
    bar = Bar(progress, "merges")
    session = ItemSession(
        n,
        _watched(lower, n, bar),
        batch=batch,
        tolerance=tolerance,
        journal=journal,
        journal_key=journal_key,
    )

    def work() -> NDArray[np.float64]:
        session._answer(distance, pool, bar)
        return session.clustering().linkage

    with bar:
        return session._finish(answers, work)


def _watched(lower: Lower, n: int, bar: Bar) -> Lower:
    """Shows the first call for each item, since those all come before the first distance."""
    calls = bounds = 0

    def watched(item: int, others: NDArray[np.intp]) -> ArrayLike:
        nonlocal calls, bounds
        calls, bounds = calls + 1, bounds + len(others)
        if calls < n:
            bar.show("bounds", bounds, int(n) * (int(n) - 1) // 2)
        return lower(item, others)

    return watched
