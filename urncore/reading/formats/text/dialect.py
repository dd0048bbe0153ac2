"""Finds what separates the cells of a text file."""

import csv
import re
from collections.abc import Sequence
from itertools import pairwise

from urncore.reading.cells.kinds import Kind, kind_of
from urncore.reading.options import DELIMITERS
from urncore.reading.table import Row

# Spaces also occur inside names, dates and numbers, so they must be clearly the better reading.
SPACE_HANDICAP = 0.15


def split_line(line: str, delimiter: str) -> Row:
    """One line's cells, without their quotes or the spaces around them."""
    line = line.replace("\r", "")
    if delimiter == "space":
        line = line.replace("\t", " ").strip()
    try:
        cells = next(csv.reader([line], delimiter=DELIMITERS[delimiter], skipinitialspace=True), [])
    except csv.Error:
        cells = [line]
    return [cell.strip() for cell in cells]


def detect_delimiter(lines: Sequence[str]) -> str:
    """The delimiter under which most of the text reads as numbers and times."""
    filled = [line for line in lines if line.strip()]
    body = [line for line in filled if re.search(r"\d", line)][-60:]
    scores = {name: _score(body, name) for name in DELIMITERS}
    scores["space"] -= SPACE_HANDICAP
    best = max(scores, key=lambda name: round(scores[name], 2))
    if best == "comma" and scores["none"] > 0.8 and not _commas_separate(filled):
        return "none"
    if scores[best] > 0:
        return best
    first_line = filled[0] if filled else ""
    return next((name for name, character in DELIMITERS.items() if character in first_line), "none")


def _score(lines: Sequence[str], delimiter: str) -> float:
    """The mean share of a line's characters that fall in cells which are numbers or times."""
    total = 0.0
    for line in lines:
        cells = split_line(line[:2000], delimiter)
        if len(cells) > 1 or delimiter == "none":
            values = sum(len(cell) for cell in cells if kind_of(cell) in (Kind.NUMBER, Kind.TIME))
            total += values / max(sum(map(len, cells)), 1)
    return total / max(len(lines), 1)


def _commas_separate(lines: Sequence[str]) -> bool:
    """Whether lines like `12,5` are two columns. Dates or a header say so, or else a first column that counts."""
    rows = [split_line(line, "comma") for line in lines]
    if any(row and kind_of(row[0]) is Kind.TIME for row in rows[-3:]):
        return True
    first_of_numbers = next((i for i, row in enumerate(rows) if row and kind_of(row[0]) is Kind.NUMBER), 0)
    if first_of_numbers > 0:
        above = rows[first_of_numbers - 1]
        is_header = all(kind_of(cell) is not Kind.NUMBER for cell in above)
        if is_header:
            return len(above) > 1
    return _run_one_way([int(row[0]) for row in rows if row and re.fullmatch(r"[0-9]{1,19}", row[0])])


def _run_one_way(numbers: Sequence[int]) -> bool:
    """Whether these run one way, as row numbers and times do and the whole parts of prices do not."""
    steps = [after - before for before, after in pairwise(numbers)]
    rising = sum(step > 0 for step in steps)
    falling = sum(step < 0 for step in steps)
    if len(steps) <= 3 or (rising and falling):
        return False
    are_epoch_times = numbers[0] > 1e8  # which may stand still for many rows
    return are_epoch_times or rising + falling > len(steps) / 2
