"""One instrument's prices, oldest first, with an account of how they were read."""

import re
from dataclasses import dataclass, replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from urncore.arrays import Floats, Ints, Mask, Times
from urncore.errors import InputError, quote
from urncore.prices.cells import as_text
from urncore.prices.columns.choice import Columns, choose_columns, price_label
from urncore.prices.limits import MAX_PRICE
from urncore.prices.names import Role, role_of
from urncore.prices.numbers import MISSING, evident_mark, plain_number_type, read_numbers
from urncore.prices.options import SeriesOptions
from urncore.prices.order import arrange
from urncore.prices.symbols import SymbolChoice, choose_symbol
from urncore.prices.table import Cells, Skipped, Table, Wanted
from urncore.prices.times.reading import plain_time_type, read_stamps
from urncore.prices.times.stamps import Stamps

NOT_A_NUMBER = "the price is not a number"
NO_TIME = "the time cannot be read"
SUMMARY_LABEL = re.compile(r"(?i)\W*(grand |sub)?(totals?|sum|summe|gesamt|average|mean|count|итого|合计|合計)\W*")


@dataclass(frozen=True)
class Reading:
    """What was understood of the file."""

    description: str
    unit: str
    table: str | None
    tables: tuple[str, ...]
    price_column: str
    quoted: bool  # a bid, an ask or a mid, which does not bounce
    time_column: str | None
    date_order: str | None
    decimal: str
    symbol_column: str | None
    symbol: str | None
    symbols: tuple[str, ...]
    order: str
    skipped: tuple[Skipped, ...]
    notes: tuple[str, ...]


@dataclass(frozen=True)
class PriceSeries:
    prices: Floats
    times: Times | None  # in the file's own time zone; None without dates
    lines: Ints
    reading: Reading
    gaps: Mask | None = None  # for each price after the first: the move to it is left out
    sample: str | None = None  # how it was sampled by the clock
    unsampled: "PriceSeries | None" = None

    def at(self, rows: Mask | Ints) -> "PriceSeries":
        times = None if self.times is None else self.times[rows]
        return replace(self, prices=self.prices[rows], times=times, lines=self.lines[rows], gaps=None)

    def keep(self, rows: Mask, reason: str) -> "PriceSeries":
        reading = replace(self.reading, skipped=self.reading.skipped + Skipped.at(reason, self.lines[~rows]))
        return replace(self.at(rows), reading=reading)

    def noting(self, note: str) -> "PriceSeries":
        return replace(self, reading=replace(self.reading, notes=(*self.reading.notes, note)))

    def require_times(self, purpose: str) -> Times:
        if self.times is None:
            raise InputError(
                f"{purpose} needs dates, and none were found. Choose a time column, or turn the option off."
            )
        return self.times


class _Rows:
    """The rows still in use, and why the others are not."""

    def __init__(self, cells: Cells) -> None:
        self.lines = cells.lines
        self.kept = np.ones(len(cells.lines), dtype=bool)
        self.skipped = list(cells.skipped)

    def drop(self, rows: Mask, reason: str | None = None) -> None:
        if reason:
            self.skipped += Skipped.at(reason, self.lines[rows & self.kept])
        self.kept &= ~rows


def read_series(table: Table, options: SeriesOptions) -> PriceSeries:
    columns = choose_columns(table, options)
    label = None if columns.time else next((c for c in range(len(table.names)) if c not in columns.price), None)
    cells = table.read(_wanted(table, columns, options.decimal, label))
    rows, notes = _Rows(cells), [*table.notes, *columns.notes, *cells.notes]
    sides = [read_numbers(cells.columns[column], options.decimal, columns.mark) for column in columns.price]
    choice = _select_symbol(table, cells, columns, options, ~np.isnan(sides[0]) | ~np.isnan(sides[-1]))
    if choice.rows is not None:
        rows.drop(~choice.rows)
        if options.symbol is None:
            notes.append(f"The file holds {len(choice.symbols):,} symbols. {quote(choice.symbol)} has most prices.")
    _drop_unpriced(table, cells, columns, sides, rows)
    if label is not None:
        last = np.flatnonzero(rows.kept)[-5:].tolist()
        totals = [row for row in last if SUMMARY_LABEL.fullmatch(str(cells.columns[label][row]))]
        rows.drop(np.isin(np.arange(len(rows.kept)), totals), "a summary row")
    stamps = _read_times(table, cells, columns, options, rows)
    if not rows.kept.any():
        raise InputError(
            f"The column {quote(price_label(table, columns.price))} has no rows with a number. "
            "Choose another column, or check the decimal mark."
        )
    used: Mask | slice = slice(None) if rows.kept.all() else rows.kept
    ids = None if columns.sequence is None else read_numbers(cells.columns[columns.sequence], "point")[used]
    del cells  # the parsed columns are as large as everything that is kept
    pa.default_memory_pool().release_unused()
    ordering = arrange(stamps.instants[used] if stamps else None, stamps.kind if stamps else "", ids, options.order)
    notes += [*(stamps.notes if stamps else ()), *filter(None, [ordering.note])]
    if len(table.titles) > 1 and table.title == table.titles[0]:
        notes.append(f"The file holds {len(table.titles):,} tables. {quote(table.title)} was read.")
    reading = Reading(
        description=table.description,
        unit=table.unit,
        table=table.title,
        tables=table.titles,
        price_column=price_label(table, columns.price),
        quoted=len(sides) > 1 or role_of(table.names[columns.price[0]]) in (Role.BID, Role.ASK, Role.MID),
        time_column=" + ".join(table.names[column] for column in columns.time) if stamps else None,
        date_order=stamps.reading if stamps else None,
        decimal=evident_mark(table.sampled(columns.price[0])) or columns.mark or "point",
        symbol_column=None if columns.symbol is None else table.names[columns.symbol],
        symbol=choice.symbol,
        symbols=choice.symbols,
        order=ordering.order,
        skipped=tuple(rows.skipped),
        notes=tuple(notes),
    )
    sides = [side[used][ordering.rows] for side in sides]
    prices = sides[0] if len(sides) == 1 else (_carried_forward(sides[0]) + _carried_forward(sides[1])) / 2
    dated = stamps is not None and stamps.kind == "dated"
    times = stamps.values[used][ordering.rows].astype(np.int64).view("M8[us]") if stamps and dated else None
    series = PriceSeries(prices, times, rows.lines[used][ordering.rows], reading)
    if np.isnan(prices[-1]):
        raise InputError("One side of the quotes is empty throughout. Choose the other as the price column.")
    return series.keep(~np.isnan(prices), "only one side has been quoted yet") if np.isnan(prices[0]) else series


def _wanted(table: Table, columns: Columns, decimal: str, label: int | None) -> Wanted:
    """Plain numbers and ISO times are converted as they are parsed, which saves holding them as text."""
    wanted = dict.fromkeys((column for column in (columns.symbol, label) if column is not None), pa.string())
    for column in columns.time:
        wanted.setdefault(column, plain_time_type(table.sampled(column)))
    for column in (*columns.price, *([] if columns.sequence is None else [columns.sequence])):
        wanted.setdefault(column, plain_number_type(table.sampled(column), decimal, columns.mark))
    # With no other column, only its text tells a missing mark from a blank line.
    return wanted if len(wanted) > 1 else dict.fromkeys(wanted, pa.string())


def _select_symbol(table: Table, cells: Cells, columns: Columns, options: SeriesOptions, priced: Mask) -> SymbolChoice:
    if columns.symbol is not None:
        return choose_symbol(cells.columns[columns.symbol], priced, options.symbol)
    if options.symbol is None:
        return SymbolChoice()
    # The symbol may be in the price column's name, or in a column that holds no other.
    headers = [row[columns.price[0]] for row in (table.names, *table.header_rows)]
    constants = [cells[0] for cells in map(table.sampled, range(len(table.names))) if len(set(cells)) == 1]
    if options.symbol in constants + [word for header in headers for word in re.split(r"[\s_]+", header)]:
        return SymbolChoice(options.symbol)
    raise InputError(
        f"The symbol {quote(options.symbol)} was asked for, but no column of symbols was found. "
        "Name the symbol column, or leave the symbol out."
    )


def _drop_unpriced(table: Table, cells: Cells, columns: Columns, sides: list[Floats], rows: _Rows) -> None:
    for column, values in zip(columns.price, sides, strict=True):
        for row in np.flatnonzero(((values > MAX_PRICE) | (values < -MAX_PRICE)) & rows.kept)[:1].tolist():
            raise InputError(
                f"{table.unit.capitalize()} {cells.lines[row]} has {quote(cells.columns[column][row])} as its price, "
                "which is infinite or far too large. Correct or remove it; an empty cell is skipped."
            )
    unread = [np.isnan(values) & rows.kept for values in sides]
    if not any(side.any() for side in unread):
        return
    unpriced = unread[0] & unread[-1]
    if table.unit == "line" or len(cells.columns) > 1:  # blank lines are not rows
        rows.drop(np.logical_and.reduce([_among(column, {""}, unpriced) for column in cells.columns.values()]))
    for column, side in zip(columns.price, unread, strict=True):
        rows.drop(side & ~_among(cells.columns[column], MISSING, side), NOT_A_NUMBER)
    rows.drop(unpriced, "the price is missing")


def _among(column: pa.ChunkedArray, marks: set[str], rows: Mask) -> Mask:
    """Those of `rows` whose cell is one of `marks`."""
    found = rows.copy()
    texts = pc.utf8_lower(pc.utf8_trim_whitespace(as_text(column.filter(rows))))
    found[rows] = pc.is_in(texts, pa.array(sorted(marks))).to_numpy()
    return found


def _read_times(table: Table, cells: Cells, columns: Columns, options: SeriesOptions, rows: _Rows) -> Stamps | None:
    if not columns.time or not rows.kept.any():
        return None
    names = [table.names[column] for column in columns.time]
    stamps = read_stamps([cells.columns[column] for column in columns.time], names, options.date_order)
    untimed = np.isnan(stamps.values) & rows.kept
    if untimed.sum() == rows.kept.sum():
        raise InputError(f"The column {quote(names[0])} holds no readable times. Choose another time column, or none.")
    blank = _among(cells.columns[columns.time[0]], {""}, untimed) if untimed.any() else untimed
    if blank.sum() > max(3, 0.1 * rows.kept.sum()):  # the date is written only where it changes
        stamps = replace(stamps, values=np.where(blank, _carried_forward(stamps.values), stamps.values))
    rows.drop(np.isnan(stamps.values), NO_TIME)
    return stamps


def _carried_forward(values: Floats) -> Floats:
    return values[np.maximum.accumulate(np.where(np.isnan(values), 0, np.arange(len(values))))]
