import bz2
import gzip
import io
import json
import lzma
import zipfile

import numpy as np
import openpyxl
import pandas as pd
import pytest
import xlwt

from tests.series import DAYS, PRICES, lines, read, skipped
from urncore.errors import InputError
from urncore.prices import limits
from urncore.prices.formats import containers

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


@pytest.mark.parametrize("name", SOURCES)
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


@pytest.mark.parametrize("name", ["gzip", "bzip2", "xz", "zip", "xlsx", "xls", "parquet", "feather", "json records"])
def test_a_file_cut_short_is_called_damaged(name):
    with pytest.raises(InputError, match="damaged"):
        read(SOURCES[name][: len(SOURCES[name]) // 2])


@pytest.mark.parametrize("name", ["gzip", "zip", "xlsx", "parquet", "feather"])
def test_the_unpacked_limit(name, monkeypatch):
    monkeypatch.setattr(limits, "MAX_UNPACKED_BYTES", 100)
    with pytest.raises(InputError, match="2 GB"):
        read(SOURCES[name])


def test_a_stream_too_large_to_hold_at_first_is_read_on_a_second_pass(monkeypatch):
    monkeypatch.setattr(containers, "HELD_BYTES", 10)
    assert read(SOURCES["gzip"]).prices.tolist() == PRICES


def test_a_far_off_cell_is_refused_before_the_sheet_is_loaded():
    with pytest.raises(InputError, match="2 GB"):
        read(xlsx(extra="XFD1048576"))


def test_the_file_limit(tmp_path):
    with (tmp_path / "large.csv").open("wb") as stream:
        stream.truncate(501 * 2**20)
    with pytest.raises(InputError, match="500 MB"):
        read(tmp_path / "large.csv")


@pytest.mark.parametrize(
    "source", [None, 5, [], {"a": 1}, np.zeros((2, 2, 2)), pd.DataFrame(), ["a", "b"], [1, np.inf]]
)
def test_objects_that_are_not_prices(source):
    with pytest.raises(InputError):
        read(source)
