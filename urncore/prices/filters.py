"""From the series as it was read to the one that every statistic sees: cleaned, then filtered, then sampled."""

import re
from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import date
from typing import Any

import numpy as np

from urncore.arrays import Mask
from urncore.errors import InputError, quote, require_choice
from urncore.prices.cleaning.price_limits import after_limits
from urncore.prices.cleaning.steps import clean
from urncore.prices.clock.hours import DailyHours
from urncore.prices.clock.pauses import Pauses, session_gaps
from urncore.prices.clock.sampling import interval_of, sampled
from urncore.prices.events import (
    BAD_PRINTS,
    DIVIDENDS,
    LIMITS,
    MIXED_ROWS,
    NO_VOLUME,
    ROLLS,
    STOCK_SPLIT,
    ZERO_PRICES,
    SetAside,
)
from urncore.prices.notes import Note
from urncore.prices.pairs import paired
from urncore.prices.series import COMBINATIONS, RATIO, PriceSeries

NOTHING = "none"
ON_BY_DEFAULT = ("drop_zeros", "drop_bad_prints")
CLEANING_OPTIONS = (*ON_BY_DEFAULT, "leave_out")
# The words of the option `leave_out`, with the code of each.
LEAVE_OUT = {"splits": STOCK_SPLIT} | {code: code for code in (DIVIDENDS, ROLLS, NO_VOLUME, MIXED_ROWS, LIMITS)}
# A limit is the market's own, so the move after one stays unless the user says otherwise.
SET_ASIDE_BY_DEFAULT = frozenset({ZERO_PRICES, BAD_PRINTS, *LEAVE_OUT.values()} - {LIMITS})


@dataclass(frozen=True)
class Filters:
    """What to leave out of a series. By default that is only what its record has added."""

    start: str | date | None = None
    end: str | date | None = None
    lines: str | None = None
    drop_zeros: bool = True
    drop_bad_prints: bool = True
    skip_gaps: bool = False
    sample: str | None = None
    hours: str | None = None
    leave_out: str | None = None  # keys of LEAVE_OUT, with commas between, in place of the usual ones; or NOTHING
    combine: str = RATIO  # how two legs become one series

    def check(self) -> None:
        """Raises for any value that no series could use."""
        require_choice("combine", self.combine, COMBINATIONS)
        parsers: list[tuple[Any, Callable[[Any], object]]] = [
            (self.start, _moment),
            (self.end, _moment),
            (self.lines, _line_numbers),
            (self.sample, interval_of),
            (self.hours, DailyHours.parse),
            (self.leave_out, _codes_in),
        ]
        for value, parse in parsers:
            if value is not None:
                parse(value)

    @property
    def codes(self) -> frozenset[str]:
        """The kinds that are to be set aside."""
        switches = {ZERO_PRICES: self.drop_zeros, BAD_PRINTS: self.drop_bad_prints}
        events = SET_ASIDE_BY_DEFAULT - switches.keys() if self.leave_out is None else _codes_in(self.leave_out)
        return frozenset({*events, *(code for code, on in switches.items() if on)})


def _codes_in(leave_out: str | Iterable[str]) -> set[str]:
    names = leave_out.split(",") if isinstance(leave_out, str) else leave_out
    words = [str(name).strip() for name in (names if isinstance(names, Iterable) else [names])]
    for word in words:
        require_choice("leave_out", word, [*LEAVE_OUT, NOTHING])
    return {LEAVE_OUT[word] for word in words if word != NOTHING}


def is_given(name: str, value: object) -> bool:
    """Whether an option says anything. None does not, and nor does a switch that stands as it does by default."""
    return value is not None and value is not (name in ON_BY_DEFAULT)


def switches_for(codes: Iterable[str]) -> dict[str, bool | str | None]:
    """The three options under which just these kinds are set aside."""
    wanted = set(codes)
    words = [word for word, code in LEAVE_OUT.items() if code in wanted]
    as_usual = wanted | {ZERO_PRICES, BAD_PRINTS} == SET_ASIDE_BY_DEFAULT
    leave_out = None if as_usual else ",".join(words) or NOTHING
    return {"drop_zeros": ZERO_PRICES in wanted, "drop_bad_prints": BAD_PRINTS in wanted, "leave_out": leave_out}


def apply_filters(
    as_read: PriceSeries, filters: Filters, versus: PriceSeries | None = None, names: tuple[str, str] = ("", "")
) -> PriceSeries:
    """The clean series under these filters, with a record of each row that went.

    With `versus`, it is the pair of the two, each cleaned first. `names` are then those of its legs.
    """
    require_choice("combine", filters.combine, COMBINATIONS)

    def prepared(first: PriceSeries, second: PriceSeries | None) -> PriceSeries:
        return narrowed(paired(first, second, names, filters.combine) if second else first, filters)

    series = prepared(_cleaned(as_read, filters), versus and _cleaned(versus, filters))
    if series.set_aside:
        with suppress(InputError):  # legs that stand as they are may have no ratio
            return replace(series, as_it_stands=prepared(as_read, versus))
    return series


def _cleaned(as_read: PriceSeries, filters: Filters) -> PriceSeries:
    series = clean(as_read, filters.codes)
    if LIMITS in filters.codes and (rows := after_limits(series)).any():
        return series.without_moves_to(rows).marking(LIMITS, rows, dropped=False)
    return series


def narrowed(series: PriceSeries, filters: Filters) -> PriceSeries:
    """The series in the period and the hours that the filters ask for, and at their sampling. Nothing is cleaned."""
    if filters.start is not None or filters.end is not None:
        series = _between_dates(series, filters.start, filters.end)
    if filters.lines is not None:
        series = _between_lines(series, filters.lines)
    if filters.hours is not None:
        series = _within_hours(series, filters.hours)
    if filters.sample is not None:
        series = sampled(series, filters.sample)
    return _without_gaps(series) if filters.skip_gaps else series


def _keep(series: PriceSeries, inside: Mask, holds: Callable[[SetAside], Mask], reason: str) -> PriceSeries:
    """The rows `inside`, with only that part of what was set aside which `holds` says is inside too."""
    records = (record.at(holds(record)) for record in series.set_aside)
    return replace(series.keep(inside, reason), set_aside=tuple(record for record in records if record.count))


def _between_dates(series: PriceSeries, start: str | date | None, end: str | date | None) -> PriceSeries:
    """The prices from `start` to `end`, both included."""
    times = series.require_times("A date range", dated=True)

    def holds(rows: PriceSeries | SetAside) -> Mask:
        moments, inside = np.asarray(rows.times), np.ones(len(rows.lines), dtype=bool)
        if start is not None:
            inside &= moments >= _moment(start)
        if end is not None:
            last_moment = _moment(end)
            inside &= moments.astype(last_moment.dtype) <= last_moment  # to the end of that day, minute or second
        return inside

    if not (inside := holds(series)).any():
        first, last = np.datetime_as_string(times[[0, -1]], "D")
        raise InputError(f"No prices lie in that date range. The file runs from {first} to {last}.")
    return _keep(series, inside, holds, "outside the date range")


def _line_numbers(lines: str) -> tuple[int, int]:
    if not (ends := re.fullmatch(r" *([0-9]{1,12}) *[-–] *([0-9]{1,12}) *", str(lines))):
        raise InputError(f"{quote(lines)} is not a range of lines. Write the first and the last, as in 100-2500.")
    return int(ends[1]), int(ends[2])


def _between_lines(series: PriceSeries, lines: str) -> PriceSeries:
    """The prices on a range of the file's lines, such as "100-2500"."""
    first, last = _line_numbers(lines)

    def holds(rows: PriceSeries | SetAside) -> Mask:
        return (rows.lines >= first) & (rows.lines <= last)

    if not (inside := holds(series)).any():
        raise InputError(f"No prices lie on those lines. They run from {series.lines.min()} to {series.lines.max()}.")
    return _keep(series, inside, holds, "outside the range of lines")


def _within_hours(series: PriceSeries, hours: str) -> PriceSeries:
    """The prices in the same hours of every day. A change across the other hours is no move."""
    span = DailyHours.parse(hours)
    times = series.require_times("A span of hours")
    inside = span.holds(times)
    if not inside.any():
        clock = times - times.astype("M8[D]")
        ends = np.datetime_as_string(np.datetime64(0, "D") + np.array([clock.min(), clock.max()]), "m").tolist()
        first, last = (end.partition("T")[2] for end in ends)
        held = f"are all at {first}" if first == last else f"run from {first} to {last}"
        raise InputError(f"No prices lie in those hours. By {series.reading.clock}, the prices {held}.")
    series = _keep(series, inside, lambda record: span.holds(np.asarray(record.times)), "outside the hours")
    return replace(series, pauses=Pauses(hours=span))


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
