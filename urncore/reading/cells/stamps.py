"""Times as microseconds since 1970, which float64 holds exactly, with NaN where unreadable."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import pyarrow as pa

from urncore.arrays import Floats, Ints, Mask
from urncore.prices.clock.units import DAY, HOUR, MINUTE, SECOND
from urncore.prices.notes import Note
from urncore.reading.cells.arrow import to_floats

DATE_PARTS = {"year": 10_000, "month": 100, "day": 1}
CLOCK_UNITS = {"hour": HOUR, "minute": MINUTE, "second": SECOND}
_SHORT_NAMES = {"yr": "year", "yyyy": "year", "mon": "month", "mo": "month", "mm": "month", "dd": "day"}
_SHORT_NAMES |= {"hr": "hour", "hh": "hour", "sec": "second", "ss": "second"}


@dataclass(frozen=True)
class Stamps:
    values: Floats  # as the file writes them, in its own time zone
    kind: str  # "dated", "clock" for a time of day alone, or "counter" for a number in an unknown unit
    offsets: Floats | float = 0.0  # from UTC
    notes: tuple[Note, ...] = ()
    reading: str | None = None  # the order of day, month and year, where the spelling leaves it open
    absolute: bool = False  # epoch numbers, or written with a zone: such times never go back with the clocks
    clock_unread: bool = False  # a separate column for the time of day was mostly unreadable

    def at(self, rows: Mask | Ints | slice) -> "Stamps":
        offsets = self.offsets[rows] if isinstance(self.offsets, np.ndarray) else self.offsets
        return replace(self, values=self.values[rows], offsets=offsets)

    @property
    def instants(self) -> Floats:
        """The times in UTC, where their offsets are known."""
        return self.values - self.offsets if np.any(self.offsets) else self.values


def microseconds(column: pa.Array) -> Floats:
    """Arrow's timestamps of any unit, as microseconds since 1970."""
    return plausible(to_floats(column.cast(pa.timestamp("us", column.type.tz), safe=False).cast(pa.int64())))


def plausible(stamps: Floats) -> Floats:
    """The times, with NaN for any before 1700 or after 2200."""
    wild = (stamps < -270 * 365 * DAY) | (stamps > 230 * 365 * DAY)
    return np.where(wild, np.nan, stamps) if wild.any() else stamps


def part_names(names: Sequence[str]) -> list[str]:
    """The columns' names, spelled as in DATE_PARTS and CLOCK_UNITS."""
    parts = [_SHORT_NAMES.get(name.lower(), name.lower()) for name in names]
    return ["minute" if part == "min" and "hour" in parts else part for part in parts]


def packed_clock(hhmmss: Floats) -> Floats:
    """Microseconds since midnight from digits such as 93000 for 9:30:00, with NaN where they are no time."""
    hours, minutes, seconds = hhmmss // 10_000, hhmmss // 100 % 100, hhmmss % 100
    valid = (hours >= 0) & (hours <= 24) & (minutes < 60) & (seconds < 61)
    return np.where(valid, np.round((hours * 3600 + minutes * 60 + seconds) * SECOND), np.nan)
