"""What the sessions on edges and on items share."""

import sys
import warnings
from collections.abc import Callable
from concurrent.futures import Executor
from typing import ClassVar, Self, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from . import _native
from ._arrays import Table, columns, table
from ._errors import ForeignJournalError, attach_answers
from ._executors import Calls
from ._progress import Bar, Counts, Statistics
from ._signals import uninterrupted

with uninterrupted():
    _native.load_numpy()


Result = TypeVar("Result")


def warn(message: str) -> None:
    """Warns at the caller's line, which is the first outside this package."""
    level, frame = 1, sys._getframe()
    while frame.f_back is not None and frame.f_globals.get("__package__") == __package__:
        level, frame = level + 1, frame.f_back
    warnings.warn(message, stacklevel=level)


class BaseSession:
    _ROW: ClassVar[np.dtype[np.void]]

    def __init__(self, native: _native.Session) -> None:
        self._native = native
        self._warnings: set[str] = set()
        self._warned(None)

    def recall(self, answers: ArrayLike) -> None:
        """Takes the answers of an earlier run, which are then not asked again."""
        self._native.recall(columns(answers, self._ROW))

    def set_budget(self, budget: float) -> None:
        """Sets the budget for the whole run, queries so far included."""
        self._native.set_budget(budget)

    def answers(self) -> Table:
        """Every answer so far, as the rows that `recall` takes."""
        return table(self._native.answers(), self._ROW)

    def refused(self) -> Table:
        """The answers that did not fit. If the limits were at fault, a new session can use them."""
        return table(self._native.refused(), self._ROW)

    def statistics(self) -> Statistics:
        """The counts so far."""
        return Statistics(*self._native.statistics())

    def close(self) -> None:
        """Releases the memory and the journal."""
        self._native.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def _warned(self, result: Result) -> Result:
        """Gives any new warnings, and returns its argument."""
        self._warn(self._native.warnings())
        return result

    def _warn(self, messages: list[str]) -> None:
        for message in messages:
            if message not in self._warnings:
                self._warnings.add(message)
                warn(message)

    def _finish(self, earlier: ArrayLike | None, work: Callable[[], Result]) -> Result:
        """Recalls the `earlier` answers, does the work, and closes the session.

        Any exception passes as itself, with all the answers attached.
        """
        unrecalled = None
        try:
            if earlier is not None:
                unrecalled = columns(earlier, self._ROW)
                self._native.recall(unrecalled)
                unrecalled = None
            return work()
        except ForeignJournalError:
            # Its distances are those of other items, and must not be offered for another run.
            raise
        except BaseException as error:
            with uninterrupted():
                paid = table(self._native.take_paid(), self._ROW)
                if unrecalled is not None:
                    paid = np.concatenate([paid, np.rec.fromarrays(unrecalled, dtype=self._ROW)])
                attach_answers(error, paid)
            raise
        finally:
            self.close()

    def _answer(
        self,
        function: Callable[..., object],
        executor: Executor | None,
        bar: Bar,
        is_batched: bool = True,
    ) -> None:
        """Answers until no question is left."""

        def report(counts: Counts, warnings: list[str]) -> None:
            bar.report(counts)
            self._warn(warnings)

        def report_now() -> None:
            report(self._native.statistics(), self._native.warnings())

        if executor is None:
            self._native.run(function, report)
        else:
            Calls(self._native, function, executor, is_batched).run(report_now)
        report_now()
