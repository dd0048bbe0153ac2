"""The urn with a memory of the last move, and a drift. This is our extension of the paper's walk.

With x the sum of the directions so far in the block, the next direction s = ±1 has the mean

    E[s] = ρ·s_prev + (1 − |ρ|)·(m + (1 − |m|)·2κx/N)

At ρ = m = 0 it is the paper's walk. s_prev carries across the edges of blocks. The parameters may be arrays.
"""

import numpy as np
from numpy.typing import ArrayLike

from urncore.arrays import Floats, Ints


def coefficients(kappa: ArrayLike, persistence: ArrayLike, drift: ArrayLike) -> Floats:
    """What multiplies s_prev, 1 and 2x/N in E[s], along a last axis."""
    rest = 1 - np.abs(persistence)
    return np.stack(np.broadcast_arrays(persistence, rest * drift, rest * (1 - np.abs(drift)) * kappa), axis=-1)


def net_pmf(kappa: ArrayLike, persistence: ArrayLike, drift: ArrayLike, n_steps: int) -> Floats:
    """The probability of each sum x = −N, −N + 2, …, N of a block, by a recursion on (x, s_prev)."""
    terms = coefficients(kappa, persistence, drift)
    rho, lean, pull = np.moveaxis(terms, -1, 0)
    opening = _opening_mean(_transition(terms, n_steps), n_steps)
    up = (1 + lean + np.multiply.outer(2 * np.arange(-n_steps, n_steps + 1) / n_steps, pull)) / 2
    # `up` is the chance of a rise at each position, before the last move adds ±ρ/2 to it.
    # By position: the mass, and the mass that has just risen less that which has just fallen.
    mass, excess = np.ones((1, *rho.shape)), opening[None]
    for n in range(n_steps):
        risen, fallen = np.zeros((2, n + 2, *rho.shape))
        risen[1:] = mass * up[n_steps - n : n_steps + n + 1 : 2] + rho / 2 * excess
        fallen[:-1] = mass - risen[1:]
        mass, excess = risen + fallen, risen - fallen
        if n % 32 == 31:  # subnormal tails would slow every later step
            excess[mass < 1e-200] = mass[mass < 1e-200] = 0
    return np.moveaxis(np.maximum(mass, 0), 0, -1)


def net_autocorrelation(
    kappa: ArrayLike, persistence: ArrayLike, drift: ArrayLike, n_steps: int, n: int, lags: Ints
) -> Floats:
    """C(n, l) = ⟨x_n x_(n+l)⟩ / √(⟨x_n²⟩⟨x_(n+l)²⟩), from the second moments of v = (1, s_prev, x).

    With A the transition matrix, ⟨vvᵀ⟩ becomes A⟨vvᵀ⟩Aᵀ at each move, plus the variance of the draw; and after time n,
    ⟨v·x_n⟩ becomes A⟨v·x_n⟩.
    """
    step = _transition(coefficients(kappa, persistence, drift), n_steps)
    moments = np.zeros(step.shape)
    moments[..., 0, 0] = moments[..., 1, 1] = 1
    moments[..., 0, 1] = moments[..., 1, 0] = _opening_mean(step, n_steps)
    squares, products = list[Floats](), list[Floats]()
    for time in range(1, n_steps + 1):
        moments = step @ moments @ np.swapaxes(step, -1, -2)
        moments[..., 1:, 1:] += 1 - moments[..., 1:2, 1:2]  # the draw's own variance, since s² = 1
        if time >= n:
            products.append(step @ products[-1] if products else moments[..., 2:])
            squares.append(moments[..., 2, 2])
    square, product = np.stack(squares, axis=-1), np.concatenate(products, axis=-1)[..., 2, :]
    return product[..., lags] / np.sqrt(square[..., :1] * square[..., lags])


def _transition(terms: Floats, n_steps: int) -> Floats:
    """The matrix that takes the means of (1, s_prev, x) one move on: s_prev becomes E[s], and x gains E[s]."""
    of_last_move, constant, of_position = np.moveaxis(terms, -1, 0)
    mean_direction = np.stack([constant, of_last_move, of_position * (2 / n_steps)], axis=-1)
    step = np.zeros((*terms.shape, 3))
    step[..., 1, :] = step[..., 2, :] = mean_direction
    return step + np.diag([1, 0, 1])


def _opening_mean(step: Floats, n_steps: int) -> Floats:
    """The mean of s_prev as a block opens, which in the long run is also its mean as the block closes."""
    block = np.linalg.matrix_power(step, n_steps)
    return np.asarray(block[..., 1, 0] / (1 - block[..., 1, 1]))
