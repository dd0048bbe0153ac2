"""Closes at an exchange's daily limit, which holds part of a move over to the next day."""

from itertools import pairwise

import numpy as np

from urncore.arrays import Floats, Mask
from urncore.prices.events import States
from urncore.prices.series import PriceSeries

USUAL_LIMITS = (0.05, 0.07, 0.1, 0.15, 0.2, 0.3)  # the daily limits that exchanges set, as shares of the last close
AT_A_LIMIT = 0.002  # prices are rounded to the tick
FEWEST_AT_A_LIMIT = 8  # a few days land on any round figure by chance


def after_limits(series: PriceSeries) -> Mask:
    """The rows that follow a close at a limit: by columns of limits, or else where many moves stop at a usual one."""
    stated = {column.states: column.values for column in series.event_columns}
    at_limit = np.zeros(len(series.prices), bool)
    if States.UPPER_LIMIT in stated and States.LOWER_LIMIT in stated:
        at_limit = (series.prices >= stated[States.UPPER_LIMIT]) | (series.prices <= stated[States.LOWER_LIMIT])
    elif series.proportional:
        sizes = np.abs(np.expm1(np.minimum(np.diff(np.log(series.adjusted)), 1)))
        for limit in USUAL_LIMITS:
            at_limit[1:] |= _stopped_at(limit, sizes)
    return np.append(False, at_limit[:-1])


def _stopped_at(limit: float, sizes: Floats) -> Mask:
    """The moves of this size, where they pile up. A limit can change, so each era that keeps to it is judged too."""
    at_limit = np.abs(sizes - limit) <= AT_A_LIMIT
    found = np.zeros_like(at_limit)
    if np.count_nonzero(at_limit) < FEWEST_AT_A_LIMIT:
        return found
    around = (sizes > limit - 3 * AT_A_LIMIT) & ~at_limit  # as wide a band just inside, and all beyond
    breaches = np.flatnonzero(sizes > limit + AT_A_LIMIT).tolist()
    eras = [slice(first + 1, stop) for first, stop in pairwise([-1, *breaches, len(sizes)])]
    for era in (slice(None), *eras):
        if np.count_nonzero(at_limit[era]) >= max(FEWEST_AT_A_LIMIT, 2 * int(around[era].sum())):
            found[era] = at_limit[era]
    return found
