"""Unquoted commas inside cells, which leave a row with more cells than the header has names."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations

from urncore.errors import InputError, quote
from urncore.reading.cells.dates import MONTH_NAME
from urncore.reading.cells.kinds import Kind, kind_of
from urncore.reading.formats.text.dialect import split_line
from urncore.reading.names import PRICE_ROLES, Role, role_of
from urncore.reading.table import Row

_DAY = r"[0-9]{1,2}(?:st|nd|rd|th)?"
_CLOCK = r" ?[0-9]{1,2}:[0-9:.]+(?: ?[AaPp][Mm])?"
_WEEKDAY = r"(?i:mon|tue|wed|thu|fri|sat|sun)[a-z]{0,6}\.?"
_DATE = rf"(?:{MONTH_NAME} {_DAY}|{_DAY} {MONTH_NAME}),? *(?:[0-9]{{4}}|[0-9]{{2}})(?:(?: at)?{_CLOCK})?"
_SIGNS = r"[-+]?[$€£¥]?"
# Each way in which a comma can be part of a cell: "Mar 4, 2024", "4/3/2024, 9:30", "1,234.5", "12,5", "Apple, Inc.".
WAYS = {
    "dates": rf"(?:{_WEEKDAY},? )?{_DATE}",
    "times": rf"(?:{_WEEKDAY},? )?(?:{_DATE}|[0-9]{{1,4}}[-./][0-9]{{1,2}}[-./][0-9]{{1,4}}),{_CLOCK}",
    "thousands": rf"{_SIGNS}[1-9][0-9]{{0,2}}(?:,[0-9]{{3}})+(?:\.[0-9]+)?",
    "decimals": rf"{_SIGNS}[0-9]+,[0-9]+%?",
    "words": r'[^\W\d][^,"\n]*, [^\W\d][^,"\n]*',
}
NEARLY_ALL = 0.9
MOST_WAYS = 3  # in one file


@dataclass(frozen=True)
class CommaRepair:
    """Quotes the cells that hold commas, in each line that then has just the header's cells."""

    width: int
    ways: tuple[str, ...]

    def mended(self, line: str) -> str:
        """The line with quotes, if it has too many cells without them and just enough with them."""
        if line.count(",") < self.width or len(split_line(line, "comma")) <= self.width:
            return line
        quoted = self.quoted(line)
        return quoted if len(split_line(quoted, "comma")) == self.width else line

    def quoted(self, line: str) -> str:
        """The line with quotes around each cell that is written in one of these ways."""
        times_first = sorted(self.ways, key=lambda way: way != "times")  # since a time starts with a date
        cell = "|".join(WAYS[way] for way in times_first)
        already_quoted, between_commas = r'"[^"]*"', rf"(?<![^,]) *({cell}) *(?![^,\r])"
        return re.sub(f"{already_quoted}|{between_commas}", lambda m: f'"{m[1]}"' if m[1] else m[0], line)

    def piece(self, text: bytes) -> bytes:
        """Mends each line of a piece of the file."""
        return "\n".join(map(self.mended, text.decode(errors="replace").split("\n"))).encode()


def find_comma_repair(header: Row | None, lines: Sequence[str]) -> CommaRepair | None:
    """How to rejoin cells that an unquoted comma has split, if there is just one way. None if nothing needs it.

    Under `Date,Close`, the line `2024-01-02,1,234.5` has a cell too many, and the comma in 1,234.5 explains that.
    """
    lines = [line for line in lines if line.strip()]
    if header is None:
        return _mending_of_dates(lines[-20:])
    trailing_comma = bool(header[-1]) and all(line.rstrip().endswith(",") for line in lines)
    width = len(header) + 1 if trailing_comma else len(header)
    long = [line for line in lines if line.count(",") >= width and len(split_line(line, "comma")) > width]
    if not long:
        return None
    fitting = _readings(width, long)
    # A stray long row is more likely damaged, and is skipped.
    more_than_strays = len(long) > 2 or len(long) == len(lines)
    if len(fitting) == 1 and more_than_strays and _is_sure(fitting[0], long, lines):
        return fitting[0]
    mostly_long = len(long) > len(lines) / 2
    if mostly_long and (fitting or _shifts_cells(header, long)):
        raise InputError(
            f"The header names {len(header):,} columns, but rows such as {quote(long[0].strip())} have more cells, "
            "and can be read in several ways. Put quotes around cells that hold a comma, or name every column."
        )
    return None


def _mending_of_dates(lines: Sequence[str]) -> CommaRepair | None:
    """Without a header only a date can be known for one cell, as in: Mar 4, 2024,101.5. Every line must have one."""
    dates = CommaRepair(0, ("dates",))
    widths = {len(split_line(dates.quoted(line), "comma")) for line in lines}
    if len(widths) != 1:
        return None
    (width,) = widths
    if all(len(split_line(line, "comma")) > width for line in lines):
        return CommaRepair(width, dates.ways)
    return None


def _readings(width: int, long: Sequence[str]) -> list[CommaRepair]:
    """The mendings that fit the long lines, one for each different set of cells that results."""
    sample = long[:: len(long) // 60 + 1]
    # The ways that change any line are tried alone, then in pairs, and so on: the simplest for each result wins.
    possible = [way for way in WAYS if any(CommaRepair(width, (way,)).quoted(line) != line for line in sample)]
    by_result: dict[str, CommaRepair] = {}
    for count in range(1, MOST_WAYS + 1):
        for ways in combinations(possible, count):
            comma_repair = CommaRepair(width, ways)
            mended = [comma_repair.mended(line) for line in sample]
            n_mended = sum(new != old for new, old in zip(mended, sample, strict=True))
            if n_mended >= NEARLY_ALL * len(sample):
                by_result.setdefault(str([split_line(line, "comma") for line in mended]), comma_repair)
    return list(by_result.values())


def _is_sure(comma_repair: CommaRepair, long: Sequence[str], lines: Sequence[str]) -> bool:
    """Whether the mending is the only sensible reading.

    Two whole numbers may be a column without a name, unless one starts with 0 or the rows differ in length.
    """
    if "decimals" not in comma_repair.ways:
        return True
    return len({line.count(",") for line in lines}) > 1 or any(re.search(r",0[0-9]+(,|$)", line) for line in long)


def _shifts_cells(header: Row, long: Sequence[str]) -> bool:
    """Whether something inside the named columns looks like a cell that a comma has cut in two."""
    if not any(role_of(name) in (*PRICE_ROLES, Role.TIME) for name in header):
        return False
    rows = [split_line(line, "comma") for line in long]
    prices = [column for column, name in enumerate(header) if role_of(name) in PRICE_ROLES]
    dates_and_thousands = CommaRepair(0, ("dates", "thousands"))
    with_a_cut_cell = with_words_for_prices = 0
    for row in rows:
        named_part = ",".join(row[: len(header) + 1])
        with_a_cut_cell += any("," in cell for cell in split_line(dates_and_thousands.quoted(named_part), "comma"))
        with_words_for_prices += any(kind_of(row[column]) is Kind.TEXT for column in prices)
    return max(with_a_cut_cell, with_words_for_prices) >= NEARLY_ALL * len(rows)
