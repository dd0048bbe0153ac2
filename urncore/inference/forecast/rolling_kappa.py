"""κ through time: the urn is refitted before each block, from earlier blocks only."""

from collections.abc import Iterator

import numpy as np

from urncore import progress
from urncore.arrays import Floats, Ints
from urncore.inference.kappa.measures import bins_of
from urncore.inference.kappa.paper_fit import MIN_BLOCKS, safe_log
from urncore.model.distribution import pmf
from urncore.model.moments import variance

GRID_POINTS = 200  # enough for several to lie within the narrowest posterior that a window gives
BATCH = 2048  # blocks at a time, which bounds the memory of their posteriors
BLOCKS_NEEDED = 3 * MIN_BLOCKS  # the first ten are only learned from, and that leaves twenty to score
MOST_BLOCKS, MOST_STEPS = 500_000, 20_000_000  # the latest. These keep a forecast on a very long series to seconds

# Chebyshev nodes crowd towards the bounds, where real posteriors are narrowest.
_ANGLES = np.pi * (np.arange(GRID_POINTS) + 0.5) / GRID_POINTS
KAPPAS = -0.5 * np.cos(_ANGLES)
_CELL_EDGES = -0.5 * np.cos(np.pi * np.arange(GRID_POINTS + 1) / GRID_POINTS)
_LOG_PRIOR = np.log(np.diff(_CELL_EDGES))


def first_block(steps: int, n_steps: int) -> int:
    """The first block to use: 0, unless the series is so long that only its latest blocks are used."""
    return max(steps // n_steps - min(MOST_BLOCKS, MOST_STEPS // n_steps), 0)


def rolling_kappa(sums: Ints, n_steps: int, window: int) -> Floats:
    """κ's mean, 2.5% and 97.5% (rows), once MIN_BLOCKS, MIN_BLOCKS + 1, ... blocks have been seen."""
    return np.concatenate([_mean_and_interval(weights) for weights in _posteriors(sums, n_steps, window)], axis=1)


def predictive_variances(sums: Ints, n_steps: int, window: int) -> Floats:
    """The urn's variance of the next block's sum, averaged over each of those posteriors."""
    variances = variance(KAPPAS, n_steps)
    return np.concatenate([weights @ variances for weights in _posteriors(sums, n_steps, window)])


def _posteriors(sums: Ints, n_steps: int, window: int) -> Iterator[Floats]:
    """Batches of weights on KAPPAS. Each row is the posterior from the `window` blocks before one block."""
    bins, log_pmf = bins_of(sums, n_steps), safe_log(pmf(KAPPAS, n_steps)).T
    for seen in range(MIN_BLOCKS, len(bins) + 1, BATCH):
        progress.report("Refitting the urn", seen / len(bins))
        ends = np.arange(seen, min(seen + BATCH, len(bins) + 1))
        first = max(seen - window, 0)
        # A row for each block, with a 1 in its bin. A window's histogram is a difference of their running sums.
        marks = np.zeros((ends[-1] - first + 1, n_steps + 1))
        marks[np.arange(1, len(marks)), bins[first : ends[-1]]] = 1
        running = marks.cumsum(axis=0)
        counts = running[ends - first] - running[np.maximum(ends - window, 0) - first]
        yield _posterior_weights(counts @ log_pmf)


def _posterior_weights(log_likelihood: Floats) -> Floats:
    """For each row of log likelihoods on KAPPAS, the posterior's weight on each."""
    relative = log_likelihood + _LOG_PRIOR
    relative -= relative.max(axis=1, keepdims=True)
    # The floor keeps subnormal numbers, which are very slow, out of the products that follow.
    weights = np.exp(np.maximum(relative, -100))
    return weights / weights.sum(axis=1, keepdims=True)


def _mean_and_interval(weights: Floats) -> Floats:
    """The mean, 2.5% and 97.5% (rows) of each posterior. A quantile is interpolated within its node's cell."""
    cumulative, rows = weights.cumsum(axis=1), np.arange(len(weights))
    summary = [weights @ KAPPAS]
    for level in (0.025, 0.975):
        cell = (cumulative >= level).argmax(axis=1)
        overshoot = (cumulative[rows, cell] - level) / weights[rows, cell]
        summary.append(_CELL_EDGES[cell + 1] - overshoot * np.diff(_CELL_EDGES)[cell])
    return np.array(summary)
