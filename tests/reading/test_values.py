"""Values that are not plain prices, and tables of several series."""

import io

import numpy as np
import pytest

import urncore
from tests.series import PRICES, csv_of, jumps, lines, moment, prices_of, read
from urncore.errors import InputError, Question

RETURNS = np.round(0.01 * np.random.default_rng(0).standard_normal(300), 6)


def timed(header, *columns):
    return csv_of(header, zip(map(moment, range(len(columns[0]))), *columns, strict=True))


@pytest.mark.parametrize(("values", "scale"), [(RETURNS, 1), (100 * RETURNS, 100), (1 + RETURNS, 1)])
def test_returns_are_added_up(values, scale):
    result = urncore.analyze(io.StringIO(timed("time,x", values)))
    np.testing.assert_allclose(result.series.prices, scale * RETURNS.cumsum(), atol=1e-9)
    assert (result.to_dict()["input"]["values"], result.verdict) == ("returns", "no_memory")


@pytest.mark.parametrize("prices", [RETURNS.cumsum(), 1 + RETURNS.cumsum() / 50, 1 + 1e-4 * np.sign(RETURNS)])
def test_a_spread_or_a_pegged_price_is_not_returns(prices):
    assert read(timed("time,price", prices)).reading.values == "prices"


def test_the_user_has_the_last_word_on_returns():
    assert read(RETURNS, values="prices").prices.tolist() == RETURNS.tolist()
    assert read([2, 3, 4], values="returns").prices.tolist() == [2, 5, 9]


def test_an_id_or_a_smooth_rate_among_returns_is_not_the_price():
    text = timed(
        "time,id,Mkt,SMB,RF", 9000 + np.cumsum(np.abs(jumps(300))), RETURNS, RETURNS[::-1], prices_of(jumps(299)) / 1e5
    )
    with pytest.raises(Question):
        read(text)
    assert read(text, symbol="Mkt").reading.values == "returns"


@pytest.mark.parametrize(("close", "column"), [("1200", "last"), ("0", "last"), ("{o}", "close")])
def test_a_constant_close_loses_to_last(close, column):
    assert read(lines("{d:%Y-%m-%d}," + close + ",{p}", "date,close,last")).reading.price_column == column


@pytest.mark.parametrize(
    ("cells", "thirty_seconds"),
    [
        ("110-14+ 110-15 111 110-31+", [14.5, 15, 32, 31.5]),
        ("110'165 110'160 110'172 110'177", [16.5, 16, 17.25, 17.75]),
        ("110:16 110:17 110:02 111:00", [16, 17, 2, 32]),
    ],
)
def test_bond_prices_in_32nds(cells, thirty_seconds):
    assert read(timed("time,price", cells.split())).prices.tolist() == [110 + n / 32 for n in thirty_seconds]


def test_swiss_thousands_are_not_32nds():
    assert read(timed("time,price", ["110'165.50", "110'480.00"])).prices.tolist() == [110_165.5, 110_480]
    with pytest.raises(InputError, match="plain numbers"):
        read(timed("time,price", ["110'165", "110'480", "110'920"]))


@pytest.mark.parametrize("tick", [1 / 64, 0.015])
def test_a_binary_tick_is_found_through_rounding_but_not_invented(tick):
    prices = np.round(prices_of(jumps(3000), tick) - 4895, 4)
    assert urncore.analyze(prices).ticks.detected_tick_size == pytest.approx(tick)


def test_signed_midpoints_lose_their_sign_but_a_price_that_goes_negative_does_not():
    signed = np.where(np.arange(12) % 5 == 2, -1, 1) * PRICES
    assert read(timed("time,price", signed)).prices.tolist() == PRICES
    crash = [20.1, 19.9, 19.8, 18.3, -37.6, 10.0, 13.8, 16.5]
    assert read(timed("time,price", crash)).prices.tolist() == crash


@pytest.mark.parametrize("header", ["date,AAA,BBB", "date,AAA.Close,BBB.Close"])
def test_each_price_column_of_a_wide_table_is_a_symbol(header):
    one, other = prices_of(jumps(200)), prices_of(jumps(200, seed=1)) - 3000
    text = timed(header, one, other)
    series = read(text, symbol="BBB")
    assert (series.prices.tolist(), series.reading.symbols) == (other.tolist(), ("AAA", "BBB"))
    with pytest.raises(InputError, match=r"Choose from.*AAA"):
        read(text, symbol="CCC")


def test_bars_are_not_a_wide_table():
    assert read(lines("{d:%Y-%m-%d},{o},{h},{l},{p}", "date,O,H,L,C")).reading.symbols == ()
