"""One instrument's prices, oldest first, with an account of how they were read."""

from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from urncore.arrays import Floats, Ints, Mask, Times
from urncore.errors import InputError
from urncore.prices.clock.pauses import Pauses
from urncore.prices.events import EventColumn, SetAside, Strays
from urncore.prices.moves import Moves, changing_rows, find_moves
from urncore.prices.notes import Guess, Note
from urncore.prices.quotes import Quotes
from urncore.prices.skipped import Skipped
from urncore.threads import cached_property

COMBINATIONS = RATIO, DIFFERENCE = "ratio", "difference"
OWN_CLOCK = "the file's own clock"


@dataclass(frozen=True)
class UsedColumns:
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
    skipped: tuple[Skipped, ...]
    remarks: tuple[Note, ...]
    used: UsedColumns
    files: tuple[str, ...]  # the names of the files, members or sheets, where several were joined
    unlike_prices: bool = False  # the column's name or its values say that it holds something else
    quantity: bool = False  # it is plainly no price, such as a volume
    plain_closes: bool = False  # named as a close, a price or a NAV, with no column to state payouts or rolls
    zoned: bool = False  # the times are instants: in UTC, or with a zone
    time_zone: str | None = None  # "UTC" or the one that was asked for; None where the times are as the file has them

    @property
    def clock(self) -> str:
        """Such as "UTC", or "New York time"."""
        if self.time_zone is None:
            return OWN_CLOCK
        return (
            self.time_zone
            if "/" not in self.time_zone
            else f"{self.time_zone.rpartition('/')[2].replace('_', ' ')} time"
        )

    @property
    def notes(self) -> tuple[str, ...]:
        return tuple(remark.words for remark in self.remarks)

    @property
    def guesses(self) -> tuple[Guess, ...]:
        return tuple(remark for remark in self.remarks if isinstance(remark, Guess))


@dataclass(frozen=True)
class Pair:
    """What a ratio or a difference was made of."""

    names: tuple[str, str]  # they hold the user's text
    combine: str
    legs: tuple["PriceSeries", "PriceSeries"]  # each clean, and with a row for each of the pair's
    sample: str | None  # on which the legs met; None if on the rows of a table
    lost: tuple[int, int]  # the rows of each that found no partner

    @property
    def name(self) -> str:
        return (" − " if self.combine == DIFFERENCE else " / ").join(self.names)

    def at(self, rows: Mask | Ints) -> "Pair":
        return replace(self, legs=(self.legs[0].at(rows), self.legs[1].at(rows)))


@dataclass(frozen=True)
class PriceSeries:
    prices: Floats  # the file's own
    times: Times | None  # on `reading.clock`; on nominal days unless `reading.dated`
    lines: Ints
    reading: Reading
    pauses: Pauses = field(default_factory=Pauses)  # those across which a change is no move
    sample: str | None = None  # how it was sampled by the clock
    unsampled: "PriceSeries | None" = None
    quotes: Quotes | None = None  # where the prices are their mids
    parts: Ints | None = None  # each row's place in `reading.files`
    runs: Ints | None = None  # a number for each row; a change of price from one number to another is no move
    # What the reader found beside the prices, for the cleaning to go by.
    event_columns: tuple[EventColumn, ...] = ()
    strays: tuple[Strays, ...] = ()
    # What the cleaning made of that.
    factors: Floats | None = None  # each price times its factor is free of splits, dividends and rolls
    set_aside: tuple[SetAside, ...] = ()
    as_it_stands: "PriceSeries | None" = None  # under the same filters, where anything was set aside
    pair: Pair | None = None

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
    def adjusted(self) -> Floats:
        """The prices free of splits, dividends and rolls, in the terms of the last one."""
        return self.prices if self.factors is None else self.prices * (self.factors / self.factors[-1])

    @cached_property
    def changing(self) -> Ints:
        """The first row, and each at which the adjusted price changes."""
        return changing_rows(self.adjusted)

    @cached_property
    def proportional(self) -> bool:
        """Whether a change can be measured against the price, as a return."""
        return self.reading.values == "prices" and bool(self.prices.min() > 0)

    def moves(self, latest: int | None = None) -> Moves:
        """What every statistic sees: log changes of the adjusted prices, or differences if they are not proportional.

        That is all of them, or only so many of the `latest`.
        """
        rows = self.changing if latest is None else self.changing[-latest - 1 :]
        return find_moves(self.adjusted, rows, self.gaps, self.proportional)

    def before(self, rows: Ints) -> Floats:
        """The price before each of these rows, in that row's own terms: halved before a 2-for-1 split."""
        prices = self.prices[rows - 1]
        return prices if self.factors is None else prices * (self.factors[rows - 1] / self.factors[rows])

    def at(self, rows: Mask | Ints) -> "PriceSeries":
        """The series with only these rows."""

        def own(values: Any) -> Any:
            return None if values is None else values[rows]

        return replace(
            self,
            prices=self.prices[rows],
            times=own(self.times),
            lines=self.lines[rows],
            parts=own(self.parts),
            runs=own(self.runs),
            factors=own(self.factors),
            pair=self.pair.at(rows) if self.pair else None,
            event_columns=tuple(replace(column, values=column.values[rows]) for column in self.event_columns),
            strays=tuple(replace(kind, rows=kind.rows[rows]) for kind in self.strays),
        )

    def marking(self, code: str, rows: Mask | Ints, dropped: bool, detail: str = "") -> "PriceSeries":
        """The series with a record that these rows, or the moves that end at them, are set aside."""
        times = None if self.times is None else self.times[rows]
        record = SetAside(code, dropped, self.lines[rows], times, self.prices[rows], detail)
        return replace(self, set_aside=(*self.set_aside, record)) if record.count else self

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
