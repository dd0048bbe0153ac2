"""Applies the filters that the user turns on."""

import re
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import date

import numpy as np

from urncore.errors import InputError, quote, require_choice
from urncore.prices.clock.pauses import DailySpan, Pauses, session_gaps
from urncore.prices.clock.sampling import sampled
from urncore.prices.events import EVENTS, MARKED_BY, ReadBeside, marked_rows, nothing_beside, without_event
from urncore.prices.notes import Note
from urncore.prices.quality import bad_prints
from urncore.prices.series import PriceSeries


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
    hours: str | None = None
    leave_out: str | None = None  # kinds of market event, with commas between


def apply_filters(series: PriceSeries, filters: Filters, read_beside: ReadBeside = nothing_beside) -> PriceSeries:
    """The series less what the filters leave out, with a record of each row that went."""
    if filters.start is not None or filters.end is not None:
        series = _between_dates(series, filters.start, filters.end)
    if filters.lines is not None:
        series = _between_lines(series, filters.lines)
    if filters.hours is not None:
        series = _within_hours(series, filters.hours)
    if filters.drop_zeros and series.reading.values == "prices":
        if not series.prices.any():
            raise InputError("Every price is zero, so dropping zeros leaves nothing. Choose another price column.")
        series = series.keep(series.prices != 0, "the price is zero")
    if filters.drop_bad_prints:
        series = series.keep(~bad_prints(series.prices), "an isolated bad print")
    for event in events_in(filters.leave_out):
        series = without_event(event, series, marked_rows(event, series, read_beside(series, MARKED_BY[event])))
    if filters.sample is not None:
        series = sampled(series, filters.sample)
    return _without_gaps(series) if filters.skip_gaps else series


def events_in(leave_out: str | Iterable[str] | None) -> list[str]:
    """The kinds of event that the option names."""
    names = leave_out.split(",") if isinstance(leave_out, str) else leave_out or ()
    events = list(dict.fromkeys(str(name).strip() for name in (names if isinstance(names, Iterable) else [names])))
    for event in events:
        require_choice("leave_out", event, EVENTS)
    return events


def _between_dates(series: PriceSeries, start: str | date | None, end: str | date | None) -> PriceSeries:
    """The prices from `start` to `end`, both included."""
    times = series.require_times("A date range", dated=True)
    inside = np.ones(len(times), dtype=bool)
    if start is not None:
        inside &= times >= _moment(start)
    if end is not None:
        last_moment = _moment(end)
        inside &= times.astype(last_moment.dtype) <= last_moment  # to the end of that day, minute or second
    if not inside.any():
        first, last = np.datetime_as_string(times[[0, -1]], "D")
        raise InputError(f"No prices lie in that date range. The file runs from {first} to {last}.")
    return series.keep(inside, "outside the date range")


def _between_lines(series: PriceSeries, lines: str) -> PriceSeries:
    """The prices on a range of the file's lines, such as "100-2500"."""
    if not (ends := re.fullmatch(r" *([0-9]{1,12}) *[-–] *([0-9]{1,12}) *", str(lines))):
        raise InputError(f"{quote(lines)} is not a range of lines. Write the first and the last, as in 100-2500.")
    inside = (series.lines >= int(ends[1])) & (series.lines <= int(ends[2]))
    if not inside.any():
        raise InputError(f"No prices lie on those lines. They run from {series.lines.min()} to {series.lines.max()}.")
    return series.keep(inside, "outside the range of lines")


def _within_hours(series: PriceSeries, hours: str) -> PriceSeries:
    """The prices in the same hours of every day. A change across the other hours is no move."""
    span = DailySpan.parse(hours)
    times = series.require_times("A span of hours")
    inside = span.holds(times)
    if not inside.any():
        clock = times - times.astype("M8[D]")
        ends = np.datetime_as_string(np.datetime64(0, "D") + np.array([clock.min(), clock.max()]), "m").tolist()
        first, last = (end.partition("T")[2] for end in ends)
        held = f"are all at {first}" if first == last else f"run from {first} to {last}"
        raise InputError(f"No prices lie in those hours. By the file's own clock, its prices {held}.")
    return replace(series.keep(inside, "outside the hours"), pauses=Pauses(hours=span))


def _without_gaps(series: PriceSeries) -> PriceSeries:
    count = session_gaps(series.require_times("Leaving out session gaps")).sum()
    noted = series.noting(Note("gaps", f"Moves across session gaps are left out: {count:,} found."))
    return replace(noted, pauses=replace(series.pauses, sessions=True))


def _moment(value: str | date) -> np.datetime64:
    """A year, a date or a time, in the unit that it is written to."""
    text = value.isoformat() if isinstance(value, date) else str(value).strip()
    starts_with_a_year = text[:4].isdigit() and text[4:5] in ("-", "")
    has_a_zone = bool(set(text[len("2024-01-31") :]) & set("Z+-"))
    if starts_with_a_year and not has_a_zone:
        with suppress(ValueError):
            return np.datetime64(text[: len("2024-01-31T09:30:00.000000")])
    if re.fullmatch("[0-9]{1,2}(:[0-9]{2}){1,2}", text):
        raise InputError(
            f"{quote(value)} is not a date. To keep the same hours of every day, use hours, as in 09:30-16:00."
        )
    raise InputError(f"{quote(value)} is not a date. Write it as 2024-01-31 or 2024-01-31T09:30, without a time zone.")
