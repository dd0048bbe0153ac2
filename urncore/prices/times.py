"""Columns of dates and times, as microseconds since 1970 (which float64 holds exactly), NaN where unreadable."""

import re
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from urncore.arrays import Floats
from urncore.errors import InputError, Question, quote
from urncore.prices.cells import Kind, common_kind
from urncore.prices.dates import READINGS, RESPELLINGS, STAMP, day_number
from urncore.prices.names import words_in
from urncore.prices.numbers import by_chunk, read_numbers

SECOND = 1e6
HOUR = 3600 * SECOND
DAY = 24 * HOUR
SERIAL_OF_1970 = 25_569  # spreadsheets count days from 30 December 1899
DATE_PARTS = {"year": 10_000, "month": 100, "day": 1}
CLOCK_UNITS = {"hour": HOUR, "minute": 60 * SECOND, "second": SECOND}


@dataclass(frozen=True)
class Stamps:
    values: Floats  # as the file writes them, in its own time zone
    kind: str  # "dated", "clock" for a time of day alone, or "counter" for a number in an unknown unit
    offsets: Floats | float = 0.0  # from UTC
    notes: tuple[str, ...] = ()
    reading: str | None = None  # the order of day, month and year, where the spelling leaves it open

    @property
    def instants(self) -> Floats:
        return self.values - self.offsets if np.any(self.offsets) else self.values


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
            return _from_text(column, date_order)
        if short_dates and np.isnan((stamps := _from_text(column, date_order)).values).mean() < 0.02:
            return stamps
    try:
        return from_numbers(read_numbers(column), name)
    except Question:
        return from_numbers(read_numbers(column, "point"), name)


def _from_typed(column: pa.ChunkedArray) -> Stamps:
    instants = by_chunk(column, lambda chunk: _plausible(_microseconds(chunk)))
    if column.type.tz in (None, "UTC"):
        return Stamps(instants, "dated")
    try:
        local = by_chunk(pc.local_timestamp(column), _microseconds)
    except pa.ArrowException:  # a time zone that this machine does not know
        return Stamps(instants, "dated")
    return Stamps(_plausible(local), "dated", local - instants)


def _microseconds(column: pa.Array) -> Floats:
    whole = column.cast(pa.timestamp("us", column.type.tz), safe=False).cast(pa.int64())
    return whole.cast(pa.float64(), safe=False).to_numpy(zero_copy_only=False)


def _compact(values: Floats, clock_digits: int) -> Floats:
    days, clock = np.divmod(np.nan_to_num(values), 10.0**clock_digits)
    distinct, index = np.unique(days, return_inverse=True)
    numbers = np.array([day_number(f"{day:.0f}", "ymd") if day > 1e7 else None for day in distinct], dtype=float)
    return numbers[index] * DAY + _packed_clock(clock * 10.0 ** (6 - clock_digits))


def _packed_clock(hhmmss: Floats) -> Floats:
    hours, minutes, seconds = hhmmss // 10_000, hhmmss // 100 % 100, hhmmss % 100
    valid = (hours >= 0) & (hours <= 24) & (minutes < 60) & (seconds < 61)
    return np.where(valid, np.round((hours * 3600 + minutes * 60 + seconds) * SECOND), np.nan)


def _time_of_day(column: pa.ChunkedArray, name: str) -> Floats:
    unit = CLOCK_UNITS.get(name)
    stamps = _read_column(column, "time", "auto")
    if unit or stamps.kind != "counter":
        return stamps.values * unit if unit else stamps.values % DAY
    largest = np.nanmax(stamps.values, initial=0)
    if largest <= 1:  # a spreadsheet's fraction of a day
        return np.round(stamps.values * DAY)
    packed = _packed_clock(stamps.values * (10_000 if largest <= 24 else 100 if largest <= 2400 else 1))
    if np.isnan(packed).sum() == np.isnan(stamps.values).sum():
        return packed
    return stamps.values * next((unit for unit in (SECOND, 1e3, 1.0) if largest * unit <= DAY), 1e-3)


def _from_text(column: pa.ChunkedArray, date_order: str) -> Stamps:
    with ThreadPoolExecutor(min(pa.cpu_count(), 4)) as pool:
        parts = list(pool.map(_split_chunk, column.chunks))
    clock = np.concatenate([np.empty(0), *(part.clock for part in parts)])
    zoned = any(np.any(part.offsets) for part in parts)
    offsets = np.concatenate([np.broadcast_to(part.offsets, len(part.clock)) for part in parts]) if zoned else 0.0
    written = [part.dates for part in parts if part.dates is not None]
    if not written:
        return Stamps(clock, "dated", offsets)
    rows = np.concatenate([np.full(len(part.clock), part.dates is not None) for part in parts])
    coded = pa.concat_arrays(written).dictionary_encode()
    texts, index = coded.dictionary.to_pylist(), coded.indices.to_numpy()
    undated = np.array([not text for text in texts])[index]
    if rows.all() and np.mean(undated & ~np.isnan(clock)) > 0.5:
        return Stamps(np.where(undated, clock, np.nan), "clock", offsets)
    days, reading, notes = _read_dates(texts, date_order)
    clock[rows] += days[index] * DAY
    return Stamps(clock, "dated", offsets, notes, reading)


@dataclass(frozen=True)
class _Split:
    clock: Floats
    offsets: Floats | float = 0.0
    dates: pa.Array | None = None  # None when `clock` already includes the date


def _split_chunk(chunk: pa.Array) -> _Split:
    for zone in (None, "UTC"):
        try:
            chunk[:1].cast(pa.timestamp("ns", zone))  # a failing cast is slow, so try one cell first
            instants = _microseconds(chunk.cast(pa.timestamp("ns", zone)))
            if zone is None or pc.all(pc.match_substring_regex(chunk, r"(Z|\+00:?(00)?)$")).as_py():
                return _Split(instants)
            local = pc.replace_substring_regex(chunk, r"(Z|[+-][0-9]{2}(:?[0-9]{2})?)$", "")
            clock = _microseconds(local.cast(pa.timestamp("ns")))
            return _Split(clock, clock - instants)
        except pa.ArrowInvalid:
            continue
    chunk = pc.utf8_trim(chunk, " \t\xa0\"'")
    for pattern, replacement in RESPELLINGS:
        if pc.any(pc.match_substring_regex(chunk, pattern)).as_py():
            chunk = pc.replace_substring_regex(chunk, pattern, replacement)
    found = pc.extract_regex(chunk, STAMP)
    field = {name: pc.fill_null(pc.struct_field(found, name), "") for name in found.type.names}
    hour, minute, second = (_digits(field[name]) for name in CLOCK_UNITS)
    half = pc.utf8_lower(field["half"])
    is_am, is_pm = (pc.equal(half, mark).to_numpy(zero_copy_only=False) for mark in ("am", "pm"))
    hour = np.where(is_am | is_pm, hour % 12 + 12 * is_pm, hour)
    clock = (
        _packed_clock(hour * 10_000 + minute * 100 + second) + _digits(pc.utf8_rpad(field["fraction"], 9, "0")) // 1e3
    )
    dates = pc.binary_join_element_wise(field["date"], field["year"], "")
    blank = pc.and_(pc.equal(dates, ""), pc.equal(field["hour"], "")).to_numpy(zero_copy_only=False)
    zones = field["offset"].dictionary_encode()
    offsets = np.array([_offset(text) for text in zones.dictionary.to_pylist()])[zones.indices.to_numpy()]
    return _Split(np.where(blank, np.nan, clock), offsets, dates)


def _digits(column: pa.Array) -> Floats:
    return pc.utf8_lpad(column, 1, "0").cast(pa.float64()).to_numpy()


def _offset(text: str) -> float:
    number = abs(int(text.replace(":", "") or 0))
    hours = number // 100 + number % 100 / 60 if len(text) > 3 else number
    return hours * HOUR * (-1 if text.startswith("-") else 1)


def _read_dates(texts: list[str], date_order: str) -> tuple[Floats, str | None, tuple[str, ...]]:
    """Day numbers for the distinct dates (in the file's order), the reading taken, and a note if it was a guess."""
    days = {reading: np.array([day_number(text, reading) for text in texts], dtype=float) for reading in READINGS}
    if all(np.array_equal(days["ymd"], other, equal_nan=True) for other in days.values()):
        return days["ymd"], None, ()
    read = {reading: np.count_nonzero(~np.isnan(values)) for reading, values in days.items()}
    if date_order != "auto":
        if read[date_order] < 0.98 * max(read.values()):
            raise InputError(
                f"Dates such as {quote(texts[_unread(days, date_order)[0]])} cannot be read {READINGS[date_order]}. "
                "Leave the date order on auto."
            )
        return days[date_order], date_order, ()
    possible = [reading for reading in READINGS if read[reading] == max(read.values())]
    dotted = "." in texts[0]
    best = min(possible, key=lambda reading: (_irregularity(days[reading]), dotted and reading != "dmy"))
    stray = _unread(days, best)
    if len(stray) > 0.02 * len(texts):
        raise InputError(
            f"Some dates have the day first and some the month, such as {quote(texts[stray[0]])}. "
            "Write them one way, or set the time column to none to keep the file's order."
        )
    if len(possible) == 1:
        return days[best], best, ()
    row = int(np.argmax(~np.isnan(days[best])))
    taken = np.datetime64(int(days[best][row]), "D").item()
    note = f"Day and month are ambiguous. Dates were read {READINGS[best]}: {quote(texts[row])} is {taken:%d %B %Y}."
    return days[best], best, (note,)


def _unread(days: dict[str, Floats], reading: str) -> list[int]:
    """The dates that fail in `reading` but not in every reading."""
    return np.flatnonzero(np.isnan(days[reading]) & ~np.isnan(list(days.values())).all(axis=0)).tolist()


def _irregularity(days: Floats) -> tuple[int, int, float]:
    """The right reading runs one way in time, in even steps, and as a rule in the shorter ones."""
    steps = np.diff(days[~np.isnan(days)])
    sizes = np.abs(steps[steps != 0])
    if not len(sizes):
        return 0, 0, 0.0
    uneven = sizes.max() > 10 * np.median(sizes)
    return int(min((steps > 0).sum(), (steps < 0).sum())), int(uneven), float(np.median(sizes))
