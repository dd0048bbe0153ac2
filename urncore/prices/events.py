"""Market events that pass for memory, as the file's other columns mark them: dividends, rolls, idle rows and limits."""

from collections.abc import Callable, Collection
from dataclasses import dataclass, replace

import numpy as np

from urncore.arrays import Floats, Ints, Mask
from urncore.prices.notes import Note
from urncore.prices.series import PriceSeries
from urncore.prices.splits import SMALLEST_SPLIT

EVENTS = DIVIDENDS, ROLLS, NO_VOLUME, LIMITS = "dividends", "rolls", "no_volume", "limits"
MARKED_BY = {
    DIVIDENDS: ("adjusted", "dividend"),
    ROLLS: ("contract",),
    NO_VOLUME: ("volume",),
    LIMITS: ("upper_limit", "lower_limit"),
}
USUAL_LIMITS = (0.05, 0.07, 0.1, 0.15, 0.2, 0.3)
AT_A_LIMIT = 0.002  # prices are rounded to the tick
FEWEST_AT_A_LIMIT = 8
LEFT_OUT = {
    DIVIDENDS: "Moves on the days of dividends",
    ROLLS: "Moves from one contract to the next",
    LIMITS: "Moves that follow a close at a daily price limit",
}


@dataclass(frozen=True)
class Beside:
    """Other columns of the file, each with a value for every price. None where the file has no such column."""

    adjusted: Floats | None = None
    adjusted_name: str = ""
    dividend: Floats | None = None
    split: Floats | None = None
    volume: Floats | None = None  # NaN where it is missing
    contract: Ints | None = None
    upper_limit: Floats | None = None
    lower_limit: Floats | None = None


# Reads those of the fields of `Beside` that are named.
ReadBeside = Callable[[PriceSeries, Collection[str]], Beside]


def nothing_beside(_series: PriceSeries, _fields: Collection[str]) -> Beside:
    return Beside()


def marked_rows(event: str, series: PriceSeries, beside: Beside) -> Mask:
    """The rows at which a move of this kind of event ends; or, for NO_VOLUME, the rows themselves."""
    finders = {DIVIDENDS: _dividends, ROLLS: _rolls, NO_VOLUME: _idle_rows, LIMITS: _after_limits}
    found = finders[event](series, beside)
    return np.zeros(len(series.prices), bool) if found is None else found


def without_event(event: str, series: PriceSeries, marked: Mask) -> PriceSeries:
    series = replace(series, reading=replace(series.reading, left_out=(*series.reading.left_out, event)))
    if event == NO_VOLUME:
        return series.keep(~marked, "no volume")
    note = Note(event, f"{LEFT_OUT[event]} are left out: {np.count_nonzero(marked):,} found.")
    return series.without_moves_to(marked).noting(note)


def _dividends(series: PriceSeries, beside: Beside) -> Mask | None:
    """By a column of dividends; or else where the price steps down against the adjusted one, by more than rounding."""
    if beside.dividend is not None:
        return beside.dividend > 0
    if beside.adjusted is None or not series.proportional or not np.all(beside.adjusted > 0):
        return None
    falls = -np.diff(np.log(series.prices / beside.adjusted))
    rounding = 3 * np.quantile(np.abs(falls), 0.8) + 1e-6 if len(falls) else 0
    return np.append(False, (falls > rounding) & (falls < SMALLEST_SPLIT))


def _rolls(_: PriceSeries, beside: Beside) -> Mask | None:
    """Where the contract changes, if no contract ever comes back."""
    if beside.contract is None:
        return None
    changes = np.append(False, beside.contract[1:] != beside.contract[:-1])
    return changes if np.count_nonzero(changes) == len(np.unique(beside.contract)) - 1 else None


def _idle_rows(_: PriceSeries, beside: Beside) -> Mask | None:
    """Rows without volume among rows that have some. Long stretches without any are only years when none was kept."""
    if beside.volume is None:
        return None
    idle = ~(beside.volume > 0)
    stretches = np.count_nonzero(idle[1:] & ~idle[:-1])
    return idle if idle.mean() < 0.5 and np.count_nonzero(idle) <= 10 * stretches else None


def _after_limits(series: PriceSeries, beside: Beside) -> Mask | None:
    """A limit holds part of a move over to the next day. Without columns of limits, many moves stop at a usual one."""
    prices = series.prices
    if beside.upper_limit is not None and beside.lower_limit is not None:
        at_limit = (prices >= beside.upper_limit) | (prices <= beside.lower_limit)
        return np.append(False, at_limit[:-1])
    if not series.proportional:
        return None
    sizes = np.append(0, np.abs(prices[1:] / prices[:-1] - 1))
    for limit in USUAL_LIMITS:
        at_limit = np.abs(sizes - limit) <= AT_A_LIMIT
        around = (sizes > limit - 3 * AT_A_LIMIT) & ~at_limit  # as wide a band just inside, and all beyond
        if at_limit.sum() >= max(FEWEST_AT_A_LIMIT, 2 * int(around.sum())):
            return np.append(False, at_limit[:-1])
    return None
