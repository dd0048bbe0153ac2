"""What a single cell holds."""

import re
from collections import Counter
from collections.abc import Sequence
from enum import Enum, auto
from functools import lru_cache

from urncore.reading.cells.dates import looks_like_time
from urncore.reading.cells.numbers import LONGEST_VALUE, are_plain, is_missing, looks_like_number

_PLAIN = re.compile(
    r"-?[0-9]{1,20}(\.[0-9]{1,20})?|"
    r"(?P<date>20[0-9]{2}-(0[1-9]|1[0-2])-(0[1-9]|1[0-9]|2[0-8]))([ T][0-9]{2}(:[0-9]{2}){2}(\.[0-9]+)?Z?)?"
)


class Kind(Enum):
    BLANK = auto()
    NUMBER = auto()
    TIME = auto()
    TEXT = auto()


def kind_of(cell: str) -> Kind:
    """What a cell holds: "n/a" is blank, "1,234.5" a number, "2024-01-02" a time and "AAPL" text."""
    if is_missing(cell):
        return Kind.BLANK
    if plain := _PLAIN.fullmatch(cell):  # most cells, and much the quickest test
        return Kind.TIME if plain["date"] else Kind.NUMBER
    if len(cell) > LONGEST_VALUE or not re.search(r"\d|(?i:inf)|∞", cell):
        return Kind.TEXT
    return _kind_with_digits(cell)


@lru_cache(maxsize=32_768)  # a wide header is looked at several times
def _kind_with_digits(cell: str) -> Kind:
    if looks_like_number(cell):
        return Kind.NUMBER
    return Kind.TIME if looks_like_time(cell) else Kind.TEXT


def common_kind(cells: Sequence[str]) -> Kind:
    """The kind of most of the cells that are filled."""
    if are_plain(cells):
        return Kind.NUMBER if any(cells) else Kind.BLANK
    counts: Counter[Kind] = Counter()
    for cell, count in Counter(cells).items():
        counts[kind_of(cell)] += count
    if set(counts) <= {Kind.BLANK}:
        return Kind.BLANK
    return max((Kind.NUMBER, Kind.TIME, Kind.TEXT), key=counts.__getitem__)
