"""A direct test of whether volatility clusters, which needs far less data than a contest does."""

import math

import numpy as np

from urncore.arrays import Floats, exponential_average
from urncore.inference.significance import LEVEL, two_sided

MOST_MOVES = 200_000  # the latest. Clustering that matters shows long before so many
DECAY = 0.9  # a memory of about ten moves, short enough to follow the briefest spells
SKIPPED = 2  # bounce alone ties the sizes of neighbouring moves
SMALLEST_SWING = 0.05  # of the mean size; in log returns, the price's own level makes slighter ones


def clusters(changes: Floats) -> bool:
    """Whether a move's size rises with the recent sizes: z = Σuw/√(Σu²w²), one-sided at 1%.

    u is the size, clipped at its 95th percentile and centred, and w an exponential average of the earlier u.
    """
    sizes = np.abs(changes[-MOST_MOVES:])
    sizes = np.minimum(sizes / (np.quantile(sizes, 0.95) or 1), 1)
    mean = float(sizes.mean())
    u = sizes[SKIPPED:] - mean
    w = exponential_average(sizes, DECAY, mean)[: -SKIPPED - 1] - mean
    products = u * w
    if products.sum() <= SMALLEST_SWING * mean * math.sqrt(len(w) * (w @ w)):  # w explains too little of the sizes
        return False
    return two_sided(products.sum() / math.sqrt(products @ products)) / 2 < LEVEL
