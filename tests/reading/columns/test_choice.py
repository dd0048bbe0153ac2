"""The columns that are read beside the price and the time."""

import numpy as np
import pytest

from tests.reading.tables import days, marked, rows_of, sizes, survey_of, table_of, walk
from tests.series import moment
from urncore.errors import InputError
from urncore.reading.columns.choice import likely_columns
from urncore.reading.columns.codes import find_codes, find_events

N = 120
ROWS, PRICES = np.arange(N), walk(N)
TIED = moment(ROWS // 2)


def chosen(field, columns, **options):
    found = rows_of(columns, **options).columns
    return [found.names[column] for column in getattr(found, field)]


def among(count, pattern="v{}"):
    return [pattern.format(row % count) for row in ROWS]


@pytest.mark.parametrize(
    ("name", "cells", "may_label"),
    [
        ("x", among(40), True),
        ("x", among(41), False),
        ("x", among(2, "720{}"), True),
        ("x", among(2, "72{}"), False),
        ("x", among(12, "720{}"), False),
        ("x", among(2, "72.{}"), False),
        ("x", [""] * N, False),
        ("id", among(2, "{}"), True),
        ("Open", among(2, "720{}"), False),
        ("strike", among(2, "{}.5"), True),
        ("type", among(2), False),
    ],
)
def test_what_may_label_instruments(name, cells, may_label):
    assert chosen("symbols", {"price": PRICES, name: cells}) == ([name] if may_label else [])


def test_six_columns_of_symbols_are_tried_and_text_with_many_values_first():
    columns = {"price": PRICES, "id": among(30, "{}"), **{f"x{count}": among(count) for count in range(2, 8)}}
    assert chosen("symbols", columns | {"ticker": among(1)}) == ["ticker", "x7", "x6", "x5", "x4", "x3", "x2"]


def test_a_venue_labels_trades_but_not_quotes():
    assert [chosen("symbols", {name: PRICES, "venue": among(2)}) for name in ("price", "mid")] == [["venue"], []]


def test_two_ids_are_read_where_times_are_shared_and_a_trades_first():
    ids = {"seq": ROWS, "Unnamed: 0": ROWS, "nr": ROWS // 2, "order id": ROWS, "trade id": ROWS}
    assert chosen("ids", {"time": TIED, "price": PRICES, **ids}) == ["trade id", "seq"]
    assert chosen("ids", {"time": TIED, "price": PRICES, "nr": ROWS // 2, "x": ROWS}) == []
    assert chosen("ids", {"time": moment(ROWS), "price": PRICES, **ids}) == []
    assert rows_of([TIED, PRICES, ROWS]).columns.ids == (2,)


def codes_in(columns):
    survey = survey_of(columns)
    return [survey.names[column] for column in find_codes(survey, set())]


@pytest.mark.parametrize(
    ("name", "cells", "is_code"),
    [
        ("x", among(40), True),
        ("x", among(41), False),
        ("x", among(1), False),
        ("cond", among(1), True),
        ("x", among(12, "{}"), True),
        ("x", among(13, "{}"), False),
        ("size", among(3, "{}"), False),
        ("cond", among(3, "{}.5"), False),
        ("x", days(N) - ROWS // 2 * 2, False),
        ("side", among(2), False),
        ("x", ["buy", "sell", "?"] * 40, False),
        ("x", ["buy", "sell", "y", "z"] * 30, True),
        ("x", ["buy", "y"] * 60, True),
    ],
)
def test_what_may_set_rows_apart(name, cells, is_code):
    assert codes_in({name: cells}) == ([name] if is_code else [])


def test_six_columns_of_codes_are_tried_and_the_named_first():
    assert codes_in(dict.fromkeys([*"defghi", "flag"], among(2, "x{}"))) == ["flag", *"defgh"]


@pytest.mark.parametrize(
    ("columns", "found"),
    [
        ({"x": ["Trade", "Trade", "y"]}, (0, True, False, False)),
        ({"x": ["Trade", "y"]}, None),
        ({"symbol": ["Trade"]}, None),
        ({"type": ["B", "A"]}, (0, False, True, False)),
        ({"type": ["B", "S", "T"]}, None),
        ({"type": ["4.0", "1.0"], "order id": [1, 2]}, (0, True, False, False)),
        ({"type": [4, 1]}, None),
        ({"x": ["Bid", "Bid"]}, (0, False, False, False)),
        ({"x": ["Bid", "Ask"], "trade id": [1, 2]}, (0, False, False, True)),
        ({"side": ["Bid", "Ask"] * 7 + ["Ask"] * 7}, (0, False, False, True)),  # 13 of 20 switch
        ({"side": ["Bid", "Ask"] * 7 + ["Bid"] * 7}, (0, False, True, False)),
        ({"x": ["Bid", "Ask", "Quote"], "y": ["Trade", "Add", "Add"]}, (1, True, False, False)),
        ({"x": ["Trade"] * 2, "y": ["Bid", "Ask"]}, (1, False, True, False)),
        ({"side": ["Bid", "Bid", "Ask"], "y": ["Add"] * 3}, (1, False, False, False)),
        ({"is_snapshot": ["true"], "bid": [1.5]}, None),
    ],
)
def test_the_column_that_marks_trades_and_quotes(columns, found):
    events = find_events(survey_of(columns))
    assert (events and (events.column, events.trades, events.quotes, events.sides)) == found


def test_a_book_of_levels_is_refused():
    with pytest.raises(InputError, match="order book"):
        find_events(survey_of({"is_snapshot": ["true"], "price": [1.5]}))


@pytest.mark.parametrize(
    ("columns", "options", "notes"),
    [
        ({"bid": PRICES, "ask": PRICES + 1}, {}, ["has_quotes"]),
        ({"bid": PRICES, "ask": PRICES + 1}, {"price_column": "price"}, []),
        ({"side": marked(10, N, "Bid", "Ask")}, {}, ["sides"]),
        ({"Date": among(9, "day {}")}, {}, ["unread_times"]),
        ({"Date": among(9, "day {}")}, {"time_column": "none"}, []),
        ({"Date": days(N), "Time": among(2, "slot {}")}, {}, ["unread_times"]),
        ({"Date": days(N), "Time": among(1, "slot {}")}, {}, []),
        ({"Date": days(N), "Settle Date": days(N)}, {}, []),
    ],
)
def test_the_notes_that_come_with_a_choice(columns, options, notes):
    assert [note.code for note in rows_of(columns | {"price": PRICES}, **options).notes] == notes


def test_a_note_on_fractions_has_the_longest_as_its_example():
    (note,) = rows_of({"price": ["110-15", "110-14+", "111"]}).notes
    assert note.words.endswith("“110-14+” is 110.453125.")


def test_the_columns_to_offer_where_a_series_is_void():
    columns = {"Date": TIED, "price": among(4, "{}.5"), "lot": among(2, "{}"), "many": among(40), "few": among(3)}
    columns |= {"unique": among(41), "one": among(1), "other": PRICES, "row": ROWS, "size": sizes(N)}
    assert likely_columns(table_of(columns), "price") == (["few", "many", "lot"], ["other"])


def test_a_vendors_name_for_a_column_serves_in_where():
    row = [[34_200.5], [4], [77], [100], [5000], [-1]]
    assert [list(rows_of(row, where={name: 100}).columns.where) for name in ("size", "4")] == [[3], [3]]


@pytest.mark.parametrize(
    ("price", "reason"),
    [("last", "a quote, and not a trade"), ("mid", "a trade, and not a quote"), ("bid", "the price is missing")],
)
def test_why_a_row_between_trades_and_quotes_has_no_price(price, reason):
    traded = marked(40, N)
    columns = {name: np.where(traded == (name == "last"), PRICES, np.nan) for name in ("bid", "ask", "last")}
    assert rows_of(columns, price_column=price).columns.without_price == reason
