"""What the data shows: the histogram of N-tick sums and the autocorrelation of positions, with their spread."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from urncore.arrays import Floats, Ints, slices
from urncore.model.distribution import support

WINDOWS = ("random", "aligned")
ENSEMBLES = 100  # as in the paper
MOST_WINDOWS = 10_000  # the paper's S
VISIBLE_MISS = 0.05  # of the blocks in the wrong bin. Less cannot be seen on the chart, however significant it is


@dataclass(frozen=True)
class MeasuredCurve:
    x: Ints  # positions, or lags
    mean: Floats
    sd: Floats


@dataclass(frozen=True)
class HistogramDistance:
    distance: float  # the share of blocks that the model puts in the wrong bin, above what sampling alone would
    close: bool


def match(counts: Ints, model: Floats) -> HistogramDistance:
    """How far the model is from the counts: their total variation distance, less that of sampling noise.

    In B blocks the noise is Σ √(p(1 − p)/(2πB)), give or take 0.3/√B.
    """
    n_blocks = int(counts.sum())
    noise = np.sqrt(model * np.abs(1 - model) / (2 * np.pi * n_blocks)).sum()
    distance = max(float(np.abs(counts / n_blocks - model).sum() / 2 - noise), 0.0)
    return HistogramDistance(distance, distance <= max(VISIBLE_MISS, 0.75 / math.sqrt(n_blocks)))


def bins_of(sums: Ints, n_steps: int) -> Ints:
    """Each sum's index into the PMF."""
    return (sums + n_steps) // 2


def counts_of(sums: Ints, n_steps: int) -> Ints:
    """How many blocks end at each position of the PMF."""
    counts = (np.bincount(bins_of(sums[part], n_steps), minlength=n_steps + 1) for part in slices(len(sums)))
    return sum(counts, np.zeros(n_steps + 1, np.int64))


def block_histogram(counts: Ints) -> MeasuredCurve:
    """Each share p of the B blocks, with its binomial spread √(p(1 − p)/B)."""
    share = counts / counts.sum()
    return MeasuredCurve(support(len(counts) - 1), share, np.sqrt(share * (1 - share) / counts.sum()))


def ensemble_histogram(walk: Ints, n_steps: int, windows: str, seed: int) -> MeasuredCurve:
    """The mean and spread of P(x) over 100 ensembles of windows (Kim and Jo, 2013, Fig. 4A)."""
    stride = _stride(n_steps, windows)
    counts = counts_of(walk[n_steps::stride] - walk[:-n_steps:stride], n_steps)
    size = _ensemble_size(walk, n_steps)
    # Drawing windows and counting their sums is one multinomial draw from the histogram of all windows.
    ensembles = np.random.default_rng(seed).multinomial(size, counts / counts.sum(), ENSEMBLES) / size
    return MeasuredCurve(support(n_steps), ensembles.mean(axis=0), ensembles.std(axis=0, ddof=1))


def ensemble_autocorrelation(walk: Ints, n_steps: int, n: int, windows: str, seed: int) -> MeasuredCurve:
    """The mean and spread of C(n, l) = Σxₙxₙ₊ₗ/√(Σxₙ²·Σxₙ₊ₗ²) over 100 ensembles, for l = 1 ... N - n.

    Lags at which no window has left the origin are left out.
    """
    stride = _stride(n_steps, windows)
    origins = walk[:-n_steps:stride]
    later = sliding_window_view(walk[n:], n_steps - n + 1)[::stride]  # each window's positions from time n to N
    rng, size = np.random.default_rng(seed), _ensemble_size(walk, n_steps)
    products, squares = np.empty((2, ENSEMBLES, n_steps - n + 1))
    for ensemble in range(ENSEMBLES):
        drawn = rng.integers(len(origins), size=size)
        # With the lags as rows, each sum runs over contiguous memory.
        x = (np.ascontiguousarray(later[drawn].T) - origins[drawn]).astype(float)
        products[ensemble] = np.einsum("ij,j->i", x, x[0])
        squares[ensemble] = np.einsum("ij,ij->i", x, x)
    scale = np.sqrt(squares[:, :1] * squares[:, 1:])
    defined = np.count_nonzero(scale, axis=0) > 1
    values = (products[:, 1:] / np.where(scale > 0, scale, np.nan))[:, defined]
    return MeasuredCurve(np.flatnonzero(defined) + 1, np.nanmean(values, axis=0), np.nanstd(values, axis=0, ddof=1))


def _stride(n_steps: int, windows: str) -> int:
    return n_steps if windows == "aligned" else 1


def _ensemble_size(walk: Ints, n_steps: int) -> int:
    """Windows in an ensemble. More than there are disjoint blocks would shrink the error bars for no reason."""
    return min(MOST_WINDOWS, (len(walk) - 1) // n_steps)
