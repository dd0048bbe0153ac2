"""Times that are written as numbers."""

import re

import numpy as np

from urncore.arrays import Floats, run_starts
from urncore.reading.cells.dates import day_number
from urncore.reading.cells.stamps import DAY, HOUR, SECOND, Stamps, packed_clock, plausible
from urncore.reading.names import words_in

SERIAL_OF_1970 = 25_569  # spreadsheets count days from 30 December 1899
UNITS = {"seconds": SECOND, "milliseconds": 1e3, "microseconds": 1.0, "nanoseconds": 1e-3}
EARLIEST, LATEST = 4e8 * SECOND, 4.2e9 * SECOND  # 1982 to 2103, which no two units share
_CLOCK_NAME = re.compile(r"(?i)sec|milli|midnight|(\b|_)ms(\b|_)")


def from_numbers(values: Floats, name: str) -> Stamps:
    """Compact dates, epoch times in any unit, spreadsheet serial numbers, or else a mere counter."""
    if not -1e19 < values.min(initial=0) <= values.max(initial=0) < 1e19:
        values = np.where(np.abs(values) < 1e19, values, np.nan)
    known = _thinned(values)
    if not len(known):
        return Stamps(values, "counter")
    low, middle, high = np.quantile(known, [0.02, 0.5, 0.98], method="nearest")
    for digits in (0, 4, 6, 9):
        days = [f"{value // 10**digits:.0f}" for value in (low, middle, high)]
        if all(len(day) == 8 and day_number(day, "ymd") is not None for day in days):
            stamps = _compact(values, digits)
            if np.isnan(stamps).mean() < np.isnan(values).mean() + 0.02:
                return Stamps(stamps, "dated")
    if are_months(known):
        return Stamps(_compact(values * 100 + 1, 0), "dated")
    for unit in UNITS.values():
        if EARLIEST <= max(abs(low), abs(high)) * unit < LATEST:
            return _from_epoch(values, unit)
    # Seconds since midnight are the same size as serial numbers, but under another name and closer together.
    daily = np.all(known == np.round(known)) and len(np.unique(known)) > 0.9 * len(known) and high < 50_000
    clock = words_in(name) in (["time"], ["t"]) or _CLOCK_NAME.search(name)
    serial = (not clock and (daily or "dat" in name.lower())) or (not _CLOCK_NAME.search(name) and _are_days(known))
    if low > 10_000 and high < 60_000 and serial:
        return Stamps(plausible(np.round((values - SERIAL_OF_1970) * 86_400_000) * 1e3), "dated")
    return Stamps(values, "counter")


def _are_days(values: Floats) -> bool:
    """Whether the numbers count days: their decimals are whole seconds, or as seconds they span under a minute."""
    long = values[np.abs(1000 * values - np.round(1000 * values)) > 1e-4]
    if len(long) < max(len(values) / 2, 5):
        return False
    whole = np.mean(np.abs(86_400 * long - np.round(86_400 * long)) < 0.05) > 0.9
    return bool(whole or (len(values) >= 100 and np.ptp(values) < 60 and 36_526 < values[0] < 50_000))  # from 2000 on


def are_months(values: Floats) -> bool:
    """Whether the numbers are months, written as 202401. It takes a change of year to tell these from other numbers."""
    months, years = values % 100, np.unique(values // 100)
    valid = np.all(np.isin(months, np.arange(1, 13))) and len(np.unique(months)) > 3
    return bool(valid and years[0] >= 1800 and years[-1] < 2100 and len(years) > 1 and np.median(np.diff(years)) == 1)


def since_midnight(values: Floats, name: str) -> Stamps | None:
    """A counter as the time of day. Markets are open past 6 in the morning, which leaves one unit that fits."""
    known, steps = _thinned(values), np.abs(np.diff(values[:2000]))
    numbers_rows = np.all(steps > 0) and np.mean(steps == 1) > 0.5 if len(steps) else True
    if not len(known) or known.min() < 0:
        return None
    if numbers_rows and not _CLOCK_NAME.search(name) and not (name and known.min() >= 3600):
        return None
    for scale in (1, 1000):
        packed = packed_clock(known / scale)
        if len(np.unique(known // scale)) >= 20 and not np.isnan(packed).any() and packed.max() >= 6 * HOUR:
            return Stamps(packed_clock(values / scale), "clock")
    for word, unit in UNITS.items():
        if 6 * HOUR <= known.max() * unit <= DAY + 3 * HOUR:
            return Stamps(np.round(values * unit), "clock", notes=(f"Times were read as {word} since midnight.",))
    return None


def _thinned(values: Floats) -> Floats:
    some = values[:: len(values) // 2000 + 1]
    return some[~np.isnan(some)]


def _from_epoch(values: Floats, unit: float) -> Stamps:
    """Times since 1970. Vendors do change the unit from one day to the next, so a row that fits another unit is read in
    that.
    """
    scaled, notes = values * unit, tuple[str, ...]()
    odd = np.flatnonzero((scaled < EARLIEST / 100) | (scaled >= LATEST))
    if len(odd) and np.count_nonzero(scaled < EARLIEST) <= 1.01 * len(odd):  # else they are dates around 1970
        for other in UNITS.values():
            fitting = odd[(values[odd] * other >= EARLIEST) & (values[odd] * other < LATEST)]
            scaled[fitting] = values[fitting] * other
            notes = ("The unit of the times changes within the file.",) if len(fitting) else notes
    return Stamps(plausible(np.round(scaled, out=scaled)), "dated", notes=notes, absolute=True)


def _compact(values: Floats, clock_digits: int) -> Floats:
    days = np.nan_to_num(values // 10.0**clock_digits if clock_digits else values)
    starts = run_starts(days)
    distinct, index = np.unique(days[starts], return_inverse=True)
    numbers = np.array([day_number(f"{day:.0f}", "ymd") if day > 1e7 else None for day in distinct], dtype=float)
    stamps = np.repeat(numbers[index] * DAY, np.diff(starts, append=len(days)))
    if clock_digits:
        stamps += packed_clock(np.nan_to_num(values) % 10.0**clock_digits * 10.0 ** (6 - clock_digits))
    return stamps
