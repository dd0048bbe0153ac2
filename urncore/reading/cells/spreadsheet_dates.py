"""Mends dates as spreadsheets leave them.

`texts` are the distinct dates in the file's order, `days` their day numbers, and `reading` the order of day and month.
"""

import re

import numpy as np

from urncore.arrays import Floats
from urncore.errors import quote
from urncore.prices.clock.units import DAY
from urncore.reading.cells.dates import day_number
from urncore.reading.cells.numeric_times import SERIAL_OF_1970, are_serials

YEAR, CENTURY = 365.25, 36_525  # days
FEWEST_TURNS = 3
LAST_LIKELY_DAY = 26_000  # since 1970, in 2041
_YEAR_FIRST = re.compile(r"([0-9]{4})[-/.]([0-9]{1,2})[-/.]([0-9]{1,2})")


def unconverted(texts: list[str], days: Floats, reading: str | None) -> tuple[Floats, str]:
    """Undoes a spreadsheet's conversion of those dates that also make sense in its own order, and of no others.

    9/12/16 becomes 2009/12/16, or 05/03/2018 becomes 2018-05-03. They are turned back if time then runs one way.
    Gives the days, and a note if any has changed.
    """
    if reading not in ("dmy", "mdy") or _turns(days) < FEWEST_TURNS:
        return days, ""
    converted = {place: match.groups() for place, text in enumerate(texts) if (match := _YEAR_FIRST.fullmatch(text))}
    for as_typed in ("{short_year}/{month}/{day}", "{year}-{day}-{month}"):
        mended = days.copy()
        for place, (year, month, day) in converted.items():
            typed = as_typed.format(short_year=year[2:], year=year, month=month, day=day)
            mended[place] = day_number(typed, reading) or np.nan
        if _turns(mended) == 0 and np.isnan(mended).sum() == np.isnan(days).sum():
            first_changed = int(np.argmax(np.nan_to_num(mended - days) != 0))
            example = f"{quote(texts[first_changed])} was read as {np.datetime64(int(mended[first_changed]), 'D')}"
            return mended, f"A spreadsheet seems to have turned some dates into others, so {example}."
    return days, ""


def _turns(days: Floats) -> int:
    """How often time runs against its usual way."""
    steps = np.diff(days[~np.isnan(days)])
    return int(min(np.count_nonzero(steps > 0), np.count_nonzero(steps < 0)))


def with_serials(texts: list[str], days: Floats, _: str | None) -> tuple[Floats, str]:
    """Reads cells that have lost their date format, such as 44421. A number far from every date is no date.

    Gives the days, and a note if any has changed.
    """
    unread = [p for p in np.flatnonzero(np.isnan(days)).tolist() if re.fullmatch(r"[0-9]{5}(\.[0-9]+)?", texts[p])]
    if not unread or np.isnan(days).all():
        return days, ""
    serials = np.array([float(texts[place]) for place in unread])
    found = np.round((serials - SERIAL_OF_1970) * 86_400) / 86_400
    gap = max(found.min() - np.nanmax(days), np.nanmin(days) - found.max())
    if not are_serials(serials).all() or gap > YEAR:
        return days, ""
    mended = days.copy()
    mended[unread] = found
    return mended, f"Some dates, such as {quote(texts[unread[0]])}, were read as a spreadsheet's serial numbers."


def in_their_century(times: Floats) -> str:
    """Moves years of two digits, such as Jan-30, in place. They were put between 1950 and 2049, whatever the history.

    It takes every row's time, since one spelling can stand for two centuries. Gives a note if any has moved.
    """
    known = ~np.isnan(times)
    days = times[known] / DAY
    steps = np.diff(days)
    # From Dec-49 to Jan-50 the dates leap back a century. Undoing each leap makes the history continuous.
    leaps = np.where(np.abs(np.abs(steps) - CENTURY) < 2 * YEAR, np.sign(steps), 0)
    centuries = -np.cumsum(np.append(0, leaps))
    # Its latest date stays where it is, unless that is in the future.
    latest = np.argmax(days + CENTURY * centuries)
    centuries -= centuries[latest] + (days[latest] > LAST_LIKELY_DAY)
    if not centuries.any():
        return ""
    months = times[known].astype(np.int64).view("M8[us]").astype("M8[M]")
    moved = months + (1200 * centuries).astype("m8[M]")
    times[known] += (moved.astype("M8[us]") - months.astype("M8[us]")).astype(np.int64)
    return f"The years have two digits, and were taken to start in {moved.min().astype('M8[Y]')}."


def may_lack_centuries(texts: list[str], days: Floats) -> bool:
    """Whether the years have two digits, and some of them fall after LAST_LIKELY_DAY."""
    late = np.flatnonzero(days > LAST_LIKELY_DAY)
    return len(late) > 0 and not re.search("[0-9]{4}", texts[late[0]])
