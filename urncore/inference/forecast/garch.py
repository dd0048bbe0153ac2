"""The usual forecasts of volatility: EWMA, and GARCH(1,1) refitted on a schedule. `arch` is slow to import."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from urncore import progress
from urncore.arrays import Floats, Ints, exponential_average

DECAY = 0.94  # RiskMetrics'
FEWEST_FITTED, MOST_FITTED = 100, 5000  # changes in one GARCH fit
# GARCH is refitted when the blocks seen have grown by a third, or by this many.
LONGEST_UNFITTED = 5000
START = (0.04, 0.06, 0.9)  # ω, α and β where each fit begins: usual values, at a variance of 1


@dataclass(frozen=True)
class Garch:
    """σ²ₜ₊₁ = ω + α·rₜ² + β·σ²ₜ"""

    omega: float
    alpha: float
    beta: float

    def filtered(self, changes: Floats, first: float) -> Floats:
        """The variance of the change after each of `changes`, where the first of them had variance `first`."""
        from scipy.signal import lfilter

        return lfilter([1], [1, -self.beta], self.omega + self.alpha * changes**2, zi=[self.beta * first])[0]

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
    """σ²ₜ₊₁ = ω + α·rₜ² + β·σ²ₜ (Bollerslev, 1986), by Gaussian likelihood. None if the optimiser does not converge."""
    from arch.univariate import GARCH, ZeroMean

    mean_square = float(np.mean(changes**2))
    model = ZeroMean(changes / np.sqrt(mean_square), volatility=GARCH(1, 0, 1), rescale=False)
    try:
        with np.errstate(all="ignore"):
            result = model.fit(disp="off", starting_values=np.array(START), show_warning=False)
    except (ValueError, ArithmeticError):
        return None
    omega, alpha, beta = result.params.tolist()
    sound = result.convergence_flag == 0 and omega > 0 and min(alpha, beta) >= 0 and alpha + beta <= 1.0001
    return Garch(omega * mean_square, alpha, beta) if sound else None
