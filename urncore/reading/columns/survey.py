"""What a table's sample shows about each column."""

import re
from collections.abc import Callable, Sequence
from itertools import islice

import numpy as np

from urncore.arrays import Floats
from urncore.errors import InputError, Preview, Question
from urncore.prices.events import States
from urncore.prices.moves import is_daily
from urncore.prices.quality import scatters_around_zero
from urncore.reading.cells.arrow import texts
from urncore.reading.cells.fractions import fraction_style
from urncore.reading.cells.kinds import Kind, common_kind
from urncore.reading.cells.numbers import are_plain, evident_mark, is_missing, read_number
from urncore.reading.cells.stamps import Stamps
from urncore.reading.cells.times import read_stamps
from urncore.reading.columns import behaviour
from urncore.reading.names import (
    PREFERENCE,
    PRICE_ROLES,
    Role,
    may_be_a_ticker,
    names_an_indicator,
    role_of,
    role_without_unit,
    states_of,
)
from urncore.reading.options import NO_COLUMN
from urncore.reading.table import HEAD_ROWS, SPOT_ROWS, Table
from urncore.reading.vendors import LAYOUTS, UNDEFINED_PRICES
from urncore.threads import cached_property

MAX_TOTAL_SAMPLE = 100_000
MOST_UNNAMED = 4  # columns, in a table about one fund
MOST_PREVIEWS = 60
FEWEST_JUDGED = 20  # rows, however wide the table


def given_columns(table: Table, name: str) -> tuple[int, ...]:
    """The columns that an option names: one, several joined as in "Date+Time", or none."""
    if name == NO_COLUMN and name not in table.names:
        return ()
    parts = [name] if name in table.names else str(name).split("+")
    return tuple(table.find(part) for part in parts)


def _judged_rows(table: Table) -> Sequence[Sequence[str]]:
    """The table's sample, or only its two ends if the table is very wide."""
    rows, most = table.sample, max(FEWEST_JUDGED, MAX_TOTAL_SAMPLE // len(table.names))
    if len(rows) <= most:
        return rows
    return [*rows[: most // 2], *rows[-most // 2 :]]


class Survey:
    """The sampled cells of each column, with their kind, and the role that the column's name gives it."""

    def __init__(self, table: Table) -> None:
        self.table = table
        rows = _judged_rows(table)
        self.n_rows = len(rows)
        self.cells = [[row[column] for row in rows] for column in range(len(table.names))]
        self.kinds = [common_kind(cells) for cells in self.cells]
        self.numeric = [column for column, kind in enumerate(self.kinds) if kind is Kind.NUMBER]
        self.names = self._meaningful_names()
        self.roles = [role_of(name) if name else None for name in self.names]
        self._values: dict[int, Floats] = {}
        self._answers: dict[tuple[object, int], bool] = {}
        self._daily: dict[tuple[int, ...], bool] = {}
        self._by_role: dict[Role | None, list[int]] = {}
        self._set_roles_without_units()
        self.tickers = self._misleading_tickers()
        self.like_payouts = self._columns_like_payouts()
        self.companions = self.like_payouts | self._accumulated_nav()  # of the price, and no instruments
        for column in self.numeric:
            if column in self.tickers:
                self.roles[column] = None
            if column in self.companions:
                self.roles[column] = Role.OTHER
            self._by_role.setdefault(self.roles[column], []).append(column)

    def _meaningful_names(self) -> list[str]:
        """What each column is called, by the file or by its vendor; empty if by neither."""
        if self.table.has_header:
            return ["" if name == f"column {place}" else name for place, name in enumerate(self.table.names, 1)]
        known = self._known_layout()
        return known + [""] * (len(self.cells) - len(known))

    def _set_roles_without_units(self) -> None:
        """Where no column is plainly named as a price, "Price (ct/kWh)" is, unless its values are changes."""
        if any(self.roles[column] in PREFERENCE for column in self.numeric):
            return
        for column in self.numeric:
            if self.roles[column] in (Role.OTHER, Role.RETURN):
                role, values = role_without_unit(self.names[column]), self.values(column)
                if role in PREFERENCE and not scatters_around_zero(values[np.isfinite(values)]):
                    self.roles[column] = role

    def _columns_like_payouts(self) -> set[int]:
        """Columns whose names say nothing, and which hold small amounts now and then beside the table's one price."""
        unnamed = [column for column in self.numeric if self.roles[column] in (None, Role.VALUE)]
        if not self.table.has_header or len(unnamed) > MOST_UNNAMED:
            return set()
        sparse = {column for column in unnamed if behaviour.is_sparse(self.values(column))}
        if not sparse:
            return set()
        named = [column for column in self.numeric if self.roles[column] in PREFERENCE]
        prices = named[:1] or [column for column in unnamed if column not in sparse and self.moves_like_a_price(column)]
        if len(prices) != 1:
            return set()
        return {column for column in sparse if behaviour.are_small_beside(self.values(column), self.values(prices[0]))}

    def _accumulated_nav(self) -> set[int]:
        """The one column that is named as having its payouts added back, beside a plain NAV or price."""
        prices = [column for column in self.numeric if self.roles[column] in (Role.VALUE, *PREFERENCE)]
        found = {c for c in prices if self.roles[c] is Role.VALUE and states_of(self.names[c]) is States.ADJUSTED}
        return found if len(found) == 1 < len(prices) else set()

    def n_distinct(self, column: int) -> int:
        return len(set(self.cells[column]))

    def _misleading_tickers(self) -> set[int]:
        """Columns such as C, BP, T and HR in a sheet of stocks, whose names are no close, bid, time or hour there.

        Each wanders. One that is named like a price also has no other side, such as an open, and has peers beside it.
        """
        suspects = {column for column in self.numeric if self._may_be_a_stock(column)}
        if not suspects:
            return set()
        named_as_prices = {column for column in self.numeric if self.roles[column] in PRICE_ROLES}
        loners = {column for column in suspects if not self._moves_with_any(column, named_as_prices - {column})}
        if self._is_a_sheet_of_stocks(loners):
            return loners | (suspects - named_as_prices)
        # Elsewhere, only a time or an hour with decimals is surely none.
        return {column for column in suspects - named_as_prices if not behaviour.is_whole(self.values(column))}

    def _may_be_a_stock(self, column: int) -> bool:
        if not may_be_a_ticker(self.names[column].upper()) or not self.moves_like_a_price(column):
            return False
        return not behaviour.direction(self.values(column), stray=0.25)

    def _moves_with_any(self, column: int, others: set[int]) -> bool:
        return any(behaviour.move_together(self.values(column), self.values(other)) for other in others)

    def _is_a_sheet_of_stocks(self, loners: set[int]) -> bool:
        """Whether these columns and their peers, such as AAPL and MSFT, are enough to make one."""
        # Feeds name their fields in small letters, as in "t,c,vw", so those need more company.
        needed = 2 if all(self.names[column].isupper() for column in loners) else 3
        others = (c for c in self.numeric if self.roles[c] in (None, Role.VALUE) and c not in loners)
        peers = (c for c in others if self.moves_like_a_price(c) and not names_an_indicator(self.names[c]))
        return len(loners) + len(list(islice(peers, needed))) >= needed

    def moves_like_a_price(self, column: int) -> bool:
        """Whether the column wanders, and is no flag or counter."""
        counts = (behaviour.is_flag, behaviour.is_counter, behaviour.is_sequence_number)
        return self.passes(behaviour.wanders, column) and not any(self.passes(test, column) for test in counts)

    def _known_layout(self) -> list[str]:
        """The columns' names in the first vendor's layout that every cell fits, with no further numbers beside it."""
        for layout in LAYOUTS.values():
            if len(self.cells) < len(layout) or any(column >= len(layout) for column in self.numeric):
                continue
            columns = zip(layout.values(), self.cells, strict=False)
            if all(re.fullmatch(pattern, cell) for pattern, cells in columns for cell in cells):
                return list(layout)
        return []

    @cached_property
    def mark(self) -> str | None:
        """The decimal mark that the table as a whole shows, if it shows one."""
        if self.table.typed:
            return "point"
        return evident_mark([cell for column in self.numeric for cell in self.cells[column][:50]])

    def values(self, column: int) -> Floats:
        """The column's sampled numbers, with NaN for other cells and for a vendor's stand-in for no price."""
        if column not in self._values:
            values = self._read(self.cells[column])
            self._values[column] = np.where(np.abs(values) < min(UNDEFINED_PRICES), values, np.nan)
        return self._values[column]

    def _read(self, cells: list[str]) -> Floats:
        """A column's sampled cells as numbers, with NaN for those that are none."""
        if are_plain(cells) and self.mark != "comma":
            return np.array([cell or "nan" for cell in cells], float)
        mark = fraction_style(cells) or evident_mark(cells) or self.mark or "point"
        return np.array([read_number(cell, mark) for cell in cells])

    def passes(self, test: Callable[[Floats], bool], column: int) -> bool:
        """One of the tests in `behaviour`, remembered: a wide table is asked the same thing several times."""
        if (test, column) not in self._answers:
            self._answers[test, column] = test(self.values(column))
        return self._answers[test, column]

    def question(self, text: str, columns: Sequence[int], time: tuple[int, ...]) -> Question:
        """Asks which of these columns is the price. The previews' values run oldest first."""
        newest_first = bool(time) and behaviour.direction(self.stamps(time).values, stray=0.2) < 0
        step = -1 if newest_first else 1
        previews = []
        for column in columns[:MOST_PREVIEWS]:
            filled = [cell for cell in self.cells[column][::step] if not is_missing(cell)]
            previews.append(Preview(tuple(filled[:3]), tuple(self._one_run(column)[::step].tolist())))
        return Question(text, "price_column", [self.table.names[column] for column in columns], previews)

    def _one_run(self, column: int) -> Floats:
        """A run of neighbouring values, because the joins between parts of the sample would look like leaps."""
        values = self.values(column)
        thinned = len(values) < len(self.table.sample)
        # The sample starts with the file's first rows and ends with its last. Between them are rows from far apart.
        from_the_top = len(values) // 2 if thinned else len(values)
        head, tail = values[: min(HEAD_ROWS - 50, from_the_top)], values[-SPOT_ROWS:]
        run = head if np.isfinite(head).any() else tail
        return run[np.isfinite(run)]

    def columns_with_role(self, role: Role | None) -> list[int]:
        """The columns of numbers with this role."""
        return [*self._by_role.get(role, ())]

    def stamps(self, time: tuple[int, ...]) -> Stamps:
        """The sampled times in these columns."""
        return read_stamps([[texts(self.cells[column])] for column in time], [self.names[c] for c in time], "auto")

    def are_days(self, time: tuple[int, ...]) -> bool:
        """Whether these columns hold dates, a day or more apart. It is remembered, as each instrument asks."""
        if time and time not in self._daily:
            stamps = self.stamps(time)
            self._daily[time] = stamps.kind == "dated" and is_daily(stamps.values)
        return self._daily.get(time, False)

    def stamps_if_readable(self, column: int) -> Stamps | None:
        """The sampled times, or None. For a column that may never be used, and so must not stop the reading."""
        try:
            return self.stamps((column,))
        except InputError:
            return None
