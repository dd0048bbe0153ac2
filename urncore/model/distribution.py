"""The distribution of the walk's position."""

from collections.abc import Iterator
from itertools import islice

import numpy as np
from numpy.typing import ArrayLike

from urncore.arrays import Floats, Ints
from urncore.model.parameters import checked_kappa, checked_time, epsilon


def support(n: int) -> Ints:
    """The positions that n steps can reach: -n, -n+2, ..., n."""
    return np.arange(-n, n + 1, 2)


def up_probability(kappa: ArrayLike, n_steps: int, x: ArrayLike) -> Floats:
    """The rule of the walk: at position x it steps up with probability 1/2 + κx/N."""
    return 0.5 + np.multiply.outer(x, epsilon(kappa, n_steps))


def pmf_through_time(kappa: ArrayLike, n_steps: int) -> Iterator[Floats]:
    """The PMF at n = 0, 1, ..., N in turn, each shaped like `pmf`'s result."""
    mass = np.ones((1, *epsilon(kappa, n_steps).shape))
    up = up_probability(kappa, n_steps, np.arange(-n_steps, n_steps + 1))
    positions_last = (*range(1, mass.ndim), 0)
    yield mass.transpose(positions_last)
    for n in range(n_steps):
        risen = np.zeros((n + 2, *mass.shape[1:]))
        np.multiply(mass, up[n_steps - n : n_steps + n + 1 : 2], out=risen[1:])
        # The walk is symmetric, so what falls is the mirror image of what rises.
        mass = risen + risen[::-1]
        if n % 32 == 31:
            # Subnormal tails would linger and slow every later step several times over.
            mass[mass < np.finfo(float).tiny] = 0
        yield mass.transpose(positions_last)


def pmf(kappa: ArrayLike, n_steps: int, n: int | None = None) -> Floats:
    """The exact probability of each position x = -n, -n+2, ..., n.

    P(x, n+1) = P(x-1, n)·(1/2 + ε(x-1)) + P(x+1, n)·(1/2 - ε(x+1)) with ε = κ/N
    (Kim & Jo, arXiv:1305.2655, eq. 1).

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
    numpy.ndarray
        The n + 1 probabilities, along the last axis.

    Examples
    --------
    >>> import urncore
    >>> urncore.pmf(0.5, 2).tolist()  # of x = -2, 0 and 2
    [0.375, 0.25, 0.375]
    """
    epsilon(kappa, n_steps)  # checks both, before n is checked against N
    return next(islice(pmf_through_time(kappa, n_steps), checked_time(n, n_steps), None))


def variance_limit(kappa: ArrayLike) -> Floats:
    """H² = (exp(4κ) - 1)/(4κ): what the variance per step tends to as N grows.

    Parameters
    ----------
    kappa : float or array
        The memory κ, from -0.5 to 0.5. An array adds its axes in front of the result's.

    Returns
    -------
    float or numpy.ndarray
        1 for coin flips, more for κ > 0, and less for κ < 0.

    Examples
    --------
    >>> import urncore
    >>> urncore.variance_limit([-0.4, 0, 0.4]).round(3).tolist()
    [0.499, 1.0, 2.471]
    """
    rate = 4 * checked_kappa(kappa)
    return np.divide(np.expm1(rate), rate, out=np.ones_like(rate), where=rate != 0)[()]


def normal_limit(kappa: ArrayLike, z: ArrayLike) -> Floats:
    """The large-N density of z = x/√N: normal with variance H², the Ornstein–Uhlenbeck solution.

    Parameters
    ----------
    kappa : float or array
        The memory κ, from -0.5 to 0.5.
    z : float or array
        The position over √N. It is broadcast against `kappa`.

    Returns
    -------
    float or numpy.ndarray
        The density.

    Examples
    --------
    >>> import urncore
    >>> print(urncore.normal_limit(0, 0).round(4))  # 1/√(2π)
    0.3989
    """
    spread = variance_limit(kappa)
    return np.exp(-np.square(z) / (2 * spread)) / np.sqrt(2 * np.pi * spread)
