"""What the plain variance of the changes does as the horizon grows, with nothing standardised."""

import math

import numpy as np

from urncore.arrays import Floats, long_run_squares

LONGEST = 1024  # in moves, as for the verdict
# A ratio over q of n moves has a relative error of √(4q/3n). With this many moves for each, that is about 13%.
MOVES_PER_HORIZON = 80
# Horizons by which bounce has died away, and which a slow pull has hardly reached; and forty of the shortest.
SHORTEST_LEVEL, LONGEST_LEVEL, MOVES_FOR_FACTOR = 32, 256, 1280
SHORTEST_HELD = 16  # over fewer moves, bounce alone makes a price look held to a level
STRIDE = 8  # how many times longer the far horizon is than the near one
# Of the medians: long enough to pass over a spike, and numerous enough to show a wandering level.
SHORTEST_WINDOW, FEWEST_WINDOWS = 15, 24
# How far the factor may differ at a quarter of the horizon, and between the halves of the series.
LEVEL_WITHIN, HALVES_WITHIN = 1.2, 1.75
# Uncapped, six rows can add a third to a factor. So many moves are capped, within these shares of them all.
CAPPED_MOVES, CAPPED_SHARES = 20, (0.001, 0.02)
SAMPLED_MOVES = 100_000  # a hundred of these lie beyond the thousandth that is capped
CALM_WINDOWS = 0.8  # the share that is left once a wild spell is taken out


def variance_per_move(changes: Floats, horizon: int) -> float:
    """The variance of overlapping sums of `horizon` changes, less the drift, over the horizon."""
    count = len(changes) - horizon + 1
    spread = long_run_squares(changes, horizon) / count - horizon * float(changes.mean()) ** 2
    return max(spread, 0.0) / (1 - horizon / len(changes))


def winsorise(changes: Floats) -> None:
    """Caps the largest moves in place, so that the two factors below hang on no few rows."""
    share = np.clip(CAPPED_MOVES / len(changes), *CAPPED_SHARES)
    cap = np.quantile(np.abs(changes[:: len(changes) // SAMPLED_MOVES | 1]), 1 - share)
    np.clip(changes, -cap, cap, out=changes)


def volatility_factor(changes: Floats) -> float | None:
    """Volatility measured move by move, over that at a horizon where the variance ratio has levelled off.

    None unless it does level off, and both halves of the series agree.
    """
    if len(changes) < MOVES_FOR_FACTOR:
        return None
    horizon = min(max(_power_of_two(len(changes) // MOVES_PER_HORIZON), SHORTEST_LEVEL), LONGEST_LEVEL)
    halves = np.array_split(changes, 2)
    variances = np.array([[variance_per_move(half, q) for q in (1, horizon // 4, horizon)] for half in halves])
    if not variances.all():
        return None
    single, nearer, far = variances.mean(axis=0)  # over one move, a quarter of the horizon, and the horizon
    first, second = variances[:, 0] / variances[:, 2]  # single over far, in each half
    levels_off = _within_factor(nearer, far, LEVEL_WITHIN)
    halves_agree = _within_factor(first, second, HALVES_WITHIN)
    return math.sqrt(single / far) if levels_off and halves_agree else None


def mean_reverting_horizon(changes: Floats) -> int:
    """The longest horizon that the series allows, if the price keeps to one level that far; otherwise 0.

    Around a fixed level the variance of a change stops growing, so an eightfold horizon has an eighth of the ratio.
    """
    horizon = min(_power_of_two(len(changes) // STRIDE), LONGEST)
    if horizon < SHORTEST_HELD:
        return 0
    single, nearer, far = (variance_per_move(changes, q) for q in (1, horizon // STRIDE, horizon))
    stops_growing = STRIDE / 2 * far < min(nearer, single)
    return horizon if stops_growing and _median_stays(np.cumsum(changes), horizon // STRIDE) else 0


def _median_stays(levels: Floats, window: int) -> bool:
    """Whether the medians of successive windows stay together too. Short spikes on a random walk leave them out.

    For a random walk, medians eight windows apart differ by about eleven times the variance of neighbouring ones.
    That must not be so of the calmer windows either, or else one wild spell would pass for a level.
    """
    window = min(max(window, SHORTEST_WINDOW), len(levels) // FEWEST_WINDOWS)
    medians = np.median(levels[: len(levels) // window * window].reshape(-1, window), axis=1)
    near, far = (np.sort((medians[lag:] - medians[:-lag]) ** 2) for lag in (1, STRIDE))

    def stays(share: float) -> bool:
        """Among this share of the differences, the smallest."""
        return bool(far[: int(share * len(far))].mean() <= STRIDE / 2 * near[: int(share * len(near))].mean())

    return stays(1) and stays(CALM_WINDOWS)


def _within_factor(variance: float, other: float, factor: float) -> bool:
    """Whether the two standard deviations differ by less than this factor."""
    return bool(max(variance, other) < factor**2 * min(variance, other))


def _power_of_two(at_most: int) -> int:
    return 2 ** (max(at_most, 1).bit_length() - 1)
