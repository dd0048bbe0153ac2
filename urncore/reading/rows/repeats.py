"""The stage that counts once the rows of downloads that overlap within one file."""

from itertools import pairwise

import numpy as np

from urncore.arrays import Floats, Mask
from urncore.prices.notes import Guess
from urncore.reading.rows.state import Rows

REPEATED = "it repeats an earlier stretch"
MOST_PAGES = 10_000
MOST_OFFSETS = 1000  # rows of one time, at any of which a download may have begun
LONG_OVERLAP = 10


def drop_repeated_stretches(rows: Rows) -> None:
    """Drops the rows that repeat an earlier page's.

    A page is a run of rows in which time goes one way. One that starts inside another may repeat its rows.
    """
    if rows.stamps is None or rows.parts is not None or rows.options.order != "auto":
        return
    times = rows.stamps.instants
    falls = np.count_nonzero(times[1:] < times[:-1])
    if not falls:
        return
    step = -1 if falls > np.count_nonzero(times[1:] > times[:-1]) else 1  # so that time mostly runs forwards
    repeated = _repeated_rows(times[::step], [side[::step] for side in rows.sides])[::step]
    if repeated.any():
        words = f"The file repeats stretches, as overlapping downloads do: {repeated.sum():,} rows count once."
        rows.notes.append(Guess("repeats", words))
        rows.keep(~repeated, REPEATED)


def _repeated_rows(times: Floats, sides: list[Floats]) -> Mask:
    """Which rows an earlier page has too, as when January to June is followed by May to October."""
    repeated = np.zeros(len(times), bool)
    starts = np.flatnonzero(times[1:] < times[:-1]) + 1
    if len(starts) > MOST_PAGES:
        return repeated
    pages = [slice(*ends) for ends in pairwise([0, *starts.tolist(), len(times)])]
    # In the order of their starts, each page is set against the earlier one that reaches furthest.
    furthest, *later = sorted(pages, key=lambda page: (times[page.start], -times[page.stop - 1]))
    for page in later:
        repeated[page][: _overlap(times, sides, furthest, page)] = True
        furthest = max(furthest, page, key=lambda each: times[each.stop - 1])
    return repeated


def _overlap(times: Floats, sides: list[Floats], earlier: slice, later: slice) -> int:
    """How many of the later page's first rows the earlier one has too, row for row, until either ends."""
    # The overlap may begin at any of the earlier page's rows that have the later page's first time.
    first = int(np.searchsorted(times[earlier], times[later.start]))
    stop = int(np.searchsorted(times[earlier], times[later.start], "right"))
    for start in range(earlier.start + first, earlier.start + min(stop, first + MOST_OFFSETS)):
        count = min(earlier.stop - start, later.stop - later.start)
        compared = count - 1 if count > LONG_OVERLAP else count  # the last bar of a download may be unfinished
        theirs, ours = slice(start, start + compared), slice(later.start, later.start + compared)
        # Equal trades at one time are common, and are no repeat. A path through several times is one.
        several_times = times[ours][-1] > times[ours][0]
        if several_times and all(np.array_equal(each[theirs], each[ours], equal_nan=True) for each in (times, *sides)):
            return count
    return 0
