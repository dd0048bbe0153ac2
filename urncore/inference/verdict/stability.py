"""Whether the memory is the same throughout: the variance ratio in each quarter of the moves."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from urncore.arrays import Floats
from urncore.inference.significance import LEVEL, Steadiness, cochran_p_value, two_sided
from urncore.inference.verdict.lagged import weighted_past_sums

PARTS = 4  # enough to show a start, a middle and an end, and few enough for each to have power
NEAR, FAR = 2, 32  # horizons: one for bounce and averaging, and one beyond their reach
MOVES_PER_PART = {NEAR: 100, FAR: 640}  # at least. They are what a verdict needs at each horizon
# In a long series, smaller differences than these are significant but of no interest.
SMALLEST_CHANGE, SMALLEST_SHARE = 0.1, 1 / 3  # at NEAR: in the correlation, and as a share of its mean
SMALLEST_FACTOR = 1.3  # between two ratios at FAR. A smaller step is not worth a sentence, however significant it is


@dataclass(frozen=True)
class Part:
    first: int  # moves, as a slice
    stop: int
    variance_ratio: float
    variance: float  # of that estimate
    null_variance: float  # the same, without memory


@dataclass(frozen=True)
class Stability:
    verdict: Steadiness = Steadiness.TOO_LITTLE_DATA
    p_value: float | None = None
    horizon: int = NEAR  # FAR only if the change shows there alone
    parts: tuple[Part, ...] = ()

    @property
    def slight(self) -> bool:
        """The parts differ by more than chance, but too little to matter."""
        return self.verdict == Steadiness.STEADY and self.p_value is not None and self.p_value < LEVEL

    @property
    def turning_points(self) -> list[int]:
        """The moves at both ends of the series, and of the run of parts that differs most from the rest."""
        excess = np.array([part.variance_ratio for part in self.parts])
        excess -= excess.mean()
        runs = [slice(first, stop) for first in range(1, PARTS) for stop in range(first + 1, PARTS + 1)]
        odd_parts = self.parts[max(runs, key=lambda run: _contrast(excess[run]))]
        return sorted({0, odd_parts[0].first, odd_parts[-1].stop, self.parts[-1].stop})


def _contrast(excess: Floats) -> float:
    """In proportion to the sum of squares between this run of parts and the rest."""
    return float(excess.sum() ** 2 / (len(excess) * (PARTS - len(excess))))


def pooled(parts: Sequence[Part]) -> Part:
    """The mean of equally long parts, whose variance is the mean of theirs over their number."""
    ratio, variance, null = np.mean(
        [(part.variance_ratio, part.variance, part.null_variance) for part in parts], axis=0
    )
    return Part(parts[0].first, parts[-1].stop, float(ratio), variance / len(parts), null / len(parts))


def check_stability(e: Floats) -> Stability:
    """Two tests, joined by Bonferroni's correction: of neighbouring moves, and of the slower memory over FAR moves."""
    tests = {NEAR: _test_near, FAR: _test_far}
    horizons = [q for q in tests if len(e) >= PARTS * MOVES_PER_PART[q]]
    if not horizons:
        return Stability()
    edges = [len(e) * k // PARTS for k in range(PARTS + 1)]
    steady = []
    for q in horizons:
        parts = tuple(_part(e, first, stop, q) for first, stop in pairwise(edges))
        p_value, sizeable = tests[q](parts)
        p_value = min(p_value * len(horizons), 1.0)
        if p_value < LEVEL and sizeable:
            return Stability(Steadiness.CHANGING, p_value, q, parts)
        steady.append((p_value, parts))
    # Neither found a change. The smaller p-value is reported, beside the quarters of the first test.
    p_values, quarters = zip(*steady, strict=True)
    return Stability(Steadiness.STEADY, min(p_values), NEAR, quarters[0])


def _test_near(parts: Sequence[Part]) -> tuple[float, bool]:
    """Cochran's p-value for r, the ratio less 1; and whether the change is large enough to matter."""
    r, variances = np.array([(part.variance_ratio - 1, part.variance) for part in parts]).T
    mean = np.average(r, weights=1 / variances)
    sizeable = np.ptp(r) >= max(SMALLEST_CHANGE, SMALLEST_SHARE * abs(mean))
    return cochran_p_value(r, variances), bool(sizeable)


def _test_far(parts: Sequence[Part]) -> tuple[float, bool]:
    """The p-value, and whether the change is large enough to matter.

    It compares the log ratio before and after each of the three joins. The log's variance is the null's over the ratio.
    """
    tests = []
    for join in range(1, PARTS):
        before, after = pooled(parts[:join]), pooled(parts[join:])
        ratio_before, ratio_after = max(before.variance_ratio, 0.01), max(after.variance_ratio, 0.01)
        step = abs(math.log(ratio_before / ratio_after))
        error = math.sqrt(before.null_variance / ratio_before + after.null_variance / ratio_after)
        tests.append((step / error, step))
    z, step = max(tests)
    return len(tests) * two_sided(z), step >= math.log(SMALLEST_FACTOR)


def _part(e: Floats, first: int, stop: int, q: int) -> Part:
    """With u = 2e·R_q/q, the ratio is 1 + r where r = Σu/Σe², and its variance is v = Σ(u − r·e²)²/(Σe²)²."""
    own, sums = e[first:stop], np.zeros(5)
    for slab, past in weighted_past_sums(own, q):
        u, squares = 2 / q * own[slab] * past(q), own[slab] ** 2
        sums += u.sum(), squares.sum(), u @ u, u @ squares, squares @ squares
    sum_u, sum_e2, sum_u2, sum_u_e2, sum_e4 = sums.tolist()
    sum_e2 = max(sum_e2, 1e-100)
    r = sum_u / sum_e2
    variance = (sum_u2 - 2 * r * sum_u_e2 + r * r * sum_e4) / sum_e2**2
    null_variance = sum_u2 / sum_e2**2
    floor = 1 / len(own) ** 2  # strict alternation would leave no variance at all
    return Part(first, stop, 1 + r, max(variance, floor), max(null_variance, floor))
