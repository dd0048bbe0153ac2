"""Kinds of row, rows that are left out, and values that are no plain prices."""

import numpy as np
import pytest

from tests.reading.tables import days, guesses, marked, rows_of, scatter, sizes, table_of, walk
from tests.series import correlated_returns, csv_of, moment, read, skipped
from urncore.errors import InputError
from urncore.reading.rows import strays


def series_of(columns, **options):
    return read(table_of(columns), **options)


def test_the_kinds_that_were_left_out_are_named_up_to_five():
    (note,) = series_of({"Type": ["Trade"] * 9 + ["", *"uvwxyz"], "price": walk(16)}).reading.notes
    assert note == "The trades are used: “Trade” in “Type”. Left out: “u”, “v”, “w”, “x”, “y” and 1 more."


@pytest.mark.parametrize(
    ("kinds", "options", "n_prices", "quoted"),
    [
        (["Bid", "Trade"], {}, 6, False),
        (["Bid", "Bid"], {}, 12, True),
        (["Trade", "Trade"], {}, 12, False),
        (["Bid", "Ask", "Trade"], {"where": {"Type": "Ask"}}, 4, True),
        (["Add", "Cancel", "Trade"], {"where": {"Type": "Add,Cancel"}}, 8, False),
        (["Add", "Quote"], {}, 12, False),
    ],
)
def test_what_is_kept_of_a_feed(kinds, options, n_prices, quoted):
    series = series_of({"Type": np.resize(kinds, 12), "price": walk(12)}, **options)
    assert (len(series.prices), series.reading.quoted) == (n_prices, quoted)


@pytest.mark.parametrize(("repeats", "timed", "n_mids"), [(4, False, 53), (6, False, 100), (6, True, 51)])
def test_quotes_in_pairs_or_at_one_time_give_one_mid(repeats, timed, n_mids):
    kinds = [*np.resize(["Bid", "Ask"], 101 - repeats), *["Bid"] * repeats]
    columns = {"Type": kinds, "price": walk(101)} | ({"time": moment(np.arange(101) // 2)} if timed else {})
    assert len(series_of(columns).prices) == n_mids


def test_venues_and_empty_sides():
    quotes = {"venue": ["A", "A", "B"], "bid": [9, 0, 8], "ask": [11, 12, 13]}
    assert guesses(series_of(quotes)) == ["busiest_venue", "empty_quotes"]
    assert (
        guesses(series_of(quotes | {"venue": ["A"] * 3}))
        == guesses(series_of(quotes, where={"venue": "A,B"}))
        == ["empty_quotes"]
    )
    assert [len(series_of({name: [9.5, 0, 8.5]}, drop_zeros=False).prices) for name in ("bid", "mid", "price")] == [
        2,
        3,
        3,
    ]
    with pytest.raises(InputError, match="One side of the quotes is empty"):
        series_of(quotes | {"bid": [0] * 3}, price_column="bid+ask")


def test_where_takes_other_spellings():
    columns = {"x": ["BUY", "buy", "1.0", "a,b", "a", ""], "price": walk(6)}
    lines = [series_of(columns, where={"x": value}).lines.tolist() for value in ("buy", "Buy", 1, "A,B", "a,1", [None])]
    assert lines == [[2], [1, 2], [3], [4], [3, 5], [6]]
    with pytest.raises(InputError, match="No row has a wanted value"):
        series_of(columns, where={"x": []})


def test_stand_ins_for_no_price_are_skipped_and_other_huge_values_refused():
    assert skipped(series_of({"price": [1.5, 2**63, 1e30, -1e30]})) == {"the price is missing": [2]}
    for huge in (1.1e30, -1.1e30):
        with pytest.raises(InputError, match="Row 2 has"):
            series_of({"price": [1.5, huge]})
    for cell, said in (("soon", ", only such as “soon”. Choose"), ("n/a", "with a number. Choose")):
        with pytest.raises(InputError, match=said):
            series_of({"x": [1, 2], "y": [cell] * 2}, price_column="y")


@pytest.mark.parametrize(("rows_after", "is_total"), [(4, True), (5, False)])
@pytest.mark.parametrize("labels", [["x"] * 20, [f"x{row}" for row in range(20)]], ids=["codes", "text"])
def test_a_total_stands_among_the_last_five_rows(rows_after, is_total, labels, monkeypatch):
    monkeypatch.setattr("urncore.reading.formats.text.lines.PIECE_BYTES", 40)
    rows = list(zip(labels, walk(20), strict=True))
    rows.insert(20 - rows_after, ("Total", 99))
    assert skipped(read(csv_of("note,price", rows))) == ({"a summary row": [22 - rows_after]} if is_total else {})


@pytest.mark.parametrize(("n_rows", "blank", "filled"), [(20, 3, False), (20, 4, True), (50, 5, False), (50, 6, True)])
def test_many_blank_dates_are_those_of_the_row_above(n_rows, blank, filled):
    series = series_of(
        {"Date": np.where(marked(blank, n_rows)[::-1], "", days(n_rows).astype(str)), "price": walk(n_rows)}
    )
    assert (len(series.prices), guesses(series)) == ((n_rows, ["blank_dates"]) if filled else (n_rows - blank, []))


def test_a_counter_only_orders_the_rows_and_clock_times_run_into_the_next_day():
    series = series_of({"time": [9, 5, 1], "price": [3.5, 2.5, 1.5]})
    assert (series.times, series.prices[0], guesses(series), series.reading.dated) == (None, 1.5, ["counter"], False)
    clocks = ["10:00", "09:00", "23:00", "01:00", "02:00"]
    hours = series_of({"time": clocks, "price": walk(5)}, order="oldest_first").times.astype("M8[h]").astype(int)
    assert hours.tolist() == [10, 9, 23, 25, 26]


def test_the_record_of_a_reading():
    readings = [
        series_of(columns).reading
        for columns in ({"Close": ["1,5"]}, {"x": ["a"], "price": [7]}, {"price": [7], "size": ["1,5"]})
    ]
    assert [(each.decimal, each.closing) for each in readings] == [("comma", True), ("point", False), ("comma", False)]


@pytest.mark.parametrize(
    ("name", "prices", "options", "unsigned"),
    [
        ("PRC", [5.5, -5.5], {}, True),
        ("PRC", [5.5, 5.5], {}, False),
        ("PRC", [5.5, -5.5], {"values": "returns"}, False),
        ("price", [10, -10.1, 10.2, 10.3, 10.4], {}, True),
        ("price", [10, -10.1, 10.2, 10.3, 10.3], {}, False),
        ("price", [-10, -10.1, 10.2, 10.3, 10.4], {}, False),
        ("price", [10, 10.1, 10.2, 10.3, -12, 10.4], {}, False),
        ("price", [10, -10.1, 10.2, 13, 16, 19, 22], {}, False),
    ],
)
def test_a_sign_that_flips_while_the_size_stays(name, prices, options, unsigned):
    assert ("signed_mids" in guesses(series_of({name: prices}, **options))) == unsigned


@pytest.mark.parametrize(
    ("name", "values", "are_returns"),
    [
        ("Return", [0.5, -0.5, 0.25], True),
        ("Return", [1.01, 0.99, 1.02], True),
        ("Return", [3.5, 2.5, 3.25], False),
        ("Return", np.arange(-50, 50) / 10, False),
        ("x", 1 + scatter(50, 1) / 99, True),
        ("x", 1 + scatter(49, 1) / 99, False),
        ("x", 1.04 + scatter(900) / 9, True),
        ("x", 1.06 + scatter(900) / 9, False),
        ("x", 1.02 + scatter(900) / 99, False),
        ("x", 1 + correlated_returns(900, 0.35) / 99, False),
        ("x", 1 + scatter(900).round(1) / 999, True),
        ("x", 1 + scatter(900).round(0) / 999, False),
    ],
)
def test_what_is_added_up_as_returns(name, values, are_returns):
    series = series_of({"Date": days(len(values)), name: values})
    assert (series.reading.values == "returns", "returns" in guesses(series)) == (are_returns, are_returns)


@pytest.mark.parametrize(("size", "n_values"), [(49, 200), (50, 201)])
def test_minus_99_is_a_missing_return_unless_changes_are_that_large(size, n_values):
    series = series_of({"x": [*np.resize([size, -size], 200), -99]}, values="returns")
    assert (len(series.prices), guesses(series)) == (n_values, [])


@pytest.mark.parametrize(
    ("name", "values", "unlike"),
    [
        ("x", sizes(50), True),
        ("x", sizes(49), False),
        ("Value", sizes(50), False),
        ("Volume", walk(50), True),
        ("x", sizes(900) % 8 + 0.5, False),
        ("x", sizes(900) % 9 + 0.5, True),
        ("x", sizes(900) % 8 + 1, True),
        ("x", 4.5 + correlated_returns(9000, 0.27), True),
        ("x", 4.5 + correlated_returns(9000, 0.34), False),
    ],
)
def test_values_that_do_not_move_like_prices(name, values, unlike):
    assert series_of({name: values}).reading.unlike_prices == unlike


def test_such_values_are_read_if_any_option_asks_for_them():
    for options in ({"symbol": "x"}, {"values": "prices"}):
        assert series_of({"note": ["a"] * 50, "x": sizes(50)}, **options).reading.unlike_prices


def odd(n_odd, away=9.0, n_rows=2000, gaps=0, gap=20):
    """The odd codes where so many rows stand off from a flicker of 1, and the price has so many other gaps."""
    rows = np.arange(n_rows)
    codes = np.isin(rows, 10 + 4 * np.arange(n_odd)).astype(int)
    prices = 100 + rows % 2 + away * codes + gap * np.clip(rows - (n_rows - gaps - 1), 0, None)
    return strays.odd_codes(prices, codes)


def test_rows_of_another_kind_bring_the_large_moves():
    assert [odd(5, 40), odd(4, 40)] == [[1], []]  # ten changes of code
    nine_changes = np.isin(np.arange(2000), [10, 14, 18, 22, 1999]).astype(int)
    assert strays.odd_codes(100.0 + np.arange(2000) % 2 + 40 * nine_changes, nine_changes) == []
    assert [odd(100, 15, gaps=gaps) for gaps in (7, 8)] == [[1], []]  # of the 39 largest moves
    assert [odd(100, away) for away in (4.4, 3.9)] == [[1], []]  # the mean square is halved


def test_a_session_of_another_name_and_a_contracts_rolls_are_not_odd():
    rows = np.arange(2000)
    codes = np.where(rows % 20 == 7, 1, 2 * (rows > 1500))
    assert strays.odd_codes(100.0 + rows % 2 + 9 * (codes == 1), codes) == [1]
    columns = {"price": 100 + rows % 2 / 8 + 9 * (rows // 150)}
    names = [f"c{row // 150}" for row in rows]
    assert len(series_of(columns | {"x": names}, symbol_column="none").prices) == 2000  # most rows are never strays
    assert [each.code for each in series_of(columns | {"contract": names}, symbol_column="none").set_aside] == ["rolls"]


def test_a_long_file_is_judged_on_its_middle(monkeypatch):
    monkeypatch.setattr(strays, "MOST_ROWS", 400)
    rows = np.arange(2000)
    late = (rows % 20 == 7) & (abs(rows - 1000) < 200)
    columns = {"price": 100 + rows % 2 / 8 + late, "cond": np.where(late, "Z", "@")}
    assert [bool(series_of(columns, **options).set_aside) for options in ({}, {"where": {"cond": "Z,@"}})] == [
        True,
        False,
    ]


@pytest.mark.parametrize(("ids", "kept"), [([1, 2, 2, 4], 0), ([4, 3, 2, 1], 0), ([1, 3, 2, 4], 1)])
def test_ids_that_run_one_way_are_not_held(ids, kept):
    assert len(rows_of({"time": moment([0, 1, 1, 2]), "price": walk(4), "seq": ids}).ids) == kept


def test_a_missing_mark_in_a_lone_column_is_no_blank_line_and_a_column_may_have_two_uses():
    assert skipped(read("price\n1.5\nn/a\n\n2.5\n")) == {"the price is missing": [3]}
    assert skipped(series_of({"price": [1.5, "", 2.5]})) == {"the price is missing": [2]}
    assert read("x,price\na,1.5\nb,2.5\n", where={"price": 2.5}).prices.tolist() == [2.5]


def test_signed_midpoints_are_counted_and_distances_are_to_the_nearer_neighbour():
    assert series_of({"PRC": [5.5, -5.5, 5.5]}).reading.notes[0].endswith("1 found.")
    main = np.array([True, False, False, True])
    assert strays._distances_from(main, np.array([10, 11, 18, 20])).tolist() == [0, 1, 2, 0]
