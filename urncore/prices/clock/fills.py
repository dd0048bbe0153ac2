"""What it means when several moves share a timestamp: the fills of one order, or only a coarse clock."""

import numpy as np

from urncore.arrays import Mask, Times
from urncore.prices.clock.units import MINUTE, SECOND
from urncore.prices.moves import Moves

MOST_MOVES = 200_000  # the first. So many give the share to well under 1%
BUSY = 0.5  # of the steps between distinct times are of one second
# Fills go one way. So moves within one timestamp repeat their direction this much more often than the others.
RUNS_WITHIN = 0.15


def share_in_fills(moves: Moves, times: Times | None) -> float:
    """The share of moves that come at the time of the row before, or 0 if a coarse clock accounts for those."""
    if times is None or not len(moves.rows):
        return 0.0
    microseconds = times.view(np.int64)
    shared = (microseconds[1:] == microseconds[:-1])[moves.rows - 1]
    if not shared.any():
        return 0.0
    judged = slice(MOST_MOVES)
    coarse = _is_coarse(microseconds[: moves.rows[judged][-1] + 1])
    if coarse and not _run_one_way(moves.changes[judged] > 0, shared[judged]):
        return 0.0
    return np.count_nonzero(shared) / len(shared)


def _is_coarse(microseconds: np.ndarray) -> bool:
    """Whether separate trades must often share a time: it is in whole minutes, or in seconds that are mostly taken."""
    steps = np.diff(microseconds)
    steps = steps[steps > 0]
    if not np.any(steps % MINUTE):
        return True
    return not np.any(steps % SECOND) and bool(np.mean(steps == SECOND) >= BUSY)


def _run_one_way(up: Mask, shared: Mask) -> bool:
    """Whether the moves that share a time with the row before repeat their direction clearly more than the others."""
    repeats, within = up[1:] == up[:-1], shared[1:]
    if within.all() or not within.any():
        return False
    # With few timestamps the rate between them is noisy.
    needed = max(RUNS_WITHIN, 1.5 / np.sqrt(np.count_nonzero(~within)))
    return bool(repeats[within].mean() - repeats[~within].mean() > needed)
