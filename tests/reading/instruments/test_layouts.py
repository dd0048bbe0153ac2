"""Which layouts hold several instruments, at the edge of each rule."""

from dataclasses import replace

import numpy as np
import pytest

from tests.reading.tables import catalogue_of, days, marked, scatter, sizes, table_of, walk
from tests.series import moment, read
from urncore.errors import InputError, Question
from urncore.reading.instruments import row_each
from urncore.reading.instruments.catalogue import Catalogue
from urncore.reading.instruments.instrument import mentions, spellings
from urncore.reading.options import SeriesOptions

N = 120
ROWS, DAYS, A, B, C = np.arange(N), days(N), walk(N), walk(N, 40, 1), walk(N, 700, 2)
OPEN = np.append(A[0], A[:-1])
BARS = {"w": OPEN, "x": np.maximum(OPEN, A) + 0.05, "y": np.minimum(OPEN, A) - 0.05, "z": A}


@pytest.mark.parametrize(
    ("columns", "names"),
    [
        ({"AAA Bid": A, "AAA Ask": A + 0.1, "BBB Bid": B, "BBB Ask": B + 0.1, "CCC Bid": C}, "AAA,BBB,CCC Bid"),
        ({"Bid 1": A, "Ask 1": A + 0.1, "Bid 2": A - 0.1, "Ask 2": A + 0.2}, ""),
        ({"Close AAA USD": A, "Close BBB USD": B, "SMA AAA": C}, "AAA,BBB"),
        ({"Close AAA": A, "Close BBB": B, "Brent": C}, "AAA,BBB,Brent"),
        ({"Close": A, "Close B": B}, ""),
        ({"AAA": A, "BBB": B, "Ticker": ["X"] * N}, ""),
        ({"Gold close": A, "Gold open": OPEN, "Brent": B}, ""),
        ({"Gold price": A, "Brent": B, "SMA": C}, "Gold price,Brent,SMA"),
        ({"AAA": A, "Volume": B, "Size": B.round(), "Signal": sizes(N)}, ""),
        ({"AAA": A, "BBB": B, "PEG": [1.5] * N, "n": sizes(N), "lot": sizes(N), "Ret": scatter(N)}, "AAA,BBB,PEG"),
        ({"AAA": A, "r1": scatter(N, 3)}, ""),
        ({"AAA": A, "r1": scatter(N, 3), "r2": scatter(N, 4)}, "AAA,r1,r2"),
        ({"AAA": A, "r1": scatter(N, 3), "r2": np.append(0, np.diff(A))}, ""),
        (BARS | {"u": B, "s": C}, ""),
        (BARS | {"u": B, "s": C, "r": C + B}, "w,x,y,z,u,s,r"),
        ({"Bid": A, "When": DAYS, "Ask": A + 0.1}, ""),
        ({"Bid": A, "When": DAYS, "Ask": B}, "Bid,When"),
        ({"Close": A, "Open": OPEN, "IBM": DAYS, "Last": B}, "Close,IBM"),
        ({"Close": A, "IBM": DAYS, "u": B, "w": C}, "Close,u,w"),
        ({"Close": A, "IBM": DAYS, "u": B}, "Close,u"),
        ({"Close": A, "Date 2": 45_355 + ROWS, "Last": B}, "Close,Last"),
        ({"Close": A, "Date 2": 1_709_544_600 + ROWS, "Last": B}, ""),
        ({"Close": A, "When": days(N) - ROWS + ROWS // 2, "Last": B}, ""),
        ({"Close": A, "When": days(1)[0] + marked(9, N, -1, 3).cumsum(), "Last": B}, ""),
        ({"Close": A, "When": DAYS, "Volume": B}, ""),
        ({"Close": A, "Close Time": DAYS, "Last": B}, ""),
        ({"Close": A, "IBM Close Date": DAYS, "Last": B}, "Close,IBM Close Date"),
        ({"Close": A, "x": 45_355 + ROWS, "Last": B}, ""),
        ({"Close": A, "When": DAYS, "Open": C, "Last": B}, "Close,When"),
        ({"AAA": A, "Gold price": A + 0.1, "BBB": B, "size": [1.5] * N, "": [1.5] * N}, "AAA,Gold price,BBB"),
        ({"x": marked(60, N, "XX", "YY"), "u": np.where(marked(60, N), A, B), "w": np.where(marked(60, N), C, B)}, ""),
    ],
)
def test_the_instruments_that_stand_side_by_side(columns, names):
    assert ",".join(each.name for each in catalogue_of({"Date": DAYS} | columns).side_by_side) == names


def test_an_instrument_with_its_own_dates_is_read_from_its_best_price_and_not_its_first():
    table = table_of({"Date": DAYS, "Close": B, "IBM": DAYS, "Open": OPEN, "Last": A})
    assert read(table, symbol="IBM").prices == pytest.approx(A)


def test_a_series_that_starts_between_the_rows_surveyed_is_still_an_instrument(monkeypatch):
    monkeypatch.setattr("urncore.reading.columns.survey.MAX_TOTAL_SAMPLE", 300)
    columns = {"AAA": A, "BBB": B, "CCC": np.where(abs(ROWS - 60) < 5, C.astype(str), ""), "DDD": [""] * N}
    assert [each.name for each in catalogue_of(columns).side_by_side] == ["AAA", "BBB", "CCC"]


def test_what_a_header_answers_to():
    assert spellings(["BRK.Close a_B"]) >= {"brk", "brk.close", "a b", "brk.close a_b"}
    assert [word in spellings(["a b c d e f g h i j k l m"]) for word in "lm"] == [True, False]
    assert [mentions("Open (BRK-B)", name) for name in ("BRK-B", "BRK", "X")] == [True, False, False]


def test_questions_about_instruments():
    with pytest.raises(Question) as asked:
        read(table_of({"Gold London Close": A, "Gold Zurich AM Close": B, "Oil Close": C}), symbol="Gold")
    assert asked.value.choices == ("Gold London", "Gold Zurich AM")
    with pytest.raises(Question) as asked:
        read(table_of({"AAA Bid": A, "AAA Ask": A + 0.1, "BBB Bid": B, "BBB Ask": B + 0.1}))
    assert (asked.value.option, asked.value.choices) == ("symbol", ("AAA", "BBB"))
    with pytest.raises(InputError, match="Choose from: “AAA”, “BBB”"):
        read(table_of({"AAA": A, "BBB": B}), symbol="CCC")
    assert read(table_of({"Gold price": A, "Brent": B})).reading.notes == (
        "“Gold price” was read. The file also holds “Brent”.",
    )


@pytest.mark.parametrize(
    ("options", "symbol", "prices"),
    [
        ({"price_column": "Open BBB"}, "BBB", B + 1),
        ({"price_column": "Close BBB"}, "BBB", B),
        ({"price_column": "Volume"}, None, sizes(N)),
        ({"symbol": "aaa", "symbol_column": "none"}, "AAA", A),
        ({"price_column": "Close BBB", "symbol_column": "Venue"}, "X", B),
    ],
)
def test_a_price_column_names_its_owner(options, symbol, prices):
    columns = {"Close AAA": A, "Close BBB": B, "Open BBB": B + 1, "Volume": sizes(N), "Venue": ["X"] * N}
    series = read(table_of(columns), **options)
    assert (series.reading.symbol, series.prices.tolist()) == (symbol, prices.tolist())


def test_a_table_of_one_instrument_must_mention_the_symbol_asked_for():
    table = table_of({"IBM Close": A, "size": ["Big Blue"] * N, "flag": marked(9, N, "x", "y")})
    assert [read(table, symbol=name).reading.symbol for name in ("ibm", "big blue")] == ["ibm", "big blue"]
    with pytest.raises(InputError, match="no column of symbols"):
        read(table, symbol="x")


@pytest.mark.parametrize(("n_values", "named"), [(12, False), (13, True)])
def test_a_few_whole_numbers_beside_a_price_are_not_worth_a_mention(n_values, named):
    assert bool(read(table_of({"Close": A, "x": 500 + (ROWS // 4) % n_values})).reading.notes) == named


def test_a_time_that_is_chosen_as_the_price_is_no_longer_the_time():
    table = table_of({"ts": 1_709_544_600 + ROWS, "price": A})
    assert [read(table, price_column="ts", time_column=time).reading.time_column for time in (None, "ts")] == [
        None,
        "ts",
    ]


FEED = {"time": moment(ROWS), "Type": np.resize(["Bid", "Ask", "Trade"], N), "price": 100 + np.resize([-1, 1, 0.5], N)}


@pytest.mark.parametrize(
    ("columns", "options", "has_quotes"),
    [
        ({"price": A, "bid": A - 1, "ask": np.append(1e35, A[1:] + 1)}, {}, True),
        ({"bid": A - 1, "ask": A + 1}, {}, True),
        ([moment(ROWS), A, A - 0.1, A + 0.1], {}, True),
        ({"price": A, "x": A - 0.1, "y": A + 0.1}, {}, False),
        ({"price": A, "bid": A - 1, "ask": [0] * N}, {}, False),
        (FEED, {"where": {"Type": "Trade"}}, True),
        (FEED | {"Type": np.resize(["Add", "Trade"], N)}, {}, False),
        ({"AAA Close": A, "BBB Close": B, "BBB Bid": B - 1, "BBB Ask": B + 1}, {"symbol": "BBB"}, True),
        ({"AAA Close": A, "BBB Close": B, "BBB Bid": B - 1, "BBB Ask": B + 1}, {"price_column": "BBB Bid"}, True),
        (
            {"Symbol": marked(30, N, "A", "B"), "price": A, "bid": np.where(marked(30, N), 0, A), "ask": A + 1},
            {"symbol": "A"},
            False,
        ),
    ],
)
def test_the_quotes_that_go_with_a_series(columns, options, has_quotes):
    catalogue = catalogue_of(columns, **options)
    assert (catalogue.quotes(catalogue.read()) is not None) == has_quotes


def test_the_mid_of_a_feed_is_of_its_rows_of_bids_and_asks():
    assert set(read(table_of(FEED), price_column="mid").prices) == {100}


def test_the_columns_of_events_are_each_instruments_own_and_come_with_the_one_reading():
    def volumes(catalogue):
        return [column.values.tolist() for read in catalogue.readers().values() for column in read().event_columns]

    wide = catalogue_of(
        {"Date": days(N), "AAA Close": A, "BBB Close": B, "AAA Volume": ["1.5K"] * N, "BBB Volume": ["2,5"] * N}
    )
    assert volumes(wide) == [[1500] * N, [2.5] * N]
    table, readings = table_of({"Date": days(N), "Symbol": marked(60, N, "A", "B"), "Close": A, "Volume": ROWS}), []
    counted = replace(table, read=lambda wanted: readings.append(1) or table.read(wanted))
    long = Catalogue(counted, SeriesOptions())
    assert (volumes(long), len(readings)) == ([list(range(0, N, 2)), list(range(1, N, 2))], 1)


def turned(top, rows=(("a", 100), ("b", 40)), others=0):
    columns = {"Name": [name for name, _ in rows]} | {f"x{n}": ["x"] * len(rows) for n in range(others)}
    columns |= {str(day): [level + place / 8 for _, level in rows] for place, day in enumerate(top)}
    return row_each.with_dates_down(table_of(columns))


@pytest.mark.parametrize(
    ("top", "others", "is_turned"),
    [
        (days(3), 2, True),
        (days(2), 0, False),
        (days(3), 3, False),
        (range(2001, 2009), 0, True),
        (range(2008, 2000, -1), 0, True),
        (range(2001, 2008), 0, False),
        (range(202401, 202409), 0, True),
        (range(1001, 1009), 0, False),
        (range(2101, 2109), 0, False),
        ([*range(45_355, 45_362), 45_372], 0, True),
        ([*range(45_355, 45_362), 45_373], 0, False),
        ([45_357, *range(45_355, 45_362)], 0, False),
        ([45_356, 45_355, *range(45_357, 45_363)], 0, False),
    ],
)
def test_dates_across_the_top_are_several_most_of_the_columns_and_even(top, others, is_turned):
    assert (turned(top, others=others).names == ("Date", "a", "b")) == is_turned


def test_rows_without_names_are_instruments_if_they_are_smoother_than_the_columns():
    def names(*rows):
        return row_each.with_dates_down(table_of(dict(zip(map(str, days(4)), np.transpose(rows), strict=True)))).names

    assert (names(A[:4], B[:4]), names(A[:4])) == (("Date", "row 1", "row 2"), ("Date", "row 1"))
    assert names([1, 50, 9, 70], [2, 51, 10, 71])[0] == "2021-01-04"


def test_a_last_row_is_a_total_only_if_it_sums_up_several():
    def names(*levels):
        rows = [(name, level) for name, level in zip(["a", "b", "Mean"][-len(levels) :], levels, strict=True)]
        return turned(days(3), rows).names[1:]

    assert [names(100, 40, 70), names(100, 40, 71), names(40, 40)] == [("a", "b"), ("a", "b", "Mean"), ("b", "Mean")]


def test_a_turned_table_is_bounded_and_sampled_at_both_ends(monkeypatch):
    assert [len(row_each._rows_to_sample(200, width)) for width in (5000, 10_000, 10**6)] == [200, 100, 20]
    monkeypatch.setattr(row_each, "MAX_COLUMNS", 2)
    with pytest.raises(InputError, match="There are 2, over the limit"):
        turned(days(3))


def test_a_column_that_is_chosen_takes_the_dates_of_its_own_block():
    columns = {"Date": DAYS, "AAA": A, "When": days(N, "2030-01-01"), "BBB": B, "size": sizes(N)}
    assert [read(table_of(columns), price_column=name).reading.time_column for name in ("AAA", "size")] == [
        "Date",
        "When",
    ]
    assert read(table_of(columns), symbol="BBB", time_column="Date").reading.time_column == "Date"


def test_rows_are_named_by_text_before_numbers():
    columns = {"id": [7, 8], "Name": ["a", "b"]} | {str(day): [1.5, 2.5] for day in days(3)}
    assert row_each.with_dates_down(table_of(columns)).names == ("Date", "a", "b")
