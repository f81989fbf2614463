"""Items and a distance, against SciPy's linkage on all pairs."""

import dataclasses
import gc
import multiprocessing
import signal
import subprocess
import sys
import threading
import time
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor

import numpy as np
import pytest
from scipy.cluster import hierarchy
from scipy.spatial.distance import pdist, squareform

import umst

POINTS = np.random.default_rng(0).random((80, 3))
REFERENCE = hierarchy.linkage(pdist(POINTS), "single")


def distance(i, j):
    return np.linalg.norm(POINTS[i] - POINTS[j])


def lower(i, others):
    return np.abs(POINTS[others] - POINTS[i]).max(axis=1)


def counted(calls, function=distance):
    def call(i, j):
        value = function(i, j)
        calls.append((i, j))
        return value

    return call


def needed():
    calls = []
    umst.single_linkage(80, counted(calls), lower)
    return sorted(calls)


def test_the_matrix_is_scipys():
    found = umst.single_linkage(80, distance, lower)
    np.testing.assert_allclose(found, REFERENCE)
    assert len(hierarchy.dendrogram(found, no_plot=True)["leaves"]) == 80
    assert len(needed()) < 80 * 79 / 2 / 10


@pytest.mark.parametrize("seed", range(20))
def test_ties_and_zero_distances_give_scipys_clusters(seed):
    points = np.random.default_rng(seed).integers(0, 5, (40, 3))
    found = umst.single_linkage(
        40,
        lambda i, j: np.abs(points[i] - points[j]).sum(),
        lambda i, others: np.abs(points[others, 0] - points[i, 0]),
    )
    reference = hierarchy.linkage(pdist(points, "cityblock"), "single")
    assert hierarchy.is_valid_linkage(found)
    np.testing.assert_array_equal(hierarchy.cophenet(found), hierarchy.cophenet(reference))


def test_items_that_no_edge_joins_meet_at_infinity():
    found = umst.single_linkage(6, lambda i, j: np.inf if (i + j) % 2 else 1, lambda i, o: 0 * o)
    assert found[-1, 2] == np.inf
    assert list(hierarchy.fcluster(found, 5, "distance")) == [1, 2, 1, 2, 1, 2]


@pytest.mark.parametrize("n", [0, 1])
def test_too_few_items_have_no_merges(n):
    assert umst.single_linkage(n, distance, lower).shape == (0, 4)


@pytest.mark.parametrize("start", ["threads", *multiprocessing.get_all_start_methods()])
def test_an_executor_and_a_journal(start, tmp_path):
    journal = tmp_path / "journal"
    if start == "threads":
        executor = ThreadPoolExecutor(2)
    else:
        executor = ProcessPoolExecutor(2, multiprocessing.get_context(start))
    # A worker that is not forked could not import a function of this file.
    look_up = squareform(pdist(POINTS)).item
    with executor:
        found = umst.single_linkage(80, look_up, lower, executor=executor, journal=journal)
    np.testing.assert_allclose(found, REFERENCE)
    assert len(journal.read_text().splitlines()) == 1 + len(needed())
    with pytest.warns(UserWarning, match="no key"):
        again = umst.single_linkage(80, lambda i, j: 1 / 0, lower, journal=journal)
    np.testing.assert_array_equal(again, found)
    with pytest.raises(umst.JournalError, match="another instance"):
        umst.single_linkage(80, distance, lower, journal=journal, journal_key="other")


@dataclasses.dataclass(frozen=True)
class NoPower(Exception):
    pass


@pytest.mark.parametrize("is_parallel", [False, True])
@pytest.mark.parametrize("kind", [NoPower, KeyboardInterrupt, StopIteration])
def test_an_exception_comes_out_as_itself_with_every_answer(kind, is_parallel):
    calls, thrown, last = [], kind(), needed()[30]

    def tiring(i, j):
        if (i, j) == last:
            raise thrown
        time.sleep(0.001)
        return distance(i, j)

    with ThreadPoolExecutor(4) as pool, pytest.raises(kind) as caught:
        umst.single_linkage(80, counted(calls, tiring), lower, executor=[None, pool][is_parallel])
    assert caught.value is thrown
    paid = umst.paid_answers(thrown)
    assert len(paid) == len(calls) > 0
    found = umst.single_linkage(80, counted(calls), lower, answers=paid)
    np.testing.assert_allclose(found, REFERENCE)
    assert sorted(calls) == needed()


def test_an_exception_of_the_bounds_comes_out_as_itself():
    rows = iter(range(310))
    with pytest.raises(StopIteration) as caught:
        umst.single_linkage(300, max, lambda i, others: 0 * others * next(rows))
    assert len(umst.paid_answers(caught.value)) > 0


@pytest.fixture
def ctrl_c():
    """A shell starts its background jobs with the signal ignored."""
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, before)


def test_ctrl_c_while_a_call_is_submitted_loses_no_answer(ctrl_c):
    class Interrupted(ThreadPoolExecutor):
        def submit(self, *arguments):
            call = super().submit(*arguments)
            call.result()
            signal.raise_signal(signal.SIGINT)
            return call

    with Interrupted(1) as pool, pytest.raises(KeyboardInterrupt) as caught:
        umst.single_linkage(80, distance, lower, executor=pool)
    assert len(umst.paid_answers(caught.value)) == 1


def test_a_session_in_a_cycle_of_references_frees_its_journal(tmp_path):
    class Owner:
        def __init__(self):
            self.session = umst.ItemSession(5, lambda i, others: self, journal=tmp_path / "journal")

    Owner()
    gc.collect()
    assert Owner().session.statistics().queries == 0


def test_ctrl_c_stops_a_compiled_distance(ctrl_c):
    timer = threading.Timer(0.05, signal.raise_signal, [signal.SIGINT])
    timer.start()
    with pytest.raises(KeyboardInterrupt) as caught:
        umst.single_linkage(5000, max, lambda i, others: 0 * others)
    assert umst.paid_answers(caught.value) is not None


@pytest.mark.parametrize(
    ("changes", "kind", "words"),
    [
        ({"distance": lambda i, j: -1}, umst.AnswerError, r"items \d+ and \d+: .* below"),
        ({"distance": lambda i, j: np.nan}, umst.AnswerError, "NaN"),
        ({"distance": lambda i, j: None}, TypeError, "items .*NoneType"),
        ({"distance": POINTS}, TypeError, "`distance` has the type ndarray"),
        ({"lower": lambda i, others: 0}, umst.InputError, r"item 0: .* shape \(\)"),
        ({"lower": lambda i, others: None}, TypeError, "NoneType"),
        ({"lower": lambda i, others: POINTS[others]}, umst.InputError, r"\(79, 3\)"),
        ({"lower": lambda i, others: np.zeros(80)}, umst.InputError, "80 bounds for 79"),
        ({"lower": lambda i, others: others * np.nan}, umst.InputError, "items 0 and 1"),
        ({"lower": lambda i, others: others * 1j}, TypeError, "complex"),
        ({"n": -1}, umst.InputError, "`n` is -1"),
        ({"n": 2.0}, TypeError, "`n` has the type float"),
        ({"batch": 0}, umst.InputError, "`batch`"),
        ({"batch": -1}, umst.InputError, "`batch`"),
        ({"tolerance": "small"}, TypeError, "`tolerance`"),
        ({"executor": ThreadPoolExecutor}, TypeError, "`executor`"),
        ({"answers": [(0, 1, 1), (0,)]}, umst.InputError, "`answers`"),
        ({"answers": [(0, 80, 1.0)]}, umst.InputError, "below 80"),
        ({"answers": [(0, 1.5, 1.0)]}, TypeError, "whole numbers"),
        ({"answers": [1, 2]}, umst.InputError, "rows of first"),
    ],
)
def test_wrong_arguments_get_clear_errors(changes, kind, words):
    with pytest.raises(kind, match=words):
        umst.single_linkage(**{"n": 80, "distance": distance, "lower": lower, **changes})


def test_a_session_stops_at_its_budget_and_goes_on():
    with umst.ItemSession(80, lower, batch=8, budget=60) as session:
        for budget in (60, np.inf):
            session.set_budget(budget)
            while pairs := session.ask():
                for i, j in pairs:
                    session.tell(i, j, distance(i, j))
            found = session.clustering()
            exact = REFERENCE[:, 2] < found.exact_below
            assert found.certain == (budget == np.inf) and exact.any()
            np.testing.assert_allclose(found.linkage[exact], REFERENCE[exact])
    np.testing.assert_array_equal(found.forest["distance"], found.linkage[:, 2])
    with pytest.raises(umst.InputError, match="closed"):
        session.ask()


def test_the_bar_ends_full(capsys):
    umst.single_linkage(80, distance, lower, progress=True)
    shown = capsys.readouterr().err
    assert "3160/3160" in shown and "79/79" in shown and f"{len(needed())} calls" in shown


@pytest.mark.skipif(sys.platform != "linux", reason="it reads /proc")
def test_fifty_thousand_items_stay_under_500_mb():
    script = """if True:
        import math, numpy as np, umst
        x, y = np.random.default_rng(0).random((2, 50_000)) * [[1000], [1]]
        distance = lambda i, j: math.hypot(x[i] - x[j], y[i] - y[j])
        umst.single_linkage(len(x), distance, lambda i, others: abs(x[others] - x[i]))
        print(open("/proc/self/status").read().split("VmHWM:")[1].split()[0])
    """
    assert 1024 * int(subprocess.check_output([sys.executable, "-c", script])) < 500e6
