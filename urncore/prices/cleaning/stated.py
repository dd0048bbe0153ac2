"""Splits and payouts, as the file's own columns state them.

Each column becomes steps: for each move between the rows that are kept, what to add to its log change. A 2-for-1 split
is a step of ln 2, and most steps are 0.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from urncore.arrays import Floats, Ints, carried_forward
from urncore.prices.events import EventColumn, States
from urncore.prices.grid import FLOAT32_NOISE
from urncore.threads import cached_property

FLOAT_NOISE = 2e-5  # a vendor's ratio of two prices wobbles by less, however many digits it prints
MOSTLY = 0.75  # of the rows. Some numbers end in zeros by chance, and seem to have fewer digits
MOST_FALLS = 0.1  # of the moves; an adjusted close that falls against the price more often is another series
DEEPEST_STEP = -0.99  # of the price. It keeps the logarithm finite
FINER = 10  # times, for an adjusted close to be more exact than the price
LARGEST_PAYOUT = 0.2  # as a log step; a 5-for-4 split is 0.22
CLEAR = math.log(20)  # the log odds that are needed where prices may allow for their events already
FINEST_TRADED_TICK = 1e-4  # shares are quoted no finer. More decimals are a sign of prices that were adjusted already
# Beyond eight lies a float's noise. A vendor may change its rounding, so it is judged on short runs of rows.
MOST_DECIMALS, ROWS_ALIKE = 8, 40
PRINTED_NOISE = 6e-7  # of a float32 that is printed to six decimals, as 50.099998 is


@dataclass(frozen=True)
class Rounded:
    """A column of prices, and how finely the vendor printed them."""

    values: Floats

    @cached_property
    def digits(self) -> Floats:
        return _last_digits(self.values)

    @cached_property
    def rounding(self) -> Floats:
        """The most that the rounding of these values adds to each of their log changes."""
        return _over_a_move(carried_forward(self.digits / np.abs(self.values)))


def adjusted_close(values: Floats) -> Rounded:
    """The column, with NaN where it holds no price."""
    return Rounded(np.where(np.isfinite(values) & (values != 0), values, np.nan))


def adjusted_steps(prices: Rounded, adjusted: Rounded) -> Floats | None:
    """Where an adjusted close steps away from the price by more than rounding. None if it does not go with the price.

    Between events it keeps a ratio to the price or, as a back-adjusted future and an accumulated NAV do, a difference.
    """
    own, theirs = prices.values, adjusted.values
    if np.count_nonzero(~np.isnan(theirs)) < 2:
        return None
    by_ratio = _beyond(_ratio_steps(own, theirs), prices.rounding + adjusted.rounding + FLOAT_NOISE)
    gaps = np.nan_to_num(np.diff(carried_forward(theirs - own)))
    by_difference = np.log1p(np.maximum(gaps / own[1:], DEEPEST_STEP))
    by_difference = _beyond(by_difference, prices.rounding + _over_a_move(adjusted.digits / own) + FLOAT_NOISE)
    # Where rounding hides small steps, either reading may by chance have a few less than the other.
    keeps_a_difference = np.count_nonzero(by_difference) < np.count_nonzero(by_ratio) / 2 or np.any(theirs < 0)
    steps = by_difference if keeps_a_difference else by_ratio
    return steps if np.mean(steps < 0) <= MOST_FALLS else None


def finer_steps(prices: Rounded, adjusted: Rounded, events: Floats) -> Floats | None:
    """What leads from the prices and their `events` to the adjusted close, if that uses digits that the prices lack."""
    own, theirs = prices.rounding, adjusted.rounding
    steps = _ratio_steps(prices.values, adjusted.values) - events
    has_more_digits = np.mean(own > FINER * theirs) > MOSTLY
    uses_them = np.mean(np.abs(steps) > theirs + FLOAT_NOISE) > MOST_FALLS
    only_rounding_differs = np.all(np.abs(steps) <= own + np.nan_to_num(theirs) + FLOAT_NOISE)
    return steps if has_more_digits and uses_them and only_rounding_differs else None


def _ratio_steps(prices: Floats, adjusted: Floats) -> Floats:
    logs = np.log(np.where(adjusted > 0, adjusted / prices, np.nan))
    return np.nan_to_num(np.diff(carried_forward(logs)))


def readings_of(column: EventColumn, prices: Rounded, kept: Ints) -> Sequence[Floats]:
    """The steps that a column may mean. `prices` are those of the rows `kept`; an event on another row carries over."""
    values = np.where(np.isfinite(column.values), column.values, np.nan)
    if column.states is States.TOTAL_RETURN:
        readings = list(_total_return_steps(prices, values, kept))
        return [min(readings, key=np.count_nonzero)] if readings else []
    if column.states is States.FACTOR:
        steps = _factor_steps(values, kept)
        # Vendors write a 2-for-1 split as 2 or as 0.5, and multiply or divide by a factor. But payouts only ever add.
        return [each for each in (steps, -steps) if not _mostly_small_falls(each)]
    return [_payout_steps(prices.values, values, kept)]


def shown_by_prices(readings: Sequence[Floats], changes: Floats, needed: float) -> Floats | None:
    """The reading that makes these log changes smoothest, if it does so by the log odds `needed`.

    The odds are those of Laplace's law for the changes, so that a crash on the day of an event cannot decide.
    """
    best, centre = None, np.median(changes)
    for steps in readings:
        as_they_are, corrected = np.abs(changes - centre), np.abs(changes + steps - centre)
        scale = max(min(as_they_are.mean(), corrected.mean()), 1e-12)
        if (odds := float((as_they_are - corrected).sum() / scale)) > needed:
            best, needed = steps, odds
    return best


def odds_needed(states: States, prices: Rounded) -> float:
    """Smoother is enough for prices in whole ticks, as traded. Others may be adjusted already, as yfinance's are."""
    if states is States.LIKE_PAYOUT:
        return 2 * CLEAR
    return 0 if np.median(prices.digits) >= FINEST_TRADED_TICK else CLEAR


def _payout_steps(prices: Floats, amounts: Floats, kept: Ints) -> Floats:
    """ln(1 + payout/price)."""
    paid = _summed_over_moves(_without_repeats(np.where(amounts > 0, amounts, 0)), kept)
    return np.log1p(paid / prices[1:])


def _without_repeats(events: Floats) -> Floats:
    """An event that only repeats the row before, as through a day of bars, counts once."""
    return np.where(np.diff(events, prepend=0) == 0, 0, events)


def _factor_steps(values: Floats, kept: Ints) -> Floats:
    """The log steps of a multiplier on every row; or of ratios on the days of events, with 0, 1 or nothing between."""
    values = np.where(values > 0, values, np.nan)
    logs = np.nan_to_num(np.log(values))
    neutral = logs == 0
    comes_back = np.count_nonzero(neutral[1:] & ~neutral[:-1]) + neutral[0] > 1  # a multiplier is 1 at one end only
    if neutral.mean() > 0.5 and (comes_back or not np.any(values == 1)):
        return _summed_over_moves(_without_repeats(logs), kept)
    steps = np.nan_to_num(np.diff(np.log(carried_forward(values)[kept])))
    return _beyond(steps, FLOAT_NOISE)


def _total_return_steps(prices: Rounded, returns: Floats, kept: Ints) -> Iterator[Floats]:
    """What the returns have beyond the price's own changes, as fractions and as per cent, where those are payouts."""
    changes, of_returns = np.diff(np.log(prices.values)), _last_digits(returns)[kept[1:]]
    for unit in (1, 0.01):
        logs = np.log1p(np.where(unit * returns > -1, unit * returns, np.nan))
        missing = _summed_over_moves(np.isnan(logs).astype(float), kept) > 0
        steps = np.where(missing, 0, _summed_over_moves(np.nan_to_num(logs), kept) - changes)
        steps = _beyond(steps, prices.rounding + unit * of_returns + FLOAT_NOISE)
        # The returns of another series, or over days that the file lacks, differ both ways.
        if np.mean(steps < 0) <= MOST_FALLS and not _mostly_small_falls(steps, 1 - MOSTLY):
            yield steps


def _mostly_small_falls(steps: Floats, share: float = MOSTLY) -> bool:
    small = steps[(steps != 0) & (np.abs(steps) < LARGEST_PAYOUT)]
    return len(small) > 2 and bool(np.mean(small < 0) > share)


def _summed_over_moves(values: Floats, kept: Ints) -> Floats:
    """For each kept row after the first, its value with those of the rows that were dropped just before it."""
    return np.add.reduceat(values[: kept[-1] + 1], kept[:-1] + 1)


def _beyond(steps: Floats, rounding: Floats | float) -> Floats:
    return np.where(np.abs(steps) > rounding, steps, 0)


def _over_a_move(digits: Floats) -> Floats:
    """Half a digit at each end of each move. `digits` are each price's last, as a share of it."""
    return (digits[1:] + digits[:-1]) / 2


def _last_digits(values: Floats) -> Floats:
    """For each value, the unit of the last digit that it and those around it were rounded to, or 0 if they were not.

    That may change within a column, as where a vendor prints six significant digits.
    """
    values = np.nan_to_num(values)
    starts = np.arange(0, max(len(values) - ROWS_ALIKE // 2, 1), ROWS_ALIKE)
    digits = np.zeros(len(starts))
    for unit in 10.0 ** np.arange(-MOST_DECIMALS, 1):
        off = np.abs(values - np.rint(values / unit) * unit)
        slack = np.minimum(FLOAT32_NOISE * np.abs(values) + PRINTED_NOISE, unit / 10)
        digits[np.logical_and.reduceat(off <= slack, starts)] = unit
    # The rows in which the precision changes take the coarser one.
    digits = np.maximum.reduce([digits, np.append(digits[1:], 0), np.append(0, digits[:-1])])
    return np.repeat(digits, np.diff(starts, append=len(values)))
