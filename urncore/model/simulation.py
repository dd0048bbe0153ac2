"""Seeded draws from the model."""

import numpy as np

from urncore.arrays import Ints
from urncore.errors import InputError, require_seed, require_whole
from urncore.model.parameters import epsilon

MAX_DRAWS = 200_000_000  # steps in all, which bounds the memory


def simulate(kappa: float, n_steps: int, n_paths: int, seed: int = 0) -> Ints:
    """Independent walks of the model, as steps of ±1.

    Parameters
    ----------
    kappa : float
        The memory κ, from -0.5 to 0.5.
    n_steps : int
        The length N of the walk, from 1 to 10,000.
    n_paths : int
        How many walks. There may be 200 million steps in all.
    seed : int, default 0
        The same seed gives the same walks.

    Returns
    -------
    numpy.ndarray
        A row of steps for each walk.

    Examples
    --------
    >>> import urncore
    >>> steps = urncore.simulate(0.4, n_steps=20, n_paths=1000)
    >>> steps.shape
    (1000, 20)
    >>> prices = 5000 + 0.25 * steps.cumsum()  # the walks end to end
    """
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
