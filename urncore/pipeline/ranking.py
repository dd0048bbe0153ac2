"""The order of a comparison: one record for each series, from which the headline, the rows and the files are worded."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from enum import IntEnum, auto
from itertools import takewhile

import numpy as np

from urncore.evidence.recent import FADED, STILL
from urncore.pipeline.comparison import Entry, holm_survivors
from urncore.threads import cached_property

LONG_ENDED = np.timedelta64(365, "D")
HURDLES = SHOWS, SURVIVES, LASTS, PAYS = 1, 2, 3, 4


class Group(IntEnum):
    """The parts of the table, from the top."""

    MEMORY = auto()
    PEGS = auto()
    FADED = auto()
    NO_MEMORY = auto()
    ENDED = auto()
    UNTESTED = auto()


@dataclass(frozen=True)
class Ranked:
    entry: Entry
    name: str  # without the file's, where there is only one file
    place: int  # among the entries as they were given
    survives: bool | None  # Holm's correction; None without memory
    ended: str | None  # the year of its last price, if the others in its file go on much longer

    @property
    def recent(self) -> str | None:
        evidence = self.entry.evidence
        return evidence.recent.state if evidence and evidence.recent else None

    @property
    def tested_lately(self) -> bool:
        """Whether it has memory, and moves enough to test the latest third alone."""
        evidence = self.entry.evidence
        return bool(evidence and evidence.recent and evidence.recent.check.p_value is not None)

    @property
    def pegged(self) -> bool:
        evidence = self.entry.evidence
        return evidence is not None and evidence.price_range.pegged

    @cached_property
    def group(self) -> Group:
        if self.entry.p_value is None:
            return Group.UNTESTED
        if self.ended:
            return Group.ENDED
        if self.pegged:
            return Group.PEGS
        if self.survives is None:
            return Group.NO_MEMORY
        return Group.FADED if self.recent == FADED else Group.MEMORY

    @cached_property
    def hurdles(self) -> int:
        """How many it clears in turn: it shows memory, survives, is still there, and left a gain."""
        pays = self.entry.worth == "left"
        cleared = [self.survives is not None, bool(self.survives), self.recent == STILL and not self.ended, pays]
        return len(list(takewhile(bool, cleared)))


def rank(entries: Sequence[Entry]) -> list[Ranked]:
    """By group, and then by hurdles. Among equals, one without a mechanical cause leads, and then the stronger one."""

    def order(row: Ranked) -> tuple[Group, int, bool, float]:
        evidence, p_value = row.entry.evidence, row.entry.p_value
        explained = bool(evidence and row.hurdles and evidence.causes)
        return row.group, -row.hurdles, explained, math.inf if p_value is None else p_value

    holds = holm_survivors([entry.p_value for entry in entries])
    rows = map(Ranked, entries, _names(entries), range(len(entries)), holds, _years_ended(entries))
    return sorted(rows, key=order)


def _names(entries: Sequence[Entry]) -> list[str]:
    if len({entry.name for entry in entries}) == 1:
        return [entry.pair or entry.symbol or entry.name for entry in entries]
    return [
        f"{entry.pair or entry.symbol} ({entry.name})" if entry.symbol else entry.pair or entry.name
        for entry in entries
    ]


def _years_ended(entries: Sequence[Entry]) -> list[str | None]:
    """For each series that ends long before others in its file, the year in which it does.

    A currency that was replaced, or a delisted stock, has no memory left to use.
    """
    own_ends: dict[int, np.datetime64] = {}
    file_ends: dict[str, np.datetime64] = {}
    for place, entry in enumerate(entries):
        if entry.dates:
            end = own_ends[place] = entry.dates[-1]
            file_ends[entry.name] = max(end, file_ends.get(entry.name, end))
    years: list[str | None] = [None] * len(entries)
    for place, end in own_ends.items():
        if file_ends[entries[place].name] - end > LONG_ENDED:
            years[place] = str(end.astype("M8[Y]"))
    return years
