"""Decides from a table's sample which columns to read beside an instrument's price and time."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from itertools import islice

import numpy as np

from urncore.errors import quote
from urncore.prices.events import States
from urncore.prices.notes import Guess, Note, Remedy
from urncore.reading.cells.fractions import SUFFIX, fraction_style, looks_like_fraction
from urncore.reading.cells.kinds import Kind
from urncore.reading.columns import behaviour
from urncore.reading.columns.codes import Events, find_codes, find_venue
from urncore.reading.columns.price import is_a_code, named_quotes, trades_between_quotes
from urncore.reading.columns.survey import Survey, given_columns
from urncore.reading.columns.time import find_time
from urncore.reading.names import PREFERENCE, Role, names_a_row_number, words_in
from urncore.reading.options import MID, SeriesOptions
from urncore.reading.table import Table

QUOTE_ROLES = (Role.BID, Role.ASK, Role.MID)
MOST_ID_COLUMNS = 2
MOST_SYMBOL_COLUMNS = 6
ROWS_A_LABEL = 3  # at least, in a column whose values repeat as symbols do
SHORTEST_CODE = 4  # digits, as in the stock code 7203


@dataclass(frozen=True)
class Columns:
    """The columns that one series is read from, by their places in the table, and what the sample showed about them."""

    names: tuple[str, ...]  # as in `Survey`
    price: tuple[int, ...]  # one column, or the bid and the ask
    role: Role | None  # of the first of those
    quoted: bool  # the price is a bid, an ask or a mid
    time: tuple[int, ...]  # the date first, then any parts of the time of day
    symbols: tuple[int, ...]  # these may tell instruments apart
    named_symbols: tuple[int, ...]  # those of them that are named as such
    given_symbols: tuple[int, ...] | None  # the columns that name the instrument, if the user has said
    numbered: bool  # a sequence number runs one way through the file
    without_price: str  # why a row has no price
    ids: tuple[int, ...]  # these may order rows of equal time
    events: Events | None
    venue: int | None
    codes: tuple[int, ...]
    where: dict[int, object]
    mark: str | None  # the decimal mark that the table as a whole shows
    stating: Mapping[int, States]  # the columns that state the price's splits, payouts and rolls
    notes: tuple[Note, ...] = ()

    def of(
        self, price: tuple[int, ...], time: tuple[int, ...], stating: Mapping[int, States], survey: Survey
    ) -> "Columns":
        """The same, for another of the instruments that stand side by side."""
        codes = tuple(column for column in self.codes if column not in price)
        role, quoted = survey.roles[price[0]], _are_quotes(survey, price)
        return replace(self, price=price, time=time, role=role, quoted=quoted, codes=codes, stating=stating)


def choose_columns(
    survey: Survey,
    options: SeriesOptions,
    price: tuple[int, ...],
    time: tuple[int, ...],
    events: Events | None,
    stating: Mapping[int, States],
    stackable: bool,
    notes: tuple[Note, ...],
) -> Columns:
    """Which columns to read, and as what. `stackable` says that the price column may hold several instruments."""
    venue, quoted = find_venue(survey), _are_quotes(survey, price)
    amounts = [column for column, states in stating.items() if states is not States.CONTRACT]
    taken = {*price, *time, *amounts, events.column if events else None}

    given = None
    named: tuple[int, ...] = ()
    unnamed: tuple[int, ...] = ()
    if options.symbol_column is not None:
        named = given = given_columns(survey.table, options.symbol_column)
    elif stackable:
        # Each venue has quotes of its own, but those are not other instruments.
        named, unnamed = _symbol_columns(survey, taken | {venue} if quoted else taken)

    notes += tuple(_notes(survey, price, events, asked=options.price_column is not None))
    if options.time_column is None:
        notes += tuple(_unread_times(survey, time))
    return Columns(
        names=tuple(survey.names),
        price=price,
        role=survey.roles[price[0]],
        quoted=quoted,
        time=time,
        symbols=named + unnamed,
        named_symbols=named,
        given_symbols=given,
        numbered=any(behaviour.direction(survey.values(column), stray=0) for column in _named_ids(survey)),
        without_price=_without_price(survey, price),
        ids=_id_columns(survey, time, price),
        events=events if events and not events.sides else None,
        venue=venue,
        codes=find_codes(survey, taken | set(named[:1])),
        where={_find(survey, name): values for name, values in (options.where or {}).items()},
        mark=survey.mark,
        stating=stating,
        notes=notes,
    )


def likely_columns(table: Table, price_name: str) -> tuple[list[str], list[str]]:
    """For the user to choose from: columns whose values repeat, as symbols do, and others that move as prices do."""
    survey = Survey(table)
    time = find_time(survey)
    repeating, moving = [], []
    for column, name in enumerate(table.names):
        if name == price_name or column in time:
            continue
        if 1 < survey.n_distinct(column) <= survey.n_rows / ROWS_A_LABEL:
            repeating.append(column)
        if column in survey.numeric and survey.passes(behaviour.wanders, column) and not is_a_code(survey, column):
            moving.append(name)
    # Text first, and then the column with the fewest values.
    repeating.sort(key=lambda column: (survey.kinds[column] is not Kind.TEXT, survey.n_distinct(column)))
    return [table.names[column] for column in repeating], moving


def _find(survey: Survey, name: str) -> int:
    """The column of this name, which may be one that only its vendor's layout gives it."""
    return survey.names.index(name) if name and name in survey.names else survey.table.find(name)


def _are_quotes(survey: Survey, price: tuple[int, ...]) -> bool:
    return len(price) > 1 or survey.roles[price[0]] in QUOTE_ROLES


def _notes(survey: Survey, price: tuple[int, ...], events: Events | None, asked: bool) -> Iterator[Note]:
    """What the user should know of the price column. `asked` says that they chose it themselves."""
    table, cells = survey.table, survey.cells[price[0]]
    if not asked and len(price) == 1 and survey.roles[price[0]] in PREFERENCE and named_quotes(survey):
        words = "The file also has a bid and an ask. Their mid, which does not bounce, can be chosen as the price."
        yield Note("has_quotes", words, Remedy("Use the mid", "price_column", MID))
    if fraction_style(cells):
        cell = max(filter(looks_like_fraction, cells), key=len)
        value = survey.values(price[0])[cells.index(cell)]
        yield Guess("fractions", f"Prices are in fractions of a point: {quote(cell)} is {value:.12g}.")
    if marked := next((cell for cell in cells if re.fullmatch(rf".*[0-9] ?{SUFFIX}", cell)), None):
        yield Guess("suffixes", f"The mark after a price, as in {quote(marked)}, was taken for the exchange's own.")
    if events and events.sides:
        name = quote(table.names[events.column])
        yield Guess("sides", f"Bids and asks in {name} were taken for the side of each trade, not quotes.")


def _unread_times(survey: Survey, time: tuple[int, ...]) -> Iterator[Note]:
    """A note on the first column that is named as a time, could not be read, and would have added something."""
    for column, role in enumerate(survey.roles):
        if role is not Role.TIME or column in time:
            continue
        problem = f"The times in {quote(survey.table.names[column])} could not be read"
        if not time:
            yield Note("unread_times", f"{problem}, so the rows are taken to be oldest first.")
            return
        with_digits = {cell for cell in survey.cells[column] if re.search("[0-9]", cell)}
        if survey.kinds[column] is Kind.TEXT and len(with_digits) > 1:
            yield Note("unread_times", f"{problem}, so only {quote(survey.table.names[time[0]])} is used.")
            return


def _without_price(survey: Survey, price: tuple[int, ...]) -> str:
    """The reason to give for a row that has no price, in a file where trades and quotes may take turns."""
    if len(price) == 1 and trades_between_quotes(survey, price[0]):
        return "a quote, and not a trade"
    trades = survey.columns_with_role(Role.LAST) + survey.columns_with_role(Role.PRICE)
    if len(price) == 2 and any(trades_between_quotes(survey, column) for column in trades):
        return "a trade, and not a quote"
    return "the price is missing"


def _named_ids(survey: Survey) -> list[int]:
    """The columns named as ids, but for the row numbers that a table gets as it is saved, in any order."""
    return [column for column in survey.columns_with_role(Role.ID) if not names_a_row_number(survey.names[column])]


def _id_columns(survey: Survey, time: tuple[int, ...], price: tuple[int, ...]) -> tuple[int, ...]:
    """The columns that may order rows of equal time. None are read unless some rows do share a time."""
    if not time or not np.any(np.diff(survey.stamps(time).values) == 0):
        return ()
    ids = _named_ids(survey)
    if not survey.table.has_header:
        ids += [column for column in survey.numeric if behaviour.is_sequence_number(survey.values(column))]
    ids = [column for column in ids if column not in (*time, *price) and survey.n_distinct(column) > survey.n_rows / 2]
    ids.sort(key=lambda column: "trade" not in survey.names[column].lower())  # a trade's id before an order's
    return tuple(ids[:MOST_ID_COLUMNS])


def _symbol_columns(survey: Survey, taken: set[int | None]) -> tuple[tuple[int, ...], tuple[int, ...]]:
    """The columns named as symbols, and the others that may label instruments. Text and many values come first."""
    free = [column for column, kind in enumerate(survey.kinds) if column not in taken and kind is not Kind.BLANK]
    free.sort(key=lambda column: (survey.kinds[column] is not Kind.TEXT, -survey.n_distinct(column)))
    named = [column for column in free if survey.roles[column] is Role.SYMBOL]
    others = (column for column in free if column not in named and _may_label(survey, column))
    return tuple(named[:MOST_SYMBOL_COLUMNS]), tuple(islice(others, MOST_SYMBOL_COLUMNS))


def _may_label(survey: Survey, column: int) -> bool:
    """Whether the column has few values, which are text, ids, strikes, or codes of one length such as 600519."""
    labels, role = set(survey.cells[column]) - {""}, survey.roles[column]
    if len(labels) > survey.n_rows / ROWS_A_LABEL:
        return False
    if role is Role.OTHER:
        return "strike" in words_in(survey.names[column])
    if survey.kinds[column] is not Kind.NUMBER or role is Role.ID:
        return True
    lengths = {len(label) for label in labels}
    return role is None and all(map(str.isdigit, labels)) and len(lengths) == 1 and min(lengths) >= SHORTEST_CODE
