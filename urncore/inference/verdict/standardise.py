"""Price changes on one scale, using only the past, so that a martingale stays one."""

import numpy as np

from urncore.arrays import Floats, exponential_average

WARM_UP = 50
DECAY = 0.97
CLIP = 10
CLIP_QUANTILE = 0.999


def standardise(changes: Floats, levels: Floats | None) -> Floats:
    """Each change over the recent mean size, clipped to disarm splits and gaps, less the drift.

    With σₜ₊₁ = 0.97σₜ + 0.03|dₜ| and e = d/σ, the result is e − v·(v·e)/(v·v). v is P/σ, where the drift is in
    proportion to `levels`, the price P before each change; without them it is 1/σ.
    """
    sizes = np.abs(changes)
    scale = exponential_average(sizes, DECAY, float(sizes[:WARM_UP].mean()))[:-1]
    sizes /= scale
    # The quantile is slow, and matters only where that many moves lie beyond the fixed limit.
    heavy = np.count_nonzero(sizes > CLIP) >= int((1 - CLIP_QUANTILE) * len(sizes))
    limit = max(CLIP, float(np.quantile(sizes, CLIP_QUANTILE))) if heavy else CLIP
    scaled = np.copysign(np.minimum(sizes, limit, out=sizes), changes, out=sizes)
    drift = np.divide(scale.min() if levels is None else levels, scale, out=scale)
    drift *= (drift @ scaled) / (drift @ drift)
    scaled -= drift
    return scaled
