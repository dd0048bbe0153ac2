"""Applies the filters that the user turns on."""

import re
from dataclasses import dataclass, replace
from datetime import date

import numpy as np

from urncore.arrays import Mask, Times
from urncore.errors import InputError, quote
from urncore.prices.quality import bad_prints
from urncore.prices.sampling import sampled
from urncore.prices.series import PriceSeries

SHORTEST_GAP = np.timedelta64(30, "m")
GAP_FACTOR = 5


@dataclass(frozen=True)
class Filters:
    """What to leave out of a series. All are off by default."""

    start: str | date | None = None
    end: str | date | None = None
    lines: str | None = None
    drop_zeros: bool = False
    drop_bad_prints: bool = False
    skip_gaps: bool = False
    sample: str | None = None


def session_gaps(times: Times) -> Mask:
    """Pauses of more than 30 minutes and more than five times the usual spacing."""
    pauses = np.diff(times)
    spacings = pauses[pauses > np.timedelta64(0, "s")]
    return pauses > max(SHORTEST_GAP, GAP_FACTOR * np.median(spacings)) if len(spacings) else pauses > SHORTEST_GAP


def apply_filters(series: PriceSeries, filters: Filters) -> PriceSeries:
    if filters.start is not None or filters.end is not None:
        times = series.require_times("A date range", dated=True)
        inside = np.ones(len(times), dtype=bool)
        if filters.start is not None:
            inside &= times >= _moment(filters.start)
        if filters.end is not None:
            end = _moment(filters.end)
            inside &= times.astype(end.dtype) <= end  # to the end of that day, minute or second
        if not inside.any():
            first, last = np.datetime_as_string(times[[0, -1]], "D")
            raise InputError(f"No prices lie in that date range. The file runs from {first} to {last}.")
        series = series.keep(inside, "outside the date range")
    if filters.lines is not None:
        series = _between_lines(series, filters.lines)
    if filters.drop_zeros and series.reading.values == "prices":
        if not series.prices.any():
            raise InputError("Every price is zero, so dropping zeros leaves nothing. Choose another price column.")
        series = series.keep(series.prices != 0, "the price is zero")
    if filters.drop_bad_prints:
        series = series.keep(~bad_prints(series.prices), "an isolated bad print")
    if filters.sample is not None:
        series = sampled(series, filters.sample)
    return without_gaps(series) if filters.skip_gaps else series


def _between_lines(series: PriceSeries, lines: str) -> PriceSeries:
    if not (ends := re.fullmatch(r" *([0-9]{1,12}) *[-–] *([0-9]{1,12}) *", str(lines))):
        raise InputError(f"{quote(lines)} is not a range of lines. Write the first and the last, as in 100-2500.")
    inside = (series.lines >= int(ends[1])) & (series.lines <= int(ends[2]))
    if not inside.any():
        raise InputError(f"No prices lie on those lines. They run from {series.lines.min()} to {series.lines.max()}.")
    return series.keep(inside, "outside the range of lines")


def without_gaps(series: PriceSeries) -> PriceSeries:
    gaps = session_gaps(series.require_times("Leaving out session gaps"))
    return replace(series.noting(f"Moves across session gaps are left out: {gaps.sum():,} found."), gaps=gaps)


def _moment(value: str | date) -> np.datetime64:
    text = value.isoformat() if isinstance(value, date) else str(value).strip()
    try:
        if text[4:5] in ("-", "") and text[:4].isdigit() and not set(text[10:]) & set("Z+-"):
            return np.datetime64(text[:26])
    except ValueError:
        pass
    raise InputError(f"{quote(value)} is not a date. Write it as 2024-01-31 or 2024-01-31T09:30, without a time zone.")
