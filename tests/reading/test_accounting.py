"""No row vanishes, and none is mixed with another table's."""

import io
import zipfile

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import urncore
from tests.reading.test_ranking import DAYS, N, sheet, walk
from tests.series import read, skipped
from urncore.errors import Question

ODD_PRICES = {"good": None, "empty": "", "missing": "n/a", "word": "halted"}


@given(
    kinds=st.lists(st.sampled_from([*ODD_PRICES, "good", "undated", "long", "blank", "nameless"]), max_size=25),
    first=st.sampled_from(["Date", "Condition"]),
    symbols=st.sampled_from([(), ("AAA",), ("AAA", "BBB")]),
    backwards=st.booleans(),
)
def test_the_rows_used_and_the_rows_accounted_for_add_up_to_the_files(kinds, first, symbols, backwards):
    rows = []
    for place, kind in enumerate(["good"] * 40 + kinds + ["good"] * 40):
        price = ODD_PRICES.get(kind)
        label = "regular" if first == "Condition" else "soon" if kind == "undated" else f"{DAYS[place]:%Y-%m-%d}"
        symbol = ["" if kind == "nameless" else symbols[place % len(symbols)]] if symbols else []
        cells = [label, *symbol, walk(0)[place] if price is None else price, *["spare"] * (kind == "long")]
        rows.append("" if kind == "blank" else ",".join(map(str, cells)))
    text = "\n".join([f"{first},{'Symbol,' * bool(symbols)}Price", *rows[:: -1 if backwards else 1], ""])
    used, left_out = [], set()
    for symbol in symbols or [None]:
        series = read(text, symbol=symbol)
        used += series.lines.tolist()
        left_out |= {line for lines in skipped(series).values() for line in lines}
        assert all(group.count == len(group.lines) or group.count > 20 for group in series.reading.skipped)
    filled = [number for number, line in enumerate(text.splitlines(), 1) if line][1:]
    assert sorted([*used, *left_out]) == filled


def block(title, dates, values):
    return f"{title}\n,Alpha,Beta\n" + "".join(
        f"{date},{value},{-value}\n" for date, value in zip(dates, values, strict=True)
    )


MONTHS = pd.period_range("1990-01", periods=120, freq="M").strftime("%Y%m")
RETURNS = [np.random.default_rng(seed).normal(0, 4, 120).round(2) for seed in range(2)]


@pytest.mark.parametrize("dates", [MONTHS, range(1900, 2020)], ids=["the same months", "years"])
def test_a_titled_block_is_a_table_of_its_own_with_the_files_line_numbers(dates):
    text = f"{block('Value weighted', MONTHS, RETURNS[0])}\n{block('Equal weighted', dates, RETURNS[1])}\nThe end\n"
    first, second = (read(text, price_column="Alpha", table=table) for table in (None, "Equal weighted"))
    assert (first.reading.tables, first.reading.table) == (("Value weighted", "Equal weighted"), "Value weighted")
    np.testing.assert_allclose([first.prices, second.prices], np.cumsum(RETURNS, axis=1))
    assert text.splitlines()[second.lines[5] - 1].split(",")[1] == str(RETURNS[1][5])


def test_blocks_that_carry_on_in_time_stay_one_table():
    text = f"{block('Early', MONTHS[:60], RETURNS[0][:60])}\n{block('Late', MONTHS[60:], RETURNS[0][60:])}"
    np.testing.assert_allclose(read(text, price_column="Alpha").prices, RETURNS[0].cumsum())


@pytest.mark.parametrize("name", ["Ticker", "Name"])
def test_a_ticker_on_its_groups_first_row_is_carried_down(name):
    groups = [
        pd.DataFrame({name: [ticker] + [""] * (N - 1), "Date": DAYS, "Close": walk(seed)})
        for seed, ticker in enumerate(["AAA", "BBB"])
    ]
    series = read(pd.concat(groups).to_csv(index=False), symbol="BBB")
    assert (series.prices.tolist(), [guess.code for guess in series.reading.guesses]) == (
        walk(1).tolist(),
        ["group_labels"],
    )


ENDS = pd.date_range("2005-01-31", periods=N, freq="ME")


@pytest.mark.parametrize(
    "top", [ENDS.strftime("%Y%m%d"), ENDS.strftime("X%Y.%m.%d"), (ENDS - pd.Timestamp("1899-12-30")).days.astype(str)]
)
def test_dates_across_the_top_in_any_spelling_and_a_total_below(top):
    frame = pd.DataFrame(
        [walk(0), walk(1), walk(0) + walk(1)], pd.Index(["Austin", "Boston", "Total"], name="Name"), top
    )
    series = read(frame.to_csv(), symbol="Boston")
    assert (series.prices.tolist(), series.reading.symbols) == (walk(1).tolist(), ("Austin", "Boston"))
    assert series.times.tolist() == ENDS.tolist()
    frame.loc["Total"] = walk(2)
    assert "Total" in read(frame.to_csv(), symbol="Boston").reading.symbols


@pytest.mark.parametrize("row", ['"{d:%m/%d/%Y},""{p:,.2f}"",""5"""', '"{d:%Y-%m-%d},{p},5"', '"{d:%Y-%m-%d},{p},5";;'])
def test_rows_that_are_quoted_whole(row):
    rows = [row.format(d=day, p=price) for day, price in zip(DAYS, walk(0, 2000), strict=True)]
    assert read("\r\n".join(['"Date,""Price"",""Lots"""', *rows, ""])).prices.tolist() == walk(0, 2000).tolist()


def test_one_column_of_quoted_numbers_is_no_row():
    assert (
        read("Kurs\n" + "".join(f'"{price:.2f}"\n'.replace(".", ",") for price in walk(0))).prices.tolist()
        == walk(0).tolist()
    )


NAMES = pd.DataFrame({"Ticker": [f"T{row:03}X" for row in range(900)], "Name": "A company with a long name"})


def test_an_archive_opens_on_its_largest_table_with_numbers():
    with zipfile.ZipFile(archive := io.BytesIO(), "w") as packed:
        packed.writestr("list.csv", NAMES.to_csv(index=False))
        packed.writestr("aaa.csv", sheet({"Close": walk(0)}))
    assert read(archive).reading.tables == ("aaa.csv", "list.csv")


@pytest.mark.slow
def test_a_workbook_passes_over_a_list_and_offers_a_sheets_second_block(tmp_path):
    with pd.ExcelWriter(path := tmp_path / "book.xlsx") as book:
        NAMES.to_excel(book, sheet_name="List", index=False)
        for seed, row in enumerate([1, N + 4]):
            pd.DataFrame({"Date": DAYS, "Close": walk(seed)}).to_excel(
                book, sheet_name="Prices", index=False, startrow=row
            )
            book.sheets["Prices"].cell(row, 1, f"Fund {'AB'[seed]}")
    assert [read(path, table=table).prices.tolist() for table in (None, "Prices: Fund B")] == [
        walk(0).tolist(),
        walk(1).tolist(),
    ]


@pytest.mark.slow
@pytest.mark.parametrize("kind", ["xlsx", "parquet"])
def test_two_tickers_under_two_levels_of_names_keep_them(tmp_path, kind):
    columns = pd.MultiIndex.from_product([["Close", "Open"], ["AAA", "BBB"]], names=["Price", "Ticker"])
    frame = pd.DataFrame(np.transpose([walk(0), walk(1), walk(0) + 0.1, walk(1) + 0.1]), DAYS.rename("Date"), columns)
    path = tmp_path / f"two.{kind}"
    frame.to_excel(path) if kind == "xlsx" else frame.to_parquet(path)
    with pytest.raises(Question, match="2 instruments"):
        read(path)
    series = read(path, symbol="BBB")
    assert (series.prices.tolist(), series.reading.symbols) == (walk(1).tolist(), ("AAA", "BBB"))


@pytest.mark.parametrize(
    "damage", [lambda text: text.replace(".", ""), lambda text: text.replace(".", "") if len(text) > 6 else text]
)
def test_a_lost_decimal_point_is_named(damage):
    values = [damage(str(round(price * 1.234, 3))) for price in walk(0, 300)]
    result = urncore.analyze(io.StringIO(sheet({"Close": values}))).to_dict()
    assert (result["headline"], "powers of ten" in result["summary"]) == ("Check the data first", True)
    assert "decimal point" in result["warnings"][0]["message"]
