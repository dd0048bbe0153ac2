"""What must not matter to a reading: the order of rows and columns, a neutral column, and the size of the pieces."""

from itertools import combinations, pairwise

import numpy as np
import pandas as pd
import pytest

from tests.series import read, skipped
from urncore.reading.formats.text import lines as line_reader

N = 240
DAYS = pd.bdate_range("2021-01-04", periods=N)
TIMES = pd.Timestamp("2024-03-04 09:30") + pd.to_timedelta(np.arange(N) * 37, "s")
PRICES = (100 + np.random.default_rng(0).normal(0, 0.3, N).cumsum()).round(2)
OTHER = (20 + np.random.default_rng(1).normal(0, 0.1, N).cumsum()).round(2)
FAULTS = {17: "", 60: "halted", 61: "n/a", 200: "closed"}
WRITTEN = [FAULTS.get(row, f"{price:.2f}") for row, price in enumerate(PRICES)]
SIZES = np.random.default_rng(2).integers(1, 900, N)


def stacked(first, second, label, names):
    """The rows of two tables in turn, told apart by a column."""
    both = [pd.DataFrame(table).assign(**{label: name}) for table, name in zip((first, second), names, strict=True)]
    return pd.concat(both).sort_index(kind="stable")


# Each has the prices in WRITTEN, and the options that ask for them.
TABLES = {
    "daily": ({"Date": DAYS, "Open": PRICES + 0.1, "Close": WRITTEN, "Volume": SIZES}, {}),
    "day first": ({"Datum": DAYS.strftime("%d.%m.%Y"), "Kurs": WRITTEN}, {}),
    "date and clock": ({"Date": TIMES.date, "Time": TIMES.time, "Price": WRITTEN, "Size": SIZES}, {}),
    "epoch": ({"timestamp": (TIMES - pd.Timestamp(0)) // pd.Timedelta("1ms"), "price": WRITTEN}, {}),
    "zoned": ({"time": TIMES.strftime("%Y-%m-%dT%H:%M:%S+02:00"), "last": WRITTEN}, {}),
    "unnamed": ({"Date": DAYS, "XYZ": WRITTEN}, {}),
    "side by side": ({"Date": DAYS, "AAA": WRITTEN, "BBB": OTHER}, {"symbol": "AAA"}),
    "stacked": (
        stacked({"Date": DAYS, "Close": WRITTEN}, {"Date": DAYS, "Close": OTHER}, "Ticker", ["AAA", "BBB"]),
        {"symbol": "AAA"},
    ),
}
CHANGES = {
    "as it is": lambda table: table,
    "reversed": lambda table: table[::-1],
    "shuffled": lambda table: table.sample(frac=1, random_state=0),
    "columns reversed": lambda table: table[table.columns[::-1]],
    "a neutral column": lambda table: table.assign(Source="vendor")[["Source", *table.columns]],
}


@pytest.mark.parametrize("piece_bytes", [line_reader.PIECE_BYTES, 700])
@pytest.mark.parametrize("change", CHANGES)
@pytest.mark.parametrize("kind", TABLES)
def test_the_same_series_and_account_and_each_line_is_the_one_meant(kind, change, piece_bytes, monkeypatch):
    monkeypatch.setattr(line_reader, "PIECE_BYTES", piece_bytes)
    columns, options = TABLES[kind]
    text = "Prices, as exported\n\n" + CHANGES[change](pd.DataFrame(columns)).to_csv(index=False)
    series, cells = read(text, **options), [None, *(line.split(",") for line in text.splitlines())]
    good = np.delete(np.arange(N), list(FAULTS))
    np.testing.assert_array_equal(series.prices, PRICES[good])
    times = TIMES if kind in ("date and clock", "epoch", "zoned") else DAYS
    np.testing.assert_array_equal(series.times, times[good])

    column = cells[3].index(series.reading.price_column)
    assert [cells[line][column] for line in series.lines] == [WRITTEN[row] for row in good]
    account = sorted(sorted(cells[line][column] for line in lines) for lines in skipped(series).values())
    assert account == [["", "n/a"], ["closed", "halted"]]
    order = {"reversed": "newest_first", "shuffled": "unsorted"}.get(change, "oldest_first")
    assert series.reading.order == order


PREFERRED = ["Close", "Last", "Price", "Settle", "Adj Close"]


@pytest.mark.parametrize(("better", "worse"), list(combinations(PREFERRED, 2)))
def test_names_are_preferred_in_the_order_of_the_manual_wherever_they_stand(better, worse):
    for first, second in pairwise([better, worse, better]):
        table = pd.DataFrame({"Date": DAYS, first: PRICES, second: PRICES + 0.01 * (SIZES % 3)})
        assert read(table.to_csv(index=False)).reading.price_column == better
