"""The bids and asks of a file whose price is something else, such as its trades."""

from dataclasses import replace

from urncore.errors import InputError
from urncore.prices.quotes import Quotes
from urncore.prices.series import PriceSeries
from urncore.reading.columns import behaviour
from urncore.reading.columns.choice import Columns, choose_columns
from urncore.reading.columns.price import named_quotes, wandering_columns
from urncore.reading.columns.survey import Survey
from urncore.reading.names import Role
from urncore.reading.options import MID, SeriesOptions
from urncore.reading.rows.loading import load_rows
from urncore.reading.rows.stages import finish
from urncore.reading.table import Table


def read_quotes(table: Table, options: SeriesOptions, series: PriceSeries) -> Quotes | None:
    """The quotes that go with `series`, if the table has any.

    Unless the series is their mid, this reads the table again. Only a forecast needs them, so a fit is spared that.
    """
    if series.quotes:
        return series.quotes
    survey = Survey(table)
    columns = choose_columns(survey, options)
    if pair := _quote_columns(survey, columns, series.reading.symbol):
        columns = replace(columns, price=pair, role=Role.BID, quoted=True, wide={})
    elif not (columns.events and columns.events.quotes):
        return None
    # A condition that keeps only the trades would leave no quotes.
    kind = columns.events.column if columns.events else None
    columns = replace(columns, where={column: kept for column, kept in columns.where.items() if column != kind})
    symbol = series.reading.symbol if series.reading.symbol_column else None
    try:
        return finish(load_rows(table, columns, replace(options, price_column=MID, symbol=symbol))).quotes
    except InputError:  # such as a side that is empty throughout
        return None


def _quote_columns(survey: Survey, columns: Columns, symbol: str | None) -> tuple[int, int] | None:
    if columns.wide:
        bids, asks = (
            [column for column in survey.having(side) if symbol and symbol in survey.names[column]]
            for side in (Role.BID, Role.ASK)
        )
        return (bids[0], asks[0]) if len(bids) == len(asks) == 1 else None
    if survey.table.has_header:
        return named_quotes(survey)
    others = wandering_columns(survey, (*columns.time, *columns.price))
    return behaviour.find_quotes(others)
