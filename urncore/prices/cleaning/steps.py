"""From the prices as they were read to one clean series. When in doubt, a row is kept."""

from collections.abc import Collection
from dataclasses import replace

import numpy as np

from urncore.arrays import Mask
from urncore.prices.cleaning.adjustment import adjust
from urncore.prices.cleaning.misprints import bad_prints, missing_zeros
from urncore.prices.events import BAD_PRINTS, ZERO_PRICES, States
from urncore.prices.quality import hops_between_levels, leaps_by_powers_of_ten
from urncore.prices.series import PriceSeries

KEPT_COLUMNS = (States.UPPER_LIMIT, States.LOWER_LIMIT)  # the rest have served once the series is clean


def clean(series: PriceSeries, codes: Collection[str]) -> PriceSeries:
    """The series with these kinds set aside, and a record of each. Rows are dropped first, and then moves corrected."""
    if series.reading.values != "prices":  # no row of a running sum can be dropped, and no factor applies to one
        return series
    columns = series.event_columns
    kept = np.arange(len(series.prices)) if columns else None  # an event on a row that is dropped still counts
    for code in (ZERO_PRICES, *(strays.code for strays in series.strays), BAD_PRINTS):
        if code not in codes:
            continue
        rows, detail = _rows_to_drop(series, code)
        if rows.any() and not rows.all():
            series = series.marking(code, rows, dropped=True, detail=detail).at(~rows)
            kept = None if kept is None else kept[~rows]
    series = adjust(series, columns, kept, codes)
    if not (columns or series.strays):
        return series
    limits = tuple(column for column in series.event_columns if column.states in KEPT_COLUMNS)
    return replace(series, event_columns=limits, strays=())


def _rows_to_drop(series: PriceSeries, code: str) -> tuple[Mask, str]:
    """The rows of this kind, and what marks them."""
    if code == ZERO_PRICES:
        return missing_zeros(series.prices), ""
    if code == BAD_PRINTS:
        return _bad_prints(series), ""
    return next((strays.rows, strays.detail) for strays in series.strays if strays.code == code)


def _bad_prints(series: PriceSeries) -> Mask:
    """The bad prints. There are none in a column whose other rows are not one instrument's prices either."""
    rows = bad_prints(series.prices, series.changing)
    if not rows.any():
        return rows
    if rows[-1] and _ends_on_a_split(series):
        rows[-1] = False
    levels = series.prices[series.changing[~rows[series.changing]]]
    return np.zeros_like(rows) if leaps_by_powers_of_ten(levels) or hops_between_levels(levels) else rows


def _ends_on_a_split(series: PriceSeries) -> bool:
    """Whether the file states one on its last row, where no later price can show that the leap has lasted."""
    factors = (column.values for column in series.event_columns if column.states is States.FACTOR)
    return any(values[-1] > 0 and values[-1] != values[-2] for values in factors)
