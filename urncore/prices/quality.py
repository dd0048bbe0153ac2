"""Finds suspect prices, and series that are not one instrument's prices."""

import numpy as np

from urncore.arrays import Floats, Ints, Mask, run_starts, slabs

SPIKE_FACTOR = 25
NEIGHBOURS = 20
LONGEST_SPIKE = 3
WINDOW_MOVES = 200
MOST_WINDOWS = 60
MANY_CROSSINGS, GAP_IN_STEPS = 20, 15
UNIT_RATIOS = (75, 133)


def zero_prices(prices: Floats) -> Mask:
    """Zeros, unless the series is of a kind that passes through zero, such as a spread."""
    zeros = prices == 0
    if zeros.any() and np.count_nonzero(prices < 0) >= 0.01 * len(prices):
        return np.zeros_like(zeros)
    return zeros


def bad_prints(prices: Floats, starts: Ints | None = None) -> Mask:
    """Prices that leap 25 times further than the moves around them and come straight back, and slips of unit.

    `starts` are the rows at which the price changes, if they are known.
    """
    starts = run_starts(prices) if starts is None else starts
    found = np.zeros(len(prices), dtype=bool)
    if len(starts) < 10:
        return found
    moves = np.diff(prices[starts])
    sizes, width = np.abs(moves), min(2 * NEIGHBOURS, len(moves))
    large = sizes > SPIKE_FACTOR * np.quantile(sizes[:: len(sizes) // 10_000 + 1], 0.1)
    # The first and last price have one neighbour only, so they must also be far off in proportion.
    first, last = large[[0, -1]] & (sizes[[0, -1]] > 0.2 * np.abs(prices[starts[[1, -2]]]))
    leaping = np.flatnonzero(np.concatenate([[first], large[:-1] & large[1:], [last]]))
    for suspects in (leaping[part] for part in slabs(len(leaping))):
        there, back = moves.take(suspects - 1, mode="clip"), moves.take(suspects, mode="clip")
        leaps = np.minimum(np.abs(there), np.abs(back))
        undone = (np.abs(there + back) < 0.25 * leaps) | (suspects == 0) | (suspects == len(moves))
        suspects, leaps = suspects[undone], leaps[undone]
        around = np.clip(suspects - NEIGHBOURS, 0, len(sizes) - width)[:, None] + np.arange(width)
        for run in suspects[leaps > SPIKE_FACTOR * np.quantile(sizes[around], 0.6, axis=1)]:
            stop = starts[run + 1] if run < len(moves) else len(prices)
            found[starts[run] : stop] = stop - starts[run] <= LONGEST_SPIKE
    del moves, sizes
    found |= unit_slips(prices, starts)
    return found & (prices != 0) if found.any() else found


def unit_slips(prices: Floats, starts: Ints) -> Mask | bool:
    """Runs of prices in another unit, such as pounds among pence: the level goes by a factor of 100, and back."""
    levels = prices[starts]
    if not levels.max() > UNIT_RATIOS[0] * levels.min() >= 0:
        return False
    starts, levels = starts[levels > 0], levels[levels > 0]
    steps = np.diff(np.log(levels, out=levels))
    slips = np.flatnonzero((np.abs(steps) > np.log(UNIT_RATIOS[0])) & (np.abs(steps) < np.log(UNIT_RATIOS[1])))
    if not 2 <= len(slips) <= len(steps) / 5 or np.any(np.diff(np.sign(steps[slips])) == 0):
        return False
    other = np.repeat(np.arange(len(slips) + 1) % 2 == 1, np.diff([0, *starts[slips + 1], len(prices)]))
    return other if other.mean() < 0.5 else ~other


def hops_between_levels(levels: Floats) -> bool:
    """Whether the price keeps crossing a band in which it never trades, as when instruments share a column.

    `levels` holds the price at each move. However wide one instrument's spread, its price soon wanders through it.
    """
    count = min(max(len(levels) // WINDOW_MOVES, 1), MOST_WINDOWS)
    starts = np.linspace(0, max(len(levels) - WINDOW_MOVES, 0), count).astype(int)
    return bool(np.mean([_split_in_two(levels[start : start + WINDOW_MOVES]) for start in starts]) > 0.3)


def _split_in_two(levels: Floats) -> bool:
    levels = levels[levels != 0]
    distinct = np.unique(levels)
    if len(levels) < 50 or len(distinct) < 4:
        return False
    spaces = np.diff(distinct)
    wide = spaces.max() > max(SPIKE_FACTOR * np.median(spaces), 0.01 * np.abs(levels).mean())
    above = levels > distinct[spaces.argmax()]
    # A few strays are bad prints; a second instrument has a share of the rows.
    if not wide or not 0.03 <= above.mean() <= 0.97:
        return False
    # One price crosses such a band now and then, in a step not far beyond its usual ones on one side of it.
    crossings = np.count_nonzero(above[1:] != above[:-1])
    usual = max(np.median(np.abs(np.diff(levels[side]))) for side in (above, ~above))
    return bool(crossings >= MANY_CROSSINGS or (crossings >= 4 and spaces.max() > GAP_IN_STEPS * usual))


def scatters_around_zero(values: Floats) -> bool:
    """Whether the values look like returns or changes: either side of zero, and unrelated to their neighbours."""
    sample = values[:20_000]
    signs = np.sign(sample[sample != 0])
    return bool(len(signs) >= 50 and abs(signs.mean()) < 0.8 and persistence(sample) < 0.5)


def persistence(values: Floats) -> float:
    """The correlation of each value with the next: near 1 for prices, and near 0 for returns. Outliers are tamed."""
    known = values[np.isfinite(values)]
    known = np.clip(known, *np.quantile(known, [0.005, 0.995])) if len(known) > 2 else np.zeros(1)
    return float(1 - np.diff(known).var() / (2 * known.var())) if np.ptp(known) and known.var() else 1.0
