import numpy as np
import pandas as pd
import pytest

import urncore
from tests.series import bouncing, compounded, correlated_returns, directions, prices_of
from urncore.examples import EXAMPLES


def test_the_parts_of_the_series_end_at_their_last_moves_rows():
    evidence = urncore.analyze(np.repeat(prices_of(directions(400)), 2)).evidence
    assert evidence.edges == {0: 0, 100: 200, 200: 400, 300: 600, 400: 800}


@pytest.mark.parametrize("rho", [-0.3, 0.2])
def test_two_wild_moves_leave_the_figure_as_it_is(rho):
    returns = correlated_returns(10_000, rho) / 10
    wild = returns + np.r_[np.zeros(5000), 15, 12, np.zeros(4998)]
    figures = [urncore.analyze(compounded(each)).evidence.profile.scales[0].correlation for each in (returns, wild)]
    assert np.corrcoef(wild[1:], wild[:-1])[0, 1] > rho + 0.15
    assert figures == pytest.approx([rho, rho], abs=0.035)


def test_six_wild_rows_leave_the_volatility_factor_as_it_is():
    prices = bouncing(20_000)
    prices[1000::3500] += 0.9
    result = urncore.analyze(prices, drop_bad_prints=False).to_dict()
    assert result["checks"]["prices"]["volatility_factor"] == pytest.approx(3**0.5, rel=0.08)  # by Roll's model


@pytest.mark.parametrize("seed", range(4))
def test_one_wild_spell_is_no_fixed_level(seed):
    prices = bouncing(8000, seed=seed)
    prices[3000:3300] += correlated_returns(300, 0.9, seed)
    assert "fixed_level" not in urncore.analyze(prices).evidence.causes


@pytest.mark.parametrize(("size", "pull"), [(0.5, 0.3), (0.4, 0.7), (0.2, 0.9)])
def test_a_pull_is_found_however_widely_the_prices_swing(size, pull):
    logs = correlated_returns(1500, pull)
    wide, narrow = (urncore.analyze(20 * np.exp(each * logs)).evidence.checks.prices for each in (size, size / 100))
    assert (wide.verdict, wide.z) == ("reversal", pytest.approx(narrow.z))


def test_the_vix_is_pulled_back():
    assert urncore.analyze(EXAMPLES["vix"].file).verdict == "reversal"


UNTESTABLE = {
    "mixed_series": np.ravel([prices_of(directions(900)), 3 * prices_of(directions(900, seed=1))], order="F"),
    "nothing_to_test": np.arange(1.0, 900),
    "not_prices": correlated_returns(900, 0),
    "unlike_prices": pd.DataFrame({"Date": pd.date_range("2020", periods=901), "Volume": prices_of(directions(900))}),
}


@pytest.mark.parametrize("code", UNTESTABLE)
def test_what_is_not_one_instruments_prices_gets_no_verdict_kappa_gain_or_range(code):
    options = {"values": "prices"}
    fit = urncore.analyze(UNTESTABLE[code], mcmc=True, cross_check=True, **options).to_dict()
    assert (fit["verdict"], [each["code"] for each in fit["warnings"]]) == ("untestable", [code])
    assert (fit["fits"], fit["net_fit"], fit["kappas"], fit["lo_mackinlay"]) == ({}, None, None, None)
    assert [fit["checks"]["prices"][key] for key in ("verdict", "p_value", "horizons")] == ["untestable", None, []]
    forecast = urncore.forecast(UNTESTABLE[code], **options).to_dict()
    assert (forecast["direction"], forecast["volatility"]["range_90"]) == (None, None)
    (row,) = urncore.compare([UNTESTABLE[code]], **options).itertuples()
    assert (row.verdict, np.isnan(row.p_value), np.isnan(row.net_kappa)) == ("untestable", True, True)
