"""The contest for volatility on one series, and its forecast of the next block in prices."""

from dataclasses import dataclass, replace

import numpy as np

from urncore.arrays import Floats, Ints
from urncore.inference.forecast.clustering import clusters
from urncore.inference.forecast.rolling_kappa import BLOCKS_NEEDED, first_block
from urncore.inference.forecast.scores import ModelScore, best_of, clearly_ahead, clearly_positive
from urncore.inference.forecast.volatility import (
    BLOCKWISE,
    CONSTANT,
    CONTESTANTS,
    RIVALS,
    Z_90,
    VolatilityContest,
    run_contest,
)
from urncore.inference.kappa.paper_fit import MIN_BLOCKS
from urncore.prices.moves import Span, typical_span
from urncore.prices.returns import returns_of
from urncore.prices.series import PriceSeries
from urncore.threads import cached_property

WIDEST_RETURN = 100  # keeps a range finite
# Standard errors for a win at a shorter N: 2.5% one-sided, shared among three models at each of four lengths.
LEAD_OF_SEVERAL = 2.87
MOSTLY = 0.6  # of a gain. A constant on whole blocks that gains this share accounts for it
ENOUGH_BLOCKS = 2000  # with as many, a contest without a winner is not short of data


@dataclass(frozen=True)
class ShorterBlock:
    n_steps: int
    best_model: str


@dataclass(frozen=True)
class Volatility:
    series: PriceSeries
    contest: VolatilityContest
    in_returns: bool  # log returns, and not price changes
    rows: Ints  # the price at which each predicted block ends
    span: Span  # of a typical block
    unpriced: Ints  # the rows at or below zero that were passed over
    clusters: bool
    shorter: ShorterBlock | None  # where the contest is too short: an N at which a model wins

    @cached_property
    def records(self) -> dict[str, ModelScore]:
        return {model: self.contest.record(model) for model in (CONSTANT, BLOCKWISE, *CONTESTANTS)}

    @property
    def best_model(self) -> str | None:
        return best_of({model: self.records[model] for model in CONTESTANTS})

    @property
    def gains_mostly_by_scale(self) -> bool:
        """Whether a constant measured on whole blocks gains most of what the best model does."""
        best = self.best_model
        return best is not None and self.records[BLOCKWISE].gain >= MOSTLY * self.records[best].gain

    @property
    def winners(self) -> list[str]:
        """The best model, and then each that it does not clearly beat. Empty where a constant does as well."""
        best = self.best_model
        if best is None or (self.gains_mostly_by_scale and not any(map(self.beats_whole_blocks, CONTESTANTS))):
            return []
        others = sorted(set(CONTESTANTS) - {best}, key=lambda model: (-self.records[model].gain, model))
        return [best, *(model for model in others if not clearly_positive(self.contest.gains(best, over=model)))]

    @property
    def too_short(self) -> bool:
        """Whether there is something to forecast, and too few blocks for any model to prove that it does."""
        return self.clusters and self.best_model is None and len(self.rows) < ENOUGH_BLOCKS

    def beats_whole_blocks(self, model: str) -> bool:
        return self.records[model].ahead and clearly_ahead(self.contest.gains(model, over=BLOCKWISE))

    @property
    def paper_claim(self) -> str:
        """ "supported" if the urn beats both constants, and "scale_only" if only that measured on single moves."""
        if self.beats_whole_blocks("urn"):
            return "supported"
        return "scale_only" if self.records["urn"].ahead else "not_supported"

    @property
    def leader(self) -> str:
        """The model with the highest gain, of all five."""
        return max(self.records, key=lambda model: self.records[model].gain)

    @property
    def range_model(self) -> str:
        """The model that gives the next block's range: the leader, if volatility clusters.

        If it is steady, most leads are chance, and would let a few rows change the range by a quarter. So each gain
        counts less its error, and EWMA or GARCH, which have no spells to follow, must be clearly ahead.
        """
        if self.clusters:
            return self.leader
        records = {model: each for model, each in self.records.items() if model not in RIVALS or each.ahead}
        return max(records, key=lambda model: records[model].gain - records[model].standard_error)

    @property
    def of_returns(self) -> bool:
        """Whether the file holds returns. The level of their running sum means nothing, so ranges start from 0."""
        return self.series.reading.values == "returns"

    @property
    def start(self) -> float:
        return 0.0 if self.of_returns else float(self.series.prices[-1])

    @property
    def range_90(self) -> list[float]:
        return [float(edge[-1]) for edge in self.fan(np.array([self.span.moves], float), Z_90)]

    def fan(self, ahead: Floats, z: float) -> tuple[Floats, Floats]:
        """The prices `z` standard deviations either side of the last, so many moves ahead, up to a whole block."""
        width, last = z * self.contest.spread_ahead(self.range_model, ahead), self.start
        if not self.in_returns:
            return last - width, last + width
        factor = np.exp(np.minimum(width, WIDEST_RETURN))
        return last / factor, last * factor


def contest_volatility(series: PriceSeries, n_steps: int, window: int) -> Volatility | None:
    """The contest, or None with too few moves. A block is N whole moves, so that split jumps cannot flatter the urn."""
    returns = returns_of(series)
    first = first_block(len(returns.rows), n_steps) * n_steps
    changes, rows = returns.changes[first:], returns.rows[first:]
    if len(rows) < BLOCKS_NEEDED * n_steps:
        return None
    found = Volatility(
        series=series,
        contest=run_contest(changes, n_steps, window),
        in_returns=returns.logarithmic,
        rows=rows[n_steps - 1 :: n_steps][MIN_BLOCKS:],
        span=typical_span(rows, series.times, n_steps),
        unpriced=returns.unpriced,
        clusters=clusters(changes),
        shorter=None,
    )
    return replace(found, shorter=_shorter_block(changes, n_steps, window)) if found.too_short else found


def _shorter_block(changes: Floats, n_steps: int, window: int) -> ShorterBlock | None:
    """The longest of three shorter blocks at which a model beats both constants, allowing for having tried several."""
    for length in sorted({n_steps // 2, n_steps // 4, 2} - {0, 1, n_steps}, reverse=True):
        contest = run_contest(changes, length, window)
        records = {model: contest.record(model) for model in CONTESTANTS}
        best = best_of(records)
        if best is None or records[best].gain <= LEAD_OF_SEVERAL * records[best].standard_error:
            continue
        if clearly_positive(contest.gains(best, over=BLOCKWISE)):
            return ShorterBlock(length, best)
    return None
