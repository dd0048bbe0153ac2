"""The layout with a row for each instrument and the dates across the top, as from Datastream or Zillow.

Such a table is turned before anything else looks at it, and then has a column for each instrument.
"""

import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace

import numpy as np
import pyarrow as pa

from urncore.arrays import Ints
from urncore.errors import InputError, printable, quote
from urncore.prices.notes import Guess, Note
from urncore.reading.cells.arrow import as_text, from_numpy, texts
from urncore.reading.cells.kinds import Kind, kind_of
from urncore.reading.cells.numbers import read_numbers
from urncore.reading.columns import behaviour
from urncore.reading.columns.survey import FEWEST_JUDGED, Survey
from urncore.reading.columns.time import find_time
from urncore.reading.formats.text.header import unique_names
from urncore.reading.limits import MAX_COLUMNS
from urncore.reading.names import SUMMARY_LABEL
from urncore.reading.table import Cells, Parse, Table, Wanted, sample_positions

FEWEST_DATES = 3
FEWEST_NUMBERED = 8
LONGEST_HOLIDAY = 10  # days
# By the number of digits: 2005, a serial number, 200501 and 20050131.
NUMBERED: dict[int, Callable[[str], object]] = {
    4: lambda cell: f"{cell}-01-01",
    5: lambda cell: np.datetime64("1899-12-30") + np.timedelta64(int(cell), "D"),
    6: lambda cell: f"{cell[:4]}-{cell[4:]}-01",
    8: lambda cell: f"{cell[:4]}-{cell[4:6]}-{cell[6:]}",
}
MOST_SAMPLED_CELLS = 1_000_000
NOTE = "The dates run across the top, so each row was read as one instrument."


def with_dates_down(table: Table) -> Table:
    """The table turned, if its dates run across the top, as in Name,2024-01-31,2024-02-29.

    Otherwise it is as it was.
    """
    dates = _dates_across(table)
    if len(dates) < max(FEWEST_DATES, len(table.names) / 2):
        return table
    survey = Survey(table)
    time = find_time(survey, [column for column in range(len(table.names)) if column not in dates])
    # With dates down the side too, those across the top name contracts.
    if time and behaviour.direction(survey.stamps(time).values):
        return table
    labels = [c for c, kind in enumerate(survey.kinds) if c not in dates and kind in (Kind.TEXT, Kind.NUMBER)]
    has_names = any(survey.kinds[column] is Kind.TEXT for column in labels)
    if not has_names and not _smoother_across(survey, dates):
        return table
    # The rows are named by the column with most values, and among equals by text.
    labels.sort(key=lambda column: (-survey.n_distinct(column), survey.kinds[column] is not Kind.TEXT))
    return _transposed(table, dates, labels[0] if labels else None)


def _dates_across(table: Table) -> dict[int, str]:
    """The date at the top of each column that has one. Some pass for numbers, and so for the first row of data."""
    written = table.names if table.has_header else next(iter(table.sample), ())
    top = [re.sub("^X(?=[0-9]{4})", "", cell) for cell in written]  # R puts an X before a name that is no word
    numbers = {column: cell for column, cell in enumerate(top) if cell.isascii() and cell.isdecimal()}
    if len(numbers) >= FEWEST_NUMBERED and (dates := _numbered_dates(numbers)):
        return dates
    return {column: cell for column, cell in enumerate(top) if kind_of(cell) is Kind.TIME and table.has_header}


def _numbered_dates(numbers: dict[int, str]) -> dict[int, str]:
    """Years, months or days in bare digits, or a spreadsheet's serial numbers, if they run on evenly."""
    for digits, as_day in NUMBERED.items():
        cells = {column: cell for column, cell in numbers.items() if len(cell) == digits}
        with suppress(ValueError):
            days = np.array([as_day(cell) for cell in cells.values()], "M8[D]")
            steps = np.diff(days).astype(int)
            if len(days) < FEWEST_NUMBERED or not (np.all(steps > 0) or np.all(steps < 0)):
                continue
            is_even = np.abs(steps).max() <= np.abs(steps).min() + LONGEST_HOLIDAY
            if is_even and np.datetime64("1700") < days.min() < np.datetime64("2100"):
                return dict(zip(cells, np.datetime_as_string(days).tolist(), strict=True))
    return {}


def _smoother_across(survey: Survey, dates: dict[int, str]) -> bool:
    """Whether the values change less along a row than down a column, as they do if a row is one instrument."""
    values = np.array([survey.values(column) for column in dates])
    across, down = np.abs(np.diff(values, axis=0)), np.abs(np.diff(values, axis=1))
    across, down = across[np.isfinite(across)], down[np.isfinite(down)]
    return len(across) > 0 and (len(down) == 0 or np.median(across) < np.median(down))


def _transposed(table: Table, dates: dict[int, str], label: int | None) -> Table:
    """A table with a row for each of these dates, and a column for each old row. Column `label` has their names."""
    wanted = list(dates) if label is None else [*dates, label]
    cells = table.read(dict.fromkeys(wanted, Parse()))
    n_old_rows = len(cells.lines)
    if n_old_rows >= MAX_COLUMNS:
        raise InputError(
            f"{NOTE} There are {n_old_rows:,}, over the limit of {MAX_COLUMNS:,}. Keep the rows that you need."
        )
    first_row = 0 if table.has_header else 1  # a header of years was read as data
    names = unique_names(["Date", *_row_names(cells, label, table.unit)[first_row:]])
    total: tuple[Note, ...] = ()
    if SUMMARY_LABEL.fullmatch(names[-1]) and all(
        _sums_up(cells.columns[at], first_row) for at in list(dates)[:: len(dates) // 5 + 1]
    ):
        names, total = (
            names[:-1],
            (Note("total", f"The last row, {quote(names[-1])}, sums up the others and was left out."),),
        )
    # All the cells in one array: those of the first date, then those of the second, and so on.
    grid = pa.concat_arrays([_joined(cells.columns.pop(column)).cast(pa.large_string()) for column in dates])
    written_dates = texts(list(dates.values()))

    def new_column(column: int, rows: Ints) -> pa.Array:
        if column == 0:
            return written_dates.take(from_numpy(rows))
        old_row = first_row + column - 1
        return grid.take(from_numpy(rows * n_old_rows + old_row)).cast(pa.string())

    def read(wanted: Wanted) -> Cells:
        rows = np.arange(len(dates))
        columns = {column: [how.finish(new_column(column, rows))] for column, how in wanted.items()}
        return Cells(columns, lines=np.array(list(dates), np.int32) + 1)

    sampled = _rows_to_sample(len(dates), len(names))
    columns = ([cell.strip() for cell in new_column(column, sampled).to_pylist()] for column in range(len(names)))
    return replace(
        table,
        names=names,
        sample=[list(row) for row in zip(*columns, strict=True)],
        read=read,
        has_header=True,
        header_rows=(),
        unit="column",
        notes=(*table.notes, *cells.notes, Guess("dates_across", NOTE), *total),
    )


def _sums_up(column: Sequence[pa.Array], first_row: int) -> bool:
    """Whether the column's last value is the sum or the mean of the others. A company may be called Total too."""
    *others, last = read_numbers([_joined(column)], "auto")[first_row:]
    known = [value for value in others if np.isfinite(value)]
    return len(known) > 1 and bool(np.isclose(last, [sum(known), np.mean(known)], rtol=0.001).any())


def _row_names(cells: Cells, label: int | None, unit: str) -> list[str]:
    """Each row's label, or for want of one its place, such as "line 7"."""
    labels = [""] * len(cells.lines) if label is None else _joined(cells.columns[label]).to_pylist()
    lines = cells.lines.tolist()
    return [printable(text).strip() or f"{unit} {line}" for text, line in zip(labels, lines, strict=True)]


def _rows_to_sample(n_rows: int, width: int) -> Ints:
    """The usual sample, or only its two ends if the table is very wide."""
    rows = np.array(sample_positions(n_rows))
    at_each_end = max(MOST_SAMPLED_CELLS // width, FEWEST_JUDGED) // 2
    return np.unique(np.append(rows[:at_each_end], rows[-at_each_end:]))


def _joined(chunks: Sequence[pa.Array]) -> pa.Array:
    """A column's chunks as one array of text."""
    return pa.concat_arrays([as_text(chunk) for chunk in chunks] or [texts([])])
