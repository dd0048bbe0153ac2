"""One instrument's prices, oldest first, with an account of how they were read."""

from dataclasses import dataclass, field, replace

import numpy as np

from urncore.arrays import Floats, Ints, Mask, Times
from urncore.errors import InputError
from urncore.prices.clock.pauses import Pauses
from urncore.prices.moves import changing_rows
from urncore.prices.notes import Guess, Note
from urncore.prices.quotes import Quotes
from urncore.prices.skipped import Skipped
from urncore.threads import cached_property


@dataclass(frozen=True)
class Mixing:
    """A column by which some rows seem to be of another kind."""

    column: str
    usual: tuple[str, ...]
    odd: tuple[str, ...]


@dataclass(frozen=True)
class Used:
    """The places of the table's columns that were read, counted from 0."""

    price: tuple[int, ...] = ()
    time: tuple[int, ...] = ()
    symbol: tuple[int, ...] = ()


@dataclass(frozen=True)
class Reading:
    """What was understood of the file."""

    description: str
    unit: str
    table: str | None
    tables: tuple[str, ...]
    price_column: str
    quoted: bool  # a bid, an ask, a mid or another quote, which does not bounce
    closing: bool  # named as a close, a last price or a settlement, and so not an average
    values: str  # "prices", or "returns" that have been added up
    time_column: str | None
    dated: bool
    date_order: str | None
    decimal: str
    symbol_column: str | None
    symbol: str | None
    symbols: tuple[str, ...]
    order: str
    mixing: Mixing | None
    skipped: tuple[Skipped, ...]
    remarks: tuple[Note, ...]
    used: Used
    files: tuple[str, ...]  # the names of the files, members or sheets, where several were joined
    unlike_prices: bool = False  # the column's name or its values say that it holds something else
    left_out: tuple[str, ...] = ()  # kinds of market event

    @property
    def notes(self) -> tuple[str, ...]:
        return tuple(remark.words for remark in self.remarks)

    @property
    def guesses(self) -> tuple[Guess, ...]:
        return tuple(remark for remark in self.remarks if isinstance(remark, Guess))


@dataclass(frozen=True)
class PriceSeries:
    prices: Floats
    times: Times | None  # in the file's own time zone; on nominal days unless `reading.dated`
    lines: Ints
    reading: Reading
    pauses: Pauses = field(default_factory=Pauses)  # those across which a change is no move
    sample: str | None = None  # how it was sampled by the clock
    unsampled: "PriceSeries | None" = None
    usual: Mask | None = None  # the rows of the usual kind, where `reading.mixing` found others
    quotes: Quotes | None = None  # where the prices are their mids
    parts: Ints | None = None  # each row's place in `reading.files`
    runs: Ints | None = None  # a number for each row; a change of price from one number to another is no move

    @property
    def dates(self) -> Times | None:
        return self.times if self.reading.dated else None

    @cached_property
    def gaps(self) -> Mask | None:
        """For each price after the first, whether the move to it is left out. None where no move is."""
        paused = self.pauses.within(self.times)
        if self.runs is None:
            return paused
        breaks = self.runs[1:] != self.runs[:-1]
        return breaks if paused is None else paused | breaks

    @cached_property
    def changing(self) -> Ints:
        """The first row, and each at which the price changes."""
        return changing_rows(self.prices)

    @cached_property
    def proportional(self) -> bool:
        """Whether a change can be measured against the price, as a return."""
        return self.reading.values == "prices" and bool(self.prices.min() > 0)

    def at(self, rows: Mask | Ints) -> "PriceSeries":
        """The series with only these rows."""
        times = None if self.times is None else self.times[rows]
        usual = None if self.usual is None else self.usual[rows]
        parts = None if self.parts is None else self.parts[rows]
        runs = None if self.runs is None else self.runs[rows]
        prices, lines = self.prices[rows], self.lines[rows]
        return replace(self, prices=prices, times=times, lines=lines, usual=usual, parts=parts, runs=runs)

    def keep(self, rows: Mask, reason: str) -> "PriceSeries":
        """The series with only these rows, and a record of why the others went."""
        reading = replace(self.reading, skipped=self.reading.skipped + Skipped.at(reason, self.lines[~rows]))
        return replace(self.at(rows), reading=reading)

    def without_moves_to(self, rows: Mask) -> "PriceSeries":
        """The series in which the change that ends at each of these rows is no move."""
        starts = rows if self.runs is None else rows | np.append(False, self.runs[1:] != self.runs[:-1])
        return replace(self, runs=np.cumsum(starts, dtype=np.int32))

    def noting(self, note: Note) -> "PriceSeries":
        return replace(self, reading=replace(self.reading, remarks=(*self.reading.remarks, note)))

    def filter_for(self, first: int, last: int) -> dict[str, str]:
        """The options that keep only these rows. There are none for joined files without dates."""
        if self.dates is not None:
            start, end = np.datetime_as_string(self.dates[[first, last]], "auto").tolist()
            return {"start": start, "end": end}
        steps, ends = np.diff(self.lines), sorted(self.lines[[first, last]])
        return {"lines": f"{ends[0]}-{ends[1]}"} if (steps > 0).all() or (steps < 0).all() else {}

    def require_times(self, purpose: str, dated: bool = False) -> Times:
        if self.times is None or (dated and not self.reading.dated):
            raise InputError(
                f"{purpose} needs {'dates' if dated else 'dates or times'}, and none were found. "
                "Choose a time column, or turn the option off."
            )
        return self.times
