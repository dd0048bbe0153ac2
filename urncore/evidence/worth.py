"""What calls of direction on one series were worth, after the cost and the usual suspects."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace

import numpy as np

from urncore.arrays import Floats, Ints
from urncore.evidence.cost import BASIS_POINTS, GIVEN, Cost, cost_in_file, one_tick, traded_tick
from urncore.evidence.verdict import Evidence, examine
from urncore.inference.direction.gains import Holding, first_call, gain_of_each_call, holdings_of
from urncore.inference.direction.history import History, history_of
from urncore.inference.forecast.volatility import SMALLEST_CHANGE
from urncore.inference.kappa.net_fit import MOST_MOVES
from urncore.prices.moves import Span, typical_span
from urncore.prices.quotes import Quotes
from urncore.prices.returns import Returns, returns_of
from urncore.prices.series import PriceSeries

MOVES_FOR_CALLS = 500
# These leave a gain in the printed prices that nobody could have traded at.
UNTRADEABLE = ("bounce", "rounding", "averaging", "cycle", "limits", "fills", "spikes")
# Real histories give up to about 0.9. Averages, accrual, mark prices and split fills give from 2.4 to over 1,000.
HIGHEST_SHARPE = 2
TOO_GOOD = "too_good"
PRESENT, PAST = "present", "past"
YEAR = np.timedelta64(31_557_600, "s")
STEADY_PRICE = 1.1  # within this factor, a tick is about the same number of basis points throughout


@dataclass(frozen=True)
class Gains:
    """What the calls gained at each horizon, and all that it takes to say what that was worth."""

    holdings: tuple[Holding, ...]
    spans: Mapping[int, Span]  # by the moves of each holding
    years: Mapping[int, float]  # that the calls of each holding cover; empty without times
    rows: Ints  # the price at which each move ends
    paid_in: Mapping[bool, Floats] = field(repr=False)  # the moves, clipped; under True, net of drift
    unit: str  # of gains and costs: "bp" or "price"
    tick: float | None  # in that unit, where gains convert plainly to ticks
    cost: Cost | None
    has_memory: bool  # by the verdict
    cause: str | None  # one that could account for any gain

    def at_cost(self, amount: float | None) -> "Gains":
        """The same result with the user's cost in place of the file's own, if one is given."""
        return self if amount is None else replace(self, cost=Cost(float(amount), GIVEN))

    @property
    def surest(self) -> Holding:
        """The horizon with the surest gain, whatever the cost."""
        if self._lasting:
            return max(self._lasting, key=_lower_bound)
        # The clearest gain at once, or else the calls on the next move.
        gaining = [holding for holding in self.holdings if holding.at_once.shown]
        return max(gaining, key=lambda holding: holding.at_once.z, default=self.holdings[0])

    @property
    def reported(self) -> Holding:
        """The horizon that the headline is about: the surest or, if that is below the cost, one well above it."""
        if self.surest.late.mean > self._cost:
            return self.surest
        paying = [holding for holding in self._lasting if holding.late.mean - holding.late.standard_error > self._cost]
        return max(paying, key=_lower_bound, default=self.surest)

    @property
    def _lasting(self) -> list[Holding]:
        return [holding for holding in self.holdings if holding.at_once.shown and holding.late.shown]

    @property
    def _cost(self) -> float:
        return self.cost.amount if self.cost else 0.0

    @property
    def _lasts(self) -> bool:
        return self.has_memory and bool(self._lasting)

    @property
    def sharpe(self) -> float | None:
        """The late gain's Sharpe ratio for a year, after the cost: z·(1 − cost/gain)/√years."""
        late, years = self.reported.late, self.years.get(self.reported.moves)
        if not (years and self._lasts and late.mean > self._cost):
            return None
        return late.z * (1 - self._cost / late.mean) / math.sqrt(years)

    @property
    def sharpe_before_cost(self) -> float | None:
        return self.at_cost(0).sharpe

    @property
    def faded(self) -> bool:
        """Whether there is a late gain, and that of the latest third is clearly below the rest."""
        return self._lasts and self.surest.fallen

    @property
    def tense(self) -> str | None:
        """PRESENT if the late gain shows in the latest third and has not faded, or else PAST. None without one."""
        if not self._lasts:
            return None
        return PRESENT if self.surest.lately.shown and not self.faded else PAST

    @property
    def suspect(self) -> str | None:
        """Why a gain may not be there to be had. A higher cost must not clear it, so the cost has no part in this."""
        return self.cause or (TOO_GOOD if (self.sharpe_before_cost or 0) > HIGHEST_SHARPE else None)

    @property
    def worth(self) -> str:
        """The JSON's code for the first hurdle at which the gain falls, or "left" if it clears all."""
        holding = self.reported
        if not (self.has_memory and holding.at_once.shown):
            return "nothing"
        if not holding.late.shown:
            return "gone_when_late"
        if holding.late.mean <= self._cost:
            return "below_cost"
        return "suspect" if self.suspect else "left"

    @property
    def left_lately(self) -> bool:
        """Whether a gain clears every hurdle, and is present."""
        return self.worth == "left" and self.tense == PRESENT

    def of_each_call(self) -> tuple[Floats, Floats]:
        """The gain and the late gain of each call that is reported. Their means are the reported figures."""
        holding = self.reported
        at_once = gain_of_each_call(holding, self.paid_in[holding.at_once.net_of_drift], delay=0)
        return at_once, gain_of_each_call(holding, self.paid_in[holding.late.net_of_drift], delay=1)


def _lower_bound(holding: Holding) -> float:
    return holding.late.mean - holding.late.margin


def history_for_calls(series: PriceSeries, evidence: Evidence) -> tuple[Returns, History] | None:
    """The latest moves, in basis points if they are returns. None with too few, or if they cannot be tested."""
    returns = returns_of(series, latest=MOST_MOVES)
    if evidence.untestable or len(returns.rows) < MOVES_FOR_CALLS:
        return None
    changes = np.copysign(np.maximum(np.abs(returns.changes), SMALLEST_CHANGE), returns.changes)
    return returns, history_of(BASIS_POINTS * changes if returns.logarithmic else changes)


def gains_of(
    series: PriceSeries,
    evidence: Evidence,
    returns: Returns,
    history: History,
    tick: float | None,
    quotes: Quotes | None,
) -> Gains:
    """The gains of calls on these moves, with the cost that the file shows. `tick` is that of the series."""
    holdings, times = holdings_of(history), series.times
    tick = traded_tick(series, returns, tick)
    years = {}  # over which each horizon's calls were made
    if times is not None:
        for holding in holdings:
            first_time = times[returns.rows[first_call(holding.moves)]]
            years[holding.moves] = float((times[-1] - first_time) / YEAR)
    # One tick has a single size in basis points only while the price stays near one level.
    steady = not returns.logarithmic or returns.before.max() < STEADY_PRICE * returns.before.min()
    return Gains(
        holdings=holdings,
        spans={holding.moves: typical_span(returns.rows, times, holding.moves) for holding in holdings},
        years={moves: span for moves, span in years.items() if span > 0},
        rows=returns.rows,
        paid_in={True: history.residuals * history.scale, False: history.scaled * history.scale},
        unit="bp" if returns.logarithmic else "price",
        tick=one_tick(returns, tick) if tick and steady else None,
        cost=cost_in_file(series, returns, quotes, tick),
        has_memory=evidence.checks.prices.found,
        cause=_cause_of_gain(series, evidence),
    )


def worth_of(
    series: PriceSeries, evidence: Evidence, tick: float | None, quotes: Callable[[], Quotes | None], cost: float | None
) -> Gains | None:
    """The gains alone, for a table of many series. The quotes are read only where the cost can matter."""
    found = history_for_calls(series, evidence) if evidence.checks.prices.found else None
    if found is None:
        return None
    returns, history = found
    gains = gains_of(series, evidence, returns, history, tick, quotes=None)
    if cost is None and any(holding.late.shown for holding in gains.holdings):
        return replace(gains, cost=cost_in_file(series, returns, quotes(), traded_tick(series, returns, tick)))
    return gains.at_cost(cost)


def _cause_of_gain(series: PriceSeries, evidence: Evidence) -> str | None:
    """The cause that could account for any gain."""
    named = next((cause for cause in evidence.causes if cause in UNTRADEABLE), None)
    if named or series.unsampled is None or not evidence.checks.prices.found:
        return named
    # Sampling hides a smoothed price, and does not cure it.
    return "averaging" if "averaging" in examine(series.unsampled).causes else None
