"""R_q(t) = Σ (q − j)·e(t − j) over j = 1 … q − 1: the weighted past that a variance ratio over q moves tests."""

from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

from urncore.arrays import Floats

SLAB = 16_384  # small enough to stay in the processor's cache


def weighted_past_sums(e: Floats, reach: int) -> Iterator[tuple[slice, Callable[[int], Floats]]]:
    """Stretches of t, each with a function for R_q(t), for q ≤ `reach`. Two cumulative sums serve every q."""
    for first in range(0, len(e), SLAB):
        last = min(first + SLAB, len(e))
        # The stretch's own moves, and the `reach` before them. Before the series began, they count as zero.
        past = e[max(first - reach - 1, 0) : last - 1]
        before_the_start = np.zeros(max(reach + 1 - first, 0))
        once = np.cumsum(np.concatenate([before_the_start, past]))
        yield slice(first, last), partial(_lagged, once, np.cumsum(once), reach)


def _lagged(once: Floats, twice: Floats, reach: int, q: int) -> Floats:
    """R_q(t) = q·S(t) − T(t) + T(t − q), where S sums the e before t, and T sums S. Both start `reach` moves early."""
    past = q * once[reach:]
    past -= twice[reach:]
    past += twice[reach - q : -q]
    return past
