"""Solving a problem: in one call, or by ask and tell."""

from collections.abc import Callable
from concurrent.futures import Executor
from dataclasses import dataclass, field
from os import PathLike
from typing import Any, Literal, SupportsFloat, TypeAlias, TypedDict, Unpack, cast

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _native
from ._arrays import ANSWERS, Table, check_function, indices, table, whole
from ._errors import InputError
from ._executors import USUAL_BATCH, Client, prepare
from ._problem import Problem, arrays_of
from ._progress import Bar, Counts, Statistics
from ._session import BaseSession

Answer: TypeAlias = SupportsFloat | tuple[float, float]


class Options(TypedDict, total=False):
    """The keywords of `solve` and `Session`.

    algorithm: "balance" is the default. "rounds" asks in few large rounds, and "weight" finds the
        forest's weight too.
    seed: that of the algorithm "random".
    threads: for shrinking the graph; 0 is one for each core. No result depends on it.
    batch: how many edges may be asked at once.
    trust: how far to follow the problem's predictions, from 1 up.
    tolerance: an answer this far outside its limits is moved onto them.
    budget: stop before the query that would take the cost above this.
    max_excess: stop once the forest is proven at most this much too heavy.
    max_relative_excess: the same as a share of the minimum weight, so that 0.01 is 1%.
    soft_limits: the limits are only estimates. An answer outside them is kept, and the run goes on.
    max_violations: fail once a greater share than this of 50 or more answers are outside their soft
        limits. The default is 0.5, and with 1 it never fails.
    new_limits: take the journal although the limits have changed since it was written.
    journal: a file that keeps every answer, and whose answers are not asked again.
    journal_key: a journal opens only under the key that it was begun with.
    """

    algorithm: Literal["balance", "random", "anytime", "rounds", "cycle", "cut", "u-red", "weight"]
    seed: int
    threads: int
    batch: int | None
    trust: float | None
    tolerance: float
    budget: float | None
    max_excess: float | None
    max_relative_excess: float | None
    soft_limits: bool
    max_violations: float
    new_limits: bool
    journal: str | PathLike[str] | None
    journal_key: str


@dataclass(frozen=True, eq=False)
class Solution:
    """A spanning forest, and the answers behind it."""

    tree: NDArray[np.uint32]
    """The edges of the forest, ascending."""
    answers: Table
    """Rows of `edge`, `lower` and `upper`. The two limits are equal for a weight."""
    certain: bool
    """Whether the answers prove the forest minimum."""
    max_excess: float
    """The most by which it can be too heavy."""
    tree_weight: float | None
    """Its weight, after a finished run of the algorithm "weight"."""
    statistics: Statistics
    violations: NDArray[np.uint32] = field(default_factory=lambda: np.empty(0, np.uint32))
    """With `soft_limits`, the edges whose answers were outside their limits. If there is one, the
    forest is minimum unless an edge that was never asked is outside its limits too."""


class Session(BaseSession):
    """A run that you drive: `ask` what to query, and `tell` the answers.

    It takes the keywords of `Options`. Use it in a `with` statement to release its journal at once.
    """

    _ROW = ANSWERS

    def __init__(self, problem: Problem, **options: Unpack[Options]) -> None:
        super().__init__(_native.Session.on_edges(arrays_of(problem), dict(options)))

    def ask(self) -> list[int]:
        """The edges that wait for an answer. None do at the end, or when the budget is spent."""
        return self._native.ask()

    def ask_more(self) -> list[int]:
        """New edges, so that up to `batch` are open. Call it at first, and after each answer."""
        return self._native.ask_more()

    def tell(self, edge: int | ArrayLike, answer: Answer | ArrayLike) -> None:
        """Gives the weight of a waiting edge, or with "u-red" narrower limits as a tuple.

        It also takes an array of edges and an array of their weights. If one of those is refused,
        the others are still kept.
        """
        if hasattr(edge, "__len__") and np.ndim(edge) > 0:
            edges = indices(edge, "`edge`")
            weights = self._numbers(cast(ArrayLike, answer), "`answer`")
            self._native.tell_array(edges, weights)
        else:
            self._native.tell(whole(cast(int, edge), "`edge`"), answer)
        self._give_warnings()

    def solution(self) -> Solution:
        """The result. Before the end it is the best forest for the answers so far."""
        tree, answers, certain, excess, weight, counts, violations = self._native.solution()
        self._give_warnings()
        rows = table(answers, ANSWERS)
        return Solution(tree, rows, certain, excess, weight, Statistics(*counts), violations)

    def _answer_arrays(self, oracle: Callable[..., Any], bar: Bar) -> None:
        """Answers a batch at a time, until no question is left."""

        def convert(result: ArrayLike) -> NDArray[np.float64]:
            return self._numbers(_fill_gaps(result), "the oracle's result")

        def report(counts: Counts) -> None:
            bar.report(counts)
            self._warn([])

        self._native.run_arrays(oracle, convert, report)


def solve(
    problem: Problem,
    oracle: Callable[[int], Answer] | Callable[[NDArray[np.intp]], ArrayLike],
    *,
    vectorized: bool = False,
    executor: Executor | Client | None = None,
    progress: bool = False,
    answers: ArrayLike | None = None,
    **options: Unpack[Options],
) -> Solution:
    """Finds a minimum spanning forest, calling `oracle(edge)` for the weights that it needs.

    With `vectorized`, the oracle takes an array of edges and returns an array of their weights. It
    gets a whole round of the algorithm "rounds", or a `batch` of another.

    `executor`, `progress` and `answers` are as in `single_linkage`, and so are exceptions. The
    other keywords are those of `Options`.
    """
    check_function(oracle, "oracle")
    if vectorized and executor is not None:
        raise InputError("`executor` does not go with `vectorized`: leave one of them out")
    pool = prepare(executor)
    takes_batches = options.get("algorithm") not in ("cycle", "cut", "u-red", "rounds")
    if pool is not None and options.get("batch") is None and takes_batches:
        options["batch"] = USUAL_BATCH
    session = Session(problem, **options)

    def work() -> Solution:
        with Bar(progress, "edges") as bar:
            if vectorized:
                session._answer_arrays(oracle, bar)
            else:
                session._answer_all(oracle, pool, bar, is_batched=options.get("batch") is not None)
        return session.solution()

    return session._run_and_close(answers, work)


def _fill_gaps(result: ArrayLike) -> ArrayLike:
    """A missing weight becomes NaN, which is refused alone, so the rest of the round is kept."""
    if np.ma.is_masked(result):
        result = np.ma.asarray(result).tolist()
    if isinstance(result, list | tuple) or getattr(result, "dtype", None) == np.object_:
        entries: Any = result
        return [np.nan if entry is None else entry for entry in entries]
    return result
