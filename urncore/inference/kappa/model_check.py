"""Could the directions have come from a model? Their mean products at lags 1 to 10, against the model's."""

from dataclasses import dataclass
from enum import StrEnum

import numpy as np

from urncore.arrays import Floats, Mask
from urncore.inference.kappa.measures import MeasuredCurve
from urncore.inference.significance import LEVEL, Verdict, f_tail
from urncore.threads import cached_property

LAGS = 10  # half of the usual block, over which the urn and the last move alone differ most
# Hotelling's F needs well over LAGS batches for its covariance, and gains little beyond 200.
MOST_BATCHES, FEWEST_BATCHES = 200, 25
BLOCKS_PER_BATCH = 2  # at least, so that the urn's own memory seldom links two batches
SMALLEST_GAP = 0.01  # a million moves would reject anything


class Outcome(StrEnum):
    """The values are the JSON's codes. `fits` means only that nothing speaks against the model."""

    FITS = "fits"
    MISSES = "misses"
    TOO_LITTLE_DATA = Verdict.TOO_LITTLE_DATA.value


@dataclass(frozen=True)
class Products:
    """The mean of s(t)·s(t − l) at each lag, and how well it is known."""

    means: Floats
    covariance: Floats  # of the batches' means
    n_batches: int

    @cached_property
    def measured(self) -> MeasuredCurve:
        """With their standard errors."""
        return MeasuredCurve(np.arange(1, LAGS + 1), self.means, np.sqrt(np.diag(self.covariance) / self.n_batches))


@dataclass(frozen=True)
class ModelCheck:
    outcome: Outcome
    p_value: float | None
    data: MeasuredCurve
    model: Floats

    @property
    def worst(self) -> int:
        """The index of the lag at which the model misses by most standard errors, among gaps that matter."""
        gaps = np.abs(self.data.mean - self.model)
        return int(np.argmax((gaps >= SMALLEST_GAP) * gaps / np.maximum(self.data.sd, 1e-6)))

    @property
    def missed_lag(self) -> int | None:
        return self.worst + 1 if self.outcome == Outcome.MISSES else None


def measure_products(up: Mask, n_steps: int) -> Products:
    """`up` has the direction of each move, of which there must be more than LAGS + 2."""
    n_batches = min(max(len(up) // (BLOCKS_PER_BATCH * n_steps), 2), MOST_BATCHES, len(up) - LAGS)
    edges = np.linspace(0, len(up) - LAGS, n_batches + 1).astype(int)
    repeats = (up[LAGS:] == up[LAGS - lag : -lag] for lag in range(1, LAGS + 1))
    counts = np.array([np.add.reduceat(each, edges[:-1], dtype=np.int32) for each in repeats])  # by lag and batch
    batch_means = 2 * counts / np.diff(edges) - 1
    centred = batch_means - batch_means.mean(axis=1, keepdims=True)
    return Products(2 * counts.sum(axis=1) / edges[-1] - 1, centred @ centred.T / (n_batches - 1), n_batches)


def check_model(products: Products, model: Floats) -> ModelCheck:
    """By Hotelling's F = B·gᵀC⁻¹g·(B − 10)/(10·(B − 1)), for the gap g between data and model in B batches."""
    batches, gap = products.n_batches, products.means - model
    if batches < FEWEST_BATCHES:
        return ModelCheck(Outcome.TOO_LITTLE_DATA, None, products.measured, model)
    covariance = products.covariance + 1e-12 * np.eye(LAGS)  # a strict pattern makes every batch the same
    statistic = batches * gap @ np.linalg.solve(covariance, gap) * (batches - LAGS) / (LAGS * (batches - 1))
    p_value = f_tail(float(statistic), LAGS, batches - LAGS)
    misses = p_value < LEVEL and np.abs(gap).max() >= SMALLEST_GAP
    return ModelCheck(Outcome.MISSES if misses else Outcome.FITS, p_value, products.measured, model)
