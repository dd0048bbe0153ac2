"""Text that has to be taken apart before it is one table: rows that are quoted whole, and titled blocks."""

import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace

import numpy as np

from urncore.errors import InputError, printable
from urncore.reading.cells.kinds import Kind, kind_of
from urncore.reading.columns.survey import Survey
from urncore.reading.columns.time import find_time
from urncore.reading.content import Content, held
from urncore.reading.formats.text.delimited import delimited_table
from urncore.reading.formats.text.header import NoNumbers, unique_names
from urncore.reading.limits import MB, Limits
from urncore.reading.options import TableOptions
from urncore.reading.table import Table

LARGEST_SEARCHED = 32 * MB  # a search for blocks would slow down every file of trades
MOST_BLOCKS = 50
FEWEST_ROWS = 3
BLANK_LINE = re.compile(rb"\n[ \t,;]*\r?\n")
QUOTED_WHOLE = re.compile(rb'(?m)^"((?:[^"\n]|"")*)"[;,\t]*(?=\r?$)')


def text_tables(text: Content, encoding: str, options: TableOptions, limits: Limits) -> dict[str | None, Table]:
    """The one table of delimited text, under None. If it has separate blocks, each by its title."""
    if _is_quoted_whole(text[:20_000]):
        text = QUOTED_WHOLE.sub(lambda row: row[1].replace(b'""', b'"'), held(text, limits))
    whole = text[:] if len(text) <= LARGEST_SEARCHED else b""
    starts = [0, *_starts_of_blocks(whole)]
    if 1 < len(starts) <= MOST_BLOCKS:
        with suppress(InputError):
            titles, tables = [], []
            for start, stop in zip(starts, [*starts[1:], len(whole)], strict=True):
                own = replace(options, header_line=None) if start else options
                tables.append(delimited_table(whole[start:stop], encoding, own, limits, whole.count(b"\n", 0, start)))
                titles.append(_title(whole[start:stop], tables[-1]) or f"Block {len(tables)}")
            if not _continues(*tables[:2]):
                return dict(zip(unique_names(titles), tables, strict=True))
    return {None: delimited_table(text, encoding, options, limits)}


def with_numbers_first(titles: Sequence[str], open_table: Callable[[str], Table]) -> tuple[tuple[str, ...], Table]:
    """The titles, led by the first whose table has numbers, and that table. The largest may be a list of names."""
    for title in titles[:-1]:
        with suppress(NoNumbers):
            return (title, *(other for other in titles if other != title)), open_table(title)
    return (titles[-1], *titles[:-1]), open_table(titles[-1])


def _is_quoted_whole(head: bytes) -> bool:
    """Whether each line is one quoted cell that holds a row, as Excel saves a file whose separator it did not know.

    One column of numbers such as "1,5" has neither quotes nor a date inside.
    """
    lines = [line for line in head.split(b"\n")[1:-1] if line.strip()]
    rows = [match[1].decode(errors="replace") for match in map(QUOTED_WHOLE.match, lines) if match]
    if not rows or len(rows) < 0.9 * len(lines):
        return False
    cells = re.split("[,;]", rows[-1])
    dated = len(cells) > 1 and kind_of(rows[-1]) is Kind.TEXT and Kind.TIME in map(kind_of, cells)
    return dated or (len(cells) > 1 and '""' in rows[-1])


def _starts_of_blocks(text: bytes) -> Iterator[int]:
    """The places after data and a blank line where a title stands, then a header, and then more data."""
    for tried, blank in enumerate(BLANK_LINE.finditer(text)):
        if tried > 20 * MOST_BLOCKS:  # blank lines all through are no dividers
            return
        above = text[max(blank.start() - 2000, 0) : blank.start()].rstrip(b" \t\r\n,;").rpartition(b"\n")[2]
        if not _is_data(above):
            continue
        below = [line for line in text[blank.end() : blank.end() + 20_000].split(b"\n")[:12] if line.strip(b" \t\r,;")]
        data = [_is_data(line) for line in below]
        first = data.index(True) if True in data else 0
        has_header = first >= 2 and _kinds(below[first - 1])[:1] == [Kind.TEXT]
        if has_header and data[first : first + FEWEST_ROWS] == [True] * FEWEST_ROWS:
            yield blank.end()


def _is_data(line: bytes) -> bool:
    """Whether the line has several cells, and most are numbers or times."""
    kinds = _kinds(line)
    return len(kinds) > 1 and kinds.count(Kind.TEXT) < len(kinds) / 2


def _kinds(line: bytes) -> list[Kind]:
    """The kinds of its first cells that are filled, whatever separates them."""
    kinds = map(kind_of, re.split(r"[\s,;|]+", line.decode(errors="replace"))[:40])
    return [kind for kind in kinds if kind is not Kind.BLANK]


def _title(block: bytes, table: Table) -> str:
    """The last line of words above the table's header."""
    above = block.split(b"\n", 300)[: max(int(table.detected.get("header_line", 0)) - 1, 0)]
    lines = [printable(line.decode(errors="replace")).strip(' ,;"') for line in above]
    return next((line[:80] for line in reversed(lines) if line), "")


def _continues(first: Table, second: Table) -> bool:
    """Whether the second has the same columns and mostly other dates, as in a file with a block for each year."""
    if first.names != second.names:
        return False
    spans = []
    for table in (first, second):
        survey = Survey(table)
        time = find_time(survey)
        stamps = survey.stamps(time) if time else None
        if stamps is None or stamps.kind == "counter":
            return False
        if stamps.kind == "clock":  # a block for each day
            return True
        spans.append(np.nanquantile(stamps.values, [0, 1]))
    (start, end), (other_start, other_end) = spans
    return bool(min(end, other_end) - max(start, other_start) <= min(end - start, other_end - other_start) / 2)
