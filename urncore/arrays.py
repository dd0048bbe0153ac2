"""The array types used throughout, and what several layers do with them."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.signedinteger[Any]]
Mask = NDArray[np.bool_]
Times = NDArray[np.datetime64]


def run_starts(values: Floats) -> Ints:
    """Where each run of equal values begins."""
    starts = np.ones(len(values), bool)
    np.not_equal(values[1:], values[:-1], out=starts[1:])
    return indices_of(starts)


def indices_of(mask: Mask) -> Ints:
    """As `np.flatnonzero`, in half the memory."""
    found = (np.flatnonzero(mask[part]).astype(np.int32) + part.start for part in slices(len(mask)))
    return np.concatenate([np.empty(0, np.int32), *found])


def quantile(values: NDArray[Any], share: float) -> float:
    """As `np.quantile`, of a sample without NaN. NumPy's checks take ten times as long as this on a short series."""
    ordered = np.sort(values)  # among many ties, as in the spacings of bars, this is far faster than `np.partition`
    place = share * (len(values) - 1)
    below = int(place)
    if place == below:
        return float(ordered[below])
    return float(ordered[below] + (place - below) * (ordered[below + 1] - ordered[below]))


def lower_quantile(values: NDArray[Any], share: float) -> float:
    """As `quantile`, but always one of the values: the nearest at or below it."""
    return float(np.sort(values)[int(share * (len(values) - 1))])


def median(values: NDArray[Any]) -> float:
    return quantile(values, 0.5)


def slices(length: int, size: int = 2**17) -> Iterator[slice]:
    """Stretches to work through in turn, so that temporary arrays stay small and in the processor's cache."""
    return (slice(first, min(first + size, length)) for first in range(0, length, size))


def exponential_average(values: Floats, decay: float, start: float) -> Floats:
    """`start`, and after each value: decay × the last average + (1 − decay) × the value."""
    averages = np.empty(len(values) + 1)
    averages[0] = start
    # A discounted running sum replaces the loop, over stretches short enough for the discount to stay in range.
    discount = decay ** np.arange(1, min(int(-250 / np.log(decay)), len(values) + 2))
    for first in range(0, len(values), len(discount)):
        part = values[first : first + len(discount)]
        weights = discount[: len(part)]
        running = averages[first] + (1 - decay) * np.cumsum(part / weights)
        averages[first + 1 : first + 1 + len(part)] = running * weights
    return averages


def long_run_squares(values: Floats, terms: int) -> float:
    """Σ (rolling sums of `terms` values)² / terms: a sum of squares that allows for correlation between neighbours."""
    if terms == 1:
        return float(np.einsum("i,i", values, values))
    total, width = 0.0, max(2**16, terms)
    for first in range(0, len(values) - terms + 1, width):
        running = np.cumsum(values[first : first + width + terms - 1])
        first_sum, other_sums = running[terms - 1], running[terms:] - running[:-terms]
        total += first_sum**2 + np.einsum("i,i", other_sums, other_sums)
    return float(total) / terms


def carried_forward(values: Floats) -> Floats:
    """Each NaN replaced by the last number before it."""
    missing = np.isnan(values)
    if not missing.any():
        return values
    last_known = np.maximum.accumulate(np.where(missing, 0, np.arange(len(values))))
    return values[last_known]
