import math

import numpy as np
import pytest
from scipy.stats import chisquare, geom

import urncore
from tests.series import net_mean
from urncore.model.market import RANGES


def ticks(**recipe):
    return np.diff(urncore.simulate_prices(**{"n_moves": 60_000} | recipe).to_numpy()) / 0.25


def test_each_direction_has_the_mean_that_the_net_model_gives_it():
    parameters, steps = (0.45, -0.3, 0.2), ticks(kappa=0.45, n_steps=4, persistence=-0.3, drift=0.2, n_moves=400_000)
    blocks = steps.reshape(-1, 4)
    x = (blocks.cumsum(axis=1) - blocks).ravel()
    for state in {*zip(x[1:], steps[:-1], strict=True)}:
        following = steps[1:][(x[1:] == state[0]) & (steps[:-1] == state[1])]
        assert following.mean() == pytest.approx(net_mean(*state, 4, *parameters), abs=4 / len(following) ** 0.5)


def test_sizes_are_geometric_and_spells_keep_their_mean():
    counts = np.bincount(np.minimum(np.abs(ticks(jump_size=2.5)), 8).astype(int))[1:]
    assert chisquare(counts, 60_000 * np.append(geom.pmf(range(1, 8), 0.4), geom.sf(7, 0.4))).pvalue > 0.01
    sizes = np.abs(ticks(jump_size=4, clustering=1, n_moves=1_000_000))
    assert (sizes.mean() == pytest.approx(4, rel=0.06), np.corrcoef(sizes[50:], sizes[:-50])[0, 1] > 0.1) == (
        True,
        True,
    )


def test_each_price_is_at_the_bid_or_the_ask():
    bids, trades = (urncore.simulate_prices(spread=spread) for spread in (0, 3))
    assert (trades - bids).value_counts(normalize=True).to_dict() == pytest.approx({0: 0.5, 0.75: 0.5}, abs=0.02)


def test_the_random_numbers_stay_when_the_recipe_changes_and_change_with_the_seed():
    plain = ticks(kappa=0.2)
    np.testing.assert_array_equal(np.sign(ticks(kappa=0.2, jump_size=3, clustering=0.5)), plain)
    np.testing.assert_array_equal(ticks(jump_size=3, spread=2, n_moves=500), ticks(jump_size=3, spread=2)[:500])
    assert np.mean(ticks(kappa=0.21) == plain) > 0.99
    assert np.mean(ticks(kappa=0.2, seed=1) == plain) < 0.52


def test_prices_stay_positive_and_on_the_grid_and_are_labelled():
    prices = urncore.simulate_prices(drift=-1, jump_size=1000, n_moves=5000)
    assert (len(prices), prices.min() > 0, (prices % 0.25).max()) == (5001, True, 0)
    analysis = urncore.analyze(urncore.simulate_prices(n_moves=500))
    assert "These prices are simulated." in analysis.to_dict()["input"]["notes"]
    assert all("simulated" in figure.layout.title.text for figure in urncore.figures(analysis).values())


@pytest.mark.parametrize("name", RANGES)
def test_a_value_out_of_range_is_told_the_range(name):
    low, high, whole = RANGES[name]
    for value in (low - 1, high + 1, math.nan, "1", True, *([low + 0.5] if whole else [])):
        with pytest.raises(urncore.InputError, match=f"{name} must be a .*number from {low:,} to {high:,}"):
            urncore.simulate_prices(**{name: value})
    assert len(urncore.simulate_prices(**{"n_moves": 10, name: low})) in (2, 11)
