import re

import numpy as np
import pandas as pd
import pytest

import urncore
from tests.series import (
    after,
    analyze_moves,
    bouncing,
    codes,
    compounded,
    correlated_returns,
    directions,
    every,
    jumps,
    prices_of,
)
from urncore.charts.verdict import horizon_chart
from urncore.examples import EXAMPLES
from urncore.words.horizons import duration, length
from urncore.words.quantities import format_odds, format_p
from urncore.words.stretches import stretch_choices
from urncore.words.verdict import headline


def dated(moves, times):
    return pd.Series(prices_of(moves), times[: len(moves) + 1])


def undone_by_size(n):
    """Small moves go on and large ones turn back: reversal at two moves, with as many turns as coin flips have."""
    steps = directions(n)
    return steps * np.append(1, np.where(steps[1:] != steps[:-1], 2, 1))


def note_on_kappa(analysis):
    return " ".join(caution.message for caution in analysis.cautions("kappa"))


@pytest.mark.parametrize(
    ("name", "verdict", "phrase", "on_kappa"),
    [
        ("sp500", "no_memory", "lean towards reversal", "it has no drift"),
        ("urn", "momentum", "further than coin flips would", ""),
        ("coin", "no_memory", "like a random walk", ""),
        ("jumps", "no_memory", "like a random walk", "without any memory"),
        ("bounce", "reversal", "Bid-ask bounce can do this", "narrower than any κ"),
        ("wti_monthly", "momentum", "try period-end prices", "misses the histogram"),
    ],
)
def test_each_example_teaches_its_lesson_in_three_sentences(name, verdict, phrase, on_kappa):
    analysis = urncore.analyze(EXAMPLES[name].load())
    assert (analysis.verdict, analysis.cautions("alarm")) == (verdict, [])
    assert phrase in analysis.summary
    assert len(re.findall(r"\.( |$)", analysis.summary)) <= 3
    assert on_kappa in note_on_kappa(analysis) if on_kappa else not note_on_kappa(analysis)
    assert ("These prices are simulated." in analysis.to_dict()["input"]["notes"]) == (
        name not in ("sp500", "wti_monthly")
    )


@pytest.mark.parametrize(
    ("times", "phrase", "seconds", "bounce"),
    [
        (pd.bdate_range("2001", periods=3001), "2 trading days", None, False),
        (pd.date_range("2001", periods=3001), "2 days", 2 * 86_400, False),
        (pd.date_range("1750", periods=3001, freq="MS"), "2 months", 61 * 86_400, False),
        (pd.date_range("2001", periods=3001, freq="5min"), "10 minutes", 600, True),
        (after([1, 9] * 1501), "2 price changes (about 10 seconds)", 10, True),
    ],
)
def test_horizons_are_in_the_files_own_units(times, phrase, seconds, bounce):
    analysis = urncore.analyze(dated(directions(3000, 0.3), times))
    pace = analysis.evidence.pace
    assert (length(pace.spans[2], pace), "bounce" in analysis.summary) == (phrase, bounce)
    assert seconds in (None, analysis.to_dict()["checks"]["prices"]["horizons"][0]["seconds"])


def test_a_trend_under_the_bounce_is_reported():
    rng = np.random.default_rng(0)
    lean = np.repeat(rng.choice([0.4, 0.6], 60), 500)
    mid = np.cumsum(np.where(rng.random(30_000) < lean, 1, -1) * (rng.random(30_000) < 0.3))
    analysis = urncore.analyze(5000 + mid + rng.integers(2, size=30_000))
    assert (analysis.verdict, bool(re.search("but over .* prices trend", analysis.summary))) == ("reversal", True)


def test_fills_of_one_order_are_retested_and_sampling_mends_them():
    moves = np.repeat(directions(1500), 3)
    series = dated(moves, after([5, *[5, 0, 0] * 1500]))
    analysis = urncore.analyze(series)
    assert headline(analysis.evidence) == "These prices seem to trend"
    assert "With one price for each timestamp, no memory is detected" in analysis.summary
    ((remedy,),) = [caution.remedies for caution in analysis.cautions("alarm")]
    mended = urncore.analyze(series, **{remedy.option: remedy.value})
    assert (mended.verdict, "shared_timestamps" in codes(mended)) == ("no_memory", False)
    assert "shared_timestamps" not in codes(urncore.analyze(dated(moves, after([5] * 4501))))


@pytest.mark.parametrize(
    ("code", "value", "repeat", "truth"),
    [("zero_prices", 0, 0.56, "they trend"), ("bad_prints", 5200, 0.5, "no memory is detected")],
)
def test_suspect_prices_are_an_alarm_only_where_they_change_the_verdict(code, value, repeat, truth):
    clean = prices_of(directions(16_000, repeat))
    few, many = (urncore.analyze(np.insert(clean, np.arange(150, 16_000, step), value)) for step in (9000, 400))
    assert ([c.code for c in few.cautions("note")], few.cautions("alarm")) == ([code], [])
    assert [c.code for c in many.cautions("alarm")] == [code]
    assert re.search(f"Without the .*, {truth}", many.summary)


def test_a_void_verdict_makes_no_claim():
    analysis = urncore.analyze(prices_of(jumps(1000)) + 900 * (np.arange(1001) % 2))
    assert (headline(analysis.evidence), "%" in analysis.summary) == ("Check the data first", False)


def test_drift_is_not_called_memory_and_has_no_remedy():
    analysis = analyze_moves(np.where(np.random.default_rng(1).random(20_000) < 0.6, 1, -1))
    assert (analysis.verdict, analysis.fit.posterior.interval[0] > 0) == ("no_memory", True)
    assert f"no drift, and {np.mean(analysis.ticks.moves > 0):.1%} of the ticks are up" in note_on_kappa(analysis)
    assert not any(caution.remedies for caution in analysis.warnings)


def test_quantities():
    assert [format_odds(value) for value in (np.log(17.8), -np.log(2.5), 2302.6)] == [
        "18 to 1",
        "2.5 to 1",
        "10¹⁰⁰⁰ to 1",
    ]
    assert [format_p(p) for p in (0.0099, 0.0101, 0.5)] == ["p = 0.009", "p = 0.0101", "p = 0.50"]
    assert [duration(s) for s in (0.035, 1.2, 90, 7300)] == ["35 milliseconds", "1 second", "90 seconds", "2 hours"]


NOISE = np.random.default_rng(4).standard_normal(12_600)


def test_the_volatility_factor_is_rolls_and_null_where_nothing_levels_off():
    def factor(prices):
        return urncore.analyze(prices).to_dict()["checks"]["prices"]["volatility_factor"]

    assert factor(bouncing(200_000)) == pytest.approx(3**0.5, rel=0.05)
    assert [factor(prices) for prices in (bouncing(1000), 1 + 2e-4 * NOISE, compounded(NOISE))] == [None] * 3


@pytest.mark.parametrize("dates", [True, False])
def test_memory_that_turns_round_is_dated_and_each_stretch_can_be_tested_alone(dates):
    series = every(compounded([*correlated_returns(2000, 0.2), *correlated_returns(2000, -0.2, seed=1)]))
    source = series if dates else series.to_numpy()
    analysis = urncore.analyze(source)
    stability = analysis.to_dict()["checks"]["stability"]
    assert (headline(analysis.evidence), stability["verdict"]) == ("Memory comes and goes", "changing")
    assert [part["variance_ratio"] for part in stability["parts"]] == pytest.approx([1.2, 1.2, 0.8, 0.8], abs=0.08)
    assert stability["parts"][1]["last_time"] == (series.index[2000].isoformat() if dates else None)
    assert f"trend until {f'{series.index[2000]:%Y-%m}' if dates else 'row 2,001'}" in analysis.summary
    alone = [urncore.analyze(source, **each) for each in stretch_choices(analysis.evidence, analysis.series).values()]
    assert [(each.verdict, each.evidence.n_moves) for each in alone] == [("momentum", 2000), ("reversal", 2000)]


def test_a_slow_trend_that_stops_is_seen_at_the_longer_horizon():
    drift = 0.25 * np.repeat(directions(200), 30)
    analysis = urncore.analyze(compounded(NOISE[:12_000] + np.append(drift, np.zeros(6000))))
    assert headline(analysis.evidence) == "These prices trend, at times"
    assert "Test until row 6,001" in stretch_choices(analysis.evidence, analysis.series)
    assert analysis.summary.endswith("The memory has faded: it does not show since row 8,001.")


def test_a_figure_of_moves_is_worded_in_moves_and_the_axis_agrees():
    prices = np.repeat(prices_of(undone_by_size(3000)), 3)
    analysis = urncore.analyze(every(prices))
    moves, days = re.match(r"Over (\d+) price changes \(about (\d+) trading days\)", analysis.summary).groups()
    assert int(days) == 3 * int(moves)
    assert horizon_chart(analysis.evidence).figure["layout"]["xaxis"]["ticktext"][0] == "2<br>6 d"


def test_the_leading_figures_are_true_of_the_plain_prices():
    steps = directions(5000, 0.2)
    assert analyze_moves(steps).summary.startswith(
        f"{np.mean(steps[1:] != steps[:-1]):.0%} of moves go against the last"
    )
    prices = compounded(correlated_returns(20_000, 0.1))
    moves, further = re.match(
        r"Over (\d+) price changes the prices spread (\d+)%", urncore.analyze(prices).summary
    ).groups()
    logs, q = np.log(prices), int(moves)
    assert int(further) == round(100 * (np.std(logs[q:] - logs[:-q]) / np.std(np.diff(logs)) / q**0.5 - 1))


def test_fills_are_still_a_suspect_on_a_busy_clock():
    assert "shared_timestamps" in codes(
        urncore.analyze(dated(np.repeat(directions(1500), 3), after([1, *[1, 0, 0] * 1500])))
    )


@pytest.mark.parametrize(
    ("name", "step", "averages"), [("Close", "B", False), ("Close", "W", False), ("Price", "W", True)]
)
def test_closes_are_not_told_to_try_period_end_prices(name, step, averages):
    summary = urncore.analyze(every(compounded(correlated_returns(2000, 0.25)), step).to_frame(name)).summary
    assert ("period-end" in summary, "Stale prices" in summary) == (averages, not averages)


def test_directions_that_differ_from_the_prices_are_left_out():
    steps = directions(6000, 0.67)
    analysis = analyze_moves(steps * np.append(1, np.where(steps[1:] == steps[:-1], 1, 4)))
    assert (analysis.verdict, analysis.evidence.checks.directions.verdict) == ("reversal", "momentum")
    assert "same way" not in analysis.summary + analysis.kappa_summary


def test_a_stock_split_is_named():
    series = every(compounded(NOISE[:2000]) / np.repeat([1, 4], [900, 1101]))
    (note,) = urncore.analyze(series).cautions("note")
    assert f"4-for-1 split ({series.index[900]:%Y-%m-%d})" in note.message
