"""Whether market events account for a verdict, and whether what looks like a stock split is one."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from urncore.evidence.parts import check_part
from urncore.inference.verdict.checks import Checks
from urncore.prices.events import (
    DIVIDENDS,
    EVENTS,
    MARKED_BY,
    NO_VOLUME,
    ROLLS,
    Beside,
    ReadBeside,
    marked_rows,
    without_event,
)
from urncore.prices.moves import Pace
from urncore.prices.series import PriceSeries
from urncore.prices.splits import NEIGHBOURS, Split

HALF_A_DAY = 43_200  # seconds
MOST_BARS = 500_000
CRASH_VOLUME = 10  # times the usual, over and above the split's own ratio


@dataclass(frozen=True)
class Event:
    """One kind of event that the file marks, and the checks without it."""

    count: int
    checks: Checks
    adjusted_column: str | None = None  # the checks are of this column, which allows for the event


def events_to_try(series: PriceSeries, pace: Pace) -> tuple[str, ...]:
    """All for daily rows or slower ones, only rolls for shorter bars, and none for trades or for returns."""
    span = pace.spans.get(1)
    if series.reading.values != "prices" or span is None or len(series.prices) > MOST_BARS:
        return ()
    if span.seconds is None or (span.seconds > HALF_A_DAY * span.rows and not series.sample):
        return EVENTS
    return (ROLLS,) if pace.bar else ()


def retest_events(series: PriceSeries, read_beside: ReadBeside, kinds: tuple[str, ...]) -> Iterator[tuple[str, Event]]:
    """Each kind that the file marks, and that is not left out already."""
    beside = read_beside(series, [field for kind in kinds for field in MARKED_BY[kind]])
    for kind in kinds:
        marked = marked_rows(kind, series, beside)
        counted = marked if series.gaps is None or kind == NO_VOLUME else marked[1:] & ~series.gaps
        if not (count := int(np.count_nonzero(counted))):
            continue
        if kind == DIVIDENDS and beside.adjusted is not None and np.all(beside.adjusted > 0):
            yield kind, Event(count, check_part(replace(series, prices=beside.adjusted)), beside.adjusted_name)
        else:
            yield kind, Event(count, check_part(without_event(kind, series, marked)))


def crashes_among(leaps: Sequence[Split], series: PriceSeries, read_beside: ReadBeside) -> frozenset[int]:
    """The rows of those leaps that look like stock splits, and by the file's own columns are none."""
    beside = read_beside(series, ("split", "adjusted", "volume")) if leaps else Beside()
    return frozenset(leap.row for leap in leaps if _is_a_real_move(leap, beside))


def _is_a_real_move(split: Split, beside: Beside) -> bool:
    """By a column of splits; or else the adjusted close leaps too; or else the volume is that of a crash."""
    row, ratio = split.row, float(split.ratio)
    if beside.split is not None and np.isfinite(beside.split[row]):
        return beside.split[row] in (0, 1)
    if beside.adjusted is not None and np.all(beside.adjusted[row - 1 : row + 1] > 0):
        return math.log(beside.adjusted[row - 1] / beside.adjusted[row]) / math.log(ratio) > 0.5
    if beside.volume is None:
        return False
    usual = np.median(np.nan_to_num(beside.volume[max(row - NEIGHBOURS, 0) : row]))
    return bool(usual > 0 and beside.volume[row] > CRASH_VOLUME * max(ratio, 1) * usual)
