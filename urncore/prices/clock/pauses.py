"""Pauses across which a change of price is no move: gaps between sessions, and hours of the day that are left out."""

import re
from dataclasses import dataclass

import numpy as np

from urncore.arrays import Ints, Mask, Times
from urncore.errors import InputError, quote

SHORTEST_GAP = np.timedelta64(30, "m")
GAP_FACTOR = 5
SECOND = 10**6  # in microseconds, as times are kept
SECONDS_A_DAY = 86_400
DAY = SECONDS_A_DAY * SECOND
_CLOCK = r"([0-9]{1,2})(?::([0-5][0-9]))?(?::([0-5][0-9]))?"


@dataclass(frozen=True)
class DailySpan:
    """The same hours of every day. They may pass midnight."""

    start: int  # microseconds after midnight, included
    length: int

    @classmethod
    def parse(cls, text: object) -> "DailySpan":
        """From such as "09:30-16:00", "9-16" or "22:00-06:00"."""
        example = "Write the start and the end on the 24-hour clock, as in 09:30-16:00 or 22:00-06:00."
        match = re.fullmatch(rf" *{_CLOCK} *[-–−] *{_CLOCK} *", str(text))
        if match is None:
            raise InputError(f"{quote(text)} is not a span of hours. {example}")
        numbers = [int(number or 0) for number in match.groups()]
        start, end = ((h * 3600 + m * 60 + s) * SECOND for h, m, s in (numbers[:3], numbers[3:]))
        if start >= DAY or end > DAY:
            raise InputError(f"{quote(text)} has an hour that no day has. {example}")
        if start == end:
            raise InputError(f"{quote(text)} ends as it starts. {example}")
        return cls(start, (end - start) % DAY or DAY)

    def holds(self, times: Times) -> Mask:
        return self._since_start(times) % DAY < self.length

    def breaks(self, times: Times) -> Mask:
        """For each of these times after the first, whether hours that are left out lie between it and the last."""
        if self.length == DAY:
            return np.zeros(len(times) - 1, bool)
        days = self._since_start(times) // DAY
        return days[1:] != days[:-1]

    def _since_start(self, times: Times) -> Ints:
        return times.view(np.int64) - self.start


@dataclass(frozen=True)
class Pauses:
    """Which pauses a series leaves out. Any part of the series leaves out the same."""

    sessions: bool = False
    hours: DailySpan | None = None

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
