"""Feeds whose rows are of several kinds."""

import numpy as np
import pytest

from tests.series import PRICES, csv_of, directions, moment, prices_of, read, skipped
from urncore.errors import InputError


def feed(header, kinds, extra=()):
    """For each price a row of each kind, which is that far from the price."""
    return csv_of(
        header, ((moment(i), kind, p + away, *extra) for i, p in enumerate(PRICES) for kind, away in kinds.items())
    )


@pytest.mark.parametrize(
    ("header", "kinds"),
    [
        ("time,Type,Price", {"BID": -1, "ASK": 1, "TRADE": 0}),
        ("time,Record Type,Price", {"ENTER": -40, "AMEND": 9, "TRADE": 0, "DELETE": 25}),
        ("ts_event,action,price", {"A": -7, "C": 3, "T": 0, "F": 0}),
        ("time,tickType,price", {1: -1, 2: 1, 4: 0}),
    ],
)
def test_the_trades_are_taken_and_the_rest_is_owned_up_to(header, kinds):
    series = read(feed(header, kinds))
    assert (series.prices.tolist(), "Left out" in series.reading.notes[0]) == (PRICES, True)


def test_lobster_messages_have_no_header():
    kinds = ((1, -900), (4, 0), (3, 700))
    rows = [
        (f"{34200 + i}.25", k, 9000 + 7 * i * k, 100, int(p * 100) + d, -1)
        for i, p in enumerate(PRICES)
        for k, d in kinds
    ]
    assert read(csv_of("", rows)).prices.tolist() == [100 * price for price in PRICES]


def test_bids_and_asks_on_rows_of_their_own_give_one_mid_for_each_quote():
    series = read(feed("time,Type,Price", {"BID": -1, "ASK": 1}))
    assert (series.prices.tolist(), series.reading.quoted) == (PRICES, True)


@pytest.mark.parametrize("sides", [("buy", "sell"), ("B", "S"), ("bid", "ask")])
def test_buys_and_sells_are_one_kind(sides):
    rows = [(moment(i), sides[i // 3 % 2], price) for i, price in enumerate(PRICES)]
    assert read(csv_of("time,side,price", rows)).prices.tolist() == PRICES


def test_changes_to_the_book_alone_are_refused():
    with pytest.raises(InputError, match="order book"):
        read(feed("ts_event,action,price", {"A": -7, "C": 3}))


def test_of_quotes_the_busiest_venue_is_taken_but_of_trades_every_venue():
    rows = [(moment(i), "N", p - 1, p + 1) for i, p in enumerate(PRICES)]
    rows = sorted([*rows, (moment(3), "Z", 1198, 1203), (moment(8), "Z", 1201, 1205)])
    assert read(csv_of("time,EX,bid,ask", rows)).prices.tolist() == PRICES
    assert len(read(csv_of("time,EX,price,size", rows)).prices) == 14


@pytest.mark.parametrize(("bid", "ask", "mid"), [(0, 12, 10.5), (-1, 12, 10.5), (-2, 12, 5)])
def test_a_side_of_zero_or_minus_one_is_no_quote(bid, ask, mid):
    assert read(csv_of("bid,ask", [(9, 11), (bid, ask), (10, 13)])).prices.tolist() == [10, mid, 11.5]


def test_an_id_is_not_a_bid():
    rows = [(moment(i), 7000 + 3 * i, 7001 + 3 * i, price) for i, price in enumerate(PRICES)]
    assert read(csv_of("time,Bid ID,Ask ID,level", rows)).prices.tolist() == PRICES


def test_where_keeps_rows_by_any_column():
    text = feed("time,Type,Price,lot", {"BID": -1, "ASK": 1, "TRADE": 0}, [100])
    series = read(text, where={"Type": ["ask"], "lot": 100.0})
    assert series.prices.tolist() == [price + 1 for price in PRICES]
    assert skipped(series)["not among the rows asked for"][:3] == [2, 4, 5]
    with pytest.raises(InputError, match=r"No row has .*QUOTE.*Choose from.*BID"):
        read(text, where={"Type": ["QUOTE"]})


@pytest.mark.parametrize(("away", "strays"), [(8, True), (0, False)])
def test_a_code_that_brings_the_large_moves_has_its_rows_set_aside(away, strays):
    prices, late = prices_of(directions(3000)), np.arange(3001) % 50 == 7
    rows = zip(map(moment, range(3001)), prices + away * late, np.where(late, "Z", "@"), strict=True)
    text = csv_of("time,price,cond", rows)
    series = read(text)
    assert [(each.code, each.detail) for each in series.set_aside] == [("mixed_rows", "“Z” in “cond”")] * strays
    assert series.prices.tolist() == prices[~(late & strays)].tolist()
