"""The moves of a series as log returns, or as differences where it has no returns."""

from dataclasses import dataclass, replace

import numpy as np

from urncore.arrays import Floats, Ints, carried_forward
from urncore.prices.series import PriceSeries

# So few prices at or below zero are an episode, such as oil's in April 2020, and not the nature of the series.
FEW_PRICES, FEW_SHARE = 3, 0.002


@dataclass(frozen=True)
class Returns:
    changes: Floats  # none of them zero
    before: Floats  # the price before each, in the file's own terms
    rows: Ints  # the price at which each ends
    logarithmic: bool
    unpriced: Ints  # the rows at or below zero that were passed over


def returns_of(series: PriceSeries, latest: int | None = None) -> Returns:
    """All the moves, or only so many of the `latest`."""
    unpriced = _unpriced_rows(series)
    if len(unpriced):  # each takes the positive price before it, or at the very start the first one
        first_positive = series.prices[np.argmax(series.prices > 0)]
        filled = carried_forward(np.where(series.prices > 0, series.prices, np.nan))
        series = replace(series, prices=np.nan_to_num(filled, nan=first_positive))
    moves = series.moves(latest)
    return Returns(moves.changes, series.before(moves.rows), moves.rows, series.proportional, unpriced)


def _unpriced_rows(series: PriceSeries) -> Ints:
    """The rows at or below zero, if they are so few that the series still has returns; otherwise none."""
    if series.proportional or series.reading.values != "prices" or series.prices[-1] <= 0:
        return np.empty(0, int)
    rows = np.flatnonzero(series.prices <= 0)
    return rows if len(rows) <= max(FEW_PRICES, FEW_SHARE * len(series.prices)) else rows[:0]
