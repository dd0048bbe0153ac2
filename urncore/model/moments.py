"""Exact moments and correlations, from recursions that stay accurate near κ = 0."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from urncore.arrays import Floats, Ints
from urncore.errors import InputError, require_whole
from urncore.model.parameters import checked_time, epsilon


def moments_through_time(kappa: ArrayLike, n_steps: int) -> tuple[Floats, Floats]:
    """⟨x²⟩ and ⟨x⁴⟩ at n = 0 ... N, with time on the first axis."""
    given = epsilon(kappa, n_steps)
    eps: Any = given if given.ndim else float(given)  # plain floats loop several times faster
    second, fourth = [0 * abs(eps)], [0 * abs(eps)]
    for _ in range(n_steps):
        fourth.append((1 + 8 * eps) * fourth[-1] + (6 + 8 * eps) * second[-1] + 1)
        second.append((1 + 4 * eps) * second[-1] + 1)
    return np.array(second), np.array(fourth)


def variance(kappa: ArrayLike, n_steps: int, n: int | None = None) -> Floats:
    """⟨x_n²⟩ = ((1+4ε)ⁿ - 1)/(4ε), by default at n = N."""
    return moments_through_time(kappa, n_steps)[0][checked_time(n, n_steps)]


def fourth_moment(kappa: ArrayLike, n_steps: int, n: int | None = None) -> Floats:
    """⟨x_n⁴⟩, by default at n = N."""
    return moments_through_time(kappa, n_steps)[1][checked_time(n, n_steps)]


def kurtosis(kappa: ArrayLike, n_steps: int, n: int | None = None) -> Floats:
    """⟨x_n⁴⟩/⟨x_n²⟩², which is 3 for a normal law; by default at n = N."""
    second, fourth = moments_through_time(kappa, n_steps)
    time = checked_time(n, n_steps, earliest=1)
    return fourth[time] / second[time] ** 2


def position_autocorrelation(kappa: ArrayLike, n_steps: int, n: int, lag: ArrayLike) -> Floats:
    """The correlation of x_n with x_(n+lag): (1+2ε)^lag·sqrt(⟨x_n²⟩/⟨x_(n+lag)²⟩).

    With arrays, the result has kappa's axes first and then lag's.
    """
    second = np.moveaxis(moments_through_time(kappa, n_steps)[0], 0, -1)
    lags = _checked_lags(n_steps, n, lag)
    growth = np.power.outer(1 + 2 * epsilon(kappa, n_steps), lags)
    return growth * np.sqrt(second[..., np.full_like(lags, n)] / second[..., n + lags])


def step_autocorrelation(kappa: ArrayLike, n_steps: int, n: int, lag: ArrayLike) -> Floats:
    """The correlation of step n with step n+lag: 2ε·(1+2ε)^(lag-1)·(1 + 2ε⟨x_(n-1)²⟩), and 1 at lag 0.

    With arrays, the result has kappa's axes first and then lag's.
    """
    eps = epsilon(kappa, n_steps)
    lags = _checked_lags(n_steps, n, lag)
    first = 2 * eps * (1 + 2 * eps * variance(kappa, n_steps, n - 1))
    later = np.power.outer(1 + 2 * eps, np.maximum(lags - 1, 0)) * np.reshape(first, eps.shape + (1,) * lags.ndim)
    return np.where(lags == 0, 1.0, later)[()]


def _checked_lags(n_steps: int, n: int, lag: ArrayLike) -> Ints:
    require_whole("n", n, 1, n_steps)
    lags = np.asarray(lag)
    if lags.dtype.kind not in "iu" or np.any(lags < 0) or np.any(lags > n_steps - n):
        raise InputError(f"lag must be a whole number from 0 to n_steps - n = {n_steps - n}, not {lag!r}.")
    return lags.astype(np.int64)
