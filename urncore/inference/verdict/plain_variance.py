"""What the plain variance of the changes does as the horizon grows, with nothing standardised."""

import math

import numpy as np

from urncore.arrays import Floats, long_run_squares

LONGEST = 1024
# A ratio over q of n moves has a relative error of √(4q/3n). With this many moves for each, that is about 13%.
MOVES_PER_HORIZON = 80
SHORTEST_LEVEL, LONGEST_LEVEL, FEWEST_MOVES = 32, 256, 1280
SHORTEST_HELD = 16
# How far the factor may differ at a quarter of the horizon, and between the halves of the series.
LEVEL_WITHIN, HALVES_WITHIN = 1.2, 1.75
LARGEST_SHARE = 0.25  # of the variance, in one move


def variance_per_move(changes: Floats, horizon: int) -> float:
    """The variance of overlapping sums of `horizon` changes, less the drift, over the horizon."""
    count = len(changes) - horizon + 1
    spread = long_run_squares(changes, horizon) / count - horizon * float(changes.mean()) ** 2
    return max(spread, 0.0) / (1 - horizon / len(changes))


def volatility_factor(changes: Floats) -> float | None:
    """Volatility measured move by move, over that at a horizon where the variance ratio has levelled off.

    None unless it does level off, both halves of the series agree, and no single move makes the figure.
    """
    horizon = min(max(_power_of_two(len(changes) // MOVES_PER_HORIZON), SHORTEST_LEVEL), LONGEST_LEVEL)
    if len(changes) < FEWEST_MOVES or max(changes.max(), -changes.min()) ** 2 > LARGEST_SHARE * (changes @ changes):
        return None
    found = np.array(
        [[variance_per_move(half, q) for q in (1, horizon // 4, horizon)] for half in np.array_split(changes, 2)]
    )
    if not found.all():
        return None
    single, nearer, far = found.mean(axis=0)
    first, second = found[:, 0] / found[:, 2]
    level, alike = (
        max(nearer / far, far / nearer) < LEVEL_WITHIN**2,
        max(first / second, second / first) < HALVES_WITHIN**2,
    )
    return math.sqrt(single / far) if level and alike else None


def held_until(changes: Floats) -> int:
    """The longest horizon that the series allows, if the ratio is still falling nearly as 1/q there; otherwise 0.

    Around a fixed level the variance of a change stops growing, so an eightfold horizon has an eighth of the ratio.
    """
    horizon = min(_power_of_two(len(changes) // 8), LONGEST)
    single, nearer, far = (variance_per_move(changes, q) for q in (1, max(horizon // 8, 1), horizon))
    return horizon * (horizon >= SHORTEST_HELD and 4 * far < min(nearer, single))


def _power_of_two(at_most: int) -> int:
    return 2 ** (max(at_most, 1).bit_length() - 1)
