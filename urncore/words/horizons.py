"""Horizons and dates in a file's own units."""

from typing import Literal

import numpy as np

from urncore.prices.clock.units import SECONDS_A_DAY
from urncore.prices.moves import MoveTiming, Span
from urncore.prices.series import PriceSeries
from urncore.words.quantities import counted

MONTH = 30.44 * SECONDS_A_DAY
_UNITS = (
    ("year", 365.25 * SECONDS_A_DAY),
    ("month", MONTH),
    ("day", SECONDS_A_DAY),
    ("hour", 3600),
    ("minute", 60),
    ("second", 1),
)
_SHORT = {"year": "y", "month": "mo", "week": "w", "day": "d", "hour": "h", "minute": "min", "second": "s"}
_SHORT |= {"trading day": "d", "millisecond": "ms"}
# Where this share of the rows move, so many moves are so many bars.
NEARLY_ALL = 0.9


def duration(seconds: float, short: bool = False) -> str:
    """Such as "90 seconds" or "3 hours", in the largest unit of which there are two, or just one.

    `short` gives "3 h".
    """
    if seconds < 0.95:
        unit, size = "millisecond", 0.001
    else:
        fitting = ((unit, size) for unit, size in _UNITS if seconds >= 1.95 * size or seconds == size)
        unit, size = next(fitting, ("second", 1))
    figures = 1 if seconds < 9.5 * size else 2
    return _amount(float(f"{seconds / size:.{figures}g}"), unit, short)


def _amount(count: float, unit: str, short: bool) -> str:
    return f"{count:,.10g} {_SHORT[unit]}" if short else counted(count, unit)


def calendar_unit(timing: MoveTiming) -> str | None:
    """The name of a bar of a day or more."""
    if not timing.bar or not timing.spans:
        return None
    longest = timing.spans[max(timing.spans)]
    skips_weekends = (longest.seconds or 0) > 1.1 * longest.rows * SECONDS_A_DAY
    for unit, size in (
        ("trading day" if skips_weekends else "day", SECONDS_A_DAY),
        ("week", 7 * SECONDS_A_DAY),
        ("month", MONTH),
    ):
        if abs(timing.bar / size - 1) < 0.1:
            return unit
    return None


def counts_in_bars(timing: MoveTiming) -> bool:
    """Whether so many moves may be called so many bars, because nearly every bar moves."""
    return timing.bar is not None and timing.moving >= NEARLY_ALL


def clock(span: Span, timing: MoveTiming, short: bool = False) -> str:
    """What so many moves typically take, if the file has times. The text and the axes both use this."""
    rows = span.moves if counts_in_bars(timing) else span.rows
    if unit := calendar_unit(timing):
        return _amount(rows, unit, short)
    seconds = span.seconds
    if timing.bar and rows * timing.bar < 2 * SECONDS_A_DAY:  # beyond that, the nights count too
        seconds = rows * timing.bar
    return duration(seconds, short) if seconds else ""


def length(span: Span, timing: MoveTiming) -> str:
    """Such as "8 trading days". The figures are of moves, so where many rows do not move, it names moves."""
    time = clock(span, timing)
    if time and counts_in_bars(timing):
        return time
    moves = counted(span.moves, "move")
    return f"{moves} (about {time})" if time else moves


def bare_length(span: Span, timing: MoveTiming, short: bool = False) -> str:
    """As `length`, without the time that so many moves take."""
    return (counts_in_bars(timing) and clock(span, timing, short)) or counted(span.moves, "move")


def moment(series: PriceSeries, row: int, seconds: float | None = None) -> str:
    """A row's date or time, as finely as a stretch of `seconds` needs (by default, a quarter of the series)."""
    if series.times is None:
        return f"{series.reading.unit} {series.lines[row]:,}"
    if seconds is None:
        seconds = float((series.times[-1] - series.times[0]) / np.timedelta64(4, "s"))
    precision: Literal["m", "s"] = "m" if seconds > 600 else "s"  # minutes or seconds
    date, time = str(np.datetime_as_string(series.times[row], precision)).split("T")
    first_date, last_date = np.datetime_as_string(series.times[[0, -1]], "D")
    if series.dates is None or date == first_date == last_date:
        return time
    if seconds > 2 * 365 * SECONDS_A_DAY:
        return date[: len("2024-03")]
    return date if seconds > 10 * SECONDS_A_DAY else f"{date} {time}"


def day(series: PriceSeries, row: int) -> str:
    """A row's date, if the file has dates."""
    return moment(series, row, seconds=None if series.dates is None else 30 * SECONDS_A_DAY)
