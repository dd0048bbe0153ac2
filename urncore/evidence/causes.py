"""Mechanical causes that fit a verdict. They are suspects, not findings."""

import numpy as np

from urncore.arrays import Floats, Ints, Mask, run_starts
from urncore.inference.significance import Verdict
from urncore.inference.verdict.checks import SHORT_RANGE, Check, check_prices
from urncore.inference.verdict.cycle import depends_on_slot
from urncore.inference.verdict.plain_variance import mean_reverting_horizon
from urncore.inference.verdict.standardise import CLIP, recent_size, standardise
from urncore.prices.cleaning.misprints import spikes, too_many_for_misprints
from urncore.prices.cleaning.price_limits import after_limits
from urncore.prices.clock.fills import share_in_fills
from urncore.prices.clock.sampling import TIMESTAMP, sampled
from urncore.prices.clock.units import SECONDS_A_DAY
from urncore.prices.moves import Moves, MoveTiming, is_daily
from urncore.prices.series import DIFFERENCE, Pair, PriceSeries

# Means of a random walk have a correlation near 0.25 (Working, 1960); traded prices seldom have half of that.
AVERAGED_RATIO = 1.12
ONE_TICK_SHARE = 0.6  # a clear majority of the moves. Only then is the grid coarse enough for rounding to matter
# Four moves in a row that are equal to within a tenth lie on a straight line. Unfilled prices have about 1% of such.
STRAIGHT_WITHIN, STRAIGHT_SHARE = 0.1, 0.05
LONGEST_BOUNCING_BAR = 300  # seconds. Over longer bars the price moves by many spreads, and bounce is lost in that
BOUNCING_RATIO = 0.9  # without times: more than daily prices ever reverse
# Until this horizon, strong bounce on a slow price falls just as a fixed level does.
CLEARLY_HELD = 128
# Legs that are pulled together also follow each other a little, but too little to take the ratio below this.
NOTABLE_REVERSAL = 0.95
CLEAR_LEAD = 3  # standard errors: about 1% for the two legs together, with room for fat tails
NOTABLE_FILLS = 0.02  # of the moves; fewer within a timestamp cannot make a verdict
MOST_MOVES = 200_000  # the latest. A pattern that explains a verdict shows long before so many


def find_causes(check: Check, series: PriceSeries, timing: MoveTiming, moves: Moves) -> tuple[str, ...]:
    """The causes whose pattern fits, the likeliest first. `check` has found memory."""
    if _has_daily_cycle(series, timing, moves):
        return ("cycle",)
    fills = ["fills"] if _depends_on_fills(check, series, moves) else []
    if check.verdict == Verdict.REVERSAL:
        return (*_causes_of_reversal(check, series, timing, moves), *fills)
    if fills:
        return ("fills",)
    if _depends_on_limits(check, series):
        return ("limits",)
    averaged = not _mostly_one_tick(series, moves) and _looks_averaged(check, series, timing, moves)
    return ("averaging",) if averaged else ()


def _causes_of_reversal(check: Check, series: PriceSeries, timing: MoveTiming, moves: Moves) -> list[str]:
    pair = check.horizons[0]  # over two moves
    held = mean_reverting_horizon(moves.changes)
    reverses_at_once = pair.side < 0 and held < CLEARLY_HELD
    causes = []
    if series.pair and pair.side < 0 and pair.variance_ratio < NOTABLE_REVERSAL and _one_leg_leads(series, series.pair):
        causes.append("timing")
    if pair.side < 0 and _is_spiky(series):
        causes.append("spikes")
    if reverses_at_once and _closely_traded(series, timing, pair.variance_ratio):
        causes.append("bounce")
    if held:
        causes.append("fixed_level")
    if (
        reverses_at_once
        and _mostly_one_tick(series, moves)
        and _one_tick_variance(series, moves) >= 1 - pair.variance_ratio
    ):
        causes.append("rounding")
    return causes


def _one_leg_leads(series: PriceSeries, pair: Pair) -> bool:
    """Whether one leg's change foretells the other's next, enough to make half of the pair's reversal.

    With a and b the legs' changes, the pair's lag-one product is a·a′ + b·b′ − (a·b′ + b·a′).
    """
    rows = series.changing[-MOST_MOVES - 1 :]
    levels = np.array([leg.adjusted[rows] for leg in pair.legs])
    first, second = np.diff(levels if pair.combine == DIFFERENCE else np.log(levels))
    scale = recent_size(np.abs(first - second))
    a, b = (np.clip(changes / scale, -CLIP, CLIP) for changes in (first - first.mean(), second - second.mean()))
    leads = a[:-1] * b[1:], b[:-1] * a[1:]
    clear = any(lead.sum() > CLEAR_LEAD * np.linalg.norm(lead) for lead in leads)
    return clear and bool(np.sum(leads) > -((a - b)[:-1] @ (a - b)[1:]) / 2)


def _depends_on_fills(check: Check, series: PriceSeries, moves: Moves) -> bool:
    """Whether many moves are further fills of one order, and one price for each timestamp gets another verdict."""
    if share_in_fills(moves, series.times) < NOTABLE_FILLS:
        return False
    without = check_prices(sampled(series, TIMESTAMP).moves().changes).verdict
    if without == Verdict.TOO_LITTLE_DATA:  # so nearly all the moves are fills, which run one way
        return check.verdict == Verdict.MOMENTUM
    return without != check.verdict


def _depends_on_limits(check: Check, series: PriceSeries) -> bool:
    """Whether the rows are days, and get another verdict without the moves that follow a close at a price limit."""
    if series.sample or (series.times is not None and not is_daily(series.times.view(np.int64))):
        return False
    rows = after_limits(series)
    if not rows.any():
        return False
    without = check_prices(series.without_moves_to(rows).moves().changes).verdict
    return without not in (check.verdict, Verdict.TOO_LITTLE_DATA)


def _is_spiky(series: PriceSeries) -> bool:
    """Whether more prices leap and come straight back than could be misprints."""
    latest = series.adjusted[-MOST_MOVES:]
    return too_many_for_misprints(spikes(latest, run_starts(latest)))


def _looks_averaged(check: Check, series: PriceSeries, timing: MoveTiming, moves: Moves) -> bool:
    """Whether the rows are bars whose trend is strong and short, as that of means is, or that have filled gaps."""
    are_bars = not series.sample and (timing.bar is not None or series.times is None)
    smooth = check.horizons[0].variance_ratio >= AVERAGED_RATIO and check.strongest.moves <= SHORT_RANGE
    filled = _straight_share(moves.changes[-MOST_MOVES:]) >= STRAIGHT_SHARE
    return are_bars and (smooth or filled)


def _has_daily_cycle(series: PriceSeries, timing: MoveTiming, moves: Moves) -> bool:
    """Whether the rows are bars within the day, whose mean move depends on the time of day."""
    if series.times is None or timing.bar is None or timing.bar > SECONDS_A_DAY / 2:
        return False
    latest = slice(-MOST_MOVES, None)
    seconds = series.times[moves.rows[latest]].astype("M8[s]").astype(np.int64)
    slots = np.rint(seconds % SECONDS_A_DAY / timing.bar).astype(int)
    return depends_on_slot(standardise(moves.changes[latest]), slots)


def _are_one_tick(series: PriceSeries, rows: Ints) -> Mask:
    """Which of the moves that end at these rows are about as small as the smallest tenth. This needs no grid."""
    sizes = np.abs(series.prices[rows] - series.before(rows))
    return sizes < 1.25 * np.quantile(sizes, 0.1)


def _mostly_one_tick(series: PriceSeries, moves: Moves) -> bool:
    return bool(_are_one_tick(series, moves.rows[:: len(moves.rows) // 20_000 + 1]).mean() >= ONE_TICK_SHARE)


def _one_tick_variance(series: PriceSeries, moves: Moves) -> float:
    """The share of the standardised variance in moves of one tick. Undoing them all lowers the ratio by no more."""
    squares = standardise(moves.changes[-MOST_MOVES:]) ** 2
    return float(squares[_are_one_tick(series, moves.rows[-MOST_MOVES:])].sum() / squares.sum())


def _straight_share(changes: Floats) -> float:
    """The share of moves that end a straight line, as where a gap was filled by interpolation."""
    equal = np.abs(np.diff(changes)) <= STRAIGHT_WITHIN * np.abs(changes[1:])
    return float(np.mean(equal[2:] & equal[1:-1] & equal[:-2]))


def _closely_traded(series: PriceSeries, timing: MoveTiming, ratio: float) -> bool:
    """Whether the prices are trades, or bars so short that the bounce of their last trade shows."""
    span = timing.spans[2]
    if series.reading.quoted:
        return False
    if span.seconds is None:
        return ratio < BOUNCING_RATIO
    return timing.trades or span.seconds <= LONGEST_BOUNCING_BAR * span.rows
