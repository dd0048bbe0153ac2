"""Stages that leave out rows: by the user's word, and without a price or a time."""

import math
from collections.abc import Collection

import numpy as np

from urncore.errors import InputError, listing, quote
from urncore.prices.skipped import NO_TIME, NOT_A_NUMBER, Skipped
from urncore.reading.cells.numbers import read_number
from urncore.reading.limits import MAX_PRICE
from urncore.reading.options import as_list
from urncore.reading.rows.state import Fault, Rows
from urncore.reading.vendors import UNDEFINED_PRICES


def keep_asked_rows(rows: Rows) -> None:
    for column, asked in rows.columns.where.items():
        values = as_list(asked)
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
    reasons = {NOT_A_NUMBER: rows.faults == Fault.NOT_A_NUMBER, rows.columns.without_price: ~rows.priced}
    reasons["a summary row"] = rows.faults == Fault.SUMMARY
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


def drop_untimed(rows: Rows) -> None:
    if rows.stamps is None:
        return
    timed, first, last = (
        ~np.isnan(rows.stamps.values),
        rows.name(rows.columns.time[0]),
        rows.name(rows.columns.time[-1]),
    )
    if not timed.any():
        raise InputError(f"The column {first} holds no readable times. Choose another time column, or none.")
    if rows.stamps.clock_unread:
        if rows.options.time_column is not None:
            raise InputError(f"The column {last} holds no readable times of day. Choose {first} alone, or none.")
        rows.notes.append(f"The times in {last} could not be read, so only the dates are used.")
    if rows.stamps.kind == "counter":
        rows.notes.append(f"The numbers in {first} are no known kind of time, so they only put the rows in order.")
    rows.keep(timed, NO_TIME)
