"""The level of every test, and tail probabilities. Importing SciPy for them would add a tenth to a large fit."""

import math
from enum import StrEnum
from statistics import NormalDist

import numpy as np

from urncore.arrays import Floats

LEVEL = 0.01  # stricter than 5%, since people try many files, and a false "memory" misleads more than a missed one


class Verdict(StrEnum):
    """What a test of memory finds. The values are the JSON's codes."""

    MOMENTUM = "momentum"
    REVERSAL = "reversal"
    NO_MEMORY = "no_memory"
    TOO_LITTLE_DATA = "too_little_data"
    UNTESTABLE = "untestable"  # the values are not one instrument's prices

    @property
    def sign(self) -> int:
        """1 for momentum, −1 for reversal, and 0 where no memory was found."""
        return {Verdict.MOMENTUM: 1, Verdict.REVERSAL: -1}.get(self, 0)


class Steadiness(StrEnum):
    """Whether memory differs between parts of a series. The values are the JSON's codes."""

    STEADY = "steady"
    CHANGING = "changing"
    TOO_LITTLE_DATA = Verdict.TOO_LITTLE_DATA.value


def verdict_of(z: float, p_value: float) -> Verdict:
    if p_value >= LEVEL:
        return Verdict.NO_MEMORY
    return Verdict.MOMENTUM if z > 0 else Verdict.REVERSAL


def two_sided(z: float) -> float:
    """2Φ(−|z|)."""
    return math.erfc(abs(z) / math.sqrt(2))


def chi_square_tail(statistic: float, degrees: int) -> float:
    """P(χ² > statistic), by the finite sum for whole degrees of freedom (Abramowitz and Stegun, 26.4.4 and 26.4.5)."""
    half = max(statistic / 2, 1e-300)
    powers = np.arange(degrees % 2 / 2, degrees / 2)
    terms = (math.exp(power * math.log(half) - half - math.lgamma(power + 1)) for power in powers)
    normal_tail = math.erfc(math.sqrt(half)) if degrees % 2 else 0.0
    return min(1.0, normal_tail + sum(terms))


def f_tail(statistic: float, even_degrees: int, other_degrees: int) -> float:
    """P(F > statistic), by the finite sum for an even first number of degrees of freedom."""
    x = other_degrees / (other_degrees + even_degrees * statistic)
    term = total = 1.0
    for k in range(1, even_degrees // 2):
        term *= (other_degrees / 2 + k - 1) / k * (1 - x)
        total += term
    return min(1.0, x ** (other_degrees / 2) * total)


def cochran_p_value(estimates: Floats, variances: Floats) -> float:
    """Whether independent estimates share one true value, by Q = Σ (r − r̄)²/v (Cochran, 1954)."""
    mean = np.average(estimates, weights=1 / variances)
    return chi_square_tail(float(np.sum((estimates - mean) ** 2 / variances)), len(estimates) - 1)


def is_clearly_lower(earlier_z: float, latest_z: float) -> bool:
    """Whether an effect is clearly smaller in the latest third than in the two before it, one-sided at LEVEL.

    If nothing changed, the earlier z is √2 times as large, so z₁/√2 − z₂ has mean 0 and variance 1.5.
    """
    return bool((earlier_z / math.sqrt(2) - latest_z) / math.sqrt(1.5) > NormalDist().inv_cdf(1 - LEVEL))
