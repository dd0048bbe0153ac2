import bz2
import gzip
import io
import json
import lzma
import warnings
import zipfile
from functools import partial

import numpy as np
import openpyxl
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.feather
import pytest
import xlwt

from tests.series import DAYS, PRICES, jumps, lines, moment, prices_of, read, skipped
from urncore.errors import InputError
from urncore.reading.content import PIECE_BYTES

CSV = lines("{d:%Y-%m-%d},{p}", "Date,Close").encode()
FRAME = pd.DataFrame({"date": DAYS, "open": np.add(PRICES, 1), "close": PRICES})
ISO = [f"{day:%Y-%m-%d}" for day in DAYS]
EPOCH = [int(pd.Timestamp(day).timestamp()) for day in DAYS]


def zipped(**members):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name.replace("_", "."), content)
    return stream.getvalue()


def saved(write):
    stream = io.BytesIO()
    write(stream)
    return stream.getvalue()


def zstd(data):
    return pa.compress(data, "zstd", asbytes=True)


def feather(version=2, **columns):
    with warnings.catch_warnings(action="ignore"):  # writing V1 is deprecated
        return saved(lambda stream: pyarrow.feather.write_feather(pa.table(columns), stream, version=version))


def xlsx(extra=None):
    book = openpyxl.Workbook()
    for _ in range(30):
        book.active.append(["These are notes."])
    sheet = book.create_sheet("Data")
    for row in [["A title"], [], [None, "Date", "Close"], *([None, *pair] for pair in zip(DAYS, PRICES, strict=True))]:
        sheet.append(row)
    if extra:
        sheet[extra] = 1
    return saved(book.save)


def xls():
    book = xlwt.Workbook()
    book.add_sheet("Contents").write(0, 0, "See the next sheet")
    sheet = book.add_sheet("Data")
    for row, (day, price) in enumerate([("Date", "Spot"), *zip(DAYS, PRICES, strict=True)]):
        sheet.write(row, 0, day, xlwt.easyxf(num_format_str="yyyy-mm-dd"))
        sheet.write(row, 1, price)
    return saved(book.save)


SOURCES = {
    "gzip": gzip.compress(CSV),
    "bzip2": bz2.compress(CSV),
    "xz": lzma.compress(CSV),
    "zstandard": zstd(CSV),
    "html": "<html><table><tr><td>A menu</td></tr></table>" + FRAME.to_html(index=False),
    "feather v1": feather(1, date=ISO, close=PRICES),
    "arrow views and runs": feather(date=pa.array(ISO, pa.string_view()), close=pc.run_end_encode(PRICES)),
    "periods": FRAME.set_index("date").to_period("D"),
    "periods in parquet": saved(FRAME.set_index("date").to_period("D").to_parquet),
    "zip": zipped(small_csv=CSV[:60], large_csv=CSV, manual_pdf=b"%PDF" * 999),
    "xlsx": xlsx(),
    "xlsx in zip": zipped(book_xlsx=xlsx()),
    "xls": xls(),
    "parquet": saved(FRAME.set_index("date").to_parquet),
    "feather": saved(FRAME.to_feather),
    **{f"json {way}": FRAME.to_json(orient=way, date_format="iso") for way in ("records", "columns", "split", "table")},
    "json by date": FRAME.set_index("date").to_json(orient="index", date_format="iso"),
    "json lines": FRAME.to_json(orient="records", lines=True, date_format="iso"),
    "json lines of mixed types": FRAME.to_json(orient="records", lines=True, date_format="iso").replace(
        "1201.5}", '"1201.5"}'
    ),
    "json rows": json.dumps({"result": {"XBT": [[t, str(p)] for t, p in zip(EPOCH, PRICES, strict=True)], "last": 1}}),
    "json of several series": json.dumps(
        {"caps": np.c_[EPOCH, EPOCH].tolist(), "prices": np.c_[EPOCH, PRICES].tolist()}
    ),
    "json columns": json.dumps({"s": "ok", "t": EPOCH, "o": PRICES[::-1], "c": PRICES}),
    "json nested columns": json.dumps({"result": [{"timestamp": EPOCH, "quote": [{"close": PRICES, "low": EPOCH}]}]}),
    "json numbered fields": json.dumps(
        {
            "Meta": {"a": "b"},
            "Daily": {d: {"1. open": "1", "4. close": str(p)} for d, p in zip(ISO, PRICES, strict=True)},
        }
    ),
    "frame": FRAME,
    "frame with an index": FRAME.set_index("date").tz_localize("Asia/Tokyo"),
    "series": pd.Series(PRICES, DAYS, name="volume weighted"),
    "text object": io.StringIO(CSV.decode()),
}


def marked_if_slow(names):
    """Some formats are parsed in a process of their own."""
    slow = ("xls", "parquet", "feather", "arrow")
    return [pytest.param(name, marks=[pytest.mark.slow] if any(w in name for w in slow) else []) for name in names]


@pytest.mark.parametrize("name", marked_if_slow(SOURCES))
def test_every_container_gives_the_same_series(name):
    series = read(SOURCES[name])
    assert series.prices.tolist() == PRICES
    assert series.times.tolist() == DAYS


@pytest.mark.parametrize(
    "source", [PRICES, np.array(PRICES, "f4"), np.c_[PRICES], json.dumps(PRICES), pd.Series(PRICES)]
)
def test_bare_prices(source):
    assert read(source).prices.tolist() == PRICES


def test_columns_of_an_array_keep_their_numbers_from_zero():
    assert read(np.c_[np.add(PRICES, 500), PRICES], price_column=1).prices.tolist() == PRICES


def test_missing_values_in_an_array_are_counted():
    series = read([1.5, np.nan, 2.5, None])
    assert (series.prices.tolist(), skipped(series)) == ([1.5, 2.5], {"the price is missing": [2, 4]})


def test_other_members_are_offered_and_selectable():
    archive = zipped(a_csv=CSV, b_csv=b"price\n1.5\n2.5\n")
    assert read(archive).reading.tables == ("a.csv", "b.csv")
    assert read(archive, table="b.csv").prices.tolist() == [1.5, 2.5]
    with pytest.raises(InputError, match=r"no table .*a\.csv"):
        read(archive, table="c.csv")


@pytest.mark.parametrize(
    "name", marked_if_slow(["gzip", "bzip2", "xz", "zstandard", "zip", "xlsx", "parquet", "json records"])
)
def test_a_file_cut_short_is_called_damaged(name):
    with pytest.raises(InputError, match="damaged"):
        read(SOURCES[name][: len(SOURCES[name]) // 2])


@pytest.mark.parametrize("name", ["gzip", "zip", "zstandard", "json lines"])
@pytest.mark.slow
def test_a_long_file_is_read_in_pieces_with_its_line_numbers(name, tmp_path):
    prices = prices_of(jumps(270_000))
    frame = pd.DataFrame({"time": moment(np.arange(len(prices))), "price": prices.astype(str)})
    frame.loc[269_000, "price"] = "halted"
    lined = name == "json lines"
    data = (frame.to_json(orient="records", lines=True, date_format="iso") if lined else frame.to_csv()).encode()
    pack = {"gzip": partial(gzip.compress, compresslevel=1), "zip": lambda data: zipped(a_csv=data), "zstandard": zstd}
    assert len(data) > 2 * PIECE_BYTES
    (path := tmp_path / "long").write_bytes(pack.get(name, bytes)(data))
    series = read(path)
    np.testing.assert_array_equal(series.prices, np.delete(prices, 269_000))
    assert skipped(series) == {"the price is not a number": [269_002 - lined]}


def test_a_web_page_without_prices_is_refused():
    with pytest.raises(InputError, match="web page"):
        read("<html><table><tr><td>Error</td><td>404</td></tr></table></html>")


@pytest.mark.parametrize(
    "source", [None, 5, [], {"a": 1}, np.zeros((2, 2, 2)), pd.DataFrame(), ["a", "b"], [1, np.inf]]
)
def test_objects_that_are_not_prices(source):
    with pytest.raises(InputError):
        read(source)


@pytest.mark.slow
def test_a_large_parquet_file_is_sampled_throughout():
    frame = pd.DataFrame({"symbol": ["A"] * 100_000 + ["B"] * 200_000, "price": prices_of(jumps(299_999))})
    series = read(saved(frame.to_parquet))
    assert (series.reading.symbol, len(series.prices)) == ("B", 200_000)
