"""Stages for values that are not plain prices: signed midpoints, returns, and numbers of another kind."""

import numpy as np

from urncore.arrays import Floats
from urncore.errors import InputError, quote
from urncore.prices.quality import hops_between_levels, persistence, scatters_around_zero
from urncore.reading.columns.behaviour import is_whole, wanders
from urncore.reading.names import PRICE_ROLES, Role, squashed
from urncore.reading.rows.state import Rows
from urncore.reading.vendors import NO_RETURN, SIGNED_PRICE_COLUMNS

SAMPLE = 20_000
FEWEST_JUDGED = 50
FEW_TICKS = 8
UNRELATED = 0.3  # a correlation of each value with the next; that of prices is near 1


def unsign_midpoints(rows: Rows) -> None:
    values, known = rows.sides[0], squashed(rows.columns.names[rows.columns.price[0]]) in SIGNED_PRICE_COLUMNS
    if values.min() < 0 and rows.options.values != "returns" and (known or _flips_sign(values)):
        count = np.count_nonzero(values < 0)
        rows.notes.append(f"A minus sign was taken to mark a mid on a day without trades, as in CRSP: {count:,} found.")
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
    before, after = np.abs(values[flips]), np.abs(values[flips + 1])
    return bool(np.median(np.abs(after - before)) < 0.1 * np.median(before) > np.median(moves[moves > 0]))


def add_up_returns(rows: Rows) -> None:
    asked, role = rows.options.values, rows.columns.role
    sample = rows.sides[0][:SAMPLE]
    sample = sample[~np.isin(sample, NO_RETURN)]
    if asked == "prices" or not len(sample) or not (asked == "returns" or _are_returns(sample, role)):
        return
    if np.quantile(np.abs(sample), 0.99) < 50:  # else they are changes in points, and can be anything
        rows.keep(~np.isin(rows.sides[0], NO_RETURN), "the return is missing")
    gross = _near_one(sample)
    rows.values, rows.sides = "returns", [np.cumsum(rows.sides[0] - 1 if gross else rows.sides[0])]
    found = "The values" if asked == "returns" else "The values look like returns, so they"
    less_one = ", less 1 each" if gross else ""
    rows.notes.append(f"{found} were added up{less_one}, and their running sum stands for the price.")


def refuse_unlike_prices(rows: Rows) -> None:
    """Refuses a table whose only candidate is neither named like a price nor moves like one, such as people's ages.

    A peg is as unrelated to its last value, but its steps are small; a penny stock may flicker between a few ticks;
    and mixed instruments get their own warning.
    """
    asked = rows.options.price_column or rows.options.symbol or rows.options.values != "auto"
    if asked or rows.values != "prices" or rows.columns.role is not None or len(rows.table.names) == 1:
        return
    sample = rows.sides[0][:SAMPLE]
    unrelated = len(sample) >= FEWEST_JUDGED and not wanders(sample) and abs(persistence(sample)) < UNRELATED
    on_few_ticks = not is_whole(sample) and len(np.unique(sample)) <= FEW_TICKS
    if unrelated and not on_few_ticks and not hops_between_levels(sample):
        raise InputError(
            f"No column holds prices: {quote(rows.price_name)} is not named like one, and its values are unrelated "
            "from row to row. Check that the export includes the price. If this is it, choose it as the price column."
        )


def _are_returns(values: Floats, role: Role | None) -> bool:
    """Whether the values are returns. Returns are unrelated to their neighbours. A telling name lowers the bar."""
    if role is Role.RETURN:
        centre = 1 if _near_one(values) else 0
        return values.min() < centre < values.max() and persistence(values) < 0.9
    if _near_one(values) and len(values) >= 50:
        # A pegged price also hovers at 1, but on a few ticks, or clinging to its last value.
        varied = len(np.unique(values)) > min(50, len(values) / 2) and (role not in PRICE_ROLES or values.std() > 0.002)
        return bool(varied and abs(persistence(values)) < 0.25 and 0.2 < np.mean(values[values != 1] > 1) < 0.8)
    return scatters_around_zero(values)


def _near_one(values: Floats) -> bool:
    return bool(abs(np.median(values) - 1) < 0.05 and values.min() >= 0)
