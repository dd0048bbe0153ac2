"""Where a continuous future passes from one contract to the next."""

import numpy as np

from urncore.arrays import Floats, Ints, Mask
from urncore.prices.clock.units import DAY

# On average. A code that changes faster than a weekly contract does marks something else.
SHORTEST_CONTRACT_DAYS, SHORTEST_CONTRACT_ROWS = 4, 3
FEW_ROLLS = 2  # even a file of one day may span a roll or two


def rolls_in(contracts: Ints, microseconds: Floats | Ints | None) -> Mask | None:
    """The rows at which the contract changes, among rows in order of time. A row without one, −1, keeps the last.

    Codes may come back, after a decade or after a day. But an id that changes daily names no contract, and gives None.
    """
    named = np.flatnonzero(contracts >= 0)
    rolls = np.zeros(len(contracts), bool)
    rolls[named[1:]] = np.diff(contracts[named]) != 0
    most = len(contracts) / SHORTEST_CONTRACT_ROWS
    if microseconds is not None:
        most = min(most, max(np.ptp(microseconds) / DAY / SHORTEST_CONTRACT_DAYS, FEW_ROLLS))
    return rolls if 0 < np.count_nonzero(rolls) <= most else None
