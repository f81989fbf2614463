"""Unusual numbers: outliers, infinite distances, and whole numbers that a double does not hold."""

import warnings
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from dtaidistance import dtw
from scipy.spatial.distance import pdist, squareform

import umst

POINTS = np.random.default_rng(0).random((400, 2))
MATRIX = squareform(pdist(POINTS))
TIMES = [1760000000000000100, 1760000000000000090, 1760000000000000003]
ADVICE = "subtract a common base"


@pytest.mark.parametrize("missing", [[7], range(0, 400, 3)])
def test_a_short_float_for_missing_does_not_excuse_a_wrong_bound(missing):
    points = POINTS.astype(np.float32)
    points[missing, 0] = -999999

    def distance(i, j):
        is_across = (points[i, 0] < 0) != (points[j, 0] < 0)
        return np.linalg.norm(points[i] - points[j]) / (1 if is_across else 2)

    with pytest.raises(umst.AnswerError, match="below its lower bound"):
        umst.cluster(400, distance, umst.Features(points))


def test_a_short_float_for_missing_adds_no_calls_below_a_threshold():
    def calls(points):
        def distance(i, j):
            return np.linalg.norm(points[i] - points[j])

        options = {"threshold": 0.02, "checks": 0}
        return len(umst.cluster(len(points), distance, umst.Features(points), **options).answers)

    assert calls(np.float32([*POINTS, [-999999, 0]])) == calls(np.float32(POINTS))


def test_a_large_tolerance_warns_and_leaves_the_result_uncertain():
    bound = umst.Features(2 * POINTS)
    with pytest.warns(UserWarning, match="the tolerance has let in"):
        found = umst.cluster(400, lambda i, j: MATRIX[i, j], bound, tolerance=2)
    assert not found.certain and found.statistics.on_limit == len(found.answers)


def test_a_dtw_that_gives_up_is_an_error_that_names_the_cause():
    series = np.random.default_rng(0).normal(size=(30, 20))

    def distance(i, j):
        return dtw.distance_fast(series[i], series[j], window=3, max_dist=0.1, use_pruning=False)

    with pytest.raises(umst.AnswerError, match="use_pruning=False") as caught:
        umst.cluster(30, distance, umst.Envelopes(series, 2))
    assert umst.paid_answers(caught.value)["distance"].tolist() == [np.inf]


def cluster_regions(regions, **options):
    matrix = np.where(regions[:, None] == regions, MATRIX, np.inf)
    return umst.cluster(400, lambda i, j: matrix[i, j], umst.Pivots(4), **options)


def spans_regions(labels, regions):
    return any(len(set(regions[labels == label])) > 1 for label in set(labels) - {-1})


@pytest.mark.filterwarnings("ignore:the bound rules out")
@pytest.mark.parametrize(
    "options",
    [
        {},
        {"cluster_selection_method": "leaf"},
        {"allow_single_cluster": True},
    ],
)
@pytest.mark.parametrize("sizes", [[200, 200], [300, 60, 7, 3, 3] + [1] * 27, [4] * 100, [397, 3]])
def test_hdbscan_joins_no_items_that_cannot_reach_each_other(sizes, options):
    regions = np.random.default_rng(1).permutation(np.repeat(range(len(sizes)), sizes))
    labels = cluster_regions(regions, min_samples=5).hdbscan(**options)
    assert not spans_regions(labels, regions)
    assert (labels[np.take(sizes, regions) < 5] == -1).all()
    for region in np.flatnonzero(np.array(sizes) >= 5):
        assert (labels[regions == region] >= 0).any()


def test_genie_joins_no_items_that_cannot_reach_each_other():
    regions = np.repeat(range(5), [300, 90, 8, 1, 1])
    found = cluster_regions(regions)
    for clusters in (5, 6, 20, 400):
        labels = found.genie(clusters)
        assert len(set(labels)) == clusters and not spans_regions(labels, regions)
    with pytest.warns(UserWarning, match="no edge joins 5 components"):
        assert found.genie(3).tolist() == regions.tolist()


def triangle():
    return umst.Problem([0, 1, 2], [1, 2, 0], [0.0] * 3, [np.inf] * 3)


def solve_on_threads():
    with ThreadPoolExecutor(2) as pool:
        umst.solve(triangle(), TIMES.__getitem__, executor=pool)


def tell(as_array):
    session = umst.Session(triangle())
    edge = session.ask()[0]
    session.tell(*(([edge], TIMES[:1]) if as_array else (edge, TIMES[0])))


@pytest.mark.parametrize(
    "call",
    [
        lambda: umst.Problem([0, 1, 2], [1, 2, 0], TIMES, [np.inf] * 3),
        lambda: umst.Problem([0, 1, 2], [1, 2, 0], [0] * 3, np.uint64(TIMES)),
        lambda: umst.Problem([0, 1], [1, 2], [-TIMES[0], 0.5], [np.inf] * 2),
        lambda: umst.optimum(triangle(), np.array(TIMES)),
        lambda: umst.solve(triangle(), TIMES.__getitem__),
        lambda: umst.solve(triangle(), np.array(TIMES).__getitem__),
        lambda: umst.solve(triangle(), lambda edge: (TIMES[edge],) * 2, algorithm="u-red"),
        lambda: umst.solve(triangle(), np.array(TIMES).take, vectorized=True),
        lambda: umst.solve(triangle(), float, answers=[(0, TIMES[0], TIMES[0]), (1, 0.5, 0.5)]),
        solve_on_threads,
        lambda: tell(as_array=False),
        lambda: tell(as_array=True),
        lambda: umst.Features(np.array(TIMES)[:, None]),
        lambda: umst.Envelopes([TIMES], 1),
        lambda: umst.single_linkage(3, lambda i, j: TIMES[i], lambda i, others: 0 * others),
        lambda: umst.single_linkage(3, lambda i, j: 2e18, lambda i, others: TIMES[0] + others),
    ],
)
def test_a_whole_number_that_is_rounded_brings_a_warning(call):
    with pytest.warns(UserWarning, match=ADVICE) as caught:
        call()
    assert caught[0].filename == __file__


@pytest.mark.parametrize("vectorized", [False, True])
def test_that_warning_as_an_error_loses_no_answer(vectorized):
    asked = []

    def oracle(edges):
        asked.extend(np.atleast_1d(edges))
        return np.array(TIMES)[edges]

    with warnings.catch_warnings(), pytest.raises(UserWarning, match=ADVICE) as caught:
        warnings.simplefilter("error")
        umst.solve(triangle(), oracle, vectorized=vectorized)
    assert umst.paid_answers(caught.value)["edge"].tolist() == asked


@pytest.mark.filterwarnings("error")
def test_large_numbers_that_survive_bring_no_warning():
    weights = [2**60, 2**53, 1e300]
    problem = umst.Problem([0, 1, 2], [1, 2, 0], np.array([2**53] * 3), [2**62, 2**62, np.inf])
    assert umst.solve(problem, weights.__getitem__).tree.tolist() == [0, 1]
