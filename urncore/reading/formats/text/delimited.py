"""CSV and its relatives: the dialect and the header, detected on a sample."""

from dataclasses import replace
from functools import partial

from urncore.errors import InputError
from urncore.prices.notes import Guess, Note, Remedy
from urncore.reading.cells.arrow import texts
from urncore.reading.cells.kinds import Kind, kind_of
from urncore.reading.content import HEAD_BYTES, Content
from urncore.reading.formats.in_memory import column_table
from urncore.reading.formats.text.commas import CommaRepair, find_comma_repair
from urncore.reading.formats.text.dialect import detect_delimiter, split_line
from urncore.reading.formats.text.header import Layout, find_layout
from urncore.reading.formats.text.lines import LONGEST_LINE, check_line, read_lines, sample_lines
from urncore.reading.formats.text.text_rows import TextRows
from urncore.reading.limits import Limits, check_columns
from urncore.reading.options import DELIMITERS, TableOptions
from urncore.reading.table import Cells, Row, Table, Wanted, padded_row

MOST_LINES_IN_A_CELL = 6


def delimited_table(text: Content, encoding: str, options: TableOptions, limits: Limits, lines_above: int = 0) -> Table:
    """The table in delimited text, which is UTF-8 by now. `encoding` is what it was in, for the description.

    `lines_above` are those of the file that come before this text.
    """
    raw_head, raw_later = sample_lines(text)
    if not any(line.strip() for line in raw_head):
        check_line(text[: LONGEST_LINE + 1])
        raise InputError("The file does not start with rows of a table. Save it as CSV with one row on each line.")
    head_lines, later_lines = _one_line_each(raw_head), _one_line_each(raw_later)
    delimiter = detect_delimiter(head_lines + later_lines) if options.delimiter == "auto" else options.delimiter
    head, later = _split(head_lines, delimiter), _split(later_lines, delimiter)
    if numbers := _one_line_of_numbers(head + later):
        return column_table([""], [[texts(numbers)]], "One line of numbers")
    check_columns(max(map(len, head + later)))

    layout = find_layout(head, later, options.header_line, spaced=delimiter == "space")
    comma_repair = None
    if delimiter == "comma":
        comma_repair = find_comma_repair(_names_above(head, layout), head_lines[layout.start :] + later_lines)
    if comma_repair:
        head, later = _split(head_lines, delimiter, comma_repair), _split(later_lines, delimiter, comma_repair)
        layout = find_layout(head, later, options.header_line)
    width = len(layout.names)

    above_data = b"".join(line + b"\n" for line in raw_head[: layout.start])

    def read(text: Content, wanted: Wanted) -> Cells:
        parser = TextRows(delimiter, width, wanted, comma_repair)
        return read_lines(text, len(above_data), lines_above + layout.start + 1, parser.parse, wanted, limits)

    def same_layout(other: Content) -> Table | None:
        start = other[:HEAD_BYTES]
        if start.startswith(above_data) and _are_rows_like(start[len(above_data) :], sample[0], delimiter):
            return replace(table, read=partial(read, other))
        return None

    sample = [padded_row(row, width) for row in head[layout.start :] + later if any(row) and not any(row[width:])]
    separated = "one column" if delimiter == "none" else f"{delimiter}-separated"
    table = Table(
        names=layout.names,
        sample=sample,
        read=partial(read, text),
        description=f"Text ({encoding}, {separated}), data from line {lines_above + layout.start + 1}",
        has_header=bool(layout.header_rows),
        header_rows=layout.header_rows,
        unit="line",
        notes=_notes_on_commas(comma_repair, delimiter, layout, sample),
        detected={"encoding": encoding, "delimiter": delimiter, "header_line": str(layout.header_line)},
        same_layout=same_layout if sample and not comma_repair else None,
    )
    return table


def _are_rows_like(text: bytes, row: Row, delimiter: str) -> bool:
    """Whether the first line has cells of the same kinds as this row, and all whole lines as many cells."""
    lines = text[: text.rfind(b"\n") + 1]
    first = split_line(lines.partition(b"\n")[0].decode(errors="replace"), delimiter)
    regular = lines.count(DELIMITERS[delimiter].encode()) == (len(row) - 1) * lines.count(b"\n")
    return regular and list(map(kind_of, first)) == list(map(kind_of, row))


def _split(lines: list[str], delimiter: str, comma_repair: CommaRepair | None = None) -> list[Row]:
    return [split_line(comma_repair.mended(line) if comma_repair else line, delimiter) for line in lines]


def _one_line_of_numbers(rows: list[Row]) -> Row | None:
    """The prices, if the whole text is a list such as 101.5, 101.6, 101.4."""
    filled = [row for row in rows if any(row)]
    if len(filled) == 1 and len(filled[0]) > 2 and all(kind_of(cell) is Kind.NUMBER for cell in filled[0]):
        return filled[0]
    return None


def _notes_on_commas(
    comma_repair: CommaRepair | None, delimiter: str, layout: Layout, sample: list[Row]
) -> tuple[Note, ...]:
    if comma_repair:
        return (
            Guess("unquoted_commas", f"Unquoted commas were taken for part of the {' and '.join(comma_repair.ways)}."),
        )
    if delimiter == "none" and not layout.header_rows and any("," in row[0] for row in sample):
        words = "Each line was read as one number with a comma in it. If it is two columns, set the delimiter."
        return (Guess("one_column", words, Remedy("Read two columns", "delimiter", "comma")),)
    return ()


def _names_above(head: list[Row], layout: Layout) -> Row | None:
    """The header as it is written, even if it seemed too short for the table. None if it has been made to fit."""
    if layout.header_line:
        row = head[layout.header_line - 1]
    else:
        row = next((row for row in reversed(head[: layout.start]) if any(row)), [])
    was_made_to_fit = layout.header_rows and layout.header_rows[0][: len(row)] != row
    if was_made_to_fit:
        return None
    are_names = len(row) > 1 and all(kind_of(cell) in (Kind.TEXT, Kind.BLANK) for cell in row)
    return row if are_names else None


def _one_line_each(raw: list[bytes]) -> list[str]:
    """The lines as text. A row with a quoted cell over several moves onto its first, and leaves the others empty."""
    lines = [line.decode(errors="replace") for line in raw]
    for first, line in enumerate(lines):
        if line.count('"') % 2:  # a quote opens here, and the next line with an odd number closes it
            following = range(first + 1, min(first + MOST_LINES_IN_A_CELL, len(lines)))
            last = next((i for i in following if lines[i].count('"') % 2), first)
            lines[first : last + 1] = [" ".join(lines[first : last + 1]), *[""] * (last - first)]
    return lines
