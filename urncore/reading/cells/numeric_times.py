"""Times that are written as numbers."""

import re

import numpy as np

from urncore.arrays import Floats, Mask, run_starts
from urncore.reading.cells.dates import day_number
from urncore.reading.cells.stamps import DAY, HOUR, SECOND, Stamps, packed_clock, plausible
from urncore.reading.names import Role, role_of, words_in

SERIAL_OF_1970 = 25_569  # spreadsheets count days from 30 December 1899
LARGEST_SERIAL = 60_000
# Other programs count days too. Each origin is in days before 1970.
ORIGINS = {"1960, as in Stata and SAS": 3653, "1970, as in R": 0}
LAST_COUNTED_DAY = 25_000  # since 1970, in 2038. A count that would reach further is a spreadsheet's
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
    if are_dated_numbers(known) or _are_trade_numbers(known, name):
        return Stamps(values, "counter")
    for unit in UNITS.values():
        if EARLIEST <= max(abs(low), abs(high)) * unit < LATEST:
            return _from_epoch(values, unit)
    # Seconds since midnight are the same size as serial numbers, but under another name and closer together.
    daily = np.all(known == np.round(known)) and len(np.unique(known)) > 0.9 * len(known) and high < 50_000
    clock = words_in(name) in (["time"], ["t"]) or _CLOCK_NAME.search(name)
    serial = (not clock and (daily or "dat" in name.lower())) or (not _CLOCK_NAME.search(name) and _are_days(known))
    if serial and are_serials(np.array([low, high])).all():
        origin, notes = _origin_of(known)
        return Stamps(plausible(np.round((values - origin) * 86_400_000) * 1e3), "dated", notes=notes)
    return Stamps(values, "counter")


def are_serials(values: Floats) -> Mask:
    """Which values could be a spreadsheet's dates, from 1927 to 2064."""
    return (values > 10_000) & (values < LARGEST_SERIAL)


def _origin_of(counts: Floats) -> tuple[int, tuple[str, ...]]:
    """The number that 1970 has in this count of days, and a note if that is in doubt.

    It is a spreadsheet's, unless that puts prices on weekends and another origin puts none there.
    """

    def on_weekends(origin: int) -> bool:
        return bool(np.mean((np.floor(counts) - origin + 3) % 7 >= 5) > 0.02)  # 1970 began on a Thursday

    possible = {name: origin for name, origin in ORIGINS.items() if counts.max() - origin < LAST_COUNTED_DAY}
    if not possible or not on_weekends(SERIAL_OF_1970):
        return SERIAL_OF_1970, ()
    fitting = [name for name, origin in possible.items() if not on_weekends(origin)]
    if len(fitting) == 1:
        return possible[fitting[0]], (f"The dates were read as days since {fitting[0]}, which puts none on a weekend.",)
    return SERIAL_OF_1970, ("The dates were read as a spreadsheet's serial numbers. From Stata or R they are later.",)


def are_dated_numbers(values: Floats) -> bool:
    """Whether each is a date and then a count, such as 2025031104003814. As an epoch time that is in 2034."""
    ends = [f"{value:.0f}" for value in values[np.isfinite(values)][[0, -1]]] if np.isfinite(values).any() else [""]
    return all(len(end) in (10, 13, 16, 19) and "20" <= end < "21" and day_number(end[:8], "ymd") for end in ends)


def _are_trade_numbers(values: Floats, name: str) -> bool:
    """Whether an id only has the size of epoch seconds. Some bars, on whole minutes, do have their time as id."""
    row_labels = {"unnamed", "index", "row"} & set(words_in(name))
    return role_of(name) is Role.ID and not row_labels and 1e8 < values.max() < 1e10 and bool(np.any(values % 60))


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
