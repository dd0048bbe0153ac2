"""Tells the price from other numbers by how a column moves, for tables whose names do not say."""

import numpy as np

from urncore.arrays import Floats

TALLEST = 6  # a typical bar, in steps from one bar to the next
FEW_VALUES = 4
SAME_RETURNS = 0.1  # their difference, over their size


def changes(values: Floats) -> Floats:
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
    return not np.any(np.nan_to_num(values) % 1)


def is_counter(values: Floats) -> bool:
    """Whether the values are whole numbers that run one way, as years and sequence numbers do."""
    return bool(direction(values)) and is_whole(values)


def is_code(values: Floats) -> bool:
    """Whether the values are whole numbers of which each comes back many times."""
    return is_whole(values) and len(np.unique(values)) <= len(values) / 5


def wanders(values: Floats) -> bool:
    """Whether each value lies near the one before, as prices do and sizes do not."""
    known = values[np.isfinite(values)]
    if len(known) < 2:
        return False
    steps = np.sort(np.abs(np.diff(known)))
    # The largest steps may be the joins between parts of the sample.
    step = steps[: max(1, int(0.98 * len(steps)))].mean()
    level = np.median(known)
    # Round lots repeat so often that their steps are small too, but when they move they jump.
    moved = steps[steps > 0]
    jumpy = len(moved) > 0 and np.median(moved) >= 0.5 * abs(level) > 0 and known.min() > 0
    return bool(not jumpy and (step < 0.1 * abs(level) or step < 0.4 * np.abs(known - level).mean()))


def move_together(one: Floats, other: Floats) -> bool:
    """Whether two columns can be sides of one instrument.

    Those stay within a bar's height or a spread of each other; or keep their ratio, as a close and an adjusted one do.
    """
    both = np.isfinite(one) & np.isfinite(other) & (one != 0) & (other != 0)
    one, other = one[both], other[both]
    moved = np.diff(one) != 0
    if not moved.any():
        return False
    step, gap = np.median(np.abs(np.diff(one)[moved])), np.quantile(np.abs(one - other), 0.75)
    returns, drift = (np.median(np.abs(np.diff(np.log(np.abs(each)))[moved])) for each in (one, one / other))
    return bool(gap <= max(TALLEST * step, 0.01 * np.median(np.abs(one))) or drift < SAME_RETURNS * returns)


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
    bars = bars[:, np.isfinite(bars).all(axis=0)]
    # A bar is about as tall as the step to the next. Four instruments that happen to keep an order are much taller.
    if not bars.size:
        return None
    tallest = TALLEST * np.abs(np.diff(bars)).mean(axis=1).min() if bars.shape[1] > 5 else abs(np.median(bars)) / 2
    if np.median(np.ptp(bars, axis=0)) > tallest:
        return None
    if np.all(bars == bars[0]):  # single trades written as bars
        return 3
    highest, lowest = ((bars == edge).mean(axis=1) for edge in (bars.max(axis=0), bars.min(axis=0)))
    others = set(range(4)) - {highest.argmax(), lowest.argmax()}
    if len(others) != 2 or min(highest.max(), lowest.max()) < 0.95:
        return None
    left, right = sorted(others)
    rising, falling = np.count_nonzero(bars[right] > bars[left]), np.count_nonzero(bars[right] < bars[left])
    if rising + falling >= 20 and min(rising, falling) < 0.15 * (rising + falling):  # bars go both ways
        return None
    # A bar opens near the last close. Without clear evidence the open is the one on the left.
    ordered = bars[:, :: time_direction or 1]
    usual, swapped = (np.abs(ordered[a, 1:] - ordered[b, :-1]).sum() for a, b in ((left, right), (right, left)))
    return left if time_direction and swapped < 0.5 * usual else right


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
    if not both.any() or np.abs(spread).mean() > 0.01 * np.abs(columns[a][both]).mean():
        return None
    # Real quotes are sometimes crossed.
    if np.mean(spread >= 0) > 0.85:
        return a, b
    return (b, a) if np.mean(spread <= 0) > 0.85 else None


def counts_on(values: Floats) -> bool:
    """Whether they are row numbers, ids or timestamps: they step by one, or are large and seldom turn back."""
    known, steps = values[np.isfinite(values)], changes(values)
    if len(steps) < 5:
        return False
    level = np.median(np.abs(known))
    large = level > 1e8 or (level > 1e5 and is_whole(known))
    if large:
        return direction(values, stray=0.2) != 0
    return direction(values) != 0 and bool(np.mean(np.abs(steps) == 1) > 0.9)


def explains(prices: Floats, returns: Floats) -> bool:
    """Whether the returns are those of the prices, in either order of time."""
    moves = np.sign(np.diff(prices))
    return any(np.nanmean(np.append(moves * np.sign(part), 0)) > 0.5 for part in (returns[1:], -returns[:-1]))
