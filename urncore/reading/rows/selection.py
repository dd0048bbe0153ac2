"""Stages that leave out rows: by the user's word, and without a price or a time."""

import math
from collections.abc import Collection

import numpy as np

from urncore.arrays import Floats
from urncore.errors import InputError, listing, quote
from urncore.prices.notes import Guess, Note, Remedy
from urncore.prices.skipped import NO_TIME, NOT_A_NUMBER, Skipped
from urncore.reading.cells.numbers import read_number
from urncore.reading.limits import MAX_PRICE
from urncore.reading.options import NO_COLUMN, as_list
from urncore.reading.rows.state import Fault, Rows
from urncore.reading.vendors import UNDEFINED_PRICES

SURELY_A_PRICE = 1e18  # smaller than any stand-in for no price, and than MAX_PRICE


def keep_asked_rows(rows: Rows) -> None:
    """Applies the option `where`."""
    for column, asked in rows.columns.where.items():
        values = as_list(asked)
        present = rows.labels[column].counts()
        kept = {name for value in values for name in _spellings("" if value is None else str(value), present)}
        if not kept:
            raise InputError(
                f"No row has {listing(list(map(str, values))) or 'a wanted value'} in {rows.name(column)}. "
                f"Choose from: {listing(list(present))}."
            )
        rows.keep(rows.labels[column].among(kept), "not among the rows asked for")
        rows.notes.append(Note("where", f"Only rows with {listing(sorted(kept))} in {rows.name(column)} are used."))


def _spellings(value: str, present: Collection[str]) -> list[str]:
    """The labels that the user means: "buy" may mean BUY, "1" may mean 1.0, and "A,B" may mean A and B."""
    value = value.strip()
    if value in present:
        return [value]
    like = [name for name in present if name.casefold() == value.casefold()]
    number = read_number(value, "point")
    if not math.isnan(number):
        like += [name for name in present if read_number(name, "point") == number]
    if like or "," not in value:
        return like
    return [name for part in value.split(",") for name in _spellings(part, present)]


def drop_unpriced(rows: Rows) -> None:
    """Drops the rows without a usable price, and records each under its first reason."""
    all_usable = all(len(side) and -SURELY_A_PRICE < side.min() <= side.max() < SURELY_A_PRICE for side in rows.sides)
    if all_usable and not rows.faults.any():
        return
    for values in rows.sides:
        _clear_huge_values(values, rows)
    reasons = {
        NOT_A_NUMBER: rows.faults == Fault.NOT_A_NUMBER,
        rows.columns.without_price: ~rows.priced,
        "a summary row": rows.faults == Fault.SUMMARY,
    }
    dropped = rows.faults == Fault.BLANK
    for reason, found in reasons.items():
        rows.skipped += Skipped.at(reason, rows.lines[found & ~dropped])
        dropped |= found
    if dropped.all():
        cells = [cell for cell in rows.table.sampled(rows.columns.price[0]) if cell]
        example = f", only such as {quote(cells[0])}" if cells and reasons[NOT_A_NUMBER].any() else ""
        raise InputError(
            f"The column {quote(rows.price_name)} has no rows with a number{example}. "
            "Choose another column, or check the decimal mark."
        )
    rows.keep(~dropped)


def _clear_huge_values(values: Floats, rows: Rows) -> None:
    """Sets a vendor's stand-in for no price, such as 2⁶³ − 1, to NaN. Any other value that is too large is an error."""
    suspects = np.flatnonzero((values >= min(UNDEFINED_PRICES)) | (values < -MAX_PRICE))
    if not len(suspects):
        return
    values[suspects[np.isin(values[suspects], UNDEFINED_PRICES)]] = np.nan
    too_large = suspects[np.abs(values[suspects]) > MAX_PRICE]
    if len(too_large):
        row = too_large[0]
        raise InputError(
            f"{rows.table.unit.capitalize()} {rows.lines[row]} has {values[row]:g} as its price, "
            "which is infinite or far too large. Correct or remove it; an empty cell is skipped."
        )


def drop_untimed(rows: Rows) -> None:
    """Drops the rows whose time could not be read, and notes what the times are good for."""
    if rows.stamps is None:
        return
    timed = ~np.isnan(rows.stamps.values)
    first, last = rows.name(rows.columns.time[0]), rows.name(rows.columns.time[-1])
    if not timed.any():
        raise InputError(f"The column {first} holds no readable times. Choose another time column, or none.")
    if rows.stamps.clock_unread:
        if rows.options.time_column is not None:
            raise InputError(f"The column {last} holds no readable times of day. Choose {first} alone, or none.")
        rows.notes.append(Note("unread_times", f"The times in {last} could not be read, so only the dates are used."))
    if rows.stamps.kind == "counter":
        words = f"The numbers in {first} are no known kind of time, so they only put the rows in order."
        rows.notes.append(Guess("counter", words, Remedy("Ignore them", "time_column", NO_COLUMN)))
    rows.keep(timed, NO_TIME)
