"""Any series, written in any supported dialect, reads back the same."""

import csv
import gzip
import io
from datetime import datetime, timedelta

from hypothesis import given
from hypothesis import strategies as st

from tests.series import read

NUMBERS = [
    lambda p: f"{p:.2f}",
    lambda p: f"{p:.2f}".replace(".", ","),
    lambda p: f"${p:,.2f}",
    lambda p: f"{p:,.2f} €".translate(str.maketrans(",.", ".,")),
    lambda p: f"{p:,.2f}".translate(str.maketrans(",.", "\xa0,")),
]
TIMES = ["%Y-%m-%dT%H:%M:%S", "%d.%m.%Y %H:%M:%S", "%m/%d/%Y %I:%M:%S %p", "%Y%m%d %H%M%S", "%d %b %Y %H:%M:%S"]
HEADERS = [
    ("Date", "Close", "Volume"),
    ("TIME", "<LAST>", "size"),
    ("Fecha", "Último", "Vol."),
    ("Datum", "Kurs", "Umsatz"),
]


@given(
    start=st.integers(-50_000, 9_000_000),
    moves=st.lists(st.integers(-300, 300), min_size=2, max_size=30),
    number=st.sampled_from(NUMBERS),
    time=st.sampled_from(TIMES),
    header=st.sampled_from(HEADERS),
    columns=st.permutations(range(3)),
    delimiter=st.sampled_from(",;\t| "),
    quoting=st.sampled_from([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]),
    line_end=st.sampled_from(["\n", "\r\n", "\r"]),
    encoding=st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "cp1252"]),
    title=st.sampled_from([[], [["Price history"], []]]),
    newest_first=st.booleans(),
    packed=st.booleans(),
)
def test_round_trip(
    start, moves, number, time, header, columns, delimiter, quoting, line_end, encoding, title, newest_first, packed
):
    prices = [(start + sum(moves[:count])) / 100 for count in range(len(moves) + 1)]
    moments = [datetime(2023, 12, 28, 9, 30) + timedelta(hours=7 * row) for row in range(len(prices))]
    rows = [(m.strftime(time), number(p), 1 + m.hour * 31 % 97) for m, p in zip(moments, prices, strict=True)]
    rows = [header, *(rows[::-1] if newest_first else rows)]
    text = io.StringIO()
    writer = csv.writer(text, delimiter=delimiter, quoting=quoting, lineterminator=line_end)
    writer.writerows([*title, *([row[column] for column in columns] for row in rows)])
    data = text.getvalue().encode(encoding)
    series = read(gzip.compress(data) if packed else data)
    assert series.prices.tolist() == prices
    assert series.times.tolist() == moments
