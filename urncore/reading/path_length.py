"""Which of two readings of the same rows gives the price the shorter path?

Mixing instruments, and sorting by a wrong clock, both make the price's path longer than it is. A reading is given as
each row's successor, or END. Only the steps in which two readings differ are compared, so a local mix-up shows too.
"""

import math

import numpy as np

from urncore.arrays import Floats, Ints

END = -1
MOST_STEPS = 50_000
CAPPED_AT = 0.95  # a few gaps or bad prints must not decide
# Of the typical step. Rows in a wrong order make it somewhat larger; two instruments make it many times larger.
FOR_ORDER, FOR_INSTRUMENTS = 1.15, 3
STANDARD_ERRORS = 3


def path_in_order(order: Ints) -> Ints:
    """The reading that takes the rows in this order."""
    successors = np.full(len(order), END, np.int32)
    successors[order[:-1]] = order[1:]
    return successors


def path_in_file_order(n_rows: int) -> Ints:
    """The reading that takes the rows in the file's order."""
    return path_in_order(np.arange(n_rows, dtype=np.int32))


def paths_by_label(codes: Ints) -> Ints:
    """The reading in which each label has a path of its own."""
    order = np.argsort(codes, kind="stable")
    successors = path_in_order(order)
    successors[order[:-1][np.diff(codes[order]) != 0]] = END
    return successors


def steps_not_shared(prices: Floats, reading: Ints, other: Ints) -> Floats:
    """The sizes of the steps that `reading` takes and `other` does not, or an even sample of them."""
    rows = np.flatnonzero((reading != other) & (reading != END))
    rows = rows[:: len(rows) // MOST_STEPS + 1]
    sizes = np.abs(prices[reading[rows]] - prices[rows])
    return sizes[np.isfinite(sizes)]


def clearly_smoother(prices: Floats, reading: Ints, than: Ints, factor: float = FOR_ORDER) -> bool:
    """Whether the typical step of `reading` is smaller by this factor, and by more than chance allows.

    The log of the root mean square of n normal steps has a variance of 1/2n.
    """
    ours, theirs = steps_not_shared(prices, reading, than), steps_not_shared(prices, than, reading)
    if not len(ours) or not len(theirs):
        return False
    by_chance = math.exp(STANDARD_ERRORS * math.sqrt(0.5 / len(ours) + 0.5 / len(theirs)))
    return _typical(theirs) > max(factor, by_chance) * _typical(ours)


def _typical(sizes: Floats) -> float:
    """The root mean square, with the largest of the steps that move at all capped."""
    cap = np.quantile(sizes[sizes > 0], CAPPED_AT) if sizes.any() else 0
    return math.sqrt(np.mean(np.minimum(sizes, cap) ** 2))
