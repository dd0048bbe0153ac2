"""Calls of direction on one series, and what they were worth."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from urncore.arrays import Ints
from urncore.evidence.cost import BASIS_POINTS, GIVEN, Cost, cost_in_file, traded_tick
from urncore.evidence.verdict import Evidence
from urncore.inference.direction.gains import Holding, holdings_of
from urncore.inference.direction.history import history_of
from urncore.inference.direction.next_move import Standings, expected_directions, rank_models
from urncore.inference.direction.schedule import FIRST_CALL
from urncore.inference.forecast.volatility import SMALLEST_CHANGE
from urncore.inference.kappa.net_fit import MOST_MOVES
from urncore.prices.moves import Span, typical_span
from urncore.prices.quotes import Quotes
from urncore.prices.returns import returns_of
from urncore.prices.series import PriceSeries

MOVES_FOR_CALLS = 500
# These leave a gain in the printed prices that nobody could have traded at.
UNTRADEABLE = ("bounce", "rounding", "averaging", "cycle")


@dataclass(frozen=True)
class Direction:
    standings: Standings
    holdings: tuple[Holding, ...]
    spans: Mapping[int, Span]  # by the moves of each holding
    rows: Ints  # the price at which each move ends
    unit: str  # of gains and costs: "bp" or "price"
    tick: float | None
    cost: Cost | None
    has_memory: bool  # by the verdict
    suspect: str | None  # a cause, or a warning about the data, that could account for any gain

    def at_cost(self, amount: float | None) -> "Direction":
        """The same result with the user's cost in place of the file's own, if one is given."""
        return self if amount is None else replace(self, cost=Cost(float(amount), GIVEN))

    @property
    def reported(self) -> Holding:
        """The surest late gain; without one, the clearest gain at once; without that, the calls on the next move."""
        gaining = [holding for holding in self.holdings if holding.at_once.shown]
        lasting = [holding for holding in gaining if holding.late.shown]
        if lasting:
            return max(lasting, key=lambda holding: holding.late.mean - holding.late.margin)
        return max(gaining, key=lambda holding: holding.at_once.z, default=self.holdings[0])

    @property
    def worth(self) -> str:
        holding = self.reported
        if not (self.has_memory and holding.at_once.shown):
            return "nothing"
        if not holding.late.shown:
            return "gone_when_late"
        if self.cost and holding.late.mean <= self.cost.amount:
            return "below_cost"
        return "suspect" if self.suspect else "left"


def call_direction(
    series: PriceSeries, evidence: Evidence, n_steps: int, tick: float | None, quotes: Quotes | None
) -> Direction | None:
    """Every model's calls and their gains. None with too few moves, or for a series that cannot be tested."""
    returns = returns_of(series, latest=MOST_MOVES)
    if evidence.untestable or len(returns.rows) < MOVES_FOR_CALLS:
        return None
    changes = np.copysign(np.maximum(np.abs(returns.changes), SMALLEST_CHANGE), returns.changes)
    price_per_unit = np.ones(len(changes))
    if returns.logarithmic:
        changes, price_per_unit = BASIS_POINTS * changes, returns.before / BASIS_POINTS
    history = history_of(changes)
    holdings = holdings_of(history, price_per_unit)
    tick = traded_tick(series, returns, tick)
    return Direction(
        standings=rank_models(expected_directions(history, n_steps), history.signs[FIRST_CALL:]),
        holdings=holdings,
        spans={holding.moves: typical_span(returns.rows, series.times, holding.moves) for holding in holdings},
        rows=returns.rows,
        unit="bp" if returns.logarithmic else "price",
        tick=tick,
        cost=cost_in_file(series, returns, quotes, tick),
        has_memory=evidence.checks.prices.found,
        suspect=next((cause for cause in evidence.causes if cause in UNTRADEABLE), evidence.overturned_by),
    )
