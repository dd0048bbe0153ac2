"""Parquet and Feather files."""

import json
import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import partial

import pyarrow as pa

from urncore import progress
from urncore.errors import InputError
from urncore.prices.notes import Note
from urncore.reading.cells.arrow import arrow_reader
from urncore.reading.content import SPOTS, Content
from urncore.reading.formats.child import Stopped, run_worker
from urncore.reading.formats.in_memory import column_table, typed_table
from urncore.reading.limits import Limits, check_columns
from urncore.reading.table import HEAD_ROWS, SPOT_ROWS, Column, Table, Wanted, sample_positions

# Up to this many cells, a file is read whole at once.
SMALL = 500_000


def columnar_table(content: Content, kind: str, limits: Limits) -> Table:
    """The table in a file of this kind. A worker reads a small one whole, and of a large one at first a sample."""
    job = {"kind": kind, "small": SMALL, "head_rows": HEAD_ROWS, "spots": SPOTS, "spot_rows": SPOT_ROWS}
    with _reading(kind, limits):
        messages = run_worker("parquet", content, job, limits)
        header = json.loads(next(messages))
        written, n_rows = header["names"], header["rows"]
        names = _flattened(written)
        limits.check_rows(n_rows)
        check_columns(len(names))
        columns: list[Column] = [[] for _ in names]
        for column, chunk in map(_chunk, messages):
            columns[column].append(chunk)
        n_sent = n_rows if header["whole"] else len(sample_positions(n_rows))
        columns = [_filled(chunks, n_sent) for chunks in columns]
    if header["whole"]:
        table = column_table(names, columns, kind)
    else:
        table = typed_table(names, columns, partial(_load, content, kind, n_rows, limits), kind)
    return replace(table, notes=tuple(Note("unknown_zone", words) for words in header["notes"]), header_rows=[written])


def _flattened(names: list[str]) -> list[str]:
    """pandas writes two levels of names as "('Close', 'AAPL')". With several tickers, that becomes "Close AAPL"."""
    levels = [re.fullmatch(r"\('([^']*)', '([^']*)'\)", name) for name in names]
    if len({level[2] for level in levels if level and level[2]}) < 2:
        return names
    return [f"{level[1]} {level[2]}".strip() if level else name for name, level in zip(names, levels, strict=True)]


def _load(content: Content, kind: str, n_rows: int, limits: Limits, wanted: Wanted) -> dict[int, Column]:
    """The wanted columns in full. The limits are checked as they arrive, since the header's count may be false."""
    columns: dict[int, Column] = {column: [] for column in wanted}
    n_cells = n_bytes = 0
    with _reading(kind, limits):
        messages = run_worker("parquet", content, {"kind": kind, "columns": list(wanted)}, limits)
        next(messages)  # the header again
        for column, chunk in map(_chunk, messages):
            finished = wanted[column].finish(chunk)
            columns[column].append(finished)
            n_cells += len(chunk)
            if isinstance(finished, pa.Array):
                n_bytes += finished.nbytes
            limits.check_rows(n_cells // len(wanted))
            limits.check_parsed(n_bytes, n_cells)
            progress.report("Reading", n_cells / (n_rows * len(wanted)))
        return {column: _filled(chunks, n_rows) for column, chunks in columns.items()}


def _chunk(message: bytes) -> tuple[int, pa.Array]:
    """The column that a worker's message is for, and its cells."""
    batch = pa.ipc.open_stream(arrow_reader(message)).read_next_batch()
    return int(batch.schema.names[0]), batch.column(0)


def _filled(chunks: Column, rows: int) -> Column:
    """A column's chunks, which must come to so many rows; or empty cells if the worker passed it over."""
    if rows < 0 or (chunks and sum(map(len, chunks)) != rows):
        raise Stopped(damaged=True)
    return chunks or [pa.nulls(rows, pa.string())]


@contextmanager
def _reading(kind: str, limits: Limits) -> Iterator[None]:
    """Turns a worker's stop into an error for the user."""
    try:
        yield
    except Stopped as stop:
        if stop.damaged:
            raise InputError(f"The {kind} file is damaged or cut short. Download or export it again.") from None
        raise limits.too_large(f"The {kind} file is nested too deeply, or") from None
