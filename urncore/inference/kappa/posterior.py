"""The posterior of κ under a uniform prior, by quadrature on a grid that adapts to its width."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from urncore.arrays import Floats
from urncore.model.parameters import KAPPA_LIMIT

LogLikelihood = Callable[[Floats], Floats]

SEARCH_POINTS = 33  # each pass narrows the range up to sixteenfold
GRID_POINTS = 401  # odd, for Simpson's rule
SIMPSON = np.array([1, *[4, 2] * (GRID_POINTS // 2 - 1), 4, 1]) / 3
NEGLIGIBLE = 25.0  # this far below the peak in log likelihood, no mass is left


@dataclass(frozen=True)
class Summary:
    """As much of a posterior as a mark on a chart needs."""

    mean: float
    sd: float
    interval: tuple[float, float]
    at_limit: bool


@dataclass(frozen=True)
class Posterior:
    grid: Floats
    log_likelihood: Floats
    density: Floats
    mean: float
    sd: float
    interval: tuple[float, float]  # the central 95%
    ln_bayes_factor: float  # against κ = 0

    def summary(self, at_limit: bool) -> Summary:
        return Summary(self.mean, self.sd, self.interval, at_limit)

    @property
    def mode(self) -> float:
        return float(self.grid[self.density.argmax()])


def integrate(log_likelihood: LogLikelihood, half_width: float = KAPPA_LIMIT) -> Posterior:
    """By Simpson's rule, under a prior that is uniform on ±w. The Bayes factor is ∫L(κ)dκ / (2w·L(0))."""
    grid = np.linspace(*_support(log_likelihood, half_width), GRID_POINTS)
    values = log_likelihood(np.append(grid, 0.0))  # Bernoulli's κ = 0 in the same call
    values, at_zero = values[:-1], values[-1]
    height = np.exp(values - values.max())  # L relative to its peak, which cannot overflow

    weights = height * SIMPSON * ((grid[-1] - grid[0]) / (GRID_POINTS - 1))
    area = weights.sum()
    mean = weights @ grid / area

    cumulative = np.concatenate([[0], np.cumsum(height[1:] + height[:-1])])  # by trapezoids, for the quantiles
    low, high = np.interp([0.025, 0.975], cumulative / cumulative[-1], grid)
    return Posterior(
        grid=grid,
        log_likelihood=values,
        density=height / area,
        mean=float(mean),
        sd=float(np.sqrt(weights @ (grid - mean) ** 2 / area)),
        interval=(float(low), float(high)),
        ln_bayes_factor=float(np.log(area / (2 * half_width)) + values.max() - at_zero),
    )


def _support(log_likelihood: LogLikelihood, half_width: float) -> tuple[float, float]:
    """The range of κ outside which the likelihood is negligible, by zooming in until it fills half of a coarse grid."""
    low, high = -half_width, half_width
    while high - low > 1e-11:
        grid = np.linspace(low, high, SEARCH_POINTS)
        values = log_likelihood(grid)
        inside = np.flatnonzero(values >= values.max() - NEGLIGIBLE)
        first, last = max(inside[0] - 1, 0), min(inside[-1] + 1, SEARCH_POINTS - 1)
        low, high = float(grid[first]), float(grid[last])
        if last - first > SEARCH_POINTS // 2:
            break
    return low, high
