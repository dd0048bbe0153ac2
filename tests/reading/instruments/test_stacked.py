import numpy as np
import pytest

from tests.reading.instruments.test_layouts import ROWS, A, B, C, N
from tests.reading.tables import catalogue_of, days, guesses, marked, table_of
from tests.series import moment, read, skipped
from urncore.errors import InputError
from urncore.reading.source import PriceFile

TURNS = ROWS % 2
TWO = np.where(TURNS, A, B)


def labels(codes, *names):
    return np.array(names)[codes]


@pytest.mark.parametrize(
    ("columns", "options", "found"),
    [
        ({"x": labels(TURNS, "AA", "BB"), "Ticker": labels(ROWS // 60, "C", "D")}, {}, "x+Ticker"),
        ({"x": labels(TURNS, "AA", "BB"), "Ticker": ["C"] * N}, {}, "x"),
        ({"x": labels(TURNS, "AA", "BB"), "Ticker": labels(TURNS, "C", "D")}, {}, "Ticker"),
        ({"x": labels(TURNS, "AA", "BB"), "Ticker": labels(TURNS, "C", "D")}, {"symbol": "AA"}, "x"),
        ({"x": labels(TURNS, "AA", "BB"), "y": labels(ROWS % 4, *"CDEF")}, {}, "y"),
        ({"symbol_id": labels(TURNS, 1, 2), "Ticker": labels(TURNS, "SH", "SZ")}, {}, "Ticker"),
        ({"type": labels(TURNS, "call", "put")}, {}, "type"),
        ({"type": labels(TURNS, "call", "put")}, {"where": {"type": "call,put"}}, None),
        ({"x": labels(TURNS, "AA", "BB")}, {"symbol_column": "none"}, None),
    ],
)
def test_the_columns_that_name_the_instrument(columns, options, found):
    reading = read(table_of(columns | {"price": TWO}), **options).reading
    assert (reading.symbol_column, "symbol_column" in [note.code for note in reading.remarks]) == (
        found,
        "+" in str(found),
    )


@pytest.mark.parametrize(
    ("name", "gap", "apart"), [("x", 0.11, True), ("x", 0.09, False), ("type", 2.1, True), ("type", 1.9, False)]
)
def test_the_less_a_columns_name_says_the_further_apart_its_instruments_must_be(name, gap, apart):
    prices = 100 + 0.001 * (ROWS // 2 % 2) + gap * TURNS
    assert bool(read(table_of({name: labels(TURNS, "one", "two"), "price": prices})).reading.symbols) == apart


def test_codes_that_follow_one_another_are_sessions():
    assert (
        read(table_of({"type": labels(ROWS // 60, "day", "night"), "price": A + 50 * (ROWS // 60)})).reading.symbols
        == ()
    )


def test_in_a_feed_only_the_trades_tell_instruments_apart():
    kinds = labels(ROWS // 2 % 3, "Trade", "Add", "Cancel")
    prices = np.where(kinds == "Trade", TWO, 900 * (ROWS * 7 % 11) + 0.5)
    assert read(table_of({"Type": kinds, "x": labels(TURNS, "AA", "BB"), "price": prices})).reading.symbols == (
        "AA",
        "BB",
    )


@pytest.mark.parametrize(
    ("dues", "times", "apart"),
    [
        (("2030-05-15", "2035-05-15"), ROWS // 2, True),
        (("20300515", "20350515"), ROWS // 2, False),
        (("2030-05-15", "2035-05-15"), ROWS, False),
        (("2030-05-15", "2035-05-15"), ROWS // 4, False),
    ],
)
def test_maturities_are_dates_that_each_time_has_once(dues, times, apart):
    table = table_of({"Date": days(N)[times], "Maturity": labels(TURNS, *dues), "price": A})
    assert bool(read(table).reading.symbols) == apart


@pytest.mark.parametrize(
    ("names", "times", "in_turn"),
    [
        (["F1", "F2", "F3"], days(N), True),
        (["F1", "F2"], days(N), False),
        (["F1", "F2", "F"], days(N), False),
        (["F1", "F2", "F3"], days(N) - 1 * (ROWS >= 80), True),
        (["F1", "F2", "F3"], days(N) - 12 * (ROWS >= 80), False),
        (["F1", "F2", "F3"], days(N)[ROWS // 40], False),
        (["F1", "F2", "F3"], ROWS, False),
    ],
)
def test_three_numbered_contracts_in_turn_are_one_series(names, times, in_turn):
    series = read(table_of({"Date": times, "Symbol": labels(ROWS * len(names) // N, *names), "price": A}))
    assert (len(series.prices) == N, "contracts" in guesses(series), series.reading.symbols) == (
        in_turn,
        in_turn,
        tuple(sorted(names)),
    )


@pytest.mark.parametrize(("length", "names"), [(100, [None]), (101, ["F0", "F1", "F2"])])
def test_contracts_are_compared_once_the_longest_could_have_a_verdict(length, names):
    rows = np.arange(length + 20)
    columns = {"Date": days(len(rows)), "Symbol": [f"F{max(row - length + 10, 0) // 10}" for row in rows]}
    assert list(catalogue_of(columns | {"price": np.resize(C, len(rows))}).readers()) == names


@pytest.mark.parametrize(
    ("name", "written", "times", "carried"),
    [
        ("Ticker", [0, 60], ROWS, True),
        ("Ticker", [1, 60], ROWS, False),
        ("Ticker", [0], ROWS, False),
        ("Ticker", range(0, N, 3), ROWS, True),
        ("Ticker", [1, *range(0, N, 3)], ROWS, False),
        ("Name", [0, 60], ROWS % 60, True),
        ("Name", [0, 60], -(ROWS % 60), True),
        ("Name", [0, 60], ROWS, False),
        ("Name", [0, 60], None, False),
    ],
)
def test_a_label_on_its_groups_first_row_is_carried_down(name, written, times, carried):
    columns = {name: ["AB"[row // 60] if row in written else "" for row in ROWS], "price": A}
    series = read(table_of(columns if times is None else columns | {"time": moment(times)}))
    assert ("group_labels" in guesses(series)) == carried


def test_rows_without_a_symbol_are_listed_only_among_several_instruments():
    for names, listed in ((("A", "B"), {"no symbol": [1]}), (("A", "A"), {})):
        assert (
            skipped(read(table_of({"Ticker": np.where(marked(1, N), "", labels(TURNS, *names)), "price": A}))) == listed
        )


def test_joined_files_must_each_have_the_symbol():
    files = [
        PriceFile(name, f"symbol,price\n{symbol},1.5\n".encode()) for name, symbol in zip("abcd", "XXYZ", strict=True)
    ]
    for some, said in ((files[:3], "“c” has nothing for “X”"), (files, "“c”, “d” have nothing")):
        with pytest.raises(InputError, match=said):
            read(some)


@pytest.mark.parametrize(("name", "value"), [("market symbol", "X1"), ("symbol", "SH")])
def test_a_market_is_known_by_its_name_or_its_code(name, value):
    assert read(table_of({name: [value] * N, "ticker": ["AA"] * N, "price": A})).reading.symbol == "AA"
