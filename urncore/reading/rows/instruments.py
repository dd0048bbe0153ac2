"""The stage that keeps one instrument's rows, and finds the columns that tell instruments apart."""

import re
from itertools import combinations

import numpy as np

from urncore.arrays import Floats, Ints, Mask, places_of
from urncore.errors import InputError, listing, quote
from urncore.reading.cells.labels import combined
from urncore.reading.columns.codes import code_of
from urncore.reading.columns.symbols import (
    SMALLEST_GAP,
    WIDEST_SPREAD,
    choose_symbol,
    holds_sides,
    separates_instruments,
)
from urncore.reading.formats.parts import APART
from urncore.reading.names import groups_in
from urncore.reading.rows.state import Rows
from urncore.reading.vendors import MARKET_CODES, MARKET_WORDS

MOST_ROWS = 100_000  # of one instrument, in which to look for a further column


def keep_one_symbol(rows: Rows) -> None:
    columns, wanted = rows.columns, rows.options.symbol
    if columns.wide:
        rows.symbols = tuple(columns.wide)
        rows.symbol = next(symbol for symbol, price in columns.wide.items() if price == columns.price)
        if wanted is not None and rows.symbol.casefold() != str(wanted).strip().casefold():
            _require_mention(rows, wanted)
        return
    rows.symbol_columns = _find_symbol_columns(rows) if columns.settled_symbols is None else columns.settled_symbols
    if not rows.symbol_columns:
        if wanted is not None:
            _require_mention(rows, wanted)
        rows.symbol = wanted
        return
    choice = choose_symbol(combined([rows.labels[column] for column in rows.symbol_columns]), rows.priced, wanted)
    rows.symbol, rows.symbols = choice.symbol, choice.symbols
    if choice.rows is None:
        return
    if len(rows.symbol_columns) > 1:
        rows.notes.append(f"{' and '.join(map(rows.name, rows.symbol_columns))} together name the instrument.")
    if wanted is None:
        _refuse_files_of_other_symbols(rows, choice.rows)
        rows.notes.append(f"The file holds {len(choice.symbols):,} symbols. {quote(choice.symbol)} has most prices.")
    rows.keep(choice.rows)


def _find_symbol_columns(rows: Rows) -> tuple[int, ...]:
    """The likeliest column, and any others that are needed before the prices stop being tangled."""
    if len(rows.columns.symbols) == len(rows.columns.named_symbols) <= 1 and not rows.columns.codes:
        return rows.columns.named_symbols
    prices = _telling_prices(rows)
    found = _likeliest_column(rows, prices)
    candidates = {*rows.columns.symbols, *rows.columns.codes} - {*rows.columns.where, *found}
    while further := _further_columns(rows, prices, found, sorted(candidates)):
        found, candidates = tuple(sorted((*found, *further))), candidates - set(further)
    return found


def _telling_prices(rows: Rows) -> Floats:
    """The prices by which to tell instruments apart. In a feed, only the trades: orders lie all over the book."""
    events = rows.columns.events
    if events is None or not events.trades or rows.columns.quoted:
        return rows.sides[0]
    is_trade = rows.labels[events.column].where(lambda name: code_of(name) in events.feed.trades)
    return np.where(is_trade, rows.sides[0], np.nan)


def _likeliest_column(rows: Rows, prices: Floats) -> tuple[int, ...]:
    """One column, or none. Judged on all rows, since a sample can miss an instrument."""
    candidates, named = rows.columns.symbols, _without_ids(rows, rows.columns.named_symbols)
    if len(candidates) == len(named) <= 1:
        return named
    counts = {column: len(rows.labels[column].counts()) for column in candidates}
    apart = [c for c in candidates if counts[c] > 1 and _separate(rows, (c,), prices, slice(None))]
    # Of a market and a code, the code has more values. Among equals, text comes first.
    apart.sort(key=lambda column: (column not in named, -counts[column]))
    varied = [column for column in named if counts[column] > 1]
    if varied and not set(apart) & set(varied):  # where the prices do not decide, the name does
        apart = []
    ranked = [*apart, *varied, *sorted(named, key=lambda column: _names_a_market(rows, column))]
    if rows.options.symbol is not None:
        wanted = str(rows.options.symbol).strip().casefold()
        known = (*ranked, *rows.columns.named_symbols)
        ranked = [c for c in known if wanted in (name.casefold() for name in rows.labels[c].names)] or ranked
    return tuple(ranked[:1])


def _without_ids(rows: Rows, named: tuple[int, ...]) -> tuple[int, ...]:
    """The named columns less any vendor's id, if a real symbol is among them. Such an id may change from day to day."""
    symbols = tuple(column for column in named if "id" not in groups_in(rows.columns.names[column]))
    return symbols if any(not _names_a_market(rows, column) for column in symbols) else named


def _names_a_market(rows: Rows, column: int) -> bool:
    title, values = rows.columns.names[column].casefold(), {name.casefold() for name in rows.labels[column].names}
    return any(word in title for word in MARKET_WORDS) or values <= MARKET_CODES


def _further_columns(rows: Rows, prices: Floats, found: tuple[int, ...], candidates: list[int]) -> tuple[int, ...]:
    """One column, or two together, that split the busiest instrument so far into several."""
    if not candidates:
        return ()
    own = ~np.isnan(prices)
    if found:
        busiest = choose_symbol(combined([rows.labels[column] for column in found]), own, None).rows
        own = own if busiest is None else own & busiest
    some = places_of(own)[:MOST_ROWS]
    labels = {column: rows.labels[column].at(some) for column in candidates}
    varied = [c for c in candidates if len(labels[c].counts()) > 1 and not holds_sides(labels[c], prices[some])]
    choices = (*combinations(varied, 1), *combinations(varied, 2))
    return next((columns for columns in choices if _separate(rows, columns, prices, some)), ())


def _separate(rows: Rows, columns: tuple[int, ...], prices: Floats, some: Ints | slice) -> bool:
    """Whether these columns tell instruments apart in `some` rows. The less their names say, the clearer it must be."""
    labels = combined([rows.labels[column].at(some) for column in columns])
    if set(columns) <= set(rows.columns.named_symbols):
        least_gap = 0.0
    elif set(columns) <= set(rows.columns.symbols):
        least_gap = SMALLEST_GAP
    elif np.count_nonzero(np.diff(labels.codes)) >= len(labels.counts()):
        least_gap = WIDEST_SPREAD
    else:  # codes that follow one another are sessions
        return False
    return separates_instruments(labels, prices[some], rows.stamps.values[some] if rows.stamps else None, least_gap)


def _refuse_files_of_other_symbols(rows: Rows, chosen: Mask) -> None:
    without = sorted(rows.parts.counts().keys() - rows.parts.counts(chosen).keys()) if rows.parts else []
    if without:
        raise InputError(
            f"The files hold different symbols: {listing(without)} {'has' if len(without) == 1 else 'have'} nothing "
            f"for {quote(rows.symbol)}. {APART}"
        )


def _require_mention(rows: Rows, symbol: str) -> None:
    """The symbol may be in the price column's name, or in a column that holds no other."""
    table = rows.table
    headers = [row[rows.columns.price[0]] for row in (table.names, *table.header_rows)]
    constants = [cells[0] for cells in map(table.sampled, range(len(table.names))) if len(set(cells)) == 1]
    words = [word for header in headers for word in (header, *re.split(r"[\s_]+", header))]
    if str(symbol).casefold() not in map(str.casefold, constants + words):
        raise InputError(
            f"The symbol {quote(symbol)} was asked for, but no column of symbols was found. "
            "Name the symbol column, or leave the symbol out."
        )
