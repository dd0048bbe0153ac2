"""Walk-forward prediction: each block's net move is predicted from earlier blocks only."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from urncore import progress
from urncore.arrays import Floats, Ints, Mask
from urncore.inference.forecast.scores import Record, standard_error
from urncore.inference.kappa.measures import bins_of
from urncore.inference.kappa.paper_fit import MIN_BLOCKS, safe_log
from urncore.model.distribution import pmf, support
from urncore.model.moments import variance

MODELS = ("urn", "persistent", "histogram", "bernoulli")
GRID_POINTS = 200
BATCH = 2048
BLOCKS_NEEDED = 3 * MIN_BLOCKS
MOST_BLOCKS, MOST_STEPS = 500_000, 20_000_000
# The histogram starts as if it had seen this many Bernoulli blocks, and one more spread evenly.
PRIOR_BLOCKS = 10

# Chebyshev nodes crowd towards the bounds, where real posteriors are narrowest.
_ANGLES = np.pi * (np.arange(GRID_POINTS) + 0.5) / GRID_POINTS
KAPPAS = -0.5 * np.cos(_ANGLES)
_CELL_EDGES = -0.5 * np.cos(np.pi * np.arange(GRID_POINTS + 1) / GRID_POINTS)
_LOG_PRIOR = np.log(np.diff(_CELL_EDGES))


@dataclass(frozen=True)
class Score:
    """One model's record, with an entry for each predicted block."""

    log_score: Floats
    held: Mask  # whether the 90% range held. It has somewhat more than 90%, since outcomes are whole ticks


@dataclass(frozen=True)
class TickContest:
    scores: dict[str, Score]
    kappa: Floats  # mean, 2.5% and 97.5% (rows), once MIN_BLOCKS, MIN_BLOCKS + 1, ... blocks have been seen
    last_posterior: Floats  # weights on KAPPAS after the last block

    def gains(self, model: str, over: str = "bernoulli") -> Floats:
        return self.scores[model].log_score - self.scores[over].log_score

    def record(self, model: str) -> Record:
        gains, score = self.gains(model), self.scores[model]
        return Record(float(gains.mean()), standard_error(gains), float(score.held.mean()))


def first_block(steps: int, n_steps: int) -> int:
    """The first block to use: 0, unless the series is so long that only its latest blocks are used."""
    return max(steps // n_steps - min(MOST_BLOCKS, MOST_STEPS // n_steps), 0)


def persistent_pmf(repeat: Floats, n_steps: int) -> Floats:
    """The PMF of a walk whose first step is fair and whose later steps repeat the last with probability `repeat`."""
    ending_up = np.tile([0, 0.5], (len(repeat), 1))  # the chance of each position, with a rise as the last step
    for _ in range(n_steps - 1):
        ending_down = ending_up[:, ::-1]  # by symmetry
        rising = repeat[:, None] * ending_up + (1 - repeat[:, None]) * ending_down
        ending_up = np.pad(rising, ((0, 0), (1, 0)))
    return ending_up + ending_up[:, ::-1]


def walk_forward(sums: Ints, n_steps: int, window: int) -> TickContest:
    """Each model's score for every block after the first ten. All learn from the sums of the last `window` blocks."""
    bins = bins_of(sums, n_steps)
    fair = pmf(0, n_steps)
    # A row of chances for each value of the model's parameter. A prediction is their average under the posterior.
    urn = pmf(KAPPAS, n_steps)
    persistent = persistent_pmf(KAPPAS + 0.5, n_steps)  # the chance of a repeat, from 0 to 1
    log_urn, log_persistent = safe_log(urn).T, safe_log(persistent).T
    records: dict[str, list[Score]] = {model: [] for model in MODELS}
    kappa = []
    for seen, counts in _trailing_counts(bins, n_steps, window):
        weights = _posterior_weights(counts @ log_urn)
        kappa.append(_mean_and_interval(weights))
        smoothed = counts + PRIOR_BLOCKS * fair + 1 / (n_steps + 1)  # so that no unseen sum is called impossible
        predictions = {
            "urn": weights @ urn,
            "persistent": _posterior_weights(counts @ log_persistent) @ persistent,
            "histogram": smoothed / smoothed.sum(axis=1, keepdims=True),
            "bernoulli": np.broadcast_to(fair, counts.shape),
        }
        outcomes = bins[seen : seen + len(counts)]  # the very last prediction is of a block still to come
        for model, prediction in predictions.items():
            records[model].append(_score(prediction[: len(outcomes)], outcomes))
    scores = {model: _end_to_end(batches) for model, batches in records.items()}
    return TickContest(scores, np.concatenate(kappa, axis=1), weights[-1])


def predictive_variances(sums: Ints, n_steps: int, window: int) -> Floats:
    """The urn's variance of the next block's sum, averaged over the posterior, as in `walk_forward`."""
    log_urn, spread = safe_log(pmf(KAPPAS, n_steps)).T, variance(KAPPAS, n_steps)
    batches = _trailing_counts(bins_of(sums, n_steps), n_steps, window)
    return np.concatenate([_posterior_weights(counts @ log_urn) @ spread for _, counts in batches])


def _trailing_counts(bins: Ints, n_steps: int, window: int) -> Iterator[tuple[int, Floats]]:
    """Batches of the histogram of the window that ends just before block `seen`, `seen` + 1, ..."""
    for seen in range(MIN_BLOCKS, len(bins) + 1, BATCH):
        progress.report("Refitting the urn", seen / len(bins))
        ends = np.arange(seen, min(seen + BATCH, len(bins) + 1))
        first = max(seen - window, 0)
        # A row for each block, with a 1 in its bin. A window's histogram is a difference of their running sums.
        marks = np.zeros((ends[-1] - first + 1, n_steps + 1))
        marks[np.arange(1, len(marks)), bins[first : ends[-1]]] = 1
        running = marks.cumsum(axis=0)
        yield seen, running[ends - first] - running[np.maximum(ends - window, 0) - first]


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


def _score(prediction: Floats, outcomes: Ints) -> Score:
    """The score of these outcomes, under a predicted PMF (row) for each."""
    cumulative = prediction.cumsum(axis=1)
    low, high = (cumulative > 0.05).argmax(axis=1), (cumulative >= 0.95).argmax(axis=1)
    log_score = safe_log(prediction[np.arange(len(outcomes)), outcomes])
    return Score(log_score, held=(low <= outcomes) & (outcomes <= high))


def _end_to_end(batches: list[Score]) -> Score:
    return Score(np.concatenate([each.log_score for each in batches]), np.concatenate([each.held for each in batches]))


def next_quantiles(weights: Floats, n_steps: int, levels: tuple[float, ...]) -> Ints:
    """Quantiles of the next block's sum, averaged over the posterior `weights`. A tie goes towards the middle."""
    inward = np.add(levels, np.where(np.less(levels, 0.5), 1e-9, -1e-9))
    return support(n_steps)[np.searchsorted(np.cumsum(weights @ pmf(KAPPAS, n_steps)), inward)]
