"""What a round trip costs, as far as the file shows it."""

from collections.abc import Sequence
from dataclasses import dataclass
from numbers import Real

import numpy as np

from urncore.errors import InputError, quote
from urncore.inference.kappa.net_fit import MOST_MOVES
from urncore.prices.grid import detect_grid
from urncore.prices.quotes import Quotes
from urncore.prices.returns import Returns
from urncore.prices.series import RATIO, PriceSeries

BASIS_POINTS = 10_000
LARGEST_COST = 1e30  # as for a price
GIVEN, QUOTED_SPREAD, TICK = "given", "quoted_spread", "tick"
NEAR = 0.02  # quotes further than this outside the range of the prices are those of something else
FINEST_TICK = 0.001  # of a typical move. A finer grid is only the number of decimals that were printed


@dataclass(frozen=True)
class Cost:
    amount: float  # of a round trip, in the unit of the gains
    source: str
    of_two_legs: bool = False


def require_cost(cost: object) -> None:
    """Raises unless the cost is None, or a number that is zero or more."""
    if cost is None:
        return
    if isinstance(cost, bool) or not isinstance(cost, Real) or not 0 <= cost <= LARGEST_COST:  # type: ignore[operator]
        raise InputError(
            f"cost must be a finite number, zero or more, not {quote(cost, 20)}. Give what a round trip costs, in "
            "basis points, or leave it out to use the file's spread."
        )


def traded_tick(series: PriceSeries, known: float | None) -> float | None:
    """The step in which the instrument is quoted, given any that is `known` of its prices. Mids move by half of it."""
    rows, tick = series.changing, known
    if series.reading.values != "prices" or len(rows) < 2:
        return None
    if series.quotes or not known:
        grid = detect_grid(series.quotes.bids if series.quotes and len(series.quotes.bids) else series.prices[rows])
        tick = grid.tick if grid else None
    latest = rows[1:][-MOST_MOVES:]
    typical_move = np.median(np.abs(series.prices[latest] - series.before(latest)))
    return tick if tick and tick >= FINEST_TICK * typical_move else None


def cost_in_file(
    series: PriceSeries, returns: Returns, quotes: Sequence[Quotes | None], tick: float | None = None
) -> Cost | None:
    """The cost of a round trip, in the unit of the gains. A pair's is that of both legs. `quotes` are each leg's."""
    if series.pair is None:
        return _cost_of_leg(series, quotes[0], float(np.median(returns.before)) if returns.logarithmic else None, tick)
    is_ratio, legs = series.pair.combine == RATIO, series.pair.legs
    costs = [
        _cost_of_leg(leg, own, float(np.median(leg.prices)) if is_ratio else None)
        for leg, own in zip(legs, quotes, strict=True)
    ]
    amount = sum(cost.amount for cost in costs if cost)
    if returns.logarithmic and not is_ratio:  # a difference that stays above zero gains in basis points of itself
        amount *= BASIS_POINTS / float(np.median(returns.before))
    quoted = all(cost and cost.source == QUOTED_SPREAD for cost in costs)
    return Cost(amount, QUOTED_SPREAD if quoted else TICK, of_two_legs=True) if amount else None


def _cost_of_leg(
    series: PriceSeries, quotes: Quotes | None, usual_price: float | None, tick: float | None = None
) -> Cost | None:
    """The median quoted spread; or else one tick, which is only a floor. With a `usual_price`, in basis points."""
    spread = _median_spread(series, quotes, usual_price is not None) if quotes else 0.0
    if spread > 0:
        return Cost(spread, QUOTED_SPREAD)
    tick = traded_tick(series, tick)
    return None if tick is None else Cost(BASIS_POINTS * tick / usual_price if usual_price else tick, TICK)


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
