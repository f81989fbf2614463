"""Clusters from few distances, against SciPy and scikit-learn on all pairs."""

import math
import warnings
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from dtaidistance import dtw
from scipy.cluster.hierarchy import cophenet, linkage
from scipy.ndimage import maximum_filter1d, minimum_filter1d
from scipy.sparse.csgraph import connected_components
from scipy.spatial.distance import pdist, squareform
from sklearn.cluster import HDBSCAN
from sklearn.metrics import adjusted_rand_score

import umst

METRICS = {1: "cityblock", 2: "euclidean", math.inf: "chebyshev"}


def blobs(seed, n=150, dimensions=3):
    random = np.random.default_rng(seed)
    return random.normal(8 * random.random((4, dimensions))[np.arange(n) % 4], 0.5)


def once(matrix, calls):
    def distance(i, j):
        assert i < j and (i, j) not in calls
        calls.add((i, j))
        return matrix[i, j]

    return distance


def reach(matrix, min_samples):
    padded = np.c_[np.sort(matrix), np.full((len(matrix), min_samples), np.inf)]
    cores = padded[:, min_samples - 1]
    return np.maximum(matrix, np.maximum.outer(cores, cores)), cores


def heights(tree):
    return cophenet(np.nan_to_num(tree, posinf=1e9))


def same_partition(one, other):
    return np.array_equal(one[:, None] == one, other[:, None] == other)


def bounds(points, norm):
    def function(i, others):
        return np.linalg.norm(points[others] - points[i], norm, axis=1)

    return [function, umst.Features(points, norm)]


@pytest.mark.filterwarnings("ignore:the bound rules out")
@pytest.mark.parametrize("seed", range(36))
def test_ties_copies_and_infinite_distances_give_the_heights_of_all_pairs(seed):
    random, norm = np.random.default_rng(seed), list(METRICS)[seed % 3]
    points = random.integers(0, 4, (70, [2, 3, 9][seed // 3 % 3])).astype(float)
    matrix = squareform(pdist(points, METRICS[norm]))
    if seed % 2:
        matrix[points[:, :1] % 2 != points[:, 0] % 2] = np.inf
    for min_samples in (1, 2, 5, 40):
        expected, cores = reach(matrix, min_samples)
        tree = linkage(squareform(expected.clip(max=1e9), checks=False), "single")
        for lower in [*bounds(points[:, 1:], norm), umst.Pivots(3)]:
            options = {"min_samples": min_samples, "batch": [None, 7][seed // 2 % 2]}
            found = umst.cluster(70, once(matrix, set()), lower, **options)
            np.testing.assert_array_equal(heights(found.linkage), heights(tree))
            np.testing.assert_array_equal(found.core_distances, cores)
            paid = found.answers
            np.testing.assert_array_equal(paid["distance"], matrix[paid["first"], paid["second"]])
            cut = umst.cluster(70, once(matrix, set()), lower, threshold=1.0, **options)
            labels = connected_components(expected <= 1)[1]
            assert same_partition(cut.components(), labels)
            assert same_partition(found.components(1.0), labels)


@pytest.mark.filterwarnings("ignore:no edge joins")
@pytest.mark.parametrize("n", [0, 1, 2])
def test_very_few_items(n):
    points = np.arange(3.0 * n).reshape(n, 3)
    for lower in [*bounds(points, 1), umst.Envelopes(points, 1), umst.Pivots(16)]:
        for min_samples in (1, 5):
            found = umst.cluster(n, lambda i, j: 9.0, lower, min_samples=min_samples)
            assert found.certain and found.linkage.shape == (max(n - 1, 0), 4)
            assert found.hdbscan().tolist() == [-1] * n and found.genie(1).tolist() == [0] * n
            assert len(found.components()) == n and found.to_sparse().shape == (n, n)


@pytest.mark.parametrize("seed", range(8))
def test_hdbscan_has_the_labels_of_scikit_learn(seed):
    points = blobs(seed)
    points[:12] = points[0]
    matrix = squareform(pdist(points))
    found = umst.cluster(150, once(matrix, set()), umst.Features(points[:, :2]), min_samples=4)
    model = HDBSCAN(min_cluster_size=10, min_samples=4, metric="precomputed", copy=True)
    expected = model.fit_predict(matrix)
    # Equal heights are merged in no fixed order, which can move a point at the edge of a cluster.
    assert adjusted_rand_score(found.hdbscan(10), expected) > 0.95
    assert adjusted_rand_score(model.fit_predict(found.to_sparse()), expected) > 0.95
    assert len(found.answers) < 150 * 149 / 2 / 3


def slow_genie(forest, n, clusters, threshold):
    labels, unused = np.arange(n), forest[["first", "second"]].tolist()
    for count in range(n, clusters, -1):
        sizes = np.bincount(labels, minlength=n)
        present = sizes[sizes > 0]
        gini = np.abs(present[:, None] - present).sum() / 2 / (count - 1) / n
        smallest = (edge for edge in unused if present.min() in sizes[labels[list(edge)]])
        edge = next(smallest) if gini > threshold else unused[0]
        unused.remove(edge)
        labels[labels == labels[edge[1]]] = labels[edge[0]]
    return labels


@pytest.mark.parametrize("threshold", [0, 0.1, 0.3, 0.5, 1])
def test_genie_follows_its_definition(threshold):
    points = blobs(1)
    found = umst.cluster(150, once(squareform(pdist(points)), set()), umst.Features(points))
    for clusters in (1, 2, 4, 30, 150):
        expected = slow_genie(found.forest, 150, clusters, threshold)
        assert same_partition(found.genie(clusters, threshold), expected)


def asked(n, matrix, lower, **options):
    calls = set()
    umst.cluster(n, once(matrix, calls), lower, **options)
    return calls


@pytest.mark.parametrize("norm", METRICS)
@pytest.mark.parametrize("dimensions", [2, 11])
def test_features_ask_what_their_function_does(norm, dimensions):
    points = blobs(2, 400, dimensions)
    gaps = pdist(points, METRICS[norm])
    matrix = squareform(gaps * np.random.default_rng(0).uniform(1, 1.2, len(gaps)))
    for options in ({}, {"min_samples": 5}, {"threshold": 0.6}):
        function, features = bounds(points, norm)
        expected = asked(400, matrix, function, **options)
        assert asked(400, matrix, features, threads=2, **options) == expected
        if "threshold" not in options:
            assert asked(400, matrix, features, batch=9, **options) == expected


SERIES = np.random.default_rng(0).normal(size=(120, 50)).cumsum(axis=1)


def warped(radius):
    return squareform(dtw.distance_matrix_fast(SERIES, window=radius + 1, compact=True))


@pytest.mark.parametrize("radius", [0, 1, 5, 70])
@pytest.mark.filterwarnings("ignore:the bound rules out")
def test_envelopes_ask_what_their_function_does(radius):
    low = minimum_filter1d(SERIES, 2 * radius + 1, mode="nearest")
    high = maximum_filter1d(SERIES, 2 * radius + 1, mode="nearest")

    def lb_keogh(i, others):
        there = SERIES[others] - SERIES[others].clip(low[i], high[i])
        back = SERIES[i] - SERIES[i].clip(low[others], high[others])
        return np.maximum(np.linalg.norm(there, axis=1), np.linalg.norm(back, axis=1))

    for min_samples in (1, 3):
        expected = asked(120, warped(radius), lb_keogh, min_samples=min_samples)
        found = asked(120, warped(radius), umst.Envelopes(SERIES, radius), min_samples=min_samples)
        assert found == expected


@pytest.mark.parametrize("radius", [1, 5, 12])
def test_an_envelope_that_is_one_step_too_narrow_is_caught(radius):
    with pytest.raises(umst.AnswerError, match="below its lower bound"):
        asked(120, warped(radius), umst.Envelopes(SERIES, radius - 1))


@pytest.mark.parametrize("seed", range(20))
def test_a_difference_that_wraps_around_is_caught(seed):
    counts = np.random.default_rng(seed).integers(0, 30, (100, 1 + seed % 3), np.uint8)
    matrix = squareform(pdist(counts, "cityblock"))
    with pytest.raises(umst.AnswerError, match="below its lower bound"):
        asked(100, matrix, lambda i, others: np.abs(counts[others] - counts[i]).sum(axis=1))


def test_the_checks_take_no_more_calls_than_they_are_given():
    points = blobs(3)
    counts = [
        len(asked(150, squareform(pdist(points)), umst.Features(points), checks=checks))
        for checks in (0, 10, 48)
    ]
    assert counts[0] < counts[1] <= counts[0] + 10 < counts[2] <= counts[0] + 48


@pytest.mark.parametrize("min_samples", [1, 5])
def test_a_useless_bound_is_warned_of_early_and_a_good_one_is_not(min_samples):
    points, calls = blobs(4, 400), set()
    distance = once(squareform(pdist(points)), calls)
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        asked(400, squareform(pdist(points)), umst.Features(points), min_samples=min_samples)
        with pytest.raises(UserWarning, match="rules out so few"):
            umst.cluster(400, distance, lambda i, others: 0 * others, min_samples=min_samples)
    assert len(calls) < 400 * 399 / 2 / 20


def test_one_journal_serves_runs_with_other_settings(tmp_path):
    points, calls = blobs(5), set()
    matrix = squareform(pdist(points))
    options = {"journal": tmp_path / "journal", "journal_key": "blobs"}
    stopped = umst.cluster(150, once(matrix, calls), umst.Pivots(4), budget=200, **options)
    assert not stopped.certain and len(calls) == 200
    with ThreadPoolExecutor(4) as pool:
        for lower, more in [
            (umst.Pivots(4), {"executor": pool}),
            (umst.Features(points[:, :2]), {"min_samples": 5, "executor": pool}),
            (umst.Features(points), {"threshold": 1.0}),
        ]:
            found = umst.cluster(150, once(matrix, calls), lower, **options, **more)
            assert found.certain and len(found.answers) == len(calls)


def test_a_bound_of_short_floats_may_equal_its_distance():
    points = blobs(6).astype(np.float32)
    bound = umst.Features(points)
    assert umst.cluster(150, lambda i, j: np.linalg.norm(points[i] - points[j]), bound).certain


POINTS = blobs(0, 20)


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: umst.Features(POINTS[:, 0]), r"shape \(20,\)"),
        (lambda: umst.Features(POINTS[:, :0]), r"shape \(20, 0\)"),
        (lambda: umst.Features(POINTS, norm=3), "`norm` is 3"),
        (lambda: umst.Envelopes([[1, 2], [3]], 1), "no array"),
        (lambda: umst.cluster(21, max, umst.Features(POINTS)), "20 rows for 21 items"),
        (lambda: umst.cluster(2, max, umst.Features([[0], [np.nan]])), "item 1: feature 0 is NaN"),
        (lambda: umst.cluster(2, max, umst.Envelopes([[0], [np.inf]], 1)), "item 1: step 0 is inf"),
        (lambda: umst.cluster(2, max, umst.Pivots(1), min_samples=0), "`min_samples`"),
        (lambda: umst.cluster(2, max, umst.Pivots(1), threshold=np.nan), "`threshold`"),
        (lambda: umst.cluster(2, max, umst.Pivots(1), journal="unmade"), "`journal_key`"),
        (lambda: umst.cluster(2, max, umst.Pivots(1), threshold=1).genie(1), "needs the heights"),
        (lambda: umst.cluster(2, max, umst.Pivots(1)).genie(3), "from 1 to 2"),
    ],
)
def test_wrong_arguments_get_clear_errors(call, words):
    with pytest.raises(umst.InputError, match=words):
        call()


@pytest.mark.parametrize("min_samples", [1, 3])
@pytest.mark.parametrize("kind", ["features", "pivots", "function"])
def test_a_distance_at_the_threshold_joins_though_its_bound_is_rounded_up(kind, min_samples):
    places = np.arange(300) / 10
    lower = {
        "features": umst.Features(places[:, None]),
        "pivots": umst.Pivots(4),
        "function": lambda i, others: np.abs(places[others] - places[i]),
    }[kind]
    options = {"threshold": 0.1, "min_samples": min_samples}
    labels = umst.cluster(300, lambda i, j: (j - i) / 10, lower, **options).components()
    # With three samples, the two ends have too few neighbours.
    assert len(set(labels)) == min_samples


def test_short_floats_far_from_zero_get_no_wide_tolerance():
    bound = umst.Features(np.float32([[5e6], [5e6 + 2], [5e6 + 3]]))
    with pytest.raises(umst.AnswerError, match="below its lower bound"):
        umst.cluster(3, lambda i, j: {1: 2.0, 3: 1.0, 2: 0.7}[i + j], bound)
    points = blobs(6).astype(np.float32)
    found = umst.cluster(
        150, lambda i, j: np.linalg.norm(points[i] - points[j]), umst.Features(points)
    )
    assert set(found.forest.tolist()) <= set(found.answers.tolist())


def test_with_pivots_a_wrong_recalled_distance_can_be_corrected():
    matrix = squareform(pdist(blobs(1, 60)))
    right = umst.cluster(60, lambda i, j: matrix[i, j], umst.Pivots(3), checks=0)
    answers = right.answers.copy()
    answers["distance"][-1] = 1e-9
    i, j, _ = answers[-1].tolist()
    session = umst.ItemSession(60, umst.Pivots(3))
    session.recall(answers)
    with pytest.raises(umst.AnswerError, match="below its lower bound"):
        session.ask()
    session.tell(i, j, matrix[i, j])
    assert not session.ask()
    np.testing.assert_array_equal(session.clustering().linkage, right.linkage)
    np.testing.assert_array_equal(session.clustering().answers, right.answers)


def test_with_pivots_a_journal_of_other_items_is_named(tmp_path):
    own, other = (squareform(pdist(blobs(seed, 60))) for seed in (1, 2))
    options = {"journal": tmp_path / "kept", "journal_key": "careless"}
    umst.cluster(60, lambda i, j: other[i, j], umst.Features(blobs(2, 60)), **options)
    with pytest.raises(umst.JournalError, match="kept"):
        umst.cluster(60, lambda i, j: own[i, j], umst.Pivots(4), **options)
