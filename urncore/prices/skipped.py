"""Rows that were left out: why, and where they stand in the file."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from urncore.arrays import Ints

LINES_LISTED = 20  # in the JSON: enough to find the pattern
LINES_SPELLED_OUT = 6  # as many as fit in a sentence
NOT_A_NUMBER = "the price is not a number"
NO_TIME = "the time cannot be read"
TOO_MANY_CELLS = "more cells than the table has columns"


@dataclass(frozen=True)
class Skipped:
    """Rows left out for one reason, with the first of their line numbers."""

    reason: str
    count: int
    lines: tuple[int, ...]

    @classmethod
    def at(cls, reason: str, lines: Ints) -> tuple["Skipped", ...]:
        """One entry, or none if there are no such lines."""
        first = tuple(np.sort(lines)[:LINES_LISTED].tolist())
        return (cls(reason, len(lines), first),) if first else ()

    def places(self, unit: str) -> str:
        return places(self.lines, unit, self.count)


def places(lines: Sequence[int] | Ints, unit: str, count: int | None = None) -> str:
    """Such as "lines 4, 9 and 12 more". `count` is how many there are, if `lines` holds only the first."""
    shown, count = np.sort(lines)[:LINES_SPELLED_OUT], count or len(lines)
    more = f" and {count - len(shown):,} more" if count > len(shown) else ""
    noun = f"{unit}s" if count > 1 else unit
    return f"{noun} {', '.join(map(str, shown))}{more}"
