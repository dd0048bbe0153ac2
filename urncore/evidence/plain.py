"""The plain changes of a series, with nothing standardised: those that the figures in its summary are true of."""

import math
from dataclasses import dataclass

import numpy as np

from urncore.arrays import Floats
from urncore.inference.verdict.checks import MOVES_FOR_VERDICT
from urncore.prices.moves import Moves
from urncore.prices.series import PriceSeries
from urncore.prices.splits import SMALLEST_SPLIT, Split, find_splits

DEEPEST_FALL = -1 + 1e-15  # a fall to almost nothing would round to −1, which has no logarithm
NARROW = 0.05  # the highest price over the lowest, less 1
# A random walk's range is about 1.6 times the root of its sum of squares, and under this once in a thousand.
SMALLEST_RANGE = 0.7
WEEK, TWO_YEARS = 7, 2 * 365  # days


@dataclass(frozen=True)
class Reach:
    """How far the prices go, and over how long."""

    wanders: bool = True  # as far as a random walk with moves of these sizes would
    width: float | None = None  # the highest price over the lowest, less 1; None unless all are positive
    days: float = 0  # from the first price to the last; zero without dates

    @property
    def years(self) -> bool:
        return self.days >= TWO_YEARS

    @property
    def narrow(self) -> bool:
        """Whether they keep to a narrow band for a week or more. Any stock does for half an hour."""
        return self.width is not None and self.width < NARROW and self.days >= WEEK

    @property
    def band(self) -> float | None:
        """The width, if they keep to a narrow band for years."""
        return self.width if self.narrow and self.years else None

    @property
    def pegged(self) -> bool:
        """Whether it has kept within a narrow band for years, and wandered less than a random walk."""
        return self.band is not None and not self.wanders


def reach_of(series: PriceSeries, plain: Floats) -> Reach:
    low, high = float(series.prices.min()), float(series.prices.max())
    covered = math.log(high) - math.log(low) if series.proportional else high - low
    return Reach(
        wanders=covered >= SMALLEST_RANGE * math.sqrt(plain @ plain),
        width=high / low - 1 if series.proportional else None,
        days=0 if series.dates is None else float((series.dates[-1] - series.dates[0]) / np.timedelta64(1, "D")),
    )


def splits_in(series: PriceSeries, moves: Moves) -> tuple[Split, ...]:
    """The moves that look like share splits, as from 400 to 100 overnight."""
    if not series.proportional or len(moves.rows) < MOVES_FOR_VERDICT:
        return ()
    if np.log(series.prices.max() / series.prices.min()) <= SMALLEST_SPLIT:  # most files, and this is much quicker
        return ()
    returns = series.prices[moves.rows]
    returns /= moves.before
    return tuple(find_splits(np.log(returns, out=returns), moves.rows, series.dates))


def plain_changes(series: PriceSeries, moves: Moves, splits: tuple[Split, ...]) -> Floats:
    """The moves as log returns, if the series has returns, and with a zero in place of each split.

    To spare memory, this overwrites `moves`.
    """
    plain = moves.changes
    if series.proportional:
        plain /= moves.before
        np.log1p(np.maximum(plain, DEEPEST_FALL, out=plain), out=plain)
    plain[[split.move for split in splits]] = 0
    return plain
