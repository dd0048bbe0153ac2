"""The layout with a row for each instrument and the dates across the top, as from Datastream or Zillow.

Such a table is turned before anything else looks at it, and then has a column for each instrument.
"""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import pyarrow as pa

from urncore.arrays import Ints
from urncore.errors import InputError, printable
from urncore.reading.cells.arrow import as_text, from_numpy, texts
from urncore.reading.cells.kinds import Kind, kind_of
from urncore.reading.columns import behaviour
from urncore.reading.columns.survey import Survey
from urncore.reading.columns.time import find_time
from urncore.reading.formats.text.header import unique_names
from urncore.reading.limits import MAX_COLUMNS
from urncore.reading.table import Cells, Parse, Table, Wanted, sample_positions

FEWEST_DATES = 3
FEWEST_YEARS = 8
MOST_SAMPLED_CELLS = 1_000_000
NOTE = "The dates run across the top, so each row was read as one instrument."


def upright(table: Table) -> Table:
    """The table itself, unless its dates run across the top."""
    dates = _dates_across(table)
    if len(dates) < max(FEWEST_DATES, len(table.names) / 2):
        return table
    survey = Survey(table)
    time = find_time(survey, [column for column in range(len(table.names)) if column not in dates])
    # With dates down the side too, those across the top name contracts.
    if time and behaviour.direction(survey.stamps(time).values):
        return table
    labels = [c for c, kind in enumerate(survey.kinds) if c not in dates and kind in (Kind.TEXT, Kind.NUMBER)]
    labels.sort(key=lambda column: (-len(set(survey.cells[column])), survey.kinds[column] is not Kind.TEXT))
    worded = any(survey.kinds[column] is Kind.TEXT for column in labels)
    return _turned(table, dates, labels[0] if labels else None) if worded or _smoother_across(survey, dates) else table


def _dates_across(table: Table) -> dict[int, str]:
    """The date at the top of each column that has one. Years pass for numbers, and so for the first row of data."""
    top = table.names if table.has_header else next(iter(table.sample), ())
    dates = {column: cell for column, cell in enumerate(top) if kind_of(cell) is Kind.TIME}
    years = {column: int(cell) for column, cell in enumerate(top) if len(cell) == 4 and cell.isdecimal()}
    running = set(np.diff(list(years.values())).tolist()) in ({1}, {-1})
    if running and len(years) >= FEWEST_YEARS and 1700 < min(years.values()) < 2100:
        return {column: f"{year}-01-01" for column, year in years.items()}
    return dates if table.has_header else {}


def _smoother_across(survey: Survey, dates: dict[int, str]) -> bool:
    values = np.array([survey.values(column) for column in dates])
    across, down = (steps[np.isfinite(steps)] for steps in (np.abs(np.diff(values, axis=way)) for way in (0, 1)))
    return len(across) > 0 and (len(down) == 0 or np.median(across) < np.median(down))


def _turned(table: Table, dates: dict[int, str], label: int | None) -> Table:
    cells = table.read(dict.fromkeys([*dates, *([] if label is None else [label])], Parse()))
    n_rows, first = len(cells.lines), 0 if table.has_header else 1
    if n_rows >= MAX_COLUMNS:
        raise InputError(
            f"{NOTE} There are {n_rows:,}, over the limit of {MAX_COLUMNS:,}. Keep the rows that you need."
        )
    names = [""] * n_rows if label is None else _joined(cells.columns[label]).to_pylist()
    names = [
        printable(name).strip() or f"{table.unit} {line}"
        for name, line in zip(names, cells.lines.tolist(), strict=True)
    ]
    grid = pa.concat_arrays([_joined(cells.columns.pop(column)).cast(pa.large_string()) for column in dates])
    written, places = texts(list(dates.values())), np.array(list(dates), np.int32) + 1

    def turned(column: int, rows: Ints) -> pa.Array:
        if column == 0:
            return written.take(from_numpy(rows))
        return grid.take(from_numpy(rows * n_rows + first + column - 1)).cast(pa.string())

    def read(wanted: Wanted) -> Cells:
        rows = np.arange(len(dates))
        return Cells({column: [how.finish(turned(column, rows))] for column, how in wanted.items()}, places)

    width = n_rows - first + 1
    some = np.array(sample_positions(len(dates)))
    half = max(MOST_SAMPLED_CELLS // width, 20) // 2
    some = np.unique(np.append(some[:half], some[-half:]))
    columns = ([cell.strip() for cell in turned(column, some).to_pylist()] for column in range(width))
    return replace(
        table,
        names=unique_names(["Date", *names[first:]]),
        sample=[list(row) for row in zip(*columns, strict=True)],
        read=read,
        has_header=True,
        header_rows=(),
        unit="column",
        notes=(*table.notes, *cells.notes, NOTE),
    )


def _joined(chunks: Sequence[pa.Array]) -> pa.Array:
    return pa.concat_arrays([as_text(chunk) for chunk in chunks] or [texts([])])
