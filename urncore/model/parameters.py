"""The model's parameters and their ranges."""

import numpy as np
from numpy.typing import ArrayLike

from urncore.arrays import Floats
from urncore.errors import InputError, require_whole

KAPPA_LIMIT = 0.5  # beyond it, the chance of a step up could leave 0 to 1
MAX_STEPS = 10_000  # the PMF takes N² operations


def checked_kappa(kappa: ArrayLike) -> Floats:
    try:
        values = np.asarray(kappa, dtype=float)
    except (TypeError, ValueError):
        values = np.asarray(np.nan)
    if not (np.abs(values) <= KAPPA_LIMIT).all():
        raise InputError(f"kappa must be a number from -0.5 to 0.5, not {kappa!r}.")
    return values


def epsilon(kappa: ArrayLike, n_steps: int) -> Floats:
    """ε = κ/N, with both checked."""
    require_whole("n_steps", n_steps, 1, MAX_STEPS)
    return checked_kappa(kappa) / n_steps


def checked_time(n: int | None, n_steps: int, earliest: int = 0) -> int:
    """The time `n`, or the end of the walk if none is given."""
    if n is None:
        return n_steps
    require_whole("n", n, earliest, n_steps)
    return n
