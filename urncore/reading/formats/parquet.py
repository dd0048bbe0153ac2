"""Parquet and Feather files."""

import json
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace

import pyarrow as pa

from urncore import progress
from urncore.errors import InputError
from urncore.reading.cells.arrow import arrow_reader
from urncore.reading.content import SPOTS, Content
from urncore.reading.formats.child import Stopped, run_worker
from urncore.reading.formats.in_memory import column_table, typed_table
from urncore.reading.limits import Limits, check_columns
from urncore.reading.table import HEAD_ROWS, SPOT_ROWS, Column, Table, Wanted, sample_positions

# Up to this many cells, a file is read whole at once.
SMALL = 500_000


def columnar_table(content: Content, kind: str, limits: Limits) -> Table:
    job = {"kind": kind, "small": SMALL, "head_rows": HEAD_ROWS, "spots": SPOTS, "spot_rows": SPOT_ROWS}
    with _reading(kind, limits):
        messages = run_worker("parquet", content, job, limits)
        header = json.loads(next(messages))
        names, rows = header["names"], header["rows"]
        limits.check_rows(rows)
        check_columns(len(names))
        first: list[Column] = [[] for _ in names]
        for column, chunk in map(_chunk, messages):
            first[column].append(chunk)

    def load(wanted: Wanted) -> dict[int, Column]:
        columns: dict[int, Column] = {column: [] for column in wanted}
        cells = size = 0
        with _reading(kind, limits):
            messages = run_worker("parquet", content, {"kind": kind, "columns": list(wanted)}, limits)
            next(messages)
            for column, chunk in map(_chunk, messages):
                finished = wanted[column].finish(chunk)
                columns[column].append(finished)
                cells, size = cells + len(chunk), size + (finished.nbytes if isinstance(finished, pa.Array) else 0)
                limits.check_rows(cells // len(wanted))
                limits.check_parsed(size, cells)
                progress.report("Reading", cells / (rows * len(wanted)))
            return {column: _filled(chunks, rows) for column, chunks in columns.items()}

    with _reading(kind, limits):
        first = [_filled(chunks, rows if header["whole"] else len(sample_positions(rows))) for chunks in first]
    table = column_table(names, first, kind) if header["whole"] else typed_table(names, first, load, kind)
    return replace(table, notes=tuple(header["notes"]))


def _chunk(message: bytes) -> tuple[int, pa.Array]:
    batch = pa.ipc.open_stream(arrow_reader(message)).read_next_batch()
    return int(batch.schema.names[0]), batch.column(0)


def _filled(chunks: Column, rows: int) -> Column:
    """The columns, with empty cells for any that the worker passed over."""
    if rows < 0 or (chunks and sum(map(len, chunks)) != rows):
        raise Stopped(damaged=True)
    return chunks or [pa.nulls(rows, pa.string())]


@contextmanager
def _reading(kind: str, limits: Limits) -> Iterator[None]:
    try:
        yield
    except Stopped as stop:
        if stop.damaged:
            raise InputError(f"The {kind} file is damaged or cut short. Download or export it again.") from None
        raise limits.too_large(f"The {kind} file is nested too deeply, or") from None
