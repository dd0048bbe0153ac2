import numpy as np
import pytest
from scipy import stats

from tests.series import clustered
from urncore.inference.forecast.clustering import clusters


def by_loop(changes):
    """z, and the swing as a share of the mean size."""
    sizes = np.minimum(np.abs(changes), np.quantile(np.abs(changes), 0.95))
    centred, average, earlier = sizes - sizes.mean(), 0.0, []
    for size in centred[:-2]:
        earlier.append(average)  # of the sizes three or more moves before the one that it is set against
        average = 0.9 * average + 0.1 * size
    products = centred[2:] * earlier
    return products.sum() / np.linalg.norm(products), products.mean() / np.sqrt(
        np.mean(np.square(earlier))
    ) / sizes.mean()


def test_the_decision_equals_a_plain_loop_on_series_near_its_threshold():
    series = [clustered(250, seed) for seed in range(150)]
    expected = [z > stats.norm.isf(0.01) and swing > 0.05 for z, swing in map(by_loop, series)]
    assert (30 < sum(expected) < 120, list(map(clusters, series))) == (True, expected)


@pytest.mark.parametrize(("swing", "found"), [(0.08, False), (0.13, True)])
def test_a_slight_swing_is_no_clustering_however_clear(swing, found):
    changes = np.random.default_rng(0).standard_normal(60_000) * np.repeat(1 + swing * np.resize([1, -1], 60), 1000)
    z, share = by_loop(changes)
    assert (z > 5, share > 0.05, clusters(changes)) == (True, found, found)


def test_sizes_that_are_tied_only_to_the_next_two_are_no_clustering():
    assert not clusters(np.repeat(np.random.default_rng(0).standard_normal(5000), 3))


def test_clustering_is_rarely_found_without_it():
    assert sum(clusters(np.random.default_rng(seed).standard_t(4, 1500)) for seed in range(200)) <= 5
    assert sum(clusters(clustered(1500, seed)) for seed in range(20)) == 20
