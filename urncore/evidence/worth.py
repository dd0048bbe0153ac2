"""What calls of direction on one series were worth, after the cost and the usual suspects."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from urncore.arrays import Floats, Ints
from urncore.evidence.cost import BASIS_POINTS, GIVEN, Cost, cost_in_file
from urncore.evidence.verdict import Evidence, examine
from urncore.inference.direction.gains import Gain, HoldingPeriod, first_call, gain_of_each_call, holdings_of
from urncore.inference.direction.history import History, history_of
from urncore.inference.forecast.volatility import SMALLEST_CHANGE
from urncore.inference.kappa.net_fit import MOST_MOVES
from urncore.prices.clock.units import SECONDS_A_DAY
from urncore.prices.moves import Span, typical_span
from urncore.prices.quotes import Quotes
from urncore.prices.returns import Returns, returns_of
from urncore.prices.series import PriceSeries

MOVES_FOR_CALLS = 500  # the first 200 are only learned from. Fewer than 300 calls know a hit rate to no better than ±6%
# These leave a gain in the printed prices that nobody could have traded at.
UNTRADEABLE = ("timing", "bounce", "rounding", "averaging", "cycle", "limits", "fills", "spikes")
# Real histories give up to about 0.9. Averages, accrual, mark prices and split fills give from 2.4 to over 1,000.
HIGHEST_SHARPE = 2
TOO_GOOD = "too_good"
YEAR = np.timedelta64(31_557_600, "s")
# The typical return, as a fraction, is smaller than this; in per cent it is larger. Shorter bars move less.
TYPICAL_DAILY_FRACTION, TYPICAL_INTRADAY_FRACTION = 0.05, 0.002


@dataclass(frozen=True)
class Gains:
    """What the calls gained at each horizon, and all that it takes to say what that was worth."""

    holdings: tuple[HoldingPeriod, ...]
    spans: Mapping[int, Span]  # by the moves of each holding
    years: Mapping[int, float]  # that the calls of each holding cover; empty without times
    rows: Ints  # the price at which each move ends
    paid_in: Mapping[bool, Floats] = field(repr=False)  # the moves, clipped; under True, net of drift
    unit: str  # of gains and costs: "bp" or "price"
    cost: Cost | None
    has_memory: bool  # by the verdict
    cause: str | None  # one that could account for any gain

    def at_cost(self, amount: float | None) -> "Gains":
        """The same result with the user's cost in place of the file's own, if one is given."""
        return self if amount is None else replace(self, cost=Cost(float(amount), GIVEN))

    def is_clear(self, gain: Gain) -> bool:
        """Whether the gain stands out from chance. Without memory in the prices, none does."""
        return self.has_memory and gain.is_significant

    @property
    def reported(self) -> HoldingPeriod:
        """The horizon that the answer is about.

        Of the clear late gains, one above the cost comes first, and then the highest lower bound. Without any, it is
        that of the clearest gain at once, or else the next move.
        """
        if lasting := [holding for holding in self.holdings if self.is_clear(holding.late_gain)]:
            return max(
                lasting, key=lambda holding: (holding.late_gain.mean > self._cost, holding.late_gain.interval[0])
            )
        gaining = [holding for holding in self.holdings if self.is_clear(holding.gain)]
        return max(gaining, key=lambda holding: holding.gain.z, default=self.holdings[0])

    @property
    def _cost(self) -> float:
        return self.cost.amount if self.cost else 0.0

    @property
    def after_cost(self) -> Gain:
        """The reported late gain, less the cost if one is known."""
        return self.reported.late_gain.less(self._cost)

    @property
    def recent_after_cost(self) -> Gain:
        """The same, in the latest third of the calls."""
        return self.reported.recent_late_gain.less(self._cost)

    @property
    def first_recent_row(self) -> int:
        return int(self.rows[self.reported.first_recent_move])

    @property
    def sharpe(self) -> float | None:
        """The late gain's Sharpe ratio for a year, after the cost: z·(1 − cost/gain)/√years."""
        late, years = self.reported.late_gain, self.years.get(self.reported.moves)
        if not (years and self.is_clear(late) and late.mean > self._cost):
            return None
        return late.z * (1 - self._cost / late.mean) / math.sqrt(years)

    @property
    def sharpe_before_cost(self) -> float | None:
        return self.at_cost(0).sharpe

    @property
    def suspect(self) -> str | None:
        """Why a gain may not be there to be had. A higher cost must not clear it, so the cost has no part in this."""
        return self.cause or (TOO_GOOD if (self.sharpe_before_cost or 0) > HIGHEST_SHARPE else None)

    @property
    def worth(self) -> str:
        """The JSON's code for the first hurdle at which the gain falls, or "left" if it clears all."""
        at_once, late = self.reported.gain, self.reported.late_gain
        low, high = late.interval
        if not self.is_clear(late):
            if not self.is_clear(at_once):
                return "nothing"
            if late.mean < at_once.mean / 2:
                return "gone_when_late"
            return "below_cost" if high < self._cost else "unclear"
        if late.mean <= self._cost:
            return "below_cost"
        if low <= self._cost:
            return "unclear"
        return "suspect" if self.suspect else "left"

    def of_each_call(self) -> tuple[Floats, Floats]:
        """The gain and the late gain of each call that is reported. Their means are the reported figures."""
        holding = self.reported
        at_once = gain_of_each_call(holding, self.paid_in[holding.gain.net_of_drift], delay=0)
        return at_once, gain_of_each_call(holding, self.paid_in[holding.late_gain.net_of_drift], delay=1)


def history_for_calls(series: PriceSeries, evidence: Evidence) -> tuple[Returns, History] | None:
    """The latest moves, in basis points if they are returns. None with too few, or if they cannot be tested."""
    returns = returns_of(series, latest=MOST_MOVES)
    if evidence.untestable or len(returns.rows) < MOVES_FOR_CALLS:
        return None
    changes = np.copysign(np.maximum(np.abs(returns.changes), SMALLEST_CHANGE), returns.changes)
    return returns, history_of(BASIS_POINTS * changes if _in_fractions(series, returns, evidence) else changes)


def _in_fractions(series: PriceSeries, returns: Returns, evidence: Evidence) -> bool:
    """Whether the changes are shares of the price: log returns, or a file's own that are too small for per cent."""
    if series.reading.values != "returns":
        return returns.logarithmic
    daily = series.times is None or (evidence.timing.bar or 0) >= SECONDS_A_DAY
    return bool(np.median(np.abs(returns.changes)) < (TYPICAL_DAILY_FRACTION if daily else TYPICAL_INTRADAY_FRACTION))


def gains_of(series: PriceSeries, evidence: Evidence, returns: Returns, history: History, cost: Cost | None) -> Gains:
    holdings, times = holdings_of(history), series.times
    years = {}  # over which each horizon's calls were made
    if times is not None:
        for holding in holdings:
            first_time = times[returns.rows[first_call(holding.moves)]]
            years[holding.moves] = float((times[-1] - first_time) / YEAR)
    return Gains(
        holdings=holdings,
        spans={holding.moves: typical_span(returns.rows, times, holding.moves) for holding in holdings},
        years={moves: span for moves, span in years.items() if span > 0},
        rows=returns.rows,
        paid_in={True: history.residuals * history.scale, False: history.scaled * history.scale},
        unit="bp" if _in_fractions(series, returns, evidence) else "price",
        cost=cost,
        has_memory=evidence.checks.prices.found,
        cause=_cause_of_gain(series, evidence),
    )


def worth_of(series: PriceSeries, evidence: Evidence, quotes: Callable[[], Sequence[Quotes | None]]) -> Gains | None:
    """The gains alone, for a table of many series. The file's cost is looked for only where it can matter."""
    found = history_for_calls(series, evidence) if evidence.checks.prices.found else None
    if found is None:
        return None
    gains = gains_of(series, evidence, *found, cost=None)
    return (
        gains
        if gains.worth in ("nothing", "gone_when_late")
        else replace(gains, cost=cost_in_file(series, found[0], quotes()))
    )


def _cause_of_gain(series: PriceSeries, evidence: Evidence) -> str | None:
    """The cause that could account for any gain."""
    named = next((cause for cause in evidence.causes if cause in UNTRADEABLE), None)
    if named or series.unsampled is None or not evidence.checks.prices.found:
        return named
    # Sampling hides a smoothed price, and does not cure it.
    return "averaging" if "averaging" in examine(series.unsampled).causes else None
