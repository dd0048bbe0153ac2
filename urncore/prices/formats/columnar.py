"""Tables whose columns already have types: Parquet, Feather, DataFrames and arrays."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any

import numpy as np
import pyarrow as pa

from urncore.errors import InputError
from urncore.prices.cells import as_text
from urncore.prices.content import arrow_reader
from urncore.prices.formats.header import unique_names
from urncore.prices.limits import check_unpacked_size
from urncore.prices.table import HEAD_ROWS, Cells, Row, Table, Wanted, sample_positions

# Up to this size a Parquet file is sampled throughout; above it, from its first rows.
SMALL_PARQUET_CELLS = 2_000_000


def column_table(names: Sequence[str], columns: Sequence[pa.ChunkedArray], description: str) -> Table:
    """Names that are all empty or numbers mean that the table has no header."""
    return _table(names, columns, lambda wanted: [columns[column] for column in wanted], description)


def parquet_table(data: bytes) -> Table:
    import pyarrow.parquet

    with _reading("Parquet"):
        file = pyarrow.parquet.ParquetFile(arrow_reader(data))
        groups = map(file.metadata.row_group, range(file.num_row_groups))
        check_unpacked_size(max(sum(group.total_byte_size for group in groups), 16 * file.metadata.num_rows))
        small = file.metadata.num_rows * file.metadata.num_columns <= SMALL_PARQUET_CELLS
        first = file.read() if small else pa.Table.from_batches([next(file.iter_batches(10 * HEAD_ROWS))])
        first.validate(full=True)
        names = first.column_names

        def read(wanted: Sequence[int]) -> list[pa.ChunkedArray]:
            with _reading("Parquet"):
                whole = first if small else file.read([names[column] for column in wanted])
                whole.validate(full=True)
                return [whole[names[column]] for column in wanted]

        return _table(names, first.columns, read, "Parquet")


def feather_table(data: bytes) -> Table:
    with _reading("Feather"):
        file, batches, size = pa.ipc.open_file(arrow_reader(data)), [], 0
        for index in range(file.num_record_batches):
            batches.append(file.get_batch(index))
            size += batches[-1].nbytes
            check_unpacked_size(size)
        table = pa.Table.from_batches(batches, file.schema)
        table.validate(full=True)
        return column_table(table.column_names, table.columns, "Feather")


def memory_table(source: Any) -> Table:
    """A DataFrame, a Series, or anything that NumPy takes for an array."""
    import pandas as pd

    if not isinstance(source, pd.DataFrame | pd.Series):
        try:
            source = np.ma.filled(source.astype(float), np.nan) if np.ma.isMaskedArray(source) else np.asarray(source)
        except ValueError:
            source = np.asarray(None)
        if source.ndim not in (1, 2):
            raise InputError("The source must be a path, a file object, a DataFrame, a Series or an array of prices.")
    frame = source.to_frame("price") if isinstance(source, pd.Series) else pd.DataFrame(source)
    names = [_label(label) for label in frame.columns]
    columns = [frame.iloc[:, column] for column in range(frame.shape[1])]
    for level, name in enumerate(frame.index.names):
        index = frame.index.get_level_values(level)
        if name is not None or index.dtype.kind not in "iuf":
            index = index.to_timestamp() if isinstance(index, pd.PeriodIndex) else index
            names.append(str(name or ""))
            columns.append(index.to_series())
    return column_table(names, [_from_pandas(column) for column in columns], "In memory")


def _label(label: object) -> str:
    return " ".join(map(str, label)) if isinstance(label, tuple) else str(label)


def _from_pandas(column: Any) -> pa.ChunkedArray:
    try:
        array = pa.array(column, from_pandas=True)
    except (pa.ArrowException, OverflowError):  # mixed types
        array = pa.array(column.map(str).tolist(), pa.string())
    return array if isinstance(array, pa.ChunkedArray) else pa.chunked_array([array])


def _table(
    names: Sequence[str],
    first: Sequence[pa.ChunkedArray],
    load: Callable[[Sequence[int]], list[pa.ChunkedArray]],
    description: str,
) -> Table:
    if not first or not len(first[0]):
        raise InputError("The table has no rows. Check that the export or query returned prices.")
    positions = sample_positions(len(first[0]))
    texts = [as_text(_plain(column.take(positions))).to_pylist() for column in first]
    sample: list[Row] = [[cell.strip() for cell in row] for row in zip(*texts, strict=True)]

    def read(wanted: Wanted) -> Cells:
        columns = [_plain(column) for column in load(list(wanted))]
        return Cells(dict(zip(wanted, columns, strict=True)), np.arange(1, len(columns[0]) + 1))

    typed = any(pa.types.is_floating(column.type) for column in first)
    named = any(name and not name.isdigit() for name in names)
    return Table(unique_names(names), sample, read, description, has_header=named, typed=typed)


def _plain(column: pa.ChunkedArray) -> pa.ChunkedArray:
    """Numbers and timestamps as they are; everything else as text."""
    if pa.types.is_dictionary(column.type):
        column = column.cast(column.type.value_type)
    if pa.types.is_duration(column.type):
        return column.cast(pa.int64())
    kept = (pa.types.is_integer, pa.types.is_floating, pa.types.is_timestamp)
    return column if any(test(column.type) for test in kept) else as_text(column)


@contextmanager
def _reading(kind: str) -> Iterator[None]:
    try:
        yield
    except InputError:
        raise
    except (pa.ArrowException, OSError, ValueError, KeyError, StopIteration):
        raise InputError(f"The {kind} file is damaged or cut short. Download or export it again.") from None
