"""Times as microseconds since 1970, which float64 holds exactly, with NaN where unreadable."""

from dataclasses import dataclass

import numpy as np
import pyarrow as pa

from urncore.arrays import Floats

SECOND = 1e6
HOUR = 3600 * SECOND
DAY = 24 * HOUR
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


def microseconds(column: pa.Array) -> Floats:
    whole = column.cast(pa.timestamp("us", column.type.tz), safe=False).cast(pa.int64())
    return whole.cast(pa.float64(), safe=False).to_numpy(zero_copy_only=False)


def packed_clock(hhmmss: Floats) -> Floats:
    hours, minutes, seconds = hhmmss // 10_000, hhmmss // 100 % 100, hhmmss % 100
    valid = (hours >= 0) & (hours <= 24) & (minutes < 60) & (seconds < 61)
    return np.where(valid, np.round((hours * 3600 + minutes * 60 + seconds) * SECOND), np.nan)
