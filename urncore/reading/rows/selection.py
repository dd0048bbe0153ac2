"""Stages that leave out rows: by the user's word, of other symbols, and without a price or a time."""

import math
import re
from collections.abc import Collection, Iterable

import numpy as np

from urncore.arrays import Mask
from urncore.errors import InputError, listing, quote
from urncore.prices.skipped import NO_TIME, NOT_A_NUMBER, Skipped
from urncore.reading.cells.numbers import read_number
from urncore.reading.columns.symbols import choose_symbol, separates_instruments
from urncore.reading.formats.parts import APART
from urncore.reading.limits import MAX_PRICE
from urncore.reading.rows.state import Fault, Rows
from urncore.reading.vendors import UNDEFINED_PRICES


def keep_asked_rows(rows: Rows) -> None:
    for column, asked in rows.columns.where.items():
        values = list(asked) if isinstance(asked, Iterable) and not isinstance(asked, str | bytes) else [asked]
        present = rows.labels[column].counts()
        kept = {name for value in values for name in _spellings("" if value is None else str(value), present)}
        if not kept:
            raise InputError(
                f"No row has {listing(list(map(str, values))) or 'a wanted value'} in {rows.name(column)}. "
                f"Choose from: {listing(list(present))}."
            )
        rows.keep(rows.labels[column].where(kept.__contains__), "not among the rows asked for")
        rows.notes.append(f"Only rows with {listing(sorted(kept))} in {rows.name(column)} are used.")


def _spellings(value: str, present: Collection[str]) -> list[str]:
    """The value itself; or else in another case, or as another way to write its number; or else as a list."""
    value, number = value.strip(), read_number(value, "point")
    if value in present:
        return [value]
    like = [name for name in present if name.casefold() == value.casefold()]
    like += [] if math.isnan(number) else [name for name in present if read_number(name, "point") == number]
    return like or [name for part in value.split(",") if part != value for name in _spellings(part, present)]


def keep_one_symbol(rows: Rows) -> None:
    columns, wanted = rows.columns, rows.options.symbol
    if columns.wide:
        rows.symbols = tuple(columns.wide)
        rows.symbol = next(symbol for symbol, price in columns.wide.items() if price == columns.price)
        if wanted is not None and rows.symbol.casefold() != str(wanted).strip().casefold():
            _require_mention(rows, wanted)
    elif (column := _symbol_column(rows)) is not None:
        rows.symbol_column = column
        choice = choose_symbol(rows.labels[column], rows.priced, wanted)
        rows.symbol, rows.symbols = choice.symbol, choice.symbols
        if choice.rows is not None:
            if wanted is None:
                _refuse_files_of_other_symbols(rows, choice.rows)
                rows.notes.append(
                    f"The file holds {len(choice.symbols):,} symbols. {quote(choice.symbol)} has most prices."
                )
            rows.keep(choice.rows)
    elif wanted is not None:
        _require_mention(rows, wanted)
        rows.symbol = wanted


def _symbol_column(rows: Rows) -> int | None:
    """Judged on all rows, since a sample can miss an instrument. A name decides only where the prices do not."""
    named, candidates = rows.columns.named_symbols, rows.columns.symbols
    if len(candidates) == len(named) <= 1:
        return next(iter(named), None)
    prices, times = rows.sides[0], rows.stamps.values if rows.stamps else None
    counts = {column: len(rows.labels[column].counts()) for column in candidates}
    apart = [c for c in candidates if counts[c] > 1 and separates_instruments(rows.labels[c], prices, times)]
    varied = [column for column in named if counts[column] > 1]
    # Of a market and a code, the code has more values. Among equals, text comes first.
    apart.sort(key=lambda column: (column not in named, -counts[column]))
    if varied and not set(apart) & set(varied):
        apart = []
    ranked = [*apart, *varied, *named]
    wanted = str(rows.options.symbol).strip().casefold()
    holding = [c for c in ranked if wanted in (name.casefold() for name in rows.labels[c].names)]
    return next(iter(holding if rows.options.symbol is not None and holding else ranked), None)


def _refuse_files_of_other_symbols(rows: Rows, chosen: Mask) -> None:
    if rows.parts and (without := sorted(rows.parts.counts().keys() - rows.parts.counts(chosen).keys())):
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


def drop_unpriced(rows: Rows) -> None:
    if not rows.faults.any() and all(len(side) and -1e18 < side.min() <= side.max() < 1e18 for side in rows.sides):
        return
    for values in rows.sides:
        suspects = np.flatnonzero((values >= min(UNDEFINED_PRICES)) | (values < -MAX_PRICE))
        values[suspects[np.isin(values[suspects], UNDEFINED_PRICES)]] = np.nan
        for row in suspects[np.abs(values[suspects]) > MAX_PRICE][:1].tolist():
            raise InputError(
                f"{rows.table.unit.capitalize()} {rows.lines[row]} has {values[row]:g} as its price, "
                "which is infinite or far too large. Correct or remove it; an empty cell is skipped."
            )
    reasons = {NOT_A_NUMBER: rows.faults == Fault.NOT_A_NUMBER, "the price is missing": ~rows.priced}
    reasons["a summary row"] = rows.faults == Fault.SUMMARY
    dropped = rows.faults == Fault.BLANK
    for reason, found in reasons.items():
        rows.skipped += Skipped.at(reason, rows.lines[found & ~dropped])
        dropped |= found
    if dropped.all():
        example = next(
            (f", only such as {quote(cell)}" for cell in rows.table.sampled(rows.columns.price[0]) if cell), ""
        )
        example *= bool(reasons[NOT_A_NUMBER].any())
        raise InputError(
            f"The column {quote(rows.price_name)} has no rows with a number{example}. "
            "Choose another column, or check the decimal mark."
        )
    rows.keep(~dropped)


def drop_untimed(rows: Rows) -> None:
    if rows.stamps:
        timed = ~np.isnan(rows.stamps.values)
        if not timed.any():
            name = rows.name(rows.columns.time[0])
            raise InputError(f"The column {name} holds no readable times. Choose another time column, or none.")
        rows.keep(timed, NO_TIME)
