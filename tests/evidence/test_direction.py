import json
from dataclasses import replace

import numpy as np
import pytest
from scipy.signal import lfilter

import urncore
from tests.series import bouncing, compounded, correlated_returns, directions, every, jumps, prices_of
from urncore.charts.direction import direction_charts
from urncore.examples import EXAMPLES
from urncore.inference.direction.gains import Gain
from urncore.pipeline.forecasting import predict_direction
from urncore.report.forecast import direction_figures
from urncore.report.text import forecast_text
from urncore.words.forecast.direction import describe_direction, direction_headline, worth_label

pytestmark = pytest.mark.usefixtures("without_volatility")

PULLED = 100 + np.round(lfilter([0.01], [1, -0.99], np.random.default_rng(0).standard_normal(20_000)), 2)


def answer(source, cost=None):
    analysis = urncore.analyze(source)
    direction = predict_direction(analysis, analysis.series.quotes).at_cost(cost)
    title = direction_headline(direction, analysis.evidence)
    return direction, f"{title}. {describe_direction(direction, analysis.evidence, analysis.series)}"


def in_json(source, **options):
    return urncore.forecast(source, n_steps=200, **options).to_dict()["direction"]


def test_repeating_directions_give_their_known_hit_rate_and_gains():
    direction, _ = answer(prices_of(directions(40_000, 0.7), 0.05))  # a tick is 0.1 bp
    gains = direction.gains
    first = gains.holdings[0]
    assert direction.standings.hit_rates["last_move"].share == pytest.approx(0.7, abs=0.01)
    assert (first.at_once.mean, first.late.mean) == pytest.approx((0.04, 0.016), abs=0.002)
    assert np.divide((first.at_once.mean, first.late.mean), gains.tick) == pytest.approx((0.4, 0.16), abs=0.02)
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
        (PULLED, None, "left", "If you could trade at these prices, there is a gain"),
        (PULLED, 500, "below_cost", "a round trip costs 500 bp"),
    ],
    ids=["jumps", "drift", "a martingale with runs", "bounce", "smoothing", "a slow pull", "the same at a cost"],
)
def test_what_calls_are_worth(prices, cost, worth, phrase):
    direction, text = answer(prices, cost)
    assert (direction.gains.worth, phrase in text, "profit" in text) == (worth, True, False)


def test_an_edge_that_has_ended_says_so():
    trending = 0.3 * np.repeat(directions(200), 30) + correlated_returns(6000, 0)
    direction, text = answer(compounded(np.r_[trending, correlated_returns(4000, 0, seed=1)]))
    assert (direction.gains.worth, "but it has faded" in text) == ("left", True)
    assert (direction.gains.faded, answer(PULLED)[0].gains.faded) == (True, False)


def test_a_gain_that_is_as_large_as_ever_in_wilder_prices_has_not_faded():
    trending = 0.5 * np.repeat(directions(300), 30)
    noise = np.repeat([1, 2], [6000, 3000]) * correlated_returns(9000, 0)
    gains = answer(compounded(trending + noise))[0].gains
    assert (gains.reported.late.shown, gains.faded) == (True, False)


def test_a_drift_that_stops_is_no_gain():
    assert in_json(compounded(np.repeat([0.5, 0], [1000, 9000]) + correlated_returns(10_000, 0)))["worth"] != "left"


@pytest.mark.parametrize(("step", "worth"), [("W", "left"), ("min", "suspect")])
def test_the_same_gain_is_too_good_to_be_true_if_it_comes_too_fast(step, worth):
    prices = every(PULLED[:15_000], step)
    direction, text = answer(prices, cost=1)
    gains, years = direction.gains, (prices.index[-1] - prices.index[0]).days / 365.25
    assert (gains.worth, "too good to be true" in text) == (worth, worth == "suspect")
    assert gains.sharpe == pytest.approx(gains.reported.late.z * (1 - 1 / gains.reported.late.mean) / years**0.5, 0.1)
    assert in_json(PULLED)["sharpe"] is None


@pytest.mark.parametrize(
    ("name", "worth", "claim"),
    [("urn", "below_cost", "best"), ("bounce", "gone_when_late", None), ("wti", "nothing", "none")],
)
def test_the_demos_three_examples(name, worth, claim):
    direction, _ = answer(EXAMPLES[name].load())
    assert (direction.gains.worth, claim or direction.standings.urn_claim) == (worth, direction.standings.urn_claim)


def test_the_figures_and_the_charts_show_the_same_gain_and_cost():
    analysis = urncore.analyze(PULLED)
    direction = predict_direction(analysis, None).at_cost(2.5)
    by_horizon, running, _ = (c.figure["data"] for c in direction_charts(direction, analysis.evidence, analysis.series))
    late = by_horizon[-2]["y"][[each.moves for each in direction.gains.holdings].index(direction.gains.reported.moves)]
    assert float(direction_figures(direction, analysis.evidence)[1].value.split()[0]) == pytest.approx(late, rel=0.05)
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


@pytest.mark.parametrize(("cost", "place", "worth"), [(0, 1, "left"), (2.05, 2, "left"), (2.5, 1, "below_cost")])
def test_the_horizon_reported_is_the_surest_above_the_cost(cost, place, worth):
    gains = answer(PULLED, cost)[0].gains
    late = [Gain(mean, error, 9, 3) for mean, error in ((1, 0.1), (2, 0.2), (3, 0.9))]
    holdings = tuple(replace(h, at_once=gain, late=gain) for h, gain in zip(gains.holdings, late, strict=False))
    gains = replace(gains, holdings=holdings)
    assert (gains.reported is holdings[place], gains.worth) == (True, worth)


def test_ticks_are_given_only_where_the_price_hardly_moves():
    steady, rising = prices_of(jumps(3000)), prices_of(jumps(3000) + 1)
    assert [answer(prices)[0].gains.tick is None for prices in (steady, rising)] == [False, True]


def slow_and_fast():
    """A quick pull that stops halfway, under a slow trend that goes on."""
    fast = np.r_[correlated_returns(15_000, 0.5, seed=2), correlated_returns(15_000, 0, seed=3)]
    return compounded(fast + 0.1 * np.repeat(directions(100, seed=4), 300))


@pytest.mark.parametrize("prices", [slow_and_fast(), PULLED, every(PULLED, "min")], ids=["two", "daily", "minutes"])
def test_a_higher_cost_never_gives_a_better_answer(prices):
    gains = answer(prices)[0].gains
    priced = [gains.at_cost(cost) for cost in np.geomspace(0.01, 5000, 400)]
    grades = [["below_cost", "suspect", "left"].index(each.worth) for each in priced]
    assert grades == sorted(grades, reverse=True)
    assert (grades[0] > 0, grades[-1]) == (True, 0)
    assert len({(each.tense, each.faded, each.suspect) for each in priced}) == 1


def test_a_gain_is_present_only_if_the_latest_third_shows_it():
    direction = answer(PULLED)[0]
    holdings = [replace(each, lately=replace(each.lately, z=2.3)) for each in direction.gains.holdings]
    weaker = replace(direction.gains, holdings=tuple(holdings))
    assert (direction.gains.tense, weaker.tense, weaker.worth, weaker.faded) == ("present", "past", "left", False)
    assert worth_label(weaker) == "a gain, but not lately"


def test_a_clear_gain_ends_outside_the_band_of_chance_and_a_far_cost_has_a_line():
    returns = np.diff(np.log(np.asarray(PULLED)))
    spell = np.interp(np.arange(len(returns)), [3000, 3200, 3250, 3450], [1, 40, 40, 1])
    prices = 100 * np.exp(np.cumsum(np.where(spell > 1, 0.01 * spell * jumps(len(returns)) / 3, returns)))
    result = urncore.forecast(prices, cost=1e5)
    for holding in result.direction.gains.holdings:
        assert not holding.late.shown or holding.path.total[-1] > holding.path.margin[-1]
    layout = urncore.figures(result)["gains"].layout
    assert ("100,000 bp" in layout.annotations[0].text, layout.shapes[-1].type) == (True, "line")
    gain = Gain(mean=2, standard_error=3, z=5, critical_z=2.5)
    assert (gain.threshold, replace(gain, z=2).threshold) == (1, 7.5)
