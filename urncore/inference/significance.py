"""The level of every test, and tail probabilities. Importing SciPy for them would add a tenth to a large fit."""

import math

import numpy as np

LEVEL = 0.01


def verdict_of(z: float, p_value: float) -> str:
    return "no_memory" if p_value >= LEVEL else "momentum" if z > 0 else "reversal"


def two_sided(z: float) -> float:
    """2Φ(−|z|)."""
    return math.erfc(abs(z) / math.sqrt(2))


def chi_square_tail(statistic: float, degrees: int) -> float:
    """The finite sum for whole degrees of freedom."""
    half = max(statistic / 2, 1e-300)
    powers = np.arange(degrees % 2 / 2, degrees / 2)
    terms = (math.exp(power * math.log(half) - half - math.lgamma(power + 1)) for power in powers)
    return min(1.0, degrees % 2 * math.erfc(math.sqrt(half)) + sum(terms))
