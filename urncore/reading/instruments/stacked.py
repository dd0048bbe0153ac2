"""The layout in which instruments share the price column, and another column says whose each row is."""

import unicodedata
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import combinations

import numpy as np

from urncore.arrays import Floats, Ints, Mask, places_of
from urncore.errors import InputError, listing, printable, quote
from urncore.reading.cells.dates import READINGS, day_number
from urncore.reading.cells.labels import JOINER, Labels, combined
from urncore.reading.columns.codes import code_of
from urncore.reading.columns.symbols import SMALLEST_GAP, WIDEST_SPREAD, holds_sides, separates_instruments
from urncore.reading.formats.parts import APART
from urncore.reading.instruments.instrument import Instrument, answering_to
from urncore.reading.names import groups_in
from urncore.reading.rows.state import Rows
from urncore.reading.vendors import MARKET_CODES, MARKET_WORDS

MOST_ROWS = 100_000  # of one instrument, in which to look for a further column


@dataclass(frozen=True)
class Stack:
    instruments: list[Instrument]  # the one with most prices first
    labels: Labels  # the name of each row's instrument

    def rows_of(self, instrument: Instrument, rows: Rows) -> Rows:
        """`rows`, less those of the other instruments."""
        rows.symbol, rows.symbol_columns = instrument.name, instrument.labelled_by
        rows.symbols = tuple(each.name or "" for each in self.instruments)
        if len(self.instruments) > 1:
            if len(rows.symbol_columns) > 1:
                rows.notes.append(f"{' and '.join(map(rows.name, rows.symbol_columns))} together name the instrument.")
            rows.take(places_of(self.own(instrument)))
        return rows

    def busiest(self, rows: Rows) -> Rows:
        """The rows of the instrument with most prices, for a user who has named none."""
        first = self.instruments[0]
        if len(self.instruments) == 1:
            return self.rows_of(first, rows)
        _refuse_files_of_other_symbols(rows, self.own(first), first.name)
        rows = self.rows_of(first, rows)
        rows.notes.append(f"The file holds {len(self.instruments):,} symbols. {quote(first.name)} has most prices.")
        return rows

    def own(self, instrument: Instrument) -> Mask:
        return self.labels.where(lambda name: name == instrument.name)


def find_stack(rows: Rows, shared: Instrument) -> Stack:
    """The instruments whose rows lie in the columns of `shared`. There are none if no column names them."""
    given = rows.columns.given_symbols
    return _stack(rows, shared, _find_symbol_columns(rows) if given is None else given, rows.priced)


def _stack(rows: Rows, shared: Instrument, columns: tuple[int, ...], counted: Mask) -> Stack:
    if not columns:
        return Stack([], Labels((), np.empty(0, np.int8)))
    written = combined([rows.labels[column] for column in columns])
    labels, counts = Labels(_merged(written.names), written.codes), Counter[str]()
    spelled = dict(zip(written.names, labels.names, strict=True))
    for name, count in written.counts(counted).items():
        counts[spelled[name]] += count
    names = sorted(filter(None, counts), key=lambda name: (-counts[name], name))
    # Where several columns name the instrument, the value of one of them will do.
    instruments = [
        replace(shared, name=name, labelled_by=columns, aliases=frozenset(name.casefold().split(JOINER)))
        for name in names
    ]
    return Stack(instruments, labels)


def _merged(names: Sequence[str]) -> tuple[str, ...]:
    """One spelling for each symbol. Mixed case is kept apart, since BACpL and BACPL can be two instruments."""
    labels = [printable(unicodedata.normalize("NFKC", label)).strip() for label in names]
    known = set(labels)
    return tuple(label.upper() if label.upper() in known and label[1:].islower() else label for label in labels)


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
        known = (*ranked, *rows.columns.named_symbols)
        ranked = [column for column in known if _has_symbol(rows.labels[column], rows.options.symbol)] or ranked
    return tuple(ranked[:1])


def _has_symbol(labels: Labels, symbol: str) -> bool:
    return bool(answering_to([Instrument(name, (), ()) for name in labels.names], symbol))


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
    stack = _stack(rows, Instrument(None, (), ()), found, own)
    if len(stack.instruments) > 1:
        own &= stack.own(stack.instruments[0])
    some = places_of(own)[:MOST_ROWS]
    labels = {column: rows.labels[column].at(some) for column in candidates}
    varied = [c for c in candidates if len(labels[c].counts()) > 1 and not holds_sides(labels[c], prices[some])]
    choices = (*combinations(varied, 1), *combinations(varied, 2))
    return next((columns for columns in choices if _separate(rows, columns, prices, some)), ())


def _separate(rows: Rows, columns: tuple[int, ...], prices: Floats, some: Ints | slice) -> bool:
    """Whether these columns tell instruments apart in `some` rows. The less their names say, the clearer it must be."""
    labels = combined([rows.labels[column].at(some) for column in columns])
    if rows.stamps and _are_maturities(labels, rows.stamps.values[some]):
        return True
    if set(columns) <= set(rows.columns.named_symbols):
        least_gap = 0.0
    elif set(columns) <= set(rows.columns.symbols):
        least_gap = SMALLEST_GAP
    elif np.count_nonzero(np.diff(labels.codes)) >= len(labels.counts()):
        least_gap = WIDEST_SPREAD
    else:  # codes that follow one another are sessions
        return False
    return separates_instruments(labels, prices[some], rows.stamps.values[some] if rows.stamps else None, least_gap)


def _are_maturities(labels: Labels, times: Floats) -> bool:
    """Whether the labels are dates, and most times come once for each of several. Bonds can be too alike in price."""
    first = labels.names[labels.codes[0]]
    if first.isdecimal() or not any(day_number(first, reading) for reading in READINGS):
        return False
    times, codes = times[:MOST_ROWS], labels.codes[:MOST_ROWS]
    return bool(len(np.unique(times)) < 0.7 * len(times) and len(np.unique(times + 1j * codes)) > 0.99 * len(times))


def _refuse_files_of_other_symbols(rows: Rows, chosen: Mask, symbol: str | None) -> None:
    without = sorted(rows.parts.counts().keys() - rows.parts.counts(chosen).keys()) if rows.parts else []
    if without:
        raise InputError(
            f"The files hold different symbols: {listing(without)} {'has' if len(without) == 1 else 'have'} nothing "
            f"for {quote(symbol)}. {APART}"
        )
