"""Finds where the data starts among a file's first rows, and what its columns are called."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from urncore.errors import InputError, printable
from urncore.reading.cells.kinds import Kind, common_kind, kind_of
from urncore.reading.names import PRICE_ROLES, Role, role_of
from urncore.reading.table import Row, padded_row

MAX_HEADER_ROWS = 12


class NoNumbers(InputError):
    """The table is only text, such as a list of names."""


@dataclass(frozen=True)
class Layout:
    start: int  # the index of the first row of data
    names: tuple[str, ...]
    header_rows: tuple[Row, ...] = ()  # empty without a header
    header_line: int = 0


def find_layout(head: Sequence[Row], later: Sequence[Row], header_line: int | None, spaced: bool = False) -> Layout:
    """Where the data starts, and what the columns are called.

    `head` is the top of the file row for row; `later` holds rows from further down. `header_line` is the user's
    word, counted from 1, with 0 for no header. `spaced` says that spaces separate the cells.
    """
    kinds = _kinds_of_columns([*head, *later])
    start = _first_data_row(head, kinds)
    if header_line is None:
        rows = [row for row in _without_title(head[:start], kinds) if any(row)][-MAX_HEADER_ROWS:]
    elif header_line > len(head):
        raise InputError(f"header_line is {header_line}, but the file ends before that. Give an earlier line.")
    else:
        start = max(start, header_line)
        rows = [head[header_line - 1]] if header_line else []
    if rows:
        rows[-1] = _aligned(rows[-1], kinds, spaced)
    if header_line is None:
        rows = [row for row in rows if _may_name_columns(row, kinds, spaced)]
    if not rows:
        return Layout(start, unique_names([""] * len(kinds)))

    main = max(reversed(rows), key=_naming_score)  # of equals, the one nearest the data
    width = max(len(kinds), len(main))
    names, others = padded_row(main, width), [padded_row(row, width) for row in rows if row is not main]
    return Layout(start, _names(names, others), (names, *others), header_line or _line_of(main, head[:start]))


def _without_title(above_data: Sequence[Row], kinds: list[Kind]) -> Sequence[Row]:
    """Only the last row, if that is a whole header with a blank line over it. "Prices, daily" may stand above that."""
    if len(above_data) < 3 or any(above_data[-2]) or Kind.TIME not in kinds:
        return above_data
    last = above_data[-1]
    names_each_column = len(set(last) - {""}) == len(last) == len(kinds)
    return [last] if names_each_column and role_of(last[kinds.index(Kind.TIME)]) is Role.TIME else above_data


def _kinds_of_columns(rows: Sequence[Row]) -> list[Kind]:
    """What each column holds, in the rows that have numbers and the usual width."""
    body = [row for row in rows if any(kind_of(cell) is Kind.NUMBER for cell in reversed(row) if cell)]
    if not body:
        raise NoNumbers(
            "The file has no numeric column, or no rows below its header. "
            "Check that the export holds prices, written as plain numbers such as 1234.5."
        )
    body = body[len(body) // 4 :]  # past any numbers in a preamble
    width, _ = Counter(map(len, body)).most_common(1)[0]
    return [common_kind([row[column] for row in body if len(row) == width]) for column in range(width)]


def _line_of(header: Row, above_data: Sequence[Row]) -> int:
    """The header's line number. One that was realigned is no longer among the rows, and is the last that is filled."""
    filled = [number for number, row in enumerate(above_data, 1) if any(row)]
    return next((number for number in filled if above_data[number - 1] is header), max(filled, default=0))


def unique_names(cells: Sequence[str]) -> tuple[str, ...]:
    """The cells as names, in which an empty one is "column 3" and a second "Close" is "Close (3)"."""
    names: dict[str, None] = {}
    for number, cell in enumerate(cells, 1):
        name = " ".join(printable(cell).split()) or f"column {number}"
        while name in names:
            name += f" ({number})"
        names[name] = None
    return tuple(names)


def _first_data_row(head: Sequence[Row], kinds: list[Kind]) -> int:
    """The index of the first row that has the columns' kinds, unless that row is really part of the header."""
    start = next((i for i, row in enumerate(head) if _is_data(row, kinds)), 0)
    for i, row in enumerate(head[:start]):
        if _has_dates_across(row, kinds):  # the first column then has names, which may be words or numbers alike
            return next((below for below in range(i + 1, start) if _is_data(head[below][1:], kinds[1:])), start)
    if not any(_names_prices(row) for row in head[:start]):
        # What looked like data may be a preamble such as "Rows,500".
        for i, row in enumerate(head[start : start + MAX_HEADER_ROWS], start):
            if _names_prices(row) and len(row) >= len(kinds) and not _is_data(row, kinds):
                return i + 1
    filled = [cell for cell in head[start] if cell]
    if len(head[start]) > 1 and filled == [str(i) for i in range(len(filled))]:
        return start + 1  # pandas labels unnamed columns 0, 1, ...
    return start


def _has_dates_across(row: Row, kinds: list[Kind]) -> bool:
    """Whether the row is like `Name,2024-01,2024-02,2024-03`, over columns that hold no times."""
    n_dates = sum(kind_of(cell) is Kind.TIME for cell in row)
    return Kind.TIME not in kinds and n_dates > max(len(kinds) / 2, 2)


def _is_data(row: Row, kinds: list[Kind]) -> bool:
    """Whether the row has a time and numbers where the columns have them, as 2024-03-04,101.5 has."""
    under_numbers = [kind_of(cell) for kind, cell in zip(kinds, row, strict=False) if kind is Kind.NUMBER]
    n_numbers = under_numbers.count(Kind.NUMBER)
    if Kind.TIME not in kinds:
        return n_numbers > under_numbers.count(Kind.TEXT) and under_numbers[0] is not Kind.TEXT
    dated = any(kind is Kind.TIME and kind_of(cell) is Kind.TIME for kind, cell in zip(kinds, row, strict=False))
    if dated and (n_numbers or len(row) >= len(kinds)):
        return True
    # A first row with a broken date is still data, to be reported as skipped. "Units,1,100" is not.
    return 0 < n_numbers == len(under_numbers) and not _is_label(row, kinds)


def _is_label(row: Row, kinds: list[Kind]) -> bool:
    """Whether the row has no digit where its time should be."""
    return not re.search(r"\d", padded_row(row, len(kinds))[kinds.index(Kind.TIME)])


def _names_prices(row: Row) -> bool:
    """Whether the row has a price's name, such as Close, and no number."""
    return any(role_of(cell) in PRICE_ROLES for cell in row) and all(kind_of(cell) is not Kind.NUMBER for cell in row)


def _aligned(row: Row, kinds: list[Kind], spaced: bool) -> Row:
    """A header's cells above their own columns, where it has more or fewer than the data."""
    if spaced and len(row) > len(kinds):  # "Adj Close" was cut in two
        row = re.sub(r"(?i)\b(adj\w*\.?|prev\w*\.?) ", "\\1\t", " ".join(row).lstrip("# ")).split(" ")
    one_name_short = len(row) == len(kinds) - 1 and kinds[-1] is not Kind.BLANK
    if not row or not one_name_short:
        return row
    if spaced and kinds[:2] == [Kind.TIME, Kind.TIME]:  # "Date Price" above "2024-03-04 09:30 101.5"
        return [row[0], "time", *row[1:]]
    # R and pandas leave row labels unnamed: "Close" above "2024-03-04,101.5", or "Date,Close" above "1,2024-03-04,…".
    if role_of(row[0]) is not Role.TIME:
        has_row_labels = kinds[0] is Kind.TIME
    else:
        has_row_labels = len(row) > 1 and kinds[:2] == [Kind.NUMBER, Kind.TIME]
    return ["", *row] if has_row_labels else row


def _may_name_columns(row: Row, kinds: list[Kind], spaced: bool) -> bool:
    """Whether the row could be a header. Titles and export details do not span the table."""
    if spaced:
        return len(row) == len(kinds)
    used = [column for column, kind in enumerate(kinds) if kind is not Kind.BLANK]
    if not used or len(row) <= used[-1]:  # too short, unless it plainly is a header: Date,Close above three columns
        return _names_prices(row) and len(row) > 1
    # A title such as "Daily prices,,," fills only the first cell.
    beyond_the_first = used[1:] or used
    return any(row[column] for column in beyond_the_first) or role_of(row[0]) is Role.TIME


class NamingScore(NamedTuple):
    """How well a row names the columns. Scores are compared field by field."""

    names: int  # distinct ones, in which a price's counts three times
    known_names: int
    has_no_gaps: bool
    letters: int


def _naming_score(row: Row) -> NamingScore:
    """How much this row looks like the names of columns, as `Date,Close` does and `Exported by X,,` does not."""
    words = {cell for cell in row if kind_of(cell) is Kind.TEXT}
    roles = [role_of(cell) for cell in words]
    return NamingScore(
        names=len(words) + 2 * sum(role in PRICE_ROLES for role in roles),
        known_names=sum(role is not None for role in roles),
        has_no_gaps=all(row),
        letters=sum(map(len, words)),
    )


def _names(main: Row, others: Sequence[Row]) -> tuple[str, ...]:
    """The main row's names, completed from the other rows of a header such as yfinance writes.

    Price,Close,Close
    Ticker,AAPL,MSFT      →   Date, Close AAPL, Close MSFT
    Date,,
    """
    names = list(main)
    if not all(main[1:]) and any(all(row[1:]) and _names_groups(row) for row in others):
        names = main = _spread(main)  # in a workbook, Close is one merged cell above its tickers
    if groups := next((_spread(row) for row in others if _names_groups(row)), None):
        counts = Counter(main)
        names = [f"{name} {group}" if counts[name] > 1 else name for name, group in zip(main, groups, strict=True)]
    if role_of(main[0]) is not Role.TIME:
        short_times = (row[0] for row in others if role_of(row[0]) is Role.TIME and len(row[0].split()) < 3)
        names[0] = next(short_times, names[0])
    return unique_names(names)


def _names_groups(row: Row) -> bool:
    """Whether the row has several names, such as tickers, besides any label of its own in front."""
    names = row[1:] if all(row[:2]) else row
    return len(set(names) - {""}) > 1


def _spread(row: Row) -> Row:
    """The row with each name carried right over the empty cells, since a group's may stand only above its first
    column.
    """
    spread = list(row)
    for column in range(1, len(row)):
        spread[column] = spread[column] or spread[column - 1]
    return spread
