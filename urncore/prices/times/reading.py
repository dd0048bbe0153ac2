"""Times from one or more columns of any type."""

import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from urncore.arrays import Floats
from urncore.errors import Question
from urncore.prices.cells import Kind, common_kind
from urncore.prices.names import words_in
from urncore.prices.numbers import by_chunk, read_numbers
from urncore.prices.times.dates import day_number
from urncore.prices.times.stamps import CLOCK_UNITS, DATE_PARTS, DAY, SECOND, Stamps, microseconds, packed_clock
from urncore.prices.times.written import from_text

SERIAL_OF_1970 = 25_569  # spreadsheets count days from 30 December 1899


def plain_time_type(sample: Sequence[str]) -> pa.DataType:
    """The type that Arrow can parse the sampled times as, with nothing lost; otherwise text."""
    cells = [cell for cell in sample if cell]
    if all(re.fullmatch(r"[0-9]{9,19}(\.[0-9]+)?", cell) for cell in cells):
        return pa.float64()
    kind = pa.timestamp("ns", "UTC" if all(cell.endswith(("Z", "+00:00")) for cell in cells) else None)
    try:
        return pa.array(cells, pa.string()).cast(kind).type
    except pa.ArrowInvalid:
        return pa.string()


def read_stamps(columns: Sequence[pa.ChunkedArray], names: Sequence[str], date_order: str) -> Stamps:
    """The first column holds the date or the whole time, unless it is the year. Any others add the time of day."""
    named = [(column, name.lower()) for column, name in zip(columns, names, strict=True)]
    if len(named) > 1 and named[0][1] == "year":
        parts = {name: read_numbers(column, "point") * DATE_PARTS[name] for column, name in named if name in DATE_PARTS}
        stamps = from_numbers(parts["year"] + parts.get("month", 100) + parts.get("day", 1), "date")
    else:
        stamps = _read_column(columns[0], names[0], date_order)
    clocks = [(column, name) for column, name in named[1:] if name not in DATE_PARTS]
    if not clocks or stamps.kind != "dated":
        return stamps
    clock = sum(_time_of_day(column, name) for column, name in clocks)
    values = np.where(np.isnan(clock), stamps.values, stamps.values // DAY * DAY + clock)
    return replace(stamps, values=values)


def from_numbers(values: Floats, name: str) -> Stamps:
    """Compact dates, epoch times in any unit, spreadsheet serial numbers, or else a mere counter."""
    if not -1e19 < values.min(initial=0) <= values.max(initial=0) < 1e19:
        values = np.where(np.abs(values) < 1e19, values, np.nan)
    known = values[:: len(values) // 2000 + 1]
    known = known[~np.isnan(known)]
    if not len(known):
        return Stamps(values, "counter")
    low, middle, high = np.quantile(known, [0.02, 0.5, 0.98], method="nearest")
    for digits in (0, 4, 6, 9):
        days = [f"{value // 10**digits:.0f}" for value in (low, middle, high)]
        if all(len(day) == 8 and day_number(day, "ymd") is not None for day in days):
            stamps = _compact(values, digits)
            if np.isnan(stamps).mean() < np.isnan(values).mean() + 0.02:
                return Stamps(stamps, "dated")
    size = max(abs(low), abs(high))
    for unit in (SECOND, 1e3, 1.0, 1e-3):
        if 4e8 * SECOND <= size * unit < 4.2e9 * SECOND:
            return Stamps(_plausible(np.round(scaled := values * unit, out=scaled)), "dated")
    # Seconds since midnight are the same size as serial numbers, but under another name and closer together.
    daily = np.all(known == np.round(known)) and len(np.unique(known)) > 0.9 * len(known)
    if (
        low > 10_000
        and high < 60_000
        and (words_in(name) not in (["time"], ["t"]) and (daily or "dat" in name.lower()))
    ):
        return Stamps(_plausible(np.round((values - SERIAL_OF_1970) * 86_400_000) * 1e3), "dated")
    return Stamps(values, "counter")


def _plausible(stamps: Floats) -> Floats:
    wild = (stamps < -270 * 365 * DAY) | (stamps > 230 * 365 * DAY)
    return np.where(wild, np.nan, stamps) if wild.any() else stamps


def _read_column(column: pa.ChunkedArray, name: str, date_order: str) -> Stamps:
    if pa.types.is_timestamp(column.type):
        return _from_typed(column)
    if pa.types.is_string(column.type):
        head = [cell.strip() for cell in column[:200].to_pylist()]
        short_dates = "dat" in name.lower() and all(re.fullmatch(r"([0-9]{6}|[0-9]{8})?", cell) for cell in head)
        if common_kind(head) is not Kind.NUMBER:
            return from_text(column, date_order)
        if short_dates and np.isnan((stamps := from_text(column, date_order)).values).mean() < 0.02:
            return stamps
    try:
        return from_numbers(read_numbers(column), name)
    except Question:
        return from_numbers(read_numbers(column, "point"), name)


def _from_typed(column: pa.ChunkedArray) -> Stamps:
    instants = by_chunk(column, lambda chunk: _plausible(microseconds(chunk)))
    if column.type.tz in (None, "UTC"):
        return Stamps(instants, "dated")
    try:
        local = by_chunk(pc.local_timestamp(column), microseconds)
    except pa.ArrowException:  # a time zone that this machine does not know
        return Stamps(instants, "dated")
    return Stamps(_plausible(local), "dated", local - instants)


def _compact(values: Floats, clock_digits: int) -> Floats:
    days, clock = np.divmod(np.nan_to_num(values), 10.0**clock_digits)
    distinct, index = np.unique(days, return_inverse=True)
    numbers = np.array([day_number(f"{day:.0f}", "ymd") if day > 1e7 else None for day in distinct], dtype=float)
    return numbers[index] * DAY + packed_clock(clock * 10.0 ** (6 - clock_digits))


def _time_of_day(column: pa.ChunkedArray, name: str) -> Floats:
    unit = CLOCK_UNITS.get(name)
    stamps = _read_column(column, "time", "auto")
    if unit or stamps.kind != "counter":
        return stamps.values * unit if unit else stamps.values % DAY
    largest = np.nanmax(stamps.values, initial=0)
    if largest <= 1:  # a spreadsheet's fraction of a day
        return np.round(stamps.values * DAY)
    packed = packed_clock(stamps.values * (10_000 if largest <= 24 else 100 if largest <= 2400 else 1))
    if np.isnan(packed).sum() == np.isnan(stamps.values).sum():
        return packed
    return stamps.values * next((unit for unit in (SECOND, 1e3, 1.0) if largest * unit <= DAY), 1e-3)
