"""Times from one or more columns of any type."""

import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import pyarrow as pa

from urncore.arrays import Floats, slabs
from urncore.errors import Question
from urncore.reading.cells.arrow import as_text, from_numpy, texts
from urncore.reading.cells.dates import day_number
from urncore.reading.cells.kinds import Kind, common_kind
from urncore.reading.cells.numbers import read_numbers
from urncore.reading.cells.numeric_times import are_months, are_serials, from_numbers, since_midnight
from urncore.reading.cells.split_times import Split, split_times
from urncore.reading.cells.stamps import CLOCK_UNITS, DATE_PARTS, DAY, SECOND, Stamps, packed_clock, part_names
from urncore.reading.cells.written_times import from_text
from urncore.reading.table import Column, Parse

FEWEST_DAYS = 5


def time_parse(sample: Sequence[str], name: str) -> Parse:
    """The type that Arrow can parse the sampled times as, with nothing lost; otherwise text that is split at once."""
    cells = [cell for cell in sample if cell]
    if common_kind(cells) is Kind.NUMBER:
        plain = all(re.fullmatch(r"[0-9]{1,19}(\.[0-9]+)?", cell) for cell in cells)
        return Parse(pa.float64()) if plain and not are_short_dates(cells, name) else Parse()
    kind = pa.timestamp("ns", "UTC" if all(cell.endswith(("Z", "+00:00")) for cell in cells) else None)
    try:
        return Parse(texts(cells).cast(kind).type, shrink=split_times)
    except pa.ArrowInvalid:
        return Parse(shrink=split_times)


def read_stamps(columns: Sequence[Column], names: Sequence[str], date_order: str) -> Stamps:
    """The first column holds the date or the whole time, unless it is the year. Any others add the time of day."""
    named = list(zip(columns, part_names(names), strict=True))
    if len(named) > 1 and named[0][1] == "year":
        parts = {name: read_numbers(column, "point") * DATE_PARTS[name] for column, name in named if name in DATE_PARTS}
        stamps = from_numbers(parts["year"] + parts.get("month", 100) + parts.get("day", 1), "date")
    else:
        stamps = _read_column(columns[0], names[0], date_order)
    if stamps.kind == "counter":
        return since_midnight(stamps.values, names[0]) or stamps
    clocks = [(column, name) for column, name in named[1:] if name not in DATE_PARTS]
    if not clocks or stamps.kind != "dated":
        return stamps
    clock = _time_of_day(*clocks[0])
    for column, name in clocks[1:]:
        clock += _time_of_day(column, name)
    if np.count_nonzero(np.isnan(clock)) > len(clock) / 2:
        return replace(stamps, clock_unread=True)
    for part in slabs(len(clock)):
        values, time = stamps.values[part], clock[part]
        values[:] = np.where(np.isnan(time), values, np.floor(values / DAY) * DAY + time)
    return replace(stamps, absolute=False)


def are_short_dates(cells: Sequence[str], name: str) -> bool:
    """Whether the cells are dates in bare digits with the year last or cut short, such as 05032018 or 180305."""
    filled = [cell for cell in cells if cell]
    if not filled or not all(re.fullmatch("[0-9]{6,8}", cell) for cell in filled):
        return False
    numbers = np.array(filled, float)
    year_first = np.all((numbers // 10**6 == 20) & (numbers // 100 % 100 <= 12))
    if year_first or are_months(numbers):
        return False
    return "dat" in name.lower() or (numbers.min() > 10**6 and _run_as_days(filled))


def _run_as_days(cells: Sequence[str]) -> bool:
    """Whether every cell is a date with the year last, at most a month from the next. Ids would be years apart."""
    for reading in ("dmy", "mdy"):
        days = np.array([day_number(cell, reading) for cell in dict.fromkeys(cells)], float)
        if len(days) >= FEWEST_DAYS and not np.isnan(days).any() and np.median(np.abs(np.diff(days))) <= 31:
            return True
    return False


def _read_column(column: Column, name: str, date_order: str) -> Stamps:
    if any(isinstance(chunk, Split) or pa.types.is_timestamp(chunk.type) for chunk in column):
        return from_text(column, date_order)
    if column and pa.types.is_string(column[0].type):
        head = [cell.strip() for cell in as_text(column[0][:200]).to_pylist()]
        if common_kind(head) is not Kind.NUMBER:
            return from_text(column, date_order)
        if are_short_dates(head, name):
            stamps = from_text(column, date_order)
            if np.isnan(stamps.values).mean() < 0.02:
                return stamps
    try:
        numbers = read_numbers(column)
    except Question:
        numbers = read_numbers(column, "point")
    if _partly_written(column, numbers):
        return from_text(column, date_order)
    return from_numbers(numbers, name)


def _partly_written(column: Column, numbers: Floats) -> bool:
    """Whether most cells are a spreadsheet's serial numbers, and some are written dates."""
    unread = np.isnan(numbers)
    if not unread.any() or unread.all() or not are_serials(numbers[~unread][:1000]).all():
        return False
    cells = pa.concat_arrays([as_text(chunk) for chunk in column]).filter(from_numpy(unread))
    return common_kind(cells[:200].to_pylist()) is Kind.TIME


def _time_of_day(column: Column, name: str) -> Floats:
    """Microseconds since midnight, from a clock in any spelling, or from a column of hours, minutes or seconds."""
    stamps = _read_column(column, "time", "auto")
    if name in CLOCK_UNITS:
        return stamps.values * CLOCK_UNITS[name]
    if stamps.kind == "clock":
        return stamps.values
    if stamps.kind == "dated":
        return stamps.values % DAY
    largest = np.nanmax(stamps.values, initial=0)
    if largest <= 1:  # a spreadsheet's fraction of a day
        return np.round(stamps.values * DAY)
    # Written as HH, HHMM or HHMMSS.
    padding = next((factor for factor in (10_000, 100) if largest * factor <= 240_000), 1)
    packed = packed_clock(stamps.values * padding)
    if np.isnan(packed).sum() == np.isnan(stamps.values).sum():
        return packed
    clock = since_midnight(stamps.values, name) if largest > 86_400_000 else None
    if clock:
        return clock.values
    return stamps.values * next((unit for unit in (SECOND, 1e3, 1.0) if largest * unit <= DAY), 1e-3)
