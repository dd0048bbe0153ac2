"""Stages for values that are not plain prices: signed midpoints, returns, and numbers of another kind."""

import numpy as np

from urncore.arrays import Floats, median
from urncore.errors import InputError, quote
from urncore.prices.notes import Guess, Note, Remedy
from urncore.prices.quality import hops_between_levels, lag_one_correlation, scatters_around_zero
from urncore.reading.columns.behaviour import direction, is_flag, is_whole, wanders
from urncore.reading.names import (
    PRICE_ROLES,
    Role,
    lookup_key,
    mentions_a_size,
    names_a_part_of_a_time,
    names_a_quantity,
    names_a_volume,
)
from urncore.reading.rows.state import Rows
from urncore.reading.vendors import NO_RETURN, SIGNED_PRICE_COLUMNS

SAMPLE = 20_000
FEWEST_JUDGED = 50
FEW_TICKS = 8
LEAPING = 0.1  # of the level, as the usual move. Few prices have half of that
RESTARTS = 0.1  # of its steps, a counter may start again, as the month does in one of twelve
UNRELATED = 0.3  # a correlation of each value with the next; that of prices is near 1
LARGEST_RETURN = 50  # in per cent; columns that often go beyond it hold changes in points


def unsign_midpoints(rows: Rows) -> None:
    """Drops the minus in such prices as 25.5, −25.375, 25.5, with which CRSP marks a day without trades."""
    values = rows.sides[0]
    if not values.min() < 0 or rows.options.values == "returns":
        return
    if lookup_key(rows.columns.names[rows.columns.price[0]]) in SIGNED_PRICE_COLUMNS or _flips_sign(values):
        count = np.count_nonzero(values < 0)
        words = f"A minus sign was taken to mark a mid on a day without trades, as in CRSP: {count:,} found."
        rows.notes.append(Guess("signed_mids", words))
        np.abs(values, out=values)


def _flips_sign(values: Floats) -> bool:
    """Whether the sign flips while the size stays.

    A price that really goes negative passes near zero, or changes a lot.
    """
    flips = np.flatnonzero((values[1:] < 0) != (values[:-1] < 0))
    sizes = np.abs(values[:SAMPLE])
    moves = np.abs(np.diff(sizes))
    if len(flips) < 2 or len(np.unique(sizes)) < 5:
        return False
    # As in 101.2, -101.3, 101.1: across a flip the size moves as little as it does anywhere else.
    before, after = np.abs(values[flips]), np.abs(values[flips + 1])
    small = 0.1 * np.median(before)
    return bool(np.median(np.abs(after - before)) < small and np.median(moves[moves > 0]) < small)


def add_up_returns(rows: Rows) -> None:
    """Replaces returns, such as 0.012 and −0.004 or 1.012 and 0.996, by their running sum."""
    asked = rows.options.values
    sample = rows.sides[0][:SAMPLE]
    sample = sample[~np.isin(sample, NO_RETURN)]
    if asked == "prices" or not len(sample):
        return
    if asked != "returns" and not _are_returns(sample, rows.columns.role):
        return
    if np.quantile(np.abs(sample), 0.99) < LARGEST_RETURN:  # so −99 can only mean that one is missing
        rows.keep(~np.isin(rows.sides[0], NO_RETURN), "the return is missing")
    returns, less_one = rows.sides[0], ""
    if _near_one(sample):
        returns, less_one = returns - 1, ", less 1 each"
    rows.values, rows.sides = "returns", [np.cumsum(returns)]
    added = f"were added up{less_one}, and their running sum stands for the price."
    if asked == "returns":
        rows.notes.append(Note("returns", f"The values {added}"))
    else:
        undo = Remedy("Read them as prices", "values", "prices")
        rows.notes.append(Guess("returns", f"The values look like returns, so they {added}", undo))


def judge_unlike_prices(rows: Rows) -> None:
    """Marks a column that is not named like a price, and is a quantity or does not move like one, such as sizes.

    If the user has not chosen it and it has no dates, as with people's ages, the table is refused. A peg is as
    unrelated to its last value, but its steps are small; a penny stock may flicker between a few ticks; and mixed
    instruments get their own warning.
    """
    name = rows.columns.names[rows.columns.price[0]]
    if rows.values != "prices" or rows.columns.role in (*PRICE_ROLES, Role.VALUE):
        return
    sample = rows.sides[0][:SAMPLE]
    unrelated = len(sample) >= FEWEST_JUDGED and not wanders(sample) and abs(lag_one_correlation(sample)) < UNRELATED
    on_few_ticks = not is_whole(sample) and len(np.unique(sample)) <= FEW_TICKS
    erratic = unrelated and not on_few_ticks and not hops_between_levels(sample)
    rows.unlike_prices = erratic or names_a_quantity(name)
    asked = rows.options.price_column or rows.options.symbol or rows.options.values != "auto"
    suspected = bool(rows.options.price_column) or rows.columns.role in (Role.OTHER, Role.TIME, Role.ID)
    named_as_such = names_a_volume(name) or names_a_part_of_a_time(name)
    rows.quantity = named_as_such or (suspected and (erratic or _counts_or_sizes(sample, name)))
    dated = rows.stamps is not None and rows.stamps.kind == "dated"
    if erratic and not (asked or dated) and rows.columns.role is None and len(rows.table.names) > 1:
        raise InputError(
            f"No column holds prices: {quote(rows.price_name)} is not named like one, and its values are unrelated "
            "from row to row. Check that the export includes the price. If this is it, choose it as the price column."
        )


def _counts_or_sizes(values: Floats, name: str) -> bool:
    """Whether the values are flags, or whole numbers that count on; or are named as an amount, and leap as sizes do."""
    moves = np.abs(np.diff(values))
    if len(values) < FEWEST_JUDGED or not moves.any():
        return False
    if is_whole(values) and (is_flag(values) or direction(values, RESTARTS)):
        return True
    return mentions_a_size(name) and values.min() >= 0 and median(moves[moves > 0]) > LEAPING * median(values)


def _are_returns(values: Floats, role: Role | None) -> bool:
    """Whether the values are returns. Returns are unrelated to their neighbours. A telling name lowers the bar."""
    if role is Role.RETURN:
        centre = 1 if _near_one(values) else 0
        return values.min() < centre < values.max() and lag_one_correlation(values) < 0.9
    if _near_one(values) and len(values) >= FEWEST_JUDGED:
        return role not in PRICE_ROLES and _are_gross_returns(values)  # a Close that hovers at 1 is a peg
    return scatters_around_zero(values)


def _are_gross_returns(values: Floats) -> bool:
    """Whether values near 1 are ratios of prices, such as 1.012 and 0.996.

    A pegged price also hovers at 1, but on a few ticks, or clinging to its last value.
    """
    if len(np.unique(values)) <= min(50, len(values) / 2):
        return False
    return bool(abs(lag_one_correlation(values)) < 0.25 and 0.2 < np.mean(values[values != 1] > 1) < 0.8)


def _near_one(values: Floats) -> bool:
    return abs(median(values) - 1) < 0.05 and bool(values.min() >= 0)
