"""Tables in HTML, and in Excel's XML format of 2003. Many sites serve these under the name .xls."""

import re
from dataclasses import dataclass, field
from html.parser import HTMLParser

from urncore.errors import InputError
from urncore.reading.formats.workbook import Sheet
from urncore.reading.formats.workers.sheets import as_lines
from urncore.reading.limits import MAX_NESTING, Limits

# Pages that report an error are laid out with tables too, and hold a number or two.
FEWEST_ROWS = 3


def looks_like_markup(start: bytes) -> bool:
    return bool(re.match(rb"(?i)\s*<(!doctype|!--|\?xml|(html|head|body|meta|style|div|table|svg)[\s>])", start))


def markup_sheets(text: bytes, limits: Limits) -> list[Sheet]:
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
        rows = ([" ".join("".join(cell).split()) for cell in row] + [""] * (width - len(row)) for row in table.rows)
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
    spanned: dict[int, int] = field(default_factory=dict)  # for a column, the rows that a cell from above fills


class _Tables(HTMLParser):
    def __init__(self, limits: Limits) -> None:
        super().__init__()
        self.limits, self.cells, self.silent = limits, 0, False
        self.tables: list[_Table] = []
        self.open: list[_Table] = []

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        tag = tag.rpartition(":")[2]
        self.silent = tag in ("script", "style")
        if tag == "table":
            self.tables.append(_Table())
            self.open.append(self.tables[-1])
            if len(self.open) > MAX_NESTING:
                raise InputError(f"Tables are nested deeper than the limit of {MAX_NESTING}. Save the prices as CSV.")
        elif self.open and tag in ("tr", "row"):
            self.open[-1].rows.append([])
        elif self.open and tag in ("td", "th", "cell"):
            numbers = {name: int(value) for name, value in attrs if re.fullmatch(r"[0-9]{1,9}", value or "") and value}
            self._start_cell(self.open[-1], numbers)
        elif tag == "br":
            self.handle_data(" ")

    def _start_cell(self, table: _Table, numbers: dict[str, int]) -> None:
        table.rows = table.rows or [[]]
        row, before = table.rows[-1], len(table.rows[-1])
        while table.spanned.get(len(row), 0) >= len(table.rows) or len(row) < min(numbers.get("ss:index", 0) - 1, 1000):
            row.append([])
        span = min(max(numbers.get("colspan", numbers.get("ss:mergeacross", 0) + 1), 1), 50)
        if numbers.get("rowspan", 1) > 1:
            table.spanned |= dict.fromkeys(range(len(row), len(row) + span), len(table.rows) + numbers["rowspan"] - 1)
        table.cell = []
        row += [table.cell, *[[]] * (span - 1)]
        self.cells += len(row) - before
        self.limits.check_cells(self.cells)

    def handle_endtag(self, tag: str) -> None:
        tag, self.silent = tag.rpartition(":")[2], False
        if self.open and tag == "table":
            self.open.pop()
        elif self.open and tag in ("td", "th", "cell", "tr", "row"):
            self.open[-1].cell = None

    def handle_data(self, data: str) -> None:
        if self.open and self.open[-1].cell is not None and not self.silent:
            self.open[-1].cell.append(data)
