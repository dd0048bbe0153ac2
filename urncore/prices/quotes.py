"""A sample of a file's bids and asks, which says what a round trip costs."""

from dataclasses import dataclass

import numpy as np

from urncore.arrays import Floats, Ints, Times

MOST_QUOTES = 50_000  # ample for the median spread of any period


@dataclass(frozen=True)
class Quotes:
    """Bids and asks, evenly spread over the rows that have both, oldest first."""

    bids: Floats
    asks: Floats
    lines: Ints
    dates: Times | None


def sample_quotes(bids: Floats, asks: Floats, lines: Ints, microseconds: Floats | None) -> Quotes:
    """An even sample of the quotes, which is enough for a typical spread."""
    rows = np.arange(0, len(bids), len(bids) // MOST_QUOTES + 1)
    dates = None if microseconds is None else microseconds[rows].astype(np.int64).view("M8[us]")
    return Quotes(bids[rows], asks[rows], lines[rows], dates)
