"""Finds rows whose time is wild, and whose place is right. Sorting would move them far away, and fake a reversal."""

import numpy as np

from urncore.arrays import Floats, Ints, Mask, run_starts
from urncore.reading.path_length import clearly_smoother, path_in_file_order, path_in_order

FEWEST_ROWS = 20
FAR = 50  # rows, by which sorting would move one that is wild
LONGEST_RUN = 50  # of wild rows; more in a row are a part of the file that is out of place
VAST = 1000  # usual steps of time


def find_wild_times(times: Floats, prices: Floats, order: Ints) -> Mask:
    """The rows whose time is wild. `order` sorts the rows by their times, which run forwards for the most part."""
    if len(times) < FEWEST_ROWS:
        return np.zeros(len(times), bool)
    wild = _beyond_a_gap(times, order)
    wild |= _alone_and_far(times, order, wild)
    return wild if wild.any() and _belong_where_they_are(wild, times, prices, order) else np.zeros_like(wild)


def _beyond_a_gap(times: Floats, order: Ints) -> Mask:
    """Up to a third of the rows at either end of time, across a vast gap, as when a missing time is written as 1970."""
    ranked, third = times[order], len(times) // 3
    gaps = np.diff(ranked)
    middle_third = ranked[-third] - ranked[third]
    after_a_gap = np.flatnonzero(gaps > max(VAST * np.median(gaps[gaps > 0]), middle_third)) + 1
    first_tame = after_a_gap[after_a_gap <= third].max(initial=0)
    end_of_tame = after_a_gap[after_a_gap >= len(times) - third].min(initial=len(times))
    wild = np.ones(len(times), bool)
    wild[order[first_tame:end_of_tame]] = False
    return wild


def _alone_and_far(times: Floats, order: Ints, known: Mask) -> Mask:
    """Single rows, such as with a mistyped year, whose two neighbours are next to each other in time."""
    ranks = np.empty(len(times), np.int32)  # each row's place once they are sorted by time
    ranks[order] = np.arange(len(times), dtype=np.int32)
    before, own, after = ranks[:-2], ranks[1:-1], ranks[2:]
    outside = (times[1:-1] - times[:-2]) * (times[1:-1] - times[2:]) > 0  # earlier than both, or later than both
    neighbours_are_close = np.abs(after - before) < FAR / 5
    wild = np.zeros(len(times), bool)
    wild[1:-1] = outside & neighbours_are_close & (np.abs(own - before) > FAR)
    at_or_beside_known = known | np.roll(known, 1) | np.roll(known, -1)
    return wild & ~at_or_beside_known


def _belong_where_they_are(wild: Mask, times: Floats, prices: Floats, order: Ints) -> bool:
    """Whether the wild rows come few at a time, the others are in order, and sorting would not shorten the path."""
    starts = run_starts(wild.astype(float))
    longest = np.diff(starts, append=len(wild))[wild[starts]].max()
    steps = np.diff(times[~wild])
    if longest > LONGEST_RUN or min(np.count_nonzero(steps > 0), np.count_nonzero(steps < 0)) > 0.05 * len(steps):
        return False
    return not clearly_smoother(prices, path_in_order(order), than=path_in_file_order(len(prices)))
