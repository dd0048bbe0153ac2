"""Pauses across which a change of price is no move: gaps between sessions, and hours of the day that are left out."""

from dataclasses import dataclass

import numpy as np

from urncore.arrays import Mask, Times
from urncore.prices.clock.hours import DailyHours

SHORTEST_GAP = np.timedelta64(30, "m")  # a lunch break or a night is longer, and a lull in trading is shorter
GAP_FACTOR = 5  # times the usual spacing, so that a weekend among daily rows is no gap


@dataclass(frozen=True)
class Pauses:
    """Which pauses a series leaves out. Any part of the series leaves out the same."""

    sessions: bool = False
    hours: DailyHours | None = None

    def within(self, times: Times | None) -> Mask | None:
        """For each time after the first, whether the move to it is left out. None where no pause is."""
        if times is None or not (self.sessions or self.hours):
            return None
        gaps = session_gaps(times) if self.sessions else np.zeros(len(times) - 1, bool)
        return gaps | self.hours.breaks(times) if self.hours else gaps


def session_gaps(times: Times) -> Mask:
    """Pauses of more than 30 minutes and more than five times the usual spacing."""
    pauses = np.diff(times)
    spacings = pauses[pauses > np.timedelta64(0, "s")]
    longest_usual = max(SHORTEST_GAP, GAP_FACTOR * np.median(spacings)) if len(spacings) else SHORTEST_GAP
    return pauses > longest_usual
