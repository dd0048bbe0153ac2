"""Tables that are already in memory: DataFrames, Series, arrays, and Arrow columns."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np
import pyarrow as pa

from urncore.errors import InputError
from urncore.prices.notes import Note
from urncore.reading.cells.arrow import as_text, from_numpy
from urncore.reading.formats.text.header import unique_names
from urncore.reading.formats.workers.parquet import plain, zone_notes
from urncore.reading.table import Cells, Column, Row, Table, Wanted, sample_positions


def column_table(names: Sequence[str], columns: Sequence[Column], description: str) -> Table:
    """A table of Arrow columns that are held whole."""

    def load(wanted: Wanted) -> dict[int, Column]:
        return {column: [how.finish(plain(chunk)) for chunk in columns[column]] for column, how in wanted.items()}

    positions = np.array(sample_positions(sum(map(len, columns[0])) if columns else 0), int)
    return typed_table(names, [_taken(column, positions) for column in columns], load, description)


def typed_table(
    names: Sequence[str], sampled: Sequence[Column], load: Callable[[Wanted], dict[int, Column]], description: str
) -> Table:
    """A table of columns that already have types, from a sample of each and a way to `load` them whole.

    Names that are all empty or numbers mean that the table has no header.
    """
    cells = [[cell.strip() for chunk in column for cell in as_text(chunk).to_pylist()] for column in sampled]
    if not any(cells):
        raise InputError("The table has no rows. Check that the export or query returned prices.")
    sample: list[Row] = [list(row) for row in zip(*cells, strict=True)]

    def read(wanted: Wanted) -> Cells:
        columns = load(wanted)
        n_rows = sum(len(chunk) for chunk in next(iter(columns.values())))
        return Cells(columns, np.arange(1, n_rows + 1, dtype=np.int32))

    typed = any(pa.types.is_floating(chunk.type) for column in sampled for chunk in column)
    named = any(name and not name.isdigit() for name in names)
    return Table(unique_names(names), sample, read, description, has_header=named, typed=typed)


def _taken(column: Column, positions: Any) -> Column:
    """The column's cells at these sorted positions, which count through all its chunks."""
    taken = []
    for chunk in column:
        inside = positions[(positions >= 0) & (positions < len(chunk))]
        if len(inside):
            taken.append(plain(chunk[inside[0] : inside[-1] + 1], from_numpy(inside - inside[0])))
        positions = positions - len(chunk)
    return taken


def memory_table(source: Any) -> Table:
    """The table of a DataFrame, a Series, or anything that NumPy takes for an array."""
    import pandas as pd

    frame = _as_frame(source)
    names = [_label(label) for label in frame.columns]
    series = [frame.iloc[:, column] for column in range(frame.shape[1])]
    # The index becomes columns too, unless it only numbers the rows.
    for level, name in enumerate(frame.index.names):
        index = frame.index.get_level_values(level)
        if name is not None or index.dtype.kind not in "iuf":
            names.append(str(name or ""))
            series.append(index.to_series())
    series = [column.dt.to_timestamp() if isinstance(column.dtype, pd.PeriodDtype) else column for column in series]
    columns = [_from_pandas(column) for column in series]
    notes = zone_notes(chunk.type for column in columns for chunk in column[:1])
    return replace(
        column_table(names, columns, "In memory"), notes=tuple(Note("unknown_zone", words) for words in notes)
    )


def _as_frame(source: Any) -> Any:
    import pandas as pd

    if isinstance(source, pd.Series):
        return source.to_frame("price")
    if isinstance(source, pd.DataFrame):
        return source
    with suppress(ValueError):  # rows of different lengths
        array = np.ma.filled(source.astype(float), np.nan) if np.ma.isMaskedArray(source) else np.asarray(source)
        if array.ndim in (1, 2):
            return pd.DataFrame(array)
    raise InputError("The source must be a path, a file object, a DataFrame, a Series or an array of prices.")


def _label(label: object) -> str:
    return " ".join(map(str, label)) if isinstance(label, tuple) else str(label)


def _from_pandas(column: Any) -> Column:
    try:
        array = pa.array(column, from_pandas=True)
    except (pa.ArrowException, OverflowError):  # mixed types
        array = pa.array(column.map(str).tolist(), pa.string())
    return array.chunks if isinstance(array, pa.ChunkedArray) else [array]
