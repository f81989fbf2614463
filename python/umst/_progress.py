"""The counts of a run, and the bar that shows them."""

from typing import NamedTuple, NoReturn, Self, TypeAlias

from tqdm import tqdm

Counts: TypeAlias = tuple[int, float, int, int, int, int, int]


class Statistics(NamedTuple):
    """The counts of a run so far."""

    queries: int
    """The answers that the run has used."""
    query_cost: float
    """Their total cost."""
    rounds: int
    """The batches in which they were asked."""
    recalled: int
    """How many came from a journal or an earlier run."""
    on_limit: int
    """How many lay on a limit, or were moved onto one by the tolerance."""
    kernel_edges: int
    """The edges that were undecided at first. For items, the merges that are needed."""
    decided_edges: int
    """How many of those are done."""


class Bar:
    """A progress bar on standard error for each stage of a run, or nothing."""

    def __init__(self, is_shown: bool, main_stage: str) -> None:
        """`main_stage` is the label for the stage in which questions are asked."""
        self._is_shown = is_shown
        self._main_stage = main_stage
        self._bar: tqdm[NoReturn] | None = None
        self._stage = ""

    def show(self, stage: str, done: int, total: int, note: str = "") -> None:
        if not self._is_shown:
            return
        if self._bar is None or stage != self._stage:
            self._close()
            self._stage = stage
            self._bar = tqdm(desc=stage, total=total, miniters=0)
        self._bar.set_postfix_str(note, refresh=False)
        self._bar.update(done - self._bar.n)

    def report(self, counts: Counts) -> None:
        now = Statistics(*counts)
        self.show(self._main_stage, now.decided_edges, now.kernel_edges, f"{now.queries} calls")

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._close()

    def _close(self) -> None:
        if self._bar is not None:
            self._bar.close()
