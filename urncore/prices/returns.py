"""The moves of a series as log returns, or as differences where it has no returns."""

from dataclasses import dataclass

import numpy as np

from urncore.arrays import Floats, Ints, carried_forward
from urncore.prices.moves import find_moves
from urncore.prices.series import PriceSeries

# So few prices at or below zero are an episode, such as oil's in April 2020, and not the nature of the series.
FEW_PRICES, FEW_SHARE = 3, 0.002


@dataclass(frozen=True)
class Returns:
    changes: Floats  # none of them zero
    before: Floats  # the price before each
    rows: Ints  # the price at which each ends
    logarithmic: bool
    unpriced: Ints  # the rows at or below zero that were passed over


def returns_of(series: PriceSeries, latest: int | None = None) -> Returns:
    """All the moves, or only so many of the `latest`."""
    prices, unpriced = series.prices, _unpriced_rows(series)
    if len(unpriced):  # each takes the positive price before it, or at the very start the first one
        first_positive = prices[np.argmax(prices > 0)]
        prices = np.nan_to_num(carried_forward(np.where(prices > 0, prices, np.nan)), nan=first_positive)
        moves = find_moves(prices, series.gaps)
    else:
        moves = find_moves(prices, series.gaps, series.changing)

    first = 0 if latest is None else max(len(moves.rows) - latest, 0)
    rows, before = moves.rows[first:], moves.before[first:]
    logarithmic = series.proportional or len(unpriced) > 0
    changes = np.log(prices[rows] / before) if logarithmic else moves.changes[first:]
    return Returns(changes, before, rows, logarithmic, unpriced)


def _unpriced_rows(series: PriceSeries) -> Ints:
    """The rows at or below zero, if they are so few that the series still has returns; otherwise none."""
    if series.proportional or series.reading.values != "prices" or series.prices[-1] <= 0:
        return np.empty(0, int)
    rows = np.flatnonzero(series.prices <= 0)
    return rows if len(rows) <= max(FEW_PRICES, FEW_SHARE * len(series.prices)) else rows[:0]
