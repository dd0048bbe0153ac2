"""Sampling by the clock: the last price at each distinct time, or in each interval that has one."""

import re
from dataclasses import replace

import numpy as np

from urncore.arrays import Mask, slices
from urncore.errors import InputError, quote
from urncore.prices.clock.units import DAY, HOUR, MINUTE, SECOND
from urncore.prices.notes import Note
from urncore.prices.series import PriceSeries

TIMESTAMP = "timestamp"
INTERVALS = ("100ms", "1s", "10s", "1min", "5min", "30min", "1h", "4h", "1d", "1w", "4w")
DAILY = "1d"
_MICROSECONDS = {"ms": SECOND // 1000, "s": SECOND, "min": MINUTE, "h": HOUR, "d": DAY, "w": 7 * DAY}


def interval_of(sample: object) -> int:
    """The length of the interval in microseconds, which is as fine as times are kept."""
    text = str(sample).strip().lower()
    if text == TIMESTAMP:
        return 1
    match = re.fullmatch(r"([0-9]{1,6}(?:\.[0-9]{1,6})?) ?(ms|s|min|h|d|w)", text)
    interval = round(float(match[1]) * _MICROSECONDS[match[2]]) if match else 0
    if not interval:
        raise InputError(
            f"{quote(sample)} is not a way to sample. Give timestamp, or a duration such as 100ms, 10s, 5min, 1h or 1d."
        )
    return interval


def sampled_rows(series: PriceSeries, sample: str) -> Mask:
    """Which rows are the last in their interval."""
    interval = interval_of(sample)
    times = series.require_times("Sampling by the clock").view(np.int64)
    # 1970 began on a Thursday, and weeks begin on Monday.
    shift = 3 * _MICROSECONDS["d"] if interval % _MICROSECONDS["w"] == 0 else 0
    last = np.ones(len(times), bool)
    for part in slices(len(times) - 1):
        slots = times[part.start : part.stop + 1]
        if interval > 1:  # otherwise each timestamp is its own interval
            slots = (slots + shift) // interval
        last[part] = slots[1:] != slots[:-1]
    return last


def sampled(series: PriceSeries, sample: str) -> PriceSeries:
    """The series with only those rows, and a note that says so."""
    thinned = series.at(sampled_rows(series, sample))
    sample = str(sample).strip().lower()
    rule = "at each distinct time" if sample == TIMESTAMP else f"in each {sample}"
    note = f"The last price {rule} is used: {len(thinned.prices):,} of {len(series.prices):,}."
    return replace(thinned.noting(Note("sampled", note)), sample=sample, unsampled=series)
