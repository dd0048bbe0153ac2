"""Whether a column of labels tells instruments apart, or only the sides, venues or days of one."""

import numpy as np

from urncore.arrays import Floats, Ints, indices_of
from urncore.reading.cells.labels import Labels
from urncore.reading.path_length import (
    FOR_INSTRUMENTS,
    clearly_smoother,
    path_in_file_order,
    paths_by_label,
    steps_not_shared,
)
from urncore.reading.vendors import QUOTES_ALTERNATE, SIDES

NEAR_ROWS = 5000
SIDES_AND_FLAGS = SIDES | {"true", "false"}
LEAP, SMALLEST_GAP, WIDEST_SPREAD = 0.1, 0.001, 0.02  # as shares of the price
LEAP_IN_STEPS = 20
LONGEST_SIDE_CODE = 2
MOSTLY = 0.85
STEADY_SPREAD = 0.5  # a spread's variation, over that of the price


def separates_instruments(
    column: Labels, prices: Floats, times: Floats | None, least_gap: float = SMALLEST_GAP
) -> bool:
    """Whether a column tells instruments apart, and not venues, sides, remarks, or ids that follow one another.

    AAPL at 180 and MSFT at 410 are two. NYSE at 180.01 and ARCA at 180.02 are one, since the price changes by less
    than the share `least_gap` where the label does.
    """
    known = np.isfinite(prices) & column.where(bool)
    present = column.counts(known)
    labels_repeat = 1 < len(present) <= sum(present.values()) / 3
    if not labels_repeat or set(map(str.lower, present)) <= SIDES_AND_FLAGS:
        return False
    rows = indices_of(known)
    codes = column.codes[rows]
    switches = indices_of(codes[1:] != codes[:-1])

    # A long file is judged on the rows around its middle switch of label, and on a sample of its switches.
    middle = int(switches[len(switches) // 2])
    near = rows[max(middle - NEAR_ROWS, 0) : middle + NEAR_ROWS]
    sampled = switches[:: len(switches) // NEAR_ROWS + 1]
    before, after = rows[sampled], rows[sampled + 1]
    gap = np.median(np.abs(prices[after] - prices[before]))
    level = np.abs(prices[near]).mean()

    interleaved = len(switches) >= len(present)
    if interleaved:
        return gap > least_gap * level and _shortens_path(column.at(near), prices[near])
    # One after another: time starts again with each, or else the price leaps, and by more than it does overnight.
    leaps = gap > LEAP_IN_STEPS * _mean_step_within(column.codes[near], prices[near])
    if times is None:
        return bool(leaps)
    usual_direction = np.nansum(np.sign(np.diff(times[near])))
    time_restarts = np.mean((times[after] - times[before]) * usual_direction < 0) > 0.5
    return bool(time_restarts or (leaps and gap > LEAP * level))


def _mean_step_within(codes: Ints, prices: Floats) -> float:
    """The mean size of a step between neighbouring rows of one label."""
    steps = np.abs(np.diff(prices))[np.diff(codes) == 0]
    return float(steps.mean()) if len(steps) else 0.0


def _shortens_path(column: Labels, prices: Floats) -> bool:
    """Whether each label's own path is clearly smoother than the mixed one, and not merely free of bounce."""
    apart, mixed = paths_by_label(column.codes), path_in_file_order(len(prices))
    if not clearly_smoother(prices, apart, mixed, FOR_INSTRUMENTS):
        return False
    if not steps_not_shared(prices, apart, mixed).any():  # a label that fixes the price is an order's, or a level's
        return False
    return not holds_sides(column, prices)


def holds_sides(column: Labels, prices: Floats) -> bool:
    """Whether its two commonest labels are the sides of one instrument's spread, and nearly all that it has."""
    names = list(column.counts())[:2]
    common = column.among(names)
    if common.mean() < MOSTLY or not are_sides(prices[common], column.codes[common]):
        return False
    # Two contracts also keep a steady gap, but their names have digits. Two stocks do not pass through each other.
    one, other = (prices[column.among([name])] for name in names)
    overlap = one.min() < other.max() and other.min() < one.max()
    worded = not any(character.isdigit() for character in "".join(names))
    return bool(max(map(len, names)) <= LONGEST_SIDE_CODE or (worded and overlap))


def are_sides(prices: Floats, codes: Ints) -> bool:
    """Whether the codes are buys and sells: two common ones, one a little above the other, that do not take turns."""
    distinct, counts = np.unique(codes, return_counts=True)
    changes = codes[1:] != codes[:-1]
    if len(distinct) != 2 or counts.min() < 0.15 * len(codes) or changes.mean() > QUOTES_ALTERNATE:
        return False
    steps = (np.diff(prices) * np.sign(np.diff(codes)))[changes]  # each as if from the first code to the second
    one_way = abs(np.sign(steps).sum()) > 0.5 * np.count_nonzero(steps)
    narrow = abs(np.median(steps)) < WIDEST_SPREAD * np.abs(prices).mean()
    # A penny stock's spread is wide. But it holds while the price moves through it; two instruments drift apart.
    own = prices[codes == distinct[0]]
    steady = steps.std() < STEADY_SPREAD * own.std() and abs(np.median(steps)) < np.ptp(own)
    return bool(one_way and (narrow or steady))
