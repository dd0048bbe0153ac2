"""Exact moments and correlations, from recursions that stay accurate near κ = 0."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from urncore.arrays import Floats, Ints
from urncore.errors import InputError, require_whole
from urncore.model.parameters import checked_time, epsilon


class Moments(NamedTuple):
    """⟨x²⟩ and ⟨x⁴⟩ of the position."""

    second: Floats
    fourth: Floats


def moments_through_time(kappa: ArrayLike, n_steps: int) -> Moments:
    """The moments at n = 0 ... N, with time on the first axis, by the paper's recurrences."""
    given = epsilon(kappa, n_steps)
    eps: Any = given if given.ndim else float(given)  # plain floats loop several times faster
    zero = 0 * abs(eps)  # in the shape of κ
    second, fourth = [zero], [zero]
    for _ in range(n_steps):
        fourth.append((1 + 8 * eps) * fourth[-1] + (6 + 8 * eps) * second[-1] + 1)
        second.append((1 + 4 * eps) * second[-1] + 1)
    return Moments(np.array(second), np.array(fourth))


def variance(kappa: ArrayLike, n_steps: int, n: int | None = None) -> Floats:
    """The exact variance of the position: ⟨x_n²⟩ = ((1+4ε)ⁿ - 1)/(4ε), with ε = κ/N.

    Parameters
    ----------
    kappa : float or array
        The memory κ, from -0.5 to 0.5. An array adds its axes in front of the result's.
    n_steps : int
        The length N of the walk, from 1 to 10,000.
    n : int, optional
        The time, from 0 to N. By default the end of the walk.

    Returns
    -------
    float or numpy.ndarray
        One value for each κ.

    Examples
    --------
    >>> import urncore
    >>> urncore.variance([0, 0.4], 20).round(2).tolist()
    [20.0, 45.76]
    """
    return moments_through_time(kappa, n_steps).second[checked_time(n, n_steps)]


def fourth_moment(kappa: ArrayLike, n_steps: int, n: int | None = None) -> Floats:
    """The exact fourth moment of the position, from ⟨x⁴⟩ₙ₊₁ = (1+8ε)⟨x⁴⟩ₙ + (6+8ε)⟨x²⟩ₙ + 1, with ε = κ/N.

    Parameters
    ----------
    kappa : float or array
        The memory κ, from -0.5 to 0.5. An array adds its axes in front of the result's.
    n_steps : int
        The length N of the walk, from 1 to 10,000.
    n : int, optional
        The time, from 0 to N. By default the end of the walk.

    Returns
    -------
    float or numpy.ndarray
        One value for each κ.

    Examples
    --------
    >>> import urncore
    >>> print(urncore.fourth_moment(0, 10))  # 3N² - 2N for coin flips
    280.0
    """
    return moments_through_time(kappa, n_steps).fourth[checked_time(n, n_steps)]


def kurtosis(kappa: ArrayLike, n_steps: int, n: int | None = None) -> Floats:
    """The exact kurtosis of the position, ⟨x_n⁴⟩/⟨x_n²⟩², which is 3 for a normal law.

    Parameters
    ----------
    kappa : float or array
        The memory κ, from -0.5 to 0.5. An array adds its axes in front of the result's.
    n_steps : int
        The length N of the walk, from 1 to 10,000.
    n : int, optional
        The time, from 1 to N. By default the end of the walk.

    Returns
    -------
    float or numpy.ndarray
        One value for each κ.

    Examples
    --------
    >>> import urncore
    >>> print(urncore.kurtosis(0, 10))  # 3 - 2/N for coin flips
    2.8
    """
    second, fourth = moments_through_time(kappa, n_steps)
    time = checked_time(n, n_steps, earliest=1)
    return fourth[time] / second[time] ** 2


def position_autocorrelation(kappa: ArrayLike, n_steps: int, n: int, lag: ArrayLike) -> Floats:
    """The correlation of x_n with x_(n+lag): (1+2ε)^lag·sqrt(⟨x_n²⟩/⟨x_(n+lag)²⟩), with ε = κ/N.

    Parameters
    ----------
    kappa : float or array
        The memory κ, from -0.5 to 0.5. An array adds its axes in front of the result's.
    n_steps : int
        The length N of the walk, from 1 to 10,000.
    n : int
        The earlier time, from 1 to N.
    lag : int or array of int
        From 0 to N - n. An array adds its axes after those of `kappa`.

    Returns
    -------
    float or numpy.ndarray
        One value for each κ and lag.

    Examples
    --------
    >>> import urncore
    >>> urncore.position_autocorrelation(0, 20, 5, [0, 15]).tolist()  # √(5/20) for coin flips
    [1.0, 0.5]
    """
    second = np.moveaxis(moments_through_time(kappa, n_steps).second, 0, -1)
    lags = _checked_lags(n_steps, n, lag)
    growth = np.power.outer(1 + 2 * epsilon(kappa, n_steps), lags)
    return growth * np.sqrt(second[..., np.full_like(lags, n)] / second[..., n + lags])


def step_autocorrelation(kappa: ArrayLike, n_steps: int, n: int, lag: ArrayLike) -> Floats:
    """The correlation of step n with step n+lag: 2ε·(1+2ε)^(lag-1)·(1 + 2ε⟨x_(n-1)²⟩), and 1 at lag 0.

    Parameters
    ----------
    kappa : float or array
        The memory κ, from -0.5 to 0.5. An array adds its axes in front of the result's.
    n_steps : int
        The length N of the walk, from 1 to 10,000.
    n : int
        The earlier time, from 1 to N.
    lag : int or array of int
        From 0 to N - n. An array adds its axes after those of `kappa`.

    Returns
    -------
    float or numpy.ndarray
        One value for each κ and lag.

    Examples
    --------
    >>> import urncore
    >>> print(urncore.step_autocorrelation(0.4, 20, 1, 1))  # 2κ/N between the first two
    0.04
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
