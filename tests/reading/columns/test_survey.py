from dataclasses import replace

import numpy as np
import pytest

from tests.reading.tables import days, scatter, sizes, survey_of, table_of, walk
from urncore.errors import InputError
from urncore.reading import names
from urncore.reading.columns import survey as surveying
from urncore.reading.columns.survey import given_columns
from urncore.reading.names import Role
from urncore.reading.table import choose_title, padded_row, sample_positions

ROLES = {
    Role.CLOSE: ["c", "Day Close", "LOW.Close", "Total Return Close", "收盘价"],
    Role.PRICE: ["Price Time", "price o", "px"],
    Role.BID: ["bP", "Bid Price"],
    Role.BAR: ["bid.h", "Open Price"],
    Role.RETURN: ["Close %", "Price Change"],
    Role.TIME: ["Close Time", "Day"],
    Role.OTHER: ["Bid Exchange", "Prev Close"],
    Role.ID: ["Trade ID"],
    None: ["c x", "XYZ"],
}


@pytest.mark.parametrize("role", ROLES)
def test_what_a_name_says(role):
    assert {name: names.role_of(name) for name in ROLES[role]} == dict.fromkeys(ROLES[role], role)


@pytest.mark.parametrize(
    ("rule", "yes", "no"),
    [
        (names.is_plain, ["Adj Close", "data.p", "收盘价"], ["Gold price", "AAA.Close", "", "7"]),
        (names.may_be_a_ticker, ["C", "BP", "T", "SYM", "HR"], ["c", "BID", "XYZ", "DATE"]),
        (names.names_a_quantity, ["Dividends", "Open Interest"], ["Dividend Fund", "Close"]),
        (names.is_nav, ["NAV", "Net Asset Value (USD)"], ["Value", "Navy"]),
        (
            lambda name: names.role_without_unit(name) is Role.PRICE,
            ["Price (%)"],
            ["Price (size)", "Price (chg)", "Price/volume"],
        ),
    ],
)
def test_what_else_a_name_says(rule, yes, no):
    assert list(filter(rule, yes + no)) == yes


def test_a_column_is_found_by_its_name_in_any_case_or_by_its_number():
    table = table_of({"Bid": [1], "BID": [1], "Ask": [1], "a+b": [1], "none": [1]})
    given = ["BID", " ask ", "2", "Bid+Ask", "a+b", "none"]
    assert [given_columns(table, name) for name in given] == [(1,), (2,), (1,), (0, 2), (3,), (4,)]
    assert (given_columns(table_of({"a": [1]}), "none"), choose_title(["a", "b"], None)) == ((), "a")
    for name in ("bid", "6", "0"):
        with pytest.raises(InputError, match="no column"):
            table.find(name)


def test_the_sample_is_the_first_300_rows_and_75_before_the_end_of_each_quarter():
    spots = [row for end in (1000, 2000, 3000, 4000) for row in range(end - 75, end)]
    assert (sample_positions(4000), sample_positions(3)) == ([*range(300), *spots], [0, 1, 2])
    assert [padded_row(["a", "b"], width) for width in (1, 3)] == [["a"], ["a", "b", ""]]


@pytest.mark.parametrize(("width", "judged"), [(1000, 100), (1001, 99), (6000, 20)])
def test_a_very_wide_table_is_judged_on_its_two_ends(width, judged):
    table = table_of({"a": range(100)})
    rows = surveying._judged_rows(replace(table, names=("a",) * width))
    assert [int(cell) for (cell,) in rows] == [*range(judged // 2), *range(100 - (judged + 1) // 2, 100)]


def test_sampled_values_go_by_their_own_mark_or_else_by_the_tables():
    def values(cells, beside):
        return survey_of({"a": cells, "b": [beside] * len(cells)}).values(0).tolist()

    assert (values(["1.234"], "1,5"), values(["1,234"], "1,5"), values(["1,234"], "7")) == ([1234], [1.234], [1234])
    assert (values(["1 234", "5"], "7"), values(["1.5", "$2"], "1,25")) == ([1234, 5], [1.5, 2])
    assert values(["1 234", "5.5"], "7.5") == [1234, 5.5]
    np.testing.assert_equal(values(["99-16", "", str(2**63)], "7"), [99.5, np.nan, np.nan])


@pytest.mark.parametrize(
    ("columns", "tickers"),
    [
        ({"C": walk(60), "JPM": walk(60, 40, 1)}, ["C"]),
        ({"C": walk(60), "T": walk(60, 40, 1)}, ["C", "T"]),
        ({"C": walk(60), "SMA": walk(60, 40, 1)}, []),
        ({"C": walk(60), "Volume": sizes(60)}, []),
        ({"C": walk(60), "O": walk(60) + 0.1, "JPM": walk(60, 40, 1)}, []),
        ({"T": walk(60), "Close": walk(60) + 0.1}, ["T"]),
        ({"T": walk(60, 900, step=5).round(), "Close": walk(60, 900, step=5)}, []),
        ({"T": 900.5 + np.arange(60), "JPM": walk(60)}, []),
    ],
)
def test_a_ticker_that_is_spelled_like_a_field(columns, tickers):
    survey = survey_of(columns)
    assert [survey.names[column] for column in sorted(survey.tickers)] == tickers


def test_a_unit_is_seen_past_only_for_want_of_a_price():
    tables = ({"Price (%)": walk(60)}, {"Price (%)": scatter(60)}, {"Price (%)": walk(60), "Close": walk(60)})
    assert [survey_of(columns).roles[0] for columns in tables] == [Role.PRICE, Role.RETURN, Role.RETURN]


def test_a_vendors_layout_must_fit_every_cell_and_leave_no_numbers_over():
    row = [[34_200.5], [4], [77], [100], [5000], [-1]]
    tables = (row, [*row, ["x"]], [*row, [1]], row[:5], [*row[:5], [2]])
    assert [survey_of(columns).names[4] for columns in tables] == ["price", "price", "", "", ""]
    assert survey_of({"Close": [1], "": [2]}).names == ["Close", ""]


def test_a_preview_is_one_run_of_values_oldest_first():
    columns = {"Date": days(2000)[::-1], "a": np.arange(2000), "late": [""] * 1900 + list(range(100))}
    first, late = survey_of(columns).question("", [1, 2], (0,)).previews
    assert (first.cells, first.values) == (("1999", "1998", "1997"), tuple(range(249, -1, -1)))
    assert (late.cells, late.values) == (("99", "98", "97"), tuple(range(99, 24, -1)))


def test_previews_are_of_sixty_columns_and_stop_at_the_join_of_a_wide_tables_two_ends(monkeypatch):
    monkeypatch.setattr(surveying, "MAX_TOTAL_SAMPLE", 1)
    question = survey_of([range(30)] * 61).question("", range(61), ())
    assert (len(question.choices), len(question.previews), question.previews[0].values) == (61, 60, tuple(range(10)))
