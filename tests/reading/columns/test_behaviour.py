import numpy as np
import pytest

from tests.reading.tables import array, marked, scatter, walk
from urncore.reading.columns import behaviour

SAW = 100 + np.resize([0.0, 1, 2, 1], 200)  # every step is 1


def test_a_column_runs_one_way_but_for_a_share_of_its_steps():
    columns = [np.append(0, marked(back, 100, -1, 1)).cumsum() for back in (0, 1, 2, 99)]
    assert [behaviour.direction(values) for values in columns] == [1, 1, 0, -1]


def test_flags_codes_and_counters():
    flags = ([7, 7, np.nan], [-1, 0, 1], [-1, 0, 1, 2], [1, 3])
    assert [behaviour.is_flag(array(*values)) for values in flags] == [True, True, False, False]
    assert [behaviour.is_varied(np.arange(count, dtype=float)) for count in (4, 5)] == [False, True]
    codes = ([3, 8] * 5, [3, 8] * 4 + [8], [3, 8.5] * 5)
    assert [behaviour.is_code(array(*values)) for values in codes] == [True, False, False]
    counters = ([1, 5, 9], [1, 5.5, 9], [1, 9, 5])
    assert [behaviour.is_counter(array(*values)) for values in counters] == [True, False, False]


@pytest.mark.parametrize(
    ("values", "counts"),
    [
        (range(6), True),
        (range(5), False),
        (range(0, 60, 2), False),
        (SAW, False),
        (100_001 + 7 * np.arange(9), True),
        (99_000 + 7 * np.arange(9), False),
        (100_001.5 + 7 * np.arange(9), False),
        (1.1e8 + marked(2, 11, -0.5, 7).cumsum(), True),
        (1.1e8 + marked(4, 11, -0.5, 7).cumsum(), False),
    ],
)
def test_row_numbers_ids_and_timestamps_count_on(values, counts):
    assert behaviour.is_sequence_number(array(*values)) == counts


@pytest.mark.parametrize(
    ("values", "wanders"),
    [
        ([5], False),
        ([100, 109] * 20, True),
        ([100, 112] * 20, False),
        (np.arange(-20, 21), True),
        ([-1, 1] * 20, False),
        ([100] * 40 + [149] * 9, True),
        ([100] * 40 + [150] * 9, False),
        ([0] * 40 + [150] * 9, True),
        ([100, 101] * 30 + [9000], True),
    ],
)
def test_prices_lie_near_their_last_value_and_sizes_do_not(values, wanders):
    assert behaviour.wanders(array(*values)) == wanders


@pytest.mark.parametrize(
    ("one", "other", "together"),
    [
        (SAW, np.full(200, 106.2), True),
        (SAW, np.full(200, 107), False),
        (10_000 + SAW, np.full(200, 10_200), True),
        (10_000 + SAW, np.full(200, 10_205), False),
        (SAW, 3 * SAW**1.09, True),
        (SAW, 3 * SAW**1.11, False),
        (SAW, np.where(np.arange(200) < 150, 0, SAW), True),
        (np.where(np.arange(200) < 150, 0, SAW), SAW, True),
        (np.full(200, 100.0), np.full(200, 100.0), False),
    ],
)
def test_sides_of_one_instrument_stay_close_or_keep_their_ratio(one, other, together):
    assert behaviour.move_together(one, other) == together


def quotes(spread):
    return behaviour.find_quotes({3: SAW, 5: SAW + spread})


def test_quotes_are_narrow_and_seldom_crossed():
    assert [quotes(spread) for spread in (1, 1.02, -1, np.nan)] == [(3, 5), None, (5, 3), None]
    assert [quotes(marked(crossed, 200, -0.1, 0.1)) for crossed in (29, 30, 170, 171)] == [(3, 5), None, None, (5, 3)]


def test_trades_lie_between_quotes():
    def trade(outside, spread=0.4):
        return behaviour.find_trade({0: SAW - spread, 1: SAW + spread, 2: SAW + marked(outside, 200, 0.5, 0)})

    assert [trade(19), trade(20), trade(0, spread=0.6), behaviour.find_trade({0: SAW})] == [(2,), None, None, None]


def bars(close, height=0.05, opening=None):
    opening = np.append(close[0], close[:-1]) if opening is None else opening
    return [opening, np.maximum(opening, close) + height, np.minimum(opening, close) - height, close]


def closes(sides, running=1):
    return behaviour.find_closes(dict(enumerate(sides)), running)


def test_the_close_is_the_side_at_which_the_next_bar_opens():
    opening, high, low, close = bars(walk(60))
    assert closes([opening, high, low, close, close, low, high, opening]) == [3, 4]
    assert closes([side[::-1] for side in (close, high, low, opening)], running=-1) == [0]
    assert closes([close, high, low, opening], running=0) == closes([close] * 4) == [3]
    assert closes([opening, high, low, close * np.nan]) == []


@pytest.mark.parametrize(("close", "height", "found"), [(SAW, 5.9, [3]), (SAW, 6.1, []), (SAW[:6], 6.1, [])])
def test_a_bar_is_at_most_six_steps_tall(close, height, found):
    assert closes([close + 1e-3 * scatter(len(close)), close + height / 2, close - height / 2, close], 0) == found


@pytest.mark.parametrize(("height", "found"), [(24, [3]), (26, [])])
def test_five_bars_may_be_half_as_tall_as_their_price(height, found):
    assert closes(bars(SAW[:5], height), 0) == found


@pytest.mark.parametrize(("n_bars", "falling", "found"), [(20, 3, [3]), (20, 2, []), (19, 0, [3]), (100, 14, [])])
def test_real_bars_go_both_ways(n_bars, falling, found):
    assert closes(bars(SAW[:n_bars], opening=SAW[:n_bars] + marked(falling, n_bars, 0.3, -0.3)), 0) == found


@pytest.mark.parametrize(("n_bars", "found"), [(100, [3]), (99, [])])
def test_a_settlement_outside_the_range_takes_a_hundred_bars(n_bars, found):
    opening, high, low, close = bars(walk(n_bars))
    assert closes([opening, high, low, close + 0.3 * scatter(n_bars, 1)]) == found


def test_returns_explain_their_own_prices_in_either_order_of_time():
    prices = walk(100)
    returns = np.append(np.nan, np.diff(prices))
    pairs = [(prices, returns), (prices[::-1], returns[::-1]), (prices, -returns), (prices, scatter(100, 1))]
    assert [behaviour.returns_follow(*pair) for pair in pairs] == [True, True, False, False]
