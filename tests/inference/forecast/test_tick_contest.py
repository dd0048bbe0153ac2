from itertools import pairwise, product

import numpy as np
import pytest

import urncore
from tests.series import analyze_moves, directions, jumps, prices_of
from urncore.inference.forecast import tick_contest

pytestmark = pytest.mark.usefixtures("without_calls", "without_volatility")


def test_changing_later_prices_changes_no_earlier_forecast():
    earlier = directions(6000, 0.55)
    one, other = (
        urncore.forecast(prices_of([*earlier, *later]), window=100).backtest
        for later in (directions(4000, 0.9, 1), jumps(900, 0.2, 2))
    )
    scored = 6000 // 20 - 10
    for model in tick_contest.MODELS:
        np.testing.assert_allclose(one.scores[model].log_score[:scored], other.scores[model].log_score[:scored], 1e-12)
    # This includes the estimate that predicts the first changed block.
    np.testing.assert_allclose(one.kappa[:, : scored + 1], other.kappa[:, : scored + 1], atol=1e-12)
    assert abs(one.kappa[0, scored + 50] - other.kappa[0, scored + 50]) > 0.05


def test_each_forecast_is_a_fit_of_the_window_before_it(monkeypatch):
    monkeypatch.setattr(tick_contest, "BATCH", 38)  # the last batch then holds only the estimate after the last block
    moves = directions(4000, 0.6)
    result = urncore.forecast(prices_of(moves), window=50).backtest
    assert result.kappa.shape == (3, 191)
    for block in (10, 49, 84, 199):
        posterior = analyze_moves(moves[20 * max(block - 50, 0) : 20 * block]).fit.posterior
        assert result.kappa[:, block - 10] == pytest.approx([posterior.mean, *posterior.interval], abs=1e-3)
        outcome = (moves[20 * block : 20 * block + 20].sum() + 20) // 2
        chance = np.trapezoid(posterior.density * urncore.pmf(posterior.grid, 20)[:, outcome], posterior.grid)
        assert result.scores["urn"].log_score[block - 10] == pytest.approx(np.log(chance), abs=1e-3)


def test_the_rivals_equal_direct_sums():
    sums = directions(600, 0.7).reshape(-1, 6).sum(axis=1)
    contest, bins = tick_contest.walk_forward(sums, 6, 30), (sums + 6) // 2
    counts, fair = np.bincount(bins[40:70], minlength=7), urncore.pmf(0, 6)
    smoothed = (counts + 10 * fair + 1 / 7) / 41
    chances = tick_contest.persistent_pmf(np.linspace(0, 1, 2001)[1:-1], 6)
    persistent = np.average(chances, axis=0, weights=np.prod(chances**counts, axis=1))
    for model, pmf in (("histogram", smoothed), ("persistent", persistent), ("bernoulli", fair)):
        assert contest.gains(model)[60] == pytest.approx(np.log(pmf / fair)[bins[70]], abs=1e-4)
        inside = (pmf.cumsum() > 0.05) & (pmf.cumsum() - pmf < 0.95)
        assert contest.scores[model].held[60] == inside[bins[70]]
    spread = contest.last_posterior @ urncore.variance(tick_contest.KAPPAS, 6)
    assert tick_contest.predictive_variances(sums, 6, 30)[-1] == pytest.approx(spread)


def test_a_very_long_series_is_cut_to_its_latest_blocks():
    assert [tick_contest.first_block(*case) for case in ((1000, 20), (12_000_000, 20), (30_000_000, 100))] == [
        0,
        100_000,
        100_000,
    ]


def test_the_persistent_walk_equals_enumeration():
    expected = np.zeros(8)
    for steps in product((0, 1), repeat=7):
        expected[sum(steps)] += 0.5 * np.prod([0.7 if a == b else 0.3 for a, b in pairwise(steps)])
    np.testing.assert_allclose(tick_contest.persistent_pmf(np.array([0.7]), 7)[0], expected)


def test_on_an_urn_series_the_gain_approaches_the_divergence_from_bernoulli():
    result = urncore.forecast(prices_of(urncore.simulate(0.4, 20, 60_000).ravel()))
    assert result.to_dict()["log_score_gain"]["urn"] == pytest.approx(0.253, abs=0.01)
    cumulative = urncore.pmf(0.4, 20).cumsum()
    low, high = np.searchsorted(cumulative, [0.05, 0.95])
    # An estimate of κ a little too low gives the range that is one place narrower at each end.
    narrower, true = cumulative[high - 1] - cumulative[low], cumulative[high] - cumulative[low - 1]
    assert max(narrower, 0.9) < result.records["urn"].coverage < true
    ticks = 2 * np.array([low, high]) - 20
    following = result.to_dict()["next_block"]
    assert following["range_90"] == pytest.approx(following["start"] + 0.25 * ticks, abs=0.5)


@pytest.mark.parametrize(
    ("moves", "best", "phrase"),
    [
        (directions(40_000), None, "No model predicted"),
        (directions(40_000, 0.15), "persistent", "the urn gained less"),
        (directions(500), None, "too little data"),
    ],
)
def test_the_sentence_names_the_winner(moves, best, phrase):
    result = urncore.forecast(prices_of(moves))
    assert (result.to_dict()["best_model"], phrase in result.summary) == (best, True)


def test_coin_flips_give_no_gain_and_jumps_give_one_that_is_explained():
    assert -0.01 < urncore.forecast(prices_of(directions(100_000))).records["urn"].gain < 0.001
    assert "only from move sizes" in urncore.forecast(prices_of(jumps(20_000))).summary
