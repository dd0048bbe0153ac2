"""When the models are fitted again, and the ridge regression that most of them use."""

from collections.abc import Iterator

import numpy as np

from urncore.arrays import Floats

FIRST_CALL = 200  # moves that pass before any call: well over ten for each feature of the regression
GROWTH = 0.1  # of the past, between two fits. A tenth more data hardly moves a fit, and keeps their number logarithmic
# The ridge's. It counts as fifty moves without memory, which steadies the first fits and is soon outweighed.
PENALTY = 50


def refits(n_moves: int, first: int = FIRST_CALL, growth: float = GROWTH) -> Iterator[slice]:
    """The stretches of moves that share one fit, which is made on all the moves before the stretch."""
    start = first
    while start < n_moves:
        stop = start + int(growth * start)
        yield slice(start, min(stop, n_moves))
        start = stop


def walk_forward_ridge(features: Floats, targets: Floats, first: int = FIRST_CALL, horizon: int = 1) -> Floats:
    """A prediction of each target from move `first` on, by β = (XXᵀ + λI)⁻¹Xy on the earlier moves.

    `features` is X, with a row for each feature. The target at move t is not known until move t + horizon − 1 has
    ended, so no fit uses it before then.
    """
    gram, moments = PENALTY * np.eye(len(features)), np.zeros(len(features))
    predictions, learned = np.empty(len(targets)), 0
    for stretch in refits(len(targets), first):
        new = slice(learned, stretch.start - horizon + 1)
        gram += features[:, new] @ features[:, new].T
        moments += features[:, new] @ targets[new]
        learned = new.stop
        predictions[stretch] = np.linalg.solve(gram, moments) @ features[:, stretch]
    return predictions[first:]
