"""What the sessions on edges and on items share."""

from collections.abc import Callable
from concurrent.futures import Executor
from typing import ClassVar, Self, TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _native
from ._arrays import Table, columns, numbers, table
from ._errors import ForeignJournalError, attach_answers, warn
from ._executors import Calls
from ._progress import Bar, Counts, Statistics
from ._signals import uninterrupted

with uninterrupted():
    _native.load_numpy()


Result = TypeVar("Result")


class BaseSession:
    """The methods that `Session` and `ItemSession` have in common."""

    # The type of a row in this session's tables of answers.
    _ROW: ClassVar[np.dtype[np.void]]

    def __init__(self, native: _native.Session) -> None:
        self._native = native
        self._given_warnings: set[str] = set()
        self._rounding_warning: str | None = None
        self._give_warnings()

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

    def _numbers(self, values: ArrayLike, name: str) -> NDArray[np.float64]:
        """As `numbers`, but any warning waits for `_give_warnings`, and only the first is given.

        A filter can turn a warning into an exception, which must not come before answers are kept.
        """

        def remember(message: str) -> None:
            self._rounding_warning = self._rounding_warning or message

        return numbers(values, name, remember)

    def _give_warnings(self) -> None:
        self._warn(self._native.warnings())

    def _warn(self, messages: list[str]) -> None:
        """Gives those of the warnings that are new, and any that `_numbers` has put off."""
        for message in (*messages, self._rounding_warning):
            if message is not None and message not in self._given_warnings:
                self._given_warnings.add(message)
                warn(message)

    def _run_and_close(self, earlier: ArrayLike | None, work: Callable[[], Result]) -> Result:
        """Recalls the `earlier` answers, does the work, and closes the session.

        Any exception passes as itself, with all the answers attached.
        """
        # The earlier answers, for as long as the session has not taken them.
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

    def _answer_all(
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
