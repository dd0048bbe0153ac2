"""Finds stock splits that a file has not been adjusted for."""

from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from urncore.arrays import Floats, Ints, Times

# New shares for each old one. 5-for-4 and 4-for-3 are the size of a crash, and 1-for-2 that of a takeover bid.
_WHOLE = (3, 4, 5, 6, 7, 8, 10, 12, 15, 20, 25, 30, 40, 50)
RATIOS = (Fraction(3, 2), Fraction(2), *map(Fraction, _WHOLE), *(Fraction(1, count) for count in _WHOLE))
SMALLEST_SPLIT = 0.3  # as a log return
NEIGHBOURS = 20
# A split dwarfs the mean and the largest of the moves around it, whereas a crash comes amid wild days.
TIMES_MEAN, TIMES_LARGEST = 10, 3
STRICTER = 1.5  # for 3-for-2, which the worst crashes reach
SHORTEST_CLOSE = np.timedelta64(6, "h")
MOST_SUSPECTS = 1000
LARGEST_OWN_RETURN = 0.12


@dataclass(frozen=True)
class Split:
    move: int
    row: int  # the first price after it
    ratio: Fraction


def find_splits(returns: Floats, rows: Ints, times: Times | None) -> list[Split]:
    """The moves that look like stock splits, such as from 500 to 125.4 overnight.

    `returns` are the log changes that end at `rows`. A split comes between sessions, in a simple ratio.
    """
    sizes, log_ratios = np.abs(returns), np.log(np.array(RATIOS, float))
    suspects = np.flatnonzero(sizes > SMALLEST_SPLIT)
    if len(suspects) > MOST_SUSPECTS:
        return []
    found = []
    for move in suspects.tolist():
        row = int(rows[move])
        own_returns = np.abs(returns[move] + log_ratios)  # what would be left of the move, for each ratio
        ratio = RATIOS[int(own_returns.argmin())]
        around = np.append(sizes[max(move - NEIGHBOURS, 0) : move], sizes[move + 1 : move + 1 + NEIGHBOURS])
        needed = max(TIMES_MEAN * around.mean(), TIMES_LARGEST * around.max())
        if ratio == Fraction(3, 2):
            needed *= STRICTER
        overnight = times is None or times[row] - times[row - 1] >= SHORTEST_CLOSE
        otherwise_ordinary = own_returns.min() < min(5 * around.mean(), LARGEST_OWN_RETURN)
        if overnight and sizes[move] > needed and otherwise_ordinary:
            found.append(Split(move, row, ratio))
    return found
