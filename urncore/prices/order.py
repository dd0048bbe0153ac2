"""Puts rows in the order in which they happened."""

from dataclasses import dataclass

import numpy as np

from urncore.arrays import Floats, Ints
from urncore.prices.times.stamps import DAY, HOUR


@dataclass(frozen=True)
class Ordering:
    rows: Ints | slice
    order: str  # how the file is arranged: "oldest_first", "newest_first" or "unsorted"
    note: str | None = None


def arrange(instants: Floats | None, kind: str, sequence: Floats | None, order: str) -> Ordering:
    """`sequence` holds trade ids, if there are any; `order` is the user's word on it, or "auto"."""
    backwards = slice(None, None, -1)
    if order != "auto" or instants is None:
        return Ordering(backwards, order) if order == "newest_first" else Ordering(slice(None), "oldest_first")
    falls = np.count_nonzero(instants[1:] < instants[:-1])
    if not falls:
        return Ordering(slice(None), "oldest_first")
    descending = falls > np.count_nonzero(instants[1:] > instants[:-1])
    rows, order = (backwards, "newest_first") if descending else (slice(None), "oldest_first")
    instants = instants[rows]
    back = np.flatnonzero(instants[1:] < instants[:-1])
    if len(back) and (_clock_restarts(instants, back, kind) or _clocks_went_back(instants, back)):
        note = "The clock steps back in places, as at a new day or the end of summer time. Rows were not sorted."
        return Ordering(rows, order, note)
    ids = sequence[rows] if sequence is not None and _counts_with_time(sequence[rows], instants) else None
    if not len(back) and ids is None:
        return Ordering(rows, order)
    sorting = np.argsort(instants, kind="stable") if ids is None else np.lexsort((ids, instants))
    sorted_rows = np.arange(len(instants))[rows][sorting]
    if not len(back):
        return Ordering(sorted_rows, order)
    note = f"Time runs the wrong way in {len(back):,} place{'s' * (len(back) > 1)}, so the rows were sorted by time."
    return Ordering(sorted_rows, "unsorted", note)


def _clock_restarts(instants: Floats, back: Ints, kind: str) -> bool:
    """Times without dates start again each day, and sorting them would shuffle the days together."""
    return kind != "dated" and len(back) < 0.1 * len(instants)


def _clocks_went_back(instants: Floats, back: Ints) -> bool:
    """Local time repeats an hour early on a Sunday each autumn."""
    after = instants[back + 1]
    sunday = (after // DAY + 4) % 7 == 0
    return bool(np.all(sunday & (after % DAY < 4 * HOUR) & (instants[back] - after <= HOUR)))


def _counts_with_time(ids: Floats, instants: Floats) -> bool:
    """An order's or an account's id says nothing about sequence, so the ids must rise whenever time does."""
    steps = np.diff(instants)
    agree = np.sign(np.diff(ids))[steps != 0] == np.sign(steps[steps != 0])
    return bool(np.isfinite(ids).all() and agree.all())
