"""Tables in HTML, and in Excel's XML format of 2003. Many sites serve these under the name .xls."""

import re
from dataclasses import dataclass, field
from html.parser import HTMLParser

from urncore.errors import InputError
from urncore.reading.formats.workbook import Sheet
from urncore.reading.formats.workers.sheets import as_lines
from urncore.reading.limits import MAX_NESTING, Limits
from urncore.reading.table import padded_row

# Pages that report an error are laid out with tables too, and hold a number or two.
FEWEST_ROWS = 3
FURTHEST_INDEX, WIDEST_SPAN = 1000, 50  # columns; a few bytes of markup must not ask for millions of cells


def looks_like_markup(start: bytes) -> bool:
    return bool(re.match(rb"(?i)\s*<(!doctype|!--|\?xml|(html|head|body|meta|style|div|table|svg)[\s>])", start))


def markup_sheets(text: bytes, limits: Limits) -> list[Sheet]:
    """Each table in the markup that has some rows of numbers."""
    limits.check_cells(text.count(b"<"))
    parser, sheets = _Tables(limits), []
    try:
        parser.feed(text.decode(errors="replace"))
        parser.close()
    except AssertionError:  # how the parser refuses a malformed declaration
        return []
    for number, table in enumerate(parser.tables, 1):
        width = max(map(len, table.rows), default=0)
        limits.check_cells(parser.cells + width * len(table.rows))
        rows = (padded_row([" ".join("".join(cell).split()) for cell in row], width) for row in table.rows)
        try:
            facts, lines = as_lines(rows, limits.held)
        except MemoryError:
            raise limits.too_large("The table") from None
        sheets.append(Sheet(f"Table {number}", lines, **facts))
    return [sheet for sheet in sheets if sheet.numeric_rows >= FEWEST_ROWS]


@dataclass
class _Table:
    rows: list[list[list[str]]] = field(default_factory=list)  # each cell is its pieces of text
    cell: list[str] | None = None
    spanned: dict[int, int] = field(default_factory=dict)  # for a column, the last row that a cell from above fills


class _Tables(HTMLParser):
    """Collects the cells of every table, under the tags of HTML or of Excel's XML."""

    def __init__(self, limits: Limits) -> None:
        super().__init__()
        self.limits, self.cells = limits, 0
        self.silent = False  # inside a script or a style sheet
        self.tables: list[_Table] = []
        self.open: list[_Table] = []

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        """Opens a table, a row or a cell, as HTML (<tr>, <td>) or Excel's XML (<ss:Row>, <ss:Cell>) names them."""
        _, _, tag = tag.rpartition(":")
        self.silent = tag in ("script", "style")
        if tag == "table":
            self.tables.append(_Table())
            self.open.append(self.tables[-1])
            if len(self.open) > MAX_NESTING:
                raise InputError(f"Tables are nested deeper than the limit of {MAX_NESTING}. Save the prices as CSV.")
        elif self.open and tag in ("tr", "row"):
            self.open[-1].rows.append([])
        elif self.open and tag in ("td", "th", "cell"):
            numbers = {name: int(value) for name, value in attrs if value and re.fullmatch(r"[0-9]{1,9}", value)}
            self._start_cell(self.open[-1], numbers)
        elif tag == "br":
            self.handle_data(" ")

    def _start_cell(self, table: _Table, numbers: dict[str, int]) -> None:
        """Opens a cell in its right column. `numbers` are its numeric attributes, such as colspan."""
        table.rows = table.rows or [[]]
        row, row_number = table.rows[-1], len(table.rows)
        length_before = len(row)
        # Empty cells stand for those that a cell from above fills, and for those that Excel skips with ss:Index.
        first_column = min(numbers.get("ss:index", 0) - 1, FURTHEST_INDEX)
        while table.spanned.get(len(row), 0) >= row_number or len(row) < first_column:
            row.append([])
        width = numbers.get("colspan", numbers.get("ss:mergeacross", 0) + 1)
        width = min(max(width, 1), WIDEST_SPAN)
        if (height := numbers.get("rowspan", 1)) > 1:
            for column in range(len(row), len(row) + width):
                table.spanned[column] = row_number + height - 1
        table.cell = []
        row.append(table.cell)
        row.extend([] for _ in range(width - 1))
        self.cells += len(row) - length_before
        self.limits.check_cells(self.cells)

    def handle_endtag(self, tag: str) -> None:
        _, _, tag = tag.rpartition(":")
        self.silent = False
        if self.open and tag == "table":
            self.open.pop()
        elif self.open and tag in ("td", "th", "cell", "tr", "row"):
            self.open[-1].cell = None

    def handle_data(self, data: str) -> None:
        if self.open and self.open[-1].cell is not None and not self.silent:
            self.open[-1].cell.append(data)
