"""The urn with a memory of the last move, and a drift. This is our extension of the paper's walk.

With x the sum of the directions so far in the block, the next direction s = ±1 has the mean

    E[s] = ρ·s_prev + (1 − |ρ|)·(m + (1 − |m|)·2κx/N)

At ρ = m = 0 it is the paper's walk. s_prev carries across the edges of blocks. The parameters may be arrays.
"""

import numpy as np
from numpy.typing import ArrayLike

from urncore.arrays import Floats, Ints

WITHOUT_POSITION = np.array([[1], [1], [0]])  # times a column (1, s_prev, x)


def coefficients(kappa: ArrayLike, persistence: ArrayLike, drift: ArrayLike) -> Floats:
    """What multiplies s_prev, 1 and 2x/N in E[s], along a last axis."""
    rest = 1 - np.abs(persistence)
    terms = np.empty((*np.broadcast(kappa, persistence, drift).shape, 3))
    terms[..., 0] = persistence
    terms[..., 1] = rest * drift
    terms[..., 2] = rest * (1 - np.abs(drift)) * kappa
    return terms


def net_pmf(kappa: ArrayLike, persistence: ArrayLike, drift: ArrayLike, n_steps: int) -> Floats:
    """The probability of each sum x = −N, −N + 2, …, N of a block, by a recursion on (x, s_prev)."""
    terms = coefficients(kappa, persistence, drift)
    rho, lean, pull = np.moveaxis(terms, -1, 0)
    opening = _opening_mean(_transition(terms, n_steps), n_steps)
    up = (1 + lean + np.multiply.outer(2 * np.arange(-n_steps, n_steps + 1) / n_steps, pull)) / 2
    # `up` is the chance of a rise at each position, before the last move adds ±ρ/2 to it.
    # By position: the mass, and the mass that has just risen less that which has just fallen.
    mass, excess = np.ones((1, *rho.shape)), opening[None]
    half_rho = rho / 2
    for n in range(n_steps):
        risen, fallen = np.zeros((n + 2, *rho.shape)), np.zeros((n + 2, *rho.shape))
        risen[1:] = mass * up[n_steps - n : n_steps + n + 1 : 2] + half_rho * excess
        fallen[:-1] = mass - risen[1:]
        mass, excess = risen + fallen, risen - fallen
        if n % 32 == 31:  # subnormal tails would slow every later step
            excess[mass < 1e-200] = mass[mass < 1e-200] = 0
    return np.moveaxis(np.maximum(mass, 0), 0, -1)


def step_products(kappa: ArrayLike, persistence: ArrayLike, drift: ArrayLike, n_steps: int, n_lags: int) -> Floats:
    """⟨s_t·s_(t−l)⟩ for l = 1 … `n_lags`, averaged over the places in a block, so that no start of the blocks matters.

    With v = (1, s_prev, x) and A the transition matrix, each place has a signed copy ⟨v·s⟩ of the state, which becomes
    A⟨v·s⟩ at each later move. Only their sum is carried on. At each lag one copy is at a block's edge, and loses its x.
    """
    step = _transition(coefficients(kappa, persistence, drift), n_steps)
    copies = _signed_copies(step, n_steps)
    total, power = np.sum(copies, axis=0), np.eye(3)
    at_the_edge, products = list[Floats](), list[Floats]()
    for lag in range(n_lags):
        if lag < n_steps:  # this copy meets its first edge
            at_the_edge.append(power @ copies[-1 - lag])
            power = step @ power
        else:  # it has crossed a whole block since its last one
            at_the_edge.append(power @ (at_the_edge[lag - n_steps] * WITHOUT_POSITION))
        total[..., 2, :] -= at_the_edge[lag][..., 2, :]
        total = step @ total
        products.append(total[..., 1, :])
    return np.concatenate(products, axis=-1) / n_steps


def net_autocorrelation(
    kappa: ArrayLike, persistence: ArrayLike, drift: ArrayLike, n_steps: int, n: int, lags: Ints
) -> Floats:
    """C(n, l) = ⟨x_n x_(n+l)⟩ / √(⟨x_n²⟩⟨x_(n+l)²⟩) in windows that start anywhere, and so may cross a block's edge.

    V(k) = ⟨x_k²⟩ adds up the steps' products, and ⟨x_n x_(n+l)⟩ = (V(n) + V(n + l) − V(l))/2.
    """
    products = step_products(kappa, persistence, drift, n_steps, n_steps - 1)
    growth = 1 + 2 * np.cumsum(np.insert(products, 0, 0, axis=-1), axis=-1)  # V(k + 1) − V(k)
    square = np.cumsum(np.insert(growth, 0, 0, axis=-1), axis=-1)
    earlier, later = square[..., n : n + 1], square[..., n + lags]
    return (earlier + later - square[..., lags]) / 2 / np.sqrt(earlier * later)


def _signed_copies(step: Floats, n_steps: int) -> list[Floats]:
    """⟨v·s⟩ just after each move s of a block, as a column. ⟨vvᵀ⟩ becomes A⟨vvᵀ⟩Aᵀ, plus the variance of the draw.

    That is linear in the nine entries of ⟨vvᵀ⟩, so each move is one product with a 9 × 9 matrix.
    """
    models = step.shape[:-2]
    onward = np.einsum("...ik,...jl->...ijkl", step, step)
    # The draw's variance is ⟨1⟩ − ⟨E[s]²⟩, since s² = 1. It adds to the moments of s_prev and x.
    variance = -onward[..., 1, 1, :, :]
    variance[..., 0, 0] += 1
    onward[..., 1:, 1:, :, :] += variance[..., None, None, :, :]
    onward = onward.reshape(*models, 9, 9)

    opening = np.zeros(step.shape)
    opening[..., 0, 0] = opening[..., 1, 1] = 1
    opening[..., 0, 1] = opening[..., 1, 0] = _opening_mean(step, n_steps)
    moments, copies = opening.reshape(*models, 9, 1), []
    for _ in range(n_steps):
        moments = onward @ moments
        copies.append(moments[..., 3:6, :])  # the row of s_prev
    return copies


def _transition(terms: Floats, n_steps: int) -> Floats:
    """The matrix that takes the means of (1, s_prev, x) one move on: s_prev becomes E[s], and x gains E[s]."""
    mean_direction = terms[..., [1, 0, 2]] * [1, 1, 2 / n_steps]  # what multiplies each of the three in E[s]
    step = np.zeros((*terms.shape, 3))
    step[..., 1, :] = step[..., 2, :] = mean_direction
    step[..., 0, 0] = 1
    step[..., 2, 2] += 1
    return step


def _opening_mean(step: Floats, n_steps: int) -> Floats:
    """The mean of s_prev as a block opens, which in the long run is also its mean as the block closes."""
    block = np.linalg.matrix_power(step, n_steps)
    return np.asarray(block[..., 1, 0] / (1 - block[..., 1, 1]))
