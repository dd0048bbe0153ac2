"""The checks behind the verdict. They see the price changes alone: no block length, mode or tick size."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from operator import call
from statistics import NormalDist
from typing import Any

import numpy as np

from urncore.arrays import Floats, Mask, long_run_squares
from urncore.inference.significance import LEVEL, Verdict, two_sided, verdict_of
from urncore.inference.verdict.lagged import weighted_past_sums
from urncore.inference.verdict.stability import Stability, check_stability
from urncore.inference.verdict.standardise import standardise
from urncore.threads import in_threads

# On heavy tails the normal approximation flatters: aiming this high is what gives four detections in five.
AIMED_POWER = 0.93
MOVES_FOR_VERDICT = 100  # the fewest at which the false alarms are calibrated, in docs/method.md
LONGEST_HORIZON = 1024  # each further horizon takes a share of the 1% from the short ones, where most memory is
MOVES_PER_HORIZON = 20  # with fewer separate spans of a horizon, its z is far from normal
SHORT_RANGE = 8  # moves. Bounce, rounding and averaging do nearly all that they do within so many
# The lags at which each triangle of weights starts, peaks and ends.
LONG_RANGES = ((8, 12, 32), (8, 32, 128), (32, 128, 512), (128, 512, 2048))
# For each lag to a triangle's peak. It reaches four times as far, which leaves ten separate spans.
MOVES_PER_LONG_RANGE = 40
SIDE_BY_SIDE = range(100_000, 5_000_000)  # moves: enough to gain from threads, and few enough to spare the memory


@dataclass(frozen=True)
class Horizon:
    """The variance ratio over so many moves. It is 1 for a random walk, more with trend, and less with reversal."""

    moves: int
    variance_ratio: float
    standard_error: float  # without memory
    weight: float  # its share of the check's false alarms; the k-th horizon's is in proportion to 1/k

    @property
    def z(self) -> float:
        return (self.variance_ratio - 1) / self.standard_error if self.standard_error else 0.0

    @property
    def critical_z(self) -> float:
        return NormalDist().inv_cdf(1 - LEVEL * self.weight / 2)

    @property
    def margin(self) -> float:
        """Half the width of the band: memoryless prices stay this close to 1 at all horizons, 99 times in 100."""
        return self.critical_z * self.standard_error

    @property
    def side(self) -> int:
        """1 above that band, −1 below it, and 0 inside."""
        return int(np.sign(self.z)) if abs(self.z) > self.critical_z else 0


@dataclass(frozen=True)
class Check:
    p_value: float | None = None  # None with too little data
    z: float = 0.0  # the one furthest from 0
    horizons: tuple[Horizon, ...] = ()
    n_moves: int = 0

    @property
    def verdict(self) -> Verdict:
        return Verdict.TOO_LITTLE_DATA if self.p_value is None else verdict_of(self.z, self.p_value)

    @property
    def found(self) -> bool:
        return self.verdict.sign != 0

    @property
    def strongest(self) -> Horizon:
        return max(self.horizons, key=lambda horizon: abs(horizon.z))

    @property
    def detectable(self) -> float:
        """A correlation between one move and the next that this much data reveals at least four times in five."""
        first = self.horizons[0]
        # A few huge moves shrink the ratio's error, but any correlation in it too: they add no power.
        error = max(first.standard_error, 1 / math.sqrt(self.n_moves))
        needed = (first.critical_z + NormalDist().inv_cdf(AIMED_POWER)) * error
        # The correlation itself widens the standard error, by up to √(1 + 2ρ²).
        return needed / math.sqrt(1 - 2 * needed**2) if needed < 0.5 else math.inf


@dataclass(frozen=True)
class Checks:
    prices: Check = Check()  # the null: price changes are a martingale, apart from a constant drift
    directions: Check = Check()  # the null: their signs are independent
    long_range: Check = Check()  # the null: changes more than SHORT_RANGE moves apart are uncorrelated
    up_share: float = 0.5
    stability: Stability = field(default_factory=Stability)  # the null: the memory is the same throughout


def can_be_tested(changes: Floats) -> bool:
    """Whether these non-zero changes are enough for a verdict, and go both ways."""
    return len(changes) >= MOVES_FOR_VERDICT and changes.min() < 0 < changes.max()


def check_prices(changes: Floats) -> Check:
    """The verdict's own test of these non-zero changes. It is empty unless they can be tested."""
    return check_horizons(standardise(changes)) if can_be_tested(changes) else Check()


def run_checks(e: Floats, up: Mask) -> Checks:
    """Every check of these standardised changes. `up` says which were rises before the drift was taken out."""
    up_share = np.count_nonzero(up) / len(up)
    jobs: list[Callable[[], Any]] = [
        lambda: check_long_range(e),
        lambda: check_horizons(e),
        lambda: check_horizons(up - up_share, constant_variance=True),
        lambda: check_stability(e),
    ]
    run_each = in_threads if len(up) in SIDE_BY_SIDE else map  # the four are independent of each other
    long_range, prices, directions, stability = run_each(call, jobs)
    return Checks(prices, directions, long_range, up_share, stability)


def check_horizons(e: Floats, constant_variance: bool = False) -> Check:
    """Overlapping variance ratios at 2, 4, 8, … moves, joined into one p-value.

    With g = R_q/q, U = Σe·g + mean(e²)·(q − 1)/2, whose second term undoes the bias from centring e.
    The ratio is 1 + 2U/Σe², and z = U/√(Σe²g²). With `constant_variance`, as for signs, mean(e²) stands for that e².
    """
    longest = max(min(LONGEST_HORIZON, len(e) // MOVES_PER_HORIZON), 2)
    lengths = 2 ** np.arange(1, longest.bit_length())
    total = float(e @ e)
    products, variances = np.zeros((2, len(lengths)))
    for part, lagged in weighted_past_sums(e, int(lengths[-1])):
        for index, q in enumerate(lengths.tolist()):
            past = lagged(q)
            products[index] += e[part] @ past
            if not constant_variance:
                past *= e[part]
            variances[index] += past @ past
    if constant_variance:
        variances *= total / len(e)
    ratios = 1 + 2 * products / lengths / total + (lengths - 1) / len(e)
    errors = 2 * np.sqrt(variances) / lengths / total
    weights = 1 / np.arange(1, len(lengths) + 1)
    weights /= weights.sum()
    horizons = tuple(map(Horizon, lengths.tolist(), ratios.tolist(), errors.tolist(), weights.tolist()))
    strongest_z = max((horizon.z for horizon in horizons), key=abs)
    return Check(_combined(horizons), strongest_z, horizons, len(e))


def _combined(horizons: Sequence[Horizon]) -> float:
    """The Cauchy combination of their p-values (Liu and Xie, 2020): cot(πp) = Σ wₖ·cot(πpₖ)."""
    total = 0.0
    for horizon in horizons:
        p_value = min(max(two_sided(horizon.z), 1e-300), 0.99)  # one near 1 would cancel all the other evidence
        total += horizon.weight / math.tan(math.pi * p_value)
    return math.atan2(1, total) / math.pi


def check_long_range(e: Floats) -> Check:
    """Correlation at lags from a to b, weighted by a triangle that peaks at m; Bonferroni over the triangles.

    With u = e·[(R_b − R_m)/(b − m) − (R_m − R_a)/(m − a)], and W the long-run sum of squares over a terms,
    z = (Σu + W(e)/n·(b − a)/2)/√W(u).
    """
    triangles = [(a, m, b) for a, m, b in LONG_RANGES if MOVES_PER_LONG_RANGE * m <= len(e)]
    if not triangles:
        return Check()
    z = max(_long_range_scores(e, triangles), key=abs)
    return Check(min(len(triangles) * two_sided(z), 1.0), z)


def _long_range_scores(e: Floats, triangles: Sequence[tuple[int, int, int]]) -> list[float]:
    """The z of each triangle, by the formula in `check_long_range`. They share one pass, which is most of the work."""
    lags = {lag for triangle in triangles for lag in triangle}
    totals = np.zeros(len(triangles))  # Σu
    variances = np.zeros(len(triangles))  # W(u)
    carried = [np.empty(0) for _ in triangles]  # the last terms of u, for rolling sums that span two slabs
    for part, lagged in weighted_past_sums(e, max(lags)):
        past = {lag: lagged(lag) for lag in lags}  # R at each lag
        for index, (a, m, b) in enumerate(triangles):
            # A difference of two slopes of R is the sum of past moves under the triangle's weights.
            far_slope = (past[b] - past[m]) / (b - m)
            near_slope = (past[m] - past[a]) / (m - a)
            u = e[part] * (far_slope - near_slope)
            totals[index] += u.sum()
            u = np.concatenate([carried[index], u])
            variances[index] += long_run_squares(u, a)
            carried[index] = u[1 - a :]

    scores = []
    for (a, _, b), total, variance in zip(triangles, totals.tolist(), variances.tolist(), strict=True):
        # Taking out the drift makes the moves slightly anticorrelated at every lag. This puts that back.
        centring = long_run_squares(e, a) / len(e) * (b - a) / 2
        scores.append((total + centring) / math.sqrt(variance) if variance else 0.0)
    return scores
