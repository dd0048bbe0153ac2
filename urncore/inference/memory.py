"""The memory check: do blocks spread more or less than the same moves would with their directions shuffled?"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from statistics import NormalDist

import numpy as np

from urncore.arrays import Floats
from urncore.prices.grid import to_levels
from urncore.prices.ticks import Ticks, to_steps

LEVEL = 0.01
POWER = 0.8
SHUFFLES = 60
SLAB_TICKS = 2**19


@dataclass(frozen=True)
class Memory:
    variance_ratio: float  # V = mean(x_N²)/N
    standard_error: float  # of V
    null_variance_ratio: float  # the V that move sizes alone produce
    shuffled_mean: float  # the V of shuffled directions, which also keeps any drift
    shuffled_sd: float
    shuffles: int = 0  # none when the formula applies

    @property
    def testable(self) -> bool:
        """False when shuffling changes nothing, as for prices that only rise."""
        return self.shuffled_sd > 0

    @property
    def z(self) -> float:
        return (self.variance_ratio - self.shuffled_mean) / self.shuffled_sd if self.testable else 0.0

    @property
    def p_value(self) -> float:
        if not self.shuffles:
            return math.erfc(abs(self.z) / math.sqrt(2))
        from scipy.special import stdtr

        return float(2 * stdtr(self.shuffles - 1, -abs(self.z)))

    @property
    def margin(self) -> float:
        """How far V must lie from the shuffled mean to count as memory."""
        if not self.shuffles:
            return NormalDist().inv_cdf(1 - LEVEL / 2) * self.shuffled_sd
        from scipy.special import stdtrit

        return float(stdtrit(self.shuffles - 1, 1 - LEVEL / 2) * self.shuffled_sd)

    @property
    def detectable(self) -> float:
        """The relative change in V that this much data would reveal four times in five."""
        return (
            float(self.margin + NormalDist().inv_cdf(POWER) * self.shuffled_sd) / self.shuffled_mean
            if self.testable
            else math.inf
        )

    @property
    def verdict(self) -> str:
        return "no_memory" if self.p_value >= LEVEL else "momentum" if self.z > 0 else "reversal"


def check_memory(ticks: Ticks, block_lengths: Sequence[int], seed: int) -> list[Memory]:
    """One check for each N; they share their shuffled copies where those are needed."""
    squares = [np.square(ticks.block_sums(n), dtype=float) / n for n in block_lengths]
    observed = [(float(v.mean()), float(v.std(ddof=1) / math.sqrt(len(v)))) for v in squares]
    if ticks.unrounded is None:
        return [_by_formula(ticks, n, *seen) for n, seen in zip(block_lengths, observed, strict=True)]
    first, changes = ticks.unrounded
    rng, sizes, signs = np.random.default_rng(seed), np.abs(changes), np.sign(changes)
    copies = np.array([_ratios(first, sizes * rng.permutation(signs), block_lengths) for _ in range(SHUFFLES)])
    # The mean of the copies is itself an estimate, which widens the spread a little.
    spreads = copies.std(axis=0, ddof=1) * math.sqrt(1 + 1 / SHUFFLES) * (np.ptp(copies, axis=0) > 0)
    return [
        Memory(*seen, float(mean), float(mean), float(spread), SHUFFLES)
        for seen, mean, spread in zip(observed, copies.mean(axis=0), spreads, strict=True)
    ]


def _by_formula(ticks: Ticks, n_steps: int, ratio: float, error: float) -> Memory:
    """Cuts moves at block edges into pieces of length L and sign s, and sums w = L(s - mean sign) per block.

    With y = Σw, a = Σw² and b = Σw⁴, y² - a has mean 0 and variance 2(a² - b) when directions are independent.
    """
    total, slab = ticks.n_ticks // n_steps * n_steps, SLAB_TICKS // n_steps * n_steps
    mean_sign = np.sign(ticks.moves).mean()
    excess = variance = from_sizes = 0.0
    for begin in range(0, total, slab):
        steps = ticks.steps[begin : min(begin + slab, total)]
        cuts = np.zeros(len(steps), dtype=bool)
        cuts[ticks.ends[slice(*np.searchsorted(ticks.ends, [begin, begin + len(steps)]))] - begin] = True
        cuts[::n_steps] = True
        starts = np.flatnonzero(cuts)
        lengths = np.diff(starts, append=len(steps)).astype(float)
        w = lengths * (steps[starts] - mean_sign)
        blocks = np.searchsorted(starts, np.arange(0, len(steps), n_steps))
        y, a, b = (np.add.reduceat(power, blocks) for power in (w, w * w, np.square(w * w)))
        excess += float(np.sum(y * y - a))
        variance += 2 * float(np.sum(a * a - b))
        from_sizes += float(np.square(lengths).sum())
    return Memory(ratio, error, from_sizes / total, ratio - excess / total, math.sqrt(max(variance, 0)) / total)


def _ratios(first: float, changes: Floats, block_lengths: Sequence[int]) -> list[float]:
    """V at each N for a series rebuilt from `changes`, in ticks."""
    # Rounding keeps the error of a long sum from moving a price off its grid line.
    units = np.round(np.cumsum(np.concatenate([[first], changes])), 4)
    steps = to_steps(np.diff(to_levels(units)).astype(np.int32))
    sums = (steps[: len(steps) // n * n].reshape(-1, n).sum(axis=1, dtype=np.int32) for n in block_lengths)
    return [
        float(np.square(x, dtype=float).sum() / (max(len(x), 1) * n)) for x, n in zip(sums, block_lengths, strict=True)
    ]


@dataclass(frozen=True)
class Directions:
    """Plain counts that put the check into words."""

    up_share: float
    repeat_rate: float  # how often a move has the direction of the one before
    lopsided: bool  # ups and downs differ in number by more than chance allows

    @property
    def chance_repeat_rate(self) -> float:
        return self.up_share**2 + (1 - self.up_share) ** 2


def count_directions(ticks: Ticks) -> Directions:
    up = ticks.moves > 0
    repeats = float(np.mean(up[1:] == up[:-1])) if len(up) > 1 else 1.0
    return Directions(float(up.mean()), repeats, bool(abs(2 * up.sum() - len(up)) > 3 * math.sqrt(len(up))))
