"""Clusters of items under a slow distance: in one call, or by ask and tell."""

import math
import weakref
from collections.abc import Callable
from concurrent.futures import Executor
from os import PathLike
from typing import Any, SupportsFloat

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _native
from ._arrays import DISTANCES, check_function, table, whole
from ._bounds import Envelopes, Features, Function, Lower, Pivots, check_lower
from ._clustering import Clustering
from ._errors import AnswerError, InputError
from ._executors import USUAL_BATCH, Client, prepare
from ._progress import Bar, Statistics
from ._session import BaseSession


class ItemSession(BaseSession):
    """A run on items that you drive: `ask` which distances are needed, and `tell` them.

    The arguments are those of `cluster`, but no call is spent on `checks` unless you ask for that.
    Use it in a `with` statement to release its journal at once.
    """

    _ROW = DISTANCES

    def __init__(
        self,
        n: int,
        lower: Lower,
        *,
        min_samples: int = 1,
        threshold: float | None = None,
        checks: int = 0,
        threads: int = 1,
        batch: int | None = None,
        budget: float | None = None,
        tolerance: float = 0.0,
        journal: str | PathLike[str] | None = None,
        journal_key: str = "",
    ) -> None:
        check_lower(lower)
        self._n = whole(n, "`n`")
        self._lower = lower
        self._bar = Bar(False, "")
        options: dict[str, Any] = {"min_samples": min_samples, "threshold": threshold}
        options |= {"checks": checks, "threads": threads, "batch": batch, "budget": budget}
        options |= {"tolerance": tolerance, "journal": journal, "journal_key": journal_key}
        # The garbage collector cannot see the callbacks that the compiled session holds. They refer
        # to this object weakly, or it would be in a cycle that is never freed.
        owner = weakref.proxy(self)
        items = self._native_items(lambda item, others: owner._bounds(item, others))
        native = _native.Session.on_items(items, lambda done: owner._show_bounds(done), options)
        super().__init__(native)

    def ask(self) -> list[tuple[int, int]]:
        """The pairs that wait for a distance. None do at the end, or when the budget is spent."""
        pairs = self._native.ask()
        self._give_warnings()
        return pairs

    def ask_more(self) -> list[tuple[int, int]]:
        """New pairs, so that up to `batch` are open. Call it at first, and after each answer."""
        pairs = self._native.ask_more()
        self._give_warnings()
        return pairs

    def tell(self, i: int, j: int, distance: SupportsFloat) -> None:
        """Gives the distance of a waiting pair, or corrects a recalled one below its bound."""
        self._native.tell((whole(i, "`i`"), whole(j, "`j`")), distance)

    def clustering(self) -> Clustering:
        """The result so far. It is certain once `ask` has found that nothing more is needed."""
        linkage, forest, answers, certain, exact_below, counts, cores = self._native.clustering()
        self._give_warnings()
        return Clustering(
            linkage=linkage.reshape(-1, 4),
            forest=table(forest, DISTANCES),
            answers=table(answers, DISTANCES),
            certain=certain,
            exact_below=exact_below,
            statistics=Statistics(*counts),
            core_distances=cores,
        )

    def _native_items(self, function: Function) -> tuple[object, ...]:
        """The items as the compiled session takes them."""
        n = self._n
        lower = self._lower
        if isinstance(lower, Pivots):
            return "pivots", n, lower._count
        if not isinstance(lower, Features | Envelopes):
            return "function", n, function
        if len(lower._rows) != n:
            raise InputError(
                f"{lower._name} have {len(lower._rows)} rows for {n} items: give one for each"
            )
        rows = lower._rows
        return lower._kind, rows.reshape(-1), rows.shape[1], lower._radius, lower._epsilon

    def _bounds(self, item: int, others: NDArray[np.intp]) -> NDArray[np.float64]:
        lower: Any = self._lower
        return self._numbers(lower(item, others), f"item {item}: the result of `lower`")

    def _show_bounds(self, done: int) -> None:
        """Shows that `done` items have had their first bounds, as the number of their pairs."""
        pairs = math.comb(self._n, 2)
        self._bar.show("bounds", pairs - math.comb(self._n - done, 2), pairs)


def cluster(
    n: int,
    distance: Callable[[int, int], SupportsFloat],
    lower: Lower,
    *,
    min_samples: int = 1,
    threshold: float | None = None,
    checks: int = 48,
    budget: float | None = None,
    threads: int = 1,
    tolerance: float = 0.0,
    journal: str | PathLike[str] | None = None,
    journal_key: str = "",
    batch: int | None = None,
    executor: Executor | Client | None = None,
    progress: bool = False,
    answers: ArrayLike | None = None,
) -> Clustering:
    """Clusters the items 0 to `n - 1`. The result gives labels by HDBSCAN, Genie or a threshold.

    `distance(i, j)` returns a number, or infinity if no edge joins the two. It is called once
    at most for a pair, with `i < j`, and only where the bounds cannot rule the pair out.

    `lower` is `Features`, `Envelopes` or `Pivots`, or a function `lower(i, others)` that takes an
    array of item numbers, and returns an array with a lower bound on the distance from `i` to each.

    min_samples: HDBSCAN's, which counts the item itself.
    threshold: find only the components that the distances up to this join, in fewer calls.
    checks: how many calls to spend on checking the bound. One that is too high for a pair which is
        never asked can give wrong clusters.
    budget: the most calls.
    threads: for the first bounds of `Features`, `Envelopes` and `Pivots`; 0 is one for each core.
    journal_key: a journal needs one. Make it a hash of the data and the distance's settings.

    The other keywords, and exceptions, are as in `single_linkage`.
    """
    if journal is not None and not journal_key:
        raise InputError(
            "a journal knows the items only by `n` and `journal_key`: "
            "give a key that is a hash of the data and the distance's settings"
        )
    options: dict[str, Any] = {"min_samples": min_samples, "threshold": threshold}
    options |= {"checks": checks, "budget": budget, "threads": threads, "batch": batch}
    options |= {"tolerance": tolerance, "journal": journal, "journal_key": journal_key}
    return _run(n, distance, lower, options, executor, progress, answers)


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

    `distance` and `lower` are as in `cluster`, but no call is spent on checking the bound.

    tolerance: a distance this far below its bound counts as the bound, and is no error. If it is
        more than a rounding error below, there is a warning.
    journal: a file that keeps every distance, and whose distances are not asked again.
    journal_key: a journal knows the items only by `n` and this, so make it a hash of the data.
    executor: one from `concurrent.futures`, or Dask's `Client`, which then calls `distance`.
    batch: how many of its calls may be open at once. The default is 64.
    progress: whether to show a bar.
    answers: the distances of an earlier run, as rows of `first`, `second` and `distance`.

    An exception from a callback, and Ctrl-C, come out as themselves. `paid_answers(error)` then
    gives the distances so far.
    """
    options: dict[str, Any] = {"batch": batch, "tolerance": tolerance}
    options |= {"journal": journal, "journal_key": journal_key}
    return _run(n, distance, lower, options, executor, progress, answers).linkage


def _run(
    n: int,
    distance: Callable[[int, int], SupportsFloat],
    lower: Lower,
    options: dict[str, Any],
    executor: Executor | Client | None,
    progress: bool,
    answers: ArrayLike | None,
) -> Clustering:
    check_function(distance, "distance")
    pool = prepare(executor)
    if pool is not None and options["batch"] is None:
        options["batch"] = USUAL_BATCH
    session = ItemSession(n, lower, **options)
    bar = Bar(progress, "merges" if options.get("min_samples", 1) == 1 else "steps")
    session._bar = bar

    def work() -> Clustering:
        try:
            session._answer_all(distance, pool, bar)
        except AnswerError as error:
            if isinstance(lower, Envelopes) and "below its lower bound" in str(error):
                radius = lower._radius
                error.add_note(f"Does the distance match steps more than {radius} apart?")
            raise
        return session.clustering()

    with bar:
        return session._run_and_close(answers, work)
