"""The changes of a price series, and how much of the file and of the clock they take."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

import numpy as np

from urncore.arrays import Floats, Ints, Mask, Times, median, run_starts, slices
from urncore.prices.clock.units import DAY, SECOND

LARGEST_RATIO = 1e300  # of two prices; beyond it a float would overflow
SAMPLED_SPANS = 20_000  # ample for a median
LONGEST_TRADE_PAUSE = 3 * 3600  # seconds. Rows that are usually further apart are fixings or bars, and not trades
ONE_SECOND = np.timedelta64(1, "s")
UNEVEN_BARS = 0.12  # by which a bar's length may differ from the usual, as February's does
REGULAR_SHARE = 0.6  # of the spacings; weekends and holidays take the rest


@dataclass(frozen=True)
class Moves:
    changes: Floats  # log changes or plain differences, none of them zero
    rows: Ints  # the price at which each ends


@dataclass(frozen=True)
class Span:
    """What so many moves typically take: medians over the series."""

    moves: int
    rows: int
    seconds: float | None


@dataclass(frozen=True)
class MoveTiming:
    """How a series' moves come in time."""

    spans: Mapping[int, Span]  # by number of moves
    bar: float | None  # seconds, where the rows are evenly spaced
    moving: float  # the share of rows that change the price
    trades: bool


def changing_rows(prices: Floats) -> Ints:
    """The first row and each real change, ignoring the last-digit noise of arithmetic such as taking a mid."""
    rows = run_starts(prices)
    real = np.ones(len(rows), bool)
    for part in slices(len(rows) - 1):
        levels = prices.take(rows[part.start : part.stop + 1])
        real[1:][part] = np.abs(np.diff(levels)) > 1e-14 * np.abs(levels[1:])
    return rows if real.all() else rows[real]


def find_moves(prices: Floats, rows: Ints, gaps: Mask | None, logarithmic: bool) -> Moves:
    """The changes of the price between its changing `rows`. `gaps` marks the moves to leave out."""
    changes = np.empty(len(rows) - 1)
    for part in slices(len(changes)):
        levels = prices[rows[part.start : part.stop + 1]]
        changes[part] = _log_changes(levels) if logarithmic else np.diff(levels)
    counted = slice(None) if gaps is None else ~gaps[rows[1:] - 1]
    return Moves(changes[counted], rows[1:][counted])


def _log_changes(levels: Floats) -> Floats:
    """From ratios, since a difference of two logs would lose the digits of a small move."""
    with np.errstate(over="ignore"):
        return np.log(np.clip(levels[1:] / levels[:-1], 1 / LARGEST_RATIO, LARGEST_RATIO))


def typical_span(rows: Ints, times: Times | None, moves: int) -> Span:
    """The median rows and seconds that so many moves take. `rows` are those of `Moves`, and more than `moves`."""
    step = len(rows) // SAMPLED_SPANS + 1
    first, last = rows[:-moves:step], rows[moves::step]
    if times is None:
        return Span(moves, round(median(last - first)), None)
    clock = times.view(np.int64)
    return Span(moves, round(median(last - first)), median(clock.take(last) - clock.take(first)) / SECOND)


def timing_of(rows: Ints, times: Times | None, lengths: Iterable[int], traded: bool) -> MoveTiming:
    """How the moves come in time.

    `traded` prices are neither quotes nor sampled. If they come at uneven times within the day, they are trades.
    """
    spans = {length: typical_span(rows, times, length) for length in lengths}
    bar = None if times is None else bar_seconds(times)
    moving = len(rows) / int(rows[-1]) if len(rows) else 0.0
    pair = spans.get(2)
    within_the_day = pair is not None and pair.seconds is not None and pair.seconds < LONGEST_TRADE_PAUSE * pair.rows
    return MoveTiming(spans, bar, moving, trades=traded and within_the_day and not bar)


def bar_seconds(times: Times) -> float | None:
    """The length of a bar, if most rows are evenly spaced. Weekends, and months of unequal length, are allowed for."""
    step = len(times) // SAMPLED_SPANS | 1  # odd, so that rows which come in pairs are not all skipped alike
    spacings = (times[1::step] - times[:-1:step]) / ONE_SECOND
    usual = median(spacings) if len(spacings) else 0
    if usual <= 0:
        return None
    regular = np.abs(spacings - usual) <= UNEVEN_BARS * usual
    return usual if regular.mean() >= REGULAR_SHARE else None


def is_daily(microseconds: Floats | Ints) -> bool:
    """Whether the distinct times lie as far apart as daily rows do, or further. The first thousands decide."""
    spacings = np.diff(np.unique(microseconds[:SAMPLED_SPANS]))
    spacings = spacings[spacings > 0]  # not NaN
    return len(spacings) > 0 and median(spacings) > DAY / 2
