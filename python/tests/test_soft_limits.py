"""Limits that are only estimates, and edges that turn out not to exist."""

import time
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import umst

PAIR = umst.Problem([0, 0], [1, 1], [1, 2], [3, 4])


def test_a_violation_is_listed_and_the_run_goes_on():
    weights = np.array([7.0, 3.5])
    with pytest.raises(umst.AnswerError, match="soft_limits"):
        umst.solve(PAIR, lambda edge: weights[edge])
    with ThreadPoolExecutor(2) as pool:
        for how in [{}, {"vectorized": True}, {"executor": pool}]:
            with pytest.warns(UserWarning, match="5 times as wide"):
                found = umst.solve(PAIR, lambda edge: weights[edge], soft_limits=True, **how)
            assert found.tree.tolist() == [1] and found.violations.tolist() == [0]
            assert not found.certain
    assert umst.verify(PAIR, [1], found.answers, soft_limits=True) is None
    assert "7.0" in umst.verify(PAIR, [0], found.answers, soft_limits=True)


def test_wrong_units_stop_the_run_with_its_answers_unless_that_is_allowed():
    path = umst.Problem(np.arange(200), np.arange(1, 201), np.zeros(200), np.ones(200))
    with pytest.raises(umst.AnswerError, match="units") as caught:
        umst.solve(path, lambda edge: 1000.0, algorithm="weight", soft_limits=True)
    paid = umst.paid_answers(caught.value)
    assert len(paid) == 50
    options = {"algorithm": "weight", "soft_limits": True, "max_violations": 1}
    with pytest.warns(UserWarning, match="200 of 200"):
        found = umst.solve(path, lambda edge: 1000.0, answers=paid, **options)
    assert found.tree_weight == 200_000 and found.statistics.recalled == 50


def test_an_infinite_answer_leaves_its_edge_out():
    problem = umst.Problem([0, 1], [1, 2], [1, 1], [np.inf, np.inf])
    found = umst.solve(problem, lambda edge: [np.inf, 2.0][edge], algorithm="weight")
    assert (found.tree.tolist(), found.tree_weight, found.certain) == ([1], 2.0, True)


def test_a_journal_survives_new_limits(tmp_path):
    journal = tmp_path / "journal"
    umst.solve(PAIR, lambda edge: [2.9, 2.1][edge], journal=journal)
    wider = umst.Problem([0, 0], [1, 1], [0, 1], [4, 5])
    with pytest.raises(umst.JournalError, match="new_limits"):
        umst.solve(wider, lambda edge: 1 / 0, journal=journal)
    assert umst.solve(wider, lambda edge: 1 / 0, journal=journal, new_limits=True).certain


def test_a_share_of_the_minimum_can_end_a_run():
    problem = umst.Problem([0, 0], [1, 1], [100, 101], [102, 103])
    assert len(umst.solve(problem, lambda edge: 1 / 0, max_relative_excess=0.02).answers) == 0
    assert umst.solve(problem, lambda edge: 100.5, max_relative_excess=0.005).certain


@pytest.mark.filterwarnings("ignore:.*outside")
def test_a_violation_that_arrives_after_an_early_end_makes_the_run_go_on():
    problem = umst.Problem([0, 0, 2, 2, 2], [1, 1, 3, 3, 3], [1, 2, 1, 2, 2], [3, 4, 3, 9, 9])

    def oracle(edge):
        time.sleep(0.2 if edge == 2 else 0)
        return [1.5, 3.5, 50, 8, 2.5][edge]

    options = {"algorithm": "weight", "soft_limits": True, "max_excess": 1.5, "batch": 2}
    with ThreadPoolExecutor(2) as pool:
        found = umst.solve(problem, oracle, executor=pool, **options)
    assert found.tree.tolist() == [0, 4] and found.max_excess <= 1.5
