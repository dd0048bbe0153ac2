"""Times that are written as text, and the order of day and month in them."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from urncore.arrays import Floats
from urncore.errors import InputError, quote
from urncore.prices.clock.units import DAY
from urncore.prices.notes import Guess, Note, Remedy
from urncore.reading.cells.dates import READINGS, day_number
from urncore.reading.cells.labels import Labels
from urncore.reading.cells.split_times import Split, split_times
from urncore.reading.cells.spreadsheet_dates import in_their_century, may_lack_centuries, unconverted, with_serials
from urncore.reading.cells.stamps import Stamps
from urncore.reading.table import Column

MOST_DATES = 200_000  # more than there are days in the years that are read
MOST_UNREAD = 0.02  # of the cells, if a reading is to stand
UNEVEN = 10  # the longest step between dates, over the usual one
Written = list[tuple[slice, Labels]]  # the rows of each chunk whose dates are still text, and those dates


def from_text(column: Column, date_order: str) -> Stamps:
    """The times of a written column. Chunks may also be timestamps, or already split."""
    stamps, written = _clocks_of(column)
    values = stamps.values
    texts = list(dict.fromkeys(text for _, dates in written for text in dates.names))  # each date once
    if not texts:
        return stamps
    if len(texts) > MOST_DATES:
        raise InputError("The time column holds no readable times. Choose another time column, or none.")
    if _count_undated(values, written) > len(values) / 2:  # a column of times of day
        days = np.array([np.nan if text else 0 for text in texts])
        stamps = replace(stamps, kind="clock")
    else:
        days, reading, notes = _read_dates(texts, date_order)
        for mend in (unconverted, with_serials):
            days, note = mend(texts, days, reading)
            if note:
                notes += (Guess("spreadsheet_dates", note),)
        stamps = replace(stamps, notes=notes, reading=reading)

    # So far the values are times of day. Each row now gets its date's midnight added.
    midnights = dict(zip(texts, np.round(days * DAY), strict=True))
    for rows, dates in written:
        values[rows] += np.array([midnights[text] for text in dates.names])[dates.codes]
    if may_lack_centuries(texts, days) and not np.isnan(values).all() and (note := in_their_century(values)):
        return replace(stamps, notes=(*stamps.notes, Guess("century", note)))
    return stamps


def _clocks_of(column: Column) -> tuple[Stamps, Written]:
    """Each row's time without its date, where that is still text; and those dates, which are read all together."""
    n_rows = sum(map(len, column))
    clocks = np.empty(n_rows)
    offsets: Floats | None = None  # from UTC. Most files have none, and are spared the array
    has_zones = False
    written: Written = []
    for rows, part in _split_chunks(column):
        clocks[rows] = part.clock
        has_zones |= part.zoned
        if np.any(part.offsets):
            offsets = np.zeros(n_rows) if offsets is None else offsets
            offsets[rows] = part.offsets
        if part.dates is not None:
            written.append((rows, part.dates))
    return Stamps(clocks, "dated", 0.0 if offsets is None else offsets, absolute=has_zones), written


def _split_chunks(column: Column) -> Iterator[tuple[slice, Split]]:
    """Each chunk's rows in the column, with its times split into date, clock and zone."""
    start = 0
    for chunk in filter(len, column):
        yield slice(start, start + len(chunk)), chunk if isinstance(chunk, Split) else split_times(chunk)
        start += len(chunk)


def _count_undated(clocks: Floats, written: Written) -> int:
    """How many rows have a time of day and no date."""
    count = 0
    for rows, dates in written:
        if "" in dates.names:
            count += int(np.count_nonzero(~dates.where(bool) & ~np.isnan(clocks[rows])))
    return count


def _read_dates(texts: list[str], date_order: str) -> tuple[Floats, str | None, tuple[Note, ...]]:
    """Day numbers for the distinct dates (in the file's order), the reading taken, and a note if it was a guess."""
    days = {reading: np.array([day_number(text, reading) for text in texts], dtype=float) for reading in READINGS}
    if all(np.array_equal(days["ymd"], other, equal_nan=True) for other in days.values()):
        return days["ymd"], None, ()
    n_read = {reading: int(np.count_nonzero(~np.isnan(values))) for reading, values in days.items()}
    if date_order == "auto":
        reading, notes = _guess_reading(texts, days, n_read)
        return days[reading], reading, notes
    if n_read[date_order] < (1 - MOST_UNREAD) * max(n_read.values()):
        raise InputError(
            f"Dates such as {quote(texts[_unread(days, date_order)[0]])} cannot be read {READINGS[date_order]}. "
            "Leave the date order on auto."
        )
    return days[date_order], date_order, ()


def _guess_reading(texts: list[str], days: dict[str, Floats], n_read: dict[str, int]) -> tuple[str, tuple[Note, ...]]:
    """The order of day and month, and a note if it is in doubt.

    One date such as 13/03/2024 settles it. Among 01/03, 02/03 and 03/03 the most regular reading wins, and on a tie
    dates with dots have the day first.
    """
    possible = [reading for reading in READINGS if n_read[reading] == max(n_read.values())]
    dotted = "." in texts[0]
    best = min(possible, key=lambda reading: (_irregularity(days[reading]), dotted and reading != "dmy"))
    stray = _unread(days, best)
    if len(stray) > MOST_UNREAD * len(texts):
        raise InputError(
            f"Some dates have the day first and some the month, such as {quote(texts[stray[0]])}. "
            "Write them one way, or set the time column to none to keep the file's order."
        )
    if len(possible) == 1:
        return best, ()
    row = int(np.argmax(~np.isnan(days[best])))
    taken = np.datetime64(int(days[best][row]), "D").item()
    note = f"Day and month are ambiguous. Dates were read {READINGS[best]}: {quote(texts[row])} is {taken:%d %B %Y}."
    other = next(reading for reading in possible if reading != best)
    return best, (Guess("date_order", note, Remedy(f"Read them {READINGS[other]}", "date_order", other)),)


def _unread(days: dict[str, Floats], reading: str) -> list[int]:
    """The dates that fail in `reading` but not in every reading."""
    return np.flatnonzero(np.isnan(days[reading]) & ~np.isnan(list(days.values())).all(axis=0)).tolist()


class Irregularity(NamedTuple):
    """Compared field by field. The right reading runs one way in time, in even steps, and as a rule in shorter ones."""

    turns: int
    uneven: bool
    usual_step: float


def _irregularity(days: Floats) -> Irregularity:
    """How far these dates are from a steady run. Read day first, 01/02, 01/03, 01/04 are a month apart, not a day."""
    steps = np.diff(days[~np.isnan(days)])
    sizes = np.abs(steps[steps != 0])
    if not len(sizes):
        return Irregularity(0, False, 0.0)
    usual = float(np.median(sizes))
    turns = int(min((steps > 0).sum(), (steps < 0).sum()))
    return Irregularity(turns, bool(sizes.max() > UNEVEN * usual), usual)
