"""The same hours of every day."""

import re
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from urncore.arrays import Ints, Mask, Times
from urncore.errors import InputError, quote
from urncore.prices.clock.units import DAY, SECOND, SECONDS_A_DAY

MOST_SPANS = 24  # one for each hour is more than any use, and bounds the work on untrusted text
_CLOCK = r"([0-9]{1,2})(?::([0-5][0-9]))?(?::([0-5][0-9]))?"
_EXAMPLE = "Write the start and the end on the 24-hour clock, as in 09:30-16:00 or 22:00-06:00."


@dataclass(frozen=True)
class DailyHours:
    """One or more spans of the day. A span includes its start and not its end, and may pass midnight."""

    # The seconds after midnight at which the hours begin or end, in order, and whether the day starts within them.
    edges: tuple[int, ...]
    holds_midnight: bool

    @classmethod
    def parse(cls, text: object) -> "DailyHours":
        """From such as "09:30-16:00", "22-6" or "09:30-11:00,13:00-16:00"."""
        return cls._parsed(str(text))

    @classmethod
    @lru_cache(maxsize=8)
    def _parsed(cls, text: str) -> "DailyHours":
        """Cached, because every series of a comparison has the same hours."""
        inside = np.zeros(SECONDS_A_DAY, bool)
        for span in text.split(",", MOST_SPANS - 1):
            start, end = _ends_of(span)
            inside[np.arange(start, end if end > start else end + SECONDS_A_DAY) % SECONDS_A_DAY] = True
        return cls._of(inside)

    @classmethod
    def _of(cls, inside: Mask) -> "DailyHours":
        """`inside` has a value for each second of the day."""
        return cls(tuple((np.flatnonzero(inside[1:] != inside[:-1]) + 1).tolist()), bool(inside[0]))

    def holds(self, times: Times) -> Mask:
        return self._edges_passed(times) % 2 != self.holds_midnight

    def breaks(self, times: Times) -> Mask:
        """For each of these times after the first, whether hours that are left out lie between it and the last."""
        edges_a_day = len(self.edges) + len(self.edges) % 2  # an odd number leaves one at midnight
        return np.diff(times.view(np.int64) // DAY * edges_a_day + self._edges_passed(times)) != 0

    def _edges_passed(self, times: Times) -> Ints:
        return np.searchsorted(SECOND * np.array(self.edges, np.int64), times.view(np.int64) % DAY, "right")

    def narrowed(self, other: "DailyHours", to_the_rest: bool) -> "DailyHours":
        """The part of these hours that the other holds; or, with `to_the_rest`, that it does not."""
        seconds = (SECOND * np.arange(SECONDS_A_DAY, dtype=np.int64)).view("M8[us]")
        return self._of(self.holds(seconds) & (other.holds(seconds) != to_the_rest))

    def __str__(self) -> str:
        """As `parse` takes them. Empty if they hold nothing."""
        edges = list(self.edges)
        if self.holds_midnight:  # the last span runs on to the first edge, or else the first starts at midnight
            edges = [*edges[1:], edges[0]] if edges and len(edges) % 2 == 0 else [0, *edges]
        if len(edges) % 2:
            edges.append(SECONDS_A_DAY)
        return ",".join(f"{_clock(start)}-{_clock(end)}" for start, end in zip(edges[::2], edges[1::2], strict=True))


def _ends_of(span: str) -> tuple[int, int]:
    """In seconds after midnight."""
    match = re.fullmatch(rf" *{_CLOCK} *[-–−] *{_CLOCK} *", span)
    if match is None:
        raise InputError(f"{quote(span)} is not a span of hours. {_EXAMPLE}")
    numbers = [int(number or 0) for number in match.groups()]
    start, end = (h * 3600 + m * 60 + s for h, m, s in (numbers[:3], numbers[3:]))
    if start >= SECONDS_A_DAY or end > SECONDS_A_DAY:
        raise InputError(f"{quote(span)} has an hour that no day has. {_EXAMPLE}")
    if start == end:
        raise InputError(f"{quote(span)} ends as it starts. {_EXAMPLE}")
    return start, end


def _clock(seconds: int) -> str:
    return f"{seconds // 3600:02d}:{seconds // 60 % 60:02d}" + (f":{seconds % 60:02d}" if seconds % 60 else "")
