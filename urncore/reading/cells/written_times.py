"""Times that are written as text, and the order of day and month in them."""

from dataclasses import replace

import numpy as np

from urncore.arrays import Floats
from urncore.errors import InputError, quote
from urncore.reading.cells.dates import READINGS, day_number
from urncore.reading.cells.split_times import Split, split_times
from urncore.reading.cells.spreadsheet_dates import in_their_century, may_lack_centuries, unconverted, with_serials
from urncore.reading.cells.stamps import DAY, Stamps
from urncore.reading.table import Column

MOST_DATES = 200_000  # more than there are days in the years that are read


def from_text(column: Column, date_order: str) -> Stamps:
    """The times of a written column. Chunks may also be timestamps, or already split."""
    rows = sum(map(len, column))
    values, offsets, start, zoned = np.empty(rows), None, 0, False
    written = []  # the rows of each chunk whose dates are still text, and those dates
    for chunk in filter(len, column):
        part, place = chunk if isinstance(chunk, Split) else split_times(chunk), slice(start, start + len(chunk))
        values[place], start, zoned = part.clock, place.stop, zoned or part.zoned
        if np.any(part.offsets):
            offsets = np.zeros(rows, np.float64) if offsets is None else offsets
            offsets[place] = part.offsets
        if part.dates is not None:
            written.append((place, part.dates))
    stamps = Stamps(values, "dated", 0.0 if offsets is None else offsets, absolute=zoned)
    texts = list(dict.fromkeys(text for _, dates in written for text in dates.names))
    if not texts:
        return stamps
    if len(texts) > MOST_DATES:
        raise InputError("The time column holds no readable times. Choose another time column, or none.")
    undated = sum(
        np.count_nonzero(~dates.where(bool) & ~np.isnan(values[place])) for place, dates in written if "" in dates.names
    )
    if undated > 0.5 * rows:
        days, stamps = np.array([np.nan if text else 0 for text in texts]), replace(stamps, kind="clock")
    else:
        days, reading, notes = _read_dates(texts, date_order)
        for mend in (unconverted, with_serials):
            days, note = mend(texts, days, reading)
            notes += (note,) if note else ()
        stamps = replace(stamps, notes=notes, reading=reading)
    starts = dict(zip(texts, np.round(days * DAY), strict=True))
    for place, dates in written:
        values[place] += np.array([starts[text] for text in dates.names])[dates.codes]
    if may_lack_centuries(texts, days) and not np.isnan(values).all() and (note := in_their_century(values)):
        return replace(stamps, notes=(*stamps.notes, note))
    return stamps


def _read_dates(texts: list[str], date_order: str) -> tuple[Floats, str | None, tuple[str, ...]]:
    """Day numbers for the distinct dates (in the file's order), the reading taken, and a note if it was a guess."""
    days = {reading: np.array([day_number(text, reading) for text in texts], dtype=float) for reading in READINGS}
    if all(np.array_equal(days["ymd"], other, equal_nan=True) for other in days.values()):
        return days["ymd"], None, ()
    read = {reading: np.count_nonzero(~np.isnan(values)) for reading, values in days.items()}
    if date_order != "auto":
        if read[date_order] < 0.98 * max(read.values()):
            raise InputError(
                f"Dates such as {quote(texts[_unread(days, date_order)[0]])} cannot be read {READINGS[date_order]}. "
                "Leave the date order on auto."
            )
        return days[date_order], date_order, ()
    possible = [reading for reading in READINGS if read[reading] == max(read.values())]
    dotted = "." in texts[0]
    best = min(possible, key=lambda reading: (_irregularity(days[reading]), dotted and reading != "dmy"))
    stray = _unread(days, best)
    if len(stray) > 0.02 * len(texts):
        raise InputError(
            f"Some dates have the day first and some the month, such as {quote(texts[stray[0]])}. "
            "Write them one way, or set the time column to none to keep the file's order."
        )
    if len(possible) == 1:
        return days[best], best, ()
    row = int(np.argmax(~np.isnan(days[best])))
    taken = np.datetime64(int(days[best][row]), "D").item()
    note = f"Day and month are ambiguous. Dates were read {READINGS[best]}: {quote(texts[row])} is {taken:%d %B %Y}."
    return days[best], best, (note,)


def _unread(days: dict[str, Floats], reading: str) -> list[int]:
    """The dates that fail in `reading` but not in every reading."""
    return np.flatnonzero(np.isnan(days[reading]) & ~np.isnan(list(days.values())).all(axis=0)).tolist()


def _irregularity(days: Floats) -> tuple[int, int, float]:
    """The right reading runs one way in time, in even steps, and as a rule in the shorter ones."""
    steps = np.diff(days[~np.isnan(days)])
    sizes = np.abs(steps[steps != 0])
    if not len(sizes):
        return 0, 0, 0.0
    uneven = sizes.max() > 10 * np.median(sizes)
    return int(min((steps > 0).sum(), (steps < 0).sum())), int(uneven), float(np.median(sizes))
