"""The three likelihoods for κ."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from urncore.arrays import Floats, Ints
from urncore.inference.measures import (
    Measured,
    block_histogram,
    counts_of,
    ensemble_autocorrelation,
    ensemble_histogram,
)
from urncore.inference.posterior import LogLikelihood, Posterior, integrate
from urncore.inference.sampler import Chain
from urncore.model.distribution import pmf
from urncore.model.moments import position_autocorrelation
from urncore.prices.ticks import Ticks

METHODS = ("exact", "histogram", "autocorrelation")
MIN_BLOCKS = 10
FEWEST_EXPECTED = 5
AUTOCORRELATION_CAVEAT = (
    "The autocorrelation fit treats its lags as independent, which they are not: "
    "its interval is too narrow and its Bayes factor too strong."
)


@dataclass(frozen=True)
class Fit:
    method: str
    n_steps: int
    measured: Measured
    log_likelihood: LogLikelihood
    posterior: Posterior
    mcmc: Chain | None = None


def fit_kappa(ticks: Ticks, method: str, n_steps: int, n: int, windows: str, seed: int) -> Fit:
    """`n` is the earlier time in the autocorrelation."""
    if method == "exact":
        counts = counts_of(ticks.block_sums(n_steps), n_steps)
        measured, likelihood = block_histogram(counts), multinomial(counts)
    elif method == "histogram":
        measured = ensemble_histogram(ticks, n_steps, windows, seed)
        likelihood = _gaussian(measured, lambda kappa: pmf(kappa, n_steps))
    else:
        measured = ensemble_autocorrelation(ticks, n_steps, n, windows, seed)
        likelihood = _gaussian(measured, lambda kappa: position_autocorrelation(kappa, n_steps, n, measured.x))
    return Fit(method, n_steps, measured, likelihood, integrate(likelihood))


def safe_log(probability: Floats) -> Floats:
    """The far tails of long walks underflow to zero."""
    return np.log(np.maximum(probability, np.finfo(float).tiny))


def multinomial(counts: Ints) -> LogLikelihood:
    seen = np.flatnonzero(counts)
    return lambda kappa: safe_log(pmf(kappa, len(counts) - 1)[..., seen]) @ counts[seen]


def _gaussian(measured: Measured, model: Callable[[Floats], Floats]) -> LogLikelihood:
    """The paper's -E: squared distances in units of the ensembles' spread, where they have any."""
    used = measured.sd > 1e-12
    mean, sd = measured.mean[used], measured.sd[used]
    return lambda kappa: -0.5 * np.square((model(kappa)[..., used] - mean) / sd).sum(axis=-1)


def goodness_of_fit(counts: Ints, kappa: float) -> float | None:
    """Pearson's p-value for the block histogram at the best κ, or None if pooling leaves too few bins."""
    expected = counts.sum() * pmf(kappa, len(counts) - 1)
    starts, gathered = [0], 0.0
    for index, amount in enumerate(expected, 1):
        gathered += amount
        if gathered >= FEWEST_EXPECTED:
            starts.append(index)
            gathered = 0.0
    starts.pop()  # what is left over joins the last full bin
    if len(starts) < 3:
        return None
    observed, expected = np.add.reduceat(counts, starts), np.add.reduceat(expected, starts)
    return chi_square_tail(float(np.sum((observed - expected) ** 2 / expected)), len(starts) - 2)


def chi_square_tail(statistic: float, degrees: int) -> float:
    """The finite sum for whole degrees of freedom. Importing SciPy for it would add a tenth to a large fit."""
    half = max(statistic / 2, 1e-300)
    powers = np.arange(degrees % 2 / 2, degrees / 2)
    terms = (math.exp(power * math.log(half) - half - math.lgamma(power + 1)) for power in powers)
    return min(1.0, degrees % 2 * math.erfc(math.sqrt(half)) + sum(terms))
