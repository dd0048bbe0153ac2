"""The block check, which explains κ: do blocks spread as the same moves would with their directions shuffled?"""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from urncore.arrays import Floats, Ints, slices
from urncore.inference.kappa.measures import counts_of
from urncore.inference.significance import Verdict, two_sided, verdict_of
from urncore.model.distribution import support
from urncore.prices.grid import to_levels
from urncore.prices.ticks import Ticks, to_steps
from urncore.threads import in_threads

# Above this, a variance ratio is large enough to be mistaken for a trend.
NOTABLE_RATIO = 1.05
# Sixty give the null's spread to about a tenth. A long series pools its stretches, and needs fewer of each.
SHUFFLES, FEWEST_SHUFFLES = 60, 4
STRETCH = 2**16  # changes that are shuffled together: few enough to stay in the processor's cache
# Student's t as a normal deviate (Wallace, 1959). Importing SciPy for it would add a fifth to a large fit.
DEGREES = SHUFFLES - 1
WALLACE = (8 * DEGREES + 1) / (8 * DEGREES + 3)
# Quantiles. They are closer at the top, because the largest moves weigh most in a block's variance.
SIZE_CLASSES = (0.25, 0.5, 0.75, 0.9, 0.97)
SLICE_TICKS = 2**17  # worked through at a time, to bound the memory


@dataclass(frozen=True)
class BlockCheck:
    variance_ratio: float  # V = mean(x_N²)/N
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
        """Two-sided: from the normal law for the formula, and from Student's t for shuffled copies."""
        if not self.shuffles:
            return two_sided(self.z)
        return two_sided(WALLACE * math.sqrt(DEGREES * math.log1p(self.z**2 / DEGREES)))

    @property
    def verdict(self) -> Verdict:
        return verdict_of(self.z, self.p_value)

    @property
    def widened_by_sizes(self) -> bool:
        """Whether move sizes alone spread the blocks noticeably."""
        return self.null_variance_ratio > NOTABLE_RATIO


def check_blocks(ticks: Ticks, n_steps: int, seed: int) -> BlockCheck:
    """V = mean(x_N²)/N of the blocks, against its law under independent directions: by formula, or by shuffling."""
    counts = counts_of(ticks.block_sums(n_steps), n_steps)
    ratio = float(counts @ (support(n_steps) ** 2 / n_steps) / counts.sum())
    if ticks.coarse_path is None:
        return _by_formula(ticks, n_steps, ratio)
    mean, spread, copies = _by_shuffling(*ticks.coarse_path, n_steps, seed)
    from_drift = mean_step(np.abs(ticks.moves), np.sign(ticks.moves), n_steps) ** 2 * (n_steps - 1)
    return BlockCheck(ratio, max(mean - from_drift, 1.0), mean, spread, copies)


class _Ratios(NamedTuple):
    """Values of V = mean(x²)/N."""

    seen: float
    from_sizes: float  # what the sizes of the moves alone would give
    null_mean: float  # under independent directions
    null_sd: float


def _by_formula(ticks: Ticks, n_steps: int, ratio: float) -> BlockCheck:
    """The check of the blocks whose V is `ratio`, where the tick is no coarser than the prices' own."""
    n_blocks = ticks.n_ticks // n_steps
    in_ticks = _shuffled_moments(ticks.ends, np.sign(ticks.moves), n_steps, n_blocks)
    mean, spread = in_ticks.null_mean, in_ticks.null_sd
    if ticks.odd_changes is not None:
        # A print between grid lines leaves part of its move pending, which looks like momentum in whole ticks.
        # The changes as they were printed have no such bias, so they decide, on the scale of the ticks' V.
        ends = np.cumsum(np.abs(ticks.odd_changes))
        printed = _shuffled_moments(ends, np.sign(ticks.odd_changes), float(ends[-1]) / n_blocks, n_blocks)
        if min(printed.seen, ratio) > 0:
            mean, spread = printed.null_mean * ratio / printed.seen, printed.null_sd * ratio / printed.seen
    return BlockCheck(ratio, in_ticks.from_sizes, mean, spread)


def _shuffled_moments(ends: Ints | Floats, signs: Ints | Floats, length: float, n_blocks: int) -> _Ratios:
    """V and its law under independent directions, for moves that end after so many ticks, in blocks of this length.

    Moves are cut at block edges into pieces of length L and sign s, with w = L(s - mean sign). In a block let
    y = Σw, a = Σw² and b = Σw⁴. Under the null, y² - a has mean 0 and variance 2(a² - b).
    """
    mean_sign = mean_step(np.diff(ends, prepend=ends.dtype.type(0)), signs, length)
    slab = max(SLICE_TICKS // math.ceil(length), 1)
    sums = np.zeros(4)
    for first in range(0, n_blocks, slab):
        edges = (np.arange(first, min(first + slab, n_blocks) + 1) * length).astype(ends.dtype)
        lengths, directions, block_starts = _pieces(ends, signs, edges)
        moves = lengths * directions
        w = moves - mean_sign * lengths
        x, y, a, b = (np.add.reduceat(part, block_starts) for part in (moves, w, w * w, np.square(w * w)))
        sums += np.sum(x * x), np.sum(lengths * lengths), np.sum(y * y - a), 2 * np.sum(a * a - b)
    squares, from_sizes, excess, variance = sums.tolist()
    n_ticks = length * n_blocks
    null_sd = math.sqrt(max(variance, 0)) / n_ticks
    return _Ratios(squares / n_ticks, from_sizes / n_ticks, (squares - excess) / n_ticks, null_sd)


def _pieces(ends: NDArray[Any], signs: NDArray[Any], edges: NDArray[Any]) -> tuple[Floats, NDArray[Any], Ints]:
    """The moves between the first edge and the last, cut at every edge.

    Gives each piece's length and sign, and the place of each block's first piece.
    """
    cut_moves = np.minimum(np.searchsorted(ends, edges), len(ends) - 1)  # the move in which each edge falls
    inside = slice(cut_moves[0], cut_moves[-1])
    places = cut_moves - cut_moves[0]
    lengths = np.diff(np.insert(ends[inside], places, edges)).astype(float)
    directions = np.insert(signs[inside], places, signs[cut_moves])[1:]
    places_after_inserting = places + np.arange(len(places))
    return lengths, directions, places_after_inserting[:-1]


def _by_shuffling(first: float, changes: Floats, n_steps: int, seed: int) -> tuple[float, float, int]:
    """The mean and spread of V over shuffled copies, and the number of copies.

    A long series is shuffled in stretches. Each shows its own share of the spread, so a few copies tell as much.
    """
    stretches = np.array_split(changes, len(changes) // STRETCH + 1)
    copies = max(math.ceil(DEGREES / len(stretches)) + 1, FEWEST_SHUFFLES)
    starts = first + np.cumsum([0, *(stretch.sum() for stretch in stretches)])

    def totals(index: int) -> list[tuple[float, int]]:
        shuffled = islice(_shuffled(stretches[index], seed + index), copies)
        return [_block_squares(starts[index], copy, n_steps) for copy in shuffled]

    results = np.array(list(in_threads(totals, range(len(stretches)))))
    squares, ticks = results[..., 0], results[..., 1]  # each by stretch and copy
    whole = max(ticks.sum(axis=0).mean(), 1)
    mean = squares.sum(axis=0).mean() / whole
    excess = (squares - mean * ticks) / whole
    varying = np.ptp(excess, axis=1) > 0  # identical copies must give a variance of exactly zero
    variance = excess[varying].var(axis=1, ddof=1).sum()
    # The mean of the copies is itself an estimate, which widens the spread a little.
    return float(mean), math.sqrt(variance * (1 + 1 / copies)), copies


def _shuffled(changes: Floats, seed: int) -> Iterator[Floats]:
    """Endless copies with directions exchanged among moves of like size, so that falls may stay larger than rises."""
    rng, sizes, signs = np.random.default_rng(seed), np.abs(changes), np.sign(changes)
    rounded = np.round(sizes, 6)
    classes = np.searchsorted(np.quantile(rounded, SIZE_CLASSES), rounded)
    groups = [np.flatnonzero(classes == size_class) for size_class in np.unique(classes)]
    while True:
        for group in groups:
            signs[group] = rng.permutation(signs[group])
        yield sizes * signs


def _block_squares(first: float, changes: Floats, n_steps: int) -> tuple[float, int]:
    """Σx² and the ticks in whole blocks, for a series rebuilt from `changes`, in ticks."""
    # Rounding keeps the error of a long sum from moving a price off its grid line.
    units = np.round(np.cumsum(np.concatenate([[first], changes])), 4)
    steps = to_steps(np.diff(to_levels(units)).astype(np.int32))
    sums = steps[: len(steps) // n_steps * n_steps].reshape(-1, n_steps).sum(axis=1, dtype=np.int32)
    return float(np.square(sums, dtype=float).sum()), len(sums) * n_steps


def mean_step(sizes: Ints | Floats, signs: Ints | Floats, block_length: float) -> float:
    """The mean direction of the ticks, as it bears on the sums of blocks.

    Weighted by size: otherwise many small rises and a few large falls would pass for momentum. But a move counts only
    for the ticks that share a block with other moves: otherwise one large gap would pass for drift.
    """
    total = np.zeros(2)
    for part in slices(len(sizes)):
        weights = np.minimum(sizes[part], max(block_length - 1, 1), dtype=float)
        total += weights @ signs[part], weights.sum()
    return float(total[0] / total[1])
