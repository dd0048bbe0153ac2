"""Comparing models by their scores out of sample, as Diebold and Mariano (1995) do."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from urncore.arrays import Floats

# Standard errors that a gain must reach: about 2.5% one-sided, shared among three challengers.
CLEAR_LEAD = 2.4
PAIRWISE_LEAD = 2  # the same level for a single comparison
FEWEST_BATCHES = 10  # with fewer, the standard error would itself be off by a quarter or more


@dataclass(frozen=True)
class ModelScore:
    gain: float  # mean log score above the baseline's, in nats per block
    standard_error: float
    coverage: float  # how often the 90% range held

    @property
    def ahead(self) -> bool:
        return self.gain > CLEAR_LEAD * self.standard_error


def standard_error(values: Floats) -> float:
    """The standard error of the mean, from the means of √n batches, because neighbouring values are correlated."""
    n_batches = min(len(values), max(FEWEST_BATCHES, math.isqrt(len(values))))
    means = np.array([batch.mean() for batch in np.array_split(values, n_batches)])
    return float(means.std(ddof=1) / math.sqrt(n_batches))


def best_of(records: Mapping[str, ModelScore]) -> str | None:
    """The model with the highest gain among those clearly ahead of the baseline."""
    ahead = [model for model, record in records.items() if record.ahead]
    return max(ahead, key=lambda model: records[model].gain, default=None)


def clearly_positive(gains: Floats) -> bool:
    """Whether one model leads another, by enough to order the two in a sentence."""
    return bool(gains.mean() > PAIRWISE_LEAD * standard_error(gains))


def clearly_ahead(gains: Floats) -> bool:
    """Whether one model leads another, by enough to rest a claim on."""
    return bool(gains.mean() > CLEAR_LEAD * standard_error(gains))
