"""Mechanical causes that fit a verdict. They are suspects, not findings."""

import numpy as np

from urncore.arrays import Floats, Mask
from urncore.inference.significance import Verdict
from urncore.inference.verdict.checks import SHORT_RANGE, Check
from urncore.inference.verdict.cycle import depends_on_slot
from urncore.inference.verdict.plain_variance import held_until
from urncore.inference.verdict.standardise import standardise
from urncore.prices.moves import Moves, Pace
from urncore.prices.series import PriceSeries

# Means of a random walk have a correlation near 0.25 (Working, 1960); traded prices seldom have half of that.
AVERAGED_RATIO = 1.12
ONE_TICK_SHARE = 0.6
# Four moves in a row that are equal to within a tenth lie on a straight line. Unfilled prices have about 1% of such.
STRAIGHT_WITHIN, STRAIGHT_SHARE = 0.1, 0.05
LONGEST_BOUNCING_BAR = 300  # seconds
BOUNCING_RATIO = 0.9  # without times: more than daily prices ever reverse
# Until this horizon, strong bounce on a slow price falls just as a fixed level does.
CLEARLY_HELD = 128
DAY = 86_400
MOST_MOVES = 200_000  # the latest


def find_causes(check: Check, series: PriceSeries, pace: Pace, moves: Moves) -> tuple[str, ...]:
    """The causes whose pattern fits, the likeliest first. `check` has found memory."""
    if _has_daily_cycle(series, pace, moves):
        return ("cycle",)
    mostly_one_tick = _one_tick_share(moves.changes) >= ONE_TICK_SHARE
    if check.verdict == Verdict.MOMENTUM:
        averaged = not mostly_one_tick and _looks_averaged(check, series, pace, moves)
        return ("averaging",) if averaged else ()

    # The memory is reversal, for which there are three patterns.
    pair = check.horizons[0]  # over two moves
    held = held_until(moves.changes)
    reverses_at_once = pair.side < 0 and held < CLEARLY_HELD
    causes = []
    if reverses_at_once and _closely_traded(series, pace, pair.variance_ratio):
        causes.append("bounce")
    if held:
        causes.append("fixed_level")
    if reverses_at_once and mostly_one_tick and _one_tick_variance(moves.changes) >= 1 - pair.variance_ratio:
        causes.append("rounding")
    return tuple(causes)


def _looks_averaged(check: Check, series: PriceSeries, pace: Pace, moves: Moves) -> bool:
    """Whether the rows are bars whose trend is strong and short, as that of means is, or that have filled gaps."""
    are_bars = not series.sample and (pace.bar is not None or series.times is None)
    smooth = check.horizons[0].variance_ratio >= AVERAGED_RATIO and check.strongest.moves <= SHORT_RANGE
    filled = _straight_share(moves.changes[-MOST_MOVES:]) >= STRAIGHT_SHARE
    return are_bars and (smooth or filled)


def _has_daily_cycle(series: PriceSeries, pace: Pace, moves: Moves) -> bool:
    """Whether the rows are bars within the day, whose mean move depends on the time of day."""
    if series.times is None or pace.bar is None or pace.bar > DAY / 2:
        return False
    latest = slice(-MOST_MOVES, None)
    seconds = series.times[moves.rows[latest]].astype("M8[s]").astype(np.int64)
    slots = np.rint(seconds % DAY / pace.bar).astype(int)
    return depends_on_slot(standardise(moves.changes[latest], None), slots)


def _are_one_tick(changes: Floats) -> Mask:
    """Which moves are about as small as the smallest tenth. This needs no grid."""
    sizes = np.abs(changes)
    return sizes < 1.25 * np.quantile(sizes, 0.1)


def _one_tick_share(changes: Floats) -> float:
    return float(_are_one_tick(changes[:: len(changes) // 20_000 + 1]).mean())


def _one_tick_variance(changes: Floats) -> float:
    """The share of the standardised variance in moves of one tick. Undoing them all lowers the ratio by no more."""
    latest = changes[-MOST_MOVES:]
    squares = standardise(latest, None) ** 2
    return float(squares[_are_one_tick(latest)].sum() / squares.sum())


def _straight_share(changes: Floats) -> float:
    """The share of moves that end a straight line, as where a gap was filled by interpolation."""
    equal = np.abs(np.diff(changes)) <= STRAIGHT_WITHIN * np.abs(changes[1:])
    return float(np.mean(equal[2:] & equal[1:-1] & equal[:-2]))


def _closely_traded(series: PriceSeries, pace: Pace, ratio: float) -> bool:
    """Whether the prices are trades, or bars so short that the bounce of their last trade shows."""
    span = pace.spans[2]
    if series.reading.quoted:
        return False
    if span.seconds is None:
        return ratio < BOUNCING_RATIO
    return pace.trades or span.seconds <= LONGEST_BOUNCING_BAR * span.rows
