"""Why a column cannot be tested at all: its values are not one instrument's prices."""

from enum import Enum, auto

from urncore.inference.verdict.checks import MOVES_FOR_VERDICT, can_be_tested
from urncore.prices.moves import Moves
from urncore.prices.quality import hops_between_levels, leaps_by_powers_of_ten, scatters_around_zero
from urncore.prices.series import PriceSeries


class Flaw(Enum):
    QUANTITY = auto()  # such as a volume
    LOST_POINTS = auto()  # a spreadsheet has dropped many of the decimal points
    MIXED = auto()  # several instruments share the column
    RETURNS = auto()  # read as prices
    ONLY_RISES = auto()
    ONLY_FALLS = auto()

    @property
    def one_way(self) -> bool:
        return self in (Flaw.ONLY_RISES, Flaw.ONLY_FALLS)


def flaw_of(series: PriceSeries, moves: Moves) -> Flaw | None:
    """The first that applies, if any."""
    if series.reading.quantity:
        return Flaw.QUANTITY
    levels = series.adjusted[moves.rows - 1]
    if leaps_by_powers_of_ten(levels):
        return Flaw.LOST_POINTS
    if hops_between_levels(levels):
        return Flaw.MIXED
    if series.reading.values == "prices" and not series.pair and scatters_around_zero(series.prices):
        return Flaw.RETURNS
    if len(moves.rows) >= MOVES_FOR_VERDICT and not can_be_tested(moves.changes):
        return Flaw.ONLY_RISES if moves.changes[0] > 0 else Flaw.ONLY_FALLS
    return None
