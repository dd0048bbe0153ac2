"""Finds suspect prices, and applies the filters that the user turns on."""

from dataclasses import replace
from datetime import date

import numpy as np

from urncore.arrays import Floats, Mask, Times, run_starts
from urncore.errors import InputError, quote
from urncore.prices.options import Filters
from urncore.prices.series import PriceSeries

SPIKE_FACTOR = 25
NEIGHBOURS = 20
LONGEST_SPIKE = 3
SHORTEST_GAP = np.timedelta64(30, "m")
GAP_FACTOR = 5


def zero_prices(prices: Floats) -> Mask:
    """Zeros, unless the series is of a kind that passes through zero, such as a spread."""
    return (prices == 0) & (np.count_nonzero(prices < 0) < 0.01 * len(prices))


def bad_prints(prices: Floats) -> Mask:
    """Prices that leap 25 times further than the moves around them and come straight back."""
    starts = run_starts(prices)
    found = np.zeros(len(prices), dtype=bool)
    if len(starts) < 10:
        return found
    moves = np.diff(prices[starts])
    sizes = np.abs(moves)
    # The first and last price have one neighbour only, so they must also be far off in proportion.
    ends = [
        size * (size > 0.2 * abs(level)) for size, level in zip(sizes[[0, -1]], prices[starts[[1, -2]]], strict=True)
    ]
    leaps = np.concatenate([ends[:1], np.minimum(sizes[:-1], sizes[1:]), ends[1:]])
    small = np.quantile(sizes[:: len(sizes) // 10_000 + 1], 0.1)
    suspects = np.flatnonzero(leaps > SPIKE_FACTOR * small)
    inner = (suspects > 0) & (suspects < len(moves))
    net = (moves.take(suspects - 1, mode="clip") + moves.take(suspects, mode="clip")) * inner
    suspects = suspects[np.abs(net) < 0.25 * leaps[suspects]]
    width = min(2 * NEIGHBOURS, len(sizes))
    around = np.clip(suspects - NEIGHBOURS, 0, len(sizes) - width)[:, None] + np.arange(width)
    for run in suspects[leaps[suspects] > SPIKE_FACTOR * np.quantile(sizes[around], 0.6, axis=1)]:
        stop = starts[run + 1] if run < len(moves) else len(prices)
        found[starts[run] : stop] = stop - starts[run] <= LONGEST_SPIKE
    return found & (prices != 0)


def hops_between_levels(prices: Floats) -> bool:
    """Whether the price keeps leaping to and fro, as when several instruments share a column."""
    moves = np.diff(prices[:20_000])
    sizes = np.abs(moves[moves != 0])
    if len(sizes) < 50:
        return False
    leaps = moves[
        np.abs(moves) > max(2 * SPIKE_FACTOR * np.quantile(sizes, 0.1), 0.01 * np.abs(prices[:20_000]).mean())
    ]
    return len(leaps) > max(40, 0.02 * len(sizes)) and bool(np.mean(leaps[1:] * leaps[:-1] < 0) > 0.7)


def session_gaps(times: Times) -> Mask:
    """Pauses of more than 30 minutes and more than five times the usual spacing."""
    pauses = np.diff(times)
    spacings = pauses[pauses > np.timedelta64(0, "s")]
    return pauses > max(SHORTEST_GAP, GAP_FACTOR * np.median(spacings)) if len(spacings) else pauses > SHORTEST_GAP


def apply_filters(series: PriceSeries, filters: Filters) -> PriceSeries:
    if filters.start is not None or filters.end is not None:
        times = _times(series, "A date range")
        inside = np.ones(len(times), dtype=bool)
        if filters.start is not None:
            inside &= times >= _moment(filters.start)
        if filters.end is not None:
            end = _moment(filters.end)
            inside &= times.astype(end.dtype) <= end  # to the end of that day, minute or second
        if not inside.any():
            first, last = np.datetime_as_string(times[[0, -1]], "D")
            raise InputError(f"No prices lie in that date range. The file runs from {first} to {last}.")
        series = series.keep(inside, "outside the date range")
    if filters.drop_zeros:
        if not series.prices.any():
            raise InputError("Every price is zero, so dropping zeros leaves nothing. Choose another price column.")
        series = series.keep(series.prices != 0, "the price is zero")
    if filters.drop_bad_prints:
        series = series.keep(~bad_prints(series.prices), "an isolated bad print")
    if filters.skip_gaps:
        gaps = session_gaps(_times(series, "Leaving out session gaps"))
        note = f"Moves across session gaps are left out: {gaps.sum():,} found."
        series = replace(series, gaps=gaps, reading=replace(series.reading, notes=(*series.reading.notes, note)))
    return series


def _times(series: PriceSeries, purpose: str) -> Times:
    if series.times is None:
        raise InputError(f"{purpose} needs dates, and none were found. Choose a time column, or turn the option off.")
    return series.times


def _moment(value: str | date) -> np.datetime64:
    text = value.isoformat() if isinstance(value, date) else str(value).strip()
    try:
        if text[4:5] in ("-", "") and text[:4].isdigit() and not set(text[10:]) & set("Z+-"):
            return np.datetime64(text[:26])
    except ValueError:
        pass
    raise InputError(f"{quote(value)} is not a date. Write it as 2024-01-31 or 2024-01-31T09:30, without a time zone.")
