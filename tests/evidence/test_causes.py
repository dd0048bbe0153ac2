import re

import numpy as np
import pandas as pd
import pytest

import urncore
from tests.series import (
    after,
    bouncing,
    codes,
    compounded,
    correlated_returns,
    directions,
    every,
)

NOISE = np.random.default_rng(4).standard_normal(12_600)


@pytest.mark.parametrize(
    ("series", "causes", "advice"),
    [
        (every(compounded(NOISE)[1:].reshape(-1, 21).mean(axis=1), "MS"), ["averaging"], "try period-end prices"),
        (every(np.round(3 + 0.005 * NOISE.cumsum(), 2)), ["rounding"], "Rounding can do this"),
        (every(1 + 2e-4 * NOISE, "min"), ["fixed_level"], "as a peg does"),
        (pd.Series(bouncing(12_600), after(np.abs(NOISE))), ["bounce"], "trade by trade is 1.[678] times too"),
        (pd.DataFrame({"bid": bouncing(5000), "ask": bouncing(5000) + 0.02}), [], "move by move is 1.[678] times too"),
        (
            every(compounded(correlated_returns(12_000, 0.07))),
            [],
            "^Typically .% of one trading day's change carries on into the next.$",
        ),
        (every(compounded(NOISE)), [], "like a random walk"),
    ],
    ids=["averages", "a rounded rate", "a peg", "trades", "quotes", "mild momentum", "a random walk"],
)
def test_the_mechanical_cause_is_named_with_what_follows(series, causes, advice):
    analysis = urncore.analyze(series)
    assert analysis.to_dict()["causes"] == causes
    assert re.search(advice, analysis.summary)


def hourly_power(amplitude, n=4800):
    return every(50 + amplitude * np.sin(np.arange(n) * np.pi / 12) + 2 * correlated_returns(n, 0.95), "h")


def test_a_daily_cycle_is_named_and_both_sides_of_the_chart_are_told():
    analysis = urncore.analyze(hourly_power(15))
    assert analysis.to_dict()["causes"] == ["cycle"]
    assert re.search(
        "^The prices follow a daily cycle.*one hour's change carries on.*Over . hours.*is undone", analysis.summary
    )
    assert "cycle" not in urncore.analyze(hourly_power(15), sample="1d").to_dict()["causes"]
    assert "cycle" not in urncore.analyze(hourly_power(0.5)).to_dict()["causes"]


@pytest.mark.parametrize("rows", [2, 5, 12])
def test_short_spikes_on_a_random_walk_are_no_peg(rows):
    rng = np.random.default_rng(rows)
    leaps = np.convolve(200 * directions(8000) * (rng.random(8000) < 0.01), np.ones(rows))[:8000]
    analysis = urncore.analyze(190 + 0.01 * (NOISE[:8000].cumsum() + leaps))
    assert (analysis.verdict, "fixed_level" in analysis.evidence.causes) == ("reversal", False)


@pytest.mark.parametrize(("unit", "mean_pause"), [("min", 3), ("min", 100), ("s", 0.2)])
def test_a_clock_that_is_coarser_than_the_trades_is_no_suspect(unit, mean_pause):
    times = after(np.random.default_rng(0).exponential(mean_pause, 4000)).floor(unit)
    analysis = urncore.analyze(pd.Series(bouncing(4000), times))
    assert (analysis.evidence.causes[0], codes(analysis) & {"shared_timestamps"}) == ("bounce", set())


@pytest.mark.parametrize(("step", "causes"), [("5min", ("bounce",)), ("6min", ())])
def test_bars_of_up_to_five_minutes_can_bounce(step, causes):
    assert urncore.analyze(every(bouncing(3000), step)).evidence.causes == causes


@pytest.mark.parametrize(("step", "found"), [("12h", True), ("16h", False)])
def test_a_cycle_needs_two_bars_a_day(step, found):
    series = every(compounded(NOISE[:3000]), step)
    assert ("cycle" in urncore.analyze(series + series.index.hour).evidence.causes) == found


def test_a_cycle_is_found_in_bars_whose_times_jitter():
    series = hourly_power(15, 720)
    series.index += pd.to_timedelta(np.random.default_rng(0).integers(60, 180, 720), "s")
    assert urncore.analyze(series).evidence.causes == ("cycle",)


@pytest.mark.parametrize(("width", "step", "peg"), [(0.3, "h", True), (15, "h", False), (0.3, "s", False)])
def test_only_a_narrow_level_that_lasts_is_called_a_peg(width, step, peg):
    summary = urncore.analyze(every(100 + width * NOISE[:2000], step)).summary
    assert ("about the same level" in summary, "peg" in summary) == (not peg, peg)


@pytest.mark.parametrize(("leap", "blamed"), [(2, True), (40, False)])
def test_rounding_is_blamed_only_where_moves_of_one_tick_can_account_for_the_reversal(leap, blamed):
    rng = np.random.default_rng(1)
    flicker = leap * np.repeat(rng.random(4000) < 0.15, 2) * np.tile([1, 0], 4000)
    analysis = urncore.analyze(every(50 + 0.01 * (directions(8000, 0.4).cumsum() + flicker)))
    assert (analysis.verdict, "rounding" in analysis.evidence.causes) == ("reversal", blamed)


@pytest.mark.parametrize("filled_share", [0.15, 0.5])
def test_gaps_filled_with_straight_lines_are_named(filled_share):
    prices = every(compounded(NOISE[:6000]))
    prices[(np.arange(6001) < filled_share * 6000) & (np.arange(6001) % 30 > 0)] = np.nan
    analysis = urncore.analyze(prices.interpolate().round(4))
    assert (analysis.verdict, analysis.evidence.causes) == ("momentum", ("averaging",))
    assert "filled gaps" in analysis.summary
