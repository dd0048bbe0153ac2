"""Horizons and dates in a file's own units."""

from collections.abc import Sequence

import numpy as np

from urncore.prices.moves import Pace, Span
from urncore.prices.series import PriceSeries
from urncore.prices.splits import Split
from urncore.words.quantities import counted

DAY = 86_400
MONTH = 30.44 * DAY
_UNITS = (("year", 365.25 * DAY), ("month", MONTH), ("day", DAY), ("hour", 3600), ("minute", 60), ("second", 1))
_SHORT = {"year": "y", "month": "mo", "week": "w", "day": "d", "hour": "h", "minute": "min", "second": "s"}
_SHORT |= {"trading day": "d", "millisecond": "ms"}
# Where this share of the rows move, so many moves are so many bars.
NEARLY_ALL = 0.9


def duration(seconds: float, short: bool = False) -> str:
    unit, size = next(((unit, size) for unit, size in _UNITS if seconds >= 1.95 * size), ("second", 1))
    if seconds < 0.95:
        unit, size = "millisecond", 0.001
    return _amount(float(f"{seconds / size:.{1 if seconds < 9.5 * size else 2}g}"), unit, short)


def _amount(count: float, unit: str, short: bool) -> str:
    return f"{count:,.10g} {_SHORT[unit]}" if short else counted(count, unit)


def calendar_unit(pace: Pace) -> str | None:
    """The name of a bar of a day or more."""
    for unit, size in (("day", DAY), ("week", 7 * DAY), ("month", MONTH)):
        if pace.bar and pace.spans and abs(pace.bar / size - 1) < 0.1:
            longest = pace.spans[max(pace.spans)]
            return "trading day" if unit == "day" and (longest.seconds or 0) > 1.1 * longest.rows * DAY else unit
    return None


def counts_in_bars(pace: Pace) -> bool:
    return pace.bar is not None and pace.moving >= NEARLY_ALL


def clock(span: Span, pace: Pace, short: bool = False) -> str:
    """What so many moves typically take, if the file has times. The text and the axes both use this."""
    rows = span.moves if counts_in_bars(pace) else span.rows
    if unit := calendar_unit(pace):
        return _amount(rows, unit, short)
    seconds = rows * pace.bar if pace.bar and rows * pace.bar < 2 * DAY else span.seconds
    return duration(seconds, short) if seconds else ""


def length(span: Span, pace: Pace) -> str:
    """Such as "8 trading days". The figures are of moves, so where many rows do not move, it names moves."""
    time = clock(span, pace)
    if time and counts_in_bars(pace):
        return time
    changes = counted(span.moves, "price change")
    return f"{changes} (about {time})" if time else changes


def moment(series: PriceSeries, row: int, seconds: float | None = None) -> str:
    """A row's date or time, as finely as a stretch of `seconds` needs (by default, a quarter of the series)."""
    if series.times is None:
        return f"{series.reading.unit} {series.lines[row]:,}"
    if seconds is None:
        seconds = float((series.times[-1] - series.times[0]) / np.timedelta64(4, "s"))
    text = str(np.datetime_as_string(series.times[row], "s"))
    time = text[11 : 16 if seconds > 600 else 19]
    if series.dates is None or text[:10] == str(series.times[0])[:10] == str(series.times[-1])[:10]:
        return time
    if seconds > 730 * DAY:
        return text[:7]
    return text[:10] if seconds > 10 * DAY else f"{text[:10]} {time}"


def day(series: PriceSeries, row: int) -> str:
    """A row's date, if the file has dates."""
    return moment(series, row, seconds=None if series.dates is None else 30 * DAY)


def name_splits(splits: Sequence[Split], series: PriceSeries) -> str:
    """Such as "what looks like a 4-for-1 split (2020-08-31)"."""
    first = splits[0]
    if len(splits) > 1:
        return f"what look like {len(splits)} stock splits, the first at {day(series, first.row)}"
    return f"what looks like a {first.ratio.numerator}-for-{first.ratio.denominator} split ({day(series, first.row)})"
