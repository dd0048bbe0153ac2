"""Decides from a table's sample which columns hold the time, the price and the symbol."""

import re
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pyarrow as pa

from urncore.arrays import Floats
from urncore.errors import InputError, Question, listing, quote
from urncore.prices import behaviour
from urncore.prices.cells import Kind, common_kind
from urncore.prices.limits import MAX_PRICE
from urncore.prices.names import PREFERENCE, PRICE_ROLES, Role, groups_in, role_of, words_in
from urncore.prices.numbers import evident_mark, read_number
from urncore.prices.options import MID, NO_COLUMN, SeriesOptions
from urncore.prices.symbols import separates_instruments
from urncore.prices.table import Table
from urncore.prices.times import CLOCK_UNITS, DATE_PARTS, Stamps, from_numbers, read_stamps

MAX_TOTAL_SAMPLE = 100_000


@dataclass(frozen=True)
class Columns:
    price: tuple[int, ...]  # one column, or the bid and the ask
    time: tuple[int, ...]  # the date first, then any parts of the time of day
    symbol: int | None
    sequence: int | None  # a trade id, which orders rows of equal time
    mark: str | None  # the decimal mark that the table as a whole shows
    notes: tuple[str, ...] = ()


def choose_columns(table: Table, options: SeriesOptions) -> Columns:
    survey = Survey(table)
    time = survey.time_columns() if options.time_column is None else _given(table, options.time_column)
    named = survey.named_prices(time, options.symbol) if options.price_column is None else None
    price = named or (
        survey.behaving_prices(time) if options.price_column is None else survey.given_prices(options.price_column)
    )
    if options.time_column is None and set(time) & set(price):
        time = ()
    given = None if options.symbol_column is None else _given(table, options.symbol_column)
    symbol = survey.symbol_column(price[0], time) if given is None else next(iter(given), None)
    sequence = next((c for c in survey.having(Role.ID) if "id" in "".join(words_in(table.names[c]))), None)
    notes = []
    if not named and options.price_column is None and len(survey.numeric) > 1:
        notes.append(
            f"No column is named as the price, so {quote(price_label(table, price))} was chosen by how it moves."
        )
    if not time and options.time_column is None and Role.TIME in survey.roles:
        name = quote(table.names[survey.roles.index(Role.TIME)])
        notes.append(f"The times in {name} could not be read, so the rows are taken to be oldest first.")
    return Columns(price, time, symbol, sequence, survey.mark, tuple(notes))


def price_label(table: Table, price: tuple[int, ...]) -> str:
    return ("mid of " if len(price) > 1 else "") + " and ".join(table.names[column] for column in price)


def _given(table: Table, name: str) -> tuple[int, ...]:
    if name == NO_COLUMN and name not in table.names:
        return ()
    parts = [name] if name in table.names else str(name).split("+")
    return tuple(table.find(part) for part in parts)


class Survey:
    """What the sample shows about each column."""

    def __init__(self, table: Table) -> None:
        self.table = table
        # A very wide table is judged on fewer rows.
        rows = table.sample[: max(20, MAX_TOTAL_SAMPLE // len(table.names))]
        self.cells = [[row[column] for row in rows] for column in range(len(table.names))]
        self.kinds = [common_kind(cells) for cells in self.cells]
        self.roles = [role_of(name) if table.has_header and name != f"column {i}" else None
                      for i, name in enumerate(table.names, 1)]  # fmt: skip
        self.numeric = [column for column, kind in enumerate(self.kinds) if kind is Kind.NUMBER]
        self._values: dict[int, Floats] = {}

    @cached_property
    def mark(self) -> str | None:
        if self.table.typed:
            return "point"
        return evident_mark(cell for column in self.numeric for cell in self.cells[column][:50])

    def values(self, column: int) -> Floats:
        if column not in self._values:
            mark = evident_mark(self.cells[column]) or self.mark or "point"
            values = np.array([read_number(cell, mark) for cell in self.cells[column]])
            self._values[column] = np.where(np.abs(values) < MAX_PRICE, values, np.nan)
        return self._values[column]

    def having(self, role: Role | None) -> list[int]:
        return [column for column in self.numeric if self.roles[column] is role]

    def stamps(self, time: tuple[int, ...]) -> Stamps:
        texts = [pa.chunked_array([self.cells[column]], pa.string()) for column in time]
        return read_stamps(texts, [self.table.names[column] for column in time], "auto")

    def time_columns(self) -> tuple[int, ...]:
        numbered = {self.table.names[column].lower(): column for column in self.numeric}
        parts = [numbered[name] for name in CLOCK_UNITS if name in numbered]
        if "year" in numbered and "month" in numbered and Kind.TIME not in self.kinds:
            return (*(numbered[name] for name in DATE_PARTS if name in numbered), *parts)
        found: dict[int, Stamps] = {}
        for column, (kind, role) in enumerate(zip(self.kinds, self.roles, strict=True)):
            if kind is Kind.TIME or (kind is Kind.NUMBER and role is Role.TIME):
                found[column] = self.stamps((column,))
            elif kind is Kind.NUMBER and role in (None, Role.ID) and self._is_unnamed_time(column):
                found[column] = from_numbers(self.values(column), "")
        if not found:
            return ()
        main = max(found, key=lambda column: self._time_rank(column, found[column]))
        stamps = found.pop(main)
        if stamps.kind != "dated" or np.any(np.nan_to_num(stamps.values) % 86_400e6):
            return (main,)
        clocks = [c for c in found if found[c].kind == "clock" or words_in(self.table.names[c]) == ["time"]]
        return (main, *(clocks[:1] or parts))

    def _is_unnamed_time(self, column: int) -> bool:
        values = self.values(column)
        if len(self.numeric) == 1 or from_numbers(values, "").kind != "dated":
            return False
        size, steps = np.nanmedian(np.abs(values)), np.abs(behaviour.changes(values))
        if not len(steps):
            return bool(size > 1e7)
        if size < 1e5:  # a serial date, or a price that happens to be that large
            return column == 0 and behaviour.direction(values) != 0 and len(steps) >= 10 and 1 <= np.median(steps) <= 31
        if 1e8 < size < 1e10 and np.mean(steps == 1) > 0.95 and self.roles[column] is Role.ID:
            return False
        return behaviour.direction(values) != 0 or np.mean(steps < 1e-3 * size) > 0.9

    def _time_rank(self, column: int, stamps: Stamps) -> tuple[bool, ...]:
        """Prefers the time of the row to an expiry or a settlement date, and a date to an id of the same size."""
        known = stamps.values[~np.isnan(stamps.values)]
        words = set(words_in(self.table.names[column]))
        incidental = any(
            word.startswith(("exp", "matur", "settle", "deliver", "realtime", "contract")) for word in words
        )
        written = self.kinds[column] is Kind.TIME or self.roles[column] is Role.TIME
        precise = written or np.nanmedian(self.values(column)) > 1e11
        return (
            not incidental,
            stamps.kind == "dated",
            written,
            len(np.unique(known)) > 1,
            bool(precise),
            bool(np.any(known % 86_400e6)),
            self.kinds[column] is Kind.TIME,
        )

    def quotes(self) -> tuple[int, int] | None:
        bids, asks = self.having(Role.BID), self.having(Role.ASK)
        return (self._best_side(bids), self._best_side(asks)) if bids and asks else None

    def _best_side(self, columns: list[int]) -> int:
        """A bar's close, or else the first level of a book."""
        return max(columns, key=lambda column: "close" in groups_in(self.table.names[column]))

    def given_prices(self, name: str) -> tuple[int, ...]:
        if name == MID and MID not in (known.lower() for known in self.table.names):
            pair = self.quotes() or behaviour.find_quotes(self._wandering(()))
            if pair is None:
                raise InputError("No bid and ask columns were found. Name the two, joined by a plus sign: Bid+Ask.")
            return pair
        columns = _given(self.table, name)
        if len(columns) not in (1, 2):
            raise InputError(f"The price is one column, or a bid and an ask. Choose from: {listing(self.table.names)}.")
        return columns

    def named_prices(self, time: tuple[int, ...], symbol: str | None) -> tuple[int, ...] | None:
        quotes = self.quotes()
        for role in PREFERENCE:
            found = self.having(role)
            if quotes and role is Role.BID:
                return quotes
            if quotes:  # quote files carry a last price that is empty or zero on most rows
                found = [column for column in found if np.mean(np.nan_to_num(self.values(column)) != 0) > 0.5]
            if found:
                return (self._only(found, symbol),)
        for column, named in enumerate(self.roles):
            if named in (Role.CLOSE, Role.PRICE) and column not in time and self.kinds[column] is not Kind.TIME:
                example = next((f"such as {quote(cell)}" for cell in self.cells[column] if cell), "that are empty")
                problem = f"The column {quote(self.table.names[column])} has cells {example} and not prices."
                others = [self.table.names[other] for other in self.numeric if other not in time]
                if others:
                    raise Question(f"{problem} Is the price in another column?", "price_column", others)
                raise InputError(f"{problem} Write them as plain numbers such as 1234.5.")
        return None

    def _only(self, columns: list[int], symbol: str | None) -> int:
        """The one that is meant among columns of equal standing."""
        names = {column: self.table.names[column] for column in columns}
        plain = [column for column in columns if len(words_in(names[column])) == 1 and names[column][-1] != ")"]
        of_symbol = [column for column in columns if symbol and symbol in re.split(r"[\s_]+", names[column])]
        for found in (columns, of_symbol, plain):
            twins = any(name.startswith(f"{names[found[0]]} (") for name in names.values()) if found else False
            if len(found) == 1 and not twins:
                return found[0]
        raise Question("Several columns could be the price. Which one?", "price_column", list(names.values()))

    def _wandering(self, time: tuple[int, ...]) -> dict[int, Floats]:
        free = {c: self.values(c) for c in self._unexplained(time) if not behaviour.is_flag(self.values(c))}
        # A counter is whole numbers that run one way.
        counters = [
            c for c, values in free.items() if behaviour.direction(values) and not np.any(np.nan_to_num(values) % 1)
        ]
        return {c: values for c, values in free.items() if c not in counters and behaviour.wanders(values)}

    def _unexplained(self, time: tuple[int, ...]) -> list[int]:
        return [c for c in self.numeric if c not in time and self.roles[c] in (None, Role.VALUE)]

    def behaving_prices(self, time: tuple[int, ...]) -> tuple[int, ...]:
        unexplained, wandering = self._unexplained(time), self._wandering(time)
        others = [column for column in self.numeric if column not in time]
        named = [column for column in others if self.roles[column] in PRICE_ROLES]
        if not others:
            raise InputError(
                f"No column holds prices: there are only {listing(self.table.names)}. "
                "Check that the export includes the price, written as plain numbers such as 1234.5."
            )
        if len(unexplained) == 1 and not named and (wandering or len(others) == 1 or self.table.has_header):
            return (unexplained[0],)
        if len(wandering) == 1 and not named:
            return tuple(wandering)
        if not self.table.has_header:
            running = behaviour.direction(self.stamps(time).values) if time else 0
            close = behaviour.find_close({column: self.values(column) for column in unexplained}, running)
            found = (close,) if close is not None else behaviour.find_quotes(wandering)
            if found:
                return found
        choices = [self.table.names[column] for column in others]
        raise Question("No column is clearly the price. Which one is it?", "price_column", choices)

    def symbol_column(self, price: int, time: tuple[int, ...]) -> int | None:
        free = [c for c, kind in enumerate(self.kinds) if c != price and c not in time and kind is not Kind.BLANK]
        named = [column for column in free if self.roles[column] is Role.SYMBOL]
        if named:
            return max(named, key=lambda column: (self.kinds[column] is Kind.TEXT, len(set(self.cells[column]))))
        labels = [c for c in free if self.kinds[c] is not Kind.NUMBER or self.roles[c] is Role.ID]
        labels = [column for column in labels if self.roles[column] is not Role.OTHER]
        if not labels:
            return None
        times = self.stamps(time).values if time else None
        return next((c for c in labels if separates_instruments(self.cells[c], self.values(price), times)), None)
