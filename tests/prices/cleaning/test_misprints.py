import numpy as np
import pytest

import urncore
from tests.series import directions, jumps, prices_of, read
from tests.spoiling import history, set_aside, table


def test_bad_prints_and_zeros_are_dropped_and_their_lines_named():
    clean = prices_of(jumps(1000))
    series = read(np.insert(clean, [100, 500, 500, 800], [50_000, 4000, 4000, 0]))
    assert series.prices.tolist() == clean.tolist()
    assert {each.code: each.lines.tolist() for each in series.set_aside} == {
        "zero_prices": [804],
        "bad_prints": [101, 502, 503],
    }


def test_a_lasting_jump_and_a_wild_period_are_the_instruments():
    assert (
        set_aside(prices_of(np.concatenate([jumps(500), [4000], jumps(500, seed=1), 100 * jumps(200, seed=2)]))) == {}
    )


@pytest.mark.parametrize(
    ("row", "factor", "dropped"), [(-1, 0.3, 0), (-1, 2.2, 0), (-1, 10, 1), (0, 0.01, 1), (0, 1.7, 0)]
)
def test_the_last_price_may_be_a_crash_or_a_bid_unless_it_is_far_off(row, factor, dropped):
    prices = history()
    prices[row] *= factor
    assert len(prices) - len(read(prices, leave_out="none").prices) == dropped


@pytest.mark.parametrize(("leap", "dropped"), [(0.4, False), (30, True)])
def test_a_sweep_of_the_book_within_the_recent_range_is_no_bad_print(leap, dropped):
    rows = np.arange(2000)
    prices = 9000 + np.cumsum(directions(2000) * np.where(rows % 10 == 5, 0.5, 0.01))
    prices[1000] += leap
    assert bool(set_aside(prices)) == dropped


@pytest.mark.parametrize(("count", "found"), [(15, {"bad_prints": (15, 0)}), (16, {})])
def test_more_spikes_than_one_in_a_hundred_are_the_series_nature_and_a_cause(count, found):
    prices = history()
    prices[40 : 90 * count : 90] *= np.linspace(2, 5, count)
    assert set_aside(prices) == found
    assert urncore.analyze(prices).evidence.causes[:1] == (() if found else ("spikes",))


@pytest.mark.parametrize(("factor", "stop", "found"), [(100, 430, (30, 0)), (0.01, None, (0, 1)), (1.8, 430, None)])
def test_a_run_in_another_unit_is_dropped_and_a_lasting_change_corrected(factor, stop, found):
    prices = prices_of(jumps(1000))
    prices[400:stop] *= factor
    assert set_aside(prices).get("bad_prints") == found


@pytest.mark.parametrize(
    "prices",
    [
        np.abs(np.cumsum(directions(3000))) / 100,
        np.cumsum(jumps(3000)),
        np.zeros(50),
    ],
    ids=["a rate that touches zero", "a spread", "nothing else"],
)
def test_zeros_stay_where_the_series_reaches_them(prices):
    assert (0 in prices, set_aside(prices, values="prices")) == (True, {})


def test_zeros_go_however_many_they_are_but_not_among_returns():
    assert set_aside(np.where(np.arange(1500) % 3, history(), 0)) == {"zero_prices": (500, 0)}
    assert set_aside(table(Return=np.resize([1, -1, 2, -2], 400)), values="returns") == {}


def test_a_column_of_two_instruments_has_no_bad_prints():
    prices = np.ravel([history(), 1.1 * history(seed=4) + 30], order="F")
    prices[1000] *= 100
    assert (urncore.analyze(prices).verdict, set_aside(prices)) == ("untestable", {})
