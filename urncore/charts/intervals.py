"""Where a κ and its 95% interval are drawn. A κ at its limit sits on the bound, and has no interval."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from urncore.arrays import Floats, Mask
from urncore.inference.kappa.kappas import Kappa
from urncore.inference.kappa.net_fit import Estimate
from urncore.model.parameters import KAPPA_LIMIT


class Intervals(NamedTuple):
    """For each κ: its place, how far its bar reaches each way, and whether it gets an arrowhead."""

    centres: Floats
    below: Floats
    above: Floats
    at_limit: Mask


def intervals_of(kappas: Sequence[Kappa | Estimate]) -> Intervals:
    means = np.array([kappa.posterior.mean for kappa in kappas])
    lows = np.array([kappa.posterior.interval[0] for kappa in kappas])
    highs = np.array([kappa.posterior.interval[1] for kappa in kappas])
    at_limit = np.array([kappa.at_limit for kappa in kappas], bool)
    return Intervals(
        centres=np.where(at_limit, KAPPA_LIMIT * np.sign(means), means),
        below=np.where(at_limit, 0.0, means - lows),
        above=np.where(at_limit, 0.0, highs - means),
        at_limit=at_limit,
    )
