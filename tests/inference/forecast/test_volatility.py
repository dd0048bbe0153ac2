import math

import numpy as np
import pytest
from scipy import stats

import urncore
from tests.series import analyze_moves, bouncing, clustered, directions
from urncore.inference.forecast import volatility as contests
from urncore.inference.forecast.volatility import run_contest


def test_a_block_is_forecast_from_whole_blocks_only_after_their_clear_lead():
    outcomes, by_move, by_block = np.random.default_rng(0).standard_normal(60), np.full(61, 4.0), np.ones(61)
    gains = stats.norm.logpdf(outcomes) - stats.norm.logpdf(outcomes, scale=2)
    blocks_lead = [gains[:t].sum() > 2 * np.linalg.norm(gains[:t]) for t in range(61)]
    assert (gains[:3].sum() > 0, blocks_lead[3]) == (True, False)
    found, on_blocks = contests._better_so_far(outcomes, by_move, by_block)
    assert (len(set(blocks_lead)), on_blocks) == (2, blocks_lead[-1])
    np.testing.assert_array_equal(found, np.where(blocks_lead, by_block, by_move))


def test_ewma_and_the_constant_on_blocks_equal_direct_sums_and_have_a_floor():
    changes = clustered(1003)
    contest, sums = run_contest(changes, 20, 15), changes[:1000].reshape(-1, 20).sum(axis=1)
    ewma = np.average(changes**2, weights=0.94 ** np.arange(1003)[::-1])
    assert contest.variances["constant_blocks"][-1] == pytest.approx(np.mean(sums[-15:] ** 2))
    assert (contest.next_move["ewma"], contest.next_move["urn"]) == pytest.approx(
        (ewma, np.mean(changes[700:1000] ** 2))
    )
    assert run_contest(np.resize([2.0, -2.0], 1000), 20, 15).variances["constant_blocks"][-1] == pytest.approx(0.4)


@pytest.mark.parametrize("block", [20.0, 5.0])
def test_the_fan_grows_as_a_power_from_one_moves_variance_to_the_blocks(block):
    contest = contests.VolatilityContest(np.empty(0), {"x": np.array([3 * block])}, {"x": 3.0}, {}, [], 0)
    spread = contest.spread_ahead("x", np.array([0.0, 10.0, 20.0]))
    assert spread**2 == pytest.approx([0, 3 * 10 ** math.log(block, 20), 3 * block], rel=0.005)


def test_the_urn_and_constant_volatility_equal_direct_sums():
    changes = directions(2000, 0.6) * np.abs(clustered(2000))
    contest = run_contest(changes, 20, 40)
    for block in (10, 57, 100):
        past = changes[20 * max(block - 40, 0) : 20 * block]
        posterior = analyze_moves(np.sign(past)).fit.posterior
        spread = np.trapezoid(posterior.density * urncore.variance(posterior.grid, 20), posterior.grid)
        assert contest.variances["urn"][block - 10] == pytest.approx(spread * np.mean(past**2), rel=1e-3)
        assert contest.variances["constant"][block - 10] == pytest.approx(20 * np.mean(past**2))
    outcomes = changes[200:].reshape(-1, 20).sum(axis=1)
    urn, constant = (stats.norm(0, np.sqrt(contest.variances[model][:-1])) for model in ("urn", "constant"))
    assert contest.record("urn").gain == pytest.approx(np.mean(urn.logpdf(outcomes) - constant.logpdf(outcomes)))
    assert contest.record("urn").coverage == np.mean(np.abs(outcomes) <= urn.ppf(0.95))


@pytest.mark.parametrize("known", [30, 61, 97, 120])
def test_no_model_sees_the_future(known):
    # Moves that bounce slightly keep the runs on moves and on blocks level, so that any look ahead tips the choice.
    earlier = clustered(10 * known) - 0.2 * np.roll(clustered(10 * known), 1)
    futures = (np.full(10, 30.0), 1e-3 * np.resize([1, -1], 10), np.ones(10))
    one, *others = (run_contest(np.r_[earlier, later], 10, 50) for later in futures)
    for other in others:
        for model, variances in one.variances.items():  # this includes the forecast of the block that differs
            np.testing.assert_allclose(variances[:-1], other.variances[model][:-1], rtol=1e-9)
        assert one.variances["constant"][-1] > other.variances["constant"][-1]


def test_garch_is_credited_only_with_forecasts_that_it_made():
    few_blocks = run_contest(np.diff(bouncing(1500)), 20, 250)
    assert (few_blocks.on_blocks["ewma"], few_blocks.on_blocks["garch"]) == (True, False)
    few_moves = run_contest(clustered(200), 2, 250)
    assert (few_moves.without_garch, few_moves.gains("garch")[:40].any()) == (40, False)
