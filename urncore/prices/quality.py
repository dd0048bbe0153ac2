"""Finds suspect prices, and series that are not one instrument's prices."""

import numpy as np

from urncore.arrays import Floats, Ints, Mask, run_starts, slabs

NEGATIVE_SHARE = 0.01  # with this many prices below zero, a zero is an ordinary price

# Bad prints.
SPIKE_FACTOR = 25  # times the usual move
USUAL_QUANTILE = 0.6  # of the sizes of the moves around
NEIGHBOURS = 20  # moves on each side
LONGEST_SPIKE = 3  # rows
LEFT_OVER = 0.25  # of the leap, once the price has come back
END_LEAP = 0.2  # of the price, for the first or the last, which has one neighbour only
FEWEST_LEVELS = 10
SMALLEST_SLIP, LARGEST_SLIP = 75, 133  # a factor of 100, give or take a real move

# Two instruments in one column.
WINDOW_MOVES, MOST_WINDOWS = 200, 60
SPLIT_WINDOWS = 0.3  # the share of windows that must show it
NARROWEST_BAND = 0.01  # of the price
SMALLEST_SHARE = 0.03  # of the rows; fewer strays are bad prints
FEW_CROSSINGS, MANY_CROSSINGS, GAP_IN_STEPS = 4, 20, 15

# Returns.
JUDGED_VALUES, FEWEST_JUDGED = 20_000, 50
MOST_LOPSIDED = 0.8  # the mean sign, at nine values in ten on one side of zero
MOST_PERSISTENT = 0.5


def zero_prices(prices: Floats) -> Mask:
    """Zeros, unless the series is of a kind that passes through zero, such as a spread."""
    zeros = prices == 0
    if zeros.any() and np.count_nonzero(prices < 0) >= NEGATIVE_SHARE * len(prices):
        return np.zeros_like(zeros)
    return zeros


def bad_prints(prices: Floats, starts: Ints | None = None) -> Mask:
    """Prices that leap and come straight back, as 10.1 does in 101.2, 10.1, 101.3; and slips of unit.

    `starts` are the rows at which the price changes, if they are known.
    """
    starts = run_starts(prices) if starts is None else starts
    found = np.zeros(len(prices), dtype=bool)
    if len(starts) < FEWEST_LEVELS:
        return found
    for level in _spikes(prices, starts):
        stop = starts[level + 1] if level + 1 < len(starts) else len(prices)
        if stop - starts[level] <= LONGEST_SPIKE:  # a price that stands for longer is no misprint
            found[starts[level] : stop] = True
    found |= unit_slips(prices, starts)
    if found.any():
        found &= prices != 0  # zeros have a warning and a filter of their own
    return found


def _spikes(prices: Floats, starts: Ints) -> list[int]:
    """The places in `starts` of prices that are reached, and left again, by moves far larger than those around."""
    moves = np.diff(prices[starts])
    sizes = np.abs(moves)
    # A quick first pass sets each move against the small ones of the whole series.
    large = sizes > SPIKE_FACTOR * np.quantile(sizes[:: len(sizes) // 10_000 + 1], 0.1)
    # A price is suspect between two large moves. The first and last have only one, so it must be larger still.
    first = large[0] and sizes[0] > END_LEAP * abs(prices[starts[1]])
    last = large[-1] and sizes[-1] > END_LEAP * abs(prices[starts[-2]])
    leaping = np.flatnonzero(np.concatenate([[first], large[:-1] & large[1:], [last]]))

    # Of those, keep the ones whose move back undoes the move there, and which dwarf the moves nearby.
    spikes = []
    width = min(2 * NEIGHBOURS, len(moves))
    for part in slabs(len(leaping)):
        suspects = leaping[part]
        there, back = moves.take(suspects - 1, mode="clip"), moves.take(suspects, mode="clip")
        leaps = np.minimum(np.abs(there), np.abs(back))
        at_an_end = (suspects == 0) | (suspects == len(moves))
        undone = (np.abs(there + back) < LEFT_OVER * leaps) | at_an_end
        suspects, leaps = suspects[undone], leaps[undone]
        around = np.clip(suspects - NEIGHBOURS, 0, len(sizes) - width)[:, None] + np.arange(width)
        usual = np.quantile(sizes[around], USUAL_QUANTILE, axis=1)
        spikes += suspects[leaps > SPIKE_FACTOR * usual].tolist()
    return spikes


def unit_slips(prices: Floats, starts: Ints) -> Mask | bool:
    """Runs of prices in another unit, such as pounds among pence: 512, 5.13, 5.11, 514. False if there are none."""
    levels = prices[starts]
    if levels.min() < 0 or levels.max() <= SMALLEST_SLIP * levels.min():
        return False
    starts, levels = starts[levels > 0], levels[levels > 0]
    steps = np.diff(np.log(levels, out=levels))
    slips = np.flatnonzero((np.abs(steps) > np.log(SMALLEST_SLIP)) & (np.abs(steps) < np.log(LARGEST_SLIP)))
    each_undoes_the_last = np.all(np.diff(np.sign(steps[slips])) != 0)
    if not (2 <= len(slips) <= len(steps) / 5 and each_undoes_the_last):
        return False
    # The runs between slips take turns in the two units, and the rarer one is wrong.
    run_lengths = np.diff([0, *starts[slips + 1], len(prices)])
    in_second_unit = np.repeat(np.arange(len(run_lengths)) % 2 == 1, run_lengths)
    return in_second_unit if in_second_unit.mean() < 0.5 else ~in_second_unit


def hops_between_levels(levels: Floats) -> bool:
    """Whether the price keeps crossing a band in which it never trades, as when instruments share a column.

    `levels` holds the price at each move. However wide one instrument's spread, its price soon wanders through it.
    """
    count = min(max(len(levels) // WINDOW_MOVES, 1), MOST_WINDOWS)
    starts = np.linspace(0, max(len(levels) - WINDOW_MOVES, 0), count).astype(int)
    split = [_split_in_two(levels[start : start + WINDOW_MOVES]) for start in starts]
    return bool(np.mean(split) > SPLIT_WINDOWS)


def leaps_by_powers_of_ten(levels: Floats) -> bool:
    """Whether many moves are by a factor of 10, 100 or so, as where a spreadsheet has lost the decimal point.

    Such values are whole numbers, or else leap by a thousand. Pence among pounds do neither.
    """
    sample = levels[:JUDGED_VALUES]
    if len(sample) < FEWEST_JUDGED or sample.min() <= 0:
        return False
    steps = np.abs(np.diff(np.log10(sample)))
    leaps = steps[steps > 0.5]
    if len(leaps) < SMALLEST_SHARE * len(steps) or np.mean(np.abs(leaps - leaps.round()) < 0.03) < 0.9:
        return False
    return bool(not np.any(sample % 1) or np.median(leaps.round()) == 3)


def _split_in_two(levels: Floats) -> bool:
    """Whether the prices form two groups and keep switching between them, as in 100.1, 60.2, 100.2, 60.1, 60.3."""
    levels = levels[levels != 0]
    distinct = np.unique(levels)
    if len(levels) < FEWEST_JUDGED or len(distinct) < 4:
        return False

    # The band between the groups is the widest space between two prices that occur.
    spaces = np.diff(distinct)
    band, foot_of_band = spaces.max(), distinct[spaces.argmax()]
    if band <= SPIKE_FACTOR * np.median(spaces) or band <= NARROWEST_BAND * np.abs(levels).mean():
        return False
    above = levels > foot_of_band
    if not SMALLEST_SHARE <= above.mean() <= 1 - SMALLEST_SHARE:
        return False

    crossings = np.count_nonzero(above[1:] != above[:-1])
    if crossings >= MANY_CROSSINGS:
        return True
    # One price also crosses such a band now and then, but in a step not far beyond its usual ones.
    usual_step = max(np.median(np.abs(np.diff(levels[group]))) for group in (above, ~above))
    return bool(crossings >= FEW_CROSSINGS and band > GAP_IN_STEPS * usual_step)


def scatters_around_zero(values: Floats) -> bool:
    """Whether the values look like returns or changes: either side of zero, and unrelated to their neighbours."""
    sample = values[:JUDGED_VALUES]
    signs = np.sign(sample[sample != 0])
    return bool(
        len(signs) >= FEWEST_JUDGED and abs(signs.mean()) < MOST_LOPSIDED and persistence(sample) < MOST_PERSISTENT
    )


def persistence(values: Floats) -> float:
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
