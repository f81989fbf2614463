"""Answering a session through an executor, so that every call that finishes is kept."""

import sys
from collections import deque
from collections.abc import Callable
from concurrent.futures import (
    BrokenExecutor,
    Executor,
    Future,
    ProcessPoolExecutor,
    ThreadPoolExecutor,
)
from contextlib import suppress
from queue import Empty, SimpleQueue
from typing import Any, Protocol

from . import _native
from ._signals import uninterrupted

# So many calls are open at once, if an executor comes without a batch.
USUAL_BATCH = 64
# After so many seconds without an answer, a run looks whether its executor is still alive.
_POLL_SECONDS = 2.0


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
        # A first call starts the workers. Any that were forked later would inherit the journal's
        # lock, and would keep it if this process were killed.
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


class _ExecutorHealth:
    """Tells whether an executor has broken down, in which case its calls may never end."""

    def __init__(self, executor: Executor) -> None:
        self._executor = executor
        self._dask_client = getattr(executor, "_client", None)
        self._connection: Any = getattr(self._dask_client, "scheduler_comm", None)

    def failure(self) -> Exception | None:
        if reason := getattr(self._executor, "_broken", False):
            return BrokenExecutor(reason)
        if self._connection is None:
            return None
        # Dask's client may connect again, but it has then dropped the calls from before.
        connection = getattr(self._dask_client, "scheduler_comm", None)
        if self._connection.closed() or connection is not self._connection:
            return ConnectionError(
                "the connection to Dask's scheduler is lost: "
                "start the cluster again, and go on from the answers so far"
            )
        return None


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
        self._session = session
        self._function = function
        self._executor = executor
        self._health = _ExecutorHealth(executor)
        self._can_cancel = isinstance(executor, ThreadPoolExecutor)
        self._most_open = sys.maxsize if self._can_cancel else _most_open(executor, is_batched)
        # The questions that the session has handed out, and the executor has not been given.
        self._unsent: deque[Any] = deque()
        # The question of each call whose answer the session does not have.
        self._open: dict[Future[object], Any] = {}
        self._ended: SimpleQueue[Future[object]] = SimpleQueue()

    def run(self, report: Callable[[], None]) -> None:
        """Submits new calls as others end, until the session needs no more answers."""
        self._run_until_finished(report)
        # An answer that was under way at an early end can take the proof of that end away.
        while waiting := self._session.ask():
            self._unsent = deque(dict.fromkeys([*waiting, *self._session.ask_more()]))
            self._run_until_finished(report)

    def _run_until_finished(self, report: Callable[[], None]) -> None:
        try:
            while self._ask():
                self._submit()
                ended = self._wait()
                if not ended and (failure := self._health.failure()):
                    raise failure
                self._keep(ended)
                report()
        except BaseException:
            # The first failure is the one to raise.
            with suppress(Exception):
                self._wind_down()
            raise
        self._wind_down()

    def _ask(self) -> bool:
        """Takes the session's new questions, and returns whether it is waiting for any answer."""
        self._unsent.extend(self._session.ask_more())
        return not self._session.is_finished() and bool(self._unsent or self._open)

    def _submit(self) -> None:
        """Submits unsent questions. It pauses now and then, so that a failure is seen early."""
        try:
            for count in range(min(len(self._unsent), self._most_open - len(self._open))):
                if count >= USUAL_BATCH and not self._ended.empty():
                    return
                self._submit_one(self._unsent.popleft())
        except Exception as error:
            # An executor that has broken may owe that to a call which failed before.
            self._keep(self._take_ended())
            if isinstance(failure := self._health.failure(), ConnectionError):
                raise failure from error
            raise

    def _submit_one(self, question: Any) -> None:
        arguments = question if isinstance(question, tuple) else (question,)
        # Ctrl-C would otherwise leave a call running that nobody knows of.
        with uninterrupted():
            call = self._executor.submit(self._function, *arguments)
            self._open[call] = question
            call.add_done_callback(self._ended.put)

    def _wait(self) -> list[Future[object]]:
        """All calls that have ended, in that order. If there are none, it waits a while for one."""
        try:
            first = self._ended.get(timeout=_POLL_SECONDS)
        except Empty:
            return []
        return [first, *self._take_ended()]

    def _take_ended(self) -> list[Future[object]]:
        return [self._ended.get() for _ in range(self._ended.qsize())]

    def _keep(self, ended: list[Future[object]]) -> None:
        """Tells the answers of calls that have ended, and raises the first failure among them."""
        failed = next((call for call in ended if not _has_answer(call)), None)
        if failed is None:
            return self._tell(ended)
        # The answers are told when the run winds down, which first stops further calls.
        if failed.cancelled() and (failure := self._health.failure()):
            raise failure
        failed.result()

    def _tell(self, ended: list[Future[object]]) -> None:
        """Tells answers for one sync of the journal. After an exception the calls stay open."""
        answers = [(self._open[call], call.result()) for call in ended if _has_answer(call)]
        self._session.tell_all(answers)
        for call in ended:
            del self._open[call]

    def _wind_down(self) -> None:
        """Begins no more calls, and keeps the answers of those that have begun.

        Another Ctrl-C ends the wait. An answer that is refused does not, and is raised at the end.
        """
        if self._can_cancel:
            for call in self._open:
                call.cancel()
        errors: list[Exception] = []

        def keep(calls: list[Future[object]]) -> None:
            ended = [call for call in calls if call in self._open and call.done()]
            try:
                self._tell(ended)
            except Exception as error:
                errors.append(error)
                for call in ended:
                    self._open.pop(call, None)

        try:
            keep(list(self._open))
            has_explained = False
            while self._open:
                if ended := self._wait():
                    keep(ended)
                elif self._health.failure():
                    break
                elif not has_explained:
                    note = f"umst: waiting for {len(self._open)} calls: Ctrl-C gives them up"
                    print(note, file=sys.stderr)
                    has_explained = True
        finally:
            keep(list(self._open))
        if errors:
            raise errors[0]


def _has_answer(call: Future[object]) -> bool:
    """Whether a call that has ended has returned."""
    return not call.cancelled() and call.exception() is None
