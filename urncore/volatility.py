"""The contest for volatility on one series, and its forecast of the next block in prices."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from urncore.arrays import Floats, Ints
from urncore.inference.backtest import BLOCKS_NEEDED, Record, best_of, first_block
from urncore.inference.contest import CONSTANT, CONTESTANTS, Z_90, Contest, run_contest
from urncore.inference.fits import MIN_BLOCKS
from urncore.prices.moves import Span, find_moves, typical_span
from urncore.prices.series import PriceSeries

WIDEST_RETURN = 100  # keeps a range finite


@dataclass(frozen=True)
class Volatility:
    series: PriceSeries
    contest: Contest  # in log returns if the series is proportional, and otherwise in price changes
    rows: Ints  # the price at which each predicted block ends
    span: Span  # of a typical block

    @cached_property
    def records(self) -> dict[str, Record]:
        return {model: self.contest.record(model) for model in (*CONTESTANTS, CONSTANT)}

    @property
    def best_model(self) -> str | None:
        return best_of(self.records)

    @property
    def leader(self) -> str:
        """The model that gives the next block's range: the best, or else the one with the highest gain."""
        return self.best_model or max(self.records, key=lambda model: self.records[model].gain)

    @property
    def range_90(self) -> list[float]:
        return [float(edge[-1]) for edge in self.fan(np.array([self.span.moves], float), Z_90)]

    def fan(self, ahead: Floats, z: float) -> tuple[Floats, Floats]:
        """The prices `z` standard deviations either side of the last, so many moves ahead, up to a whole block."""
        width, last = z * self.contest.spread_ahead(self.leader, ahead), self.series.prices[-1]
        if not self.series.proportional:
            return last - width, last + width
        factor = np.exp(np.minimum(width, WIDEST_RETURN))
        return last / factor, last * factor


def contest_volatility(series: PriceSeries, n_steps: int, window: int) -> Volatility | None:
    """None with too few moves. A block is N whole moves, so that splitting them into ticks cannot flatter the urn."""
    moves = find_moves(series.prices, series.gaps, series.changing)
    if len(moves.rows) < BLOCKS_NEEDED * n_steps:
        return None
    used = slice(first_block(len(moves.rows), n_steps) * n_steps, None)
    changes, rows = moves.changes[used], moves.rows[used]
    if series.proportional:
        changes = np.log(series.prices[rows] / moves.before[used])
    del moves
    ends = rows[n_steps - 1 :: n_steps][MIN_BLOCKS:]
    return Volatility(series, run_contest(changes, n_steps, window), ends, typical_span(rows, series.times, n_steps))
