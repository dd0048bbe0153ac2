"""Times that are written as text, and the order of day and month in them."""

from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from urncore.arrays import Floats
from urncore.errors import InputError, quote
from urncore.prices.times.dates import READINGS, RESPELLINGS, STAMP, day_number
from urncore.prices.times.stamps import CLOCK_UNITS, DAY, HOUR, Stamps, microseconds, packed_clock


def from_text(column: pa.ChunkedArray, date_order: str) -> Stamps:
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
            instants = microseconds(chunk.cast(pa.timestamp("ns", zone)))
            if zone is None or pc.all(pc.match_substring_regex(chunk, r"(Z|\+00:?(00)?)$")).as_py():
                return _Split(instants)
            local = pc.replace_substring_regex(chunk, r"(Z|[+-][0-9]{2}(:?[0-9]{2})?)$", "")
            clock = microseconds(local.cast(pa.timestamp("ns")))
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
        packed_clock(hour * 10_000 + minute * 100 + second) + _digits(pc.utf8_rpad(field["fraction"], 9, "0")) // 1e3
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
