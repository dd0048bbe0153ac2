"""What a round trip costs, as far as the file shows it."""

from dataclasses import dataclass
from numbers import Real

import numpy as np

from urncore.errors import InputError, quote
from urncore.prices.grid import detect_grid
from urncore.prices.quotes import Quotes
from urncore.prices.returns import Returns
from urncore.prices.series import PriceSeries

BASIS_POINTS = 10_000
LARGEST_COST = 1e30  # as for a price
GIVEN, QUOTED_SPREAD, TICK = "given", "quoted_spread", "tick"
NEAR = 0.02  # quotes further than this outside the range of the prices are those of something else
FINEST_TICK = 0.001  # of a typical move. A finer grid is only the number of decimals that were printed


@dataclass(frozen=True)
class Cost:
    amount: float  # of a round trip, in the unit of the gains
    source: str


def require_cost(cost: object) -> None:
    """Raises unless the cost is None, or a number that is zero or more."""
    if cost is None:
        return
    if isinstance(cost, bool) or not isinstance(cost, Real) or not 0 <= cost <= LARGEST_COST:  # type: ignore[operator]
        raise InputError(
            f"cost must be a finite number, zero or more, not {quote(cost, 20)}. Give what a round trip costs, in "
            "basis points, or leave it out to use the file's spread."
        )


def traded_tick(series: PriceSeries, returns: Returns, tick: float | None) -> float | None:
    """The step in which the instrument is quoted, given the `tick` of the series. Mids move by half of it."""
    if series.quotes and len(series.quotes.bids):
        grid = detect_grid(series.quotes.bids)
        tick = grid.tick if grid else None
    typical_move = np.median(np.abs(series.prices[returns.rows] - returns.before))
    if tick is None or series.reading.values != "prices" or tick < FINEST_TICK * typical_move:
        return None
    return tick


def cost_in_file(series: PriceSeries, returns: Returns, quotes: Quotes | None, tick: float | None) -> Cost | None:
    """The median quoted spread; or else one tick, which is only a floor; or else nothing."""
    spread = _median_spread(series, quotes, returns.logarithmic) if quotes else 0.0
    if spread > 0:
        return Cost(spread, QUOTED_SPREAD)
    return None if tick is None else Cost(one_tick(returns, tick), TICK)


def one_tick(returns: Returns, tick: float) -> float:
    """A tick in the unit of the gains, at the median price."""
    return BASIS_POINTS * tick / float(np.median(returns.before)) if returns.logarithmic else tick


def _median_spread(series: PriceSeries, quotes: Quotes, in_basis_points: bool) -> float:
    """The median spread over the stretch that the series covers, or 0 if that has no quotes near its prices."""
    mids = (quotes.bids + quotes.asks) / 2
    spreads = np.abs(quotes.asks - quotes.bids)
    low, high = series.prices.min(), series.prices.max()
    used = (mids > low - NEAR * abs(low)) & (mids < high + NEAR * abs(high))
    if series.dates is not None and quotes.dates is not None:
        used &= (quotes.dates >= series.dates[0]) & (quotes.dates <= series.dates[-1])
    else:
        used &= (quotes.lines >= series.lines.min()) & (quotes.lines <= series.lines.max())
    if series.pauses.hours and quotes.dates is not None:
        used &= series.pauses.hours.holds(quotes.dates)
    if in_basis_points:
        used &= mids > 0
    if not used.any():
        return 0.0
    if in_basis_points:
        return float(np.median(BASIS_POINTS * spreads[used] / mids[used]))
    return float(np.median(spreads[used]))
