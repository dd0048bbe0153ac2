"""Is the memory still there? The latest third of the moves, tested alone."""

from dataclasses import dataclass

import numpy as np

from urncore.inference.significance import is_clearly_lower
from urncore.inference.verdict.checks import Check, check_prices
from urncore.prices.moves import Moves
from urncore.prices.series import PriceSeries

STILL, FADED, UNCLEAR = "still", "faded", "unclear"
HINT = 1.645  # a z above this, one-sided at 5%, leaves too much to call the memory gone


@dataclass(frozen=True)
class Recent:
    state: str
    first: int  # the row at which the third starts
    n_moves: int
    check: Check  # of its prices


def check_recent(series: PriceSeries, moves: Moves, whole: Check) -> Recent:
    """Whether the memory that `whole` has found is still there in the latest third of the moves.

    It has faded if the third's z, at the horizon where the whole's is strongest, is small and clearly below the rest's.
    """
    first = int(moves.rows[2 * len(moves.rows) // 3 - 1])
    if series.dates is not None:  # as the filter `start` would cut it
        first = int(np.argmax(series.dates >= series.dates[first]))
    split = int(np.searchsorted(moves.rows, first, "right"))
    n_moves = len(moves.rows) - split
    latest = check_prices(moves.changes[split:])
    if latest.verdict == whole.verdict:
        return Recent(STILL, first, n_moves, latest)

    earlier = check_prices(moves.changes[:split])
    shared = list(zip(whole.horizons, earlier.horizons, latest.horizons, strict=False))  # shorter parts have fewer
    if not shared:
        return Recent(UNCLEAR, first, n_moves, latest)
    sign = np.sign(whole.z)  # times a z, this is positive in the direction of the memory
    _, before, after = max(shared, key=lambda horizons: sign * horizons[0].z)
    faded = is_clearly_lower(sign * before.z, sign * after.z) and sign * after.z < HINT
    return Recent(FADED if faded else UNCLEAR, first, n_moves, latest)
