import numpy as np
import pytest
from scipy import stats

from tests.series import directions, prices_of
from urncore.inference.kappa.measures import block_histogram, ensemble_autocorrelation, ensemble_histogram, match
from urncore.prices.ticks import to_ticks


def test_a_blocks_share_has_its_binomial_spread():
    found = block_histogram(np.array([10, 60, 30]))
    assert (found.x.tolist(), found.mean.tolist()) == ([-2, 0, 2], [0.1, 0.6, 0.3])
    np.testing.assert_allclose(found.sd, stats.binom.std(100, found.mean) / 100)


def test_the_distance_is_total_variation_less_what_sampling_alone_gives():
    model = stats.binom.pmf(np.arange(7), 6, 0.5)
    by_chance = np.abs(np.random.default_rng(0).multinomial(900, model, 20_000) / 900 - model).sum(axis=1).mean() / 2
    counts = np.round(900 * np.roll(model, 1))
    assert match(counts, model).distance == pytest.approx(np.abs(counts / 900 - model).sum() / 2 - by_chance, abs=0.002)


@pytest.mark.parametrize(
    ("counts", "close"), [([60, 40], True), ([66, 34], False), ([5400, 4600], True), ([5700, 4300], False)]
)
def test_few_blocks_may_miss_by_more(counts, close):
    assert match(np.array(counts), np.array([0.5, 0.5])).close == close


def test_an_ensemble_has_as_many_windows_as_there_are_whole_blocks():
    walk = np.r_[0, np.cumsum(directions(3 * 6 - 1))]
    halves = 200 * ensemble_histogram(walk, 6, "random", 0).mean
    np.testing.assert_allclose(halves, np.round(halves))


def test_ensembles_measure_coin_flips_with_the_spread_of_their_disjoint_blocks():
    ticks = to_ticks(prices_of(directions(100_000)))
    histogram, fair = ensemble_histogram(ticks.walk, 20, "random", 0), stats.binom.pmf(np.arange(21), 20, 0.5)
    np.testing.assert_allclose(histogram.mean, fair, atol=0.01)
    np.testing.assert_allclose(histogram.sd[6:15], np.sqrt(fair * (1 - fair) / 5000)[6:15], rtol=0.25)
    correlation = ensemble_autocorrelation(ticks.walk, 20, 5, "random", 0)
    np.testing.assert_allclose(correlation.mean, np.sqrt(5 / (5 + np.arange(1, 16))), atol=0.02)
    assert correlation.x.tolist() == list(range(1, 16))
