"""Runs that end badly keep every answer that was paid for."""

import os
import signal
import subprocess
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import numpy as np
import pytest
from distributed import Client

import umst

PLACES = np.random.default_rng(0).random(60)


def distance(i, j):
    return abs(PLACES[i] - PLACES[j])


def lower(i, others):
    return np.abs(PLACES[others] - PLACES[i]) / 2


def too_high(i, others):
    return lower(i, others) * 3


def pairs(answers):
    return sorted(zip(answers["first"].tolist(), answers["second"].tolist(), strict=True))


def run_script(script, *arguments):
    command = [sys.executable, "-c", "if True:" + script, *map(str, arguments)]
    done = subprocess.run(command, capture_output=True, text=True, timeout=120)
    assert done.returncode == 0, done.stderr
    return done.stdout.split()


@pytest.fixture(scope="module")
def client():
    options = {"n_workers": 2, "threads_per_worker": 4, "dashboard_address": None}
    with Client(processes=False, **options) as client:
        yield client


@pytest.fixture
def ctrl_c():
    """A shell starts its background jobs with the signal ignored."""
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, before)


def slow_distance():
    """It is made here, so that Dask sends it by value. Each finished call leaves a file."""
    places = PLACES.tolist()

    def call(folder, failing, i, j):
        if (i, j) == failing:
            raise OSError("the server is down")
        time.sleep(0.05)
        (folder / f"{i} {j}").touch()
        return abs(places[i] - places[j])

    return call


def finished(folder):
    time.sleep(0.3)
    return sorted(tuple(map(int, path.name.split())) for path in folder.iterdir())


@pytest.mark.parametrize("wrap", [Client.get_executor, lambda client: client])
def test_dask_keeps_every_call_that_finishes_after_an_exception(client, wrap, tmp_path):
    with umst.ItemSession(60, lower, batch=16) as session:
        failing = session.ask()[9]
    call = partial(slow_distance(), tmp_path, failing)
    with pytest.raises(OSError, match="is down") as caught:
        umst.single_linkage(60, call, lower, executor=wrap(client), batch=16)
    paid = umst.paid_answers(caught.value)
    assert pairs(paid) == finished(tmp_path) and len(paid) >= 15
    call = partial(slow_distance(), tmp_path, None)
    found = umst.single_linkage(60, call, lower, executor=wrap(client), answers=paid)
    np.testing.assert_array_equal(found, umst.single_linkage(60, distance, lower))


@pytest.mark.parametrize("wrap", [Client.get_executor, lambda client: client])
def test_dask_keeps_every_call_that_finishes_after_ctrl_c(client, wrap, tmp_path, ctrl_c):
    def interrupt():
        while not any(tmp_path.iterdir()):
            time.sleep(0.005)
        os.kill(os.getpid(), signal.SIGINT)

    threading.Thread(target=interrupt).start()
    with pytest.raises(KeyboardInterrupt) as caught:
        call = partial(slow_distance(), tmp_path, None)
        umst.single_linkage(60, call, lower, executor=wrap(client), batch=16)
    assert pairs(umst.paid_answers(caught.value)) == finished(tmp_path)


@pytest.mark.skipif(sys.platform != "linux", reason="it forks")
def test_the_first_exception_comes_out_when_a_worker_dies_after_it():
    script = """
        import multiprocessing, os, time, umst
        from concurrent.futures import ProcessPoolExecutor
        def distance(i, j):
            if (i, j) == (0, 1):
                raise KeyError
            time.sleep(0.2)
            os._exit(1)
        for _ in range(5):
            with ProcessPoolExecutor(2, multiprocessing.get_context("fork")) as pool:
                try:
                    umst.single_linkage(99, distance, lambda i, others: 0 * others, executor=pool)
                except Exception as error:
                    print(type(error).__name__)
    """
    assert run_script(script) == ["KeyError"] * 5


def test_the_distances_below_a_wrong_bound_can_be_used_once_it_is_fixed(tmp_path):
    calls, journal, together = [], tmp_path / "journal", threading.Barrier(18)

    def counted(i, j):
        calls.append((i, j))
        return distance(i, j)

    def all_at_once(i, j):
        together.wait()
        return counted(i, j)

    def fail(**options):
        with ThreadPoolExecutor(18) as pool, pytest.raises(umst.AnswerError) as caught:
            umst.single_linkage(60, all_at_once, too_high, executor=pool, batch=18, **options)
        return caught.value

    paid = umst.paid_answers(fail())
    assert pairs(paid) == sorted(calls) and len(calls) == 18
    umst.single_linkage(60, counted, lower, answers=paid)
    assert len(set(calls)) == len(calls)
    for _ in range(2):
        assert f"{journal}.set-aside" in str(fail(journal=journal, journal_key="places"))
        assert len((tmp_path / "journal.set-aside").read_text().splitlines()) == 18


def test_a_weight_outside_its_limits_is_among_the_paid_answers():
    problem = umst.Problem([0, 0], [1, 1], [1, 2], [3, 4])
    with pytest.raises(umst.AnswerError) as caught:
        umst.solve(problem, lambda edge: 9.0)
    assert umst.paid_answers(caught.value)["lower"].tolist() == [9.0]


@pytest.mark.skipif(sys.platform != "linux", reason="it reads /proc")
@pytest.mark.parametrize("kind", ["items", "edges"])
def test_a_lack_of_memory_is_an_exception_with_the_answers(kind):
    script = """
        import resource, sys, numpy as np, umst
        calls, n = 0, 3_000_000
        def count(*_):
            global calls
            calls += 1
            return 1.0 + calls % 7
        path = np.arange(n + 1, dtype=np.uint32)
        problem = umst.Problem(path[:-1], path[1:], np.zeros(n), np.full(n, 9.0))
        def limited(*_):
            if calls == 0:
                held = int(open("/proc/self/status").read().split("VmData:")[1].split()[0])
                resource.setrlimit(resource.RLIMIT_DATA, (1024 * held + 40_000_000,) * 2)
            return count()
        try:
            if sys.argv[1] == "items":
                umst.single_linkage(5000, limited, lambda i, others: 0.0 * others)
            else:
                umst.solve(problem, limited, algorithm="weight")
        except MemoryError as error:
            print(calls, len(umst.paid_answers(error)))
    """
    calls, paid = map(int, run_script(script, kind))
    assert calls == paid > 10_000


def test_a_journal_of_other_items_is_refused_before_anything_is_asked_or_written(tmp_path):
    journal = tmp_path / "journal"
    umst.single_linkage(60, distance, lower, journal=journal)
    before = journal.read_text()
    with (
        pytest.warns(UserWarning, match="no key"),
        pytest.raises(umst.JournalError, match=str(journal)) as caught,
    ):
        umst.single_linkage(60, lambda i, j: 1 / 0, lambda i, o: o - i, journal=journal)
    assert journal.read_text() == before and umst.paid_answers(caught.value) is None


def test_a_recalled_distance_below_its_bound_can_be_corrected():
    with umst.ItemSession(60, lower) as session:
        session.recall([(3, 4, 0.0), (5, 6, distance(5, 6))])
        with pytest.raises(umst.AnswerError, match="items 3 and 4"):
            session.ask()
        session.tell(3, 4, distance(3, 4))
        while asked := session.ask():
            assert asked[0] not in [(3, 4), (5, 6)]
            session.tell(*asked[0], distance(*asked[0]))
        assert session.clustering().certain


def test_the_answers_given_to_a_run_come_back_if_it_fails_to_take_them():
    with pytest.raises(ZeroDivisionError) as caught:
        umst.single_linkage(60, distance, lambda i, others: 1 / 0, answers=[(5, 6, 1.0)])
    assert umst.paid_answers(caught.value).tolist() == [(5, 6, 1.0)]


def test_ctrl_c_at_any_import_that_a_first_call_makes_is_a_keyboard_interrupt():
    script = """
        import builtins, umst
        real = builtins.__import__
        def interrupted(name, *rest, **keywords):
            if name.startswith("numpy") and "multiarray" in name or name == "numpy":
                raise KeyboardInterrupt
            return real(name, *rest, **keywords)
        builtins.__import__ = interrupted
        try:
            umst.single_linkage(3, max, lambda i, others: 0.0 * others)
        except KeyboardInterrupt:
            pass
        print("no panic")
    """
    assert run_script(script) == ["no", "panic"]


def parallel_edges(count):
    ends = np.arange(count).repeat(2)
    return umst.Problem(ends, ends + 1, np.zeros(2 * count), np.ones(2 * count))


def test_a_failure_on_dask_does_not_pay_for_the_rest_of_a_round(client):
    def oracle(edge):
        time.sleep(0.01)
        return 1 / (edge > 3) / 2

    with pytest.raises(ZeroDivisionError) as caught:
        umst.solve(parallel_edges(1000), oracle, algorithm="rounds", executor=client)
    assert 0 < len(umst.paid_answers(caught.value)) < 500


@pytest.mark.parametrize("gap", [None, np.ma.masked])
def test_a_missing_weight_in_an_array_loses_no_other(gap):
    asked = []

    def oracle(edges):
        asked.extend(edges)
        weights = [0.5] * len(edges) if gap is None else np.ma.array([0.5] * len(edges))
        weights[0] = gap
        return weights

    with pytest.raises(umst.AnswerError) as caught:
        umst.solve(parallel_edges(20), oracle, algorithm="rounds", vectorized=True)
    assert len(umst.paid_answers(caught.value)) == len(asked) - 1 > 0


@pytest.mark.parametrize("failure", [ZeroDivisionError, umst.AnswerError])
def test_a_failure_on_threads_does_not_pay_for_the_rest_of_a_round(failure):
    class Immediate(ThreadPoolExecutor):
        """Each call ends before the next is submitted, so that none can be cancelled."""

        def submit(self, *arguments):
            call = super().submit(*arguments)
            call.exception()
            return call

    asked = []

    def oracle(edge):
        asked.append(edge)
        if len(asked) == 1:
            return 9.0 if failure is umst.AnswerError else 1 / 0
        return 0.5

    with Immediate(1) as pool, pytest.raises(failure) as caught:
        umst.solve(parallel_edges(5000), oracle, algorithm="rounds", executor=pool)
    assert len(asked) <= 64
    assert len(umst.paid_answers(caught.value)) == len(asked) - (failure is ZeroDivisionError)


def test_answers_that_arrive_after_an_early_stop_are_in_the_result():
    asked = []

    def oracle(edge):
        asked.append(edge)
        time.sleep(0.01)
        return 0.5

    options = {"max_excess": 995.0, "batch": 500}
    with ThreadPoolExecutor(4) as pool:
        found = umst.solve(parallel_edges(1000), oracle, executor=pool, **options)
    assert sorted(found.answers["edge"].tolist()) == sorted(asked)
    assert found.max_excess <= 995 and len(asked) < 500


@pytest.mark.skipif(sys.platform != "linux", reason="it reads /proc")
def test_answers_that_have_arrived_together_are_written_together(tmp_path):
    class Immediate(ThreadPoolExecutor):
        def submit(self, *arguments):
            call = super().submit(*arguments)
            call.result()
            return call

    def writes():
        with open("/proc/thread-self/io") as counts:
            return int(counts.read().split("syscw:")[1].split()[0])

    options = {"algorithm": "rounds", "journal": tmp_path / "journal"}
    before = writes()
    with Immediate(1) as pool:
        found = umst.solve(parallel_edges(1000), lambda edge: 0.5, executor=pool, **options)
    assert writes() - before < len(found.answers) / 20


@pytest.mark.parametrize("ending", ["kill", "terminate"])
def test_the_end_of_dasks_scheduler_is_an_error_with_the_answers(ending, tmp_path):
    script = """
        import os, subprocess, sys, threading, time, umst
        from distributed import Client, Worker
        file, ending = sys.argv[1:]
        flags = ["--host", "127.0.0.1", "--port", "0", "--no-dashboard", "--scheduler-file", file]
        flags += ["--dashboard-address", "127.0.0.1:0"]
        command = [sys.executable, "-m", "distributed.cli.dask_scheduler", *flags]
        quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
        scheduler = subprocess.Popen(command, **quiet)
        try:
            client = Client(scheduler_file=file)
            async def start_worker():
                return await Worker(client.scheduler.address, nthreads=4, host="127.0.0.1")
            worker = client.sync(start_worker)
            def end_scheduler():
                while worker.state.executed_count < 200:
                    time.sleep(0.01)
                getattr(scheduler, ending)()
            threading.Thread(target=end_scheduler, daemon=True).start()
            umst.single_linkage(500, max, lambda i, others: 0 * others, executor=client)
        except ConnectionError as error:
            print(len(umst.paid_answers(error)), flush=True)
            scheduler.kill()
            os._exit(0)
        finally:
            scheduler.kill()
    """
    [paid] = run_script(script, tmp_path / "scheduler.json", ending)
    assert int(paid) >= 200 - 64


@pytest.mark.skipif(sys.platform != "linux", reason="it calls the C library")
def test_a_handler_for_ctrl_c_that_was_set_from_c_stays():
    script = """
        import ctypes, signal
        from concurrent.futures import ThreadPoolExecutor
        signal.signal(signal.SIGINT, signal.default_int_handler)
        libc = ctypes.CDLL(None)
        handler = ctypes.CFUNCTYPE(None, ctypes.c_int)(lambda _: print("host"))
        libc.signal(signal.SIGINT, handler)
        interrupt = getattr(libc, "raise")
        import umst
        interrupt(signal.SIGINT)
        with ThreadPoolExecutor(2) as pool:
            umst.single_linkage(9, max, lambda i, others: 0 * others, executor=pool)
        interrupt(signal.SIGINT)
    """
    assert run_script(script) == ["host", "host"]


@pytest.mark.skipif(sys.platform != "linux", reason="it forks, and reads /proc")
@pytest.mark.parametrize("kind", ["pivots", "features", "envelopes", "recalled"])
def test_items_under_any_limit_on_the_address_space_end_with_their_answers(kind):
    script = """
        import os, resource, sys, numpy as np, umst
        kind = sys.argv[1]
        n = 2000 if kind == "envelopes" else 20_000
        points = np.random.default_rng(0).random((n, 2))
        x, y = points.T.tolist()
        calls = 0
        def distance(i, j):
            global calls
            calls += 1
            return 1.5 * (abs(x[i] - x[j]) + abs(y[i] - y[j]))
        bounds = {"features": umst.Features(points)}
        if kind == "envelopes":
            bounds[kind] = umst.Envelopes(points.repeat(64, axis=1) / 8, 0)
        lower = bounds.get(kind, umst.Pivots(6))
        answers = umst.cluster(n, distance, lower).answers[::2] if kind == "recalled" else None
        earlier = 0 if answers is None else len(answers)
        def run_within(room):
            global calls
            calls = 0
            mapped = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
            resource.setrlimit(resource.RLIMIT_AS, (mapped + room,) * 2)
            try:
                return len(umst.cluster(n, distance, lower, answers=answers).answers), "finished"
            except MemoryError as error:
                paid = umst.paid_answers(error)
                return earlier if paid is None else len(paid), "stopped"
        for step in range(30):
            if os.fork() == 0:
                paid, ending = run_within(int(2e6 * 1.22**step))
                print(ending if paid == calls + earlier else "lost", flush=True)
                os._exit(ending == "stopped")
            status = os.waitstatus_to_exitcode(os.wait()[1])
            assert status >= 0
            if status == 0:
                break
    """
    assert set(run_script(script, kind)) == {"stopped", "finished"}
