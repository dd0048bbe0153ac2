"""The usual forecasts of volatility: EWMA, and GARCH(1,1) refitted on a schedule."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from urncore import progress
from urncore.arrays import Floats, Ints, exponential_average

DECAY = 0.94  # RiskMetrics'
# Changes in one fit. Fewer cannot tell α from β, and more would cost time without sharpening them much.
FEWEST_FITTED, MOST_FITTED = 100, 5000
# GARCH is refitted when the blocks seen have grown by a third, or by this many.
LONGEST_UNFITTED = 5000
START = (0.04, 0.06, 0.9)  # ω, α and β where each fit begins: usual values, at a variance of 1
BOUNDS = ((1e-8, 10), (0, 1), (0.01, 0.99999))  # of the same three. `exponential_average` needs a β inside (0, 1)


@dataclass(frozen=True)
class Garch:
    """σ²ₜ₊₁ = ω + α·rₜ² + β·σ²ₜ"""

    omega: float
    alpha: float
    beta: float

    def filtered(self, changes: Floats, first: float) -> Floats:
        """The variance of the change after each of `changes`, where the first of them had variance `first`."""
        return self._discounted(self.omega + self.alpha * changes**2, first)[1:]

    def _discounted(self, terms: Floats, first: float) -> Floats:
        """`first`, and after each term: β × the last value + the term."""
        return exponential_average(terms / (1 - self.beta), self.beta, first)

    def loss(self, changes: Floats) -> tuple[float, Floats]:
        """The mean of ln σ² + r²/σ², which is least at the highest Gaussian likelihood, and its slopes in ω, α and β.

        The changes have a mean square of 1, which is the first σ². Each σ² bears on all later ones, by powers of β.
        """
        squares, variances = changes**2, np.append(1, self.filtered(changes[:-1], 1))
        own_slopes = (1 - squares / variances) / variances
        slopes = self._discounted(own_slopes[:0:-1], 0)[:0:-1]  # of the loss, in each σ² but the first
        gradient = np.array([slopes.sum(), slopes @ squares[:-1], slopes @ variances[:-1]])
        return float(np.mean(np.log(variances) + squares / variances)), gradient / len(changes)

    def summed(self, following: Floats, horizon: int) -> Floats:
        """The variance of the sum of `horizon` changes, of which the first has variance `following`."""
        weights = np.cumsum((self.alpha + self.beta) ** np.arange(horizon))
        return following * weights[-1] + self.omega * weights[:-1].sum()


def ewma_variances(changes: Floats, origins: Ints, horizon: int) -> Floats:
    """σ²ₜ₊₁ = 0.94σ²ₜ + 0.06rₜ² (RiskMetrics, 1996), for the sum of the `horizon` changes from each origin on."""
    squares = changes**2
    return horizon * exponential_average(squares, DECAY, float(squares[: origins[0]].mean()))[origins]


def garch_variances(changes: Floats, origins: Ints, horizon: int) -> tuple[Floats, list[bool]]:
    """As `ewma_variances`, and whether each fit succeeded. Origins are `horizon` apart, but for the last.

    After a failure the last good fit stands in. Until there is one, the variance is NaN.
    """
    variances, fitted, model = np.full(len(origins), np.nan), [], None
    for part in _schedule(origins, horizon):
        progress.report("Fitting GARCH", part.start / len(origins))
        known = origins[part.start]
        first = max(known - MOST_FITTED, 0)
        mean_square = float(np.mean(changes[first:known] ** 2))
        if mean_square > 0:
            latest = fit_garch(changes[first:known])
            fitted.append(latest is not None)
            model = latest or model
        if model:
            following = model.filtered(changes[first : origins[part][-1]], mean_square)[origins[part] - first - 1]
            variances[part] = model.summed(following, horizon)
    return variances, fitted


def _schedule(origins: Ints, horizon: int) -> Iterator[slice]:
    """Slices of the forecasts that share one fit. They do not depend on how much data is to come."""
    start = int(np.searchsorted(origins, FEWEST_FITTED))
    while start < len(origins):
        stop = start + min(max(int(origins[start]) // horizon // 3, 1), LONGEST_UNFITTED)
        yield slice(start, stop)
        start = stop


def fit_garch(changes: Floats) -> Garch | None:
    """By Gaussian likelihood (Bollerslev, 1986), with α + β at most 1. None if the optimiser does not converge.

    A test holds this against `arch`, which takes longer to import than a whole forecast does to run.
    """
    from scipy.optimize import LinearConstraint, minimize

    mean_square = float(np.mean(changes**2))
    scaled = changes / np.sqrt(mean_square)
    with np.errstate(all="ignore"):
        found = minimize(
            lambda parameters: Garch(*parameters).loss(scaled),
            START,
            method="SLSQP",
            jac=True,
            bounds=BOUNDS,
            constraints=LinearConstraint([0, 1, 1], ub=1),
            tol=1e-9,
        )
    omega, alpha, beta = found.x.tolist()
    return Garch(omega * mean_square, alpha, beta) if found.success else None
