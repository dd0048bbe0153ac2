"""What a record adds to an instrument's prices: the columns that state it, and the account of what was set aside."""

from dataclasses import dataclass, replace
from enum import Enum, auto
from typing import Any

from numpy.typing import NDArray

from urncore.arrays import Floats, Ints, Mask, Times

# The JSON's codes.
ZERO_PRICES, BAD_PRINTS, STOCK_SPLIT = "zero_prices", "bad_prints", "stock_split"
DIVIDENDS, ROLLS, NO_VOLUME, MIXED_ROWS, LIMITS = "dividends", "rolls", "no_volume", "mixed_rows", "limits"


class States(Enum):
    """What a column beside the price states."""

    ADJUSTED = auto()  # an adjusted close, or an index of total returns
    TOTAL_RETURN = auto()
    FACTOR = auto()  # a split's ratio on its day, or a multiplier on every row
    PAYOUT = auto()
    LIKE_PAYOUT = auto()  # only its values say so
    CONTRACT = auto()
    VOLUME = auto()
    UPPER_LIMIT = auto()
    LOWER_LIMIT = auto()


@dataclass(frozen=True)
class EventColumn:
    states: States
    # For each row: a number, NaN where there is none; or a contract's code, −1 where there is none.
    values: NDArray[Any]


@dataclass(frozen=True)
class Strays:
    """Rows that some column marks, and whose prices stand off from the rest."""

    code: str
    rows: Mask
    detail: str = ""  # what marks them; it holds text from the user's file


@dataclass(frozen=True)
class SetAside:
    """Rows of one kind that were dropped, or at which a move was corrected."""

    code: str
    dropped: bool
    lines: Ints
    times: Times | None
    prices: Floats  # as the file has them
    detail: str = ""  # may hold text from the user's file

    @property
    def count(self) -> int:
        return len(self.lines)

    def at(self, rows: Mask) -> "SetAside":
        times = None if self.times is None else self.times[rows]
        return replace(self, lines=self.lines[rows], times=times, prices=self.prices[rows])
