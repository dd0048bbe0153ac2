"""Splits and changes of unit that only the prices show."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from urncore.arrays import Floats
from urncore.prices.events import States
from urncore.prices.series import PriceSeries

# New shares for each old one. 5-for-4 and 4-for-3 are the size of a crash, and 1-for-2 that of a takeover bid.
_WHOLE = (3, 4, 5, 6, 7, 8, 10, 12, 15, 20, 25, 30, 40, 50)
SPLITS = (1.5, 2, *_WHOLE, *(1 / count for count in _WHOLE))  # the ratios that companies choose, forward and reverse
UNITS = (100, 1000, 1 / 100, 1 / 1000)  # as from pence to pounds
SMALLEST_SPLIT = 0.3  # as a log return. Smaller leaps are common in crashes and takeover bids
NEIGHBOURS = 20  # moves on each side: about a month of days, as the measure of a usual move
# A split dwarfs the mean and the largest of the moves around it, whereas a crash comes amid wild days.
TIMES_MEAN, TIMES_LARGEST = 10, 3
STRICTER = 1.5  # for 3-for-2, which the worst crashes reach
SHORTEST_CLOSE = np.timedelta64(6, "h")  # a split takes effect overnight, and no break within a session is this long
MOST_SUSPECTS = 1000  # a series with more such leaps makes them by its nature
LARGEST_OWN_RETURN = 0.12  # what the price may also have moved on the day. More would let a ratio fit nearly any leap
LOWEST_PRICE = 1  # nobody splits a share to below this, and an interest rate is often cut to it
CRASH_VOLUME = 10  # times the usual, over and above the split's own ratio


def evident_splits(series: PriceSeries) -> dict[int, float]:
    """The ratio of each move that looks like a split, as from 500 to 125.4 overnight, by the row at which it ends."""
    return {row: ratio for row, ratio in _leaps_by(SPLITS, series) if _may_be_a_split(series, row, ratio)}


def changes_of_unit(series: PriceSeries) -> dict[int, float]:
    """The same for a lasting change from one unit to another."""
    return dict(_leaps_by(UNITS, series))


def _leaps_by(ratios: Sequence[float], series: PriceSeries) -> Iterator[tuple[int, float]]:
    """The row and the ratio of each move that dwarfs those around it, and is an ordinary one but for that ratio."""
    log_ratios = np.log(ratios)
    smallest = max(np.abs(log_ratios).min() - LARGEST_OWN_RETURN, SMALLEST_SPLIT)
    if not series.proportional or math.log(series.adjusted.max()) - math.log(series.adjusted.min()) <= smallest:
        return  # most files, and this is much quicker
    moves = series.moves()
    suspects = np.flatnonzero((moves.changes > smallest) | (moves.changes < -smallest))
    if len(moves.rows) <= NEIGHBOURS or len(suspects) > MOST_SUSPECTS:
        return
    for move in suspects.tolist():
        own_returns = np.abs(moves.changes[move] + log_ratios)  # what would be left of the move, for each ratio
        ratio, around = ratios[int(own_returns.argmin())], _sizes_around(moves.changes, move)
        needed = max(TIMES_MEAN * around.mean(), TIMES_LARGEST * around.max())
        if ratio == 1.5:
            needed *= STRICTER
        if abs(moves.changes[move]) > needed and own_returns.min() < min(5 * around.mean(), LARGEST_OWN_RETURN):
            yield int(moves.rows[move]), ratio


def _sizes_around(changes: Floats, move: int) -> Floats:
    return np.abs(np.append(changes[max(move - NEIGHBOURS, 0) : move], changes[move + 1 : move + 1 + NEIGHBOURS]))


def _may_be_a_split(series: PriceSeries, row: int, ratio: float) -> bool:
    """A split comes between sessions, leaves a price that a share can have, and brings no crash's volume."""
    dates = series.dates
    if dates is not None and dates[row] - dates[row - 1] < SHORTEST_CLOSE:
        return False
    if ratio > 1 and series.prices[row] < LOWEST_PRICE:
        return False
    for column in series.event_columns:
        if column.states is States.VOLUME:
            usual = np.median(np.nan_to_num(column.values[max(row - NEIGHBOURS, 0) : row]))
            return not (usual > 0 and column.values[row] > CRASH_VOLUME * max(ratio, 1) * usual)
    return True
