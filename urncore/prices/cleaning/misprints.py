"""Prices that the instrument never had: zeros that mean "missing", bad prints, and slips of unit."""

import numpy as np

from urncore.arrays import Floats, Ints, Mask, quantile, run_starts, slices

NEIGHBOURS = 20  # moves on each side: enough for a steady quantile, and near enough to share a wild spell

# Zeros.
NEGATIVE_SHARE = 0.01  # with this many prices below zero, a zero is an ordinary price
WITHIN_REACH = 2  # times the upper quartile of the moves around
GRADUAL_SHARE = 0.25  # of the runs of zeros. A zero that means "missing" is almost never reached by an ordinary move
MOST_JUDGED_RUNS = 1000  # enough to know that share to a few per cent

# Bad prints.
SPIKE_FACTOR = 25  # times the usual move. Even heavy tails hardly ever give two such moves that undo each other
USUAL_QUANTILE = 0.6  # of the sizes of the moves around
LONGEST_SPIKE = 3  # rows. A price that stands for longer was traded at, or quoted on purpose
LEFT_OVER = 0.25  # of the leap, once the price has come back
# A sweep of the book also leaps and comes back, but by less than this share of the price, and within its recent range.
FAR_LEAP, RANGE_NEIGHBOURS = 0.02, 200
END_FACTOR = 8  # the first and the last price have one neighbour, and anything less may be a crash or a takeover bid
FEWEST_LEVELS = 10  # with fewer prices there is no usual move to hold a leap against
MOST_SPIKES, FEW_SPIKES = 0.01, 3  # of the rows; or so many, in a short series
SMALLEST_SLIP, LARGEST_SLIP = 75, 133  # a factor of 100, give or take a real move


def missing_zeros(prices: Floats) -> Mask:
    """The zeros, unless the series is of a kind that reaches zero, as a spread or an interest rate does."""
    zeros = prices == 0
    if not zeros.any():
        return zeros
    passes_through = np.count_nonzero(prices < 0) >= NEGATIVE_SHARE * len(prices)
    if zeros.all() or passes_through or _comes_down_to_zero(prices):
        return np.zeros_like(zeros)
    return zeros


def _comes_down_to_zero(prices: Floats) -> bool:
    """Whether a good share of the zeros lie within an ordinary move of the price beside them, as in 0.02, 0.01, 0."""
    levels = prices[run_starts(prices)]
    places = np.flatnonzero(levels == 0)
    places -= np.arange(len(places))  # among the other levels, of the one that follows
    places = places[:: len(places) // MOST_JUDGED_RUNS + 1]
    levels = levels[levels != 0]
    if len(levels) < 2:
        return False
    nearest = np.minimum(np.abs(levels.take(places - 1, mode="clip")), np.abs(levels.take(places, mode="clip")))
    usual = np.quantile(_around(np.abs(np.diff(levels)), places, NEIGHBOURS), 0.75, axis=1)
    return bool(np.mean(nearest <= WITHIN_REACH * usual) >= GRADUAL_SHARE)


def bad_prints(prices: Floats, starts: Ints) -> Mask:
    """Slips of unit, and spikes unless those are the series' nature. The price changes at the rows `starts`."""
    found = spikes(prices, starts)
    slips = _unit_slips(prices, starts)
    if slips is None:
        return np.zeros_like(found) if too_many_for_misprints(found) else found
    return slips if too_many_for_misprints(found & ~slips) else slips | found


def too_many_for_misprints(spiking: Mask) -> bool:
    """Whether so many rows leap and return that the instrument does it, as a power price does."""
    return int(np.count_nonzero(spiking)) > max(FEW_SPIKES, MOST_SPIKES * len(spiking))


def spikes(prices: Floats, starts: Ints) -> Mask:
    """Prices that leap and come straight back, as 10.1 does in 101.2, 10.1, 101.3. Zeros have a rule of their own."""
    found = np.zeros(len(prices), dtype=bool)
    if len(starts) < FEWEST_LEVELS:
        return found
    for level in _spiking_levels(prices[starts]):
        stop = starts[level + 1] if level + 1 < len(starts) else len(prices)
        # A price that stands for longer is no misprint.
        found[starts[level] : stop] = stop - starts[level] <= LONGEST_SPIKE and prices[starts[level]] != 0
    return found


def _spiking_levels(levels: Floats) -> list[int]:
    """The places of the levels that are reached, and left again, by moves far larger than those around."""
    sizes = np.diff(levels)
    np.abs(sizes, out=sizes)
    # A quick first pass sets each move against the small ones of the whole series.
    large = sizes > SPIKE_FACTOR * quantile(sizes[:: len(sizes) // 10_000 + 1], 0.1)
    first, last = large[0] and _is_far_off(*levels[:2]), large[-1] and _is_far_off(*levels[:-3:-1])
    leaping = np.flatnonzero(np.concatenate([[first], large[:-1] & large[1:], [last]]))

    found = []
    for part in slices(len(leaping), 2**13):
        # Keep those whose move back undoes the move there, and which dwarf the moves nearby.
        suspects = leaping[part]
        leaps = np.minimum(sizes.take(suspects - 1, mode="clip"), sizes.take(suspects, mode="clip"))
        left_over = np.abs(levels.take(suspects + 1, mode="clip") - levels.take(suspects - 1, mode="clip"))
        undone = (left_over < LEFT_OVER * leaps) | (suspects == 0) | (suspects == len(sizes))
        suspects, leaps = suspects[undone], leaps[undone]
        dwarfing = leaps > SPIKE_FACTOR * np.quantile(_around(sizes, suspects, NEIGHBOURS), USUAL_QUANTILE, axis=1)
        suspects, leaps = suspects[dwarfing], leaps[dwarfing]
        low, high = np.quantile(_around(levels, suspects, RANGE_NEIGHBOURS), [0.02, 0.98], axis=1)
        found += suspects[leaps > np.minimum(FAR_LEAP * np.abs(levels[suspects]), high - low)].tolist()
    return found


def _is_far_off(end: float, neighbour: float) -> bool:
    low, high = sorted((neighbour / END_FACTOR, neighbour * END_FACTOR))
    return not low < end < high


def _around(values: Floats, places: Ints, each_side: int) -> Floats:
    """A row of the values around each place."""
    width = min(2 * each_side, len(values))
    return values[np.clip(places - each_side, 0, len(values) - width)[:, None] + np.arange(width)]


def _unit_slips(prices: Floats, starts: Ints) -> Mask | None:
    """Runs of prices in another unit, such as pounds among pence: 512, 5.13, 5.11, 514. None if there are none."""
    levels = prices[starts]
    if len(levels) < FEWEST_LEVELS or levels.min() < 0 or levels.max() <= SMALLEST_SLIP * levels.min():
        return None
    starts, levels = starts[levels > 0], levels[levels > 0]
    steps = np.diff(np.log(levels, out=levels))
    slips = np.flatnonzero((np.abs(steps) > np.log(SMALLEST_SLIP)) & (np.abs(steps) < np.log(LARGEST_SLIP)))
    each_undoes_the_last = np.all(np.diff(np.sign(steps[slips])) != 0)
    if not (2 <= len(slips) <= len(steps) / 5 and each_undoes_the_last):
        return None
    # The runs between slips take turns in the two units, and the rarer one is wrong.
    run_lengths = np.diff([0, *starts[slips + 1], len(prices)])
    in_second_unit = np.repeat(np.arange(len(run_lengths)) % 2 == 1, run_lengths)
    return (in_second_unit if in_second_unit.mean() < 0.5 else ~in_second_unit) & (prices != 0)
