"""Takes written times apart, a chunk at a time: the time of day as a number, and each distinct date as text."""

import re
from dataclasses import dataclass, replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from urncore.arrays import Floats, Mask
from urncore.prices.clock.units import DAY, HOUR, SECOND
from urncore.reading.cells.arrow import as_text, from_numpy, is_among, texts, to_floats, to_numpy
from urncore.reading.cells.dates import (
    DURATION,
    LOCAL_MARKS,
    NO_BREAK_SPACE,
    STAMP,
    respellings,
)
from urncore.reading.cells.labels import Labels, to_labels
from urncore.reading.cells.stamps import CLOCK_UNITS, microseconds, packed_clock

_FIXED = re.compile(
    rb"(?:(?P<date>[0-9][0-9./-]{4,8}[0-9]) )?[0-9]{2}:[0-9]{2}:[0-9]{2}(?:[.,](?P<fraction>[0-9]{1,9}))?"
)


@dataclass(frozen=True)
class Split:
    """A chunk of times in microseconds, whose dates may still be text, since their order is judged over the
    whole file.
    """

    clock: Floats  # NaN where unreadable
    offsets: Floats | float = 0.0
    dates: Labels | None = None  # None when `clock` already includes the date
    zoned: bool = False
    blank: Mask | bool = False

    def __len__(self) -> int:
        return len(self.clock)


def split_times(chunk: pa.Array) -> Split:
    """Splits by the quickest way that fits the chunk."""
    if pa.types.is_timestamp(chunk.type):
        return _from_typed(chunk)
    chunk = as_text(chunk)
    return _from_iso(chunk) or _from_fixed(chunk) or _from_distinct(chunk)


def _from_typed(chunk: pa.Array) -> Split:
    """From timestamps. Those in a named zone give their local time, and its offset from UTC."""
    instants = microseconds(chunk)
    blank = np.isnan(instants) if chunk.null_count else False
    if chunk.type.tz in (None, "UTC"):
        return Split(instants, zoned=bool(chunk.type.tz), blank=blank)
    local = microseconds(pc.local_timestamp(chunk))
    return Split(local, np.nan_to_num(local - instants), zoned=True, blank=blank)


def _from_iso(chunk: pa.Array) -> Split | None:
    """From text such as 2024-03-04T09:30:00 or 2024-03-04 09:30:00+01:00, or None if any cell is otherwise."""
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
    """From text such as 04.03.2024 09:30:00,250, if every cell has its digits in the same places.

    The cells are then a matrix of bytes, and need no pattern.
    """
    match = _FIXED.fullmatch(chunk[0].as_py().encode())
    places = _bytes_by_place(chunk, match[0]) if match else None
    if match is None or places is None:
        return None
    clock_at = match.end("date") + 1  # 0 without a date
    hour, minute, second = (_number_in(places[at : at + 2]) for at in (clock_at, clock_at + 3, clock_at + 6))
    if hour.max() > 24 or minute.max() > 59 or second.max() > 60:
        return None
    fraction_at, n_digits = clock_at + len("09:30:00."), min(len(match["fraction"] or ""), 6)
    fraction = _number_in(places[fraction_at : fraction_at + n_digits]) * 10.0 ** (6 - n_digits)
    clock = (hour * 3600 + minute * 60 + second) * SECOND + fraction

    # Rows come in long runs of one date, so only the first of each run is kept to be parsed.
    date_changes = (places[:clock_at, 1:] != places[:clock_at, :-1]).any(axis=0)
    starts = np.flatnonzero(np.append(True, date_changes))
    days = to_labels(pc.utf8_slice_codeunits(chunk.take(from_numpy(starts)), 0, max(clock_at - 1, 0)))
    return Split(clock, dates=Labels(days.names, np.repeat(days.codes, np.diff(starts, append=len(chunk)))))


def _bytes_by_place(chunk: pa.Array, model: bytes) -> NDArray[np.uint8] | None:
    """A row for each place in a cell, and a column for each cell.

    None unless all differ from `model` in digits only.
    """
    _, offsets, characters = chunk.buffers()
    ends = np.frombuffer(offsets, np.int32, chunk.offset + len(chunk) + 1)[chunk.offset :]
    if np.any(np.diff(ends) != len(model)):
        return None
    cells = np.frombuffer(characters, np.uint8, ends[-1])[ends[0] :].reshape(-1, len(model))
    places = np.ascontiguousarray(cells.T)
    for place, byte in zip(places, model, strict=True):
        lowest, highest = (ord("0"), ord("9")) if chr(byte).isdigit() else (byte, byte)
        if place.min() < lowest or place.max() > highest:
            return None
    return places


def _number_in(places: NDArray[np.uint8]) -> Floats:
    """For each cell, the number that its digits at these places spell."""
    value = np.zeros(places.shape[1], np.int32)
    for place in places:
        value = value * 10 + (place - ord("0"))
    return value.astype(float)


def _from_distinct(chunk: pa.Array) -> Split:
    """From text of any spelling, such as Mar 4, 2024 9:30 PM EST, by the pattern STAMP.

    Dates and coarse times repeat, so each distinct one is matched once.
    """
    coded = chunk.dictionary_encode()
    index = to_numpy(coded.indices, np.int32)  # for each row, the place of its text among the distinct ones
    cells = pc.utf8_trim(pc.replace_substring_regex(coded.dictionary, NO_BREAK_SPACE, " "), " \t\"'")
    blank = is_among(cells, [""])
    whole_days = _digits(as_text(pc.struct_field(pc.extract_regex(cells, DURATION), "days")))
    cells = _respelled(cells)
    found = pc.extract_regex(cells, STAMP)
    fields = {name: as_text(pc.struct_field(found, name)) for name in found.type.names}

    clock = _clock_of(fields) + whole_days * DAY
    written_dates = pc.binary_join_element_wise(fields["date"], fields["year"], texts([""])[0])
    clock[is_among(written_dates, [""]) & is_among(fields["hour"], [""])] = np.nan
    zones, dates = to_labels(fields["offset"]), to_labels(written_dates)
    offsets = np.array([_offset(zone) for zone in zones.names])[zones.codes]
    return Split(
        clock=clock[index],
        offsets=offsets[index] if offsets.any() else 0.0,
        dates=replace(dates, codes=dates.codes[index]),
        zoned=any(zones.names) or _any_matches(cells[:10], "(Z|UTC|GMT)$"),
        blank=blank[index] if blank.any() else False,
    )


def _respelled(cells: pa.Array) -> pa.Array:
    """The cells as STAMP expects them."""
    for pattern, replacement in respellings(local=_any_matches(cells, LOCAL_MARKS)):
        if _any_matches(cells, pattern):
            cells = pc.replace_substring_regex(cells, pattern, replacement)
    return cells


def _any_matches(cells: pa.Array, pattern: str) -> bool:
    return bool(pc.any(pc.match_substring_regex(cells, pattern)).as_py())


def _clock_of(fields: dict[str, pa.Array]) -> Floats:
    """Microseconds since midnight, from the groups of STAMP."""
    hour, minute, second = (_digits(fields[name]) for name in CLOCK_UNITS)
    half = pc.utf8_lower(fields["half"])
    is_am, is_pm = is_among(half, ["am"]), is_among(half, ["pm"])
    hour = np.where(is_am | is_pm, hour % 12 + 12 * is_pm, hour)
    nanoseconds = _digits(pc.utf8_rpad(fields["fraction"], 9, "0"))
    return packed_clock(hour * 10_000 + minute * 100 + second) + nanoseconds // 1e3


def _digits(column: pa.Array) -> Floats:
    """The numbers in these strings of digits, with 0 for an empty one."""
    return to_floats(pc.utf8_lpad(column, 1, "0"))


def _offset(text: str) -> float:
    """An offset from UTC, such as +1, -05 or +05:30, in microseconds. An empty one is 0."""
    sign = -1 if text.startswith("-") else 1
    number = abs(int(text.replace(":", "") or 0))
    hours, minutes = divmod(number, 100) if len(text) > len("+01") else (number, 0)
    return sign * (hours + minutes / 60) * HOUR
