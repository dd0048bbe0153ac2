"""The three likelihoods for κ."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import lru_cache, partial

import numpy as np

from urncore.arrays import Floats, Ints, long_run_squares
from urncore.inference.kappa.measures import (
    MeasuredCurve,
    bins_of,
    block_histogram,
    counts_of,
    ensemble_autocorrelation,
    ensemble_histogram,
)
from urncore.inference.kappa.posterior import LogLikelihood, Posterior, integrate
from urncore.inference.significance import chi_square_tail
from urncore.model.distribution import pmf, support
from urncore.model.moments import position_autocorrelation, variance
from urncore.model.parameters import KAPPA_LIMIT
from urncore.prices.ticks import Ticks
from urncore.threads import cached_property

METHODS = ("exact", "histogram", "autocorrelation")
MIN_BLOCKS = 10  # with fewer, the posterior is little narrower than the prior
DEFAULT_WINDOW, MAX_WINDOW = 250, 2000  # blocks in each fit of a backtest
FEWEST_EXPECTED = 5  # the usual condition for Pearson's χ²
DERIVATIVE_STEP = 1e-4  # about the fourth root of a float's precision, which is best for a second difference
CLEARLY_WIDER = 1.5  # the sandwich factor is itself an estimate, and a smaller one may be only its noise


@dataclass(frozen=True)
class Fit:
    method: str
    n_steps: int
    measured: MeasuredCurve
    log_likelihood: LogLikelihood
    posterior: Posterior
    sandwich_factor: float = 1.0  # how many times too narrow the posterior is; known for the exact fit only
    at_limit: bool = False  # the data would take κ past ±½
    # The PMF at the posterior's mode and at its mean, as two rows; known for the exact fit only.
    pmfs: Floats = field(default_factory=lambda: np.empty((2, 0)))
    split: bool = True  # jumps were split into ticks, as the paper does

    @property
    def robust_interval(self) -> tuple[float, float]:
        """The 95% interval, stretched about the mean and kept within ±½."""
        mean = self.posterior.mean
        low, high = np.clip(
            mean + self.sandwich_factor * (np.array(self.posterior.interval) - mean), -KAPPA_LIMIT, KAPPA_LIMIT
        )
        return float(low), float(high)

    @property
    def widening(self) -> float:
        """The sandwich factor, where the blocks tell clearly less than the likelihood supposes; otherwise 1."""
        return self.sandwich_factor if self.sandwich_factor >= CLEARLY_WIDER else 1.0

    def shown_likelihood(self, kappa: Floats) -> Floats:
        """The log likelihood, flattened by the widening."""
        return self.log_likelihood(kappa) / self.widening**2

    @cached_property
    def shown_posterior(self) -> Posterior:
        return self.posterior if self.widening == 1 else integrate(self.shown_likelihood)


def fit_kappa(ticks: Ticks, method: str, n_steps: int, n: int = 1, windows: str = "random", seed: int = 0) -> Fit:
    """The posterior of κ by one of METHODS. `n` is the earlier time in the autocorrelation."""
    return replace(_fit(ticks, method, n_steps, n, windows, seed), split=ticks.mode == "split")


def _fit(ticks: Ticks, method: str, n_steps: int, n: int, windows: str, seed: int) -> Fit:
    if ticks.n_ticks < n_steps:  # without one whole block, the posterior is the prior
        measured = MeasuredCurve(np.empty(0, int), np.empty(0), np.empty(0))
        return Fit(method, n_steps, measured, np.zeros_like, integrate(np.zeros_like))
    if method == "exact":
        return exact_fit(ticks.block_sums(n_steps), n_steps)
    if method == "histogram":
        measured = ensemble_histogram(ticks.walk, n_steps, windows, seed)
        model = partial(pmf, n_steps=n_steps)
    else:
        measured = ensemble_autocorrelation(ticks.walk, n_steps, n, windows, seed)
        model = partial(position_autocorrelation, n_steps=n_steps, n=n, lag=measured.x)
    # A partial, unlike a lambda, lets the result be pickled.
    likelihood = partial(_gaussian, measured, model)
    posterior = integrate(likelihood)
    return Fit(method, n_steps, measured, likelihood, posterior, at_limit=_peaks_at_a_bound(posterior))


def exact_fit(sums: Ints, n_steps: int) -> Fit:
    """The multinomial likelihood of the sums of disjoint blocks, under a uniform prior."""
    counts = counts_of(sums, n_steps)
    likelihood = partial(multinomial, counts)
    posterior = integrate(likelihood)
    pmfs = pmf([posterior.mode, posterior.mean, *around(posterior.mean)], n_steps)  # five cost little more than one
    factor = sandwich_factor(bins_of(sums, n_steps), pmfs[2:])
    low, high = reachable_ratios(n_steps)
    ratio = counts @ support(n_steps) ** 2 / len(sums) / n_steps
    at_limit = len(sums) >= MIN_BLOCKS and not low <= ratio <= high
    return Fit("exact", n_steps, block_histogram(counts), likelihood, posterior, factor, bool(at_limit), pmfs[:2])


@lru_cache
def reachable_ratios(n_steps: int) -> tuple[float, float]:
    """The variance ratios that the urn produces at κ = -1/2 and 1/2."""
    return float(variance(-0.5, n_steps)) / n_steps, float(variance(0.5, n_steps)) / n_steps


def _peaks_at_a_bound(posterior: Posterior) -> bool:
    """Whether the posterior is highest at a bound, and is not merely too wide to have a peak."""
    return abs(posterior.mode) == KAPPA_LIMIT and posterior.interval[0] * posterior.interval[1] > 0


def around(kappa: float) -> Floats:
    """The three κ for central differences at this one, kept inside the bounds."""
    centre = min(max(kappa, -KAPPA_LIMIT + 2 * DERIVATIVE_STEP), KAPPA_LIMIT - 2 * DERIVATIVE_STEP)
    return centre + DERIVATIVE_STEP * np.array([-1, 0, 1])


def sandwich_factor(bins: Ints, pmfs: Floats) -> float:
    """√(J/I), and at least 1. The posterior takes the blocks for independent draws from the urn; this does not.

    I is the observed information, and J the variance of the summed score. `pmfs` are those `around` the estimate.
    """
    if len(bins) < MIN_BLOCKS:
        return 1.0
    below, at, above = safe_log(pmfs)
    information = (2 * at - above - below)[bins].sum() / DERIVATIVE_STEP**2
    scatter = variance_of_sum(((above - below) / (2 * DERIVATIVE_STEP))[bins])
    return math.sqrt(scatter / information) if scatter > information > 0 else 1.0


def variance_of_sum(scores: Floats) -> float:
    """The variance of the sum of B blocks' scores s, which may be correlated, by overlapping batch means.

    J = W(s − mean s)·B²/((B − L + 1)(B − L)), where W is `long_run_squares` over L = √B terms.
    """
    count, terms = len(scores), round(math.sqrt(len(scores)))
    return long_run_squares(scores - scores.mean(), terms) * count**2 / ((count - terms + 1) * (count - terms))


def safe_log(probability: Floats) -> Floats:
    """The log, kept finite where the far tails of long walks underflow to zero."""
    return np.log(np.maximum(probability, np.finfo(float).tiny))


def multinomial(counts: Ints, kappa: Floats) -> Floats:
    """ln L(κ) = Σ n(x)·ln P(x | κ), where n(x) counts the blocks that end at x."""
    return _log_pmf(kappa.tobytes(), len(counts) - 1).reshape(*kappa.shape, -1) @ counts


@lru_cache(maxsize=16)
def _log_pmf(kappas: bytes, n_steps: int) -> Floats:
    """Cached, because the series of a comparison share their grids of κ. At N = 1,000 it is most of a fit."""
    return safe_log(pmf(np.frombuffer(kappas), n_steps))


def _gaussian(measured: MeasuredCurve, model: Callable[[Floats], Floats], kappa: Floats) -> Floats:
    """The paper's −E: half the squared distances in units of the ensembles' spread, where they have any."""
    used = measured.sd > 1e-12
    return -0.5 * np.square((model(kappa)[..., used] - measured.mean[used]) / measured.sd[used]).sum(axis=-1)


def _pooled_starts(expected: Floats) -> list[int]:
    """Where each pooled bin starts, so that all expect at least five blocks. What is left over joins the last."""
    starts, gathered = [0], 0.0
    for index, amount in enumerate(expected.tolist(), 1):
        gathered += amount
        if gathered >= FEWEST_EXPECTED:
            starts.append(index)
            gathered = 0.0
    return starts[:-1]


def goodness_of_fit(counts: Ints, model: Floats) -> float | None:
    """The p-value of Pearson's Σ(O − E)²/E against the PMF at the best κ, or None if pooling leaves too few bins."""
    expected = counts.sum() * model
    starts = _pooled_starts(expected)
    if len(starts) < 3:
        return None
    observed, expected = np.add.reduceat(counts, starts), np.add.reduceat(expected, starts)
    return chi_square_tail(float(np.sum((observed - expected) ** 2 / expected)), len(starts) - 2)
