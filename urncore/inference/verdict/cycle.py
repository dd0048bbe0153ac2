"""Whether the mean move depends on its place in a cycle, such as the time of day."""

import numpy as np

from urncore.arrays import Floats, Ints
from urncore.inference.significance import chi_square_tail

FEWEST_CYCLES = 8  # moves in a typical slot. The mean of fewer is too far from normal to test
# Neighbouring slots share any memory that the moves have, which widens the statistic. So the level is a strict one.
CYCLE_LEVEL = 1e-4
SMALLEST_SHARE = 0.03  # of the variance. Less than this cannot make a verdict's pattern


def depends_on_slot(e: Floats, slots: Ints) -> bool:
    """By χ² = Σ (Σe)²/Σe² over the slots, and the share of the variance that their means explain beyond chance.

    `e` are standardised moves, with a mean of zero.
    """
    _, slot, counts = np.unique(slots, return_inverse=True, return_counts=True)
    if len(counts) < 2 or np.median(counts) < FEWEST_CYCLES:
        return False
    sums, squares = np.bincount(slot, e), np.bincount(slot, e**2)
    explained = np.sum((sums**2 - squares) / counts) / squares.sum()
    p_value = chi_square_tail(float(np.sum(sums**2 / squares)), len(counts) - 1)
    return bool(p_value < CYCLE_LEVEL and explained >= SMALLEST_SHARE)
