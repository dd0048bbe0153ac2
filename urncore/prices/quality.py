"""Finds series that are not one instrument's prices."""

import numpy as np

from urncore.arrays import Floats, median

# Two instruments in one column.
WINDOW_MOVES, MOST_WINDOWS = 200, 60
SPLIT_WINDOWS = 0.3  # the share of windows that must show it
BAND_IN_SPACES = 25  # times the usual space between two prices that occur
NARROWEST_BAND = 0.01  # of the price. A narrower one may be one instrument's spread
SMALLEST_SHARE = 0.03  # of the rows; fewer strays are bad prints
# One jump and its return make two crossings, and a few more may be real. Twenty in a window are not.
FEW_CROSSINGS, MANY_CROSSINGS, GAP_IN_STEPS = 4, 20, 15

# Returns.
# The first so many are ample. In under fifty, a correlation or a share is too uncertain to act on.
JUDGED_VALUES, FEWEST_JUDGED = 20_000, 50
MOST_LOPSIDED = 0.8  # the mean sign, at nine values in ten on one side of zero
MOST_PERSISTENT = 0.5  # halfway between returns, at 0, and prices, at 1


def hops_between_levels(levels: Floats) -> bool:
    """Whether the price keeps crossing a band in which it never trades, as when instruments share a column.

    `levels` holds the price at each move. However wide one instrument's spread, its price soon wanders through it.
    """
    count = min(max(len(levels) // WINDOW_MOVES, 1), MOST_WINDOWS)
    starts = (window * max(len(levels) - WINDOW_MOVES, 0) // max(count - 1, 1) for window in range(count))
    return sum(_split_in_two(levels[start : start + WINDOW_MOVES]) for start in starts) > SPLIT_WINDOWS * count


def leaps_by_powers_of_ten(levels: Floats) -> bool:
    """Whether many moves are by a factor of 10, 100 or so, as where a spreadsheet has lost the decimal point.

    Such values are whole numbers, or else leap by a thousand. Pence among pounds do neither.
    """
    sample = levels[:JUDGED_VALUES]
    if len(sample) < FEWEST_JUDGED or sample.min() <= 0:
        return False
    steps = np.abs(np.diff(np.log10(sample)))
    leaps = steps[steps > 0.5]
    if len(leaps) < SMALLEST_SHARE * len(steps):
        return False
    real_moves = np.abs(leaps - leaps.round())  # in log10: usually under 5%, and seldom over a quarter
    if median(real_moves) > 0.02 or np.mean(real_moves < 0.1) < 0.9:
        return False
    return bool(not np.any(sample % 1) or np.median(leaps.round()) == 3)


def _split_in_two(levels: Floats) -> bool:
    """Whether the prices form two groups and keep switching between them, as in 100.1, 60.2, 100.2, 60.1, 60.3."""
    levels = levels[levels != 0]
    ordered = np.sort(levels)
    steps = ordered[1:] - ordered[:-1]
    spaces = steps[steps > 0]  # between the prices that occur
    if len(levels) < FEWEST_JUDGED or len(spaces) < 3:
        return False
    # The band between the groups is the widest of those spaces.
    band, foot_of_band = spaces.max(), ordered[steps.argmax()]
    if band <= NARROWEST_BAND * np.abs(levels).sum() / len(levels) or band <= BAND_IN_SPACES * median(spaces):
        return False
    above = levels > foot_of_band
    if not SMALLEST_SHARE <= above.mean() <= 1 - SMALLEST_SHARE:
        return False

    crossings = np.count_nonzero(above[1:] != above[:-1])
    if crossings >= MANY_CROSSINGS:
        return True
    # One price also crosses such a band now and then, but in a step not far beyond its usual ones.
    usual_step = max(median(np.abs(np.diff(levels[group]))) for group in (above, ~above))
    return bool(crossings >= FEW_CROSSINGS and band > GAP_IN_STEPS * usual_step)


def scatters_around_zero(values: Floats) -> bool:
    """Whether the values look like returns or changes: either side of zero, and unrelated to their neighbours."""
    sample = values[:JUDGED_VALUES]
    signs = np.sign(sample[sample != 0])
    return bool(
        len(signs) >= FEWEST_JUDGED
        and abs(signs.mean()) < MOST_LOPSIDED
        and lag_one_correlation(sample) < MOST_PERSISTENT
    )


def lag_one_correlation(values: Floats) -> float:
    """The correlation of each value with the next: near 1 for prices, and near 0 for returns.

    It is 1 − var(Δx)/(2·var(x)), after von Neumann (1941), with the outermost 1% clipped. A constant gives 1.
    """
    known = values[np.isfinite(values)]
    if len(known) <= 2:
        return 1.0
    known = np.clip(known, *np.quantile(known, [0.005, 0.995]))
    if not np.ptp(known) or not known.var():
        return 1.0
    return float(1 - np.diff(known).var() / (2 * known.var()))
