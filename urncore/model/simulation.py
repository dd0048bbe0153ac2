"""Seeded draws from the model."""

import numpy as np

from urncore.arrays import Ints
from urncore.errors import InputError, require_seed, require_whole
from urncore.model.parameters import epsilon

MAX_DRAWS = 200_000_000


def simulate(kappa: float, n_steps: int, n_paths: int, seed: int = 0) -> Ints:
    """Steps of ±1 for independent walks, shape (n_paths, n_steps)."""
    eps = epsilon(kappa, n_steps)
    if eps.ndim:
        raise InputError("simulate takes one kappa at a time. Call it once for each.")
    require_whole("n_paths", n_paths, 1, MAX_DRAWS // n_steps)
    require_seed(seed)
    rng = np.random.default_rng(seed)
    steps = np.empty((n_paths, n_steps), dtype=np.int64)
    position = np.zeros(n_paths, dtype=np.int64)
    for n in range(n_steps):
        steps[:, n] = np.where(rng.random(n_paths) < 0.5 + eps * position, 1, -1)
        position += steps[:, n]
    return steps
