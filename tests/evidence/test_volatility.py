import json
import math
from functools import partial

import numpy as np
import pandas as pd
import pytest
from scipy import stats
from scipy.optimize import minimize

import urncore
from tests.series import bouncing, clustered, compounded, csv_of, directions, every, jumps, prices_of
from urncore.examples import EXAMPLES
from urncore.inference.forecast import rolling_kappa
from urncore.report.text import forecast_text

pytestmark = pytest.mark.usefixtures("without_calls")


def volatility(prices, **options):
    return urncore.forecast(prices, **options).to_dict()["volatility"]


def test_a_failed_garch_fit_is_reported(monkeypatch):
    monkeypatch.setattr("scipy.optimize.minimize", partial(minimize, options={"maxiter": 1}))
    result = urncore.forecast(compounded(clustered(2000)))
    (warning,) = result.to_dict()["warnings"]
    fits = len(result.volatility.contest.garch_fits)
    assert (warning["code"], warning["message"].startswith(f"{fits} of {fits} GARCH fits")) == ("garch_failed", True)
    assert "did not converge" in forecast_text(result)


@pytest.mark.parametrize(
    ("name", "winners", "phrases"),
    [
        ("sp500", {"ewma", "garch"}, ["The urn does not clearly follow"]),
        ("clusters", {"ewma", "garch"}, ["The urn does not clearly follow"]),
        ("urn", {"urn"}, ["run the same way", "on whole blocks", "looks steady"]),
        ("bounce", {"ewma", "garch"}, ["bid-ask bounce"]),
        ("coin", {None}, ["no model clearly"]),
        ("jumps", {None}, ["no model clearly"]),  # in ticks, the urn gains from the split jumps
    ],
)
def test_each_example_has_the_winner_that_its_making_implies(name, winners, phrases):
    result = volatility(EXAMPLES[name].file)
    assert result["best_model"] in winners
    assert [phrase for phrase in phrases if phrase not in result["summary"]] == []


def test_on_an_urn_walk_the_gain_is_that_of_knowing_the_true_variance(usual_garch):
    ratio = urncore.variance(0.4, 20) / 20
    result = volatility(prices_of(urncore.simulate(0.4, 20, 8000).ravel(), 0.01))
    assert result["log_score_gain"]["urn"] == pytest.approx((ratio - 1 - math.log(ratio)) / 2, abs=0.02)


def test_the_range_is_in_returns_where_prices_are_positive_and_otherwise_in_prices():
    returns = np.random.default_rng(0).standard_normal(8000)
    prices = compounded(returns)
    low, high = volatility(prices)["range_90"]
    assert (low * high, math.log(high / prices[-1])) == pytest.approx(
        (prices[-1] ** 2, 0.01 * 1.645 * 20**0.5), rel=0.1
    )
    prices = np.cumsum(returns) - 1
    assert np.subtract(volatility(prices)["range_90"], prices[-1]) == pytest.approx([-7.36, 7.36], rel=0.15)


def test_one_wild_block_is_named_and_makes_no_winner(usual_garch):
    returns = np.random.default_rng(1).standard_normal(4000)
    returns[1998:2000], returns[2000:2020] = (8, -8), 3
    result = volatility(compounded(returns))
    assert (result["best_model"], "one wild block, ending at row 2,021" in result["summary"]) == (None, True)


def test_too_few_moves_name_the_n_that_would_do(usual_garch):
    result = volatility(prices_of(jumps(450)))
    assert (result["range_90"], result["log_score_gain"], "N = 15 would do" in result["summary"]) == (None, {}, True)
    assert volatility(prices_of(jumps(450)), n_steps=15)["n_forecasts"] == 20


@pytest.mark.parametrize(
    "prices",
    [
        np.resize([1.0, 2.0], 3000),
        np.arange(3000.0) % 2999,
        np.r_[prices_of(jumps(1500)), 1e29, prices_of(jumps(1500))],
        1e-25 * prices_of(jumps(3000)),
        np.r_[np.resize([0, 1e-200], 900), prices_of(jumps(900))],
    ],
    ids=["alternating", "rising but once", "a huge print", "tiny", "vanishing"],
)
def test_degenerate_prices_give_finite_json(prices):
    assert (
        json.loads(json.dumps(volatility(prices, drop_bad_prints=False, drop_zeros=False), allow_nan=False))[
            "n_forecasts"
        ]
        > 0
    )


def test_only_the_latest_blocks_of_a_very_long_series_are_used(monkeypatch, usual_garch):
    prices = prices_of(directions(6000, 0.6))
    alone = urncore.forecast(prices[-2001:])
    monkeypatch.setattr(rolling_kappa, "MOST_BLOCKS", 100)
    result = urncore.forecast(prices)
    assert result.volatility.records == alone.volatility.records
    np.testing.assert_array_equal(result.kappa_through_time()[0], alone.kappa_through_time()[0] + 4000)


@pytest.mark.parametrize(
    ("prices", "cause"),
    [(bouncing(10_000), "bounce"), (compounded(0.4 + np.random.default_rng(0).standard_normal(6000)), "for drift")],
)
def test_a_gain_that_a_constant_on_whole_blocks_has_too_does_not_support_the_paper(prices, cause, usual_garch):
    result = volatility(prices)
    assert (result["paper_claim"], cause in result["summary"], result["clusters"]) == ("scale_only", True, False)
    assert result["log_score_gain"]["constant_blocks"] > result["log_score_gain"]["urn"] - 0.02


def test_the_claim_is_supported_where_the_urn_beats_both_constants(usual_garch):
    # In a short window, ten sums of directions tell more than ten sums with rare huge moves in them.
    rng = np.random.default_rng(0)
    moves = urncore.simulate(0.5, 20, 3000).ravel() * rng.lognormal(0, 0.4, 60_000)
    assert volatility(prices_of(moves, 0.01), window=10)["paper_claim"] == "supported"


@pytest.mark.parametrize(("at", "ratio"), [(300, 4), (3985, 1.5), (900, 0.1)])
def test_a_split_changes_neither_the_scores_nor_the_range(at, ratio, usual_garch):
    returns, days = np.random.default_rng(2).standard_normal(4000), pd.bdate_range("2001", periods=4001)
    prices = compounded(returns) / np.where(np.arange(4001) < at, 1, ratio)
    found, clean = volatility(pd.Series(prices, days)), volatility(compounded(returns) / ratio)
    assert found["log_score_gain"] == pytest.approx(clean["log_score_gain"], abs=1e-4)
    assert found["range_90"] == pytest.approx(clean["range_90"])


def test_a_contest_too_short_to_tell_names_the_winner_of_a_shorter_block():
    prices = compounded(clustered(1500, seed=0))
    result = urncore.forecast(prices)
    shorter = result.to_dict()["volatility"]["shorter_block"]
    assert (result.volatility.clusters, result.volatility.best_model) == (True, None)
    assert result.headline.startswith(f"Over {shorter['n_steps']} moves, ")
    again = volatility(prices, n_steps=shorter["n_steps"])
    assert (again["best_model"], again["shorter_block"]) == (shorter["best_model"], None)


def test_a_file_of_returns_gets_its_range_as_a_return(usual_garch):
    returns = 0.01 * clustered(3000) + 0.002
    low, high = volatility(csv_of("return", zip(returns)).encode(), values="returns")["range_90"]
    assert (low, high) == pytest.approx((-high, 1.645 * 0.01 * 20**0.5), rel=0.5)


def test_one_price_below_zero_leaves_the_contest_in_returns(usual_garch):
    prices = compounded(clustered(4000))
    found, clean = volatility(np.insert(prices, 2000, -37), drop_bad_prints=False), volatility(prices)
    assert (found["log_score_gain"], found["range_90"]) == (clean["log_score_gain"], clean["range_90"])
    assert "1 price at or below zero (row 2,001)" in found["summary"]


def test_a_voided_series_has_no_winner(usual_garch):
    result = volatility(prices_of(jumps(3000)) + 900 * (np.arange(3001) % 2))
    assert (result["best_model"], result["paper_claim"]) == (None, None)


def test_the_range_comes_from_the_best_of_all_five_models(usual_garch):
    result = volatility(prices_of(directions(8000, 0.85)))
    gains = result["log_score_gain"]
    assert result["range_model"] == max(gains, key=gains.get) == "constant_blocks"


def test_the_range_is_the_leaders_normal_interval(usual_garch):
    for prices, to_change in ((compounded(clustered(1000)), np.log), (clustered(1000).cumsum() - 1, np.asarray)):
        found = urncore.forecast(prices).volatility
        expected = stats.norm.interval(0.9, to_change(prices[-1]), np.sqrt(found.contest.variances[found.leader][-1]))
        assert to_change(found.range_90) == pytest.approx(expected)
        assert found.rows.tolist() == list(range(220, len(prices), 20))


@pytest.mark.parametrize("seed", range(4))
def test_a_steady_volatilitys_range_does_not_turn_on_where_the_blocks_start(seed, usual_garch, without_calls):
    prices = compounded(np.random.default_rng(seed).standard_normal(3000))
    found = [volatility(prices[first:]) for first in range(0, 20, 2)]
    widths = [np.log(each["range_90"][1] / each["range_90"][0]) / (2 * 1.645 * 0.01 * 20**0.5) for each in found]
    assert widths == pytest.approx([1] * 10, abs=0.15)


@pytest.mark.parametrize(("name", "best"), [("jumps", None), ("sp500", "ewma")])
def test_the_results_best_model_and_summary_are_the_pages(name, best):
    result = urncore.forecast(EXAMPLES[name].file)
    found = result.to_dict()
    assert (result.best_model, found["volatility"]["summary"]) == (best, f"{result.headline}. {result.summary}")
    assert found["volatility"]["winners"] == (["ewma", "garch"] if best else [])


@pytest.mark.parametrize("clock", ["dates", "times of day", "none"])
def test_a_table_through_time_is_by_the_files_own_clock_or_lines(clock, usual_garch):
    prices = every(prices_of(jumps(800)), "min")
    stamps = {"dates": prices.index.astype(str), "times of day": prices.index.strftime("%H:%M:%S"), "none": [""] * 801}
    found = urncore.tables(urncore.forecast(csv_of("time,price", zip(stamps[clock], prices, strict=True)).encode()))
    assert str(found["volatility"].x.iloc[-1]) == (stamps[clock][-1] or "802")
    assert str(found["dates"].start[0]) == (stamps[clock][0] or "2")
