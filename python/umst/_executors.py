"""Answering a session through an executor, so that every call that finishes is kept."""

import sys
from collections import deque
from collections.abc import Callable
from concurrent.futures import Executor, Future, ProcessPoolExecutor, ThreadPoolExecutor
from contextlib import suppress
from queue import Empty, SimpleQueue
from typing import Any, Protocol

from . import _native
from ._signals import uninterrupted

# So many calls are open at once, if an executor comes without a batch.
USUAL_BATCH = 64
# After a failure, this many seconds without an answer are worth a word on what is waited for.
_PATIENCE = 2.0


class Client(Protocol):
    """Something that has an executor, as Dask's `Client` does."""

    def get_executor(self, **options: Any) -> Executor: ...


def prepare(executor: Executor | Client | None) -> Executor | None:
    """Checks an executor, before a session opens its journal, and returns the one to use."""
    if executor is None:
        return None
    if isinstance(executor, type) or not hasattr(executor, "submit"):
        raise TypeError(f"`executor` is {executor!r}: give one such as ThreadPoolExecutor(8)")
    if hasattr(executor, "get_executor"):
        # Dask's own futures are not those of `concurrent.futures`. With `pure` it would hash the
        # function for each call.
        client: Any = executor
        wrapped: Executor = client.get_executor(pure=False)
        return wrapped
    if isinstance(executor, ProcessPoolExecutor):
        # Workers that were forked later would inherit the journal's lock, and could outlive a kill.
        executor.submit(int)
    return executor


def _most_open(executor: Executor, is_batched: bool) -> int:
    """How many calls keep an executor busy. Without a batch, a round can have millions."""
    workers = getattr(executor, "_max_workers", None)
    if isinstance(workers, int):
        return 2 * workers + 1
    if is_batched:
        return sys.maxsize
    client = getattr(executor, "_client", None)
    threads = sum(client.nthreads().values()) if hasattr(client, "nthreads") and client else 0
    return max(2 * threads + 1, USUAL_BATCH)


class Calls:
    """The calls of one run. Each stays here until the session has its answer.

    Only a pool of threads has its calls cancelled after a failure. Dask would cancel calls that
    are running, and in a pool of processes cancelling can race with the death of a worker and hang.
    Those get few calls in advance instead.
    """

    def __init__(
        self,
        session: _native.Session,
        function: Callable[..., object],
        executor: Executor,
        is_batched: bool,
    ) -> None:
        self._session, self._function, self._executor = session, function, executor
        self._can_cancel = isinstance(executor, ThreadPoolExecutor)
        self._most = sys.maxsize if self._can_cancel else _most_open(executor, is_batched)
        self._unsent: deque[Any] = deque()
        self._open: dict[Future[object], Any] = {}
        self._ended: SimpleQueue[Future[object]] = SimpleQueue()

    def run(self, report: Callable[[], None]) -> None:
        """Submits a new call as each one ends, until no question is left."""
        try:
            while self._submit():
                self._keep(self._ended.get())
                report()
        finally:
            self._collect()

    def _submit(self) -> bool:
        """Returns whether any call is open."""
        self._unsent.extend(self._session.ask_more())
        try:
            while self._unsent and len(self._open) < self._most:
                question = self._unsent.popleft()
                arguments = question if isinstance(question, tuple) else (question,)
                # Ctrl-C would otherwise leave a call running that nobody knows of.
                with uninterrupted():
                    call = self._executor.submit(self._function, *arguments)
                    self._open[call] = question
                    call.add_done_callback(self._ended.put)
        except Exception:
            # An executor that has broken may owe that to a call which failed before.
            while not self._ended.empty():
                self._keep(self._ended.get())
            raise
        return bool(self._open)

    def _keep(self, call: Future[object]) -> None:
        self._session.tell(self._open[call], call.result())
        del self._open[call]

    def _collect(self) -> None:
        """Keeps the answers of the calls that are still open. Another Ctrl-C ends the wait."""
        if self._can_cancel:
            for call in self._open:
                call.cancel()
        try:
            is_told = False
            self._keep_ended(list(self._open))
            while self._open:
                if self._wait():
                    continue
                # A call that was submitted just as a pool broke may never end.
                if getattr(self._executor, "_broken", False):
                    return
                if not is_told:
                    note = f"umst: waiting for {len(self._open)} calls: Ctrl-C gives them up"
                    print(note, file=sys.stderr)
                    is_told = True
        finally:
            self._keep_ended(list(self._open))

    def _wait(self) -> bool:
        """Keeps the next call that ends, and returns whether one has ended soon."""
        try:
            self._keep_ended([self._ended.get(timeout=_PATIENCE)])
        except Empty:
            return False
        return True

    def _keep_ended(self, calls: list[Future[object]]) -> None:
        """It raises nothing, since the first failure is on its way out already."""
        for call in calls:
            if call in self._open and call.done():
                if not call.cancelled() and call.exception() is None:
                    with suppress(Exception):
                        self._session.tell(self._open[call], call.result())
                del self._open[call]
