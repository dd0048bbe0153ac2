"""What the stages of reading work on."""

from dataclasses import dataclass, replace
from enum import IntEnum

import numpy as np

from urncore.arrays import Floats, Ints, Mask
from urncore.errors import quote
from urncore.prices.events import EventColumn, Strays
from urncore.prices.notes import Note
from urncore.prices.quotes import Quotes
from urncore.prices.skipped import Skipped
from urncore.reading.cells.labels import Labels
from urncore.reading.cells.stamps import Stamps
from urncore.reading.columns.choice import Columns
from urncore.reading.options import SeriesOptions
from urncore.reading.table import Table


class Fault(IntEnum):
    """Why a row cannot be used, as far as its cells show."""

    NONE = 0
    BLANK = 1
    NOT_A_NUMBER = 2
    SUMMARY = 3


@dataclass
class Rows:
    """The rows still in use, and what has been learned of them.

    Unlike a result, this is changed in place: an array can be 400 MB, so only one at a time is ever copied.
    """

    table: Table
    columns: Columns
    options: SeriesOptions
    lines: Ints
    sides: list[Floats]  # the price, or the bid and the ask; NaN where there is none
    stamps: Stamps | None
    ids: list[Floats]
    labels: dict[int, Labels]  # by column
    stated: dict[int, EventColumn]  # likewise
    faults: Ints
    parts: Labels | None  # of several files: the one that each row is from
    skipped: list[Skipped]
    notes: list[Note]
    price_name: str
    quoted: bool
    decimal: str  # the prices' mark
    symbol_columns: tuple[int, ...] = ()
    symbol: str | None = None
    symbols: tuple[str, ...] = ()
    order: str = "oldest_first"
    values: str = "prices"
    time_zone: str | None = None
    by_side: bool = False  # each row held a bid or an ask
    strays: tuple[Strays, ...] = ()  # found last, once the rows are final
    quotes: Quotes | None = None
    in_turn: bool = False  # the symbol columns name contracts that follow one another
    unlike_prices: bool = False
    quantity: bool = False  # plainly no price, such as a volume

    @property
    def priced(self) -> Mask:
        """Which rows have a price, or at least one side of a quote."""
        known = ~np.isnan(self.sides[0])
        return known if len(self.sides) == 1 else known | ~np.isnan(self.sides[1])

    def sharing(self) -> "Rows":
        """Another record of the same arrays. Once `take` has given it its own, the stages can run on it."""
        return replace(self, sides=[*self.sides], ids=[*self.ids], skipped=[*self.skipped], notes=[*self.notes])

    def name(self, column: int) -> str:
        return quote(self.table.names[column])

    def keep(self, rows: Mask, reason: str | None = None) -> None:
        """Keeps only these rows, and records why the others went.

        Blank lines are no rows, and so are never counted among those left out.
        """
        if rows.all():
            return
        if reason:
            self.skipped += Skipped.at(reason, self.lines[~rows & (self.faults != Fault.BLANK)])
        self.take(rows)

    def take(self, rows: Mask | Ints | slice) -> None:
        """Narrows or reorders every array to these rows."""
        self.lines, self.faults = self.lines[rows], self.faults[rows]
        for arrays in (self.sides, self.ids):
            for index in range(len(arrays)):
                arrays[index] = arrays[index][rows]
        self.labels = {column: each.at(rows) for column, each in self.labels.items()}
        self.stated = {column: replace(each, values=each.values[rows]) for column, each in self.stated.items()}
        if self.parts:
            self.parts = self.parts.at(rows)
        if self.stamps:
            self.stamps = self.stamps.at(rows)
