"""Parquet and Feather."""

from dataclasses import replace
from functools import partial

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.feather
import pyarrow.parquet
import pytest

from tests.reading.test_containers import SOURCES, feather, saved
from tests.series import DAYS, PRICES, read
from urncore import progress
from urncore.errors import InputError
from urncore.reading.formats import parquet
from urncore.reading.formats.workers import parquet as worker
from urncore.reading.limits import LOCAL
from urncore.reading.table import Parse, sample_positions

WRITERS = {
    "Parquet": partial(pa.parquet.write_table, row_group_size=450),
    "Feather": partial(pa.feather.write_feather, chunksize=450),
}


def opened(kind, columns, limits=LOCAL, **more):
    return parquet.columnar_table(saved(partial(WRITERS[kind], pa.table(columns, **more))), kind, limits)


def cells(table, column):
    return [cell for chunk in table.read({column: Parse()}).columns[column] for cell in chunk.to_pylist()]


@pytest.mark.filterwarnings("ignore:Feather V1")
@pytest.mark.parametrize("name", ["parquet", "feather", "feather v1", "arrow views and runs"])
def test_each_kind_gives_the_same_series_and_half_of_one_is_damaged(name):
    series = read(SOURCES[name])
    assert (series.prices.tolist(), series.times.tolist(), series.reading.notes[1:]) == (PRICES, DAYS, ())
    with pytest.raises(InputError, match="damaged"):
        read(SOURCES[name][: len(SOURCES[name]) // 2])


@pytest.mark.parametrize("kind", WRITERS)
@pytest.mark.parametrize("small", [12_000, 11_999])
def test_a_large_file_is_sampled_throughout_and_then_read_whole(kind, small, monkeypatch):
    monkeypatch.setattr(parquet, "SMALL", small)
    monkeypatch.setattr(worker, "BATCH_ROWS", 100)
    rows, reports = range(4000), []
    table = opened(kind, {"nested": [[1]] * 4000, "row": rows, "text": [f"r{row}" for row in rows]})
    assert table.sample == [["", str(row), f"r{row}"] for row in sample_positions(4000)]
    with progress.listening(lambda _, share: reports.append(share)):
        both = table.read({1: Parse(), 2: Parse()}).columns
    assert (cells(table, 1), cells(table, 0), max(map(len, both[2]))) == (list(rows), [None] * 4000, 100)
    assert reports[-1:] == ([] if small == 12_000 else [1])


def test_long_text_counts_against_the_limit_as_it_arrives(monkeypatch):
    monkeypatch.setattr(parquet, "SMALL", 0)
    table = opened("Parquet", {"a": ["x" * 300] * 100}, replace(LOCAL, held=17_000))
    with pytest.raises(InputError, match="unpacks to more"):
        cells(table, 0)


@pytest.mark.parametrize(("error", "said"), [(MemoryError, None), (ValueError, "damaged")])
def test_a_column_that_is_too_large_is_passed_over_and_a_damaged_one_is_not(error, said, monkeypatch):
    def plain(chunk):
        if pa.types.is_integer(chunk.type):
            raise error
        return chunk

    monkeypatch.setattr(worker, "plain", plain)
    if said:
        with pytest.raises(InputError, match=said):
            opened("Feather", {"a": [1], "b": [1.5]})
    else:
        assert opened("Feather", {"a": [1], "b": [1.5]}).sample == [["", "1.5"]]


def test_a_count_of_rows_that_the_cells_do_not_bear_out_is_damage():
    for chunks, rows in (([], -1), ([pa.array([1])], 2)):
        with pytest.raises(parquet.Stopped):
            parquet._filled(chunks, rows)


def test_two_columns_of_one_name_and_names_of_two_levels():
    table = opened("Parquet", [[1.5], [2.5], [3.5]], names=["a", "a", "a"])
    assert (table.names, table.sample) == (("a", "a (2)", "a (3)"), [["1.5", "2.5", "3.5"]])
    one = ["('Date', '')", "('Close', 'AAA')", "x"]
    assert parquet._flattened(one) == one
    assert parquet._flattened([*one, "('Close', 'BBB')"]) == ["Date", "Close AAA", "x", "Close BBB"]


@pytest.mark.parametrize(
    ("chunk", "values"),
    [
        (pc.run_end_encode([1, 1, 2, 2, 3])[1:4], [1, 2, 2]),
        (pa.array(["a", "b", "a"]).dictionary_encode(), ["a", "b", "a"]),
        (pa.array([b"a"], pa.binary_view()), ["a"]),
        (pa.array([5], pa.duration("s")), [5]),
        (pa.array([b"\xff"]), [None]),
        (pa.array([None], pa.string()), [None]),
        (pa.array(["x" * 201, "y" * 200]), ["x" * 200, "y" * 200]),
    ],
)
def test_every_type_becomes_numbers_times_or_short_text(chunk, values):
    assert worker.plain(chunk).to_pylist() == values


@pytest.mark.parametrize(("zone", "known"), [("Mars/Olympus", False), ("+02:00", True), ("UTC", True)])
def test_an_unknown_time_zone_is_owned_up_to(zone, known):
    series = read(feather(date=pa.array(DAYS, pa.timestamp("s")).cast(pa.timestamp("s", zone)), close=PRICES))
    assert (series.times[0].item().date(), "UTC" in " ".join(series.reading.notes)) == (DAYS[0].date(), not known)


def test_a_frames_index_is_a_column_unless_it_only_numbers_the_rows():
    indexes = (pd.RangeIndex(12), pd.RangeIndex(12, name="seq"), pd.Index(DAYS))
    assert [read(pd.DataFrame({"Close": PRICES}, index)).reading.used.time for index in indexes] == [
        (),
        (),
        (1,),
    ]
    assert read(pd.DataFrame({"Close": PRICES}, indexes[1]), price_column="seq").prices.tolist() == list(range(12))
    assert read(np.ma.masked_equal([3, 4, 5], 4)).prices.tolist() == [3, 5]


def test_a_count_of_periods_becomes_their_first_dates():
    marks = {"ARROW:extension:name": "pandas.period", "ARROW:extension:metadata": '{"freq": "M"}'}
    dates = worker._dated(pa.array([648, None]), pa.field("month", pa.int64(), metadata=marks))
    assert dates.to_pylist() == [pd.Timestamp("2024-01-01"), None]


@pytest.mark.parametrize(("n_rows", "n_values", "coded"), [(1001, 2, True), (1001, 1001, False), (1000, 1000, True)])
def test_text_that_may_be_one_long_value_repeated_stays_coded(n_rows, n_values, coded, monkeypatch):
    monkeypatch.setattr(worker, "BATCH_ROWS", 1000)
    table = pa.table({"a": [f"{row % n_values:09}" for row in range(n_rows)]})
    file = worker._parquet(pa.BufferReader(saved(partial(pa.parquet.write_table, table))))
    _, batch = next(file.batches(0, lambda *_: True))
    assert pa.types.is_dictionary(batch.type) == coded


def test_rows_can_be_taken_from_views_of_text():
    assert worker.plain(pa.array(["a", "b"], pa.string_view()), pa.array([1])).to_pylist() == ["b"]
