"""Several symbols of one table, for which the file is read only once."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from itertools import islice

from urncore.prices.series import PriceSeries
from urncore.reading.cells.numbers import number_parse
from urncore.reading.columns.choice import choose_columns, symbols_across
from urncore.reading.columns.survey import Survey
from urncore.reading.options import SeriesOptions
from urncore.reading.rows.instruments import keep_one_symbol
from urncore.reading.rows.loading import load_rows
from urncore.reading.rows.selection import keep_asked_rows
from urncore.reading.rows.stages import finish
from urncore.reading.table import Cells, Table, Wanted

Readers = dict[str | None, Callable[[], PriceSeries]]


def symbol_readers(table: Table, options: SeriesOptions, most: int) -> tuple[Readers, int]:
    """A way to get each of the first `most` symbols, and how many there are. One instrument is under None."""
    survey = Survey(table)
    if wide := symbols_across(survey, options):
        first = dict(islice(wide.items(), most))
        once = _read_once(table, {column for price in first.values() for column in price}, options.decimal, survey.mark)

        columns = choose_columns(survey, replace(options, price_column=None, symbol=next(iter(wide))), wide)

        def across(symbol: str) -> PriceSeries:
            codes = tuple(column for column in columns.codes if column not in wide[symbol])
            own = replace(columns, price=wide[symbol], codes=codes)
            return finish(load_rows(once, own, replace(options, price_column=None, symbol=symbol)))

        return {symbol: partial(across, symbol) for symbol in first}, len(wide)
    rows = load_rows(table, choose_columns(survey, options), options)
    trial = rows.copy(options)
    keep_asked_rows(trial)
    keep_one_symbol(trial)
    if len(trial.symbols) < 2:
        return {None: partial(finish, rows)}, 1
    rows.columns = replace(rows.columns, settled_symbols=trial.symbol_columns)

    def down(symbol: str) -> PriceSeries:
        return finish(rows.copy(replace(options, symbol=symbol)))

    return {symbol: partial(down, symbol) for symbol in trial.symbols[:most]}, len(trial.symbols)


def _read_once(table: Table, prices: set[int], decimal: str, mark: str | None) -> Table:
    """The first reading takes all these columns along with those that it wants, and serves the later ones."""
    held: list[Cells] = []

    def read(wanted: Wanted) -> Cells:
        if not held or not wanted.keys() <= held[0].columns.keys():
            held[:] = [table.read({c: number_parse(table.sampled(c), decimal, mark) for c in prices} | dict(wanted))]
        return replace(held[0], columns={column: held[0].columns[column] for column in wanted})

    return replace(table, read=read)
