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
from urncore.charts.memory.profile import scale_chart
from urncore.evidence.sampling_scan import curing_sample, scan_samplings
from urncore.examples import EXAMPLES
from urncore.words.horizons import duration, length
from urncore.words.quantities import format_odds, format_p
from urncore.words.stretches import stretch_choices
from urncore.words.verdict import headline


def dated(moves, times):
    return pd.Series(prices_of(moves), times[: len(moves) + 1])


def note_on_kappa(analysis):
    return " ".join(caution.message for caution in analysis.cautions("kappa"))


@pytest.mark.parametrize(
    ("name", "verdict", "phrase", "on_kappa"),
    [
        ("sp500", "no_memory", "lean towards reversal", "it has no drift"),
        ("urn", "momentum", "carries on into the next", ""),
        ("coin", "no_memory", "like a random walk", ""),
        ("jumps", "no_memory", "like a random walk", "without any memory"),
        ("bounce", "reversal", "Bid-ask bounce can do this", "narrower than any κ"),
        ("wti_monthly", "momentum", "try period-end prices", "misses the histogram"),
    ],
)
def test_each_example_teaches_its_lesson_in_three_sentences(name, verdict, phrase, on_kappa):
    analysis = urncore.analyze(EXAMPLES[name].file)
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
        (after([1, 9] * 1501), "2 moves (about 10 seconds)", 10, True),
    ],
)
def test_horizons_are_in_the_files_own_units(times, phrase, seconds, bounce):
    analysis = urncore.analyze(dated(directions(3000, 0.3), times))
    timing = analysis.evidence.timing
    assert (length(timing.spans[2], timing), "bounce" in analysis.summary) == (phrase, bounce)
    assert seconds in (None, analysis.to_dict()["checks"]["prices"]["horizons"][0]["seconds"])


def test_a_trend_under_the_bounce_is_reported():
    rng = np.random.default_rng(0)
    lean = np.repeat(rng.choice([0.4, 0.6], 60), 500)
    mid = np.cumsum(np.where(rng.random(30_000) < lean, 1, -1) * (rng.random(30_000) < 0.3))
    analysis = urncore.analyze(5000 + mid + rng.integers(2, size=30_000))
    assert (analysis.verdict, analysis.headline) == ("reversal", "These prices reverse, then trend")
    assert re.search(r"is undone by the next. Over \d+ moves, \d+% carries on", analysis.summary)


def test_fills_of_one_order_are_a_cause_and_sampling_mends_them():
    moves = np.repeat(directions(1500), 3)
    series = dated(moves, after([5, *[5, 0, 0] * 1500]))
    analysis = urncore.analyze(series)
    assert (analysis.headline, analysis.evidence.causes) == ("These prices trend", ("fills",))
    assert analysis.cautions("note")[0].message.startswith("67% of the moves come within one timestamp")
    assert curing_sample(scan_samplings(analysis.series), analysis.evidence, None) == "timestamp"
    mended = urncore.analyze(series, sample="timestamp")
    assert (mended.verdict, "shared_timestamps" in codes(mended)) == ("no_memory", False)
    assert "shared_timestamps" not in codes(urncore.analyze(dated(moves, after([5] * 4501))))


def test_an_untestable_verdict_makes_no_claim():
    analysis = urncore.analyze(prices_of(jumps(1000)) + 900 * (np.arange(1001) % 2))
    assert (headline(analysis.evidence), "%" in analysis.summary) == ("Check the data first", False)


def test_drift_is_not_called_memory_and_has_no_remedy():
    analysis = analyze_moves(np.where(np.random.default_rng(1).random(20_000) < 0.6, 1, -1))
    assert (analysis.verdict, analysis.fit.posterior.interval[0] > 0) == ("no_memory", True)
    assert f"no drift, and {np.mean(analysis.ticks.moves > 0):.1%} of the steps are up" in note_on_kappa(analysis)
    assert not any(caution.remedies for caution in analysis.warnings)


def test_quantities():
    assert [format_odds(value) for value in (np.log(17.8), -np.log(2.5), 2302.6)] == [
        "18 to 1",
        "2.5 to 1",
        "Over a million to 1",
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
    assert f"trended until {f'{series.index[2000]:%Y-%m}' if dates else 'row 2,001'}" in analysis.summary
    alone = [urncore.analyze(source, **each) for each in stretch_choices(analysis.evidence, analysis.series).values()]
    assert [(each.verdict, each.evidence.n_moves) for each in alone] == [("momentum", 2000), ("reversal", 2000)]


def test_a_slow_trend_that_stops_is_seen_at_the_longer_horizon():
    drift = 0.25 * np.repeat(directions(200), 30)
    analysis = urncore.analyze(compounded(NOISE[:12_000] + np.append(drift, np.zeros(6000))))
    assert headline(analysis.evidence) == "These prices used to trend"
    assert "Test until row 6,001" in stretch_choices(analysis.evidence, analysis.series)
    assert analysis.summary.endswith("The trend has not shown since row 8,001.")


def test_a_figure_of_moves_is_worded_in_moves_and_the_axis_agrees():
    shocks = NOISE[:3002]
    analysis = urncore.analyze(every(np.repeat(compounded(shocks[2:] - 0.6 * shocks[:-2]), 3)))
    assert "the change over 2 moves (about 6 trading days) is undone by the next 2 moves" in analysis.summary
    layout = scale_chart(analysis.evidence).figure["layout"]
    assert layout["xaxis"]["ticktext"][:3] == ["1", "2<br>6 d", "4"]
    assert [(note["x"], note["text"]) for note in layout["annotations"]] == [(1, f"<b>{analysis.summary[10:13]}</b>")]


def test_the_leading_figure_is_the_known_correlation():
    summary = urncore.analyze(compounded(correlated_returns(50_000, 0.3) / 10)).summary
    assert re.match("Typically (29|30|31)% of a price move carries on", summary)


@pytest.mark.parametrize(("rho", "title"), [(0.03, "These prices trend, faintly"), (0.06, "These prices trend")])
def test_a_trifle_is_called_faint(rho, title):
    assert urncore.analyze(5000 + correlated_returns(200_000, rho).cumsum()).headline == title


@pytest.mark.parametrize(("n", "walks"), [(300, False), (1000, True)])
def test_a_random_walk_is_claimed_only_with_data_enough_to_see_a_correlation_of_a_fifth(n, walks):
    summary = urncore.analyze(compounded(NOISE[:n])).summary
    assert ("like a random walk" in summary, f"these {n} moves can say little" in summary) == (walks, not walks)


@pytest.mark.parametrize(("step", "banded"), [("B", True), ("h", False)])
def test_a_peg_is_never_a_random_walk_and_its_band_is_given_if_it_holds_for_years(step, banded):
    levels = 1e-5 * NOISE[:1500].cumsum()  # with a few wild moves that are soon undone, and that the verdict clips
    levels[[300, 301, 302, 303, 900, 901, 902, 903]] += 0.004
    analysis = urncore.analyze(every(2 * np.exp(levels), step))
    assert (analysis.verdict, "random walk" in analysis.summary) == ("no_memory", False)
    assert (analysis.headline == "These prices keep to a narrow band") == banded
    assert (f"within a band of {100 * np.expm1(np.ptp(levels)):.2f}%, as a peg does" in analysis.summary) == banded


@pytest.mark.parametrize(("pause", "brief"), [(0.5, True), (50, False)])
def test_memory_without_a_cause_is_called_brief_if_it_is_over_in_seconds(pause, brief):
    times = after(np.random.default_rng(0).exponential(pause, 20_001))
    summary = urncore.analyze(dated(jumps(20_000, 0.8), times)).summary
    assert bool(re.search(r"It is brief: over \d+ seconds?, the share is less than half", summary)) == brief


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
    assert "same way" not in analysis.summary
