import json
from dataclasses import replace

import numpy as np
import pytest
from scipy.signal import lfilter

import urncore
from tests.series import bouncing, compounded, correlated_returns, directions, every, jumps, prices_of
from urncore.charts.direction import gain_chart, running_gain_chart
from urncore.examples import EXAMPLES
from urncore.inference.direction.gains import Gain
from urncore.pipeline.forecasting import predict_direction
from urncore.report.forecast import direction_figures
from urncore.report.text import forecast_text
from urncore.words.forecast.direction import describe_direction, direction_headline

pytestmark = pytest.mark.usefixtures("without_volatility")

PULLED = 100 + np.round(lfilter([0.01], [1, -0.99], np.random.default_rng(0).standard_normal(20_000)), 2)


def answer(source, cost=None):
    analysis = urncore.analyze(source)
    direction = predict_direction(analysis, (analysis.series.quotes,)).at_cost(cost)
    title = direction_headline(direction, analysis.evidence)
    return direction, f"{title}. {describe_direction(direction, analysis.evidence, analysis.series)}"


def in_json(source, **options):
    return urncore.forecast(source, n_steps=200, **options).to_dict()["direction"]


def test_repeating_directions_give_their_known_hit_rate_and_gains():
    direction, _ = answer(prices_of(directions(40_000, 0.7), 0.05))  # a tick is 0.1 bp
    gains = direction.gains
    first = gains.holdings[0]
    assert direction.ranking.hit_rates["last_move"].share == pytest.approx(0.7, abs=0.01)
    assert (first.gain.mean, first.late_gain.mean) == pytest.approx((0.04, 0.016), abs=0.002)
    assert (gains.cost.amount, gains.cost.source) == (pytest.approx(0.1, rel=0.01), "tick")


def snapping_back():
    onward = np.random.default_rng(0).random(8000) < 2 / 3
    return prices_of(np.cumprod(np.where(onward, 1, -1)) * np.where(onward, 1, 2))


@pytest.mark.parametrize(
    ("prices", "cost", "worth", "phrase"),
    [
        (prices_of(jumps(5000)), None, "nothing", "No clear gain from trading"),
        (compounded(0.25 + correlated_returns(4000, 0)), None, "nothing", "No gain stands out from chance"),
        (snapping_back(), None, "nothing", "No clear gain, though 67% of next moves were called right"),
        (bouncing(10_000), None, "gone_when_late", "can be called but not earned"),
        (compounded(correlated_returns(3000, 0.4)), None, "suspect", "nobody can trade at them"),
        (PULLED, None, "left", "A gain, if you could trade at these prices"),
        (PULLED, 500, "below_cost", "a call made −4"),
    ],
    ids=["jumps", "drift", "a martingale with runs", "bounce", "smoothing", "a slow pull", "the same at a cost"],
)
def test_what_calls_are_worth(prices, cost, worth, phrase):
    direction, text = answer(prices, cost)
    assert (direction.gains.worth, phrase in text, "profit" in text) == (worth, True, False)


def test_an_edge_that_has_ended_shows_in_the_latest_third_with_its_dates():
    trending = 0.3 * np.repeat(directions(200), 30) + correlated_returns(6000, 0)
    prices = every(compounded(np.r_[trending, correlated_returns(4000, 0, seed=1)]), "W")
    found, years = in_json(prices, cost=3), prices.index.year
    lately = found["lately"]
    assert (found["worth"], abs(lately["gain"] + 3) < 2 * lately["gain_se"]) == ("left", True)
    assert (int(lately["first_time"][:4]), int(lately["last_time"][:4])) == (
        pytest.approx(years[6750], abs=2),
        years[-1],
    )
    assert f"from {lately['first_time'][:7]} to {lately['last_time'][:7]}" in found["summary"]


@pytest.mark.parametrize(("scale", "unit", "factor"), [(1, "bp", 1), (100, "price", 100)])
def test_returns_as_fractions_gain_in_basis_points_and_others_in_their_own_unit(scale, unit, factor):
    returns = 0.01 * correlated_returns(3000, 0.2)
    found, of_prices = in_json(scale * returns, values="returns"), in_json(np.exp(np.cumsum(returns)))
    assert (found["unit"], "one unit of the file's returns" in found["summary"]) == (unit, unit == "price")
    assert factor * found["horizons"][0]["gain"] == pytest.approx(of_prices["horizons"][0]["gain"])


def test_small_returns_by_the_minute_may_be_in_per_cent():
    returns = correlated_returns(3000, 0.2)
    assert [in_json(every(size * returns, "min"), values="returns")["unit"] for size in (0.0003, 0.03)] == [
        "bp",
        "price",
    ]


def test_a_drift_that_stops_is_no_gain():
    assert in_json(compounded(np.repeat([0.5, 0], [1000, 9000]) + correlated_returns(10_000, 0)))["worth"] != "left"


@pytest.mark.parametrize(("step", "worth"), [("W", "left"), ("min", "suspect")])
def test_the_same_gain_is_too_good_to_be_true_if_it_comes_too_fast(step, worth):
    prices = every(PULLED[:15_000], step)
    direction, text = answer(prices, cost=1)
    gains, years = direction.gains, (prices.index[-1] - prices.index[0]).days / 365.25
    assert (gains.worth, "too good to be true" in text) == (worth, worth == "suspect")
    assert gains.sharpe == pytest.approx(
        gains.reported.late_gain.z * (1 - 1 / gains.reported.late_gain.mean) / years**0.5, 0.1
    )
    assert in_json(PULLED)["sharpe"] is None


@pytest.mark.parametrize(
    ("name", "worth", "claim"),
    [("urn", "unclear", "best"), ("bounce", "gone_when_late", None), ("wti", "nothing", "none")],
)
def test_the_demos_three_examples(name, worth, claim):
    direction, _ = answer(EXAMPLES[name].file)
    assert (direction.gains.worth, claim or direction.ranking.urn_claim) == (worth, direction.ranking.urn_claim)


def test_the_figures_and_the_charts_show_the_same_gain_and_cost():
    analysis = urncore.analyze(PULLED)
    direction = predict_direction(analysis, (None,)).at_cost(2.5)
    by_horizon = gain_chart(direction.gains, analysis.evidence).figure["data"]
    running = running_gain_chart(direction.gains, analysis.evidence, analysis.series).figure["data"]
    late = by_horizon[-2]["y"][[each.moves for each in direction.gains.holdings].index(direction.gains.reported.moves)]
    assert float(direction_figures(direction)[1].value.split()[0]) == pytest.approx(late, rel=0.05)
    assert by_horizon[-1]["y"].tolist() == [2.5, 2.5]
    assert running[-2]["y"][-1] / running[-1]["y"][-1] == pytest.approx(late / 2.5)


WALK = 100 + 0.01 * np.cumsum(jumps(1200))


def test_the_json_and_the_terminal_carry_the_answer():
    result = urncore.forecast(bouncing(3000), cost=0)
    found, text = result.to_dict()["direction"], " ".join(forecast_text(result).split())
    assert (found["cost"], found["cost_source"], found["unit"], found["n_calls"]) == (0, "given", "bp", 2799)
    assert [horizon["moves"] for horizon in found["horizons"]] == [1, 4, 16]
    assert text.startswith(f"Direction: {found['summary']}")
    assert "Bernoulli" not in text


def test_prices_without_returns_are_in_their_own_unit_and_too_few_moves_have_no_calls():
    found = in_json(np.cumsum(directions(3000, 0.7)) - 1.0)
    assert (found["unit"], found["cost"], found["horizons"][0]["gain"]) == ("price", 1, pytest.approx(0.4, abs=0.05))
    assert [in_json(prices_of(jumps(n))) is None for n in (499, 500)] == [True, False]
    assert in_json(prices_of(jumps(3000)) + 900 * (np.arange(3001) % 2)) is None


@pytest.mark.parametrize(
    "prices",
    [
        np.resize([1.0, 2.0], 3000),
        np.r_[WALK, 1e29, WALK],
        np.r_[np.resize([0, 1e-200], 900), WALK],
        np.r_[1:900, 5:900],
    ],
    ids=["alternating", "a huge print", "vanishing", "one fall"],
)
def test_degenerate_prices_give_finite_json(prices):
    assert json.loads(json.dumps(in_json(prices), allow_nan=False))["n_calls"] > 0


@pytest.mark.parametrize(
    ("cost", "place", "worth"),
    [(0, 1, "left"), (1.6, 1, "left"), (1.62, 1, "unclear"), (2.05, 2, "unclear"), (3.1, 1, "below_cost")],
)
def test_the_horizon_reported_is_the_surest_above_the_cost(cost, place, worth):
    gains = answer(PULLED, cost)[0].gains
    late = [Gain(mean, error, 9, 3) for mean, error in ((1, 0.1), (2, 0.2), (3, 0.9))]
    holdings = tuple(replace(h, gain=gain, late_gain=gain) for h, gain in zip(gains.holdings, late, strict=False))
    gains = replace(gains, holdings=holdings)
    assert (gains.reported is holdings[place], gains.worth) == (True, worth)


def slow_and_fast():
    """A quick pull that stops halfway, under a slow trend that goes on."""
    fast = np.r_[correlated_returns(15_000, 0.5, seed=2), correlated_returns(15_000, 0, seed=3)]
    return compounded(fast + 0.1 * np.repeat(directions(100, seed=4), 300))


@pytest.mark.parametrize("prices", [slow_and_fast(), PULLED, every(PULLED, "min")], ids=["two", "daily", "minutes"])
def test_a_higher_cost_never_gives_a_better_answer(prices):
    gains = answer(prices)[0].gains
    priced = [gains.at_cost(cost) for cost in np.geomspace(0.01, 5000, 400)]
    grades = [["below_cost", "unclear", "suspect", "left"].index(each.worth) for each in priced]
    assert grades == sorted(grades, reverse=True)
    assert (grades[0] > 0, grades[-1]) == (True, 0)


@pytest.mark.parametrize("prices", [slow_and_fast(), PULLED], ids=["two", "pulled"])
def test_the_answer_can_be_read_off_the_chart(prices):
    analysis = urncore.analyze(prices)
    gains, seen = predict_direction(analysis, (None,)).gains, set()
    for cost in np.geomspace(0.01, 5000, 300):
        _, late, line = gain_chart(gains.at_cost(cost), analysis.evidence).figure["data"]
        filled = np.array([not symbol.endswith("-open") for symbol in late["marker"]["symbol"]])
        points, lower_ends = late["y"][filled], (late["y"] - late["error_y"]["arrayminus"])[filled]
        read = "below_cost" if (points < line["y"][0]).all() else "left" if (lower_ends > cost).any() else "unclear"
        assert gains.at_cost(cost).worth.replace("suspect", "left") == read
        seen.add(read)
    assert len(seen) == 3


def test_a_clear_gain_ends_outside_the_band_of_chance_and_a_far_cost_has_a_line():
    returns = np.diff(np.log(np.asarray(PULLED)))
    spell = np.interp(np.arange(len(returns)), [3000, 3200, 3250, 3450], [1, 40, 40, 1])
    prices = 100 * np.exp(np.cumsum(np.where(spell > 1, 0.01 * spell * jumps(len(returns)) / 3, returns)))
    result = urncore.forecast(prices, cost=1e5)
    for holding in result.direction.gains.holdings:
        assert not holding.late_gain.is_significant or holding.path.total[-1] > holding.path.margin[-1]
    layout = urncore.figures(result)["gains"].layout
    assert ("100,000 bp" in layout.annotations[0].text, layout.shapes[-1].type) == (True, "line")
    gain = Gain(mean=2, standard_error=3, z=5, critical_z=2.5)
    assert (gain.threshold, replace(gain, z=2).threshold) == (1, 7.5)
