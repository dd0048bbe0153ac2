"""Times that are written as numbers."""

import re

import numpy as np

from urncore.arrays import Floats, Mask, run_starts
from urncore.prices.clock.units import DAY, HOUR, SECOND, SECONDS_A_DAY
from urncore.prices.notes import Guess, Note
from urncore.reading.cells.dates import day_number
from urncore.reading.cells.stamps import Stamps, packed_clock, plausible
from urncore.reading.names import Role, names_a_row_number, role_of, words_in

SERIAL_OF_1970 = 25_569  # spreadsheets count days from 30 December 1899
LARGEST_SERIAL = 60_000
# Other programs count days too. Each origin is in days before 1970.
ORIGINS = {"1960, as in Stata and SAS": 3653, "1970, as in R": 0}
LAST_COUNTED_DAY = 25_000  # since 1970, in 2038. A count that would reach further is a spreadsheet's
UNITS = {"seconds": SECOND, "milliseconds": 1e3, "microseconds": 1.0, "nanoseconds": 1e-3}
EARLIEST, LATEST = 4e8 * SECOND, 4.2e9 * SECOND  # 1982 to 2103, which no two units share
_CLOCK_NAME = re.compile(r"(?i)sec|milli|midnight|(\b|_)ms(\b|_)")
SAMPLED = 2000  # values that a guess is made from
STRAY = 0.02  # the share of cells that may be wrong without spoiling a guess
LARGEST_TIME = 1e19  # more than nanoseconds since 1970 come to
SERIAL_OF_2000, SERIAL_OF_2036 = 36_526, 50_000
LATEST_CLOSE, EARLIEST_CLOSE = DAY + 3 * HOUR, 6 * HOUR  # of a session, since its midnight
FEWEST_CLOCKS = 20  # so many counts would not all have minutes and seconds under 60


def from_numbers(values: Floats, name: str) -> Stamps:
    """Compact dates, epoch times in any unit, spreadsheet serial numbers, or else a mere counter.

    4 March 2024 may be 20240304, 1709510400 or 45355.
    """
    if not -LARGEST_TIME < values.min(initial=0) <= values.max(initial=0) < LARGEST_TIME:
        values = np.where(np.abs(values) < LARGEST_TIME, values, np.nan)
    known = _thinned(values)
    if not len(known):
        return Stamps(values, "counter")

    # Each kind is known by the size of its numbers, leaving out a few strays at each end.
    low, middle, high = np.quantile(known, [STRAY, 0.5, 1 - STRAY], method="nearest")
    if compact := _from_compact_dates(values, typical=(low, middle, high)):
        return compact
    if are_months(known):  # 202403 is the first of March
        return Stamps(_compact(values * 100 + 1, 0), "dated")
    if are_dated_numbers(known) or _are_trade_numbers(known, name):
        return Stamps(values, "counter")
    for unit in UNITS.values():
        if EARLIEST <= max(abs(low), abs(high)) * unit < LATEST:
            return _from_epoch(values, unit)
    if are_serials(np.array([low, high])).all() and _count_days(known, high, name):
        origin, notes = _origin_of(known)
        milliseconds = np.round((values - origin) * (1000 * SECONDS_A_DAY))
        return Stamps(plausible(milliseconds * 1e3), "dated", notes=notes)
    return Stamps(values, "counter")


def _from_compact_dates(values: Floats, typical: tuple[float, ...]) -> Stamps | None:
    """Dates such as 20240304, which may be followed by HHMM, HHMMSS, or that and milliseconds."""
    for clock_digits in (0, 4, 6, 9):
        days = [f"{value // 10**clock_digits:.0f}" for value in typical]
        if all(len(day) == 8 and day_number(day, "ymd") is not None for day in days):
            stamps = _compact(values, clock_digits)
            if np.isnan(stamps).mean() < np.isnan(values).mean() + STRAY:  # nearly all of them read so
                return Stamps(stamps, "dated")
    return None


def _count_days(known: Floats, high: float, name: str) -> bool:
    """Whether numbers such as 45355 are days. As seconds since midnight, that one is 12:35:55.

    Seconds stand under another name, and closer together.
    """
    if _CLOCK_NAME.search(name):
        return False
    if words_in(name) in (["time"], ["t"]):
        return _are_days(known)
    seldom_repeat = len(np.unique(known)) > 0.9 * len(known)
    one_a_day = np.all(known == np.round(known)) and seldom_repeat and high < SERIAL_OF_2036
    return bool(one_a_day) or "dat" in name.lower() or _are_days(known)


def are_serials(values: Floats) -> Mask:
    """Which values could be a spreadsheet's dates, from 1927 to 2064."""
    return (values > 10_000) & (values < LARGEST_SERIAL)


def _origin_of(counts: Floats) -> tuple[int, tuple[Note, ...]]:
    """The number that 1970 has in this count of days, and a note if that is in doubt.

    It is a spreadsheet's, unless that puts prices on weekends and another origin puts none there.
    """

    def on_weekends(origin: int) -> bool:
        weekdays = (np.floor(counts) - origin + 3) % 7  # 0 is Monday, and 1970 began on a Thursday
        return bool(np.mean(weekdays >= 5) > STRAY)

    possible = {name: origin for name, origin in ORIGINS.items() if counts.max() - origin < LAST_COUNTED_DAY}
    if not possible or not on_weekends(SERIAL_OF_1970):
        return SERIAL_OF_1970, ()
    fitting = [name for name, origin in possible.items() if not on_weekends(origin)]
    if len(fitting) == 1:
        words = f"The dates were read as days since {fitting[0]}, which puts none on a weekend."
        return possible[fitting[0]], (Guess("day_count", words),)
    words = "The dates were read as a spreadsheet's serial numbers. From Stata or R they are later."
    return SERIAL_OF_1970, (Guess("day_count", words),)


def are_dated_numbers(values: Floats) -> bool:
    """Whether each is a date and then a count, such as 2025031104003814. As an epoch time that is in 2034."""
    known = values[np.isfinite(values)]
    if not len(known):
        return False
    ends = [f"{value:.0f}" for value in (known[0], known[-1])]
    epoch_lengths = (10, 13, 16, 19)  # seconds to nanoseconds
    return all(len(end) in epoch_lengths and end.startswith("20") and day_number(end[:8], "ymd") for end in ends)


def _are_trade_numbers(values: Floats, name: str) -> bool:
    """Whether an id, such as the trade_id 1206419187, only has the size of epoch seconds.

    Some bars do have their time as id, but those fall on whole minutes.
    """
    if role_of(name) is not Role.ID or names_a_row_number(name):
        return False
    return bool(1e8 < values.max() < 1e10 and np.any(values % 60))


def _are_days(values: Floats) -> bool:
    """Whether numbers with long decimals, such as 45355.3958449, are days and not seconds since midnight.

    As days, their decimals are whole seconds; or as seconds, a hundred of them would span under a minute.
    """
    with_long_decimals = values[np.abs(1000 * values - np.round(1000 * values)) > 1e-4]
    if len(with_long_decimals) < max(len(values) / 2, 5):
        return False
    seconds = SECONDS_A_DAY * with_long_decimals
    if np.mean(np.abs(seconds - np.round(seconds)) < 0.05) > 0.9:
        return True
    return bool(len(values) >= 100 and np.ptp(values) < 60 and SERIAL_OF_2000 < values[0] < SERIAL_OF_2036)


def are_months(values: Floats) -> bool:
    """Whether the numbers are months, written as 202401. It takes a change of year to tell these from other numbers."""
    months, years = values % 100, np.unique(values // 100)
    if not np.all(np.isin(months, np.arange(1, 13))) or len(np.unique(months)) <= 3 or len(years) < 2:
        return False
    return bool(years[0] >= 1800 and years[-1] < 2100 and np.median(np.diff(years)) == 1)


def since_midnight(values: Floats, name: str) -> Stamps | None:
    """A counter as the time of day: 9:30 may be 93000 or 93000000 in packed digits, or 34200 seconds.

    Markets are open past 6 in the morning, which leaves one unit that fits. None if the counter is no time.
    """
    known = _thinned(values)
    if not len(known) or known.min() < 0 or _are_row_numbers(values, known.min(), name):
        return None
    for scale in (1, 1000):
        packed = packed_clock(known / scale)
        varied = len(np.unique(known // scale)) >= FEWEST_CLOCKS
        if varied and not np.isnan(packed).any() and packed.max() >= EARLIEST_CLOSE:
            return Stamps(packed_clock(values / scale), "clock")
    for word, unit in UNITS.items():
        if EARLIEST_CLOSE <= known.max() * unit <= LATEST_CLOSE:
            guess = Guess("since_midnight", f"Times were read as {word} since midnight.")
            return Stamps(np.round(values * unit), "clock", notes=(guess,))
    return None


def _are_row_numbers(values: Floats, lowest: float, name: str) -> bool:
    """Whether the values count 1, 2, 3. So do bars of a second, but those are named, and start after the first hour."""
    if _CLOCK_NAME.search(name) or (name and lowest >= 3600):
        return False
    steps = np.abs(np.diff(values[:SAMPLED]))
    return not len(steps) or bool(np.all(steps > 0) and np.mean(steps == 1) > 0.5)


def _thinned(values: Floats) -> Floats:
    """An even sample of the values, without NaN."""
    some = values[:: len(values) // SAMPLED + 1]
    return some[~np.isnan(some)]


def _from_epoch(values: Floats, unit: float) -> Stamps:
    """Times since 1970, in a unit of so many microseconds.

    Vendors do change the unit from one day to the next, as from 1735689599000 to 1735689600000000. So a row that
    fits another unit is read in that.
    """
    scaled = values * unit
    notes: tuple[Note, ...] = ()
    misfits = np.flatnonzero((scaled < EARLIEST / 100) | (scaled >= LATEST))
    # In a history that runs through 1970, the tiny times come with many other early ones.
    if len(misfits) and np.count_nonzero(scaled < EARLIEST) <= 1.01 * len(misfits):
        for other_unit in UNITS.values():
            rescaled = values[misfits] * other_unit
            fits = (rescaled >= EARLIEST) & (rescaled < LATEST)
            if fits.any():
                scaled[misfits[fits]] = rescaled[fits]
                notes = (Guess("unit_changes", "The unit of the times changes within the file."),)
    return Stamps(plausible(np.round(scaled, out=scaled)), "dated", notes=notes, absolute=True)


def _compact(values: Floats, clock_digits: int) -> Floats:
    """Times from numbers such as 202403040930, whose last `clock_digits` are the time of day."""
    dates = np.nan_to_num(values // 10.0**clock_digits if clock_digits else values)
    # Rows of one date come in runs, so each distinct date is read once.
    starts = run_starts(dates)
    distinct, index = np.unique(dates[starts], return_inverse=True)
    days = np.array([day_number(f"{date:.0f}", "ymd") if date > 1e7 else None for date in distinct], dtype=float)
    stamps = np.repeat(days[index] * DAY, np.diff(starts, append=len(dates)))
    if clock_digits:
        clock = np.nan_to_num(values) % 10.0**clock_digits
        stamps += packed_clock(clock * 10.0 ** (6 - clock_digits))
    return stamps
