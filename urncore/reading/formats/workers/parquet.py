"""Parquet and Feather, a column at a time, as numbers, timestamps or short text."""

import json
from bisect import bisect_left
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import partial
from typing import Any

import pyarrow as pa
import pyarrow.compute as pc

from . import LONGEST_TEXT, is_cap

BATCH_ROWS = 2**18
# The batches of a column, each with its first row. Stretches for which the given test fails may be left out.
Batches = Callable[[int, Callable[[int, int], bool]], Iterator[tuple[int, pa.Array]]]


@dataclass(frozen=True)
class File:
    schema: pa.Schema
    rows: int
    batches: Batches


def run(source: str | bytes, order: dict[str, Any]) -> Iterator[bytes]:
    """A header, and then chunks: of `columns` in full, or else a sample of all. A small file is its own sample."""
    opener = {"Parquet": _parquet, "Feather": _feather, "Feather V1": _feather_v1}[order["kind"]]
    file = opener(pa.OSFile(source) if isinstance(source, str) else pa.BufferReader(source))
    whole = "columns" in order or file.rows * len(file.schema) <= order["small"]
    notes = zone_notes(file.schema.types)
    yield json.dumps({"names": file.schema.names, "rows": file.rows, "whole": whole, "notes": notes}).encode()
    if "columns" in order:
        for column in order["columns"]:
            yield from _chunks(file, column, None)
        return

    # The sample is the first rows, and a few more at each of several evenly spaced spots.
    ends = [file.rows * spot // order["spots"] for spot in range(1, order["spots"] + 1)]
    spots = (row for end in ends for row in range(max(end - order["spot_rows"], 0), end))
    positions = None if whole else sorted({*range(min(order["head_rows"], file.rows)), *spots})
    for column in range(len(file.schema)):
        try:
            yield from list(_chunks(file, column, positions))
        except Exception as error:  # one monstrous column need not keep the prices from being read
            if not is_cap(error):
                raise


def _chunks(file: File, column: int, positions: list[int] | None) -> Iterator[bytes]:
    """Messages with the column's cells at these sorted rows, or with all of them. A nested column has none."""
    field = file.schema.field(column)
    if pa.types.is_nested(field.type) and not pa.types.is_run_end_encoded(field.type):
        return

    def is_needed(first: int, count: int) -> bool:
        return positions is None or bool(_within(positions, first, count))

    for start, batch in file.batches(column, is_needed):
        batch.validate(full=True)
        if positions is None:
            parts = [batch[first : first + BATCH_ROWS] for first in range(0, len(batch), BATCH_ROWS)]
        else:
            parts = [
                batch[first - start : stop - start] for first, stop in _runs(_within(positions, start, len(batch)))
            ]
        for part in parts:
            yield _message(column, _dated(plain(part), field))


def _within(positions: list[int], first: int, count: int) -> list[int]:
    return positions[bisect_left(positions, first) : bisect_left(positions, first + count)]


def _message(column: int, cells: pa.Array) -> bytes:
    """The cells as an Arrow stream, under the column's number."""
    record, sink = pa.record_batch([cells], [str(column)]), pa.BufferOutputStream()
    with pa.ipc.new_stream(sink, record.schema) as writer:
        writer.write_batch(record)
    return sink.getvalue().to_pybytes()


def _runs(rows: list[int]) -> Iterator[tuple[int, int]]:
    """The start and the stop of each run of neighbours: 1, 2, 3, 7 gives (1, 4) and (7, 8)."""
    known = set(rows)
    starts = [row for row in rows if row - 1 not in known]
    stops = [row + 1 for row in rows if row + 1 not in known]
    return zip(starts, stops, strict=True)


def _parquet(stream: pa.NativeFile) -> File:
    """A Parquet file, opened so that one column can be read in batches, skipping the row groups that are not needed."""
    import pyarrow.parquet

    opened = partial(pyarrow.parquet.ParquetFile, stream, buffer_size=2**20, pre_buffer=False)
    file = opened()
    groups = [file.metadata.row_group(group) for group in range(file.num_row_groups)]
    leaves = {file.schema.column(leaf).path: leaf for leaf in range(file.metadata.num_columns)}
    schema = file.schema_arrow
    # Asking for a name gives every column that has it, so each needs its place among its namesakes.
    seen: Counter[str] = Counter()
    twins = []
    for name in schema.names:
        twins.append(seen[name])
        seen[name] += 1
    # Text that is stored once and repeated has to stay that way until it is cut short.
    coded = opened(metadata=file.metadata, read_dictionary=[name for name in schema.names if name in leaves])

    def batches(column: int, needed: Callable[[int, int], bool]) -> Iterator[tuple[int, pa.Array]]:
        """Each batch with its first row's number. `needed` is asked of each row group, by its start and length."""
        name, start = schema.field(column).name, 0
        for index, group in enumerate(groups):
            if needed(start, group.num_rows):
                stored = group.column(leaves[name]).total_uncompressed_size if name in leaves else 0
                # Under eight bytes a row, the values must be codes for a few that are stored once.
                may_repeat = stored < 8 * group.num_rows or group.num_rows <= BATCH_ROWS
                reader = coded if may_repeat else file
                row = start
                for batch in reader.iter_batches(BATCH_ROWS, [index], [name], use_threads=False):
                    yield row, batch.column(twins[column])
                    row += batch.num_rows
            start += group.num_rows

    return File(schema, sum(group.num_rows for group in groups), batches)


def _feather(stream: pa.NativeFile) -> File:
    """A Feather file, opened so that one column can be read in batches."""
    schema = pa.ipc.open_file(stream).schema

    def batches(column: int, *_: object) -> Iterator[tuple[int, pa.Array]]:
        options = pa.ipc.IpcReadOptions(included_fields=[column], use_threads=False)
        file, start = pa.ipc.open_file(stream, options=options), 0
        for index in range(file.num_record_batches):
            batch = file.get_batch(index)
            yield start, batch.column(0)
            start += batch.num_rows

    # The file does not state its rows, so they are counted in a column that is cheap to read.
    narrow = next((i for i, kind in enumerate(schema.types) if pa.types.is_primitive(kind)), 0)
    return File(schema, sum(len(batch) for _, batch in batches(narrow)) if schema else 0, batches)


def _feather_v1(stream: pa.NativeFile) -> File:
    import pyarrow.feather

    table = pyarrow.feather.read_table(stream, use_threads=False)
    return File(table.schema, table.num_rows, lambda column, _: iter([(0, table.column(column).combine_chunks())]))


def plain(chunk: pa.Array, rows: pa.Array | None = None) -> pa.Array:
    """The chunk, or these rows of it: numbers and timestamps as they are, and everything else as text.

    The text is empty where a value has no such form.
    """
    if pa.types.is_run_end_encoded(chunk.type):
        coded = pa.RunEndEncodedArray.from_arrays(chunk.run_ends, plain(chunk.values))
        chunk = pc.run_end_decode(coded[chunk.offset : chunk.offset + len(chunk)])
    if pa.types.is_dictionary(chunk.type):
        chunk = plain(chunk.dictionary).take(chunk.indices)
    if isinstance(chunk, pa.ExtensionArray):
        chunk = chunk.storage
    if pa.types.is_string_view(chunk.type) or pa.types.is_binary_view(chunk.type):
        chunk = chunk.cast(pa.large_binary())
    chunk = chunk if rows is None else chunk.take(rows)
    if pa.types.is_duration(chunk.type):
        return chunk.cast(pa.int64())
    if pa.types.is_timestamp(chunk.type):
        return chunk.cast(pa.timestamp(chunk.type.unit, "UTC")) if _unknown_zone(chunk.type) else chunk
    if pa.types.is_integer(chunk.type) or pa.types.is_floating(chunk.type):
        return chunk
    try:
        text = chunk.cast(pa.large_string())
    except (pa.ArrowInvalid, pa.ArrowNotImplementedError):
        return pa.nulls(len(chunk), pa.string())
    if (pc.max(pc.binary_length(text)).as_py() or 0) > LONGEST_TEXT:
        text = pc.utf8_slice_codeunits(text, 0, LONGEST_TEXT)
    return text.cast(pa.string())


def _dated(chunk: pa.Array, field: pa.Field) -> pa.Array:
    """Periods as their first dates. pandas stores a period as a count of its own unit."""
    metadata = field.metadata or {}
    if metadata.get(b"ARROW:extension:name") != b"pandas.period":
        return chunk
    import pandas as pd

    ordinals = chunk.fill_null(pd.NaT.value).to_numpy()
    periods = pd.PeriodIndex.from_ordinals(ordinals, freq=json.loads(metadata[b"ARROW:extension:metadata"])["freq"])
    return pa.array(periods.to_timestamp())


def zone_notes(kinds: Iterable[pa.DataType]) -> list[str]:
    unknown = any(map(_unknown_zone, kinds))
    return ["The file's time zone is not known here, so times are in UTC."] if unknown else []


def _unknown_zone(kind: pa.DataType) -> bool:
    """Whether these are timestamps in a zone that Arrow cannot look up on this machine."""
    if not pa.types.is_timestamp(kind) or kind.tz in (None, "UTC"):
        return False
    try:
        pc.local_timestamp(pa.Array.from_buffers(kind, 1, [None, pa.py_buffer(bytes(8))]))
    except pa.ArrowException:
        return True
    return False
