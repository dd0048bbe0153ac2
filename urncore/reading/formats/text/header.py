"""Finds where the data starts among a file's first rows, and what its columns are called."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from urncore.errors import InputError
from urncore.reading.cells.kinds import Kind, common_kind, kind_of
from urncore.reading.names import PRICE_ROLES, Role, role_of
from urncore.reading.table import Row, fitted

MAX_HEADER_ROWS = 12


@dataclass(frozen=True)
class Layout:
    start: int  # the index of the first row of data
    names: tuple[str, ...]
    header_rows: tuple[Row, ...] = ()  # empty without a header
    header_line: int = 0


def find_layout(head: Sequence[Row], later: Sequence[Row], header_line: int | None, spaced: bool = False) -> Layout:
    """Where the data starts, and what the columns are called.

    `head` is the top of the file row for row; `later` holds rows from further down.
    """
    body = [row for row in (*head, *later) if any(kind_of(cell) is Kind.NUMBER for cell in row)]
    if not body:
        raise InputError(
            "The file has no numeric column, or no rows below its header. "
            "Check that the export holds prices, written as plain numbers such as 1234.5."
        )
    body = body[len(body) // 4 :]  # past any numbers in a preamble
    width = Counter(map(len, body)).most_common(1)[0][0]
    kinds = [common_kind([row[column] for row in body if len(row) == width]) for column in range(width)]
    start = _first_data_row(head, kinds)
    above = [row for row in head[:start] if any(row)][-MAX_HEADER_ROWS:]
    if header_line is not None:
        if header_line > len(head):
            raise InputError(f"header_line is {header_line}, but the file ends before that. Give an earlier line.")
        start, above = max(start, header_line), list(head[header_line - 1 : header_line] if header_line else [])
    rows = above[:-1] + [_aligned(row, kinds, spaced) for row in above[-1:]]
    if header_line is None:
        rows = [row for row in rows if _may_name_columns(row, kinds, spaced)]
    if not rows:
        return Layout(start, unique_names([""] * width))
    main = max(reversed(rows), key=_naming_score)
    width = max(width, len(main))
    # A header that was realigned is no longer among the rows, and is the last one above the data.
    filled = [number for number, row in enumerate(head[:start], 1) if any(row)]
    line = next((number for number in filled if head[number - 1] is main), max(filled, default=0))
    others = [fitted(row, width) for row in rows if row is not main]
    return Layout(start, _names(fitted(main, width), others), (fitted(main, width), *others), header_line or line)


def unique_names(cells: Sequence[str]) -> tuple[str, ...]:
    names: dict[str, None] = {}
    for number, cell in enumerate(cells, 1):
        name = " ".join(cell.split()) or f"column {number}"
        while name in names:
            name += f" ({number})"
        names[name] = None
    return tuple(names)


def _first_data_row(head: Sequence[Row], kinds: list[Kind]) -> int:
    start = next((i for i, row in enumerate(head) if _is_data(row, kinds)), 0)
    for i, row in enumerate(head[:start]):
        # Dates across the top. The names below them may be words or numbers alike.
        if Kind.TIME not in kinds and sum(kind_of(cell) is Kind.TIME for cell in row) > max(len(kinds) / 2, 2):
            return next((below for below in range(i + 1, start) if _is_data(head[below][1:], kinds[1:])), start)
    if not any(_names_prices(row) for row in head[:start]):
        # What looked like data may be a preamble such as "Rows,500".
        for i, row in enumerate(head[start : start + MAX_HEADER_ROWS], start):
            if _names_prices(row) and len(row) >= len(kinds) and not _is_data(row, kinds):
                return i + 1
    counted = [cell for cell in head[start] if cell]
    if len(head[start]) > 1 and counted == [str(i) for i in range(len(counted))]:
        return start + 1  # pandas labels unnamed columns 0, 1, ...
    return start


def _is_data(row: Row, kinds: list[Kind]) -> bool:
    found = [(wanted, kind_of(cell)) for wanted, cell in zip(kinds, row, strict=False)]
    numbers = [kind for wanted, kind in found if wanted is Kind.NUMBER]
    if Kind.TIME in kinds:
        dated = (Kind.TIME, Kind.TIME) in found
        filled = Kind.NUMBER in numbers or len(row) >= len(kinds)
        # A first row with a broken date is still data, to be reported as skipped.
        return (dated and filled) or (len(numbers) > 0 and set(numbers) == {Kind.NUMBER} and not _is_label(row, kinds))
    return Kind.NUMBER in numbers and numbers.count(Kind.NUMBER) > numbers.count(Kind.TEXT) and numbers[0] != Kind.TEXT


def _is_label(row: Row, kinds: list[Kind]) -> bool:
    return not re.search(r"\d", fitted(row, len(kinds))[kinds.index(Kind.TIME)])


def _names_prices(row: Row) -> bool:
    return any(role_of(cell) in PRICE_ROLES for cell in row) and all(kind_of(cell) is not Kind.NUMBER for cell in row)


def _aligned(row: Row, kinds: list[Kind], spaced: bool) -> Row:
    """A header's cells above their own columns, where it has more or fewer than the data."""
    if spaced and len(row) > len(kinds):
        row = re.sub(r"(?i)\b(adj\w*\.?|prev\w*\.?) ", "\\1\t", " ".join(row).lstrip("# ")).split(" ")
    if len(row) == len(kinds) - 1 and kinds[-1] is not Kind.BLANK:
        if spaced and kinds[:2] == [Kind.TIME, Kind.TIME] and row:
            return [row[0], "time", *row[1:]]
        if row and role_of(row[0]) is not Role.TIME and kinds[0] is Kind.TIME:
            return ["", *row]  # R and pandas leave row labels unnamed
        if len(row) > 1 and role_of(row[0]) is Role.TIME and kinds[:2] == [Kind.NUMBER, Kind.TIME]:
            return ["", *row]
    return row


def _may_name_columns(row: Row, kinds: list[Kind], spaced: bool) -> bool:
    """Whether the row could be a header. Titles and export details do not span the table."""
    if spaced:
        return len(row) == len(kinds)
    used = [column for column, kind in enumerate(kinds) if kind is not Kind.BLANK]
    if not used or len(row) <= used[-1]:
        return _names_prices(row) and len(row) > 1
    return any(row[column] for column in used[1:] or used) or role_of(row[0]) is Role.TIME


def _naming_score(row: Row) -> tuple[int, int, bool, int]:
    words = {cell for cell in row if kind_of(cell) is Kind.TEXT}
    roles = [role_of(cell) for cell in words]
    prices = sum(role in PRICE_ROLES for role in roles)
    return len(words) + 2 * prices, sum(role is not None for role in roles), all(row), sum(map(len, words))


def _names(main: Row, others: Sequence[Row]) -> tuple[str, ...]:
    repeated = {cell for cell, count in Counter(main).items() if count > 1}
    # A group's name, such as a ticker, may stand only above the first of its columns.
    groups = [_spread(row) for row in others if len(set(row[1:] if all(row[:2]) else row) - {""}) > 1]
    names = []
    for column, name in enumerate(main):
        stacked = [row[column] for row in others if role_of(row[column]) is Role.TIME and len(row[column].split()) < 3]
        if stacked and column == 0 and role_of(name) is not Role.TIME:
            name = stacked[0]
        elif name in repeated and groups:
            name = f"{name} {groups[0][column]}"
        names.append(name)
    return unique_names(names)


def _spread(row: Row) -> Row:
    spread = list(row)
    for column in range(1, len(row)):
        spread[column] = spread[column] or spread[column - 1]
    return spread
