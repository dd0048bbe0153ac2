"""Takes written times apart, a chunk at a time: the time of day as a number, and each distinct date as text."""

import re
from dataclasses import dataclass, replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from urncore.arrays import Floats, Mask
from urncore.reading.cells.arrow import as_text, from_numpy, is_among, texts, to_floats, to_numpy
from urncore.reading.cells.dates import DURATION, LOCAL_MARKS, LOCAL_RESPELLINGS, NO_BREAK_SPACE, RESPELLINGS, STAMP
from urncore.reading.cells.labels import Labels, to_labels
from urncore.reading.cells.stamps import CLOCK_UNITS, DAY, HOUR, SECOND, microseconds, packed_clock

_FIXED = re.compile(
    rb"(?:(?P<date>[0-9][0-9./-]{4,8}[0-9]) )?[0-9]{2}:[0-9]{2}:[0-9]{2}(?:[.,](?P<fraction>[0-9]{1,9}))?"
)


@dataclass(frozen=True)
class Split:
    clock: Floats  # NaN where unreadable
    offsets: Floats | float = 0.0
    dates: Labels | None = None  # None when `clock` already includes the date
    zoned: bool = False
    blank: Mask | bool = False

    def __len__(self) -> int:
        return len(self.clock)


def split_times(chunk: pa.Array) -> Split:
    if pa.types.is_timestamp(chunk.type):
        return _from_typed(chunk)
    chunk = as_text(chunk)
    return _from_iso(chunk) or _from_fixed(chunk) or _from_distinct(chunk)


def _from_typed(chunk: pa.Array) -> Split:
    instants = microseconds(chunk)
    blank = np.isnan(instants) if chunk.null_count else False
    if chunk.type.tz in (None, "UTC"):
        return Split(instants, zoned=bool(chunk.type.tz), blank=blank)
    local = microseconds(pc.local_timestamp(chunk))
    return Split(local, np.nan_to_num(local - instants), zoned=True, blank=blank)


def _from_iso(chunk: pa.Array) -> Split | None:
    for zone in (None, "UTC"):
        try:
            chunk[:1].cast(pa.timestamp("ns", zone))  # a failing cast is slow, so try one cell first
            instants = microseconds(chunk.cast(pa.timestamp("ns", zone)))
            if zone is None or pc.all(pc.match_substring_regex(chunk, r"(Z|\+00:?(00)?)$")).as_py():
                return Split(instants, zoned=bool(zone))
            local = pc.replace_substring_regex(chunk, r"(Z|[+-][0-9]{2}(:?[0-9]{2})?)$", "")
            clock = microseconds(local.cast(pa.timestamp("ns")))
            return Split(clock, clock - instants, zoned=True)
        except pa.ArrowInvalid:
            continue
    return None


def _from_fixed(chunk: pa.Array) -> Split | None:
    """Where all cells have their digits in the same places, they are a matrix of bytes and need no pattern."""
    ends = np.frombuffer(chunk.buffers()[1], np.int32, chunk.offset + len(chunk) + 1)[chunk.offset :]
    first = chunk[0].as_py().encode()
    match = _FIXED.fullmatch(first)
    if not match or np.any(np.diff(ends) != len(first)):
        return None
    cells = np.frombuffer(chunk.buffers()[2], np.uint8, ends[-1])[ends[0] :].reshape(-1, len(first))
    places, start = np.ascontiguousarray(cells.T), match.end("date") + 1
    for place, byte in zip(places, first, strict=True):
        low, high = b"09" if chr(byte).isdigit() else (byte, byte)
        if place.min() < low or place.max() > high:
            return None

    def number(at: int, width: int) -> Floats:
        value = np.zeros(len(chunk), np.int32)
        for place in places[at : at + width]:
            value = value * 10 + (place - 48)
        return value.astype(float)

    hour, minute, second = (number(start + 3 * part, 2) for part in range(3))
    digits = min(len(match["fraction"] or ""), 6)
    if hour.max() > 24 or minute.max() > 59 or second.max() > 60:
        return None
    clock = (hour * 3600 + minute * 60 + second) * SECOND + number(start + 9, digits) * 10.0 ** (6 - digits)
    starts = np.flatnonzero(np.append(True, (places[:start, 1:] != places[:start, :-1]).any(axis=0)))
    days = to_labels(pc.utf8_slice_codeunits(chunk.take(from_numpy(starts)), 0, max(start - 1, 0)))
    return Split(clock, dates=Labels(days.names, np.repeat(days.codes, np.diff(starts, append=len(chunk)))))


def _from_distinct(chunk: pa.Array) -> Split:
    """Splits times of any spelling, by a pattern.

    Dates and coarse times repeat, so each distinct one is matched once.
    """
    coded = chunk.dictionary_encode()
    spaced = pc.replace_substring_regex(coded.dictionary, NO_BREAK_SPACE, " ")
    cells, index = pc.utf8_trim(spaced, " \t\"'"), to_numpy(coded.indices, np.int32)
    blank = is_among(cells, [""])
    days = _digits(as_text(pc.struct_field(pc.extract_regex(cells, DURATION), "days")))
    local = pc.any(pc.match_substring_regex(cells, LOCAL_MARKS)).as_py()
    for pattern, replacement in (*(LOCAL_RESPELLINGS if local else ()), *RESPELLINGS):
        if pc.any(pc.match_substring_regex(cells, pattern)).as_py():
            cells = pc.replace_substring_regex(cells, pattern, replacement)
    found = pc.extract_regex(cells, STAMP)
    field = {name: as_text(pc.struct_field(found, name)) for name in found.type.names}
    hour, minute, second = (_digits(field[name]) for name in CLOCK_UNITS)
    is_am, is_pm = (is_among(pc.utf8_lower(field["half"]), [mark]) for mark in ("am", "pm"))
    hour = np.where(is_am | is_pm, hour % 12 + 12 * is_pm, hour)
    clock = (
        packed_clock(hour * 10_000 + minute * 100 + second) + _digits(pc.utf8_rpad(field["fraction"], 9, "0")) // 1e3
    )
    clock += days * DAY
    written = pc.binary_join_element_wise(field["date"], field["year"], texts([""])[0])
    clock[is_among(written, [""]) & is_among(field["hour"], [""])] = np.nan
    zones, dates = to_labels(field["offset"]), to_labels(written)
    offsets = np.array(list(map(_offset, zones.names)))[zones.codes]
    return Split(
        clock[index],
        offsets[index] if offsets.any() else 0.0,
        replace(dates, codes=dates.codes[index]),
        any(zones.names) or bool(pc.any(pc.match_substring_regex(cells[:10], "(Z|UTC|GMT)$")).as_py()),
        blank[index] if blank.any() else False,
    )


def _digits(column: pa.Array) -> Floats:
    return to_floats(pc.utf8_lpad(column, 1, "0"))


def _offset(text: str) -> float:
    number = abs(int(text.replace(":", "") or 0))
    hours = number // 100 + number % 100 / 60 if len(text) > 3 else number
    return hours * HOUR * (-1 if text.startswith("-") else 1)
