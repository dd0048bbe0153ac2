"""Times from one or more columns of any type."""

import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import pyarrow as pa

from urncore.arrays import Floats, slices
from urncore.errors import Question
from urncore.prices.clock.units import DAY, SECONDS_A_DAY
from urncore.reading.cells.arrow import as_text, from_numpy, texts
from urncore.reading.cells.dates import day_number
from urncore.reading.cells.kinds import Kind, common_kind
from urncore.reading.cells.numbers import read_numbers
from urncore.reading.cells.numeric_times import UNITS, are_months, are_serials, from_numbers, since_midnight
from urncore.reading.cells.split_times import Split, split_times
from urncore.reading.cells.stamps import CLOCK_UNITS, DATE_PARTS, Stamps, packed_clock, part_names
from urncore.reading.cells.written_times import MOST_UNREAD, from_text
from urncore.reading.table import Column, Parse

FEWEST_DAYS = 5  # distinct ones, before a run of numbers is taken for dates
LONGEST_MONTH = 31
HEAD_CELLS = 200  # enough to tell a column's kind
LAST_PACKED_CLOCK = 240_000  # 24:00:00, written as HHMMSS


def time_parse(sample: Sequence[str], name: str) -> Parse:
    """How Arrow should parse a time column, judging by its sampled cells.

    Numbers such as 1709544600.25 become floats, and 2024-03-04T09:30:00Z a timestamp. Anything else stays text.
    """
    cells = [cell for cell in sample if cell]
    if common_kind(cells) is Kind.NUMBER:
        plain = all(re.fullmatch(r"[0-9]{1,19}(\.[0-9]+)?", cell) for cell in cells)
        if plain and not are_short_dates(cells, name):
            return Parse(pa.float64())
        return Parse()
    in_utc = all(cell.endswith(("Z", "+00:00")) for cell in cells)
    timestamp = pa.timestamp("ns", "UTC" if in_utc else None)
    try:
        texts(cells).cast(timestamp)
    except pa.ArrowInvalid:
        return Parse(shrink=split_times)
    return Parse(timestamp, shrink=split_times)


def read_stamps(columns: Sequence[Column], names: Sequence[str], date_order: str) -> Stamps:
    """The times in one column, or in several, as in Date, Time or in Year, Month, Day, Hour.

    The first column holds the date or the whole time, unless it is the year. Any others add the time of day.
    """
    parts = part_names(names)
    if len(parts) > 1 and parts[0] == "year":
        stamps = _from_year_month_day(columns, parts)
    else:
        stamps = _read_column(columns[0], names[0], date_order)
    if stamps.kind == "counter":
        return since_midnight(stamps.values, names[0]) or stamps
    clocks = [(column, part) for column, part in zip(columns[1:], parts[1:], strict=True) if part not in DATE_PARTS]
    if clocks and stamps.kind == "dated":
        return _with_time_of_day(stamps, clocks)
    return stamps


def _from_year_month_day(columns: Sequence[Column], parts: Sequence[str]) -> Stamps:
    """Packs 2024, 3 and 4 into 20240304, and reads that. A month or a day that has no column is the first."""
    numbers: dict[str, Floats | int] = {"month": 1, "day": 1}
    for column, part in zip(columns, parts, strict=True):
        if part in DATE_PARTS:
            numbers[part] = read_numbers(column, "point")
    packed = sum(numbers[part] * place for part, place in DATE_PARTS.items())
    return from_numbers(np.asarray(packed), "date")


def _with_time_of_day(dates: Stamps, clocks: Sequence[tuple[Column, str]]) -> Stamps:
    """Adds the time of day from these named columns to the dates, in place, unless most of it is unreadable."""
    clock = _time_of_day(*clocks[0])
    for column, name in clocks[1:]:
        clock += _time_of_day(column, name)
    if np.count_nonzero(np.isnan(clock)) > len(clock) / 2:
        return replace(dates, clock_unread=True)
    for part in slices(len(clock)):
        values, time = dates.values[part], clock[part]
        midnight = np.floor(values / DAY) * DAY
        values[:] = np.where(np.isnan(time), values, midnight + time)
    return replace(dates, absolute=False)


def are_short_dates(cells: Sequence[str], name: str) -> bool:
    """Whether the cells are dates in bare digits with the year last or cut short, such as 05032018 or 180305.

    Those must be read as text. 20180305 and 201803 are not among them, because they are read as numbers.
    """
    filled = [cell for cell in cells if cell]
    if not filled or not all(re.fullmatch("[0-9]{6,8}", cell) for cell in filled):
        return False
    numbers = np.array(filled, float)
    century, month = numbers // 1_000_000, numbers // 100 % 100  # if written as YYYYMMDD
    if np.all((century == 20) & (month <= 12)) or are_months(numbers):
        return False
    if "dat" in name.lower():  # date, Datum, data
        return True
    # Without such a name it takes a whole year, and so at least seven digits, and the rhythm of dates.
    return numbers.min() > 1_000_000 and _run_as_days(filled)


def _run_as_days(cells: Sequence[str]) -> bool:
    """Whether every cell is a date with the year last, at most a month from the next, as 05032018 and 06032018 are.

    Ids such as 10112001 and 10112002 would be a year apart.
    """
    for reading in ("dmy", "mdy"):
        days = np.array([day_number(cell, reading) for cell in dict.fromkeys(cells)], float)
        if len(days) < FEWEST_DAYS or np.isnan(days).any():
            continue
        if np.median(np.abs(np.diff(days))) <= LONGEST_MONTH:
            return True
    return False


def _read_column(column: Column, name: str, date_order: str) -> Stamps:
    """The times in one column, as text where they are written out and otherwise as numbers."""
    if any(isinstance(chunk, Split) or pa.types.is_timestamp(chunk.type) for chunk in column):
        return from_text(column, date_order)
    if column and pa.types.is_string(column[0].type):
        head = [cell.strip() for cell in as_text(column[0][:HEAD_CELLS]).to_pylist()]
        if common_kind(head) is not Kind.NUMBER:
            return from_text(column, date_order)
        if are_short_dates(head, name):
            stamps = from_text(column, date_order)
            if np.isnan(stamps.values).mean() < MOST_UNREAD:
                return stamps
    try:
        numbers = read_numbers(column)
    except Question:
        numbers = read_numbers(column, "point")
    if _partly_written(column, numbers):
        return from_text(column, date_order)
    return from_numbers(numbers, name)


def _partly_written(column: Column, numbers: Floats) -> bool:
    """Whether most cells are a spreadsheet's serial numbers, such as 44421, and some are dates, such as 13/08/2021."""
    unread = np.isnan(numbers)
    if not unread.any() or unread.all() or not are_serials(numbers[~unread][:1000]).all():
        return False
    cells = pa.concat_arrays([as_text(chunk) for chunk in column]).filter(from_numpy(unread))
    return common_kind(cells[:HEAD_CELLS].to_pylist()) is Kind.TIME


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
    return _clock_from_numbers(stamps.values, largest, name)


def _clock_from_numbers(values: Floats, largest: float, name: str) -> Floats:
    """Microseconds since midnight, from packed digits such as 9, 930 or 93000, or else from a count such as 34200."""
    padding = next((factor for factor in (10_000, 100) if largest * factor <= LAST_PACKED_CLOCK), 1)
    packed = packed_clock(values * padding)
    if np.isnan(packed).sum() == np.isnan(values).sum():
        return packed
    if largest > 1000 * SECONDS_A_DAY and (clock := since_midnight(values, name)):  # such as 143000250
        return clock.values
    # The coarsest unit in which the count stays within a day.
    unit = next((unit for unit in UNITS.values() if largest * unit <= DAY), UNITS["nanoseconds"])
    return values * unit
