"""How far the prices go: whether they wander as a random walk does, or keep to a band."""

import math
from dataclasses import dataclass

import numpy as np

from urncore.arrays import Floats
from urncore.prices.series import PriceSeries

NARROW = 0.05  # the highest price over the lowest, less 1
# A random walk's range is about 1.6 times the root of its sum of squares, and under this once in a thousand.
SMALLEST_RANGE = 0.7
# In days. Any stock keeps to a narrow band for hours and a quiet one for months, but only a peg for years.
WEEK, TWO_YEARS = 7, 2 * 365


@dataclass(frozen=True)
class PriceRange:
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


def price_range_of(series: PriceSeries, changes: Floats) -> PriceRange:
    low, high = float(series.adjusted.min()), float(series.adjusted.max())
    covered = math.log(high) - math.log(low) if series.proportional else high - low
    return PriceRange(
        wanders=covered >= SMALLEST_RANGE * math.sqrt(changes @ changes),
        width=high / low - 1 if series.proportional else None,
        days=0 if series.dates is None else float((series.dates[-1] - series.dates[0]) / np.timedelta64(1, "D")),
    )
