"""Graphs with uncertain weights, against SciPy's minimum spanning tree."""

import tracemalloc
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from scipy.sparse import coo_array
from scipy.sparse.csgraph import minimum_spanning_tree

import umst

RANDOM = np.random.default_rng(0)
SOURCES, TARGETS = np.triu_indices(40, 1)
WEIGHTS = 1 + RANDOM.random(780)
LOWER, UPPER = WEIGHTS - 0.1 * RANDOM.random(780), WEIGHTS + 0.1 * RANDOM.random(780)
PROBLEM = umst.Problem(SOURCES, TARGETS, LOWER, UPPER)
MINIMUM = minimum_spanning_tree(coo_array((WEIGHTS, (SOURCES, TARGETS)), (40, 40))).sum()


def oracle(edge):
    return WEIGHTS[edge]


@pytest.mark.parametrize("algorithm", ["balance", "anytime", "cycle", "cut", "u-red"])
def test_each_algorithm_proves_a_minimum_tree_within_its_ratio(algorithm):
    found = umst.solve(PROBLEM, oracle, algorithm=algorithm)
    assert found.certain and WEIGHTS[found.tree].sum() == pytest.approx(MINIMUM)
    assert umst.verify(PROBLEM, found.tree, found.answers) is None
    assert "may weigh" in umst.verify(PROBLEM, found.tree, [])
    assert 1 <= found.statistics.query_cost / umst.optimum(PROBLEM, WEIGHTS).cost <= 2


def test_a_maximum_keeps_the_sign():
    problem = umst.Problem(SOURCES, TARGETS, LOWER, UPPER, maximize=True)
    negated = minimum_spanning_tree(coo_array((-WEIGHTS, (SOURCES, TARGETS)), (40, 40)))
    found = umst.solve(problem, WEIGHTS.take, algorithm="weight", batch=8, vectorized=True)
    assert found.tree_weight == pytest.approx(-negated.sum())
    assert np.array_equal(found.answers["lower"], WEIGHTS[found.answers["edge"]])
    assert np.array_equal(found.tree, umst.optimum(problem, WEIGHTS).tree)
    assert umst.verify(problem, found.tree, found.answers) is None
    assert "as little as" in umst.verify(problem, found.tree, [])
    with pytest.raises(TypeError, match=r"umst\.Problem"):
        umst.solve(PROBLEM, oracle, maximize=True)


def test_an_executor_finds_the_weight():
    with ThreadPoolExecutor(3) as pool:
        found = umst.solve(PROBLEM, oracle, algorithm="weight", executor=pool)
    assert found.tree_weight == pytest.approx(MINIMUM)


def test_a_session_takes_narrowing_answers():
    session = umst.Session(umst.Problem([0, 0], [1, 1], [0, 0], [9, 9]), algorithm="u-red")
    with pytest.raises(umst.AnswerError, match="not waiting"):
        session.tell(0, 1)
    while edges := session.ask():
        session.tell(edges[0], [(5, 6), (1, 2)][edges[0]])
    assert list(session.solution().tree) == [1]


def test_an_exception_leaves_the_answers_and_frees_the_journal(tmp_path):
    turns, journal = iter(range(10)), tmp_path / "journal"
    with pytest.raises(StopIteration) as caught:
        umst.solve(PROBLEM, lambda edge: oracle(edge) + 0 * next(turns), journal=journal)
    assert umst.solve(PROBLEM, oracle, journal=journal).statistics.recalled == 10
    paid = umst.paid_answers(caught.value)
    assert umst.solve(PROBLEM, oracle, answers=paid).statistics.recalled == 10


def test_arrays_whose_types_fit_are_not_copied():
    ends = np.arange(10**6, dtype=np.int32), np.arange(1, 10**6 + 1, dtype=np.uint32)
    limits = np.zeros(10**6), np.ones(10**6)
    tracemalloc.start()
    problem = umst.Problem(*ends, *limits)
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert peak < 10**5
    limits[0][7] = 2
    with pytest.raises(umst.InputError, match="edge 7"):
        umst.solve(problem, oracle)


def test_other_types_and_layouts_are_converted():
    ends = np.stack([SOURCES, TARGETS], axis=1).astype(np.int32)
    problem = umst.Problem(ends[:, 0], ends[:, 1], LOWER.astype(">f8"), list(UPPER))
    assert list(umst.solve(problem, oracle).tree) == list(umst.solve(PROBLEM, oracle).tree)
    assert umst.solve(umst.Problem([], [], [], []), oracle).certain


def test_unequal_costs_bring_a_warning():
    with pytest.warns(UserWarning, match="costs differ"):
        umst.Session(umst.Problem(SOURCES, TARGETS, LOWER, UPPER, costs=WEIGHTS), algorithm="cut")


@pytest.mark.parametrize(
    ("arrays", "options", "kind", "words"),
    [
        ({"sources": SOURCES - 1}, {}, umst.InputError, "entry 0 of `sources` is -1"),
        ({"sources": SOURCES + 2**32}, {}, umst.InputError, "`sources`"),
        ({"targets": TARGETS / 2}, {}, TypeError, "`targets` has the type float64"),
        ({"lower": LOWER[1:]}, {}, umst.InputError, "779"),
        ({"lower": np.ma.masked_less(LOWER, 1)}, {}, umst.InputError, "masked"),
        ({"upper": UPPER.reshape(2, -1)}, {}, umst.InputError, r"`upper` has the shape \(2, 390"),
        ({"upper": UPPER.astype(str)}, {}, TypeError, "`upper`"),
        ({"vertices": 5}, {}, umst.InputError, "out of range"),
        ({}, {"algorithm": "prim"}, umst.InputError, "balance"),
        ({}, {"bugdet": 3}, TypeError, "`bugdet`"),
    ],
)
def test_wrong_arguments_get_clear_errors(arrays, options, kind, words):
    given = {"sources": SOURCES, "targets": TARGETS, "lower": LOWER, "upper": UPPER, **arrays}
    with pytest.raises(kind, match=words):
        umst.solve(umst.Problem(**given), oracle, **options)


def test_an_oracle_on_arrays_gets_whole_rounds(tmp_path):
    rng = np.random.default_rng(0)
    ends, weights = rng.integers(0, 500, (2, 3000)), rng.random(3000) + 1
    problem = umst.Problem(*ends, weights - rng.random(3000), weights + rng.random(3000))
    plain = umst.solve(problem, lambda edge: weights[edge], algorithm="rounds")
    for oracle in (weights.__getitem__, lambda edges: weights[edges].tolist()):
        found = umst.solve(problem, oracle, algorithm="rounds", vectorized=True)
        np.testing.assert_array_equal(found.answers, plain.answers)
        assert found.certain and found.statistics.rounds < 30
    with pytest.raises(umst.InputError, match="1 weights for"):
        umst.solve(problem, lambda edges: weights[:1], algorithm="rounds", vectorized=True)

    with umst.Session(problem, algorithm="rounds", journal=tmp_path / "journal") as session:
        edges = np.array(session.ask())
        with pytest.raises(umst.AnswerError, match=f"edge {edges[0]}: .*set-aside"):
            session.tell(edges, np.r_[9.0, weights[edges[1:]]])
        assert session.ask() == [edges[0]] and len(session.refused()) == 1
        assert len((tmp_path / "journal").read_text().splitlines()) == len(edges)
        while edges := session.ask():
            session.tell(edges, weights[edges])
        np.testing.assert_array_equal(session.solution().tree, plain.tree)
