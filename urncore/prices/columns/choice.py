"""Decides from a table's sample which columns to read."""

from dataclasses import dataclass

from urncore.errors import quote
from urncore.prices.cells import Kind
from urncore.prices.columns.price import behaving_prices, given_prices, named_prices, named_quotes
from urncore.prices.columns.survey import Survey, given_columns
from urncore.prices.columns.time import find_time
from urncore.prices.names import Role, words_in
from urncore.prices.options import SeriesOptions
from urncore.prices.symbols import separates_instruments
from urncore.prices.table import Table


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
    time = find_time(survey) if options.time_column is None else given_columns(table, options.time_column)
    named = named_prices(survey, time, options.symbol) if options.price_column is None else None
    price = named or (
        behaving_prices(survey, time) if options.price_column is None else given_prices(survey, options.price_column)
    )
    if options.time_column is None and set(time) & set(price):
        time = ()
    given = None if options.symbol_column is None else given_columns(table, options.symbol_column)
    symbol = _symbol_column(survey, price[0], time) if given is None else next(iter(given), None)
    sequence = next((c for c in survey.having(Role.ID) if "id" in "".join(words_in(table.names[c]))), None)
    notes = []
    if not named and options.price_column is None and len(survey.numeric) > 1:
        notes.append(
            f"No column is named as the price, so {quote(price_label(table, price))} was chosen by how it moves."
        )
    if named and len(named) == 1 and named_quotes(survey):
        notes.append(
            "The file also has a bid and an ask. Their mid, which does not bounce, can be chosen as the price."
        )
    if not time and options.time_column is None and Role.TIME in survey.roles:
        name = quote(table.names[survey.roles.index(Role.TIME)])
        notes.append(f"The times in {name} could not be read, so the rows are taken to be oldest first.")
    return Columns(price, time, symbol, sequence, survey.mark, tuple(notes))


def price_label(table: Table, price: tuple[int, ...]) -> str:
    return ("mid of " if len(price) > 1 else "") + " and ".join(table.names[column] for column in price)


def _symbol_column(survey: Survey, price: int, time: tuple[int, ...]) -> int | None:
    free = [c for c, kind in enumerate(survey.kinds) if c != price and c not in time and kind is not Kind.BLANK]
    named = [column for column in free if survey.roles[column] is Role.SYMBOL]
    if named:
        return max(named, key=lambda column: (survey.kinds[column] is Kind.TEXT, len(set(survey.cells[column]))))
    labels = [c for c in free if survey.kinds[c] is not Kind.NUMBER or survey.roles[c] is Role.ID]
    labels = [column for column in labels if survey.roles[column] is not Role.OTHER]
    if not labels:
        return None
    times = survey.stamps(time).values if time else None
    return next((c for c in labels if separates_instruments(survey.cells[c], survey.values(price), times)), None)
