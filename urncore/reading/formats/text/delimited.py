"""CSV and its relatives: the dialect and the header, detected on a sample."""

from urncore.errors import InputError
from urncore.reading.cells.arrow import texts
from urncore.reading.cells.kinds import Kind, kind_of
from urncore.reading.content import Content
from urncore.reading.formats.in_memory import column_table
from urncore.reading.formats.text.commas import find_mending
from urncore.reading.formats.text.dialect import detect_delimiter, split_line
from urncore.reading.formats.text.header import Layout, find_layout
from urncore.reading.formats.text.lines import LONGEST_LINE, check_line, read_lines, sample_lines
from urncore.reading.formats.text.text_rows import TextRows
from urncore.reading.limits import Limits, check_columns
from urncore.reading.options import TableOptions
from urncore.reading.table import Cells, Row, Table, Wanted, fitted

MOST_LINES_IN_A_CELL = 6


def delimited_table(text: Content, encoding: str, options: TableOptions, limits: Limits) -> Table:
    head, later = sample_lines(text)
    if not any(line.strip() for line in head):
        check_line(text[: LONGEST_LINE + 1])
        raise InputError("The file does not start with rows of a table. Save it as CSV with one row on each line.")
    records = _one_line_each(head), _one_line_each(later)
    delimiter = detect_delimiter([*records[0], *records[1]]) if options.delimiter == "auto" else options.delimiter
    head_rows, later_rows = ([split_line(line, delimiter) for line in lines] for lines in records)
    only, *others = [row for row in (*head_rows, *later_rows) if any(row)] or [[]]
    if not others and len(only) > 2 and all(kind_of(cell) is Kind.NUMBER for cell in only):
        return column_table([""], [[texts(only)]], "One line of numbers")
    check_columns(max(map(len, (*head_rows, *later_rows))))
    layout = find_layout(head_rows, later_rows, options.header_line, spaced=delimiter == "space")
    mending = None
    if delimiter == "comma":
        mending = find_mending(_names_above(head_rows, layout), [*records[0][layout.start :], *records[1]])
    if mending:
        head_rows, later_rows = ([split_line(mending.mended(line), delimiter) for line in lines] for lines in records)
        layout = find_layout(head_rows, later_rows, options.header_line)
    width = len(layout.names)

    def read(wanted: Wanted) -> Cells:
        offset = sum(len(line) + 1 for line in head[: layout.start])
        return read_lines(
            text, offset, layout.start + 1, TextRows(delimiter, width, wanted, mending).parse, wanted, limits
        )

    sample = [row for row in (*head_rows[layout.start :], *later_rows) if any(row) and not any(row[width:])]
    notes = [f"Unquoted commas were taken for part of the {' and '.join(mending.ways)}."] if mending else []
    if delimiter == "none" and not layout.header_rows and any("," in row[0] for row in sample):
        notes.append("Each line was read as one number with a comma in it. If it is two columns, set the delimiter.")
    separated = "one column" if delimiter == "none" else f"{delimiter}-separated"
    return Table(
        names=layout.names,
        sample=[fitted(row, width) for row in sample],
        read=read,
        description=f"Text ({encoding}, {separated}), data from line {layout.start + 1}",
        has_header=bool(layout.header_rows),
        header_rows=layout.header_rows,
        unit="line",
        notes=tuple(notes),
        detected={"encoding": encoding, "delimiter": delimiter, "header_line": str(layout.header_line)},
    )


def _names_above(head: list[Row], layout: Layout) -> Row | None:
    """The header as it is written, even if it seemed too short for the table. None if it has been made to fit."""
    row = head[layout.header_line - 1] if layout.header_line else next(filter(any, reversed(head[: layout.start])), [])
    if layout.header_rows and layout.header_rows[0][: len(row)] != row:
        return None
    return row if len(row) > 1 and all(kind_of(cell) in (Kind.TEXT, Kind.BLANK) for cell in row) else None


def _one_line_each(raw: list[bytes]) -> list[str]:
    """A row with a quoted cell over several lines moves onto its first line, and leaves the others empty."""
    lines = [line.decode(errors="replace") for line in raw]
    for first, line in enumerate(lines):
        if line.count('"') % 2:
            following = range(first + 1, min(first + MOST_LINES_IN_A_CELL, len(lines)))
            last = next((i for i in following if lines[i].count('"') % 2), first)
            lines[first : last + 1] = [" ".join(lines[first : last + 1]), *[""] * (last - first)]
    return lines
