"""A table's instruments, and the way to each one's prices. Fit, Compare and the quotes all come here."""

from collections.abc import Callable
from dataclasses import replace
from functools import cache, partial

import numpy as np

from urncore.errors import InputError, Question, listing, quote
from urncore.prices.events import States
from urncore.prices.notes import Guess, Note
from urncore.prices.quotes import Quotes
from urncore.prices.series import PriceSeries
from urncore.reading.cells.numbers import number_parse
from urncore.reading.cells.times import read_stamps, time_parse
from urncore.reading.columns import behaviour
from urncore.reading.columns.choice import Columns, choose_columns
from urncore.reading.columns.codes import find_events
from urncore.reading.columns.events import event_columns, stating_columns
from urncore.reading.columns.price import (
    given_prices,
    named_quotes,
    other_series,
    price_label,
    wandering_columns,
)
from urncore.reading.columns.ranking import choose_price
from urncore.reading.columns.survey import Survey, given_columns
from urncore.reading.columns.time import find_time
from urncore.reading.instruments.column_each import column_each
from urncore.reading.instruments.instrument import Instrument, choose, header_spellings, matching_symbol, mentions
from urncore.reading.instruments.own_dates import date_blocks, own_dates
from urncore.reading.instruments.stacked import fill_group_labels, find_stack
from urncore.reading.limits import MAX_PRICE
from urncore.reading.names import Role
from urncore.reading.options import MID, NO_COLUMN, SeriesOptions
from urncore.reading.rows.event_columns import event_parse
from urncore.reading.rows.loading import load_rows
from urncore.reading.rows.selection import keep_asked_rows
from urncore.reading.rows.stages import finish
from urncore.reading.rows.state import Rows
from urncore.reading.table import Cells, Table, Wanted

Readers = dict[str | None, Callable[[], PriceSeries]]


class Catalogue:
    """The instruments in a table, and their series.

    Those that stand side by side are known from the sample. Stacked ones are known once the rows are read.
    """

    def __init__(self, table: Table, options: SeriesOptions) -> None:
        self.table, self.options, self.survey = table, options, Survey(table)
        self.events = find_events(self.survey)
        self.blocks = date_blocks(self.survey) if options.time_column is None else []
        self.time = self._main_time()
        self.side_by_side = self._find_side_by_side()
        self._names = tuple(each.name or "" for each in self.side_by_side)
        self.stating = stating_columns(self.survey)

    @property
    def may_be_stacked(self) -> bool:
        """Whether a column could name each row's instrument."""
        named = self.options.symbol_column not in (None, NO_COLUMN) or Role.SYMBOL in self.survey.roles
        return named and not self.side_by_side

    def _main_time(self) -> tuple[int, ...]:
        if self.options.time_column is not None:
            return given_columns(self.table, self.options.time_column)
        if self.blocks:
            return self.blocks[0].time
        return find_time(self.survey)

    def _find_side_by_side(self) -> list[Instrument]:
        if self.options.symbol_column not in (None, NO_COLUMN):
            return []
        if self.blocks:
            return own_dates(self.survey, self.blocks)
        return column_each(self.survey, self.time)

    def read(self) -> PriceSeries:
        """The prices that the options ask for."""
        instrument, notes = self._chosen_instrument()
        rows = self._load(self.table, self._columns(instrument, notes))
        return self._finish(rows, instrument, self.options.symbol)

    def readers(self) -> Readers:
        """A way to get each instrument by name, from one reading of the file. The only one is under None."""
        if self.side_by_side:
            return self._readers_of_columns()
        instrument, notes = self._chosen_instrument()
        rows = self._load(self.table, self._columns(instrument, notes))
        stack = find_stack(rows, instrument)
        if len(stack.instruments) < 2 or stack.is_one_future(rows):
            return {None: cache(partial(self._finish, rows, instrument, self.options.symbol))}  # it uses the rows up

        own_rows = stack.split(rows)

        def read(each: Instrument) -> PriceSeries:
            return finish(own_rows(each))

        return {each.name: partial(read, each) for each in stack.instruments}

    def _readers_of_columns(self) -> Readers:
        """A reader for each of the instruments that stand side by side. The table is parsed once for them all."""
        shared = self._columns(self.side_by_side[0], ())
        stating = {each.name: self._event_columns(each) for each in self.side_by_side}
        parses = {
            c: event_parse(self.table, c, states, shared.mark) for own in stating.values() for c, states in own.items()
        }
        table = _read_once(self.survey, self.side_by_side, parses, self.options)

        def read(each: Instrument) -> PriceSeries:
            rows = self._load(table, shared.of(each.price, each.time, stating[each.name], self.survey))
            return self._finish(rows, each, None)

        return {each.name: partial(read, each) for each in self.side_by_side}

    def quotes(self, series: PriceSeries) -> Quotes | None:
        """The quotes that go with prices that were read from here, if the table has any.

        Unless the series is their mid, this reads the table again. Only a forecast needs them, so a fit is spared that.
        """
        if series.quotes:
            return series.quotes
        if self.side_by_side and series.reading.symbol:
            instrument = choose(self.side_by_side, series.reading.symbol)
        else:
            instrument, _ = self._chosen_instrument()
        columns = self._quote_columns(instrument)
        if columns is None:
            return None
        symbol = series.reading.symbol if series.reading.symbol_column else None
        try:
            rows = self._load(self.table, columns, replace(self.options, price_column=MID, symbol=symbol))
            for side in rows.sides:
                side[np.abs(side) > MAX_PRICE] = np.nan  # as a price it would be refused; here it is no quote
            return self._finish(rows, instrument, symbol).quotes
        except InputError:  # such as a side that is empty throughout
            return None

    def _quote_columns(self, instrument: Instrument) -> Columns | None:
        """What to read for the quotes: a Bid and an Ask column, or rows that are marked as bids and asks."""
        columns = replace(self._columns(instrument, ()), stating={})
        events = columns.events
        if events:  # a condition such as Type = Trade would leave no quotes
            other_conditions = {column: kept for column, kept in columns.where.items() if column != events.column}
            columns = replace(columns, where=other_conditions)
        if instrument.quotes:
            return replace(columns, price=instrument.quotes, role=Role.BID, quoted=True)
        if events and events.quotes:
            return columns
        return None

    def _chosen_instrument(self) -> tuple[Instrument, tuple[Note, ...]]:
        """The columns of the instrument that the options ask for, and notes on any guess in that."""
        symbol, price = self.options.symbol, self._given_price()
        if self.side_by_side:
            return self._instrument_among_several(symbol, price)
        if price is None and symbol is not None and Role.SYMBOL not in self.survey.roles:
            # A benchmark beside a Close is no instrument of the table's, but it can be asked for by its name.
            every_column = [Instrument(self.survey.names[column], (column,), ()) for column in self.survey.numeric]
            price = next((each.price for each in matching_symbol(every_column, symbol)), None)
        if price:
            return self._sole_instrument(price), ()
        price, guesses = choose_price(self.survey, self.time, bool(self.events and self.events.trades))
        others = [self.survey.names[column] for column in other_series(self.survey, self.time, price)]
        if any(others):
            return self._sole_instrument(price), (
                *guesses,
                Note("other_series", f"The file also has other series: {listing(others)}."),
            )
        return self._sole_instrument(price), guesses

    def _given_price(self) -> tuple[int, ...] | None:
        """The columns that the user has named as the price, if any."""
        name = self.options.price_column
        if name is None:
            return None
        if name == MID and self.events and self.events.quotes and not named_quotes(self.survey):
            return None  # the bids and asks are rows of the usual price column
        return given_prices(self.survey, name)

    def _sole_instrument(self, price: tuple[int, ...]) -> Instrument:
        """The instrument of these columns, where the table's columns name none."""
        time = next((block.time for block in self.blocks if price[0] in block.columns), self.time)
        if self.options.time_column is None and set(time) & set(price):
            time = ()
        quotes = named_quotes(self.survey)
        if quotes is None and not self.table.has_header:
            quotes = behaviour.find_quotes(wandering_columns(self.survey, (*time, *price)))
        return Instrument(None, price, time, quotes, aliases=header_spellings(self.table, price[0]))

    def _instrument_among_several(
        self, symbol: str | None, price: tuple[int, ...] | None
    ) -> tuple[Instrument, tuple[Note, ...]]:
        """As `_chosen_instrument`, for instruments side by side. A column such as AAA.Open also names its owner."""
        named = None if symbol is None else choose(self.side_by_side, symbol)
        if price is None:
            return (named, ()) if named else self._default_instrument()
        header = self.table.names[price[0]]
        owners = [each for each in self.side_by_side if price[0] in each.price]
        if not owners:
            owners = [each for each in self.side_by_side if mentions(header, each.name or "")]
        if named and named not in owners:
            raise InputError(
                f"The symbol {quote(symbol)} and the price column {quote(header)} are of different instruments. "
                "Give only one of the two."
            )
        if not owners:
            return replace(self._sole_instrument(price), quotes=None), ()
        return replace(named or owners[0], price=price), ()

    def _default_instrument(self) -> tuple[Instrument, tuple[Note, ...]]:
        """The instrument whose column alone stands out as the price, such as "Gold price"; or a question."""
        instruments, text = self.side_by_side, f"The table holds {len(self.side_by_side):,} instruments. Which one?"
        if any(len(each.price) > 1 for each in instruments):
            raise Question(text, "symbol", [each.name or "" for each in instruments])
        try:
            price, _ = choose_price(self.survey, self.time, trades=False)
        except InputError:
            price = ()
        chosen = next((each for each in instruments if each.price == price), None)
        if chosen is None:
            raise self.survey.question(text, [each.price[0] for each in instruments], self.time)
        others = listing([each.name or "" for each in instruments if each is not chosen])
        words = f"{quote(price_label(self.table, price))} was read. The file also holds {others}."
        return chosen, (Guess("symbol", words),)

    def _columns(self, instrument: Instrument, notes: tuple[Note, ...]) -> Columns:
        stating, stackable = self._event_columns(instrument), not self.side_by_side
        return choose_columns(
            self.survey, self.options, instrument.price, instrument.time, self.events, stating, stackable, notes
        )

    def _event_columns(self, instrument: Instrument) -> dict[int, States]:
        """Those that are about this instrument. Beside other instruments, they have to carry its name."""
        own = self.stating
        if self.side_by_side:
            own = {c: states for c, states in own.items() if mentions(self.survey.names[c], instrument.name or "")}
        return event_columns(self.survey, own, instrument.price, instrument.time)

    def _load(self, table: Table, columns: Columns, options: SeriesOptions | None = None) -> Rows:
        rows = load_rows(table, columns, options or self.options)
        fill_group_labels(rows)
        keep_asked_rows(rows)
        return rows

    def _finish(self, rows: Rows, instrument: Instrument, symbol: str | None) -> PriceSeries:
        """The series of an instrument's columns; or, if several are stacked in those, of the one with this symbol."""
        if self.side_by_side:
            rows.symbol, rows.symbols = instrument.name, self._names
            return finish(rows)
        stack = find_stack(rows, instrument)
        if stack.instruments:
            if symbol is None:
                return finish(stack.busiest(rows))
            return finish(stack.rows_of(choose(stack.instruments, symbol), rows))
        if symbol is not None:
            self._require_mention(instrument, symbol)
        rows.symbol = symbol
        return finish(rows)

    def _require_mention(self, instrument: Instrument, symbol: str) -> None:
        """Raises unless a table of one instrument names this symbol: in the price's header, or in a constant column."""
        constants = {cells[0].casefold() for cells in self.survey.cells if len(set(cells)) == 1}
        if not matching_symbol([replace(instrument, aliases=instrument.aliases | constants)], symbol):
            raise InputError(
                f"The symbol {quote(symbol)} was asked for, but no column of symbols was found. "
                "Name the symbol column, or leave the symbol out."
            )


def _read_once(survey: Survey, instruments: list[Instrument], event_parses: Wanted, options: SeriesOptions) -> Table:
    """The table, changed so that its first reading takes every instrument's columns, and serves the later ones."""
    table = survey.table
    times = {column for each in instruments for column in each.time}
    prices = {column for each in instruments for column in each.price}
    parses = dict(event_parses) | {column: time_parse(table.sampled(column), survey.names[column]) for column in times}
    parses |= {column: number_parse(table.sampled(column), options.decimal, survey.mark) for column in prices}
    held: Cells | None = None

    def read(wanted: Wanted) -> Cells:
        nonlocal held
        if held is None:
            held = with_shared_times(table.read(parses | dict(wanted)))
        if missing := {column: how for column, how in wanted.items() if column not in held.columns}:
            held.columns.update(table.read(missing).columns)
        return replace(held, columns={column: held.columns[column] for column in wanted})

    def with_shared_times(cells: Cells) -> Cells:
        time = instruments[0].time
        if not time or not len(cells.lines) or any(each.time != time for each in instruments):
            return cells
        stamps = read_stamps([cells.columns[c] for c in time], [survey.names[c] for c in time], options.date_order)
        return replace(cells, stamps={time: stamps})

    return replace(table, read=read, parsed=parses)
