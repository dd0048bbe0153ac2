"""The contest for volatility on one series, and its forecast of the next block in prices."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from urncore.arrays import Floats, Ints, carried_forward
from urncore.inference.forecast.clustering import clusters
from urncore.inference.forecast.scores import Record, best_of, clearly_ahead
from urncore.inference.forecast.tick_contest import BLOCKS_NEEDED, first_block
from urncore.inference.forecast.volatility import BLOCKWISE, CONSTANT, CONTESTANTS, Z_90, VolatilityContest, run_contest
from urncore.inference.kappa.paper_fit import MIN_BLOCKS
from urncore.prices.moves import Span, find_moves, typical_span
from urncore.prices.series import PriceSeries
from urncore.prices.splits import Split, find_splits

WIDEST_RETURN = 100  # keeps a range finite
# So few prices at or below zero are an episode, such as oil's in April 2020, and not the nature of the series.
FEW_PRICES, FEW_SHARE = 3, 0.002
ENOUGH_BLOCKS = 2000  # with as many, a contest without a winner is not short of data


@dataclass(frozen=True)
class Volatility:
    series: PriceSeries
    contest: VolatilityContest
    in_returns: bool  # log returns, and not price changes
    rows: Ints  # the price at which each predicted block ends
    span: Span  # of a typical block
    splits: tuple[Split, ...]  # left out
    unpriced: Ints  # the rows at or below zero that were passed over
    clusters: bool
    shorter: int | None  # where the contest is too short: an N at which a model wins

    @cached_property
    def records(self) -> dict[str, Record]:
        return {model: self.contest.record(model) for model in (CONSTANT, BLOCKWISE, *CONTESTANTS)}

    @property
    def best_model(self) -> str | None:
        return best_of({model: self.records[model] for model in CONTESTANTS})

    @property
    def too_short(self) -> bool:
        """Whether there is something to forecast, and too few blocks for any model to prove that it does."""
        return self.clusters and self.best_model is None and len(self.rows) < ENOUGH_BLOCKS

    def beats_whole_blocks(self, model: str) -> bool:
        return self.records[model].ahead and clearly_ahead(self.contest.gains(model, over=BLOCKWISE))

    @property
    def paper_claim(self) -> str:
        return (
            "supported"
            if self.beats_whole_blocks("urn")
            else "scale_only"
            if self.records["urn"].ahead
            else "not_supported"
        )

    @property
    def leader(self) -> str:
        """The model that gives the next block's range: the best, or else the one with the highest gain."""
        return self.best_model or max((CONSTANT, *CONTESTANTS), key=lambda model: self.records[model].gain)

    @property
    def range_90(self) -> list[float]:
        return [float(edge[-1]) for edge in self.fan(np.array([self.span.moves], float), Z_90)]

    def fan(self, ahead: Floats, z: float) -> tuple[Floats, Floats]:
        """The prices `z` standard deviations either side of the last, so many moves ahead, up to a whole block."""
        width, last = z * self.contest.spread_ahead(self.leader, ahead), self.series.prices[-1]
        if not self.in_returns:
            return last - width, last + width
        factor = np.exp(np.minimum(width, WIDEST_RETURN))
        return last / factor, last * factor


def contest_volatility(series: PriceSeries, n_steps: int, window: int) -> Volatility | None:
    """None with too few moves. A block is N whole moves, so that splitting them into ticks cannot flatter the urn."""
    unpriced = _unpriced(series)
    in_returns = series.proportional or len(unpriced) > 0
    changes, rows = _changes(series, unpriced, in_returns, n_steps)
    if len(rows) < BLOCKS_NEEDED * n_steps:
        return None
    splits = find_splits(changes, rows, series.dates) if in_returns else []
    if splits:
        moves = [split.move for split in splits]
        changes, rows = np.delete(changes, moves), np.delete(rows, moves)
    ends, span = rows[n_steps - 1 :: n_steps][MIN_BLOCKS:], typical_span(rows, series.times, n_steps)
    contest = run_contest(changes, n_steps, window)
    found = Volatility(series, contest, in_returns, ends, span, tuple(splits), unpriced, clusters(changes), None)
    return replace(found, shorter=_shorter_block(changes, n_steps, window)) if found.too_short else found


def _unpriced(series: PriceSeries) -> Ints:
    """The few rows at or below zero that stand between a series and its returns, if they are few."""
    if series.proportional or series.reading.values != "prices" or series.prices[-1] <= 0:
        return np.empty(0, int)
    rows = np.flatnonzero(series.prices <= 0)
    return rows if len(rows) <= max(FEW_PRICES, FEW_SHARE * len(series.prices)) else rows[:0]


def _changes(series: PriceSeries, unpriced: Ints, in_returns: bool, n_steps: int) -> tuple[Floats, Ints]:
    """Each change that is used, and the row at which it ends."""
    prices = series.prices
    if len(unpriced):
        prices = carried_forward(np.where(prices > 0, prices, np.nan))
        prices = np.nan_to_num(prices, nan=prices[np.argmax(series.prices > 0)])
    moves = find_moves(prices, series.gaps, None if len(unpriced) else series.changing)
    used = slice(first_block(len(moves.rows), n_steps) * n_steps, None)
    rows = moves.rows[used]
    return np.log(prices[rows] / moves.before[used]) if in_returns else moves.changes[used], rows


def _shorter_block(changes: Floats, n_steps: int, window: int) -> int | None:
    """Found by holding the contest again, so that the offer is one that works."""
    for length in sorted({n_steps // 2, n_steps // 4, 2} - {0, 1, n_steps}, reverse=True):
        contest = run_contest(changes, length, window)
        if any(contest.record(model).ahead for model in CONTESTANTS):
            return length
    return None
