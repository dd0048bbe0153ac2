"""The stage that keeps rows with a wild time where they are. Sorting would move them far away, and fake a reversal."""

import numpy as np

from urncore.arrays import Floats, Ints, Mask, carried_forward, run_starts
from urncore.prices.skipped import places
from urncore.reading.rows.state import Rows

FEWEST_ROWS = 20
FAR = 50  # rows, by which sorting would move one that is wild
LONGEST_RUN = 50  # of wild rows; more in a row are a part of the file that is out of place
VAST = 1000  # usual steps of time
ROUGHER = 1.05


def keep_wild_times_in_place(rows: Rows) -> None:
    stamps = rows.stamps
    if stamps is None or stamps.kind != "dated" or rows.options.order != "auto" or len(rows.lines) < FEWEST_ROWS:
        return
    times = stamps.instants
    if not (times[1:] < times[:-1]).any() or not (times[1:] > times[:-1]).any():
        return
    order = np.argsort(times, kind="stable")
    wild = _beyond_a_gap(times, order)
    wild |= _alone_and_far(times, order, wild)
    if not wild.any() or not _belong_where_they_are(wild, times, carried_forward(rows.sides[0]), order):
        return
    tame = np.flatnonzero(~wild)
    neighbours = tame[np.maximum(np.searchsorted(tame, np.flatnonzero(wild)) - 1, 0)]
    for values in (stamps.values, stamps.offsets):
        if isinstance(values, np.ndarray):
            values[wild] = values[neighbours]
    where = places(rows.lines[wild], rows.table.unit)
    rows.notes.append(f"The time is far from its neighbours' on {where}. Those rows keep their places.")


def _beyond_a_gap(times: Floats, order: Ints) -> Mask:
    """Up to a third of the rows at either end of time, across a gap that is vast, and longer than the rest."""
    ranked, third, wild = times[order], len(times) // 3, np.zeros(len(times), bool)
    gaps = np.diff(ranked)
    vast = np.flatnonzero(gaps > max(VAST * np.median(gaps[gaps > 0]), ranked[-third] - ranked[third])) + 1
    wild[order[: vast[vast <= third].max(initial=0)]] = True
    wild[order[vast[vast >= len(times) - third].min(initial=len(times)) :]] = True
    return wild


def _alone_and_far(times: Floats, order: Ints, known: Mask) -> Mask:
    """Single rows, such as with a mistyped year, whose two neighbours are next to each other in time."""
    ranks, wild = np.empty(len(times), np.int32), np.zeros(len(times), bool)
    ranks[order] = np.arange(len(times), dtype=np.int32)
    before, own, after = ranks[:-2], ranks[1:-1], ranks[2:]
    outside = (times[1:-1] - times[:-2]) * (times[1:-1] - times[2:]) > 0
    wild[1:-1] = outside & (np.abs(after - before) < FAR / 5) & (np.abs(own - before) > FAR)
    return wild & ~known & ~np.roll(known, 1) & ~np.roll(known, -1)


def _belong_where_they_are(wild: Mask, times: Floats, prices: Floats, order: Ints) -> bool:
    """The other rows are in order, and the prices run no rougher as they stand than they would if sorted."""
    starts = run_starts(wild.astype(float))
    longest = np.diff(starts, append=len(wild))[wild[starts]].max()
    steps = np.diff(times[~wild])
    ordered = min(np.count_nonzero(steps > 0), np.count_nonzero(steps < 0)) <= 0.05 * len(steps)
    standing, if_sorted = (np.nansum(np.diff(each) ** 2) for each in (prices, prices[order]))
    return bool(ordered and longest <= LONGEST_RUN and standing <= ROUGHER * if_sorted)
