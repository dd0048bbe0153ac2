"""CSV and its relatives: the dialect and the header, detected on a sample."""

import numpy as np
import pyarrow as pa

from urncore.errors import InputError
from urncore.prices.cells import Kind, kind_of
from urncore.prices.content import Content
from urncore.prices.formats.columnar import column_table
from urncore.prices.formats.dialect import detect_delimiter, split_line
from urncore.prices.formats.header import find_layout
from urncore.prices.formats.text_rows import TextRows
from urncore.prices.options import TableOptions
from urncore.prices.table import HEAD_ROWS, SPOT_ROWS, SPOTS, Table, fitted

SAMPLE_BYTES = 2**20
MOST_LINES_IN_A_CELL = 6


def delimited_table(text: Content, encoding: str, options: TableOptions) -> Table:
    head, later = _sample_lines(text)
    records = _joined(head), _joined(later)
    delimiter = detect_delimiter([*records[0], *records[1]]) if options.delimiter == "auto" else options.delimiter
    head_rows, later_rows = ([split_line(line, delimiter) for line in lines] for lines in records)
    only, *others = [row for row in (*head_rows, *later_rows) if any(row)] or [[]]
    if not others and len(only) > 2 and all(kind_of(cell) is Kind.NUMBER for cell in only):
        return column_table([""], [pa.chunked_array([only])], "One line of numbers")
    layout = find_layout(head_rows, later_rows, options.header_line, spaced=delimiter == "space")
    width = len(layout.names)
    body = TextRows(
        text, sum(len(line.encode()) + 1 for line in head[: layout.start]), layout.start + 1, delimiter, width
    )
    sample = [row for row in (*head_rows[layout.start :], *later_rows) if any(row) and not any(row[width:])]
    notes = []
    if delimiter == "none" and not layout.header_rows and any("," in row[0] for row in sample):
        notes.append("Each line was read as one number with a comma in it. If it is two columns, set the delimiter.")
    separated = "one column" if delimiter == "none" else f"{delimiter}-separated"
    return Table(
        names=layout.names,
        sample=[fitted(row, width) for row in sample],
        read=body.read,
        description=f"Text ({encoding}, {separated}), data from line {layout.start + 1}",
        has_header=bool(layout.header_rows),
        header_rows=layout.header_rows,
        unit="line",
        notes=tuple(notes),
        detected={"encoding": encoding, "delimiter": delimiter, "header_line": str(layout.header_line)},
    )


def _sample_lines(text: Content) -> tuple[list[str], list[str]]:
    """The first lines, and a few runs of whole lines from the rest."""
    head = text[:SAMPLE_BYTES].split(b"\n")
    head = head[: min(HEAD_ROWS, len(head) - (len(text) > SAMPLE_BYTES))]
    if not any(line.strip() for line in head):
        raise InputError("The file does not start with rows of a table. Save it as CSV with one row on each line.")
    start, later = sum(len(line) + 1 for line in head), []
    for end in np.linspace(start, len(text), SPOTS + 1).astype(int)[1:].tolist():
        begin = max(start, end - SAMPLE_BYTES // 16)
        *lines, rest = text[begin:end].split(b"\n")
        later += [*lines, *[rest] * (end == len(text))][begin > start :][-SPOT_ROWS:]
        start = max(start, end - len(rest)) if lines else start
    return [line.decode() for line in head], [line.decode() for line in later]


def _joined(lines: list[str]) -> list[str]:
    """A row with a quoted cell over several lines moves onto its first line, and leaves the others empty."""
    lines = list(lines)
    for first, line in enumerate(lines):
        if line.count('"') % 2:
            following = range(first + 1, min(first + MOST_LINES_IN_A_CELL, len(lines)))
            last = next((i for i in following if lines[i].count('"') % 2), first)
            lines[first : last + 1] = [" ".join(lines[first : last + 1]), *[""] * (last - first)]
    return lines
