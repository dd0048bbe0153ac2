"""Price changes on one scale, using only the past, so that a martingale stays one."""

import numpy as np

from urncore.arrays import Floats, exponential_average

WARM_UP = 50  # moves: a little more than the average's own memory
DECAY = 0.97  # a memory of about 33 moves, which follows calm and wild spells without being noisy itself
CLIP = 10  # usual moves. Ordinary fat tails stay within this, and a gap or a crash does not
# Where such moves are common they belong to the series, and only the largest thousandth is clipped.
CLIP_QUANTILE = 0.999
HIGHEST_CLIP = 1e30  # so that fourth powers stay finite


def recent_size(sizes: Floats) -> Floats:
    """σ before each move, where σₜ₊₁ = 0.97σₜ + 0.03|dₜ|. It starts at the mean of the first 50 sizes."""
    return exponential_average(sizes, DECAY, float(sizes[:WARM_UP].mean()))[:-1]


def clip_limit(sizes: Floats) -> float:
    """The larger of 10 and the 99.9th percentile of these standardised sizes."""
    # The quantile is slow, and matters only where that many moves lie beyond the fixed limit.
    if np.count_nonzero(sizes > CLIP) < max(int((1 - CLIP_QUANTILE) * len(sizes)), 1):
        return CLIP
    return float(np.clip(np.quantile(sizes, CLIP_QUANTILE), CLIP, HIGHEST_CLIP))


def standardise(changes: Floats) -> Floats:
    """Each change over the recent mean size, clipped to disarm gaps and crashes, less a constant drift.

    With e = d/σ and v = 1/σ, the result is e − v·(v·e)/(v·v).
    """
    # Two arrays serve throughout, since each can be hundreds of megabytes.
    sizes = np.abs(changes)
    scale = recent_size(sizes)
    sizes /= scale
    np.minimum(sizes, clip_limit(sizes), out=sizes)
    scaled = np.copysign(sizes, changes, out=sizes)
    drift = np.divide(scale.min(), scale, out=scale)  # v, up to a factor
    drift *= (drift @ scaled) / (drift @ drift)
    scaled -= drift
    return scaled
