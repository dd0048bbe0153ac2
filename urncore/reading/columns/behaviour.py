"""Tells the price from other numbers by how a column moves, for tables whose names do not say."""

import numpy as np

from urncore.arrays import Floats, median

TALLEST = 6  # a typical bar, in steps from one bar to the next
FEW_VALUES = 4
SAME_RETURNS = 0.1  # their difference, over their size
CLEAR_MAJORITY = 0.85  # of the rows, for a relation that real data sometimes breaks
WIDEST_SPREAD = 0.01  # of the price
FEWEST_STEPS = 5
MOST_PLACES = 13  # to which a number is rounded for show
MOST_PAID = 0.1  # of the rows, and of the price
FEWEST_SETTLED = 100  # bars; in fewer, three instruments may keep their order by chance


def changes(values: Floats) -> Floats:
    """The steps between the values that are known."""
    return np.diff(values[np.isfinite(values)])


def direction(values: Floats, stray: float = 0.01) -> int:
    """1 if the column runs up and -1 if it runs down, but for a share of `stray` steps; otherwise 0."""
    steps = changes(values)
    up, down = np.count_nonzero(steps > 0), np.count_nonzero(steps < 0)
    return int(np.sign(up - down)) if min(up, down) <= stray * (up + down) else 0


def is_flag(values: Floats) -> bool:
    """Whether the column is a constant, or a code such as a side or a condition."""
    distinct = np.unique(values[np.isfinite(values)])
    return len(distinct) <= 1 or (len(distinct) <= 3 and set(distinct) <= {-1, 0, 1, 2})


def is_varied(values: Floats) -> bool:
    """Whether it has more values than a rarely used code has."""
    return len(np.unique(values[np.isfinite(values)])) > FEW_VALUES


def is_whole(values: Floats) -> bool:
    return not np.any(values > np.floor(values))


def is_counter(values: Floats) -> bool:
    """Whether the values are whole numbers that run one way, as years and sequence numbers do."""
    return bool(direction(values)) and is_whole(values)


def is_code(values: Floats) -> bool:
    """Whether the values are whole numbers of which each comes back many times."""
    return is_whole(values) and len(np.unique(values)) <= len(values) / 5


def is_sparse(values: Floats) -> bool:
    """Whether the column is empty or zero but for single rows with an amount, as one of payouts is. A flag is whole."""
    filled = np.nan_to_num(values) != 0
    alone = np.count_nonzero(filled[1:] & filled[:-1]) <= np.count_nonzero(filled) / 10
    return bool(0 < filled.mean() <= MOST_PAID and alone and values[filled].min() > 0 and not is_whole(values))


def are_small_beside(amounts: Floats, prices: Floats) -> bool:
    both = (amounts > 0) & (prices > 0)
    return bool(both.any() and np.median(amounts[both] / prices[both]) < MOST_PAID)


def wanders(values: Floats) -> bool:
    """Whether each value lies near the last, as prices do (101.2, 101.3, 101.1) and sizes do not (100, 5, 700)."""
    known = values[np.isfinite(values)]
    if len(known) < 2:
        return False
    steps, level = np.sort(np.abs(np.diff(known))), median(known)
    # Round lots repeat so often that their mean step is small too, but when they move they jump.
    moves = steps[steps > 0]
    if len(moves) and known.min() > 0 and median(moves) >= level / 2:
        return False
    # The largest steps are left out, since they may be the joins between parts of the sample.
    mean_step = steps[: max(1, int(0.98 * len(steps)))].mean()
    scatter = np.abs(known - level).mean()
    return bool(mean_step < 0.1 * abs(level) or mean_step < 0.4 * scatter)


def move_together(one: Floats, other: Floats) -> bool:
    """Whether two columns can be sides of one instrument.

    Those stay within a bar's height or a spread of each other; or keep their ratio, as a close and an adjusted one do.
    """
    both = np.isfinite(one) & np.isfinite(other) & (one != 0) & (other != 0)
    one, other = one[both], other[both]
    moved = np.diff(one) != 0
    if not moved.any():
        return False

    def usual_step(values: Floats) -> float:
        return float(np.median(np.abs(np.diff(values)[moved])))

    gap = np.quantile(np.abs(one - other), 0.75)
    stay_close = gap <= max(TALLEST * usual_step(one), WIDEST_SPREAD * np.median(np.abs(one)))
    keep_their_ratio = usual_step(np.log(np.abs(one / other))) < SAME_RETURNS * usual_step(np.log(np.abs(one)))
    return bool(stay_close or keep_their_ratio)


def are_twins(one: Floats, other: Floats) -> bool:
    """Whether the columns hold the same numbers, of which one's may be rounded. Two venues' prices differ by more."""
    return any(
        np.allclose(exact.round(places), rounded, rtol=1e-12, atol=0, equal_nan=True)
        for exact, rounded in ((one, other), (other, one))
        for places in range(MOST_PLACES)
    )


def lies_within(values: Floats, sides: Floats) -> bool:
    """Whether the values keep between the lowest and the highest of these sides of bars, which are the rows."""
    known = np.isfinite(values) & np.isfinite(sides).all(axis=0)
    values, sides = values[known], sides[:, known]
    if len(values) <= FEWEST_STEPS or _are_too_tall(sides):
        return False
    return bool(np.mean((sides.min(axis=0) <= values) & (values <= sides.max(axis=0))) > CLEAR_MAJORITY)


def find_closes(columns: dict[int, Floats], time_direction: int) -> list[int]:
    """The close of each four neighbouring columns that behave as open, high, low and close in any order."""
    closes, free = [], set(columns)
    for first in columns:
        four = list(range(first, first + 4))
        if free.issuperset(four):
            close = _close_of(np.array([columns[column] for column in four]), time_direction)
            if close is not None:
                closes.append(four[close])
                free -= set(four)
    return closes


def _close_of(bars: Floats, time_direction: int) -> int | None:
    """Which of four columns, given as the rows of `bars`, is the close. None if they are not the sides of bars."""
    bars = bars[:, np.isfinite(bars).all(axis=0)]
    if not bars.size or _are_too_tall(bars):
        return None
    if np.all(bars == bars[0]):  # single trades written as bars
        return 3
    open_and_close = _between_high_and_low(bars)
    if open_and_close is None:
        # A future's settlement may lie outside the day's range, which the other three still keep to.
        outside = [side for side in range(4) if _between_high_and_low(np.delete(bars, side, axis=0))]
        return outside[0] if len(outside) == 1 and bars.shape[1] >= FEWEST_SETTLED else None
    left, right = sorted(open_and_close)
    rising, falling = np.count_nonzero(bars[right] > bars[left]), np.count_nonzero(bars[right] < bars[left])
    if rising + falling >= 20 and min(rising, falling) < 0.15 * (rising + falling):  # real bars go both ways
        return None
    if not time_direction:
        return right
    # A bar opens near the last close. Without clear evidence the open is the one on the left.
    in_time = bars[:, ::time_direction]
    gaps_if_left_opens = np.abs(in_time[left, 1:] - in_time[right, :-1]).sum()
    gaps_if_right_opens = np.abs(in_time[right, 1:] - in_time[left, :-1]).sum()
    return left if gaps_if_right_opens < 0.8 * gaps_if_left_opens else right


def _between_high_and_low(bars: Floats) -> set[int] | None:
    """The other sides, if one of these is nearly always the highest and another the lowest."""
    is_highest = (bars == bars.max(axis=0)).mean(axis=1)  # for each column, the share of bars that it tops
    is_lowest = (bars == bars.min(axis=0)).mean(axis=1)
    others = set(range(len(bars))) - {is_highest.argmax(), is_lowest.argmax()}
    return others if len(others) == len(bars) - 2 and min(is_highest.max(), is_lowest.max()) >= 0.95 else None


def _are_too_tall(bars: Floats) -> bool:
    """A bar is about as tall as the step to the next. Four instruments that happen to keep an order are much taller."""
    height = np.median(np.ptp(bars, axis=0))
    if bars.shape[1] <= FEWEST_STEPS:
        return bool(height > abs(np.median(bars)) / 2)
    smallest_mean_step = np.abs(np.diff(bars)).mean(axis=1).min()
    return bool(height > TALLEST * smallest_mean_step)


def find_trade(columns: dict[int, Floats]) -> tuple[int] | None:
    """Of just three columns, the one that lies between the other two, as trades do between bid and ask."""
    if len(columns) != 3:
        return None
    middle = np.median(list(columns.values()), axis=0)
    between = [column for column, values in columns.items() if np.mean(values == middle) > 0.9]
    others = {column: values for column, values in columns.items() if column not in between}
    return (between[0],) if len(between) == 1 and find_quotes(others) else None


def find_quotes(columns: dict[int, Floats]) -> tuple[int, int] | None:
    """The bid and ask, if there are just two columns and one stays a little below the other."""
    if len(columns) != 2:
        return None
    a, b = columns
    both = np.isfinite(columns[a]) & np.isfinite(columns[b])
    spread = (columns[b] - columns[a])[both]
    if not both.any() or np.abs(spread).mean() > WIDEST_SPREAD * np.abs(columns[a][both]).mean():
        return None
    # Real quotes are sometimes crossed.
    if np.mean(spread >= 0) > CLEAR_MAJORITY:
        return a, b
    return (b, a) if np.mean(spread <= 0) > CLEAR_MAJORITY else None


def is_sequence_number(values: Floats) -> bool:
    """Whether they are row numbers, ids or timestamps: they step by one, or are large and seldom turn back."""
    known, steps = values[np.isfinite(values)], changes(values)
    if len(steps) < FEWEST_STEPS:
        return False
    level = np.median(np.abs(known))
    large = level > 1e8 or (level > 1e5 and is_whole(known))
    if large:
        return direction(values, stray=0.2) != 0
    return direction(values) != 0 and bool(np.mean(np.abs(steps) == 1) > 0.9)


def returns_follow(prices: Floats, returns: Floats) -> bool:
    """Whether the returns are those of the prices, in either order of time: their signs agree far more than not."""
    moves = np.sign(np.diff(prices))
    oldest_first, newest_first = returns[1:], -returns[:-1]
    # The 0 gives a mean even where no return is known.
    agreements = (np.nanmean(np.append(moves * np.sign(each), 0)) for each in (oldest_first, newest_first))
    return any(agreement > 0.5 for agreement in agreements)
